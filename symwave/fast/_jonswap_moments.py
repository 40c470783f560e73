"""Moments of the JONSWAP shape, whose peak is at x = 1, by Gauss-Legendre panels in ln x."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from ._generated.spectra import jonswap_bell, pm_type_moment, pm_type_spectrum
from ._kernel import Array

LARGEST_CUT = 1e6
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(16)
# The shape has a kink at 0. Nothing is left of it below the first break, nor of gamma past the last.
_NEAR_PEAK = (-1, -0.8, -0.6, -0.45, -0.3, -0.2, -0.12, -0.06, 0, 0.06, 0.12, 0.2, 0.3, 0.45, 0.7)
_WITH_TAIL = (*_NEAR_PEAK, *np.arange(1, np.log(LARGEST_CUT) + 1))
# With this b, x^-5 exp(-b x^-4) is largest at 1.
PEAK_DECAY = 1.25


def moment_ratio(order: Array, gamma: Array) -> Array:
    """A moment over that for gamma = 1. Only what the enhancement adds is integrated."""
    added = _integral(np.expm1, order, gamma, _NEAR_PEAK, np.inf)
    return 1 + added / pm_type_moment(order, 1, PEAK_DECAY)


def whole_moment(order: float, gamma: Array) -> Array:
    """The moment, below order 4, of the shape whose area is 1."""
    distinct, places = np.unique(gamma, return_inverse=True)
    moment, area = (pm_type_moment(n, 1, PEAK_DECAY) * moment_ratio(n, distinct) for n in (order, 0))
    return (moment / area)[places].reshape(gamma.shape)


def cut_moment(order: Array, gamma: Array, cut: Array) -> Array:
    """The moment up to x = `cut`, from 1 to `LARGEST_CUT`, of the shape whose whole area is 1."""
    area = pm_type_moment(0, 1, PEAK_DECAY) * moment_ratio(0, gamma)
    return _integral(np.exp, order, gamma, _WITH_TAIL, np.log(cut)) / area


def _integral(
    raised: Callable[[Array], Array], order: Array, gamma: Array, breaks: tuple[float, ...], end: Array
) -> Array:
    order, log_gamma, end = (np.asarray(value)[..., None] for value in (order, np.log(gamma), end))
    total = 0.0
    for low, high in pairwise(breaks):
        half = (np.clip(end, low, high) - low) / 2
        x = np.exp(low + half * (1 + _NODES))
        plain = pm_type_spectrum(x.ravel(), 1, PEAK_DECAY).reshape(x.shape)
        bell = jonswap_bell(x.ravel(), 1).reshape(x.shape)
        total = total + (half * _WEIGHTS * plain * x ** (order + 1) * raised(log_gamma * bell)).sum(axis=-1)
    return total
