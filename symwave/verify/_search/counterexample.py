"""The thorough search for a point at which a statement fails."""

import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from typing import Any

import sympy
from flint import arb

from ..._expr.functions import parts_of_type
from ..._expr.quantities import Held
from ..._expr.slope import Slope
from ..._language.building import evaluated
from ..._language.routes import DIVERGES, Lack
from ..._language.signs import has_true_signs
from ..._numeric.breakpoints import BOUND
from .._findings import Judgement
from .._judge.comparisons import Comparison, comparison_for
from .._judge.isolation import at_most
from .._judge.trials import BY_QUADRATURE, FAILS, HOLDS, OPEN, Effort, Outcome, Place, Trial, Trials
from .._prover.proofs import is_provably_zero
from .._prover.residuals import leftover, opened
from .points import Points, rounded, simple_values, simplicity
from .problem import Case, Problem

_DEFAULT_TIMEOUT = 30
_TOO_SLOW = "the values take too long"
_HIGHEST_CORE_ORDER = 12
_LONGEST_DIVERGENT = 70  # bits
# Stations on the way from an extreme witness to a simple one.
_ROUND = [Fraction(10) ** (way * power) for power in (3, 6, 12, 30, 100) for way in (1, -1)]
_ROUND += [Fraction("0.9"), Fraction("0.99")]


class Clock:
    """Shares of the timeout. They only cut short what would otherwise leave no verdict at all."""

    def __init__(self, timeout: float, deadline: float) -> None:
        self.timeout, self._deadline = timeout, deadline

    def share(self, seconds: float) -> float:
        """So many seconds at the default timeout, and more at a longer one."""
        return seconds * max(self.timeout / _DEFAULT_TIMEOUT, 1)

    @property
    def is_late(self) -> bool:
        return time.time() > self._deadline - self.timeout / 4


