"""Many correctly rounded values at once."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from .._base.numbers import Number
from .._errors import DomainError, PrecisionError
from .._layers import Made
from ..catalog import QUANTITIES, Quantity
from ..catalog._shared import checked_values

if TYPE_CHECKING:
    from flint import arb

# A quantity's name, or the record of a made one, and all its arguments as the catalog has checked them.
Cell = tuple[Any, tuple[Any, ...]]

# A cell that these further digits leave undecided is computed alone.
_SPARE_DIGITS = (4, 12, 28)


def cell_of(quantity: Quantity, values: Iterable[Number]) -> Cell:
    return quantity if isinstance(quantity, Made) else quantity.name, checked_values(quantity, *values)


def sharing_key(cell: Cell) -> Hashable:
    """Cells with equal keys are cheaper in one call of `rounded_cells` than apart. None shares nothing."""
    name, arguments = cell
    quantity = QUANTITIES.get(name)
    if not (quantity and quantity.shares):
        return None
    family, *fixed = quantity.shares
    return family, *(value for a, value in zip(quantity.arguments, arguments, strict=True) if a.name in fixed)


def rounded_cells(
    cells: Sequence[Cell], digits: int, *, certify: bool = False
) -> Iterator[tuple[int, str | DomainError | PrecisionError]]:
    """Each cell's index with its text, or with why it has none, as it is finished and in any order.

    A cell's text does not depend on the other cells: it is the correctly rounded value, however it is found.
    """
    from .rounding import correctly_rounded, decided_text

    groups: dict[Any, dict[int, Cell]] = {}
    for index, cell in enumerate(cells):
        groups.setdefault(sharing_key(cell), {})[index] = cell
    for key, pending in groups.items():
        # The cell that is at fault raises again when it is alone.
        with suppress(PrecisionError):
            for spare in _SPARE_DIGITS:
                for index, ball in _shared_balls(key, dict(pending), digits, spare, certify):
                    if text := decided_text(ball, digits, spare):
                        del pending[index]
                        yield index, text
        for index, (name, arguments) in pending.items():
            try:
                yield index, correctly_rounded(name, arguments, digits, certify=certify)
            except (DomainError, PrecisionError) as error:
                yield index, error


def _shared_balls(
    key: Any, cells: dict[int, Cell], digits: int, spare: int, certify: bool
) -> Iterator[tuple[int, "arb"]]:
    """Balls for some or all of the cells. They may be too wide."""
    if not (key and cells):
        return
    family, first, second = key
    if family == "moments":
        yield from _moment_balls(cells, first, second, digits, spare, certify)
    elif not certify:
        from .._sums import pivot

        solve = pivot.quantiles if family == "quantiles" else pivot.probabilities
        points = [arguments[0] for _, arguments in cells.values()]
        yield from zip(cells, solve(points, first, second, digits, spare), strict=True)


def _moment_balls(
    cells: dict[int, Cell], eps: Fraction, rank: int, digits: int, spare: int, certify: bool
) -> Iterator[tuple[int, "arb"]]:
    from .._precision import flint_digits

    # The cells of each n, with the order of each; None for the standard deviation.
    wanted: dict[Fraction, list[tuple[int, int | None]]] = {}
    for index, (name, arguments) in cells.items():
        order = {"highest_mean": 1, "highest_std": None}.get(name, arguments[0])
        wanted.setdefault(arguments[-3], []).append((index, order))
    orders = {
        n: {r for _, order in pairs for r in ((1, 2) if order is None else (order,))}
        for n, pairs in wanted.items()
    }
    if certify:
        from ..certified._shared import shared_moments

        results = shared_moments(orders, eps, rank, digits + spare)
    else:
        from .._sums.moments import moments

        results = moments(orders, eps, rank, digits, spare)
    for n, raw, variance in results:
        with flint_digits(digits + spare + 10):
            balls = [(index, variance.sqrt() if order is None else raw[order]) for index, order in wanted[n]]
        yield from balls
