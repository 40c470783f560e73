"""Which columns of a table say when, and the time of each row."""

import re
from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np

from ..._errors import DomainError
from .._files.numbers import holds_numbers, is_blank, numbers
from .._files.sources import Options
from .._files.table import Column, Floats, Table, listed, shown
from .._reading.columns import NO_MEASUREMENT
from . import dates
from .dates import NO_TIME, after, calendar_days
from .parts import (
    is_hhmmss,
    is_packed_clock,
    named_parts,
    part_values,
    skips_like_a_clock,
    time_of_day,
    unnamed_parts,
)
from .stamps import Timing, compact_times, from_numbers, stopwatch, whole_or_decimal_years
from .zones import zone_column

_WHEN = re.compile(
    r"t|(\w+ )?(date ?time|date|time ?stamp|time|epoch)( \w+)?"
    r"|datum|\w*zeit|fecha|temps|tid|tijd|utc|gmt|yy(yy)?mm\w*( hh\w*)?|hhmm\w*|hrmn"
)
_YEAR_IN_TEXT = r"(?<!\d)(?:19|20)\d\d"
_LONGEST_PERIOD = 40


def timing_of(table: Table, options: Options, chosen: Column | None, *, calendar: bool = True) -> Timing:
    """The time of each row. Without `calendar`, as in a record of elevation, a plain number is seconds."""
    columns = [column for column in table.columns if column is not chosen]
    if len(table.columns) == 1:
        if columns and (columns[0].key in ("year", "date", "time") or _mostly(columns[0], dates.is_date)):
            return Timing(columns)
        return Timing()
    dated = [c for c in columns if c.cells.dtype.kind == "M" or _mostly(c, dates.is_date)]
    clocks = [column for column in columns if _mostly(column, dates.is_clock)]
    parts = named_parts(table, columns)
    if not dated and not {"year", "month", "day"} <= parts.keys():
        found, written = unnamed_parts(table, columns, calendar)
        if len(found) > len(parts):
            parts, dated = found, [written] if written else []
    if len(parts) == len(table.columns):
        # Something must have been measured: this mm is a unit.
        parts.popitem()
    if "year" in parts:
        # Beside a year, Jan-25 is a day.
        dated = [c for c in dated if not _mostly(c, re.compile(r"[^\W\d]+\W+\d\d").fullmatch)]
    named = [c for c in columns if _WHEN.fullmatch(c.key) and c not in clocks and _is_filled(c)]
    # Further on, T is a period or a temperature.
    named = [
        c
        for c in named
        if c.key != "t" or c.number <= 1 or c is columns[0] or (c.name, calendar) == ("t", False)
        if c.key != "t" or not _is_period(table, c, calendar)
    ]
    if not (dated or "year" in parts):
        stamps = [c for c in columns[: 3 if named else None] if _is_stamp(table, c, options, calendar)][:1]
        named = stamps + [column for column in named if column not in stamps]
    dated.sort(key=lambda column: dates.zone_in(f"{column.title} {column.unit}") != 0)
    if seasons := _seasons(columns[0]):
        return seasons
    if not calendar and not dated and "year" not in parts:
        packed = [column for column in named[:1] if is_hhmmss(column)]
        if not packed and skips_like_a_clock(table, first := (named or columns)[0]):
            table.notes.append(f"{first.label} is taken as hours, minutes and seconds")
            packed = [first]
        if watch := stopwatch(columns[0]):
            return _checked(table, watch, options)
        if packed or "second" in parts or (clocks and not named):
            return _clock_alone(table, clocks, parts, packed, options)
    zoned: Any = False
    if dated:
        main, times = dated[0], dated[0].cells
        if main.is_text:
            times, zoned = dates.dates(main.cells, options.date_order, table.place)
        if calendar and (row := dates.first_swapped(times)) is not None:
            table.warnings.append(
                f"{table.place(row)}: the order of day and month seems to change, so some dates are wrong"
            )
        if len(dated) > 1:
            table.notes.append(f"the times are those of {main.label}")
        used = [main]
    elif "year" in parts and "month" in parts:
        used = [parts[name] for name in ("year", "month", "day") if name in parts]
        year, month, day = (*(part_values(table, column) for column in used), 1.0)[:3]
        times = calendar_days(np.asarray(year), month, day)
    elif named and ("year" not in parts or holds_numbers(named[0])):
        used = [named[0]]
        timing = from_numbers(table, named[0], options, calendar)
        if timing.times is None:
            timing = timing if "year" not in parts else _from_years(table, parts, columns)
            return _with_milliseconds(table, _checked(table, timing, options), parts)
        times = timing.times
    elif "year" in parts:
        return _checked(table, _from_years(table, parts, columns), options)
    elif clocks:
        raise DomainError(f"{clocks[0].label} has times of day, but no column has dates")
    elif calendar and {"day", "month"} <= parts.keys() and _months_run_on(table, parts["month"]):
        labels = listed([column.label for column in parts.values()])
        raise DomainError(f"{labels} are parts of a time, but no column is named as the year")
    else:
        return _unnamed_stamps(table, columns, options) if calendar else Timing()

    if not np.any(zoned) and (times == times.astype("M8[D]"))[~np.isnat(times)].all():
        beside = [c for c in named if c not in used and c not in dated and holds_numbers(c)]
        following = [c for c in columns if c.number == used[-1].number + 1 and c is not table.columns[-1]]
        beside += [column for column in following if "hour" not in parts and is_packed_clock(table, column)]
        seconds, zoned, more = time_of_day(table, clocks, parts, beside)
        times, used = after(times, seconds), used + more
    spare = [column for column in columns if column not in (*used, *dated, *clocks)]
    zones = zone_column(table, spare, max(c.number for c in used)) if len(spare) + bool(chosen) > 1 else None
    if zones:
        shifted = np.isfinite(zones[1]) & ~np.asarray(zoned)
        times, zoned = after(times, np.where(shifted, -zones[1], 0)), zoned | shifted
    east = next((z for c in used if (z := dates.zone_in(f"{c.title} {c.unit}")) is not None), None)
    if east:
        times = np.where(zoned, times, times - np.timedelta64(east, "m"))
    elif east is None and np.any(zoned) and not np.all(zoned | np.isnat(times)):
        table.notes.append("some times name their zone, and the others are taken as UTC")
    timing = _with_milliseconds(table, _checked(table, Timing(used, times=times), options), parts)
    timing.columns += [*parts.values(), *dated, *clocks, *(zones or ())[:1]]
    return _own_years(table, timing, parts) if calendar and dated else timing


