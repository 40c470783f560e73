"""Cells as numbers, with a decimal point or a decimal comma."""

import re
from contextlib import suppress

import numpy as np

from ..._errors import DomainError
from .table import TEXT, Column, Flags, Floats, Table, shown

NO_VALUE = frozenset(
    {
        "",
        "nan",
        "-nan",
        "nat",
        "na",
        "<na>",
        "n/a",
        "n.a.",
        "n.d.",
        "nd",
        "mm",
        "null",
        "none",
        "nil",
        "missing",
    }
    | {"no data", "nodata", "-", "--", "---", "\u2013", "\u2014", ".", "..", "...", "?", "*", "\\n"}
    | {"#n/a", "#nv", "#value!", "#div/0!", "#num!", "#ref!", "#name?", "#null!"}
    | {"inf", "+inf", "-inf", "infinity", "-infinity"}
)
_NUMBER = re.compile(
    r"'?(?P<number>[-+]?(?:[1-9]\d{0,2}(?P<group>[,.' \u2019])\d{3}(?:(?P=group)\d{3})*"
    r"(?:(?!(?P=group))[.,]\d*)?"
    r"|(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eEdD][-+]?\d+)?))(?: ?(?P<unit>[cm]?m|ft|s))?",
    re.ASCII,
)
# 1,234 and 1.234 may be a little over one, or over a thousand.
_TWO_WAYS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_CHUNK = 1 << 12


def is_number(cell: str) -> bool:
    return len(cell) < 80 and _NUMBER.fullmatch(cell) is not None


def is_blank(cell: str) -> bool:
    return cell.casefold() in NO_VALUE


def holds_numbers(column: Column) -> bool:
    if not column.is_text:
        return column.cells.dtype.kind == "f"
    cells = [cell for cell in column.sample() if not is_blank(cell)]
    return 2 * sum(map(is_number, cells)) >= len(cells)


def numbers(table: Table, column: Column, decimal: str | None = None) -> tuple[Floats, Flags]:
    """The column's values, NaN where it has none, and which cells hold some other text."""
    wrong = np.zeros(len(table), bool)
    if not column.is_text:
        return column.cells, wrong
    mark = decimal or _decimal_mark(table, column)
    values = np.full(len(table), np.nan)
    units: set[str] = set()
    for start in range(0, len(table), _CHUNK):
        cells = column.cells[start : start + _CHUNK]
        if mark == "." and not (np.strings.find(cells, "_") >= 0).any():
            with suppress(ValueError):
                values[start : start + _CHUNK] = cells.astype(float)
                continue
        plain = _plain(cells, mark)
        rows = np.flatnonzero(plain)
        try:
            values[start + rows] = np.strings.replace(cells[rows], mark, ".").astype(float)
        except ValueError:
            plain[:] = False
        for row, cell in zip(start + np.flatnonzero(~plain), cells[~plain].tolist(), strict=True):
            if is_blank(cell):
                continue
            if len(cell) < 80 and (found := _NUMBER.fullmatch(cell)):
                values[row] = _value(found, mark)
                units.add(found["unit"] or "")
            else:
                wrong[row] = True
    if len(units := units - {""}) > 1:
        raise DomainError(f"{column.label} mixes the units {' and '.join(sorted(units))}")
    return values, wrong


def _plain(cells: np.ndarray, mark: str) -> Flags:
    return (np.strings.lstrip(cells, np.array("0123456789+-eE" + mark, TEXT)) == "") & (
        np.strings.strip(cells, np.array("-" + mark, TEXT)) != ""
    )


def _value(found: re.Match[str], mark: str) -> float:
    text = found["number"]
    if found["group"] and not (found["group"] == mark and _TWO_WAYS.fullmatch(text)):
        text = text.replace(found["group"], "")
    return float(text.lower().replace(",", ".").replace("d", "e"))


def _decimal_mark(table: Table, column: Column) -> str:
    """The mark that the column's own cells show, or else the rest of the table."""
    cells = column.cells[column.cells != ""][:5000].tolist()
    texts = [found["number"] for cell in cells if len(cell) < 80 and (found := _NUMBER.fullmatch(cell))]
    doubtful = [text for text in texts if _TWO_WAYS.fullmatch(text)]
    own = _marks_shown(texts)
    if len(own) == 1:
        mark = own.pop()
        # 1.234 among 4,03 and 3,83 is a slip of the hand, not a thousand.
        odd = [text for text in doubtful if mark not in text]
        sizes = [abs(_value(found, mark)) for text in texts if (found := _NUMBER.fullmatch(text))]
        if not odd or any(100 <= size < 1000 for size in sizes) or min(sizes) >= 100:
            return mark
        doubtful = odd
    elif not doubtful:
        return "."
    elif not own and len(used := {text[-4] for text in doubtful}) == 1:
        mark = used.pop()
        hundreds = {text for text in texts if re.fullmatch(r"-?(?!999)[1-9]\d\d", text)}
        if len(hundreds) > 2:
            table.notes.append(
                f"{shown(doubtful[0])} is taken to have a thousands mark; --decimal says otherwise"
            )
            return "," if mark == "." else "."
        others = _marks_shown([c for other in table.columns if other.is_text for c in other.sample()])
        if len(others) == 1 and (hundreds or mark in others):
            return others.pop()
        if (mark == "." and not (hundreds and table.delimiter in (";", "\t"))) or (
            table.delimiter == ";" and not hundreds and not others
        ):
            return mark
    row = np.argmax(np.strings.find(column.cells, doubtful[0]) >= 0)
    raise DomainError(
        f"{table.place(row)}: {shown(doubtful[0])} may have a decimal mark or a thousands mark;"
        " give --decimal point or --decimal comma"
    )


def _marks_shown(cells: list[str]) -> set[str]:
    marks: set[str] = set()
    for cell in cells:
        if is_number(cell) and not _TWO_WAYS.fullmatch(cell):
            last = re.findall("[.,]", cell)[-1:]
            marks.update(mark for mark in last if cell.count(mark) == 1)
    return marks


def strict_numbers(
    table: Table, column: Column, decimal: str | None, words: frozenset[str], used: Flags
) -> Floats:
    """The values. In the `used` rows, text that is not one of the missing `words` is an error."""
    values, wrong = numbers(table, column, decimal)
    for row in np.flatnonzero(wrong & used):
        if (cell := column.cells[row]).casefold() not in words:
            raise DomainError(
                f"{table.place(row)}: {shown(cell)} in {column.label} is not a number;"
                " if it marks a missing value, name it with --missing"
            )
    return values
