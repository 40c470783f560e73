"""Trials of a statement at points, and the verdict that they allow. An `Effort` says how hard each one is."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from decimal import Context, Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import mpmath
from flint import arb
from sympy import Expr, Symbol, Tuple

from ..._base.numbers import short_text
from ..._digits.rounding import ball_text
from ..._errors import DomainError
from ..._expr.functions import parts_of_type
from ..._expr.slope import Slope
from ..._language.building import evaluated
from ..._language.reader import Statement
from ..._language.routes import (
    DIVERGES,
    FIRST,
    GENERAL_SECOND,
    NO_DERIVATIVE,
    NOT_REAL,
    SECOND,
    UNDEFINED,
    Lack,
    first_route,
    second_route,
    spare_digits,
    stays_real,
)
from ..._language.simulations import SIMULATED, is_simulated
from ..._numeric.arithmetic import Unresolved
from ..._numeric.balls import to_mpf
from ..._precision import working_digits
from ...symbolic._shared import FORMS, NODES
from .._claims.records import Claim
from .._findings import Judgement, Witness, point_text
from .comparisons import Comparison, Values

HOLDS, FAILS, LEFT_OUT, OPEN = "holds", "fails", "left out", "open"
BY_QUADRATURE = [node for name, node in NODES.items() if name not in FORMS]
_LEAST_SLOPE = 1e-12
_SHOWN_DIGITS, _MOST_SHOWN_DIGITS = 8, 80

# A value is a fraction, or an exact constant such as pi/2.
Place = Mapping[Symbol, Any]


@dataclass(frozen=True)
class Effort:
    # More digits are tried only where the first leave the answer open.
    digits: tuple[int, ...] = (14, 40, 120)
    # Whether the routes allow for any formula, and for points at which it has no value.
    general: bool = False


@dataclass(frozen=True)
class Trial:
    """The sides in one listed case, and one point; for a limit, the steps towards it."""

    case: dict[str, Fraction]
    sides: list[Expr]
    steps: list[Place]

    def values(self, route: Callable[..., Any], digits: int, general: bool) -> Values:
        return [[_value(route, side, step, digits, general) for side in self.sides] for step in self.steps]

    @property
    def shown(self) -> dict[str, str]:
        values = self.case | {symbol.name: value for symbol, value in self.steps[-1].items()}
        return {name: value_text(value) for name, value in sorted(values.items())}


class Outcome(NamedTuple):
    trial: Trial
    status: str
    values: Values = ()
    digits: int = 0
    why: str = ""

    @property
    def explained(self) -> str:
        return f"{self.why} (at {point_text(self.trial.shown)})" if self.trial.shown else self.why


@dataclass
class Trials:
    """The trials of one statement, and the verdict that they allow."""

    claim: Claim
    comparison: Comparison
    effort: Effort = Effort()
    where: tuple[str, ...] = ()
    outcomes: list[Outcome] = field(default_factory=list)
    # Failures that the second route did not reproduce. They refute nothing, but they forbid a pass.
    doubts: list[Outcome] = field(default_factory=list)
    # A kink among other points is left out, like a pole. It is a failure if the claim is about nothing else.
    needs_derivative: bool = False

    def run(self, trial: Trial) -> Outcome:
        self.outcomes.append(self.examine(trial))
        return self.outcomes[-1]

    def examine(self, trial: Trial) -> Outcome:
        outcome = Outcome(trial, OPEN, why="the values do not settle the question")
        for attempt, digits in enumerate(self.effort.digits):
            try:
                with working_digits(spare_digits(digits)):
                    values = trial.values(first_route, digits, self.effort.general)
                    status, why = self._status(values, trial, digits)
            except Unresolved:
                continue
            except (ArithmeticError, DomainError) as error:
                return Outcome(trial, OPEN, why=str(error))
            outcome = Outcome(trial, status, values, digits, why)
            # What seems undefined may only have lost all its digits.
            if status != OPEN and (attempt or not any(value is UNDEFINED for value in values[-1])):
                break
        return outcome

    def _status(self, values: Values, trial: Trial, digits: int) -> tuple[str, str]:
        for step, point in zip(values, trial.steps, strict=True):
            lacks = {
                side: value
                for side, value in zip(("left", "right", "remainder"), step, strict=False)
                if isinstance(value, Lack)
            }
            if not lacks:
                continue
            side, lack = next(iter(lacks.items()))
            is_equation = Statement.split(self.claim.statement).relation in ("==", "~")
            is_fatal = lack is NOT_REAL or (lack is NO_DERIVATIVE and self.needs_derivative)
            other = step[place := side == "left"]
            is_lost = isinstance(other, arb) and other.contains(0) and not other.is_zero()
            may_hide = is_equation and lack is NOT_REAL and is_lost
            if may_hide and not _value(stays_real, trial.sides[place], point, digits, True):
                return OPEN, "the values do not settle the question"  # what has cancelled may be complex too
            if is_equation and len(lacks) == 1 and (is_fatal or lack.words == DIVERGES):
                return FAILS, f"the {side} side {lack.words} where the other has a real value"
            if self.comparison.is_identity and lack.sign and step[0] == step[1]:
                return HOLDS, ""
            return LEFT_OUT, f"the {side} side {lack.words}"
        holds = self.comparison.holds(values)
        if holds is None:
            return OPEN, "the values do not settle the question"
        return (HOLDS, "") if holds else (FAILS, self.comparison.failure(values))

    def refutation(self, outcome: Outcome) -> Judgement | None:
        """The verdict on a failure, if the second route reproduces it."""
        why = "a second route does not reproduce the failure"
        for digits in _digits_to_reproduce(outcome) if self.effort.general else [outcome.digits]:
            try:
                if witness := self._witness(outcome, digits):
                    return self.judgement(
                        "refuted", outcome.why, witness=witness, routes=self._routes(outcome)
                    )
            except (ArithmeticError, DomainError) as error:
                why = f"{why}: {error}"
                break
        self.doubts.append(outcome._replace(why=why))
        return None

    def refutation_at_kink(self) -> Judgement | None:
        """The verdict if a derivative is given a value, and exists at none of the points."""
        if not self.outcomes or any(outcome.status != LEFT_OUT for outcome in self.outcomes):
            return None
        strict = replace(self, needs_derivative=True)
        kinks = [o.trial for o in self.outcomes if any(value is NO_DERIVATIVE for value in o.values[-1])]
        failures = (outcome for outcome in map(strict.examine, kinks[:2]) if outcome.status == FAILS)
        return next(filter(None, map(strict.refutation, failures)), None)

    def check_derivatives(self) -> None:
        """At one point that held, differences must give what the rules of calculus gave."""
        for outcome in [outcome for outcome in self.outcomes if outcome.status == HOLDS][:1]:
            for slope in parts_of_type(Tuple(*outcome.trial.sides), Slope):
                *_, order, at_point = slope.args
                is_bound = any(symbol.is_Dummy for symbol in slope.free_symbols)
                is_by_rule = not is_bound and order.is_Integer and slope.rule(int(order))
                trial = replace(outcome.trial, sides=[slope, at_point])
                if is_by_rule and _routes_differ(trial, self.effort.general):
                    self.doubts.append(outcome._replace(why="the two routes differ on a derivative"))

    def _witness(self, outcome: Outcome, digits: int) -> Witness | None:
        with working_digits(spare_digits(max(digits, outcome.digits))):
            values, again = outcome.values, outcome.trial.values(second_route, digits, self.effort.general)
            pairs = [pair for steps in zip(values, again, strict=True) for pair in zip(*steps, strict=True)]
            status, _ = self._status(again, outcome.trial, digits)
            if status != FAILS or not all(_is_same(*pair) for pair in pairs):
                return None
            for most in (*range(_SHOWN_DIGITS, min(digits, _MOST_SHOWN_DIGITS) + 1), _SHOWN_DIGITS):
                left, right = (_shown(values[-1][side], again[-1][side], most) for side in (0, 1))
                if left != right:
                    break
        return Witness(point=outcome.trial.shown, left=left, right=right)

    def support(self, proof: str | None, digits: int | None) -> Judgement:
        """The verdict when nothing has failed."""
        held = [outcome for outcome in self.outcomes if outcome.status == HOLDS]
        return self.judgement(
            "proved" if proof else "confirmed",
            "the difference reduces to zero"
            if proof and self.comparison.is_identity
            else self.comparison.success,
            proof=proof or None,
            points=tuple(outcome.trial.shown for outcome in held),
            digits=None if self._routes(held[0]) == SIMULATED else digits,
            routes=self._routes(held[0])[:1],
        )

    def judgement(self, verdict: str, reason: str, **grounds: Any) -> Judgement:
        return Judgement(
            statement=self.claim.statement,
            accuracy=self.comparison.accuracy,
            where=self.where,
            verdict=verdict,
            reason=reason,
            **grounds,
        )

    def _routes(self, outcome: Outcome) -> tuple[str, str]:
        if any(map(is_simulated, outcome.trial.sides)):
            return SIMULATED
        return FIRST, GENERAL_SECOND if self.effort.general else SECOND


def value_text(value: Fraction | Expr) -> str:
    """A point's value, exactly wherever that is short enough to read."""
    if isinstance(value, Expr):
        return str(value)
    text = short_text(value)
    if text.startswith("about") and max(abs(value.numerator), value.denominator) < 10**_MOST_SHOWN_DIGITS:
        decimal = Context(prec=_MOST_SHOWN_DIGITS).divide(
            Decimal(value.numerator), Decimal(value.denominator)
        )
        return f"{decimal:f}" if decimal == value else str(value)
    return text