def _own_years(table: Table, timing: Timing, parts: dict[str, Column]) -> Timing:
    """A row for each water year or winter is a list of maxima, though two dates share a calendar year."""
    if "year" not in parts or timing.times is None or len(table) < 3:
        return timing
    years = part_values(table, parts["year"])
    own = timing.times.astype("M8[Y]").astype(np.int64) + 1970
    if not (np.abs(years - own) <= 1).all() or not len(np.unique(own)) < len(np.unique(years)) == len(years):
        return timing
    table.notes.append(f"the years are those of {parts['year'].label}, not of the dates")
    return Timing(timing.columns, years=years)


def _mostly(column: Column, test: Callable[[str], object]) -> bool:
    cells = [cell for cell in column.sample() if not is_blank(cell)] if column.is_text else []
    return 2 * sum(bool(test(cell)) for cell in cells) > len(cells)


def _is_filled(column: Column) -> bool:
    return not column.is_text or bool(column.sample())


def _is_period(table: Table, column: Column, calendar: bool) -> bool:
    """Whether a column T holds periods or temperatures. A time keeps rising, and if small, by even steps."""
    if not holds_numbers(column):
        return False
    values = part_values(table, column)
    steps = np.diff(values := values[np.isfinite(values)])
    if steps.size < 2 or np.median(values) > _LONGEST_PERIOD:
        return False
    back_and_forth = min((steps > 0).sum(), (steps < 0).sum()) >= 0.1 * steps.size
    return bool(back_and_forth or (calendar and (np.ptp(steps) > 0.01 * abs(steps[0]) or not steps.any())))


def _is_stamp(table: Table, column: Column, options: Options, calendar: bool) -> bool:
    """Numbers such as 2001013118 need no name, nor does Unix time in the first column of a series."""
    if not holds_numbers(column) or column.is_named(NO_MEASUREMENT):
        return False
    if column.is_text and max(map(len, column.sample()), default=0) < 6:
        return False
    values = part_values(table, column)
    unix = calendar and column.number == 1 and _rises(values) and 3e8 < np.nanmin(values) < 3e9
    return bool(unix) or compact_times(table, column, values, options.date_order) is not None


def _months_run_on(table: Table, month: Column) -> bool:
    """They do in a series, but not in a list of maxima."""
    steps = np.diff(part_values(table, month)) % 12
    return bool(max((steps <= 1).sum(), (-steps % 12 <= 1).sum()) >= 0.7 * steps.size)


def _rises(values: Floats) -> bool:
    steps = np.diff(values)
    return bool((steps >= 0).sum() > 0.9 * steps.size and (steps > 0).sum() > 3)


