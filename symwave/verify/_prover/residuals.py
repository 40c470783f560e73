"""What is left of a difference once equal terms have cancelled. It may lie beyond any number of digits."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import sympy
from sympy import Expr, Symbol, exp

from ..._expr.functions import normal_cdf
from ..._expr.quantities import Held
from ..._language.building import evaluated
from ..._language.derivatives import Diff, carried_out, with_closed_forms
from ...catalog import QUANTITIES
from ...symbolic._shared import NODES


@lru_cache(maxsize=16)
def leftover(left: Expr, right: Expr) -> Expr:
    """The difference, with what tends to 1 written as 1 less its tail, so that the ones cancel."""
    difference = carried_out(evaluated(left) - evaluated(right))
    for function, complement in (
        (sympy.erf, lambda z: 1 - sympy.erfc(z)),
        (normal_cdf, lambda z: 1 - normal_cdf(-z)),
        (sympy.tanh, lambda z: 1 - 2 / (exp(2 * z) + 1)),
        (_has_upper_tail, lambda cdf: 1 - NODES[f"{QUANTITIES[cdf.name].law}_sf"](*cdf.args)),
    ):
        difference = difference.replace(function, complement)
    return sympy.expand(difference.replace(_is_cosine_squared, lambda p: 1 - sympy.sin(p.base.args[0]) ** 2))


def _has_upper_tail(part: Expr) -> bool:
    quantity = QUANTITIES[part.name] if isinstance(part, Held) else None
    return quantity is not None and quantity.role == "cdf" and f"{quantity.law}_sf" in QUANTITIES


def _is_cosine_squared(part: Expr) -> bool:
    return bool(part.is_Pow and isinstance(part.base, sympy.cos) and part.exp == 2)


def opened(left: Expr, right: Expr, point: Mapping[Symbol, Any]) -> Expr:
    """The difference near a point, with quantities in their closed forms and each normal law as its tail."""
    difference = carried_out(evaluated(left) - evaluated(right))
    values = {symbol: sympy.S(value) for symbol, value in point.items()}

    def branch(*cases: Any) -> Expr:
        return next((value for value, test in cases if evaluated(test, values) == sympy.true), sympy.nan)

    def by_tail(z: Expr) -> Expr:
        is_upper = evaluated(z, values).is_positive
        tail = sympy.erfc((z if is_upper else -z) / sympy.sqrt(2), evaluate=False) / 2
        return 1 - tail if is_upper else tail

    if difference.has(Diff):
        return difference  # it depends on the branches beside the point too
    closed = with_closed_forms(difference).replace(sympy.Piecewise, branch)
    closed = closed.replace(sympy.erfc, lambda z: 2 * normal_cdf(-z * sympy.sqrt(2)))
    return sympy.expand(closed.replace(normal_cdf, by_tail))
