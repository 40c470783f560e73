"""Argument checks and broadcasting, which every fast function shares."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import catalog
from .._errors import DomainError
from ._kernel import Array

Result = np.float64 | NDArray[np.float64]

# Every law has reached its limit long before this, and its square still fits a float64.
_LARGEST = 1e100
_BLOCK = 2**15


def broadcast(
    name: str, compute: Callable[..., Array], *values: ArrayLike, grouped: bool = True, clip: bool = True
) -> Result:
    """Check the arguments of a quantity, then call `compute` on flat arrays that hold no NaN.

    Integer arguments reach it as ints: it is called once for each distinct set of them. Without `grouped`
    they reach it as arrays, like the rest. A law with a power tail has no limit within float64, and turns
    `clip` off.
    """
    quantity = catalog.lookup(name)
    checked = {a.name: _checked(a, value, clip) for a, value in zip(quantity.arguments, values, strict=True)}
    arrays = dict(zip(checked, together(**checked), strict=True))
    for constraint in quantity.constraints:
        broken = constraint.broken(*(arrays[key] for key in constraint._names))
        if broken.any():
            shown = ", ".join(f"{key} = {float(arrays[key][broken][0])!r}" for key in constraint._names)
            raise DomainError(f"{constraint.text} (got {shown})")

    columns = [array.ravel() for array in arrays.values()]
    result = np.full(columns[0].size, np.nan)
    whole = [grouped and argument.integer for argument in quantity.arguments]
    with np.errstate(all="ignore"):
        for group in _groups(columns, whole):
            for start in range(0, group.size, _BLOCK):
                rows = group[start : start + _BLOCK]
                result[rows] = compute(
                    *(int(c[rows[0]]) if w else c[rows] for c, w in zip(columns, whole, strict=True))
                )
    return result.reshape(next(iter(arrays.values())).shape)[()]


def together(**arrays: NDArray[np.float64]) -> tuple[NDArray[np.float64], ...]:
    try:
        return tuple(np.broadcast_arrays(*arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
        raise DomainError(f"the shapes do not broadcast: {shapes}") from None


def as_floats(value: ArrayLike, name: str) -> NDArray[np.float64]:
    """`value` as a float64 array. Masked entries become NaN."""
    try:
        if value is None or np.asarray(value).dtype.kind not in "iufO":
            raise TypeError
        return np.ma.filled(np.ma.asarray(value, dtype=np.float64), np.nan)
    except (TypeError, ValueError, OverflowError):
        raise DomainError(f"{name} must be a real number or an array of them") from None


def _checked(argument: catalog.Argument, value: ArrayLike, clip: bool) -> NDArray[np.float64]:
    array = as_floats(value, argument.name)
    argument = replace(argument, high=argument.fast_high or argument.high)
    outside = np.zeros(array.shape, dtype=bool) | argument._excludes(array, float)
    if argument.integer:
        outside |= np.floor(array) < array
    if outside.any():
        raise argument._refusal(repr(float(array[outside][0])))
    return np.clip(array, -_LARGEST, _LARGEST) if clip else array


def _groups(columns: list[Any], whole: list[bool]) -> list[NDArray[np.intp]]:
    """The rows without NaN, grouped by their integer arguments."""
    rows = np.flatnonzero(~np.logical_or.reduce([np.isnan(column) for column in columns]))
    keys = [column[rows] for column, integer in zip(columns, whole, strict=True) if integer]
    keys = [key for key in keys if (key != key[:1]).any()]
    if not keys:
        return [rows]
    order = np.lexsort(keys)
    changes = np.logical_or.reduce([np.diff(key[order]) != 0 for key in keys])
    return np.split(rows[order], np.flatnonzero(changes) + 1)
