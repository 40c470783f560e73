"""Welch's spectrum, from segments that lie between the gaps."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..._errors import DomainError
from .._files.table import Floats
from .samples import Samples

_SHORTEST, _BATCH = 4, 1 << 18


def segment_length(samples: Samples, tz: float, seconds: float | None) -> int:
    """In samples. By default it is a power of two, of about 32 waves if the runs are long enough."""
    lengths = np.sort(samples.runs()[1])
    if seconds is not None:
        if not 2 * _SHORTEST <= seconds / samples.step <= lengths[-1]:
            low, high = 2 * _SHORTEST * samples.step, lengths[-1] * samples.step
            raise DomainError(f"segment must be from {low:g} to {high:g} s for this record, not {seconds:g}")
        return round(seconds / samples.step)
    # Half of the samples are in runs at least this long.
    run = lengths[np.searchsorted(np.cumsum(lengths), len(samples.values) / 2)]
    wave = tz / samples.step
    wanted = min(32 * 2**0.5 * wave, max(len(samples.values) / 4, 8 * wave), max(run, _SHORTEST), lengths[-1])
    return max(1 << int(np.log2(wanted)), _SHORTEST)


def welch(surface: Floats, samples: Samples, length: int) -> tuple[Floats, Floats]:
    """Frequencies in Hz and one-sided densities. Segments overlap by half, under a Hann window."""
    starts, lengths = samples.runs()
    starts, lengths = starts[lengths >= length], lengths[lengths >= length]
    hop = length - length // 2
    counts = (lengths - length) // hop + 1
    firsts = np.repeat(starts - hop * (np.cumsum(counts) - counts), counts) + hop * np.arange(counts.sum())
    window = np.hanning(length + 1)[:-1]
    power = np.zeros(length // 2 + 1)
    for batch in np.array_split(firsts, min(len(firsts), 1 + len(firsts) * length // _BATCH)):
        segments = sliding_window_view(surface, length)[batch]
        if samples.uneven_steps:
            _make_even(segments, sliding_window_view(samples.seconds, length)[batch], samples.step)
        segments -= segments.mean(axis=1, keepdims=True)
        power += (np.abs(np.fft.rfft(segments * window)) ** 2).sum(axis=0)
    frequencies = np.arange(len(power), dtype=np.float64) / (length * samples.step)
    power[1 : (length + 1) // 2] *= 2
    return frequencies, power * samples.step / (len(firsts) * (window @ window))


def _make_even(segments: Floats, seconds: Floats, step: float) -> None:
    """Resample the segments whose times stray from an even grid by more than rounding would explain."""
    from scipy.interpolate import CubicSpline

    grids = seconds[:, :1] + step * np.arange(seconds.shape[1])
    for row in np.flatnonzero(np.abs(seconds - grids).max(axis=1) > 0.1 * step):
        segments[row] = CubicSpline(seconds[row], segments[row])(np.minimum(grids[row], seconds[row, -1]))
