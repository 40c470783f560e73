"""The verdict on a paper's statement: a spot check, with light effort at a few points."""

from collections.abc import Iterator
from fractions import Fraction
from math import floor, log

from sympy import Integral, Rational, Symbol

from ..._base.numbers import exact_number
from ..._language.ranges import POINTS, Range, read_ranges, variable_of
from ..._language.reader import Reader, Statement
from ..._language.routes import spare_digits
from ..._precision import working_digits
from .._bounds.verdicts import after_spot_check
from .._claims.records import Claim
from .._findings import Judgement
from .._prover.statements import proof_of_equation
from .._search.limits import limit_proof
from .._search.problem import Problem, listed_cases
from .comparisons import comparison_for
from .trials import BY_QUADRATURE, FAILS, OPEN, Outcome, Place, Trial, Trials


def judge_statement(claim: Claim) -> Judgement:
    """The verdict with light effort: a few points, each of which must hold."""
    statement, ranges = Statement.split(claim.statement), read_ranges(claim.where)
    comparison = comparison_for(claim, statement)
    spots = list(_trials(claim, statement, ranges))
    where = tuple(text for text in claim.where if any(variable_of(text) in trial.shown for trial in spots))
    trials = Trials(claim, comparison, where=where)
    for outcome in map(trials.run, spots):
        if outcome.status == FAILS and (refutation := trials.refutation(outcome)):
            return refutation
    trials.check_derivatives()
    if unsettled := trials.doubts + [outcome for outcome in trials.outcomes if outcome.status == OPEN]:
        return trials.judgement("undecided", unsettled[0].explained)
    is_equation = statement.relation in ("==", "~")
    found = trials.support(_proof(claim), min(_digits_reached(each, is_equation) for each in trials.outcomes))
    return after_spot_check(found, trials)


def _digits_reached(outcome: Outcome, is_equation: bool) -> int:
    """The digits to which the sides agree, at the last step of a limit. Those of an inequality are known."""
    left, right = outcome.values[-1][:2]
    most = spare_digits(outcome.digits)
    with working_digits(most):
        # Against zero there is no scale but that of the terms, which are of order 1.
        scale = 1 if left.contains(0) or (is_equation and right.is_zero()) else abs(left)
        gap = (abs(left - right) if is_equation else left.rad() + right.rad()) / scale
        return most if gap.is_zero() else max(0, min(most, floor(-float(gap.upper().log()) / log(10))))


def _trials(claim: Claim, statement: Statement, ranges: dict[str, Range]) -> Iterator[Trial]:
    reader = Reader(claim.notation, lambda name: ranges.get(name, Range()).symbol(name))
    texts = [statement.left, statement.right, *([claim.remainder] if claim.limit else [])]
    cases = listed_cases(ranges)
    moving = claim.limit.partition("->")[0].strip()
    for number, case in enumerate(cases):
        scope = {name: Rational(value) for name, value in case.items()}
        sides = [reader.read(text, scope) for text in texts]
        symbols = sorted(set().union(*(side.free_symbols for side in sides)), key=str)
        sampled = [symbol for symbol in symbols if symbol.name != moving]
        # Integrals and limits get a third as many points, and the listed cases share them out.
        costly = any(side.has(Integral, *BY_QUADRATURE) for side in sides)
        count = max(1, -(-POINTS // len(cases) // (3 if moving or costly else 1))) if sampled else 1
        for index in range(number * count, (number + 1) * count):
            point = {symbol: _sample(symbol, ranges, index, turn) for turn, symbol in enumerate(sampled)}
            steps: list[Place] = [
                point | {symbol: exact_number(value, moving) for symbol in symbols if symbol.name == moving}
                for value in claim.along
            ]
            yield Trial(case, sides, steps if moving else [point])


def _sample(symbol: Symbol, ranges: dict[str, Range], index: int, turn: int) -> Fraction:
    """Each variable starts at another place in its list, so that no two are equal."""
    values = ranges.get(symbol.name, Range()).samples()
    return values[(index + turn) % len(values)]


def _proof(claim: Claim) -> str | None:
    """The prover reads the claim again as it reads a user's: as written, and with the same guards."""
    problem = Problem(claim)
    if claim.limit:
        return limit_proof(problem)
    return proof_of_equation(problem) if problem.statement.relation == "==" else None
