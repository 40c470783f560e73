"""Between Hz and rad/s. A band keeps its variance, so the density changes along with the frequency."""

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import Result, nonnegative

_TURN = 2 * np.pi


def to_radians(f: ArrayLike, density: ArrayLike) -> tuple[Result, Result]:
    """Convert a spectrum from Hz to rad/s. Each band keeps its variance.

    Parameters
    ----------
    f : array_like
        Frequencies in Hz, from 0.
    density : array_like
        Densities per Hz, from 0.

    Returns
    -------
    omega : float or ndarray
        The frequencies in rad/s, 2 pi f.
    density : float or ndarray
        The densities per rad/s, density / (2 pi).

    Examples
    --------
    >>> from symwave import spectra
    >>> omega, density = spectra.to_radians(0.1, 20)
    >>> print(f"{omega:.4f} {density:.4f}")
    0.6283 3.1831
    """
    return nonnegative(f, "f") * _TURN, nonnegative(density, "density") / _TURN


def to_hertz(omega: ArrayLike, density: ArrayLike) -> tuple[Result, Result]:
    """Convert a spectrum from rad/s to Hz. Each band keeps its variance.

    Parameters
    ----------
    omega : array_like
        Frequencies in rad/s, from 0.
    density : array_like
        Densities per rad/s, from 0.

    Returns
    -------
    f : float or ndarray
        The frequencies in Hz, omega / (2 pi).
    density : float or ndarray
        The densities per Hz, 2 pi density.

    Examples
    --------
    >>> from symwave import spectra
    >>> f, density = spectra.to_hertz(0.6, 3)
    >>> print(f"{f:.4f} {density:.4f}")
    0.0955 18.8496
    """
    return nonnegative(omega, "omega") / _TURN, nonnegative(density, "density") * _TURN
