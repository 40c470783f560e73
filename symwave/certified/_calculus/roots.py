"""The root of a rising function, proved by a change of sign."""

from collections.abc import Callable

from flint import arb

from .balls import within

Function = Callable[[arb], arb]

# In the far tails a cdf changes by a factor e over 1e-7 of x. The secant method needs a closer start.
_BISECTIONS = 32
_SECANT_STEPS = 40
_MAX_EXPONENT = 2**15


class _Unresolved(Exception):
    """The working precision is too low to steer the search."""


def rising_root(function: Function, is_positive: bool, digits: int) -> arb:
    """A ball around the one point, not 0, where a continuous function turns from negative to positive.

    The search only guesses. The proof is the sign at each end of the ball; without it the result is NaN.
    """
    side = 1 if is_positive else -1

    def outward(size: arb) -> arb:
        value = side * function(side * size)
        if not value.is_finite():
            raise _Unresolved
        return value.mid()

    accuracy = arb(10) ** -digits
    try:
        root = side * _polish(outward, *_bracket(outward), accuracy / 16)
    except _Unresolved:
        return arb.nan()
    result = root + within(root * accuracy / 2)
    margin = result.rad() / 2
    proved = function(root - margin) < 0 and function(root + margin) > 0
    return result if proved else arb.nan()


def _bracket(function: Function) -> tuple[arb, arb]:
    """Close bounds for a positive root of any size: first its binary exponent, then its leading bits."""
    low, high = -1, 2
    while function(arb((1, high))) < 0:
        low, high = high, 2 * high
        if high > _MAX_EXPONENT:
            raise _Unresolved
    while function(arb((1, low))) > 0:
        low, high = 2 * low, low
        if low < -_MAX_EXPONENT:
            raise _Unresolved
    while high - low > 1:
        half = (low + high) // 2
        low, high = (half, high) if function(arb((1, half))) < 0 else (low, half)
    left, right = arb((1, low)), arb((1, high))
    for _ in range(_BISECTIONS):
        middle = ((left + right) / 2).mid()
        left, right = (middle, right) if function(middle) < 0 else (left, middle)
    return left, right


def _polish(function: Function, previous: arb, x: arb, accuracy: arb) -> arb:
    previous_value = function(previous)
    for _ in range(_SECANT_STEPS):
        value = function(x)
        if value == previous_value:
            break
        step = value * (x - previous) / (value - previous_value)
        previous, previous_value, x = x, value, (x - step).mid()
        if not abs(step) < x / 2:
            raise _Unresolved
        if abs(step) < accuracy * x:
            break
    return x
