"""The report of `symwave verify`: counts, then what fails, then what was not checked."""

import sys
from collections import Counter
from collections.abc import Iterator, Sequence

from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from ..cli._output import visible, with_controls
from ..verify import PAPERS, VERDICTS, Cell, Finding
from ..verify._findings import point_text

SCAN_NOTICE = "The papers are judged as transcribed from scans, so a fault may be the scan's."

_CELLS_SHOWN = 5
_STYLES = {
    "proved": "green",
    "confirmed": "green",
    "refuted": "red",
    "undecided": "yellow",
    "unchecked": "dim",
}


def print_report(findings: Sequence[Finding], *, in_full: bool) -> None:
    console = Console(file=with_controls(sys.stdout), highlight=False, markup=False, emoji=False)
    if not console.is_terminal:
        console.width = 110
    _print(console, _counts(findings))
    if is_scanned(findings):
        console.print(f"\n{SCAN_NOTICE}")

    refuted = [finding for finding in findings if finding.verdict == "refuted"]
    sections = {
        "Refuted": [finding for finding in refuted if not finding.scan_damage],
        "Refuted, with evident scan damage": [finding for finding in refuted if finding.scan_damage],
        "Undecided": [finding for finding in findings if finding.verdict == "undecided"],
    }
    for title, members in sections.items():
        if members:
            console.print(f"\n{title} ({len(members)})", style="bold underline")
        for finding in members:
            heading = Text.assemble("\n", (f"{finding.paper} {finding.label}", "bold"), f"  {finding.about}")
            _print(console, heading)
            _print(console, Padding(_details(finding, in_full), (0, 0, 0, 2), expand=False))

    for title, rows in our_readings(findings).items():
        console.print(f"\n{title} ({len(rows)})\n", style="bold underline")
        grid = _grid(1, 1, 1, None)
        for finding, text in rows:
            grid.add_row(*map(Text, (finding.paper, finding.label, finding.verdict, text)))
        _print(console, grid)

    if in_full:
        console.print("\nAll claims\n", style="bold underline")
        _print(console, _listing(findings))
    elif unchecked := [finding for finding in findings if finding.verdict == "unchecked"]:
        console.print(f"\nUnchecked ({len(unchecked)})\n", style="bold underline")
        _print(console, _unchecked(unchecked))
    changed = sum(not finding.as_on_record for finding in findings)
    if any(finding.on_record and finding.verdict != "unchecked" for finding in findings):
        outcome = f"Not as on record: {changed}." if changed else "Every verdict is the one on record."
    else:
        outcome = f"Claims that do not hold: {changed}." if changed else "Every claim that was judged holds."
    console.print(f"\n{outcome}{'' if in_full else ' --all lists each claim; --json gives the grounds.'}")


def _print(console: Console, table: Table | Padding | Text) -> None:
    """Print what holds the claims' text, without its control characters or the blanks that pad each line."""
    for segments in console.render_lines(table, pad=False):
        line = Text.assemble(*((visible(segment.text), segment.style or "") for segment in segments))
        line.rstrip()
        console.print(line)


def _grid(*widths: int | None) -> Table:
    grid = Table.grid(padding=(0, 2))
    for width in widths:
        grid.add_column(min_width=width, no_wrap=width is not None, overflow="fold")
    return grid


def _counts(findings: Sequence[Finding]) -> Table:
    table = Table(box=None, pad_edge=False)
    table.add_column("paper")
    for title in ("claims", *VERDICTS):
        table.add_column(title, justify="right")
    groups = {
        paper: [f for f in findings if f.paper == paper] for paper in dict.fromkeys(f.paper for f in findings)
    }
    for paper, members in (groups | ({"all": list(findings)} if len(groups) > 1 else {})).items():
        counts = Counter(finding.verdict for finding in members)
        table.add_row(Text(paper), str(len(members)), *(str(counts[verdict]) for verdict in VERDICTS))
    return table


