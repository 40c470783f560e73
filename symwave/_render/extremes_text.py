"""The report of `symwave extremes`: the answer, the methods side by side, what to beware of, and the data."""

import math
import textwrap
from calendar import month_abbr
from collections.abc import Iterator, Sequence

from ..data import Block, Estimate, Extremes
from ..data._extremes.season import season_name

_WIDTH = 96
_YEARS_ACROSS = _PERIODS_ACROSS = 3


def report(result: Extremes, *, with_months: bool) -> str:
    of_data = [estimate for estimate in result.estimates if estimate.quantity == "data"]
    of_waves = [estimate for estimate in result.estimates if estimate.quantity != "data"]
    others = [warning for warning in result.warnings if warning not in result.headline_warnings]
    sections = [
        _answer(result),
        _table(result, of_data, f"Return values of {_name(result)}"),
        _table(result, of_waves, f"Individual waves, crest to trough: not comparable with {_name(result)}"),
        _listed("Warnings", [("-", warning) for warning in others]),
        _listed("Methods", list(_methods(result))),
        _monthly_laws(result),
        _listed("Not run", [(name, _sentence(why)) for name, why in result.skipped.items()]),
        _listed("Data", [("-", line) for line in _data(result)]),
        _years(result),
        _months(result.months if with_months else ()),
    ]
    lines = "\n\n".join(text for section in sections if (text := "\n".join(section))).split("\n")
    # A name from a file must not steer the terminal.
    return "\n".join("".join(c if c.isprintable() else "?" for c in line).rstrip() for line in lines)


def _answer(result: Extremes) -> Iterator[str]:
    chosen = [estimate for estimate in result.estimates if estimate.method == result.preferred]
    for estimate in chosen:
        name = _name(result) if estimate.quantity == "data" else "an individual wave"
        limits = "no limits"
        if estimate.lower is not None:
            ends = f"{_number(result, estimate.lower)} to {_amount(result, estimate.upper)}"
            limits = f"{_level(result)} limits {ends}"
        if len(result.data.season) < 12:
            name += f" in {season_name(result.data.season)}"
        value = f"{_amount(result, estimate.value)} ({limits})"
        verdict = " REJECTED: not for design" if estimate.rejected else ""
        yield _wrapped(f"{estimate.period:g}-year value of {name}: {value}") + verdict
    for warning in result.headline_warnings:
        yield _wrapped(warning, "Warning: ")
    role = "Method shown" if any(estimate.rejected for estimate in chosen) else "Preferred method"
    yield _wrapped(f"From {result.data.source}. {role}: {result.preferred}, because {result.reason}.")
    yield _wrapped(result.scope)
    yield _wrapped(
        "Return period T: a year's maximum exceeds the value with probability 1/T (F = 1 - 1/T)."
        if result.definition == "maxima"
        else "Return period T: the value is exceeded once in T years on average (F = exp(-1/T))."
    )
    chances = ", ".join(f"{_chance(e.life_chance)} for the {e.period:g}-year value" for e in chosen)
    yield _wrapped(f"Chance of exceedance in a life of {result.life:g} years: {chances}.")


def _table(result: Extremes, estimates: Sequence[Estimate], title: str) -> Iterator[str]:
    if not estimates:
        return
    yield _wrapped(title + (f" ({result.data.unit})" if result.data.unit else ""))
    yield f"  {'Period':>7}  {'Method':<13}{'Value':>9}  {f'{_level(result)} limits':>18}"
    doubted = {fit.method for fit in result.fits if fit.caution}
    for e in sorted(estimates, key=lambda estimate: estimate.period):
        limits = "none" if e.lower is None else f"{_number(result, e.lower)} to {_number(result, e.upper)}"
        remarks = ["preferred"] * (e.method == result.preferred)
        remarks += ["limits often too narrow: see Methods"] * (e.method in doubted and e.lower is not None)
        remarks = ["rejected: see the warnings"] if e.rejected else remarks
        value = _number(result, e.value)
        yield f"  {e.period:>7g}  {e.method:<13}{value:>9}  {limits:>18}  {'; '.join(remarks)}"


def _methods(result: Extremes) -> Iterator[tuple[str, str]]:
    why_not = {estimate.method: estimate.why_no_limits for estimate in result.estimates}
    for fit in result.fits:
        parts = [_sentence(fit.basis)]
        if fit.method in ("annual", "weissman"):
            location, scale = (_number(result, fit.parameters[key], 1) for key in ("location", "scale"))
            parts.append(f"A = {location}, B = {scale}.")
        if why_not[fit.method]:
            parts.append(f"No limits: {why_not[fit.method]}.")
        yield fit.method, " ".join([*parts, fit.caution or ""])


def _monthly_laws(result: Extremes) -> Iterator[str]:
    laws = result.monthly_laws
    if laws:
        yield f"Gumbel laws of the months, and each one's return values with exact {_level(result)} limits"
    for start in range(0, len(laws[0].estimates) if laws else 0, _PERIODS_ACROSS):
        part = slice(start, start + _PERIODS_ACROSS)
        heads = "".join(f"{f'{e.period:g}-year value':>24}" for e in laws[0].estimates[part])
        yield f"  Month Maxima{'A':>7}{'B':>7}{heads}"
        for law in laws:
            row = f"  {month_abbr[law.month]:<5}{law.count:>7}"
            row += "".join(f" {_number(result, number, 1):>6}" for number in (law.location, law.scale))
            for e in law.estimates[part]:
                limits = (
                    "" if e.lower is None else f" ({_number(result, e.lower)} to {_number(result, e.upper)})"
                )
                row += f" {_number(result, e.value) + limits:>23}"
            yield row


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


def _years(result: Extremes) -> Iterator[str]:
    if result.data.kind == "maxima":
        return
    yield f"Years from 1 {month_abbr[result.year_start]} UTC: maximum and coverage" + (
        "" if all(block.used for block in result.years) else " (* dropped)"
    )
    cells = [f"{b.label:>9} {_number(result, b.max):>8} {_coverage(b)}" for b in result.years]
    rows = math.ceil(len(cells) / _YEARS_ACROSS)
    for row in range(rows):
        yield "   ".join(cells[row::rows])


def _months(months: Sequence[Block]) -> Iterator[str]:
    if not months:
        return
    yield "Coverage of each month (* dropped, - no data)"
    yield " " * 7 + "".join(f"{name:>5} " for name in month_abbr[1:])
    found = {block.label: _coverage(block) for block in months}
    for year in dict.fromkeys(block.label[:-3] for block in months):
        yield f"{year:>6} " + "".join(found.get(f"{year}-{month:02d}", "    - ") for month in range(1, 13))


def _coverage(block: Block) -> str:
    return f"{'?' if block.coverage is None else f'{block.coverage:.0%}':>5}{' ' if block.used else '*'}"


def _listed(title: str, items: Sequence[tuple[str, str]]) -> Iterator[str]:
    if items:
        yield title
    for head, text in items:
        yield _wrapped(text, "  - " if head == "-" else f"  {head:<14}")


def _wrapped(text: str, head: str = "") -> str:
    indent = " " * len(head)
    return textwrap.fill(
        text,
        _WIDTH,
        initial_indent=head,
        subsequent_indent=indent,
        break_on_hyphens=False,
        break_long_words=False,
    )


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
