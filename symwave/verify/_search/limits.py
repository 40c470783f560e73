"""Whether RHS / LHS tends to 1 towards a limit, and how fast.

The steps are t = 10, 10^2, 10^4, 10^8 and so on, where t is the variable, or 1 over its distance from a
finite limit. Each doubles ln t, so a power of 1 / ln t falls geometrically, and can be extrapolated.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from math import log
from typing import Any, NamedTuple

import mpmath
import sympy
from flint import arb
from mpmath import mpf
from sympy import Expr, Symbol
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from ..._base.numbers import exact_number
from ..._errors import DomainError
from ..._expr.functions import parts_of_type
from ..._language.building import evaluated
from ..._language.reader import Reader
from ..._numeric.balls import to_mpf
from ..._precision import working_digits
from .._findings import Judgement, Order, point_text
from .._judge.comparisons import Comparison, Values, comparison_for
from .._judge.isolation import at_most
from .._judge.trials import FAILS, HOLDS, LEFT_OUT, OPEN, Effort, Outcome, Place, Trials, value_text
from .._prover.asymptotics import Excess, Way
from .._prover.region import Region
from .._prover.statements import excess_of, proof_of_limit
from .counterexample import Clock
from .orders import fate_of, is_bounded, order_of
from .points import Points
from .problem import ELEMENTARY, Case, Problem

_LIMIT = re.compile(r"(.+?)(?:->|→)(.+?)\^?([+-]?)")
_NO_VALUES = "the sides have no real values in the domain"
_LONG_STEPS = [10 ** (2**power) for power in range(12)]
_SHORT_STEPS = [2**power for power in range(1, 14)]


class Approach(NamedTuple):
    """A variable on its way to a limit. `side` is the sign of an infinite one, or of the way there."""

    symbol: Symbol
    target: Expr
    side: int
    is_whole: bool = False
    is_wavy: bool = False

    def at(self, t: int, turn: int) -> Any:
        # Round steps would hide sin(pi*n) and (-1)^n.
        size = Fraction(t) + (turn % 2 if self.is_whole else Fraction(37 + 11 * turn, 100)) * self.is_wavy
        if self.target.is_infinite:
            return self.side * size
        value = self.target + sympy.Rational(self.side / size)
        return Fraction(value.p, value.q) if value.is_Rational else value

    @property
    def scale(self) -> tuple[str, int]:
        """t, as a formula and its power."""
        if self.target.is_infinite:
            return self.symbol.name if self.side > 0 else f"|{self.symbol}|", 1
        return self.symbol.name if not self.target and self.side > 0 else f"|{self.symbol - self.target}|", -1


def judge_limit(problem: Problem, clock: Clock) -> Judgement:
    """An exact expansion has the last word, since a limit may set in beyond every step."""
    found, proof = _by_values(problem, clock), None
    if found.verdict == "confirmed" or (found.verdict == "undecided" and _NO_VALUES not in found.reason):
        with at_most(clock.share(3)):
            proof = limit_proof(problem)
    if proof is None:
        return found
    reason = "the error is of that order or smaller" if problem.claim.remainder else "the error tends to 0"
    return replace(found, verdict="proved", proof=proof, reason=found.reason if found.points else reason)


def limit_proof(problem: Problem) -> str | None:
    return proof_of_limit(problem, lambda case: [Way(*each[:3]) for each in _approaches(problem, case)])


def _by_values(problem: Problem, clock: Clock) -> Judgement:
    claim = problem.claim
    accuracy = f"+ O({claim.remainder}) as {claim.limit}" if claim.remainder else f"as {claim.limit}"
    more = (30,) if problem.is_costly else (100, 300, 900) if problem.budget is ELEMENTARY else (100, 300)
    effort = Effort((problem.digits + 2, *(problem.digits + extra for extra in more)), general=True)
    trials = Trials(
        claim, Comparison(_is_resolved, "", lambda _: "", accuracy=accuracy), effort, problem.where
    )
    found: list[Judgement] = []
    for case in problem.cases:
        approaches = _approaches(problem, case)
        budget = problem.budget._replace(core=3 if problem.is_costly else 8)
        for point in Points(case, budget, len(problem.cases), approaches[0].symbol).core():
            for approach in approaches:
                if judgement := _Run(trials, case, point, approach, problem, clock).judgement():
                    if judgement.verdict == "refuted":
                        return judgement
                    found.append(judgement)
    if not found:
        return trials.judgement("undecided", f"{_NO_VALUES} as {claim.limit}")
    if undecided := [judgement for judgement in found if judgement.verdict == "undecided"]:
        return undecided[0]
    # Special values, such as eps = 0, may converge faster than the rest.
    slowest = min(found, key=lambda j: (j.order is None, *(_speed(j) if j.order else ())))
    return replace(slowest, points=tuple(point for judgement in found for point in judgement.points))


def _speed(judgement: Judgement) -> tuple[float, float]:
    order = judgement.order
    return (1e9, 0) if not order or order.power is None else (order.power, order.log_power or 0)


def _approaches(problem: Problem, case: Case) -> list[Approach]:
    text = problem.claim.limit
    if not (match := _LIMIT.fullmatch(text.strip())):
        raise DomainError(f"a limit looks like 'n -> oo', 'x -> 0' or 'eps -> 1-', not {text[:40]!r}")
    reader = Reader({}, Symbol, literal=True)
    name, target = str(reader.read(match[1], {})), evaluated(reader.read(match[2], {}))
    symbol = next((symbol for symbol in case.domain.symbols if symbol.name == name), None)
    if symbol is None:
        raise DomainError(f"the limit is in {name[:40]}, which is not a free variable of the formula")
    if target.free_symbols or not target.is_extended_real:
        raise DomainError(f"{name} must tend to a number, oo or -oo")
    found, whole = case.domain.ranges[symbol], sympy.Tuple(*case.sides)
    sides = [int(sympy.sign(target))] if target.is_infinite else {"+": [1], "-": [-1], "": [1, -1]}[match[3]]
    waves = [part for part in parts_of_type(whole, sympy.Basic) if _is_wavy(part) and part.has(symbol)]
    approaches = [
        Approach(symbol, target, side, found.integer, bool(waves and target.is_infinite)) for side in sides
    ]
    if target.is_infinite:
        end = found.high if sides[0] > 0 else found.low
        is_reached = [end is None or end * sides[0] >= 64]
    else:
        is_reached = [
            found.contains(Fraction(str(target.evalf(40))) + Fraction(side, 10**20)) for side in sides
        ]
        if any(is_reached):
            # The domain may go on past the target by less than that.
            ends = [(side, case.domain.exact_end(symbol, side)[0]) for side in sides]
            is_reached = [
                end.is_infinite or not Region({}).is_nonnegative(side * (target - end)) for side, end in ends
            ]
    if not any(is_reached):
        raise DomainError(f"{name} cannot approach {match[2].strip()} within its domain")
    return [approach for approach, reached in zip(approaches, is_reached, strict=True) if reached]


def _as_text(formula: Expr) -> str:
    return str(formula).replace("**", "^").replace("log(", "ln(")


def _is_wavy(part: sympy.Basic) -> bool:
    is_signed = part.is_Pow and part.base.is_negative
    waves = (sympy.floor, sympy.ceiling, sympy.besselj, sympy.bessely, sympy.Si, sympy.Ci, sympy.sinc)
    return bool(is_signed or isinstance(part, (TrigonometricFunction, *waves)))


def _is_resolved(values: Values) -> bool | None:
    """Whether the difference of the sides is known to some digits."""
    left, right = values[0][:2]
    is_known = (left - right).rel_accuracy_bits() > 26 and (left.is_zero() or left.rel_accuracy_bits() > 26)
    return True if is_known else None


def _is_exact(outcome: Outcome) -> bool:
    """At special values of the other variables the sides may agree to every digit, which shows no order."""
    with working_digits(3 * outcome.digits + 10):
        small = arb(10) ** (10 - outcome.digits)
        return bool(outcome.values) and all(
            left.overlaps(right) and abs(left - right) < small * abs(remainder)
            for left, right, remainder in outcome.values
        )


def _differs(values: Values) -> bool | None:
    return None if values[0][0].overlaps(values[0][1]) else False


class _Step(NamedTuple):
    """`gap` is left - right, and `error` its ratio to left. Both are 0 where all digits agree."""

    t: int
    outcome: Outcome
    gap: mpf
    error: mpf


class _Run:
    """One approach to the limit, with the other variables fixed."""

    def __init__(
        self, trials: Trials, case: Case, point: Place, approach: Approach, problem: Problem, clock: Clock
    ) -> None:
        self._trials, self._case, self._point, self._approach = trials, case, dict(point), approach
        self._problem, self._clock, self._trouble = problem, clock, ""

    def judgement(self) -> Judgement | None:
        """None if the sides have no values along this way."""
        claim = self._problem.claim
        if claim.remainder and len(claim.along) >= 3:
            return self._bounded([exact_number(value, "a step") for value in claim.along])
        steps = self._steps(_LONG_STEPS)
        is_long = sum(bool(step.gap) for step in steps) >= 5
        short = [] if is_long else self._steps(_SHORT_STEPS)
        if max(len(steps), len(short)) < 4:
            return self._undecided(self._trouble) if self._trouble else None
        steps = steps if is_long or (len(steps) >= 3 and not steps[-1].gap) or len(short) < 4 else short
        measured = [step for step in (steps if is_long else short) if step.gap]
        order = order_of(
            [(log(s.t), s.gap, s.error) for s in measured],
            *self._approach.scale,
            is_long and not self._approach.is_wavy,
        )
        if claim.remainder and len(measured) >= 3:
            found = self._by_expansion(measured) or self._staying_bounded(measured, is_long, order)
        else:
            found = self._converging(steps, steps[-1].t >= 10**16)
            found = (found.verdict != "refuted" and self._by_expansion(measured)) or found
        if found.verdict == "refuted" and self._excess and self._excess.coefficient == 0:
            return self._undecided("the limit holds here by its expansion, but sets in beyond the steps")
        # Where the limit is missed, the steps may have met the very change from one order to another.
        is_telling = found and order and (found.verdict == "confirmed" or "roughly" not in order.remainder)
        return found and replace(found, order=order if is_telling else None)

    def _steps(self, sizes: Iterable[int]) -> list[_Step]:
        """The last unbroken run of steps at which both sides have values."""
        steps: list[_Step] = []
        for turn, t in enumerate(sizes):
            point = self._point | {self._approach.symbol: self._approach.at(t, turn)}
            outcome = Outcome(self._case.trial(point), LEFT_OUT)
            if self._case.domain.admits(point):
                outcome = outcome._replace(status=OPEN, why="the values take too long")
                with at_most(self._clock.share(3 * self._problem.budget.seconds)):
                    outcome = self._trials.examine(outcome.trial)
            if step := self._step(t, outcome):
                steps.append(step)
                if self._problem.is_costly and len(steps) > 3 and not (steps[-1].gap or steps[-2].gap):
                    break
                continue
            if outcome.status in (OPEN, FAILS):
                self._trouble = outcome.explained
            if len(steps) >= 3 or self._clock.is_late or "too long" in outcome.why:
                break
            steps = []
        return steps

    def _step(self, t: int, outcome: Outcome) -> _Step | None:
        if not outcome.values or not all(isinstance(value, arb) for value in outcome.values[0]):
            return None
        left, right = outcome.values[0][:2]
        with working_digits(3 * outcome.digits):
            # Against 0 there is no relative error, so the other side must simply tend to 0.
            scale = arb(1) if 0 in self._case.sides[:2] else left if not left.is_zero() else right
            if outcome.status == HOLDS and not scale.is_zero():
                return _Step(t, outcome, to_mpf(left - right), to_mpf((left - right) / scale))
            if (left - right).is_zero() or abs(left - right) < abs(scale) / 10 ** (outcome.digits - 10):
                return _Step(t, outcome, mpf(0), mpf(0))
        return None

    def _converging(self, steps: Sequence[_Step], is_long: bool) -> Judgement:
        converges, words = fate_of([step.error for step in steps], is_long)
        what = "the difference" if 0 in self._case.sides[:2] else "the relative error"
        if converges:
            trials = replace(self._trials, outcomes=[step.outcome._replace(status=HOLDS) for step in steps])
            return replace(trials.support(None, None), reason=f"{what} {words}")
        if converges is None:
            return self._undecided(f"{what} {words} (up to {point_text(steps[-1].outcome.trial.shown)})")
        # The nearest step that shows the fate is the simplest witness.
        telling = [s for s in steps[:-1] if abs(s.error / steps[-1].error - 1) < 0.02][:1] or steps[3:4]
        found = self._refuted_at((*telling, *reversed(steps[-3:])), f"{what} {words}")
        return found or self._undecided("a second route does not reproduce the failure")

    @cached_property
    def _excess(self) -> Excess | None:
        with at_most(self._clock.share(0.5)):
            return excess_of(self._case, Way(*self._approach[:3]), self._point)
        return None

    def _by_expansion(self, measured: Sequence[_Step]) -> Judgement | None:
        """The refutation, if the exact expansion has a term that is too large. It may show at no step."""
        if not (found := self._excess) or Region({}).signs(found.coefficient) not in ({1}, {-1}):
            return None
        true, claimed, order = (
            _as_text(part)
            for part in (sympy.expand(found.claimed + found.coefficient), found.claimed, found.order)
        )
        name = "the constant term" if found.order == 1 else f"the coefficient of {order}"
        return self._refuted_at(
            [*measured[2:3], measured[-1]], f"{name} is {true} on the left, but {claimed} on the right"
        )

    def _staying_bounded(self, measured: Sequence[_Step], is_long: bool, order: Order | None) -> Judgement:
        """Whether the error stays within a constant times the claimed remainder."""
        remainder, last = self._problem.claim.remainder, measured[-1]
        with working_digits(30):
            sizes = [abs(to_mpf(step.outcome.values[0][2])) for step in measured]
            if not all(sizes):
                return self._undecided(f"{remainder} is 0 on the way")
            ratios = [abs(step.gap) / size for step, size in zip(measured, sizes, strict=True)]
            holds = is_bounded(ratios, is_long, self._approach.is_wavy)
            why = (
                f"the error over {remainder} goes {', '.join(mpmath.nstr(ratio, 3) for ratio in ratios[-4:])}"
            )
            if holds is False and order and order.power is not None and order.remainder.startswith("order"):
                weight = last.gap * mpf(last.t) ** order.power * log(last.t) ** (order.log_power or 0)
                term = order.remainder.removeprefix("order ")
                why = f"the coefficient of {term} is off by about {mpmath.nstr(weight, 3)}: {why}"
        if holds:
            trials = replace(self._trials, outcomes=[step.outcome for step in measured])
            return replace(trials.support(None, None), reason="the error shrinks at that order or faster")
        refutation = self._refuted_at(measured[-2:], why) if holds is False else None
        return refutation or self._undecided(f"{why}, up to {point_text(last.outcome.trial.shown)}")

    def _refuted_at(self, steps: Iterable[_Step], why: str) -> Judgement | None:
        trials = replace(self._trials, comparison=replace(self._trials.comparison, holds=_differs), doubts=[])
        for step in steps:
            with at_most(self._clock.timeout / 6):
                if found := trials.refutation(step.outcome._replace(why=why)):
                    return found
        return None

    def _bounded(self, values: Sequence[Any]) -> Judgement | None:
        """The same, along the steps that the claim itself gives."""
        points = [self._point | {self._approach.symbol: value} for value in values]
        if not all(map(self._case.domain.admits, points)):
            return None
        claim = replace(self._problem.claim, along=tuple(map(value_text, values)))
        trials = replace(
            self._trials, comparison=comparison_for(claim, self._problem.statement), outcomes=[], doubts=[]
        )
        outcome = trials.run(self._case.trial(*points))
        if outcome.status == FAILS:
            return trials.refutation(outcome) or self._undecided(trials.doubts[0].explained)
        if outcome.status == OPEN and not _is_exact(outcome):
            return self._undecided(outcome.explained)
        return trials.support(None, None) if outcome.status == HOLDS else None

    def _undecided(self, reason: str) -> Judgement:
        return self._trials.judgement("undecided", reason)
