"""The two definitions of a return value (Carter & Challenor 1981, section 2.1)."""

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays.checks import Result, above
from ..._errors import DomainError
from .._common import Definition, event_chance

# Past this period the gap is a small difference of logarithms, and its series is the more accurate.
_LONG = 1000


def return_exceedance(period: ArrayLike, per_year: ArrayLike, *, definition: Definition = "maxima") -> Result:
    """The chance that one event exceeds the return value.

    It is 1 / (period per_year) by "rate", and 1 - (1 - 1 / period)^(1 / per_year) by "maxima". Arguments
    broadcast.

    Parameters
    ----------
    period : array_like
        The return period in years. It must be above 1 by "maxima", and longer than the time between events.
    per_year : array_like
        The number of events in a year, above 0.
    definition : {"maxima", "rate"}, default "maxima"
        By "rate" the value is exceeded once in `period` years on average, however the events depend on one
        another. By "maxima" it is exceeded during one year in `period`, and the events must be independent.

    Returns
    -------
    float or ndarray
        The probability for one event.

    References
    ----------
    Carter & Challenor 1981, section 2.1.

    Examples
    --------
    >>> from symwave import estimators
    >>> print(f"{estimators.return_exceedance(50, 2922):.3e}")
    6.914e-06
    """
    chance = event_chance(period, per_year, definition)
    if (chance >= 1).any():
        raise DomainError("period must be longer than the time between events")
    return chance[()]


def return_gap(period: ArrayLike) -> Result:
    """How far the return value by rate lies above that by maxima: ln(-period ln(1 - 1 / period)).

    Parameters
    ----------
    period : array_like
        The return period in years, above 1.

    Returns
    -------
    float or ndarray
        The gap, in scales of the Gumbel law of the yearly maximum.

    References
    ----------
    Carter & Challenor 1981, section 2.1.

    Examples
    --------
    >>> from symwave import estimators
    >>> print(f"{estimators.return_gap(50):.5f}")
    0.01008
    """
    period = above(period, "period", 1)
    u = 1 / period
    series = u * (1 / 2 + u * (5 / 24 + u * (1 / 8 + u * 251 / 2880)))
    return np.where(period > _LONG, series, np.log(-period * np.log1p(-u)))[()]
