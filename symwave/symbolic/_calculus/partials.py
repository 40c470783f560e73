"""Derivatives of unevaluated quantities. sympy's own `Derivative` of one recurses without end in `evalf`."""

from functools import cache
from typing import Any

import sympy
from sympy import Dummy, Expr, S, Symbol
from sympy.printing.precedence import PRECEDENCE

from ... import catalog
from ..._errors import DomainError
from ..._expr.functions import evaluate_to_bits
from ..._expr.slope import Slope


class Partial(Slope):
    """The derivative of a quantity in one argument. It prints as sympy's `Derivative` does."""

    is_extended_real = True
    precedence = PRECEDENCE["Mul"]  # so that a power of it is put in brackets

    def _eval_derivative(self, symbol: Symbol) -> Expr:
        variable, body, point, order, value = self.args
        through_point = Partial(variable, body, point, order + 1, value) * point.diff(symbol)
        others = []
        for term in sympy.Add.make_args(body.diff(symbol)):
            factor, rest = term.as_independent(variable, as_Add=False)
            others.append(factor * Partial(variable, rest, point, order, rest.subs(variable, point)))
        return through_point + sympy.Add(*others)

    def _eval_subs(self, old: Expr, new: Expr) -> Expr:
        """Within the body, the variable stands for something else than it does outside."""
        variable, body, *rest = self.args
        return Partial(
            variable, body if old == variable else body._subs(old, new), *(a._subs(old, new) for a in rest)
        )

    def _eval_evalf(self, prec: int) -> Expr | None:
        variable, body = self.args[:2]
        if not self.free_symbols and (quantity := catalog.QUANTITIES.get(type(body).__name__)):
            for argument, value in zip(quantity.arguments, body.args, strict=True):
                if argument.integer and value == variable:
                    raise DomainError(
                        f"{quantity.name} has no derivative in the whole number {argument.name}"
                    )
        return evaluate_to_bits(self, prec)

    def doit(self, **hints: Any) -> Expr:
        """The derivative of a closed form. At a number, which may be the join of two branches, it stays."""
        variable, body, point, order, _ = self.args
        if point.is_number:
            return self
        alike = Dummy(**point.assumptions0) if point.is_Symbol else Dummy(real=True)
        return body.subs(variable, alike).doit(**hints).diff(alike, order).subs(alike, point)

    def as_derivative(self) -> Expr:
        variable, body, point, order, _ = self.args
        body = body.replace(lambda part: isinstance(part, Partial), Partial.as_derivative)
        if point.is_Symbol and not body.has(point):
            return sympy.Derivative(body.xreplace({variable: point}), (point, order))
        return sympy.Subs(sympy.Derivative(body, (variable, order)), variable, point)

    def _sympystr(self, printer: Any) -> Any:
        return printer._print(self.as_derivative())

    _pretty = _latex = _sympystr


def partial(node: Expr, index: int) -> Expr:
    variable, arguments = _variable(index), list(node.args)
    point, arguments[index] = arguments[index], variable
    return Partial(variable, node.func(*arguments), point, S.One, node)


@cache
def _variable(index: int) -> Dummy:
    """One for each place, so that equal derivatives compare equal."""
    return Dummy(f"xi_{index + 1}", real=True)
