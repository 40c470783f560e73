"""The samples of a record with their times, in unbroken runs."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._errors import DomainError
from .._files.numbers import holds_numbers, strict_numbers
from .._files.sources import Options, parts_of, tables_of
from .._files.table import Column, Flags, Floats, Table, counted, naming
from .._reading.columns import ELEVATION, default_column, measurements, named_column
from .._reading.flags import flag_reports
from .._reading.merge import once_each
from .._reading.missing import missing_values, unmet_codes
from .._reading.selection import selection, selection_notes
from .._times.stamps import Timing, seconds_in_unit
from .._times.timing import timing_of

# In usual steps: a longer step is a gap, and a step further than this from 1 is uneven.
_GAP, _ROUNDED, _UNEVEN = 1.5, 2.01, 0.01
_ENOUGH = 200_000
_COUNTERS = ("sample", "samples", "index", "n", "i", "no", "nr", "row", "record")


@dataclass(frozen=True, eq=False)
class Samples:
    values: Floats
    seconds: Floats
    # For each sample but the last, whether the next follows it without a gap.
    joined: Flags
    step: float
    source: str
    start: np.datetime64 | None
    uneven_steps: int
    notes: list[str]
    # The further fields of a `Record` that the reading settles.
    reported: dict[str, Any]

    def runs(self) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """Where each unbroken run starts, and its number of samples."""
        starts = np.append(0, np.flatnonzero(~self.joined) + 1)
        return starts, np.diff(starts, append=len(self.values))

    def without(self, unwanted: Flags) -> "Samples":
        if not unwanted.any():
            return self
        rows = np.flatnonzero(~unwanted)
        joined = self.joined[rows[:-1]] & (np.diff(rows) == 1)
        return replace(self, values=self.values[rows], seconds=self.seconds[rows], joined=joined)


def thinned(values: NDArray[Any]) -> NDArray[Any]:
    """Enough of a long array for its quantiles. The picks follow no period, but are the same at each call."""
    if len(values) <= _ENOUGH:
        return values
    return values[np.sort(np.random.default_rng(0).integers(len(values), size=_ENOUGH))]


def read_samples(source: Any, rate: float | None, options: Options) -> Samples:
    name, part = (parts := parts_of(source))[0]
    if len(parts) > 1:
        raise DomainError(f"a record is one file, not {len(parts)}")
    with naming(name):
        table = next(tables_of(part, options, ELEVATION))
        if table.ndbc:
            raise DomainError("an NDBC file holds sea states, not elevations; give it to symwave extremes")
        chosen = None if options.column is None else named_column(table, options.column)
        timing = timing_of(table, options, chosen, calendar=False)
        if not timing.columns:
            timing = _leading_seconds(table, chosen, rate, options)
        chosen = chosen or default_column(table, measurements(table, timing.columns), ELEVATION)
        rows = selection(table, chosen, timing, options)
        dated = rows.dated
        values = strict_numbers(table, chosen, options.decimal, options.missing_words, dated & rows.used)
        absent, notes = missing_values(values, options, unit=chosen.unit, heights=False)
        left_out, warnings = flag_reports(
            [(rows.judged, np.where(absent, np.nan, values), rows.used)], -np.inf
        )
        left_out += selection_notes([rows], ~absent)
        notes += unmet_codes(values, options)
        absent |= ~rows.used
        if (absent | ~dated).all():
            raise DomainError("; ".join(["there is no valid value", *left_out]))
        notes, values = table.notes + notes + left_out, np.where(absent, -np.inf, values)
        undated, dated = int((rows.inside & ~dated).sum()), dated & rows.inside
        seconds, start = _seconds(timing, dated, rate)
        if options.date_order and start is None:
            warnings.append("--date-order does not apply, because no dates were found")
        if not dated.all():
            values, seconds = values[dated], seconds[dated]
        values, seconds = _in_order(values, seconds, rate, notes)
        repeated = int(dated.sum()) - len(values)
        joined, step, uneven = _steps(seconds, rate, notes)
    absent = np.isinf(values)
    missing = int(absent.sum()) + undated
    warnings = table.warnings + warnings
    reported = {"unit": chosen.unit, "missing": missing, "repeated": repeated, "warnings": tuple(warnings)}
    return Samples(values, seconds, joined, step, name, start, uneven, notes, reported).without(absent)


def _leading_seconds(table: Table, chosen: Column | None, rate: float | None, options: Options) -> Timing:
    """A first column that keeps rising or falling is the time, or else counts the samples."""
    first = table.columns[0]
    if len(table.columns) < 2 or first is chosen or not holds_numbers(first):
        return Timing()
    values = strict_numbers(table, first, options.decimal, options.missing_words, np.ones(len(table), bool))
    steps = np.diff(known := values[np.isfinite(values)])
    rising, falling = (steps > 0).sum(), (steps < 0).sum()
    if min(rising, falling) >= 0.1 * max(rising, falling):
        return Timing()
    if step := seconds_in_unit(first):
        return Timing([first], elapsed=values * step)
    counting = np.median(np.abs(thinned(steps))) == 1 and not (known % 1).any()
    if counting:
        if rate is not None:
            return Timing([first], elapsed=values / rate)
        # pandas and R leave the row numbers without a heading.
        unheaded = not first.title and table.columns[1].title
        if first.key in _COUNTERS or not first.number or unheaded:
            return Timing([first])
    if first.title or counting:
        table.notes.append(f"{first.label} is taken as the time in seconds")
    return Timing([first], elapsed=values)


def _seconds(timing: Timing, dated: Flags, rate: float | None) -> tuple[Floats, np.datetime64 | None]:
    if timing.years is not None:
        raise DomainError(
            "it has a value for each year, not a record of elevation; give it to symwave extremes"
        )
    if timing.times is not None:
        start = timing.times[dated].min()
        return (timing.times - start) / np.timedelta64(1, "s"), start
    if timing.elapsed is not None:
        return timing.elapsed, None
    if rate is None:
        raise DomainError("there is no column of times; give the samples per second with --rate")
    return (np.cumsum(dated) - 1) / rate, None


def _in_order(values: Floats, seconds: Floats, rate: float | None, notes: list[str]) -> tuple[Floats, Floats]:
    if (seconds[1:] > seconds[:-1]).all():
        return values, np.ascontiguousarray(seconds)
    steps = np.diff(seconds)
    rows, clashes = once_each(seconds, values)
    if len(clashes) > 0.1 * len(rows):
        if (steps < 0).any():
            raise DomainError("the times start again, with other values: give one record at a time")
        if rate is None:
            raise DomainError("many samples share a time stamp; give the samples per second with --rate")
        even = seconds[0] + np.arange(len(values)) / rate
        if len(rows) > 1 and np.abs(even - seconds).max() > 1.01 * np.median(steps[steps > 0]):
            raise DomainError(f"many samples share a time stamp, and {rate:g} Hz does not fit the times")
        notes.append("the time stamps are too coarse, so the samples are spaced by the rate")
        return values, even
    if len(clashes):
        notes.append(f"kept the largest of different values at {counted(len(clashes), 'time')}")
    if (steps < 0).any():
        notes.append("the rows were put in the order of their times")
    return values[rows], seconds[rows]


def _is_rounded(steps: Floats, usual: float) -> bool:
    """Whether longer steps recur all through the record, as when times at 4 Hz are written to 0.1 s."""
    long = np.flatnonzero((steps > 1.4 * usual) & (steps <= _ROUNDED * usual))
    if len(long) <= 10 or np.diff(long, prepend=-1, append=len(steps)).max() > 12:
        return False
    return bool(np.isclose(steps[long[0]] - usual, [0.1, 0.01, 0.001], rtol=0.01).any())


def _steps(seconds: Floats, rate: float | None, notes: list[str]) -> tuple[Flags, float, int]:
    """Which steps are no gaps, their mean, and how many of them are uneven."""
    steps = np.diff(seconds)
    if not steps.size:
        raise DomainError("one sample holds no whole wave")
    usual = np.quantile(thinned(steps), 0.5, method="lower")
    if not 1e-9 <= usual <= 1e9:
        raise DomainError(f"a time step of {usual:g} s is outside the range from 1e-9 to 1e9")
    longest = usual * (_ROUNDED if _is_rounded(steps, usual) else _GAP)
    joined = steps <= longest
    steps = steps if joined.all() else steps[joined]
    step = float(f"{steps.mean():.12g}")
    if rate is not None and abs(rate * step - 1) > 0.02:
        raise DomainError(
            f"the times give {1 / step:.6g} samples per second, but the rate is given as {rate:g}"
        )
    uneven = int(((steps > (1 + _UNEVEN) * usual) | (steps < (1 - _UNEVEN) * usual)).sum())
    if uneven:
        notes.append(
            f"the time step is uneven: {counted(uneven, 'step')} off the usual {usual:.6g} s by over 1%,"
            f" ranging from {steps.min():.6g} to {steps.max():.6g} s"
        )
    if jumps := len(joined) - len(steps):
        notes.append(f"the time step is uneven: {counted(jumps, 'step')} over {longest:.6g} s taken as gaps")
    return joined, step, uneven
