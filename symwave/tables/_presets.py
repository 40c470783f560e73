"""The computed tables of the papers. Each is taken from its claims, so that nothing is written twice."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cache
from itertools import product
from typing import Any

from .. import __version__, catalog
from .._errors import DomainError, unknown_name
from ..catalog._numbers import Number
from ..catalog._records import MAX_DIGITS
from ..verify._claims import PAPERS, Claim, load_paper
from ..verify._tables import judge_cells, rows_of
from ._batches import Formula
from ._formulas import as_task, expression_of, is_not_real, obstacle_to_proof, quantities_in
from ._numerals import exact_text
from ._plan import Plan, Point
from ._record import DIFFERS, NEAR, NO_VALUE, Record, one_field

_MARKS = {"within": NEAR, "noise": NEAR, "off": DIFFERS, "illegible": "illegible"}


@cache
def _tables() -> dict[str, list[Claim]]:
    """The claims about each printed table."""
    tables: dict[str, list[Claim]] = {}
    for claim in (claim for paper in PAPERS for claim in load_paper(paper) if claim.table):
        tables.setdefault(f"{claim.paper}-{claim.label}", []).append(claim)
    return tables


def preset_columns() -> dict[str, tuple[str, ...]]:
    """A table that the judge can only simulate again has no digits to give."""
    return {
        name: tuple(column for claim in claims for column in claim.columns)
        for name, claims in _tables().items()
        if not any(claim.runs for claim in claims)
    }


def preset_plan(
    name: str,
    grid: Mapping[str, Any],
    chosen: Sequence[str] | None,
    *,
    digits: Number,
    certify: bool,
    compare: bool,
) -> Plan:
    if name not in _tables():
        raise unknown_name("quantity or preset", name, [*preset_columns(), *catalog.QUANTITIES])
    if name not in preset_columns():
        raise DomainError(f"{name} is a simulation with no exact values; symwave verify runs it again")
    if grid:
        raise DomainError(
            f"{name} has the paper's own grid, so it takes no values for {next(iter(grid))[:40]}"
        )
    claims = {column: claim for claim in _tables()[name] for column in claim.columns}
    points = _points(_tables()[name])
    if unknown := [column for column in chosen or () if column not in claims]:
        raise unknown_name("column", unknown[0], claims)
    claims = {column: claims[column] for column in chosen or claims}

    def formula(column: str, point: Point) -> Formula:
        claim = claims[column]
        return Formula(claim.columns[column], tuple(claim.notation.items()), tuple(point.items()))

    digits = catalog.Argument(name="digits", meaning="", low=1, high=MAX_DIGITS, integer=True)._exact(digits)
    # The last rows first: in Cartwright's table 2 they are the quickest to read.
    for point, column in product(reversed(points), claims):
        _check(column, formula(column, point), digits, certify)
    simulated = [column for column, claim in claims.items() if column in claim.allowed]
    notes = [f"Exact values stand where the paper simulated: {' '.join(simulated)}."] if simulated else []
    unreal = [
        (column, point)
        for column, claim in claims.items()
        for point in _not_printed(claim, column, points)
        if is_not_real(expression_of(formula(column, point)))
    ]
    if unreal:
        notes.append(f"'{NO_VALUE}' stands where the paper has no cell and the formula has no real value.")
    record = Record(
        arguments=tuple(points[0]),
        quantities=tuple(claims),
        grid={key: ",".join(dict.fromkeys(exact_text(point[key]) for point in points)) for key in points[0]},
        digits=digits,
        certified=certify,
        symwave_version=__version__,
        preset=name,
        compared=compare,
        notes=tuple(map(one_field, notes)),
    )
    return Plan(
        record,
        len(points),
        points.__getitem__,
        lambda column, point: NO_VALUE if (column, point) in unreal else as_task(formula(column, point)),
        repr((points, [formula(column, points[0]) for column in claims])),
        (lambda: _comparison(claims, points)) if compare else None,
    )


def _check(column: str, cell: Formula, digits: int, certify: bool) -> None:
    expression = expression_of(cell)
    for quantity in map(catalog.lookup, sorted(node.name for node in quantities_in(expression))):
        if digits > quantity.max_digits:
            raise DomainError(
                f"the column {column} needs {quantity.name}, which has at most {quantity.max_digits} digits;"
                " ask for fewer, or choose others with --columns"
            )
    if certify and (obstacle := obstacle_to_proof(expression)):
        raise DomainError(
            f"the column {column} cannot be certified, as {obstacle}; choose others with --columns"
        )


def _point(row: Mapping[str, str]) -> dict[str, Fraction]:
    return {key: Fraction(text) for key, text in row.items() if text and key not in ("quantity", "printed")}


def _points(claims: Sequence[Claim]) -> list[dict[str, Fraction]]:
    """The rows. A printed cell that needs only some of the arguments stands in each row that has them."""
    points = [_point(row) for claim in claims for row in rows_of(claim)]
    names = list(max(points, key=len))
    rows = {tuple(point[name] for name in names) for point in points if len(point) == len(names)}
    return [dict(zip(names, row, strict=True)) for row in sorted(rows)]


def _printed(claim: Claim, column: str) -> list[dict[str, str]]:
    return [row for row in rows_of(claim) if row["quantity"] == column]


def _not_printed(claim: Claim, column: str, points: Sequence[Point]) -> list[Point]:
    printed = [_point(row).items() for row in _printed(claim, column)]
    return [point for point in points if not any(where <= point.items() for where in printed)]


def _comparison(claims: Mapping[str, Claim], points: Sequence[Point]) -> list[list[tuple[str, str]]]:
    """The judge's own findings, so they do not depend on the digits of the table."""
    rows = [dict.fromkeys(claims, ("", "")) for _ in points]
    for column, claim in claims.items():
        for cell in judge_cells(claim, _printed(claim, column)):
            is_same = cell.status == "within" and Fraction(cell.printed) == Fraction(cell.computed)
            mark = "" if is_same else _MARKS.get(cell.status, "undecided")
            where = _point(cell.point).items()
            for row, point in zip(rows, points, strict=True):
                if where <= point.items():
                    row[column] = cell.printed, mark
    return [list(row.values()) for row in rows]
