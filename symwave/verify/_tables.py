"""The verdict on each cell of a printed table, in units of its last digit."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from flint import arb
from sympy import Expr, Rational, Symbol

from .._errors import DomainError
from .._numeric.balls import to_ball, to_mpf
from .._precision import working_digits
from ..catalog._numbers import exact_number
from ._claims import Claim, load_table
from ._comparisons import at_most
from ._findings import Cell, Judgement
from ._reader import Reader
from ._routes import SECOND, TABLE, second_route, spare_digits, table_route

_DIGITS = 10
_SHOWN_PLACES = 6

Row = dict[str, str]


def rows_of(claim: Claim) -> list[Row]:
    return [row for row in load_table(claim.table) if row["quantity"] in claim.columns]


def judge_cells(claim: Claim, rows: Sequence[Row]) -> list[Cell]:
    reader = Reader(claim.notation, Symbol)
    formulas = [
        reader.read(
            claim.columns[row["quantity"]], {name: Rational(text) for name, text in _point(row).items()}
        )
        for row in rows
    ]
    with working_digits(spare_digits(_DIGITS)):
        route = table_route(formulas, _DIGITS)
        return [_cell(row, formula, route) for row, formula in zip(rows, formulas, strict=True)]


def judge_table(claim: Claim, cells: Sequence[Cell]) -> Judgement:
    counts = Counter(cell.status for cell in cells)
    faults = "".join(
        f", {counts[status]} {status}" for status in ("off", "illegible", "undecided") if counts[status]
    )
    return Judgement(
        statement="; ".join(f"{name} == {formula}" for name, formula in claim.columns.items()),
        verdict="refuted"
        if counts["off"]
        else "undecided"
        if counts["undecided"] or not counts["within"]
        else "confirmed",
        reason=f"{counts['within']} of {len(cells)} cells are within one unit of the last digit{faults}",
        digits=_DIGITS,
        routes=(TABLE, SECOND) if counts["off"] else (TABLE,),
        cells=tuple(_traced(cell, cells) for cell in cells),
    )


def corrected_cells(cells: Sequence[Cell]) -> Judgement | None:
    """The correction of a table. A cell is off only if both routes gave its computed value."""
    mended = tuple(
        replace(cell, printed=cell.computed, status="within", units_off=None)
        for cell in cells
        if cell.status == "off"
    )
    if not mended:
        return None
    reason = "two routes agree on each corrected cell"
    return Judgement(
        statement="the computed values",
        verdict="confirmed",
        reason=reason,
        digits=_DIGITS,
        routes=(TABLE, SECOND),
        cells=mended,
    )


def _point(row: Row) -> Row:
    return {name: text for name, text in row.items() if text and name not in ("quantity", "printed")}


def _cell(row: Row, expression: Expr, route: Callable[[Expr], arb]) -> Cell:
    printed = row["printed"]
    places = len(printed.partition(".")[2]) if printed else _SHOWN_PLACES
    cell = Cell(quantity=row["quantity"], point=_point(row), printed=printed, computed="", status="undecided")
    try:
        value = route(expression)
        cell = replace(cell, computed=_rounded(value, places))
        if not printed:
            return replace(cell, status="illegible")
        units = _units_off(printed, value)
        holds = at_most(abs(units), 1)
        if holds is False:
            again = second_route(expression, {}, _DIGITS)
            holds = False if again.overlaps(value) and abs(_units_off(printed, again)) > 1 else None
    except (ArithmeticError, DomainError):
        return cell
    status = {True: "within", False: "off", None: "undecided"}[holds]
    return replace(cell, status=status, units_off=float(f"{float(units):.3g}"))


def _units_off(printed: str, value: arb) -> arb:
    return (to_ball(exact_number(printed, "a cell")) - value) * 10 ** len(printed.partition(".")[2])


def _rounded(value: arb, places: int) -> str:
    """The value to so many places, or to one more if the ball leaves the rounding open."""
    low, high = (
        round(exact_number(to_mpf(end), "a cell") * 10**places) for end in (value.lower(), value.upper())
    )
    if low != high and places < _DIGITS:
        return _rounded(value, places + 1)
    if low != high:
        raise ArithmeticError("the value is not known to the printed places")
    return f"{Decimal(low).scaleb(-places):f}"


def _traced(cell: Cell, cells: Sequence[Cell]) -> Cell:
    """An off cell, with the one neighbour in its column whose true value it shows, if there is one."""
    # With few digits, some neighbour would match by chance.
    if cell.status != "off" or len(cell.printed.lstrip("0.")) < 6:
        return cell
    unit = Fraction(1, 10 ** len(cell.printed.partition(".")[2]))
    owners = [
        other.point
        for other in cells
        if other.quantity == cell.quantity
        and other.computed
        and sum(other.point.get(name) != text for name, text in cell.point.items()) == 1
        and abs(Fraction(other.computed) - Fraction(cell.printed)) < unit
    ]
    return replace(cell, belongs_at=owners[0]) if len(owners) == 1 else cell
