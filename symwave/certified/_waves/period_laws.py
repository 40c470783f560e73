"""The closed forms of the joint laws, each as a change of normal and Rayleigh variables."""

from fractions import Fraction
from typing import NamedTuple

from flint import acb, arb

from .._calculus.balls import ball, normal_sf
from .._dispatch import Goal, recipe


def _rayleigh_sf(x: arb) -> arb:
    return (-x * x / 2).exp()


def _rayleigh_pdf(x: arb) -> arb:
    return x * _rayleigh_sf(x)


def _normal_pdf(x: arb) -> arb:
    return _rayleigh_sf(x) / (2 * arb.pi()).sqrt()


def _ratio_pdf(z: arb) -> arb:
    """The density of a normal variable over a Rayleigh one."""
    return (1 + z * z).rsqrt() ** 3 / 2


def _ratio_cdf(z: arb) -> arb:
    """The direction of three normal variables is uniform, and so is the sine of its elevation, atan(z)."""
    return (arb.atan2(arb(1), -z) / 2).sin() ** 2


def _bretschneider_scale() -> arb:
    """tau^2 times this is Rayleigh. It is the square of the mean root of a Rayleigh variable."""
    return arb(2).sqrt() * (arb(5) / 4).gamma() ** 2


@recipe("bretschneider_period_pdf")
def _bretschneider_period_pdf(tau: Fraction, goal: Goal) -> arb:
    scale = _bretschneider_scale()
    return _rayleigh_pdf(scale * ball(tau**2)) * scale * ball(2 * tau)


@recipe("bretschneider_period_cdf")
def _bretschneider_period_cdf(tau: Fraction, goal: Goal) -> arb:
    return -(-(_bretschneider_scale() ** 2) * ball(tau**4 / 2)).expm1()


@recipe("bretschneider_joint_pdf")
def _bretschneider_joint_pdf(xi: Fraction, tau: Fraction, goal: Goal) -> arb:
    return _rayleigh_pdf(ball(xi)) * _bretschneider_period_pdf(tau, goal)


@recipe("bretschneider_steepness_sf")
def _bretschneider_steepness_sf(s: Fraction, goal: Goal) -> arb:
    """The squares of two Rayleigh variables are exponential, and this is a race between them."""
    return 1 / (1 + (ball(s) / _bretschneider_scale()) ** 2)


@recipe("bretschneider_steepness_pdf")
def _bretschneider_steepness_pdf(s: Fraction, goal: Goal) -> arb:
    return ball(2 * s) * (_bretschneider_steepness_sf(s, goal) / _bretschneider_scale()) ** 2


@recipe("longuet_higgins_joint_pdf")
def _longuet_higgins_joint_pdf(xi: Fraction, tau: Fraction, nu: Fraction, goal: Goal) -> arb:
    """The amplitude is Rayleigh, and tau = 1 + nu Z / xi with Z normal."""
    return _rayleigh_pdf(ball(xi)) * _normal_pdf(ball(xi * (tau - 1) / nu)) * ball(xi / nu)


@recipe("longuet_higgins_period_pdf")
def _longuet_higgins_period_pdf(tau: Fraction, nu: Fraction, goal: Goal) -> arb:
    return _ratio_pdf(ball((tau - 1) / nu)) / ball(nu)


@recipe("longuet_higgins_period_cdf")
def _longuet_higgins_period_cdf(tau: Fraction, nu: Fraction, goal: Goal) -> arb:
    return _ratio_cdf(ball((tau - 1) / nu))


class _Maxima(NamedTuple):
    """A maximum has a Rayleigh curvature u and the height r u + eps Z. Their ratio is scale tau^2."""

    eps: arb
    r: arb
    positive: arb
    scale: arb


def _maxima(eps: Fraction) -> _Maxima:
    r = ball(1 - eps**2).sqrt()
    positive = (1 + r) / 2
    return _Maxima(ball(eps), r, positive, _mean_root(ball(eps**2) / (4 * positive)) ** 2 if eps else arb(1))


def _mean_root(negative: arb) -> arb:
    """The mean of sqrt(height / curvature), from the share of negative maxima.

    It is a Mellin transform of (v^2 - 2 r v + 1)^(-3/2). That is the integral of
    cos^2 / sqrt(cos^2 + negative sin^2) over a quarter turn, which is Carlson's R_D.
    """
    return negative * acb.elliptic_rd(0, 1, negative).real / 3


@recipe("cavanie_mu")
def _mu(eps: Fraction, goal: Goal) -> arb:
    """The period is sqrt(v / r) times the mean time between all maxima."""
    if eps == 1:
        return arb.pos_inf()
    law = _maxima(eps)
    return law.positive * (law.scale / law.r).sqrt()


@recipe("cavanie_joint_pdf")
def _cavanie_joint_pdf(xi: Fraction, tau: Fraction, eps: Fraction, goal: Goal) -> arb:
    if not tau:
        return arb(0)
    law = _maxima(eps)
    u = ball(xi / tau**2) / law.scale
    normal = _normal_pdf((ball(xi) - law.r * u) / law.eps) / law.eps
    return _rayleigh_pdf(u) * normal * u * ball(2 / tau) / law.positive


@recipe("cavanie_period_pdf")
def _cavanie_period_pdf(tau: Fraction, eps: Fraction, goal: Goal) -> arb:
    law = _maxima(eps)
    z = (law.scale * ball(tau**2) - law.r) / law.eps
    return _ratio_pdf(z) * law.scale * ball(2 * tau / eps) / law.positive


@recipe("cavanie_period_cdf")
def _cavanie_period_cdf(tau: Fraction, eps: Fraction, goal: Goal) -> arb:
    if not tau:
        return arb(0)
    law = _maxima(eps)
    z = (law.scale * ball(tau**2) - law.r) / law.eps
    return (_ratio_cdf(z) - _ratio_cdf(-law.r / law.eps)) / law.positive


@recipe("cavanie_steepness_pdf")
def _cavanie_steepness_pdf(s: Fraction, eps: Fraction, goal: Goal) -> arb:
    law = _maxima(eps)
    u = ball(s) / law.scale
    above_zero = normal_sf(-law.r * u / law.eps) if eps else 1
    return _rayleigh_pdf(u) * above_zero / (law.positive * law.scale)


@recipe("cavanie_steepness_sf")
def _cavanie_steepness_sf(s: Fraction, eps: Fraction, goal: Goal) -> arb:
    """All maxima of a larger curvature, less the negative ones among them."""
    law = _maxima(eps)
    u = ball(s) / law.scale
    negative = _rayleigh_sf(u) * normal_sf(law.r * u / law.eps) - law.r * normal_sf(u / law.eps) if eps else 0
    return (_rayleigh_sf(u) - negative) / law.positive


@recipe("overvik_houmb_steepness_sf")
def _overvik_houmb_steepness_sf(s: Fraction, eps: Fraction, goal: Goal) -> arb:
    """The steepness is the Rayleigh curvature over r."""
    return _rayleigh_sf(ball(s) * ball(1 - eps**2).sqrt())


@recipe("overvik_houmb_steepness_pdf")
def _overvik_houmb_steepness_pdf(s: Fraction, eps: Fraction, goal: Goal) -> arb:
    r = ball(1 - eps**2).sqrt()
    return r * _rayleigh_pdf(r * ball(s))
