"""The rank-th highest of n independent crests."""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays.checks import Result
from .. import _roots
from .._broadcast import broadcast
from .._fitted import fitted
from .._generated import crests, highest, highest_scalar
from .._kernel import Array, select
from . import integrals


def highest_pdf(x: ArrayLike, n: ArrayLike, eps: ArrayLike = 0, rank: ArrayLike = 1) -> Result:
    """The density of the rank-th highest of n crests."""
    return broadcast("highest_pdf", highest.highest_pdf, x, n, eps, rank, smooth=True)


def highest_cdf(x: ArrayLike, n: ArrayLike, eps: ArrayLike = 0, rank: ArrayLike = 1) -> Result:
    """The probability that the rank-th highest of n crests is at most x."""
    return broadcast("highest_cdf", _cdf, x, n, eps, rank, one=_one_cdf, smooth=True)


def highest_sf(x: ArrayLike, n: ArrayLike, eps: ArrayLike = 0, rank: ArrayLike = 1) -> Result:
    """The probability that the rank-th highest of n crests exceeds x."""
    return broadcast("highest_sf", highest.highest_sf, x, n, eps, rank, smooth=True)


def highest_ppf(p: ArrayLike, n: ArrayLike, eps: ArrayLike = 0, rank: ArrayLike = 1) -> Result:
    """The height that the rank-th highest of n crests stays below with probability p."""
    return broadcast("highest_ppf", partial(_roots.quantile, upper=False), p, n, eps, rank)


def highest_isf(p: ArrayLike, n: ArrayLike, eps: ArrayLike = 0, rank: ArrayLike = 1) -> Result:
    """The height that the rank-th highest of n crests exceeds with probability p."""
    return broadcast("highest_isf", partial(_roots.quantile, upper=True), p, n, eps, rank)


def highest_moment(r: ArrayLike, n: ArrayLike, eps: ArrayLike = 0, rank: ArrayLike = 1) -> Result:
    """The r-th raw moment of the rank-th highest of n crests. A negative r needs eps = 0."""
    return broadcast("highest_moment", _moment, r, n, eps, rank)


def highest_mean(n: ArrayLike, eps: ArrayLike = 0, rank: ArrayLike = 1) -> Result:
    """The mean of the rank-th highest of n crests."""
    return broadcast("highest_mean", partial(_moment, 1), n, eps, rank)


def highest_std(n: ArrayLike, eps: ArrayLike = 0, rank: ArrayLike = 1) -> Result:
    """The standard deviation of the rank-th highest of n crests."""
    return broadcast("highest_std", _deviation, n, eps, rank)


def highest_mode(n: ArrayLike, eps: ArrayLike = 0, rank: ArrayLike = 1) -> Result:
    """The most likely value of the rank-th highest of n crests."""
    return broadcast("highest_mode", _roots.mode, n, eps, rank)


def highest_cov(n: ArrayLike, eps: ArrayLike = 0, rank1: ArrayLike = 1, rank2: ArrayLike = 2) -> Result:
    """The covariance of two ranks among n crests."""
    return broadcast("highest_cov", _cov, n, eps, rank1, rank2)


def _cdf(x: Array, n: Array, eps: Array, rank: int) -> Array:
    return np.minimum(highest.highest_cdf(x, n, eps, rank), 1)


def _one_cdf(x: float, n: float, eps: float, rank: int) -> float:
    return min(highest_scalar.highest_cdf(x, n, eps, rank), 1)


def _moment(r: int, n: Array, eps: Array, rank: int) -> Array:
    return select(
        (n, eps),
        (r == 0, lambda n, eps: 1),
        ((n == 1) & (r > 0), lambda n, eps: crests.crest_moment(r, eps)),
        ((eps == 1) & (n == 2 * rank - 1) & (r % 2 == 1), lambda n, eps: 0),
        (r == 1 and rank == 1, partial(fitted, "highest_mean")),
        (True, lambda n, eps: integrals.moment(r, n, eps, rank)),
    )


def _deviation(n: Array, eps: Array, rank: int) -> Array:
    return fitted("highest_std", n, eps) if rank == 1 else integrals.deviation(n, eps, rank)


def _cov(n: Array, eps: Array, rank1: int, rank2: int) -> Array:
    if rank1 == rank2:
        return _deviation(n, eps, rank1) ** 2
    return integrals.covariance(n, eps, min(rank1, rank2), max(rank1, rank2))
