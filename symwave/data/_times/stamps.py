"""Times that are written as plain numbers: years, Unix time, spreadsheet dates and elapsed seconds."""

import re
from dataclasses import dataclass, field

import numpy as np

from ..._errors import DomainError
from .._files.numbers import numbers
from .._files.sources import Options
from .._files.table import TEXT, Column, Flags, Floats, Table, Times
from .dates import NO_TIME, after, calendar_days, dates, full_years, zone_in

_SECONDS = {"ms": 1e-3, "mil": 1e-3, "s": 1, "sec": 1, "min": 60, "h": 3600, "hr": 3600, "hou": 3600}
_SECONDS |= {"d": 86400, "day": 86400}
_UNIT_WORD = re.compile(r"\b(ms(ec)?|millis(ec(ond)?s?)?|min(ute)?s?|h|hrs?|hours?|days?)$")
_STOPWATCH = re.compile(r"(\d+):([0-5]\d(?:[.,]\d+)?)")
_EPOCH = np.datetime64("1970-01-01", "us")


@dataclass
class Timing:
    """At most one of `times`, `years` and `elapsed` seconds, with NaT or NaN where a row has none."""

    columns: list[Column] = field(default_factory=list)
    times: Times | None = None
    years: Floats | None = None
    elapsed: Floats | None = None

    def known(self, count: int) -> Flags:
        stamps = next((s for s in (self.times, self.years, self.elapsed) if s is not None), None)
        return np.ones(count, bool) if stamps is None else np.isfinite(stamps)


def seconds_in_unit(column: Column) -> float | None:
    """By the unit of a column of elapsed times, or by the last word of a name such as time_min."""
    word = _UNIT_WORD.search(column.key)
    return _SECONDS.get((column.unit.lower() or (word[0] if word else ""))[:3].replace("mse", "ms"))


def stopwatch(column: Column) -> Timing | None:
    """Minutes and seconds, as in 59:58.5, which is how a spreadsheet saves times finer than a second."""
    sample = column.sample() if column.is_text else []
    if not sample or not all(map(_STOPWATCH.fullmatch, sample)):
        return None
    if "mm:ss" not in f"{column.title} {column.unit}".lower() and not any(
        re.search(r"[.,]|^(2[5-9]|[3-9]\d|\d{3,}):", cell) for cell in sample
    ):
        return None
    parts = map(_STOPWATCH.fullmatch, column.cells.tolist())
    seconds = np.array([60 * float(p[1]) + float(p[2].replace(",", ".")) if p else np.nan for p in parts])
    known = np.isfinite(seconds)
    if seconds[known].max() < 3600:
        seconds[known] = np.unwrap(seconds[known], period=3600)
    return Timing([column], elapsed=seconds)


def whole_or_decimal_years(column: Column, years: Floats) -> Timing:
    whole = np.floor(years)
    if not (years > whole).any():
        # Years that count from 1 are no dates.
        counting = years[0] < 2 and not (np.diff(years) < 0).any()
        are_dates = not counting and not ((years >= 100) & (years < 1000)).any()
        return Timing([column], years=full_years(years) if are_dates else years)
    start = calendar_days(whole, 1, 1)
    length = (calendar_days(whole, 12, 31) - start) / np.timedelta64(1, "s") + 86400
    return Timing([column], times=after(start, np.rint((years - whole) * length)))


def compact_times(table: Table, column: Column, values: Floats, order: str | None) -> Times | None:
    """Dates whose parts are run together, with a year of four digits or of two."""
    spelled = re.search(r"(?<![a-z])(yymmdd|ddmmyy|mmddyy)(yy)?((?:hh|mm|ss)*)\b", column.title.lower())
    if spelled:
        order = "".join(spelled[1][::2])
        if (times := _run_together(values, len(spelled[0]), order, 4 if spelled[2] else 2)) is not None:
            return times
    times = _with_centuries(table, column, values)
    # 210906070000 is more likely a second in 2021 than a minute in 2109.
    if times is not None and not (times > np.datetime64("2101")).all():
        return times
    steps = np.diff(known := values[np.isfinite(values)])
    if steps.size < 9 or not 1e4 < known.max() < 1e12 or (steps > 0).mean() < 0.9:
        return times
    readings = [_run_together(values, width, "ymd", 2) for width in (6, 8, 10, 12)]
    found = [each for each in readings if each is not None and (order == "ymd" or _carries(each, steps))]
    if not found:
        return times
    note = f"{column.label} is taken as year, month, day and so on, in two digits each"
    table.notes += [note] * (note not in table.notes)
    return found[0]


def _carries(times: Times, steps: Floats) -> bool:
    """Whether the times go by even steps where the numbers leap, as from 013123 to 020100."""
    spans = np.diff(times[~np.isnat(times)]).astype(np.int64)
    usual = spans == np.quantile(spans, 0.5, method="lower")
    return bool((spans > 0).mean() > 0.99 and usual.mean() > 0.5 and np.ptp(steps[usual]) > 0.5)


