"""Proved bounds for the largest relative error of an approximation, and for where it lies."""

from contextlib import suppress
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from itertools import product

from flint import arb

from ..._base.numbers import exact_number
from ..._enclosure.tree import Evaluator
from ..._enclosure.values import INFINITY, ZERO, NoBound, Work, as_ball, as_fraction, precision
from .._findings import Worst
from .._search.points import rounded
from .._search.problem import Case, Problem
from .boxes import DIGITS, SLOW_DIGITS, Point, descent, value_at
from .claims import THOROUGH, attempted, error_of, negated, region_of
from .cover import box_of

_DIGITS = 6
_ALLOWED = THOROUGH // 3


def enclosed(worst: Worst, problem: Problem, starts: list[tuple[Case, Point]], is_proved: bool) -> Worst:
    """`starts` are the worst points of the search. If `is_proved`, the claim's tolerance is a bound."""
    work, least, most, places = Work(_ALLOWED), ZERO, INFINITY, None
    with precision(DIGITS), suppress(NoBound):
        least = max(_climbed(*start) for start in starts)
        if len(problem.cases) == 1:
            least, most, places = _by_descent(problem.cases[0], least, work)
    with precision(DIGITS):
        highs = [_outwards(most, _DIGITS, ROUND_CEILING)] if most.is_finite() else []
        if is_proved:
            tolerance = exact_number(problem.claim.tolerance, "the tolerance")
            highs.append(_outwards(tolerance, _DIGITS, ROUND_CEILING))
        # A tighter tolerance is either proved too, or fails on a higher peak.
        for _ in range(2 * is_proved):
            if not 0 < (tight := _outwards(least * (1 + arb(10) ** -5), 4, ROUND_CEILING)) < min(highs):
                break
            attempt = attempted(problem, _ALLOWED, Fraction(tight))
            highs += [tight] * bool(attempt.proof)
            if not attempt.failures:
                break
            least = max(least, _climbed(*attempt.failures[0]))
        low = _outwards(least, _DIGITS, ROUND_FLOOR)
    if not highs or not 1e-300 < min(highs) < 1e300:
        return worst
    return replace(worst, bounds=(float(low), float(min(highs))), place=places)


def _size(case: Case, point: Point, work: Work) -> arb:
    """At most the size of the error at a point, if that is in the domain."""
    if not all(Evaluator(point, SLOW_DIGITS, work).truth(each) for each in case.domain.relations):
        return ZERO
    return ZERO if (error := value_at(error_of(case), point, work)) is None else as_ball(error).abs_lower()


def _climbed(case: Case, point: Point) -> arb:
    """The size of the error at a peak nearby, found by ever smaller steps in each variable."""
    least, work = ZERO, Work(_ALLOWED // 4)
    with suppress(NoBound):
        least = _size(case, point, work)
        for halvings, symbol, way in product(range(3, 16), point, (1, -1)):
            while type(point[symbol]) is Fraction:
                moved = {**point, symbol: rounded(point[symbol] * (1 + Fraction(way, 2**halvings)), 8)}
                if not (
                    case.domain.admits(moved) and (size := _size(case, moved, work)) > least * 1.00000001
                ):
                    break
                point, least = moved, size
    return least


def _by_descent(case: Case, least: arb, work: Work) -> tuple[arb, arb, dict | None]:
    box, error = box_of(region_of(case)), error_of(case)
    if not all(side.low.is_finite() and side.high.is_finite() for side in box.values()):
        return least, INFINITY, None
    for step in descent([error, negated(error)], box, work, case.domain.relations):
        least, most = max(least, _size(case, _inside(case, step.centre), work)), -step.bound
        is_spent = work.left < _ALLOWED / 4 or any(side.cuts > 60 for side in step.box.values())
        if most < least * (1 + arb(10) ** -(_DIGITS + 1)) or is_spent or not box:
            break
    if not most < 1.01 * least:
        return least, most, None
    boxes = [step.box, *(each for bound, each in step.others() if -bound >= least)]
    lows = {symbol: as_fraction(min(each[symbol].low for each in boxes)) for symbol in box}
    highs = {symbol: as_fraction(max(each[symbol].high for each in boxes)) for symbol in box}
    # A face beyond the end of a range stands for that end.
    first, last = _inside(case, lows), _inside(case, highs)
    places = {
        symbol.name: (
            float(_outwards(min(lows[symbol], first[symbol]), _DIGITS, ROUND_FLOOR)),
            float(_outwards(max(highs[symbol], last[symbol]), _DIGITS, ROUND_CEILING)),
        )
        for symbol in box
    }
    return least, most, places


def _inside(case: Case, point: Point) -> Point:
    """The nearest point within the ranges, for a box may reach beyond an end such as pi."""
    moved = {}
    for symbol, value in point.items():
        found = case.domain.ranges[symbol]
        value = value if found.low is None else max(value, found.low)
        moved[symbol] = value if found.high is None else min(value, found.high)
    return moved


def _outwards(value: arb | Fraction, digits: int, rounding: str) -> Decimal:
    if isinstance(value, arb):
        value = as_fraction(value.lower() if rounding == ROUND_FLOOR else value.upper())
    return Context(prec=digits, rounding=rounding).divide(
        Decimal(value.numerator), Decimal(value.denominator)
    )
