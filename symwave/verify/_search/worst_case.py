"""Climbing to the point at which an approximation is worst, or an inequality is tightest."""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from itertools import pairwise

import mpmath
import sympy
from flint import arb
from sympy import Symbol

from ..._numeric.balls import to_mpf
from ..._precision import working_digits
from .._findings import Worst
from .._judge.trials import FAILS, HOLDS, LEFT_OUT, Outcome, Place
from .counterexample import Search
from .points import far_values, ordinary_values, rounded, simplicity
from .problem import ELEMENTARY, Case

_GOLDEN = Fraction(381966, 10**6)
_DEEPEST = 1e300

Height = Callable[[Outcome], mpmath.mpf]


class Climb:
    """Each outcome on the way is yielded, so that a caller may stop at the first failure."""

    def __init__(self, search: Search) -> None:
        self._search, self._budget = search, search.problem.budget
        is_cheap = self._budget is ELEMENTARY
        self._peaks, self._steps = (5, 45) if is_cheap else (1, 10) if search.problem.is_costly else (2, 22)
        self._steps += min(3 * (search.problem.digits - self._budget.digits), 150) * is_cheap
        self._has_followed_ridge = False

    def outcomes(self) -> Iterator[Outcome]:
        for case in self._search.problem.cases:
            tried = [
                o for o in self._search.trials.outcomes if o.trial.case == case.values and self.is_usable(o)
            ]
            if len(case.domain.symbols) == 1:
                yield from self._along(case, case.domain.symbols[0], tried, self._peaks)
            elif case.domain.symbols:
                for start in sorted(tried, key=self.strain, reverse=True)[: (self._peaks + 1) // 2]:
                    yield from self._by_turns(case, start)

    def worst(self) -> Worst | None:
        """Of the points that are as bad to six digits, the simplest."""
        usable = list(filter(self.is_usable, self._search.trials.outcomes))
        if not usable:
            return None
        top = max(usable, key=self.strain)
        case, point, most = self._search.case_of(top), top.trial.steps[0], self.strain(top)
        for digits in (4, 6):
            shorter = {symbol: rounded(value, digits) for symbol, value in point.items()}
            usable += [self._search.at(case, shorter)] if case.domain.admits(shorter) else []
        close = (o for o in usable if self.strain(o) >= most * (1 - 1e-6))
        best = min(close, key=lambda outcome: simplicity(outcome.trial.steps[0]))
        return Worst(error=float(f"{float(most):.6g}") if most < 1e300 else None, point=best.trial.shown)

    def strain(self, outcome: Outcome) -> mpmath.mpf:
        strain = self._search.trials.comparison.strain
        if (
            strain is None
            or outcome.status not in (HOLDS, FAILS)
            or not all(isinstance(v, arb) for v in outcome.values[0])
        ):
            return mpmath.ninf
        with working_digits(3 * outcome.digits):
            value = to_mpf(strain(outcome.values))
        return mpmath.ninf if mpmath.isnan(value) else value

    def is_usable(self, outcome: Outcome) -> bool:
        is_exact = all(isinstance(value, Fraction) for value in outcome.trial.steps[0].values())
        return is_exact and self.strain(outcome) > mpmath.ninf

    def _by_turns(self, case: Case, best: Outcome) -> Iterator[Outcome]:
        """One variable at a time: across its whole range at first, and then up the highest peak."""
        for _ in range(1 if self._search.problem.is_costly else 3):
            start = best
            for symbol, found in case.domain.ranges.items():
                values = [*ordinary_values(found), *far_values(found, self._budget)][: self._budget.core]
                points = (dict(best.trial.steps[0]) | {symbol: value} for value in values)
                line = [
                    best,
                    *(self._search.at(case, point) for point in points if self._may_try(case, point)),
                ]
                line += self._along(case, symbol, list(filter(self.is_usable, line)), 1)
                yield from line
                best = max(line, key=self.strain)
            if self.strain(best) - self.strain(start) <= abs(self.strain(start)) * 1e-6:
                return
        if self._budget is ELEMENTARY and not self._has_followed_ridge:
            yield from self._along_ridge(case, best)

    def _along_ridge(self, case: Case, start: Outcome) -> list[Outcome]:
        """Turns that still gain are zigzagging up a slanted ridge, which a simplex can follow."""
        place, tried = start.trial.steps[0], list[Outcome]()
        moving = [symbol for symbol, found in case.domain.ranges.items() if not found.integer]
        if len(moving) < 2 or start.status != HOLDS or any(abs(place[s]) > 10**30 for s in moving):
            return tried
        from scipy.optimize import minimize

        def depth(values: Iterable[float]) -> float:
            point = dict(place) | {s: Fraction(f"{v:.14g}") for s, v in zip(moving, values, strict=True)}
            if (tried and tried[-1].status == FAILS) or not self._may_try(case, point):
                return _DEEPEST
            tried.append(self._search.at(case, point))
            return float(min(max(-self.strain(tried[-1]), -_DEEPEST), _DEEPEST))

        self._has_followed_ridge = True
        options = {"maxfev": 100 * min(len(moving), 6), "xatol": 1e-9, "fatol": _DEEPEST}
        minimize(depth, [float(place[symbol]) for symbol in moving], method="Nelder-Mead", options=options)
        return tried

    def _along(self, case: Case, symbol: Symbol, line: list[Outcome], peaks: int) -> Iterator[Outcome]:
        by_value = {outcome.trial.steps[0][symbol]: outcome for outcome in line}
        line = [by_value[value] for value in sorted(by_value)]
        heights = [mpmath.ninf, *map(self.strain, line), mpmath.ninf]
        tops = [i for i in range(len(line)) if heights[i] <= heights[i + 1] > heights[i + 2]]
        # Rounding makes many peaks of a plateau, so the moderate points have their own turn.
        tops.sort(key=lambda i: heights[i + 1], reverse=True)
        inner = [i for i in tops if 0 < i < len(line) - 1 and abs(line[i].trial.steps[0][symbol]) < 1000]
        for i in dict.fromkeys(tops[:peaks] + inner[:peaks]):
            ends = line[max(i - 1, 0)], line[min(i + 1, len(line) - 1)]
            yield from self._golden(case, symbol, [ends[0], line[i], ends[1]], self.strain)
        if self._search.problem.claim.tolerance:
            # Where the left side changes sign, the least error is unbounded in relative terms.
            crossings = [pair for pair in pairwise(line) if pair[0].values[0][0] * pair[1].values[0][0] < 0]
            for before, after in crossings[:peaks]:
                yield from self._golden(
                    case, symbol, [before, max(before, after, key=_smallness), after], _smallness
                )

    def _golden(self, case: Case, symbol: Symbol, three: list[Outcome], height: Height) -> Iterator[Outcome]:
        """Golden sections of a bracket around its highest point."""
        first, is_whole = list(three), case.domain.ranges[symbol].integer
        for _ in range(self._steps):
            low, best, high = (outcome.trial.steps[0][symbol] for outcome in three)
            if min(best - low, high - best) == 0 and three != first:
                return  # it rises all the way to an end
            far = 2 if _distance(best, high) > _distance(low, best) else 0
            value = _towards(best, (low, best, high)[far], self._steps // 4 + 6)
            point = dict(three[1].trial.steps[0]) | {symbol: Fraction(round(value)) if is_whole else value}
            if point[symbol] in (low, best, high) or not self._may_try(case, point):
                break
            yield (new := self._search.at(case, point))
            if height(new) > height(three[1]):
                three[2 - far], three[1] = three[1], new
            else:
                three[far] = new
        is_inside = three[0] is not three[1] is not three[2] and not is_whole
        if self._search.problem.statement.relation in ("<", ">") and is_inside and three[1].status == HOLDS:
            yield from self._touching(case, symbol, three, max(-height(o) for o in first))

    def _touching(
        self, case: Case, symbol: Symbol, three: list[Outcome], wide: mpmath.mpf
    ) -> Iterator[Outcome]:
        """A margin that still shrinks with the bracket may vanish at a point that no decimal reaches."""
        margins = [-self.strain(outcome) for outcome in three]
        if max(margins) < 1.5 * margins[1] or margins[1] > wide / 1000:
            return
        point = three[1].trial.steps[0]
        low, high = (outcome.trial.steps[0][symbol] for outcome in three[::2])
        for guess in _exact_guesses(float(point[symbol]), float(high - low)):
            if not case.domain.admits(exact := dict(point) | {symbol: guess}):
                return
            yield (there := self._search.at(case, exact))
            if there.status == LEFT_OUT:
                return
        self._search.trials.doubts.append(three[1]._replace(why="the two sides may touch"))

    def _may_try(self, case: Case, point: Place) -> bool:
        self._search.is_complete &= not self._search.clock.is_late
        return self._search.is_complete and case.domain.admits(point)


def _exact_guesses(value: float, error: float) -> Iterator[Fraction | sympy.Expr]:
    for unit in (
        1,
        sympy.pi,
        sympy.sqrt(2),
        sympy.sqrt(3),
        sympy.sqrt(5),
        sympy.E,
        1 / sympy.E,
        sympy.log(2),
    ):
        share = Fraction(value / float(unit)).limit_denominator(100)
        if abs(share * float(unit) - value) <= error + 1e-14 * abs(value):
            yield share if unit == 1 else sympy.Rational(share) * unit


def _smallness(outcome: Outcome) -> mpmath.mpf:
    is_real = outcome.values and isinstance(outcome.values[0][0], arb)
    return -abs(to_mpf(outcome.values[0][0])) if is_real else mpmath.ninf


def _is_wide(a: Fraction, b: Fraction) -> bool:
    return a * b > 0 and not 1 / 4 < a / b < 4


def _distance(a: Fraction, b: Fraction) -> tuple[Fraction, Fraction]:
    return max(a / b, b / a) if _is_wide(a, b) else Fraction(0), b - a


def _towards(start: Fraction, end: Fraction, digits: int) -> Fraction:
    """The golden section; of the logarithm, where the two are of different sizes."""
    if not _is_wide(start, end):
        return rounded(start + (end - start) * _GOLDEN, digits + 10)
    ratio = end / start
    bits = ratio.numerator.bit_length() - ratio.denominator.bit_length()
    return rounded(start * Fraction(2) ** (round(bits * _GOLDEN) or (1 if ratio > 1 else -1)), 4)
