"""`symwave.read_table`: a stored table, with every digit or not at all."""

import os
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from ..._digits.numerals import INFINITIES, Numeral
from ..._errors import DomainError
from ...catalog._shared import MAX_DIGITS
from .._table import Table
from .layouts import NOT_A_TABLE, Cells, load
from .record import FAILED, FORMAT_VERSION, MARKS, NO_VALUE, PLAIN_NAME, Contents, Record, Row, one_field

_UNREADABLE = "?"
_SPACES = " '\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}\N{RIGHT SINGLE QUOTATION MARK}"
_MINUS = {"\N{MINUS SIGN}": "-"}
# How a spreadsheet may have spelt the numbers: with a decimal point, with a decimal comma, or with a
# comma only in the cells that it took for numbers.
_SPELLINGS = (
    str.maketrans({**dict.fromkeys(f",{_SPACES}"), **_MINUS}),
    str.maketrans({**dict.fromkeys(f".{_SPACES}"), **_MINUS, ",": "."}),
    str.maketrans({**dict.fromkeys(_SPACES), **_MINUS, ",": "."}),
)


def read_table(path: str | os.PathLike[str]) -> Table:
    """Load a table that symwave wrote, in any of its formats.

    A file that a spreadsheet has saved again is accepted if its checksum shows that every digit is still
    there.

    Parameters
    ----------
    path : str or path-like
        The file to read.

    Returns
    -------
    Table
        The cells as text, with a record of how they were made.

    Raises
    ------
    DomainError
        If the file is no table, has lost digits, or has a newer format than this release knows. The message
        names the cause.

    Examples
    --------
    >>> import tempfile
    >>> import symwave
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     symwave.table("crest_moment", r=2, eps=0.5, digits=5).write(f"{folder}/moments.csv")
    ...     symwave.read_table(f"{folder}/moments.csv").rows
    (('2', '0.5', '1.7500'),)
    """
    if not isinstance(path, str | os.PathLike):
        raise DomainError(f"path must be the name of a file, not a {type(path).__name__}")
    try:
        entries, read_cells = load(path)
        record = _record(entries)
        return Table(**vars(record), rows=_rows(record, entries, read_cells(record.columns)))
    except (OSError, DomainError) as error:
        raise DomainError(
            f"cannot read {os.fspath(path)}: {getattr(error, 'strerror', None) or error}"
        ) from None


def _record(entries: Mapping[str, Any]) -> Record:
    if "format_version" not in entries:
        raise DomainError(NOT_A_TABLE)
    version = _entry(entries, "format_version", int)
    if version > FORMAT_VERSION:
        raise DomainError(
            f"it has format version {version}, and this release reads up to {FORMAT_VERSION}; upgrade symwave"
        )
    arguments, grid = _entry(entries, "arguments", list), _entry(entries, "grid", dict, {})
    record = Record(
        arguments=arguments,
        quantities=_entry(entries, "quantities", list),
        digits=_entry(entries, "digits", int),
        certified=_entry(entries, "certified", bool),
        symwave_version=_entry(entries, "symwave_version", str),
        grid={name: grid[name] for name in arguments if name in grid},
        defaults=_entry(entries, "defaults", dict, {}),
        formulas=_entry(entries, "formulas", dict, {}),
        preset=_entry(entries, "preset", str, ""),
        compared=_entry(entries, "compared", bool, False),
        notes=_entry(entries, "notes", list, []),
        failures=_entry(entries, "failures", list, []),
    )
    columns = record.columns
    if version < 1 or not 1 <= record.digits <= MAX_DIGITS:
        raise DomainError("its format_version or its digits are out of range")
    if not (
        record.quantities and all(map(PLAIN_NAME.fullmatch, columns)) and len(set(columns)) == len(columns)
    ):
        raise DomainError("its arguments and quantities are not distinct, plain names")
    return record


def _entry(entries: Mapping[str, Any], key: str, kind: type, default: Any = None) -> Any:
    value: Any = entries.get(key, default)
    parts = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    if type(value) is not kind or not all(isinstance(part, str) for part in parts):
        raise DomainError(f"its record has no valid {key}")
    return tuple(map(one_field, parts)) if kind is list else value


def _rows(record: Record, entries: Mapping[str, Any], cells: Cells) -> tuple[Row, ...]:
    expected, checksum = _entry(entries, "row_count", int), _entry(entries, "checksum", str).lower()
    if len(cells) != expected:
        raise DomainError(f"it has {len(cells)} rows, but {expected} were written")
    # Only the checksum can tell dropped zeros from lost digits, or 1,024 from 1.024.
    for spelling in _SPELLINGS:
        readers = _cell_readers(record, spelling)
        rows = tuple(tuple(read(text) for read, text in zip(readers, row, strict=True)) for row in cells)
        if (
            not any(_UNREADABLE in row for row in rows)
            and Contents(record, rows.__iter__).checksum == checksum
        ):
            return rows
    raise DomainError(_damage(record, cells))


def _cell_readers(record: Record, spelling: Mapping[int, Any]) -> Sequence[Callable[[str], str]]:
    """For each column, what gives a cell back the text that was written."""

    def argument(text: str) -> str:
        if numeral := Numeral.read(text.translate(spelling)):
            return numeral.shortest()
        return text if re.fullmatch("-?[0-9]+/[0-9]+", text) else _UNREADABLE

    def value(text: str) -> str:
        if numeral := Numeral.read(text.translate(spelling)):
            return numeral.to_digits(record.digits)
        return text.lower() if text.lower() in (FAILED, NO_VALUE, *INFINITIES) else _UNREADABLE

    def printed(text: str) -> str:
        plain = text.translate(spelling)
        return plain if not plain or Numeral.read(plain) else _UNREADABLE

    def mark(text: str) -> str:
        return text.lower() if text.lower() in MARKS else _UNREADABLE

    each = [value, printed, mark] if record.compared else [value]
    return [argument] * len(record.arguments) + each * len(record.quantities)


def _damage(record: Record, cells: Sequence[Sequence[str]]) -> str:
    """The likeliest reason why the checksum fails."""
    advice = "Use the original file, or the xlsx format, which a spreadsheet leaves whole"
    readers = zip(*(_cell_readers(record, spelling) for spelling in _SPELLINGS), strict=True)
    longest, cause = 0, "its cells are not those that were written"
    for index, (name, ways) in enumerate(zip(record.columns, readers, strict=True)):
        for number, row in enumerate(cells, 1):
            text = row[index]
            if all(read(text) == _UNREADABLE for read in ways):
                return f"{name} in row {number} is {text[:40]!r}, which is not what was written. {advice}"
            figures = len(re.sub("[eE].*|[^0-9]", "", text).lstrip("0"))
            # Whole values such as 2 or 1.75 look short too, so the longest short one is the best witness.
            if name in record.quantities and longest < figures < record.digits:
                longest, cause = (
                    figures,
                    f"{name} in row {number} has {figures} of its {record.digits} digits",
                )
    return f"{cause}, and the checksum fails. {advice}"
