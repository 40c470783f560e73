"""The words that take a variable of their own: integrals, sums, products, roots, derivatives and limits."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import sympy
from sympy import Dummy, Expr, Lambda

from .._errors import DomainError
from .._expr.functions import Root
from .._expr.special import Limit
from ..symbolic._shared import whole_number
from .building import Integral, Product, Sum
from .derivatives import Diff
from .signs import safely_evaluated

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
    return Integral(body.at(variable), (variable, low, high))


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


def _derivative(body: Body, point: Expr, order: Expr = sympy.S.One) -> Expr:
    variable = body.variable("positive" if point.is_positive else "real")
    if order.is_number:
        order = sympy.Integer(whole_number(safely_evaluated(order), "order", 0, 20))
    return Diff(variable, body.at(variable), point, order, body.at(point))


def limit(body: Body, outside: Expr, point: Expr, side: int) -> Expr:
    """`outside` is what the variable's name means elsewhere. Its conditions may make it whole or signed."""
    if outside.is_Symbol and point == 0 and not side:
        side = 1 if outside.is_nonnegative else -1 if outside.is_nonpositive else 0
    variable = body.variable("real")
    counts = sympy.Tuple(*(each.limits for each in body.at(variable).atoms(sympy.Sum, sympy.Product)))
    if point.is_infinite and ((outside.is_Symbol and outside.is_integer) or counts.has(variable)):
        variable = body.variable("integer")
    return Limit(body.at(variable), variable, point, sympy.Integer(side))


# Each takes a formula, the name of a variable in it, and what is shown here.
BINDERS: dict[str, tuple[Callable[..., Expr], str]] = {
    "integral": (_integral, "low, high"),
    "sum": (_series(sympy.Add, Sum), "first, last"),
    "product": (_series(sympy.Mul, Product), "first, last"),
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
