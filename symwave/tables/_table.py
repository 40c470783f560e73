"""A table in memory."""

import io
import os
from dataclasses import dataclass, field

from .._base.display import rendered
from .._errors import unknown_name
from ._formats.record import Contents, Record, Row
from ._formats.writers import choose_format, write_file, write_stream


@dataclass(frozen=True, kw_only=True)
class Table(Record):
    """Every cell is text, so no digit is lost. docs/reference/tables.md describes the fields."""

    rows: tuple[Row, ...] = field(repr=False)

    _repr_html_ = rendered("table", "html")

    def column(self, name: str) -> tuple[str, ...]:
        """The cells under one heading."""
        if name not in self.columns:
            raise unknown_name("column", name, self.columns)
        index = self.columns.index(name)
        return tuple(row[index] for row in self.rows)

    def write(self, path: str | os.PathLike[str], *, format: str | None = None) -> None:
        """Write a file, whole or not at all. The suffix gives the format unless `format` does."""
        write_file(Contents(self, lambda: self.rows), path, choose_format(format, path))

    def __str__(self) -> str:
        text = io.StringIO()
        write_stream(Contents(self, lambda: self.rows), text, "terminal")
        return text.getvalue().rstrip("\n")
