"""A series checked, and then without its jumps or averaged, if that was asked for."""

from dataclasses import replace
from datetime import MAXYEAR, MINYEAR
from typing import Any

import numpy as np

from ..._arrays.checks import finite
from ..._errors import DomainError
from .._files.table import Flags, counted
from .._reading.series import Series
from . import timing
from .jumps import jumps
from .options import Options
from .timing import HOUR, SECOND, Whole

_LARGEST = 1e100


def prepared(series: Series, options: Options) -> tuple[Series, Series | None]:
    """The series to analyse, and its jumps if it has any."""
    _check(series)
    faults = None
    if series.times is not None and (found := jumps(series, microseconds(series.times))).any():
        faults = subset(series, found)
        series = subset(series, ~found) if options.drop_jumps else series
    return (series if options.average is None else _averaged(series, options.average)), faults


def microseconds(times: Any) -> Whole:
    return np.asarray(times).astype("datetime64[us]").astype(np.int64)


def observed_times(series: Series) -> Whole:
    """When the sea was observed: the times of the values, and of those that `where` did not choose."""
    times = microseconds(series.times)
    others = series.unselected_times
    return times if others is None else np.sort(np.append(times, microseconds(others)), kind="stable")


def subset(series: Series, kept: Flags) -> Series:
    parts = {name: getattr(series, name) for name in ("values", "times", "tz")}
    return replace(series, **{name: part[kept] for name, part in parts.items() if part is not None})


def _check(series: Series) -> None:
    values = finite(series.values, f"{series.source}: the series")
    if not values.size:
        raise DomainError(f"{series.source}: there is no valid value")
    if np.abs(values).max() > _LARGEST:
        raise DomainError(f"{series.source}: a value is larger than {_LARGEST:g}, which is no measurement")
    if values.size > 1 and values.min() == values.max():
        raise DomainError(f"{series.source}: the values are constant, all {values[0]:g}, so no law fits them")
    if series.times is None:
        return
    ends = series.times[[0, -1]].astype("datetime64[Y]").astype(np.int64) + 1970
    if np.isnat(series.times).any() or ends[0] < MINYEAR or ends[1] > MAXYEAR:
        raise DomainError(f"{series.source}: the times must lie in the years {MINYEAR} to {MAXYEAR}")
    if (np.diff(microseconds(series.times)) <= 0).any():
        raise DomainError(f"{series.source}: the times must rise, by a microsecond or more")


def _averaged(series: Series, seconds: float) -> Series:
    """The mean in each window of the clock, dated by its start."""
    if series.times is None or series.times.size < 2 or not timing.is_continuous(observed_times(series)):
        raise DomainError(f"{series.source}: --average needs a record of sea states with their times")
    length, step = round(seconds * SECOND), np.median(np.diff(observed_times(series)))
    if length < 1.25 * step:
        warning = f"--average does not apply: the values are {step / HOUR:.3g} h apart already."
        return replace(series, warnings=(*series.warnings, warning))
    windows, window, counts = np.unique(
        microseconds(series.times) // length, return_inverse=True, return_counts=True
    )
    tz, others = series.tz, series.unselected_times
    if tz is not None:
        # The mean period is the time over the number of waves.
        known = tz > 0
        with np.errstate(invalid="ignore"):
            tz = np.bincount(window, known) / np.bincount(window, 1 / np.where(known, tz, np.inf))
    if others is not None:
        others = (np.setdiff1d(microseconds(others) // length, windows) * length).astype("datetime64[us]")
    note = f"{counted(series.values.size, 'value')} were averaged over windows of {length / HOUR:.3g} h"
    if lone := np.count_nonzero(counts == 1):
        note += f", of which {lone:,} held only one value"
    return replace(
        series,
        values=np.bincount(window, series.values) / counts,
        times=(windows * length).astype("datetime64[us]"),
        tz=tz,
        unselected_times=others,
        notes=(*series.notes, note),
    )
