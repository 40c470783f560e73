"""Formulas that sympy would simplify wrongly as it builds them. No proof is tried on those."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any

import sympy
from sympy import Basic, Dummy, Expr, Integral, Product, Sum
from sympy.functions.elementary.trigonometric import InverseTrigonometricFunction

from ..._expr.functions import Root, parts_of_type
from ..._expr.quantities import Held
from ..._language.building import as_written, evaluated, simplified
from ..._language.routes import UNDEFINED, first_route
from ..._language.signs import has_true_signs
from .region import Region, Unproved

_ROUNDING = (sympy.floor, sympy.ceiling)
_BY_SIGN = (sympy.Rel, sympy.Abs, sympy.sign, sympy.Heaviside, sympy.Max, sympy.Min, sympy.atan2, *_ROUNDING)


def safely_simplified(written: Expr, symbols: dict[sympy.Symbol, sympy.Symbol]) -> Expr | None:
    """The formula in symbols that know their ranges, unless sympy cannot be trusted to build it."""
    if any(map(_is_misjudged, written.atoms(sympy.Function, sympy.Pow))) or not has_true_signs(written):
        return None
    formula = evaluated(written, symbols)
    is_safe = _runs_forwards(formula) and all(map(_rounds_exactly, formula.atoms(*_ROUNDING)))
    return formula if is_safe and not any(map(_loses_variable, formula.atoms(*_BY_SIGN, sympy.Pow))) else None


def rebuilt(part: Basic, arguments: Sequence[Basic]) -> Any:
    """With new arguments. They may have become constants, whose signs sympy would take from `evalf`."""
    if tuple(arguments) == part.args:
        return part
    takes_signs = isinstance(part, _BY_SIGN) or (part.is_Pow and not arguments[1].is_Integer)
    if takes_signs and not has_true_signs(as_written(part.func, *arguments)):
        raise Unproved
    if not (part.is_Add or part.is_Mul) and any(map(_has_misjudged_angle, arguments)):
        raise Unproved
    made = simplified(part.func, *arguments)
    if isinstance(made, _BY_SIGN) and _loses_variable(made):
        raise Unproved
    return made


def substituted(formula: Basic, forms: Mapping[Any, Any]) -> Any:
    """`xreplace`, with that guard."""

    @cache
    def new(part: Basic) -> Basic:
        return sympy.S(forms[part]) if part in forms else rebuilt(part, list(map(new, part.args)))

    return new(formula)


def rewritten(formula: Basic, kinds: Any, rule: Callable[[Any], Any]) -> Any:
    """`replace`, with that guard: the rule sees each part of these kinds after the parts within it."""

    @cache
    def new(part: Basic) -> Basic:
        part = rebuilt(part, list(map(new, part.args)))
        return rule(part) if isinstance(part, kinds) else part

    return new(formula)


def has_pole(part: Expr, values: Mapping[sympy.Symbol, Expr], region: Region) -> bool:
    """Whether some part that is in use has no value here, whatever the other variables are."""
    if isinstance(part, sympy.Piecewise):
        tests = ((value, substituted(test, values)) for value, test in part.args)
        value, test = next((pair for pair in tests if pair[1] != sympy.false), (part, None))
        return test == sympy.true and has_pole(value, values, region)
    if not (part.is_Add or part.is_Mul or part.is_Pow or part.is_Function):
        return False
    if isinstance(part, sympy.exp) and part.has(sympy.log):
        return False  # exp(ln(0)) has the value 0
    if any(has_pole(each, values, region) for each in part.args):
        return True
    arguments = [substituted(each, values) for each in part.args]
    if part.is_Pow:
        return bool(arguments[0] == 0) and region.is_positive(-arguments[1])
    if isinstance(part, sympy.bessely | sympy.besselk):
        return bool(arguments[1] == 0)
    if isinstance(part, sympy.gamma | sympy.factorial):
        z = arguments[0] + int(isinstance(part, sympy.factorial))
        return bool(z.is_integer) and region.is_nonnegative(-z)
    is_number = part.is_Function and all(each.is_Rational for each in arguments)
    return bool(is_number) and first_route(as_written(part.func, *arguments), {}, 14, True) == UNDEFINED


def _is_misjudged(call: Expr) -> bool:
    """Whether sympy may hold a false belief about this call.

    To it atan(n) is never 0 for a whole n, and LambertW(x, -1) is never negative. What it takes for never
    real, as sqrt(-x^2) or binomial(-1, x), may be real at single points.
    """
    if isinstance(call, sympy.LambertW) and call.args[1:] and call.free_symbols:
        return True
    if isinstance(call, Held) or (call.is_Pow and call.exp.is_Integer):
        return False
    value = evaluated(call)
    return bool(value.is_extended_real is False or value.has(sympy.I) or _has_misjudged_angle(value))


def _has_misjudged_angle(formula: Basic) -> bool:
    firsts = (call.args[0] for call in parts_of_type(formula, InverseTrigonometricFunction))
    return any(first.free_symbols and first.is_rational for first in firsts)


def _loses_variable(call: Basic) -> bool:
    """Whether a variable cancels once a rule expands it. sympy would then take a sign past these guards."""
    if call.is_Pow and call.args[1].is_Integer:
        return False
    is_short = all(abs(power.exp.as_coeff_Add()[0]) < 9 for power in parts_of_type(call, sympy.Pow))
    sums = (each for each in parts_of_type(call, sympy.Add) if each.free_symbols)
    return any(each.free_symbols - each.expand(multinomial=is_short).free_symbols for each in sums)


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
