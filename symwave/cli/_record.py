"""analyse a record of surface elevation

The file has one column of elevations, with --rate, or times and elevations.

examples:
  symwave record heave.csv --rate 2
  symwave record heave.csv --rate 1.28 --detrend --plot heave.png"""

from argparse import ArgumentParser, Namespace

from ._common import FINE, note, print_json
from ._reading import add_reading_arguments, reading_options


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="text, CSV, xlsx or netCDF; may be gzipped")
    parser.add_argument("--rate", metavar="HZ", help="samples per second, for a file with no times")
    parser.add_argument("--detrend", action="store_true", help="remove a straight line, not just the mean")
    parser.add_argument("--drop-faults", action="store_true", help="treat spikes and flat stretches as gaps")
    parser.add_argument(
        "--segment",
        metavar="TIME",
        help="length of Welch's segments, such as 5min, or seconds (default about 32 waves)",
    )
    parser.add_argument(
        "--plot", metavar="FILE", help="draw the crests and the spectrum: png, svg, pdf or jpg"
    )
    parser.add_argument("--json", action="store_true", help="print JSON, with the spectrum")
    add_reading_arguments(parser)


def run(options: Namespace) -> int:
    from .. import record
    from .._base.plots import check_plot_path
    from .._render import text
    from .._render.reports.record import as_json, document

    if options.plot is not None:
        check_plot_path(options.plot)
    result = record(
        options.file,
        rate=options.rate,
        detrend=options.detrend,
        drop_faults=options.drop_faults,
        segment=options.segment,
        **reading_options(options),
    )
    if options.plot is not None:
        result.plot(options.plot)
    if options.json:
        print_json(as_json(result))
    else:
        print(text.render(document(result, with_notes=False)))
    for remark in result.notes:
        note(remark)
    return FINE
