"""The law of Weissman's pivot W, as integrals of positive functions.

The values exp(-(x_i - A) / B) are the first points of a unit Poisson process. So G = exp(-(x_k - A) / B) is
gamma with shape k, and S = m B* / B is independent of it and gamma with shape m = k - 1. With
Y = ln(G period), W = -m Y / S.

A value w other than 0 splits its side of 0 in two. With b = m / |w|, and g the density of |Y| on that side,
the far part, beyond w, has the probability int P(m, b y) g(y) dy over y > 0. The near part, between 0 and w,
has Q in place of P. The density g, P and Q are log-concave, and entire.
"""

from fractions import Fraction
from functools import partial
from typing import NamedTuple

from flint import arb

from ..._precision import flint_digits
from .._calculus.balls import ball, within
from .._calculus.log_concave import Hump, find_hump
from .._calculus.quadrature import Box, gauss_rule
from .gamma_law import GammaLaw


class Split(NamedTuple):
    """The probabilities of the two parts, and an unproved d far / d ln b to steer a search."""

    far: arb
    near: arb
    rate: arb


def pivot_digits(digits: int, exponent: arb) -> int:
    """A working precision that leaves `digits` digits in exp(-exponent)."""
    lost = int(max(0.0, float(exponent.log())) / 2.3)
    # Rounded up, so that similar calls share their Gauss nodes.
    return (digits + lost + 27) // 16 * 16


def side_mass(side: int, k: int, period: Fraction) -> arb:
    """The probability that W has the sign `side`."""
    return GammaLaw(k).tail(ball(1 / period), side > 0)[0]


def typical_size(side: int, k: int, period: Fraction) -> arb:
    """Roughly the median of |Y| on one side. No proof rests on it."""
    mode, fall = -side * ball(k * period).log(), side * ball(k - 1 / period)
    return (mode.max(0) + 1 / (fall.max(0) + arb(k).sqrt())).mid()


def split(w: Fraction | arb, k: int, period: Fraction, digits: int) -> Split:
    """Both parts at w, each to about `digits` digits."""
    side, c = 1 if w > 0 else -1, ball(1 / period)
    # The parts can be as small as exp(-c), and on the positive side no smaller than about exp(-b ln c).
    with flint_digits(pivot_digits(digits, c if side < 0 else min(c, _steepness(w, k)))):
        b = _steepness(w, k)
        size = typical_size(side, k, period)
        # Only the lesser part is integrated: it has one length scale, and leaves the other uncancelled.
        is_far = b * size < k - 1
        integrand = _Integrand(side, k, ball(1 / period), b, is_far)
        part, rate = integrand.integral(size, digits)
        rest = side_mass(side, k, period) - part
        return Split(part, rest, rate) if is_far else Split(rest, part, rate)


def _steepness(w: Fraction | arb, k: int) -> arb:
    return (k - 1) / abs(ball(w) if isinstance(w, Fraction) else w)


class _Integrand:
    """P(m, b y) g(y) or Q(m, b y) g(y), where g = t^k exp(-t) / m! at t = c exp(-side y)."""

    def __init__(self, side: int, k: int, c: arb, b: arb, is_far: bool) -> None:
        self.sign, self.k, self.b, self.is_far = -side, k, b, is_far
        self.law, self.log_c, self.log_k = GammaLaw(k - 1), c.log(), arb(k).log()
        self.factor = 1 / arb.fac_ui(k - 1)

    def integral(self, size: arb, digits: int) -> tuple[arb, arb]:
        """The integral over y > 0, and `Split.rate`. `size` is a typical y under g alone."""
        hump = find_hump(self.tangent, *self._first_guess(size), digits, floor=arb(0))
        rule = gauss_rule(partial(self.bound, hump), hump.breaks, hump.tolerance)
        total = rate = arb(0)
        for y, weight in rule.points():
            x = self.b * y
            tail, hazard = self.law.tail(x, self.is_far)
            mass = weight * tail * self._density(self._log_t(y))[0]
            total += mass
            rate += mass * hazard * x
        error = rule.error + hump.tail(1) + (0 if hump.left == 0 else hump.tail(-1))
        return total + within(error), rate

    def tangent(self, y: arb) -> tuple[arb, arb]:
        """The integrand and the slope of its logarithm."""
        if self.is_far and y == 0:
            return arb(0), arb.pos_inf()
        tail, hazard = self.law.tail(self.b * y, self.is_far)
        density, t = self._density(self._log_t(y))
        return tail * density, self.sign * (self.k - t) + self.b * (hazard if self.is_far else -hazard)

    def bound(self, hump: Hump, box: Box) -> arb:
        """A bound for the size of the integrand on a box."""
        most = self._factor_bound(box)
        if box.left > 0:
            most = most.min(hump.ceiling(box) * self._tail_growth(box))
        return most * self._density_growth(box)

    def _first_guess(self, size: arb) -> tuple[arb, arb]:
        """Where to look for the peak, and in what strides."""
        start = size if self.is_far else self.law.m / self.b
        # Where Q falls as exp(-b y), a rising g meets it in a narrow peak at t = k + b.
        meeting = self.log_c - (self.k + self.b).log()
        if not self.is_far and self.sign < 0 and meeting > start:
            return meeting, 1 / (self.k + self.b).sqrt()
        return start, start / 4

    def _log_t(self, y: arb) -> arb:
        return self.log_c + self.sign * y

    def _density(self, log_t: arb) -> tuple[arb, arb]:
        t = log_t.exp()
        return self.factor * (self.k * log_t - t).exp(), t

    def _density_growth(self, box: Box) -> arb:
        """A bound for |g(x + iy)| / g(x), which is exp(t (1 - cos y))."""
        t = self._log_t(box.right if self.sign > 0 else box.left).exp()
        return (t * (box.height * box.height / 2).min(2)).exp()

    def _tail_growth(self, box: Box) -> arb:
        """A bound for |P(m, b z)| / P(m, b x), or that of Q, where x = Re z > 0.

        P(m, z) is z^m int s^(m-1) exp(-z s) ds / (m-1)! over [0, 1], and Q(m, z) is exp(-z) times a
        polynomial with positive coefficients. So both grow by (|z| / x)^m at most.
        """
        slant = box.height / box.left
        return (1 + slant * slant).sqrt() ** self.law.m

    def _factor_bound(self, box: Box) -> arb:
        """A bound for |P| or |Q| on any box, times one for g on its real points. g peaks at t = k."""
        low, high = (self._log_t(y) for y in (box.left, box.right)[:: self.sign])
        density = self._density(self.log_k.max(low).min(high))[0]
        lower = (self.b * box.reach) ** self.law.m * self.factor * (-self.b * box.left).max(0).exp()
        # |Q(m, z)| <= exp(|z| - x), which falls as x rises.
        corner = (box.left * box.left + box.height * box.height).sqrt()
        upper = (self.b * (corner - box.left)).exp()
        return density * (lower.min(1 + upper) if self.is_far else upper.min(1 + lower))
