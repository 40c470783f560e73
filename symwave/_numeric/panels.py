"""Gauss-Legendre quadrature in mpmath numbers, to any precision. It shares nothing with the trapezoidal rule.

The variable is the logarithm of the distance from an end, so a singular end and a long tail both flatten out.
"""

from collections.abc import Callable
from functools import lru_cache

import mpmath
from mpmath import mp, mpf
from mpmath.calculus.quadrature import GaussLegendre

from .arithmetic import Unresolved

_MOST_PANELS = 600
_FARTHEST_LOGARITHM = 2**14

Function = Callable[[mpf], mpf]


def integrate_in_panels(function: Function, low: mpf, high: mpf, digits: int) -> mpf:
    """The integral, to 10^-digits of that of its absolute value. At most one end may be infinite."""
    if mpmath.isinf(low):
        return integrate_in_panels(lambda x: function(-x), -high, -low, digits)

    def mapped(u: mpf) -> mpf:
        if mpmath.isinf(high):
            return function(low + (distance := mp.exp(u))) * distance
        share = 1 / (1 + mp.exp(abs(u)))
        distance = (high - low) * share
        return function(high - distance if u > 0 else low + distance) * distance * (1 - share)

    nodes, small = _nodes(3 if digits < 12 else 4 if digits < 45 else 5, mp.prec), mpf(10) ** -digits

    def panel(a: mpf, b: mpf) -> tuple[mpf, mpf, mpf]:
        middle, half = (a + b) / 2, (b - a) / 2
        value = half * mp.fsum(weight * mapped(middle + half * x) for x, weight in nodes)
        if not mpmath.isfinite(value):
            raise Unresolved("an integrand is not finite")
        return a, b, value

    waiting = [panel(mpf(-2), mpf(0)), panel(mpf(0), mpf(2))]
    for side in (1, -1):
        edge = mpf(2)
        while edge < 4 or abs(mapped(side * edge)) * edge > small * sum(abs(p[2]) for p in waiting):
            if edge > _FARTHEST_LOGARITHM:
                raise Unresolved("an integrand does not decay")
            waiting.append(panel(*sorted((side * edge, side * edge * 3 / 2))))
            edge = edge * 3 / 2
    done: list[mpf] = []
    while waiting:
        if len(done) + len(waiting) > _MOST_PANELS:
            raise Unresolved("an integral does not converge")
        size = sum(abs(value) for value in (*done, *(p[2] for p in waiting)))
        a, b, value = waiting.pop(0)
        halves = [panel(a, (a + b) / 2), panel((a + b) / 2, b)]
        if abs(halves[0][2] + halves[1][2] - value) <= small * size:
            done += [half[2] for half in halves]
        else:
            waiting += halves
    return mp.fsum(done)


@lru_cache(maxsize=16)
def _nodes(degree: int, bits: int) -> list[tuple[mpf, mpf]]:
    return GaussLegendre(mp).calc_nodes(degree, bits)
