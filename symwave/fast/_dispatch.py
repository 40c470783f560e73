"""From the name of a quantity to the code that computes it: its generated form, unless a method is named."""

import math
from collections.abc import Callable
from functools import cache, partial
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import catalog
from .._arrays.checks import LARGEST
from . import _generated
from ._broadcast import Result, broadcast
from ._kernel import Array
from ._scalar import at_one_point, is_generated, scalar_twin

Method = Callable[..., Array]

_METHODS: dict[str, tuple[Method, dict[str, Any]]] = {}


def method_for(name: str, **options: Any) -> Callable[[Method], Method]:
    """Register a function of flat arrays for a quantity of the catalog, with options for `broadcast`."""
    return lambda method: _METHODS.setdefault(name, (method, options))[0]


def value_of(name: str, *values: ArrayLike) -> Result:
    """The value of a quantity at arguments as users give them."""
    method, options, one = _route(name)
    if one and (value := at_one_point(name, one, values)) is not None:
        return value
    return broadcast(name, method, *values, **options)


@cache
def _route(name: str) -> tuple[Method, dict[str, Any], Callable[..., float] | None]:
    """The method for arrays, its options, and its twin for one point if it has one."""
    if name in _METHODS:
        method, options = _METHODS[name]
    elif name in _generated.TOPICS:
        method, options = getattr(import_module(f"{_generated.__name__}.{_generated.TOPICS[name]}"), name), {}
    else:
        raise NotImplementedError(f"{name} needs a @form in symbolic/_stable/, or a @method_for in fast/")
    is_form = is_generated(method) and options.get("grouped", True)
    one = options.get("one") or (scalar_twin(method) if is_form else None)
    quantity = catalog.lookup(name)
    if LARGEST < quantity.largest < math.inf:
        method = partial(_clipped, method, quantity.largest)
    facts = {"clip": quantity.largest == LARGEST, "finite": quantity.always_finite, "one": one}
    return method, facts | options, one


def _clipped(method: Method, largest: float, *columns: Array) -> Array:
    return method(*(np.clip(column, -largest, largest) for column in columns))
