"""Judging a user's claim file: each claim gets the full search, within its own timeout."""

import os
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from ..._errors import DomainError
from ...catalog._shared import checked_value
from .._check import TIMEOUT, judge_thoroughly
from .._findings import Cell, Finding, Findings, Judgement
from .._judge.isolation import latest_answer
from .claim_files import load_file
from .records import HOLDS, Claim
from .run import finding_of, judge_claim
from .tables import judge_cells, rows_of, with_proof


def judge_file(
    path: str | os.PathLike[str], *, timeout: float = 30, progress: Callable[[int, int], None] | None = None
) -> list[Finding]:
    """Judge every claim of a TOML file, each with the full search of `symwave.check`.

    Parameters
    ----------
    path : str or path-like
        A TOML file of claims, as docs/reference/claims.md describes it.
    timeout : float, default 30
        The seconds after which a claim is undecided: above 0, and at most 86,400.
    progress : callable, optional
        It is called with the claims done and their total.

    Returns
    -------
    list of Finding
        One for each claim, in the order of the file.

    Raises
    ------
    DomainError
        For a mistake in the file, with its claim and field.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from symwave import verify
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "claims.toml")
    ...     _ = path.write_text('''format = 1
    ...         [[claim]]
    ...         statement = "sqrt(4) == 2"
    ...     ''')
    ...     verify.judge_file(path)[0].verdict
    'proved'
    """
    seconds, claims = float(checked_value(TIMEOUT, timeout)), load_file(path)
    findings = []
    for number, claim in enumerate(claims, 1):
        label = "" if claim.label == str(number) else f" ({claim.label[:40]})"
        try:
            findings.append(_judged(claim, seconds))
        except DomainError as error:
            raise DomainError(f"{claim.paper}, claim {number}{label}, {error}") from None
        if progress:
            progress(number, len(claims))
    return Findings(findings)


def _judged(claim: Claim, seconds: float) -> Finding:
    # A claim is expected to hold unless it says otherwise, and a later version may prove more.
    found = partial(finding_of, expected=HOLDS if claim.on_record in ("", *HOLDS) else ())
    if claim.unchecked:
        return judge_claim(claim)
    if claim.table:
        tables = []
        for field, table in {"columns": claim, "correction.columns": claim.correction}.items():
            if not table:
                continue
            cells, trouble = _in_field(field, latest_answer, partial(_cells, table), seconds)
            if cells is None:
                unfinished = Judgement(statement=claim.table, verdict="undecided", reason=trouble)
                return found(replace(claim, table="", correction=None), [unfinished])
            tables.append(cells)
        return found(claim, tables[0], corrected=tables[-1], prove=partial(_proved_in_time, seconds=seconds))
    parts = {"statement": claim, "correction.statement": claim.correction}
    return found(
        claim, [_in_field(field, judge_thoroughly, part, seconds) for field, part in parts.items() if part]
    )


def _proved_in_time(claim: Claim, found: Judgement, seconds: float) -> Judgement:
    return (
        latest_answer(partial(_proved, claim, found), seconds)[0] or found
        if found.verdict in HOLDS
        else found
    )


def _proved(claim: Claim, found: Judgement) -> Iterator[Judgement]:
    yield with_proof(claim, found)


def _in_field(field: str, judge: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return judge(*arguments)
    except DomainError as error:
        raise DomainError(f"field {field}: {error}") from None


def _cells(claim: Claim) -> Iterator[list[Cell]]:
    yield judge_cells(claim, rows_of(claim))
