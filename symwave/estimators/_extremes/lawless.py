"""Lawless's conditional limits for a Gumbel law, in units of the maximum-likelihood fit A', B'.

Given the ancillaries a = (x - A') / B', the pivot z = B' / B has a density proportional to
z^(n - 2) exp(-z sum(a)) / S^n, where S is the sum of exp(-z a). Given z too, S exp((A - A') / B) has a gamma
law of shape n. The integrals run over v = ln z, in which the density is log-concave.
"""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np
from scipy.special import gammainc, gammaincc, gammainccinv, gammaincinv, ndtri

from ..._arrays.checks import Floats
from ..._arrays.rules import gauss_legendre
from ..._errors import FitError

# The panels are doubled until two results agree this well.
_TOLERANCE = 1e-9
_FIRST_PANELS, _MOST_PANELS = 3, 2**15
_ORDER = 20
# The density is cut where it is exp(-_DEPTH) of the tail probability.
_DEPTH = 30
_BLOCK = 2**18


def scale_limits(ancillaries: Floats, rows: np.ndarray, tail: Floats) -> Floats:
    """The lower and upper limits on B / B', for the samples that `rows` names."""
    return np.exp(-_refined(_scale_quantiles, ancillaries, rows, tail)[::-1])


def level_limits(ancillaries: Floats, rows: np.ndarray, tail: Floats, reduced: Floats) -> Floats:
    """The lower and upper limits on (A + B reduced - A') / B'."""
    return np.sinh(_refined(_level_quantiles, ancillaries, rows, tail, reduced))


def prediction_limits(ancillaries: Floats, rows: np.ndarray, tail: Floats, reduced: Floats) -> Floats:
    """The lower and upper limits on (X - A') / B', where X is the largest of exp(reduced) further values."""
    return np.sinh(_refined(partial(_level_quantiles, sides=_OF_MAXIMUM), ancillaries, rows, tail, reduced))


# Given z, the chances below and above, each with its inverse, in n and a bound on the gamma variable.
_OF_LEVEL = ((gammainc, gammaincinv), (gammaincc, gammainccinv))
# A further maximum is below with the chance exp(-gamma variable / bound), whose mean is (1 + 1 / bound)^-n.
_OF_MAXIMUM = (
    (lambda n, bound: np.exp(-n * np.log1p(1 / bound)), lambda n, p: 1 / np.expm1(-np.log(p) / n)),
    (lambda n, bound: -np.expm1(-n * np.log1p(1 / bound)), lambda n, p: 1 / np.expm1(-np.log1p(-p) / n)),
)


