"""Confidence limits, and return values by both definitions (Carter & Challenor 1981, 2.1 and eq. 7.4)."""

from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import Floats, Result, above, finite, together
from .._errors import DomainError, FitError, known_name

# Past this period the gap is a small difference of logarithms, and its series is the more accurate.
_LONG = 1000

# maxima: a year's maximum exceeds the value with probability 1 / period.
# rate: the value is exceeded once in `period` years on average.
Definition = Literal["maxima", "rate"]


class Limits(NamedTuple):
    """Confidence limits that leave equal probabilities outside on each side.

    Attributes
    ----------
    lower : float or ndarray
        The lower limit, in the unit of the estimate.
    upper : float or ndarray
        The upper limit, in the unit of the estimate.
    """

    lower: Result
    upper: Result


def reduced_variate(period: ArrayLike, definition: Definition) -> Floats:
    """-ln(-ln F) of the yearly maximum at the return value: A + B times this, for a Gumbel law."""
    if known_name("definition", definition, ("maxima", "rate")) == "rate":
        return np.log(above(period, "period"))
    return -np.log(-np.log1p(-1 / above(period, "period", 1)))


def _event_chance(period: ArrayLike, per_year: ArrayLike, definition: Definition) -> Floats:
    """The chance that one of a year's events exceeds the return value. It may be 1 or more."""
    reduced, count = together(
        period=reduced_variate(period, definition), per_year=above(per_year, "per_year")
    )
    with np.errstate(over="ignore"):
        rate = np.exp(-reduced) / count
    return rate if definition == "rate" else -np.expm1(-rate)


def product_level(locations: Floats, scales: Floats, reduced: Floats) -> Floats:
    """The level at which a product of Gumbel laws, along the last axis, has this reduced variate."""
    # Start at the highest single law's level. The equation is convex, so Newton's steps rise to the root.
    level = (locations + scales * reduced[..., None]).max(axis=-1)
    for _ in range(1000):
        rates = np.exp((locations - level[..., None]) / scales + reduced[..., None])
        total = rates.sum(axis=-1)
        short = np.log(total) > 1e-14
        if not short.any():
            return level
        # A law of tiny scale makes the steps tiny far from the root, so only the residual can end the search.
        step = np.log(total) * total / (rates / scales).sum(axis=-1)
        level = np.where(short, np.maximum(level + step, np.nextafter(level, np.inf)), level)
    raise FitError("the level of the product of the laws did not converge")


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
    chance = _event_chance(period, per_year, definition)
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


def exceedance(period: ArrayLike, per_year: ArrayLike, definition: Definition) -> Floats:
    """The probability that one of a year's `per_year` independent values exceeds the return value."""
    p = _event_chance(period, per_year, definition)
    if (p >= 1).any():
        raise DomainError("the period is too short: it must hold more than one value")
    if (p < 1e-300).any():
        raise DomainError("the period is too long: it must hold at most 1e300 values")
    return p


def seasonal_return_value(
    locations: ArrayLike,
    scales: ArrayLike,
    period: ArrayLike,
    *,
    definition: Definition = "maxima",
    axis: int = -1,
) -> Result:
    """The return value of a year of independent seasons, each with its own Gumbel law.

    The law of the year's maximum is the product of the seasons' laws.

    Parameters
    ----------
    locations : array_like
        The location of each season's law, in any unit. A plain list runs along the seasons.
    scales : array_like
        The scale of each season's law, above 0, in the same unit.
    period : array_like
        The return period in years: above 1 by "maxima", and above 0 by "rate". It broadcasts against the
        other axes.
    definition : {"maxima", "rate"}, default "maxima"
        By "maxima" a year's maximum exceeds the value with probability 1 / period. By "rate" the value is
        exceeded once in `period` years on average.
    axis : int, default -1
        The axis along which the seasons lie.

    Returns
    -------
    float or ndarray
        The return value, in the unit of `locations`.

    References
    ----------
    Carter & Challenor 1981, eq. 7.4.

    Examples
    --------
    >>> from symwave import estimators
    >>> print(f"{estimators.seasonal_return_value([8, 6, 4, 7], [1.0, 0.9, 0.6, 1.1], 50):.2f}")
    12.41
    """
    laws = np.atleast_1d(finite(locations, "locations"), above(scales, "scales"))
    reduced = reduced_variate(period, definition)
    try:
        most = max(part.ndim for part in laws)
        if axis != -1 and any(1 < part.ndim < most for part in laws):
            raise ValueError
        moved = (np.moveaxis(part, axis, -1) if part.ndim == most else part for part in laws)
        locations, scales = np.broadcast_arrays(*moved)
        np.broadcast_shapes(locations.shape[:-1], reduced.shape)
    except (TypeError, ValueError):
        shapes = f"locations {laws[0].shape}, scales {laws[1].shape} and period {reduced.shape}"
        raise DomainError(f"{shapes} do not broadcast with the seasons along axis {axis!r}") from None
    if not locations.shape[-1]:
        raise DomainError("this method needs at least 1 season, not 0")
    return product_level(locations, scales, reduced)[()]
