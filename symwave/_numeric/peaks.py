"""Mass that an integrator would miss: a narrow peak, or a term on a scale of its own, beside other terms.

A product shows its peak from afar, since its logarithm rises towards it and a ball's exponent has no limit.
A sum does not. So each term is climbed alone, and the range is cut around what is found.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import product
from math import prod

import mpmath
import sympy
from flint import arb
from mpmath import mp, mpf
from sympy import Add, Expr, Mul, Symbol

from .._expr.functions import parts_of_type
from .arithmetic import Inside, Unresolved
from .balls import to_ball, to_mpf
from .breakpoints import BOUND

_MOST_TERMS, _MOST_PEAKS = 32, 3
_DECADES = sorted(
    {0, *(way * d for way in (1, -1) for d in (0.5, 1, 1.5, 2, 3, 4, 6, 9, 14, 22, 40, 100, 330))}
)
# The ratio of scales that one piece may span.
_SPAN = 10**6
WAVES = (sympy.sin, sympy.cos, sympy.sinc, sympy.besselj, sympy.bessely)


def peak_cuts(inside: Inside, terms: list[Expr], low: mpf, high: mpf, is_sum: bool) -> Iterator[mpf]:
    starts = [(low, 1), (high, -1), *([(mpf(0), 1), (mpf(0), -1)] if low < 0 < high else [])]
    seen: list[tuple[mpf, mpf]] = []
    for term in terms:
        function = inside.function(term)
        for start, way in (each for each in starts if mpmath.isfinite(each[0])):
            room = high - start if way > 0 else start - low
            for distance, width in _peaks(function, start, way, room, is_sum):
                x, unit = start + way * distance, min(room, mpf(1))
                if any(abs(x - other) < 4 * min(width, size) and width > size / 100 for other, size in seen):
                    continue
                seen.append((x, width))
                found = []
                if 16 * width < distance:
                    found += [
                        x,
                        *(x + side * step for step in _steps(width * _SPAN, distance) for side in (1, -1)),
                    ]
                if distance * _SPAN < unit:
                    found += [start + way * step for step in _steps(distance, unit)]
                elif distance > 30 and mpmath.isinf(room):
                    found += [x, *(start + way * step for step in _steps(mpf(_SPAN), distance))]
                yield from (cut for cut in found if low < cut < high)


def _steps(first: mpf, last: mpf) -> Iterator[mpf]:
    while first < last:
        yield first
        first *= _SPAN


def _peaks(function: Callable, start: mpf, way: int, room: mpf, is_sum: bool) -> Iterator[tuple[mpf, mpf]]:
    """The distance from the start, and the width, of each peak of the mass to a decade of distance."""

    def height(distance: mpf) -> mpf:
        x = start + way * distance
        with suppress(ArithmeticError, ValueError):
            value = function(to_ball(mpmath.nint(x) if is_sum else x))
            # A ball round 0 has cancelled, unless it is far smaller than any cancellation could leave it.
            is_tiny = value.abs_upper() < arb(2) ** (-4 * mp.prec)
            if size := value.is_finite() and to_mpf(value.abs_upper() if is_tiny else value.abs_lower()):
                return mp.log(size) + mp.log(distance)
        return mp.ninf

    least = 1 if is_sum else abs(start) * mpmath.eps * 2**40
    grid = {mpf(10) ** decade for decade in _DECADES}
    grid |= (
        {room * share / 8 for share in range(1, 8)} | {room / 10**d for d in (1, 3, 9)}
        if room < mp.inf
        else set()
    )
    points = [(distance, height(distance)) for distance in sorted(grid) if least <= distance < room]
    tops = [(a, b, c) for a, b, c in zip(points, points[1:], points[2:], strict=False) if a[1] < b[1] > c[1]]
    for left, top, right in sorted(tops, key=lambda three: -three[1][1])[:_MOST_PEAKS]:
        # The bracket closes in until it holds only the cap of the peak.
        for _ in range(8 * mp.dps):
            if (
                top[1] - min(left[1], right[1]) < 2
                or right[0] - left[0] < least
                or not mpmath.isfinite(top[1])
            ):
                break
            is_left = top[0] / left[0] > right[0] / top[0]
            distance = mp.sqrt(top[0] * (left if is_left else right)[0])
            new = (distance, height(distance))
            if new[1] > top[1]:
                left, top, right = (left, new, top) if is_left else (top, new, right)
            elif new[1] == mp.ninf and right[0] - left[0] < top[0] / 100:
                break  # The term ends here, and the evaluator finds such joins itself.
            else:
                left, right = (new, right) if is_left else (left, new)
            if right[0] - left[0] < abs(start + way * top[0]) * mpmath.eps * 2**40:
                if top[1] - max(left[1], right[1]) > 100:
                    raise Unresolved("a peak is too narrow")
                break
        if top[1] - min(left[1], right[1]) < 2 or is_sum:
            yield top[0], max((right[0] - left[0]) / 2, mpf(is_sum))


@lru_cache(maxsize=256)
def terms_of(body: Expr, variable: Symbol) -> list[Expr]:
    """The products that the body is a sum of, without their waves, and the terms of the sums inside them."""

    def expanded(part: Expr) -> list[Expr]:
        if isinstance(part, WAVES) or not part.has(variable):
            return [sympy.S.One]
        if part.is_Add:
            return list(dict.fromkeys(term for each in part.args for term in expanded(each)))
        if part.is_Mul and prod(map(len, factors := list(map(expanded, part.args)))) <= _MOST_TERMS:
            return [Mul(*(f for f in each if f != 1), evaluate=False) for each in product(*factors)]
        return [part]

    sums = sorted(
        (each for each in parts_of_type(body, Add) if each.free_symbols <= body.free_symbols), key=str
    )
    terms = dict.fromkeys(term for part in (body, *sums) for term in expanded(part))
    plain = (term for term in terms if term.has(variable) and not term.has(*BOUND))
    return [term for term in plain if not _is_a_power(term, variable)][:_MOST_TERMS]


def _is_a_power(term: Expr, variable: Symbol) -> bool:
    if term.is_Mul:
        return all(_is_a_power(factor, variable) for factor in term.args)
    if term.is_Pow and not term.exp.has(variable):
        return _is_a_power(term.base, variable)
    return bool(term == variable or not term.has(variable))
