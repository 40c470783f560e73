"""Short runs of values that a record leaps to and from, faster than a sea can grow or die down."""

import numpy as np

from .._files.table import Column, Flags, Floats
from .._reading.columns import WAVE_HEIGHT
from .._reading.series import Series
from .timing import HOUR, Whole

# Values further apart than this are not compared: a hurricane can come and go between them.
_FARTHEST = 6.5 * HOUR
# The change that is allowed grows in proportion to the time, from this time on.
_GROWTH = 1.5 * HOUR
# A run lasts no longer than the first time, or the second if both its ends are sheer.
_SHORT, _LONG = 6 * HOUR, 72 * HOUR
_SHEER = 3
# A compact hurricane can double a sea between values that are hours apart. But it climbs by several steps,
# none of them this share of the whole, and a sea that is sampled coarsely must grow by this factor.
_BRIEF, _MOST_OF_IT = 2 * HOUR, 0.7
_COARSE, _COARSE_FACTOR = 4.5 * HOUR, 8
_AROUND, _LEAST_VALUES = 5, 20


def is_height(series: Series) -> bool:
    return WAVE_HEIGHT.fullmatch(Column(0, series.column, np.empty(0)).key) is not None


def is_height_in_metres(series: Series) -> bool:
    return series.unit == "m" and is_height(series)


def can_show_jumps(times: Whole) -> bool:
    return bool(times.size >= _LEAST_VALUES and np.median(np.diff(times)) <= _FARTHEST)


def jumps(series: Series, times: Whole) -> Flags:
    """Which values belong to such a run. The record sets its own scale, so any unit or quantity will do."""
    found = np.zeros(times.size, dtype=bool)
    # A 0 is often an instrument that is down, and a storm is no jump from it.
    rows = np.flatnonzero(series.values != 0)
    if not can_show_jumps(times[rows]):
        return found
    values = series.values[rows]
    calm, usual, high = np.quantile(values, [0.05, 0.5, 0.9])
    # A squall can raise a metre of sea in the most sheltered water.
    least = max(2.5 * (high - usual), 5 * np.quantile(np.abs(np.diff(values)), 0.9))
    least = max(least, 1.0 * is_height_in_metres(series))
    if least:
        at = times[rows]
        runs = _runs(values, at, calm, least) | _runs(values[::-1], -at[::-1], calm, least)[::-1]
        found[rows] = runs & (values > usual + least)
    return found


def _runs(values: Floats, times: Whole, calm: float, least: float) -> Flags:
    """The runs that begin with a leap, and end with one or at a gap."""
    above, intervals = values - calm, np.diff(times)
    joined, slack = intervals <= _FARTHEST, np.maximum(1, intervals / _GROWTH)
    # Each step as a share of what is allowed: a doubling, or `least` if that is more.
    steps = np.diff(above) / (slack * np.maximum(least, np.minimum(above[:-1], above[1:])))
    found = np.zeros(above.size, dtype=bool)
    telling = (intervals <= _COARSE) | (values[1:] > _COARSE_FACTOR * np.abs(values[:-1]))
    for start in np.flatnonzero(joined & telling & (steps > 1)) + 1:
        # The return from a few low readings is no leap.
        before = slice(max(0, start - _AROUND), start)
        level = above[before][~found[before]].max(initial=0)
        allowed = max(least, level)
        leap = (above[start] - level) / (allowed * slack[start - 1])
        if leap <= 1:
            continue
        stop = np.searchsorted(times, times[start] + _LONG, side="right")
        goes_on = joined[start : stop - 1] & (above[start + 1 : stop] > level + allowed)
        last = start + int(np.argmin(np.append(goes_on, False)))
        lasts = times[last] - times[start]
        if lasts > _BRIEF and above[start] - level < _MOST_OF_IT * (above[start : last + 1].max() - level):
            continue
        # At a gap nobody saw the sea come down, and a storm may have put the instrument out.
        seen = last < joined.size and joined[last]
        stays_down = seen and np.median(above[last + 1 : last + 1 + _AROUND]) <= level + allowed
        fall = -steps[last] if stays_down else 0
        if lasts <= _SHORT:
            found[start : last + 1] |= fall > 1 or leap > _SHEER or (not seen and leap > 2)
        else:
            found[start : last + 1] |= min(leap, fall) > _SHEER
    return found
