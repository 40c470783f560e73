"""The rank-th highest of n independent crests, and the error of Hs from the top two."""

from collections.abc import Callable
from functools import partial

import numpy as np

from .._dispatch import method_for
from .._fitted import BOTH, DEVIATION, MEAN, RANKS, fitted, fitted_at_one_point
from .._generated import crests, crests_scalar, highest, highest_scalar
from .._kernel import Array, select
from .._roots import mode, one_mode, one_quantile, quantile
from . import integrals

# The series that give the first two moments.
_SERIES = {1: MEAN, 2: BOTH}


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
        (r in _SERIES and rank <= RANKS, lambda n, eps: fitted(_SERIES[r], n, eps, rank)),
        (True, lambda n, eps: integrals.moment(r, n, eps, rank)),
    )


def _one_moment(r: int, n: float, eps: float, rank: int) -> float:
    """NaN leaves the point to the array code."""
    if n == 1 and r >= 0:
        return crests_scalar.crest_moment(r, eps)
    if r == 1 and eps == 1 and n == 2 * rank - 1:
        return 0
    return fitted_at_one_point(_SERIES[r], n, eps, rank) if r in _SERIES and rank <= RANKS else np.nan


def _deviation(n: Array, eps: Array, rank: int) -> Array:
    return fitted(DEVIATION, n, eps, rank) if rank <= RANKS else integrals.deviation(n, eps, rank)


def _one_deviation(n: float, eps: float, rank: int) -> float:
    return fitted_at_one_point(DEVIATION, n, eps, rank) if rank <= RANKS else np.nan


@method_for("highest_cov")
def _cov(n: Array, eps: Array, rank1: int, rank2: int) -> Array:
    if rank1 == rank2:
        return _deviation(n, eps, rank1) ** 2
    return integrals.covariance(n, eps, min(rank1, rank2), max(rank1, rank2))


method_for("highest_pdf", smooth=True)(highest.highest_pdf)
method_for("highest_cdf", one=_one_cdf, smooth=True)(_cdf)
method_for("highest_sf", smooth=True)(highest.highest_sf)
method_for("highest_ppf", one=partial(one_quantile, False))(partial(quantile, False))
method_for("highest_isf", one=partial(one_quantile, True))(partial(quantile, True))
method_for("highest_moment", one=_one_moment)(_moment)
method_for("highest_mean", one=partial(_one_moment, 1))(partial(_moment, 1))
method_for("highest_std", one=_one_deviation)(_deviation)
method_for("highest_mode", one=one_mode)(mode)


def _error(fit: Callable[..., Array], n: Array) -> Array:
    first, second, *deviations = (
        fit(each, n, np.float64(0), rank) for each in (MEAN, DEVIATION) for rank in (1, 2)
    )
    variances = (deviations[0] / first) ** 2 + (deviations[1] / second) ** 2
    # Records repeat their counts, and each count costs an integral.
    distinct, places = np.unique(n, return_inverse=True)
    covariance = integrals.covariance(distinct, np.zeros(distinct.size), 1, 2)[places.reshape(np.shape(n))]
    return np.sqrt((variances + 2 * covariance / (first * second)) / 8)


method_for("tucker_draper_error", one=partial(_error, fitted_at_one_point))(partial(_error, fitted))
