"""The table on one sheet of an xlsx workbook."""

import datetime
from collections import Counter
from contextlib import suppress
from functools import partial
from typing import Any

from ..._base.workbooks import Sheet, read_sheets
from ..._errors import DomainError
from .bytes import plain_letters
from .header import HEAD_ROWS, Row, find_header
from .rows import gathered
from .table import Table, counted, listed, shown

_WIDEST_GAP = 50
_SMALL_TABLE, _SPARSEST = 4_000_000, 10


def workbook_table(data: bytes, sheet: str | None) -> Table:
    sheets = read_sheets(data, cell_text, partial(_chosen, wanted=sheet))
    if len(sheets) == 1:
        return _table(*sheets.values())
    tables = {}
    for name, rows in sheets.items():
        with suppress(DomainError):
            tables[name] = _table(rows)
    # A sheet of remarks has a number or two as well.
    tables = {name: table for name, table in tables.items() if len(table) > 2} or tables
    if not tables:
        raise DomainError("no sheet has a table of numbers")
    if len(tables) > 1:
        raise DomainError(
            f"several sheets hold data; give --sheet with one of {listed([*map(shown, tables)])}"
        )
    name, table = tables.popitem()
    table.notes.append(f"read the sheet {shown(name)}")
    return table


def _chosen(sheets: list[Any], wanted: str | None) -> list[Any]:
    if wanted is None:
        return [sheet for sheet in sheets if sheet.sheet_state == "visible"]
    if chosen := [sheet for sheet in sheets if sheet.title.casefold() == wanted.casefold()]:
        return chosen
    names = listed([shown(sheet.title) for sheet in sheets])
    raise DomainError(f"there is no sheet {shown(wanted)}; the sheets are {names}")


def cell_text(value: Any) -> str:
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds()!r} s"
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, float) and f"{value:.3f}" == str(value):
        # A fourth decimal shows that the point is no thousands mark.
        return f"{value:.4f}"
    return "" if value is None else plain_letters(str(value)).strip()


def _table(sheet: Sheet) -> Table:
    columns = _table_columns(sheet)
    if len(columns) * len(sheet) > max(_SMALL_TABLE, _SPARSEST * sum(map(len, sheet.values()))):
        raise DomainError("its cells are scattered too widely for a table; delete those beside the data")

    def row(number: int) -> Row:
        cells = sheet.get(number, {})
        texts = [cells.get(column, "") for column in columns] if cells else []
        while texts and not texts[-1]:
            texts.pop()
        return texts

    head = [row(number) for number in range(1, min(HEAD_ROWS, max(sheet, default=0)) + 1)]
    header = find_header(head)
    names, units = ([] if at is None else head[at] for at in (header.names_at, header.units_at))
    numbers = [number for number in sheet if number > header.start]
    width = max(len(names), max(len(row(number)) for number in numbers))
    # Only in a single column does an empty row mean anything.
    body = range(numbers[0], numbers[-1] + 1) if width == 1 else numbers
    rows = ((number, (row(number) + [""] * width)[:width]) for number in body)
    table = gathered(rows, width, names, units, delimiter="")
    table.preamble = "\n".join(" ".join(cells) for cells in head[: header.start])
    if strays := [number for number, cells in sheet.items() if any(c not in columns for c in cells)]:
        table.notes.append(
            f"left out cells far beside the table in {counted(len(strays), 'row')}, from line {strays[0]}"
        )
    return table


def _table_columns(sheet: Sheet) -> range:
    """The run of columns with the most cells in it. A wide empty gap ends a run."""
    counts = Counter(column for cells in sheet.values() for column in cells)
    runs: list[list[int]] = []
    for column in sorted(counts):
        if not runs or column - runs[-1][-1] > _WIDEST_GAP:
            runs.append([])
        runs[-1].append(column)
    fullest = max(runs, key=lambda run: sum(counts[column] for column in run), default=[0])
    return range(fullest[0], fullest[-1] + 1)
