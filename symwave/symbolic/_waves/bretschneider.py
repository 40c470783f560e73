"""Bretschneider's empirical law: amplitude and squared period are independent, and both Rayleigh."""

from functools import cache

from sympy import Dummy, Expr, oo, sqrt

from .._calculus.algebra import tidy
from .._calculus.euler import euler_integral
from .._calculus.gaussian import integrate
from .._held import defines
from .._public import crest_pdf

_XI, _TAU, _SQUARE, _S, _RATE = (Dummy(name, positive=True) for name in ("xi", "tau", "v", "s", "k"))


@defines("bretschneider_joint_pdf")
def _joint_pdf(xi: Expr, tau: Expr) -> Expr:
    return _at(_in_square() * (_TAU**2).diff(_TAU), {_XI: xi, _SQUARE: tau**2, _TAU: tau})


@defines("bretschneider_period_pdf")
def _period_pdf(tau: Expr) -> Expr:
    return _at(_square_pdf() * (_TAU**2).diff(_TAU), {_SQUARE: tau**2, _TAU: tau})


@defines("bretschneider_period_cdf")
def _period_cdf(tau: Expr) -> Expr:
    return _at(_square_cdf(), {_TAU: tau})


@defines("bretschneider_steepness_pdf")
def _steepness_pdf(s: Expr) -> Expr:
    return _at(-_steeper().diff(_S), {_S: s})


@defines("bretschneider_steepness_sf")
def _steepness_sf(s: Expr) -> Expr:
    return _at(_steeper(), {_S: s})


def _at(law: Expr, values: dict[Dummy, Expr]) -> Expr:
    return law.xreplace(values | {_RATE: _rate()})


@cache
def _in_square() -> Expr:
    """The premise, as the density of the amplitude and the squared period."""
    return crest_pdf(_XI, 0) * _RATE * crest_pdf(_RATE * _SQUARE, 0)


@cache
def _square_pdf() -> Expr:
    return integrate(_in_square(), _XI, 0, oo)


@cache
def _square_cdf() -> Expr:
    return integrate(_square_pdf(), _SQUARE, 0, _TAU**2)


@cache
def _rate() -> Expr:
    """The scale at which the mean period is 1. The period is proportional to 1 / sqrt(rate)."""
    return euler_integral(sqrt(_SQUARE) * _square_pdf().subs(_RATE, 1), _SQUARE) ** 2


@cache
def _steeper() -> Expr:
    return tidy(integrate(integrate(_in_square(), _XI, _S * _SQUARE, oo), _SQUARE, 0, oo))
