"""The law of Weissman's pivot W = -(c + D) / exp(E), where c = ln(k period).

D and E are the logarithms of independent gamma variables of shapes k and k - 1, scaled to mean 1. The smaller
tail is one integral along the curve W = w, of the density of one variable times a tail of the other.
"""

import numpy as np
from scipy import special

from ..._errors import PrecisionError
from .._dispatch import method_for
from .._kernel import Array
from . import pivot_central
from .log_gamma import log_density, log_tail

_ROWS_AT_ONCE = 512
# The nodes lie at _SPREAD * sinh(tau) widths from the peak, for tau between these ends.
_SPREAD, _FIRST, _LAST = 4.0, -7.5, 4.5
_AGREEMENT = 2e-12
_LOG_NEGLIGIBLE = -900.0
_LARGEST = np.finfo(float).max


@method_for("weissman_pivot_cdf")
def _cdf(w: Array, k: int, period: Array) -> Array:
    result = np.where(np.isinf(w), w > 0, pivot_central.cdf(w, np.full(w.size, float(k)), period))
    if not (rows := np.isnan(result)).any():
        return result
    result[rows] = np.exp(_log_law(w[rows], k, np.log(k * period[rows]), np.ones(rows.sum()))[0])
    return result


@method_for("weissman_pivot_ppf", grouped=False)
def _ppf(p: Array, k: Array, period: Array) -> Array:
    result = pivot_central.quantile(p, k, period)
    left = np.isnan(result)
    for count in np.unique(k[left]):
        rows = left & (k == count)
        result[rows] = _any_quantile(p[rows], int(count), period[rows])
    return result


def _any_quantile(p: Array, k: int, period: Array) -> Array:
    """Newton's method for ln(-ln tail) in asinh(w), within a bracket."""
    side, tail, c = np.where(p <= 0.5, 1.0, -1.0), np.minimum(p, 1 - p), np.log(k * period)
    result, rows = -side * np.inf, np.flatnonzero(tail > 0)
    outer, inner = (_corner(q, k, c, side) for q in (np.maximum(tail / 2, 5e-324), np.sqrt(tail)))
    outer, inner = outer - side / 64, inner + side / 64
    x = (outer + inner) / 2
    for _ in range(80):
        w = np.clip(np.sinh(x[rows]), -_LARGEST, _LARGEST)
        found, slope = _log_law(w, k, c[rows], side[rows])
        wanted = np.log(tail[rows])
        step = side[rows] * np.log(wanted / found) * found / np.exp(slope - found)
        done = np.abs(step) < 1e-9
        result[rows[done]] = (w + step * np.hypot(1, w))[done]
        outer[rows] = np.where(found < wanted, x[rows], outer[rows])
        inner[rows] = np.where(found < wanted, inner[rows], x[rows])
        moved = x[rows] + step
        inside = (moved - outer[rows]) * (moved - inner[rows]) < 0
        x[rows] = np.where(inside, moved, (outer[rows] + inner[rows]) / 2)
        rows = rows[~done]
        if not rows.size and np.isfinite(result[tail > 0]).all():
            return result
    raise PrecisionError("a quantile of the pivot is out of the reach of float64; use symwave.precise")


def _corner(q: Array, k: int, c: Array, side: Array) -> Array:
    """asinh of a w whose tail holds from q^2 to 2 q: D and E are each at a quantile q."""
    gamma = np.where(side > 0, special.gammainccinv(k, q), special.gammaincinv(k, q))
    top = -c - np.log(gamma / k)
    bottom = np.where(side * top < 0, special.gammaincinv(k - 1, q), special.gammainccinv(k - 1, q))
    return np.arcsinh(np.clip(top * (k - 1) / bottom, -_LARGEST, _LARGEST))


