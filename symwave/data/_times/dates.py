"""Dates and clock times in their many spellings. The machine's zone and language play no part.

Cells that differ only in their digits share a shape, such as 0000-00-00. Each shape is matched once, and
then numpy reads the digits of all its cells.
"""

import re
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._errors import DomainError
from .._files.table import Flags, Floats, Times, shown

ORDERS = ("dmy", "mdy", "ymd")
NO_TIME = np.datetime64("NaT", "us")
_MONTHS = (
    "january januar janvier enero gennaio januari janeiro",
    "february februar février febrero febbraio februari fevereiro",
    "march märz mrz mars marzo maart mrt março",
    "april avril abril aprile",
    "may mai mayo maggio mei maio maj",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august août agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre diciembre dicembre dezembro desember",
)
# Hours east of Greenwich. Names that several zones share, such as CST and IST, are left out.
_ZONES = {"z": 0, "utc": 0, "gmt": 0, "ut": 0, "wet": 0, "west": 1, "bst": 1, "cet": 1, "cest": 2}
_ZONES |= {"eet": 2, "eest": 3, "jst": 9, "aest": 10, "aedt": 11, "nzst": 12, "nzdt": 13, "hst": -10}
_ZONES |= {"est": -5, "edt": -4, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7}
_CLOCK = (
    r"(?P<hour>00?)(?:(?P<mark>[-:.h]?)(?P<minute>00)(?:(?P=mark)(?P<second>00)(?:[.,](?P<fraction>0+))?)?)?"
    r"(?: ?(?P<half>[ap])\.?m\.?| uhr| ?h)?"
    rf" ?(?P<zone>{'|'.join(_ZONES)})? ?(?:(?P<sign>[-+])(?P<east>00?)(?::?(?P<east_minute>00))?)?"
)
_NAME, _DAY, _YEAR = r"(?P<name>[^\W\d_]{3,10})\.?", r"(?P<day>00?)(?:st|nd|rd|th|\.)?", r"(?P<year>0000|00)"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
_DAYS = (
    r"(?P<year>0000)[-/. ](?P<month>00?)[-/. ](?P<day>00?)",
    r"(?P<first>00?)(?:[-/]|\. ?)(?P<middle>00?)(?:[-/]|\. ?)(?P<last>0000|00)",
    r"(?P<first>00?) (?P<middle>00?) (?P<last>0000)",
    rf"{_DAY}[-/ ]?{_NAME},?[-/ ]?{_YEAR}",
    rf"{_NAME}[-/ ]{_DAY},?[-/ ]{_YEAR}",
    rf"(?P<year>0000)[-/ ]{_NAME}[-/ ]{_DAY}",
)
_DATES = [
    *(re.compile(rf"'?{_WEEKDAY}{day}(?:(?:t|[-_:/]|,? +(?:at )?){_CLOCK}|z)?") for day in _DAYS),
    re.compile(rf"(?P<year>0000)(?P<month>00)(?P<day>00)(?:[-t_ ]?(?=00(?:00)*(?!0)){_CLOCK})?"),
    *(re.compile(rf"(?=00?:){_CLOCK},? +{day}") for day in _DAYS),
    re.compile(rf"{_WEEKDAY}{_NAME} +{_DAY} (?=00?:){_CLOCK} (?P<year>0000)"),
    re.compile(r"(?P<year>0000)[-/](?P<month>00?)"),
    re.compile(r"(?P<month>00?)[-/](?P<year>0000)"),
    re.compile(rf"{_NAME}[-/ ]{_YEAR}"),
]
_CLOCKS = [re.compile(_CLOCK)]
_FIELDS = ("year", "month", "day", "first", "middle", "last")
_CHUNK, _LONGEST = 1 << 15, 60


def month_number(name: str) -> int:
    """From a month's name or its first three letters or more; 0 if it is none."""
    name = name.casefold().rstrip(".")
    fits = [n for n, names in enumerate(_MONTHS, 1) if any(full.startswith(name) for full in names.split())]
    return fits[0] if len(fits) == 1 and len(name) >= 3 else 0


def _match(cell: str, patterns: list[re.Pattern[str]]) -> re.Match[str] | None:
    shape = re.sub("[0-9]", "0", cell[:_LONGEST].lower())
    for pattern in patterns if len(shape) == len(cell) else ():
        found = pattern.fullmatch(shape)
        if found and ("name" not in pattern.groupindex or month_number(found["name"])):
            return found
    return None


def is_date(cell: str) -> bool:
    return not cell.replace(".", "", 1).isdigit() and _match(cell, _DATES) is not None


def is_clock(cell: str) -> bool:
    return (":" in cell or cell[-2:].lower() in ("am", "pm")) and _match(cell, _CLOCKS) is not None