def _run_together(values: Floats, width: int, order: str, year: int) -> Times | None:
    """The times if every number is one, in `width` digits of which the year has `year`."""
    known = np.isfinite(values)
    if not known.any() or (values[known] < 0).any() or values[known].max() >= 10.0**width:
        return None
    parts, rest = {}, np.where(known, values // 1, np.nan) * 10 ** (year + 10 - width)
    for name in reversed(order + "HMS"):
        rest, parts[name] = np.divmod(rest, 10**year if name == "y" else 100)
    seconds = parts["H"] * 3600 + parts["M"] * 60 + parts["S"] + (values % 1).round(3)
    real = (
        (seconds <= 86400)
        & (parts["M"] < 60)
        & (parts["S"] < 60)
        & ((values % 1 == 0) | (width == year + 10))
    )
    times = after(calendar_days(parts["y"], parts["m"], parts["d"]), np.where(real, seconds, np.nan))
    return None if np.isnat(times[known]).any() else times


def _with_centuries(table: Table, column: Column, values: Floats) -> Times | None:
    """Numbers such as 20010131, with or without hours, minutes and seconds, which may follow a point."""
    known = np.isfinite(values)
    if not known.any() or not 1e7 < values[known].min() <= values[known].max() < 1e17:
        return None
    top, stamps = values[known].max(), np.where(known, values, 0)
    if top < 1e8 and (stamps % 1).any():
        stamps = stamps // 1 * 1e6 + (stamps % 1 * 1e6).round()
    if column.is_text and top > 1e13 and (top > 1e14 or (stamps % 1).any()):
        # A float has too few digits for parts of a second.
        cells = np.array([re.sub(r"^(\d{14})[.,]?(?=\d)", r"\1.", c) for c in column.cells.tolist()], TEXT)
    elif (stamps % 1).any():
        cells = np.array([f"{stamp:.2f}" for stamp in stamps.tolist()], TEXT)
    else:
        cells = stamps.astype(np.int64).astype(TEXT)
    times = dates(cells, None, table.place)[0]
    real = (times > np.datetime64("1600")) & (times < np.datetime64("2400"))
    return times if real.sum() > 0.9 * known.sum() else None


def from_numbers(table: Table, column: Column, options: Options, calendar: bool) -> Timing:
    """A column that is named as a time and holds no written dates."""
    values = numbers(table, column, options.decimal)[0]
    unit, _, origin = column.unit.lower().partition(" since ")
    step = _SECONDS.get(unit[:3]) if calendar or origin else seconds_in_unit(column)
    known = values[np.isfinite(values)]
    if not known.size:
        return Timing([column], times=np.full(len(table), NO_TIME))
    if origin and step:
        start = dates(np.array([origin], TEXT), options.date_order, table.place)[0][0]
        return Timing([column], times=after(start, values * step))
    low, high = known.min(), known.max()
    if not step and (times := compact_times(table, column, values, options.date_order)) is not None:
        return Timing([column], times=times)
    # 0101311800 is no Unix time, but nothing says which two digits are the year.
    pairs = known[:, None] // [1, 1e2, 1e4, 1e6] % 100
    if not step and low > 1e6 and known.size >= 10 and (pairs <= [59, 59, 31, 31]).all():
        raise DomainError(
            f"{column.label} holds numbers, such as {known[0]:.15g}, that look like dates but cannot be read;"
            " write them as 20010131 or 200101311800"
        )
    if calendar:
        if not step and low >= 1600 and high <= 2200:
            return whole_or_decimal_years(column, values)
        if not step and low >= 160001 and high <= 220012 and (known % 100 <= 12).all():
            return Timing([column], times=calendar_days(values // 100, values % 100, 1))
        if low >= 1e8 and high < 5e12 and (high < 5e9 or low > 1e11):
            table.notes.append(f"{column.label} is taken as Unix time")
            return Timing([column], times=after(_EPOCH, values / (1 if high < 5e9 else 1000)))
    spreadsheet = calendar or "dat" in column.key or (high - low < 0.001 * known.size and low > 20000)
    if not step and spreadsheet and low > 2200 and high < 80000:
        table.notes.append(f"{column.label} is taken as spreadsheet dates, in days since 1899-12-30")
        seconds = (values * 86400).round(3)
        minutes = (seconds / 60).round() * 60
        if calendar and np.nanmax(np.abs(seconds - minutes)) < 5:
            seconds = minutes
        return Timing([column], times=after(np.datetime64("1899-12-30", "us"), seconds))
    if calendar:
        raise DomainError(
            f"{column.label} holds numbers, such as {known[0]:.15g}, that are neither dates nor years"
        )
    if not step and 1e11 < low < 5e12:
        table.notes.append(f"{column.label} is taken as Unix time in milliseconds")
        return Timing([column], times=after(_EPOCH, values / 1000))
    if unit and not step and zone_in(unit) is None:
        raise DomainError(f"the unit of {column.label} is not one of ms, s, min, h and days")
    return Timing([column], elapsed=values * (step or 1))