class Search:
    def __init__(self, problem: Problem, clock: Clock, comparison: Comparison | None = None) -> None:
        self.problem, self.clock = problem, clock
        comparison = comparison or comparison_for(problem.claim, problem.statement, problem.digits - 2)
        self.trials = Trials(problem.claim, comparison, problem.effort, problem.where)
        self.points = [(case, Points(case, problem.budget, len(problem.cases))) for case in problem.cases]
        self.core: list[Outcome] = []
        self.deepest: Outcome | None = None
        self.failure: Outcome | None = None
        self.is_complete, self._too_slow = True, 0
        self._known: dict[tuple, Outcome] = {}

    def at(self, case: Case, point: Place, is_core: bool = False) -> Outcome:
        key = (*case.values.values(), *(point[symbol] for symbol in case.domain.symbols))
        if key not in self._known:
            outcome = Outcome(case.trial(point), OPEN, why=_TOO_SLOW)
            # Points that are out of reach come in crowds.
            seconds = self.clock.share(self.problem.budget.seconds) / (1 if self._too_slow < 2 else 3)
            with at_most(self.clock.timeout / 3 if is_core else seconds):
                outcome = self.trials.examine(outcome.trial)
            self._too_slow += outcome.why == _TOO_SLOW
            if outcome.status == OPEN and self.problem.statement.relation in ("<", ">"):
                outcome = self._tie(outcome) or outcome
                if is_core and outcome.status == OPEN and is_close(outcome):
                    deeper = self.deeply(outcome.trial, self.problem.budget.deep_digits[-1])
                    outcome = deeper if deeper.status == HOLDS else outcome
            if outcome.status == FAILS and not is_moderate(point, 100) and _is_suspect(outcome):
                outcome = self._looked_at_again(outcome, seconds)
            self._known[key] = outcome
            self.trials.outcomes.append(outcome)
        return self._known[key]

    def _looked_at_again(self, outcome: Outcome, seconds: float) -> Outcome:
        """More digits put the test of divergence far beyond the scale of any power of the point's values."""
        exact = [value for value in outcome.trial.steps[0].values() if isinstance(value, Fraction)]
        bits = max(max(abs(value.numerator), value.denominator).bit_length() for value in exact)
        if _is_lacking(outcome) and bits <= _LONGEST_DIVERGENT:
            again = self.deeply(outcome.trial, outcome.digits + 2 * bits, seconds)
            if again.status == FAILS and _is_lacking(again):
                return outcome
        return outcome._replace(status=OPEN, why="an integral or a sum is out of reach")

    def case_of(self, outcome: Outcome) -> Case:
        return next(case for case in self.problem.cases if case.values == outcome.trial.case)

    def in_core(self) -> Iterator[Outcome]:
        started = time.process_time()
        for case, points in self.points:
            held = 0
            for point in points.core():
                # Slow points must leave time for a proof.
                if held >= 2 and time.process_time() - started > self.clock.timeout / 4:
                    break
                if held and _is_steep(case, point):
                    continue
                self.core.append(self.at(case, point, is_core=True))
                held += self.core[-1].status == HOLDS
                yield self.core[-1]

    def fails_at_once(self) -> bool:
        """Whether one route finds a failure in the core. That is enough to drop a candidate for a repair."""
        fails = any(outcome.status == FAILS for outcome in self.in_core())
        self.core.clear()
        return fails

    def beyond_core(self) -> Iterator[Outcome]:
        started = time.process_time()
        for case, points in self.points:
            for point in points.telling():
                if self.clock.is_late:
                    self.is_complete = False
                    return
                yield self.at(case, point)
        # Random points only fill the gaps, and a slow formula does with fewer.
        for case, points in self.points:
            for point in points.filling():
                if self.clock.is_late or time.process_time() - started > self.clock.share(0.8):
                    return
                yield self.at(case, point)

    def in_depth(self) -> Iterator[Outcome]:
        """An ordinary point with many more digits, for a difference that no number in the text betrays."""
        held = [outcome for outcome in self.core if outcome.status == HOLDS]
        for digits in self.problem.budget.deep_digits if held else ():
            if digits > self.problem.digits and not self.clock.is_late:
                started = time.process_time()
                outcome = self.deeply(held[0].trial, digits)
                if outcome.status not in (HOLDS, FAILS):
                    return
                self.deepest, seconds = outcome, time.process_time() - started
                yield outcome
                # The next depth takes several times as long, and would only be cut short.
                if 2 * seconds > self.clock.share(self.problem.budget.seconds):
                    return

    def deeply(self, trial: Trial, digits: int, seconds: float = 0) -> Outcome:
        comparison = comparison_for(self.problem.claim, self.problem.statement, digits - 2)
        deep = replace(self.trials, comparison=comparison, effort=Effort((digits,), general=True))
        with at_most(seconds or self.clock.share(2 * self.problem.budget.seconds)):
            return deep.examine(trial)
        return Outcome(trial, OPEN)

    def refutation(self, outcomes: Iterator[Outcome]) -> Judgement | None:
        """From the first failure that a second route reproduces. Two real values make the better witness."""
        lacking = []
        for outcome in outcomes:
            if outcome.status == FAILS and _is_lacking(outcome):
                lacking.append(outcome)
            elif outcome.status == FAILS and len(self.trials.doubts) < 3 and (found := self.refuted(outcome)):
                return found
        return next(filter(None, map(self.refuted, lacking[:3])), None)

    def refuted(self, outcome: Outcome, as_it_is: bool = False) -> Judgement | None:
        simplest = outcome if as_it_is else self._simplest(outcome)
        for failure in [simplest] + [outcome] * (simplest is not outcome):
            trials, doubts = self.trials, len(self.trials.doubts)
            if self.problem.statement.relation in ("<", ">") and (tie := self._tie(failure)):
                trials, failure = replace(trials, comparison=_TIED), tie
            with at_most(self.clock.timeout / 3):
                if found := trials.refutation(failure):
                    self.failure = failure
                    return replace(found, accuracy=self.trials.comparison.accuracy)
            if len(trials.doubts) == doubts:
                trials.doubts.append(failure._replace(why="the second route takes too long on a failure"))
        return None

    def _simplest(self, outcome: Outcome) -> Outcome:
        case, best, tries = self.case_of(outcome), outcome, self.problem.budget.core

        def is_better(point: Place) -> bool:
            nonlocal best, tries
            if tries <= 0 or self.clock.is_late or simplicity(point) >= simplicity(best.trial.steps[0]):
                return False
            if not case.domain.admits(point):
                return False
            tries -= 1
            found = self.at(case, point)
            if found.status == HOLDS and outcome is self.deepest:
                found = self.deeply(found.trial, outcome.digits)
            if found.status == FAILS and _is_lacking(found) <= _is_lacking(outcome):
                best = found
            return best is found

        any(map(is_better, sorted(islice(Points(case, self.problem.budget).simple(), 200), key=simplicity)))
        tries = self.problem.budget.core
        for symbol, found in case.domain.ranges.items():
            point = dict(best.trial.steps[0])
            shorter = (
                [rounded(point[symbol], d) for d in (1, 2, 3, 5, 8, 13, 21)]
                if isinstance(point[symbol], Fraction)
                else []
            )
            points = (point | {symbol: value} for value in (*simple_values(found), *shorter, *_ROUND))
            any(map(is_better, sorted(points, key=simplicity)))
        return best

    def cancelled(self, outcome: Outcome) -> Outcome | None:
        """The same trial of left - right against 0, after terms that are equal have cancelled exactly."""
        left, right = outcome.trial.sides[:2]
        found = self._against_zero(outcome, lambda: leftover(left, right))
        if (not found or found.status != FAILS) and _has_closed_forms(outcome):
            deeper = self._against_zero(outcome, lambda: opened(left, right, outcome.trial.steps[0]))
            found = deeper if deeper and deeper.status == FAILS else found
        point = {symbol: sympy.S(value) for symbol, value in outcome.trial.steps[0].items()}
        if found and found.status == FAILS and not has_true_signs(sympy.Tuple(left, right), point):
            return None
        return found

    def _against_zero(self, outcome: Outcome, difference: Callable[[], sympy.Expr]) -> Outcome | None:
        with at_most(self.clock.share(0.4)), suppress(ArithmeticError, ValueError, TypeError):
            if not (rest := difference()).has(*BOUND, *BY_QUADRATURE):
                trials = replace(self.trials, effort=Effort(self.trials.effort.digits[:1], general=True))
                found = trials.examine(replace(outcome.trial, sides=[rest, sympy.S.Zero]))
                left, right = outcome.values[0]
                if found.values and not _is_lacking(found) and (left - right).overlaps(found.values[0][0]):
                    return found
        return None

    def _tie(self, outcome: Outcome) -> Outcome | None:
        """A strict inequality fails where its sides are equal, and no number of digits can show that."""
        if not is_close(outcome):
            return None
        if outcome.status == OPEN and (found := self.cancelled(outcome)) and found.status == HOLDS:
            return outcome._replace(status=HOLDS)
        if is_moderate(outcome.trial.steps[0], 10**6):
            with at_most(self.clock.share(0.5)), suppress(ArithmeticError, ValueError):
                point = {symbol: sympy.S(value) for symbol, value in outcome.trial.steps[0].items()}
                left, right = evaluated(outcome.trial.sides, point)
                if is_provably_zero(left - right, {}) and has_true_signs(
                    sympy.Tuple(*outcome.trial.sides), point
                ):
                    return outcome._replace(status=FAILS, why=_TIED.failure(outcome.values))
        return None


