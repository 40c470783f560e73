"""The analysis of a record of surface elevation."""

from dataclasses import asdict
from typing import Any

from ...data import Record
from ...data._shared import DEGREES_OF_FREEDOM, counted, moment_text
from ..document import Document, Heading, Items, Rows, section, warning_rows


def document(result: Record, *, with_notes: bool = True) -> Document:
    """The command leaves the notes out, as it prints them to the standard error."""
    unit = f" {result.unit}" if result.unit.isprintable() and result.unit else ""

    def figure(name: str, after: str = "", digits: str = "#.4g") -> str:
        value = getattr(result, name)
        return (
            f"none: {result.unavailable[name]}" if value is None else f"{value:{digits}}".rstrip(".") + after
        )

    def against(name: str) -> str:
        if (law := getattr(result, name)) is None:
            return figure(name)
        return (
            f"mean {law.mean:.4g}, 95% from {law.lower:.4g} to {law.upper:.4g};"
            f" chance of a higher one {law.exceedance:.2g}"
        )

    error = f" +- {result.tucker_draper_standard_error or 0:.2g}{unit}"
    error += " (a standard error; too small for real seas)"
    test = f" on {DEGREES_OF_FREEDOM} degrees of freedom, P = {result.chi_square_p or 0:.2g}"
    faults = {"gap": result.gaps, "spike": result.spikes, "flat stretch": result.flats}
    samples = f"{result.samples:,} at {result.rate:.6g} Hz ({result.duration:,.6g} s)"
    counts = [counted(len(spans), noun) for noun, spans in faults.items()]
    when = moment_text(round(result.h_max_time, 2), result.start)
    water = "deep water" if result.options.get("depth") is None else f"Ursell number {result.ursell or 0:.3g}"
    crests = "long" if result.options.get("long_crested") else "short"
    metres = "" if unit else ", and heights in metres"
    sea = figure("mean_steepness", f" for the steepness, {water}, {crests} crests{metres}", ".3g")
    rows = [
        ("Samples", f"{samples}, {result.missing:,} missing, {result.repeated:,} repeated"),
        ("Faults", ", ".join([*counts, counted(result.uneven_steps, "uneven step")])),
        ("Whole waves", f"{result.waves:,}"),
        ("Hm0", figure("hm0", unit)),
        ("H1/3", figure("h_third", unit)),
        ("Tucker-Draper Hs", figure("tucker_draper_hs", error)),
        ("Tz", figure("tz", " s")),
        ("Tp", figure("tp", " s", "#.3g")),
        ("Highest wave", figure("h_max", f"{unit}, from {when}")),
        ("  its predicted law", against("h_max_law")),
        ("  by Forristall's law", against("h_max_forristall_law")),
        ("Highest crest", figure("crest_max", unit)),
        ("  its predicted law", against("crest_max_law")),
        ("  to second order", against("crest_max_second_order_law")),
        ("  which takes", sea),
        ("eps, by the spectrum", figure("eps_spectrum", digits=".3f")),
        ("  the same, as sampled", figure("eps_sampled", digits=".3f")),
        ("  by negative maxima", figure("eps_negative_maxima", digits=".3f")),
        ("  by crest moments", figure("eps_crest_moments", digits=".3f")),
        ("Rice's law, chi-square", figure("chi_square", test, ".1f")),
    ]
    notes = section("Notes", Items(result.notes if with_notes else ()))
    return Document([Heading(result.source), warning_rows(result.warnings), Rows(rows, "{:24}{}"), *notes])


def as_json(result: Record) -> dict[str, Any]:
    data = asdict(result)
    data["start"] = None if result.start is None else f"{result.start}Z"
    data["maxima"] = len(result.maxima)
    for name in ("gaps", "spikes", "flats"):
        data[name] = [{"start": start, "end": end} for start, end in data[name].tolist()]
    return data | {name: data.pop(name).tolist() for name in ("crests", "frequencies", "spectrum")}