class _Pivot:
    """The law of v for each of several samples."""

    def __init__(self, ancillaries: Floats, tail: Floats, panels: int) -> None:
        self.count, self.panels = ancillaries.shape[1], panels
        self._least = ancillaries.min(axis=1, keepdims=True)
        self._gaps = ancillaries - self._least
        self._mean_gap = self._gaps.mean(axis=1, keepdims=True)
        self.all = np.arange(len(tail))
        self._top = self._logs(np.zeros((len(tail), 1)), self.all)[0]
        self.low, self.high = self._ends(_DEPTH - np.log(tail)[:, None]).T

    def between(self, low: Floats, high: Floats, rows: np.ndarray) -> tuple[Floats, Floats, Floats]:
        """Nodes v, their shares of the unnormalised law, and ln S at each."""
        nodes, weights = _rule(self.panels)
        length = (high - low)[:, None]
        v = low[:, None] + length * nodes
        log_density, log_sum = self._logs(v, rows)
        return v, length * weights * np.exp(log_density - self._top[rows]), log_sum

    def _logs(self, v: Floats, rows: np.ndarray) -> tuple[Floats, Floats]:
        z, gaps = np.exp(v), self._gaps[rows, None, :]
        pieces = np.array_split(z, min(z.shape[1], 1 + z.size * self.count // _BLOCK), axis=1)
        log_sum = np.log(np.hstack([np.exp(-piece[..., None] * gaps).sum(axis=-1) for piece in pieces]))
        log_density = (self.count - 1) * v - self.count * (z * self._mean_gap[rows] + log_sum)
        return log_density, log_sum - z * self._least[rows]

    def _ends(self, depth: Floats) -> Floats:
        """Where the log density has fallen by `depth`. It is concave, so the chords' steps stay outside."""
        v = np.sqrt(2 * depth / self.count) * [-1, 1]
        nudge = 1e-3 * np.sign(v) / np.sqrt(self.count)
        for _ in range(8):
            here, beyond = (self._logs(point, self.all)[0] - self._top + depth for point in (v, v + nudge))
            v = v - here * nudge / (beyond - here)
        return v + nudge


def _scale_quantiles(law: _Pivot, tail: Floats) -> list[Floats]:
    total = law.between(law.low, law.high, law.all)[1].sum(axis=1)

    def below(v: Floats, rows: np.ndarray) -> Floats:
        return law.between(law.low[rows], v, rows)[1].sum(axis=1) / total[rows]

    def above(v: Floats, rows: np.ndarray) -> Floats:
        return law.between(v, law.high[rows], rows)[1].sum(axis=1) / total[rows]

    return [_solved(chance, tail, law.low, law.high) for chance in (below, above)]


def _level_quantiles(law: _Pivot, tail: Floats, reduced: Floats, sides: Any = _OF_LEVEL) -> list[Floats]:
    """As asinh of the pivot, whose tails fall only as a power."""
    v, weights, log_sum = law.between(law.low, law.high, law.all)
    z, weights, offset = np.exp(v), weights / weights.sum(axis=1, keepdims=True), log_sum - reduced[:, None]

    def chance(given_z: Callable[..., Floats], s: Floats, rows: np.ndarray) -> Floats:
        with np.errstate(over="ignore", divide="ignore"):
            bound = np.exp(offset[rows] + np.sinh(s)[:, None] * z[rows])
            return (weights[rows] * given_z(law.count, bound)).sum(axis=1)

    found = []
    for given_z, inverse in sides:
        # A quantile of a mixture lies among those of its parts.
        parts = np.arcsinh((np.log(inverse(law.count, tail))[:, None] - offset) / z)
        found.append(_solved(partial(chance, given_z), tail, parts.min(axis=1) - 1, parts.max(axis=1) + 1))
    return found


def _solved(
    chance: Callable[[Floats, np.ndarray], Floats], tail: Floats, low: Floats, high: Floats
) -> Floats:
    from scipy.optimize.elementwise import find_root

    def miss(point: Floats, rows: np.ndarray) -> Floats:
        # On the normal scale a cdf is nearly straight.
        return ndtri(np.clip(chance(point, rows), 1e-300, 1 - 1e-16)) - ndtri(tail[rows])

    tolerances = {"xatol": _TOLERANCE / 1000, "xrtol": 0}
    found = find_root(miss, (low, high), args=(np.arange(len(tail)),), tolerances=tolerances)
    if not found.success.all():
        raise FitError("the confidence limits did not converge")
    return found.x


def _refined(
    quantiles: Callable[..., Any], ancillaries: Floats, rows: np.ndarray, *columns: Floats
) -> Floats:
    """Both quantiles for each row, once doubling the panels no longer moves them."""
    found = np.full((2, len(rows)), np.inf)
    pending, panels = np.arange(len(rows)), _FIRST_PANELS
    while pending.size:
        if panels > _MOST_PANELS:
            raise FitError("the integrals for the confidence limits did not converge")
        earlier = found[:, pending]
        size = max(1, _BLOCK // max(panels * _ORDER, ancillaries.shape[1]))
        for block in np.split(pending, range(size, pending.size, size)):
            law = _Pivot(ancillaries[rows[block]], columns[0][block], panels)
            found[:, block] = quantiles(law, *(column[block] for column in columns))
        pending = pending[~(np.abs(found[:, pending] - earlier) <= _TOLERANCE).all(axis=0)]
        panels *= 2
    return found


@cache
def _rule(panels: int) -> tuple[Floats, Floats]:
    """A composite Gauss-Legendre rule on (0, 1)."""
    shares, weights = gauss_legendre(_ORDER)
    starts = np.arange(panels)[:, None]
    return (starts + shares).ravel() / panels, np.tile(weights / panels, panels)
