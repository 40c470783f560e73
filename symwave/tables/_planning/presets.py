"""The computed tables of the papers. Each is taken from its claims, so that nothing is written twice."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache, partial
from typing import Any, NamedTuple, cast

from ... import __version__, catalog
from ..._base.numbers import Number
from ..._digits.cells import Cell, cell_of
from ..._digits.numerals import exact_text
from ..._errors import DomainError, PrecisionError, unknown_name
from ..._expr.functions import parts_of_type
from ..._expr.quantities import Held
from ..._formula.layers import FormulaLayers
from ..._formula.reading import Request, made
from ..._language.routes import Lack, first_route
from ..._layers import Made
from ...catalog._shared import MAX_DIGITS, checked_value
from ...verify import PAPERS
from ...verify._shared import Claim, judge_cells, load_paper, point_of, rows_of
from .._formats.record import DIFFERS, NEAR, NO_VALUE, Record, one_field
from .plan import Plan, Point

_SECONDS = 86_400
_MARKS = {"within": NEAR, "noise": NEAR, "off": DIFFERS, "illegible": "illegible"}


class _Column(NamedTuple):
    """`heading` is the column's name in the claim."""

    claim: Claim
    heading: str

    @property
    def printed(self) -> list[dict[str, str]]:
        return [row for row in rows_of(self.claim) if row["quantity"] == self.heading]

    def request(self, point: Point) -> Request:
        """A cell is a formula with no argument left, since the order of a series may be one of them."""
        text, notation = self.claim.columns[self.heading], tuple(self.claim.notation.items())
        return Request(self.heading, text, notation=notation, fixed=tuple(point.items()), timeout=_SECONDS)


@cache
def _tables() -> dict[str, dict[str, _Column]]:
    """The columns of each printed table. Further readings of one are NAME_2, NAME_3 and so on."""
    tables: dict[str, dict[str, _Column]] = {}
    printed = (claim for paper in PAPERS for claim in load_paper(paper) if claim.table)
    for claim in (each for table in printed for each in (table, table.correction) if each):
        columns = tables.setdefault(f"{claim.paper}-{claim.label}", {})
        for heading in claim.columns:
            earlier = sum(column.heading == heading for column in columns.values())
            columns[f"{heading}_{earlier + 1}" if earlier else heading] = _Column(claim, heading)
    return tables


def preset_columns() -> dict[str, tuple[str, ...]]:
    """A table that the judge can only simulate again has no digits to give."""
    return {
        name: tuple(columns)
        for name, columns in _tables().items()
        if not any(column.claim.runs for column in columns.values())
    }


