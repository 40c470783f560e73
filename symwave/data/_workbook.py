"""The table on one sheet of an xlsx workbook."""

import datetime
import io
import warnings
import zipfile
from typing import Any

from .._errors import DomainError
from ._bytes import MOST_BYTES, plain_letters
from ._header import HEAD_ROWS, Row, find_header
from ._rows import gathered
from ._table import Table, listed, shown


def workbook_table(data: bytes, sheet: str | None) -> Table:
    sheets = _sheets(data, sheet)
    if len(sheets) == 1:
        return _table(*sheets.values())
    tables = {}
    for name, rows in sheets.items():
        try:
            tables[name] = _table(rows)
        except DomainError:
            continue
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


def _sheets(data: bytes, wanted: str | None) -> dict[str, list[Row]]:
    import openpyxl

    try:
        if sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist()) > MOST_BYTES:
            raise DomainError(f"the workbook holds more than {MOST_BYTES >> 20:,} MB")
        with warnings.catch_warnings(action="ignore"):
            sheets = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets
            if wanted is None:
                chosen = [sheet for sheet in sheets if sheet.sheet_state == "visible"]
            elif not (chosen := [sheet for sheet in sheets if sheet.title.casefold() == wanted.casefold()]):
                names = listed([shown(sheet.title) for sheet in sheets])
                raise DomainError(f"there is no sheet {shown(wanted)}; the sheets are {names}")
            for sheet in chosen:
                # Some programs record a wrong size, which would hide rows.
                sheet.reset_dimensions()
            return {sheet.title: [_row(row) for row in sheet.values] for sheet in chosen}
    except (DomainError, MemoryError):
        raise
    except Exception:
        # openpyxl lets through whatever its zip and XML readers raise.
        raise DomainError("the file is damaged, or is an archive that is not an xlsx workbook") from None


def _row(values: tuple[Any, ...]) -> Row:
    row = [cell_text(value) for value in values]
    while row and not row[-1]:
        row.pop()
    return row


def cell_text(value: Any) -> str:
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds()!r} s"
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, float) and f"{value:.3f}" == str(value):
        # A fourth decimal shows that the point is no thousands mark.
        return f"{value:.4f}"
    return "" if value is None else plain_letters(str(value)).strip()


def _table(rows: list[Row]) -> Table:
    margin = min((next(at for at, cell in enumerate(row) if cell) for row in rows if row), default=0)
    header = find_header([row[margin:] for row in rows[:HEAD_ROWS]])
    names, units = ([] if at is None else rows[at][margin:] for at in (header.names_at, header.units_at))
    width = max(len(names), max(map(len, rows[header.start :])) - margin)
    body = (row[margin:] + [""] * (width - len(row[margin:])) for row in rows[header.start :])
    return gathered(enumerate(body, header.start + 1), width, names, units, delimiter="")
