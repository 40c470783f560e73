"""Sampling experiments that a claim may name. Each gives one estimate for each of many synthetic records.

Route 0 uses `symwave.estimators`. Route 1 has its own random stream, and solves each equation in another way.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

import symwave

from .. import catalog
from .._errors import DomainError, FitError
from ..catalog._shared import checked_value

# The estimators are reached through the package, which loads them, and scipy, only if an experiment is run.
Floats = NDArray[np.float64]

RUNS = 20_000
_SEED = 1981
_YEARS = catalog.Argument(name="years", meaning="", low=2, high=100, integer=True)
_MOST_SEASONS = 12


def annual_estimate(route: int, years: Fraction, period: Fraction, *laws: Fraction) -> Floats:
    """The return value of one law, fitted by likelihood to yearly maxima. `laws` is A, B, A, B, ..."""
    yearly = _maxima(route, years, laws).max(axis=1, keepdims=True)
    return _level(route, *_likelihood(route, yearly), float(period))


def seasonal_estimate(route: int, years: Fraction, period: Fraction, *laws: Fraction) -> Floats:
    """The return value of the product of laws, each fitted by likelihood to one season's maxima."""
    return _level(route, *_likelihood(route, _maxima(route, years, laws)), float(period))


def paper_estimate(route: int, years: Fraction, period: Fraction, *laws: Fraction) -> Floats:
    """The return value of a straight line through the yearly maxima on Gumbel paper."""
    yearly = _maxima(route, years, laws).max(axis=1)
    if not route:
        return np.asarray(symwave.estimators.gumbel_fit(yearly, method="paper").return_value(float(period)))
    variates = symwave.fast.gumbel_order_mean(int(years), np.arange(int(years), 0, -1))
    slope, intercept = np.polyfit(variates, np.sort(yearly).T, 1)
    return _level(route, intercept[:, None], slope[:, None], float(period))


EXPERIMENTS: dict[str, Callable[..., Floats]] = {
    run.__name__: run for run in (annual_estimate, seasonal_estimate, paper_estimate)
}


@lru_cache(maxsize=2)
def _maxima(route: int, years: Fraction, laws: tuple[Fraction, ...]) -> Floats:
    """By run, season and year."""
    from .._arrays.checks import above

    if len(laws) % 2 or not 0 < len(laws) <= 2 * _MOST_SEASONS:
        raise DomainError(f"an experiment takes A and B for each of 1 to {_MOST_SEASONS} seasons")
    locations, scales = np.array(laws, dtype=float).reshape(-1, 2).T[..., None]
    shape = (RUNS, len(scales), checked_value(_YEARS, years))
    # Experiments on the same laws share their records, as a paper's do. Others are independent.
    draw = np.random.default_rng([_SEED, route, shape[-1], *np.array(laws, dtype=float).view(np.uint64)])
    reduced = -np.log(draw.standard_exponential(shape)) if route else draw.gumbel(size=shape)
    return locations + above(scales, "B") * reduced


def _likelihood(route: int, maxima: Floats) -> tuple[Floats, Floats]:
    if not route:
        fit = symwave.estimators.gumbel_fit(maxima)
        return np.asarray(fit.location), np.asarray(fit.scale)
    least = maxima.min(axis=-1)
    gaps = (maxima - least[..., None]).reshape(least.size, -1)
    mean = gaps.mean(axis=1)

    def score(scale: Floats, rows: np.ndarray) -> Floats:
        weights = np.exp(-gaps[rows] / scale[:, None])
        return mean[rows] - scale - np.average(gaps[rows], axis=1, weights=weights)

    scale = _root(score, mean / gaps.shape[1], 2 * mean)
    shift = -scale * np.log(np.exp(-gaps / scale[:, None]).mean(axis=1))
    return least + shift.reshape(least.shape), scale.reshape(least.shape)


def _level(route: int, locations: Floats, scales: Floats, period: float) -> Floats:
    from ..estimators._shared import reduced_variate

    if not route:
        return np.asarray(symwave.estimators.seasonal_return_value(locations, scales, period))

    def excess(x: Floats, rows: np.ndarray) -> Floats:
        return np.exp(-np.exp((locations[rows] - x[:, None]) / scales[rows])).prod(axis=1) - (1 - 1 / period)

    reduced = reduced_variate(period, "maxima")
    return _root(excess, *((locations + scales * (reduced + more)).max(axis=1) for more in (-1, 3)))


def _root(function: Callable[[Floats, np.ndarray], Floats], low: Floats, high: Floats) -> Floats:
    from scipy.optimize.elementwise import find_root

    found = find_root(function, (low, high), args=(np.arange(len(low)),), tolerances={"xrtol": 1e-8})
    if not found.success.all():
        raise FitError("a simulated fit did not converge")
    return found.x
