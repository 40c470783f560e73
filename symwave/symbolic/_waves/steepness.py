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
    """The steepness of a wave in deep water: its height over its wavelength.

    It is ``2 pi height / (gravity period^2)``.

    Parameters
    ----------
    height : number or Expr
        Height from crest to trough, in any unit of length, at least 0.
    period : number or Expr
        Period in seconds, above 0.
    gravity : number or Expr
        Acceleration of gravity, in the unit of length per second squared, above 0.

    Returns
    -------
    Expr
        The steepness, which has no unit.

    References
    ----------
    Battjes 1977, eq. 3.63.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.steepness_of_wave(10, period=10, gravity=9.81).evalf(6)
    0.0640488
    """
    wavenumber = (2 * pi / positive(period, "period")) ** 2 / positive(gravity, "gravity")
    return nonnegative(height, "height") * wavenumber / (2 * pi)


def steepness_normalised(steepness: Value, hs: Value, tz: Value, gravity: Value) -> Expr:
    """The normalised steepness s = xi / tau^2 of a wave, which the laws of steepness take.

    It is ``steepness gravity tz^2 / (pi hs)``. Here xi is the amplitude over sqrt(m0), and tau is the period
    over `tz`.

    Parameters
    ----------
    steepness : number or Expr
        Height of the wave over its wavelength, at least 0.
    hs : number or Expr
        Significant wave height 4 sqrt(m0), in any unit of length, above 0.
    tz : number or Expr
        Mean period of the sea in seconds, above 0.
    gravity : number or Expr
        Acceleration of gravity, in the unit of length per second squared, above 0.

    Returns
    -------
    Expr
        s, which has no unit.

    References
    ----------
    Battjes 1977, eq. 3.65.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.steepness_normalised(0.1, hs=4, tz=7, gravity=9.81).evalf(6)
    3.82521
    """
    at_one = steepness_of_wave(2 * crest_unit(hs), positive(tz, "tz"), gravity)
    return nonnegative(steepness, "steepness") / at_one


def steepness_of_maximum(curvature: Value, gravity: Value) -> Expr:
    """The steepness in deep water of the sinusoid that has a given curvature in time at its crest.

    It is ``-curvature / (pi gravity)``.

    Parameters
    ----------
    curvature : number or Expr
        Second derivative in time of the surface, in any unit of length per second squared, at most 0.
    gravity : number or Expr
        Acceleration of gravity, in the unit of length per second squared, above 0.

    Returns
    -------
    Expr
        The height over the wavelength.

    References
    ----------
    Battjes 1977, eq. 3.71, corrected: it has pi above the line.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.steepness_of_maximum(-2, gravity=9.81).evalf(6)
    0.0648950
    """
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
