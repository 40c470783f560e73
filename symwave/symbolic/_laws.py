"""The laws of `catalog/_laws` in sympy: their two maps, and the five functions that follow from them."""

from functools import partial
from types import SimpleNamespace
from typing import Any

import sympy
from sympy import Dummy, Eq, Expr, Piecewise, Pow, Rational, Symbol, exp, log, oo
from sympy.codegen.cfunctions import expm1, log1p

from .._errors import DomainError
from ..catalog._shared import LAWS, Law, Map
from ._held import defines, held

_FUNCTIONS: dict[str, Any] = {"sqrt": sympy.sqrt, "exp": exp, "log": log}
_X = Dummy("x", positive=True)
_HIGHEST_ROOT = 10_000


def stable(formula: Map, *arguments: Expr) -> Expr:
    """A map with its expm1 and log1p."""
    result = formula(SimpleNamespace(**_FUNCTIONS, expm1=expm1, log1p=log1p, number=Rational), *arguments)
    if floats := result.atoms(sympy.Float):
        text = f"{float(min(floats)):g}"
        raise DomainError(f'a law must be exact, but a map holds the float {text}: write m.number("{text}")')
    return result


def plain(formula: Map, *arguments: Expr) -> Expr:
    """A map as a textbook has it. Left alone, sympy turns (8.42 w)^(1/2.126) into roots of huge integers."""
    numbers: dict[Expr, Expr] = {}

    def number(text: str) -> Expr:
        numbers[stand_in := Dummy(real=True)] = Rational(text)
        return stand_in

    def filled(part: Expr) -> Expr:
        if not part.has(*numbers) or part in numbers:
            return numbers.get(part, part)
        parts = [filled(each) for each in part.args]
        return Pow(*parts, evaluate=False) if part.is_Pow and parts[0].is_Mul else part.func(*parts)

    m = SimpleNamespace(**_FUNCTIONS, expm1=lambda z: exp(z) - 1, log1p=lambda z: log(1 + z), number=number)
    return filled(formula(m, *arguments))


class _Power(sympy.Function):
    """sympy gives the derivative of b^k as k b^k / b, which underflows early and is 0/0 at b = 0."""

    def fdiff(self, argindex: int = 1) -> Expr:
        base, power = self.args
        return power * base ** (power - 1) if argindex == 1 else base**power * log(base)


def slope(expression: Expr, x: Expr) -> Expr:
    return expression.replace(Pow, _Power).diff(x).replace(_Power, Pow)


def signed_shapes(law: Law) -> list[Symbol]:
    """A symbol for each shape, which is positive only if its domain has no negative number."""
    return [
        Symbol(shape.name, real=True, positive=(shape.low is not None and shape.low >= 0) or None)
        for shape in law.shapes
    ]


def density_at_zero(law: Law, zero_to: Any, *shapes: Expr) -> Expr:
    """The limit from above, as in scipy. `zero_to` gives the powers of 0 that depend on the shapes."""
    general = signed_shapes(law)
    value = slope(stable(law.hazard, _X, *general), _X).subs(_X, 0)
    value = value.replace(lambda part: part.is_Pow and part.base == 0, lambda part: zero_to(part.exp))
    if value.has(sympy.nan):
        raise DomainError(f"the slope of the hazard of {law.name} is 0/0 at x = 0: take out its power of x")
    return (oo if value.has(sympy.zoo) else value).xreplace(dict(zip(general, shapes, strict=True)))


def zero_to(power: Expr) -> Expr:
    return Piecewise((0, power > 0), (1, Eq(power, 0)), (oo, True))


def _sf(law: Law, x: Expr, *shapes: Expr) -> Expr:
    return Piecewise((exp(-plain(law.hazard, x, *shapes)), x > 0), (1, True))


def _cdf(law: Law, x: Expr, *shapes: Expr) -> Expr:
    return Piecewise((1 - exp(-plain(law.hazard, x, *shapes)), x > 0), (0, True))


def _pdf(law: Law, x: Expr, *shapes: Expr) -> Expr:
    hazard = plain(law.hazard, _X, *shapes)
    inside = (sympy.factor_terms(slope(hazard, _X)) * exp(-hazard)).xreplace({_X: x})
    return Piecewise((inside, x > 0), (density_at_zero(law, zero_to, *shapes), Eq(x, 0)), (0, True))


def _isf(law: Law, p: Expr, *shapes: Expr) -> Expr:
    return Piecewise((oo, Eq(p, 0)), (plain(law.level, -log(p), *shapes), True))


def _ppf(law: Law, p: Expr, *shapes: Expr) -> Expr:
    return Piecewise((oo, Eq(p, 1)), (plain(law.level, -log(1 - p), *shapes), True))


def _unless_a_high_root(name: str, definition: Any, law: Law, x: Expr, *shapes: Expr) -> Expr:
    """For 40^(p/q), sympy builds an integer of q digits. So such a power of a shape stays unevaluated."""
    general = signed_shapes(law)
    for power in plain(law.hazard, _X, *general).atoms(Pow) if shapes else ():
        exponent = power.exp.xreplace(dict(zip(general, shapes, strict=True)))
        if exponent.is_Rational and exponent.q > _HIGHEST_ROOT:
            return held(name, x, *shapes)
    return definition(law, x, *shapes)


for _law in LAWS.values():
    for _role, _definition in {"pdf": _pdf, "cdf": _cdf, "sf": _sf, "ppf": _ppf, "isf": _isf}.items():
        defines(_name := f"{_law.name}_{_role}")(partial(_unless_a_high_root, _name, _definition, _law))
