"""Many correctly rounded values at once."""

from collections.abc import Hashable, Iterator, Sequence
from typing import Any

from ._errors import DomainError, PrecisionError
from ._rounding import correctly_rounded

# A quantity's name, and all its arguments as the catalog has checked them.
Cell = tuple[str, tuple[Any, ...]]


def sharing_key(cell: Cell) -> Hashable:
    """Cells with equal keys are cheaper in one call of `rounded_cells` than apart."""
    return None


def rounded_cells(
    cells: Sequence[Cell], digits: int, *, certify: bool = False
) -> Iterator[tuple[int, str | DomainError | PrecisionError]]:
    """Each cell's index with its text, or with why it has none, as it is finished and in any order.

    A cell's text does not depend on the other cells.
    """
    for index, (name, arguments) in enumerate(cells):
        try:
            yield index, correctly_rounded(name, arguments, digits, certify=certify)
        except (DomainError, PrecisionError) as error:
            yield index, error
