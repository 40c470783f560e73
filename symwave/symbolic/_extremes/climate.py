"""Many sea states: the highest wave of a run, Battjes's law of individual waves, and Hogben's model."""

from collections.abc import Sequence
from functools import cache

import sympy
from sympy import Add, Dummy, Expr, Mul, Rational, exp, oo, sqrt

from ..._errors import DomainError
from ...catalog._shared import OCEAN, SECONDS_A_YEAR, SHELTERED, HogbenSite
from .._inputs import Value, Values, listed, nonnegative, positive
from .._waves.seas import sea_highest_cdf

_H, _SHAPE, _RATE, _MEAN, _STD = (Dummy(name, positive=True) for name in ("h", "k", "c", "mean", "std"))


def storm_highest_cdf(h: Value, hs: Values, n: Values) -> Expr:
    """The probability that no wave exceeds h in a run of sea states.

    It is the product over the states of ``(1 - exp(-2 (h / hs[i])^2))^n[i]``.

    Parameters
    ----------
    h : number or Expr
        Wave height from crest to trough, in the unit of `hs`.
    hs : sequence
        Significant wave height of each state, in any unit of length, above 0.
    n : sequence
        Number of waves in each state, above 0.

    Returns
    -------
    Expr
        A probability.

    References
    ----------
    Carter & Challenor 1981, eq. 6.1.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.storm_highest_cdf(20, hs=[8, 10], n=[1000, 900]).evalf(6)
    0.736612
    """
    states = zip(listed(hs, "hs"), listed(n, "n", len(hs)), strict=True)
    return Mul(*(sea_highest_cdf(h, height, 1) ** positive(count, "n") for height, count in states))


def battjes_cdf(h: Value, hs: Values, tz: Values, counts: Sequence[Values]) -> Expr:
    """The cdf of the height of a wave picked from all the waves of a scatter diagram.

    Each cell has Rayleigh's law of heights, and the weight ``counts[i][j] / tz[j]``.

    Parameters
    ----------
    h : number or Expr
        Wave height from crest to trough, in the unit of `hs`.
    hs : sequence
        Significant wave height of each row of the diagram, in any unit of length, above 0.
    tz : sequence
        Mean zero-crossing period of each column of the diagram, in seconds, above 0.
    counts : sequence of sequences
        ``counts[i][j]`` is how often ``hs[i]`` was seen with ``tz[j]``. At least 0, and not all 0.

    Returns
    -------
    Expr
        A probability.

    References
    ----------
    Carter & Challenor 1981, eq. 6.2.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.battjes_cdf(5, hs=[2, 4], tz=[6, 8], counts=[[30, 10], [5, 15]]).evalf(6)
    0.986714
    """
    waves = _waves(tz, listed(counts, "counts", len(listed(hs, "hs"))))
    below = (number * sea_highest_cdf(h, height, 1) for number, height in zip(waves, hs, strict=True))
    return Add(*below) / Add(*waves)


def battjes_waves_per_year(tz: Values, counts: Sequence[Values], calms: Value = 0) -> Expr:
    """The mean number of waves in a year of 365.25 days, from a scatter diagram.

    Parameters
    ----------
    tz : sequence
        Mean zero-crossing period of each column of the diagram, in seconds, above 0.
    counts : sequence of sequences
        ``counts[i][j]`` is how often the i-th height was seen with ``tz[j]``. At least 0, and not all 0.
    calms : number or Expr, default 0
        Number of records with no waves, at least 0.

    Returns
    -------
    Expr
        Waves a year.

    References
    ----------
    Carter & Challenor 1981, section 6.1.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.battjes_waves_per_year(tz=[6, 8], counts=[[30, 10], [5, 15]])
    4711725
    """
    waves = Add(*_waves(tz, listed(counts, "counts")))
    records = Add(*(nonnegative(count, "counts") for row in counts for count in row))
    return SECONDS_A_YEAR * waves / (records + nonnegative(calms, "calms"))


