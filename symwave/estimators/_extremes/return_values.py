"""The two definitions of a return value (Carter & Challenor 1981, section 2.1)."""

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays.checks import Result, above
from ..._errors import DomainError
from .._common import Definition, event_chance

# Past this period the gap is a small difference of logarithms, and its series is the more accurate.
_LONG = 1000


def return_exceedance(period: ArrayLike, per_year: ArrayLike, *, definition: Definition = "maxima") -> Result:
    """The chance that one event exceeds the return value, with `per_year` events a year.

    By "rate" the value is exceeded once in `period` years on average, however the events depend on one
    another. By "maxima" it is exceeded during one year in `period`, and the events must be independent.
    """
    chance = event_chance(period, per_year, definition)
    if (chance >= 1).any():
        raise DomainError("period must be longer than the time between events")
    return chance[()]


def return_gap(period: ArrayLike) -> Result:
    """The value by rate minus the value by maxima, in scales of the Gumbel law of the yearly maximum."""
    period = above(period, "period", 1)
    u = 1 / period
    series = u * (1 / 2 + u * (5 / 24 + u * (1 / 8 + u * 251 / 2880)))
    return np.where(period > _LONG, series, np.log(-period * np.log1p(-u)))[()]
