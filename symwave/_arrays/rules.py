"""Rules of integration in float64."""

from functools import cache

import numpy as np

from . import Array


@cache
def gauss_legendre(degree: int) -> tuple[Array, Array]:
    """Nodes and weights for a mean over [0, 1]. scipy's would first import its linear algebra."""
    nodes, weights = np.polynomial.legendre.leggauss(degree)
    return (1 + nodes) / 2, weights / 2
