"""Kummer's and Gauss's functions: the sums that give them, and their relations (DLMF, chapters 13 and 15)."""

from collections.abc import Callable, Iterator
from typing import Any

import sympy
from sympy import Dummy, Expr, Mul, S, exp, factorial, gamma, pi, sqrt

from ..._expr import special
from ..._expr.functions import parts_of_type
from ..._expr.special import hyp1f1, hyp2f1, rf
from .guards import substituted
from .region import Region, Unproved, rgamma

KINDS = (hyp1f1, hyp2f1)
_MOST_STEPS = 8
# These serve only where the formula has Kummer's, Gauss's or Jacobi's function.
_AS_SERIES: dict[Any, Callable[..., Expr]] = {
    special.legendre: lambda n, x: _jacobi(n, S.Zero, S.Zero, x),
    special.jacobi: lambda n, a, b, x: _jacobi(n, a, b, x),
    special.chebyshevt: lambda n, x: hyp2f1(-n, n, S.Half, (1 - x) / 2),
    special.chebyshevu: lambda n, x: (n + 1) * hyp2f1(-n, n + 2, S(3) / 2, (1 - x) / 2),
    special.gegenbauer: lambda n, a, x: (
        rf(2 * a, n) / factorial(n) * hyp2f1(-n, n + 2 * a, a + S.Half, (1 - x) / 2)
    ),
    special.assoc_laguerre: lambda n, a, x: rf(a + 1, n) / factorial(n) * hyp1f1(-n, a + 1, x),
}


def _jacobi(n: Expr, a: Expr, b: Expr, x: Expr) -> Expr:
    return rf(a + 1, n) / factorial(n) * hyp2f1(-n, n + a + b + 1, a + 1, (1 - x) / 2)


def series(tops: list[Expr], bottoms: list[Expr], z: Expr, region: Region) -> Expr:
    """The sum of pFq, whose bottoms are positive, if it converges and has a name."""
    ends = any(_ends(top, region) for top in tops)
    is_inside = ends or region.is_positive((1 - z) * (1 + z))
    match tops, bottoms:
        case [], []:
            return exp(z)
        case [a], [] if is_inside:
            return (1 - z) ** -a
        case [], [b]:
            waves, growing = (
                gamma(b) * size ** ((1 - b) / 2) * kind(b - 1, 2 * sqrt(size))
                for kind, size in ((sympy.besselj, -z), (sympy.besseli, z))
            )
            return sympy.Piecewise((waves, z < 0), (growing, z > 0), (1, True))
        case [a], [b]:
            return hyp1f1(a, b, z)
        case [a, b], [c] if is_inside or (z == 1 and region.is_positive(c - a - b)):
            return hyp2f1(a, b, c, z)
    raise Unproved


def second_derivative(call: Expr, value: Expr, slope: Expr) -> Expr:
    """In the last argument, by the function's differential equation."""
    *tops, c, z = call.args
    if isinstance(call, hyp1f1):
        return (tops[0] * value - (c - z) * slope) / z
    return (Mul(*tops) * value - (c - (sum(tops) + 1) * z) * slope) / (z * (1 - z))


def is_regular(call: Expr, region: Region) -> bool:
    """Whether it is clear of its poles and its branch cut."""
    *tops, c, z = call.args
    is_whole = isinstance(call, hyp1f1) or any(_ends(top, region) for top in tops)
    return region.is_positive(c) and (is_whole or region.is_positive(1 - z))


def _ends(top: Expr, region: Region) -> bool:
    return bool(top.is_integer) and region.is_nonnegative(-top)


