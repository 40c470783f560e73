"""Standard spectra, and their spreading over directions."""

from functools import lru_cache

import numpy as np

from ._dispatch import method_for
from ._generated import spectra as generated
from ._generated import spectra_scalar
from ._jonswap_moments import moment_ratio
from ._kernel import Array


def _jonswap(f: Array, hs: Array, tp: Array, gamma: Array) -> Array:
    # The frequencies of one spectrum share a gamma, and each gamma costs an integral.
    distinct, places = np.unique(gamma, return_inverse=True)
    area = _area(float(distinct[0])) if distinct.size == 1 else moment_ratio(0, distinct)[places]
    return generated.jonswap_unscaled(f, hs, tp, gamma) / area


def _one_jonswap(f: float, hs: float, tp: float, gamma: float) -> float:
    return spectra_scalar.jonswap_unscaled(f, hs, tp, gamma) / _area(gamma)


@lru_cache(maxsize=64)
def _area(gamma: float) -> float:
    return float(moment_ratio(0, np.array([gamma]))[0])


method_for("jonswap_spectrum", one=_one_jonswap)(_jonswap)
method_for("jonswap_moment_ratio")(moment_ratio)
