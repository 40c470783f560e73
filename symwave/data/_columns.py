"""Which column holds the values."""

import re

import numpy as np

from .._errors import DomainError
from ._numbers import holds_numbers, is_blank
from ._table import Column, Table, listed, shown

WAVE_HEIGHT = re.compile(
    r"wvht|h ?s|h ?sig|v?hm0|hmo|h1 3|swh|vavh|wave ?hs|(sea surface )?wave significant height"
    r"|(sig(nificant)? ?)?wave ?height( hs| hm0)?|sig(nificant)? height|(max|annual max(imum)?) hs"
)
ZERO_CROSSING_PERIOD = re.compile(
    r"apd|t ?z|v?tm0?2|t02|vtza|wave ?tz|(mean |average )?zero (up ?)?crossing (wave )?period( tz)?"
)
ELEVATION = re.compile(
    r"eta|η|z|heave|elev|((sea|water|free) )?(surface )?elevation|(vertical )?displacement"
)
_NO_MEASUREMENT = re.compile(
    r"(\w+ )?(id|flags?|qc|quality)|(station|buoy|site)( \w+)?|lat(itude)?|lon(g|gitude)?|index|row|no|nr"
    r"|rank|sample|record|unnamed \d+"
)


def named_column(table: Table, wanted: str | int) -> Column:
    """By its heading, with or without the unit, or by its number from 1."""
    columns = [column for column in table.columns if column.number]
    text = " ".join(str(wanted).split())
    found = [column for column in columns if text in (column.title, column.name)]
    found = found or [c for c in columns if text.casefold() in (c.title.casefold(), c.name.casefold())]
    # NDBC's older files have other names for these two.
    twin = {"WD": "WDIR", "WDIR": "WD", "BAR": "PRES", "PRES": "BAR"}.get(text.upper())
    found = found or [column for column in columns if table.ndbc and column.title == twin]
    found = found or [column for column in columns if str(column.number) == text]
    if len(found) > 1:
        numbers = " or ".join(str(column.number) for column in found)
        raise DomainError(f"several columns are named {shown(wanted)}; give --column {numbers}")
    if not found:
        raise DomainError(f"there is no column {shown(wanted)}; the columns are {_choices(columns)}")
    if found[0].cells.dtype.kind == "M":
        raise DomainError(f"{found[0].label} holds times, not measurements")
    return found[0]


def measurements(table: Table, times: list[Column]) -> list[Column]:
    """The columns that could be the one."""
    others = [column for column in table.columns if column.number and column not in times]
    numeric = [column for column in others if holds_numbers(column)]
    numeric = [column for column in numeric if column.title or not _is_empty(column)] or numeric
    if len(numeric) < 2:
        return numeric or others[-1:]
    return [c for c in numeric if not _NO_MEASUREMENT.fullmatch(c.key) and not _counts_rows(c)] or numeric


def default_column(table: Table, candidates: list[Column], usual: re.Pattern[str]) -> Column:
    """The only candidate, or the only one with a usual name."""
    if not candidates:
        raise DomainError("there are times, but no column of values")
    if len(candidates) == 1:
        return candidates[0]
    found = [column for column in candidates if usual.fullmatch(column.key)]
    if table.ndbc:
        # There SwH is the swell alone.
        found = [column for column in found if column.title != "SwH"]
    if len(found) != 1:
        raise DomainError(f"several columns hold numbers; give --column with one of {_choices(candidates)}")
    if not table.ndbc:
        table.notes.append(f"read the column {found[0].label}; --column picks another")
    return found[0]


def note_several_stations(table: Table) -> None:
    for column in table.columns:
        if re.fullmatch("(station|buoy|site)( id| name)?", column.key):
            names = column.cells[column.cells != ""] if column.is_text else column.cells[column.cells > 0]
            if (names != names[:1]).any():
                table.notes.append(
                    f"{column.label} is not the same in every row, but all rows are read as one series"
                )


def _choices(columns: list[Column]) -> str:
    return listed([shown(column.title) if column.title else str(column.number) for column in columns])


def _is_empty(column: Column) -> bool:
    return all(map(is_blank, column.sample())) if column.is_text else bool(np.isnan(column.cells).all())


def _counts_rows(column: Column) -> bool:
    if column.number > 1 or column.key not in ("", "n", "i") or len(column.cells) < 3:
        return False
    counts = (np.arange(start, start + len(column.cells)) for start in (0, 1))
    return any((column.cells == count.astype(column.cells.dtype)).all() for count in counts)