def in_fewest_calls(formula: Expr, region: Region, is_divisor: Callable[[Expr], bool]) -> Expr:
    """With each family of contiguous calls in terms of one call and its derivative."""
    for call in parts_of_type(formula, sympy.Function) if formula.has(*KINDS, special.jacobi) else ():
        form = _AS_SERIES[call.func](*call.args) if call.func in _AS_SERIES else call
        if form != call and all(is_regular(each, region) for each in parts_of_type(form, KINDS)):
            formula = substituted(formula, {call: form})
    elliptic = parts_of_type(formula, (sympy.elliptic_k, sympy.elliptic_e))
    for call in elliptic if formula.has(hyp2f1) or len({each.args for each in elliptic}) > 1 else ():
        if len(call.args) == 1 and is_divisor(1 - call.args[0]):
            top = S.Half if call.func is sympy.elliptic_k else -S.Half
            formula = substituted(formula, {call: pi / 2 * hyp2f1(top, S.Half, 1, *call.args)})
    families: list[list[tuple[Expr, Expr, Expr]]] = []
    forms = {}
    for call in sympy.ordered(parts_of_type(formula, KINDS)):
        if (value := _at_one(call, region)) is not None:
            forms[call] = value
        # Along the cut, the values from below obey the same contiguous relations.
        elif is_regular(call, region) or (
            region.is_positive(call.args[-2]) and is_divisor(1 - call.args[-1])
        ):
            options = list(_transformed(call, region))
            found = (
                (family, (call, *option))
                for family in families
                for option in options
                if _is_contiguous(option[1], family[0][2])
            )
            family, member = next(found, ([], (call, *options[0])))
            families += [] if family else [family]
            family.append(member)
    for family in families:
        *tops, bottoms, (z, *_) = zip(*(member.args for _, _, member in family), strict=True)
        lowest = [each[0] + min(sympy.expand(top - each[0]) for top in each) for each in tops]
        base = family[0][2].func(*lowest, max(bottoms, key=lambda c: sympy.expand(c - bottoms[0])), z)
        for call, factor, member in family:
            forms[call] = factor * _stepped(base, member, is_divisor)
    return substituted(formula, forms)


def _at_one(call: Expr, region: Region) -> Expr | None:
    """The theorems of Gauss, and of Chu and Vandermonde."""
    if isinstance(call, hyp1f1) or call.args[-1] != 1 or not region.is_positive(call.args[2]):
        return None
    a, b, c, _ = call.args
    if region.is_positive(c - a - b):
        return gamma(c) * gamma(c - a - b) * rgamma(c - a) * rgamma(c - b)
    return next((rf(c - q, -p) / rf(c, -p) for p, q in ((a, b), (b, a)) if _ends(p, region)), None)


def _transformed(call: Expr, region: Region) -> Iterator[tuple[Expr, Expr]]:
    """Factors and calls whose product it is, after Kummer, Euler and Pfaff."""
    *tops, c, z = call.args
    options = [(S.One, tops, z)]
    if isinstance(call, hyp1f1):
        options += [(exp(z), [c - tops[0]], -z)]
    elif region.is_positive(1 - z):
        options += [((1 - z) ** (c - sum(tops)), [c - top for top in tops], z)]
        options += [((1 - z) ** -a, [a, c - b], z / (z - 1)) for a, b in (tops, tops[::-1])]
    for factor, firsts, last in options:
        for each in (firsts, firsts[::-1]):
            yield factor, call.func(*map(sympy.expand, each), c, last, evaluate=False)


def _is_contiguous(first: Expr, second: Expr) -> bool:
    if first.func is not second.func:
        return False
    *steps, gap = (a - b for a, b in zip(first.args, second.args, strict=True))
    return all(step.is_Integer and abs(step) <= _MOST_STEPS for step in map(sympy.expand, steps)) and bool(
        sympy.cancel(gap) == 0
    )


def _stepped(base: Expr, call: Expr, is_divisor: Callable[[Expr], bool]) -> Expr:
    """1 + z/a d/dz raises a top a by 1, and lowers a bottom a + 1 by 1."""
    kind, z, value, slope = type(call), Dummy(), Dummy(), Dummy()
    if not isinstance(base, kind):
        raise Unproved
    *tops, c, point = base.args
    steps = [a + j for a, top in zip(tops, call.args, strict=False) for j in range(sympy.expand(top - a))]
    steps += [c - 1 - j for j in range(sympy.expand(c - call.args[-2]))]
    if steps and not all(map(is_divisor, [*steps, point, 1 - point if kind is hyp2f1 else point])):
        raise Unproved
    form, bend = value, second_derivative(kind(*tops, c, z, evaluate=False), value, slope)
    for a in steps:
        form += z / a * (form.diff(z) + form.diff(value) * slope + form.diff(slope) * bend)
    return form.xreplace({z: point, value: base, slope: base.slope(*base.args)})
