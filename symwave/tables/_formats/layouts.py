"""Finding the record and the cells in a file of any format. The content tells the format, not the name."""

import csv
import json
import os
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from ..._base.files import decoded
from ..._base.workbooks import Sheet, read_sheets
from ..._errors import DomainError
from .latex import latex_rows
from .record import TITLE
from .writers import BLANK

NOT_A_TABLE = "it has no record of a symwave table, such as the leading # lines of a CSV file"

Cells = list[list[str]]
# The entries of the record, and what gives the cells of the named columns. That comes later, as the cells of
# a newer format may be laid out in any way.
Layout = tuple[dict[str, Any], Callable[[Sequence[str]], Cells]]

_PADDING = " \t,;|\"'"


def load(path: str | os.PathLike[str]) -> Layout:
    if Path(path).exists() and not Path(path).is_file():
        raise DomainError("it is not a regular file")
    data = Path(path).read_bytes()
    if data.startswith(b"PK"):
        return _workbook(data)
    text = decoded(data)
    if text.lstrip().startswith("{"):
        return _json(text)
    lines = text.splitlines()
    return _entries(lines), lambda columns: _under_header(_splittings(lines), columns)


def _entries(lines: Iterable[str]) -> dict[str, Any]:
    """The record from its lines, typed as in JSON."""
    entries: dict[str, Any] = {}
    for line in lines:
        key, colon, text = line.strip(_PADDING).lstrip("#% ").partition(": ")
        text = text.strip()
        if not (colon and key.isidentifier()):
            continue
        if key in ("grid", "defaults"):
            name, _, values = text.partition("=")
            known = entries.setdefault(key, {})
            known[name] = ",".join([*known.get(name, "").split(), *values.split()])
        elif key == "formulas":
            name, _, piece = text.partition("=")
            known = entries.setdefault(key, {})
            known[name] = f"{known.get(name, '')} {unquote(piece)}".strip()
        elif key in ("notes", "failures"):
            entries.setdefault(key, []).append(text)
        elif key in ("format_version", "checksum") and key in entries:
            raise DomainError("it holds more than one table")
        elif key in ("arguments", "quantities"):
            entries[key] = text.split()
        elif key in ("format_version", "digits", "row_count"):
            entries[key] = int(text) if re.fullmatch("[0-9]{1,9}", text) else text
        else:
            entries[key] = {"true": True, "false": False}.get(text.lower(), text)
    return entries


def _splittings(lines: Sequence[str]) -> Iterable[Iterable[Sequence[str]]]:
    """The lines as rows of cells, in each way that they may be meant."""
    if any(line.startswith(r"\begin{longtable}") for line in lines):
        yield latex_rows(lines)
    if any(line.startswith("<!--") for line in lines):
        yield (line.split("|") for line in lines if "|" in line and not re.fullmatch("[-:| ]*", line))
    body = [line for line in lines if not line.lstrip(_PADDING).startswith(("# ", "```"))]
    for delimiter in ",;\t|":
        yield csv.reader(body, delimiter=delimiter, skipinitialspace=True)
    yield (["" if cell == BLANK else cell for cell in line.split()] for line in body)


def _under_header(splittings: Iterable[Iterable[Sequence[str]]], columns: Sequence[str]) -> Cells:
    """The named columns, wherever the header is. Other columns and empty rows are passed over."""
    lower = [name.lower() for name in columns]
    for splitting in splittings:
        places: list[int] = []
        cells: Cells = []
        try:
            for row in ([cell.strip() for cell in row] for row in splitting):
                if found := _places(columns, row) or _places(lower, [cell.lower() for cell in row]):
                    places = found
                elif places:
                    cells.append([row[place] if place < len(row) else "" for place in places])
        except csv.Error:
            continue
        if places:
            return [row for row in cells if any(row)]
    raise DomainError(f"it has no header with the columns {', '.join(columns)[:200]}")


def _places(columns: Sequence[str], row: Sequence[str]) -> list[int]:
    return [row.index(name) for name in columns] if all(name in row for name in columns) else []


def _json(text: str) -> Layout:
    try:
        # A number that some program has put in place of text keeps its digits.
        document = json.loads(text, parse_float=str)
    except (ValueError, RecursionError) as error:
        raise DomainError(f"it is not whole JSON ({error})") from None
    if document.get("format") != TITLE:
        raise DomainError(NOT_A_TABLE)

    def cells(columns: Sequence[str]) -> Cells:
        rows = document.get("rows")
        if not (isinstance(rows, list) and all(isinstance(row, dict) for row in rows)):
            raise DomainError("its rows are not a list of objects")
        return [[str(row.get(name, "")) for name in columns] for row in rows]

    return document, cells


def _workbook(data: bytes) -> Layout:
    sheets = read_sheets(data, str, capped=False).values()
    lines = (next(iter(row.values())) for sheet in sheets for row in sheet.values())
    return _entries(lines), lambda columns: _under_header(map(_sheet_rows, sheets), columns)


def _sheet_rows(sheet: Sheet) -> Iterable[Sequence[str]]:
    return ([row.get(column, "") for column in range(max(row) + 1)] for row in sheet.values())
