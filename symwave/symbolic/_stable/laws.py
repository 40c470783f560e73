"""The laws of `catalog/_laws`: tails from the hazard H = -ln(sf), and quantiles from its inverse."""

from functools import cache, partial

from sympy import Add, Dummy, Eq, Expr, Rational, Symbol, exp, expand_log, expand_power_base, log, oo
from sympy.codegen.cfunctions import expm1, log1p

from ...catalog._shared import LAWS, Law
from .._laws import density_at_zero, signed_shapes, slope, stable
from ._form import FORMS, cases, form, named_form, scaled

_X, _W, _P = map(Symbol, "xwp")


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


# Each law's forms: the first argument, which the shapes follow, and the docstring.
_ENDINGS = {
    "hazard": (_X, "H, for x > 0."),
    "rate": (_X, "The derivative of H."),
    "level": (_W, "The x at which H is w."),
    "pdf": (_X, "The density."),
    "cdf": (_X, "The lower tail."),
    "sf": (_X, "The upper tail."),
    "ppf": (_P, "The inverse of the lower tail."),
    "isf": (_P, "The inverse of the upper tail."),
    # The frozen distribution takes its logarithms from these, where H itself underflows or overflows.
    "log_hazard": (_X, "ln H."),
    "log_slope": (_X, "The derivative of ln H with respect to ln x."),
}


def _bodies(law: Law, shapes: list[Symbol]) -> dict[str, Expr]:
    x, p = _X, _P
    hazard, rate = (FORMS[f"{law.name}_{ending}"](x, *shapes) for ending in ("hazard", "rate"))
    level, formula = FORMS[f"{law.name}_level"], stable(law.hazard, x, *shapes)
    start = density_at_zero(law, zero_to, *shapes)
    at_zero = [(start, Eq(x, 0))] if start != 0 else []
    # A power of w stands apart from its factors, as their product with a subnormal w would lose its digits.
    w = Dummy(positive=True)
    inverse = expand_power_base(stable(law.level, w, *shapes)).xreplace({w: _W})
    signed = dict(zip((x, *shapes), (Dummy(positive=True), *signed_shapes(law)), strict=True))
    logarithm = expand_log(log(formula.xreplace(signed))).xreplace({b: a for a, b in signed.items()})
    return {
        "hazard": formula,
        "rate": slope(formula, x),
        "level": inverse,
        "pdf": cases((scaled(exp(-hazard), rate), x > 0), *at_zero, (0, True)),
        "cdf": cases((-expm1(-hazard), x > 0), (0, True)),
        "sf": cases((exp(-hazard), x > 0), (1, True)),
        "ppf": cases((0, Eq(p, 0)), (oo, Eq(p, 1)), (level(exponential_ppf(p), *shapes), True)),
        "isf": cases((0, Eq(p, 1)), (oo, Eq(p, 0)), (level(exponential_isf(p), *shapes), True)),
        "log_hazard": logarithm,
        "log_slope": Add(*(x * slope(term, x) for term in Add.make_args(logarithm))),
    }


def _declare(law: Law) -> None:
    shapes = [Symbol(shape.name) for shape in law.shapes]
    bodies = cache(lambda: _bodies(law, shapes))

    def body(ending: str) -> Expr:
        return bodies()[ending]

    for ending, (variable, doc) in _ENDINGS.items():
        named_form(f"{law.name}_{ending}", "laws", doc, (variable, *shapes), partial(body, ending))


for _law in LAWS.values():
    _declare(_law)