def _value(route: Callable[..., Any], side: Expr, step: Place, digits: int, general: bool) -> Any:
    constants = {symbol: given for symbol, given in step.items() if isinstance(given, Expr)}
    rest = {symbol: given for symbol, given in step.items() if symbol not in constants}
    return route(evaluated(side, constants) if constants else side, rest, digits, general)


def _digits_to_reproduce(outcome: Outcome) -> list[int]:
    """As few as will show the gap, and then as many as the first route needed, and more."""
    left, right = outcome.values[-1][:2]
    few = 11
    if isinstance(left, arb) and isinstance(right, arb) and not left.overlaps(right):
        with working_digits(spare_digits(outcome.digits)):
            few += max(0, int(mpmath.mag(to_mpf(abs(left) + abs(right)) / to_mpf(left - right)) * 0.302) - 4)
    return sorted({few, max(few, outcome.digits), 2 * max(few, outcome.digits)})


def _routes_differ(trial: Trial, general: bool) -> bool:
    """On a derivative and its function, whose size limits what differences can show."""
    trial = replace(trial, steps=trial.steps[:1])
    with suppress(ArithmeticError, DomainError), working_digits(spare_digits(14)):
        ((slope, size),) = trial.values(first_route, 14, general)
        ((again,),) = replace(trial, sides=trial.sides[:1]).values(second_route, 12, general)
        if all(isinstance(value, arb) for value in (slope, size, again)):
            return bool(abs(slope - again) > (abs(slope) + abs(size)) / 10**12 + _LEAST_SLOPE)
    return False


def _is_same(first: arb | Lack, second: arb | Lack) -> bool:
    return (
        bool(first.overlaps(second))
        if isinstance(first, arb) and isinstance(second, arb)
        else first == second
    )


def _shown(first: arb | Lack, second: arb, most: int) -> str:
    """A value to the digits that both routes vouch for."""
    if isinstance(first, Lack):
        if first is NO_DERIVATIVE:
            return "no derivative"
        return ("divergent", "oo", "-oo")[first.sign] if first.words == DIVERGES else "not real"
    both = first.union(second)
    if both.contains(0):
        return "0"
    digits = max(1, min(most, int(both.rel_accuracy_bits() * 0.3) - 1))
    return ball_text(first, digits)
