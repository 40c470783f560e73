"""The filled cells of an xlsx workbook. A small file cannot make this slow, or fill the memory."""

import io
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import closing
from itertools import compress, repeat
from operator import is_not
from typing import Any

from .._errors import DomainError
from .files import check_unpacked_size

# Rows by their number from 1, and in each the text of the filled cells by their column from 0.
Sheet = dict[int, dict[int, str]]

LAST_ROW = 1 << 20
# openpyxl steps through the empty cells to the left of a filled one, and the empty rows above it.
MOST_CELLS = 30_000_000
_CELLS_FOR_A_ROW = 10
# One long text can be shown in any number of cells.
MOST_CHARACTERS = 100_000_000


def read_sheets(
    data: bytes,
    text_of: Callable[[Any], str],
    choose: Callable[[list[Any]], list[Any]] = list,
    *,
    capped: bool = True,
) -> dict[str, Sheet]:
    """The sheets by title. `choose` picks among openpyxl's worksheets, and `text_of` spells a value.

    A table that symwave wrote is not `capped`: it opens at any size.
    """
    import openpyxl

    try:
        size = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist())
        check_unpacked_size(size, len(data), capped=capped)
        with (
            warnings.catch_warnings(action="ignore"),
            closing(openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)) as book,
        ):
            chosen = choose(book.worksheets)
            sheets: dict[str, Sheet] = {sheet.title: {} for sheet in chosen}
            characters = 0
            for title, number, values in _rows(chosen, max(MOST_CELLS, size)):
                filled = compress(enumerate(values), map(is_not, values, repeat(None)))
                if row := {column: text for column, value in filled if (text := text_of(value))}:
                    sheets[title][number] = row
                    characters += sum(map(len, row.values()))
                if characters > max(MOST_CHARACTERS, size):
                    raise DomainError(f"the workbook's cells hold more than {MOST_CHARACTERS:,} characters")
            return sheets
    except (DomainError, MemoryError):
        raise
    except Exception:
        # openpyxl lets through whatever its zip and XML readers raise.
        raise DomainError("the file is damaged, or is an archive that is not an xlsx workbook") from None


def _rows(sheets: list[Any], most_cells: int) -> Iterator[tuple[str, int, tuple[Any, ...]]]:
    cells = 0
    for sheet in sheets:
        # Some programs record a wrong size, which would hide rows.
        sheet.reset_dimensions()
        for number, values in enumerate(sheet.values, 1):
            cells += max(len(values), _CELLS_FOR_A_ROW)
            if number > LAST_ROW:
                raise DomainError(f"the workbook is damaged: it has a row beyond the last, {LAST_ROW:,}")
            if cells > most_cells:
                raise DomainError(
                    f"the workbook spans more than {most_cells:,} cells, nearly all empty;"
                    " delete the columns and rows beyond the table, or save it as CSV"
                )
            if values:
                yield sheet.title, number, values
