"""The preferred method, and what the reader of a result must be told."""

from calendar import month_abbr
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import special

from ...estimators import gumbel_fit
from .._read import MIXED_STATIONS
from ._doubts import doubts, low_outlier
from ._methods import LEAST_YEARS, Curve
from ._options import Options
from ._results import Check, Estimate
from ._sample import Blocks, Sample
from ._timing import HOUR, SECOND

_THIN, _NEARLY_EMPTY = 0.8, 0.25
_MOST_NAMED = 12
_FARTHEST_REACH = 5
_ORDER = ("annual", "weissman", "exponential", "monthly", "distribution", "pickands", "battjes")


def year_label(year: int, options: Options) -> str:
    return str(year) if options.year_start == 1 else f"{year}/{(year + 1) % 100:02d}"


def preference(
    sample: Sample, curves: Mapping[str, Curve], checks: Sequence[Check], options: Options
) -> tuple[str, str]:
    """The method to use, and the reason."""
    if len(options.asked) == 1:
        return options.asked[0], "it is the method that was asked for"
    if "weissman" in curves:
        against = _against_annual(sample, checks) if "annual" in curves else None
        if "annual" not in curves and not options.asked:
            against = f"there are fewer than {LEAST_YEARS} usable annual maxima"
        if against:
            return "weissman", f"{against}, and the largest storms need only the time really observed"
    if "annual" in curves:
        return "annual", "it needs no threshold or model of the seasons, and has exact limits"
    best = next(name for name in _ORDER if name in curves)
    return best, "of the methods that ran, it did best in simulation"


def _against_annual(sample: Sample, checks: Sequence[Check]) -> str | None:
    if sample.kind == "maxima":
        return None
    coverage = sample.years.storm_coverage[sample.years.used]
    if coverage.min() < _NEARLY_EMPTY or coverage.mean() < _THIN:
        return "gaps spoil the annual maxima"
    if any(check.name == "gumbel_fit" and check.failed for check in checks):
        return "the Gumbel law fits the annual maxima badly"
    return None


def notes(sample: Sample, options: Options) -> Iterator[str]:
    for note in sample.series.notes:
        if note.startswith(MIXED_STATIONS):
            continue
        # A note that starts with a file's name keeps its spelling.
        yield (note if ": " in note else note[:1].upper() + note[1:]).removesuffix(".") + "."
    if sample.kind == "maxima":
        timeless = "no times" if sample.series.years is None else "years only"
        what = timeless if sample.times is None else "one value a year"
        yield f"The data have {what}, so the values are taken as annual maxima."
    if sample.kind == "peaks" and sample.season_years is not None:
        yield "The values are one to a month, so they are taken as monthly maxima, each of a whole month."
    elif sample.kind == "peaks":
        yield (
            "The values are mostly over 36 hours apart, so they are taken as a complete list of peaks."
            " Only a pause of more than a year counts as a gap."
        )
    if sample.season_years is None and options.min_coverage:
        yield "The coverage of these data is unknown, so the least coverage drops nothing."
    if (dropped := ~sample.years.used).any():
        yield (
            f"Years with a coverage below {options.min_coverage:g} give no annual maximum:"
            f" {_named(sample.years, dropped, options)}."
        )
    if sample.months is not None and (count := np.count_nonzero(~sample.months.used)):
        yield f"Months with a coverage below {options.min_coverage:g} give no maximum: {count} in all."


def warnings(
    sample: Sample,
    curves: Mapping[str, Curve],
    estimates: Sequence[Estimate],
    checks: Sequence[Check],
    options: Options,
) -> Iterator[str]:
    yield from doubts(sample)
    if "annual" in curves:
        yield from _thin_years(sample, options)
        yield from low_outlier(sample.years.kept, _thin(sample.years)[sample.years.used])
        yield from _shared_storms(sample, options)
    if "monthly" in curves and sample.months is not None and (count := _thin(sample.months).sum()):
        yield (
            f"Gaps leave {count} of the monthly maxima with a coverage below {_THIN:.0%}. Those are biased"
            " low, and a very low one widens its month's law; --min-coverage drops them."
        )
    for name in curves:
        if lacking := sorted(set(options.periods) - {e.period for e in estimates if e.method == name}):
            yield f"The {name} method has no value for {lacking[-1]:g} years or less, below its threshold."
    if set(curves) - {"annual", "monthly"}:
        yield from _uneven_seasons(sample)
    if set(curves) & {"weissman", "exponential", "pickands"}:
        yield from _doubtful_peaks(sample, "weissman" in curves, options)
    yield from (_failure(check, sample) for check in checks if check.failed)
    yield from _contradicted(sample, estimates, options)
    if (longest := options.periods.max()) > _FARTHEST_REACH * sample.observed_years:
        yield (
            f"A period of {longest:g} years is {longest / sample.observed_years:,.0f} times the time"
            " observed, so its value rests on the assumed law more than on the data."
        )


