"""The derivative of a formula in balls, by the chain rule.

Unlike Arb's power series, it follows a root such as sqrt(w) to w = 0, where the slope is infinite.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from flint import arb

from .balls import ball, expm1


def _times(a: Any, b: Any) -> arb:
    """Arb forgets the sign of an infinity that is multiplied by an inexact ball."""
    a, b = arb(a), arb(b)
    return a * b if a.is_finite() and b.is_finite() else _sign(a) * _sign(b) * arb.pos_inf()


def _sign(a: arb) -> arb:
    return arb(1) if a > 0 else arb(-1) if a < 0 else arb.nan()


@dataclass(frozen=True)
class _Sloped:
    """A value and its derivative. Constants stay plain numbers."""

    value: arb
    slope: arb

    def through(self, value: arb, outer_slope: Any) -> "_Sloped":
        return _Sloped(value, _times(outer_slope, self.slope))

    def __add__(self, other: Any) -> "_Sloped":
        if isinstance(other, _Sloped):
            return _Sloped(self.value + other.value, self.slope + other.slope)
        return _Sloped(self.value + other, self.slope)

    def __mul__(self, other: Any) -> "_Sloped":
        if isinstance(other, _Sloped):
            rise = _times(self.value, other.slope) + _times(other.value, self.slope)
            return _Sloped(self.value * other.value, rise)
        return _Sloped(arb(0), arb(0)) if other == 0 else self.through(self.value * other, other)

    def __pow__(self, power: Any) -> "_Sloped":
        if isinstance(power, _Sloped):
            return SlopedMath.exp(power * SlopedMath.log(self))
        is_steep = self.value.is_zero() and 0 < power < 1
        return self.through(
            self.value**power, arb.pos_inf() if is_steep else power * self.value ** (power - 1)
        )

    def __rpow__(self, base: Any) -> "_Sloped":
        return SlopedMath.exp(self * arb(base).log())

    def __neg__(self) -> "_Sloped":
        return self * -1

    def __sub__(self, other: Any) -> "_Sloped":
        return self + -other

    def __rsub__(self, other: Any) -> "_Sloped":
        return -self + other

    def __truediv__(self, other: Any) -> "_Sloped":
        return self * (arb(1) / other)

    def __rtruediv__(self, other: Any) -> "_Sloped":
        return self**-1 * other

    __radd__, __rmul__ = __add__, __mul__


def _function(value: Callable[[arb], arb], derivative: Callable[[arb], arb]) -> Callable[[Any], Any]:
    return lambda a: (
        a.through(value(a.value), derivative(a.value)) if isinstance(a, _Sloped) else value(arb(a))
    )


class SlopedMath:
    """The `m` of a law's maps, for balls with or without a slope."""

    exp = _function(arb.exp, arb.exp)
    expm1 = _function(expm1, arb.exp)
    log = _function(arb.log, lambda a: 1 / a)
    log1p = _function(arb.log1p, lambda a: 1 / (1 + a))
    sqrt = _function(arb.sqrt, lambda a: arb.pos_inf() if a.is_zero() else a.rsqrt() / 2)

    @staticmethod
    def number(text: str) -> arb:
        return ball(Fraction(text))


def slope(function: Callable[[Any], Any], at: arb) -> arb:
    """Encloses the derivative at every point of the ball. It is NaN where the rules give 0 times infinity."""
    return function(_Sloped(at, arb(1))).slope
