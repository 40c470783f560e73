"""The findings on many claims: by verdict, to be read at once, or by source, to be filed."""

from collections import Counter
from collections.abc import Iterator, Sequence

from ... import __version__
from ...verify import PAPERS, VERDICTS, Finding
from ..document import GAP, Block, Document, Heading, Paragraph, Rows, Table, Toned, section, tone_of
from .finding import details, statement, title

_SCAN_NOTICE = "The papers are judged as transcribed from scans, so a fault may be the scan's."


def document(findings: Sequence[Finding], *, in_full: bool = True) -> Document:
    """Counts, then what fails, then what was not checked or else every claim."""
    groups = _by_source(findings)
    counts = [
        (source, str(len(members)), *(str(sum(f.verdict == v for f in members)) for v in VERDICTS))
        for source, members in (groups | {"all": list(findings)} if len(groups) > 1 else groups).items()
    ]
    header = ("paper", "claims", *VERDICTS)
    blocks: list[Block] = [Table(counts, "{:*}" + "  {:>*}" * len(header[1:]), header)]
    blocks += [GAP, Paragraph(_SCAN_NOTICE)] if groups.keys() & PAPERS else []
    refuted = [finding for finding in findings if finding.verdict == "refuted"]
    for heading, members in (
        ("Refuted", [finding for finding in refuted if not finding.scan_damage]),
        ("Refuted, with evident scan damage", [finding for finding in refuted if finding.scan_damage]),
        ("Undecided", [finding for finding in findings if finding.verdict == "undecided"]),
    ):
        blocks += [Heading(f"{heading} ({len(members)})")] if members else []
        for each in members:
            blocks.append(Heading(Toned(f"{each.paper} {each.label}  {each.about}", "strong"), 3))
            blocks.append(Rows(list(details(each, in_full=in_full)), "  {:10}  {}"))
    for heading, readings in _our_readings(findings).items():
        blocks += section(f"{heading} ({len(readings)})", GAP, _listing(readings))
    if in_full:
        blocks += section("All claims", GAP, _listing([(each, _about(each)) for each in findings]))
    else:
        unchecked = [finding for finding in findings if finding.verdict == "unchecked"]
        table = Table(list(_by_reason(unchecked)), "{:*}  {:*}  {}")
        blocks += section(f"Unchecked ({len(unchecked)})", GAP, table)
    changed = sum(not finding.as_on_record for finding in findings)
    if any(finding.on_record and finding.verdict != "unchecked" for finding in findings):
        outcome = f"Not as on record: {changed}." if changed else "Every verdict is the one on record."
    else:
        outcome = f"Claims that do not hold: {changed}." if changed else "Every claim that was judged holds."
    hint = "" if in_full else " --all lists each claim; --json gives the grounds."
    return Document([*blocks, GAP, Paragraph(outcome + hint)], width=110)


def document_by_source(findings: Sequence[Finding]) -> Document:
    """For each paper or file, every claim with its grounds, and then the details of those that fail."""
    groups = _by_source(findings)
    notice = f" {_SCAN_NOTICE}" if groups.keys() & PAPERS else ""
    blocks: list[Block] = [Heading("Verdicts", 1), Paragraph(f"Judged by symwave {__version__}.{notice}")]
    for source, members in groups.items():
        counts = Counter(finding.verdict for finding in members)
        summary = ", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS if counts[verdict])
        claims = [(each.label, each.about, statement(each), each.verdict, each.reason) for each in members]
        table = Table(claims, header=("Label", "About", "Statement", "Verdict", "Grounds"))
        blocks += section(source, Paragraph(f"Claims: {summary}."), table)
        for heading, readings in _our_readings(members).items():
            rows = [(f"{each.label} ({each.verdict})", text) for each, text in readings]
            blocks += section(heading, Rows(rows), level=3)
        for each in members:
            if each.verdict in ("refuted", "undecided") or not each.as_on_record:
                blocks += section(title(each), Rows(list(details(each, in_full=True))), level=3)
    return Document(blocks)


def _by_source(findings: Sequence[Finding]) -> dict[str, list[Finding]]:
    sources = dict.fromkeys(finding.paper for finding in findings)
    return {source: [each for each in findings if each.paper == source] for source in sources}


def _our_readings(findings: Sequence[Finding]) -> dict[str, list[tuple[Finding, str]]]:
    """The verdicts that rest on more than the text, and what we supplied."""
    mended = [(each, each.mended) for each in findings if each.mended]
    guessed = [(each, " ".join([each.guessed, *each.notes])) for each in findings if each.guessed]
    latex = [(each, each.read_as) for each in findings if each.read_as not in ("", each.statement)]
    return {"Mended in transcription": mended, "By a guessed method": guessed, "LaTeX, as it was read": latex}


def _listing(remarks: Sequence[tuple[Finding, str]]) -> Table:
    rows = [(f.paper, f.label, Toned(f.verdict, tone_of(f.verdict)), text) for f, text in remarks]
    return Table(rows, "{:*}  {:*}  {:*}  {}")


def _about(finding: Finding) -> str:
    if finding.verdict == "unchecked" or finding.cells:
        return f"{finding.about} ({finding.reason})"
    return finding.about or finding.statement


def _by_reason(unchecked: Sequence[Finding]) -> Iterator[tuple[str, str, str]]:
    for paper, reason in dict.fromkeys((finding.paper, finding.reason) for finding in unchecked):
        members = [finding for finding in unchecked if (finding.paper, finding.reason) == (paper, reason)]
        if reason == "definition":
            yield paper, reason, ", ".join(dict.fromkeys(each.label for each in members))
        else:
            yield paper, reason, "\n".join(f"{each.label}: {each.about}" for each in members)