def preset_plan(
    preset: str,
    grid: Mapping[str, Any],
    chosen: Sequence[str] | None,
    *,
    digits: Number,
    certify: bool,
    compare: bool,
) -> Plan:
    if preset not in _tables():
        raise unknown_name(
            "quantity or preset",
            preset,
            [*preset_columns(), *catalog.QUANTITIES],
            see="symwave list and symwave table --list",
        )
    if preset not in preset_columns():
        raise DomainError(f"{preset} is a simulation with no exact values; symwave verify runs it again")
    if grid:
        raise DomainError(
            f"{preset} has the paper's own grid, and takes no values for {next(iter(grid))[:40]}"
        )
    every = _tables()[preset]
    if unknown := [name for name in chosen or () if name not in every]:
        raise unknown_name("column", unknown[0], every)
    columns, points = {name: every[name] for name in chosen or every}, _points(every.values())
    digits = checked_value(
        catalog.Argument(name="digits", meaning="", low=1, high=MAX_DIGITS, integer=True), digits
    )
    for name, column in columns.items():
        _check(
            name,
            [made(column.request(point)) for point in (points[-1], points[len(points) // 2], points[0])],
            digits,
            certify,
        )
    unreal = [(name, point) for name, column in columns.items() for point in _without_value(column, points)]

    def task(name: str, point: Point) -> Any:
        return NO_VALUE if (name, point) in unreal else _cell(made(columns[name].request(point)))

    record = Record(
        arguments=tuple(points[0]),
        quantities=tuple(columns),
        grid={key: ",".join(dict.fromkeys(exact_text(point[key]) for point in points)) for key in points[0]},
        digits=digits,
        certified=certify,
        symwave_version=__version__,
        preset=preset,
        compared=compare,
        notes=tuple(map(one_field, _notes(columns, every.values(), bool(unreal)))),
    )
    definition = repr((points, [column.request(points[0]) for column in columns.values()]))
    comparison = partial(_comparison, list(columns.values()), points) if compare else None
    return Plan(record, len(points), points.__getitem__, task, definition, comparison)


def _notes(columns: Mapping[str, _Column], every: Iterable[_Column], has_gaps: bool) -> Iterator[str]:
    headings = [column.heading for column in every]
    for name, column in columns.items():
        if headings.count(column.heading) > 1:
            yield f"{name} is one reading of the printed {column.heading}. {column.claim.about}."
    if simulated := [name for name, column in columns.items() if column.heading in column.claim.allowed]:
        yield f"Exact values stand where the paper simulated: {' '.join(simulated)}."
    if has_gaps:
        yield f"'{NO_VALUE}' stands where the paper has no cell and the formula has no real value."


def _check(column: str, cells: Sequence[Made], digits: int, certify: bool) -> None:
    """A column's cells are alike, so a few stand for all."""
    for cell in cells:
        for quantity in map(catalog.lookup, sorted(call.name for call in parts_of_type(_tree(cell), Held))):
            if digits > quantity.max_digits:
                raise DomainError(
                    f"the column {column} needs {quantity.name}, which has at most {quantity.max_digits}"
                    " digits; ask for fewer, or choose others with --columns"
                )
    for cell in cells if certify else ():
        try:
            if isinstance(_cell(cell)[0], Made):
                cell.layers.certified((), min(digits, 15))
        except PrecisionError as error:
            if _is_real(cell):
                raise DomainError(
                    f"the column {column} cannot be certified, as {error}; choose others with --columns"
                ) from None


def _tree(cell: Made) -> Any:
    return cast(FormulaLayers, cell.layers).expression


def _cell(formula: Made) -> Cell:
    """A formula that is just one quantity is an ordinary cell, which may share work with others."""
    tree = _tree(formula)
    if isinstance(tree, Held) and all(argument.is_Rational for argument in tree.args):
        return cell_of(catalog.lookup(tree.name), tree.args)
    return formula, ()


def _is_real(cell: Made) -> bool:
    """Whether it is not a closed form that takes, say, the root of a negative number."""
    return _tree(cell).has(Held) or not isinstance(first_route(_tree(cell), {}, 30, general=True), Lack)


def _point(row: Mapping[str, str]) -> dict[str, Fraction]:
    return {key: Fraction(text) for key, text in point_of(row).items()}


def _points(columns: Iterable[_Column]) -> list[dict[str, Fraction]]:
    """The rows. A printed cell that needs only some of the arguments stands in each row that has them."""
    points = [_point(row) for column in columns for row in column.printed]
    names = list(dict.fromkeys(name for point in points for name in point))
    rows = {tuple(point[name] for name in names) for point in points if len(point) == len(names)}
    return [dict(zip(names, row, strict=True)) for row in sorted(rows)]


def _without_value(column: _Column, points: Sequence[Point]) -> list[Point]:
    printed = [_point(row).items() for row in column.printed]
    left_out = (point for point in points if not any(where <= point.items() for where in printed))
    return [point for point in left_out if not _is_real(made(column.request(point)))]


def _comparison(columns: Sequence[_Column], points: Sequence[Point]) -> list[list[tuple[str, str]]]:
    """The judge's own findings, so they do not depend on the digits of the table."""
    rows = [[("", "")] * len(columns) for _ in points]
    for index, column in enumerate(columns):
        for cell in judge_cells(column.claim, column.printed):
            is_same = cell.status == "within" and Fraction(cell.printed) == Fraction(cell.computed)
            mark = "" if is_same else _MARKS.get(cell.status, "undecided")
            where = _point(cell.point).items()
            for row, point in zip(rows, points, strict=True):
                if where <= point.items():
                    row[index] = cell.printed, mark
    return rows
