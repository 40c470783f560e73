"""Times whose parts have a column each: year, month, day, hour and so on, with names or without."""

import re
from typing import Any

import numpy as np

from .._files.numbers import holds_numbers, numbers
from .._files.table import TEXT, Column, Floats, Table
from .._reading.columns import WAVE_HEIGHT
from . import dates

_PARTS = {
    "year": r"y|yy|yyyy|aa|aaaa|jjjj|yr|(\w+ )?years?|jahr|ann[ée]e|a[ñn]o|anno|jaar|år",
    "month": r"mm|mo|mon|mth|mnth|month|monat|mois|mes|mese|maand",
    "day": r"dd|dy|da|day|tag|jour|d[ií]a|giorno|dag",
    "hour": r"hh|hrs?|hours?|stunde|heure|hora|ora|uur",
    "minute": r"mm|mn|mi|mins?|minutes?",
    "second": r"ss|sc|secs?|seconds?",
    "millisecond": r"ms|mse?cs?|millis(ec(ond)?s?)?",
}
_LARGEST = {"month": 12, "day": 31, "hour": 24, "minute": 59, "second": 60, "millisecond": 999}
Parts = dict[str, Column]


def named_parts(table: Table, columns: list[Column]) -> Parts:
    parts: Parts = {}
    lettered = {"m", "d"} <= {column.key for column in columns}
    heights = any(column.is_named(WAVE_HEIGHT) for column in table.columns)
    for column in columns:
        for name, pattern in _PARTS.items():
            # MM is the month, mm after the hour is the minute, and min alone is a minimum.
            late = {"minute": "hour", "second": "minute"}.get(name)
            if name in parts or (late and late not in parts):
                continue
            # H is the hour only if it looks like one, and leaves something to be measured.
            initial = lettered and column.key == name[0] and (column is not table.columns[-1] or heights)
            if re.fullmatch(pattern, column.key) or (initial and _could_be(table, column, name)):
                parts[name] = column
                break
    if "millisecond" in parts and not _could_be(table, parts["millisecond"], "millisecond"):
        del parts["millisecond"]
    # Beside a time, y is what was measured.
    return {} if list(parts) == ["year"] and parts["year"].key == "y" else parts


def unnamed_parts(table: Table, columns: list[Column], calendar: bool) -> tuple[Parts, Column | None]:
    """Leading columns whose numbers can only be those of a date and a time of day.

    If the year is not the first of them, or has two digits, the dates come as a column of text, so that their
    order is settled as that of written dates is.
    """
    spare = columns[:-1] if len(columns) == len(table.columns) else columns
    for start in range(min(3, len(spare)) if calendar or len(spare) > 5 else 0):
        run = spare[start:]
        if not any(_could_be(table, column, "year") for column in run[:3]) and start:
            continue
        parts = _run(table, run, list(_PARTS)[:3])
        written = None if parts else _as_dates(table, run[:3])
        if written or len(parts) == 3:
            parts |= _run(table, run[3:], list(_PARTS)[3:], fractions=not calendar)
        # Columns that have other names, or follow another, must also look like a series of times.
        plain = not start and not any(
            c.title and (c.number or c is not run[0]) for c in run[: len(parts) or 3]
        )
        if not plain and not ((written or len(parts) >= 3) and _runs_on(table, run[:3])):
            continue
        if (written or parts) and (calendar or "second" in parts):
            names = ["the date"] * bool(written) + list(parts)
            if names != ["year"]:
                table.notes.append(f"the {'' if start else 'first '}columns are taken as {', '.join(names)}")
            if written:
                parts |= {f"date {at}": column for at, column in enumerate(run[:3])}
            return parts, written
    return {}, None


def _run(table: Table, columns: list[Column], names: list[str], fractions: bool = False) -> Parts:
    parts: Parts = {}
    for name, column in zip(names, columns, strict=False):
        if name in ("hour", "minute", "second", "millisecond") and column.title:
            if not re.fullmatch(rf"{_PARTS[name]}|{name[0]}", column.key):
                break
        elif name == "millisecond" and not fractions:
            break
        if not _could_be(table, column, name, fractions and name == "second"):
            break
        parts[name] = column
    if "millisecond" in parts and not (np.diff(part_values(table, parts["second"])) == 0).any():
        del parts["millisecond"]
    return parts


def _could_be(table: Table, column: Column, name: str, fractions: bool = False) -> bool:
    if not holds_numbers(column):
        return False
    values = part_values(table, column)
    values = values[np.isfinite(values)]
    low, high = (1600, 2200) if name == "year" else (name in ("month", "day"), _LARGEST[name])
    return bool(values.size and ((values >= low) & (values <= high) & (fractions | (values % 1 == 0))).all())


