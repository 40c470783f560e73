"""The four kinds of value, and arithmetic on any mixture of them.

- A `Fraction` is exact.
- An `arb` is a ball.
- A `Span` is an interval between two ends, which may be infinite. It stays tight where a wide ball would not.
- An `arb_series` has balls around Taylor coefficients. One is made only where the function is smooth.
"""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from fractions import Fraction
from functools import reduce
from operator import add, mul
from typing import Any

from flint import arb, arb_series, fmpq

from .._errors import PrecisionError
from .._precision import flint_digits

Value = Any
INFINITY, ZERO, ONE = arb.pos_inf(), arb(0), arb(1)
_GUARD = 10
# Each series carries its own length. This only keeps flint from cutting it shorter.
_LONGEST_SERIES = 100_000


class NoBound(PrecisionError):
    """Something could not be bounded. More digits or a smaller box may help."""


class Unsupported(NoBound):
    """Neither will help."""


class OutOfWork(Unsupported):
    pass


class Work:
    """A budget that counts operations, so that no result depends on the speed of the machine."""

    def __init__(self, allowed: float) -> None:
        self.left = allowed
        # The facts that were used and not proved, in words.
        self.trusted: set[str] = set()
        # What has been paid for once, and need not be again.
        self.memory: dict[tuple, Any] = {}

    def spend(self, amount: float) -> None:
        self.left -= amount
        if self.left < 0:
            raise OutOfWork("the enclosure needs more work than is allowed")


def precision(digits: int) -> AbstractContextManager[None]:
    """The block in which values are computed."""
    return flint_digits(digits + _GUARD, _LONGEST_SERIES)


class Span:
    """The real numbers from `low` to `high`, both rounded outwards. An end at 0 may be left out."""

    __slots__ = ("high", "lacks_zero", "low")

    def __init__(self, low: arb, high: arb, lacks_zero: bool = False) -> None:
        self.low, self.high = low.lower(), high.upper()
        if not (self.low <= self.high and self.low < INFINITY and self.high > -INFINITY):
            raise NoBound("a value is not a finite real number")
        self.lacks_zero = lacks_zero or self.low > 0 or self.high < 0

    def __add__(self, other: "Span") -> "Span":
        is_one_sided = (self.low >= 0 and other.low >= 0) or (self.high <= 0 and other.high <= 0)
        lacks_zero = is_one_sided and (self.lacks_zero or other.lacks_zero)
        low = -INFINITY if -INFINITY in (self.low, other.low) else self.low + other.low
        high = INFINITY if INFINITY in (self.high, other.high) else self.high + other.high
        return Span(low, high, lacks_zero)

    def __mul__(self, other: "Span") -> "Span":
        ends = [_product(a, b) for a in (self.low, self.high) for b in (other.low, other.high)]
        return hull(ends, self.lacks_zero and other.lacks_zero)

    def __abs__(self) -> "Span":
        return Span(max(self.low, -self.high, ZERO), max(self.high, -self.low), self.lacks_zero)

    def inverse(self) -> "Span":
        if not (way := sign(self)):
            raise NoBound("a divisor may be 0")
        ends = (self.low, self.high)
        return hull([way * INFINITY if e == 0 else 1 / e if e.is_finite() else ZERO for e in ends], True)


def hull(ends: Sequence[arb], lacks_zero: bool = False) -> Span:
    if any(end.is_nan() for end in ends):
        raise NoBound("a value is not a real number")
    return Span(min(end.lower() for end in ends), max(end.upper() for end in ends), lacks_zero)


def _product(a: arb, b: arb) -> arb:
    if a.is_finite() and b.is_finite():
        return a * b
    return ZERO if a == 0 or b == 0 else INFINITY if (a > 0) == (b > 0) else -INFINITY


def as_ball(value: Value) -> arb:
    """Of a series, its constant term."""
    kind = type(value)
    if kind is Fraction:
        return arb(fmpq(value.numerator, value.denominator))
    ball = value[0] if kind is arb_series else value.low.union(value.high) if kind is Span else value
    if not ball.is_finite():
        raise NoBound("a value is not a finite real number")
    return ball


def as_span(value: Value) -> Span:
    return value if type(value) is Span else Span(ball := as_ball(value), ball)


def as_fraction(exact: arb) -> Fraction:
    mantissa, exponent = map(int, exact.man_exp())
    if abs(exponent) > 10**6:
        raise NoBound("a number is too large or too small")
    return mantissa * Fraction(2) ** exponent


def whole(value: Value) -> int | None:
    """The value, if it is exactly a whole number."""
    if type(value) is arb and value.is_integer() and abs(value) < 2**1000:
        return int(value.unique_fmpz())
    return value.numerator if type(value) is Fraction and value.denominator == 1 else None


def sign(value: Value) -> int | None:
    """The sign of all that it holds, or None. A series at 0 has none, as it stands for points nearby."""
    if type(value) is Span:
        if value.lacks_zero:
            return 1 if value.low >= 0 else -1 if value.high <= 0 else None
        return 0 if value.low == value.high else None
    if type(value) is arb_series:
        return sign(value[0]) or None
    return 1 if value > 0 else -1 if value < 0 else 0 if value == 0 else None


def total(parts: Sequence[Value]) -> Value:
    return _folded(add, parts)


def product(parts: Sequence[Value]) -> Value:
    return _folded(mul, parts)


def minus(left: Value, right: Value) -> Value:
    return total([left, product([Fraction(-1), right])])


def _folded(combine: Any, parts: Sequence[Value]) -> Value:
    exact = [part for part in parts if type(part) is Fraction]
    rest = [part for part in parts if type(part) is not Fraction]
    if exact or not rest:
        constant = reduce(combine, exact) if exact else Fraction(combine is mul)
        if not rest:
            return constant if constant.denominator.bit_length() < 50_000 else as_ball(constant)
        rest.append(as_ball(constant))
    if Span in map(type, rest):
        if arb_series in map(type, rest):
            rest = [as_ball(part) if type(part) is Span else part for part in rest]
        else:
            rest = [as_span(part) for part in rest]
    return reduce(combine, rest)


def line(start: arb, length: int) -> arb_series:
    """The series of the variable itself."""
    return arb_series([start, 1], prec=length)


def rest_of(series: arb_series) -> arb_series:
    """Without its constant term."""
    return arb_series([0, *series.coeffs()[1:]], prec=series.prec)


def terms_needed(series: arb_series) -> int:
    """How many Taylor coefficients of a function of this series have any effect."""
    step = rest_of(series).valuation()
    return (series.prec - 1) // step + 1 if step > 0 else 1


def composed(outer: arb_series, inner: arb_series) -> arb_series:
    """`outer` is a function's series about the constant term of `inner`, with `terms_needed` terms."""
    step, result = rest_of(inner), arb_series([], prec=inner.prec)
    for k in reversed(range(terms_needed(inner))):
        result = result * step + outer[k]
    return result


def between(low: Any, high: Any) -> arb:
    """An exact point that cuts a range in two: by orders of magnitude, if it is wide."""
    if low < 0 < high and (high > -16 * low or low < -16 * high or not (high - low).is_finite()):
        return ZERO
    if low < 0 and high <= 0:
        return -between(-high, -low)
    if not high.is_finite():
        return max(2 * low, (low * low).mid() if low > 2**16 else ONE)
    if low > 0 and high > 16 * low:
        return (low * high).sqrt().mid()
    return (high * high).mid() if low == 0 and high < 2**-16 else ((low + high) / 2).mid()
