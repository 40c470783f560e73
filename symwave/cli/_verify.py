"""judge every statement and table cell of the papers, or of your own claim files

The exit status is 0 when each verdict is the one on record, known errata included.
A claim of your own with no verdict on record must hold.

examples:
  symwave verify
  symwave verify clh1956 --all
  symwave verify cartwright1958 --json
  symwave verify my-claims.toml --report verdicts.md"""

import os
import sys
from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from .._base.files import written_atomically
from .._errors import DomainError
from ._common import FINE, REFUTED, UNDECIDED, add_list, add_option, json_text, note, progress_bar
from ._output import with_controls

if TYPE_CHECKING:
    from .._render.document import Document
    from ..verify import Finding


def add_arguments(parser: ArgumentParser) -> None:
    add_list(parser, "papers", "PAPER", "such as clh1956, or a .toml file (default: all papers)")
    parser.add_argument(
        "--all", action="store_true", help="list every claim, and every table cell that is off"
    )
    forms = parser.add_mutually_exclusive_group()
    forms.add_argument("--json", action="store_true", help="print JSON")
    forms.add_argument("--markdown", action="store_true", help="print Markdown")
    add_option(parser, "--report", "FILE.md", "also write the Markdown report to a file")
    add_option(parser, "--timeout", "SECONDS", "seconds for each claim of a file", default="30")
    add_option(parser, "--workers", "N", "processes for the papers (default: one a core, at most 4)")


def run(options: Namespace) -> int:
    if options.report and not options.report.lower().endswith((".md", ".markdown", ".txt")):
        raise DomainError(
            f"the report is Markdown, so its name must end in .md, not {options.report[-60:]!r}"
        )
    from .._render import markdown
    from .._render.reports.findings import document, document_by_source

    findings = _judged(options)
    report = (
        f"{markdown.render(document_by_source(findings))}\n" if options.markdown or options.report else ""
    )
    if options.json:
        print(json_text({"claims": [finding.as_dict() for finding in findings]}))
    elif options.markdown:
        print(report, end="")
    else:
        _print_in_colour(document(findings, in_full=options.all))
    if options.report:
        with written_atomically(options.report) as path:
            path.write_text(report, encoding="utf-8")

    changed = [finding for finding in findings if not finding.as_on_record]
    for finding in changed:
        if finding.on_record:
            about = f" ({finding.about})" if finding.about else ""
            note(f"{finding.paper} {finding.label}{about} is not as on record")
    if any(
        each and each.verdict == "refuted" for finding in changed for each in (finding, finding.correction)
    ):
        return REFUTED
    return UNDECIDED if changed else FINE


def _judged(options: Namespace) -> list["Finding"]:
    from ..verify import PAPERS, judge_file, judge_papers
    from ..verify._shared import available_workers, load_paper

    names = list(dict.fromkeys(options.papers or PAPERS))
    files = [n for n in names if n not in PAPERS and (n.lower().endswith(".toml") or os.path.exists(n))]
    papers = [name for name in names if name not in files and load_paper(name)]
    with progress_bar("Judging") as progress:
        findings = [
            each for file in files for each in judge_file(file, timeout=options.timeout, progress=progress)
        ]
        if papers:
            findings += judge_papers(
                papers, workers=options.workers or available_workers(), progress=progress
            )
    return sorted(findings, key=lambda finding: names.index(finding.paper))


def _print_in_colour(document: "Document") -> None:
    """Print a document, in colour and at the terminal's width if there is one."""
    from rich.console import Console
    from rich.text import Text

    from .._render.text import render

    console = Console(file=with_controls(sys.stdout))
    if console.is_terminal:
        coloured = render(document._replace(width=console.width), coloured=True)
        console.print(Text.from_ansi(coloured), soft_wrap=True)
    else:
        print(render(document))
