"""What the reader of a result must be told."""

from calendar import month_abbr
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...estimators import gumbel_fit
from .._files.table import listed
from .._reading.merge import MIXED_STATIONS
from .choice import REFUSALS, Outcome, bad_fit
from .data_warnings import doubtful_time, doubts, low_outlier
from .jumps import is_height
from .methods import LEAST_YEARS
from .options import GENERAL, OF_PEAKS, Options, in_years
from .results import Check, Estimate
from .sample import THIN, Sample
from .season import calm_start, season_name
from .timing import HOUR, SECOND

_MOST_NAMED = 12
_FARTHEST_REACH = 5
# A choice that moves the value by less than this share does not bear on the headline.
_NOTABLE = 0.05
_OF_YEARS = {"annual", "gev"}
# Each method that fits a shape, and those that take the shape of the same values to be 0.
_WITHOUT_SHAPE = {"gev": ("annual",), "gpd": ("weissman", "exponential")}
_LAW_NAMES = {
    "annual": "Gumbel's law",
    "weissman": "Weissman's method",
    "exponential": "an exponential tail",
    "gev": "the generalised extreme-value law",
    "gpd": "a generalised Pareto tail",
}

# `Outcome.value_with`.
ValueWith = Callable[..., float | None]
# Whether a warning bears on the preferred values, and its text.
Warnings = Iterator[tuple[bool, str]]


def _sentence(text: str) -> str:
    # A file's name at the start keeps its spelling.
    return (
        text if ": " in text and "." in text.partition(": ")[0] else text[:1].upper() + text[1:]
    ).removesuffix(".") + "."


def scope(sample: Sample, options: Options, where: Any) -> str:
    """What a value is for: the duration of its sea state, its season, and the rows that were chosen."""
    sentences = [_duration(sample, options)]
    if sample.is_seasonal:
        sentences.append(f"The values hold for {season_name(sample.season)} alone.")
    if where:
        conditions = where if isinstance(where, str) else " and ".join(map(str, where))
        sentences.append(f"Only rows where {conditions} were used.")
    if sample.series.unselected_times is not None:
        sentences.append("The other rows count as observed time.")
    return " ".join(sentences)


def _duration(sample: Sample, options: Options) -> str:
    least, usual, most = (sample.sea_state_hours(share) or 0 for share in (0.2, 0.5, 0.9))
    if not usual:
        return "Sea state: that of the listed values, whose duration the data do not give."
    if options.average and np.isclose(usual * HOUR, options.average * SECOND):
        return f"Sea state: the mean over {_hours(usual)}."
    mixed = f" (it varies from {_hours(least)} to {_hours(most)})" if most > 1.5 * least else ""
    advice = " Means over longer are lower: --average 3h gives those of 3 h." if least < 2.4 else ""
    if usual > 3.6:
        advice = " Unless they are maxima they miss the peaks of storms, so a sea state of 3 h is higher."
    return f"Sea state: {_hours(usual)}, the time between values{mixed}.{advice}"


def _hours(hours: float) -> str:
    return f"{hours:.3g} h" if hours >= 1 else f"{60 * hours:.3g} min"


def notes(sample: Sample, options: Options) -> Iterator[str]:
    yield from (_sentence(note) for note in sample.series.notes if not note.startswith(MIXED_STATIONS))
    if sample.kind == "maxima":
        timeless = "no times" if sample.series.years is None else "years only"
        what = timeless if sample.times is None else "one value a year"
        yield f"The data have {what}, so the values are taken as annual maxima."
    if sample.kind == "peaks" and sample.season_years is not None:
        yield "The values are one to a month, so they are taken as monthly maxima, each of a whole month."
    elif sample.kind == "peaks":
        yield (
            "The values are mostly over 36 hours apart, so they are taken as a complete list of peaks."
            " A pause counts as a gap only if it is over a year, and too long for a calm."
        )
    if sample.year_start != options.year_start:
        yield f"Years start in {month_abbr[sample.year_start]}, so that each holds one whole season."
    if sample.jumps and options.drop_jumps:
        yield f"Left out as jumps: {_jumps_named(sample.jumps)}."
    lacking = "only a few stray values"
    if options.min_coverage:
        lacking = f"a coverage below {options.min_coverage:g}"
    if (dropped := ~sample.years.used).any():
        yield f"Years with {lacking} give no annual maximum: {_named(sample, dropped)}."
    if sample.months and (count := np.count_nonzero(~sample.months.used)):
        yield f"Months with {lacking} give no maximum: {count} in all."


