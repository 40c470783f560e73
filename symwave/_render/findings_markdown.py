"""The report of `symwave verify` as Markdown. The claims' text stays text."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from .. import __version__
from ..cli._output import visible
from ..verify import VERDICTS, Finding
from .findings_text import SCAN_NOTICE, details, is_scanned, our_readings

_MARKUP = re.compile(r"[\\`*_{}\[\]<>|&~$#!@:]|(?<=www)\.")


def markdown_report(findings: Sequence[Finding]) -> str:
    lines = ["# Verdicts", "", f"Judged by symwave {__version__}."]
    lines += [SCAN_NOTICE] if is_scanned(findings) else []
    for source in dict.fromkeys(finding.paper for finding in findings):
        lines += _section(source, [finding for finding in findings if finding.paper == source])
    return "\n".join(lines) + "\n"


def _section(source: str, findings: Sequence[Finding]) -> Iterator[str]:
    counts = Counter(finding.verdict for finding in findings)
    summary = ", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS if counts[verdict])
    yield from ("", f"## {_plain(source)}", "", f"Claims: {summary}.", "")
    yield from ("| Label | About | Statement | Verdict | Grounds |", "|---|---|---|---|---|")
    for each in findings:
        where = f"where {', '.join(each.where)}" if each.where else ""
        statement = " ".join(filter(None, (each.statement, each.accuracy, where)))
        yield f"| {' | '.join(map(_plain, (each.label, each.about, statement, each.verdict, each.reason)))} |"
    for title, rows in our_readings(findings).items():
        yield from ("", f"### {title}", "")
        yield from (f"- {_plain(each.label)} ({each.verdict}): {_plain(text)}" for each, text in rows)
    for each in findings:
        if each.verdict in ("refuted", "undecided") or not each.as_on_record:
            damage = ", with evident scan damage" if each.scan_damage else ""
            yield from ("", f"### {_plain(each.label)}: {each.verdict}{damage}", "")
            for title, text, _ in details(each, in_full=True):
                yield f"- {title}: {_plain(text)}" if title else f"  - {_plain(text)}"


def _plain(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", visible(" ".join(text.split())))
