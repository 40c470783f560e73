"""The law of the height of one crest."""

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays.checks import Result
from .. import _roots
from .._broadcast import broadcast
from .._generated import crests, crests_scalar
from .._kernel import Array, select
from . import central as _central
from . import integrals


def crest_pdf(x: ArrayLike, eps: ArrayLike) -> Result:
    """Rice's density of the height x of a crest."""
    return broadcast("crest_pdf", crests.crest_pdf, x, eps, smooth=True)


def crest_cdf(x: ArrayLike, eps: ArrayLike) -> Result:
    """The probability that a crest is at most x."""
    return broadcast("crest_cdf", crests.crest_cdf, x, eps, smooth=True)


def crest_sf(x: ArrayLike, eps: ArrayLike) -> Result:
    """The probability that a crest exceeds x."""
    return broadcast("crest_sf", _sf, x, eps, one=_one_sf, smooth=True)


def crest_ppf(p: ArrayLike, eps: ArrayLike) -> Result:
    """The height that a crest stays below with probability p."""
    return broadcast("crest_ppf", _ppf, p, eps)


def crest_isf(p: ArrayLike, eps: ArrayLike) -> Result:
    """The height that a crest exceeds with probability p."""
    return broadcast("crest_isf", _isf, p, eps)


def crest_moment(r: ArrayLike, eps: ArrayLike) -> Result:
    """The r-th raw moment of the height of a crest."""
    return broadcast("crest_moment", crests.crest_moment, r, eps)


def crest_top_mean(n: ArrayLike, eps: ArrayLike) -> Result:
    """The mean height of the highest 1/n of all crests."""
    return broadcast("crest_top_mean", _top_mean, n, eps)


def _sf(x: Array, eps: Array) -> Array:
    central = np.size(x) >= _central.FEWEST_POINTS and x < _central.HIGHEST
    return np.minimum(select((x, eps), (central, _central.exceedance), (True, crests.crest_sf)), 1)


def _one_sf(x: float, eps: float) -> float:
    return min(crests_scalar.crest_sf(x, eps), 1)


def _ppf(p: Array, eps: Array) -> Array:
    return _roots.crest_level(np.log1p(-p), np.log(p), eps)


def _isf(p: Array, eps: Array) -> Array:
    return _roots.crest_level(np.log(p), np.log1p(-p), eps)


def _top_mean(n: Array, eps: Array) -> Array:
    return select((n, eps), (n == 1, lambda n, eps: crests.crest_moment(1, eps)), (True, integrals.top_mean))
