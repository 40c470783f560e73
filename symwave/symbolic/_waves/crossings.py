"""Level crossings of a Gaussian surface, and its maximum in a given duration (Battjes 1977, section 3.2).

Spectral moments are in Hz here. Those of `_rice` are in angular frequency.
"""

from functools import cache

import sympy
from sympy import Dummy, Expr, Matrix, S, Symbol, exp, oo, pi, sqrt

from ..._errors import DomainError
from ..._expr.functions import SafeIntegral
from .._calculus.algebra import tidy
from .._calculus.gaussian import integrate
from .._extremes.lifetime import none_occur
from .._held import defines
from .._inputs import Value, expression, positive
from .._public import crest_cdf
from .crests import negative_share
from .rice import derivative_covariance, width_from_moments

_X, _EPS = Dummy("x", positive=True), Dummy("eps", positive=True)

_LEVEL = Dummy("h", real=True)
_M0, _M1, _M2 = (Dummy(name, positive=True) for name in ("m0", "m1", "m2"))


def crossing_period(m0: Value, m2: Value) -> Expr:
    """Tz, the mean time between zero up-crossings of a Gaussian surface.

    It is ``sqrt(m0 / m2)``.

    Parameters
    ----------
    m0 : number or Expr
        Variance of the surface, in the square of any unit of length, above 0.
    m2 : number or Expr
        Second spectral moment, with frequency in Hz, above 0.

    Returns
    -------
    Expr
        Tz, in seconds.

    References
    ----------
    Battjes 1977, eq. 3.6.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.crossing_period(m0=1, m2=0.01)
    10
    """
    return 1 / upcrossings(sympy.S.Zero, positive(m0, "m0"), positive(m2, "m2"))


def maxima_period(m2: Value, m4: Value) -> Expr:
    """Tm, the mean time between maxima of a Gaussian surface.

    The maxima are the zero down-crossings of the slope, so it is ``sqrt(m2 / m4)``.

    Parameters
    ----------
    m2 : number or Expr
        Second spectral moment, with frequency in Hz, above 0.
    m4 : number or Expr
        Fourth spectral moment, with frequency in Hz, above 0.

    Returns
    -------
    Expr
        Tm, in seconds.

    References
    ----------
    Battjes 1977, eq. 3.16.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.maxima_period(m2=0.01, m4=0.0004)
    5
    """
    return crossing_period(_angular(positive(m2, "m2"), 2), _angular(positive(m4, "m4"), 2))


def crossing_ratio(m0: Value, m2: Value, m4: Value) -> Expr:
    """r = Tm / Tz, the number of zero up-crossings for each maximum of a Gaussian surface.

    It is ``m2 / sqrt(m0 m4)``. Moments with m2^2 above m0 m4 belong to no spectrum, and are refused.

    Parameters
    ----------
    m0 : number or Expr
        Variance of the surface, in the square of any unit of length, above 0.
    m2 : number or Expr
        Second spectral moment, with frequency in Hz, above 0.
    m4 : number or Expr
        Fourth spectral moment, with frequency in Hz, above 0.

    Returns
    -------
    Expr
        r, above 0 and at most 1.

    References
    ----------
    Battjes 1977, eq. 3.17.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.crossing_ratio(m0=1, m2=0.01, m4=0.0004)
    1/2
    """
    width_from_moments(m0, m2, m4)  # refuses moments that no spectrum has
    return maxima_period(m2, m4) / crossing_period(m0, m2)


def narrowness_from_moments(m0: Value, m1: Value, m2: Value) -> Expr:
    """The narrowness nu: the standard deviation of frequency over its mean, with the spectrum as weight.

    It is ``sqrt(m0 m2 / m1^2 - 1)``. Moments with m1^2 above m0 m2 belong to no spectrum, and are refused.

    Parameters
    ----------
    m0 : number or Expr
        Variance of the surface, in the square of any unit of length, above 0.
    m1 : number or Expr
        First spectral moment, with frequency in Hz, above 0.
    m2 : number or Expr
        Second spectral moment, with frequency in Hz, above 0.

    Returns
    -------
    Expr
        nu, which has no unit.

    References
    ----------
    Battjes 1977, eq. 3.45.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.narrowness_from_moments(m0=1, m1=0.1, m2=0.0109)
    3/10
    """
    square = _relative_variance().xreplace(
        {_M0: positive(m0, "m0"), _M1: positive(m1, "m1"), _M2: positive(m2, "m2")}
    )
    if square.is_negative:
        raise DomainError("m1^2 exceeds m0 m2, so these are not the moments of a spectrum")
    return sqrt(square)


def crossing_count(h: Value, m0: Value, m2: Value, time: Symbol, start: Value, end: Value) -> Expr:
    """The mean number of up-crossings of the level h by a Gaussian surface, stationary or not.

    It is the integral of ``sqrt(m2 / m0) exp(-h^2 / (2 m0))`` over the time from `start` to `end`.

    Parameters
    ----------
    h : number or Expr
        The level above the mean, in the unit of sqrt(m0).
    m0 : number or Expr
        Variance of the surface, in the square of any unit of length, above 0.
    m2 : number or Expr
        Second spectral moment, with frequency in Hz, above 0.
    time : Symbol
        The symbol that stands for time, in seconds. `h`, `m0` and `m2` may be expressions in it.
    start : number or Expr
        The first moment, in seconds.
    end : number or Expr
        The last moment, in seconds, not before `start`.

    Returns
    -------
    Expr
        A mean number of up-crossings.

    References
    ----------
    Battjes 1977, eq. 3.12.

    Examples
    --------
    >>> import sympy
    >>> from symwave import symbolic
    >>> symbolic.crossing_count(4, m0=1, m2=0.01, time=sympy.Symbol("t"), start=0, end=3600)
    360*exp(-8)
    """
    if not isinstance(time, Symbol):
        raise DomainError(f"time must be a symbol, not {time!r}")
    start, end = expression(start, "start"), expression(end, "end")
    if (end - start).is_negative:
        raise DomainError("end must not come before start")
    rate = upcrossings(expression(h, "h"), positive(m0, "m0"), positive(m2, "m2"))
    return SafeIntegral(rate, (time, start, end)) if rate.has(time) else rate * (end - start)


