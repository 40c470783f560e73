"""The steepness under Longuet-Higgins's law, by Gauss-Legendre panels.

The amplitude is Rayleigh, and given it the period is normal, with mean 1 and standard deviation nu / xi.
A wave of amplitude s q^2 is steeper than s if its period is below q. Both integrands in q are entire.
"""

from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from typing import Any

from flint import arb, ctx

from ..._precision import flint_digits
from .._calculus.balls import ball, within
from .._calculus.quadrature import integral
from .._dispatch import Goal, recipe

_SPARE = 40


@recipe("longuet_higgins_steepness_sf", spare=_SPARE)
def _upper_tail(s: Fraction, nu: Fraction, goal: Goal) -> arb:
    if not (s and nu):
        return (-(ball(s) ** 2) / 2).exp()
    with flint_digits(_digits(s, nu)):
        steepness, width = ball(s), ball(nu) * arb(2).sqrt()

        def integrand(q: Any) -> Any:
            xi = steepness * q * q
            between = (xi * (1 - q) / width).erfc() - (xi / width).erfc()
            return steepness * q * xi * (-xi * xi / 2).exp() * between

        # Beyond q, at most every wave counts.
        return _over_periods(integrand, lambda q: (-((steepness * q * q) ** 2) / 2).exp(), s, nu, goal)


@recipe("longuet_higgins_steepness_pdf", spare=_SPARE)
def _density(s: Fraction, nu: Fraction, goal: Goal) -> arb:
    if not nu:
        return ball(s) * (-(ball(s) ** 2) / 2).exp()
    if not s:
        return arb.pos_inf()
    with flint_digits(_digits(s, nu)):
        steepness, width = ball(s), ball(nu)
        height = 1 / (width * (2 * arb.pi()).sqrt())

        def integrand(q: Any) -> Any:
            xi = steepness * q * q
            normal = xi * (q - 1) / width
            return height * (q * xi) ** 2 * (-(xi * xi + normal * normal) / 2).exp()

        def beyond(q: arb) -> arb:
            """The rest of the integral without the normal factor, an incomplete gamma function."""
            shape, rate = arb(7) / 4, steepness**2 / 2
            return height * rate ** (1 - shape) * (rate * q**4).gamma_upper(shape) / 2

        return _over_periods(integrand, beyond, s, nu, goal)


def _digits(s: Fraction, nu: Fraction) -> int:
    """The peak at q = 1 is nu / s wide, and the two error functions agree to sqrt(nu / s)."""
    ratio = s / nu
    return (ctx.prec + 20 + max(0, ratio.numerator.bit_length() - ratio.denominator.bit_length())) * 31 // 100


def _over_periods(
    integrand: Callable[[Any], Any], beyond: Callable[[arb], arb], s: Fraction, nu: Fraction, goal: Goal
) -> arb:
    """The integral over q > 0, over the share of positive periods. `beyond` bounds the part past a point."""
    ends = _panel_ends(ball(nu / s))
    # This size only sets the tolerance: the enclosure does not rest on it.
    size = sum(abs(integrand((a + b) / 2).mid()) * (b - a) for a, b in pairwise(ends))
    tolerance = (size * arb(10) ** -(goal.working + 3) / len(ends)).mid()
    total, left = arb(0), ends[0]
    later = iter(ends[1:])
    while not (left > 0 and beyond(left) < tolerance):
        right = next(later, 2 * left)
        total, left = total + integral(integrand, [left, right], tolerance), right
    positive = (1 + 1 / (1 + ball(nu) ** 2).sqrt()) / 2
    return (total + within(beyond(left))) / positive


def _panel_ends(ratio: arb) -> list[arb]:
    """Exact points that crowd towards 0 and towards 1, where the integrands change within ratio = nu / s."""
    octaves = int(float(ratio.log() / arb(2).log()))
    two, near = arb(2), range(2, 4 - octaves)
    small = [two**k for k in range(min(octaves // 2, 0) - 3, 0)]
    large = [two**k for k in range(1, max(octaves // 3, 0) + 3)]
    return [arb(0), *small, *(1 - two**-k for k in near), *(1 + two**-k for k in near[::-1]), *large]
