"""Turning what users pass into sympy expressions, with numbers checked against the catalog."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction
from typing import Any

import sympy
from sympy import Expr, Rational

from .. import catalog
from .._errors import DomainError
from ..catalog._numbers import exact_number

# A sympy expression, or a number of any type that `precise` takes.
Value = Any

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
        argument._exact(Fraction(result.p, result.q))
    elif result.is_number and not _may_lie_in(argument, result):
        raise argument._refusal(str(result))
    elif not result.is_number:
        _NOTED.get([]).append((argument, result))
    return result


def positive(value: Value, name: str) -> Expr:
    result = within(catalog.Argument(name=name, meaning="", low=0, open_low=True), value)
    if result.is_nonpositive:
        raise DomainError(f"{name} must be above 0, not {result}")
    return result


def nonnegative(value: Value, name: str) -> Expr:
    return within(catalog.Argument(name=name, meaning="", low=0), value)


def checked(name: str, *values: Value) -> list[Expr]:
    """The arguments of a catalog quantity as expressions."""
    quantity = catalog.lookup(name)
    results = {a.name: within(a, value) for a, value in zip(quantity.arguments, values, strict=True)}
    numbers = {key: Fraction(value.p, value.q) for key, value in results.items() if value.is_Rational}
    for constraint in quantity.constraints:
        constraint._check(numbers)
    return list(results.values())


def whole_number(value: Value, name: str, low: int, high: int) -> int:
    """A count that must be known now, such as the order of a series."""
    result = within(catalog.Argument(name=name, meaning="", low=low, high=high, integer=True), value)
    if not result.is_Integer:
        raise DomainError(f"{name} must be an integer from {low} to {high}, not {result}")
    return int(result)


def _may_lie_in(argument: catalog.Argument, number: Expr) -> bool:
    return not (
        number is sympy.nan
        or number.is_real is False
        or (argument.integer and number.is_integer is False)
        or (argument.low is not None and (number - argument.low).is_negative)
        or (argument.high is not None and (number - argument.high).is_positive)
    )
