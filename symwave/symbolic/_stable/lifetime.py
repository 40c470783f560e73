"""Poisson events during a lifetime."""

from sympy import Expr, Rational, log
from sympy.codegen.cfunctions import expm1, log1p

from ._form import cases, form


@form
def encounter_probability(lifetime: Expr, period: Expr) -> Expr:
    """The probability of at least one event."""
    return -expm1(-lifetime / period)


@form
def encounter_period(p: Expr, lifetime: Expr) -> Expr:
    """Near 1, p is subtracted while it is still exact."""
    return cases((-lifetime / log1p(-p), p < Rational(1, 2)), (-lifetime / log(1 - p), True))