def _as_dates(table: Table, columns: list[Column]) -> Column | None:
    if len(columns) < 3:
        return None
    if not all(map(holds_numbers, columns)):
        # The month may be named.
        written = Column(columns[2].number, "", _joined([c.cells.astype(TEXT) for c in columns], " "))
        sample = written.sample()
        return written if 2 * sum(map(dates.is_date, sample)) > len(sample) else None
    values = np.array([part_values(table, column) for column in columns])
    known = np.isfinite(values).all(axis=0)
    values = np.where(known, values, 0)
    long_year = _could_be(table, columns[2], "year")
    if (
        not known.any()
        or (values % 1).any()
        or values.min() < 0
        or values[: 2 if long_year else 3].max() > 99
    ):
        return None
    # Not zfill, which in numpy 2.0 cuts a year down to the width.
    cells = _joined(np.where(values < 10, "0", "").astype(TEXT) + values.astype(np.int64).astype(TEXT), "/")
    cells[~known] = ""
    if not long_year:
        orders = [[0, 1, 2], [2, 1, 0], [2, 0, 1]]
        readings = [dates.calendar_days(*values[order][:, known]) for order in orders]
        if not any(not np.isnat(days).any() and dates.is_ordered(days) for days in readings):
            return None
    elif values[:2].max() > 31 or values[:2].min(axis=0).max() > 12:
        return None
    return Column(columns[2].number, "", cells)


def _joined(cells: Any, mark: str) -> Any:
    return cells[0] + mark + cells[1] + mark + cells[2]


def _runs_on(table: Table, columns: list[Column]) -> bool:
    """In a series most rows share the year of the row before, and many the month, but not all the day."""
    years = [column for column in columns if _could_be(table, column, "year")]
    if not years or len(table) < 3 or any(column.is_named(WAVE_HEIGHT) for column in columns):
        return False
    same = {column: np.diff(part_values(table, column)) == 0 for column in columns}
    count = np.sum(list(same.values()), axis=0)
    return bool(same[years[0]].mean() > 0.5 and (count >= 2).mean() > 0.2 and (count < 3).any())


def part_values(table: Table, column: Column) -> Floats:
    """The numbers in a column that is part of a date. Months may be named."""
    values, wrong = numbers(table, column)
    names = column.cells[wrong].tolist()
    months = {name: dates.month_number(name) or np.nan for name in set(names)}
    values = np.where(np.isinf(values), np.nan, values)
    values[wrong] = [months[name] for name in names]
    return values


def is_hhmmss(column: Column) -> bool:
    """Whether a column of times has no seconds since a start, but times of day such as 063000."""
    sample = column.sample() if column.is_text else []
    if "hhmmss" in f"{column.title} {column.unit}".lower():
        return holds_numbers(column)
    clock = re.compile(r"([01]\d|2[0-3])([0-5]\d){2}([.,]\d+)?")
    return len(sample) > 20 and all(map(clock.fullmatch, sample))


def skips_like_a_clock(table: Table, column: Column) -> bool:
    """Whether numbers that rise by a few at a time go from 59 to 100 at every turn, as hhmmss does."""
    if not holds_numbers(column):
        return False
    values = part_values(table, column)
    if len(values := values[np.isfinite(values)]) < 20 or not 2400 < values.max() < 240000:
        return False
    seconds, minutes, step = values % 100, values // 100 % 100, np.median(np.diff(values))
    turns = len(np.unique(minutes)) > 2 and 0 <= step <= 5
    return bool(turns and values.min() >= 0 and 55 <= seconds.max() < 60 and minutes.max() < 60)


def is_packed_clock(table: Table, column: Column) -> bool:
    """Whether a column with no name has times of day such as 06, 0630 or 063000, by their leading zeros."""
    sample = column.sample() if column.is_text else []
    padded = {len(cell) for cell in sample} in ({2}, {4}, {6}) and any(cell[0] == "0" for cell in sample)
    if column.title or not holds_numbers(column) or not (padded or not column.is_text):
        return False
    values = part_values(table, column)
    # Numbers have lost their zeros, but an hour still recurs.
    whole = not (values % 1).any() and (padded or (values == 0).sum() > 2)
    return bool(whole and np.isfinite(time_of_day(table, [], {}, [column])[0]).all())


def time_of_day(
    table: Table, clocks: list[Column], parts: Parts, beside: list[Column]
) -> tuple[Floats, Any, list[Column]]:
    """Seconds after midnight, whether they name a zone, and the columns that gave them."""
    if clocks:
        return *dates.clock_seconds(clocks[0].cells), clocks[:1]
    seconds = np.zeros(len(table))
    used = [parts[name] for name in ("hour", "minute", "second") if name in parts] or beside[:1]
    for column, step, most in zip(used, (3600, 60, 1), (24, 59.999, 60), strict=False):
        values = part_values(table, column)
        top = np.nanmax(values, initial=0)
        if len(used) == 1 and (pairs := _pairs_after_hour(column, top)):
            minutes, rest = np.divmod(values * 100 ** (2 - pairs) % 10000, 100)
            hours = values // 100**pairs + minutes / 60 + rest / 3600
            values = np.where((minutes < 60) & (rest < 60), hours, np.nan)
        elif column in beside and top < 1:
            values = (values * 86400).round() / 3600
        seconds += np.where((values >= 0) & (values <= most), values, np.nan) * step
    return seconds, False, used


def _pairs_after_hour(column: Column, top: float) -> int:
    """2 for hhmmss, 1 for hhmm and 0 for plain hours, by the name, the digits written or the largest."""
    sample = column.sample() if column.is_text else []
    digits = max((len(re.split(r"\D", cell)[0]) for cell in sample), default=0)
    heading = f"{column.title} {column.unit}".lower()
    if "hhmmss" in heading or digits > 4 or top > 2400:
        return 2
    return int("hhmm" in heading or digits > 2 or top >= 100)