def _unnamed_stamps(table: Table, columns: list[Column], options: Options) -> Timing:
    """A first column of years, whatever its name. Without one each row is a year, so none may look dated."""
    first = columns[0]
    for column in columns:
        if _WHEN.fullmatch(column.key) and not _is_filled(column):
            table.warnings.append(f"{column.label} is empty, so the values have no times")
    suspects = [column for column in columns if _shares_years(column)]
    if holds_numbers(first):
        values = part_values(table, first)
        steps = np.diff(values)
        if steps.size and abs(np.median(steps)) == 1 and np.isin(values, np.arange(1600, 2200)).all():
            table.notes.append(f"{first.label} is taken as the year")
            return Timing([first], years=values)
        if _rises(values) and 1600 < np.nanmin(values) < np.nanmax(values) < 2200:
            table.notes.append(f"{first.label} is taken as the year")
            return whole_or_decimal_years(first, values)
        suspects += [first] * bool(first.number and _rises(values) and np.nanmin(values) > 10000)
    # Further on, sorted measurements rise too, but not by even steps.
    for column in filter(holds_numbers, columns):
        values = part_values(table, column)
        steps = np.diff(values).round(6)
        if steps.size < 20 or not (step := np.median(steps)) > 0 or (steps == step).mean() < 0.8:
            continue
        counts_rows = step == 1 and not re.fullmatch(r"(days?|hours?|m?jd)", column.key)
        if not counts_rows and values.min() > 10000:
            suspects.append(column)
        elif not counts_rows and values.max() > 1 and not column.is_named(NO_MEASUREMENT):
            table.warnings.append(
                f"{column.label} rises as a time does, but gives no dates, so none are used"
            )
    if _mostly(first, lambda cell: re.search(r"\d[-/:]\w+[-/:]\d|\d:\d\d", cell) is not None):
        return _checked(table, Timing([first], times=np.full(len(table), NO_TIME)), options)
    for column in suspects:
        if not column.is_named(NO_MEASUREMENT):
            raise DomainError(
                f"{column.label} looks like times, such as {shown(column.cells[0])}, but they cannot be read;"
                " write them as 2001-01-31 18:00, or head the column 'time (days since 1970-01-01)' or the"
                " like, or 'id' if it holds no times"
            )
    return Timing()


def _shares_years(column: Column) -> bool:
    """Whether its cells change, but mostly start or end with the same year as the cell before."""
    cells = [str(cell).removesuffix(".0") for cell in column.cells[:2000].tolist()]
    if len(set(cells)) < 2 or len(cells) < 5:
        return False
    pattern = (
        r"^(?:19|20)\d\d(?!\d?[.,])|(?<=\d{3})(?:19|20)\d\d$" if holds_numbers(column) else _YEAR_IN_TEXT
    )
    # A source such as "Smith 1998" is no date.
    months = any(map(dates.month_number, re.findall(r"[^\W\d]+", cells[0])))
    if not (months or 2 * sum(map(str.isdigit, cells[0])) > len(cells[0])):
        return False
    years = [found[0] if (found := re.search(pattern, cell)) else "" for cell in cells]
    return all(years) and sum(a == b for a, b in pairwise(years)) > 0.7 * len(years)


def _clock_alone(
    table: Table, clocks: list[Column], parts: dict[str, Column], packed: list[Column], options: Options
) -> Timing:
    """A record that has times of day, and no date."""
    seconds, _, used = time_of_day(table, clocks, parts, packed)
    known = np.isfinite(seconds)
    seconds[known] = np.unwrap(seconds[known], period=86400)
    timing = _checked(table, Timing(used, elapsed=seconds), options)
    timing.columns += parts.values()
    return _with_milliseconds(table, timing, parts)


def _with_milliseconds(table: Table, timing: Timing, parts: dict[str, Column]) -> Timing:
    """A column of milliseconds refines times that are in whole seconds."""
    if (column := parts.get("millisecond")) is None:
        return timing
    fractions, times, elapsed = part_values(table, column) / 1000, timing.times, timing.elapsed
    if times is not None and (times == times.astype("M8[s]"))[~np.isnat(times)].all():
        return Timing([*timing.columns, column], times=after(times, fractions))
    if elapsed is not None and not (np.abs(elapsed - elapsed.round()) > 1e-6).any():
        return Timing([*timing.columns, column], elapsed=elapsed.round() + fractions)
    return timing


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
        day = part_values(table, days[0])
        seconds, _, more = time_of_day(table, [], parts, [])
        seconds = seconds + np.where((day >= 1) & (day < 367), day - 1, np.nan) * 86400
        return Timing([parts["year"], days[0], *more], times=after(calendar_days(years, 1, 1), seconds))
    return whole_or_decimal_years(parts["year"], years)


def _checked(table: Table, timing: Timing, options: Options) -> Timing:
    """A row may lack its time, but may not have a wrong one."""
    for row in np.flatnonzero(~timing.known(len(table))):
        cells = [
            f"{cell:.15g}" if isinstance(cell := c.cells[row], float) else str(cell) for c in timing.columns
        ]
        if not any(is_blank(cell) or cell.casefold() in options.missing_words for cell in cells):
            order = f" in the order {options.date_order}" if options.date_order else ""
            raise DomainError(f"{table.place(row)}: {shown(' '.join(cells))} is not a date or time{order}")
    return timing
