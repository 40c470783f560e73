"""Level crossings, the maximum in a given duration, and corrections to the Rayleigh law."""

from fractions import Fraction

from flint import arb

from .._calculus.balls import ball, erfc, expm1
from .._dispatch import Goal, recipe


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
    """In error functions."""
    if not (x and eps):
        return arb(0)
    r, z = ball(1 - eps * eps).sqrt(), ball(x / eps) / arb(2).sqrt()
    return (_decay(x * x / 2) * (1 - r + r * erfc(r * z)) - erfc(z)) / (2 * r)


@recipe("bonneau_sf")
def _crest(x: Fraction, eps: Fraction, goal: Goal) -> arb:
    return _decay(x * x / 2) / (1 + _excess(x, eps, goal))


@recipe("jahns_wheeler_sf")
def _jahns_wheeler(x: Fraction, depth: Fraction, eps: Fraction, b1: Fraction, b2: Fraction, _: Goal) -> arb:
    """The exponent is in exact arithmetic."""
    share = x / depth
    return ball(1 - eps * eps).sqrt() * _decay(x * x * (1 - b1 * b2 * share + b1 * share * share) / 2)


@recipe("haring_sf")
def _haring(height: Fraction, c1: Fraction, c2: Fraction, goal: Goal) -> arb:
    """The exponent is in exact arithmetic."""
    return _decay((c1 * height**2 + c2 * height**3) / 8)
