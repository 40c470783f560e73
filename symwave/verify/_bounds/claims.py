"""From a claim to the margins that must be positive, and from their proofs to words."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from math import ceil, floor

import sympy
from sympy import Add, Expr, Mul, Pow, Rational, S, Symbol

from ..._base.numbers import exact_number
from ..._enclosure.scales import constant
from ..._enclosure.values import NoBound, Work, as_fraction, precision
from ..._errors import DomainError
from ..._language.building import as_written
from ..._language.simulations import is_simulated
from .._judge.trials import value_text
from .._prover.known_bounds import follows_from_known_bounds
from .._search.points import rounded
from .._search.problem import Case, Problem
from .boxes import DIGITS, Point, sign_at
from .cells import is_below
from .cover import Cover, Interval, Region

# A unit of work takes about ten microseconds.
THOROUGH, LIGHT = 700_000, 60_000
_MOST_SHOWN = 4


@dataclass
class Attempt:
    proof: str | None = None
    # What was proved of a claim that was not proved as a whole, in words.
    part: str = ""
    # Points at which an enclosure shows the claim to fail.
    failures: list[tuple[Case, Point]] = field(default_factory=list)


def is_bound(problem: Problem) -> bool:
    """Whether the claim is an inequality, or an approximation within a tolerance."""
    is_ordered = problem.statement.relation in ("<", "<=", ">", ">=") or bool(problem.claim.tolerance)
    return is_ordered and not any(map(is_simulated, problem.cases[0].sides))


def attempted(problem: Problem, allowed: int, tolerance: Fraction | None = None) -> Attempt:
    """`tolerance` takes the place of the claim's own."""
    work, found, strict = Work(allowed), Attempt(), problem.statement.relation in ("<", ">")
    proved, covers, is_whole = [], [], True
    if not problem.claim.tolerance and all(
        follows_from_known_bounds(_margins(problem, case, None)[0], strict, case.domain.region())
        for case in problem.cases
    ):
        return Attempt("by exact algebra, with the classical bounds of its special functions")
    with precision(DIGITS):
        for case in problem.cases:
            margins, parts = _margins(problem, case, tolerance), []
            own = [Cover(margin, strict, case.domain, work) for margin in margins]
            with suppress(NoBound, DomainError):
                region = region_of(case)
                for cover in own:
                    parts.append(cover.proved_parts(region))
            covers += own
            found.failures += [
                (case, _shortened(cover, case, p)) for cover in own for p in cover.failures[:2]
            ]
            if found.failures:
                return found
            if len(parts) == len(own) and all(each == [region] for each in parts):
                proved += [_described(case, {})]
                continue
            is_whole = False
            with suppress(NoBound, DomainError):
                # With light effort, only what is already proved is named.
                more = allowed // 10 * (allowed > LIGHT)
                own = [Cover(margin, strict, case.domain, Work(more)) for margin in margins]
                proved += [_described(case, part) for part in _partly(own, parts, region_of(case))]
    if is_whole:
        how = "by enclosure" if all(c.is_by_bisection for c in covers) else "by enclosure and exact steps"
        found.proof = ", trusting ".join([how, " and ".join(sorted(work.trusted))][: 1 + bool(work.trusted)])
    elif proved:
        others = f"; and in {len(proved) - _MOST_SHOWN} more parts" * (len(proved) > _MOST_SHOWN)
        found.part = f"It is proved for {'; for '.join(proved[:_MOST_SHOWN])}{others}."
    return found


def error_of(case: Case) -> Expr:
    left, right = case.sides[:2]
    return as_written(Add, as_written(Mul, right, as_written(Pow, left, S.NegativeOne)), S.NegativeOne)


def negated(formula: Expr) -> Expr:
    return as_written(Mul, S.NegativeOne, formula)


