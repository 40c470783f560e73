"""The verdict on each cell of a printed table, in units of its last digit."""

import itertools
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from math import floor, hypot, log10

from flint import arb
from sympy import Expr, Rational, Symbol

from ..._base.numbers import exact_number
from ..._errors import DomainError
from ..._language.reader import Reader
from ..._language.routes import SECOND, TABLE, second_route, spare_digits, table_route
from ..._language.simulations import SIMULATED, STANDARD_ERRORS, Simulated, is_simulated, simulate
from ..._numeric.balls import to_ball, to_mpf
from ..._precision import working_digits
from .._findings import Cell, Judgement
from .._judge.comparisons import allowed_gap
from .._prover.statements import BY_ENCLOSURE, is_within
from .printed import load_table
from .records import Claim

COMPUTED = "the computed values"
_DIGITS = 10
_SHOWN_PLACES = 6

Row = dict[str, str]


def rows_of(claim: Claim) -> list[Row]:
    return [row for row in load_table(claim.table) if row["quantity"] in claim.columns]


def judge_cells(claim: Claim, rows: Sequence[Row]) -> list[Cell]:
    reader = Reader(claim.notation, Symbol)

    def read(formulas: Mapping[str, str], row: Row) -> Expr:
        scope = {name: Rational(text) for name, text in point_of(row).items()}
        return reader.read(formulas.get(row["quantity"], "0"), scope)

    formulas = [(read(claim.columns, row), read(claim.allowed, row)) for row in rows]
    with working_digits(spare_digits(_DIGITS)):
        route = table_route(itertools.chain(*formulas), _DIGITS)
        return [
            _simulated_cell(cell, formula, claim.runs, route)
            if is_simulated(formula)
            else _cell(cell, formula, allowed, claim.noise, route)
            for cell, (formula, allowed) in zip(map(_unjudged, rows), formulas, strict=True)
        ]


def judge_table(claim: Claim, cells: Sequence[Cell]) -> Judgement:
    is_guess_off = claim.guessed and any(cell.status == "off" for cell in cells)
    if is_guess_off:
        cells = [replace(cell, status="undecided") if cell.status == "off" else cell for cell in cells]
    counts = Counter(cell.status for cell in cells)
    others = {
        "noise": f"within {claim.noise} units",
        "off": "off",
        "illegible": "illegible",
        "undecided": "undecided",
    }
    faults = "".join(f", {counts[status]} {words}" for status, words in others.items() if counts[status])
    cells = [_traced(cell, cells) for cell in cells]
    if slipped := sum(cell.belongs_at is not None for cell in cells):
        faults += f"; {slipped} of those off show the value of another row"
    margin = "their sampling error" if claim.allowed or claim.runs else "one unit of the last digit"
    is_open = counts["undecided"] or not counts["within"]
    margins = [f"{name} within {formula}" for name, formula in claim.allowed.items()]
    if claim.runs:
        margins.append(f"within {STANDARD_ERRORS} standard errors, the paper's of {claim.runs} runs and ours")
    digits, routes = _grounds(cells)
    judgement = Judgement(
        statement="; ".join(f"{name} == {formula}" for name, formula in claim.columns.items()),
        accuracy="; ".join(margins),
        verdict="refuted" if counts["off"] else "undecided" if is_open else "confirmed",
        reason=f"{counts['within']} of {len(cells)} cells are within {margin}{faults}",
        digits=digits and min((_digits_reached(c) for c in cells if c.status == "within"), default=None),
        routes=routes if counts["off"] else routes[:1],
        cells=tuple(cells),
    )
    if is_guess_off:
        return replace(judgement, verdict="unchecked", reason="needs data", notes=(f"{judgement.reason}.",))
    return judgement


def with_proof(claim: Claim, found: Judgement) -> Judgement:
    """A table that holds is proved if an enclosure puts each legible cell within its margin."""
    if found.verdict != "confirmed" or claim.guessed or claim.allowed or claim.runs:
        return found
    reader = Reader(claim.notation, Symbol, literal=True)
    for cell in (cell for cell in found.cells if cell.printed):
        formula = reader.read(
            claim.columns[cell.quantity], {k: Rational(text) for k, text in cell.point.items()}
        )
        gap = allowed_gap(Decimal(cell.printed), 1 if cell.status == "within" else claim.noise)
        if not is_within(formula, Fraction(cell.printed), gap, len(cell.printed)):
            return found
    return replace(found, verdict="proved", proof=f"{BY_ENCLOSURE}, cell by cell")


