"""Statements that come down to plain ones: chains, claims under an implicit condition, antiderivatives."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from ..._errors import DomainError
from ..._language.reader import Statement
from ..._language.syntax import LIMITS, parse
from ...catalog import QUANTITIES
from .._claims.records import Claim
from .._findings import Judgement
from . import full_check
from .antiderivatives import indefinite_integrals, judge_antiderivative
from .counterexample import Clock
from .implicit import Solved, solved
from .remainders import with_remainder

_WEAKEST_FIRST = ("refuted", "undecided", "confirmed", "proved")


def judgements(claim: Claim, timeout: float, deadline: float) -> Iterator[Judgement]:
    """Ever fuller judgements of any statement, as `full_check.judgements` gives them for a plain one."""
    yield Judgement(statement=claim.statement, where=claim.where, verdict="undecided", reason="")
    if len(links := Statement.links(claim.statement)) > 1:
        yield from _of_chain(claim, links, timeout, deadline)
    elif bounded := with_remainder(claim):
        for found in judgements(bounded, timeout, deadline):
            order = f" + O({bounded.remainder})"
            repairs = tuple(
                replace(r, statement=r.statement.replace(" ~ ", " == ") + order) for r in found.repairs
            )
            yield replace(found, statement=claim.statement, accuracy=f"as {claim.limit}", repairs=repairs)
    elif solution := solved(claim):
        yield from _of_branches(claim, solution, timeout, deadline)
    elif indefinite_integrals(claim.statement):
        judge = partial(full_check.judgements, timeout=timeout, deadline=deadline)
        yield from judge_antiderivative(claim, judge, Clock(timeout, deadline))
    else:
        for found in full_check.judgements(claim, timeout, deadline):
            yield found
        if found.verdict == "undecided" and (approach := _as_approach(claim)):
            with suppress(DomainError):
                *_, slow = full_check.judgements(approach, timeout, deadline)
                if slow.verdict in ("proved", "confirmed"):
                    yield replace(slow, statement=claim.statement, accuracy="", order=None)


def _as_approach(claim: Claim) -> Claim | None:
    """`limit(f, n, oo) == g` for a quantity, which sympy cannot follow, as f - g ~ 0 on the way there."""
    tree = parse(claim.statement)
    if [sign.text for sign in tree.signs] != ["=="] or not QUANTITIES.keys() & {n.text for n in tree.walk()}:
        return None
    for call, other in (tree.parts, tree.parts[::-1]):
        if call.kind == "call" and call.text in LIMITS and len(call.parts) == 3:
            body, name, point, value = (claim.statement[p.start : p.end] for p in (*call.parts, other))
            if name not in {node.text for node in other.walk()}:
                return replace(claim, statement=f"({body}) - ({value}) ~ 0", limit=f"{name} -> {point}")
    return None


def _of_chain(claim: Claim, links: list[str], timeout: float, deadline: float) -> Iterator[Judgement]:
    """Each link is judged on the domain of the whole chain."""
    statements = [Statement.split(link) for link in links]
    sides = (side for each in statements for side in (each.left, each.right))
    members = tuple(side for side in dict.fromkeys(sides) if not indefinite_integrals(side))
    found = []
    for link, statement in zip(links, statements, strict=True):
        part = replace(claim, statement=link, chain=members)
        if statement.relation != "~" and any(each.relation == "~" for each in statements):
            part = replace(part, tolerance="", limit="", along=(), remainder="")
        for last in judgements(part, timeout, deadline):
            named = replace(last, statement=claim.statement, reason=f"in the link {link}, {last.reason}")
            if last.verdict == "refuted":
                yield named
        if last.verdict == "refuted":
            return
        found.append((last, named))
    whole = _together([named if last.verdict == "undecided" else last for last, named in found])
    if whole.verdict != "undecided":
        verdicts = (f"{link} is {last.verdict}" for link, (last, _) in zip(links, found, strict=True))
        whole = replace(whole, reason=f"each link holds: {'; '.join(verdicts)}")
    yield replace(whole, statement=claim.statement)


def _of_branches(claim: Claim, solution: Solved, timeout: float, deadline: float) -> Iterator[Judgement]:
    found, is_whole, trouble = [], solution.is_whole, None
    for branch in solution.branches:
        try:
            for last in judgements(branch.claim, timeout, deadline):
                if last.verdict == "refuted":
                    # A repair was tried on this branch alone.
                    yield branch.restored(last if len(solution.branches) == 1 else replace(last, repairs=()))
        except DomainError as error:
            if "meets" not in str(error):
                raise
            # That the search found no point of a branch does not show that it has none.
            is_whole, trouble = False, error
            continue
        if last.verdict == "refuted":
            return
        found.append(branch.restored(last))
    if not found:
        raise DomainError("no point was found that meets all the conditions") from trouble
    whole = _together(found)
    if whole.verdict in ("proved", "confirmed") and not is_whole:
        reason = "it holds at the solutions of the condition that were found, and there may be others"
        whole = replace(whole, verdict="confirmed", reason=reason, proof=None)
    yield whole


def _together(parts: list[Judgement]) -> Judgement:
    """A whole is as sure as its weakest part."""
    weakest = min(parts, key=lambda part: _WEAKEST_FIRST.index(part.verdict))
    proofs = dict.fromkeys(part.proof for part in parts if part.proof)
    return replace(
        weakest,
        proof="; ".join(proofs) if weakest.proof else None,
        where=tuple(dict.fromkeys(text for part in parts for text in part.where)),
        points=tuple({tuple(point.items()): point for part in parts for point in part.points}.values()),
        notes=tuple(dict.fromkeys(note for part in parts for note in part.notes)),
    )
