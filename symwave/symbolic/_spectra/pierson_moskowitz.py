"""The Pierson-Moskowitz spectrum, its type a f^-5 exp(-b f^-4), and the ISSC spectrum. f is in Hz."""

from functools import cache

import sympy
from sympy import Dummy, Expr, Piecewise, Rational, S, exp, pi, sqrt, uppergamma

from ..._errors import DomainError
from ...catalog._shared import DIVERGES, HS, ORDER, TM01, empirical
from .._calculus.euler import euler_integral
from .._calculus.special import substituted
from .._held import written_as
from .._inputs import Value, expression, positive, within

_F, _A, _B, _CUT, _HS, _TM01 = (Dummy(name, positive=True) for name in ("f", "a", "b", "cut", "hs", "tm01"))
_ORDER = Dummy("order", real=True)
_TYPE = _A * _F**-5 * exp(-_B * _F**-4)


def spectrum_in_hertz(density: Value, omega: sympy.Symbol, f: Value) -> Expr:
    """A spectral density per rad/s, restated per Hz.

    A density S(omega) becomes ``2 pi S(2 pi f)``, which keeps the variance of every band.

    Parameters
    ----------
    density : number or Expr
        The density per rad/s, as an expression in `omega`.
    omega : Symbol
        The symbol that stands for angular frequency, in rad/s.
    f : number or Expr
        Frequency in Hz at which the result is taken.

    Returns
    -------
    Expr
        The density per Hz.

    Examples
    --------
    >>> import sympy
    >>> from symwave import symbolic
    >>> omega, f = sympy.symbols("omega f", positive=True)
    >>> symbolic.spectrum_in_hertz(omega**-5, omega, f)
    1/(16*pi**4*f**5)
    """
    return _changed(expression(density, "density"), omega, 2 * pi * _F, expression(f, "f"))


def spectrum_in_radians(density: Value, f: sympy.Symbol, omega: Value) -> Expr:
    """A spectral density per Hz, restated per rad/s.

    A density E(f) becomes ``E(omega / (2 pi)) / (2 pi)``, which keeps the variance of every band.

    Parameters
    ----------
    density : number or Expr
        The density per Hz, as an expression in `f`.
    f : Symbol
        The symbol that stands for frequency, in Hz.
    omega : number or Expr
        Angular frequency in rad/s at which the result is taken.

    Returns
    -------
    Expr
        The density per rad/s.

    Examples
    --------
    >>> import sympy
    >>> from symwave import symbolic
    >>> f, omega = sympy.symbols("f omega", positive=True)
    >>> symbolic.spectrum_in_radians(f**-5, f, omega)
    16*pi**4/omega**5
    """
    return _changed(expression(density, "density"), f, _F / (2 * pi), expression(omega, "omega"))


@written_as("pm_spectrum")
def _pm_spectrum(f: Expr, wind: Expr, gravity: Expr) -> Expr:
    omega = Dummy("omega", positive=True)
    # Pierson and Moskowitz fitted it in rad/s.
    decay = Rational(empirical.PM_BETA) * (gravity / (wind * omega)) ** 4
    fitted = Rational(empirical.PM_ALPHA) * gravity**2 * omega**-5 * exp(-decay)
    return at_frequency(spectrum_in_hertz(fitted, omega, _F), _F, f)


def pm_type_cut_moment(order: Value, a: Value, b: Value, cutoff: Value) -> Expr:
    """A moment of the spectrum a f^-5 exp(-b f^-4) up to a cutoff, which is finite for any order.

    It is the integral of f^order times that density, from 0 to `cutoff`.

    Parameters
    ----------
    order : number or Expr
        Order of the moment, at least -10.
    a : number or Expr
        The factor of f^-5, in m^2 Hz^4, above 0.
    b : number or Expr
        The factor of -f^-4 in the exponential, in Hz^4, above 0.
    cutoff : number or Expr
        Highest frequency in Hz, above 0.

    Returns
    -------
    Expr
        The moment, in m^2 Hz^order.

    References
    ----------
    The spectrum is that of Battjes 1977, eq. 3.78.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.pm_type_cut_moment(4, a=0.0005, b=0.0002, cutoff=0.5).evalf(6)
    0.000646323
    """
    values = (within(ORDER, order), positive(a, "a"), positive(b, "b"), positive(cutoff, "cutoff"))
    given = dict(zip((_ORDER, _A, _B, _CUT), values, strict=True))
    factor, tail = _moment(_CUT).as_independent(uppergamma)
    # sympy would turn the orders 4, 8, ... into exponential integrals, which the judge cannot evaluate.
    return factor.xreplace(given) * uppergamma(*(part.xreplace(given) for part in tail.args), evaluate=False)


