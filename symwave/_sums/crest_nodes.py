"""The law of a crest at evenly spaced values of a variable t that suits the highest of any n up to a limit.

Let y^2 / 2 = ln(1 + e^t) + e^(t - top), and x = y - (eps / 2)^2 / y. Then t is about the reduced variate of
Gumbel's law, so one step resolves the peak of every n. Beyond `top` and below x = 0 the integrands fall
double-exponentially, and the bend of width eps at x = 0 is spread out.
"""

from fractions import Fraction
from typing import NamedTuple

from flint import arb, ctx

from .._precision import cache_of_balls
from . import generated
from .kernel import exact, within
from .normal import normal_cdf

_MOST_BITS_KEPT = 5 * 10**6


class Node(NamedTuple):
    """The integrand of the mass is weight * below^n, up to a factor."""

    x: arb
    weight: arb
    above: arb
    below: arb

    def log_below(self) -> arb:
        return (-self.above).log1p() if self.above < 0.5 else self.below.log()


class Axis:
    """y and its derivative at t = index * step, which serve every eps."""

    def __init__(self, step: float, top: int, is_half_line: bool, bits: int) -> None:
        self._step, self._lift, self._is_half_line = arb(step), arb(-top).exp(), is_half_line
        self._points: dict[int, tuple[arb, arb, arb]] = {}
        self._most_points = _MOST_BITS_KEPT // bits

    def at(self, index: int) -> tuple[arb, arb, arb]:
        """y, 1 / y and the derivative of ln y."""
        if index in self._points:
            return self._points[index]
        t = index * self._step
        # A half line ends in a power of x, which needs a squeeze of its own.
        squeeze = (-t - 4).exp() if self._is_half_line else 0
        growth = (t - squeeze).exp()
        square = 2 * (growth.log1p() + growth * self._lift)
        slope = growth * (1 / (1 + growth) + self._lift) * (1 + squeeze) / square
        point = (y := square.sqrt()), 1 / y, slope
        if len(self._points) < self._most_points:
            self._points[index] = point
        return point


_axis = cache_of_balls(4)(Axis)


class CrestNodes:
    """Use it at the precision at which it was made. Probabilities are good to 2^-depth."""

    def __init__(self, eps: Fraction, rank: int, step: float, top: int, depth: int) -> None:
        self._rank = rank
        self._law = generated.rice_law(exact(eps), normal_cdf(depth)) if eps else generated.rayleigh_law()
        # About eps^2 of all crests lie below 0 or in the bend, which may be too few to count.
        is_half_line = eps * eps * 2**depth < 1
        self._axis = _axis(step, top, is_half_line, ctx.prec)
        self._bend = arb(0 if is_half_line else exact(eps * eps / 4))

    def at(self, index: int) -> Node:
        y, inverse, slope = self._axis.at(index)
        shift = self._bend * inverse
        x = y - shift
        density, above, below = self._law(x)
        weight = density * slope * (y + shift)
        if below.rel_accuracy_bits() < 10:
            # It has cancelled, far out on the left. Its power is not negative, so this bounds the integrand.
            below, weight = below.abs_upper(), within(weight)
        return Node(x, weight * generated.rank_weight(self._rank, above, below), above, below)
