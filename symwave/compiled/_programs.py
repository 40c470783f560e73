"""Kernels for the programs that `lambdify` writes. They give NaN where a program vouches for no value."""

import hashlib
import inspect
import math
from collections.abc import Callable, Mapping
from typing import Any

import numba
import numpy as np
from numba.core import cgutils, types
from numba.extending import intrinsic, overload

from . import _elementary
from ._in_numba import called_back, result_type
from ._kernels import cached_on_disk
from ._lanes import translated

# A division by 0 gives infinity, which the program's own tests then find.
_inlined = numba.njit(error_model="numpy", forceinline=True)
_LOOP = """
def at_point({values}):
    {values}, = {floats},
    value, is_good = program({values})
    return value if is_good & {finite} else nan

def loop(columns, result):
    {columns}, = columns
    is_left = False
    for row in range(result.size):
        result[row] = value = at_point({cells})
        is_left |= value != value
    return is_left
"""
_LOOPS: dict[str, Any] = {}


def _without_a_call(function: Callable[[float], float]) -> Any:
    """A polynomial in the place of the library's routine, so that a loop can use vector registers."""

    @intrinsic
    def polynomial(_: Any, x: Any) -> Any:
        def write(context: Any, builder: Any, _: Any, given: Any) -> Any:
            return builder.call(translated(context, builder.module, function, 1), [cgutils.true_bit, *given])

        return types.float64(types.float64), write

    return polynomial


_OWN: dict[Any, Any] = {
    getattr(math, name): _without_a_call(getattr(_elementary, name))
    for name in ("exp", "expm1", "log", "log1p", "tanh")
} | {round: np.rint}


def _meaning(thing: Any) -> Any:
    """What the cache must tell apart. A function in Python may change from one version to the next."""
    return inspect.getsource(thing) if inspect.isfunction(thing) else getattr(thing, "__name__", thing)


class Kernel:
    """`source` defines `program`, of `count` floats. `names` has the numbers and functions that it uses."""

    def __init__(self, source: str, names: Mapping[str, Any], count: int) -> None:
        values, columns = ([f"{letter}{index}" for index in range(count)] for letter in "xy")
        source += _LOOP.format(
            values=", ".join(values),
            floats=", ".join(f"float64({each})" for each in values),
            finite=" & ".join(f"isfinite({each})" for each in values),
            columns=", ".join(columns),
            cells=", ".join(f"{each}[row]" for each in columns),
        )
        meanings = [(name, _meaning(each)) for name, each in names.items()]
        key = hashlib.sha256(f"{source}{meanings}".encode()).hexdigest()[:32]
        space = {name: _OWN.get(each, each) if callable(each) else each for name, each in names.items()}
        space["float64"] = np.float64
        exec(source, space)
        space |= {name: _inlined(each) for name, each in space.items() if hasattr(each, "__code__")}
        self.at_point = space["at_point"]
        _LOOPS.setdefault(key, space["loop"])

        # numba caches only a function that stands in a file.
        def kernel(columns: Any, result: Any) -> bool:
            return _loop(key, columns, result)

        self.on_columns = cached_on_disk(kernel, f"formula_{key}", count)


def _loop(key: str, columns: Any, result: Any) -> bool:
    return _LOOPS[key](columns, result)


@overload(_loop, prefer_literal=True, strict=False)
def _loop_in_numba(key: Any, columns: Any, result: Any) -> Any:
    loop = _LOOPS[key.literal_value]
    return lambda key, columns, result: loop(columns, result)


def make_callable_in_numba(function: Callable[..., Any], kernel: Kernel | None, count: int) -> None:
    def back(values: Any) -> Any:
        return called_back("a formula", values, None, lambda: function(*values))

    def typed(*values: Any) -> Any:
        if len(values) != count:
            return None
        kind = result_type(values, None)
        at_point: Any = kernel and kernel.at_point

        @numba.njit
        def in_python(values: Any) -> Any:
            with numba.objmode(result=kind):
                result = back(values)
            return result

        def at_one_point(*values: Any) -> Any:
            value = at_point(*values)
            return value if value == value else in_python(values)

        is_point = kernel and all(isinstance(each, types.Number) for each in values)
        return at_one_point if is_point else lambda *values: in_python(values)

    overload(function, strict=False)(typed)
