"""The law of d = ln(G / a), for a gamma variable G of whole shape a, in logarithms that do not cancel."""

from math import lgamma, log, pi

import numpy as np
from scipy import special

from .._kernel import Array

# Below this scipy's tails lose digits for a large shape, and in the end underflow.
_FAR_TAIL = 1e-40
_STIRLING = (1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188)


def log_density(a: int, d: Array) -> Array:
    if a < 20:
        at_zero = a * log(a) - a - lgamma(a)
    else:
        at_zero = log(a / (2 * pi)) / 2 - sum(c / a ** (2 * j + 1) for j, c in enumerate(_STIRLING))
    return at_zero + a * (d - np.expm1(d))


def log_tail(a: int, d: Array, upper: bool) -> Array:
    """The logarithm of the probability above d, or below it."""
    x = a * np.exp(d)
    tail = special.gammaincc(a, x) if upper else special.gammainc(a, x)
    result, far = np.log(tail), tail < _FAR_TAIL
    if far.any():
        result[far] = log_density(a, d[far]) + np.log(_poisson_sum(a, x[far], upper))
    return result


def _poisson_sum(a: int, x: Array, upper: bool) -> Array:
    """A far tail over the density: the Poisson terms on one side of a, which fall geometrically."""
    term = total = 1 / x if upper else np.full(x.shape, 1 / a)
    index = 1
    while (term > 1e-17 * total).any():
        term = term * ((a - index) / x if upper else x / (a + index))
        total, index = total + term, index + 1
    return total
