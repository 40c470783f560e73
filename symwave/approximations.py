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
from .catalog._shared import N, X, checked_value, checked_values
from .precise._shared import narrowed, remembered, settle
from .symbolic._shared import limit_cumulant, moments_from_cumulants, rule_position, series_variable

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
    """An approximate value beside the exact one, with its error.

    Attributes
    ----------
    value : mpf
        What the approximation gives.
    exact : mpf
        The true value, in the same unit.
    error : mpf
        ``value - exact``.
    relative_error : mpf
        ``error / exact``.

    Examples
    --------
    >>> from symwave import approximations
    >>> print(f"{float(approximations.two_term_mean(1000).relative_error):.2%}")
    0.42%
    """

    value: mpf
    exact: mpf
    error: mpf
    relative_error: mpf


@dataclass(frozen=True)
class Truncation(Approximation):
    """An `Approximation` by a series that is cut after some number of corrections.

    Attributes
    ----------
    order : int
        Number of corrections to the leading term.

    Examples
    --------
    >>> from symwave import approximations
    >>> approximations.best_truncation(1, n=100).order
    5
    """

    order: int


def two_term_mean(n: Number, eps: Number = 0, *, digits: int = 15) -> Approximation:
    """The mean of the highest of n crests to two terms of its series, with the error of that.

    It is ``sqrt(2 theta) (1 + EulerGamma / (2 theta))``, with ``theta = ln(n sqrt(1 - eps^2))``.

    Parameters
    ----------
    n : number
        Number of crests, from 1 to 1e300.
    eps : number, default 0
        Spectral width, from 0 to 1, such that ``n sqrt(1 - eps^2)`` is above 1.
    digits : int, default 15
        Correct significant digits of every number in the result, from 1 to 100.

    Returns
    -------
    Approximation
        The approximate and the exact mean, in units of sqrt(m0), and the error.

    References
    ----------
    Cartwright & Longuet-Higgins 1956, eq. 6.14.

    Examples
    --------
    >>> from symwave import approximations
    >>> mean = approximations.two_term_mean(1000, eps=0.6)
    >>> print(f"{float(mean.value):.4f} {float(mean.exact):.4f}")
    3.8143 3.7972
    """
    return moment_series(1, 1, n, eps, digits=digits)


def moment_series(
    r: Number, order: Number, n: Number, eps: Number = 0, rank: Number = 1, *, digits: int = 15
) -> Approximation:
    """A raw moment of the rank-th highest of n crests by its asymptotic series, with the error of that.

    The series is `symbolic.highest_moment_series`, at ``theta = ln(n sqrt(1 - eps^2))``.

    Parameters
    ----------
    r : int
        Order of the moment, from -20 to 50. `precise.highest_moment` says where a negative order exists.
    order : int
        Number of corrections to the leading term, from 0 to 40.
    n : number
        Number of crests, from 1 to 1e300.
    eps : number, default 0
        Spectral width, from 0 to 1, such that ``n sqrt(1 - eps^2)`` is above 1.
    rank : int, default 1
        1 for the highest crest, 2 for the second highest, and so on up to the smaller of n and 100.
    digits : int, default 15
        Correct significant digits of every number in the result, from 1 to 100.

    Returns
    -------
    Approximation
        The approximate and the exact moment, in units of sqrt(m0)^r, and the error.

    References
    ----------
    Cartwright 1958, eq. 12.

    Examples
    --------
    >>> from symwave import approximations
    >>> mean = approximations.moment_series(1, order=3, n=1000)
    >>> print(f"{float(mean.value):.4f} {float(mean.exact):.4f}")
    3.8568 3.8559
    """
    exact = _exact("highest_moment", r, n, eps, rank)
    series = symbolic.highest_moment_series(r, order, rank)
    return _compared(series.xreplace({symbolic.theta: series_variable(n, eps)}), exact, digits)


def variance_series(
    order: Number, n: Number, eps: Number = 0, rank: Number = 1, *, digits: int = 15
) -> Approximation:
    """The variance of the rank-th highest of n crests by its asymptotic series, with the error of that.

    The series is `symbolic.highest_variance_series`, at ``theta = ln(n sqrt(1 - eps^2))``.

    Parameters
    ----------
    order : int
        Number of corrections to the leading term, from 0 to 30.
    n : number
        Number of crests, from 1 to 1e300.
    eps : number, default 0
        Spectral width, from 0 to 1, such that ``n sqrt(1 - eps^2)`` is above 1.
    rank : int, default 1
        1 for the highest crest, 2 for the second highest, and so on up to the smaller of n and 100.
    digits : int, default 15
        Correct significant digits of every number in the result, from 1 to 100.

    Returns
    -------
    Approximation
        The approximate and the exact variance, in units of m0, and the error.

    References
    ----------
    Cartwright 1958, eq. 14.

    Examples
    --------
    >>> from symwave import approximations
    >>> variance = approximations.variance_series(order=1, n=1000)
    >>> print(f"{float(variance.value):.4f} {float(variance.exact):.4f}")
    0.0965 0.1030
    """
    exact = _exact("highest_std", n, eps, rank) ** 2
    series = symbolic.highest_variance_series(order, rank)
    return _compared(series.xreplace({symbolic.theta: series_variable(n, eps)}), exact, digits)


