"""What sympy believes of the signs of constants, held to Arb before a branch is taken on its word."""

from collections.abc import Mapping
from contextlib import suppress
from itertools import combinations
from typing import Any

import sympy
from sympy import Add, Basic, Expr, Integral, Product, Sum, Symbol

from .._errors import DomainError
from .._expr.functions import parts_of_type
from .building import evaluated
from .routes import Lack, first_route

_DIGITS, _CLOSED_DIGITS = 14, (40, 200, 1500)


def safely_evaluated(written: Any) -> Any:
    """For what must be simplified while it is read, so that no route sees it as it was written."""
    for part in sympy.flatten([written]):
        if isinstance(part, Basic) and not has_true_signs(part):
            raise DomainError("an argument turns on a sign or a rounding that is too close to tell")
    return evaluated(written)


def has_true_signs(expression: Basic, values: Mapping[Symbol, Expr] | None = None) -> bool:
    """Whether Arb bears out what sympy believes of the sign of each constant that a branch may turn on.

    sympy asks `evalf`, which gives 0 for log(1 - exp(-72)), and so 1 for floor(erf(100)).
    """
    asked = set()
    for part in parts_of_type(expression, Basic):
        if part.is_Relational or isinstance(part, sympy.Max | sympy.Min):
            asked |= {evaluated(a, values) - evaluated(b, values) for a, b in combinations(part.args, 2)}
        elif isinstance(part, sympy.floor | sympy.ceiling):
            inside = evaluated(part.args[0], values)
            constant = Add(*(term for term in Add.make_args(inside) if term.is_number))
            gap = (constant - part.func(constant)) * (1 if isinstance(part, sympy.floor) else -1)
            is_rounded = not gap.has(part.func) and gap.is_finite is not False
            if is_rounded and not (_has_sign(gap, {0, 1}) and _has_sign(1 - gap, {1})):
                return False
        if part.is_Function or (part.is_Pow and not part.exp.is_Integer):
            asked |= {evaluated(each, values) for each in part.args if isinstance(each, Expr)}
    for part in parts_of_type(sympy.Tuple(*asked), Expr):
        if part.args and not part.free_symbols and part.is_number:
            believed = (part.is_extended_negative, part.is_zero, part.is_extended_positive)
            allowed = {sign for sign, belief in zip((-1, 0, 1), believed, strict=True) if belief is not False}
            # What sympy believes here varies with the order of its questions, but a comparison asks `evalf`.
            if isinstance(part, sympy.log) and not part.has(Integral, Sum, Product) and part.evalf(2).is_zero:
                allowed = {0}
            if len(allowed) < 3 and part.is_finite is not False and not _has_sign(part, allowed):
                return False
    return True


def _has_sign(constant: Expr, allowed: set[int]) -> bool:
    for digits in (_DIGITS,) if constant.has(Integral, Sum, Product) else (_DIGITS, *_CLOSED_DIGITS):
        with suppress(ArithmeticError):
            value = first_route(constant, {}, digits, True)
            if isinstance(value, Lack):
                continue
            if value.is_zero() or not value.contains(0):
                return (value > 0) - (value < 0) in allowed
    return isinstance(first_route(constant, {}, _DIGITS, True), Lack) and constant.is_extended_real is False
