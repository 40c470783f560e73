"""The verdict with thorough effort, which a user's formula gets."""

import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain

from flint import arb

from ..._digits.rounding import ball_text
from ..._errors import DomainError
from ..._precision import working_digits
from .._bounds.verdicts import after_search, after_spot_check
from .._claims.records import Claim
from .._findings import Judgement, Repair, Witness, point_text
from .._judge.comparisons import printed_decimal
from .._judge.isolation import at_most
from .._judge.trials import FAILS, HOLDS, LEFT_OUT, OPEN, Outcome
from .._prover.statements import proof_of_equation
from .counterexample import Clock, Search, is_close, is_moderate
from .limits import judge_limit
from .points import simplicity
from .problem import ELEMENTARY, Problem
from .readings import may_mean_an_interval, reading_notes
from .repairs import candidates
from .tails import Hidden
from .worst_case import Climb

_HOLDING = ("proved", "confirmed")


def judgements(claim: Claim, timeout: float, deadline: float) -> Iterator[Judgement]:
    """Ever fuller judgements. The first is undecided, with no reason yet; the last is the verdict."""
    yield (found := Judgement(statement=claim.statement, where=claim.where, verdict="undecided", reason=""))
    problem, clock = Problem(claim), Clock(timeout, deadline)
    yield replace(found, notes=(*problem.notes, *reading_notes(problem, None)))
    search = None if claim.limit else Search(problem, clock)
    for found in _with_bounds(_verdicts(problem, clock, search), search):
        found = replace(found, notes=(*found.notes, *problem.notes, *reading_notes(problem, found.witness)))
        if found.verdict == "proved" and may_mean_an_interval(problem):
            found = replace(found, verdict="confirmed", proof=None)
        yield found
    if found.verdict == "refuted":
        # At most one changed formula, and one narrower domain.
        for group in candidates(problem, search, found.witness):
            if repair := _repair(group, problem, clock):
                yield (found := replace(found, repairs=(*found.repairs, repair)))


def _with_bounds(verdicts: Iterator[Judgement], search: Search | None) -> Iterator[Judgement]:
    for found in verdicts:
        yield found
    if search:
        yield from after_search(found, search)


def _verdicts(
    problem: Problem, clock: Clock, search: Search | None, proving: bool = True
) -> Iterator[Judgement]:
    if search is None:
        yield judge_limit(problem, clock)
        return
    if problem.claim.tolerance:
        yield _approximation(search)
        return
    is_identity = search.trials.comparison.is_identity
    refutation = search.refutation(search.in_core())
    if not refutation:
        with at_most(clock.share(1)):
            search.trials.check_derivatives()
    # Our own methods leave only a short search to be made. sympy's are trusted less.
    proved = None if refutation else _proof(search, trusting=False)
    if proved:
        if search.core and (found := _support(search, proved)).verdict == "proved":
            yield found  # one far point can outlast the timeout
        with at_most(clock.share(2 if problem.budget is ELEMENTARY else 0.5)):
            refutation = search.refutation(search.beyond_core())
    if not (refutation or proved):
        further = search.in_depth() if is_identity else Climb(search).outcomes()
        refutation = search.refutation(chain(search.beyond_core(), further))
    hidden = Hidden(search)
    if not (refutation or proved or printed_decimal(problem.statement)):
        refutation = _by_leftover(search) or _by_closer_look(search, hidden.in_tails())
    refutation = refutation or search.trials.refutation_at_kink()
    if not (refutation or proved):
        if is_identity and (found := _support(search, None, hidden.unseen)).verdict == "confirmed":
            yield found
        proved = _proof(search, trusting=True) if proving and is_identity else None
    if not (refutation or proved or printed_decimal(problem.statement)):
        refutation = _by_closer_look(search, hidden.in_closed_form())
    yield _with_gap(refutation, search.failure) if refutation else _support(search, proved, hidden.unseen)


def _approximation(search: Search) -> Judgement:
    """The search goes on past a failure, to find the worst."""
    climb = Climb(search)
    outcomes = [*search.in_core(), *search.beyond_core(), *climb.outcomes()]
    worst = climb.worst()
    failures = sorted((o for o in outcomes if o.status == FAILS), key=lambda o: simplicity(o.trial.steps[0]))
    return replace(search.refutation(iter(failures)) or _support(search, None), worst=worst)


def _proof(search: Search, trusting: bool) -> str | None:
    if search.problem.statement.relation == "==" and not search.trials.doubts:
        with at_most(search.clock.share(5 if trusting else 1.5)):
            return proof_of_equation(search.problem, trusting)
    return None


