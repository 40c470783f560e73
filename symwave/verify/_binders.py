"""The words that take a variable of their own: integrals, sums, products, roots and derivatives."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

import sympy
from sympy import Dummy, Expr, Lambda

from .._errors import DomainError
from .._numeric.evaluator import Slope
from ..symbolic._functions import Root
from ..symbolic._held import Held
from ..symbolic._inputs import whole_number
from ._building import as_written, evaluated

_LONGEST_WRITTEN_SUM = 200


@dataclass(frozen=True)
class Body:
    """The formula inside an integral or the like, as a function of its variable."""

    at: Callable[[Expr], Expr]
    depth: int
    build: Callable[..., Any]

    def variable(self, kind: str) -> Dummy:
        return _bound_variable(self.depth, kind)


@cache
def _bound_variable(depth: int, kind: str) -> Dummy:
    """One for each depth: none can capture another, and equal text gives equal expressions."""
    return Dummy(f"v{depth}", **{kind: True})


def _integral(body: Body, low: Expr, high: Expr) -> Expr:
    variable = body.variable("positive" if low.is_nonnegative and high.is_extended_nonnegative else "real")
    return sympy.Integral(body.at(variable), (variable, low, high))


def _root(body: Body, low: Expr, high: Expr) -> Expr:
    variable = body.variable("real")
    return Root(Lambda(variable, body.at(variable)), low, high)


def _series(written: Callable[..., Expr], unevaluated: Callable[..., Expr]) -> Callable[..., Expr]:
    def build(body: Body, first: Expr, last: Expr) -> Expr:
        if any(end.is_Rational and not end.is_Integer for end in (first, last)):
            raise DomainError("the limits of a sum or product must be whole numbers")
        if first.is_Integer and last.is_Integer and last - first < _LONGEST_WRITTEN_SUM:
            return body.build(written, *(body.at(sympy.Integer(index)) for index in range(first, last + 1)))
        index = body.variable("integer")
        return unevaluated(body.at(index), (index, first, last))

    return build


def _derivative(body: Body, point: Expr, order: Expr | int = 1) -> Expr:
    variable = body.variable("positive" if point.is_positive else "real")
    formula, count = body.at(variable), whole_number(order, "order", 0, 20)
    result = _differentiated(formula if body.build is not as_written else evaluated(formula), variable, count)
    if result.has(sympy.Derivative, sympy.re, sympy.im):
        return Slope(Lambda(variable, formula), point, sympy.Integer(count))
    return result.xreplace({variable: point})


@lru_cache(maxsize=256)
def _differentiated(formula: Expr, variable: Dummy, order: int) -> Expr:
    if order:
        return _differentiated(formula, variable, order - 1).diff(variable)
    return formula.replace(lambda part: isinstance(part, Held) and part.has(variable), Held.doit)


# Each takes a formula, the name of a variable in it, and what is shown here.
BINDERS: dict[str, tuple[Callable[..., Expr], str]] = {
    "integral": (_integral, "low, high"),
    "sum": (_series(sympy.Add, sympy.Sum), "first, last"),
    "product": (_series(sympy.Mul, sympy.Product), "first, last"),
    "root": (_root, "low, high"),
    "diff": (_derivative, "order"),
    "at": (lambda body, value: body.at(value), "value"),
}
SYMPY_SPELLINGS = {
    **dict.fromkeys(("Integral", "integrate"), "integral"),
    **dict.fromkeys(("Sum", "summation", "Sigma"), "sum"),
    **dict.fromkeys(("Product", "prod"), "product"),
    "Derivative": "diff",
    "Subs": "at",
}
