"""The JONSWAP spectrum. Its shape has the peak at x = 1, and moments by Gauss-Legendre panels in ln x."""

import math
from collections.abc import Callable
from functools import cache, lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import factorial

from .._arrays.rules import gauss_legendre
from ._dispatch import method_for
from ._generated import spectra_scalar
from ._generated.spectra import jonswap_bell, jonswap_unscaled, pm_type_moment, pm_type_spectrum
from ._kernel import Array

LARGEST_CUT = 1e6
_BLOCK = 512
_SHARES, _WEIGHTS = gauss_legendre(16)
# The shape has a kink at 0. Nothing is left of it below the first break, nor of gamma past the last.
_NEAR_PEAK = (-1, -0.8, -0.6, -0.45, -0.3, -0.2, -0.12, -0.06, 0, 0.06, 0.12, 0.2, 0.3, 0.45, 0.7)
_WITH_TAIL = (*_NEAR_PEAK, *np.arange(1, np.log(LARGEST_CUT) + 1))
# With this b, x^-5 exp(-b x^-4) is largest at 1.
PEAK_DECAY = 1.25
# So many terms serve the orders from -10 to 4, and gamma up to 1e6.
_MIDDLE_ORDER, _POWERS_OF_ORDER, _POWERS_OF_GAMMA = -3, 26, 60


def moment_ratio(order: Array, gamma: Array) -> Array:
    """A moment over that for gamma = 1. What the enhancement adds is a series in ln gamma."""
    log_gamma = np.log(gamma)
    terms = _terms(order) if np.ndim(order) else _terms_of_one(float(order))
    return _summed(terms, log_gamma, np.max(log_gamma, initial=0))


def _one_moment_ratio(order: float, gamma: float) -> float:
    log_gamma = math.log(gamma)
    return _summed(_terms_of_one(order), log_gamma, log_gamma)


def _summed(terms: Array, log_gamma: Array, largest: float) -> Array:
    """The terms are positive, and fall faster than those of an exponential."""
    count = 17 + int(3 * largest)
    total = terms[count] * log_gamma
    for term in terms[count - 1 :: -1]:
        total += term
        total *= log_gamma
    return 1 + total


def _terms(order: Array) -> Array:
    """The coefficient of each power of ln gamma from the first, with a column for each order."""
    powers = np.vander(order - _MIDDLE_ORDER, _POWERS_OF_ORDER, increasing=True)
    return _double_series() @ powers.T / pm_type_moment(order, 1, PEAK_DECAY)


@lru_cache(maxsize=64)
def _terms_of_one(order: float) -> list[float]:
    return _terms(np.array([order]))[:, 0].tolist()


@cache
def _double_series() -> Array:
    """The integral of the shape times x^order (gamma^bell - 1), in powers of ln gamma and of the order."""
    x, weights, bell = _rule(_NEAR_PEAK, np.inf)
    in_gamma = np.cumprod(bell / np.arange(1, _POWERS_OF_GAMMA + 1)[:, None], axis=0)
    in_order = np.vander(np.log(x), _POWERS_OF_ORDER, increasing=True) / factorial(range(_POWERS_OF_ORDER))
    return in_gamma * (weights * x**_MIDDLE_ORDER) @ in_order


def whole_moment(order: float, gamma: Array) -> Array:
    """The moment, below order 4, of the shape whose area is 1."""
    moment, area = (pm_type_moment(n, 1, PEAK_DECAY) * moment_ratio(n, gamma) for n in (order, 0))
    return moment / area


def cut_moment(order: float, gamma: Array, cut: Array) -> Array:
    """The moment up to x = `cut`, from 1 to `LARGEST_CUT`, of the shape whose whole area is 1."""

    def below(log_gamma: Array, end: Array) -> Array:
        x, weights, bell = _rule(_WITH_TAIL, end)
        return (weights * x**order * np.exp(log_gamma[:, None] * bell)).sum(axis=-1)

    area = pm_type_moment(0, 1, PEAK_DECAY) * moment_ratio(0, gamma)
    return _in_blocks(below, np.log(gamma), np.log(cut)) / area


def _rule(breaks: ArrayLike, end: Array) -> tuple[Array, Array, Array]:
    """Along a new last axis: nodes up to ln x = `end`, their weights times the plain shape, and the bell."""
    low, high = np.asarray(breaks)[:-1, None], np.asarray(breaks)[1:, None]
    width = np.clip(np.asarray(end)[..., None, None], low, high) - low
    x = np.exp(low + width * _SHARES).ravel()
    weights = (width * _WEIGHTS).ravel() * x * pm_type_spectrum(x, 1, PEAK_DECAY)
    shape = (*np.shape(end), low.size * _SHARES.size)
    return x.reshape(shape), weights.reshape(shape), jonswap_bell(x, 1).reshape(shape)


def _in_blocks(compute: Callable[..., Array], *values: Array) -> Array:
    """Each point takes hundreds of nodes, so only so many are held at once."""
    arrays = np.broadcast_arrays(*values)
    columns, result = [array.ravel() for array in arrays], np.empty(arrays[0].size)
    for start in range(0, result.size, _BLOCK):
        result[start : start + _BLOCK] = compute(*(column[start : start + _BLOCK] for column in columns))
    return result.reshape(arrays[0].shape)


def _one_jonswap(f: float, hs: float, tp: float, gamma: float) -> float:
    return spectra_scalar.jonswap_unscaled(f, hs, tp, gamma) / _one_moment_ratio(0, gamma)


@method_for("jonswap_spectrum", one=_one_jonswap)
def _jonswap(f: Array, hs: Array, tp: Array, gamma: Array) -> Array:
    area = moment_ratio(0, gamma) if np.ndim(gamma) else _one_moment_ratio(0, gamma)
    return jonswap_unscaled(f, hs, tp, gamma) / area


method_for("jonswap_moment_ratio", one=_one_moment_ratio)(moment_ratio)
