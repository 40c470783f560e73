"""A table of values, in a notebook. Its files and its text are written row by row, by `tables`."""

from ... import tables
from ..document import Document, Heading, Items, Rows, Table, section


def document(table: tables.Table) -> Document:
    title = f"Table: {len(table.rows):,} rows, {table.digits} digits" + ", certified" * table.certified
    setting = Rows(
        [("preset", table.preset)] if table.preset else [*table.formulas.items(), *table.defaults.items()]
    )
    cells, failures = Table(table.rows, header=table.columns), section("Failures", Items(table.failures))
    return Document([Heading(title), cells, setting, Items(table.notes), *failures])
