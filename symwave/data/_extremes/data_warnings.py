"""Warnings that the data may not be what they were taken for."""

from calendar import month_abbr
from collections.abc import Iterator

import numpy as np

from .._files.table import Flags, Floats
from .._reading.merge import MIXED_STATIONS
from .._reading.missing import wild_value_note
from .jumps import is_height_in_metres
from .methods import LEAST_OBSERVED, LEAST_YEARS
from .sample import Sample
from .season import season_name

_CLIPPED, _MOST_LIKELY_MAXIMA = 4, 500
_HIGHEST_SEA, _LEAST_LISTED = 21, 10
# The highest peak is held against so many, and stands alone if its lead has less than this chance.
_TAIL, _LONE = 30, 0.005
_MOSTLY_GAPS = 0.6


def doubts(sample: Sample) -> Iterator[str]:
    for note in sample.series.notes:
        if note.startswith(MIXED_STATIONS):
            yield f"{note[0].upper()}{note[1:]}. They are taken as one record."
    if sample.observed_years < LEAST_OBSERVED:
        days = sample.observed_years * 365.25 * len(sample.season) / 12
        yield (
            f"The data cover only {days:.0f} days. The values hold for a year that"
            " is all like them, and are not fit for design."
        )
    yield from _other_year_start(sample)
    yield from _listed_season(sample)
    top = sample.series.values.max()
    told = sample.jumps is not None and top in sample.jumps.values
    told |= any(f"--missing={top:.15g}" in text for text in sample.series.warnings)
    if not told and (wild := wild_value_note(sample.series.values)):
        yield from wild
    elif not told and is_height_in_metres(sample.series) and top > _HIGHEST_SEA:
        yield (
            f"The largest value, {top:g} m, is above any significant wave height that has been measured"
            f" (about 20 m). Check its unit; if it marks a missing value, give --missing={top:g}."
        )
    elif not told:
        yield from _lone_storm(sample)
    if (count := np.count_nonzero(sample.peak_values == top)) >= _CLIPPED:
        yield f"{count} {sample.peak_name} share the highest value: the data may be clipped."
    if sample.kind == "maxima" and sample.times is None and sample.peaks.size > _MOST_LIKELY_MAXIMA:
        yield f"{sample.peaks.size:,} is a great many annual maxima. If this is a record, give its times."


def _lone_storm(sample: Sample) -> Iterator[str]:
    """In an exponential tail, the steps between the highest peaks, each times its rank, have one law."""
    top = np.sort(sample.peak_values)[::-1][: min(_TAIL, sample.peaks.size // 2 + 1)]
    steps = -np.diff(top) * np.arange(1, top.size)
    rest = steps[1:].sum()
    if rest > 0 and (1 + steps[0] / rest) ** (1 - steps.size) < _LONE:
        time = sample.time_at(sample.series.values.argmax())
        when = f" at {time:%Y-%m-%d %H:%M}" if time else ""
        yield (
            f"The largest value, {top[0]:g}{when}, is far beyond the next of the {sample.peak_name},"
            f" {top[1]:g}. If it is false, the return values are too high. If it is a rarer kind of storm,"
            " such as a hurricane, one law does not fit both kinds, and they may be too low."
        )


def doubtful_time(sample: Sample) -> Iterator[str]:
    """Rates a year depend on whether the time without values was calm, or not observed."""
    if sample.kind != "record" or sample.months is None:
        return
    if (share := np.median(sample.months.coverage)) < _MOSTLY_GAPS and sample.months.numbers.size > 2:
        yield (
            f"The values cover only {share:.0%} of a typical month, and the rest is taken as gaps. If the"
            " data were cut down to high seas or to one direction, the return values are too high: give the"
            " whole record, and choose with --where."
        )
    if sample.years.many_empty:
        yield (
            f"--where chose no value in {sample.years.empty} well observed years, which count as calm. If it"
            " chooses an instrument or a place, and not a state of the sea, the return values are too low."
        )


def _listed_season(sample: Sample) -> Iterator[str]:
    """A list does not show when the sea was watched, so its season can only be suspected."""
    times = sample.series.times
    if times is None or times.size < _LEAST_LISTED or sample.season_years is not None or sample.is_seasonal:
        return
    months = times.astype("M8[M]")
    season = (np.unique(months.astype(np.int64) % 12) + 1).tolist()
    # The same day of each year is a label for that year.
    if len(season) <= (1 if sample.kind == "maxima" else 4) and np.ptp(times - months) > np.timedelta64(
        1, "D"
    ):
        yield (
            f"All the values fall in {season_name(season)}. If only that season was listed, the return values"
            " hold for it alone."
        )


def _other_year_start(sample: Sample) -> Iterator[str]:
    """Dated maxima of winters fall two to some calendar years, and so pass for a list of peaks."""
    if sample.kind != "peaks" or sample.series.times is None or sample.series.values.size < LEAST_YEARS:
        return
    months = sample.series.times.astype("M8[M]").astype(np.int64)
    for start in (7, 10, 8, 9, 6, 5, 4, 11, 3, 12, 2, 1):
        if (np.diff((months - start + 1) // 12) > 0).all():
            yield (
                f"The values fall one to a year if the year starts in {month_abbr[start]}. If they are annual"
                f" maxima, give --year-start {start}: some are lost without it."
            )
            return


def low_outlier(maxima: Floats, thin: Flags) -> Iterator[str]:
    """A likelihood fit stretches the whole law to reach one low value, such as a 0 that means no data."""
    lowest, *rest = np.sort(maxima)
    # A true Gumbel sample passes this with a chance of about 2% at five years, and far less at ten.
    far = (2 + 12 / maxima.size) * np.std(rest)
    if not thin[maxima.argmin()] and rest[0] - lowest > far > 0:
        yield (
            f"The lowest annual maximum, {lowest:g}, lies far below the next, {rest[0]:g}, which widens the"
            f" law and raises the annual values. If it marks a missing value, give --missing={lowest:g}."
        )
