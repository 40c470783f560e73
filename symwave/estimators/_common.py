"""Confidence limits and the two return periods, which the estimators share."""

from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import Floats, Result, above, together
from .._errors import FitError, unknown_name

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
    if definition == "rate":
        return np.log(above(period, "period"))
    if definition != "maxima":
        raise unknown_name("definition", str(definition), ("maxima", "rate"))
    return -np.log(-np.log1p(-1 / above(period, "period", 1)))


def event_chance(period: ArrayLike, per_year: ArrayLike, definition: Definition) -> Floats:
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