def is_scanned(findings: Sequence[Finding]) -> bool:
    return any(finding.paper in PAPERS for finding in findings)


def our_readings(findings: Sequence[Finding]) -> dict[str, list[tuple[Finding, str]]]:
    """The verdicts that rest on more than the text, and what we supplied."""
    mended = [(each, each.mended) for each in findings if each.mended]
    guessed = [(each, " ".join([each.guessed, *each.notes])) for each in findings if each.guessed]
    sections = {"Mended in transcription": mended, "By a guessed method": guessed}
    return {title: rows for title, rows in sections.items() if rows}


def details(finding: Finding, in_full: bool) -> Iterator[tuple[str, str, str]]:
    """What a reader needs of a claim that fails: a title, a text and a style for each row."""
    yield "text", f"{finding.statement} {finding.accuracy}", ""
    if finding.notation:
        yield "with", "; ".join(f"{head} = {body}" for head, body in finding.notation.items()), "dim"
    if witness := finding.witness:
        place = f"at {point_text(witness.point)}, " if witness.point else ""
        yield "witness", f"{place}{witness.left} against {witness.right}: {finding.reason}", "red"
    else:
        yield "found", finding.reason, _STYLES[finding.verdict]
    off = [cell for cell in finding.cells if cell.status == "off"]
    for cell in off if in_full else off[:_CELLS_SHOWN]:
        yield "", _cell(cell), ""
    if not in_full and len(off) > _CELLS_SHOWN:
        yield "", f"and {len(off) - _CELLS_SHOWN} more", ""
    if worst := finding.worst:
        yield "worst", str(worst), ""
    yield from (("repair", str(repair), "") for repair in finding.repairs)
    yield from (("note", note, "") for note in finding.notes)
    if correction := finding.correction:
        where = f"where {', '.join(correction.where)}" if set(correction.where) - set(finding.where) else ""
        yield "correction", " ".join(filter(None, (correction.statement, correction.accuracy, where))), ""
        yield from (("", f"with {head} = {body}", "") for head, body in finding.corrected_notation.items())
        yield "", f"{correction.verdict}: {correction.reason}", _STYLES[correction.verdict]
    if finding.mended:
        yield "mended", finding.mended, ""
    if finding.note:
        yield "note", finding.note, ""


def _details(finding: Finding, in_full: bool) -> Table:
    grid = _grid(10, None)
    for title, text, style in details(finding, in_full):
        grid.add_row(title, Text(text, style))
    return grid


def _cell(cell: Cell) -> str:
    text = f"{cell.quantity} at {point_text(cell.point)}: {cell.printed} should be {cell.computed}"
    if cell.standard_error:
        text += f" +- {cell.standard_error:g} (it is {cell.errors_off:+g} standard errors away)"
    return f"{text} (it is the value at {point_text(cell.belongs_at)})" if cell.belongs_at else text


def _unchecked(findings: Sequence[Finding]) -> Table:
    grid = _grid(1, 1, None)
    for paper, reason in dict.fromkeys((finding.paper, finding.reason) for finding in findings):
        members = [finding for finding in findings if (finding.paper, finding.reason) == (paper, reason)]
        if reason == "definition":
            grid.add_row(Text(paper), reason, Text(", ".join(dict.fromkeys(f.label for f in members))))
        else:
            grid.add_row(Text(paper), reason, Text("\n".join(f"{f.label}: {f.about}" for f in members)))
    return grid


def _listing(findings: Sequence[Finding]) -> Table:
    grid = _grid(1, 1, 1, None)
    for finding in findings:
        about = (
            f"{finding.about} ({finding.reason})"
            if finding.verdict == "unchecked" or finding.cells
            else finding.about or finding.statement
        )
        grid.add_row(
            Text(finding.paper),
            Text(finding.label),
            Text(finding.verdict, _STYLES[finding.verdict]),
            Text(about),
        )
    return grid
