"""Exact reduction: showing by algebra that a difference is zero."""

from collections.abc import Mapping
from contextlib import suppress

import sympy
from sympy import Expr, Integral, Symbol

from ..._expr.functions import Root
from ..._expr.quantities import Held
from ..._language.derivatives import carried_out, closed_form
from ..._language.interval import Range
from ...symbolic._shared import NoClosedForm, integrate, integrate_polynomial, is_zero, tidy


def reduces_to_zero(difference: Expr, ranges: Mapping[Symbol, Range]) -> bool:
    """True only if the difference vanishes over the ranges. False proves nothing."""
    if difference.has(Root):
        return False
    free = {symbol: found.in_free_parameter(symbol) for symbol, found in ranges.items()}
    with suppress(NoClosedForm, ZeroDivisionError):
        closed = carried_out(difference, free).replace(lambda part: isinstance(part, Held), _closed)
        closed = closed.xreplace(free)
        closed = closed.replace(lambda part: isinstance(part, Integral), _integrated)
        closed = carried_out(closed)
        return is_zero(closed.replace(sympy.log, lambda value: sympy.expand_log(sympy.log(value))))
    return False


def _closed(node: Held) -> Expr:
    # Once tidied, an argument shows its sign, and that picks the branch of the closed form.
    return closed_form(node.func(*map(tidy, node.args)))


def _integrated(integral: Integral) -> Expr:
    result = integral.function
    for variable, low, high in integral.limits:
        if result.is_polynomial(variable) and low.is_finite and high.is_finite:
            result = integrate_polynomial(result, variable, low, high)
        else:
            result = integrate(result, variable, low, high)
    return result
