"""The chains of `symwave derive` for the laws of `catalog/_laws`."""

from functools import partial

import sympy
from sympy import Function, Symbol, exp, log

from ...catalog import lookup
from ...catalog._shared import LAWS, Law
from .._laws import plain, signed_shapes
from ._chain import Chains, Choices, Steps, defined

x, w, p, root = sympy.symbols("x w p r", positive=True)
L, H = Function("L"), Function("H")


def _maps(law: Law, choices: Choices) -> Steps:
    shapes = signed_shapes(law)
    level, hazard = plain(law.level, w, *shapes), plain(law.hazard, x, *shapes)
    yield f"The law makes {law.of} a rising map of a standard exponential variable w", L(w), level
    yield "The inverse map", H(x), hazard
    # With w as a square, a root in the level can come out of a root in the hazard.
    back = plain(law.hazard, plain(law.level, root**2, *shapes), *shapes)
    back = back.replace(lambda part: part.is_Pow and part.base.is_Add, _factored)
    if sympy.simplify(back) == root**2:
        yield "One map undoes the other", H(L(w)), w
    role = lookup(choices.name).role
    if role in ("ppf", "isf"):
        above = p if role == "isf" else 1 - p
        yield "w exceeds a value with probability exp(-w), so the quantile is", Symbol("x_p"), L(-log(above))
    else:
        yield "x is exceeded when w exceeds H(x)", Function("Q")(x), exp(-H(x))
    if role == "pdf":
        yield "The density is the rate at which that falls", Function("f")(x), -exp(-H(x)).diff(x)


def _factored(power: sympy.Expr) -> sympy.Expr:
    return sympy.factor(power.base.expand(), extension=True) ** power.exp


CHAINS: Chains = {
    quantity.name: (partial(_maps, law), defined) for law in LAWS.values() for quantity in law.quantities
}
