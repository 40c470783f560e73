"""Where the data begin in rows of cells, and what the rows above them call the columns."""

import re
from collections import Counter
from dataclasses import dataclass

from ..._errors import DomainError
from .._times.dates import is_clock, is_date
from .numbers import is_blank, is_number
from .table import UNIT

Row = list[str]
HEAD_ROWS = 400
NDBC_HEADER = r"#?YY(?:YY)?[ \t]+MM[ \t]+DD[ \t]+hh\b"
_UNIT_CELL = re.compile(rf"{UNIT}|[(\[].*[)\]]|yr|mo|dy|hr|mn|n?mi|-?|[ymd]{{2,4}}[-/.].*|hh:mm.*", re.I)
_SLIP = re.compile(r"^[-+]?\d[\w.,]*$|\d[.,]\d+\W?$")
_SEASON = re.compile(r"\d{4}[-/\u2013]\d\d(\d\d)?")


@dataclass(frozen=True)
class Header:
    # Positions among the rows. There may be no row of names.
    start: int
    names_at: int | None
    units_at: int | None
    # The commonest number of cells in a row of data.
    width: int


def is_datum(cell: str) -> bool:
    return is_number(cell) or is_date(cell) or is_clock(cell) or _SEASON.fullmatch(cell) is not None


def is_comment(row: Row) -> bool:
    return bool(row) and row[0].startswith(("#", "%", "//", "!")) and not is_blank(row[0] or "#")


def find_header(rows: list[Row]) -> Header:
    """Judge the first rows of a table by the column that is the first to hold numbers or dates."""
    if len(rows) > 4 and rows[0][:1] == ["TOA5"]:
        # Campbell's loggers write names, units and a kind of average.
        return Header(4, 1, 2, len(rows[1]))
    data = [[] if is_comment(row) else [is_datum(cell) for cell in row] for row in rows]
    likely = [at for at, flags in enumerate(data) if any(flags) and 2 * sum(flags) >= _filled(rows[at])]
    likely = likely or [at for at, flags in enumerate(data) if any(flags)]
    if not likely:
        raise DomainError("there is no row of numbers")
    # The first third may be a preamble, so it only breaks ties.
    widths = Counter(len(rows[at]) for at in likely)
    likely = likely[len(likely) // 3 :]
    late_widths = Counter(len(rows[at]) for at in likely)
    width = max(late_widths, key=lambda count: (late_widths[count], widths[count], count))
    votes = Counter(column for at in likely for column, flag in enumerate(data[at]) if flag)
    lead = min(column for column, count in votes.items() if 2 * count >= max(votes.values()))

    def is_data(at: int) -> bool:
        row, flags = rows[at], data[at]
        if len(flags) <= lead or (row[0] == "" and row[1:] == [str(n) for n in range(len(row) - 1)]):
            return False
        if is_blank(row[lead]):
            return any(flags) or (row[lead] != "" and row[lead] != "mm" and all(map(is_blank, row)))
        return flags[lead]

    start = next((at for at in range(len(rows)) if is_data(at)), likely[0])
    # A title may be a bare number or date. It is then shorter than the row of names below it.
    for at in range(start, len(rows)):
        if is_data(at) and _filled(rows[at]) > 1:
            break
        if at > start and not any(data[at]) and _filled(rows[at]) >= max(width, 2) and at < likely[0] + 2:
            start = next((later for later in range(at, len(rows)) if is_data(later)), start)
            break
    above = [
        at for at in range(start) if any(rows[at]) and not re.fullmatch(r"[-=_#%!+* ]+", "".join(rows[at]))
    ]
    return _with_names(rows, above, start, width, lead)


def _with_names(rows: list[Row], above: list[int], start: int, width: int, lead: int) -> Header:
    """Pick the names and the units from the rows `above` the data."""
    # A first row of data with a slip in it must not pass for the names.
    if width == 1 and above and _SLIP.search(rows[above[-1]][0]) and not is_comment(rows[above[-1]]):
        start = above.pop()
    if len(above) > 1:
        before, last = above[-2:]
        cells = [cell.lstrip("#% ") for cell in rows[last]]
        if _filled(rows[before]) >= _filled(rows[last]) and (
            is_units(cells) or (len(cells) == len(rows[before]) and _is_unit(cells[-1]))
        ):
            return Header(start, before, last, width)
        numeric = [any(map(is_datum, rows[at])) and not is_comment(rows[at]) for at in (before, last)]
        full_width = len(rows[before]) == len(rows[last]) == width > 1
        if numeric == [False, True] and full_width and re.search(r"\d", rows[last][lead]):
            return Header(last, before, None, width)
    # A remark may stand between the names and the data.
    full = [at for at in above[-4:] if 2 * _filled(rows[at]) > width and not is_comment(rows[at])]
    if full and _filled(rows[above[-1]]) == 1 and len(rows[full[-1]]) == width:
        return Header(start, full[-1], None, width)
    return Header(start, above[-1] if above else None, None, width)


def is_units(cells: Row) -> bool:
    return 2 * sum(_UNIT_CELL.fullmatch(cell) is not None for cell in cells if cell) > _filled(cells)


def _filled(row: Row) -> int:
    return len(row) - row.count("")


def _is_unit(cell: str) -> bool:
    return re.fullmatch(rf"[(\[]?(?:{UNIT})[)\]]?", cell, re.I) is not None
