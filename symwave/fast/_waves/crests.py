"""The law of the height of one crest."""

import numpy as np

from .. import _roots
from .._dispatch import method_for
from .._generated import crests, crests_scalar
from .._kernel import Array, select
from . import central, integrals


def _sf(x: Array, eps: Array) -> Array:
    is_central = np.size(x) >= central.FEWEST_POINTS and x < central.HIGHEST
    return np.minimum(select((x, eps), (is_central, central.exceedance), (True, crests.crest_sf)), 1)


def _one_sf(x: float, eps: float) -> float:
    return min(crests_scalar.crest_sf(x, eps), 1)


@method_for("crest_ppf")
def _ppf(p: Array, eps: Array) -> Array:
    return _roots.crest_level(np.log1p(-p), np.log(p), eps)


@method_for("crest_isf")
def _isf(p: Array, eps: Array) -> Array:
    return _roots.crest_level(np.log(p), np.log1p(-p), eps)


@method_for("crest_top_mean")
def _top_mean(n: Array, eps: Array) -> Array:
    return select((n, eps), (n == 1, lambda n, eps: crests.crest_moment(1, eps)), (True, integrals.top_mean))


method_for("crest_pdf", smooth=True)(crests.crest_pdf)
method_for("crest_cdf", smooth=True)(crests.crest_cdf)
method_for("crest_sf", one=_one_sf, smooth=True)(_sf)
