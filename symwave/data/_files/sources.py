"""Paths, arrays and pandas objects as tables, and the options that say how to read them."""

import glob
import io
import os
import re
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._errors import DomainError, unknown_name
from .._reading.conditions import Condition, Where, conditions_of
from .._times.dates import ORDERS
from .bytes import NETCDF, ZIP, as_utf8, content
from .delimited import text_tables
from .netcdf.table import netcdf_table
from .numbers import is_number
from .table import TEXT, Column, Table, as_floats, shown
from .workbook import cell_text, workbook_table

Codes = float | str | Iterable[float | str]
_DECIMALS = {"point": ".", "comma": ","}


@dataclass(frozen=True)
class Options:
    column: str | int | None
    date_order: str | None
    decimal: str | None
    sheet: str | None
    missing: frozenset[float]
    missing_words: frozenset[str]
    keep: frozenset[float]
    where: tuple[Condition, ...]


def checked_options(
    column: Any, date_order: Any, missing: Codes, keep: Codes, decimal: Any, sheet: Any, where: Where = None
) -> Options:
    if isinstance(column, bool) or not isinstance(column, str | int | np.integer | None):
        raise DomainError(f"column must be a name or a number, not {shown(column)}")
    if date_order is not None and str(date_order) not in ORDERS:
        raise unknown_name("date order", str(date_order), ORDERS)
    if decimal is not None and str(decimal) not in _DECIMALS:
        raise unknown_name("decimal mark", str(decimal), _DECIMALS)
    (codes, words), (kept, unknown) = _codes(missing), _codes(keep)
    if unknown:
        raise DomainError(f"keep takes numbers, not {shown(min(unknown))}")
    if codes & kept:
        raise DomainError(f"{min(codes & kept):g} cannot be both missing and kept")
    sheet = None if sheet is None else str(sheet)
    column = int(column) if isinstance(column, np.integer) else column
    return Options(
        column, date_order, _DECIMALS.get(decimal), sheet, codes, words, kept, conditions_of(where)
    )


def _codes(given: Codes) -> tuple[frozenset[float], frozenset[str]]:
    items = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    codes, words = set(), set()
    for text in (str(item).strip() for item in items if item is not None):
        try:
            codes.add(float(text.replace(",", ".") if is_number(text) else text))
        except ValueError:
            words.add(text.casefold())
    return frozenset(codes), frozenset(words)


def parts_of(source: Any) -> list[tuple[str, Any]]:
    """Each path, or the one object in memory, with the name that messages give it."""
    if isinstance(source, io.IOBase):
        raise DomainError("give the path of a file, not an open file")
    if isinstance(source, Iterator | set | frozenset):
        source = list(source)
    paths = [source] if isinstance(source, str | os.PathLike) else source
    if isinstance(paths, list | tuple) and paths and all(isinstance(p, str | os.PathLike) for p in paths):
        names = [name for path in paths for name in _matches(os.fsdecode(path))]
        return [(name if name.isprintable() and name else repr(name), name) for name in names]
    if _is_pandas(source):
        return [("the series" if source.ndim == 1 else "the data frame", source)]
    return [("the array", source)]


def _matches(path: str) -> list[str]:
    """Neither Python nor the shells of Windows expand a pattern such as 46026h*.txt."""
    is_pattern = ("*" in path or "?" in path) and not os.path.lexists(path)
    return (sorted(glob.glob(path)) if is_pattern else []) or [path]


def tables_of(part: Any, options: Options, usual: re.Pattern[str]) -> Iterator[Table]:
    """`usual` matches the names of the quantity that is sought, for a source too large to read whole."""
    idle = {"--sheet": "this is no workbook" * (options.sheet is not None)}
    tables: Iterable[Table]
    if not isinstance(part, str):
        tables = [_pandas_table(part, options.column) if _is_pandas(part) else _array_table(part)]
    elif (data := content(part))[:4] in NETCDF:
        tables = [netcdf_table(data, options.column, options.where, usual)]
    elif data[:4] == ZIP:
        tables, idle = [workbook_table(bytes(data), options.sheet)], {}
    else:
        data = as_utf8(bytes(data))
        tables = map(_upright, text_tables(data, options.decimal))
    for table in tables:
        if options.decimal and not isinstance(part, str):
            is_text = any(column.cells.dtype == TEXT for column in table.columns)
            idle["--decimal"] = "the data are numbers already" * (not is_text)
        table.notes.extend(f"{flag} does not apply, because {why}" for flag, why in idle.items() if why)
        yield table


