"""What a public function is inside a user's function under `numba.njit`."""

import logging
import traceback
from collections.abc import Callable
from types import FunctionType
from typing import Any, TypeVar

import numba
import numpy as np
from numba.core import errors, types
from numba.extending import overload, register_jitable

from .._errors import DomainError, PrecisionError
from ._dispatch import value_of
from ._generated import checked
from ._kernels import at_point

Function = TypeVar("Function", bound=Callable[..., Any])


def callable_in_numba(function: Function) -> Function:
    """numba compiles the function's own line, from a twin whose options are not keyword-only."""
    code, options = function.__code__, function.__kwdefaults__ or {}
    code = code.replace(co_argcount=code.co_argcount + len(options), co_kwonlyargcount=0)
    twin = FunctionType(code, function.__globals__, None, (*(function.__defaults__ or ()), *options.values()))
    overload(function, strict=False)(lambda *_, **__: twin)
    return function


@overload(value_of, prefer_literal=True, strict=False)
def _value_of(name: Any, values: Any, out: Any, workers: Any) -> Any:
    if not isinstance(name, types.StringLiteral):
        return None
    quantity, kind = name.literal_value, result_type(values, out)

    @register_jitable
    def in_python(name: Any, values: Any, out: Any, workers: Any) -> Any:
        with numba.objmode(result=kind):
            result = _quantity_in_python(quantity, values, out, workers)
        return result

    def at_one_point(name: Any, values: Any, out: Any, workers: Any) -> Any:
        value = at_point(quantity, values)
        return in_python(quantity, values, out, workers) if value == np.inf else value

    is_point = out == types.none and all(isinstance(each, types.Number) for each in values)
    return at_one_point if is_point and quantity in checked.NAMES else in_python


def result_type(values: Any, out: Any) -> Any:
    for each in values:
        if not isinstance(getattr(each, "dtype", each), types.Integer | types.Float):
            raise errors.TypingError(f"an argument must be a real number or an array of them, not {each}")
    if isinstance(out, types.Array):
        return out
    axes = max((getattr(each, "ndim", 0) for each in values), default=0)
    return types.Array(types.float64, axes, "C") if axes else types.float64


def _quantity_in_python(name: str, values: tuple[Any, ...], out: Any, workers: int) -> Any:
    return called_back(name, values, out, lambda: value_of(name, values, out, workers))


def called_back(name: str, values: tuple[Any, ...], out: Any, compute: Callable[[], Any]) -> Any:
    try:
        return compute()
    except (DomainError, PrecisionError) as error:
        if len(traceback.extract_stack(limit=3)) > 2:
            raise
        # The caller is a thread of `prange`, which would drop the error and skip the rest of its rows.
        logging.getLogger("symwave").error("%s gives NaN in a parallel loop: %s", name, error)
        result = np.empty(np.broadcast(*values).shape) if out is None else out
        result.fill(np.nan)
        return result[()]
