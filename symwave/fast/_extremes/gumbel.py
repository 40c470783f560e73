"""The standard Gumbel law: its moments, and order statistics by the trapezoidal rule around each peak."""

import numpy as np
from scipy.special import digamma, zeta

from .._dispatch import method_for
from .._generated.constants import GUMBEL_MOMENTS
from .._kernel import Array

# In widths of the peak. The largest value has the longest tail to the right, and the smallest to the left.
_NODES = np.arange(-80, 181) / 5
_ROWS = 256


@method_for("gumbel_plotting_position", grouped=False)
def _positions(n: Array, rank: Array) -> Array:
    return np.exp(-np.exp(-_means(n, rank)))


@method_for("gumbel_order_mean", grouped=False)
def _means(n: Array, rank: Array) -> Array:
    blocks = (slice(start, start + _ROWS) for start in range(0, n.size, _ROWS))
    return np.concatenate([_block(n[rows, None], rank[rows, None]) for rows in blocks])


def _block(n: Array, rank: Array) -> Array:
    # u = -ln F is a sum of exponential spacings, whose mean and variance place the peak and give its width.
    rest = n - rank + 1
    centre = digamma(n + 1) - digamma(rest)
    offsets = np.sqrt(zeta(2, rest) - zeta(2, n + 1)) / centre * _NODES
    u = centre * np.exp(-offsets)
    log_above = np.where(u < np.log(2), np.log(-np.expm1(-u)), np.log1p(-np.exp(-u)))
    log_density = (rank - 1) * log_above - rest * u - offsets
    # Dividing by the sum of the weights spares the binomial coefficient, and its rounding.
    weights = np.exp(log_density - log_density.max(axis=1, keepdims=True))
    return (weights * offsets).sum(axis=1) / weights.sum(axis=1) - np.log(centre[:, 0])


method_for("gumbel_moment", one=GUMBEL_MOMENTS.__getitem__)(GUMBEL_MOMENTS.__getitem__)