def warnings(outcome: Outcome) -> Warnings:
    sample, options, curves, checks = outcome.sample, outcome.options, outcome.curves, outcome.checks
    estimates, preferred = outcome.estimates, outcome.preferred

    def about(methods: Any, texts: Iterator[str]) -> Warnings:
        if set(methods) & set(curves):
            yield from ((bool(set(methods) & behind), text) for text in texts)

    # The methods that the headline rests on.
    behind = {preferred, curves[preferred].continued_by}
    value = max((e for e in estimates if e.method == preferred), key=lambda e: e.period).value
    yield from ((True, _sentence(text)) for text in sample.series.warnings)
    yield from _jumps(sample, value, options, outcome.value_with)
    yield from ((True, _sentence(text)) for text in doubts(sample))
    yield from about(curves, _found_season(sample, options))
    yield from about(curves, _above_the_year(sample, value, options, outcome.value_with))
    yield from _rejections(estimates, preferred)
    yield from _choice_of_law(outcome, behind)
    yield from about(_OF_YEARS, _thin_years(sample, options))
    if _OF_YEARS & set(curves):
        yield from about(_OF_YEARS, low_outlier(sample.years.kept, sample.years.thin[sample.years.used]))
        yield from about(_OF_YEARS, _shared_storms(sample, options))
        aside = "annual" in curves and "annual" not in behind
        if aside and (sample.years.thin.any() or not any(bad_fit(checks))):
            yield from about(curves, _higher_annual(value, options, outcome.value_with))
        for notable, text in _split_season(sample, options, outcome.value_with):
            yield notable and bool(_OF_YEARS & behind), text
    yield from about({"monthly"}, _thin_months(sample))
    for name in curves:
        if lacking := sorted(set(options.periods) - {e.period for e in estimates if e.method == name}):
            text = f"The {name} method has no value for {in_years(lacking[-1])} or less"
            yield name == preferred, f"{text}, below its threshold."
    by_rates = set(curves) - {"monthly", *_OF_YEARS}
    yield from about(by_rates, _uneven_seasons(sample))
    yield from about(by_rates, doubtful_time(sample))
    yield from about(OF_PEAKS, _close_peaks(sample, options))
    yield from about({"weissman"}, _few_maxima(sample, options))
    yield from ((False, text) for text in bad_fit(checks))
    yield from about(curves, _trend(checks, sample))
    yield from about(curves, _far_reach(sample, options))
    yield from about(curves, _idle_options(outcome))
    why_no_limits = next(e.why_no_limits for e in estimates if e.method == preferred)
    if refused := why_no_limits != curves[preferred].why_no_limits:
        yield True, f"The {preferred} method gives no limits for these data: {why_no_limits}."
    # The caution of a generalised law is about its limits alone.
    if (caution := curves[preferred].caution) and not (refused and preferred in GENERAL):
        yield True, f"Of the {curves[preferred].continued_by or preferred} method: {caution}"


def _rejections(estimates: Sequence[Estimate], preferred: str) -> Warnings:
    """One sentence for each method."""
    first: dict[str, str] = {}
    for estimate in estimates:
        if estimate.rejected:
            first.setdefault(estimate.method, estimate.rejected)
    return ((method == preferred, text) for method, text in first.items())


def _choice_of_law(outcome: Outcome, behind: set[Any]) -> Warnings:
    """Where the longest period's value with a fitted shape, or with none, is outside the other's limits."""

    def shown(e: Estimate) -> str:
        limits = "" if e.lower is None or e.upper is None else f" ({_shown(e.lower)} to {_shown(e.upper)})"
        return (
            f"{_shown(e.value)} {outcome.sample.series.unit}".strip() + f" by {_LAW_NAMES[e.method]}{limits}"
        )

    def outside(value: float, e: Estimate) -> bool:
        return e.lower is not None and e.upper is not None and not e.lower <= value <= e.upper

    for general, plain in _WITHOUT_SHAPE.items():
        names = (next((name for name in plain if name in behind), plain[-1]), general)
        bears = bool(behind & set(names))
        if not bears and not set(names) <= set(outcome.curves):
            continue
        with suppress(*REFUSALS):
            # A method that was not asked for is fitted all the same, as it tests the one that was.
            first, second = map(outcome.longest_by, names)
            if not second.rejected and (outside(first.value, second) or outside(second.value, first)):
                yield (
                    bears,
                    f"The choice of law matters more than the limits: the {first.period:g}-year value is"
                    f" {shown(first)}, and {shown(second)}.",
                )


