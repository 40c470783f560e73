"""A series arranged for the methods: the maxima of its years and months, and the peaks of its storms."""

from dataclasses import dataclass
from datetime import MAXYEAR, MINYEAR, UTC, datetime, timedelta

import numpy as np
from numpy.typing import NDArray

from ..._errors import DomainError
from ...estimators._common import Floats, finite
from .._series import Series
from . import _timing
from ._options import Options
from ._timing import Whole

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_LARGEST = 1e100
# The stormy seasons are those of this share of the highest values.
_STORMY_SHARE = 0.02


@dataclass(frozen=True, kw_only=True, eq=False)
class Blocks:
    """The years, or the months, that have data."""

    # The year in which each begins, or the months since January 1970.
    numbers: Whole
    # Where each maximum stands in the series.
    places: Whole
    maxima: Floats
    # The share of its time that was observed, and that share weighted by how stormy each month is.
    # Both are NaN where the gaps are unknown.
    coverage: Floats
    storm_coverage: Floats
    used: NDArray[np.bool_]

    @property
    def kept(self) -> Floats:
        return self.maxima[self.used]


@dataclass(frozen=True, kw_only=True, eq=False)
class Sample:
    """`kind` is "record" for a sampled sea, "peaks" for a sparse list with times, or "maxima"."""

    series: Series
    kind: str
    years: Blocks
    # The places of the independent values, and the years of observation that they come from.
    peaks: Whole
    observed_years: float
    times: Whole | None = None
    months: Blocks | None = None
    # The time that each value of a record stands for; where the gaps are known, the years seen of each month.
    durations: Floats | None = None
    season_years: Floats | None = None

    @property
    def peak_values(self) -> Floats:
        return self.series.values[self.peaks]

    @property
    def peak_name(self) -> str:
        return "maxima" if self.kind == "maxima" else "storm peaks"

    def time_at(self, place: int | np.integer) -> datetime | None:
        return None if self.times is None else _EPOCH + timedelta(microseconds=int(self.times[place]))


def arranged(series: Series, options: Options) -> Sample:
    values = finite(series.values, f"{series.source}: the series")
    if not values.size:
        raise DomainError(f"{series.source}: there is no valid value")
    if np.abs(values).max() > _LARGEST:
        raise DomainError(f"{series.source}: a value is larger than {_LARGEST:g}, which is no measurement")
    if values.size > 1 and values.min() == values.max():
        raise DomainError(f"{series.source}: the values are constant, all {values[0]:g}, so no law fits them")
    if series.times is None:
        return _as_maxima(series, np.arange(values.size) if series.years is None else series.years, None)
    ends = series.times[[0, -1]].astype("datetime64[Y]").astype(np.int64) + 1970
    if np.isnat(series.times).any() or ends[0] < MINYEAR or ends[1] > MAXYEAR:
        raise DomainError(f"{series.source}: the times must lie in the years {MINYEAR} to {MAXYEAR}")
    times = series.times.astype("datetime64[us]").astype(np.int64)
    if (np.diff(times) <= 0).any():
        raise DomainError(f"{series.source}: the times must rise, by a microsecond or more")

    # The edges of all the months, from the start of the first year to the end of the last.
    shift = options.year_start - 1
    first, last = (series.times[[0, -1]].astype("datetime64[M]").astype(np.int64) - shift) // 12
    numbers = np.arange(12 * first, 12 * last + 13) + shift
    edges = numbers.astype("datetime64[M]").astype("datetime64[us]").astype(np.int64)
    month = np.searchsorted(edges, times, side="right") - 1
    if (np.diff(month // 12) > 0).all():
        return _as_maxima(series, 1970 + first + month // 12, times)

    continuous = _timing.is_continuous(times)
    durations = (_timing.record_durations if continuous else _timing.list_durations)(times)
    lengths = np.diff(edges).reshape(-1, 12)
    seen = _timing.observed_between(times, durations, edges).reshape(-1, 12)
    share = np.minimum(seen / lengths, 1) if continuous else np.full(lengths.shape, np.nan)
    if monthly := not continuous and _timing.is_monthly(month):
        durations = np.diff(edges)[month].astype(float)
        share = np.bincount(month, minlength=lengths.size).reshape(-1, 12).astype(float)
    weights = _storminess(values, durations, month % 12)

    def blocks(index: Whole, names: Whole, coverage: Floats, storm_coverage: Floats) -> Blocks:
        places = _timing.first_highest(values, _timing.run_starts(index))
        index = index[places]
        return Blocks(
            numbers=names[index],
            places=places,
            maxima=values[places],
            coverage=coverage[index],
            storm_coverage=storm_coverage[index],
            used=~(coverage[index] < options.min_coverage - 1e-12),
        )

    year_coverage = (share * lengths).sum(axis=1) / lengths.sum(axis=1)
    return Sample(
        series=series,
        kind="record" if continuous else "peaks",
        years=blocks(month // 12, 1970 + np.arange(first, last + 1), year_coverage, share @ weights),
        months=blocks(month, numbers, share.ravel(), share.ravel()),
        peaks=_timing.storm_peaks(times, values, round(options.separation * _timing.SECOND)),
        observed_years=float(durations.sum() / _timing.YEAR),
        times=times,
        durations=durations if continuous else None,
        season_years=np.roll(share.sum(axis=0), shift) if continuous or monthly else None,
    )


def _as_maxima(series: Series, numbers: Whole, times: Whole | None) -> Sample:
    count = series.values.size
    places, unknown = np.arange(count), np.full(count, np.nan)
    years = Blocks(
        numbers=numbers,
        places=places,
        maxima=series.values,
        coverage=unknown,
        storm_coverage=unknown,
        used=np.ones(count, dtype=bool),
    )
    return Sample(
        series=series, kind="maxima", years=years, peaks=places, observed_years=float(count), times=times
    )


def _storminess(values: Floats, durations: Floats, season: Whole) -> Floats:
    """Each month's share of a year's high seas. A month that was hardly seen is taken as an average one."""
    high = values >= np.quantile(values, 1 - _STORMY_SHARE)
    stormy, seen = (np.bincount(season, time, minlength=12) for time in (durations * high, durations))
    prior = 7 * 24 * _timing.HOUR
    rates = (stormy + prior * stormy.sum() / seen.sum()) / (seen + prior)
    return rates / rates.sum()