def rayleigh_equivalent_moment(
    r: Number, n: Number, eps: Number, rank: Number = 1, *, digits: int = 15
) -> Approximation:
    """A raw moment of the rank-th highest of n crests by an equivalent Rayleigh count, with its error.

    The n crests of width eps are taken as ``n sqrt(1 - eps^2)`` crests of width 0.

    Parameters
    ----------
    r : int
        Order of the moment, from -20 to 50. `precise.highest_moment` says where a negative order exists.
    n : number
        Number of crests, from 1 to 1e300.
    eps : number
        Spectral width, from 0 to 1, such that ``n sqrt(1 - eps^2)`` is at least the rank.
    rank : int, default 1
        1 for the highest crest, 2 for the second highest, and so on up to the smaller of n and 100.
    digits : int, default 15
        Correct significant digits of every number in the result, from 1 to 100.

    Returns
    -------
    Approximation
        The approximate and the exact moment, in units of sqrt(m0)^r, and the error.

    References
    ----------
    Cartwright 1958, section 2b.

    Examples
    --------
    >>> from symwave import approximations
    >>> square = approximations.rayleigh_equivalent_moment(2, n=10, eps=0.6)
    >>> print(f"{float(square.value):.4f} {float(square.exact):.4f}")
    5.4357 5.4121
    """
    return _as_rayleigh(_exact("highest_moment", r, n, eps, rank), digits)


def rayleigh_equivalent_mean(n: Number, eps: Number, rank: Number = 1, *, digits: int = 15) -> Approximation:
    """The mean of the rank-th highest of n crests by an equivalent Rayleigh count, with its error.

    The n crests of width eps are taken as ``n sqrt(1 - eps^2)`` crests of width 0.

    Parameters
    ----------
    n : number
        Number of crests, from 1 to 1e300.
    eps : number
        Spectral width, from 0 to 1, such that ``n sqrt(1 - eps^2)`` is at least the rank.
    rank : int, default 1
        1 for the highest crest, 2 for the second highest, and so on up to the smaller of n and 100.
    digits : int, default 15
        Correct significant digits of every number in the result, from 1 to 100.

    Returns
    -------
    Approximation
        The approximate and the exact mean, in units of sqrt(m0), and the error.

    References
    ----------
    Cartwright 1958, section 2b.

    Examples
    --------
    >>> from symwave import approximations
    >>> mean = approximations.rayleigh_equivalent_mean(10, eps=0.6)
    >>> print(f"{float(mean.value):.4f} {float(mean.exact):.4f}")
    2.2758 2.2691
    """
    return _as_rayleigh(_exact("highest_mean", n, eps, rank), digits)


def rayleigh_equivalent_std(n: Number, eps: Number, rank: Number = 1, *, digits: int = 15) -> Approximation:
    """The standard deviation of the rank-th highest of n crests by a Rayleigh count, with its error.

    The n crests of width eps are taken as ``n sqrt(1 - eps^2)`` crests of width 0.

    Parameters
    ----------
    n : number
        Number of crests, from 1 to 1e300.
    eps : number
        Spectral width, from 0 to 1, such that ``n sqrt(1 - eps^2)`` is at least the rank.
    rank : int, default 1
        1 for the highest crest, 2 for the second highest, and so on up to the smaller of n and 100.
    digits : int, default 15
        Correct significant digits of every number in the result, from 1 to 100.

    Returns
    -------
    Approximation
        The approximate and the exact standard deviation, in units of sqrt(m0), and the error.

    References
    ----------
    Cartwright 1958, section 2b.

    Examples
    --------
    >>> from symwave import approximations
    >>> std = approximations.rayleigh_equivalent_std(10, eps=0.6)
    >>> print(f"{float(std.value):.4f} {float(std.exact):.4f}")
    0.5066 0.5130
    """
    return _as_rayleigh(_exact("highest_std", n, eps, rank), digits)


def double_exponential_cdf(x: Number, n: Number, eps: Number = 0, *, digits: int = 15) -> Approximation:
    """The cdf of the highest of n crests by its limit for large n, with the error of that.

    The limit is ``exp(-n sqrt(1 - eps^2) exp(-x^2 / 2))``.

    Parameters
    ----------
    x : number
        Crest height in units of sqrt(m0), above 0.
    n : number
        Number of crests, from 1 to 1e300.
    eps : number, default 0
        Spectral width, from 0 to 1.
    digits : int, default 15
        Correct significant digits of every number in the result, from 1 to 100.

    Returns
    -------
    Approximation
        The approximate and the exact probability, and the error.

    References
    ----------
    Cartwright 1958, eq. 5.

    Examples
    --------
    >>> from symwave import approximations
    >>> cdf = approximations.double_exponential_cdf(3, n=100)
    >>> print(f"{float(cdf.value):.4f} {float(cdf.exact):.4f}")
    0.3293 0.3272
    """
    exact = _exact("highest_cdf", x, n, eps, 1)
    if checked_value(X, x) <= 0:
        raise DomainError(f"x must be above 0, not {short_text(checked_value(X, x))}")
    return _compared(symbolic.double_exponential_cdf(*exact.args[:3]), exact, digits)


