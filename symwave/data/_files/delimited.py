"""Text whose cells are parted by commas, semicolons, tabs, bars or spaces."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import islice, pairwise

from ..._errors import DomainError
from .bytes import lines_of
from .header import HEAD_ROWS, NDBC_HEADER, Row, find_header, is_comment, is_datum
from .names import SPACES, headings, placed_rows, words_of
from .ndbc import BANDS_HEADER, banded_table
from .numbers import is_blank, is_number
from .numeric_rows import all_numbers
from .rows import columns_of, gathered
from .table import Table, counted, shown

_NONE = "\0"
_QUOTED = re.compile(r'(?<![^\s,;|])"(?:[^"]|"")*+"(?![^\s,;|])')
# As a float, the time 000130 would lose its zeros, and 20010131180000.25 its last digits.
_STAMP = re.compile(r"(?<![\d.])(00\d{4}|\d{14}[.\d]\d+)\b")
_LARGE = 100_000


def text_tables(data: bytes, decimal: str | None) -> Iterator[Table]:
    """One table, or one for each header where NDBC files have been joined end to end."""
    if BANDS_HEADER.search(data[:4096]):
        yield banded_table(data)
        return
    starts = []
    if re.search(NDBC_HEADER.encode(), data[:4096]):
        starts = [found.start() + 1 for found in re.finditer(b"\n" + NDBC_HEADER.encode(), data)]
        starts = starts if re.match(NDBC_HEADER.encode(), data) else starts[1:]
    first_line = 1
    for start, stop in pairwise([0, *starts, len(data)]):
        try:
            yield _table(data[start:stop], first_line, decimal)
        except csv.Error:
            raise DomainError("a quotation mark is not closed, or a cell is far too long") from None
        first_line += data.count(b"\n", start, stop)


def _table(data: bytes, first_line: int, decimal: str | None) -> Table:
    head = list(islice(lines_of(data), HEAD_ROWS))
    if max(map(len, head)) > 1_000_000:
        raise DomainError("a line is longer than a million characters; put the values in a column")
    ndbc = next((at for at, line in enumerate(head) if re.match(NDBC_HEADER, line)), None)
    spans: tuple[tuple[int, int], ...] = ()
    if ndbc is not None:
        delimiter, names = SPACES, head[ndbc].lstrip("#").split()
        units = head[ndbc + 1].split() if "".join(head[ndbc + 1 : ndbc + 2]).startswith("#") else []
        skip, width = ndbc + 1 + bool(units), len(names)
        if "Sep_Freq" in names or any(name.startswith("(freq") for name in names):
            width = max((len(line.split()) for line in head[skip:]), default=width)
    else:
        delimiter = _delimiter(head, decimal)
        numbered = [(line, [cell.strip() for cell in row]) for line, row in _split(head, delimiter, 0, False)]
        header = find_header([row for _, row in numbered])
        names, units, width, spans = headings(header, numbered, head, delimiter)
        skip = numbered[header.start][0]
    table = None
    plain = delimiter != ";" and decimal != "," and not spans and not _STAMP.search("".join(head[skip:][:5]))
    if len(data) > _LARGE and plain:
        parting = None if delimiter in (SPACES, _NONE) else delimiter
        if (cells := all_numbers(data, skip, parting, width)) is not None:
            first = first_line + skip
            table = Table(columns_of(cells.T, names, units), range(first, first + len(cells)))
    if table is None:
        damaged: list[int] = []
        rows = _split(lines_of(data, skip), delimiter, first_line + skip, True)
        if spans:
            rows = placed_rows(lines_of(data, skip), first_line + skip, spans, damaged)
        elif delimiter == SPACES and width > 1:
            rows = _spaced(lines_of(data, skip), first_line + skip, width, head[skip:], names, damaged)
        table = gathered(rows, width, names, units, delimiter=delimiter, ended=data.endswith(b"\n"))
        if damaged:
            table.notes.append(
                f"left out cells of {counted(len(damaged), 'line')} with too few or too many,"
                f" from line {damaged[0]}"
            )
    table.ndbc, table.preamble = ndbc is not None, "".join(head[:skip])
    return table


def _delimiter(head: list[str], decimal: str | None) -> str:
    if found := re.fullmatch(r'"?sep=(.)"?\s*', head[0]):
        return found[1]
    text = _QUOTED.sub('"0"', "".join(line for line in head if not is_comment([line])))
    lines = [line.strip(" ") for line in text.split("\n")]
    numeric = [line for line in lines if 2 * len(re.findall(r"[^\W\d]", line)) < len(line)]
    numeric = [line for line in numeric if re.search(r"\d", line)] or [line for line in lines if line]
    body = numeric[len(numeric) // 3 :]
    for mark in ";\t|":
        if 2 * sum(mark in line.strip() or line.endswith(mark) for line in body) > len(body):
            return mark
    above = [line for line in lines[: lines.index(numeric[0])] if line] if numeric else []
    commas = [line for line in body if "," in line]
    if commas and not _commas_are_decimal(commas, len(body), above, decimal):
        return ","
    single = sum(len(line.split()) == 1 or is_number(line) or is_blank(line) for line in body)
    return _NONE if 2 * single >= len(body) and not (body and re.search(r"\d \d{3}$", body[0])) else SPACES


def _commas_are_decimal(lines: list[str], count: int, above: list[str], decimal: str | None) -> bool:
    if not all(is_number(word) or ("," not in word and is_datum(word)) for x in lines for word in x.split()):
        return 2 * len(lines) <= count
    if decimal == "," or 2 * len(lines) <= count:
        return True
    if any(", " in line or line.endswith(",") for line in lines) or (above and "," in above[-1]):
        return False
    if any(" " in line for line in lines):
        return True
    # 1923,4 is a year and a value, but 4,03 is one number.
    if not all(re.fullmatch(r"[-+]?\d+,\d+", line) for line in lines):
        return any("." in line for line in lines) and decimal == "." and len(lines) < count
    firsts = [int(line.partition(",")[0]) for line in lines]
    if above or len(lines) < count or any(re.search(r",0\d|^-0,", line) for line in lines):
        return True
    if decimal == "." or all(a < b for a, b in pairwise(firsts)) or all(1600 < a < 2200 for a in firsts):
        return False
    raise DomainError(f"{shown(lines[0])} may be one number or two; give --decimal comma or --decimal point")


def _split(lines: Iterable[str], delimiter: str, first: int, strict: bool) -> Iterator[tuple[int, Row]]:
    """Each row, with the number of the line that it starts on."""
    if delimiter == SPACES:
        yield from enumerate(map(words_of, lines), first)
    elif delimiter == _NONE:
        yield from enumerate(([line.strip().strip('"')] for line in lines), first)
    else:
        # A stray quotation mark in a comment would swallow the lines below it.
        lines = (line.replace('"', "") if line[0] == "#" else line for line in lines)
        reader, done = csv.reader(lines, delimiter=delimiter, skipinitialspace=True), 0
        for row in reader:
            if (
                strict
                and reader.line_num > done + 1
                and re.search(rf"\n[-\d][^\n]*[{delimiter}]", "".join(row))
            ):
                raise DomainError(f"line {first + done}: a quotation mark is not closed")
            yield first + done, row
            done = reader.line_num


def _spaced(
    lines: Iterable[str], first: int, width: int, head: list[str], names: Row, damaged: list[int]
) -> Iterator[tuple[int, Row]]:
    """Rows parted by spaces. Where cells are absent, only their places on the line can say which."""
    layouts = {tuple(_ends(line)) for line in head if len(line.split()) >= width - (names[-1:] == ["TIDE"])}
    ends = max(layouts, key=len, default=())
    aligned = len(head) > 2 and len(ends) == width and all(ends[: len(other)] == other for other in layouts)
    for number, line in enumerate(lines, first):
        row = words_of(line)
        if len(row) == width - 1 and names[-1:] == ["TIDE"] and line.endswith("\n"):
            # NDBC added this column in the course of the year 2000.
            row.append("")
        elif len(row) != width and row and not is_comment(row):
            if not is_datum(row[0]):
                row = [line]
            elif aligned and len(row) < width and set(_ends(line)[:-1]) <= set(ends):
                placed = dict(zip(_ends(line), line.split(), strict=True))
                row = [placed.pop(end, "") for end in ends]
                damaged += [number] * bool(placed)
            elif not aligned and len(row) < width and names[1:4] == ["MM", "DD", "hh"]:
                # NDBC leaves no cell empty, so the line has lost its end.
                row = row[:-1] + ["NaN"] * (width - len(row) + 1)
                damaged.append(number)
            else:
                row = ["NaN"] * width
                damaged.append(number)
        yield number, row


def _ends(line: str) -> list[int]:
    return [found.end() for found in re.finditer(r"\S+", line)]
