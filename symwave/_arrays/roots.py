"""Roots in float64, for all points at once."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from .._errors import DomainError, PrecisionError
from . import Array, at
from .checks import Floats

_MOST_STEPS = 100

# Convergence is quadratic: after a step this small, what is left is rounding.
_LAST_STEP = 1e-9


def newton(step: Callable[..., Array], start: Array, scale: Array, *arguments: Array) -> Array:
    """`step(x, *arguments)` gives the change of x. A start that is not finite stays as it is."""
    x, rows = start.copy(), np.flatnonzero(np.isfinite(start))
    for _ in range(_MOST_STEPS):
        if not rows.size:
            return x
        change = step(x[rows], *(at(rows, argument) for argument in arguments))
        x[rows] += change
        rows = rows[~(np.abs(change) <= _LAST_STEP * (at(rows, scale) + np.abs(x[rows])))]
    raise PrecisionError("a quantile did not converge")


def newton_at_one_point(step: Callable[..., float], x: float, scale: float, *arguments: float) -> float:
    for _ in range(_MOST_STEPS):
        x += (change := step(x, *arguments))
        if abs(change) <= _LAST_STEP * (scale + abs(x)):
            return x
    raise ArithmeticError


def bisect_bits(
    is_past: Callable[[Floats], ArrayLike], shape: tuple[int, ...], end: int = 2**63
) -> tuple[Floats, Floats]:
    """The two neighbouring positive floats between which `is_past` turns true.

    Floats are in the order of their bits, so this needs no bracket. The bits stay below `end`.
    """
    low, high = np.zeros(shape, np.uint64), np.full(shape, end, np.uint64)
    while (high - low > 1).any():
        middle = np.asarray(high - (high - low) // np.uint64(2))
        past = is_past(middle.view(np.float64))
        low, high = np.where(past, low, middle), np.where(past, middle, high)
    return low.view(np.float64), high.view(np.float64)


def least_reaching(reached: Callable[[Floats], ArrayLike], count: int) -> Floats:
    """The least heights at which `reached` holds."""
    largest = np.finfo(np.float64).max
    _, heights = bisect_bits(reached, (count,), int(largest.view(np.int64)))
    if (heights == largest).any():
        raise DomainError("the height is beyond the range of float64")
    return heights