def _margins(problem: Problem, case: Case, tolerance: Fraction | None) -> list[Expr]:
    if problem.claim.tolerance:
        allowed = Rational(tolerance or exact_number(problem.claim.tolerance, "the tolerance"))
        return [as_written(Add, allowed, error) for error in (error_of(case), negated(error_of(case)))]
    smaller, larger = case.sides[:2] if "<" in problem.statement.relation else case.sides[1::-1]
    return [as_written(Add, larger, negated(smaller))]


def region_of(case: Case) -> Region:
    """It covers the domain, whose ranges stop just short of an end such as pi/2."""
    region = {}
    used = sympy.Tuple(*case.sides, *case.domain.relations).free_symbols
    for symbol in (symbol for symbol in case.domain.symbols if symbol in used):
        (low, has_low), (high, has_high) = (case.domain.exact_end(symbol, side) for side in (-1, 1))
        if is_whole := case.domain.ranges[symbol].integer:
            low, high = _whole(low, has_low, 1), _whole(high, has_high, -1)
            has_low, has_high = low.is_finite, high.is_finite
        if is_below(high, low) if low != high else False:
            raise NoBound("the range is empty")
        region[symbol] = Interval(low, high, has_low, has_high, is_whole)
    return region


def _whole(end: Expr, is_closed: bool, inwards: int) -> Expr:
    if end.is_infinite or end.is_Integer:
        return end + inwards * (not is_closed)
    ball = constant(end)
    return S(ceil(as_fraction(ball.lower())) if inwards > 0 else floor(as_fraction(ball.upper())))


def _shortened(cover: Cover, case: Case, point: Point) -> Point:
    work = Work(LIGHT)
    with suppress(NoBound):
        for digits in (2, 4, 8, 16, 24, 32, 48):
            shorter = {
                s: v if v.denominator == 1 and s.is_integer else rounded(v, digits) for s, v in point.items()
            }
            if sign_at(cover.margin, shorter, work) == -1 and case.domain.admits(shorter):
                return shorter
    return point


def _partly(covers: list[Cover], parts: list[list[Region]], region: Region) -> Iterator[Region]:
    """The pieces on which every margin was proved, or else a box that stays clear of the ends."""
    whole = [each for each in parts if each != [region]]
    shared = [
        piece
        for piece in (whole[0] if len(parts) == len(covers) else [])
        if all(piece in each for each in whole)
    ]
    wide = [piece for piece in shared if all(each.low != each.high for each in piece.values())]
    yield from wide
    for reach in () if wide or not region else (1000, 10):
        inner = {symbol: _trimmed(each, reach) for symbol, each in region.items()}
        if all(cover.bisects(inner, cover.work.left / 2) for cover in covers):
            yield inner
            return


def _trimmed(interval: Interval, reach: int) -> Interval:
    ends = [None if end.is_infinite else as_fraction(constant(end).mid()) for end in interval[:2]]
    size: Fraction = max([Fraction(1), *(abs(end) for end in ends if end is not None)]) * reach
    low, high = (far if end is None else end for end, far in zip(ends, (-size, size), strict=True))
    step = Fraction(0) if interval.is_whole else rounded(min(high - low, Fraction(1)) / reach, 1)
    low, high = (
        far if end is None else end if not step else round(end / step + way) * step
        for end, far, way in zip(ends, (low, high), (1, -1), strict=True)
    )
    return Interval(Rational(low), Rational(high), is_whole=interval.is_whole)


def _described(case: Case, region: Region) -> str:
    def shown(end: Expr) -> str:
        return value_text(Fraction(end.p, end.q) if end.is_Rational else end)

    def text(symbol: Symbol, each: Interval) -> str:
        below = f"{shown(each.low)} <{'=' * each.has_low} " if each.low.is_finite else ""
        above = f" <{'=' * each.has_high} {shown(each.high)}" if each.high.is_finite else ""
        return f"{below}{symbol}{above}" if above else f"{symbol} >{'=' * each.has_low} {shown(each.low)}"

    cases = [f"{name} = {value_text(value)}" for name, value in case.values.items()]
    return ", ".join([*cases, *(text(*each) for each in region.items())])
