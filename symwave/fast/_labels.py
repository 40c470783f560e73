"""Takes the labels off pandas and xarray arguments, and puts them on the result. A dask array stays lazy.

No such library is imported: whoever holds one of their objects has loaded it already.
"""

import sys
import warnings
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np

from .._arrays.checks import as_floats
from .._errors import DomainError

Named = Mapping[str, Any]
Relabel = Callable[[Any], Any]

_PLAIN = frozenset((float, int, np.float64, np.ndarray, list))


def keeping_labels(compute: Callable[[Named], Any], values: Named) -> Any:
    """`compute` of the bare values, under their labels."""
    if _PLAIN.issuperset(map(type, values.values())):
        return compute(values)
    if datasets := _those(values, "xarray", "Dataset"):
        (first, variables), *others = datasets.items()
        for name, other in others:
            if set(other) != set(variables):
                raise _mismatch(first, name, "variables")
        parts = {key: {**values, **{name: each[key] for name, each in datasets.items()}} for key in variables}
        results = {key: keeping_labels(compute, part) for key, part in parts.items()}
        if any(type(result) is np.ndarray for result in results.values()):
            raise DomainError(f"an array without labels does not fit the variables of {first}")
        return sys.modules["xarray"].Dataset(results)
    try:
        bare, relabel = without_labels(values)
    except DomainError as mismatch:
        # Programs that rely on the pairing by position must keep working.
        try:
            result = _lazily(compute, values)
        except DomainError:
            raise mismatch from None
        warnings.warn(f"{mismatch}. They were paired by position, without labels", stacklevel=4)
        return result
    return relabel(_lazily(compute, bare))


def at_once(values: Named) -> Named:
    """The bare values, for a result that goes into a given array."""
    if _PLAIN.issuperset(map(type, values.values())):
        return values
    bare, _ = without_labels(values)
    if unfit := _those(bare, "dask.array", "Array") | _those(bare, "xarray", "Dataset"):
        raise DomainError(f"out cannot be used, as {next(iter(unfit))} is a dask array or a Dataset")
    return bare


def _lazily(compute: Callable[[Named], Any], values: Named) -> Any:
    if not (lazy := _those(values, "dask.array", "Array")):
        return compute(values)
    # What can be checked without the lazy values is checked now: NaN passes, and costs nothing.
    unknown = {name: np.nan if each.dtype.kind in "iufO" else None for name, each in lazy.items()}
    compute({**values, **unknown})
    arrays = {name: lazy[name] if name in lazy else as_floats(each, name) for name, each in values.items()}
    try:
        return sys.modules["dask.array"].core.elemwise(
            partial(_by_name, compute, tuple(arrays)), *arrays.values(), dtype=np.float64
        )
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
        raise DomainError(f"the shapes do not broadcast: {shapes}") from None


def _by_name(compute: Callable[[Named], Any], names: tuple[str, ...], *blocks: Any) -> Any:
    return compute(dict(zip(names, blocks, strict=True)))


def without_labels(values: Named) -> tuple[Named, Relabel]:
    """Arrays in which equal labels have equal places, and a function that labels a result of them."""
    tables = _those(values, "pandas", "DataFrame") | _those(values, "pandas", "Series")
    cubes = _those(values, "xarray", "DataArray", "Variable")
    indexes = {name: _numbers(index) for name, index in _those(values, "pandas", "Index").items()}
    if tables and cubes:
        raise DomainError(
            f"{next(iter(tables))} has pandas labels and {next(iter(cubes))} has xarray labels; "
            "convert one, as with .to_xarray()"
        )
    label: Relabel
    if tables or cubes:
        arrays, label = _from_pandas(tables) if tables else _from_xarray(cubes)
    elif indexes:
        arrays, label = indexes, sys.modules["pandas"].Index
    else:
        return values, lambda result: result

    def relabel(result: Any) -> Any:
        # A plain array may add axes, for which there are no labels.
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
        return label(result) if result.shape == shape else result

    return {**values, **indexes, **arrays}, relabel


def _those(values: Named, library: str, *kinds: str) -> dict[str, Any]:
    module = sys.modules.get(library)
    classes = tuple(getattr(module, kind) for kind in kinds if hasattr(module, kind))
    return {name: value for name, value in values.items() if isinstance(value, classes)}


