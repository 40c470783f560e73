"""Zero-up-crossing waves and local maxima."""

from dataclasses import dataclass

import numpy as np

from ..._errors import DomainError
from .._files.table import Flags, Floats
from .samples import Samples


@dataclass(frozen=True, eq=False)
class Waves:
    """The whole waves. Troughs are depths, so they are positive."""

    up_crossings: int
    starts: Floats
    periods: Floats
    crests: Floats
    troughs: Floats


def about_mean(samples: Samples, detrend: bool) -> tuple[Floats, float]:
    """The elevations about their mean or their trend, and the share of the variance that a trend has."""
    values = samples.values
    low, high = values.min(initial=np.inf), values.max(initial=-np.inf)
    if high - low < 1e-100:
        raise DomainError("the values are constant")
    surface, time = values - values.mean(), samples.seconds - samples.seconds.mean()
    slope = (time @ surface) / (time @ time)
    share = float(slope * (time @ surface) / (surface @ surface))
    if detrend:
        surface -= slope * time
    # Rounding in the mean must not move a sample off zero.
    rounding = 1e-14 * max(high, -low)
    surface[(surface >= -rounding) & (surface <= rounding)] = 0
    if np.sqrt(surface @ surface / len(surface)) < 1e-9 * (high - low):
        raise DomainError(f"the values are constant{', but for their trend' if detrend else ''}")
    return surface, share


def whole_waves(surface: Floats, samples: Samples) -> Waves:
    """A wave runs from one up-crossing to the next. A sample on the mean counts as above it."""
    before = np.flatnonzero((surface[:-1] < 0) & (surface[1:] >= 0) & samples.joined)
    whole = np.diff(np.searchsorted(np.flatnonzero(~samples.joined), before)) == 0
    if not whole.any():
        between = "" if samples.joined.all() else " between its gaps"
        raise DomainError(f"the record holds no whole wave{between}")
    early, late = samples.seconds[before], samples.seconds[before + 1]
    crossings = early + (late - early) * surface[before] / (surface[before] - surface[before + 1])
    crests, troughs = (f.reduceat(surface, before + 1)[:-1][whole] for f in (np.maximum, np.minimum))
    return Waves(len(before), crossings[:-1][whole], np.diff(crossings)[whole], crests, -troughs)


def turning_points(surface: Floats, joined: Flags) -> Floats:
    """Maxima and negated minima, about the mean of them all: Cartwright & Longuet-Higgins 1956, eq. 7.2."""
    # Equal neighbours are one point, and a gap is a slope of 0, at which nothing turns.
    slopes = ((surface[1:] > surface[:-1]).astype(np.int8) - (surface[1:] < surface[:-1])) * joined
    steps = np.flatnonzero(np.append(slopes[:-1] != slopes[1:], True) | ~joined)
    steps = steps[(slopes[steps] != 0) | ~joined[steps]]
    slopes = slopes[steps]
    turns = np.flatnonzero(slopes[:-1] * slopes[1:] < 0)
    levels = surface[steps[turns] + 1]
    return slopes[turns] * (levels - levels.mean())
