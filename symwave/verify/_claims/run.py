"""Judging whole papers, on several cores."""

import gc
import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from dataclasses import fields, replace
from typing import Any

from ..._base.forking import available_cores, can_have_workers, prepare_worker, worker_context
from ..._errors import DomainError
from ..._language.reader import names_in
from ...catalog import Argument
from ...catalog._shared import checked_value
from .._findings import Cell, Finding, Findings, Judgement
from .._judge.spot_check import judge_statement
from .records import HOLDS, PAPERS, Claim, load_paper
from .tables import corrected_cells, judge_cells, judge_table, rows_of, with_proof

_CELLS_AT_ONCE = 96
_STATEMENTS_AT_ONCE = 24
_FROM_CLAIM = ("paper", "label", "about", "on_record", "scan_damage", "note", "mended", "guessed")
_WORKERS = Argument(name="workers", meaning="processes", low=1, high=64, integer=True)


def judge_papers(
    papers: Sequence[str] | str = (), *, workers: int = 1, progress: Callable[[int, int], None] | None = None
) -> list[Finding]:
    """Judge every claim of the named papers. Nothing is read back from an earlier run.

    Parameters
    ----------
    papers : list of str or str, optional
        Names from `verify.PAPERS`. By default, all of them.
    workers : int, default 1
        The number of processes, from 1 to 64. With more than one, call this from under
        `if __name__ == "__main__":`, as for any use of multiprocessing.
    progress : callable, optional
        It is called with the steps done and their total.

    Returns
    -------
    list of Finding
        One for each claim, paper by paper.

    Examples
    --------
    >>> from symwave import verify
    >>> findings = verify.judge_papers("challenor1982")
    >>> all(finding.as_on_record for finding in findings)
    True
    """
    names = dict.fromkeys([papers] if isinstance(papers, str) else papers or PAPERS)
    claims = [claim for name in names for claim in load_paper(name)]
    parts = [_parts(claim) for claim in claims]
    tasks = [(claim, part) for claim, own in zip(claims, parts, strict=True) for part in own]
    results: dict[int, Any] = {}
    for number, result in _results(tasks, checked_value(_WORKERS, workers)):
        results[number] = result
        if progress:
            progress(len(results), len(tasks))
    in_order = (results[number] for number in range(len(tasks)))
    by_claim = ([result for _ in own for result in next(in_order)] for own in parts)
    return Findings(map(finding_of, claims, by_claim))


def judge_claim(claim: Claim) -> Finding:
    return finding_of(claim, [result for part in _parts(claim) for result in _judge_part(claim, part)])


def available_workers() -> int:
    """Each worker derives the laws again and holds its own sympy, so more than four gain little."""
    return min(available_cores(), 4)


def _parts(claim: Claim) -> list[slice]:
    count = len(rows_of(claim)) if claim.table and not claim.unchecked else 1
    return [slice(start, start + _CELLS_AT_ONCE) for start in range(0, count, _CELLS_AT_ONCE)]


def _judge_part(claim: Claim, part: slice) -> list[Any]:
    """Some cells of a table, or the judgements of a statement and its correction."""
    if claim.unchecked:
        return [Judgement(statement=claim.statement, verdict="unchecked", reason=claim.unchecked)]
    try:
        if claim.table:
            return judge_cells(claim, rows_of(claim)[part])
        return [judge_statement(each) for each in (claim, claim.correction) if each]
    except DomainError as error:
        raise DomainError(f"{claim.paper} {claim.label}: {error}") from None


def _judge_parts(batch: Sequence[tuple[int, tuple[Claim, slice]]]) -> list[tuple[int, list[Any]]]:
    return [(number, _judge_part(*task)) for number, task in batch]


def _prepare_worker(parent: int) -> None:
    prepare_worker(parent)
    gc.set_threshold(50_000)


def _results(tasks: Sequence[tuple[Claim, slice]], workers: int) -> Iterator[tuple[int, list[Any]]]:
    if workers == 1 or not can_have_workers():
        yield from ((number, _judge_part(*task)) for number, task in enumerate(tasks))
        return
    # Neighbouring statements need the same values, so they go to one worker together.
    statements = [(number, task) for number, task in enumerate(tasks) if not task[0].table]
    batches = [[(number, task)] for number, task in enumerate(tasks) if task[0].table]
    while statements:
        # Batches shrink towards the end, so that the workers finish together.
        size = min(_STATEMENTS_AT_ONCE, 1 + len(statements) // (3 * workers))
        batches.append(statements[:size])
        statements = statements[size:]
    pool = ProcessPoolExecutor(workers, worker_context(), _prepare_worker, (os.getpid(),))
    try:
        for done in as_completed([pool.submit(_judge_parts, batch) for batch in batches]):
            yield from done.result()
    finally:
        pool.shutdown(cancel_futures=True)


def finding_of(
    claim: Claim,
    results: list[Any],
    expected: Sequence[str] = (),
    corrected: Sequence[Cell] = (),
    prove: Callable[[Claim, Judgement], Judgement] = with_proof,
) -> Finding:
    """The verdict is as on record if it is the claim's own, or among those `expected`.

    `corrected` holds the cells of a table's correction, if they are already judged.
    """
    if claim.table and not claim.unchecked:
        judgement = prove(claim, judge_table(claim, results))
        if heading := claim.correction:
            cells = corrected or judge_cells(heading, rows_of(heading))
            correction: Judgement | None = prove(heading, judge_table(heading, cells))
        else:
            correction = corrected_cells(judgement.cells)
    else:
        judgement, correction = results[0], results[1] if claim.correction else None
    as_on_record = (
        judgement.verdict in (claim.on_record, *expected)
        and sum(cell.status in ("off", "undecided") for cell in judgement.cells) == claim.cells_off
        and (correction is None or correction.verdict in HOLDS)
    )
    if not claim.table:
        judgement = replace(judgement, statement=claim.latex or judgement.statement, read_as=claim.statement)
    return Finding(
        **{field.name: getattr(judgement, field.name) for field in fields(judgement)},
        **{name: getattr(claim, name) for name in _FROM_CLAIM},
        notation=_notation_used(
            claim, f"{claim.statement} {claim.correction.statement if claim.correction else ''}"
        ),
        as_on_record=as_on_record,
        correction=correction,
        corrected_notation={
            head: body
            for head, body in (claim.correction or claim).notation.items()
            if claim.notation.get(head) != body
        },
    )


def _notation_used(claim: Claim, text: str) -> dict[str, str]:
    used: dict[str, str] = {}
    while more := {
        head: body
        for head, body in claim.notation.items()
        if head not in used
        and head[: head.find("(") + 1 or None] in names_in(" ".join([text, *used.values()]))
    }:
        used |= more
    return used
