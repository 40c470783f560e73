"""Small calls, of which the general checks would be most of the cost. One point runs in Python's floats."""

import math
from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import Any

import numpy as np

from .. import catalog
from .._arrays.checks import LARGEST
from ..catalog._shared import in_fast, tied_names
from . import _generated

_REALS = frozenset(np.dtype(code).type for code in np.typecodes["AllInteger"] + "efd")
_NUMBERS = _REALS | {float, int}
_SHORT = 2**13


@cache
def scalar_twin(compute: Callable[..., Any]) -> Callable[..., float]:
    """The same generated form, printed for one point."""
    return getattr(import_module(f"{compute.__module__}_scalar"), compute.__name__)


def is_generated(compute: Callable[..., Any]) -> bool:
    return getattr(compute, "__module__", "").startswith(_generated.__name__)


# As a decorator this costs half of what it does as a block.
@np.errstate(all="ignore")
def _quietly(compute: Callable[..., Any], numbers: list[Any]) -> Any:
    return compute(*numbers)


def directly(name: str, one: Callable[..., float], many: Callable[..., Any], values: tuple[Any, ...]) -> Any:
    """The value at numbers, or at short float64 arrays of one shape, if all is plainly in order.

    None for anything else, and where plain floats give up: the general code sees to those.
    """
    ranges, constraints = _domain(name)
    given, axes, shape = [], 0, None
    for value, (low, high, is_whole) in zip(values, ranges, strict=True):
        if (kind := type(value)) is not float:
            if kind is np.ndarray and value.size == 1 and value.dtype.type in _REALS:
                value, axes = value.item(), value.ndim if value.ndim > axes else axes
            elif kind is np.ndarray:
                if is_whole or not _is_short_within(value, low, high) or shape not in (None, value.shape):
                    return None
                shape = value.shape
                given.append(value.ravel())
                continue
            elif kind is list and len(value) == 1 and type(value[0]) in _NUMBERS:
                value, axes = value[0], axes or 1
            elif kind not in _NUMBERS:
                return None
            try:
                value = float(value)
            except OverflowError:
                return None
        if not low <= value <= high or (is_whole and value % 1):
            return None
        given.append(int(value) if is_whole else value)
    for broken, places in constraints:
        found = broken(*[given[place] for place in places])
        if np.count_nonzero(found) if shape else found:
            return None
    if shape:
        return _on_short_arrays(many, given, (1,) * (axes - len(shape)) + shape)
    try:
        result = _quietly(one, given)
    except (ArithmeticError, ValueError):
        return None
    if not math.isfinite(result):
        return None
    return np.array(result, float, ndmin=axes) if axes else np.float64(result)


def _is_short_within(array: Any, low: float, high: float) -> bool:
    is_short = array.dtype == np.float64 and 0 < array.size <= _SHORT
    return is_short and low <= array.item(array.argmin()) and array.item(array.argmax()) <= high


def _on_short_arrays(compute: Callable[..., Any], given: list[Any], shape: tuple[int, ...]) -> Any:
    result = np.empty(shape)
    result.ravel()[:] = _quietly(
        compute, [np.float64(each) if type(each) is float else each for each in given]
    )
    return None if np.count_nonzero(np.isinf(result)) else result


@cache
def _domain(name: str) -> tuple[list[tuple[float, float, bool]], list[tuple[Callable[..., Any], list[int]]]]:
    quantity = catalog.lookup(name)
    ranges = []
    for argument in quantity.arguments:
        top = in_fast(argument).high
        low = -LARGEST if argument.low is None else max(-LARGEST, float(argument.low))
        high = LARGEST if top is None else min(LARGEST, float(top))
        low = math.nextafter(low, high) if argument.open_low else low
        high = math.nextafter(high, low) if argument.open_high else high
        ranges.append((low, high, argument.integer))
    names = [argument.name for argument in quantity.arguments]
    return ranges, [(each.broken, list(map(names.index, tied_names(each)))) for each in quantity.constraints]
