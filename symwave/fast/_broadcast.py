"""Argument checks and broadcasting, which every fast function shares."""

import math
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .. import catalog
from .._arrays import at
from .._arrays.checks import Column, Floats, Result, common_shape
from .._errors import DomainError
from ..catalog._shared import in_fast, tied_names
from . import _pieces
from ._kernel import Array
from ._labels import Named, at_once, keeping_labels
from ._scalar import directly, is_generated, scalar_twin

# The temporary arrays of one block stay in the processor's cache.
_BLOCK = 2**13


class Method(NamedTuple):
    """How a quantity is computed: `compute` takes flat arrays that hold no NaN.

    Integer arguments reach it as ints: it is called once for each distinct set of them. Without `grouped`
    they reach it as arrays, like the rest. A law with a power tail has no limit within float64, and turns
    `clip` off. There may be a twin for `one` point, which a generated form need not name; then an argument
    that is the same at all points reaches `compute` as a number. A `smooth` law of a crest's height may be
    taken from polynomial pieces. An overflow is refused; with `finite`, every infinity is one, and with None,
    as for a logarithm, none is. `fill` takes over all the work after the check of each argument's range.
    """

    compute: Callable[..., Array]
    grouped: bool = True
    clip: bool = True
    one: Callable[..., float] | None = None
    smooth: bool = False
    finite: bool | None = False
    fill: Callable[[Array, list[Array]], None] | None = None

    def with_twin(self) -> "Method":
        is_form = not self.one and self.grouped and is_generated(self.compute)
        return self._replace(one=scalar_twin(self.compute)) if is_form else self


def broadcast(name: str, compute: Callable[..., Array], *values: ArrayLike, **options: Any) -> Result:
    """Any function of the arguments of a quantity, with the options of `Method`."""
    return apply(name, Method(compute, **options).with_twin(), values)


def apply(name: str, method: Method, values: tuple[ArrayLike, ...], out: Floats | None = None) -> Result:
    """Check the arguments of a quantity, and compute. The result keeps their pandas or xarray labels."""
    if (
        method.one
        and out is None
        and (value := directly(name, method.one, method.compute, values)) is not None
    ):
        return value
    named = {argument.name: value for argument, value in zip(_arguments(name), values, strict=True)}
    if out is None:
        return keeping_labels(partial(_on_arrays, name, method), named)
    if not (isinstance(out, np.ndarray) and out.dtype == np.float64 and out.flags.writeable):
        raise DomainError("out must be a writable numpy array of float64")
    return _on_arrays(name, method, at_once(named), out)


@np.errstate(all="ignore")
def _on_arrays(name: str, method: Method, values: Named, out: Floats | None = None) -> Result:
    columns = [Column(argument, values[argument.name], method.clip) for argument in _arguments(name)]
    shape = common_shape({column.name: column.values for column in columns})
    if (
        out is not None
        and common_shape({"the arguments": np.broadcast_to(0, shape), "out": out}) != out.shape
    ):
        raise DomainError(f"out has the shape {out.shape}, but the result has {shape}")
    is_direct = (
        type(out) is np.ndarray
        and out.shape == shape
        and out.flags.c_contiguous
        and not any(np.may_share_memory(out, column.values) for column in columns)
    )
    result: Array = out if is_direct else np.empty(shape)
    if result.size:
        _fill(result.reshape(-1), name, method, columns, [_flat(column, shape) for column in columns])
    if out is None:
        return result[()]
    if not is_direct:
        out[...] = result
    return out


def _flat(column: Column, shape: tuple[int, ...]) -> Array:
    """A number, if the argument is the same at all points."""
    if not column.varies:
        return column.values.flat[0]
    return (column.values if column.values.shape == shape else np.broadcast_to(column.values, shape)).ravel()


def _fill(result: Array, name: str, method: Method, columns: list[Column], flat: list[Array]) -> None:
    compute, grouped, _, one, smooth, finite, fill = method
    if fill:
        return fill(result, flat)
    _check_constraints(name, {column.name: array for column, array in zip(columns, flat, strict=True)})
    whole = [grouped and column.integer for column in columns]
    keys = [flat[index] for index, column in enumerate(columns) if whole[index] and column.varies]
    varying = [index for index, column in enumerate(columns) if column.varies and not whole[index]]
    holed = [flat[index] for index, column in enumerate(columns) if math.isnan(column.low)]
    if holed:
        result.fill(np.nan)
    if not (one and varying):
        flat = [np.broadcast_to(array, result.shape) for array in flat]

    def arguments(rows: Any) -> list[Array]:
        parts = [at(rows, array) for array in flat]
        return [int(at(0, part)) if is_whole else part for part, is_whole in zip(parts, whole, strict=True)]

    first = columns[0]
    if (
        smooth
        and varying == [0]
        and not (keys or holed)
        and _pieces.repay(result.size, first.low, first.high)
    ):
        law, (_, *rest) = compute, arguments(slice(1))
        quicker = _pieces.in_pieces(lambda x: law(x, *rest), first.low, first.high)
        compute = lambda x, *_: quicker(x)  # noqa: E731
    for rows in _blocks(result.size, keys, holed):
        result[rows] = compute(*arguments(rows))
    if finite is not None and np.count_nonzero(infinite := np.isinf(result)):
        _refuse_overflow(name, [np.broadcast_to(array, result.shape)[infinite] for array in flat], finite)


def _refuse_overflow(name: str, points: list[Array], finite: bool) -> None:
    """A value that is truly infinite has an argument at an end, 0 or 1, as a quantile at p = 1."""
    arguments = _arguments(name)
    overflows = np.ones(points[0].size, dtype=bool)
    for argument, values in zip(arguments, points, strict=True):
        # A law starts at x = 0, where its density may have a pole.
        for end in () if finite else (0 if argument.name == "x" else argument.low, argument.high):
            if end in (0, 1):
                overflows &= values != end
    if overflows.any():
        shown = ", ".join(
            f"{a.name} = {float(x[overflows][0])!r}" for a, x in zip(arguments, points, strict=True)
        )
        raise DomainError(f"{name} is beyond the range of float64 at these arguments ({shown})")


@cache
def _arguments(name: str) -> tuple[catalog.Argument, ...]:
    """The arguments of a quantity, with the ends that hold for float64."""
    return tuple(in_fast(each) for each in catalog.lookup(name).arguments)


def _check_constraints(name: str, flat: dict[str, Array]) -> None:
    for constraint in catalog.lookup(name).constraints:
        broken = constraint.broken(*(flat[key] for key in tied_names(constraint)))
        if np.count_nonzero(broken):
            row = np.argmax(broken)
            shown = ", ".join(f"{key} = {float(at(row, flat[key]))!r}" for key in tied_names(constraint))
            raise DomainError(f"{constraint.text} (got {shown})")


def _blocks(size: int, keys: list[Array], holed: list[Array]) -> Iterator[Any]:
    """The rows without NaN, a block at a time. Within a block each key is the same."""
    if not (keys or holed):
        yield from (slice(start, start + _BLOCK) for start in range(0, size, _BLOCK))
        return
    rows = np.flatnonzero(~np.logical_or.reduce([np.isnan(column) for column in keys + holed]))
    groups = [rows]
    if keys:
        rows = rows[np.lexsort([key[rows] for key in keys])]
        changes = np.logical_or.reduce([np.diff(key[rows]) != 0 for key in keys])
        groups = np.split(rows, np.flatnonzero(changes) + 1)
    for group in groups:
        yield from (group[start : start + _BLOCK] for start in range(0, group.size, _BLOCK))
