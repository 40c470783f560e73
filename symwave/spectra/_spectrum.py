"""What every spectrum gives: its moments, the periods and widths that follow from them, and its units."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import Floats, Result, above, nonnegative, single, together, within
from .._errors import DomainError
from ..catalog._shared import DIVERGES, ORDER

_TURN = 2 * np.pi

_ORDER = replace(ORDER, high=10)


@dataclass(frozen=True, eq=False)
class Maxima:
    """The maxima of a sea from which every frequency above `cutoff` has been removed.

    Attributes
    ----------
    cutoff : float or ndarray
        The cut-off, in Hz.
    period : float or ndarray
        The mean time between maxima, sqrt(m2 / m4), in seconds.
    tz : float or ndarray
        The mean time between the zero-up-crossings of the same filtered sea, in seconds.
    r : float or ndarray
        Their ratio, period / tz.
    eps : float or ndarray
        sqrt(1 - r^2), the width that the crest laws take.
    """

    cutoff: Result
    period: Result
    tz: Result
    r: Result
    eps: Result


class Spectrum(ABC):
    """A variance density per Hz, or an array of them.

    Call it with frequencies in Hz, from 0, for the densities there in m^2 / Hz.
    """

    @abstractmethod
    def __call__(self, f: ArrayLike) -> Result: ...

    @property
    @abstractmethod
    def tp(self) -> Result:
        """The peak period, at which the density is largest, in seconds."""

    @property
    def hm0(self) -> Result:
        """The significant wave height, 4 sqrt(m0), in metres."""
        return 4 * np.sqrt(self.moment(0))

    @property
    def tm01(self) -> Result:
        """The mean period m0 / m1, in seconds."""
        return 1 / self._mean(1, None)

    @property
    def tz(self) -> Result:
        """The mean time between zero-up-crossings, sqrt(m0 / m2), in seconds."""
        return 1 / np.sqrt(self._mean(2, None))

    @property
    def nu(self) -> Result:
        """Longuet-Higgins's width, sqrt(m0 m2 / m1^2 - 1). It needs no cut-off."""
        return self._spread(1, None)

    def moment(self, order: float, *, cutoff: ArrayLike | None = None) -> Result:
        """A moment of the spectrum: the integral of f^order times the density.

        Parameters
        ----------
        order : float
            One number from -10 to 10.
        cutoff : array_like, optional
            The frequency in Hz, above 0, at which the integral ends. From order 4 on it is required. For a
            model spectrum it is above the peak frequency, and at most a million times it.

        Returns
        -------
        float or ndarray
            The moment, in m^2 Hz^order.
        """
        order = single(within(_ORDER, order), "order")
        with np.errstate(all="ignore"):
            value = self._moment(order, self._cutoff(cutoff) if cutoff is not None or order >= 4 else None)
        if not np.isfinite(value).all():
            raise DomainError(f"the moment of order {order:g} is beyond the range of float64")
        return np.asarray(value)[()]

    def maxima(self, cutoff: ArrayLike | None = None) -> Maxima:
        """The mean period between the maxima of the sea, and the spectral widths r and eps.

        Parameters
        ----------
        cutoff : array_like, optional
            The frequency in Hz, above 0, beyond which the spectrum is left out. It is required, as the
            figures rest on the fourth moment. For a model spectrum it is above the peak frequency, and at
            most a million times it.

        Returns
        -------
        Maxima
            The `period` and `tz` of the filtered sea in seconds, with `r` and `eps`.
        """
        cut = self._cutoff(cutoff)
        spread = self._spread(2, cut)
        tz, r = 1 / np.sqrt(self._mean(2, cut)), 1 / np.hypot(1, spread)
        return Maxima(cut.copy()[()], r * tz, tz, r, r * spread)

    def _cutoff(self, cutoff: ArrayLike | None) -> Floats:
        if cutoff is None:
            raise DomainError(
                f"give a cutoff in Hz: {DIVERGES}, so the value depends on where the tail is cut"
            )
        return together(cutoff=above(cutoff, "cutoff"), spectra=np.empty(self._shape))[0]

    def _spread(self, order: int, cutoff: Floats | None) -> Result:
        """The standard deviation of f^order over its mean, with the density as the weight."""
        return np.sqrt(self._mean(2 * order, cutoff) / self._mean(order, cutoff) ** 2 - 1)

    @property
    @abstractmethod
    def _shape(self) -> tuple[int, ...]: ...

    @abstractmethod
    def _moment(self, order: float, cutoff: Floats | None) -> Result: ...

    @abstractmethod
    def _mean(self, order: int, cutoff: Floats | None) -> Result:
        """m_order / m0."""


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
