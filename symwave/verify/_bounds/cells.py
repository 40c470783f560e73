"""Open cells in which every variable is positive, and ways to cut one into parts that cover it exactly."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction

import sympy
from sympy import Expr, S, Symbol

from ..._enclosure.scales import constant, constant_sign
from ..._enclosure.values import INFINITY, as_fraction
from .boxes import Box, Point, Side
from .factors import factored

# Uneven on purpose, and near both ends.
_SHARES = [Fraction(n, 1024) for n in (379, 941, 61, 655, 3, 797, 211, 1019, 499, 997, 139)]

Change = Mapping[Symbol, Expr]


@dataclass(frozen=True)
class Cell:
    ranges: tuple[tuple[Symbol, Expr, Expr], ...] = ()
    # Two variables that have the same range, of which the first is the smaller.
    order: tuple[Symbol, ...] = ()

    @property
    def symbols(self) -> list[Symbol]:
        return [symbol for symbol, _, _ in self.ranges]

    def ends(self, symbol: Symbol) -> tuple[Expr, Expr]:
        return next((low, high) for each, low, high in self.ranges if each == symbol)

    def only(self, symbols: set[Symbol]) -> "Cell":
        order = self.order if symbols.issuperset(self.order) else ()
        return Cell(tuple(each for each in self.ranges if each[0] in symbols), order)

    def without(self, symbol: Symbol) -> "Cell":
        return self.only(set(self.symbols) - {symbol})

    def having(self, symbol: Symbol, low: Expr, high: Expr) -> "Cell":
        others = self.without(symbol)
        return Cell(
            tuple(sorted([*others.ranges, (symbol, low, high)], key=lambda r: r[0].name)), others.order
        )

    def reach(self, symbol: Symbol, way: int) -> Expr:
        """Where one variable leaves the cell, if it alone moves up (1) or down (-1)."""
        if self.order and symbol == self.order[way < 0]:
            return self.order[way > 0]
        return self.ends(symbol)[way > 0]

    def box(self) -> Box:
        return {symbol: side(low, high, lacks_zero=True) for symbol, low, high in self.ranges}

    def samples(self) -> Iterator[Point]:
        box = self.box()
        for j in range(len(_SHARES)):
            point = {}
            for turn, (symbol, each) in enumerate(box.items()):
                share, low = _SHARES[(j * (turn + 1) + 3 * turn) % len(_SHARES)], as_fraction(each.low)
                width = as_fraction(each.high) - low if each.high.is_finite() else (1 + low) / (1 - share)
                point[symbol] = low + width * share
            yield point | dict(zip(self.order, sorted(point[s] for s in self.order), strict=True))

    def straightened(self) -> list[tuple[Change, "Cell"]]:
        """An ordered cell as a plain one, in each of the ways that there are."""
        (small, large), (low, high) = self.order, self.ends(self.order[0])
        ways = [({small: low + (large - low) * small}, self.having(small, S.Zero, S.One))]
        return ways + [({large: small + large}, self.having(large, S.Zero, high))] * (high is S.Infinity)


def side(low: Expr, high: Expr, lacks_zero: bool = False) -> Side:
    """It is rounded outwards."""
    first = -INFINITY if low.is_infinite else constant(low).lower()
    return Side(first, INFINITY if high.is_infinite else constant(high).upper(), lacks_zero)


def is_below(left: Expr, right: Expr) -> bool:
    if left.is_infinite or right.is_infinite:
        return left is not right and (left is S.NegativeInfinity or right is S.Infinity)
    return constant_sign(right - left) > 0


def cut(cell: Cell, y: Symbol, curve: Expr, is_positive: Callable[[Expr], bool]) -> list[tuple[Change, Cell]]:
    """The parts of the cell below, on and above y = curve, or a step towards those. The curve is smooth."""
    if {y, *curve.free_symbols} & set(cell.order):
        return cell.straightened()[-1:]
    low, high = cell.ends(y)
    on = ({y: curve}, cell.without(y))
    if not curve.free_symbols:
        is_inside = is_below(low, curve) and is_below(curve, high)
        return [({}, cell.having(y, low, curve)), on, ({}, cell.having(y, curve, high))] if is_inside else []
    if curve.is_Symbol and not cell.order:
        if cell.ends(curve) == (low, high):
            return [({}, Cell(cell.ranges, (y, curve))), on, ({}, Cell(cell.ranges, (curve, y)))]
        tries = ((a, end) for a, b in ((y, curve), (curve, y)) for end in cell.ends(b) if end.is_finite)
        return next(filter(None, (cut(cell, *each, is_positive) for each in tries)), [])
    for gap in [curve - low] + [high - curve] * (high is not S.Infinity):
        if not is_positive(gap):
            tries = (zero for zero in zeros(gap, cell) if not zero[1].free_symbols)
            return next(filter(None, (cut(cell, *each, is_positive) for each in tries)), [])
    below = ({y: low + (curve - low) * y}, cell.having(y, S.Zero, S.One))
    if high is S.Infinity:
        return [below, on, ({y: curve * y}, cell.having(y, S.One, high))]
    return [below, on, ({y: curve + (high - curve) * y}, cell.having(y, S.Zero, S.One))]


def zeros(formula: Expr, cell: Cell) -> Iterator[tuple[Symbol, Expr]]:
    """Guesses of curves y = g on which the formula is 0. A wrong guess only wastes a cut."""
    found = []
    for part in dict.fromkeys([*(base for base, _ in factored(formula)), formula]):
        for y in reversed(cell.symbols):
            curve = solved(sympy.collect(part, y), y, S.Zero) if part.has(y) else None
            if curve is not None and not curve.has(
                sympy.I, S.NaN, S.ComplexInfinity, S.Infinity, -S.Infinity
            ):
                found.append((y, curve))
    yield from sorted(dict.fromkeys(found), key=lambda each: (len(each[1].free_symbols), each[1].count_ops()))


def solved(formula: Expr, y: Symbol, value: Expr) -> Expr | None:
    """The y at which the formula has this value, if y stands in one place and can be unwrapped."""
    if formula == y:
        return value
    holding = [part for part in formula.args if part.has(y)]
    if len(holding) != 1:
        return None
    others = [part for part in formula.args if part is not holding[0]]
    if formula.is_Add or formula.is_Mul:
        value = value - sympy.Add(*others) if formula.is_Add else value / sympy.Mul(*others)
    elif formula.is_Pow:
        value = (
            value ** (1 / formula.exp) if formula.base.has(y) else sympy.log(value) / sympy.log(formula.base)
        )
        value = S.One if value.is_Pow and value.base == 1 else value
    elif isinstance(formula, sympy.exp | sympy.log):
        value = formula.inverse()(value)
    else:
        return None
    return solved(holding[0], y, value)
