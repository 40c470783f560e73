"""The rank-th highest of n independent crests, and the error of Hs from the top two."""

from functools import partial

import numpy as np

from .. import _roots
from .._dispatch import method_for
from .._fitted import fitted
from .._generated import crests, highest, highest_scalar
from .._kernel import Array, select
from .._public import highest_cov, highest_mean, highest_std
from . import integrals


def _cdf(x: Array, n: Array, eps: Array, rank: int) -> Array:
    return np.minimum(highest.highest_cdf(x, n, eps, rank), 1)


def _one_cdf(x: float, n: float, eps: float, rank: int) -> float:
    return min(highest_scalar.highest_cdf(x, n, eps, rank), 1)


@method_for("highest_moment")
def _moment(r: int, n: Array, eps: Array, rank: int) -> Array:
    return select(
        (n, eps),
        (r == 0, lambda n, eps: 1),
        ((n == 1) & (r > 0), lambda n, eps: crests.crest_moment(r, eps)),
        ((eps == 1) & (n == 2 * rank - 1) & (r % 2 == 1), lambda n, eps: 0),
        (r == 1 and rank == 1, partial(fitted, "highest_mean")),
        (True, lambda n, eps: integrals.moment(r, n, eps, rank)),
    )


@method_for("highest_std")
def _deviation(n: Array, eps: Array, rank: int) -> Array:
    return fitted("highest_std", n, eps) if rank == 1 else integrals.deviation(n, eps, rank)


@method_for("highest_cov")
def _cov(n: Array, eps: Array, rank1: int, rank2: int) -> Array:
    if rank1 == rank2:
        return _deviation(n, eps, rank1) ** 2
    return integrals.covariance(n, eps, min(rank1, rank2), max(rank1, rank2))


method_for("highest_pdf", smooth=True)(highest.highest_pdf)
method_for("highest_cdf", one=_one_cdf, smooth=True)(_cdf)
method_for("highest_sf", smooth=True)(highest.highest_sf)
method_for("highest_ppf")(partial(_roots.quantile, upper=False))
method_for("highest_isf")(partial(_roots.quantile, upper=True))
method_for("highest_mean")(partial(_moment, 1))
method_for("highest_mode")(_roots.mode)


@method_for("tucker_draper_error")
def _error(n: Array) -> Array:
    # Records repeat their counts, and each count costs a double integral.
    n, places = np.unique(n, return_inverse=True)
    first, second = highest_mean(n), highest_mean(n, rank=2)
    variances = (highest_std(n) / first) ** 2 + (highest_std(n, rank=2) / second) ** 2
    return np.sqrt(np.asarray(variances + 2 * highest_cov(n) / (first * second)) / 8)[places]
