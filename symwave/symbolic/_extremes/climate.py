"""Many sea states: the highest wave of a run, Battjes's law of individual waves, and Hogben's model."""

from collections.abc import Sequence
from functools import cache

import sympy
from sympy import Add, Dummy, Expr, Mul, Rational, exp, oo, sqrt

from ..._errors import DomainError
from ...catalog._seas import OCEAN, SECONDS_A_YEAR, SHELTERED, HogbenSite
from .._inputs import Value, Values, listed, nonnegative, positive
from .._waves.seas import sea_highest_cdf

_H, _SHAPE, _RATE, _MEAN, _STD = (Dummy(name, positive=True) for name in ("h", "k", "c", "mean", "std"))


def storm_highest_cdf(h: Value, hs: Values, n: Values) -> Expr:
    """The chance that no wave exceeds h, with n[i] waves at hs[i] (Carter & Challenor 1981, eq. 6.1)."""
    states = zip(listed(hs, "hs"), listed(n, "n", len(hs)), strict=True)
    return Mul(*(sea_highest_cdf(h, height, 1) ** positive(count, "n") for height, count in states))


def battjes_cdf(h: Value, hs: Values, tz: Values, counts: Sequence[Values]) -> Expr:
    """The cdf of the height of a wave picked from all the waves of a scatter diagram (eq. 6.2).

    counts[i][j] is how often hs[i] was seen with tz[j].
    """
    waves = _waves(tz, listed(counts, "counts", len(listed(hs, "hs"))))
    below = (number * sea_highest_cdf(h, height, 1) for number, height in zip(waves, hs, strict=True))
    return Add(*below) / Add(*waves)


def battjes_waves_per_year(tz: Values, counts: Sequence[Values], calms: Value = 0) -> Expr:
    """The mean number of waves in a year, for tz in seconds. `calms` counts the records with no waves."""
    waves = Add(*_waves(tz, listed(counts, "counts")))
    records = Add(*(nonnegative(count, "counts") for row in counts for count in row))
    return SECONDS_A_YEAR * waves / (records + nonnegative(calms, "calms"))


def hogben_mean(knots: Value, *, sheltered: bool = False) -> Expr:
    """The mean of Hs in metres at a wind speed: the energies of sea and swell add. Empirical (eq. 5.1)."""
    site = _site(sheltered)
    sea = Rational(site.a) * nonnegative(knots, "knots") ** Rational(site.n)
    return sqrt(sea**2 + Rational(site.swell) ** 2)


def hogben_std(knots: Value, *, sheltered: bool = False) -> Expr:
    """The standard deviation of Hs in metres at a wind speed. Empirical (eq. 5.2)."""
    site = _site(sheltered)
    return Rational(site.swell) * (Rational(site.b) + Rational(site.c) * nonnegative(knots, "knots"))


def hogben_pdf(hs: Value, knots: Value, *, sheltered: bool = False) -> Expr:
    """The density of Hs > 0 at a wind speed: the gamma law with that mean and deviation. Empirical."""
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
