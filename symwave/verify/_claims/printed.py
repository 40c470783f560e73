"""Printed tables as CSV: the columns of the point, then `quantity` and `printed`."""

import csv
import io
import re
from itertools import zip_longest
from pathlib import Path

from ..._base.files import decoded
from ..._base.numbers import exact_number
from ..._errors import DomainError

FOLDER = Path(__file__).parents[1] / "papers"
MOST_BYTES = 2**21

_NAMED = ("quantity", "printed", "note")
_DECIMAL = re.compile(r"-?(\d+\.?\d*|\.\d+)|")


def read_text(path: Path) -> str:
    """A small text file, as any common editor saves it."""
    try:
        with path.open("rb") as file:
            content = file.read(MOST_BYTES + 1)
    except (OSError, ValueError) as error:
        raise DomainError(f"cannot read the file: {getattr(error, 'strerror', error)}") from None
    if len(content) > MOST_BYTES:
        raise DomainError(f"the file is larger than {MOST_BYTES // 2**20} MB")
    return decoded(content).replace("\r\n", "\n").replace("\r", "\n")


def load_table(name: str) -> tuple[dict[str, str], ...]:
    """The rows of a paper's table, by its name, or of a user's, by its absolute path."""
    text = read_text(FOLDER / name)
    for separator in ",;\t|":
        try:
            rows = [
                [cell.strip() for cell in row] for row in csv.reader(io.StringIO(text), delimiter=separator)
            ]
        except csv.Error:
            continue
        for start, row in enumerate(rows):
            header = [cell.lower() if cell.lower() in _NAMED else cell for cell in row]
            if {"quantity", "printed"} <= set(header):
                numbered = enumerate(rows[start + 1 :], start + 2)
                return tuple(
                    _row(header, cells, number, separator)
                    for number, cells in numbered
                    if any(cells) and not cells[0].startswith("#")
                )
    raise DomainError("the table needs a header with the columns quantity and printed")


def _row(header: list[str], cells: list[str], number: int, separator: str) -> dict[str, str]:
    if any(cells[len(header) :]):
        raise DomainError(f"line {number} has more cells than the header")
    names = [name for name in header if name and name != "note"]
    if len(set(names)) < len(names):
        raise DomainError("two columns have the same name")
    row = {name: cell for name, cell in zip_longest(header, cells, fillvalue="") if name in names}
    for name in row.keys() - {"quantity"}:
        cell = row[name].replace("\N{MINUS SIGN}", "-").removeprefix("+")
        # Only with semicolons is a comma known to be a decimal one.
        row[name] = cell.replace(",", ".") if separator == ";" else cell
        if name == "printed" and not _DECIMAL.fullmatch(row[name]):
            raise DomainError(
                f"line {number}: printed must be a plain decimal such as 0.0250, not {cell[:40]!r}"
            )
        if row[name]:
            exact_number(row[name], f"line {number}: {name}")
    return row
