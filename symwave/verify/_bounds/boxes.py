"""Bisection with Taylor forms. On a bounded range with a margin, this is the whole of a proof."""

import heapq
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache
from itertools import count, product
from math import prod
from typing import Any, NamedTuple

from flint import arb, arb_series
from sympy import Basic, Expr, Integral, Symbol

from ..._enclosure.tree import Evaluator
from ..._enclosure.values import (
    INFINITY,
    ZERO,
    NoBound,
    OutOfWork,
    Span,
    Value,
    Work,
    as_ball,
    as_fraction,
    as_span,
    between,
    precision,
    sign,
)

# The working digits, and those of an integral or a catalog quantity.
DIGITS, SLOW_DIGITS = 50, 10
_MORE_DIGITS = 400
# The order of a Taylor form, by the number of variables.
_ORDERS, _ORDERS_OF_INTEGRALS = {1: 8, 2: 4, 3: 3}, {1: 3, 2: 2, 3: 1}
_MOST_CUTS = 130

Point = dict[Symbol, Fraction]


class Side(NamedTuple):
    """A closed range with exact ends, which may be infinite. An end at 0 may be left out."""

    low: arb
    high: arb
    lacks_zero: bool = False
    is_whole: bool = False
    cuts: int = 0

    @property
    def middle(self) -> arb:
        middle = self.low if self.low == self.high else between(self.low, self.high)
        return middle.floor().mid() if self.is_whole else middle

    def halves(self) -> list["Side"]:
        middle, cut = self.middle, self._replace(cuts=self.cuts + 1)
        return [cut._replace(high=middle), cut._replace(low=(middle + self.is_whole).lower())]

    @property
    def value(self) -> Value:
        if self.low == self.high:
            return as_fraction(self.low)
        return Span(self.low, self.high, self.lacks_zero and ZERO in (self.low, self.high))


Box = Mapping[Symbol, Side]


class Step(NamedTuple):
    """The lowest of the bounds that are left, and the box that it belongs to."""

    bound: arb
    box: Box
    heap: list[Any]

    def others(self) -> Iterator[tuple[arb, Box]]:
        return ((bound, box) for bound, _, box, *_ in self.heap)

    @property
    def centre(self) -> Point:
        return {symbol: as_fraction(side.middle) for symbol, side in self.box.items()}


def value_at(formula: Expr, scope: Mapping[Symbol, Value], work: Work) -> Value | None:
    try:
        return Evaluator(scope, SLOW_DIGITS, work).value(formula)
    except OutOfWork:
        raise
    except (NoBound, ValueError):
        return None


def sign_at(formula: Expr, point: Point, work: Work) -> int | None:
    if (value := value_at(formula, point, work)) is None or (way := sign(value)) is not None:
        return None if value is None else way
    work.spend(500)
    with precision(_MORE_DIGITS):
        return None if (value := value_at(formula, point, work)) is None else sign(value)


def is_enough(value: Value | None, strict: bool) -> bool:
    return value is not None and (sign(value) == 1 or (not strict and as_span(value).low >= 0))


def bisected(
    formula: Expr, box: Box, strict: bool, work: Work, most: float, conditions: Sequence[Basic] = ()
) -> Point | None:
    """None if the formula is positive wherever the conditions hold in the box. Else where the proof stopped.

    It may spend `most` of the work.
    """
    least = work.left - most
    for number, step in enumerate(descent([formula], box, work, conditions, strict)):
        centre, sides = step.centre, step.box.values()
        # Now and then it looks for a failure, which ends the search early.
        is_tried = number % 4 == 0 and all(_truth(each, centre, work) is not False for each in conditions)
        if is_tried and sign_at(formula, centre, work) not in ((1,) if strict else (0, 1)):
            return centre
        if (
            work.left < least
            or all(s.low == s.high for s in sides)
            or any(s.cuts > _MOST_CUTS for s in sides)
        ):
            return centre
    return None


