"""What a proof by enclosure adds to the verdict of the search."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from ..._errors import DomainError
from .._findings import Judgement, point_text
from .._judge.isolation import at_most
from .._judge.trials import FAILS, HOLDS, Trials
from .._search.counterexample import Search
from .._search.problem import Problem
from .._search.worst_case import Climb
from .claims import LIGHT, THOROUGH, Attempt, attempted, is_bound
from .worst import enclosed

_UNREPRODUCED = "an enclosure shows a failure that the two routes do not reproduce"


def after_search(found: Judgement, search: Search) -> Iterator[Judgement]:
    """Ever fuller judgements. A proof that runs out of time leaves the verdict so far."""
    problem, trials = search.problem, search.trials
    if not is_bound(problem):
        return
    if found.verdict != "refuted":
        attempt = Attempt()
        with at_most(search.clock.share(12)):
            attempt = attempted(problem, int(search.clock.share(THOROUGH)))
        held = [outcome for outcome in trials.outcomes if outcome.status == HOLDS]
        if attempt.failures:
            found = replace(_refutation(search, attempt.failures), worst=found.worst)
        elif attempt.proof and held and not any(doubt.status == FAILS for doubt in trials.doubts):
            found = replace(_proved(trials.support(None, None), attempt), worst=found.worst)
        elif attempt.part:
            found = replace(found, notes=(*found.notes, attempt.part))
    if found.worst:
        climb = Climb(search)
        found = replace(found, worst=(worst := climb.worst() or found.worst))
        yield found
        # The worst on either side, as a good approximation errs both ways by nearly as much.
        usable = sorted(filter(climb.is_usable, trials.outcomes), key=climb.strain)
        tops = {bool(outcome.values[0][0] < outcome.values[0][1]): outcome for outcome in usable}
        with at_most(search.clock.share(6)):
            starts = [(search.case_of(top), dict(top.trial.steps[0])) for top in tops.values()]
            found = replace(found, worst=enclosed(worst, problem, starts, found.verdict == "proved"))
    yield found


def _refutation(search: Search, failures: list) -> Judgement:
    for case, point in failures:
        outcome = search.at(case, point, is_core=True)
        if outcome.status == FAILS and (found := search.refuted(outcome)):
            return found
        for digits in (120, 450):
            deeper = search.deeply(outcome.trial, digits, search.clock.share(2))
            if deeper.status == FAILS and (found := search.refuted(deeper, as_it_is=True)):
                return found
    return search.trials.judgement("undecided", f"{_UNREPRODUCED} (at {point_text(outcome.trial.shown)})")


def after_spot_check(found: Judgement, trials: Trials) -> Judgement:
    """For the papers, and for repairs. Only work is counted, so the verdict is the same on every machine."""
    with suppress(DomainError):
        if trials.comparison.strain and is_bound(problem := Problem(trials.claim)):
            attempt = attempted(problem, LIGHT)
            for case, point in attempt.failures:
                outcome = trials.run(case.trial(point))
                refutation = trials.refutation(outcome) if outcome.status == FAILS else None
                return refutation or trials.judgement(
                    "undecided", outcome._replace(why=_UNREPRODUCED).explained
                )
            if attempt.proof:
                return _proved(found, attempt)
            return replace(found, notes=(attempt.part,)) if attempt.part else found
    return found


def _proved(found: Judgement, attempt: Attempt) -> Judgement:
    return replace(found, verdict="proved", reason=f"{found.reason} on the whole domain", proof=attempt.proof)
