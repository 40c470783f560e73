"""Spikes and flat stretches, which an instrument makes and a sea does not."""

import numpy as np
from numpy.typing import NDArray

from .._files.table import Flags, Floats
from .samples import Samples, thinned

# In standard deviations. A Gaussian sea passes 8 once in 1e15 samples.
_FAR, _SHARP, _TALL = 8, 10, 2
_RARE_TIES = 0.002
_FLAT_SAMPLES, _CLIPPED_SAMPLES, _CLIPPED_RUNS = 5, 2, 5


def stretches(flags: Flags, joined: Flags | bool = True) -> NDArray[np.intp]:
    """The first and last position of each unbroken run of flags."""
    linked = flags[:-1] & flags[1:] & joined
    firsts, lasts = flags & ~np.append(False, linked), flags & ~np.append(linked, False)
    return np.column_stack([np.flatnonzero(firsts), np.flatnonzero(lasts)])


def flat_stretches(samples: Samples, period: float) -> NDArray[np.intp]:
    """Equal samples that last a third of a wave, or that keep recurring at the record's top or bottom."""
    values = samples.values
    runs = stretches((values[1:] == values[:-1]) & samples.joined) + np.array([0, 1])
    counts, levels = runs[:, 1] - runs[:, 0] + 1, values[runs[:, 0]]
    # Rounding makes short runs wherever the sea turns slowly, but then equal neighbours are common.
    rounded = len(runs) > _RARE_TIES * len(values)
    flat = counts >= max(_FLAT_SAMPLES, rounded * period / 3 / samples.step)
    for limit in (values.min(), values.max()):
        clipped = (levels == limit) & (counts >= _CLIPPED_SAMPLES)
        # The crests of a regular wave are all alike too, but span no more than two samples.
        if clipped.sum() >= _CLIPPED_RUNS and counts[clipped].max() > _CLIPPED_SAMPLES:
            flat |= clipped
    return runs[flat]


def covered(runs: NDArray[np.intp], count: int) -> Flags:
    edges = np.zeros(count + 1, np.int8)
    edges[runs[:, 0]] += 1
    edges[runs[:, 1] + 1] -= 1
    return np.cumsum(edges[:-1], dtype=np.int8) > 0


def spike_flags(surface: Floats, joined: Flags, flat: Flags) -> Flags:
    """Samples that are far from the median, or stand out sharply from both of their neighbours."""
    if flat.all():
        return ~flat
    usual = thinned(surface[~flat] if flat.any() else surface)
    middle = np.median(usual)
    deviation = _deviation(np.abs(usual - middle))
    spikes = ((surface > middle + _FAR * deviation) | (surface < middle - _FAR * deviation)) & ~flat
    inner = joined[:-1] & joined[1:] & ~(flat[1:-1] | spikes[:-2] | spikes[2:])
    if thinned(inner).any():
        # In place, since a long record spends most of its time on fresh memory.
        bend = surface[:-2] + surface[2:]
        bend /= 2
        bend -= surface[1:-1]
        np.abs(bend, out=bend)
        bend[~inner] = 0
        at = np.flatnonzero(bend > max(_SHARP * _deviation(thinned(bend)[thinned(inner)]), _TALL * deviation))
        # A spike bends the record at its neighbours too, but half as much.
        sharpest = bend[at] >= np.maximum(
            bend[np.maximum(at - 1, 0)], bend[np.minimum(at + 1, len(bend) - 1)]
        )
        spikes[at[sharpest] + 1] = True
    return spikes


def _deviation(distances: Floats) -> float:
    """The standard deviation of a Gaussian with the same ninth decile, which spikes hardly move."""
    return float(np.quantile(distances, 0.9, method="lower") / 1.645 or distances.max())
