"""Rows of text cells gathered into a table, without the rows that are not data."""

import re
from collections.abc import Iterable
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._errors import DomainError
from .header import Row, is_comment, is_datum
from .numbers import is_blank
from .table import TEXT, Column, Table, counted, shown

_SUMMARY = re.compile(
    r"((grand |sub)?totals?|sum|summe|mean|average|avg|median|max(imum)?|min(imum)?|count|std|st\.? ?dev)\b",
    re.I,
)
_NUMERAL = re.compile(r"[-+.<>~]?\d|[-+.]$")
# Larger batches of rows would keep the garbage collector busy.
_CHUNK, _LONGEST_FOOTER = 256, 40


def columns_of(cells: Iterable[NDArray[Any]], names: Row, units: Row) -> list[Column]:
    def cell(row: Row, at: int) -> str:
        return " ".join(row[at].split()) if at < len(row) else ""

    return [Column(at + 1, cell(names, at), column, cell(units, at)) for at, column in enumerate(cells)]


def gathered(
    rows: Iterable[tuple[int, Row]], width: int, names: Row, units: Row, *, delimiter: str, ended: bool = True
) -> Table:
    """The table of these numbered rows. `ended` says that the last of them has its line end."""
    blocks, numbering, shorts = [], [], []
    rows = iter(rows)
    while chunk := list(islice(rows, _CHUNK)):
        kept = []
        for line, row in chunk:
            if len(row) != width:
                if is_comment(row):
                    continue
                if any(map(str.strip, row[width:])):
                    if is_datum(row[0].strip()):
                        raise DomainError(
                            f"line {line} has {len(row)} cells, but the table has {counted(width, 'column')}"
                        )
                    row = [" ".join(row)]
                elif 0 < len(row) < width:
                    shorts.append((line, len(row) - 1))
                row = row[:width] + [""] * (width - len(row))
            kept.append((line, row))
        blocks.append(np.strings.strip(np.array([row for _, row in kept], TEXT).reshape(-1, width)))
        numbering.append(np.array([line for line, _ in kept], np.int64))
    if not blocks:
        raise DomainError("there is no row of numbers")
    cells, lines = np.concatenate(blocks), np.concatenate(numbering)
    del blocks
    notes = _blank_cut_cells(cells, lines, shorts, ended)
    keep = _data_rows(cells, lines, [names, units], notes)
    if not keep.any():
        raise DomainError("there is no row of numbers")
    if not keep.all():
        cells, lines = cells[keep], lines[keep]
    return Table(columns_of(cells.T, names, units), lines, delimiter, notes=notes)


def _data_rows(cells: NDArray[Any], lines: NDArray[Any], headings: list[Row], notes: list[str]) -> Any:
    filled = (cells != "").any(axis=1)
    keep = filled.copy()
    for mark in ("#", "%", "//", "!"):
        for row in np.flatnonzero(np.strings.startswith(cells[:, 0], mark)):
            keep[row] = not is_comment([cells[row, 0]])
    for heading in headings:
        if any(heading):
            keep &= ~(cells[:, : len(heading)] == np.array(heading[: cells.shape[1]], TEXT)).all(axis=1)
    rows = np.flatnonzero(keep)
    if not rows.size:
        return keep
    lead = next((at for at, cell in enumerate(cells[rows[0]].tolist()) if is_datum(cell)), 0)
    footer = []
    # Labels such as "max" mark a summary, unless the data have them too.
    labelled = _SUMMARY.match(next(filter(None, cells[rows[0]].tolist())))
    for row in rows[:0:-1][:_LONGEST_FOOTER]:
        texts = cells[row].tolist()
        label, first = next(filter(None, texts)), texts[lead]
        words = not is_datum(first) and not all(map(is_blank, texts)) and not _NUMERAL.match(label)
        if not ((_SUMMARY.match(label) and not labelled) or words):
            break
        footer.append(row)
    if footer:
        keep[footer] = False
        label = next(filter(None, cells[footer[-1]].tolist()))
        notes.append(f"the rows from line {lines[footer[-1]]} on ({shown(label)}) are taken as a footer")
    if cells.shape[1] == 1 and (filled[1:] & filled[:-1]).any():
        # In a single column an empty line is an empty cell, unless the whole file is double-spaced.
        inside = slice(rows[0], np.flatnonzero(keep)[-1])
        keep[inside] |= ~filled[inside]
    return keep


def _blank_cut_cells(
    cells: NDArray[Any], lines: NDArray[Any], shorts: list[tuple[int, int]], ended: bool
) -> list[str]:
    """Empty the last cell of a line that stops early, if it has fewer digits than is usual in its column."""
    notes, cut = [], []
    usual: dict[int, list[int]] = {}

    def lengths(column: int) -> list[int]:
        if column not in usual:
            usual[column] = sorted(written_length(c) for c in cells[-201:-1, column].tolist() if is_datum(c))
        return usual[column]

    for line, column in shorts:
        row, others = np.searchsorted(lines, line), lengths(column)
        cell = cells[row, column] if column or (line == lines[-1] and not ended) else ""
        if others and _NUMERAL.match(cell) and written_length(cell) < others[len(others) // 2]:
            cells[row, column] = ""
            cut.append(line)
    if not ended and len(cells) and _NUMERAL.match(last := cells[-1, -1]):
        others = lengths(cells.shape[1] - 1)
        if len(others) >= 10 and written_length(last) < others[0]:
            cells[-1, -1] = ""
            cut.append(lines[-1])
        elif others and written_length(last) < others[len(others) // 2]:
            notes.append(f"the file stops at {shown(last)} with no line end: check that it was not cut short")
    if cut:
        notes.append(f"left out the last number of {counted(len(cut), 'line')} cut short, from line {cut[0]}")
    return notes


def written_length(cell: str) -> int:
    """A measure that falls as a number loses its last characters."""
    found = re.search("[.,]", cell)
    return 100 + len(cell) - found.end() if found else len(cell.lstrip("+-"))
