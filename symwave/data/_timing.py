"""Which columns of a table say when, and the time of each row."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._errors import DomainError
from . import _dates
from ._dates import NO_TIME, after, calendar_days
from ._numbers import holds_numbers, is_blank, numbers
from ._sources import Options
from ._table import TEXT, Column, Flags, Floats, Table, Times, shown

_PARTS = {
    "year": r"y|yy|yyyy|yr|(\w+ )?years?|jahr|ann[ée]e|a[ñn]o|anno|jaar|år",
    "month": r"mm|mo|mon|mth|month|monat|mois|mes|mese|maand",
    "day": r"dd|dy|day|tag|jour|d[ií]a|giorno|dag",
    "hour": r"hh|hr|hours?|stunde|heure|hora|ora|uur",
    "minute": r"mm|mn|mi|min|minutes?",
    "second": r"ss|sec|seconds?",
}
_WHEN = re.compile(
    r"t|(\w+ )?(date ?time|date|time ?stamp|time|epoch)( \w+)?|datum|\w*zeit|fecha|temps|tid|tijd|utc|yyyymm\w*"
)
_SECONDS = {"ms": 1e-3, "mil": 1e-3, "s": 1, "sec": 1, "min": 60, "h": 3600, "hr": 3600, "hou": 3600}
_SECONDS |= {"d": 86400, "day": 86400}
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


def timing_of(table: Table, options: Options, chosen: Column | None, *, calendar: bool = True) -> Timing:
    """The time of each row. Without `calendar`, as in a record of elevation, a plain number is seconds."""
    columns = [column for column in table.columns if column is not chosen]
    if len(table.columns) == 1:
        if columns and (columns[0].key in ("year", "date", "time") or _mostly(columns[0], _dates.is_date)):
            return Timing(columns)
        return Timing()
    parts = _named_parts(columns) or (_unnamed_parts(table, columns) if calendar else {})
    if len(parts) == len(table.columns):
        # Something must have been measured: this mm is a unit.
        parts.popitem()
    dated = [c for c in columns if c.cells.dtype.kind == "M" or _mostly(c, _dates.is_date)]
    clocks = [column for column in columns if _mostly(column, _dates.is_clock)]
    named = [c for c in columns if _WHEN.fullmatch(c.key) and c not in clocks and _is_filled(c)]
    named = [c for c in named if c.key != "t" or c is columns[0]]
    dated.sort(key=lambda column: _dates.zone_in(f"{column.title} {column.unit}") != 0)
    if seasons := _seasons(columns[0]):
        return seasons
    zoned: Any = False
    if dated:
        main, times = dated[0], dated[0].cells
        if main.is_text:
            times, zoned = _dates.dates(main.cells, options.date_order, table.place)
        if len(dated) > 1:
            table.notes.append(f"the times are those of {main.label}")
        used = [main]
    elif "year" in parts and "month" in parts:
        used = [parts[name] for name in ("year", "month", "day") if name in parts]
        year, month, day = (*(_part(table, column) for column in used), 1.0)[:3]
        times = calendar_days(np.asarray(year), month, day)
    elif named and ("year" not in parts or holds_numbers(named[0])):
        used = [named[0]]
        timing = _from_numbers(table, named[0], options, calendar)
        if timing.times is None:
            timing = timing if "year" not in parts else _from_years(table, parts, columns)
            return _checked(table, timing, options)
        times = timing.times
    elif "year" in parts:
        return _checked(table, _from_years(table, parts, columns), options)
    elif clocks:
        if calendar:
            raise DomainError(f"{clocks[0].label} has times of day, but no column has dates")
        seconds = _dates.clock_seconds(clocks[0].cells)[0]
        known = np.isfinite(seconds)
        seconds[known] = np.unwrap(seconds[known], period=86400)
        return _checked(table, Timing(clocks[:1], elapsed=seconds), options)
    else:
        return _unnamed_stamps(table, columns[0], options) if calendar else Timing()

    if not np.any(zoned) and (times == times.astype("M8[D]"))[~np.isnat(times)].all():
        beside = [c for c in named if c not in used and c not in dated and holds_numbers(c)]
        seconds, zoned, more = _time_of_day(table, clocks, parts, beside)
        times, used = after(times, seconds), used + more
    east = next((z for c in used if (z := _dates.zone_in(f"{c.title} {c.unit}")) is not None), None)
    if east:
        times = np.where(zoned, times, times - np.timedelta64(east, "m"))
    elif east is None and np.any(zoned) and not np.all(zoned | np.isnat(times)):
        table.notes.append("some times name their zone, and the others are taken as UTC")
    timing = _checked(table, Timing(used, times=times), options)
    timing.columns += [*parts.values(), *dated, *clocks]
    return timing


def _mostly(column: Column, test: Callable[[str], bool]) -> bool:
    cells = [cell for cell in column.sample() if not is_blank(cell)] if column.is_text else []
    return 2 * sum(map(test, cells)) > len(cells)


def _is_filled(column: Column) -> bool:
    return not column.is_text or bool(column.sample())


def _named_parts(columns: list[Column]) -> dict[str, Column]:
    parts: dict[str, Column] = {}
    for column in columns:
        for name, pattern in _PARTS.items():
            # MM is the month, mm after the hour is the minute, and min alone is a minimum.
            late = {"minute": "hour", "second": "minute"}.get(name)
            if name not in parts and re.fullmatch(pattern, column.key) and (not late or late in parts):
                parts[name] = column
                break
    keys = [column.key for column in columns[:4]]
    if keys[:3] == ["y", "m", "d"]:
        parts |= dict(
            zip(_PARTS, columns[: 4 if keys[3:] == ["h"] and len(columns) > 4 else 3], strict=False)
        )
    # Beside a time, y is what was measured.
    return {} if list(parts) == ["year"] and parts["year"].key == "y" else parts


def _unnamed_parts(table: Table, columns: list[Column]) -> dict[str, Column]:
    """Leading columns with no names that can only be year, month, day, hour and minute."""
    parts = {}
    spare = columns[:-1] if len(columns) == len(table.columns) else columns
    ranges = [(1600, 2200), (1, 12), (1, 31), (0, 24), (0, 59)]
    for name, (low, high), column in zip(_PARTS, ranges, spare, strict=False):
        if (column.title and (column.number or parts)) or not holds_numbers(column):
            break
        values = _part(table, column)
        values = values[np.isfinite(values)]
        if not values.size or ((values < low) | (values > high) | (values % 1 != 0)).any():
            break
        parts[name] = column
    if len(parts) > 1:
        table.notes.append(f"the first columns are taken as {', '.join(parts)}")
    return parts


def _unnamed_stamps(table: Table, column: Column, options: Options) -> Timing:
    """A first column such as 2001023118, whatever its name."""
    if holds_numbers(column) and (times := _compact(_part(table, column), table)) is not None:
        return _checked(table, Timing([column], times=times), options)
    if _mostly(column, lambda cell: re.search(r"\d[-/:]\w+[-/:]\d|\d:\d\d", cell) is not None):
        return _checked(table, Timing([column], times=np.full(len(table), NO_TIME)), options)
    return Timing()


def _part(table: Table, column: Column) -> Floats:
    """The numbers in a column that is part of a date. Months may be named."""
    values, wrong = numbers(table, column)
    names = column.cells[wrong].tolist()
    months = {name: _dates.month_number(name) or np.nan for name in set(names)}
    values = np.where(np.isinf(values), np.nan, values)
    values[wrong] = [months[name] for name in names]
    return values


def _seasons(column: Column) -> Timing | None:
    """Winters such as 1990/91, each under the year that it starts in."""
    if not _mostly(column, lambda cell: re.fullmatch(r"\d{4}[-/\u2013]\d\d(\d\d)?", cell) is not None):
        return None
    found = [re.fullmatch(r"(\d{4})\D(?:\d\d)?(\d\d)", cell) for cell in column.cells.tolist()]
    years = [int(pair[1]) for pair in found if pair and (int(pair[1]) + 1) % 100 == int(pair[2])]
    return Timing([column], years=np.array(years, float)) if len(years) == len(found) else None


def _from_years(table: Table, parts: dict[str, Column], columns: list[Column]) -> Timing:
    years = numbers(table, parts["year"])[0]
    years = np.where((years >= 0) & (years < 1e7), years, np.nan)
    days = [c for c in columns if re.fullmatch("doy|day of year|julian day|jday|yday", c.key)]
    if days := days or [parts[name] for name in parts if name == "day"]:
        day = _part(table, days[0])
        seconds, _, more = _time_of_day(table, [], parts, [])
        seconds = seconds + np.where((day >= 1) & (day < 367), day - 1, np.nan) * 86400
        return Timing([parts["year"], days[0], *more], times=after(calendar_days(years, 1, 1), seconds))
    return _whole_or_decimal_years(parts["year"], years)


def _whole_or_decimal_years(column: Column, years: Floats) -> Timing:
    whole = np.floor(years)
    if not (years > whole).any():
        # Years that count from 1 are no dates.
        counting = years[0] < 2 and not (np.diff(years) < 0).any()
        dates = not counting and not ((years >= 100) & (years < 1000)).any()
        return Timing([column], years=_dates.full_years(years) if dates else years)
    start = calendar_days(whole, 1, 1)
    length = (calendar_days(whole, 12, 31) - start) / np.timedelta64(1, "s") + 86400
    return Timing([column], times=after(start, np.rint((years - whole) * length)))


def _compact(values: Floats, table: Table) -> Times | None:
    """Numbers such as 20010231, with or without hours, minutes and seconds."""
    known = np.isfinite(values)
    if (
        not known.any()
        or (values[known] % 1).any()
        or not 1e7 < values[known].min() <= values[known].max() < 1e14
    ):
        return None
    times = _dates.dates(np.where(known, values, 0).astype(np.int64).astype(TEXT), None, table.place)[0]
    real = (times > np.datetime64("1600")) & (times < np.datetime64("2400"))
    return times if real.sum() > 0.9 * known.sum() else None


def _from_numbers(table: Table, column: Column, options: Options, calendar: bool) -> Timing:
    """A column that is named as a time and holds no written dates."""
    values = numbers(table, column, options.decimal)[0]
    unit, _, origin = column.unit.lower().partition(" since ")
    step = _SECONDS.get(unit[:3])
    known = values[np.isfinite(values)]
    if not known.size:
        return Timing([column], times=np.full(len(table), NO_TIME))
    if origin and step:
        start = _dates.dates(np.array([origin], TEXT), options.date_order, table.place)[0][0]
        return Timing([column], times=after(start, values * step))
    low, high = known.min(), known.max()
    if not step and (times := _compact(values, table)) is not None:
        return Timing([column], times=times)
    if calendar:
        if not step and low >= 1600 and high <= 2200:
            return _whole_or_decimal_years(column, values)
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
            f"{column.label} holds numbers, such as {known[0]:g}, that are neither dates nor years"
        )
    if not step and 1e11 < low < 5e12:
        table.notes.append(f"{column.label} is taken as Unix time in milliseconds")
        return Timing([column], times=after(_EPOCH, values / 1000))
    if unit and not step and _dates.zone_in(unit) is None:
        raise DomainError(f"the unit of {column.label} is not one of ms, s, min, h and days")
    return Timing([column], elapsed=values * (step or 1))


def _time_of_day(
    table: Table, clocks: list[Column], parts: dict[str, Column], beside: list[Column]
) -> tuple[Floats, Any, list[Column]]:
    """Seconds after midnight, whether they name a zone, and the columns that gave them."""
    if clocks:
        return *_dates.clock_seconds(clocks[0].cells), clocks[:1]
    seconds = np.zeros(len(table))
    used = [parts[name] for name in ("hour", "minute", "second") if name in parts] or beside[:1]
    for column, step, most in zip(used, (3600, 60, 1), (24, 59.999, 60), strict=False):
        values = _part(table, column)
        top = np.nanmax(values, initial=0)
        if len(used) == 1 and top >= 100:
            values = np.where(values % 100 < 60, values // 100 + values % 100 / 60, np.nan)
        elif column in beside and top < 1:
            values = (values * 86400).round() / 3600
        seconds += np.where((values >= 0) & (values <= most), values, np.nan) * step
    return seconds, False, used


def _checked(table: Table, timing: Timing, options: Options) -> Timing:
    """A row may lack its time, but may not have a wrong one."""
    for row in np.flatnonzero(~timing.known(len(table))):
        cells = [
            f"{cell:g}" if isinstance(cell := c.cells[row], float) else str(cell) for c in timing.columns
        ]
        if not any(is_blank(cell) or cell.casefold() in options.missing_words for cell in cells):
            order = f" in the order {options.date_order}" if options.date_order else ""
            raise DomainError(f"{table.place(row)}: {shown(' '.join(cells))} is not a date or time{order}")
    return timing
