"""Options that were given, but have nothing to act on."""

from collections.abc import Collection, Iterator

from .options import OF_PEAKS, Options
from .sample import Sample


def idle_options(sample: Sample, ran: Collection[str], tested: bool, options: Options) -> Iterator[str]:
    """`ran` names the methods that gave a value, and `tested` is whether the annual maxima were tested."""
    timeless = "the data have no times" if sample.times is None else None
    causes = {
        "year_start": timeless,
        "separation": (timeless or "the data are annual maxima") if sample.kind == "maxima" else None,
        "min_coverage": "the coverage of these data is unknown" if sample.season_years is None else None,
        "k": None if "weissman" in ran else "Weissman's method did not run",
        "law": None if "distribution" in ran else "the distribution method did not run",
        "seed": None if tested or "monthly" in ran else "nothing that ran draws random numbers",
        "drop_jumps": None if sample.closely_sampled else timeless or "the values are over 6 hours apart",
    }
    if not {"annual", "monthly"} & set(ran):
        for name in ("year_start", "min_coverage"):
            causes[name] = causes[name] or "no method of annual or monthly maxima ran"
    if not OF_PEAKS & set(ran) and options.definition == "maxima":
        causes["separation"] = causes["separation"] or "no method of storm peaks ran"
    for name, cause in causes.items():
        if cause and name in options.changed:
            yield f"--{name.replace('_', '-')} does not apply: {cause}."
