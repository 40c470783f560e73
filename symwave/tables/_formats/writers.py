"""The formats. Each writes one row at a time, so that memory does not grow with the table."""

import io
import json
import os
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import TextIO

from ..._base.escaping import escape_markdown
from ..._base.files import written_atomically
from ..._errors import DomainError, unknown_name
from .latex import latex_lines
from .record import Contents, Row

SUFFIXES = {
    ".txt": "terminal",
    ".csv": "csv",
    ".json": "json",
    ".md": "markdown",
    ".tex": "latex",
    ".xlsx": "xlsx",
}
# In aligned text, an empty cell could not be told from a gap.
BLANK = "-"
_WIDEST_SHEET_COLUMN = 120


def choose_format(format: str | None, path: str | os.PathLike[str] | None) -> str:
    if format is not None and format not in SUFFIXES.values():
        raise unknown_name("format", str(format), SUFFIXES.values())
    if path is None:
        return format or "terminal"
    if not isinstance(path, str | os.PathLike):
        raise DomainError(f"give the name of a file to write, not a {type(path).__name__}")
    by_suffix = SUFFIXES.get(Path(path).suffix.lower())
    if format and by_suffix not in (None, "terminal", format):
        raise DomainError(f"the format is {format}, but the suffix of {os.fspath(path)} means {by_suffix}")
    if chosen := format or by_suffix:
        return chosen
    raise DomainError(f"give a format for {os.fspath(path)}, or one of the suffixes {' '.join(SUFFIXES)}")


def write_file(contents: Contents, path: str | os.PathLike[str], format: str) -> None:
    with written_atomically(path) as scratch:
        if format == "xlsx":
            _write_workbook(contents, scratch)
            return
        with scratch.open("w", encoding="utf-8", newline="\n") as file:
            file.writelines(f"{line}\n" for line in _LINES[format](contents))


def write_stream(contents: Contents, stream: TextIO, format: str) -> None:
    """As `write_file`, but for a reader's eye the terminal format has a caption in place of the record."""
    if format == "xlsx":
        # If the stream failed under it, openpyxl would leave half-closed files that complain at exit.
        _write_workbook(contents, whole := io.BytesIO())
        stream.buffer.write(whole.getbuffer())
    else:
        lines = _for_the_eye(contents) if format == "terminal" else _LINES[format](contents)
        stream.writelines(f"{line}\n" for line in lines)
    stream.flush()


def _header_and_rows(contents: Contents) -> Iterator[Row]:
    yield contents.record.columns
    yield from contents.rows()


def _for_the_eye(contents: Contents) -> Iterator[str]:
    record = contents.record
    header, widths = list(record.columns), list(contents.widths)
    if record.compared:
        for index in range(len(record.arguments), len(header), 3):
            header[index + 1 : index + 3] = "printed", ""
        widths = list(map(len, header))
        for row in contents.rows():
            widths = list(map(max, widths, map(len, row)))
    yield from (f"# {line}" for line in contents.caption())
    for cells in chain([header], contents.rows()):
        yield "  ".join(map(str.rjust, cells, widths)).rstrip()


def _aligned(contents: Contents) -> Iterator[str]:
    yield from (f"# {line}" for line in contents.lines())
    for row in _header_and_rows(contents):
        cells = zip(row, contents.widths, strict=True)
        yield "  ".join((cell or BLANK).rjust(width) for cell, width in cells)


def _csv(contents: Contents) -> Iterator[str]:
    yield from (f"# {line}" for line in contents.lines())
    # Names, numbers and marks need no quotes.
    yield from map(",".join, _header_and_rows(contents))


def _json(contents: Contents) -> Iterator[str]:
    yield "{"
    yield from (f'  "{key}": {json.dumps(value)},' for key, value in contents.entries().items())
    yield '  "rows": ['
    columns = contents.record.columns
    for number, row in enumerate(contents.rows(), 1):
        yield f"    {json.dumps(dict(zip(columns, row, strict=True)))}{',' * (number < contents.row_count)}"
    yield from ("  ]", "}")


def _markdown(contents: Contents) -> Iterator[str]:
    yield "<!--"
    yield from (re.sub("-(?=-)", "- ", line) for line in contents.lines())
    yield from ("-->", "", *map(escape_markdown, contents.caption()), "")
    yield f"| {' | '.join(contents.record.columns)} |"
    yield "|" + "---:|" * len(contents.widths)
    yield from (f"| {' | '.join(row)} |" for row in contents.rows())


def _write_workbook(contents: Contents, target: object) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    lines = [(line,) for line in contents.lines()]
    sheets: dict[str, tuple[Iterable[Row], list[int]]] = {
        "table": (_header_and_rows(contents), contents.widths),
        "record": (lines, [_WIDEST_SHEET_COLUMN]),
    }
    for title, (rows, widths) in sheets.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        for number, width in enumerate(widths, 1):
            sheet.column_dimensions[get_column_letter(number)].width = min(width + 3, _WIDEST_SHEET_COLUMN)
        for row in rows:
            cells = [WriteOnlyCell(sheet, text) for text in row]
            for cell in cells:
                # Text, also after an edit: a spreadsheet's numbers keep only 15 digits.
                cell.data_type, cell.number_format = "s", "@"
            sheet.append(cells)
    book.save(target)


_LINES: dict[str, Callable[[Contents], Iterator[str]]] = {
    "terminal": _aligned,
    "csv": _csv,
    "json": _json,
    "markdown": _markdown,
    "latex": latex_lines,
}