def _log_law(w: Array, k: int, c: Array, side: Array) -> tuple[Array, Array]:
    """ln of the lower tail (side 1) or the upper (side -1), and ln of the density of asinh(W)."""
    near_median = -(c + np.log1p(-1 / (3 * k))) / (1 - 1 / (3 * (k - 1)))
    below, steep = w < near_median, np.abs(w) > 1
    tail, density = np.empty((2, w.size))
    kinds = 4 * below + 2 * steep + (w < 0)
    for kind in np.unique(kinds):
        group = np.flatnonzero(kinds == kind)
        for start in range(0, group.size, _ROWS_AT_ONCE):
            rows = group[start : start + _ROWS_AT_ONCE]
            tail[rows], density[rows] = _smaller_tail(w[rows], k, c[rows], bool(below[rows[0]]))
    return np.where(below == (side > 0), tail, np.log1p(-np.exp(tail))), density


def _peak(w: Array, k: int, c: Array) -> Array:
    """max(1, |w|) exp(E) where the joint density is highest along the curve. Beyond the ends it is nil."""
    size = np.maximum(1, np.abs(w))
    at, reach = np.zeros(w.shape), 12.0
    while reach > 1e-6:
        u = np.exp(at)
        rising = k * (w / size) * u * np.expm1(-c - w / size * u) + k > (k - 1) * (u / size)
        at, reach = at + np.where(rising, reach, -reach), reach / 2
    return np.exp(at)


def _smaller_tail(w: Array, k: int, c: Array, below: bool) -> tuple[Array, Array]:
    """`_log_law` for values of w of one sign, all within 1 of zero or all beyond."""
    size, u = np.maximum(1, np.abs(w)), _peak(w, k, c)
    shift = w / size * u
    d0, e0 = -c - shift, np.log(u) - np.log(size)
    scale = _SPREAD / np.sqrt(k * (1 + shift**2 * np.exp(d0)))
    height = log_density(k, d0) + log_density(k - 1, e0) + np.log(u)
    # The density is taken from the narrower variable, so the tail of the other is smooth beside it.
    steep, outward = abs(w[0]) > 1, below == (w[0] < 0)

    def terms(rows: Array, tau: Array) -> Array:
        offset = scale[rows, None] * np.sinh(tau)
        d = np.minimum(d0[rows, None] - shift[rows, None] * np.expm1(np.minimum(offset, 50)), 300)
        e = np.minimum(e0[rows, None] + offset, 300)
        of_d, of_e = log_density(k, d) + np.log(u[rows, None]) + offset, log_density(k - 1, e)
        tail = (of_d if steep else of_e) - height[rows, None]
        live = tail > -70
        tail[live] += log_tail(k - 1, e[live], not outward) if steep else log_tail(k, d[live], below)
        return np.exp([tail, of_d + of_e - height[rows, None]]) * (scale[rows, None] * np.cosh(tau))

    sums = np.ones((2, w.size))
    rows, step = np.flatnonzero(height > _LOG_NEGLIGIBLE), 1 / 8
    first = terms(rows, np.arange(_FIRST, _LAST + step / 2, step))
    sums[:, rows] = step * first.sum(axis=-1)
    is_cut_short = (first[0][:, [0, -1]] > 1e-15 * sums[0, rows, None]).any()
    while rows.size:
        if step < 2**-9 or is_cut_short:
            raise PrecisionError("the law of the pivot did not converge in float64; use symwave.precise")
        coarse = sums[0, rows]
        between = terms(rows, np.arange(_FIRST + step / 2, _LAST, step))
        sums[:, rows] = (sums[:, rows] + step * between.sum(axis=-1)) / 2
        rows, step = rows[~(np.abs(sums[0, rows] - coarse) <= _AGREEMENT * coarse)], step / 2
    tail, density = np.log(sums) + height
    if steep and not outward:  # W is also on this side of w whenever it has the other sign
        tail = np.logaddexp(tail, log_tail(k, np.minimum(-c, 300), below))
    return tail, density + np.log(np.hypot(1, w) / size)