def _digits_reached(cell: Cell) -> int:
    """The significant digits to which a printed cell agrees with the computed value."""
    in_units = abs(int(cell.printed.replace(".", ""))) or 1
    return max(0, min(_DIGITS, floor(log10(in_units / abs(cell.units_off))))) if cell.units_off else _DIGITS


def corrected_cells(cells: Sequence[Cell]) -> Judgement | None:
    """The correction of a table. A cell is off only if both routes gave its computed value."""
    mended = tuple(
        replace(cell, printed=cell.computed, status="within", units_off=None, errors_off=None)
        for cell in cells
        if cell.status == "off"
    )
    if not mended:
        return None
    reason = "two routes agree on each corrected cell"
    digits, routes = _grounds(mended)
    return Judgement(
        statement=COMPUTED,
        verdict="confirmed",
        reason=reason,
        digits=digits,
        routes=routes,
        cells=mended,
    )


def _grounds(cells: Sequence[Cell]) -> tuple[int | None, tuple[str, ...]]:
    return (None, SIMULATED) if any(cell.standard_error for cell in cells) else (_DIGITS, (TABLE, SECOND))


def point_of(row: Mapping[str, str]) -> Row:
    return {name: text for name, text in row.items() if text and name not in ("quantity", "printed")}


def _unjudged(row: Row) -> Cell:
    point = point_of(row)
    return Cell(
        quantity=row["quantity"], point=point, printed=row["printed"], computed="", status="undecided"
    )


def _cell(cell: Cell, formula: Expr, allowed: Expr, noise: int, route: Callable[[Expr], arb]) -> Cell:
    printed = cell.printed
    places = len(printed.partition(".")[2]) if printed else _SHOWN_PLACES
    try:
        value = route(formula)
        cell = replace(cell, computed=_rounded(value, places))
        if not printed:
            return replace(cell, status="illegible")
        shown, slack = to_ball(exact_number(printed, "a cell")), route(allowed)

        def excess(truth: arb) -> arb:
            return (abs(shown - truth) - slack) * 10**places

        status = "within" if excess(value) <= 1 else "noise" if 1 < excess(value) <= noise else "undecided"
        if excess(value) > noise:
            again = second_route(formula, {}, _DIGITS)
            status = "off" if again.overlaps(value) and excess(again) > noise else "undecided"
    except (ArithmeticError, DomainError):
        return cell
    return replace(cell, status=status, units_off=float(f"{float((shown - value) * 10**places):.3g}"))


def _simulated_cell(cell: Cell, formula: Expr, runs: int, route: Callable[[Expr], arb]) -> Cell:
    """It is off only if two independent simulations agree with each other, and both reject it."""
    if runs < 2:
        raise DomainError("a simulated column needs `runs`, the size of the paper's experiment")
    printed = cell.printed
    try:
        first = simulate(formula, 0, route)
        places = max(0, -floor(log10(first.error)))
        cell = replace(cell, computed=f"{first.value:.{places}f}", standard_error=float(f"{first.error:.2g}"))
        if not printed:
            return replace(cell, status="illegible")
        shown, unit = float(exact_number(printed, "a cell")), 10.0 ** -len(printed.partition(".")[2])

        def fits(found: Simulated) -> bool:
            return abs(shown - found.value) <= STANDARD_ERRORS * found.error_against(runs) + unit

        cell = replace(cell, errors_off=round((shown - first.value) / first.error_against(runs), 1))
        if fits(first):
            return replace(cell, status="within")
        again = simulate(formula, 1, lambda part: second_route(part, {}, _DIGITS))
    except (ArithmeticError, ValueError):
        return cell
    agree = abs(first.value - again.value) <= STANDARD_ERRORS * hypot(first.error, again.error)
    return replace(cell, status="off") if agree and not fits(again) else cell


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
    if cell.status != "off" or len(cell.printed.replace(".", "").lstrip("-0")) < 5:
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
