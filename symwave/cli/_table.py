"""tabulate quantities or formulas over a grid, or remake a table of the papers

Values are exact: a list n=10,20,50, a range eps=0:1:0.1 (first:last:step), or powers
n=2^0..2^15. The last argument varies fastest. A table may have 1,000,000 cells.
After Ctrl-C or a kill, the same command resumes. If a cell fails, the table is
still written and the exit status is 3.

examples:
  symwave table highest_mean,highest_std n=2^0..2^15 eps=0:1:0.1 --digits 50 --format csv
  symwave table crest_sf x=0:6:0.5 eps=0,0.5,1 --certify --output crests.xlsx
  symwave table "highest_mean, ratio = highest_mean(n)/sqrt(2*ln(n))" n=10^1..10^4
  symwave table --list
  symwave table cartwright1958-appendix-1 --digits 10 --compare"""

import sys
from argparse import ArgumentParser, Namespace
from contextlib import ExitStack
from typing import TYPE_CHECKING

from .._errors import DomainError
from ._common import (
    FINE,
    UNDECIDED,
    add_formula_options,
    add_law_option,
    add_list,
    add_option,
    aligned,
    formula_options,
    formulas_and_values,
    json_text,
    named,
    note,
)
from ._output import OutputLost

if TYPE_CHECKING:
    from ..tables._shared import Contents


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "names", nargs="?", metavar="NAMES", help="quantities or formulas with commas between, or a preset"
    )
    add_list(parser, "values", "ARG=VALUES", "such as n=10,100 or eps=0:1:0.1")
    add_option(parser, "--digits", "N", "significant digits", default="30")
    parser.add_argument("--certify", action="store_true", help="prove the digits with Arb enclosures")
    parser.add_argument("--format", help="terminal (default), csv, json, markdown, latex or xlsx")
    add_option(parser, "--output", "FILE", "write a file; its suffix gives the format")
    parser.add_argument("--json", action="store_true", help="the same as --format json")
    parser.add_argument("--list", action="store_true", help="name the presets, with their columns")
    parser.add_argument("--compare", action="store_true", help="mark where a preset differs from the print")
    add_option(parser, "--columns", "NAMES", "only these columns of a preset")
    add_formula_options(parser)
    add_law_option(parser)
    add_option(parser, "--workers", "N", "processes to use (default: one a core)")
    add_option(parser, "--scheduler", "ADDRESS", "compute on the Dask cluster at this address")


def run(options: Namespace) -> int:
    from .._base.forking import available_cores
    from ..catalog._shared import checked_value
    from ..tables._shared import WORKERS, Means, computed, make_plan, write_file
    from ._cell_progress import CellProgress

    if options.list:
        return _list_presets(options.json)
    if options.names is None:
        raise DomainError("name some quantities (see symwave list) or a preset (see symwave table --list)")
    format = _format(options)
    choices = named(options, "digits", "certify", "compare", "columns")
    names, values = formulas_and_values(options.names, options.values)
    plan = make_plan(names, values, **choices, **formula_options(options))
    workers = available_cores() if options.workers is None else checked_value(WORKERS, options.workers)
    with ExitStack() as stack:
        progress, executor = stack.enter_context(CellProgress(sys.stderr)), None
        if options.scheduler is not None:
            from ..tables._shared import dask_cluster

            executor, present = stack.enter_context(dask_cluster(options.scheduler, progress.note))
            workers = max(workers, present)
        means = Means(workers=workers, executor=executor, progress=progress.update, warn=progress.note)
        contents = stack.enter_context(computed(plan, means, options.output))
        progress.clear()
        if options.output is None:
            _print(contents, format)
        else:
            write_file(contents, options.output, format)
    return _report(contents, plan.cell_count)


def _format(options: Namespace) -> str:
    from ..tables._shared import choose_format

    if options.json and options.format not in (None, "json"):
        raise DomainError("give --json or --format, not both")
    format = choose_format("json" if options.json else options.format, options.output)
    if format == "xlsx" and options.output is None and sys.stdout.isatty():
        raise DomainError("a workbook cannot be shown on a terminal; give --output FILE.xlsx")
    return format


def _print(contents: "Contents", format: str) -> None:
    from ..tables._shared import write_stream

    try:
        write_stream(contents, sys.stdout, format)
    except OSError as error:  # a workbook goes out as bytes, past the guard
        raise OutputLost(error) from None


def _list_presets(as_json: bool) -> int:
    from ..tables import presets

    rows = [{"name": name, "columns": columns} for name, columns in presets().items()]
    listing = aligned({name: ", ".join(columns) for name, columns in presets().items()})
    print(json_text({"presets": rows}) if as_json else listing)
    return FINE


def _report(contents: "Contents", cells: int) -> int:
    listed = contents.record.failures
    for failure in listed:
        note(f"failed: {failure}")
    if contents.record.compared:
        note(f"cells that differ from the printed ones: {contents.differing}")
    if contents.failed:
        more = f"; the first {len(listed)} are listed" if contents.failed > len(listed) else ""
        note(f"{contents.failed} of {cells} cells failed{more}")
    return UNDECIDED if contents.failed else FINE
