"""A spectrum spread over directions by the cos-2s law."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .. import fast
from .._arrays.checks import Result, finite, together, unlabelled, within
from .._errors import DomainError
from ..catalog._shared import GRAVITY, SHAPE, STANDARD_GRAVITY, WIND, excludes
from ._spectrum import Spectrum

# 2 pi, rounded up. A larger direction is most likely in degrees.
_FULL_TURN = 6.3


@dataclass(frozen=True, eq=False)
class DirectionalSpectrum:
    """A spectrum spread over directions by the cos-2s law, made by `mitsuyasu`.

    Call it with frequencies in Hz and directions in radians, for the density in m^2 per Hz and radian.

    Attributes
    ----------
    spectrum : Spectrum
        The spectrum over all directions.
    wind : float or ndarray
        The wind speed in m/s at 10 m.
    direction : float or ndarray
        The mean direction, in radians.
    gravity : float or ndarray
        The acceleration of gravity, in m/s^2.
    """

    spectrum: Spectrum
    wind: Result
    direction: Result
    gravity: Result

    def __call__(self, f: ArrayLike, angle: ArrayLike) -> Result:
        return self.spectrum(f) * self.spreading(f, angle)

    def s(self, f: ArrayLike) -> Result:
        """Mitsuyasu's spreading parameter s at each frequency.

        Parameters
        ----------
        f : array_like
            Frequencies in Hz, from 0.

        Returns
        -------
        float or ndarray
            s, which has no unit. The larger it is, the narrower the spread.
        """
        return fast.mitsuyasu_s(unlabelled(f, "f"), self.spectrum.tp, self.wind, self.gravity)

    def spreading(self, f: ArrayLike, angle: ArrayLike) -> Result:
        """The share of the density at a frequency that lies in each radian of direction.

        It is proportional to |cos((angle - direction) / 2)|^(2 s). Around the circle it sums to 1.

        Parameters
        ----------
        f : array_like
            Frequencies in Hz, from 0.
        angle : array_like
            Directions in radians.

        Returns
        -------
        float or ndarray
            The share, per radian.
        """
        angle, mean = together(angle=finite(angle, "angle"), direction=np.asarray(self.direction))
        s = self.s(f)
        if np.any(excludes(SHAPE, s)):
            raise DomainError(f"wind is far too light to have raised this sea: s would be {np.nanmax(s):.3g}")
        angle, s = together(angle=angle - mean, f=np.asarray(s))
        return fast.spreading_pdf(angle, s)


def mitsuyasu(
    spectrum: Spectrum, wind: ArrayLike, *, direction: ArrayLike = 0, gravity: ArrayLike = STANDARD_GRAVITY
) -> DirectionalSpectrum:
    """Spread a wind sea about a direction by the cos-2s law, with Mitsuyasu's empirical s.

    Below the peak s rises as f^5, which joins it to the law above.

    Parameters
    ----------
    spectrum : Spectrum
        A spectrum of this package, such as `jonswap(4, tp=9)`.
    wind : array_like
        The wind speed in m/s at 10 m, above 0.
    direction : array_like, default 0
        The mean direction in radians, at most 2 pi in size.
    gravity : array_like, default 9.80665
        The acceleration of gravity in m/s^2, from 1 to 10,000.

    Returns
    -------
    DirectionalSpectrum
        Call it with frequencies and directions for the density in m^2 per Hz and radian.

    References
    ----------
    Battjes 1977, eqs. 3.84 to 3.88.

    Examples
    --------
    >>> from symwave import spectra
    >>> sea = spectra.mitsuyasu(spectra.jonswap(4, tp=10), wind=15)
    >>> print(f"{sea.s(0.1):.2f} {sea(0.1, 0):.2f}")
    12.70 31.47
    """
    if not isinstance(spectrum, Spectrum):
        raise DomainError("spectrum must be one of symwave.spectra, such as jonswap(4, tp=9)")
    wind = within(WIND, wind)
    direction = finite(direction, "direction").copy()
    gravity = within(GRAVITY, gravity)
    if (largest := np.abs(direction).max(initial=0)) > _FULL_TURN:
        raise DomainError(f"direction must be in radians, at most 2 pi in size, not {largest:g}")
    return DirectionalSpectrum(spectrum, wind[()], direction[()], gravity[()])
