"""Standard spectra, and their spreading over directions."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import Result
from ..catalog._spectra import STANDARD_GRAVITY
from ._broadcast import broadcast
from ._generated import spectra as generated
from ._generated import spectra_scalar
from ._jonswap_moments import moment_ratio
from ._kernel import Array


def jonswap_spectrum(f: ArrayLike, hs: ArrayLike, tp: ArrayLike, gamma: ArrayLike = 3.3) -> Result:
    """The JONSWAP variance density per Hz. Its area is exactly hs^2 / 16, and at f = 0 it is 0."""
    return _within_range("jonswap_spectrum", _jonswap, f, hs, tp, gamma, one=_one_jonswap)


def jonswap_moment_ratio(order: ArrayLike, gamma: ArrayLike) -> Result:
    """m_order(gamma) / m_order(1) at equal alpha and peak. From order 4 on both diverge, which is refused."""
    return _within_range("jonswap_moment_ratio", moment_ratio, order, gamma)


def jonswap_alpha(fetch: ArrayLike, wind: ArrayLike, gravity: ArrayLike = STANDARD_GRAVITY) -> Result:
    """The empirical scale alpha of a fetch-limited sea, for a wind at 10 m."""
    return _within_range("jonswap_alpha", generated.jonswap_alpha, fetch, wind, gravity)


def jonswap_peak_frequency(
    fetch: ArrayLike, wind: ArrayLike, gravity: ArrayLike = STANDARD_GRAVITY
) -> Result:
    """The empirical peak frequency of a fetch-limited sea, in Hz."""
    return _within_range("jonswap_peak_frequency", generated.jonswap_peak_frequency, fetch, wind, gravity)


def pm_spectrum(f: ArrayLike, wind: ArrayLike, gravity: ArrayLike = STANDARD_GRAVITY) -> Result:
    """The empirical density per Hz of a fully developed sea, for a wind at 19.5 m."""
    return _within_range("pm_spectrum", generated.pm_spectrum, f, wind, gravity)


def pm_type_spectrum(f: ArrayLike, a: ArrayLike, b: ArrayLike) -> Result:
    """a f^-5 exp(-b f^-4), and 0 at f = 0."""
    return _within_range("pm_type_spectrum", generated.pm_type_spectrum, f, a, b)


def pm_type_moment(order: ArrayLike, a: ArrayLike, b: ArrayLike) -> Result:
    """The integral of f^order times that density. From order 4 on it diverges, which is refused."""
    return _within_range("pm_type_moment", generated.pm_type_moment, order, a, b)


def issc_spectrum(f: ArrayLike, hs: ArrayLike, tm01: ArrayLike) -> Result:
    """The density of that type for which 4 sqrt(m0) is hs, and m0 / m1 is tm01."""
    return _within_range("issc_spectrum", generated.issc_spectrum, f, hs, tm01)


def spreading_pdf(angle: ArrayLike, s: ArrayLike) -> Result:
    """A(s) |cos(angle / 2)|^(2 s), per radian from the mean direction."""
    return _within_range("spreading_pdf", generated.spreading_pdf, angle, s)


def spreading_normaliser(s: ArrayLike) -> Result:
    """A(s), which gives the cos-2s law an area of 1."""
    return _within_range("spreading_normaliser", generated.spreading_normaliser, s)


def mitsuyasu_s(
    f: ArrayLike, tp: ArrayLike, wind: ArrayLike, gravity: ArrayLike = STANDARD_GRAVITY
) -> Result:
    """Mitsuyasu's empirical spreading parameter at a frequency in Hz, for a wind at 10 m."""
    return _within_range("mitsuyasu_s", generated.mitsuyasu_s, f, tp, wind, gravity)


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


def _within_range(
    name: str, compute: Callable[..., Array], *values: ArrayLike, one: Callable[..., float] | None = None
) -> Result:
    return broadcast(name, compute, *values, clip=False, one=one, finite=True)
