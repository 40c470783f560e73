"""Argument checks and broadcasting, which every fast function shares."""

import math
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import catalog
from .._arrays.checks import Column, Result, together
from .._errors import DomainError
from ..catalog._shared import in_fast, tied_names
from . import _pieces
from ._kernel import Array
from ._labels import Named, keeping_labels
from ._scalar import at_one_point, is_generated, scalar_twin

# The temporary arrays of one block stay in the processor's cache.
_BLOCK = 2**14


class Method(NamedTuple):
    """How a quantity is computed: `compute` takes flat arrays that hold no NaN.

    Integer arguments reach it as ints: it is called once for each distinct set of them. Without `grouped`
    they reach it as arrays, like the rest. A law with a power tail has no limit within float64, and turns
    `clip` off. A closed form has a twin for `one` point, which a generated form need not name; an argument
    that is the same at all points reaches it as a number. A `smooth` law of a crest's height may be taken
    from polynomial pieces. An overflow is refused; with `finite`, every infinity is one, and with None,
    as for a logarithm, none is.
    """

    compute: Callable[..., Array]
    grouped: bool = True
    clip: bool = True
    one: Callable[..., float] | None = None
    smooth: bool = False
    finite: bool | None = False

    def with_twin(self) -> "Method":
        is_form = not self.one and self.grouped and is_generated(self.compute)
        return self._replace(one=scalar_twin(self.compute)) if is_form else self


def broadcast(name: str, compute: Callable[..., Array], *values: ArrayLike, **options: Any) -> Result:
    """Any function of the arguments of a quantity, with the options of `Method`."""
    return apply(name, Method(compute, **options).with_twin(), values)


def apply(name: str, method: Method, values: tuple[ArrayLike, ...]) -> Result:
    """Check the arguments of a quantity, and compute. The result keeps their pandas or xarray labels."""
    if method.one and (value := at_one_point(name, method.one, values)) is not None:
        return value
    named = {argument.name: value for argument, value in zip(_arguments(name), values, strict=True)}
    return keeping_labels(partial(_on_arrays, name, method), named)


def _on_arrays(name: str, method: Method, values: Named) -> Result:
    compute, grouped, clip, one, smooth, finite = method
    columns = [Column(argument, values[argument.name], clip) for argument in _arguments(name)]
    arrays = together(**{column.name: column.values for column in columns})
    _check_constraints(name, {column.name: array for column, array in zip(columns, arrays, strict=True)})
    flat = [array.reshape(-1) for array in arrays]
    whole = [grouped and column.integer for column in columns]
    keys = [flat[index] for index, column in enumerate(columns) if whole[index] and column.varies]
    varying = [index for index, column in enumerate(columns) if column.varies and not whole[index]]
    has_nan = any(math.isnan(column.low) for column in columns)

    def arguments(rows: Any) -> Iterator[Array]:
        for index, array in enumerate(flat):
            is_single = one and varying and index not in varying
            yield int(array[rows][0]) if whole[index] else array[0] if is_single else array[rows]

    result = np.full(flat[0].size, np.nan) if has_nan else np.empty(flat[0].size)
    with np.errstate(all="ignore"):
        if smooth and result.size >= _pieces.FEWEST_POINTS and varying == [0] and not (keys or has_nan):
            _, *rest = arguments(slice(1))
            law = _pieces.in_pieces(lambda x: compute(x, *rest), columns[0].low, columns[0].high)
            for rows in _blocks(flat, keys, has_nan):
                result[rows] = law(flat[0][rows])
        else:
            for rows in _blocks(flat, keys, has_nan):
                result[rows] = compute(*arguments(rows))
    if finite is not None and (infinite := np.isinf(result)).any():
        _refuse_overflow(name, [array[infinite] for array in flat], finite)
    return result.reshape(arrays[0].shape)[()]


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


def _check_constraints(name: str, arrays: dict[str, NDArray[np.float64]]) -> None:
    for constraint in catalog.lookup(name).constraints:
        broken = constraint.broken(*(arrays[key] for key in tied_names(constraint)))
        if broken.any():
            shown = ", ".join(f"{key} = {float(arrays[key][broken][0])!r}" for key in tied_names(constraint))
            raise DomainError(f"{constraint.text} (got {shown})")


def _blocks(columns: list[Array], keys: list[Array], has_nan: bool) -> Iterator[Any]:
    """The rows without NaN, a block at a time. Within a block each key is the same."""
    if not (keys or has_nan):
        yield from (slice(start, start + _BLOCK) for start in range(0, columns[0].size, _BLOCK))
        return
    rows = np.flatnonzero(~np.logical_or.reduce([np.isnan(column) for column in columns]))
    groups = [rows]
    if keys:
        rows = rows[np.lexsort([key[rows] for key in keys])]
        changes = np.logical_or.reduce([np.diff(key[rows]) != 0 for key in keys])
        groups = np.split(rows, np.flatnonzero(changes) + 1)
    for group in groups:
        yield from (group[start : start + _BLOCK] for start in range(0, group.size, _BLOCK))
