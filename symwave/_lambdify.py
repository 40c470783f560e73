"""Any expression in the catalog's quantities as a numpy function."""

import itertools
import math
import random
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

import numpy as np
from mpmath import isfinite, mpf
from numpy.typing import ArrayLike
from sympy import Expr, Symbol

from . import catalog
from ._errors import DomainError, PrecisionError
from ._numeric.arithmetic import Unresolved
from ._numeric.balls import Balls, is_accurate, to_mpf
from ._numeric.doubles import Doubles
from ._numeric.evaluator import evaluate
from ._numeric.floats import Floats
from ._precision import working_digits
from .catalog._arguments import TAIL_FLOOR
from .catalog._numbers import Number, exact_number
from .catalog._records import FAST_BUDGET
from .fast._broadcast import Result, as_floats
from .precise._expressions import remembered, settle
from .symbolic._held import Held

# Each quantity from `fast` may use its whole budget, and differences of them magnify that.
_BUDGET_WITH_QUANTITIES = 1e-9
_TRIAL_VALUES = (0.375, 0.8125, 0.0625, 1.3125, 2.875, 7.5, 41.25, -0.625, -2.25, 1, 2, 3, 10, 200)
_CHECKS, _TRIES = 4, 300


def lambdify(
    expression: Expr,
    arguments: Symbol | str | Sequence[Symbol | str],
    *,
    check_at: Sequence[Sequence[Number]] | None = None,
) -> Callable[..., Result]:
    """A function of `arguments` that broadcasts over arrays, cross-checked against mpmath.

    It works in float64 with a running error bound, and redoes in high precision any point at which that bound
    is too wide. Its relative error is at most 5e-12, or 1e-9 if the expression holds unevaluated quantities,
    for values above 1e-300. Where the expression is not a real number it gives NaN. A closed form does
    not know its quantity's domain; build it from `symbolic.held` to have that checked.

    The cross-check picks its own points, unless `check_at` gives them: one value for each argument.

    >>> from symwave import symbolic
    >>> mean = lambdify(symbolic.highest_moment_series(1, order=3), symbolic.theta)
    >>> print(f"{mean(np.log(1000)):.4f}")
    3.8568
    """
    if not isinstance(expression, Expr):
        raise DomainError(f"expression must be a sympy expression, not a {type(expression).__name__}")
    symbols = _symbols(expression, arguments)
    budget = _BUDGET_WITH_QUANTITIES if expression.has(Held) else FAST_BUDGET
    doubles = Doubles(lambda constant: settle(constant, {}, 20))

    def function(*values: ArrayLike) -> Result:
        if len(values) != len(symbols):
            raise DomainError(
                f"the function takes ({', '.join(s.name for s in symbols)}), not {len(values)} values"
            )
        arrays = np.broadcast_arrays(*(as_floats(v, s.name) for v, s in zip(values, symbols, strict=True)))
        shape = arrays[0].shape if arrays else ()
        columns = {symbol: array.ravel() for symbol, array in zip(symbols, arrays, strict=True)}
        with np.errstate(all="ignore"):
            result, error = doubles.evaluate(expression, columns, math.prod(shape))
            doubtful = ~(error <= budget * np.maximum(np.abs(result), TAIL_FLOOR)) | ~np.isfinite(result)
        for column in columns.values():
            result[np.isnan(column) | (np.isinf(column) & np.isinf(error) & np.isfinite(result))] = np.nan
            doubtful &= np.isfinite(column)
        for row in np.flatnonzero(doubtful):
            point = {symbol: Fraction(float(column[row])) for symbol, column in columns.items()}
            result[row] = _carefully(expression, point, result[row])
        return result.reshape(shape)[()]

    points = _trial_points(symbols) if check_at is None else _given_points(symbols, check_at)
    _cross_check(function, expression, points, budget, _CHECKS if check_at is None else len(check_at))
    return function