def hogben_mean(knots: Value, *, sheltered: bool = False) -> Expr:
    """The mean significant wave height at a wind speed, in Hogben's empirical model.

    The energies of sea and swell add, so it is ``sqrt((a knots^n)^2 + swell^2)``.

    Parameters
    ----------
    knots : number or Expr
        Wind speed in knots, at least 0.
    sheltered : bool, default False
        Whether to take the coefficients for sheltered sites, not those for the open ocean.

    Returns
    -------
    Expr
        The mean of Hs, in metres.

    References
    ----------
    Carter & Challenor 1981, eq. 5.1, with the coefficients of Table 5.3.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.hogben_mean(30).evalf(6)
    5.13796
    """
    site = _site(sheltered)
    sea = Rational(site.a) * nonnegative(knots, "knots") ** Rational(site.n)
    return sqrt(sea**2 + Rational(site.swell) ** 2)


def hogben_std(knots: Value, *, sheltered: bool = False) -> Expr:
    """The standard deviation of significant wave height at a wind speed, in Hogben's empirical model.

    It is ``swell (b + c knots)``.

    Parameters
    ----------
    knots : number or Expr
        Wind speed in knots, at least 0.
    sheltered : bool, default False
        Whether to take the coefficients for sheltered sites, not those for the open ocean.

    Returns
    -------
    Expr
        The standard deviation of Hs, in metres.

    References
    ----------
    Carter & Challenor 1981, eq. 5.2, with the coefficients of Table 5.3.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.hogben_std(30)
    7/4
    """
    site = _site(sheltered)
    return Rational(site.swell) * (Rational(site.b) + Rational(site.c) * nonnegative(knots, "knots"))


def hogben_pdf(hs: Value, knots: Value, *, sheltered: bool = False) -> Expr:
    """The density of significant wave height at a wind speed, in Hogben's empirical model.

    It is the gamma law whose mean is `hogben_mean` and whose standard deviation is `hogben_std`.

    Parameters
    ----------
    hs : number or Expr
        Significant wave height in metres, above 0.
    knots : number or Expr
        Wind speed in knots, at least 0.
    sheltered : bool, default False
        Whether to take the coefficients for sheltered sites, not those for the open ocean.

    Returns
    -------
    Expr
        A density, per metre.

    References
    ----------
    Carter & Challenor 1981, section 5.3.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.hogben_pdf(5, knots=30).evalf(6)
    0.231271
    """
    moments = {_MEAN: hogben_mean(knots, sheltered=sheltered), _STD: hogben_std(knots, sheltered=sheltered)}
    return _matched_gamma().xreplace({_H: positive(hs, "hs"), **moments})


def _site(sheltered: bool) -> HogbenSite:
    if not isinstance(sheltered, bool):
        raise DomainError(f"sheltered must be True or False, not {sheltered!r}")
    return SHELTERED if sheltered else OCEAN


def _waves(tz: Values, counts: Sequence[Values]) -> list[Expr]:
    """The waves of each row of a scatter diagram, if each record stands for one unit of time."""
    periods = [positive(period, "tz") for period in listed(tz, "tz")]
    rows = (zip(listed(row, "a row of counts", len(periods)), periods, strict=True) for row in counts)
    waves = [Add(*(nonnegative(count, "counts") / period for count, period in row)) for row in rows]
    if Add(*waves) == 0:
        raise DomainError("all counts are zero, so there are no waves")
    return waves


@cache
def _matched_gamma() -> Expr:
    kernel = _H ** (_SHAPE - 1) * exp(-_RATE * _H)
    area = sympy.powsimp(sympy.integrate(kernel, (_H, 0, oo)))
    # One more power of h raises the shape by one.
    first, second = (sympy.gammasimp(sympy.powsimp(area.subs(_SHAPE, _SHAPE + r) / area)) for r in (1, 2))
    equations = [first - _MEAN, sympy.cancel(second - first**2) - _STD**2]
    (solution,) = sympy.solve(equations, [_SHAPE, _RATE], dict=True)
    return (kernel / area).xreplace(solution)
