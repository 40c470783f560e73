"""A table of values, in a notebook. Its files and its text are written row by row, by `tables`."""

from ... import tables
from ..document import Document, Heading, Items, Rows, Table, section


def document(table: tables.Table) -> Document:
    title = f"Table: {len(table.rows):,} rows, {table.digits} digits" + ", certified" * table.certified
    setting = Rows([("preset", table.preset)] if table.preset else [*table.defaults.items()])
    blocks = [Table(table.rows, header=table.columns), setting, Items(table.notes)]
    return Document([Heading(title), *blocks, *section("Failures", Items(table.failures))])