def _upright(table: Table) -> Table:
    """A single line of numbers with no header is a list of values."""
    if len(table) > 1 or len(table.columns) < 3 or any(column.title for column in table.columns):
        return table
    cells = np.concatenate([column.cells for column in table.columns])
    return replace(table, columns=[Column(1, "", cells)], lines=np.repeat(table.lines or 1, len(cells)))


def _is_pandas(source: Any) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(source, pandas.Series | pandas.DataFrame)


def _array_table(source: Any) -> Table:
    try:
        array = np.asanyarray(source)
    except (TypeError, ValueError):
        raise DomainError("its rows are of unequal length") from None
    if not array.ndim:
        raise DomainError(f"give a path, an array or a pandas series, not {type(source).__name__}")
    if not array.size:
        raise DomainError("it is empty")
    if array.ndim > 2:
        raise DomainError(f"it must have one or two dimensions, not the shape {array.shape}")
    if array.dtype.names:
        return Table([Column(n, name, _cells(array[name])) for n, name in enumerate(array.dtype.names, 1)])
    columns = [array.ravel()] if array.size == max(array.shape) else list(array.T)
    if len(columns) > max(len(array), 20):
        raise DomainError(f"its shape is {array.shape}; put each quantity in a column, not in a row")
    return Table([Column(number, "", _cells(cells)) for number, cells in enumerate(columns, 1)])


def _cells(array: NDArray[Any]) -> NDArray[Any]:
    kind = array.dtype.kind
    if kind in "bc":
        raise DomainError(f"it must hold real numbers, not {array.dtype}")
    if kind in "fiu":
        return as_floats(array)
    if kind == "M":
        return array.astype("M8[us]")
    if kind == "m":
        return array / np.timedelta64(1, "s")
    return np.array([cell_text(value) for value in array.tolist()], TEXT)


def _pandas_table(source: Any, wanted: str | int | None) -> Table:
    import pandas as pd

    if source.empty:
        raise DomainError("it is empty")

    def column(number: int, name: Any, values: Any) -> Column:
        # pandas numbers unnamed columns from 0, and a number that is asked for means that label.
        asked = number > 0 and name is not None and str(name) == str(wanted)
        title, unit = str(name) if isinstance(name, str) or asked else "", ""
        if isinstance(values.dtype, pd.PeriodDtype):
            periods = pd.PeriodIndex(values)
            if periods.freqstr.startswith(("Y", "A")):
                return Column(number, "year", np.where(periods.isna(), np.nan, periods.year))
            values = periods.to_timestamp()
        if isinstance(values.dtype, pd.DatetimeTZDtype):
            values, title, unit = pd.DatetimeIndex(values).tz_convert(None), "time", "UTC"
        if values.dtype.kind == "m":
            title, unit = "time", "s"
        if values.dtype.kind == "b":
            values = values.astype(str)
        masked = values.dtype.kind in "fiu" and not isinstance(values.dtype, np.dtype)
        array = values.to_numpy(float, na_value=np.nan) if masked else values.to_numpy()
        return Column(number, title, _cells(array), unit)

    frame = source.to_frame(source.name) if source.ndim == 1 else source
    index = frame.index
    columns = [column(0, name, index.get_level_values(at)) for at, name in enumerate(index.names)]
    if isinstance(index, pd.RangeIndex) and index.name is None and index[0] < 1000:
        columns = []
    columns += [column(at + 1, name, frame.iloc[:, at]) for at, name in enumerate(frame.columns)]
    return Table(columns)
