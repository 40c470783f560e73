"""The papers' approximations, each with its error against the exact value.

Arguments are read as `precise` reads them. Every number in a result has `digits` correct significant digits,
the error included.
"""

from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from math import ceil

from flint import arb
from mpmath import mpf
from sympy import Expr, S

from . import catalog, symbolic
from ._base.numbers import Number, short_text
from ._errors import DomainError
from ._numeric.arithmetic import Unresolved
from ._numeric.balls import Balls
from ._numeric.evaluator import evaluate
from .catalog._arguments import N, X
from .precise._driver import narrowed
from .precise._expressions import remembered, settle
from .symbolic._extremes.gumbel import limit_cumulant, moments_from_cumulants
from .symbolic._extremes.gumbel_order import rule_position
from .symbolic._waves.approximations import series_variable

__all__ = [
    "Approximation",
    "Truncation",
    "best_truncation",
    "double_exponential_cdf",
    "gaussian_limit_mean",
    "moment_series",
    "plotting_position",
    "rayleigh_equivalent_mean",
    "rayleigh_equivalent_moment",
    "rayleigh_equivalent_std",
    "two_term_mean",
    "variance_series",
]

_DIGITS = catalog.Argument(name="digits", meaning="", low=1, high=100, integer=True)
_MOST_ORDERS = 400


@dataclass(frozen=True)
class Approximation:
    """`error` is value - exact, and `relative_error` is that over exact."""

    value: mpf
    exact: mpf
    error: mpf
    relative_error: mpf


@dataclass(frozen=True)
class Truncation(Approximation):
    """A series cut after `order` corrections."""

    order: int


def two_term_mean(n: Number, eps: Number = 0, *, digits: int = 15) -> Approximation:
    """The mean of the highest crest to two terms (Cartwright & Longuet-Higgins 1956, eq. 6.14)."""
    return moment_series(1, 1, n, eps, digits=digits)


def moment_series(
    r: Number, order: Number, n: Number, eps: Number = 0, rank: Number = 1, *, digits: int = 15
) -> Approximation:
    """A raw moment by its series in theta = ln(n sqrt(1 - eps^2)) (Cartwright 1958, eq. 12)."""
    exact = _exact("highest_moment", r, n, eps, rank)
    series = symbolic.highest_moment_series(r, order, rank)
    return _compared(series.xreplace({symbolic.theta: series_variable(n, eps)}), exact, digits)


def variance_series(
    order: Number, n: Number, eps: Number = 0, rank: Number = 1, *, digits: int = 15
) -> Approximation:
    """The variance by its series in theta = ln(n sqrt(1 - eps^2)) (Cartwright 1958, eq. 14)."""
    exact = _exact("highest_std", n, eps, rank) ** 2
    series = symbolic.highest_variance_series(order, rank)
    return _compared(series.xreplace({symbolic.theta: series_variable(n, eps)}), exact, digits)


def rayleigh_equivalent_moment(
    r: Number, n: Number, eps: Number, rank: Number = 1, *, digits: int = 15
) -> Approximation:
    """A raw moment, as that of n sqrt(1 - eps^2) Rayleigh crests (Cartwright 1958, section 2b)."""
    return _as_rayleigh(_exact("highest_moment", r, n, eps, rank), digits)


def rayleigh_equivalent_mean(n: Number, eps: Number, rank: Number = 1, *, digits: int = 15) -> Approximation:
    """The mean, as that of n sqrt(1 - eps^2) Rayleigh crests."""
    return _as_rayleigh(_exact("highest_mean", n, eps, rank), digits)


def rayleigh_equivalent_std(n: Number, eps: Number, rank: Number = 1, *, digits: int = 15) -> Approximation:
    """The standard deviation, as that of n sqrt(1 - eps^2) Rayleigh crests."""
    return _as_rayleigh(_exact("highest_std", n, eps, rank), digits)


def double_exponential_cdf(x: Number, n: Number, eps: Number = 0, *, digits: int = 15) -> Approximation:
    """The cdf of the highest crest by its limit for large n (Cartwright 1958, eq. 5), for x > 0."""
    exact = _exact("highest_cdf", x, n, eps, 1)
    if X._exact(x) <= 0:
        raise DomainError(f"x must be above 0, not {short_text(X._exact(x))}")
    return _compared(symbolic.double_exponential_cdf(*exact.args[:3]), exact, digits)