def _fields(cells: NDArray[Any], patterns: list[re.Pattern[str]]) -> dict[str, NDArray[Any]]:
    """The parts of each date, -1 where absent. `clock` is in microseconds after midnight UTC."""
    fields: dict[str, NDArray[Any]] = {name: np.full(len(cells), -1, np.int16) for name in _FIELDS}
    fields |= {"clock": np.zeros(len(cells), np.int64)}
    fields |= {name: np.zeros(len(cells), bool) for name in ("read", "zoned")}
    width = min(int(np.strings.str_len(cells).max(initial=1)), _LONGEST + 1)
    for start in range(0, len(cells), _CHUNK):
        letters = cells[start : start + _CHUNK].astype(f"U{width}").view(np.uint32).reshape(-1, width)
        shapes = np.where((letters >= 48) & (letters <= 57), np.uint32(48), letters).view(f"U{width}")[:, 0]
        order = np.argsort(shapes, kind="stable")
        for rows in np.split(order, np.flatnonzero(shapes[order][1:] != shapes[order][:-1]) + 1):
            if found := _match(str(shapes[rows[0]]), patterns):
                for name, values in _read_shape(found, letters[rows]).items():
                    fields[name][start + rows] = values
    return fields


def _read_shape(found: re.Match[str], letters: NDArray[np.uint32]) -> dict[str, Any]:
    parts = {name: text for name, text in found.groupdict().items() if text}

    def digits(name: str) -> Any:
        if name not in parts:
            return 0
        start, stop = found.start(name), min(found.end(name), found.start(name) + 9)
        return (letters[:, start:stop].astype(np.int64) - 48) @ 10 ** np.arange(stop - start)[::-1]

    fields = {name: digits(name) for name in _FIELDS if name in parts}
    if "name" in parts:
        fields["month"] = month_number(parts["name"])
    if "year" in parts:
        fields.setdefault("day", 1)
    hour, minute, second = digits("hour"), digits("minute"), digits("second")
    read = (minute < 60) & (second <= 60) & (hour * 3600 + minute * 60 + second <= 86400)
    if "half" in parts:
        read, hour = read & (hour <= 12), hour % 12 + 12 * (parts["half"] == "p")
    east = (-1 if parts.get("sign") == "-" else 1) * (60 * digits("east") + digits("east_minute"))
    east = east if "sign" in parts else 60 * _ZONES.get(parts.get("zone", ""), 0)
    fraction = digits("fraction") * 10**6 // 10 ** min(len(parts.get("fraction", "")), 9)
    clock = ((hour * 60 + minute - east) * 60 + second) * 10**6 + fraction
    zoned = "zone" in parts or "sign" in parts
    return fields | {"clock": clock, "read": read & (abs(east) <= 15 * 60), "zoned": zoned}


def zone_in(title: str) -> int | None:
    """Minutes east of Greenwich, if a heading such as "Time (UTC+1)" names a zone."""
    if found := re.search(r"(?:utc|gmt) ?([-+]) ?(\d\d?)(?::?(\d\d))?", title.lower()):
        return int(found[1] + "1") * (60 * int(found[2]) + int(found[3] or 0))
    return next((60 * _ZONES[word] for word in re.findall("[a-z]+", title.lower()) if word in _ZONES), None)


def zone_of(cell: str) -> int | None:
    """Minutes east of Greenwich, if the whole cell is a zone, such as EST, UTC+1 or -05:00."""
    if found := re.fullmatch(r"(?:utc|gmt)?([-+])(0\d|1[0-4]):?(00|30|45)", cell.lower()):
        return int(found[1] + "1") * (60 * int(found[2]) + int(found[3]))
    return zone_in(cell) if re.fullmatch(r"[a-z]{3,4}|z|(utc|gmt) ?[-+] ?[\d:]+", cell.lower()) else None


def full_years(years: NDArray[Any]) -> NDArray[Any]:
    """Two-digit years as the shortest run of years that ends between 1940 and 2039."""
    short = (years >= 0) & (years < 100)
    if not short.any():
        return years
    seen = np.unique(years[short])
    last = seen[np.argmax(np.diff(seen, append=seen[0] + 100))]
    end = last + (2000 if last < 40 else 1900)
    return np.where(short, end - (last - years) % 100, years)


def calendar_days(year: NDArray[Any], month: Any, day: Any) -> Times:
    """Midnight of each day, and NaT where the calendar has no such day."""
    year = full_years(year)
    real = (year >= 100) & (year <= 9999) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)
    real &= (np.floor(year) == year) & (np.floor(month) == month) & (np.floor(day) == day)
    year, month, day = (np.where(real, part, 1).astype(np.int64) for part in (year, month, day))
    months = ((year - 1970) * 12 + month - 1).astype("M8[M]")
    days = months.astype("M8[D]") + (day - 1).astype("m8[D]")
    return np.where(real & (days < months + np.timedelta64(1, "M")), days, NO_TIME)


