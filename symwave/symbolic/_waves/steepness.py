"""The steepness of a wave in deep water, its normalisation, and Overvik & Houmb's law for it."""

from functools import cache

from sympy import Dummy, Expr, oo, pi, sqrt

from .._calculus.algebra import tidy
from .._calculus.gaussian import integrate
from .._held import defines
from .._inputs import Value, expression, nonnegative, positive
from .cavanie import PERIOD, XI, R, U, all_maxima
from .rice import zero_crossing_rate
from .seas import crest_unit

_S = Dummy("s", positive=True)


def steepness_of_wave(height: Value, period: Value, gravity: Value) -> Expr:
    """The height over the wavelength in deep water (Battjes 1977, eq. 3.63)."""
    wavenumber = (2 * pi / positive(period, "period")) ** 2 / positive(gravity, "gravity")
    return nonnegative(height, "height") * wavenumber / (2 * pi)


def steepness_normalised(steepness: Value, hs: Value, tz: Value, gravity: Value) -> Expr:
    """s = xi / tau^2 for a wave of this steepness, in a sea whose mean period is tz (eq. 3.65)."""
    at_one = steepness_of_wave(2 * crest_unit(hs), positive(tz, "tz"), gravity)
    return nonnegative(steepness, "steepness") / at_one


def steepness_of_maximum(curvature: Value, gravity: Value) -> Expr:
    """The steepness of the sinusoid that has this second derivative in time at its crest (eq. 3.71)."""
    steepness = steepness_of_wave(2 * XI, PERIOD, gravity)
    return steepness.xreplace({U: nonnegative(-expression(curvature, "curvature"), "-curvature")})


@defines("overvik_houmb_steepness_pdf")
def _pdf(s: Expr, eps: Expr) -> Expr:
    return -_steeper().diff(_S).xreplace({_S: s, R: sqrt(1 - eps**2)})


@defines("overvik_houmb_steepness_sf")
def _sf(s: Expr, eps: Expr) -> Expr:
    return _steeper().xreplace({_S: s, R: sqrt(1 - eps**2)})


@cache
def _steeper() -> Expr:
    per_curvature = tidy(XI / (PERIOD * zero_crossing_rate(1, R)) ** 2 / U)
    return integrate(integrate(all_maxima(), XI, -oo, oo), U, _S / per_curvature, oo)
