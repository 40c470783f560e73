"""A spectrum spread over directions by the cos-2s law."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .. import fast
from .._arrays.checks import Result, finite, together, unlabelled, within
from .._errors import DomainError
from ..catalog._spectra import GRAVITY, SHAPE, STANDARD_GRAVITY, WIND
from ._spectrum import Spectrum

# 2 pi, rounded up. A larger direction is most likely in degrees.
_FULL_TURN = 6.3


@dataclass(frozen=True, eq=False)
class DirectionalSpectrum:
    """Made by `mitsuyasu`. Call it with frequencies and directions for the density per Hz and radian."""

    spectrum: Spectrum
    wind: Result
    direction: Result
    gravity: Result

    def __call__(self, f: ArrayLike, angle: ArrayLike) -> Result:
        return self.spectrum(f) * self.spreading(f, angle)

    def s(self, f: ArrayLike) -> Result:
        """The spreading parameter at each frequency."""
        return fast.mitsuyasu_s(unlabelled(f, "f"), self.spectrum.tp, self.wind, self.gravity)

    def spreading(self, f: ArrayLike, angle: ArrayLike) -> Result:
        """The share of the density at f that lies in each radian. Around the circle it sums to 1."""
        angle, mean = together(angle=finite(angle, "angle"), direction=np.asarray(self.direction))
        s = self.s(f)
        if np.any(SHAPE._excludes(s)):
            raise DomainError(f"wind is far too light to have raised this sea: s would be {np.nanmax(s):.3g}")
        angle, s = together(angle=angle - mean, f=np.asarray(s))
        return fast.spreading_pdf(angle, s)


def mitsuyasu(
    spectrum: Spectrum, wind: ArrayLike, *, direction: ArrayLike = 0, gravity: ArrayLike = STANDARD_GRAVITY
) -> DirectionalSpectrum:
    """A wind sea spread about `direction`, in radians, with Mitsuyasu's empirical s (eqs 3.84 to 3.88).

    `wind` is in m/s at 10 m. Below the peak s rises as f^5, which joins it to the law above.
    """
    if not isinstance(spectrum, Spectrum):
        raise DomainError("spectrum must be one of symwave.spectra, such as jonswap(4, tp=9)")
    wind, direction, gravity = (
        within(WIND, wind),
        finite(direction, "direction").copy(),
        within(GRAVITY, gravity),
    )
    if (largest := np.abs(direction).max(initial=0)) > _FULL_TURN:
        raise DomainError(f"direction must be in radians, at most 2 pi in size, not {largest:g}")
    return DirectionalSpectrum(spectrum, wind[()], direction[()], gravity[()])
