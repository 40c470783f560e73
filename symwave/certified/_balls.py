"""Small tools for Arb balls."""

from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction

from flint import arb, ctx, fmpq


def ball(value: Fraction | int) -> arb:
    """An exact number, enclosed at the working precision."""
    return arb(fmpq(value.numerator, value.denominator))


def within(size: arb) -> arb:
    """The ball of all numbers that are at most `size` in absolute value."""
    return arb(0, size.abs_upper()) if size.is_finite() else arb.nan()


def normal_sf(x: arb) -> arb:
    """The probability that a standard normal variable exceeds x."""
    return (x / arb(2).sqrt()).erfc() / 2


@contextmanager
def series_terms(count: int) -> Iterator[None]:
    """Let power series keep `count` terms. Use it inside `working_digits`, which holds the lock."""
    previous = ctx.cap
    ctx.cap = count
    try:
        yield
    finally:
        ctx.cap = previous
