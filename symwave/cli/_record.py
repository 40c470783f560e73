"""analyse a record of surface elevation

The file has one column of elevations, with --rate, or times and elevations.

examples:
  symwave record heave.csv --rate 2
  symwave record heave.csv --rate 1.28 --detrend --plot heave.png"""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict, fields
from typing import TYPE_CHECKING, Any

from ._common import FINE, note, print_json
from ._reading import add_reading_arguments, reading_options

if TYPE_CHECKING:
    from ..data import HighestLaw, Record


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
    from .._render.plots import check_plot_path
    from ..data._record import record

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
        print_json(_as_json(result))
    else:
        print(*_lines(result), sep="\n")
    for text in result.notes:
        note(text)
    return FINE


def _as_json(result: "Record") -> dict[str, Any]:
    data = {field.name: getattr(result, field.name) for field in fields(result)}
    data["start"] = None if result.start is None else f"{result.start}Z"
    data["maxima"] = len(result.maxima)
    data |= {name: asdict(data[name]) for name in ("h_max_law", "crest_max_law")}
    data["files"] = [asdict(file) for file in result.files]
    for name in ("gaps", "spikes", "flats"):
        data[name] = [{"start": start, "end": end} for start, end in data[name].tolist()]
    return data | {name: data.pop(name).tolist() for name in ("frequencies", "spectrum")}


def _lines(result: "Record") -> list[str]:
    from ..data._files.table import counted
    from ..data._record.result import moment_text
    from ..data._record.widths import DEGREES_OF_FREEDOM

    unit = f" {result.unit}" if result.unit.isprintable() and result.unit else ""

    def figure(name: str, after: str = "", digits: str = "#.4g") -> str:
        value = getattr(result, name)
        return (
            f"none: {result.unavailable[name]}" if value is None else f"{value:{digits}}".rstrip(".") + after
        )

    def against(law: "HighestLaw") -> str:
        return (
            f"mean {law.mean:.4g}, 95% from {law.lower:.4g} to {law.upper:.4g};"
            f" chance of a higher one {law.exceedance:.2g}"
        )

    error = f" +- {result.tucker_draper_standard_error or 0:.2g}{unit}"
    error += " (a standard error; too small for real seas)"
    test = f" on {DEGREES_OF_FREEDOM} degrees of freedom, P = {result.chi_square_p or 0:.2g}"
    faults = {"gap": result.gaps, "spike": result.spikes, "flat stretch": result.flats}
    rows = {
        "Samples": f"{result.samples:,} at {result.rate:.6g} Hz ({result.duration:,.6g} s),"
        f" {result.missing:,} missing, {result.repeated:,} repeated",
        "Faults": ", ".join(counted(len(spans), noun) for noun, spans in faults.items())
        + f", {counted(result.uneven_steps, 'uneven step')}",
        "Whole waves": f"{result.waves:,}",
        "Hm0": figure("hm0", unit),
        "H1/3": figure("h_third", unit),
        "Tucker-Draper Hs": figure("tucker_draper_hs", error),
        "Tz": figure("tz", " s"),
        "Tp": figure("tp", " s", "#.3g"),
        "Highest wave": figure(
            "h_max", f"{unit}, from {moment_text(round(result.h_max_time, 2), result.start)}"
        ),
        "  its predicted law": against(result.h_max_law),
        "Highest crest": figure("crest_max", unit),
        "  its predicted law ": against(result.crest_max_law),
        "eps, by the spectrum": figure("eps_spectrum", digits=".3f"),
        "  the same, as sampled": figure("eps_sampled", digits=".3f"),
        "  by negative maxima": figure("eps_negative_maxima", digits=".3f"),
        "  by crest moments": figure("eps_crest_moments", digits=".3f"),
        "Rice's law, chi-square": figure("chi_square", test, ".1f"),
    }
    warnings = [f"Warning: {text}" for text in result.warnings]
    return [result.source, *warnings, *(f"{name:<24}{text}" for name, text in rows.items())]
