"""Rice's law away from its far tails, for many points at once.

There the textbook form loses little, and most of its cost is the normal law, which comes from a table here.
"""

import math
from functools import cache

import numpy as np
from scipy import special

from .._generated import crests
from .._kernel import Array

# Fewer points than this do not repay the table.
FEWEST_POINTS = 1024
# The law is taken from here below this height, and its quantiles between these probabilities of exceedance.
HIGHEST = 10.0
RAREST, COMMONEST = 1e-20, 1 - 1e-4

_PEAK = 1 / math.sqrt(2 * math.pi)
_RAYLEIGH_MEAN, _RAYLEIGH_DEVIATION = math.sqrt(math.pi / 2), math.sqrt(2 - math.pi / 2)
# The normal law is nothing beside q(HIGHEST) below the first end, and rounds to 1 above the second.
_FIRST, _LAST, _NODES_A_UNIT = -14, 9, 1024
# Halley's method cubes the error, so a step from this near leaves only rounding.
_NEAR_ENOUGH, _MOST_STEPS = 2e-5, 4


def exceedance(x: Array, eps: Array) -> Array:
    """q, for x < HIGHEST."""
    c, u = crests.cosine(eps), x / np.maximum(eps, 1e-200)
    return _normal_cdf(-u) + c * np.exp(-0.5 * x * x) * _normal_cdf(c * u)


def level(above: Array, below: Array, eps: Array) -> Array:
    """The level with these two tails, for eps > 0. It is NaN where a few steps do not settle it."""
    upper = above < below
    tail, base, sign = np.minimum(above, below), 1.0 - upper, 2.0 * upper - 1
    c = crests.cosine(eps)
    x = _guess(above, eps, c)
    x += _halley(x, eps, c, tail, base, sign)[0]
    step, gap = _halley(x, eps, c, tail, base, sign)
    x += step
    rows = np.flatnonzero(~(np.abs(gap) < _NEAR_ENOUGH))
    for _ in range(2, _MOST_STEPS):
        step, gap = _halley(*(column[rows] for column in (x, eps, c, tail, base, sign)))
        x[rows] += step
        rows = rows[~(np.abs(gap) < _NEAR_ENOUGH)]
    x[rows] = np.nan
    return x


def _guess(above: Array, eps: Array, c: Array) -> Array:
    """A crest is eps N + c R. Mix the quantiles of N and R so that three moments are right."""
    deviation = np.sqrt(eps * eps + (_RAYLEIGH_DEVIATION * c) ** 2)
    share = _RAYLEIGH_DEVIATION * c / deviation
    normal = -special.ndtri(above)
    rayleigh = (np.sqrt(-2 * np.log(above)) - _RAYLEIGH_MEAN) / _RAYLEIGH_DEVIATION
    return _RAYLEIGH_MEAN * c + deviation * (normal + share * share * share * (rayleigh - normal))


def _halley(x: Array, eps: Array, c: Array, tail: Array, base: Array, sign: Array) -> tuple[Array, Array]:
    """The step that brings base + sign q to `tail`, and the logarithm of their ratio before it."""
    u = x / eps
    narrow = c * np.exp(-0.5 * x * x) * _normal_cdf(c * u)
    reached = base + sign * (_normal_cdf(-u) + narrow)
    density = _PEAK * eps * np.exp(-0.5 * u * u) + x * narrow
    gap, slope = np.log(reached / tail), sign * density / reached
    return gap / (slope + 0.5 * gap * (narrow / density - x + slope)), gap


def _normal_cdf(z: Array) -> Array:
    """Taylor's series about the nearest node."""
    values, densities = _normal_table()
    offset = z.clip(_FIRST, _LAST) * _NODES_A_UNIT
    node = np.rint(offset)
    index = node.astype(np.intp)
    offset -= node
    # With h the distance from the node z0, the series is in a = z0 h and b = h^2.
    a, b = node * offset, offset * offset
    unit = _NODES_A_UNIT**-2.0
    series = (a * (-(unit**3) / 24) + unit**2 / 6) * a + (b * (unit**2 / 8) - unit / 2)
    series *= a
    series += b * (-unit / 6) + 1
    index -= _FIRST * _NODES_A_UNIT
    return values.take(index) + densities.take(index) * offset * series


@cache
def _normal_table() -> tuple[Array, Array]:
    nodes = np.arange(_FIRST * _NODES_A_UNIT, _LAST * _NODES_A_UNIT + 1) / _NODES_A_UNIT
    return special.ndtr(nodes), np.exp(-0.5 * nodes * nodes) * (_PEAK / _NODES_A_UNIT)
