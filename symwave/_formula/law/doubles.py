"""The rank-th highest of n values of a law in float64: the work of `fast`. NaN means "ask `precise`".

The law's quantile is tabulated once, against t = ln(cdf / sf). In t the density of every rank is known,
smooth and no narrower than 1 / sqrt(rank). So a moment is a short trapezoidal sum.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from math import inf

import numpy as np
from flint import arb
from numpy.polynomial import Chebyshev
from scipy import special

from ..._arrays.checks import Floats
from ..._lambdify import lambdify
from ..._numeric.arithmetic import Unresolved
from ..._precision import working_digits
from .curve import Curve, resolved
from .pieces import placed

_DEGREE, _MOST_SPLITS = 20, 10
_STEPS = np.arange(-192, 193) / 32
_TOLERANCE = 1e-11


class Doubles:
    def __init__(self, curve: Curve) -> None:
        self._curve, self._panels, self._functions = curve, dict[tuple, Chebyshev | None](), dict[int, list]()
        with working_digits(30):
            self._ends = [tuple(map(float, curve.ends(piece))) for piece in range(len(curve.pieces))]
        self.low, self.high = self._ends[0][0], self._ends[-1][1]

    def _coordinate(self, t: float, start: list[float]) -> float:
        """The logarithm of the distance from a finite end, or its like, which keeps the tails' digits."""
        curve = self._curve
        with working_digits(28):
            piece, u = curve.place(arb(t), 18, start=start[0])
            start[0] = float(u)
            if len(curve.pieces) == 1:
                return float(u if self.low > -inf or self.high < inf else u.asinh())

            def compute() -> arb:
                x, low, high = placed(*curve.ends(piece), u.mid())[0], curve.ends(0)[0], curve.ends(-1)[1]
                gaps = [gap.log() if gap.is_finite() else arb(0) for gap in (x - low, high - x)]
                return gaps[0] - gaps[1] if low.is_finite() or high.is_finite() else x.asinh()

            return float(resolved(compute, lambda value: value.rad() < 1e-18))

    def _tabulated(self, t: Floats, low: float, high: float, splits: int = 0) -> Floats:
        if (low, high) not in self._panels:
            found, start = None, [0.0]
            with suppress(Unresolved):
                sample = np.vectorize(lambda each: self._coordinate(each, start), otypes=[float])
                found = Chebyshev.interpolate(sample, _DEGREE, (low, high))
                found = (
                    found
                    if np.abs(found.coef[-3:]).max() < 2e-14 * max(1, np.abs(found.coef).max())
                    else None
                )
            self._panels[low, high] = found
        if (panel := self._panels[low, high]) is not None:
            return panel(t)
        result, middle = np.full(t.shape, np.nan), (low + high) / 2
        for rows, ends in ((t < middle, (low, middle)), (t >= middle, (middle, high))):
            if rows.any() and splits < _MOST_SPLITS:
                result[rows] = self._tabulated(t[rows], *ends, splits + 1)
        return result

    def level(self, t: Floats, from_the_top: bool = False) -> Floats:
        """x; or x less the upper end, where that is finite and is asked for."""
        u = np.full(t.shape, np.nan)
        keys = np.where(t < 0, -1, 1) * np.maximum(np.frexp(t)[1], 1)
        for key in np.unique(keys[abs(t) < 1024]):
            near, far = (2.0 ** (abs(key) - 1) if abs(key) > 1 else 0), 2.0 ** abs(key)
            rows = (keys == key) & np.isfinite(t)
            u[rows] = self._tabulated(t[rows], *((near, far) if key > 0 else (-far, -near)))
        if self.high == inf:
            return np.sinh(u) if self.low == -inf else self.low + np.exp(u)
        if self.low == -inf:
            return self.high * (not from_the_top) - np.exp(-u)
        gap = (self.high - self.low) * special.expit(-u)
        from_below = self.low + (self.high - self.low) * special.expit(u)
        return -gap if from_the_top else np.where(u > 0, self.high - gap, from_below)

    def law(self, role: str, x: Floats, n: Floats, rank: Floats) -> Floats:
        """The pdf, cdf or sf."""
        columns = [np.where(x <= self.low, 1.0, 0.0), np.where(x <= self.low, 0.0, 1.0), np.zeros(x.shape)]
        for piece, (low, high) in enumerate(self._ends):
            if (rows := (x >= low) & (x <= high) & np.isfinite(x)).any():
                for column, function in zip(columns, self._of_piece(piece), strict=True):
                    column[rows] = function(x[rows])
        above, below, density = columns
        if role == "pdf":
            others = np.where(above < 0.5, special.xlog1py(n - rank, -above), special.xlogy(n - rank, below))
            factors = sum(np.log(np.where(j < rank, (n - j) / max(j, 1), 1)) for j in range(int(rank.max())))
            result = np.exp(factors + special.xlogy(rank - 1, above) + others + np.log(density))
        else:
            result = _chance(role == "sf", above, below, n, rank)
        return np.where(np.isin(x, np.ravel(self._ends)) & np.isfinite(x), np.nan, result)

    def _of_piece(self, piece: int) -> list:
        if piece not in self._functions:
            sf, x = self._curve.pieces[piece].sf, self._curve.model.x
            with working_digits(30):
                inside = [[float(self._curve.node(piece, arb(0.3)).x)]]
            self._functions[piece] = [
                lambdify(part, x, check_at=inside) for part in (sf, 1 - sf, -sf.diff(x))
            ]
        return self._functions[piece]

    def quantile(self, role: str, p: Floats, n: Floats, rank: Floats) -> Floats:
        is_upper, chance = (p > 0.5) == (role == "ppf"), np.minimum(p, 1 - p)
        low, high = np.full(p.shape, -700.0), np.full(p.shape, 700.0)
        for _ in range(62):
            t = (low + high) / 2
            found = _chance(is_upper, special.expit(-t), special.expit(t), n, rank)
            is_past = (found < chance) == is_upper
            low, high = np.where(is_past, low, t), np.where(is_past, t, high)
        return self.level(np.where((abs(t) < 699) & (chance > 1e-290), t, np.nan))

    def moment(self, r: Floats, n: Floats, rank: Floats) -> Floats:
        return _settled(self._sums(n, rank, False, lambda x, weights: weights * x ** r[:, None]))

    def std(self, n: Floats, rank: Floats) -> Floats:
        def terms(x: Floats, weights: Floats) -> Floats:
            mean = np.nansum(weights * x, axis=1, keepdims=True)
            squares = weights * (x - mean) ** 2
            return np.where(np.nansum(squares, axis=1, keepdims=True) > 1e-6 * mean**2, squares, np.nan)

        return np.sqrt(_settled(self._sums(n, rank, True, terms)))

    def _sums(
        self, n: Floats, rank: Floats, from_the_top: bool, terms: Callable
    ) -> Iterator[tuple[Floats, Floats]]:
        """The terms and their weights, reaching ever farther into the tails."""
        t, logs = _nodes(n[:, None] - rank[:, None] + 1, rank[:, None])
        for depth in (45, 150, 600):
            weights = np.where(logs > -depth, np.exp(logs), 0)
            weights /= weights.sum(axis=1, keepdims=True)
            x = self.level(np.where(logs > -depth, t, np.nan), from_the_top)
            yield np.where(weights > 0, terms(x, weights), 0), weights

    def cov(self, n: float, higher: int, lower: int) -> float:
        """The higher one's sf is the lower one's times an independent beta variable."""
        (t, outer), (s, inner) = _nodes(n - lower + 1, lower), _nodes(lower - higher, higher)
        logs = outer[:, None] + inner
        rest = np.logaddexp(t[:, None] + np.logaddexp(0, s), s)  # the higher one's t
        for depth in (50, 150, 600):
            weights = np.where(logs > -depth, np.exp(logs), 0)
            x, y = (self.level(np.where(weights > 0, each, np.nan), True) for each in (rest, t[:, None]))
            x, y, weights = np.where(weights > 0, x, 0), np.where(weights > 0, y, 0), weights / weights.sum()
            means = (weights * x).sum(), (weights * y).sum()
            terms = weights * (x - means[0]) * (y - means[1])
            value, edge = terms.sum(), abs(terms[logs < 6 - depth]).sum()
            if (
                abs(4 * terms[::2, ::2].sum() - value) + edge
                < _TOLERANCE * value
                > 1e-17 * abs(np.prod(means))
            ):
                return value
        return np.nan


