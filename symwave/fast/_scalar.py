"""A closed form at one point, in Python's floats: there numpy's overhead would be most of the cost."""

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

_PLAIN_NUMBERS = frozenset((float, int, np.float64, np.int64))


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


def at_one_point(name: str, compute: Callable[..., float], values: tuple[Any, ...]) -> np.float64 | None:
    """None for arrays, for bad arguments and where plain floats give up: the array code sees to those."""
    ranges, constraints = _domain(name)
    numbers = []
    for value, (low, high, kind) in zip(values, ranges, strict=True):
        if type(value) not in _PLAIN_NUMBERS or not low <= value <= high or (kind is int and value % 1):
            return None
        numbers.append(kind(value))
    for broken, places in constraints:
        if broken(*[numbers[place] for place in places]):
            return None
    try:
        result = _quietly(compute, numbers)
    except (ArithmeticError, ValueError):
        return None
    return np.float64(result) if math.isfinite(result) else None


@cache
def _domain(name: str) -> tuple[list[tuple[float, float, type]], list[tuple[Callable[..., Any], list[int]]]]:
    quantity = catalog.lookup(name)
    ranges: list[tuple[float, float, type]] = []
    for argument in quantity.arguments:
        top = in_fast(argument).high
        low = -LARGEST if argument.low is None else max(-LARGEST, float(argument.low))
        high = LARGEST if top is None else min(LARGEST, float(top))
        low = math.nextafter(low, high) if argument.open_low else low
        high = math.nextafter(high, low) if argument.open_high else high
        ranges.append((low, high, int if argument.integer else float))
    names = [argument.name for argument in quantity.arguments]
    return ranges, [(each.broken, list(map(names.index, tied_names(each)))) for each in quantity.constraints]
