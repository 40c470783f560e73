"""The points at which a user's formula is tried. They are the same at every run."""

import random
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import chain, count, islice, pairwise, product, zip_longest
from math import ceil, floor
from typing import Any

import mpmath
import sympy
from sympy import Expr, Symbol
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from ..._base.numbers import exact_number
from ..._expr.functions import parts_of_type
from ..._language.ranges import Range
from ..._numeric.breakpoints import telling_parts, zeros
from ..._numeric.evaluator import function_of
from ..._numeric.general import GeneralBalls
from ..._precision import working_digits
from .._judge.trials import Place, value_text
from .problem import ELEMENTARY, Budget, Case
from .resonances import resonances

_SEED = 5
_SIMPLE = ("0", "1", "-1", "2", "-2", "0.5", "-0.5", "3", "-3", "4", "5", "10", "-10", "0.1", "100", "-100")
_FAR = ("1000001", "30", "1e-6", "9.5", "1000", "0.03", "1e18", "1e-18", "101", "17", "1e-3", "1e9", "7", "8")
_EXTREME = ("1e30", "1e-30", "1e100", "1e-100", "1e300", "1e-300", "1e2000", "1e-2000")
_ANGLES = tuple(sympy.pi * sympy.Rational(share) for share in ("1/2", "1", "-1/2", "1/4", "-1", "3/2", "2"))
_STATIONS = ("0.77", "2.3", "4.1", "7.3", "13.7", "29")
_MODERATE = 20
_MOST_REJECTED = 1200