def _support(search: Search, proved: str | None, unseen: Outcome | None = None) -> Judgement:
    trials, problem = search.trials, search.problem
    held, unsettled = ([o for o in search.core if o.status == status] for status in (HOLDS, OPEN))
    ties = [o for o in unsettled if problem.statement.relation in ("<", ">")]
    if (
        doubts := trials.doubts
        or ties
        or (unsettled if not proved and 3 * len(unsettled) > len(held) else [])
    ):
        return trials.judgement("undecided", doubts[0].explained)
    if not trials.outcomes:
        raise DomainError("no point was found that meets all the conditions")
    if not any(outcome.status == HOLDS for outcome in trials.outcomes):
        return trials.judgement(
            "undecided", f"no point could be judged: {(unsettled or trials.outcomes)[0].explained}"
        )
    if not (proved or search.is_complete):
        return trials.judgement(
            "undecided", f"the search did not end within the timeout of {search.clock.timeout:g} s"
        )
    if trials.comparison.is_identity and not proved and problem.wanted_digits > problem.digits:
        reason = f"numbers in the formula are too small to show in {problem.digits - 2} digits"
        return trials.judgement("undecided", reason)
    if unseen and not proved:
        return trials.judgement("undecided", unseen.explained)
    found = trials.support(proved, problem.digits - 2 if trials.comparison.is_identity else None)
    return replace(found, notes=tuple(_notes(search, bool(proved))))


def _notes(search: Search, proved: bool) -> Iterator[str]:
    def simplest(outcomes: list[Outcome]) -> str:
        return min(outcomes, key=lambda outcome: simplicity(outcome.trial.steps[0])).explained

    outcomes = search.trials.outcomes
    if left_out := [o for o in outcomes if o.status == LEFT_OUT and is_moderate(o.trial.steps[0], 100)]:
        yield f"It holds where both sides have a real value. Elsewhere {simplest(left_out)}."
    if not proved and (unsettled := [outcome for outcome in outcomes if outcome.status == OPEN]):
        yield f"{len(unsettled)} more could not be judged: {simplest(unsettled)}."
    if not proved and (deepest := search.deepest):
        place = f"At {point_text(deepest.trial.shown)} the" if deepest.trial.shown else "The"
        yield f"{place} sides agree to {deepest.digits - 2} digits."


def _with_gap(refutation: Judgement, failure: Outcome | None) -> Judgement:
    """A difference too small to see in the two values is stated."""
    left, right = failure.values[0] if failure else (None, None)
    if failure and isinstance(left, arb) and isinstance(right, arb):
        with working_digits(3 * failure.digits):
            if (gap := left - right).rel_accuracy_bits() > 8 and 0 < abs(gap) < abs(left) / 10**6:
                return replace(
                    refutation,
                    reason=f"{refutation.reason}: left - right is {ball_text(gap, 3).replace('.0e', 'e')}",
                )
    return refutation


def _by_leftover(search: Search) -> Judgement | None:
    """A difference beyond any precision, as in erf(100) == 1, shows once equal terms have cancelled."""
    for held in [outcome for outcome in search.core if outcome.status == HOLDS and is_close(outcome)][:3]:
        outcome = search.cancelled(held)
        if outcome and outcome.status == FAILS and (found := _by_difference(search, held, outcome)):
            return found
    return None


def _by_closer_look(search: Search, looks: Iterator[tuple[Outcome, Outcome]]) -> Judgement | None:
    for held, closer in looks:
        if closer.trial == held.trial:
            search.deepest = closer
            found = search.refuted(closer, as_it_is=True) if closer.status == FAILS else None
        else:
            found = _by_difference(search, held, closer) if closer.status == FAILS else None
        if found:
            return found
    return None


def _by_difference(search: Search, held: Outcome, failure: Outcome) -> Judgement | None:
    """`failure` is that of left - right against 0, where `held` could not tell the sides apart."""
    with at_most(search.clock.share(2)):
        if (found := search.trials.refutation(failure)) and found.witness:
            left, right = (ball_text(value, 8) for value in held.values[0])
            witness = Witness(point=found.witness.point, left=left, right=right)
            reason = f"{found.reason}: left - right is {found.witness.left}"
            return replace(found, reason=reason, witness=witness)
    search.trials.doubts.append(held._replace(why="a second route does not reproduce a tiny difference"))
    return None


def _repair(changes: Iterator[tuple[str, Claim]], problem: Problem, clock: Clock) -> Repair | None:
    """The first change that passes the whole search."""
    started = time.process_time()
    while not clock.is_late and time.process_time() - started < clock.share(1):
        change = None
        with at_most(clock.share(0.7)):
            change = next(changes, None)
        if change is None:
            break
        what, claim = change
        with at_most(clock.share(2.5)), suppress(DomainError):
            changed = Problem(claim)
            search = None if claim.limit else Search(changed, clock)
            if search and search.fails_at_once():
                continue
            *_, found = _verdicts(changed, clock, search, proving=False)
            if search and found.verdict == "confirmed":
                found = after_spot_check(found, search.trials)
            if found.verdict in _HOLDING:
                where = claim.where[len(problem.claim.where) :]
                return Repair(change=what, statement=claim.statement, where=where, verdict=found.verdict)
    return None
