"""A series arranged for the methods: the maxima of its years and months, and the peaks of its storms."""

from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta

import numpy as np
from numpy.typing import NDArray

from ..._arrays.checks import Floats
from ..._errors import DomainError
from .._reading.series import Series
from . import timing
from .jumps import can_show_jumps
from .options import Options
from .preparing import microseconds, observed_times, prepared, subset
from .season import STRAY, first_month, recurring_season, season_name
from .timing import Whole

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
# A year or month with less coverage than this is thin.
THIN = 0.8
# The stormy seasons are those of this share of the highest values.
_STORMY_SHARE = 0.02
_MONTH_DAYS = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])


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
    # How many others were well observed, but have no value: none was listed, or chosen by `where`.
    empty: int = 0

    @property
    def kept(self) -> Floats:
        return self.maxima[self.used]

    @property
    def many_empty(self) -> bool:
        return self.empty > 0.1 * self.kept.size

    @property
    def thin(self) -> NDArray[np.bool_]:
        return self.used & (np.minimum(self.coverage, self.storm_coverage) < THIN)


@dataclass(frozen=True, kw_only=True, eq=False)
class Sample:
    """`kind` is "record" for a sampled sea, "peaks" for a sparse list with times, or "maxima"."""

    series: Series
    kind: str
    years: Blocks
    # The places of the independent values, and the years, or seasons, of observation that they come from.
    peaks: Whole
    observed_years: float
    times: Whole | None = None
    months: Blocks | None = None
    # The time that each value of a record stands for; where the gaps are known, the years seen of each month.
    durations: Floats | None = None
    season_years: Floats | None = None
    # The months that the result is for, from 1, and the month that its years start in.
    season: tuple[int, ...] = tuple(range(1, 13))
    year_start: int = 1
    # Each calendar month's share of the high seas.
    storminess: Floats | None = None
    # The values that no sea can jump to, whether or not they were left out.
    jumps: Series | None = None
    closely_sampled: bool = False

    @property
    def is_seasonal(self) -> bool:
        return len(self.season) < 12

    @property
    def share_of_year(self) -> float:
        """How much of a year the values of a record stand for: less than all, in a season or a sector."""
        return 1.0 if self.durations is None else self.durations.sum() / timing.YEAR / self.observed_years

    def year_label(self, year: int) -> str:
        within = min(self.season) >= self.year_start
        return str(year) if within else f"{year}/{(year + 1) % 100:02d}"

    @property
    def peak_values(self) -> Floats:
        return self.series.values[self.peaks]

    @property
    def peak_name(self) -> str:
        return "maxima" if self.kind == "maxima" else "storm peaks"

    def sea_state_hours(self, share: float = 0.5) -> float | None:
        """The sampling interval that this share of the observed time keeps to, or betters."""
        if self.durations is None:
            return None
        durations = np.sort(self.durations)
        elapsed = np.cumsum(durations)
        return float(durations[np.searchsorted(elapsed, share * elapsed[-1])] / timing.HOUR)

    def time_at(self, place: int | np.integer) -> datetime | None:
        return None if self.times is None else _EPOCH + timedelta(microseconds=int(self.times[place]))


