"""Correctly rounded values of the formulas in presets.

A formula is evaluated in Arb balls. Its quantities come from `rounded_cells` with spare digits, each as a
ball that holds whatever rounds to that text. So the result is proved if they are, and if every other step is.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from typing import Any

import sympy
from flint import arb
from sympy import Expr

from ... import catalog
from ..._digits.cells import Cell, rounded_cells
from ..._digits.numerals import rounded_text
from ..._errors import DomainError, PrecisionError
from ..._expr.functions import parts_of_type
from ..._expr.quantities import Held
from ..._language.reader import Reader
from ..._numeric.arithmetic import Unresolved
from ..._numeric.balls import Balls, to_ball
from ..._numeric.evaluator import evaluate
from ..._precision import working_digits
from ...catalog._shared import checked_values
from .._running.batches import Formula

_SPARE_DIGITS = (8, 30, 120)
# What Arb encloses with no estimate of ours. A root is enclosed by a proved change of sign.
_PROVED_STEPS = {
    *("Add", "Mul", "Pow", "Abs", "exp", "log", "sin", "cos", "tan", "erf", "erfc", "gamma", "zeta"),
    *("normal_cdf", "Root", "Lambda", "Tuple"),
}

Result = str | DomainError | PrecisionError


@lru_cache(maxsize=1024)
def expression_of(formula: Formula) -> Expr:
    scope = {name: sympy.Rational(value) for name, value in formula.point}
    with working_digits(15):  # sympy changes mpmath's precision, which other threads may be using
        return Reader(dict(formula.notation), sympy.Symbol).read(formula.text, scope)


def quantities_in(expression: Expr) -> set[Held]:
    return parts_of_type(expression, Held)


def as_task(formula: Formula) -> Cell | Formula:
    """A formula that is just one quantity is an ordinary cell."""
    expression = expression_of(formula)
    return (isinstance(expression, Held) and _cell(expression)) or formula


def is_not_real(expression: Expr) -> bool:
    """Whether a closed form takes, say, the root of a negative number."""
    if quantities_in(expression):
        return False
    with working_digits(100):
        return evaluate(expression, {}, Balls(30)).is_nan()


def obstacle_to_proof(expression: Expr) -> str | None:
    """Why a ball for this formula would rest on an estimate."""
    for part in sorted(parts_of_type(expression, sympy.Basic), key=lambda part: type(part).__name__):
        if isinstance(part, Held):
            if not _cell(part):
                return (
                    f"it takes {part.name} at an irrational argument and Arb encloses it only at exact ones"
                )
        elif part.args and type(part).__name__ not in _PROVED_STEPS:
            return f"there is no proved enclosure of its {type(part).__name__}"
    return None


def rounded_formulas(
    tasks: Sequence[Cell | Formula], digits: int, *, certify: bool
) -> Iterator[tuple[int, Result]]:
    """`rounded_cells` for formulas too."""
    formulas = {index: expression_of(task) for index, task in enumerate(tasks) if isinstance(task, Formula)}
    plain = {index: task for index, task in enumerate(tasks) if not isinstance(task, Formula)}
    indices = list(plain)
    for index, result in rounded_cells(list(plain.values()), digits, certify=certify):
        yield indices[index], result
    quantities = _Quantities(certify)
    needed = {_cell(node) for expression in formulas.values() for node in quantities_in(expression)}
    quantities.fetch(sorted(filter(None, needed)), digits + _SPARE_DIGITS[0])
    for index, expression in formulas.items():
        try:
            yield index, _rounded(expression, digits, quantities)
        except (DomainError, PrecisionError) as error:
            yield index, error


def _cell(node: Held) -> Cell | None:
    if not all(argument.is_Rational for argument in node.args):
        return None
    return node.name, checked_values(catalog.lookup(node.name), *(Fraction(a.p, a.q) for a in node.args))


class _Quantities:
    """The route by which `Balls` gets a quantity, with a relative error below 10^-digits."""

    def __init__(self, certify: bool) -> None:
        self._certify = certify
        self._known: dict[tuple[Cell, int], Result] = {}

    def fetch(self, cells: Sequence[Cell], digits: int) -> None:
        for index, result in rounded_cells(cells, digits + 1, certify=self._certify):
            self._known[cells[index], digits] = result

    def __call__(self, name: str, arguments: tuple[Any, ...], digits: int) -> arb:
        if ((name, arguments), digits) not in self._known:
            self.fetch([(name, arguments)], digits)
        result = self._known[(name, arguments), digits]
        if isinstance(result, Exception):
            raise result
        return arb(result)


class _Enclosures(Balls):
    def _of_normal_cdf(self, z: Any) -> arb:
        # The inherited one turns to a series in the far tail, and does not count what it leaves out.
        return (-to_ball(z) / arb(2).sqrt()).erfc() / 2


def _rounded(expression: Expr, digits: int, quantities: _Quantities) -> str:
    if expression.is_Rational:
        return rounded_text(Fraction(expression.p, expression.q), digits)
    for spare in _SPARE_DIGITS:
        with working_digits(digits + 2 * spare + 12), suppress(Unresolved):
            ball = evaluate(expression, {}, _Enclosures(digits + spare, quantities, witness=True))
            if ball.is_finite():
                low, high = (rounded_text(_fraction(end), digits) for end in (ball.lower(), ball.upper()))
                if low == high:
                    return low
    raise PrecisionError(f"{digits} digits could not be confirmed: the value may be 0 or a tie or not real")


def _fraction(exact: arb) -> Fraction:
    mantissa, exponent = exact.man_exp()
    return int(mantissa) * Fraction(2) ** int(exponent)
