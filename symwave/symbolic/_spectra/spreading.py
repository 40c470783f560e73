"""The spreading of a sea over directions: the cos-2s law, and Mitsuyasu's s."""

from functools import cache

from sympy import Abs, Dummy, Expr, Piecewise, Rational, cos, exp, pi

from ...catalog._spectra import SPREADING_ABOVE_PEAK, SPREADING_RISE, STANDARD_GRAVITY
from .._calculus.euler import euler_integral
from .._inputs import Value, exact_arguments

_S = Dummy("s", positive=True)


def spreading_pdf(angle: Value, s: Value) -> Expr:
    """A(s) |cos(angle / 2)|^(2 s), per radian from the mean direction (Battjes 1977, eq. 3.86)."""
    angle, s = exact_arguments("spreading_pdf", angle, s)
    return spreading_normaliser(s) * Abs(cos(angle / 2)) ** (2 * s)


def spreading_normaliser(s: Value) -> Expr:
    """A(s): 1 over the integral of |cos(angle / 2)|^(2 s) around the circle (eq. 3.85)."""
    (s,) = exact_arguments("spreading_normaliser", s)
    return 1 / _around_the_circle().xreplace({_S: s})


def mitsuyasu_s(f: Value, tp: Value, wind: Value, gravity: Value = STANDARD_GRAVITY) -> Expr:
    """s at a frequency. It is empirical, and its two power laws meet at the peak (eqs 3.87 and 3.88)."""
    f, tp, wind, gravity = exact_arguments("mitsuyasu_s", f, tp, wind, gravity)
    factor, exponent = map(Rational, SPREADING_ABOVE_PEAK)

    def falling(frequency: Expr) -> Expr:
        return factor * (wind / deep_water_speed(frequency, gravity)) ** exponent

    rising = falling(1 / tp) * (f * tp) ** Rational(SPREADING_RISE)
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
