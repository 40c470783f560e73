"""A formula in one variable: expansions at the two ends, and bisection between them."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from typing import TYPE_CHECKING

import sympy
from flint import arb
from sympy import Expr, Rational, S, Symbol

from ..._enclosure.ends import End, Germ
from ..._enclosure.scales import constant
from ..._enclosure.tree import Evaluator
from ..._enclosure.values import NoBound, OutOfWork, Span, Work, as_fraction
from .boxes import SLOW_DIGITS, Side, bisected, is_enough, value_at
from .cells import Cell

if TYPE_CHECKING:
    from .signs import Prover

_COUNTS = (3, 6, 12)
# An expansion holds from 2 to one of these powers on.
_STARTS = (2, 4, 6, 10, 16, 32, 128, 1024, 8192)
_UNITS = (
    S.One,
    sympy.pi,
    sympy.E,
    1 / sympy.E,
    sympy.log(2),
    *map(sympy.sqrt, (2, 3, 5, 6, sympy.E, sympy.pi)),
)


def holds_on_line(prover: "Prover", formula: Expr, cell: Cell, strict: bool) -> bool:
    ((x, low, high),) = cell.ranges
    if (first := _cleared(prover, formula, x, low, 1)) is None:
        return False
    if (last := _cleared(prover, formula, x, high, -1)) is None:
        return False
    # A margin that shrinks towards 0 or infinity is quicker to settle from there.
    if high.is_finite and last > 30 and (far := _cleared(prover, formula, x, S.Infinity, -1)) is not None:
        last = min(last, far)
    if first > last:
        return True
    stuck = bisected(formula, {x: Side(first, last)}, strict, prover.work, prover.work.left / 3)
    if stuck is None:
        return True
    prover.suspects.append(stuck)
    for touch in () if strict else exact_guesses(stuck[x]):
        if first < constant(touch) < last and prover.sign(formula.xreplace({x: touch}), Cell()) == 0:
            parts = cell.having(x, low, touch), cell.having(x, touch, high)
            return all(holds_on_line(prover, formula, part, strict) for part in parts)
    return False


def exact_guesses(near: Fraction) -> Iterator[Expr]:
    """Simple constants that agree with a number to twelve digits."""
    for unit in _UNITS:
        share = near / as_fraction(constant(unit).mid())
        for guess in (share.limit_denominator(1000), Fraction(f"{float(min(share, Fraction(10**300))):.8g}")):
            if abs(guess - share) * 10**12 < abs(share) and (unit == 1 or guess.denominator < 50):
                yield Rational(guess) * unit


def _cleared(prover: "Prover", formula: Expr, x: Symbol, end: Expr, side: int) -> arb | None:
    """A point such that the formula is positive from there to the end."""

    def inner(bits: int) -> arb:
        point = arb(2) ** bits if end.is_infinite else constant(end) + side * arb(2) ** -bits
        return point.lower() if side > 0 else point.upper()

    if end.is_finite:
        ends = (constant(end).lower(), inner(80)) if side > 0 else (inner(80), constant(end).upper())
        if is_enough(value_at(formula, {x: Span(*ends)}, prover.work), True):
            return inner(80)
    for count in _COUNTS:
        if (far := _expansion(formula, x, end, side, count, prover.work)) is None:
            return None
        if not (far[1].terms or far[0].sign(far[1])):
            continue
        for bits in _STARTS:
            if found := _expansion(formula, x, end, side, count, prover.work, (bits,)):
                if (way := found[0].sign(found[1])) == -1:
                    prover.suspects.append({x: as_fraction(inner(bits))})
                if way is not None:
                    return inner(bits) if way == 1 else None
    return None


def _expansion(
    formula: Expr,
    x: Symbol,
    end: Expr,
    side: int,
    count: int,
    work: Work,
    starts: tuple[int, ...] = (32, 8192),
) -> tuple[End, Germ] | None:
    for bits in starts:
        arithmetic = End(Evaluator({}, SLOW_DIGITS, work), arb(2) ** bits, count)
        try:
            germ = arithmetic.expanded(formula, x, end, side)
            arithmetic.sign(germ)
            return arithmetic, germ
        except OutOfWork:
            raise
        except (NoBound, ValueError):
            continue
    return None


def limit_on_line(formula: Expr, x: Symbol, end: Expr, side: int, work: Work) -> Expr | None:
    """Exactly. It may be infinite."""
    for count in _COUNTS[:2]:
        with suppress(NoBound):
            if (found := _expansion(formula, x, end, side, count, work)) and found[1].limit is not None:
                return found[1].limit
    return None
