"""The law of the height of one crest."""

import math

import numpy as np

from .._dispatch import method_for
from .._generated import crests, crests_scalar
from .._kernel import Array, select
from .._roots import crest_level, one_level
from . import integrals


# Rounding may take a probability just past 1.
@method_for("crest_sf", one=lambda x, eps: min(crests_scalar.crest_sf(x, eps), 1), smooth=True)
def _sf(x: Array, eps: Array) -> Array:
    return np.minimum(crests.crest_sf(x, eps), 1)


@method_for("crest_ppf", one=lambda p, eps: one_level(math.log1p(-p), math.log(p), eps))
def _ppf(p: Array, eps: Array) -> Array:
    return crest_level(np.log1p(-p), np.log(p), eps)


@method_for("crest_isf", one=lambda p, eps: one_level(math.log(p), math.log1p(-p), eps))
def _isf(p: Array, eps: Array) -> Array:
    return crest_level(np.log(p), np.log1p(-p), eps)


@method_for("crest_top_mean")
def _top_mean(n: Array, eps: Array) -> Array:
    return select((n, eps), (n == 1, lambda n, eps: crests.crest_moment(1, eps)), (True, integrals.top_mean))


method_for("crest_pdf", smooth=True)(crests.crest_pdf)
method_for("crest_cdf", smooth=True)(crests.crest_cdf)
