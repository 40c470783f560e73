"""The rank-th highest of n independent crests, and the error of Hs from the top two."""

from fractions import Fraction
from functools import lru_cache, partial

from flint import arb
from mpmath import mpf

from ..._sums.moments import is_symmetric, moments
from ...symbolic import tucker_draper_error
from .. import _roots
from .._driver import method_for, narrowed, unchecked
from .._expressions import settle
from . import integrals

method_for("highest_ppf")(_roots.quantile)
method_for("highest_mode")(_roots.mode)


@method_for("highest_isf")
def _isf(p: Fraction, n: Fraction, eps: Fraction, rank: int, digits: int) -> mpf:
    return _roots.quantile(1 - p, n, eps, rank, digits)


@method_for("highest_moment")
def _moment(r: int, n: Fraction, eps: Fraction, rank: int, digits: int) -> mpf:
    if r == 0:
        return mpf(1)
    if r % 2 and is_symmetric(n, eps, rank):
        return mpf(0)
    if n == 1 and r > 0:
        return unchecked("crest_moment", (r, eps), digits)
    return narrowed(lambda aim: _moments(1 if r == 2 else r, n, eps, rank, digits, aim)[0][r], digits)


method_for("highest_mean")(partial(_moment, 1))


@method_for("highest_std")
def _std(n: Fraction, eps: Fraction, rank: int, digits: int) -> mpf:
    return narrowed(lambda aim: _moments(1, n, eps, rank, digits, aim)[1].sqrt(), digits)


@method_for("highest_cov")
def _cov(n: Fraction, eps: Fraction, rank1: int, rank2: int, digits: int) -> mpf:
    if rank1 == rank2:
        return narrowed(lambda aim: _moments(1, n, eps, rank1, digits, aim)[1], digits)
    return narrowed(partial(integrals.covariance, n, eps, min(rank1, rank2), max(rank1, rank2)), digits)


@lru_cache(maxsize=256)
def _moments(
    r: int, n: Fraction, eps: Fraction, rank: int, digits: int, aim: int
) -> tuple[dict[int, arb], arb]:
    """Raw moments by order, and the variance. With order 1 comes order 2, which is often wanted next."""
    return next(moments({n: (1, 2) if r == 1 else (r,)}, eps, rank, digits, aim - digits))[1:]


@method_for("tucker_draper_error")
def _error(n: Fraction, digits: int) -> mpf:
    return settle(tucker_draper_error(n), {}, digits)
