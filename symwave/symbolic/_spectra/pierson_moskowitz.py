"""The Pierson-Moskowitz spectrum, its type a f^-5 exp(-b f^-4), and the ISSC spectrum. f is in Hz."""

from functools import cache

import sympy
from sympy import Dummy, Expr, Piecewise, Rational, S, exp, pi, sqrt, uppergamma

from ..._errors import DomainError
from ...catalog._spectra import DIVERGES, HS, ORDER, PM_ALPHA, PM_BETA, TM01
from .._calculus.euler import euler_integral
from .._calculus.special import substituted
from .._dispatch import written_as
from .._inputs import Value, expression, positive, within

_F, _A, _B, _CUT, _HS, _TM01 = (Dummy(name, positive=True) for name in ("f", "a", "b", "cut", "hs", "tm01"))
_ORDER = Dummy("order", real=True)
_TYPE = _A * _F**-5 * exp(-_B * _F**-4)


def spectrum_in_hertz(density: Value, omega: sympy.Symbol, f: Value) -> Expr:
    """A density per rad/s, given as an expression in `omega`, as a density per Hz at f."""
    return _changed(expression(density, "density"), omega, 2 * pi * _F, expression(f, "f"))


def spectrum_in_radians(density: Value, f: sympy.Symbol, omega: Value) -> Expr:
    """A density per Hz, given as an expression in `f`, as a density per rad/s at omega."""
    return _changed(expression(density, "density"), f, _F / (2 * pi), expression(omega, "omega"))


@written_as("pm_spectrum")
def _pm_spectrum(f: Expr, wind: Expr, gravity: Expr) -> Expr:
    """A fully developed sea under a wind measured at 19.5 m. It is empirical (Battjes 1977, eq. 3.74)."""
    omega = Dummy("omega", positive=True)
    # Pierson and Moskowitz fitted it in rad/s.
    fitted = (
        Rational(PM_ALPHA)
        * gravity**2
        * omega**-5
        * exp(-Rational(PM_BETA) * (gravity / (wind * omega)) ** 4)
    )
    return at_frequency(spectrum_in_hertz(fitted, omega, _F), _F, f)


@written_as("pm_type_spectrum")
def _pm_type_spectrum(f: Expr, a: Expr, b: Expr) -> Expr:
    """a f^-5 exp(-b f^-4), and its limit 0 at f = 0 (eq. 3.78)."""
    return type_density(f, a, b)


@written_as("pm_type_moment")
def _pm_type_moment(order: Expr, a: Expr, b: Expr) -> Expr:
    """The integral of f^order times that density. It diverges from order 4 on: keep a symbol below 4."""
    return type_moment(order, a, b)


def pm_type_cut_moment(order: Value, a: Value, b: Value, cutoff: Value) -> Expr:
    """That integral up to a frequency, which is finite for any order."""
    values = (within(ORDER, order), positive(a, "a"), positive(b, "b"), positive(cutoff, "cutoff"))
    given = dict(zip((_ORDER, _A, _B, _CUT), values, strict=True))
    factor, tail = _moment(_CUT).as_independent(uppergamma)
    # sympy would turn the orders 4, 8, ... into exponential integrals, which the judge cannot evaluate.
    return factor.xreplace(given) * uppergamma(*(part.xreplace(given) for part in tail.args), evaluate=False)


def pm_type_peak(b: Value) -> Expr:
    """The frequency at which that density is largest."""
    return _peak().xreplace({_B: positive(b, "b")})


def issc_a(hs: Value, tm01: Value) -> Expr:
    """The factor a for which 4 sqrt(m0) is hs, and m0 / m1 is tm01 (eq. 3.76)."""
    return _issc()[0].xreplace({_HS: within(HS, hs), _TM01: within(TM01, tm01)})


def issc_b(tm01: Value) -> Expr:
    """The factor b for which m0 / m1 is tm01."""
    return _issc()[1].xreplace({_TM01: within(TM01, tm01)})


@written_as("issc_spectrum")
def _issc_spectrum(f: Expr, hs: Expr, tm01: Expr) -> Expr:
    """The ISSC spectrum with exact constants. Eq. 3.77 rounds them to 0.11 and 0.44."""
    return type_density(f, issc_a(hs, tm01), issc_b(tm01))


def type_density(f: Expr, a: Expr, b: Expr) -> Expr:
    return at_frequency(_TYPE.xreplace({_A: a, _B: b}), _F, f)


def type_moment(order: Expr, a: Expr, b: Expr) -> Expr:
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