def crossing_free_probability(h: Value, m0: Value, m2: Value, time: Symbol, start: Value, end: Value) -> Expr:
    """The probability that a Gaussian surface, stationary or not, stays below a high level h.

    Up-crossings of a high level are taken as a Poisson process, so it is ``exp(-crossing_count)``.

    Parameters
    ----------
    h : number or Expr
        The level above the mean, in the unit of sqrt(m0).
    m0 : number or Expr
        Variance of the surface, in the square of any unit of length, above 0.
    m2 : number or Expr
        Second spectral moment, with frequency in Hz, above 0.
    time : Symbol
        The symbol that stands for time, in seconds. `h`, `m0` and `m2` may be expressions in it.
    start : number or Expr
        The first moment, in seconds.
    end : number or Expr
        The last moment, in seconds, not before `start`.

    Returns
    -------
    Expr
        A probability.

    References
    ----------
    Battjes 1977, eq. 3.11.

    Examples
    --------
    >>> import sympy
    >>> from symwave import symbolic
    >>> t = sympy.Symbol("t")
    >>> symbolic.crossing_free_probability(4, m0=1, m2=0.01, time=t, start=0, end=3600).evalf(6)
    0.886241
    """
    return none_occur(crossing_count(h, m0, m2, time, start, end))


@defines("crossing_rate")
def upcrossings(h: Expr, m0: Expr, m2: Expr) -> Expr:
    return _rice_integral().xreplace({_LEVEL: h, _M0: m0, _M2: m2})


def upcrossings_a_wave(x: Expr) -> Expr:
    """The up-crossings of x sqrt(m0) for each zero up-crossing."""
    return (upcrossings(_LEVEL * sqrt(_M0), _M0, _M2) * crossing_period(_M0, _M2)).xreplace({_LEVEL: x})


@defines("poisson_max_cdf")
def _stays_below(x: Expr, n: Expr) -> Expr:
    return none_occur(n * upcrossings_a_wave(x))


@defines("poisson_max_sf")
def _exceeds(x: Expr, n: Expr) -> Expr:
    return 1 - _stays_below(x, n)


def surface_and_slope_density(h: Expr, slope: Expr, m0: Expr, m2: Expr) -> Expr:
    covariance, point = derivative_covariance(m0, _angular(m2, 2), 1)[:2, :2], Matrix([h, slope])
    return exp(-(point.T * covariance.inv() * point)[0] / 2) / (2 * pi * sqrt(covariance.det()))


def _angular(moment: Expr, order: int) -> Expr:
    return (2 * pi) ** order * moment


@cache
def _rice_integral() -> Expr:
    slope = Dummy(real=True)
    return integrate(slope * surface_and_slope_density(_LEVEL, slope, _M0, _M2), slope, 0, oo)


@cache
def _relative_variance() -> Expr:
    frequency = Dummy()
    weights = sympy.Poly((frequency / (_M1 / _M0) - 1) ** 2, frequency).all_coeffs()
    return sympy.expand(tidy(sum(w * m for w, m in zip(weights, (_M2, _M1, _M0), strict=True)) / _M0))


# Three corrections to the Rayleigh law: Bonneau's, and two empirical ones (section 3.2.2).


def minima_above(x: Expr, eps: Expr) -> Expr:
    """The minima above x for each wave. Upside down, they are the maxima below -x."""
    return crest_cdf(-x, eps) / waves_a_maximum(eps)


def waves_a_maximum(eps: Expr) -> Expr:
    """r. A wave has one more positive maximum than it has positive minima."""
    share = negative_share(eps)
    return sympy.expand((1 - share) - share)


@defines("bonneau_excess")
def _excess(x: Expr, eps: Expr) -> Expr:
    if eps == 0 or x == 0:
        return S.Zero
    # The general form divides by eps.
    return sympy.Piecewise((0, sympy.Eq(eps, 0)), (_excess_model().xreplace({_X: x, _EPS: eps}), True))


@defines("bonneau_sf")
def _crest_exceeds(x: Expr, eps: Expr) -> Expr:
    return upcrossings_a_wave(x) / (1 + _excess(x, eps))


@defines("jahns_wheeler_sf")
def _jahns_wheeler(x: Expr, depth: Expr, eps: Expr, b1: Expr, b2: Expr) -> Expr:
    return waves_a_maximum(eps) * _rayleigh_to_the(1 - b1 * x / depth * (b2 - x / depth), x)


@defines("haring_sf")
def _haring(height: Expr, c1: Expr, c2: Expr) -> Expr:
    return _rayleigh_to_the(c1 + c2 * height, height / 2)


def _rayleigh_to_the(power: Expr, x: Expr) -> Expr:
    return sympy.exp(power * sympy.log(upcrossings_a_wave(_X))).xreplace({_X: x})


@cache
def _excess_model() -> Expr:
    """Only a minimum below x can start a further up-crossing.

    So delta is taken as a number of minima in proportion to the up-crossings of x, less those above x. A wave
    crosses the mean level just once, which fixes the proportion.
    """
    proportion, above = Dummy(), minima_above(_X, _EPS)
    excess = proportion * upcrossings_a_wave(_X) - above
    (solution,) = sympy.solve(excess.subs(_X, 0), proportion, simplify=False, check=False)
    return excess.xreplace({proportion: solution})
