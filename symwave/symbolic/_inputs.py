"""Turning what users pass into sympy expressions, with numbers checked against the catalog."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction
from typing import Any

import sympy
from sympy import Expr, Rational

from .. import catalog
from .._base.numbers import exact_number
from .._errors import DomainError
from ..catalog._shared import check_constraint, checked_value, out_of_range

# A sympy expression, or a number of any type that `precise` takes.
Value = Any
Values = Sequence[Value]

_NOTED: ContextVar[list[tuple[catalog.Argument, Expr]]] = ContextVar("noted")


@contextmanager
def noting_ranges() -> Iterator[list[tuple[catalog.Argument, Expr]]]:
    """Collects each symbolic argument with its range, from which the judge learns a formula's domain."""
    token = _NOTED.set([])
    try:
        yield _NOTED.get()
    finally:
        _NOTED.reset(token)


def expression(value: Value, name: str) -> Expr:
    """`value` as an exact expression. Text is read as a number, never as code."""
    if isinstance(value, sympy.Float):
        return Rational(str(value))
    if isinstance(value, Expr):
        return value
    return Rational(exact_number(value, name))


def within(argument: catalog.Argument, value: Value) -> Expr:
    """`value` as an expression. A number outside the argument's range is refused."""
    result = expression(value, argument.name)
    if result.is_Rational:
        checked_value(argument, Fraction(result.p, result.q))
    elif result.is_number and not _may_lie_in(argument, result):
        raise out_of_range(argument, str(result))
    elif not result.is_number:
        _NOTED.get([]).append((argument, result))
    return result


def positive(value: Value, name: str) -> Expr:
    return _maybe_positive(within(catalog.Argument(name=name, meaning="", low=0, open_low=True), value), name)


def nonnegative(value: Value, name: str) -> Expr:
    return within(catalog.Argument(name=name, meaning="", low=0), value)


def above_zero(value: Value, name: str) -> Expr:
    """Like `real` and `probability`, it refuses what is surely wrong but tells the judge of no range."""
    return _maybe_positive(real(value, name), name)


def probability(value: Value) -> Expr:
    result = real(value, "p")
    if result.is_nonpositive or (result - 1).is_nonnegative:
        raise DomainError(f"p must be between 0 and 1, not {result}")
    return result


def real(value: Value, name: str) -> Expr:
    result = expression(value, name)
    if result is sympy.nan or result.is_real is False:
        raise DomainError(f"{name} must be a finite real number, not {result}")
    return result


def listed(values: Values, name: str, length: int | None = None) -> Values:
    if isinstance(values, str) or not hasattr(values, "__len__") or not len(values):
        raise DomainError(f"{name} must be a list with at least one entry")
    if length not in (None, len(values)):
        raise DomainError(f"{name} has {len(values)} entries where {length} are needed")
    return values


def exact_arguments(name: str, *values: Value) -> list[Expr]:
    """The arguments of a catalog quantity as expressions."""
    quantity = catalog.lookup(name)
    results = {a.name: within(a, value) for a, value in zip(quantity.arguments, values, strict=True)}
    numbers = {key: Fraction(value.p, value.q) for key, value in results.items() if value.is_Rational}
    for constraint in quantity.constraints:
        check_constraint(constraint, numbers)
    return list(results.values())


def whole_number(value: Value, name: str, low: int, high: int | Fraction) -> int:
    """A count that must be known now, such as the order of a series."""
    result = within(catalog.Argument(name=name, meaning="", low=low, high=high, integer=True), value)
    if not result.is_Integer:
        raise DomainError(f"{name} must be an integer from {low} to {high}, not {result}")
    return int(result)


def _maybe_positive(result: Expr, name: str) -> Expr:
    if result.is_nonpositive:
        raise DomainError(f"{name} must be above 0, not {result}")
    return result


def _may_lie_in(argument: catalog.Argument, number: Expr) -> bool:
    return not (
        number is sympy.nan
        or number.is_real is False
        or (argument.integer and number.is_integer is False)
        or (argument.low is not None and (number - argument.low).is_negative)
        or (argument.high is not None and (number - argument.high).is_positive)
    )
