"""Input checks, results and the two return periods, which the estimators share."""

from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._errors import DomainError, FitError, unknown_name
from ..fast._broadcast import Result, as_floats, together

Floats = NDArray[np.float64]
# maxima: a year's maximum exceeds the value with probability 1 / period.
# rate: the value is exceeded once in `period` years on average.
Definition = Literal["maxima", "rate"]


class Limits(NamedTuple):
    """Confidence limits that leave equal probabilities outside on each side."""

    lower: Result
    upper: Result


def finite(values: ArrayLike, name: str) -> Floats:
    array = as_floats(values, name)
    if np.isnan(array).any():
        raise DomainError(f"{name} holds NaN; remove missing values first")
    if np.isinf(array).any():
        raise DomainError(f"{name} holds an infinite value")
    return array


def above(values: ArrayLike, name: str, low: float = 0) -> Floats:
    array = finite(values, name)
    if (array <= low).any():
        raise DomainError(f"{name} must be above {low:g}, not {array[array <= low].flat[0]:g}")
    return array


def nonnegative(values: ArrayLike, name: str) -> Floats:
    array = finite(values, name)
    if (array < 0).any():
        raise DomainError(f"{name} must not be negative, as {array[array < 0].flat[0]:g} is")
    return array


def probability(values: ArrayLike, name: str) -> Floats:
    array = finite(values, name)
    outside = (array <= 0) | (array >= 1)
    if outside.any():
        raise DomainError(f"{name} must be between 0 and 1, such as 0.95, not {array[outside].flat[0]:g}")
    return array


def single(values: Floats, name: str) -> float:
    if values.ndim:
        raise DomainError(f"{name} must be one number, not an array of shape {values.shape}")
    return float(values)


def whole_number(value: Any, name: str, low: int, high: int) -> int:
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or not low <= value <= high:
        raise DomainError(f"{name} must be an integer from {low} to {high}, not {value!r}")
    return int(value)


def flag(value: Any, name: str) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise DomainError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def axis_last(values: ArrayLike, axis: Any) -> Floats:
    array = np.atleast_1d(values)
    if not isinstance(axis, int | np.integer) or not -array.ndim <= axis < array.ndim:
        raise DomainError(f"axis must be an integer from {-array.ndim} to {array.ndim - 1}, not {axis!r}")
    return np.moveaxis(array, axis, -1)


def samples(values: ArrayLike, least: int, axis: Any = -1, name: str = "values") -> Floats:
    """The samples along the last axis. Each has at least `least` values, and they are not all equal."""
    array = axis_last(finite(values, name), axis)
    if array.shape[-1] < least:
        raise DomainError(f"this method needs at least {least} {name}, not {array.shape[-1]}")
    if (array == array[..., :1]).all(axis=-1).any():
        raise DomainError(f"all {name} of a sample are equal, so it shows no spread")
    return array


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