def _thin(blocks: Blocks) -> NDArray[np.bool_]:
    return blocks.used & (np.minimum(blocks.coverage, blocks.storm_coverage) < _THIN)


def _named(years: Blocks, which: NDArray[np.bool_], options: Options) -> str:
    pairs = zip(years.numbers[which][:_MOST_NAMED], years.coverage[which], strict=False)
    more = f" and {which.sum() - _MOST_NAMED} more" if which.sum() > _MOST_NAMED else ""
    return ", ".join(f"{year_label(year, options)} ({share:.0%})" for year, share in pairs) + more


def _thin_years(sample: Sample, options: Options) -> Iterator[str]:
    thin = _thin(sample.years)
    if not thin.any():
        return
    full, period = sample.years.maxima[sample.years.used & ~thin], options.periods.max()
    without = ""
    if full.size >= LEAST_YEARS and full.min() < full.max():
        value = float(gumbel_fit(full).return_value(period, definition=options.definition))
        shown = f"{value:.2f}" if abs(value) >= 1 else f"{value:.3g}"
        without = f" Without these years the annual {period:g}-year value is {shown}."
    short = thin & (sample.years.coverage < _THIN)
    causes = []
    if short.any():
        causes.append(f"the coverage is below {_THIN:.0%} in {_named(sample.years, short, options)}")
    if (thin & ~short).any():
        causes.append(
            f"much of the stormy season is missing in {_named(sample.years, thin & ~short, options)}"
        )
    yield f"Gaps bias annual maxima low: {'; '.join(causes)}.{without} --min-coverage drops thin years."


def _shared_storms(sample: Sample, options: Options) -> Iterator[str]:
    if sample.times is None:
        return
    years = sample.years
    close = np.diff(sample.times[years.places[years.used]]) < options.separation * SECOND
    for year in years.numbers[years.used][:-1][close][:_MOST_NAMED]:
        yield (
            f"The maxima of {year_label(year, options)} and the next year come from one storm;"
            " --year-start can put the turn of the year in a calm month."
        )


def _uneven_seasons(sample: Sample) -> Iterator[str]:
    seen = sample.season_years
    if seen is not None and (rare := np.flatnonzero(seen < 0.6 * seen.mean())).size:
        yield (
            f"Gaps fall mostly in {', '.join(month_abbr[month + 1] for month in rare.tolist())}."
            " Rates a year take the observed time as typical, so the values are biased low if that season"
            " is stormy, and high if it is calm."
        )


def _doubtful_peaks(sample: Sample, weissman: bool, options: Options) -> Iterator[str]:
    if sample.kind == "record" and options.separation * SECOND < 12 * HOUR:
        yield "Peaks less than 12 hours apart often belong to one storm, which makes the limits too narrow."
    if weissman and sample.kind == "maxima" and sample.peaks.size < 2 * options.k:
        yield (
            f"Weissman's method takes {options.k} of only {sample.peaks.size} maxima, but its model holds for"
            " the upper half at most, so its values come out high; give a smaller --k."
        )
    short = options.periods[options.rate(options.periods) * sample.observed_years > options.k]
    if weissman and short.size:
        yield (
            f"Weissman's value for {short.max():g} years or less lies below the {options.k} values that were"
            " fitted; a larger --k would reach it."
        )


def _failure(check: Check, sample: Sample) -> str:
    if check.name == "gumbel_fit":
        return (
            f"The Gumbel law fits the annual maxima badly (Anderson-Darling test, p = {check.p_value:.2g}),"
            " so limits that assume it may be too narrow."
        )
    step = "a year" if sample.times is not None or sample.series.years is not None else "from row to row"
    return (
        f"The annual maxima show a trend of {f'{check.statistic:+.2g} {sample.series.unit}'.strip()} {step}"
        f" (p = {check.p_value:.2g}), but every method assumes an unchanging climate."
    )


def _contradicted(sample: Sample, estimates: Sequence[Estimate], options: Options) -> Iterator[str]:
    """Values that the data passed far more often than their period allows; one sentence for a method."""
    named = set()
    for estimate in estimates:
        if estimate.quantity != "data" or estimate.method in named:
            continue
        passed = np.count_nonzero(sample.peak_values > estimate.value)
        expected = options.rate(np.asarray(estimate.period)) * sample.observed_years
        if passed > 1 and special.gammainc(passed, expected) < 0.001:
            named.add(estimate.method)
            yield (
                f"The {estimate.period:g}-year value by {estimate.method} is too low:"
                f" {passed} {sample.peak_name} passed it, where {expected:.2g} would be expected."
            )