def arranged(series: Series, options: Options) -> Sample:
    ready, jumps = prepared(series, options)
    close = series.times is not None and can_show_jumps(microseconds(series.times))
    if ready.times is None:
        numbers = np.arange(ready.values.size) if ready.years is None else ready.years
        return _as_maxima(ready, numbers, None, options)
    years = (_months_of(observed_times(ready)) - options.year_start + 1) // 12
    if (np.diff(years) > 0).all():
        times = microseconds(ready.times)
        return _as_maxima(ready, 1970 + (_months_of(times) - options.year_start + 1) // 12, times, options)
    if jumps is not None and options.months:
        jumps = _in_months(jumps, options.months)
        jumps = jumps if jumps.values.size else None
    return replace(_as_dated(ready, options), jumps=jumps, closely_sampled=close)


def _in_months(series: Series, months: tuple[int, ...]) -> Series:
    return subset(series, np.isin(_months_of(microseconds(series.times)) % 12 + 1, months))


def _months_of(times: Whole) -> Whole:
    """The months since January 1970."""
    return times.astype("datetime64[us]").astype("datetime64[M]").astype(np.int64)


def _as_dated(series: Series, options: Options) -> Sample:
    # All the calendar months of the record, and a year more at each end to leave room for another start.
    observed = observed_times(series)
    observed_months = _months_of(observed)
    numbers = np.arange(12 * (observed_months[0] // 12 - 1), 12 * (observed_months[-1] // 12 + 2))
    edges = microseconds(np.append(numbers, numbers[-1] + 1).astype("datetime64[M]"))
    lengths = np.diff(edges)

    continuous = timing.is_continuous(observed)
    durations = (timing.record_durations if continuous else timing.list_durations)(observed)
    seen = timing.observed_between(observed, durations, edges)
    if monthly := not continuous and timing.is_monthly(observed_months):
        durations = lengths[observed_months - numbers[0]].astype(float)
        seen = np.where(np.isin(numbers, observed_months), lengths, 0.0)
    gaps_known = continuous or monthly
    share = np.minimum(seen / lengths, 1)

    season = recurring_season(share.reshape(-1, 12)) if gaps_known else np.ones(12, dtype=bool)
    if options.months:
        season = season & np.isin(np.arange(1, 13), options.months)
        series = _in_months(series, options.months)
        if series.values.size < 2 or not season.any():
            raise DomainError(f"{series.source}: there are too few values in {season_name(options.months)}")
    in_season = season[numbers % 12]
    observed_years = durations.sum() / timing.YEAR
    if not season.all():
        observed_years = seen[in_season].sum() / (_MONTH_DAYS[season].sum() * 24 * timing.HOUR)
    values, times = series.values, microseconds(series.times)
    month = _months_of(times) - numbers[0]
    # A winter is one season, with any hours that spill out of it, although it lies in two calendar years.
    spread = season | np.isin(np.arange(12), month % 12)
    spread = season if spread.all() else spread
    turns = options.year_start == 1 and spread[0] and spread[-1] and not spread.all()
    year_start = first_month(spread) if turns else options.year_start

    durations = durations[np.searchsorted(observed, times)]
    storminess = _storminess(values, durations, month % 12) * season
    storminess /= storminess.sum()
    year = (np.arange(numbers.size) - year_start + 13) // 12

    def by_year(weights: Floats) -> Floats:
        return np.bincount(year, share * weights) / np.maximum(np.bincount(year, weights), 1e-300)

    def blocks(index: Whole, names: Whole, coverage: Floats, storm_coverage: Floats) -> Blocks:
        places = timing.first_highest(values, timing.run_starts(index))
        index, maxima = index[places], values[places]
        empty = int(np.count_nonzero(np.delete(coverage, index) >= THIN))
        coverage, storm_coverage = (
            part[index] if gaps_known else np.full(index.size, np.nan) for part in (coverage, storm_coverage)
        )
        # A few values past the end of a download make no year, unless they caught a storm.
        stray = (coverage < STRAY * np.median(coverage)) & (maxima < np.median(maxima))
        return Blocks(
            numbers=names[index],
            places=places,
            maxima=maxima,
            coverage=coverage,
            storm_coverage=storm_coverage,
            used=~(stray | (coverage == 0) | (coverage < options.min_coverage - 1e-12)),
            empty=empty,
        )

    year_names = 1969 + numbers[0] // 12 + np.arange(year[-1] + 1)
    return Sample(
        series=series,
        kind="record" if continuous else "peaks",
        years=blocks(
            year[month], year_names, by_year(lengths * in_season), by_year(storminess[numbers % 12])
        ),
        months=blocks(month, numbers, share * in_season, share),
        peaks=timing.storm_peaks(times, values, round(options.separation * timing.SECOND)),
        observed_years=float(observed_years),
        times=times,
        durations=durations if continuous else None,
        season_years=share.reshape(-1, 12).sum(axis=0) if gaps_known else None,
        season=tuple((np.flatnonzero(season) + 1).tolist()),
        year_start=year_start,
        storminess=storminess,
    )


def _as_maxima(series: Series, numbers: Whole, times: Whole | None, options: Options) -> Sample:
    if 0 < len(options.months) < 12:
        lacking = "have no times" if times is None else "are annual maxima, which hide those of a season"
        raise DomainError(f"{series.source}: --months cannot apply: the data {lacking}")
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
        series=series,
        kind="maxima",
        years=years,
        peaks=places,
        observed_years=float(count),
        times=times,
        year_start=options.year_start,
    )


def _storminess(values: Floats, durations: Floats, season: Whole) -> Floats:
    """Each month's share of a year's high seas. A month that was hardly seen is taken as an average one."""
    high = values >= np.quantile(values, 1 - _STORMY_SHARE)
    stormy, seen = (np.bincount(season, time, minlength=12) for time in (durations * high, durations))
    prior = 7 * 24 * timing.HOUR
    rates = (stormy + prior * stormy.sum() / seen.sum()) / (seen + prior)
    return rates / rates.sum()
