"""Any expression in the catalog's quantities as a numpy function."""

import math
import random
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import islice
from typing import Any

import numpy as np
from mpmath import mpf
from sympy import Expr, Integral, Symbol

from .. import catalog
from .._arrays.checks import Result
from .._base.numbers import Number, exact_number
from .._base.time_limits import within
from .._errors import DomainError, PrecisionError
from .._expr.functions import Root
from .._numeric.evaluator import evaluate
from .._numeric.general import GeneralFloats
from .._precision import working_digits
from ..catalog._shared import TAIL_FLOOR, checked_value
from ..precise._shared import remembered
from .function import Function, shown

_TRIAL_VALUES = (0.375, 0.8125, 0.0625, 1.3125, 2.875, 7.5, 41.25, -0.625, -2.25, 1, 2, 3, 10, 200)
_SECONDS_FOR_TEXT = 30
_CHECKS, _TRIES = 4, 300
# Those of the arithmetic, and those of integrals and quantities.
_REFERENCE_DIGITS = ((50, 16), (500, 32), (1500, 48))


def lambdify(
    expression: Expr | str,
    arguments: Symbol | str | Sequence[Symbol | str],
    *,
    check_at: Sequence[Sequence[Number]] | None = None,
    compiled: bool = False,
) -> Callable[..., Result]:
    """Turn a sympy expression into a numpy function that is cross-checked against mpmath.

    The function works in float64 with a running error bound, and rewrites what cancels with expm1, log1p and
    their kin. It redoes in high precision any point at which the bound is too wide.
    Its relative error is at most 5e-12, or 1e-9 if the expression holds unevaluated
    quantities, for values above 1e-300.

    Where the expression is not a real number it gives NaN, but where it is 0/0 or the like because an
    argument is 0, 1 or infinite, it gives the limit if there is one. A closed form does not know its
    quantity's domain; build it from `symbolic.held` to have that checked.

    Parameters
    ----------
    expression : sympy expression or str
        A scalar expression, or a formula as text, plain or in LaTeX. It may hold the catalog's quantities.
    arguments : Symbol, str or list
        The function's arguments in order, as symbols or their names. They must include every free symbol.
    check_at : list of lists, optional
        The points of the cross-check, each with one value for each argument. By default it picks its own.
    compiled : bool, default False
        Compile the function with numba, which needs the extra `jit`. It can then be called inside a function
        under `numba.njit`, and takes `workers`: the most cores to use, or -1 for all.

    Returns
    -------
    callable
        A function of `arguments` that broadcasts over arrays, and can be pickled. Its attribute `fallbacks`
        counts the points of the last call that needed high precision, each of which takes 0.1 ms or more.

    Raises
    ------
    PrecisionError
        If numpy and mpmath disagree.

    Examples
    --------
    >>> from symwave import lambdify, symbolic
    >>> mean = lambdify(symbolic.highest_moment_series(1, order=3), symbolic.theta)
    >>> print(f"{mean(6.9078):.4f}")  # theta = ln(1000)
    3.8568
    """
    if isinstance(expression, str):
        of_expression = partial(lambdify, arguments=arguments, check_at=check_at, compiled=compiled)
        return within(_SECONDS_FOR_TEXT, lambda: of_expression(_read(expression)))
    if not isinstance(expression, Expr):
        raise DomainError(f"expression must be text or a sympy expression, not a {type(expression).__name__}")
    if expression.is_Matrix:
        raise DomainError("expression is a matrix; take one entry at a time")
    symbols = _symbols(expression, arguments)
    if compiled:
        from .in_numba import CompiledFunction
    function = (CompiledFunction if compiled else Function)(expression, symbols)
    points = _trial_points(symbols) if check_at is None else _given_points(symbols, check_at)
    wanted = _CHECKS if check_at is None else len(check_at)
    # An integral or a root is Arb's alone, which finds singular ends and changes of sign that mpmath misses.
    if not any(part.free_symbols for part in expression.atoms(Integral, Root)):
        _cross_check(function, points, wanted)
    elif not expression.has(Root):
        for point in islice(points, wanted):
            with suppress(DomainError):
                _agrees(function, point)
    return function


def _read(text: str) -> Expr:
    from .._language.reader import Reader, split_definition

    with working_digits(15):  # sympy changes mpmath's precision, which other threads may be using
        return Reader({}, lambda name: Symbol(name, real=True), literal=True).read(
            split_definition(text)[1], {}
        )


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
                checked_value(usual[symbol.name], value)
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


def _reference(expression: Expr, point: dict[Symbol, Fraction], digits: int, aim: int) -> mpf | None:
    """The value by mpmath, if it is real and fits a float64."""
    try:
        with working_digits(digits):
            value = evaluate(expression, point, GeneralFloats(aim, remembered))
    except DomainError:
        raise
    except (ArithmeticError, ValueError):  # mpmath's word for a pole, or for an argument out of range
        return None
    return value if abs(value) < 1e280 else None


def _cross_check(function: Function, points: Iterable[dict[Symbol, Fraction]], wanted: int) -> None:
    refusal, passed = "", 0
    for point in points:
        try:
            passed += _agrees(function, point)
        except DomainError as error:
            refusal = f" ({error})"
        if passed == wanted:
            break
    if passed < max(wanted, 1):
        raise DomainError(
            f"too few points were found at which to cross-check the expression{refusal}; give check_at"
        )


def _agrees(function: Function, point: dict[Symbol, Fraction]) -> bool:
    """False where mpmath has no sure value. It may cancel, so a difference must outlast more digits."""

    def is_close(value: Any, reference: mpf) -> bool:
        return bool(abs(value - reference) <= function._budget * max(abs(reference), TAIL_FLOOR))

    values: list[float] = []
    references = []
    for digits, aim in _REFERENCE_DIGITS:
        if (reference := _reference(function._expression, point, digits, aim)) is None:
            return False
        values = values or list(function._by_every_route(*map(float, point.values())))
        if not (wrong := [value for value in values if not is_close(value, reference)]):
            return True
        value = wrong[0]
        if math.isnan(value):  # mpmath carries on through infinities
            return False
        references.append(reference)
    if not is_close(*references[-2:]):
        return False
    raise PrecisionError(f"numpy gives {value!r} and mpmath {float(references[-1])!r} at {shown(point)}")
