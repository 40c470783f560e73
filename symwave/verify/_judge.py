"""The verdict on one statement."""

import itertools
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

import mpmath
from flint import arb
from sympy import Expr, Integral, Rational, Symbol

from .._errors import DomainError
from .._numeric.arithmetic import Unresolved
from .._numeric.balls import to_mpf
from .._precision import working_digits
from ..catalog._numbers import exact_number, short_text
from ..symbolic._held import NODES
from ..symbolic._stable import FORMS
from ._claims import Claim
from ._comparisons import AGREEING_DIGITS, Comparison, Values, comparison_for
from ._exact import reduces_to_zero
from ._findings import Judgement, Witness
from ._ranges import POINTS, Range, read_ranges, variable_of
from ._reader import Reader, Statement
from ._routes import FIRST, SECOND, Point, first_route, second_route, spare_digits
from ._simulations import SIMULATED, is_simulated

# More digits are tried only where the first leave the answer open.
_DIGITS = (14, 40, 120)
_SHOWN_DIGITS = 8
_BY_QUADRATURE = [node for name, node in NODES.items() if name not in FORMS]


@dataclass(frozen=True)
class _Trial:
    """The sides in one listed case, and one point; for a limit, the steps towards it."""

    case: dict[str, Fraction]
    sides: list[Expr]
    steps: list[Point]

    def values(self, route: Callable[[Expr, Point, int], arb], digits: int) -> Values:
        return [[route(side, step, digits) for side in self.sides] for step in self.steps]

    @property
    def shown(self) -> dict[str, str]:
        values = self.case | {symbol.name: value for symbol, value in self.steps[-1].items()}
        return {name: short_text(value) for name, value in sorted(values.items())}


def judge_statement(claim: Claim) -> Judgement:
    statement, ranges = Statement.split(claim.statement), read_ranges(claim.where)
    comparison = comparison_for(claim, statement)
    trials = list(_trials(claim, statement, ranges))
    where = tuple(text for text in claim.where if any(variable_of(text) in trial.shown for trial in trials))
    found = partial(Judgement, statement=claim.statement, accuracy=comparison.accuracy, where=where)
    simulated = any(map(is_simulated, trials[0].sides))
    routes = SIMULATED if simulated else (FIRST, SECOND)

    unsettled = None
    for trial in trials:
        try:
            holds, values, digits = _outcome(trial, comparison)
            if holds is False:
                witness = _reproduced(trial, comparison, values, digits)
                return found(
                    verdict="refuted",
                    reason=comparison.failure(values),
                    witness=witness,
                    routes=routes,
                )
        except (ArithmeticError, DomainError) as error:
            place = ", ".join(f"{name} = {value}" for name, value in trial.shown.items())
            unsettled = unsettled or f"{error} (at {place})"
    if unsettled:
        return found(verdict="undecided", reason=unsettled)

    verdict, reason = "confirmed", comparison.success
    # Listed cases are a sample of a general statement, so reducing them would prove nothing.
    if comparison.is_identity and not trials[0].case and _reduces(trials[0].sides, ranges):
        verdict, reason = "proved", "the difference reduces to zero"
    points = tuple(trial.shown for trial in trials)
    agreeing = None if simulated else AGREEING_DIGITS
    return found(verdict=verdict, reason=reason, points=points, digits=agreeing, routes=routes[:1])


def _shown(first: arb, second: arb, most: int) -> str:
    """A value to the digits that both routes vouch for."""
    both = first.union(second)
    if both.contains(0):
        return "0"
    digits = max(1, min(most, int(both.rel_accuracy_bits() * 0.3) - 1))
    return mpmath.nstr(to_mpf(first), digits).removesuffix(".0")


def _trials(claim: Claim, statement: Statement, ranges: dict[str, Range]) -> Iterator[_Trial]:
    reader = Reader(claim.notation, lambda name: ranges.get(name, Range()).symbol(name))
    texts = [statement.left, statement.right, *([claim.remainder] if claim.limit else [])]
    listed = {name: found.cases for name, found in ranges.items() if found.cases}
    cases = [dict(zip(listed, values, strict=True)) for values in itertools.product(*listed.values())]
    moving = claim.limit.partition("->")[0].strip()
    for number, case in enumerate(cases):
        scope = {name: Rational(value) for name, value in case.items()}
        sides = [reader.read(text, scope) for text in texts]
        symbols = sorted(set().union(*(side.free_symbols for side in sides)), key=str)
        sampled = [symbol for symbol in symbols if symbol.name != moving]
        # Integrals and limits get a third as many points, and the listed cases share them out.
        costly = any(side.has(Integral, *_BY_QUADRATURE) for side in sides)
        count = max(1, -(-POINTS // len(cases) // (3 if moving or costly else 1))) if sampled else 1
        for index in range(number * count, (number + 1) * count):
            point = {symbol: _sample(symbol, ranges, index, turn) for turn, symbol in enumerate(sampled)}
            steps = [
                point | {symbol: exact_number(value, moving) for symbol in symbols if symbol.name == moving}
                for value in claim.along
            ]
            yield _Trial(case, sides, list(steps) if moving else [point])


def _sample(symbol: Symbol, ranges: dict[str, Range], index: int, turn: int) -> Fraction:
    """Each variable starts at another place in its list, so that no two are equal."""
    values = ranges.get(symbol.name, Range()).samples()
    return values[(index + turn) % len(values)]


def _outcome(trial: _Trial, comparison: Comparison) -> tuple[bool, Values, int]:
    for digits in _DIGITS:
        with working_digits(spare_digits(digits)), suppress(Unresolved):
            values = trial.values(first_route, digits)
            holds = comparison.holds(values)
            if holds is not None:
                return holds, values, digits
    raise Unresolved("the values do not settle the question")


def _reproduced(trial: _Trial, comparison: Comparison, values: Values, digits: int) -> Witness:
    with working_digits(spare_digits(digits)):
        again = trial.values(second_route, digits)
        pairs = [pair for steps in zip(values, again, strict=True) for pair in zip(*steps, strict=True)]
        if comparison.holds(again) is not False or not all(a.overlaps(b) for a, b in pairs):
            raise Unresolved("a second route does not reproduce the failure")
        for most in range(_SHOWN_DIGITS, digits + 1):
            left, right = (_shown(values[-1][side], again[-1][side], most) for side in (0, 1))
            if left != right:
                break
    return Witness(point=trial.shown, left=left, right=right)


def _reduces(sides: list[Expr], ranges: dict[str, Range]) -> bool:
    difference = sides[0] - sides[1]
    return reduces_to_zero(difference, {s: ranges.get(s.name, Range()) for s in difference.free_symbols})
