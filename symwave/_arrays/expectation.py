"""The mean of any function under a density with one peak, however far out in a tail its bounds lie."""

from collections.abc import Callable, Iterable
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from .._errors import PrecisionError
from . import Array

_AIM, _LEAST_AIM = 1e-13, 1e-10
_DEGREE = 32
_MOST_ROUNDS, _MANY_PANELS, _MOST_PANELS = 600, 400, 5000
# Panels end where the log density has fallen by this much. Past the last, no float64 can make up for it.
_FALLS = np.arange(1, 55, 1.5) ** 2 / 2


class Mean(NamedTuple):
    """Of a function and of its absolute value, given the bounds; and the log of the chance of those."""

    value: Any
    size: float
    error: float
    log_chance: float


def mean_between(
    function: Callable[[Array], Array],
    log_density: Callable[[Array], Array],
    ends: tuple[float, float],
    mode: float,
    breaks: Iterable[float],
    reach: float = 0,
) -> Mean:
    """`function` takes and gives flat arrays. `breaks` are where it, or the density, may bend sharply.

    A tail that falls more slowly than the normal law's needs a `reach`: a distance by which it has vanished.
    """
    peak = float(np.clip(mode, *ends))
    (top,) = log_density(np.array([peak]))
    edges = _edges(lambda z: top - log_density(z), peak, ends, breaks, reach) if np.isfinite(top) else None
    if edges is None or edges.size < 2:
        raise PrecisionError("float64 cannot resolve the density between these bounds")
    # Far out the weights are as rough as the rounding of `top`, but the mean is near the value at the peak.
    roughness = 4e-16 * abs(top)
    base = np.nan_to_num(function(np.array([peak]))[0], posinf=0, neginf=0) if roughness > 1e-12 else 0

    def integrands(z: Array) -> Array:
        root = np.exp((log_density(z) - top) / 2)
        values = function(z) - base
        # So far out a NaN comes of the function's own underflow or overflow.
        out_of_range = np.isinf(values) | (np.isnan(values) & (root < 1e-100))
        weighted = np.where(out_of_range, np.inf, np.where(root > 0, values * root * root, 0))
        return np.array([weighted, np.abs(weighted), root * root])

    edges, left_out = _without_overflow(integrands, edges, ends)
    (total, size, mass), errors = _adaptive(integrands, edges, max(_AIM, roughness))
    size, mass = size.real, mass.real
    error = (errors[0] + left_out + size * (errors[2] / mass + roughness)) / mass
    return Mean(base + total / mass, abs(base) + size / mass, error, top + np.log(mass))


def _edges(
    fall: Callable[[Array], Array],
    peak: float,
    ends: tuple[float, float],
    breaks: Iterable[float],
    reach: float,
) -> Array:
    nearest, farthest = np.log2(max(abs(peak), 1e-290)) - 52, np.log2(max(abs(peak), 1, reach)) + 7
    distances = 2 ** np.arange(nearest, farthest, 1 / 8)
    found = [peak]
    for way in (-1, 1):
        heights = np.clip(peak + way * distances, *ends)
        reached = np.searchsorted(np.fmax.accumulate(fall(heights)), _FALLS)
        found += [*heights[np.minimum(reached, heights.size - 1)]]
    return np.unique(np.clip([*found, *breaks], min(found), max(found)))


def _without_overflow(
    integrands: Callable[[Array], Array], edges: Array, ends: tuple[float, float]
) -> tuple[Array, float]:
    """The edges at which the function fits a float64, and an estimate of what lies beyond them."""
    _, sizes, densities = integrands(edges).real
    is_end = np.isin(edges, ends)
    inner = np.flatnonzero(~np.isinf(sizes) & ~is_end)
    if not inner.size:
        return edges, 0
    # An infinity at a bound itself is a pole, which may be integrable.
    first, last = 0 if inner[0] <= is_end[0] else inner[0], inner[-1]
    last = edges.size - 1 if last >= edges.size - 1 - is_end[-1] else last
    # The function may be 0 at the last edge, and yet infinite where the law has weight.
    usual = np.fmax.reduce(sizes[inner])
    beyond = sum(sizes[index] + usual * densities[index] for index in (first, last) if not is_end[index])
    return edges[first : last + 1], beyond * (edges[last] - edges[first])


def _adaptive(integrands: Callable[[Array], Array], edges: Array, aim: float) -> tuple[Array, Array]:
    """The three integrals with their errors. The panels that err most are halved."""
    shares, fine, coarse = _rules()

    def panels(low: Array, high: Array) -> tuple[Array, ...]:
        nodes = low[:, None] + (high - low)[:, None] * shares
        values = integrands(nodes.ravel()).reshape(3, *nodes.shape) * (high - low)[:, None]
        return low, high, values @ fine, np.abs(values @ (fine - coarse))

    low, high, sums, errors = panels(edges[:-1], edges[1:])
    for _ in range(_MOST_ROUNDS):
        # So many panels may only be chasing the rounding errors of the function.
        aim = max(aim, _LEAST_AIM) if low.size > _MANY_PANELS else aim
        allowed, middle = aim * sums.real.sum(axis=1) / low.size, (low + high) / 2
        split = ((errors[0] > allowed[1]) | (errors[2] > allowed[2])) & (low < middle) & (middle < high)
        if not split.any() or low.size > _MOST_PANELS:
            break
        halves = panels(np.r_[low[split], middle[split]], np.r_[middle[split], high[split]])
        low, high, sums, errors = (
            np.concatenate([old[..., ~split], new], axis=-1)
            for old, new in zip((low, high, sums, errors), halves, strict=True)
        )
    return sums.sum(axis=1), errors.sum(axis=1)


@cache
def _rules() -> tuple[Array, Array, Array]:
    """Clenshaw and Curtis's nodes on (0, 1), and the weights for all of them and for every second one.

    They reach to the ends of a panel, where a step of the function would hide from Gauss's, and so from quad.
    """
    angles = np.linspace(0, np.pi, _DEGREE + 1)
    weights = np.zeros((2, angles.size))
    for row, step in zip(weights, (1, 2), strict=True):
        orders = np.arange(angles[::step].size)
        means = [0 if order % 2 else 1 / (1 - order**2) for order in orders]
        row[::step] = np.linalg.solve(np.cos(np.outer(orders, angles[::step])), means)
    return np.clip((1 - np.cos(angles)) / 2, 1e-13, 1 - 1e-13), weights[0], weights[1]
