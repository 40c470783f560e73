"""The relative errors of `approximations`, on arrays of n and eps. NaN marks where a formula has no value."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np
from scipy.special import binom

from ... import fast

FEWEST, MOST = 2, 1e9
# The plotting positions end here.
MOST_VALUES = 100_000


class Case(NamedTuple):
    """One use of a function of `approximations`. `error` takes n, and eps if the function does."""

    name: str
    error: Callable[..., Any]


@cache
def on_arrays(name: str, *arguments: str | int, assumed: str = "positive") -> Callable[..., Any]:
    """A function of `symbolic` for arrays. Text stands for a variable; a series has theta alone."""
    from sympy import Symbol

    from ... import lambdify, symbolic

    given = [Symbol(each, **{assumed: True}) if isinstance(each, str) else each for each in arguments]
    variables = [each for each in given if isinstance(each, Symbol)] or [symbolic.theta]
    return lambdify(getattr(symbolic, name)(*given), variables)


def _count(n: Any, eps: Any) -> Any:
    count = on_arrays("rayleigh_equivalent_count", "n", "eps")(n, eps)
    return np.where(count > 1, count, np.nan)


def _variance(n: Any, eps: Any) -> Any:
    return fast.highest_std(n, eps) ** 2


def _mean_square(n: Any, eps: Any) -> Any:
    """`highest_moment` gives the same by quadrature, but far more slowly."""
    return fast.highest_mean(n, eps) ** 2 + _variance(n, eps)


def _series(exact: Callable[..., Any], series: tuple[Any, ...], n: Any, eps: Any) -> Any:
    return on_arrays(*series)(np.log(_count(n, eps))) / exact(n, eps) - 1


def _as_rayleigh(exact: Callable[..., Any], n: Any, eps: Any) -> Any:
    return exact(_count(n, eps), 0) / exact(n, eps) - 1


def _limit_at(p: float, n: Any, eps: Any) -> Any:
    """The double-exponential cdf, where the true one is p."""
    x = fast.highest_ppf(p, n, eps)
    return on_arrays("double_exponential_cdf", "x", "n", "eps")(np.where(x > 0, x, np.nan), n, eps)


def _best_truncation(n: Any, eps: Any) -> Any:
    """Over the orders that `approximations.best_truncation` tries."""
    theta = np.log(_count(n, eps))[..., None]
    orders = np.arange(np.ceil(np.log(MOST)) + 12)
    sums = np.sqrt(2 * theta) * np.cumsum(binom(0.5, orders) * fast.gumbel_moment(orders) / theta**orders, -1)
    errors = sums / np.asarray(fast.highest_mean(n, eps))[..., None] - 1
    best = np.where(orders <= np.ceil(theta) + 11, np.abs(errors), np.inf).argmin(-1)
    return np.take_along_axis(errors, best[..., None], -1)[..., 0]


def _gaussian_limit(n: Any) -> Any:
    return on_arrays("gaussian_limit_mean", "n")(n) / fast.highest_mean(n, 1) - 1


def _position(rule: str, n: Any) -> Any:
    """For the largest value. All rules are near 1 there, so it is 1 minus the position that is compared."""
    from ...symbolic._shared import rule_position

    given = np.array([float(1 - rule_position(rule, int(count), 1)) for count in n])
    return given / (1 - fast.gumbel_plotting_position(n, 1)) - 1


def _mean_series(order: int) -> Callable[..., Any]:
    return partial(_series, fast.highest_mean, ("highest_moment_series", 1, order))


OVER_N_AND_EPS = {
    "two_term_mean": [Case("mean", _mean_series(1))],
    "moment_series": [
        *(Case(f"mean, order {order}", _mean_series(order)) for order in (0, 2, 3)),
        Case("mean square, order 1", partial(_series, _mean_square, ("highest_moment_series", 2, 1))),
    ],
    "best_truncation": [Case("mean", _best_truncation)],
    "variance_series": [
        Case(f"variance, order {order}", partial(_series, _variance, ("highest_variance_series", order)))
        for order in (0, 2)
    ],
    "rayleigh_equivalent_mean": [Case("mean", partial(_as_rayleigh, fast.highest_mean))],
    "rayleigh_equivalent_std": [Case("standard deviation", partial(_as_rayleigh, fast.highest_std))],
    "rayleigh_equivalent_moment": [Case("mean square", partial(_as_rayleigh, _mean_square))],
    "double_exponential_cdf": [
        Case("cdf at the median", lambda n, eps: _limit_at(0.5, n, eps) / 0.5 - 1),
        Case("1 - cdf at the 99% point", lambda n, eps: (1 - _limit_at(0.99, n, eps)) / 0.01 - 1),
    ],
}
OVER_N = {
    "gaussian_limit_mean": [Case("mean", _gaussian_limit)],
    "plotting_position": [
        Case(rule, partial(_position, rule)) for rule in ("weibull", "benard", "blom", "gringorten", "hazen")
    ],
}


def counts(function: str, size: int) -> Any:
    """The values of n at which a function is judged."""
    if function == "plotting_position":
        return np.unique(np.geomspace(FEWEST, MOST_VALUES, size).round())
    return np.geomspace(FEWEST, MOST, size)
