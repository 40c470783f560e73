"""judge every statement and table cell of the papers

The exit status is 0 when each verdict is the one on record, known errata included.

examples:
  symwave verify
  symwave verify clh1956 --all
  symwave verify cartwright1958 --json"""

import sys
from argparse import ArgumentParser, Namespace

from ._common import FINE, REFUTED, UNDECIDED, print_json


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "papers", nargs="*", default=[], metavar="PAPER", help="such as clh1956 (default: all)"
    )
    parser.add_argument(
        "--all", action="store_true", help="list every claim, and every table cell that is off"
    )
    parser.add_argument("--json", action="store_true", help="print JSON")
    parser.add_argument("--workers", help="processes to use (default: one a core, at most 4)")


def run(options: Namespace) -> int:
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    from ..verify import judge_papers
    from ..verify._run import available_workers
    from ._report import print_report

    columns = ("Judging", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    errors = Console(stderr=True)
    with Progress(
        *columns, console=errors, transient=True, auto_refresh=False, disable=not errors.is_terminal
    ) as bar:
        task = bar.add_task("", total=None)
        findings = judge_papers(
            options.papers,
            workers=options.workers or available_workers(),
            progress=lambda done, total: bar.update(task, completed=done, total=total, refresh=True),
        )
    if options.json:
        print_json({"claims": [finding.as_dict() for finding in findings]})
    else:
        print_report(findings, in_full=options.all)

    changed = [finding for finding in findings if not finding.as_on_record]
    for finding in changed:
        print(
            f"symwave: {finding.paper} {finding.label} ({finding.about}) is not as on record", file=sys.stderr
        )
    if any(finding.verdict == "refuted" for finding in changed):
        return REFUTED
    return UNDECIDED if changed else FINE
