"""The time that a record really covers, and its separate storms. Times are rising whole microseconds."""

import numpy as np
from numpy.typing import NDArray

from ..._arrays.checks import Floats
from ...catalog._shared import SECONDS_A_YEAR

Whole = NDArray[np.int64]

SECOND = 10**6
HOUR = 3600 * SECOND
YEAR = SECONDS_A_YEAR * SECOND
# Values that are usually further apart than this are a list of peaks, not a record of the sea.
_LONGEST_STEP = 36 * HOUR
_NEIGHBOURS = 21
# A pause is a gap if a complete list has less than this chance to hold one as long.
_TOO_CALM = 0.01


def is_continuous(times: Whole) -> bool:
    return bool(np.median(np.diff(times)) <= _LONGEST_STEP)


def record_durations(times: Whole) -> Floats:
    """The time that each value stands for: until the next value, or one sampling interval before a gap.

    The sampling interval is the upper quartile of the intervals nearby. So it follows a change of interval,
    and a buoy that reports at 40 and 50 minutes past each hour has no gaps.
    """
    from scipy.ndimage import percentile_filter

    intervals = np.diff(times).astype(float)
    step = percentile_filter(intervals, 75, size=min(_NEIGHBOURS, intervals.size), mode="reflect")
    # A run of stray values, weeks apart, sets no sampling interval.
    step = np.where(step > _LONGEST_STEP, np.median(intervals), step)
    return np.append(np.where(intervals < 1.5 * step, intervals, step), step[-1])


def list_durations(times: Whole) -> Floats:
    """The time that each of a list of peaks stands for. A pause is a calm, unless it is too long for one."""
    intervals = np.diff(times).astype(float)
    # The rate comes from the seasons that have peaks, so gaps cannot lower it. A Poisson count whose
    # mean is m without its zeros has a mean of about m - 1 / m with them.
    seasons = min(np.unique((times + month * YEAR / 12) // YEAR).size for month in range(12))
    rate = times.size / seasons - seasons / times.size
    # Only the whole years of a pause are sure to have had their share of storms.
    calm = seasons * np.exp(-rate * (intervals // YEAR)) > _TOO_CALM
    last = intervals[calm].mean() if calm.any() else YEAR
    if times[-1] - times[0] > YEAR:
        # A season's last peak stands for the quiet part of the year too.
        phases = np.sort(times % YEAR)
        last = max(last, np.diff(phases, append=phases[0] + YEAR).max())
    return np.append(np.where(calm, intervals, last), last)


def is_monthly(month: Whole) -> bool:
    """Whether values in these rising months are monthly maxima: one to a month, and few months left out."""
    season = np.unique(month % 12)
    # A list of one season, such as every December to February, passes over the other months.
    steps = np.diff(month // 12 * season.size + np.searchsorted(season, month % 12))
    return bool(steps.size >= 23 and steps.min() == 1 and np.mean(steps == 1) > 0.8)


def observed_between(times: Whole, durations: Floats, edges: Whole) -> Floats:
    """The observed time between each edge and the next."""
    before = np.cumsum(durations) - durations
    last = np.maximum(np.searchsorted(times, edges, side="right") - 1, 0)
    return np.diff(before[last] + np.clip(edges - times[last], 0, durations[last]))


def first_highest(values: Floats, starts: Whole) -> Whole:
    """Where each run of values first reaches its maximum. The runs begin at `starts`, the first at 0."""
    highest = np.repeat(np.maximum.reduceat(values, starts), np.diff(starts, append=values.size))
    places = np.flatnonzero(values == highest)
    return places[np.searchsorted(places, starts)]


def run_starts(labels: Whole) -> Whole:
    """Where each run of equal labels begins."""
    return np.flatnonzero(np.diff(labels, prepend=labels[0] - 1))


def storm_peaks(times: Whole, values: Floats, separation: int) -> Whole:
    """The places of the values that have no higher one, and no earlier equal one, within `separation`."""
    # A peak is the highest of its cell of time, so only one value of each cell is compared with its window.
    places = first_highest(values, run_starts(times // separation))
    first = np.searchsorted(times, times[places] - separation, side="right")
    end = np.searchsorted(times, times[places] + separation, side="left")
    highest = np.maximum.reduceat(np.append(values, 0), np.column_stack([first, places, end]).ravel())
    earlier, onwards = np.where(first < places, highest[::3], -np.inf), highest[1::3]
    return places[(values[places] > earlier) & (values[places] >= onwards)]
