"""The derivative of a function as it is written, from its values on both sides of a point.

Each run of neighbouring values gives an estimate. They close in on one number as the step shrinks only if
the derivative exists. Where the function ends at the point, the side that it has decides.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise
from math import ceil, log10
from typing import Any, NamedTuple

import mpmath
from flint import acb, arb
from mpmath import mp, mpf

from .._errors import DomainError, PrecisionError
from .._precision import working_digits
from .arithmetic import Arithmetic, Unresolved
from .balls import widened

_HIGHEST_ORDER = 64
_MOST_DIGITS = 6000
# No round number, so that the steps do not fall in with a period of the function.
_UNEVEN = Fraction(1009, 1013)


class NoDerivative(ArithmeticError):
    """The function has a value at the point, but a kink, a jump or a vertical tangent."""


def is_finite(value: Any, arithmetic: Arithmetic) -> bool:
    value = arithmetic.number(value)
    return bool(value.is_finite() if isinstance(value, arb | acb) else mpmath.isfinite(value))


def by_differences(
    function: Callable[[Fraction], Any], point: Any, order: Any, others: Sequence[Any], arithmetic: Arithmetic
) -> Any:
    """The derivative. `others` are the values of the other variables, which may set a finer scale."""
    if type(order) is not Fraction or order.denominator > 1 or order < 0:
        raise DomainError("the order of a derivative must be a whole number")
    if order > _HIGHEST_ORDER:
        raise Unresolved(f"the order of a derivative is above {_HIGHEST_ORDER}")
    if not is_finite(point, arithmetic):
        return arithmetic.constant("nan")
    # A step must be small against 1 and against the point. Far out, that costs as many digits as near 0.
    decades = _decades(point, arithmetic)
    finer = max(0, -decades, *(min(abs(_decades(value, arithmetic)), 30) for value in others))
    small, earlier, spreads = mpf(10) ** -arithmetic.digits, None, []
    for doubling in range(3):
        places = (arithmetic.digits // 2 + 3 + int(order) // 4 << doubling) + finer
        found = _estimate(function, point, int(order), places, max(decades, 0), arithmetic)
        if found is None:
            return arithmetic.constant("nan")
        if found.spread <= max(found.noise, small * _size(found.value, arithmetic)):
            return _widened(found.value, 10 * found.spread + found.noise)
        if earlier and 1000 * found.spread < earlier.spread and (found.spread < small or doubling == 2):
            change = _size(found.value - earlier.value, arithmetic) / earlier.spread
            return _widened(found.value, 10 * found.spread * (1 + change) + found.noise)
        earlier = found
        spreads.append(found.spread)
    if _stay_apart(*spreads):
        raise NoDerivative("a derivative does not exist")
    raise Unresolved("the differences of a derivative do not settle")


def _stay_apart(first: mpf, second: mpf, third: mpf) -> bool:
    """A spread that grows more slowly than the logarithm of the step may yet fall, as for x^1.001 ln(x)."""
    growth, slack = third - second, third / 10**9
    return bool(growth > -slack and (growth < slack or growth > 2 * (second - first) - slack))


class _Estimate(NamedTuple):
    value: Any
    # How far the estimates lie apart, and how much of that the errors of the values can explain.
    spread: mpf
    noise: mpf


def _estimate(
    function: Callable[[Fraction], Any], point: Any, order: int, places: int, far: int, arithmetic: Arithmetic
) -> _Estimate | None:
    digits, lost = arithmetic.digits, order * (places + far + 1) + 1
    if digits + lost > _MOST_DIGITS:
        raise Unresolved("a derivative needs too many digits")
    centre, step = _exact(point, arithmetic), _UNEVEN / 10**places
    arithmetic.digits += lost
    try:
        with working_digits(mp.dps + 2 * lost):

            def side(way: int, count: int) -> list[Any]:
                try:
                    values = [function(centre + way * j * step) for j in range(1, count + 1)]
                except (Unresolved, PrecisionError):
                    raise
                except (ArithmeticError, ValueError):
                    return []  # outside a quantity's domain, or divergent
                return values if all(is_finite(value, arithmetic) for value in values) else []

            below, above = side(-1, order + 1), side(1, order + 1)
            if not (below and above):
                below, above = below and side(-1, order + 3), above and side(1, order + 3)
            if not (below or above):
                return None
            values = [arithmetic.number(value) for value in (*below[::-1], function(centre), *above)]
            rounding = max(_size(value, arithmetic) for value in values) / mpf(10) ** arithmetic.digits
            for _ in range(order):
                values = [(b - a) / arithmetic.number(step) for a, b in pairwise(values)]
            # Each of these belongs to the middle of its run. A line through two leads back to the point.
            estimates = [
                a + (b - a) * arithmetic.number(len(below) - start - Fraction(order, 2))
                for start, (a, b) in enumerate(pairwise(values))
            ]
            value = estimates[len(estimates) // 2]
            noise = rounding * (order + 2) * (2 * mpf(10) ** places) ** order
            noise += 2 * max(_radius(each, arithmetic) for each in estimates)
            bend = _size(values[1] - values[0], arithmetic) * mpf(10) ** places
            spread = max(_size(each - value, arithmetic) for each in estimates)
            return _Estimate(_widened(value, 2 * bend * _radius(point, arithmetic)), spread, noise)
    finally:
        arithmetic.digits = digits


def _exact(point: Any, arithmetic: Arithmetic) -> Fraction:
    if type(point) is Fraction:
        return point
    numerator, denominator = mpmath.libmp.to_rational(arithmetic.middle(point)._mpf_)
    return Fraction(int(numerator), int(denominator))


def _decades(value: Any, arithmetic: Arithmetic) -> int:
    size = _size(value, arithmetic)
    return ceil((mp.mag(size) - 1) * log10(2)) if size and mpmath.isfinite(size) else 0


def _size(value: Any, arithmetic: Arithmetic) -> mpf:
    return arithmetic.middle(abs(arithmetic.number(value)))


def _radius(value: Any, arithmetic: Arithmetic) -> mpf:
    return arithmetic.middle(value.rad()) if isinstance(value, arb | acb) else mpf(0)


def _widened(value: Any, error: mpf) -> Any:
    if isinstance(value, acb):
        return acb(
            _widened(value.real, error), _widened(value.imag, mpf(0) if value.imag.is_zero() else error)
        )
    return widened(value, arb(error)) if isinstance(value, arb) else value