def descent(
    formulas: Sequence[Expr],
    box: Box,
    work: Work,
    conditions: Sequence[Basic] = (),
    strict: bool | None = None,
) -> Iterator[Step]:
    """Cuts the box with the lowest bound in two, again and again. Unless `strict` is None, it drops each box
    on which the formula is positive, and so ends if and when that is proved everywhere."""
    heap: list[Any] = []
    order, waiting = count(), [(formula, box) for formula in formulas]
    while True:
        for formula, part in waiting:
            scope = {symbol: side.value for symbol, side in part.items()}
            truths = [_truth(condition, scope, work) for condition in conditions]
            if False in truths:
                continue
            value = value_at(formula, scope, work)
            if strict is not None and is_enough(value, strict):
                continue
            bound, parts = _refined(formula, part, work, may_shrink=not conditions)
            bound = max(bound, -INFINITY if value is None else as_span(value).low)
            if strict is None or not (bound > 0 or (bound == 0 and not strict)):
                heapq.heappush(heap, (bound, -next(order), part, formula, parts))
        if not heap:
            return
        bound, _, part, formula, parts = heapq.heappop(heap)
        yield Step(bound, part, heap)
        waiting = [(formula, each) for each in parts]


def _truth(condition: Basic, scope: Mapping[Symbol, Value], work: Work) -> bool | None:
    with suppress(NoBound, ValueError):
        return Evaluator(scope, SLOW_DIGITS, work).truth(condition)
    return None


def _refined(formula: Expr, box: Box, work: Work, may_shrink: bool) -> tuple[arb, list[Box]]:
    """A lower bound by the Taylor form, and the smaller boxes that hold the least value."""
    moving = [symbol for symbol, side in box.items() if side.low != side.high]
    if not moving:
        return -INFINITY, [box]
    wide = [
        s for s in moving if not box[s].high - box[s].low < 16 * (1 + min(abs(box[s].low), abs(box[s].high)))
    ]
    bound, cut = -INFINITY, min(moving, key=lambda s: box[s].cuts - 4 * (s in wide))
    if not wide and len(moving) in _ORDERS and (form := _taylor_form(formula, box, moving, work)):
        bound, blame, slopes = form
        cut = max(moving, key=blame.__getitem__)
        # Where it is monotone, its least value is on a face.
        ends = {s: box[s].low if slopes[s] > 0 else box[s].high for s in moving if sign(slopes[s])}
        if ends and may_shrink:
            return bound, [{**box, **{s: box[s]._replace(low=end, high=end) for s, end in ends.items()}}]
    return bound, [{**box, cut: half} for half in box[cut].halves()]


def _taylor_form(formula: Expr, box: Box, moving: list[Symbol], work: Work) -> tuple[arb, dict, dict] | None:
    """The terms of lower order come from the centre, and those of the last order from the whole box.

    It gives a lower bound, each variable's share in the uncertainty, and balls around the slopes.
    """
    order = (_ORDERS_OF_INTEGRALS if formula.has(Integral) else _ORDERS)[len(moving)]
    places, length, monomials = _packing(len(moving), order)
    balls = [as_ball(box[symbol].value) for symbol in moving]

    def series(starts: list[arb]) -> arb_series | None:
        scope = {symbol: side.value for symbol, side in box.items()}
        for symbol, start, place in zip(moving, starts, places, strict=True):
            scope[symbol] = arb_series([start, *[ZERO] * (place - 1), 1], prec=length)
        found = value_at(formula, scope, work)
        return found if isinstance(found, arb_series) and found.prec == length else None

    if (overall := series(balls)) is None or (central := series([ball.mid() for ball in balls])) is None:
        return None
    work.spend(len(monomials))
    bound, blame = central[0], dict.fromkeys(moving, ZERO)
    for powers, place in monomials:
        term = (overall if sum(powers) == order else central)[place]
        size = -term if all(power % 2 == 0 for power in powers) else abs(term)
        size = max(size.upper(), ZERO) * prod(
            b.rad() ** power for b, power in zip(balls, powers, strict=True)
        )
        bound -= size
        for symbol, power in zip(moving, powers, strict=True):
            blame[symbol] = (blame[symbol] + power * size).mid()
    slopes = {symbol: overall[place] for symbol, place in zip(moving, places, strict=True)}
    return (bound.lower(), blame, slopes) if bound.is_finite() else None


@cache
def _packing(variables: int, order: int) -> tuple[list[int], int, list[tuple[tuple[int, ...], int]]]:
    """Several variables in one series: each is a power of its variable, chosen so that no two monomials meet.

    It gives those powers, the length that holds every degree up to the order, and the place of each monomial.
    """
    base = order + 1
    places = [base ** (variables - 1) + (base ** (j - 1) if j else 0) for j in range(variables)]
    powers = (each for each in product(range(base), repeat=variables) if 0 < sum(each) <= order)
    return places, base**variables, [(p, sum(a * b for a, b in zip(p, places, strict=True))) for p in powers]
