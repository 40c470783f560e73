"""A sea state: its periods, its highest crest and wave, and what they assume."""

from dataclasses import asdict
from typing import Any

from ..._seastate import SeaState
from ..document import GAP, Document, Heading, Items, Rows, Table, section, warning_rows

_COLUMNS = {
    "highest_crest": "Highest crest",
    "highest_wave": "Highest wave",
    "second_order_crest": "Second-order crest",
    "forristall_wave": "Forristall's wave",
}


def document(sea: SeaState, *, with_warnings: bool = True) -> Document:
    """The command leaves the warnings out, as it prints them to the standard error."""
    title = Heading(f"Hs {sea.hs:g} m, JONSWAP with gamma {sea.gamma:g}, for {sea.duration:g} s")
    warnings = warning_rows(sea.warnings if with_warnings else ())
    assumptions = section("Assumptions", Items(sea.assumptions, "- {}"))
    return Document([title, warnings, GAP, _periods(sea), GAP, _heights(sea), *assumptions], width=100)


def _periods(sea: SeaState) -> Rows:
    rows = {
        "Peak period Tp": f"{sea.tp:#.4g} s",
        "Mean period Tm01": f"{sea.tm01:#.4g} s",
        "Zero-crossing period Tz": f"{sea.tz:#.4g} s",
        "Number of waves": f"{sea.waves:.0f}" if sea.waves >= 100 else f"{sea.waves:#.3g}",
        "Steepness of Hs and Tz": f"{sea.steepness:#.3g}",
        "Steepness of Hs and Tm01": f"{sea.mean_steepness:#.3g}",
        "Ursell number": "0, in deep water" if sea.depth is None else f"{sea.ursell:#.3g}",
        "Width nu": f"{sea.nu:.3f}",
        "Width eps": "needs --cutoff, as the fourth moment diverges",
    }
    if sea.maxima:
        below = f" (below {sea.maxima.cutoff:g} Hz)"
        rows["Width eps"] = f"{sea.maxima.eps:.3f}{below}"
        rows["Period between maxima"] = f"{sea.maxima.period:#.4g} s{below}"
        rows["Crossings per maximum r"] = f"{sea.maxima.r:.3f}{below}"
    return Rows(list(rows.items()), "{:26}{}")


def _heights(sea: SeaState) -> Table:
    columns = {title: law for name, title in _COLUMNS.items() if (law := getattr(sea, name))}
    laws = list(columns.values())
    names = {"Most likely": "mode", "Mean": "mean", "Standard deviation": "std"}
    rows = [(title, [getattr(law, key) for law in laws]) for title, key in names.items()]
    rows += [(f"Quantile {p!r}", [law.quantiles[p] for law in laws]) for p in laws[0].quantiles]
    # A model basin's sea needs more places than an ocean's.
    places = 2 if sea.hs >= 1 else 2 - int(f"{sea.hs:e}".partition("e")[2])
    cells = [(title, *(f"{height:.{places}f} m" for height in heights)) for title, heights in rows]
    return Table(cells, "{:24} {:>15} {:>15}" + " {:>20}" * (len(laws) - 2), ("", *columns))


def as_json(sea: SeaState) -> dict[str, Any]:
    data = asdict(sea)
    for law in filter(None, map(data.get, _COLUMNS)):
        law["quantiles"] = [{"p": p, "value": height} for p, height in law["quantiles"].items()]
    return data
