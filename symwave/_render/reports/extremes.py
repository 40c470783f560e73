"""An analysis of extremes: the answer, the methods side by side, what to beware of, and the data."""

import math
from calendar import month_abbr
from collections.abc import Iterator, Sequence

from ...data import Block as YearOrMonth
from ...data import Estimate, Extremes
from ...data._shared import season_name
from ..document import Block, Document, Items, Paragraph, Rows, Table, Toned, section, warning_rows

_YEARS_ACROSS = _PERIODS_ACROSS = 3


def document(result: Extremes, *, with_months: bool = False) -> Document:
    chosen = [estimate for estimate in result.estimates if estimate.method == result.preferred]
    of_data = [estimate for estimate in result.estimates if estimate.quantity == "data"]
    of_waves = [estimate for estimate in result.estimates if estimate.quantity != "data"]
    others = [warning for warning in result.warnings if warning not in result.headline_warnings]
    skipped = [(name, _sentence(why)) for name, why in result.skipped.items()]
    monthly = f"Gumbel laws of the months, and each one's return values with exact {_level(result)} limits"
    blocks = [
        *_answer(result, chosen),
        *_values(result, of_data, f"Return values of {_name(result)}"),
        *_values(result, of_waves, f"Individual waves, crest to trough: not comparable with {_name(result)}"),
        *section("Warnings", Items(others)),
        *section("Methods", Rows(list(_methods(result)), "  {:14}{}")),
        *section(monthly, *_monthly_laws(result)),
        *section("Not run", Rows(skipped, "  {:14}{}")),
        *section("Data", Items(list(_data(result)))),
        *_years(result),
        *_months(result.months if with_months else ()),
    ]
    return Document(blocks, width=96, tone="bad" if any(estimate.rejected for estimate in chosen) else "")


def _answer(result: Extremes, chosen: Sequence[Estimate]) -> Iterator[Block]:
    for estimate in chosen:
        name = _name(result) if estimate.quantity == "data" else "an individual wave"
        limits = "no limits"
        if estimate.lower is not None:
            ends = f"{_number(result, estimate.lower)} to {_amount(result, estimate.upper)}"
            limits = f"{_level(result)} limits {ends}"
        if len(result.data.season) < 12:
            name += f" in {season_name(result.data.season)}"
        value = f"{estimate.period:g}-year value of {name}: {_amount(result, estimate.value)} ({limits})"
        yield Paragraph(Toned(value, "strong"), "REJECTED: not for design" if estimate.rejected else "")
    yield warning_rows(result.headline_warnings)
    role = "Method shown" if any(estimate.rejected for estimate in chosen) else "Preferred method"
    yield Paragraph(f"From {result.data.source}. {role}: {result.preferred}, because {result.reason}.")
    yield Paragraph(result.scope)
    yield Paragraph(
        "Return period T: a year's maximum exceeds the value with probability 1/T (F = 1 - 1/T)."
        if result.definition == "maxima"
        else "Return period T: the value is exceeded once in T years on average (F = exp(-1/T))."
    )
    chances = ", ".join(f"{_chance(e.life_chance)} for the {e.period:g}-year value" for e in chosen)
    yield Paragraph(f"Chance of exceedance in a life of {result.life:g} years: {chances}.")


def _values(result: Extremes, estimates: Sequence[Estimate], title: str) -> list[Block]:
    rows = []
    doubted = {fit.method for fit in result.fits if fit.caution}
    for e in sorted(estimates, key=lambda estimate: estimate.period):
        limits = _limits(result, e) or "none"
        remarks = ["preferred"] * (e.method == result.preferred)
        remarks += ["limits often too narrow: see Methods"] * (e.method in doubted and e.lower is not None)
        remarks = ["rejected: see the warnings"] if e.rejected else remarks
        rows.append((f"{e.period:g}", e.method, _number(result, e.value), limits, "; ".join(remarks)))
    header = ("Period", "Method", "Value", f"{_level(result)} limits", "")
    unit = f" ({result.data.unit})" if result.data.unit else ""
    return section(title + unit, Table(rows, "  {:>7}  {:13}{:>9}  {:>18}  {:*}", header))


def _methods(result: Extremes) -> Iterator[tuple[str, str]]:
    why_not = {estimate.method: estimate.why_no_limits for estimate in result.estimates}
    for fit in result.fits:
        parts = [_sentence(fit.basis)]
        if fit.method in ("annual", "weissman"):
            location, scale = (_number(result, fit.parameters[key], 1) for key in ("location", "scale"))
            parts.append(f"A = {location}, B = {scale}.")
        if fit.method in ("gev", "gpd"):
            sizes = (key for key in ("location", "scale") if key in fit.parameters)
            named = ", ".join(f"{key} {_number(result, fit.parameters[key], 1)}" for key in sizes)
            parts.append(_sentence(f"{named}, shape {fit.parameters['shape']:.4f}"))
        if why_not[fit.method]:
            parts.append(f"No limits: {why_not[fit.method]}.")
        yield fit.method, " ".join([*parts, fit.caution or ""])