def _nodes(below: Floats | float, above: Floats | float) -> tuple[Floats, Floats]:
    """For the log odds of a beta variable: nodes, and their log weights, of which 0 is the top."""
    t = np.log(below / above) + 3 * np.sqrt(1 / below + 1 / above) * np.sinh(_STEPS)
    logs = np.log(np.cosh(_STEPS)) - above * np.logaddexp(0, t) - below * np.logaddexp(0, -t)
    return t, logs - logs.max(axis=-1, keepdims=True)


def _settled(attempts: Iterator[tuple[Floats, Floats]]) -> Floats:
    """A sum counts if its every other term gives as much, its outermost terms nothing, and little cancels."""
    result = np.array(np.nan)
    for terms, weights in attempts:
        total, size = terms.sum(axis=1), abs(terms).sum(axis=1)
        rows = np.arange(len(terms))
        edges = np.argmax(weights > 0, axis=1), -1 - np.argmax(weights[:, ::-1] > 0, axis=1)
        edge = sum(abs(terms[rows, column]) for column in edges)
        error = abs(2 * terms[:, ::2].sum(axis=1) - total) + 1e3 * edge + 1e-14 * size
        found = np.where(error < _TOLERANCE * abs(total), total, np.nan)
        result = np.where(np.isnan(result), found, result)
        if not (np.isnan(result) & (edge > 1e-16 * size)).any():
            break
    return result


def _chance(is_upper: Floats | bool, above: Floats, below: Floats, n: Floats, rank: Floats) -> Floats:
    """That the rank-th highest is above x, or below it, from whichever chance of one value is the smaller."""
    is_small, others = above < 0.5, n - rank + 1
    a, b, z = (
        np.where(is_small, rank, others),
        np.where(is_small, others, rank),
        np.where(is_small, above, below),
    )
    result, is_direct = np.empty(z.shape), is_small == is_upper
    for rows, function in ((is_direct, special.betainc), (~is_direct, special.betaincc)):
        result[rows] = function(a[rows], b[rows], z[rows])
    # scipy's error grows with n, to 3e-8 at n = 1e9. There the binomial terms are summed.
    term = np.where(is_small, special.xlog1py(n, -above), special.xlogy(n, below))
    lower, upper, odds = np.zeros(z.shape), np.zeros(z.shape), np.log(above / below)
    for j in range(int(rank.max() + 12 * np.sqrt(rank.max())) + 20):
        size = np.exp(term)
        lower, upper = lower + np.where(j < rank, size, 0), upper + np.where(j < rank, 0, size)
        term = term + odds + np.log((n - j) / (j + 1))
    summed = np.where(is_upper, np.where(lower < 0.5, 1 - lower, upper), lower)
    return np.where((n > 1000) & (below > 0), summed, result)
