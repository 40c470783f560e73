"""Formulas that sympy would simplify wrongly as it builds them. No proof is tried on those."""

import sympy
from sympy import Dummy, Expr, Integral, Product, Sum
from sympy.functions.elementary.trigonometric import InverseTrigonometricFunction

from ..._expr.functions import Root
from ..._expr.quantities import Held
from ..._language.building import evaluated
from ..._language.signs import has_true_signs

_ROUNDING = (sympy.floor, sympy.ceiling)


def safely_simplified(written: Expr, symbols: dict[sympy.Symbol, sympy.Symbol]) -> Expr | None:
    """The formula in symbols that know their ranges, unless sympy cannot be trusted to build it."""
    if any(map(_is_misjudged, written.atoms(sympy.Function, sympy.Pow))) or not has_true_signs(written):
        return None
    formula = evaluated(written, symbols)
    return (
        formula if _runs_forwards(formula) and all(map(_rounds_exactly, formula.atoms(*_ROUNDING))) else None
    )


def _is_misjudged(call: Expr) -> bool:
    """Whether sympy may hold a false belief about this call.

    To it atan(n) is never 0 for a whole n, and LambertW(x, -1) is never negative. What it takes for never
    real, as sqrt(-x^2) or binomial(-1, x), may be real at single points.
    """
    if isinstance(call, sympy.LambertW) and call.args[1:] and call.free_symbols:
        return True
    if isinstance(call, InverseTrigonometricFunction):
        first = evaluated(call.args[0])
        if first.free_symbols and first.is_rational:
            return True
    if isinstance(call, Held) or (call.is_Pow and call.exp.is_Integer):
        return False
    return bool((value := evaluated(call)).is_extended_real is False or value.has(sympy.I))


def _rounds_exactly(rounding: Expr) -> bool:
    """Any other argument may become a constant on the way, which sympy would round by `evalf`."""
    return all(
        part.is_Atom
        or isinstance(part, (sympy.Add, sympy.Mul, sympy.Abs, *_ROUNDING))
        or (part.is_Pow and part.exp.is_integer)
        for part in sympy.preorder_traversal(rounding)
    )


def _runs_forwards(part: sympy.Basic, outer: tuple[sympy.Tuple, ...] = ()) -> bool:
    """Whether no sum or product has its limits backwards. It is then empty, but sympy takes terms away."""
    if not part.has(Sum, Product):
        return True
    if not isinstance(part, Sum | Product):
        return all(_runs_forwards(each, outer) for each in part.args)
    for limit in reversed(part.limits):
        counts = [limit[2] - limit[1] + 1]
        # The domain sees to limits that are plain formulas in the variables.
        is_in_domain = counts[0].free_symbols and not counts[0].has(Dummy, Held, Root, Integral, Sum, Product)
        for index, first, last in reversed(outer):
            step = Dummy(integer=True, nonnegative=True)
            places = [place for place in (first + step, last - step) if not place.has(sympy.oo, -sympy.oo)]
            counts += [count.xreplace({index: at}) for count in counts if count.has(index) for at in places]
        if not (is_in_domain or any(sympy.expand(count).is_extended_nonnegative for count in counts)):
            return False
        if not _runs_forwards(limit, outer):
            return False
        outer = (*outer, limit)
    return _runs_forwards(part.function, outer)
