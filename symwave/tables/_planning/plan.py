"""What a table is to hold, checked before any work starts."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import prod
from typing import Any

from ... import __version__, catalog
from ..._base.numbers import Number
from ..._digits.cells import cell_of
from ..._errors import DomainError, unknown_name
from ..._formula.naming import Setting, listed, quantities_of
from ..._language.grid import MAX_CELLS, Axis, listed_names, too_many_cells
from ..._layers import Made
from ...catalog._shared import checked_digits, checked_value
from .._formats.record import PLAIN_NAME, Record

Point = Mapping[str, Fraction]


@dataclass(frozen=True)
class Plan:
    """Cells are numbered row by row."""

    record: Record
    row_count: int
    point: Callable[[int], Point]
    # What a worker needs for a column's cell at a point, or its text if there is nothing to compute.
    # It raises DomainError outside the domain.
    task: Callable[[str, Point], Any]
    # Whatever else decides the values, for a journal to be bound to.
    definition: str = ""
    # For each row, the printed text and the mark of each column.
    comparison: Callable[[], Sequence[Sequence[tuple[str, str]]]] | None = None

    @property
    def cell_count(self) -> int:
        return self.row_count * len(self.record.quantities)


def presets() -> dict[str, tuple[str, ...]]:
    """The tables of the papers that `symwave.table` can remake.

    Returns
    -------
    dict
        The name of each preset, with the names of its columns.

    Examples
    --------
    >>> from symwave import tables
    >>> "battjes1977-table-jonswap" in tables.presets()
    True
    """
    from .presets import preset_columns

    return preset_columns()


def make_plan(
    what: Any,
    grid: Mapping[str, Any],
    *,
    digits: Number,
    certify: bool,
    compare: bool,
    columns: str | Sequence[str] | None,
    **options: Any,
) -> Plan:
    for option, flag in {"certify": certify, "compare": compare}.items():
        if not isinstance(flag, bool):
            raise DomainError(f"{option} must be True or False, not {flag!r:.40}")
    names, setting = listed(what), Setting(given=tuple(grid), **options)
    if len(names) == 1 and not setting.is_formula(names[0]) and _looks_like_a_preset(names[0]):
        from .presets import preset_plan

        if setting.law is not None:
            raise DomainError("a preset takes no law")
        chosen = None if columns is None else listed_names(columns, "column")
        return preset_plan(names[0], grid, chosen, digits=digits, certify=certify, compare=compare)
    quantities = quantities_of(names, setting)
    if compare or columns is not None:
        option = "compare" if compare else "columns"
        raise DomainError(
            f"{option} is for presets, the tables of the papers; symwave table --list names them"
        )
    return _grid_plan(
        quantities, grid, min(checked_digits(quantity, digits) for quantity in quantities), certify
    )


def _looks_like_a_preset(name: str) -> bool:
    """Only then are the papers loaded, which takes far longer than a small table."""
    return name not in catalog.QUANTITIES and any(map(str.isdigit, name))


def _grid_plan(
    quantities: Sequence[catalog.Quantity], grid: Mapping[str, Any], digits: int, certify: bool
) -> Plan:
    known = {argument.name for quantity in quantities for argument in quantity.arguments}
    if unknown := [name for name in grid if name not in known]:
        raise unknown_name("argument", unknown[0], known)
    made = {quantity.name: quantity for quantity in quantities if isinstance(quantity, Made)}
    for name in (*made, *grid):
        if (name in made and name in known) or not PLAIN_NAME.fullmatch(name):
            raise DomainError(f"{name[:60]!r} cannot head a column: each needs a plain name of its own")
    for name in made:
        if certify and (obstacle := made[name].layers.obstacle()):
            raise DomainError(f"{name} cannot be certified: {obstacle}")
    axes = {name: Axis(name, given) for name, given in grid.items()}
    rows = prod(axis.size for axis in axes.values())
    if rows * len(quantities) > MAX_CELLS:
        raise too_many_cells(rows * len(quantities))
    defaults = {}
    for quantity in quantities:
        if missing := [a.name for a in quantity.arguments if a.default is None and a.name not in axes]:
            raise DomainError(f"{quantity.signature} needs values for {' and '.join(missing)}")
        for argument in quantity.arguments:
            if argument.name not in axes:
                defaults[f"{quantity.name}.{argument.name}"] = str(argument.default)
                continue
            for value in axes[argument.name].extremes():
                checked_value(argument, value)
    fixed = {name: Fraction(text) for name, text in defaults.items()}

    def point(row: int) -> Point:
        values = {}
        for name, axis in reversed(axes.items()):
            row, index = divmod(row, axis.size)
            values[name] = axis.at(index)
        return values

    def task(name: str, at: Point) -> Any:
        quantity = made.get(name) or catalog.lookup(name)
        values = (at[a.name] if a.name in at else fixed[f"{name}.{a.name}"] for a in quantity.arguments)
        return cell_of(quantity, values)

    record = Record(
        arguments=tuple(axes),
        quantities=tuple(quantity.name for quantity in quantities),
        grid={name: axis.text for name, axis in axes.items()},
        defaults=defaults,
        formulas={name: quantity.definition for name, quantity in made.items()},
        digits=digits,
        certified=certify,
        symwave_version=__version__,
    )
    return Plan(record, rows, point, task)