def _is_steep(case: Case, point: Place) -> bool:
    """A derivative of a high order would take the time of all the other points."""
    orders = (slope.args[3] for side in case.sides for slope in parts_of_type(side, Slope))
    return any(point.get(n, 0) > _HIGHEST_CORE_ORDER for order in orders for n in order.free_symbols)


def is_close(outcome: Outcome) -> bool:
    """Whether the two sides have values that cannot be told apart."""
    return bool(outcome.values and not _is_lacking(outcome) and _overlapping(outcome.values) is False)


def _overlapping(values: Any) -> bool | None:
    return False if values[0][0].overlaps(values[0][1]) else None


_TIED = Comparison(_overlapping, "", lambda _: "the two sides are exactly equal")


def _has_closed_forms(outcome: Outcome) -> bool:
    whole = sympy.Tuple(*outcome.trial.sides)
    return bool(whole.has(Held)) and not whole.has(*BOUND, *BY_QUADRATURE)


def _is_lacking(outcome: Outcome) -> bool:
    return not all(isinstance(value, arb) for value in outcome.values[-1])


def _is_suspect(outcome: Outcome) -> bool:
    """Far out, what is slow to converge can look divergent, and both integrators can miss a peak."""
    values = outcome.values[0]
    if _is_lacking(outcome):
        return any(isinstance(value, Lack) and value.words == DIVERGES for value in values)
    pairs = zip(outcome.trial.sides, values, values[::-1], strict=True)
    return any(
        side.has(sympy.Integral) and abs(own) * 10**30 < abs(other) and not own.is_zero()
        for side, own, other in pairs
    )


def is_moderate(point: Place, most: int) -> bool:
    sizes = [abs(value) for value in point.values() if isinstance(value, Fraction) and value]
    return all(1 <= size * most <= most**2 and size.denominator <= most**2 for size in sizes)
