"""The everyday probabilities and quantiles of Weissman's pivot, in the notation of `weissman`.

For w < 0, W <= w when exp(E) <= (c + D) / |w|. That is one smooth integral over D > -c, whose nodes do not
depend on w.
"""

from functools import partial

import numpy as np
from scipy import special

from ..._arrays.rules import agreed, gauss_legendre
from .._kernel import Array, select

_RAREST, _FEWEST, _MOST = 1e-3, 5, 200
# Each of Halley's steps takes a finer rule. A last step this small shows that the rules agree too.
_DEGREES, _LAST_STEP = (20, 36, 50, 70, 96), 1e-8
_LOG_NEGLIGIBLE = 38
# Nearer to w = 0 the integrand has a step, which every rule might miss.
_LEAST_PIVOT = 0.5


def quantile(p: Array, k: Array, period: Array) -> Array:
    """NaN where the arguments are not everyday ones, or where the steps do not settle."""
    central = (np.minimum(p, 1 - p) >= _RAREST) & _is_everyday(k, period)
    return select((p, k, np.log(k * period)), (central, _solved), (True, lambda *_: np.nan))


def cdf(w: Array, k: Array, period: Array) -> Array:
    """NaN where the arguments or the value are not everyday ones, or where the rules disagree."""

    def rule(degree: int, w: Array, k: Array, c: Array) -> Array:
        weights, y = _nodes(degree, -1 / w, k, c)
        return (weights * special.gammainc(k - 1, y)).sum(axis=0)

    found = select(
        (w, k, np.log(k * period)),
        ((w < -_LEAST_PIVOT) & _is_everyday(k, period), partial(agreed, rule, _DEGREES[1:])),
        (True, lambda *_: np.nan),
    )
    return np.where(np.minimum(found, 1 - found) >= _RAREST, found, np.nan)


def _is_everyday(k: Array, period: Array) -> Array:
    return (k >= _FEWEST) & (k <= _MOST) & (k * period >= _FEWEST)


def _solved(p: Array, k: Array, c: Array) -> Array:
    """It solves for s = ln(-w), in which the law is nearly normal."""
    z = special.ndtri(p)
    spread = np.sqrt(1 / (k - 1) + 1 / (k * c * c))
    s = np.log(c - 0.5 / k) - 3 * np.log(1 - 1 / (9 * (k - 1)) + z * spread / 3)
    result, rows = np.full(p.size, np.nan), np.arange(p.size)
    for degree in _DEGREES:
        step = _halley(s[rows], p[rows], k[rows], c[rows], degree)
        s[rows] += step
        settled = (np.abs(step) < _LAST_STEP) & (degree > _DEGREES[0])
        result[rows[settled]], rows = -np.exp(s[rows[settled]]), rows[~settled]
        if not rows.size:
            break
    return result


def _nodes(degree: int, inverse: Array, k: Array, c: Array) -> tuple[Array, Array]:
    """A column for each point: weights over D, and the bounds on the other variable at w = -1 / inverse."""
    depth = _LOG_NEGLIGIBLE / k
    low = np.maximum(-c, -np.sqrt(2 * depth) - depth / 2 - 4 / k)
    shares, weights = gauss_legendre(degree)
    d = low + (np.log1p(depth + np.sqrt(2 * depth)) - low) * shares[:, None]
    weights = weights[:, None] * np.exp(k * (d - np.expm1(d)))
    # Scaling the weights by their own sum spares a constant that would cancel.
    weights *= special.gammaincc(k, k * np.exp(low)) / weights.sum(axis=0)
    return weights, (k - 1) * inverse * (c + d)


def _halley(s: Array, p: Array, k: Array, c: Array, degree: int) -> Array:
    weights, y = _nodes(degree, np.exp(-s), k, c)
    gap = (weights * special.gammainc(k - 1, y)).sum(axis=0) - p
    falls = weights * np.exp((k - 1) * np.log(y) - y - special.gammaln(k - 1))
    fall, bend = falls.sum(axis=0), (falls * (k - 1 - y)).sum(axis=0)
    return gap / (fall - gap * bend / (2 * fall))
