"""Turning what users pass into float64 arrays, and refusing what is out of range."""

import math
from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base.numbers import is_lazy_constant
from .._errors import DomainError
from ..catalog import Argument
from ..catalog._shared import LARGEST, excludes, out_of_range

Floats = NDArray[np.float64]
Result = np.float64 | Floats

# A ball that is good to so many bits has lost no more than a few operations in floats would.
_FLOAT_BITS = 48


def common_shape(arrays: Mapping[str, Floats]) -> tuple[int, ...]:
    try:
        return np.broadcast(*arrays.values()).shape
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
        raise DomainError(f"the shapes do not broadcast: {shapes}") from None


def together(**arrays: Floats) -> tuple[Floats, ...]:
    common_shape(arrays)
    return tuple(np.broadcast_arrays(*arrays.values()))


def as_floats(value: ArrayLike, name: str) -> Floats:
    """`value` as a float64 array. Masked entries become NaN."""
    try:
        array = np.asanyarray(value)
        kind = array.dtype.kind
        if value is None or kind not in "iufO":
            raise TypeError
        if kind == "O":
            value = np.frompyfunc(partial(_as_sharp_as_a_float, name), 1, 1)(
                np.ma.filled(np.ma.asarray(value), np.nan)
            )
        # A list may hold masked arrays. Anything else is not read a second time.
        elif not isinstance(value, list | tuple):
            value = array
        if type(value) is np.ndarray:
            return value.astype(np.float64, copy=False)
        return np.ma.filled(np.ma.asarray(value, dtype=np.float64), np.nan)
    except DomainError:
        raise
    except (TypeError, ValueError, OverflowError):
        raise DomainError(f"{name} must be a real number or an array of them") from None


def _as_sharp_as_a_float(name: str, value: Any) -> Any:
    """`float` would drop any radius, and cut `mpmath.pi` to however few digits mpmath works to."""
    if (
        hasattr(value, "rel_accuracy_bits")
        and not value.is_exact()
        and value.rel_accuracy_bits() < _FLOAT_BITS
    ):
        raise DomainError(
            f"{name} is the ball {value.str(10)}, which is wider than a float's rounding; "
            "pass its .mid() if the midpoint is meant"
        )
    return value(prec=53) if is_lazy_constant(value) else value


def unlabelled(value: ArrayLike, name: str) -> ArrayLike:
    """For a caller whose own result has no labels. A plain number keeps its quick route."""
    return value if type(value) in (float, int) else as_floats(value, name)[()]


class Column:
    """The checked values of one argument, with their extremes; these are NaN if any value is."""

    def __init__(self, argument: Argument, value: ArrayLike, clip: bool) -> None:
        array = as_floats(value, argument.name)
        low, high = _extremes(array)
        excluded = excludes(argument, low, float) or excludes(argument, high, float)
        if excluded or math.isnan(low) or (argument.integer and (low != high or low % 1)):
            outside = np.zeros(array.shape, dtype=bool) | excludes(argument, array, float)
            if argument.integer:
                outside |= np.floor(array) < array
            if outside.any():
                raise out_of_range(argument, repr(float(array[outside][0])))
        self.values = (
            np.clip(array, -LARGEST, LARGEST) if clip and not -LARGEST < low <= high < LARGEST else array
        )
        self.name, self.integer = argument.name, argument.integer
        self.low, self.high, self.varies = low, high, low != high


def _extremes(array: Floats) -> tuple[float, float]:
    if array.size > 4096:
        return float(array.min()), float(array.max())
    # These start up in a quarter of the time, but may copy.
    return (array.item(array.argmin()), array.item(array.argmax())) if array.size else (math.nan, math.nan)


def finite(values: ArrayLike, name: str) -> Floats:
    array = as_floats(values, name)
    if np.isnan(array).any():
        raise DomainError(f"{name} holds NaN; remove missing values first")
    if np.isinf(array).any():
        raise DomainError(f"{name} holds an infinite value")
    return array


def refusing(values: Floats, outside: Any, rule: str) -> Floats:
    """The values, unless some are `outside`: the error then states the rule and the first to break it."""
    if outside.any():
        raise DomainError(f"{rule}, not {values[outside].flat[0]:g}")
    return values


def between(values: Floats, name: str, low: float, high: float) -> Floats:
    return refusing(values, (values < low) | (values > high), f"{name} must be from {low:g} to {high:g}")


def above(values: ArrayLike, name: str, low: float = 0) -> Floats:
    array = finite(values, name)
    return refusing(array, array <= low, f"{name} must be above {low:g}")


def nonnegative(values: ArrayLike, name: str) -> Floats:
    array = finite(values, name)
    if (array < 0).any():
        raise DomainError(f"{name} must not be negative, as {array[array < 0].flat[0]:g} is")
    return array


def probability(values: ArrayLike, name: str) -> Floats:
    array = finite(values, name)
    return refusing(array, (array <= 0) | (array >= 1), f"{name} must be between 0 and 1, such as 0.95")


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


def within(argument: Argument, values: ArrayLike) -> Floats:
    """A copy of finite values that lie in the range of a catalog argument."""
    return Column(argument, finite(values, argument.name), clip=False).values.copy()
