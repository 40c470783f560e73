"""Level crossings, the maximum in a given duration, and corrections to the Rayleigh law."""

from fractions import Fraction

from flint import arb

from ..._base.numbers import Number
from .._calculus.balls import ball, erfc, expm1
from .._dispatch import Goal, ball_of, recipe


def crossing_rate(h: Number, m0: Number, m2: Number, *, digits: int = 30) -> arb:
    """The density of the surface at h, times the mean positive part of its slope."""
    return ball_of("crossing_rate", h, m0, m2, digits=digits)


def poisson_max_cdf(x: Number, n: Number, *, digits: int = 30) -> arb:
    """The probability that a Poisson count is 0, when its mean is the up-crossings of x in n waves."""
    return ball_of("poisson_max_cdf", x, n, digits=digits)


def poisson_max_sf(x: Number, n: Number, *, digits: int = 30) -> arb:
    """The probability that the same count is not 0."""
    return ball_of("poisson_max_sf", x, n, digits=digits)


def bonneau_excess(x: Number, eps: Number, *, digits: int = 30) -> arb:
    """Bonneau's delta, in error functions."""
    return ball_of("bonneau_excess", x, eps, digits=digits)


def bonneau_sf(x: Number, eps: Number, *, digits: int = 30) -> arb:
    """The up-crossings of x for each wave, over 1 + delta."""
    return ball_of("bonneau_sf", x, eps, digits=digits)


def jahns_wheeler_sf(
    x: Number, depth: Number, eps: Number, b1: Number, b2: Number, *, digits: int = 30
) -> arb:
    """Jahns & Wheeler's empirical law, with its exponent in exact arithmetic."""
    return ball_of("jahns_wheeler_sf", x, depth, eps, b1, b2, digits=digits)


def haring_sf(height: Number, c1: Number, c2: Number, *, digits: int = 30) -> arb:
    """Haring et al.'s empirical law, with its exponent in exact arithmetic."""
    return ball_of("haring_sf", height, c1, c2, digits=digits)


def _decay(exponent: Fraction) -> arb:
    return ball(-exponent).exp()


@recipe("crossing_rate")
def _rate(h: Fraction, m0: Fraction, m2: Fraction, goal: Goal) -> arb:
    turn = 2 * arb.pi()
    density = _decay(h * h / (2 * m0)) / (turn * ball(m0)).sqrt()
    slope_deviation = turn * ball(m2).sqrt()
    return density * slope_deviation / turn.sqrt()


@recipe("poisson_max_cdf")
def _none(x: Fraction, n: Fraction, goal: Goal) -> arb:
    return (-ball(n) * _decay(x * x / 2)).exp()


@recipe("poisson_max_sf")
def _some(x: Fraction, n: Fraction, goal: Goal) -> arb:
    return -expm1(-ball(n) * _decay(x * x / 2))


@recipe("bonneau_excess")
def _excess(x: Fraction, eps: Fraction, goal: Goal) -> arb:
    if not (x and eps):
        return arb(0)
    r, z = ball(1 - eps * eps).sqrt(), ball(x / eps) / arb(2).sqrt()
    return (_decay(x * x / 2) * (1 - r + r * erfc(r * z)) - erfc(z)) / (2 * r)


@recipe("bonneau_sf")
def _crest(x: Fraction, eps: Fraction, goal: Goal) -> arb:
    return _decay(x * x / 2) / (1 + _excess(x, eps, goal))


@recipe("jahns_wheeler_sf")
def _jahns_wheeler(x: Fraction, depth: Fraction, eps: Fraction, b1: Fraction, b2: Fraction, _: Goal) -> arb:
    share = x / depth
    return ball(1 - eps * eps).sqrt() * _decay(x * x * (1 - b1 * b2 * share + b1 * share * share) / 2)


@recipe("haring_sf")
def _haring(height: Fraction, c1: Fraction, c2: Fraction, goal: Goal) -> arb:
    return _decay((c1 * height**2 + c2 * height**3) / 8)
