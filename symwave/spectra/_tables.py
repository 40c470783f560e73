"""A spectrum given as densities in bands of frequency, as a buoy reports it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import Floats, Result, axis_last, nonnegative, together
from .._errors import DomainError
from ._spectrum import Spectrum


@dataclass(frozen=True, eq=False)
class TabulatedSpectrum(Spectrum):
    """A spectrum given as densities in bands of frequency, made by `tabulated`.

    Call it with frequencies in Hz, from 0, for the densities there. They are 0 outside `edges`.

    Attributes
    ----------
    f : ndarray
        The frequency of each band, in Hz.
    density : ndarray
        The densities in m^2 / Hz, with the bands along the last axis.
    edges : ndarray
        The bounds of the bands, in Hz: one more than there are bands.
    """

    f: Floats
    density: Floats
    edges: Floats

    def __call__(self, f: ArrayLike) -> Result:
        f, rows = together(
            f=nonnegative(f, "f"), spectra=np.arange(np.prod(self._shape, dtype=float)).reshape(self._shape)
        )
        bands = np.clip(np.searchsorted(self.edges, f, side="right") - 1, 0, self.f.size - 1)
        values = self.density.reshape(-1, self.f.size)[rows.astype(np.intp), bands]
        return np.where((self.edges[0] <= f) & (f <= self.edges[-1]), values, 0.0)[()]

    @property
    def tp(self) -> Result:
        """The peak period in seconds: 1 over the frequency of the band of the highest density.

        Of equal bands, the lowest is taken.
        """
        self._shares(None)
        peak = self.f[self.density.argmax(axis=-1)]
        if (peak == 0).any():
            raise DomainError("density is largest at f = 0, so there is no peak period")
        return 1 / peak

    @property
    def _shape(self) -> tuple[int, ...]:
        return self.density.shape[:-1]

    def _moment(self, order: float, cutoff: Floats | None) -> Result:
        variances = self._variances(cutoff)
        if order < 0 and variances[..., self.f == 0].any():
            raise DomainError("a moment of negative order diverges, as density is not 0 at f = 0")
        return np.where(variances > 0, variances * self.f**order, 0).sum(axis=-1)

    def _mean(self, order: int, cutoff: Floats | None) -> Result:
        return (self._shares(cutoff) * self.f**order).sum(axis=-1)

    def _spread(self, order: int, cutoff: Floats | None) -> Result:
        # A difference of moments would cancel where nearly all the variance is in one band.
        deviations = self.f**order / np.asarray(self._mean(order, cutoff))[..., None] - 1
        return np.sqrt((self._shares(cutoff) * deviations**2).sum(axis=-1))

    def _variances(self, cutoff: Floats | None) -> Floats:
        """The variance in each band. A band that holds the cut-off keeps the part below it."""
        edges = self.edges if cutoff is None else np.minimum(self.edges, cutoff[..., None])
        return self.density * np.diff(edges)

    def _shares(self, cutoff: Floats | None) -> Floats:
        variances = self._variances(cutoff)
        if not variances[..., self.f > 0].any(axis=-1).all():
            where = "above 0" if cutoff is None else "between 0 and the cutoff"
            raise DomainError(f"density is 0 at every frequency {where}, so there are no periods")
        return variances / variances.sum(axis=-1, keepdims=True)


def tabulated(
    f: ArrayLike, density: ArrayLike, *, edges: ArrayLike | None = None, axis: int = -1
) -> TabulatedSpectrum:
    """A spectrum from densities in bands of frequency, which need not be evenly spaced.

    A moment is the sum of f^order times the density times the width of its band.

    Parameters
    ----------
    f : array_like
        Increasing frequencies in Hz, from 0 to 1e30: two or more, or one if `edges` is given.
    density : array_like
        The density at each frequency in m^2 / Hz, from 0 to 1e30. It may hold many spectra.
    edges : array_like, optional
        The increasing bounds of the bands in Hz, with one `f` between each two. By default the bands meet
        halfway between the frequencies and end at the first and last, which is the trapezoidal rule.
    axis : int, default -1
        The axis of `density` along which the frequencies lie.

    Returns
    -------
    TabulatedSpectrum
        The spectrum, with its moments, periods and widths.

    Examples
    --------
    >>> from symwave import spectra
    >>> sea = spectra.tabulated([0.05, 0.1, 0.15, 0.2], [0, 15, 5, 0])  # synthetic
    >>> print(f"{sea.hm0:.2f} m, {sea.tp:.1f} s, {sea.tz:.2f} s")
    4.00 m, 10.0 s, 8.73 s
    """
    f = _increasing(f, "f", least=2 if edges is None else 1)
    density = axis_last(_bounded(density, "density"), axis).copy()
    if density.shape[-1] != f.size:
        raise DomainError(f"density must have a value for each of the {f.size} f, not {density.shape[-1]}")
    if edges is None:
        return TabulatedSpectrum(f, density, np.concatenate([f[:1], (f[:-1] + f[1:]) / 2, f[-1:]]))
    edges = _increasing(edges, "edges", least=2)
    if edges.size != f.size + 1 or (f < edges[:-1]).any() or (f > edges[1:]).any():
        raise DomainError(f"edges must be {f.size + 1} frequencies, with one f between each two")
    return TabulatedSpectrum(f, density, edges)


def _increasing(values: ArrayLike, name: str, least: int) -> Floats:
    array = _bounded(values, name).copy()
    if array.ndim != 1 or array.size < least:
        raise DomainError(f"{name} must be a list of {least} or more frequencies, not of shape {array.shape}")
    if (falls := np.flatnonzero(np.diff(array) <= 0)).size:
        before, after = array[falls[0] : falls[0] + 2]
        raise DomainError(f"{name} must be increasing, but {after:g} follows {before:g}")
    return array


def _bounded(values: ArrayLike, name: str) -> Floats:
    array = nonnegative(values, name)
    if (array > 1e30).any():
        raise DomainError(f"{name} must be at most 1e30, not {array.max():g}")
    return array
