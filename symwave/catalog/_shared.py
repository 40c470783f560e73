"""What other parts of symwave use of the catalog: arguments, constants, laws, and the records' checks."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from .._base.numbers import Number, exact_number, short_text
from .._errors import DomainError
from . import _TOPICS as TOPICS
from . import _empirical as empirical
from ._arguments import EPS, TAIL_FLOOR, N, X
from ._crests import QUANTITIES as CREST_QUANTITIES
from ._forristall import STEEPNESS, URSELL
from ._highest import QUANTITIES as HIGHEST_QUANTITIES
from ._highest import RANK
from ._law import Law, Map
from ._laws import LAWS
from ._periods import QUANTITIES as PERIOD_QUANTITIES
from ._periods import XI
from ._records import FAST_BUDGET, LARGEST, MAX_DIGITS, Argument, Constraint, Quantity
from ._seas import OCEAN, SECONDS_A_YEAR, SHELTERED, HogbenSite
from ._spectra import (
    DIVERGES,
    FETCH,
    FREQUENCY,
    GAMMA,
    GRAVITY,
    HS,
    ORDER,
    SHAPE,
    STANDARD_GRAVITY,
    TM01,
    TP,
    WIND,
)
from ._weissman import PERIOD, K


def in_fast(argument: Argument) -> Argument:
    """The same argument, with the ceiling that holds for float64."""
    return replace(argument, high=argument.fast_high or argument.high)


def excludes(argument: Argument, value: Any, convert: Callable[[Any], Any] = lambda end: end) -> Any:
    """Whether a number is past an end, or which entries of an array are."""
    outside: Any = False
    if argument.low is not None:
        outside |= value <= convert(argument.low) if argument.open_low else value < convert(argument.low)
    if argument.high is not None:
        outside |= value >= convert(argument.high) if argument.open_high else value > convert(argument.high)
    return outside


def out_of_range(argument: Argument, shown: str) -> DomainError:
    return DomainError(f"{argument.name} must be {argument.domain}, not {shown}")


def checked_value(argument: Argument, value: Number) -> Any:
    """An integer argument as int, and any other as Fraction."""
    number = exact_number(value, argument.name)
    if excludes(argument, number) or (argument.integer and number.denominator != 1):
        raise out_of_range(argument, short_text(number))
    return int(number) if argument.integer else number


def checked_values(quantity: Quantity, *values: Number) -> tuple[Any, ...]:
    """All the arguments in order, each checked alone and against the constraints."""
    exact = {a.name: checked_value(a, value) for a, value in zip(quantity.arguments, values, strict=True)}
    for constraint in quantity.constraints:
        check_constraint(constraint, exact)
    return tuple(exact.values())


def checked_digits(quantity: Quantity, digits: Number) -> int:
    if type(digits) is int and 1 <= digits <= quantity.max_digits:
        return digits
    allowed = Argument(name="digits", meaning="", low=1, high=quantity.max_digits, integer=True)
    return checked_value(allowed, digits)


def tied_names(constraint: Constraint) -> tuple[str, ...]:
    """The names of the arguments that a constraint ties together."""
    if names := getattr(constraint.broken, "names", None):  # one that was made at run time
        return tuple(names)
    code = constraint.broken.__code__
    return code.co_varnames[: code.co_argcount]


def check_constraint(constraint: Constraint, values: Mapping[str, Fraction | int]) -> None:
    """Refuse values that break a constraint. One that ties an argument with no value is passed over."""
    names = tied_names(constraint)
    if all(name in values for name in names) and constraint.broken(*map(values.get, names)):
        shown = ", ".join(f"{name} = {short_text(values[name])}" for name in names)
        raise DomainError(f"{constraint.text} (got {shown})")