def after(start: Any, seconds: Floats) -> Times:
    """NaT where `seconds` is NaN, or more than ten thousand years."""
    known = np.abs(seconds) < 3.2e11
    return np.where(known, start + np.rint(np.where(known, seconds, 0) * 1e6).astype("m8[us]"), NO_TIME)


def clock_seconds(cells: NDArray[Any]) -> tuple[Floats, Flags]:
    """Seconds after midnight, NaN where a cell is no time of day; and which cells name their zone."""
    fields = _fields(cells, _CLOCKS)
    return np.where(fields["read"], fields["clock"] / 1e6, np.nan), fields["zoned"]


def dates(cells: NDArray[Any], order: str | None, place: Callable[[Any], str]) -> tuple[Times, Flags]:
    """The times in UTC, NaT where a cell is no date; and which cells name their zone."""
    fields = _fields(cells, _DATES)
    clock, open_order = fields["clock"].astype("m8[us]"), fields["first"] >= 0

    def reading(order: str) -> Times:
        parts = dict(zip(order, (fields[name] for name in _FIELDS[3:]), strict=True))
        days = calendar_days(*(np.where(open_order, parts[name[0]], fields[name]) for name in _FIELDS[:3]))
        return np.where(fields["read"], days + clock, NO_TIME)

    if not open_order.any():
        return reading("ymd"), fields["zoned"]
    readings = {order: reading(order) for order in ORDERS}
    day_first, month_first = (~np.isnat(readings[order]) for order in ("dmy", "mdy"))
    only = [
        np.flatnonzero(one & ~other) for one, other in ((day_first, month_first), (month_first, day_first))
    ]
    if only[0].size and only[1].size and order != "ymd" and np.isnat(readings["ymd"][open_order]).any():
        early, late = sorted(rows[0] for rows in only)
        raise DomainError(
            f"{place(late)}: {shown(cells[late])} is not a date in the order of {shown(cells[early])}"
            f" ({place(early)}): the order of day and month changes within the data, so mend it or part them"
        )
    if order:
        return readings[order], fields["zoned"]
    failures = {order: np.isnat(times[open_order]).sum() for order, times in readings.items()}
    fewest = min(failures.values())
    best = {order: times for order, times in readings.items() if failures[order] == fewest}
    if "ymd" in best and len(best) > 1:
        # A day taken for the year scatters the rows over decades, back and forth.
        ordered = {order: times for order, times in best.items() if is_ordered(times)}
        if "ymd" not in ordered and ordered:
            del best["ymd"]
        elif list(ordered) == ["ymd"]:
            best = ordered
    first, *others = best.values()
    # If no order fits every row, the caller names a row that fails.
    for times in () if fewest else others:
        if (differs := (times != first) & ~np.isnat(first)).any():
            row = np.argmax(differs)
            options = [f"--date-order {order} for {str(times[row])[:10]}" for order, times in best.items()]
            raise DomainError(
                f"{place(row)}: the order of day and month in {shown(cells[row])} is ambiguous;"
                f" give {' or '.join(options)}"
            )
    return first, fields["zoned"]


def first_swapped(times: Times) -> int | None:
    """A row where the times turn back, but would run on if a day and a month changed places."""
    rows = np.flatnonzero(~np.isnat(times))
    steps = np.diff(times[rows]) / np.timedelta64(1, "s")
    usual = np.median(steps[steps != 0]) if steps.any() else 0
    back = np.flatnonzero(steps * np.sign(usual) < -86400)
    if not 0 < back.size <= 0.25 * steps.size:
        return None

    def swapped(times: Times) -> Times:
        days, months = times.astype("M8[D]"), times.astype("M8[M]").astype(np.int64)
        day = (days - times.astype("M8[M]")).astype(np.int64) + 1
        return np.asarray(calendar_days(months // 12 + 1970, day, months % 12 + 1) + (times - days))

    before, later = times[rows[back]], times[rows[back + 1]]
    mended = np.array([swapped(later) - before, later - swapped(before), swapped(later) - swapped(before)])
    ratios = mended / np.timedelta64(1, "s") / usual
    runs_on = ((ratios > 0) & (ratios <= 2)).any(axis=0)
    return int(rows[back[runs_on][0] + 1]) if runs_on.any() else None


def is_ordered(times: Times) -> bool:
    steps = np.diff(times[~np.isnat(times)].astype("M8[D]").astype(np.int64))
    return bool((steps >= 0).all() or (steps <= 0).all())
