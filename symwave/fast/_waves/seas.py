"""Sea states."""

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays.checks import Result
from .._broadcast import broadcast
from .._kernel import Array
from .highest import highest_cov, highest_mean, highest_std


def tucker_draper_error(n: ArrayLike) -> Result:
    """The standard error of the Tucker-Draper estimate from n waves, over Hs."""
    return broadcast("tucker_draper_error", _error, n)


def _error(n: Array) -> Array:
    # Records repeat their counts, and each count costs a double integral.
    n, places = np.unique(n, return_inverse=True)
    first, second = highest_mean(n), highest_mean(n, rank=2)
    variances = (highest_std(n) / first) ** 2 + (highest_std(n, rank=2) / second) ** 2
    return np.sqrt(np.asarray(variances + 2 * highest_cov(n) / (first * second)) / 8)[places]