def gaussian_limit_mean(n: Number, *, digits: int = 15) -> Approximation:
    """The mean of the highest crest at eps = 1 (Cartwright & Longuet-Higgins 1956, eq. 6.16), for n > 1."""
    if N._exact(n) == 1:
        raise DomainError(
            "n must be above 1: the exact mean of one crest is 0, so no error is relative to it"
        )
    return _compared(symbolic.gaussian_limit_mean(N._exact(n)), _exact("highest_mean", n, 1, 1), digits)


def plotting_position(rule: str, n: Number, rank: Number, *, digits: int = 15) -> Approximation:
    """The Gumbel plotting position by a rule: weibull, benard, blom, gringorten or hazen."""
    exact = _exact("gumbel_plotting_position", n, rank)
    return _compared(rule_position(rule, *exact.args), exact, digits)


def best_truncation(
    r: Number, n: Number, eps: Number = 0, rank: Number = 1, *, digits: int = 15
) -> Truncation:
    """The order at which the series for a raw moment is nearest to the truth, with its true error.

    The series diverges for odd r: its terms are least near order rank * theta + r / 2. The search goes
    ten orders past that, and at most to order 400.
    """
    exact, theta, digits = (
        _exact("highest_moment", r, n, eps, rank),
        series_variable(n, eps),
        _DIGITS._exact(digits),
    )
    power, rank = Fraction(int(exact.args[0]), 2), int(exact.args[-1])
    last = min(ceil(rank * settle(theta, {}, 5)) + ceil(abs(power)) + 10, _MOST_ORDERS)
    if power.denominator == 1 and power >= 0:
        last = int(power)
    best: dict[int, tuple[int, list[arb]]] = {}

    def parts(aim: int) -> list[arb]:
        if aim not in best:
            arithmetic = Balls(aim, remembered)
            truth = evaluate(exact, {}, arithmetic) if power else arb(1)
            sums = _partial_sums(power, evaluate(theta, {}, arithmetic), rank, last)
            order = min(range(last + 1), key=lambda k: abs(sums[k] - truth).mid())
            if not all(abs(sums[order] - truth) < abs(s - truth) for k, s in enumerate(sums) if k != order):
                raise Unresolved("two orders are too close to tell apart")
            best[aim] = order, [sums[order], truth, sums[order] - truth, sums[order] / truth - 1]
        return best[aim][1]

    def settled(index: int) -> mpf:
        return narrowed(lambda aim: parts(aim)[index], digits)

    value, truth, error, relative = map(settled, range(4))
    return Truncation(value, truth, error, relative, order=best[max(best)][0])


def _partial_sums(power: Fraction, theta: arb, rank: int, last: int) -> list[arb]:
    """`symbolic.highest_moment_series` in numbers, as its exact form is too long past order 40."""
    arithmetic = Balls()
    cumulants = [evaluate(limit_cumulant(m + 1, rank, evaluate=False), {}, arithmetic) for m in range(last)]
    weights = accumulate(range(last), lambda weight, s: weight * (power - s) / (s + 1), initial=Fraction(1))
    moments = moments_from_cumulants(cumulants, arb(1))
    terms = (
        arithmetic.number(w) * a / theta**s for s, (w, a) in enumerate(zip(weights, moments, strict=True))
    )
    return [arithmetic.power(2 * theta, power) * total for total in accumulate(terms)]


def _exact(name: str, *arguments: Number) -> Expr:
    return symbolic.held(name, *catalog.lookup(name)._exact(*arguments))


def _as_rayleigh(exact: Expr, digits: int) -> Approximation:
    *first, n, eps, rank = exact.args
    count = symbolic.rayleigh_equivalent_count(n, eps)
    if count**2 < rank**2:
        raise DomainError("n sqrt(1 - eps^2) must be at least the rank")
    return _compared(exact.func(*first, count, 0, rank), exact, digits)


def _compared(approximate: Expr, exact: Expr, digits: int) -> Approximation:
    digits = _DIGITS._exact(digits)
    if exact.func.__name__ == "highest_moment" and exact.args[0] == 0:
        exact = S.One  # no number of digits could show that the error is 0
    error = approximate - exact
    return Approximation(*(settle(part, {}, digits) for part in (approximate, exact, error, error / exact)))