def _symbols(expression: Expr, arguments: Any) -> list[Symbol]:
    """The expression's own symbols, matched by name so that their assumptions do not matter."""
    given = [arguments] if isinstance(arguments, Symbol | str) else list(arguments)
    own = {symbol.name: symbol for symbol in expression.free_symbols}
    if not all(isinstance(argument, Symbol | str) for argument in given):
        raise DomainError("arguments must be symbols or their names")
    names = [getattr(argument, "name", argument) for argument in given]
    if len(set(names)) < len(names) or len(own) < len(expression.free_symbols):
        raise DomainError("two arguments, or two symbols of the expression, have the same name")
    if missing := sorted(set(own) - set(names)):
        raise DomainError(f"the expression depends on {', '.join(missing)}, which is not among the arguments")
    return [own.get(name, Symbol(name)) for name in names]


def _carefully(expression: Expr, point: dict[Symbol, Fraction], rough: float) -> float:
    ball = None
    for digits in (20, 80, 400):
        with working_digits(2 * digits), suppress(Unresolved):
            ball = evaluate(expression, point, Balls(digits, remembered))
            if is_accurate(ball, 17) or abs(ball) < 1e-320:
                return float(to_mpf(ball))
    if ball is None or not ball.is_finite():
        return rough if np.isinf(rough) else np.nan
    raise PrecisionError(f"the expression cancels too far at {_shown(point)}")


def _given_points(symbols: list[Symbol], points: Sequence[Sequence[Number]]) -> list[dict[Symbol, Fraction]]:
    if not all(np.ndim(point) == 1 and len(point) == len(symbols) for point in points):
        raise DomainError(f"each point of check_at needs {len(symbols)} values")
    return [
        {s: Fraction(float(exact_number(v, s.name))) for s, v in zip(symbols, p, strict=True)} for p in points
    ]


def _trial_points(symbols: list[Symbol]) -> Iterator[dict[Symbol, Fraction]]:
    # The first use of a name has its general range; later topics narrow it.
    usual = {a.name: a for quantity in reversed([*catalog.QUANTITIES.values()]) for a in quantity.arguments}

    def suits(symbol: Symbol, value: float, by_name: bool) -> bool:
        try:
            if by_name and symbol.name in usual:
                usual[symbol.name]._exact(value)
        except DomainError:
            return False
        wrong_sign = symbol.is_nonnegative if value < 0 else symbol.is_nonpositive
        return not (wrong_sign or (symbol.is_integer and value % 1))

    draw = random.Random(0)
    # A symbol that is named as a catalog argument most likely has its range.
    for by_name in (True, False):
        pools = [[v for v in _TRIAL_VALUES if suits(symbol, v, by_name)] or [0] for symbol in symbols]
        for _ in range(_TRIES):
            yield {symbol: Fraction(draw.choice(pool)) for symbol, pool in zip(symbols, pools, strict=True)}


def _reference(expression: Expr, point: dict[Symbol, Fraction]) -> mpf | None:
    """The value by mpmath, if it is real, fits a float64, and two precisions agree on it."""
    values = []
    for digits in (50, 100):
        with working_digits(digits), suppress(Unresolved, ZeroDivisionError):
            values.append(evaluate(expression, point, Floats(16, remembered)))
    if (
        len(values) == 2
        and isfinite(values[1])
        and abs(values[0] - values[1]) <= 1e-15 * abs(values[1]) < 1e280
    ):
        return values[1]
    return None


def _cross_check(function: Callable, expression: Expr, points: Any, budget: float, wanted: int) -> None:
    refusal = ""

    def references() -> Iterator[tuple[dict[Symbol, Fraction], mpf]]:
        nonlocal refusal
        for point in points:
            try:
                if (value := _reference(expression, point)) is not None:
                    yield point, value
            except DomainError as error:
                refusal = f" ({error})"

    checks = list(itertools.islice(references(), wanted))
    if len(checks) < max(wanted, 1):
        raise DomainError(
            f"too few points were found at which to cross-check the expression{refusal}; give check_at"
        )
    for point, reference in checks:
        value = float(function(*map(float, point.values())))
        if not abs(value - reference) <= budget * max(abs(reference), TAIL_FLOOR):
            raise PrecisionError(f"numpy gives {value!r} and mpmath {float(reference)!r} at {_shown(point)}")


def _shown(point: dict[Symbol, Fraction]) -> str:
    return ", ".join(f"{symbol} = {float(value)!r}" for symbol, value in point.items())
