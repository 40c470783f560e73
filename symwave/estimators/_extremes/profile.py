"""The likelihood of the generalised extreme-value and Pareto laws: its maximum, and limits from its profile.

The values x run from 0 to 1. For a `bend` t, the map g = ln(1 + (e^t - 1) x) / t takes them to 0 to 1 again,
and is g = x at t = 0. The law has the shape t / b just when g has a Gumbel law, or an exponential tail, in
which exp(a - b g) values are expected above g. For each t the likelihood is concave in a and b, so only t
needs a search, and nothing divides by the shape. derivations/general_laws.py has the steps.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import exprel, ndtri

from ..._arrays.checks import Floats
from ..._errors import FitError

Rows = NDArray[np.intp]

# The bends that are tried first, as asinh(t). At either end the law's bound all but touches a value.
_GRID = np.linspace(-4.2, 4.2, 85)
_STEP = _GRID[1] - _GRID[0]
_NEARBY = np.arange(-3, 4)
_BLOCK = 2**16


class Likelihood:
    """Of the sample in each row: maxima, or else `counts` excesses over 0, padded with zeros.

    The number of excesses is a Poisson count, so limits allow for its scatter too. Where `found` is false
    there is no maximum, and the parameters mean nothing.
    """

    def __init__(self, unit: Floats, counts: Any = None) -> None:
        self.unit, self.of_maxima, self.all = unit, counts is None, np.arange(len(unit))
        self.counts = np.broadcast_to(unit.shape[1] if counts is None else counts, len(unit))

        def height(points: Floats) -> Floats:
            return self._at(lambda bent: bent.top, self.all, points)

        self._heights = heights = height(np.tile(_GRID, (len(unit), 1)))
        # The likelihood is unbounded where the bound meets a value, so the maximum is the highest local one.
        inner = heights[:, 1:-1]
        peaks = np.where((inner > heights[:, :-2] + 1e-12) & (inner >= heights[:, 2:]), inner, -np.inf)
        point, step = _climbed(height, _GRID[1 + peaks.argmax(axis=1)], np.full(len(unit), _STEP), 6)[:2]
        # A parabola finds the top more closely than a comparison of rounded heights could.
        left, middle, right = height(point[:, None] + step[:, None] * [-1, 0, 1]).T
        self._point = point + step * np.clip(
            (right - left) / np.maximum(4 * middle - 2 * (left + right), 1e-300), -1, 1
        )
        self._best = best = _Bent(self, self.all, np.sinh(self._point))
        self.shape = best.t / best.b
        self.found = np.isfinite(peaks.max(axis=1)) & (self.shape > -1)
        # Below a shape of -1/2 the information is infinite (Smith 1985).
        self.regular = self.found & (self.shape > -0.5) & (best.top >= heights[:, 0])
        place = best.level(best.b, 0, 0) if self.of_maxima else np.zeros(len(unit))
        self.location, self.scale = best.unbent(place), np.exp(best.t * place) / (best.b * exprel(best.t))

    def limits(self, rows: Rows, level: Floats, reduced: Floats | None) -> Floats:
        """The least and greatest value over the laws that the likelihood-ratio test accepts, as two rows.

        The value is the level above which exp(-reduced) values are expected, or else the shape. Only shapes
        from -1 count. It is NaN where the likelihood never falls far enough as the shape grows.
        """
        cut = self._best.top[rows] - ndtri((1 - level) / 2) ** 2 / (2 * self.counts[rows])
        point, outside = self._point[rows], self._heights[rows] < cut[:, None]
        low = np.where(outside & (point[:, None] > _GRID), _GRID, _GRID[0]).max(axis=1)
        high = np.where(outside & (point[:, None] < _GRID), _GRID, np.inf).min(axis=1)
        closed = np.isfinite(high)
        high = np.where(closed, high, point)
        # Both sides are searched at once, each as a maximum.
        side = np.repeat([-1.0, 1.0], len(rows))
        rows, cut, point, low, high = (np.tile(part, 2) for part in (rows, cut, point, low, high))
        target = () if reduced is None else (np.tile(reduced, 2),)

        def reach(points: Floats) -> Floats:
            inside = np.clip(points, low[:, None], high[:, None])
            return self._at(_Bent.reach, rows, inside, side, cut, *target)

        first = np.column_stack([point, np.linspace(low, high, 17, axis=1)])
        start = first[np.arange(len(rows)), reach(first).argmax(axis=1)]
        ends = side * _climbed(reach, start, (high - low) / 16, 8)[2]
        return np.where(closed, ends.reshape(2, -1), np.nan)

    def _at(self, function: Callable[..., Floats], rows: Rows, points: Floats, *columns: Floats) -> Floats:
        """A function of the bent samples, for each row at each of its points."""
        each, t = np.repeat(np.arange(len(rows)), points.shape[1]), np.sinh(points).ravel()
        size = max(1, _BLOCK // self.unit.shape[1])
        parts = (slice(start, start + size) for start in range(0, t.size, size))
        found = [function(_Bent(self, rows[each[p]], t[p]), *(c[each[p]] for c in columns)) for p in parts]
        return np.concatenate([[], *found]).reshape(points.shape)


class _Bent:
    """Samples, each under its own bend. `top` is the greatest log-likelihood per value, which is at `b`.

    In place of a stands `surplus`: the logarithm of the number of values expected over the number seen.
    """

    def __init__(self, of: Likelihood, rows: Rows, t: Floats) -> None:
        x, self.t, self._count, column = of.unit[rows], t, of.counts[rows], t[:, None]
        with np.errstate(invalid="ignore"):
            logs = np.log1p(np.expm1(column) * x)
            logs[t < -1] = np.log(1 - x[t < -1] + np.exp(column[t < -1]) * x[t < -1])
            g = np.where(column == 0, x, logs / column)
        self._mean = g.sum(axis=1) / self._count
        # Nothing else was seen above these: each maximum, or else the threshold.
        self._floors = g if of.of_maxima else np.zeros((len(t), 1))
        self._least_b = np.maximum(-t, 1e-12)
        self.b = self._best_b(0, 0, np.maximum(1 / self._mean, self._least_b))
        self.top = self._height(self.b, 0)[0]

    def level(self, b: Floats, surplus: Any, reduced: Any) -> Floats:
        return (self._sums(b)[0] + surplus + reduced) / b

    def unbent(self, g: Floats) -> Floats:
        with np.errstate(over="ignore"):
            return g * exprel(self.t * g) / exprel(self.t)

    def reach(self, side: Floats, cut: Floats, reduced: Floats | None = None) -> Floats:
        """`side` times the farthest level, or shape, on that side with a likelihood of `cut` or more."""
        room = np.maximum(self.top - cut, 0)
        value = self._far_shape(side, room) if reduced is None else self._far_level(side, room, reduced)
        return np.where(self.top >= cut - 1e-14, side * value, -np.inf)

    def _far_level(self, side: Floats, room: Floats, reduced: Floats) -> Floats:
        b = self.b

        def spare(distance: Floats) -> tuple[Floats, Floats]:
            nonlocal b
            surplus = side * distance
            b = self._best_b(surplus, reduced, b)
            _, by_b, by_surplus = self._score(b, surplus, reduced)
            height, slope = self._height(b, surplus)
            slope = -np.expm1(surplus) - slope * np.where(b > self._least_b, by_surplus / by_b, 0)
            return _on_root_scale(room, self.top - height, side * slope)

        # The surplus alone would use up the room within this distance.
        most = np.sqrt(2 * room) + room
        surplus = side * _falling_root(spare, most / (2 + np.abs(reduced)), 0, most)
        return self.unbent(self.level(self._best_b(surplus, reduced, b), surplus, reduced))

    def _far_shape(self, side: Floats, room: Floats) -> Floats:
        way = np.where(self.t < 0, side, -side)

        def spare(distance: Floats) -> tuple[Floats, Floats]:
            b = self.b * np.exp(way * distance)
            height, slope = self._height(b, 0)
            return _on_root_scale(room, self.top - height, way * b * slope)

        most = np.where(way < 0, np.log(self.b / self._least_b), 30)
        distance = _falling_root(spare, np.minimum(np.sqrt(room), most), 0, most)
        return self.t / (self.b * np.exp(way * distance))

    def _sums(self, b: Floats) -> tuple[Floats, Floats, Floats]:
        """The a at no surplus, and the mean and variance of the floors under the weights exp(-b g)."""
        weights = np.exp(-b[:, None] * self._floors)
        total, weighted = weights.sum(axis=1), weights * self._floors
        mean = weighted.sum(axis=1) / total
        return np.log(self._count / total), mean, (weighted * self._floors).sum(axis=1) / total - mean**2

    def _height(self, b: Floats, surplus: Any) -> tuple[Floats, Floats]:
        """The log-likelihood per value, and its slope in b."""
        a, mean, _ = self._sums(b)
        height = np.log(b * exprel(self.t)) + a + surplus - np.exp(surplus) - (b + self.t) * self._mean
        return height, 1 / b + mean - self._mean

    def _score(self, b: Floats, surplus: Any, reduced: Any) -> tuple[Floats, Floats, Floats]:
        """What is 0 at the likeliest law of those that share a level, and its slopes in b and the surplus."""
        (a, mean, variance), ratio = self._sums(b), np.exp(surplus)
        depth = a + surplus + reduced
        return (
            1 + b * (ratio * mean - self._mean) + (1 - ratio) * depth,
            mean - self._mean - ratio * b * variance,
            ratio * (b * mean - depth - 1) + 1,
        )

    def _best_b(self, surplus: Any, reduced: Any, start: Floats) -> Floats:
        return _falling_root(
            lambda b: self._score(b, surplus, reduced)[:2], start, -np.inf, np.inf, self._least_b
        )


def _on_root_scale(room: Floats, fall: Floats, slope: Floats) -> tuple[Floats, Floats]:
    """The room that is left and its slope. The square root of a fall in likelihood is nearly straight."""
    root = np.sqrt(np.maximum(fall, 1e-300))
    return np.sqrt(room) - root, slope / (2 * root)


def _falling_root(
    function: Callable[[Floats], tuple[Floats, Floats]], x: Floats, low: Any, high: Any, least: Any = 0
) -> Floats:
    """Newton's method inside a shrinking bracket. A root below `least` gives `least`."""
    done, last = np.zeros(x.shape, dtype=bool), np.inf
    for _ in range(200):
        value, slope = function(x)
        low, high = np.where(value > 0, x, low), np.where(value > 0, high, x)
        with np.errstate(all="ignore"):
            new, tolerance = np.maximum(x - value / slope, least), 1e-8 * x + 1e-14
            near = (np.abs(new - x) <= tolerance) & ((np.abs(value) < 1e-4) | (new == least))
            # Steps that do not shrink may be a cycle, which halving the bracket breaks.
            shrinks = (np.abs(new - x) < 0.9 * last) | np.isinf(high - low)
            new = np.where(near | ((low < new) & (new < high) & shrinks), new, (low + high) / 2)
        last = np.abs(new - x)
        x, done = np.where(done, x, new), done | near | (high - low <= tolerance / 1000)
        if done.all():
            return x
    raise FitError("the likelihood equations did not converge")


def _climbed(
    height: Callable[[Floats], Floats], point: Floats, step: Floats, rounds: int
) -> tuple[Floats, Floats, Floats]:
    """The highest point within a step of each, the last step, and the height. A round quarters the step."""
    for _ in range(rounds):
        step = step / 4
        heights = height(point[:, None] + step[:, None] * _NEARBY)
        point = point + step * _NEARBY[heights.argmax(axis=1)]
    return point, step, heights.max(axis=1)