def _jumps(sample: Sample, value: float, options: Options, value_with: ValueWith) -> Warnings:
    if sample.jumps is None or options.drop_jumps:
        return
    without = value_with(None, drop_jumps=True)
    same = without is not None and np.isclose(without, value, rtol=1e-3)
    kind = "that no sea can make" if is_height(sample.series) else "far beyond its other changes"
    effect = f", and then the {options.periods.max():g}-year value is {_shown(without)}" if without else ""
    yield (
        not same or sample.jumps.values.max() >= sample.series.values.max(),
        f"The record has a jump {kind}: {_jumps_named(sample.jumps)}. A spike that stands far above its"
        " neighbours is most likely a fault of the instrument. It is kept; --drop-jumps leaves such values"
        f" out{'' if same else effect}.",
    )


def _jumps_named(jumps: Any) -> str:
    top, count = jumps.values.argmax(), jumps.values.size
    when = str(jumps.times[top].astype("datetime64[m]")).replace("T", " ")
    highest = f"{jumps.values[top]:g} {jumps.unit}".strip() + f" at {when}"
    return highest if count == 1 else f"{highest}, the highest of {count:,} such values"


def _higher_annual(value: float, options: Options, value_with: ValueWith) -> Iterator[str]:
    """A poor year or two can put the annual method aside, and must not lower the headline unseen."""
    least = max(options.min_coverage, THIN)
    other = value_with("annual", min_coverage=least)
    if other is not None and other - value > 2 * _NOTABLE * abs(value):
        yield (
            f"The annual maxima of the well covered years give a higher {options.periods.max():g}-year value,"
            f" {_shown(other)}; see it with --method annual --min-coverage {least:g}."
        )


def _found_season(sample: Sample, options: Options) -> Iterator[str]:
    if sample.is_seasonal and sample.season != options.months:
        yield (
            f"The data keep to {season_name(sample.season)}, so they are taken as that season of each year,"
            f" {sample.observed_years:.3g} seasons in all. The whole year's values may be higher."
        )


def _above_the_year(sample: Sample, value: float, options: Options, value_with: ValueWith) -> Iterator[str]:
    whole = value_with(None, months=()) if options.months and sample.is_seasonal else None
    if whole is not None and value - whole > _NOTABLE * abs(whole):
        yield (
            f"Without --months the {options.periods.max():g}-year value is only {_shown(whole)}. A season's"
            " true value cannot exceed the year's, so chance has put this one high, or that one low."
        )


def _split_season(sample: Sample, options: Options, value_with: ValueWith) -> Warnings:
    start = None if sample.storminess is None else calm_start(sample.storminess, sample.year_start)
    if start is None:
        return
    years = "Calendar years" if sample.year_start == 1 else f"Years from {month_abbr[sample.year_start]}"
    text = f"{years} split the stormy season, so one season can give two annual maxima, and another none."
    # Another start leaves a stub of a year at each end, which must not count in the comparison.
    least = max(options.min_coverage, THIN)
    now, other = (value_with("annual", year_start=m, min_coverage=least) for m in (options.year_start, start))
    if now is None or other is None:
        yield False, f"{text} --year-start {start} keeps it whole."
    else:
        yield (
            not np.isclose(other, now, rtol=_NOTABLE),
            f"{text} With --min-coverage {least:g}, --year-start {start} moves the annual"
            f" {options.periods.max():g}-year value from {_shown(now)} to {_shown(other)}.",
        )


def _shown(value: float) -> str:
    return f"{value:.2f}" if abs(value) >= 1 else f"{value:.3g}"


def _named(sample: Sample, which: NDArray[np.bool_]) -> str:
    pairs = zip(sample.years.numbers[which], sample.years.coverage[which], strict=True)
    return listed([f"{sample.year_label(year)} ({share:.0%})" for year, share in pairs], _MOST_NAMED)


def _thin_months(sample: Sample) -> Iterator[str]:
    if sample.months is not None and (count := sample.months.thin.sum()):
        yield (
            f"Gaps leave {count} of the monthly maxima with a coverage below {THIN:.0%}. Those are biased"
            " low, and a very low one widens its month's law; --min-coverage drops them."
        )


