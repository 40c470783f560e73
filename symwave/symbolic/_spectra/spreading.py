"""The spreading of a sea over directions: the cos-2s law, and Mitsuyasu's s."""

from functools import cache

from sympy import Abs, Dummy, Expr, Piecewise, Rational, cos, exp, pi

from ...catalog._shared import empirical
from .._calculus.euler import euler_integral
from .._held import written_as
from .._public import spreading_normaliser

_S = Dummy("s", positive=True)


@written_as("spreading_pdf")
def _spreading_pdf(angle: Expr, s: Expr) -> Expr:
    return spreading_normaliser(s) * Abs(cos(angle / 2)) ** (2 * s)


@written_as("spreading_normaliser")
def _spreading_normaliser(s: Expr) -> Expr:
    return 1 / _around_the_circle().xreplace({_S: s})


@written_as("mitsuyasu_s")
def _mitsuyasu_s(f: Expr, tp: Expr, wind: Expr, gravity: Expr) -> Expr:
    factor, exponent = map(Rational, empirical.SPREADING_ABOVE_PEAK)

    def falling(frequency: Expr) -> Expr:
        return factor * (wind / deep_water_speed(frequency, gravity)) ** exponent

    rising = falling(1 / tp) * (f * tp) ** Rational(empirical.SPREADING_RISE)
    return rising if f.is_zero else Piecewise((rising, f * tp < 1), (falling(f), True))


def deep_water_speed(f: Expr, gravity: Expr) -> Expr:
    """omega / k, where omega^2 = g k."""
    omega = 2 * pi * f
    return omega / (omega**2 / gravity)


@cache
def _around_the_circle() -> Expr:
    """Integrate x^(2 s) exp(-x^2 - y^2) over a quadrant in two ways: by x and y, and by radius and angle."""
    t = Dummy(positive=True)

    def along(power: Expr | int) -> Expr:
        return euler_integral(t**power * exp(-(t**2)), t)

    # The half angle runs through two quadrants, at half the rate.
    return 4 * along(2 * _S) * along(0) / along(2 * _S + 1)
