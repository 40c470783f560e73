"""Gauss-Legendre quadrature in mpmath numbers, to any precision. It shares nothing with the trapezoidal rule.

Where an end is singular or far, the variable is the logarithm of the distance from it, which flattens it out.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache

import mpmath
from flint import arb
from mpmath import mp, mpf

from .arithmetic import Unresolved
from .balls import to_mpf

_MOST_PLAIN_PANELS, _MOST_PANELS = 40, 600
_FARTHEST_LOGARITHM = 2**14

Function = Callable[[mpf], mpf]


def integrate_in_panels(function: Function, low: mpf, high: mpf, digits: int) -> mpf:
    """The integral, to 10^-digits of that of its absolute value. At most one end may be infinite."""
    if mpmath.isinf(low):
        return integrate_in_panels(lambda x: function(-x), -high, -low, digits)
    if mpmath.isfinite(high) and _is_tame(function, low, high):
        with suppress(Unresolved):
            plain = _Panels(function, digits)
            plain.add(low, high)
            return plain.total(_MOST_PLAIN_PANELS)

    def mapped(u: mpf) -> mpf:
        if mpmath.isinf(high):
            return function(low + (distance := mp.exp(u))) * distance
        share = 1 / (1 + mp.exp(abs(u)))
        distance = (high - low) * share
        return function(high - distance if u > 0 else low + distance) * distance * (1 - share)

    panels = _Panels(mapped, digits)
    edges = {1: mpf(0), -1: mpf(0)}
    # Each side goes on until its values fall, and are lost in the total.
    while edges:
        for side, edge in list(edges.items()):
            edges[side] = farther = 2 * edge + 2
            if farther > _FARTHEST_LOGARITHM:
                raise Unresolved("an integrand does not decay")
            panels.add(*sorted((side * edge, side * farther)))
            last, next_to_last = (abs(mapped(side * (farther - back))) for back in (0, 1))
            if edge and last <= next_to_last and last * farther <= panels.allowed:
                del edges[side]
    return panels.total(_MOST_PANELS)


def _is_tame(function: Function, low: mpf, high: mpf) -> bool:
    """Whether the function levels off towards both ends, with no pole or narrow peak there."""
    for end, length in ((low, high - low), (high, low - high)):
        near, nearer, middle = (
            function(end + length * share) for share in (mpf(1e-9), mpf(1e-14), mpf(0.41))
        )
        if not abs(nearer - near) <= 1e-5 * (abs(near) + abs(middle)) or abs(near) > 1e9 * abs(middle):
            return False
    return True


class _Panels:
    """Each panel is halved until its two halves give what it gave."""

    def __init__(self, function: Function, digits: int) -> None:
        self._function, self._small = function, mpf(10) ** -digits
        self._nodes = _nodes(8 + digits // 2, mp.prec)
        self._waiting: list[tuple[mpf, mpf, mpf, mpf]] = []
        self._done: list[tuple[mpf, mpf, mpf, mpf]] = []

    @property
    def allowed(self) -> mpf:
        return self._small * sum(panel[3] for panel in (*self._waiting, *self._done))

    def add(self, a: mpf, b: mpf) -> None:
        middle, half = (a + b) / 2, (b - a) / 2
        terms = [weight * self._function(middle + half * x) for x, weight in self._nodes]
        if not mpmath.isfinite(value := half * mp.fsum(terms)):
            raise Unresolved("an integrand is not finite")
        self._waiting.append((a, b, value, half * mp.fsum(terms, absolute=True)))

    def total(self, most: int) -> mpf:
        while self._waiting:
            if len(self._done) + len(self._waiting) > most:
                raise Unresolved("an integral does not converge")
            a, b, value, _ = self._waiting.pop(0)
            self.add(a, (a + b) / 2)
            self.add((a + b) / 2, b)
            if abs(self._waiting[-1][2] + self._waiting[-2][2] - value) <= self.allowed:
                self._done += [self._waiting.pop(), self._waiting.pop()]
        return mp.fsum(panel[2] for panel in self._done)


@lru_cache(maxsize=16)
def _nodes(count: int, bits: int) -> list[tuple[mpf, ...]]:
    """The nodes and weights. mpmath would take longer to find them than to integrate."""
    return [tuple(map(to_mpf, arb.legendre_p_root(count, index, weight=True))) for index in range(count)]
