"""The months of the year that an analysis is for. Months count from 0 here, and from 1 for the user."""

from calendar import month_abbr
from collections.abc import Sequence

import numpy as np

from .._files.table import Flags, Floats

# A month or year that was seen for less than this share of the others' time holds only strays.
STRAY = 0.05


def recurring_season(share: Floats) -> Flags:
    """The months that the data keep to year after year, from the observed share of each year's 12 months."""
    seen = share.sum(axis=0)
    season = seen >= STRAY * seen.max()
    first, last = np.flatnonzero(share)[[0, -1]]
    passed = np.bincount(np.arange(first, last + 1) % 12, minlength=12)
    # What is absent only once may as well be a gap, or the end of a short record.
    recurs = (passed[season] >= 2).all() or (passed[~season] >= 2).all()
    return season if recurs and (passed[~season] >= 1).all() else np.ones(12, dtype=bool)


def first_month(season: Flags) -> int:
    """The month, from 1, that follows the longest pause."""
    months = np.flatnonzero(season)
    return int(months[np.argmax((months - np.roll(months, 1) - 1) % 12)]) + 1


def season_name(months: Sequence[int]) -> str:
    """Such as "Jan", "Dec to Feb" or "Jan, Jun to Aug", for fewer than twelve months, counted from 1."""
    names = []
    for first in months:
        if (first - 2) % 12 + 1 not in months:
            last = first
            while last % 12 + 1 in months:
                last = last % 12 + 1
            names.append(month_abbr[first] + f" to {month_abbr[last]}" * (last != first))
    return ", ".join(names)


def calm_start(storminess: Floats, year_start: int) -> int | None:
    """A calm month for the year to start in, if `year_start` parts two stormy stretches."""
    before = np.roll(storminess, 1) + np.roll(storminess, 2)
    after = storminess + np.roll(storminess, -1)
    around, turn = before + after, year_start - 1
    if min(before[turn], after[turn]) < 1 / 8 or around[turn] < 3 * around.min():
        return None
    return int(around.argmin()) + 1
