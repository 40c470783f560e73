"""The root of a function that changes sign once, to the working precision."""

from collections.abc import Callable

import mpmath
from mpmath import mp, mpf

from .arithmetic import Unresolved

Function = Callable[[mpf], mpf]

_FARTHEST_LOGARITHM = 2**14


def find_root(function: Function, low: mpf, high: mpf) -> mpf:
    """The root between two ends. It may be of any size if they are 0 or infinite."""
    if mpmath.isinf(high) and low in (0, mp.ninf):
        side = 1 if low == 0 else _side(function)
        return side * mp.exp(_on_the_line(lambda y: function(side * mp.exp(y))))
    if mpmath.isinf(low) or mpmath.isinf(high):
        end, side = (low, 1) if mpmath.isinf(high) else (high, -1)
        return end + side * find_root(lambda x: function(end + side * x), mpf(0), mp.inf)
    return _bracketed(function, low, function(low), high, function(high))


def _side(function: Function) -> int:
    """The sign of the root."""
    at_zero = function(mpf(0))
    if not at_zero:
        raise Unresolved("the root cannot be told from 0")
    for size in (1, 8, 64, 4096, 2**32):
        for side in (1, -1):
            if function(mpf(side * size)) * at_zero <= 0:
                return side
    raise Unresolved("no change of sign")


def _on_the_line(function: Function) -> mpf:
    start = function(mpf(0))
    inner = {1: (mpf(0), start), -1: (mpf(0), start)}
    distance = 1
    while distance <= _FARTHEST_LOGARITHM:
        for side in (1, -1) if distance <= 32 else (-1,):
            point = mpf(side * distance)
            value = function(point)
            if value * start <= 0:
                return _bracketed(function, *inner[side], point, value, floor=1)
            inner[side] = (point, value)
        distance *= 2
    raise Unresolved("no change of sign")


def _bracketed(function: Function, a: mpf, at_a: mpf, b: mpf, at_b: mpf, floor: int = 0) -> mpf:
    """Dekker's method, with bisection whenever the steps stop shrinking. The bracket always holds a root."""
    if not at_a * at_b <= 0:
        raise Unresolved("no change of sign")
    previous, at_previous = a, at_a
    steps = [mp.inf, mp.inf]
    for _ in range(4 * mp.prec + 200):
        if abs(at_a) < abs(at_b):
            previous, at_previous = b, at_b
            a, at_a, b, at_b = b, at_b, a, at_a
        tolerance = 16 * mp.eps * max(abs(b), floor)
        half = (a - b) / 2
        if not at_b or abs(half) <= tolerance:
            return b
        step = -at_b * (b - previous) / (at_b - at_previous) if at_b != at_previous else half
        if not (0 < step / half < 1 and abs(step) < steps[-2] / 2 and steps[-2] > tolerance):
            step = half
        steps = [steps[-1], abs(step)] if step != half else [abs(half)] * 2
        previous, at_previous = b, at_b
        b += step if abs(step) > tolerance else mpmath.sign(half) * tolerance
        at_b = function(b)
        if mpmath.isnan(at_b):
            break
        if at_b * at_a > 0:
            a, at_a = previous, at_previous
    raise Unresolved("the root did not converge")