def _thin_years(sample: Sample, options: Options) -> Iterator[str]:
    thin = sample.years.thin
    if not thin.any():
        return
    full, period = sample.years.maxima[sample.years.used & ~thin], options.periods.max()
    without = ""
    if full.size >= LEAST_YEARS and full.min() < full.max():
        value = float(gumbel_fit(full).return_value(period, definition=options.definition))
        without = f" Without these years the annual {period:g}-year value is {_shown(value)}."
    short = thin & (sample.years.coverage < THIN)
    causes = []
    if short.any():
        causes.append(f"the coverage is below {THIN:.0%} in {_named(sample, short)}")
    if (thin & ~short).any():
        causes.append(f"much of the stormy season is missing in {_named(sample, thin & ~short)}")
    yield f"Gaps bias annual maxima low: {'; '.join(causes)}.{without} --min-coverage drops thin years."


def _shared_storms(sample: Sample, options: Options) -> Iterator[str]:
    if sample.times is None:
        return
    years = sample.years
    close = np.diff(sample.times[years.places[years.used]]) < options.separation * SECOND
    for year in years.numbers[years.used][:-1][close][:_MOST_NAMED]:
        yield (
            f"The maxima of {sample.year_label(year)} and the next year come from one storm;"
            " --year-start can put the turn of the year in a calm month."
        )


def _uneven_seasons(sample: Sample) -> Iterator[str]:
    if sample.season_years is None:
        return
    months = np.array(sample.season)
    seen = sample.season_years[months - 1]
    if (rare := months[seen < 0.6 * seen.mean()]).size:
        yield (
            f"Gaps fall mostly in {', '.join(month_abbr[month] for month in rare.tolist())}."
            " Rates a year take the observed time as typical, so the values are biased low if that season"
            " is stormy, and high if it is calm. --months gives the values of a season."
        )


def _close_peaks(sample: Sample, options: Options) -> Iterator[str]:
    if sample.kind == "record" and options.separation * SECOND < 12 * HOUR:
        yield "Peaks less than 12 hours apart often belong to one storm, which makes the limits too narrow."


def _few_maxima(sample: Sample, options: Options) -> Iterator[str]:
    if sample.kind == "maxima" and sample.peaks.size < 2 * options.k:
        yield (
            f"Weissman's method takes {options.k} of only {sample.peaks.size} maxima, but its model holds for"
            " the upper half at most, so its values come out high; give a smaller --k."
        )


def _trend(checks: Sequence[Check], sample: Sample) -> Iterator[str]:
    step = "a year" if sample.times is not None or sample.series.years is not None else "from row to row"
    for check in checks:
        if check.name == "trend" and check.failed:
            rounded = float(f"{check.statistic:.2g}")
            slope = f"{rounded:+g} {sample.series.unit}".strip()
            yield (
                f"The annual maxima show a trend of {slope} {step} (p = {check.p_value:.2g}), but every"
                " method assumes an unchanging climate."
            )


def _far_reach(sample: Sample, options: Options) -> Iterator[str]:
    if (longest := options.periods.max()) > _FARTHEST_REACH * sample.observed_years:
        yield (
            f"A period of {longest:g} years is {longest / sample.observed_years:,.0f} times the time"
            " observed, so its value rests on the assumed law more than on the data."
        )


def _idle_options(outcome: Outcome) -> Iterator[str]:
    """Options that were given, but have nothing to act on."""
    sample, options, ran = outcome.sample, outcome.options, set(outcome.curves)
    timeless = "the data have no times" if sample.times is None else None
    causes = {
        "year_start": timeless,
        "separation": (timeless or "the data are annual maxima") if sample.kind == "maxima" else None,
        "min_coverage": "the coverage of these data is unknown" if sample.season_years is None else None,
        "k": None if "weissman" in ran else "Weissman's method did not run",
        "threshold": None if "gpd" in ran else "the gpd method did not run",
        "law": None if "distribution" in ran else "the distribution method did not run",
        "seed": None if outcome.checks or "monthly" in ran else "nothing that ran draws random numbers",
        "drop_jumps": None if sample.closely_sampled else timeless or "the values are over 6 hours apart",
    }
    if not {"monthly", *_OF_YEARS} & ran:
        for name in ("year_start", "min_coverage"):
            causes[name] = causes[name] or "no method of annual or monthly maxima ran"
    if not OF_PEAKS & ran and options.definition == "maxima":
        causes["separation"] = causes["separation"] or "no method of storm peaks ran"
    for name, cause in causes.items():
        if cause and name in options.changed:
            yield f"--{name.replace('_', '-')} does not apply: {cause}."
