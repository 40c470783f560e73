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
    """A table of values, with a record of how it was made. Every cell is text, so no digit is lost.

    Attributes
    ----------
    arguments : tuple of str
        The names of the columns of arguments, in order.
    quantities : tuple of str
        The names of the columns of values, in order.
    digits : int
        The significant digits of each value.
    certified : bool
        Whether Arb proved them.
    symwave_version : str
        The release that computed the values.
    grid : dict
        Each argument's values, as text such as "0:1:0.1". A preset need not have every combination.
    defaults : dict
        The arguments that were not given, as QUANTITY.ARGUMENT with the value.
    formulas : dict
        For each column that is a formula: that in plain notation, with its definitions and conditions.
    preset : str
        The name of the preset, if any.
    compared : bool
        Whether each quantity is followed by the columns NAME_printed and NAME_mark.
    notes : tuple of str
        Remarks.
    failures : tuple of str
        The first 100 cells that failed, with their reasons.
    rows : tuple of tuple of str
        The cells of each row, in the order of `columns`.
    """

    rows: tuple[Row, ...] = field(repr=False)

    _repr_html_ = rendered("table", "html")

    def column(self, name: str) -> tuple[str, ...]:
        """The cells of a table under one heading.

        Parameters
        ----------
        name : str
            One of `columns`.

        Returns
        -------
        tuple of str
            One cell for each row.
        """
        if name not in self.columns:
            raise unknown_name("column", name, self.columns)
        index = self.columns.index(name)
        return tuple(row[index] for row in self.rows)

    def write(self, path: str | os.PathLike[str], *, format: str | None = None) -> None:
        """Write the table to a file, whole or not at all.

        Parameters
        ----------
        path : str or path-like
            The file to write. Its suffix gives the format, unless `format` does: .txt, .csv, .json, .md, .tex
            or .xlsx.
        format : str, optional
            "terminal", "csv", "json", "markdown", "latex" or "xlsx". It must not contradict a suffix other
            than .txt.
        """
        write_file(Contents(self, lambda: self.rows), path, choose_format(format, path))

    def __str__(self) -> str:
        text = io.StringIO()
        write_stream(Contents(self, lambda: self.rows), text, "terminal")
        return text.getvalue().rstrip("\n")
