"""Argument checks, and raising the working precision until the digits are confirmed."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

import mpmath
from flint import arb
from mpmath import mpf

from .. import catalog
from .._base.numbers import Number
from .._errors import PrecisionError
from .._numeric.arithmetic import Arithmetic, Unresolved
from .._numeric.balls import Balls, is_accurate, to_ball, to_mpf
from .._numeric.evaluator import evaluate, function_of_all
from .._numeric.floats import Floats
from .._precision import (
    cache_of_balls,
    mpmath_threads,  # noqa: F401 (now, as a fork in the middle of an import hangs)
    working_digits,
)
from ..catalog._shared import checked_digits, checked_values
from ..symbolic._shared import FORMS

# Every result is good to this many digits beyond those asked for.
MARGIN = 2
_MOST_SPARE_DIGITS = 12_000
# Two of the working precisions must hold the whole exponent.
_LONGEST_EXPONENT = 3900
# The spare digits of one pass outlast any cancellation in a short fraction, such as 1 - eps.
_SHORT, _SPARE_IN_ONE_PASS = 10**21, 30

# How each quantity without a stable form is found: a function of its exact arguments and the digits.
_METHODS: dict[str, Callable[..., mpf]] = {}


def method_for(name: str) -> Callable[[Callable[..., mpf]], Callable[..., mpf]]:
    return lambda method: _METHODS.setdefault(name, method)


def value_of(name: str, *arguments: Number, digits: Number) -> mpf:
    """The value of a quantity at arguments as users give them."""
    quantity = catalog.lookup(name)
    return unchecked(name, checked_values(quantity, *arguments), checked_digits(quantity, digits))


def unchecked(name: str, arguments: tuple[Any, ...], digits: int) -> mpf:
    """The value of a quantity at exact arguments of its domain."""
    if name in _METHODS:
        return _METHODS[name](*arguments, digits)
    if name not in FORMS:
        raise NotImplementedError(f"{name} needs a @form in symbolic/_stable/, or a @method_for in precise/")
    if (value := _in_one_pass(name, arguments, digits)) is not None:
        return value
    return confirmed(lambda: form_value(name, arguments, Floats()), digits)


def _in_one_pass(name: str, arguments: tuple[Any, ...], digits: int) -> mpf | None:
    """A form in balls, whose radius confirms the digits. None if it does not, or if an argument is long."""
    if any(max(abs(each.numerator), each.denominator) >= _SHORT for each in arguments):
        return None
    whole = tuple([each if type(each) is int else None for each in arguments])
    with working_digits(digits + _SPARE_IN_ONE_PASS), suppress(ArithmeticError, ValueError):
        form = FORMS[name]
        ball = _prepared(form.parameters, form.body, whole, digits)(
            [to_ball(each) for each in arguments if type(each) is not int]
        )
        if ball.is_finite() and is_accurate(ball, digits + 2 * MARGIN):
            return _rounded(to_mpf(ball), digits)
    return None


@cache_of_balls(256)
def _prepared(parameters: tuple[Any, ...], body: Any, whole: tuple[int | None, ...], digits: int) -> Callable:
    """A form as a function of the arguments that are not whole. Walking its tree is most of the cost."""
    fixed = {name: Fraction(each) for name, each in zip(parameters, whole, strict=True) if each is not None}
    return function_of_all([name for name in parameters if name not in fixed], body, fixed, Balls())


def form_value(name: str, arguments: Sequence[Any], arithmetic: Arithmetic) -> Any:
    """A stable form at exact arguments, at the working precision."""
    form = FORMS[name]
    return evaluate(form.body, dict(zip(form.parameters, map(Fraction, arguments), strict=True)), arithmetic)


def confirmed(compute: Callable[[], mpf], digits: int) -> mpf:
    """The result of an mpmath computation, once two working precisions agree on it."""
    previous = None
    for spare in _spare_digits(10, _MOST_SPARE_DIGITS):
        with working_digits(digits + spare), suppress(Unresolved):
            earlier, previous = previous, None
            previous = value = compute()
            # An exponential loses as many digits as its exponent has, and may lose the same ones twice.
            exponent_digits = abs(mpmath.mag(value)).bit_length() // 3 if mpmath.isnormal(value) else 0
            if earlier is not None and spare > exponent_digits + 10 and _agree(value, earlier, digits):
                return _rounded(value, digits)
            if exponent_digits > _LONGEST_EXPONENT and earlier and _agree(_size(value), _size(earlier), 1):
                raise PrecisionError("the value is too near 0: its exponent alone has over 3,500 digits")
    raise _out_of_reach(digits)


def narrowed(enclose: Callable[[int], arb], digits: int, most_spare: int = _MOST_SPARE_DIGITS // 4) -> mpf:
    """The midpoint of a ball, once it is narrow enough. `enclose` takes the digits to aim for."""
    for spare in _spare_digits(MARGIN + 2, most_spare):
        with working_digits(digits + 2 * spare + 12), suppress(Unresolved):
            ball = enclose(digits + spare)
            if is_accurate(ball, digits + MARGIN):
                return _rounded(to_mpf(ball), digits)
    raise _out_of_reach(digits)


def _spare_digits(first: int, most: int) -> Iterator[int]:
    while first <= most:
        yield first
        first = 2 * first + 4


def _size(value: mpf) -> mpf:
    return mpf(mpmath.mag(value))


def _agree(value: mpf, other: mpf, digits: int) -> bool:
    return value == other or abs(value - other) <= abs(value) * mpf(10) ** -(digits + MARGIN)


def _rounded(value: mpf, digits: int) -> mpf:
    return mpf(value, dps=digits + MARGIN + 1)


def _out_of_reach(digits: int) -> PrecisionError:
    return PrecisionError(
        f"{digits} digits could not be confirmed: the value may be zero, or not a real number"
    )