def simplicity(point: Place) -> tuple[int, Any, int]:
    """A key that puts short, small and positive values first."""
    values = [value if isinstance(value, Fraction) else Fraction(float(value)) for value in point.values()]
    texts = [value_text(value).lstrip("-") for value in point.values()]
    length = sum(min(len(text), len(text.rstrip("0")) + 2) for text in texts)
    # 1e300 is short to write, but nobody can work with it.
    length += sum(abs(v.numerator.bit_length() - v.denominator.bit_length()) // 25 for v in values if v)
    return length, sum(map(abs, values)), sum(value < 0 for value in values)


def rounded(value: Fraction, digits: int) -> Fraction:
    with working_digits(digits + 10):
        return exact_number(mpmath.nstr(mpmath.mpf(value.numerator) / value.denominator, digits), "a point")


def simple_values(found: Range) -> list[Fraction]:
    ends = [end + step for end in (found.low, found.high) if end is not None for step in (0, 1, -1)]
    middle = [] if found.low is None or found.high is None else [(found.low + found.high) / 2]
    return _inside(
        found, [*map(Fraction, _SIMPLE), *(end for end in ends + middle if len(value_text(end)) < 9)]
    )


def ordinary_values(found: Range) -> list[Fraction]:
    """Uneven values of moderate size, and the near ends. The first has nothing special about it."""
    low, high = found.low, found.high
    if high is not None and high > _MODERATE and (low is None or high - low > _MODERATE + abs(low)):
        high = None
    if low is not None and low < -_MODERATE and (high is None or high - low > _MODERATE + abs(high)):
        low = None
    near = replace(found, low=low, high=high).samples()
    near = [rounded(value, 4) if value.denominator > 10**20 else value for value in near]
    return _inside(found, [*near[:3], *map(Fraction, ("-1.7", "0", "1", "-3")), *near[3:]]) or found.samples()


def edge_values(found: Range) -> list[Fraction]:
    """The least and the greatest value, or for an open end one just inside it."""
    ends = ((found.low, 1, ceil), (found.high, -1, floor))
    pairs = (
        (Fraction(whole(end)), Fraction(whole(end) + way))
        if found.integer
        else (end, _beside(end, way, found))
        for end, way, whole in ends
        if end is not None and abs(end) < 10**100
    )
    return list(dict.fromkeys(value for pair in pairs for value in _inside(found, pair)[:1]))


def _beside(end: Fraction, way: int, found: Range) -> Fraction:
    """Closer than the last digit of the end, which may be a rounded bound such as 0.3678795 for 1/e."""
    width = Fraction(1) if found.low is None or found.high is None else found.high - found.low
    gap = min(width, Fraction(1)) * max(abs(end), Fraction(1)) / 10**6
    if end.denominator <= 10**20:
        return end + way * min(gap, Fraction(1, 10 ** (len(str(end.denominator)) + 2)))
    return rounded(end + way * gap, 20)


def far_values(found: Range, budget: Budget) -> list[Fraction]:
    """The ends, their neighbourhoods and the tails, with the most telling first."""
    sizes = [Fraction(size) for size in _FAR + (_EXTREME if budget is ELEMENTARY else _EXTREME[:2])]
    ends = [(end, way) for end, way in ((found.low, 1), (found.high, -1)) if end is not None]
    width = Fraction(1) if len(ends) < 2 else min(ends[1][0] - ends[0][0], Fraction(1))
    gaps = [Fraction(1)] if found.integer else [width / Fraction(10**power) for power in (6, 2, 12, 30)]
    beside = [
        end + way * gap * max(abs(end), Fraction(1))
        for gap in gaps
        for end, way in ends
        if abs(end) < 10**100
    ]
    beside = [rounded(value, 20) if value.denominator > 10**31 else value for value in beside]
    tails = _inside(found, [way * size for size in sizes for way in (1, -1)])
    whole = [Fraction(value) for value in range(-6, 42)] if found.integer else []
    mixed = chain.from_iterable(zip_longest(tails, beside))
    rest = [*(value for value in mixed if value is not None), *found.samples(), *whole]
    return _inside(found, [*(end for end, _ in ends), *rest])


class Points:
    """The core is ordinary points and simple ones. The rest are landmarks, far points and random ones."""

    def __init__(self, case: Case, budget: Budget, share: int = 1, apart: Symbol | None = None) -> None:
        self._case, self._budget, self._share, self._apart = case, budget, share, apart
        self._ranges = {symbol: found for symbol, found in case.domain.ranges.items() if symbol != apart}
        self._random, self._seen = random.Random(_SEED), set[tuple]()
        self._left = max(2, (budget.points - budget.core) // share)
        self._ordinary = {symbol: ordinary_values(found) for symbol, found in self._ranges.items()}
        self._far = {symbol: far_values(found, budget) for symbol, found in self._ranges.items()}

    def core(self) -> list[Place]:
        wanted = max(2, self._budget.core // self._share)
        rows = (self._row(index) for index in range(max(map(len, self._ordinary.values()), default=1)))
        found = self._fresh(chain(rows, self.simple()), wanted)
        if len(found) < min(wanted, 6):
            found += self._fresh(self._drawn(), min(wanted, 6) - len(found))
        return found or self._fresh(self._landmarks(), wanted)

    def telling(self) -> Iterator[Place]:
        yield from self._fresh(self._landmarks(), max(2, self._budget.landmarks // self._share))
        swept = self._fresh(self._swept(), self._left if len(self._ranges) == 1 else self._left * 3 // 4)
        self._left -= len(swept)
        yield from swept
        most = max(2, self._budget.landmarks // self._share)
        for points in (self._edges(), self._corners(), self._resonances()):
            yield from self._fresh(points, most)

    def filling(self) -> list[Place]:
        return self._fresh(self._drawn(), self._left)

    def simple(self) -> Iterator[Place]:
        """Points of the simplest values, roughly in order."""
        columns = [
            simple_values(found) or self._ordinary[symbol][:1] for symbol, found in self._ranges.items()
        ]
        for size in range(1, 2 + len(_SIMPLE)):
            places = islice(product(*(range(min(size, len(column))) for column in columns)), _MOST_REJECTED)
            for indices in sorted((each for each in places if size - 1 in each), key=sum):
                yield {s: column[i] for s, column, i in zip(self._ranges, columns, indices, strict=True)}

    def lines(self, symbol: Symbol) -> Iterator[list[Place]]:
        """Points in order along one variable, with each landmark between two of them."""
        found, whole = self._ranges[symbol], sympy.Tuple(*self._case.sides)
        for base in self._bases()[: 3 if len(self._ranges) > 1 else 1]:
            marks = [Fraction(0), *self._zeros(whole, symbol, base)]
            values = [
                rounded(mark + way * (abs(mark) or 1) * Fraction(1, 73), 4)
                for mark in marks
                for way in (1, -1)
            ]
            values += [way * Fraction(size) for size in _STATIONS for way in (1, -1)]
            inside = _inside(found, [*values, *ordinary_values(found)[:2], *edge_values(found)])
            line = (base | {symbol: value} for value in sorted(inside))
            yield list(filter(self._case.domain.admits, line))

    def _fresh(self, points: Iterable[Place], wanted: int) -> list[Place]:
        found: list[Place] = []
        for point in islice(points, _MOST_REJECTED if wanted > 0 else 0):
            if (key := tuple(point[symbol] for symbol in self._ranges)) not in self._seen:
                self._seen.add(key)
                found += [point] * (self._apart is not None or self._case.domain.admits(point))
            if len(found) == wanted or not self._ranges:
                break
        return found

    def _row(self, index: int) -> dict[Symbol, Any]:
        """Each variable starts at another place in its list, so that no two are equal."""
        if not index:
            return {s: self._unremarkable(s, turn) for turn, s in enumerate(self._ranges)}
        return {
            s: values[(index + 2 * turn) % len(values)]
            for turn, (s, values) in enumerate(self._ordinary.items())
        }

    def _unremarkable(self, symbol: Symbol, turn: int) -> Fraction:
        found, first = self._ranges[symbol], self._ordinary[symbol][0]
        moved = first + (2 * turn if found.integer else first * Fraction(17 * turn, 100))
        return moved if found.contains(moved) else first

    def _bases(self) -> list[dict[Symbol, Any]]:
        """A few ordinary points, along which one variable at a time is moved."""
        rows = [self._row(index) for index in range(6)] + [dict(point) for point in islice(self._drawn(), 30)]
        return ([row for row in rows if self._case.domain.admits(row)] or rows)[:3]

    def _swept(self) -> Iterator[Place]:
        bases = self._bases()
        for index in range(max(map(len, self._far.values()), default=0)):
            for symbol, values in self._far.items():
                if index < len(values):
                    moved = [base | {symbol: values[index]} for base in bases]
                    yield next(filter(self._case.domain.admits, moved), moved[0])
            # Corners, where all the variables are far out together.
            if index % 2 == 0:
                yield {s: values[index // 2 % len(values)] for s, values in self._far.items()}

    def _edges(self) -> Iterator[Place]:
        """Each variable in turn at the ends of its range, and where a relation begins to bind."""
        domain, bases = self._case.domain, self._bases()
        for symbol, found in self._ranges.items():
            for value in edge_values(found):
                yield from islice(filter(domain.admits, (base | {symbol: value} for base in bases)), 1)
        for relation in domain.relations:
            for symbol in (symbol for symbol in self._ranges if relation.has(symbol)):
                for mark in self._zeros(relation, symbol, bases[0]):
                    found = Range(integer=self._ranges[symbol].integer)
                    halves = replace(found, low=mark), replace(found, high=mark)
                    near = [bases[0] | {symbol: value} for half in halves for value in edge_values(half)]
                    if len(inside := list(filter(domain.admits, near))) == 1:
                        yield from (bases[0] | {symbol: mark}, *inside)

    def _corners(self) -> Iterator[Place]:
        """The whole variables at their ends together, and then all the variables."""
        base = self._bases()[0]
        for is_any in (False, True):
            columns = [
                (edge_values(found) if is_any or found.integer else []) or [base[symbol]]
                for symbol, found in self._ranges.items()
            ]
            for values in islice(product(*columns), self._budget.landmarks):
                yield dict(zip(self._ranges, values, strict=True))

    def _resonances(self) -> Iterator[Place]:
        if any(found.integer for found in self._ranges.values()):
            starts = [*islice(self._corners(), 4), self._bases()[0]]
            yield from resonances(sympy.Tuple(*self._case.sides), self._case.domain, starts)

    def _drawn(self) -> Iterator[Place]:
        for _ in count():
            yield {symbol: self._draw(symbol, found) for symbol, found in self._ranges.items()}

    def _draw(self, symbol: Symbol, found: Range) -> Fraction:
        draw, low, high = self._random, found.low, found.high
        if draw.random() < 0.2:
            return draw.choice(self._far[symbol] + self._ordinary[symbol])
        size = Fraction(f"{draw.choice((10 * draw.random(), 10 ** draw.uniform(-3, 4))):.3g}")
        if (
            low is not None
            and high is not None
            and (high - low < 20 or draw.random() < 0.3)
            and high < 10**100
        ):
            value = low + (high - low) * Fraction(draw.randrange(1, 1000), 1000)
        else:
            value = draw.choice((1, -1)) * size
            if not replace(found, integer=False).contains(value):
                value = low + size if low is not None else (high or 0) - size
        value = Fraction(round(value)) if found.integer else rounded(value, 12)
        return value if found.contains(value) else self._ordinary[symbol][0]

    def _landmarks(self) -> Iterator[Place]:
        domain = self._case.domain
        whole = sympy.Tuple(*self._case.sides, *domain.relations, *domain.borders)
        columns = [
            [base | {symbol: value} for value in self._marked(whole, symbol, base)]
            for base in self._bases()[: 3 if len(self._ranges) > 1 else 1]
            for symbol in self._ranges
        ]
        yield from (point for points in zip_longest(*columns) for point in points if point)
        # A narrow region may need several variables at their landmarks at once.
        if len(self._ranges) > 1:
            marks = [
                [p[s] for p in column[:3]] or self._ordinary[s][:1]
                for s, column in zip(self._ranges, columns, strict=False)
            ]
            yield from (dict(zip(self._ranges, values, strict=True)) for values in product(*marks))

    def _zeros(self, whole: sympy.Basic, symbol: Symbol, base: Place) -> list[Fraction]:
        found, arithmetic = self._ranges[symbol], GeneralBalls(15)
        with working_digits(50):
            functions = []
            for part in telling_parts(whole, symbol):
                with suppress(ArithmeticError, ValueError):
                    functions.append(function_of(symbol, part, base, arithmetic))
            ends = ((found.low, mpmath.ninf), (found.high, mpmath.inf))
            low, high = (
                other if end is None else mpmath.mpf(end.numerator) / end.denominator for end, other in ends
            )
            return [_snapped(zero) for zero in zeros(functions, low, high, arithmetic)]

    def _marked(self, whole: sympy.Basic, symbol: Symbol, base: Place) -> list[Any]:
        found, marks = self._ranges[symbol], self._zeros(whole, symbol, base)
        constants: list[Expr] = [end for s, end, _ in self._case.domain.inexact_ends if s == symbol]
        if any(call.has(symbol) for call in parts_of_type(whole, TrigonometricFunction)):
            constants += _ANGLES
        numbers = sorted(
            {Fraction(n.p, n.q) for n in parts_of_type(whole, sympy.Rational)}, key=abs, reverse=True
        )
        near = _around(marks, found.integer)
        large = [
            way * n * times for n in numbers[:2] if abs(n) > _MODERATE for times in (1, 3) for way in (1, -1)
        ]
        return [*_inside(found, near[: 4 * len(marks)]), *constants, *_inside(found, near + large)]


def _around(marks: Sequence[Fraction], integer: bool) -> list[Fraction]:
    between = [(a + b) / 2 for a, b in pairwise(marks)]
    if integer:
        return [Fraction(floor(mark) + step) for step in (0, 1, -1, 2) for mark in (*marks, *between)]
    shares = [way * Fraction(1, 10**power) for power in (2, 9, 1, 4, 20) for way in (1, -1)]
    beside = [mark + share * (abs(mark) or 1) for share in shares for mark in marks]
    return [*marks, *between, *beside, *(mark + way for mark in marks for way in (1, -1))]


def _snapped(zero: mpmath.mpf) -> Fraction:
    value = (
        exact_number(mpmath.nstr(zero, 45), "a landmark")
        if abs(mpmath.mag(zero or 1)) < 8000
        else Fraction(0)
    )
    simple = value.limit_denominator(10**9)
    return simple if abs(simple - value) <= abs(value) / 10**40 else value


def _inside(found: Range, values: Iterable[Fraction]) -> list[Fraction]:
    return [value for value in dict.fromkeys(values) if found.contains(value)]