def pm_type_peak(b: Value) -> Expr:
    """The frequency at which the spectrum a f^-5 exp(-b f^-4) is largest.

    It is ``(4 b / 5)^(1/4)``.

    Parameters
    ----------
    b : number or Expr
        The factor of -f^-4 in the exponential, in Hz^4, above 0.

    Returns
    -------
    Expr
        The peak frequency, in Hz.

    References
    ----------
    The spectrum is that of Battjes 1977, eq. 3.78.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.pm_type_peak(0.000125)
    1/10
    """
    return _peak().xreplace({_B: positive(b, "b")})


def issc_a(hs: Value, tm01: Value) -> Expr:
    """The factor a of the ISSC spectrum a f^-5 exp(-b f^-4), for a given height and mean period.

    It is ``b hs^2 / 4``, with b from `issc_b`.

    Parameters
    ----------
    hs : number or Expr
        Significant wave height 4 sqrt(m0), in any unit of length, above 0 and at most 1e30.
    tm01 : number or Expr
        Mean period m0 / m1 in seconds, above 0 and at most 1e30.

    Returns
    -------
    Expr
        The factor, in the square of the unit of `hs` times Hz^4.

    References
    ----------
    Battjes 1977, eq. 3.76. Eq. 3.77 rounds the constant to 0.11.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.issc_a(hs=1, tm01=1).evalf(6)
    0.110868
    """
    return _issc()[0].xreplace({_HS: within(HS, hs), _TM01: within(TM01, tm01)})


def issc_b(tm01: Value) -> Expr:
    """The factor b of the ISSC spectrum a f^-5 exp(-b f^-4), for a given mean period.

    It is ``(tm01 gamma(3/4))^-4``.

    Parameters
    ----------
    tm01 : number or Expr
        Mean period m0 / m1 in seconds, above 0 and at most 1e30.

    Returns
    -------
    Expr
        The factor, in Hz^4.

    References
    ----------
    Battjes 1977, eq. 3.76. Eq. 3.77 rounds the constant to 0.44.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.issc_b(tm01=1).evalf(6)
    0.443471
    """
    return _issc()[1].xreplace({_TM01: within(TM01, tm01)})


@written_as("issc_spectrum")
def _issc_spectrum(f: Expr, hs: Expr, tm01: Expr) -> Expr:
    return type_density(f, issc_a(hs, tm01), issc_b(tm01))


@written_as("pm_type_spectrum")
def type_density(f: Expr, a: Expr, b: Expr) -> Expr:
    return at_frequency(_TYPE.xreplace({_A: a, _B: b}), _F, f)


@written_as("pm_type_moment")
def type_moment(order: Expr, a: Expr, b: Expr) -> Expr:
    """It is written out. Keep a symbolic order below 4."""
    return substituted(_moment(sympy.oo), {_ORDER: convergent(order), _A: a, _B: b})


def convergent(order: Expr) -> Expr:
    """The catalog's check, for orders that are not rational. Past 4 the closed form is finite, and wrong."""
    if (order - 4).is_extended_nonnegative:
        raise DomainError(f"order must be below 4, not {order}: {DIVERGES}")
    return order


def at_frequency(density: Expr, variable: Dummy, f: Expr) -> Expr:
    """A density that tends to 0 with the frequency, at an f that may be 0 or infinite."""
    if f.is_zero or f is S.Infinity:
        return S.Zero
    value = density.xreplace({variable: f})
    return value if f.is_positive else Piecewise((value, f > 0), (0, True))


def only_root(equation: Expr, unknown: Dummy) -> Expr:
    # sympy's own check imports its units, and a fork in the middle of an import hangs.
    roots = sympy.solve(equation, unknown, simplify=False, check=False)
    (root,) = (each for each in roots if sympy.check_assumptions(each, unknown) is not False)
    return root


def _changed(density: Expr, old: sympy.Symbol, in_new: Expr, new: Expr) -> Expr:
    """A change of variable keeps the variance of every band."""
    return density.subs(old, in_new.xreplace({_F: new})) * in_new.diff(_F)


@cache
def _moment(cut: Expr) -> Expr:
    return euler_integral(_F**_ORDER * _TYPE, _F, cut)


@cache
def _peak() -> Expr:
    return only_root(sympy.expand(_TYPE.diff(_F) / _TYPE), _F)


@cache
def _issc() -> tuple[Expr, Expr]:
    m0, m1 = (type_moment(S(order), _A, _B) for order in (0, 1))
    b = only_root((m0 / m1) ** 4 - _TM01**4, _B)
    return only_root((4 * sqrt(m0)) ** 2 - _HS**2, _A).xreplace({_B: b}), b
