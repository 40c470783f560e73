"""analyse a record of surface elevation

The file has one column of elevations, with --rate, or times and elevations.

examples:
  symwave record heave.csv --rate 2
  symwave record heave.csv --rate 1.28 --detrend --plot heave.png"""

from argparse import ArgumentParser, Namespace

from ._common import FINE, add_option, add_water_arguments, json_text, named, note, number
from ._reading import add_reading_arguments, reading_options


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="text, CSV, xlsx or netCDF; may be gzipped")
    add_option(parser, "--rate", "HZ", "samples per second, for a file with no times")
    parser.add_argument("--detrend", action="store_true", help="remove a straight line, not just the mean")
    parser.add_argument("--drop-faults", action="store_true", help="treat spikes and flat stretches as gaps")
    add_option(
        parser,
        "--segment",
        "TIME",
        "length of Welch's segments, such as 5min, or seconds (default about 32 waves)",
    )
    add_water_arguments(parser)
    add_option(parser, "--plot", "FILE", "draw the crests and the spectrum: png, svg, pdf or jpg")
    parser.add_argument("--json", action="store_true", help="print JSON, with the spectrum")
    add_reading_arguments(parser)


def run(options: Namespace) -> int:
    from .. import record
    from .._base.plots import check_plot_path
    from .._render import text
    from .._render.reports.record import as_json, document

    if options.plot is not None:
        check_plot_path(options.plot)
    choices = named(options, "rate", "detrend", "drop_faults", "segment", "long_crested")
    depth = None if options.depth is None else number(options.depth, "depth")
    result = record(options.file, depth=depth, **choices, **reading_options(options))
    if options.plot is not None:
        result.plot(options.plot)
    print(json_text(as_json(result)) if options.json else text.render(document(result, with_notes=False)))
    for remark in result.notes:
        note(remark)
    return FINE