def _mismatch(first: str, second: str, what: str) -> DomainError:
    return DomainError(
        f"{first} and {second} have different {what}; align them, or pass plain arrays to pair by position"
    )


def _numbers(value: Any) -> Any:
    """A missing value of any dtype becomes NaN. What is no number is left for the argument's check."""
    kinds = {dtype.kind for dtype in (value.dtypes if value.ndim == 2 else [value.dtype])}
    if kinds <= set("iuf"):
        return value.to_numpy(dtype=np.float64, na_value=np.nan)
    array = np.asarray(value)
    may_be_numbers = array.dtype == object and kinds <= set("iufO")
    return np.where(sys.modules["pandas"].isna(array), np.nan, array) if may_be_numbers else array


def _from_pandas(tables: Named) -> tuple[Named, Relabel]:
    """As in pandas, a Series meets the columns of a DataFrame."""
    first, model = next(iter(tables.items()))
    arrays = {}
    for name, table in tables.items():
        array = _numbers(table)
        for axis in range(-table.ndim, 0):
            if (places := _places(table.axes[axis], model.axes[axis])) is None:
                beside = " (a Series meets the columns of a DataFrame)" * (table.ndim < model.ndim)
                raise _mismatch(first, name, f"labels{beside}")
            array = array[..., places] if axis == -1 else array[places]
        arrays[name] = array
    pandas = sys.modules["pandas"]
    kind = pandas.DataFrame if model.ndim == 2 else pandas.Series
    return arrays, lambda result: kind(result, *(labels.copy() for labels in model.axes), copy=False)


def _from_xarray(cubes: Named) -> tuple[Named, Relabel]:
    xarray = sys.modules["xarray"]
    aligned: dict[str, Any] = {}
    for name, cube in cubes.items():
        cube = cube if hasattr(cube, "coords") else xarray.DataArray(cube)
        for earlier, model in aligned.items():
            cube = _ordered_as(model, cube, earlier, name)
        aligned[name] = cube
    dimensions = list(dict.fromkeys(each for cube in aligned.values() for each in cube.dims))
    spread = {name: cube.variable.set_dims(dimensions) for name, cube in aligned.items()}
    arrays = {name: each.data if each.chunks else each.to_numpy() for name, each in spread.items()}

    def label(result: Any) -> Any:
        # The coordinates keep their attributes; those of the values are no longer true.
        cube = xarray.apply_ufunc(lambda *_: result, *aligned.values(), dask="allowed", keep_attrs="override")
        cube.name, cube.attrs, cube.encoding = None, {}, {}
        return cube

    return arrays, label


def _ordered_as(model: Any, cube: Any, first: str, second: str) -> Any:
    for dimension in [each for each in cube.dims if each in model.dims]:
        own, wanted = cube.indexes.get(dimension), model.indexes.get(dimension)
        if cube.sizes[dimension] != model.sizes[dimension]:
            raise _mismatch(first, second, f"lengths along {dimension!r}")
        if own is not None and wanted is not None:
            if (places := _places(own, wanted)) is None:
                raise _mismatch(first, second, f"labels along {dimension!r}")
            cube = cube.isel({dimension: places})
            continue
        # With no index to go by, the other coordinates must show that the places agree.
        for key, labels in cube.coords.items():
            shared = dimension in labels.dims and key in model.coords
            if shared and not labels.variable.broadcast_equals(model.coords[key].variable):
                raise _mismatch(first, second, f"labels in {key!r}")
    return cube


def _places(own: Any, wanted: Any) -> Any:
    """Where each wanted label is among one's own. None unless they are the same labels."""
    if own.equals(wanted):
        return slice(None)
    if not (own.is_unique and wanted.is_unique and (own.size, own.nlevels) == (wanted.size, wanted.nlevels)):
        return None
    # An interval also finds the points in it, so across dtypes the labels themselves are compared.
    if own.dtype != wanted.dtype and set(own) != set(wanted):
        return None
    places = own.get_indexer_for(wanted)
    return places if places.size == own.size and (places >= 0).all() else None
