"""The laws of `catalog/_laws`: tails from the hazard H = -ln(sf), and quantiles from its inverse."""

from typing import Any

from sympy import Add, Dummy, Eq, Expr, Rational, Symbol, exp, expand_log, log, oo
from sympy.codegen.cfunctions import expm1, log1p

from ...catalog._law import Law
from ...catalog._laws import LAWS
from .._laws import density_at_zero, slope, stable
from ._form import cases, form, named_form, scaled


@form
def exponential_ppf(p: Expr) -> Expr:
    """-ln(1 - p). Near 1, p is subtracted while it is still exact."""
    return cases((-log1p(-p), p < Rational(1, 2)), (-log(1 - p), True))


@form
def exponential_isf(p: Expr) -> Expr:
    """-ln p."""
    return cases((-log(p), p < Rational(1, 2)), (-log1p(p - 1), True))


@form
def zero_to(k: Expr) -> Expr:
    """The limit of x^k as x falls to 0."""
    return cases((0, k > 0), (1, Eq(k, 0)), (oo, True))


def _declare(law: Law) -> None:
    x, w, p = map(Symbol, "xwp")
    shapes = [Symbol(shape.name) for shape in law.shapes]

    def declared(ending: str, variable: Symbol, body: Expr, doc: str) -> Any:
        made = named_form(f"{law.name}_{ending}", "laws", doc, (variable, *shapes), body)
        return lambda value: made(value, *shapes)

    formula = stable(law.hazard, x, *shapes)
    hazard = declared("hazard", x, formula, "H, for x > 0.")(x)
    rate = declared("rate", x, slope(formula, x), "The derivative of H.")(x)
    level = declared("level", w, stable(law.level, w, *shapes), "The x at which H is w.")
    start = density_at_zero(law, zero_to, *shapes)
    at_zero = [(start, Eq(x, 0))] if start != 0 else []
    declared("pdf", x, cases((scaled(exp(-hazard), rate), x > 0), *at_zero, (0, True)), "The density.")
    declared("cdf", x, cases((-expm1(-hazard), x > 0), (0, True)), "The lower tail.")
    declared("sf", x, cases((exp(-hazard), x > 0), (1, True)), "The upper tail.")
    lower = cases((0, Eq(p, 0)), (oo, Eq(p, 1)), (level(exponential_ppf(p)), True))
    upper = cases((0, Eq(p, 1)), (oo, Eq(p, 0)), (level(exponential_isf(p)), True))
    declared("ppf", p, lower, "The inverse of the lower tail.")
    declared("isf", p, upper, "The inverse of the upper tail.")

    # The frozen distribution takes its logarithms from these, where H itself underflows or overflows.
    positive = {symbol: Dummy(positive=True) for symbol in (x, *shapes)}
    logarithm = expand_log(log(formula.xreplace(positive))).xreplace({b: a for a, b in positive.items()})
    declared("log_hazard", x, logarithm, "ln H.")
    power = Add(*(x * slope(term, x) for term in Add.make_args(logarithm)))
    declared("log_slope", x, power, "The derivative of ln H with respect to ln x.")


for _law in LAWS.values():
    _declare(_law)
