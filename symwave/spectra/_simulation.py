"""A simulated sea: a sum of sinusoids with random phases, made by one inverse FFT.

It takes nothing from the theory of crossings and crests, so it is a witness to that theory.
"""

from collections.abc import Callable
from datetime import timedelta

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from .._arrays.checks import Floats, above, flag, nonnegative, single
from .._base.durations import seconds
from .._errors import DomainError
from ._spectrum import Spectrum
from ._tables import TabulatedSpectrum

Density = Callable[[Floats], ArrayLike]

MOST_SAMPLES = 50_000_000
# The share of the variance that may lie beyond either end of the record's frequencies.
_MOST_LOST = 0.01
_FEWEST_PERIODS = 10
# A length with a large prime factor takes several times the memory, so a long record is padded.
_LONGEST_UNPADDED = 2**20
# The lowest bands may be wide beside a peak, so the density is averaged over each of them.
_WIDE_BANDS, _POINTS_IN_WIDE_BANDS = 2**10, 2**14
_BLOCK = 2**20


def simulate(
    spectrum: Spectrum | Density,
    duration: float | str | timedelta,
    *,
    rate: float,
    seed: int | np.random.Generator,
    cutoff: float | None = None,
    random_amplitudes: bool = False,
) -> Floats:
    """Simulate the elevation of a synthetic linear sea, as a sum of sinusoids with random phases.

    Nothing above rate / 2 is made, so nothing is aliased. If that would lose over 1% of the variance the rate
    is refused, unless a `cutoff` says that the loss is meant.

    Parameters
    ----------
    spectrum : Spectrum or callable
        One spectrum of this package, or any function from an array of frequencies in Hz to densities per Hz.
    duration : float or str or timedelta
        The length of the record: seconds, or text such as "20min". It must hold at least 10 mean periods, and
        from 20 to 50,000,000 samples.
    rate : float
        Samples per second, above 0.
    seed : int or numpy.random.Generator
        An integer from 0, or a generator. One seed gives one record.
    cutoff : float, optional
        The frequency in Hz above which nothing is made: above 0, and at most rate / 2.
    random_amplitudes : bool, default False
        With fixed amplitudes the record has the variance of the spectrum. With random ones it is exactly
        Gaussian, and its variance scatters.

    Returns
    -------
    ndarray
        The elevation about the mean level at each sample, in metres if the density is in m^2 / Hz.

    Examples
    --------
    >>> from symwave import spectra
    >>> surface = spectra.simulate(spectra.jonswap(4, tp=10), "20min", rate=2, seed=1)
    >>> print(f"{surface.size} samples, Hs {4 * surface.std():.1f} m")
    2400 samples, Hs 4.0 m
    """
    _check_spectrum(spectrum)
    rate = single(above(rate, "rate"), "rate")
    count = _sample_count(seconds(duration, "duration"), rate)
    top = rate / 2 if cutoff is None else single(above(cutoff, "cutoff"), "cutoff")
    if top > rate / 2:
        raise DomainError(f"cutoff must be at most half the rate, {rate / 2:g} Hz, or it would be aliased")
    random_amplitudes, generator = flag(random_amplitudes, "random_amplitudes"), _generator(seed)

    length = count if count <= _LONGEST_UNPADDED else fft.next_fast_len(count, real=True)
    # Band k surrounds the frequency k rate / length. A sinusoid at exactly rate / 2 has no phase of its own.
    edges = np.minimum((np.arange((length + 1) // 2) + 0.5) * (rate / length), top)
    variances = _band_variances(spectrum, edges)
    if cutoff is None:
        _check_rate(_variance_above(spectrum, top), variances.sum(), rate)
    _check_waves(variances, count / length)
    _check_duration(_variance_below(spectrum, edges[0]), variances.sum(), edges[0])

    terms = np.zeros(length // 2 + 1, dtype=np.complex128)
    if random_amplitudes:
        terms.real[1:], terms.imag[1:] = generator.normal(size=(2, terms.size - 1))
    else:
        terms[1:] = np.sqrt(2) * np.exp(2j * np.pi * generator.random(terms.size - 1))
    terms[1 : edges.size] *= np.sqrt(variances) / 2
    terms[edges.size :] = 0
    return fft.irfft(terms, length, norm="forward", overwrite_x=True)[:count]


def _check_spectrum(spectrum: object) -> None:
    if not callable(spectrum):
        raise DomainError("spectrum must be a function of frequency; make one from a table with tabulated")
    if isinstance(spectrum, Spectrum) and spectrum._shape:
        raise DomainError(f"spectrum must be one spectrum, not an array of shape {spectrum._shape}")


def _sample_count(duration: float, rate: float) -> int:
    if not 2 * _FEWEST_PERIODS <= duration * rate <= MOST_SAMPLES:
        raise DomainError(
            f"duration times rate must be from {2 * _FEWEST_PERIODS} to {MOST_SAMPLES:,} samples,"
            f" not {duration * rate:.9g}"
        )
    return round(duration * rate)


def _generator(seed: object) -> np.random.Generator:
    if isinstance(seed, np.random.Generator):
        return seed
    if isinstance(seed, bool) or not isinstance(seed, int | np.integer) or seed < 0:
        raise DomainError("seed must be an integer from 0, or a numpy Generator")
    return np.random.default_rng(seed)


def _band_variances(spectrum: Density, edges: Floats) -> Floats:
    if isinstance(spectrum, TabulatedSpectrum):
        below = np.append(0, np.cumsum(spectrum._variances(None)))
        return np.maximum(np.diff(np.interp(edges, spectrum.edges, below)), 0)
    wide = edges[: _WIDE_BANDS + 1]
    blocks = (edges[start : start + _BLOCK + 1] for start in range(_WIDE_BANDS, edges.size - 1, _BLOCK))
    parts = [_by_midpoints(spectrum, wide, _POINTS_IN_WIDE_BANDS // (wide.size - 1))]
    return np.concatenate([*parts, *(_by_midpoints(spectrum, block, 1) for block in blocks)])


def _by_midpoints(spectrum: Density, edges: Floats, points: int) -> Floats:
    widths = np.diff(edges)
    f = edges[:-1, None] + widths[:, None] * (np.arange(points) + 0.5) / points
    try:
        values = spectrum(f.ravel())
    except (TypeError, ValueError) as error:
        span = f"from {f.min():.3g} to {f.max():.3g} Hz"
        raise DomainError(f"spectrum must take an array of frequencies {span}, but: {error}") from error
    density = nonnegative(values, "the density of spectrum")
    if density.shape != (f.size,):
        raise DomainError("spectrum must give one density for each frequency of an array")
    return density.reshape(f.shape).mean(axis=-1) * widths


def _variance_above(spectrum: Density, frequency: float) -> float:
    if isinstance(spectrum, TabulatedSpectrum):
        return float(spectrum.moment(0) - spectrum.moment(0, cutoff=frequency))
    return float(_by_midpoints(spectrum, frequency * np.geomspace(1, 1000, 2**14), 1).sum())


def _variance_below(spectrum: Density, frequency: float) -> float:
    if isinstance(spectrum, TabulatedSpectrum):
        return float(spectrum.moment(0, cutoff=frequency))
    return float(_by_midpoints(spectrum, np.array([0, frequency]), 2**8).sum())


def _check_duration(lost: float, kept: float, frequency: float) -> None:
    if lost > _MOST_LOST * (lost + kept):
        raise DomainError(
            f"duration is too short for the spectrum: {lost / (lost + kept):.1%} of the variance lies below"
            f" {frequency:.3g} Hz, which a record of this length cannot hold"
        )


def _check_rate(lost: float, kept: float, rate: float) -> None:
    if lost > _MOST_LOST * (lost + kept):
        raise DomainError(
            f"rate is too low for the spectrum: {lost / (lost + kept):.1%} of the variance lies above half of"
            f" it, {rate / 2:g} Hz; raise the rate, or give a cutoff to leave that part out"
        )


def _check_waves(variances: Floats, share_used: float) -> None:
    """Band k goes through k cycles in the whole length of the transform."""
    total = variances.sum()
    if not 0 < total < np.inf:
        raise DomainError("spectrum has no variance that this duration, rate and cutoff can hold")
    periods = share_used * (variances / total) @ np.arange(1, variances.size + 1)
    if periods < _FEWEST_PERIODS:
        raise DomainError(f"duration must hold at least {_FEWEST_PERIODS} mean periods, not {periods:.2g}")
