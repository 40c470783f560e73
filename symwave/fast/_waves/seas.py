"""Sea states."""

import numpy as np

from .._dispatch import method_for
from .._kernel import Array
from .._public import highest_cov, highest_mean, highest_std


@method_for("tucker_draper_error")
def _error(n: Array) -> Array:
    # Records repeat their counts, and each count costs a double integral.
    n, places = np.unique(n, return_inverse=True)
    first, second = highest_mean(n), highest_mean(n, rank=2)
    variances = (highest_std(n) / first) ** 2 + (highest_std(n, rank=2) / second) ** 2
    return np.sqrt(np.asarray(variances + 2 * highest_cov(n) / (first * second)) / 8)[places]
