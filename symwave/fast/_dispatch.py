"""From the name of a quantity to the code that computes it: its generated form, unless a method is named."""

import math
from collections.abc import Callable
from functools import cache, partial
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import catalog
from .._arrays.checks import LARGEST, Floats
from . import _generated
from ._broadcast import Method, Result, apply
from ._kernel import Array

Compute = Callable[..., Array]

_METHODS: dict[str, Method] = {}


def method_for(name: str, **options: Any) -> Callable[[Compute], Compute]:
    """Register a function of flat arrays for a quantity of the catalog, with the options of `Method`."""
    return lambda compute: _METHODS.setdefault(name, Method(compute, **options)).compute


def value_of(name: str, *values: ArrayLike, out: Floats | None = None) -> Result:
    """The value of a quantity at arguments as users give them."""
    return apply(name, _route(name), values, out)


@cache
def _route(name: str) -> Method:
    """The method of a quantity, with what its record says of large arguments and values."""
    method = (_METHODS.get(name) or Method(_generated_form(name))).with_twin()
    quantity = catalog.lookup(name)
    if LARGEST < quantity.largest < math.inf:
        method = method._replace(compute=partial(_clipped, method.compute, quantity.largest))
    return method._replace(clip=quantity.largest == LARGEST, finite=quantity.always_finite)


def _generated_form(name: str) -> Compute:
    if name not in _generated.TOPICS:
        raise NotImplementedError(f"{name} needs a @form in symbolic/_stable/, or a @method_for in fast/")
    return getattr(import_module(f"{_generated.__name__}.{_generated.TOPICS[name]}"), name)


def _clipped(compute: Compute, largest: float, *columns: Array) -> Array:
    return compute(*(np.clip(column, -largest, largest) for column in columns))