def gaussian_limit_mean(n: Number, *, digits: int = 15) -> Approximation:
    """The mean of the highest of n crests at eps = 1 by its Gumbel limit, with the error of that.

    It is ``m + EulerGamma m / (1 + m^2)``, with m from `symbolic.gaussian_limit_mode`.

    Parameters
    ----------
    n : number
        Number of crests, above 1 and at most 1e300.
    digits : int, default 15
        Correct significant digits of every number in the result, from 1 to 100.

    Returns
    -------
    Approximation
        The approximate and the exact mean, in units of sqrt(m0), and the error.

    References
    ----------
    Cartwright & Longuet-Higgins 1956, eq. 6.16.

    Examples
    --------
    >>> from symwave import approximations
    >>> mean = approximations.gaussian_limit_mean(1000)
    >>> print(f"{float(mean.value):.4f} {float(mean.exact):.4f}")
    3.2833 3.2414
    """
    n = checked_value(N, n)
    if n == 1:
        raise DomainError(
            "n must be above 1: the exact mean of one crest is 0, so no error is relative to it"
        )
    return _compared(symbolic.gaussian_limit_mean(n), _exact("highest_mean", n, 1, 1), digits)


def plotting_position(rule: str, n: Number, rank: Number, *, digits: int = 15) -> Approximation:
    """The plotting position on Gumbel paper by a named rule, with its error against the exact position.

    For the i-th smallest of n values a rule gives ``(i - a) / (n + 1 - 2 a)``. The exact position is
    `precise.gumbel_plotting_position`.

    Parameters
    ----------
    rule : {"weibull", "benard", "blom", "gringorten", "hazen"}
        The rule. In this order, a is 0, 0.3, 3/8, 0.44 and 1/2.
    n : int
        Number of values, from 1 to 100000.
    rank : int
        1 for the largest value, and so on up to n for the smallest.
    digits : int, default 15
        Correct significant digits of every number in the result, from 1 to 100.

    Returns
    -------
    Approximation
        The approximate and the exact position, which are probabilities of a lower value, and the error.

    Examples
    --------
    >>> from symwave import approximations
    >>> position = approximations.plotting_position("gringorten", n=20, rank=1)
    >>> print(f"{float(position.value):.4f} {float(position.exact):.4f}")
    0.9722 0.9723
    """
    exact = _exact("gumbel_plotting_position", n, rank)
    return _compared(rule_position(rule, *exact.args), exact, digits)


def best_truncation(
    r: Number, n: Number, eps: Number = 0, rank: Number = 1, *, digits: int = 15
) -> Truncation:
    """The order at which the series for a raw moment is nearest to the truth, with its true error.

    The series is that of `moment_series`, for the rank-th highest of n crests. It diverges for odd r: its
    terms are least near order rank * theta + r / 2. The search goes ten orders past that, and at most to
    order 400.

    Parameters
    ----------
    r : int
        Order of the moment, from -20 to 50. `precise.highest_moment` says where a negative order exists.
    n : number
        Number of crests, from 1 to 1e300.
    eps : number, default 0
        Spectral width, from 0 to 1, such that ``n sqrt(1 - eps^2)`` is above 1.
    rank : int, default 1
        1 for the highest crest, 2 for the second highest, and so on up to the smaller of n and 100.
    digits : int, default 15
        Correct significant digits of every number in the result, from 1 to 100.

    Returns
    -------
    Truncation
        The best order, with the approximate and the exact moment, in units of sqrt(m0)^r, and the error.

    References
    ----------
    The series is that of Cartwright 1958, eq. 12.

    Examples
    --------
    >>> from symwave import approximations
    >>> approximations.best_truncation(1, n=1000).order
    7
    """
    exact = _exact("highest_moment", r, n, eps, rank)
    theta = series_variable(n, eps)
    digits = checked_value(_DIGITS, digits)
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
    return symbolic.held(name, *checked_values(catalog.lookup(name), *arguments))


def _as_rayleigh(exact: Expr, digits: int) -> Approximation:
    *first, n, eps, rank = exact.args
    count = symbolic.rayleigh_equivalent_count(n, eps)
    if count**2 < rank**2:
        raise DomainError("n sqrt(1 - eps^2) must be at least the rank")
    return _compared(exact.func(*first, count, 0, rank), exact, digits)


def _compared(approximate: Expr, exact: Expr, digits: int) -> Approximation:
    digits = checked_value(_DIGITS, digits)
    if exact.func.__name__ == "highest_moment" and exact.args[0] == 0:
        exact = S.One  # no number of digits could show that the error is 0
    error = approximate - exact
    return Approximation(*(settle(part, {}, digits) for part in (approximate, exact, error, error / exact)))
