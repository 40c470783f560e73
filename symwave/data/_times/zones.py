"""A time zone that has a column of its own."""

import re

import numpy as np

from .._files.numbers import is_blank, numbers
from .._files.table import Column, Floats, Table, shown
from .dates import zone_of

_NAMED = re.compile(r"time ?zone|(utc|gmt|tz|(time ?)?zone) ?offset")


def zone_column(table: Table, spare: list[Column], after: int) -> tuple[Column, Floats] | None:
    """The column of zones among the `spare` ones, and each row's seconds east of Greenwich, or NaN.

    It is named as one, or has no name and follows the time's last column, whose number is `after`.
    """
    for column in spare:
        named = _NAMED.fullmatch(column.key) is not None
        likely = column.key in ("zone", "tz", "offset") or (not column.title and column.number == after + 1)
        if not named and not (likely and column.is_text):
            continue
        if not named and not all(zone_of(c) is not None for c in column.sample() if not is_blank(c)):
            continue
        east = np.full(len(table), np.nan)
        if named and not column.unit.lower().startswith(("m", "s")):
            hours = numbers(table, column)[0]
            east = np.where(np.abs(hours) <= 14, 3600 * hours, np.nan)
        if column.is_text:
            cells = column.cells.tolist()
            zones = {cell: zone_of(cell) for cell in set(cells)}
            minutes = np.array([zones[cell] for cell in cells], float)
            east = np.where(np.isnan(minutes), east, 60 * minutes)
        unread = np.isnan(east)
        if not named and unread.all():
            continue
        if unread.any():
            row = np.argmax(unread)
            table.notes.append(
                f"{table.place(row)}: {shown(column.cells[row])} in {column.label} is no known zone,"
                " so such times are taken as UTC"
            )
        return column, east
    return None
