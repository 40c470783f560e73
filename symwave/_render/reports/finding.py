"""The finding on one claim of a paper or a file."""

from collections.abc import Iterator

from ...verify import Cell, Finding, Judgement
from ...verify._shared import point_text
from ..document import Document, Heading, Paragraph, Rows, Toned, tone_of

_CELLS_SHOWN = 5


def document(finding: Finding) -> Document:
    record = f"{finding.on_record or 'expected to hold'}; this needs a look" * (not finding.as_on_record)
    more = {"where": ", ".join(finding.where), "guessed": finding.guessed, "on record": record}
    rows = [*details(finding, in_full=True), *((title, text) for title, text in more.items() if text)]
    blocks = (Heading(f"{finding.paper} {title(finding)}"), Paragraph(finding.about), Rows(rows))
    return Document(blocks, tone=tone_of(finding.verdict))


def title(finding: Finding) -> str:
    return f"{finding.label}: {finding.verdict}" + ", with evident scan damage" * finding.scan_damage


def statement(judgement: Judgement, *, with_conditions: bool = True) -> str:
    where = f"where {', '.join(judgement.where)}" if judgement.where and with_conditions else ""
    return " ".join(filter(None, (judgement.statement, judgement.accuracy, where)))


def details(finding: Finding, *, in_full: bool) -> Iterator[tuple[str, str]]:
    """What a reader needs of a claim that fails, as titles and texts."""
    yield "text", statement(finding, with_conditions=False)
    if finding.read_as not in ("", finding.statement):
        yield "read as", finding.read_as
    if finding.notation:
        yield "with", Toned("; ".join(f"{head} = {body}" for head, body in finding.notation.items()), "quiet")
    if witness := finding.witness:
        place = f"at {point_text(witness.point)}, " if witness.point else ""
        yield "witness", Toned(f"{place}{witness.left} against {witness.right}: {finding.reason}", "bad")
    else:
        yield "found", Toned(finding.reason, tone_of(finding.verdict))
    off = [_cell(cell) for cell in finding.cells if cell.status == "off"]
    if not in_full and len(off) > _CELLS_SHOWN:
        off[_CELLS_SHOWN:] = [f"and {len(off) - _CELLS_SHOWN} more"]
    yield from (("", text) for text in off)
    if finding.worst:
        yield "worst", str(finding.worst)
    yield from (("repair", str(repair)) for repair in finding.repairs)
    yield from (("note", note) for note in finding.notes)
    if correction := finding.correction:
        yield "correction", statement(correction, with_conditions=not {*correction.where} <= {*finding.where})
        yield from (("", f"with {head} = {body}") for head, body in finding.corrected_notation.items())
        yield "", Toned(f"{correction.verdict}: {correction.reason}", tone_of(correction.verdict))
    yield from (row for row in (("mended", finding.mended), ("note", finding.note)) if row[1])


def _cell(cell: Cell) -> str:
    text = f"{cell.quantity} at {point_text(cell.point)}: {cell.printed} should be {cell.computed}"
    if cell.standard_error:
        text += f" +- {cell.standard_error:g} (it is {cell.errors_off:+g} standard errors away)"
    return f"{text} (it is the value at {point_text(cell.belongs_at)})" if cell.belongs_at else text
