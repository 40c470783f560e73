"""Opening a netCDF file, and the numbers, texts and times in its variables."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...._base.extras import from_extra
from ...._errors import DomainError
from ..table import TEXT, Floats, Times, as_floats, shown

# A variable of the netCDF4 library.
Variable = Any
# The position along each dimension that is fixed.
Index = dict[str, int]

MOST_VALUES = 20_000_000
_SHORT_FILE = 1 << 20
_REAL_CALENDARS = ("", "standard", "gregorian", "proleptic_gregorian")
_SINCE = re.compile(r"(\w+) +since +(.+)", re.I)


@contextmanager
def opened(content: Any) -> Iterator[dict[str, Variable]]:
    """The variables by name. One within a group is named by its path."""
    with warnings.catch_warnings(action="ignore"):
        library = from_extra("netCDF4", "netcdf", "reading netCDF")
        try:
            with _dataset(library, content) as dataset:
                dataset.set_auto_chartostring(False)
                yield dict(_walk(dataset, ""))
        except DomainError:
            raise
        except (OSError, RuntimeError, ValueError, TypeError, IndexError, KeyError, AttributeError):
            raise DomainError("the netCDF file is damaged or cut short, or is HDF5 of another kind") from None


def _dataset(library: Any, content: Any) -> Any:
    """From memory: from a path the library would fetch a URL, and read zeros past the end of a cut file."""
    try:
        return library.Dataset("measurements", memory=content)
    except PermissionError:
        # The library reads ahead of a classic header, which fails if few values follow it.
        if len(content) > _SHORT_FILE:
            raise

    def padded(byte: bytes) -> Any:
        return library.Dataset("measurements", memory=bytes(content) + byte * _SHORT_FILE)

    def every_value(byte: bytes) -> list[bytes]:
        with padded(byte) as dataset:
            dataset.set_auto_maskandscale(False)
            return [stored(variable, {}).data.tobytes() for variable in dataset.variables.values()]

    if every_value(b"\0") != every_value(b"\1"):
        raise OSError("its values reach into the padding")
    return padded(b"\0")


def _walk(group: Any, path: str) -> Iterator[tuple[str, Variable]]:
    yield from ((path + name, variable) for name, variable in group.variables.items())
    for name, inner in group.groups.items():
        yield from _walk(inner, f"{path}{name}/")


def attribute(variable: Variable, name: str) -> str:
    value = variable.getncattr(name) if name in variable.ncattrs() else ""
    return " ".join(map(str, np.ravel(value))).strip()


def is_numeric(variable: Variable) -> bool:
    return variable.dtype is not str and variable.dtype.kind in "fiu"


def is_time(variable: Variable) -> bool:
    return is_numeric(variable) and _SINCE.fullmatch(attribute(variable, "units")) is not None


def sizes(variable: Variable) -> dict[str, int]:
    """The length of each dimension, but for that along the letters of a text."""
    pairs = list(zip(variable.dimensions, variable.shape, strict=True))
    return dict(pairs[:-1] if variable.dtype == "S1" else pairs)


def stored(variable: Variable, index: Index) -> Any:
    """The masked array at these positions."""
    if np.prod([float(size) for name, size in sizes(variable).items() if name not in index]) > MOST_VALUES:
        raise DomainError(f"{shown(variable.name)} has more than {MOST_VALUES:,} values to read")
    return np.ma.asarray(variable[tuple(index.get(name, slice(None)) for name in variable.dimensions) or ...])


def cells(variable: Variable, index: Index) -> NDArray[Any]:
    """Texts, or unpacked numbers with NaN for the fill value and whatever is outside the valid range."""
    array = stored(variable, index)
    if is_numeric(variable):
        values = as_floats(array)
        if _has_unpacked_range(variable):
            values = _whatever_the_range(variable, index)
            values = np.where(values > _valid_top(variable), np.nan, values)
        # A scale of 0.001 is not exact in binary, and leaves 2.3450000000000002.
        return np.round(values, 12) if attribute(variable, "scale_factor") else values
    if variable.dtype == "S1":
        letters = np.ascontiguousarray(array.filled(b""))
        words = letters.view(f"S{letters.shape[-1]}")[..., 0]
        array = np.strings.decode(words, errors="replace")
    return np.asarray(np.strings.strip(np.asarray(array).astype(TEXT)))


def above_valid_range(variable: Variable, index: Index) -> Floats:
    """The values that are no fill value, but were masked for being above the range that the file allows."""
    if np.isinf(top := _valid_top(variable)):
        return np.empty(0)
    values = _whatever_the_range(variable, index)
    top = top if _has_unpacked_range(variable) else _unpacked(variable, np.array(top)).item()
    return values[(values > top) & np.isnan(cells(variable, index))]


def _valid_top(variable: Variable) -> float:
    return float(
        (attribute(variable, "valid_range") or attribute(variable, "valid_max") or "inf").split()[-1]
    )


def _has_unpacked_range(variable: Variable) -> bool:
    """CF wants the range packed, as the values are. Yet files give it in metres, and then as floats."""
    limits = [getattr(variable, name, 0) for name in ("valid_range", "valid_min", "valid_max")]
    packed = variable.dtype.kind in "iu" and bool(attribute(variable, "scale_factor"))
    return packed and any(np.asarray(limit).dtype.kind == "f" for limit in limits)


def _whatever_the_range(variable: Variable, index: Index) -> Floats:
    variable.set_auto_maskandscale(False)
    packed = stored(variable, index).data
    variable.set_auto_maskandscale(True)
    fill = variable.get_fill_value()
    codes = [*[fill] * (fill is not None), *np.ravel(getattr(variable, "missing_value", []))]
    absent = np.isin(packed, np.array(codes).astype(packed.dtype))
    if attribute(variable, "_Unsigned").lower() == "true":
        packed = packed.view(packed.dtype.str.replace("i", "u"))
    return np.where(absent, np.nan, _unpacked(variable, packed))


def _unpacked(variable: Variable, packed: NDArray[Any]) -> Floats:
    scale, offset = getattr(variable, "scale_factor", 1), getattr(variable, "add_offset", 0)
    return as_floats(np.asarray(packed * scale + offset))


def times_of(variable: Variable, values: Floats) -> Times:
    """The times in UTC, from counts of a unit since an origin."""
    import cftime

    units, calendar = attribute(variable, "units"), attribute(variable, "calendar").lower()
    if calendar not in _REAL_CALENDARS:
        raise DomainError(f"its times are in the calendar {shown(calendar)}, which is not that of real days")
    known = np.isfinite(values)
    if not known.any():
        raise DomainError(f"{shown(variable.name)} holds no time")
    unit, origin = _SINCE.split(units)[1:3]
    if unit.lower().startswith("nanosec"):
        unit, values = "microseconds", values / 1000
    # cftime passes over an offset whose hour has one digit, as in CF's own example.
    origin = re.sub(r"(:[\d.]+) *([-+])(\d)(?=(:?\d\d)?$)", r"\1 \g<2>0\3", origin)
    anchor = int(np.median(values[known]))
    try:
        first, second = cftime.num2date(
            [anchor, anchor + 1], f"{unit} since {origin}", calendar or "standard"
        )
        start = np.datetime64(first.isoformat(), "us")
    except (ValueError, OverflowError):
        raise DomainError(f"cannot read the times, whose unit is {shown(units)}") from None
    seconds = np.where(known, values - anchor, 0) * (second - first).total_seconds()
    if np.abs(seconds).max() > 1e11:
        raise DomainError(f"{shown(variable.name)} holds numbers that are thousands of years apart")
    times = start + np.round(seconds * 1e6).astype("m8[us]")
    if known.sum() < 2 or np.median(np.abs(np.diff(seconds[known]))) >= 59:
        # A fraction of a day misses the whole second by a little.
        times = (times + np.timedelta64(500, "ms")).astype("M8[s]").astype("M8[us]")
    return np.where(known, times, np.datetime64("NaT", "us"))
