"""A quantity at one point, in Python's floats: there numpy's overhead would be most of the cost."""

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


@cache
def scalar_twin(compute: Callable[..., Any]) -> Callable[..., float]:
    """The same generated form, printed for one point."""
    return getattr(import_module(f"{compute.__module__}_scalar"), compute.__name__)


def is_generated(compute: Callable[..., Any]) -> bool:
    return getattr(compute, "__module__", "").startswith(_generated.__name__)


# As a decorator this costs half of what it does as a block.
@np.errstate(all="ignore")
def _quietly(compute: Callable[..., float], numbers: list[Any]) -> float:
    return compute(*numbers)


def at_one_point(name: str, compute: Callable[..., float], values: tuple[Any, ...]) -> Any:
    """None for longer arrays, for bad arguments and where plain floats give up: the array code has those."""
    ranges, constraints = _domain(name)
    numbers, axes = [], 0
    for value, (low, high, is_whole) in zip(values, ranges, strict=True):
        if (kind := type(value)) is not float:
            if kind is np.ndarray and value.size == 1 and value.dtype.type in _REALS:
                value, axes = value.item(), value.ndim if value.ndim > axes else axes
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
        numbers.append(int(value) if is_whole else value)
    for broken, places in constraints:
        if broken(*[numbers[place] for place in places]):
            return None
    try:
        result = _quietly(compute, numbers)
    except (ArithmeticError, ValueError):
        return None
    if not math.isfinite(result):
        return None
    return np.array(result, float, ndmin=axes) if axes else np.float64(result)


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
