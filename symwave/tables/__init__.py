"""Tables of correctly rounded values, made by `symwave.table` and loaded by `symwave.read_table`."""

from .._language.grid import MAX_CELLS
from ._planning.plan import presets
from ._table import Table

__all__ = ["MAX_CELLS", "Table", "presets"]
