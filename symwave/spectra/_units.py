"""Between Hz and rad/s. A band keeps its variance, so the density changes along with the frequency."""

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import Result, nonnegative

_TURN = 2 * np.pi


def to_radians(f: ArrayLike, density: ArrayLike) -> tuple[Result, Result]:
    """Frequencies in Hz and densities per Hz, as frequencies in rad/s and densities per rad/s."""
    return nonnegative(f, "f") * _TURN, nonnegative(density, "density") / _TURN


def to_hertz(omega: ArrayLike, density: ArrayLike) -> tuple[Result, Result]:
    """Frequencies in rad/s and densities per rad/s, as frequencies in Hz and densities per Hz."""
    return nonnegative(omega, "omega") / _TURN, nonnegative(density, "density") * _TURN
