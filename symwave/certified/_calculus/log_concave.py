"""Integrals of a log-concave function h. It lies below each tangent of log h, which bounds boxes and tails.

The searches for the peak and for the ends only guess: a poor guess widens the ball, and no more.
"""

from collections.abc import Callable
from typing import NamedTuple

from flint import arb

from ..._errors import PrecisionError
from .quadrature import Box

# h(x) and the slope of log h at x.
Tangent = Callable[[arb], tuple[arb, arb]]

_MAX_STEPS = 50_000


class Hump(NamedTuple):
    """A log-concave function, a point near its peak, and the ends of the stretch that matters."""

    tangent: Tangent
    left: arb
    peak: arb
    right: arb
    # The error to allow on each panel.
    tolerance: arb

    @property
    def breaks(self) -> list[arb]:
        """Where the first panels begin and end."""
        return [self.left, self.peak, self.right] if self.left < self.peak else [self.left, self.right]

    def ceiling(self, box: Box) -> arb:
        """A bound for h on the real points of a box, which must lie where h is log-concave."""
        x = self.peak.max(box.left).min(box.right)
        value, slope = self.tangent(x)
        return value * (slope * (box.left - x)).max(slope * (box.right - x)).exp()

    def tail(self, side: int, power: int = 0) -> arb:
        """A bound for the integral of |x|^power h beyond the left (-1) or right (1) end; power is 0 or 1."""
        x = self.left if side < 0 else self.right
        value, slope = self.tangent(x)
        rate = -side * slope
        return value / rate * (abs(x) + 1 / rate) ** power if rate > 0 else arb.nan()


def find_hump(tangent: Tangent, start: arb, stride: arb, digits: int, floor: arb | None = None) -> Hump:
    """The stretch that holds an integral to about `digits` digits. It does not reach below `floor`."""
    lowest = arb.neg_inf() if floor is None else floor
    peak, stride = _peak(tangent, start.mid(), stride.mid(), lowest)
    negligible = tangent(peak)[0] * arb(10) ** -(digits + 1)
    left, right = (_end(tangent, peak, side * stride, lowest, negligible) for side in (-1, 1))
    # log h lies above its chords, so the integral is about h(peak) (right - left) / (2.3 digits), or more.
    return Hump(tangent, left, peak, right, (negligible * (right - left) / (8 * digits)).mid())


def _peak(tangent: Tangent, x: arb, stride: arb, lowest: arb) -> tuple[arb, arb]:
    """A point near the peak, and a length that is not much above the peak's width."""
    slope = tangent(x)[1]
    side = 1 if slope > 0 else -1
    for _ in range(_MAX_STEPS):
        y = _stepped(x, side * stride, lowest)
        beyond = tangent(y)[1]
        if not side * beyond > 0:
            break
        if y == lowest:
            return y, stride.min(-1 / beyond).mid()
        x, slope, stride = y, beyond, 2 * stride
    for _ in range(_MAX_STEPS):
        middle = ((x + y) / 2).mid()
        if abs((slope - beyond) * (y - x)) < 0.01:
            return middle, (16 * abs(y - x)).mid()
        between = tangent(middle)[1]
        if side * between > 0:
            x, slope = middle, between
        else:
            y, beyond = middle, between
    raise PrecisionError("the peak of an integrand could not be found")


def _end(tangent: Tangent, inner: arb, stride: arb, lowest: arb, negligible: arb) -> arb:
    """A point a little past where h becomes negligible, or the lowest point."""
    for _ in range(_MAX_STEPS):
        x = _stepped(inner, stride, lowest)
        if tangent(x)[0] < negligible:
            for _ in range(4):
                middle = ((inner + x) / 2).mid()
                inner, x = (inner, middle) if tangent(middle)[0] < negligible else (middle, x)
            return x
        if x == lowest:
            return x
        inner, stride = x, 2 * stride
    raise PrecisionError("the tail of an integral could not be bounded")


def _stepped(x: arb, stride: arb, lowest: arb) -> arb:
    y = (x + stride).mid()
    return y if y > lowest else lowest
