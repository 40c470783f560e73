"""Quantiles of the pivot of an exponential tail, which `symbolic.tail_pivot_cdf` defines.

The pivot is count ln(U / p) / S. U is the probability above the threshold, which has a beta law, and S is an
independent gamma variable.
"""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from ..._arrays.checks import Floats
from ..._errors import PrecisionError

_STEPS = (1 / 12, 1 / 36, 1 / 108)
_AGREEMENT = 1e-9


@lru_cache(maxsize=4096)
def pivot_quantile(outside: float, upper: bool, count: int, n: int, p: float) -> float:
    """The value with the probability `outside` above it, or below it. A finer rule confirms each root."""
    from scipy.optimize import brentq

    sign = -1 if upper else 1
    centre, width = np.log((count + 1) / (n + 1) / p), 1.0
    tail = _tail(upper, count, n, p, _STEPS[0])
    for step in _STEPS[1:]:
        while sign * (tail(centre - width) - outside) > 0 or sign * (tail(centre + width) - outside) < 0:
            width *= 4
        root = brentq(lambda w, f: f(w) - outside, centre - width, centre + width, args=(tail,), xtol=1e-14)
        tail = _tail(upper, count, n, p, step)
        if abs(tail(root) - outside) <= _AGREEMENT * outside:
            return float(root)
    raise PrecisionError("the limits of the exponential tail did not converge")


def _tail(upper: bool, count: int, n: int, p: float, step: float) -> Callable[[float], float]:
    """The probability above or below w. It integrates over the variable that moves the pivot less."""
    from scipy import special

    # The tanh-sinh rule on (0, 1), with each node's distance from both ends.
    t = np.arange(-round(3.5 / step), round(3.5 / step) + 1) * step
    start, end = special.expit(np.pi * np.sinh(t)), special.expit(-np.pi * np.sinh(t))
    weights = step * np.pi * np.cosh(t) * start * end
    a, b = count + 1, n - count
    under, over = special.betainc(a, b, p), special.betaincc(a, b, p)

    @lru_cache
    def log_ratios(positive: bool) -> Floats:
        """ln(U / p) at the nodes, on the side of p that gives the pivot this sign."""
        below, above = (under + over * start, over * end) if positive else (under * start, over + under * end)
        # Nodes this far out carry no weight, and the inverses are not reliable there.
        below, above, low = np.maximum(below, 1e-40), np.maximum(above, 1e-40), below < 0.5
        u = np.concatenate([special.betaincinv(a, b, below[low]), special.betainccinv(a, b, above[~low])])
        return np.log(u / p)

    def over_threshold(w: float) -> float:
        same, other = (over, under) if w > 0 else (under, over)
        sums = np.maximum(count * log_ratios(w > 0) / w, 0)
        if upper == (w > 0):
            return same * (weights @ special.gammainc(count, sums))
        return other + same * (weights @ special.gammaincc(count, sums))

    def over_sum(w: float) -> float:
        # U cannot pass 1, so larger sums than this leave the pivot below w.
        most = -count * np.log(p) / w if w > 0 else np.inf
        inside, beyond = special.gammainc(count, most), special.gammaincc(count, most)
        below, low = inside * start, inside * start < 0.5
        sums = np.concatenate(
            [special.gammaincinv(count, below[low]), special.gammainccinv(count, beyond + inside * end[~low])]
        )
        u = np.minimum(p * np.exp(w * sums / count), 1)
        if upper:
            return inside * (weights @ special.betaincc(a, b, u))
        return beyond + inside * (weights @ special.betainc(a, b, u))

    return lambda w: over_sum(w) if w * w < b / (n + 1) else over_threshold(w)