def _monthly_laws(result: Extremes) -> Iterator[Table]:
    laws = result.monthly_laws
    for start in range(0, len(laws[0].estimates) if laws else 0, _PERIODS_ACROSS):
        part = slice(start, start + _PERIODS_ACROSS)
        heads = [f"{e.period:g}-year value" for e in laws[0].estimates[part]]
        rows = []
        for law in laws:
            fit = (_number(result, number, 1) for number in (law.location, law.scale))
            values = (f"{_number(result, e.value)} ({_limits(result, e)})" for e in law.estimates[part])
            rows.append(
                [month_abbr[law.month], str(law.count), *fit, *(v.removesuffix(" ()") for v in values)]
            )
        layout = "  {:5}{:>7} {:>6} {:>6}" + " {:>23}" * len(heads)
        yield Table(rows, layout, ("Month", "Maxima", "A", "B", *heads))


def _data(result: Extremes) -> Iterator[str]:
    data = result.data
    span = f", from {data.start:%Y-%m-%d} to {data.end:%Y-%m-%d}" if data.start else ""
    more = {"flagged as bad": data.flagged, "not chosen by --where": data.unselected, "in jumps": data.jumps}
    left_out = f"{data.missing:,} missing, {data.repeated:,} repeated"
    left_out += "".join(f", {count:,} {why}" for why, count in more.items() if count)
    yield f"{data.count:,} values{span}. Left out: {left_out}."
    when = f", at {data.time_of_max:%Y-%m-%d %H:%M} UTC" if data.time_of_max else ""
    yield f"The largest is {_amount(result, data.max)}{when}."
    if data.storms is not None:
        yield (
            f"{data.observed_years:.2f} {'years' if len(data.season) == 12 else 'seasons'} observed,"
            f" with {data.storms:,} storm peaks at least {result.separation_hours:g} hours apart."
        )
    if result.checks:
        fit, trend = (f"p = {check.p_value:.2g}" for check in result.checks)
        yield f"Tests of the annual maxima: {fit} for the Gumbel law, {trend} for no trend."
    yield from result.notes


def _years(result: Extremes) -> list[Block]:
    years = () if result.data.kind == "maxima" else result.years
    cells = [(year.label, _number(result, year.max), _coverage(year)) for year in years]
    height = math.ceil(len(cells) / _YEARS_ACROSS)
    rows = [[text for year in cells[row::height] for text in year] for row in range(height)]
    title = f"Years from 1 {month_abbr[result.year_start]} UTC: maximum and coverage"
    title += "" if all(year.used for year in years) else " (* dropped)"
    return section(title, Table(rows, "   ".join(["{:>9} {:>8} {:>6}"] * _YEARS_ACROSS)))


def _months(months: Sequence[YearOrMonth]) -> list[Block]:
    found = {month.label: _coverage(month) for month in months}
    years = dict.fromkeys(label[:-3] for label in found)
    rows = [[year, *(found.get(f"{year}-{month:02d}", "- ") for month in range(1, 13))] for year in years]
    table = Table(rows, "{:>6} " + "{:>6}" * 12, ["", *(f"{name} " for name in month_abbr[1:])])
    return section("Coverage of each month (* dropped, - no data)", table)


def _coverage(block: YearOrMonth) -> str:
    return ("?" if block.coverage is None else f"{block.coverage:.0%}") + (" " if block.used else "*")


def _limits(result: Extremes, e: Estimate) -> str:
    return "" if e.lower is None else f"{_number(result, e.lower)} to {_number(result, e.upper)}"


def _sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."


def _name(result: Extremes) -> str:
    return result.data.column or "the data"


def _level(result: Extremes) -> str:
    return f"{100 * result.level:.10g}%"


def _chance(chance: float) -> str:
    return "over 99.9%" if chance > 0.999 else f"{100 * chance:.3g}%"


def _amount(result: Extremes, value: float | None) -> str:
    return f"{_number(result, value)} {result.data.unit}".strip()


def _number(result: Extremes, value: float | None, more: int = 0) -> str:
    """With the same decimals throughout: two for heights in metres, and more for a small size or spread."""
    size, first = abs(result.data.max) or 1, result.estimates[0]
    decimals = 2 + max(0, -math.floor(math.log10(size))) - (size >= 100)
    if first.lower is not None and first.upper is not None and first.upper > first.lower:
        decimals = max(decimals, min(6, 1 - math.floor(math.log10(first.upper - first.lower))))
    return f"{value:.{decimals + more}f}" if decimals < 8 and abs(value or 0) < 1e12 else f"{value:.6g}"
