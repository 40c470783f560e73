"""Exact steps that open a formula up, and the reduction of Gaussian integrals."""

from collections.abc import Mapping
from contextlib import suppress
from functools import reduce
from typing import Any

import sympy
from sympy import Dummy, Expr, Integral, S, Symbol

from ..._expr.functions import Root
from ..._expr.quantities import Held
from ..._language.building import evaluated
from ..._language.derivatives import Diff, carried_out, closed_form
from ..._language.interval import Range
from ...symbolic._shared import NODES, NoClosedForm, integrate, integrate_polynomial, is_zero, tidy
from .guards import rewritten, substituted
from .region import Region, Unproved
from .residuals import leftover

_BRANCHES = (sympy.Abs, sympy.sign, sympy.Heaviside, sympy.Max, sympy.Min, sympy.Piecewise)


def reduces_to_zero(difference: Expr, ranges: Mapping[Symbol, Range]) -> bool:
    """The algebra of the laws of crests: ratios, square roots, normal laws and their integrals."""
    if _reduces(difference, ranges):
        return True
    if difference.has(NODES["highest_sf"]) and leftover(difference, S.Zero) == 0:
        return True
    if not difference.has(Integral):
        return False
    closed = rewritten(_differentiated(difference), Held, closed_form)
    return (halved := rewritten(closed, Integral, _split_at_zero)) != closed and _reduces(halved, ranges)


def opened(formula: Expr, region: Region) -> Expr:
    """With derivatives carried out, quantities in closed form, and the branches that the region takes."""
    free = {symbol: found.in_free_parameter(symbol) for symbol, found in region.ranges.items()}
    formula = rewritten(_differentiated(formula, free), Held, closed_form)
    return rewritten(formula, _BRANCHES, lambda call: _branch(call, region))


def _differentiated(formula: Expr, free: Mapping[Symbol, Expr] | None = None) -> Expr:
    return rewritten(formula, Diff, lambda slope: carried_out(slope, free))


def _branch(call: Expr, region: Region) -> Expr:
    if isinstance(call, sympy.Piecewise):
        for value, test in call.args:
            if (holds := _decided(test, region)) is not False:
                return value if holds else call
        return call
    if isinstance(call, sympy.Max | sympy.Min):
        way = 1 if isinstance(call, sympy.Max) else -1
        winners = (a for a in call.args if all(region.is_nonnegative(way * (a - b)) for b in call.args))
        return next(winners, reduce(lambda a, b: (a + b + way * abs(a - b)) / 2, call.args))
    u, signs = call.args[0], region.signs(call.args[0])
    if isinstance(call, sympy.Abs):
        return u if signs <= {0, 1} else -u if signs <= {-1, 0} else call
    return call.func(min(signs), *call.args[1:]) if len(signs) == 1 else call


def _decided(test: Any, region: Region) -> bool | None:
    if isinstance(test, sympy.And | sympy.Or):
        found, settles = {_decided(each, region) for each in test.args}, isinstance(test, sympy.Or)
        return settles if settles in found else None if None in found else not settles
    if not test.is_Relational:
        return True if test is sympy.true else None
    signs = region.signs(test.lhs - test.rhs)
    found = {bool(test.func(sign, 0)) for sign in signs}
    return found.pop() if len(found) == 1 and 2 not in signs else None


def _reduces(difference: Expr, ranges: Mapping[Symbol, Range]) -> bool:
    if difference.has(Root):
        return False
    free = {symbol: found.in_free_parameter(symbol) for symbol, found in ranges.items()}
    with suppress(NoClosedForm, Unproved, ZeroDivisionError):
        closed = substituted(rewritten(_differentiated(difference, free), Held, _closed), free)
        closed = _differentiated(rewritten(closed, Integral, _integrated))
        return is_zero(rewritten(closed, sympy.log, sympy.expand_log))
    return False


def _closed(node: Held) -> Expr:
    # Once tidied, an argument shows its sign, and that picks the branch of the closed form.
    return closed_form(node.func(*map(tidy, node.args)))


def _integrated(integral: Integral) -> Expr:
    result = integral.function
    for variable, low, high in integral.limits:
        result = gaussian_integral(result, variable, low, high)
    return result


def gaussian_integral(body: Expr, variable: Symbol, low: Expr, high: Expr) -> Expr:
    if body.is_polynomial(variable) and low.is_finite and high.is_finite:
        return integrate_polynomial(body, variable, low, high)
    return integrate(body, variable, low, high)


def _split_at_zero(integral: Integral) -> Expr:
    """Two integrals and not one, in which halves that diverge would cancel."""
    is_over_line = [limit[1:] for limit in integral.limits] == [(-sympy.oo, sympy.oo)]
    if not (is_over_line and integral.has(sympy.Piecewise, sympy.Abs)):
        return integral
    (variable,), size = integral.variables, Dummy(positive=True)
    halves = (evaluated(integral.function, {variable: side * size}) for side in (1, -1))
    return sympy.Add(*(integrate(half, size, S.Zero, sympy.oo) for half in halves))
