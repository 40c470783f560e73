"""The identity theorem: what is meromorphic in a variable, and 0 on some interval, is 0 throughout."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import sympy
from sympy import Basic, Expr, Symbol, oo

from ..._expr import special
from ..._language.derivatives import Diff
from ..._language.interval import Range
from .guards import substituted
from .region import QUOTIENTS, Region

_ENTIRE: tuple[Any, ...] = (sympy.exp, sympy.sin, sympy.cos, sympy.sinh, sympy.cosh, sympy.sinc, sympy.erf)
_ENTIRE += (sympy.erfc, sympy.airyai, sympy.airybi, sympy.airyaiprime, sympy.airybiprime)
_WITH_POLES: tuple[Any, ...] = (*QUOTIENTS, sympy.tanh, sympy.gamma, sympy.factorial, sympy.beta)
_POLYNOMIALS = (special.bernoulli, special.legendre, special.chebyshevt, special.chebyshevu, special.hermite)
# Each is meromorphic in the argument at this place, if the other is a whole number from 0.
_WITH_COUNT: dict[Any, int] = {
    **dict.fromkeys((sympy.binomial, special.rf), 0),
    **dict.fromkeys((*_POLYNOMIALS, sympy.polygamma), 1),
}
_INTERVALS = (Range(Fraction(1)), Range(Fraction(0), Fraction(1)))


def on_intervals(formula: Expr, region: Region) -> Iterator[tuple[Expr, Region]]:
    """The formula on smaller regions, on which more rules hold. If it vanishes on one, it does everywhere."""
    moving = [
        x
        for x in sympy.ordered(formula.free_symbols & region.ranges.keys())
        if region.moves(x) and not region.is_positive(x - 1) and _is_meromorphic(formula, x, region)
    ]
    for interval in _INTERVALS if moving else ():
        new = {x: interval.symbol(x.name) for x in moving}
        ranges = {s: found for s, found in region.ranges.items() if s not in new}
        spans = {s: span for s, span in region.spans.items() if s not in new}
        yield substituted(formula, new), Region(ranges | dict.fromkeys(new.values(), interval), spans)


def _is_meromorphic(part: Any, x: Symbol, region: Region) -> bool:
    """In the whole plane, and real on the real line. No part of it may have a value at a pole."""
    if x not in part.free_symbols or part == x:
        return True

    def inner(each: Basic) -> bool:
        return _is_meromorphic(each, x, region)

    def is_count(n: Expr) -> bool:
        return bool(n.is_integer) and not n.has(x) and region.is_nonnegative(n)

    if isinstance(part, sympy.Sum | sympy.Product):
        return not sympy.Tuple(*part.limits).has(x, oo, -oo) and inner(part.function)
    if isinstance(part, Diff):
        variable, body, point, order, _ = part.args
        return point == x and not (order.has(x) or body.has(x)) and _is_meromorphic(body, variable, region)
    if part.is_Add or part.is_Mul:
        return all(map(inner, part.args))
    if part.is_Pow and not part.exp.has(x):
        return bool(part.exp.is_integer) and inner(part.base)

    # A function of what has poles would have essential singularities, and erfc(x*oo) has a jump.
    def is_plain(u: Expr) -> bool:
        return bool(u.is_polynomial(x)) and region.is_smooth(u, almost=True)

    if part.is_Pow:
        return not part.base.has(x) and region.is_positive(part.base) and is_plain(part.exp)
    if part.func in (*_ENTIRE, *_WITH_POLES):
        return all(map(is_plain, part.args))
    if isinstance(part, sympy.zeta) and part.args[1:]:
        return is_count(part.args[0] - 2) and is_plain(part.args[1])
    if part.func in _WITH_COUNT:
        u, n = part.args[(place := _WITH_COUNT[part.func])], part.args[1 - place]
        return is_count(n) and (is_plain(u) if part.func is sympy.polygamma else inner(u))
    if isinstance(part, sympy.besselj | sympy.besseli):
        return bool(part.order.is_integer) and not part.order.has(x) and is_plain(part.argument)
    if isinstance(part, special.hyp2f1):
        a, b, c, z = part.args
        is_ended = (is_count(-a) or is_count(-b)) and region.is_positive(c)
        return is_ended and not sympy.Tuple(a, b, c).has(x) and inner(z)
    return False
