"""Each method, as a curve of return values. One that the data do not allow raises an error that says why.

The cautions sum up the simulation in docs/topics/extremes.md and general.md.
"""

from calendar import month_name
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np
from scipy import special

from ... import estimators
from ..._arrays.checks import Floats
from ..._errors import DomainError
from ...estimators._shared import reduced_variate
from .._files.table import counted
from .options import Options, in_years
from .resampling import product_limits
from .sample import Blocks, Sample
from .timing import HOUR, YEAR

LEAST_YEARS = 5
# In years of observed time: for a method to run unasked, and when it is named.
LEAST_OBSERVED, _LEAST_IF_ASKED = 0.5, 14 / 365.25
_LEAST_EXPONENTIAL, _LEAST_PARETO = 20, 40
# The fewest values that a shape is fitted to by likelihood.
LEAST_FOR_SHAPE = 10
# A value is read from the storms themselves only if the record should hold this many above it.
LEAST_COUNTED = 5
_SEA_STATE = 3 * HOUR
_MOST_ON_PAPER = 20_000
WAVE = "individual wave"


@dataclass(frozen=True, kw_only=True)
class Curve:
    """`value` and `limits` take an array of periods in years."""

    basis: str
    parameters: dict[str, Any]
    value: Callable[[Floats], Any]
    limits: Callable[[Floats], Any] | None = None
    why_no_limits: str | None = None
    caution: str | None = None
    quantity: str = "data"
    # A tail gives no value for a shorter period than that of its threshold.
    shortest: float = 0
    # Up to this period the values are counted, and rest on no law.
    counted_to: float = 0
    # The method that gives its values beyond that.
    continued_by: str | None = None
    # A sentence, if the fit is known not to hold.
    rejected: str | None = None
    # The laws that it is made of, by calendar month.
    months: Mapping[int, "Curve"] = field(default_factory=dict)


def annual(sample: Sample, options: Options) -> Curve:
    curve = _gumbel(_annual_maxima(sample, options, LEAST_YEARS), "annual", options)
    return replace(curve, rejected=_too_many_empty(sample.years, "annual"))


def gev(sample: Sample, options: Options) -> Curve:
    maxima = _annual_maxima(sample, options, LEAST_YEARS if options.asked else LEAST_FOR_SHAPE)
    fit = estimators.gev_fit(maxima)
    return Curve(
        basis=f"generalised extreme-value law of {maxima.size} annual maxima, with profile-likelihood limits",
        parameters={"location": fit.location, "scale": fit.scale, "shape": fit.shape, "count": maxima.size},
        value=partial(fit.return_value, definition=options.definition),
        limits=partial(fit.return_limits, level=options.level, definition=options.definition),
        rejected=_too_many_empty(sample.years, "gev"),
        caution="In simulation the truth lay above its upper 95% limit in up to 5% of records, not 2.5%.",
    )


def _annual_maxima(sample: Sample, options: Options, least: int) -> Floats:
    maxima = sample.years.kept
    if maxima.size < least:
        dropped = "" if sample.years.used.all() else f" with a coverage of {options.min_coverage:g} or more"
        raise DomainError(
            f"too few years: annual maxima need at least {least}, and the data have {maxima.size}{dropped}"
        )
    if maxima.min() == maxima.max():
        raise DomainError(f"the annual maxima are constant, all {maxima[0]:g}, so no law fits them")
    return maxima


def _too_many_empty(blocks: Blocks, method: str) -> str | None:
    if not blocks.many_empty:
        return None
    return (
        f"The {method} values are too high: {blocks.empty} well observed"
        f" {'months' if method == 'monthly' else 'years'} have no value that was listed or chosen, and the"
        " fit takes them to be like the rest."
    )


def _gumbel(maxima: Floats, name: str, options: Options) -> Curve:
    fit = estimators.gumbel_fit(maxima)
    return Curve(
        basis=f"Gumbel law of {maxima.size} {name} maxima, with exact limits",
        parameters={"location": fit.location, "scale": fit.scale, "count": maxima.size},
        value=partial(fit.return_value, definition=options.definition),
        limits=partial(fit.return_limits, level=options.level, definition=options.definition),
    )


def monthly(sample: Sample, options: Options) -> Curve:
    months = sample.months
    if months is None:
        raise DomainError("it needs monthly maxima, and the data are annual maxima")
    if sample.kind == "peaks" and months.numbers.size < 0.95 * len(sample.season) * sample.observed_years:
        raise DomainError("it needs the maximum of every month, and this list leaves many months out")
    seasons = [months.maxima[months.used & (months.numbers % 12 == month - 1)] for month in sample.season]
    counts = np.array([maxima.size for maxima in seasons])
    if counts.min() < LEAST_YEARS:
        raise DomainError(
            f"too few years: monthly maxima need at least {LEAST_YEARS} of each month,"
            f" and {month_name[sample.season[counts.argmin()]]} has {counts.min()}"
        )
    each = {}
    for month, maxima in zip(sample.season, seasons, strict=True):
        if maxima.min() == maxima.max():
            raise DomainError(f"the maxima of {month_name[month]} are constant, so no law fits them")
        each[month] = _gumbel(maxima, month_name[month], options)
    laws = np.array([[law.parameters[key] for law in each.values()] for key in ("location", "scale")])

    def limits(periods: Floats) -> Floats:
        reduced = reduced_variate(periods, options.definition)
        return product_limits(laws[0], laws[1], counts, reduced, options.level, options.seed)

    return Curve(
        basis=f"product of {counted(len(each), 'Gumbel law')} of {counts.sum()} monthly maxima,"
        " with bootstrap limits",
        months=each,
        rejected=_too_many_empty(months, "monthly"),
        parameters={"count": counts.sum()},
        value=partial(estimators.seasonal_return_value, *laws, definition=options.definition),
        limits=limits,
        caution="Light-tailed months put it high, and its 95% limits then miss: their coverage in simulation"
        " was from 5% to 96%.",
    )


def weissman(sample: Sample, options: Options) -> Curve:
    k = options.k
    # The lower half of a sample of maxima is far from the limit that the method assumes.
    least = 2 * k if sample.kind == "maxima" and not options.asked else k
    fit = estimators.weissman_fit(_peaks(sample, options, least, f"k = {k}"), k)

    def in_records(periods: Floats) -> Floats:
        return 1 / (options.rate(periods) * sample.observed_years)

    return Curve(
        basis=f"the {k} largest of {sample.peaks.size:,} {sample.peak_name}, with limits exact for its model",
        parameters={
            "location": fit.location - fit.scale * np.log(sample.observed_years),
            "scale": fit.scale,
            "threshold": fit.kth,
            "count": k,
        },
        value=lambda periods: fit.return_value(in_records(periods), definition="rate"),
        limits=lambda periods: fit.return_limits(in_records(periods), level=options.level, definition="rate"),
    )


def exponential(sample: Sample, options: Options) -> Curve:
    peaks = _peaks(sample, options, _LEAST_EXPONENTIAL, "the tail")
    # The test has little power, and would let the tail run far into values that are not exponential.
    highest = np.sort(peaks)[-max(_LEAST_EXPONENTIAL, round(2 * np.sqrt(peaks.size))) :]
    fit = estimators.tail_exponential(peaks, count=int(estimators.tail_exponential(highest).count))
    target: dict[str, Any] = _per_year(sample, options)
    refused = "The Anderson-Darling test rejects even the shortest exponential tail."
    return Curve(
        basis=f"exponential tail of {fit.count:,} {sample.peak_name} above {fit.threshold:g}",
        parameters={"threshold": fit.threshold, "scale": fit.scale, "count": fit.count},
        value=partial(fit.return_value, **target),
        limits=partial(fit.return_limits, level=options.level, **target),
        shortest=_threshold_period(fit, sample, options),
        rejected=refused if fit.rejected else None,
        caution="The coverage of its 95% limits in simulation was from 84% to 95%.",
    )


def pickands(sample: Sample, options: Options) -> Curve:
    fit = estimators.tail_pickands(_peaks(sample, options, _LEAST_PARETO, "the tail"))
    too_low = fit.upper_end < sample.series.values.max()
    ends = f"This tail ends at {fit.upper_end:.4g}, below a value that was observed. " if too_low else ""
    return Curve(
        basis=f"generalised Pareto tail of {fit.count:,} {sample.peak_name} above {fit.threshold:g}",
        parameters={"threshold": fit.threshold, "scale": fit.scale, "shape": fit.shape, "count": fit.count},
        value=partial(fit.return_value, **_per_year(sample, options)),
        why_no_limits=fit.why_no_limits,
        shortest=_threshold_period(fit, sample, options),
        caution=ends + "It is erratic: in simulation on one year of data it ran from under half"
        " the truth to over five times it, and on 30 years from 0.7 to 1.3 times.",
    )


def gpd(sample: Sample, options: Options) -> Curve:
    by_rule = options.threshold is None
    peaks = _peaks(sample, options, _LEAST_PARETO if by_rule else LEAST_FOR_SHAPE, "the tail")
    if options.threshold is not None and (count := np.sum(peaks > options.threshold)) < LEAST_FOR_SHAPE:
        raise DomainError(
            f"too few {sample.peak_name} above the threshold: the tail needs at least {LEAST_FOR_SHAPE},"
            f" and {options.threshold:g} has {count}"
        )
    fit, target = estimators.gpd_fit(peaks, threshold=options.threshold), _per_year(sample, options)
    rule = f" (by rule, the highest 4 sqrt(n) of n = {peaks.size:,}, or at most half)" * by_rule
    # Rounding alone can add the share of the commonest value to the distance.
    tied = np.unique(peaks[peaks > fit.threshold], return_counts=True)[1].max() / fit.count
    misfit = special.kolmogorov((fit.distance - tied) * np.sqrt(fit.count)) < 0.01
    refused = f"A Kolmogorov-Smirnov test rejects the Pareto tail above {fit.threshold:g}; raise --threshold."
    return Curve(
        basis=f"generalised Pareto tail of {fit.count:,} {sample.peak_name} above {fit.threshold:g}{rule},"
        " with profile-likelihood limits",
        parameters={"threshold": fit.threshold, "scale": fit.scale, "shape": fit.shape, "count": fit.count},
        value=partial(fit.return_value, **target),
        limits=partial(fit.return_limits, level=options.level, **target),
        shortest=_threshold_period(fit, sample, options),
        rejected=refused if misfit else None,
        caution="In simulation the truth lay above its upper 95% limit in up to 9% of records, not 2.5%.",
    )


def distribution(sample: Sample, options: Options) -> Curve:
    durations, values = _durations(sample, options), sample.series.values
    # Even steps of observed time, so that densely sampled years weigh no more than others.
    count, order = min(values.size, _MOST_ON_PAPER), np.argsort(values)
    elapsed = np.cumsum(durations[order])
    shares = (np.arange(count) + 0.56) / (count + 0.12)
    points = values[order[np.searchsorted(elapsed, shares * elapsed[-1])]]
    # Weibull paper stretches the calms so far that they would govern the line.
    upper_half = options.law == "weibull"
    fit = estimators.law_fit(options.law, points, highest=count // 2 if upper_half else None)
    state = max(_SEA_STATE, float(np.median(durations)))
    shape = {} if fit.shape is None else {"shape": fit.shape}
    name = options.law if options.law == "lognormal" else options.law.title()
    return Curve(
        basis=f"line through {'the upper half of ' * upper_half}all values on {name} paper,"
        f" as sea states of {state / HOUR:.3g} h",
        parameters={"location": fit.location, "scale": fit.scale, **shape, "correlation": fit.correlation},
        value=partial(
            fit.return_value, per_year=sample.share_of_year * YEAR / state, definition=options.definition
        ),
        why_no_limits="its error comes from the choice of law, which the fit cannot measure",
        caution="On Gumbel paper it was typically from 4% low to 16% high in simulation.",
    )


def battjes(sample: Sample, options: Options) -> Curve:
    durations, hs, tz = _durations(sample, options), sample.series.values, sample.series.tz
    if tz is None:
        raise DomainError("it needs the mean wave period beside each height, and the data have none")
    known = (tz > 0) | (hs == 0)
    _require_time(durations[known].sum() / YEAR / sample.share_of_year, options, " with a wave period")
    law = estimators.battjes_law(hs[known], np.nan_to_num(tz[known]), durations[known])
    # Lower waves would pull the line below the tail, and higher ones lack the seas that were never seen.
    fit = law.fit("weibull", law.hs[-1] * np.linspace(0.75, 1.5, 20))
    fit = replace(fit, waves_per_year=fit.waves_per_year * sample.share_of_year)
    share = durations[known].sum() / durations.sum()
    partly = f"Only {share:.0%} of the record has a wave period. " if share < 0.95 else ""
    return Curve(
        basis="Rayleigh waves in every sea state, with the values as Hs, extended on Weibull paper",
        parameters={"scale": fit.scale, "shape": fit.shape, "waves_per_year": fit.waves_per_year},
        value=partial(fit.return_value, definition=options.definition),
        why_no_limits="its error comes from seas higher than any observed, and has no known law",
        caution=partly + "It was typically up to 16% low in simulation, most on one year of data.",
        quantity=WAVE,
    )


def counted_storms(sample: Sample, options: Options, longest: float, beyond: Curve, its_name: str) -> Curve:
    """Up to the `longest` period, the level that storm peaks passed as often as the period says.

    The number of storms above the true level is a Poisson count, which gives limits that need no law.
    """
    top, outside = np.sort(sample.peak_values)[::-1], (1 - options.level) / 2

    def count(periods: Floats) -> Floats:
        expected = options.rate(np.minimum(periods, longest)) * sample.observed_years
        if expected.max() > top.size / 2:
            raise DomainError("the period is too short for storms to be told apart")
        return expected

    def value(periods: Floats) -> Floats:
        return np.interp(count(periods), np.arange(top.size) + 0.5, top)

    def limits(periods: Floats) -> Floats:
        # The true level lies above the r-th highest peak if fewer than r storms passed it.
        below = special.pdtr(np.arange(top.size), count(periods)[..., None])
        lower, upper = (below < 1 - outside).sum(axis=-1), (below <= outside).sum(axis=-1) - 1
        if upper.min() < 0 or lower.max() >= top.size:
            raise DomainError("the record holds too few storms for limits at this level")
        return top[np.stack([lower, upper])]

    def joined(short: Callable[[Floats], Any], long: Callable[[Floats], Any]) -> Callable[[Floats], Any]:
        def function(periods: Floats) -> Any:
            if (periods <= longest).all():
                return short(periods)
            # The curve must not fall where its two parts meet.
            later = long(np.where(periods > longest, periods, periods.max()))
            return np.where(periods > longest, np.maximum(later, short(periods)), short(periods))

        return function

    rest = f"; for longer periods, {its_name}" * bool(options.periods.max() > longest)
    return Curve(
        basis=f"the level that the storm peaks passed as often as a period of up to {in_years(longest)} says,"
        f" with limits from a Poisson count{rest}",
        parameters={"longest_period": longest, "count": top.size},
        value=joined(value, beyond.value),
        limits=joined(limits, beyond.limits or limits),
        counted_to=longest,
        continued_by=its_name if rest else None,
        caution=beyond.caution if rest else None,
    )


FITTERS = {
    fitter.__name__: fitter
    for fitter in (annual, monthly, weissman, exponential, pickands, distribution, battjes, gev, gpd)
}


def _peaks(sample: Sample, options: Options, least: int, user: str) -> Floats:
    _require_time(sample.observed_years, options)
    if sample.peaks.size < least:
        raise DomainError(
            f"too few {sample.peak_name}: {user} needs at least {least},"
            f" and the data have {sample.peaks.size}"
        )
    return sample.peak_values


def _per_year(sample: Sample, options: Options) -> dict[str, Any]:
    return {"per_year": sample.peaks.size / sample.observed_years, "definition": options.definition}


def _threshold_period(fit: estimators.TailFit, sample: Sample, options: Options) -> float:
    share = float(fit.share)
    with np.errstate(divide="ignore"):
        each = share if options.definition == "rate" else -np.log1p(-share)
    return float(options.period(np.asarray(each * sample.peaks.size / sample.observed_years)))


def _durations(sample: Sample, options: Options) -> Floats:
    if sample.durations is None:
        raise DomainError(f"it needs a record of all sea states, and the data are {sample.kind}")
    _require_time(sample.observed_years, options)
    return sample.durations


def _require_time(years: float, options: Options, which: str = "") -> None:
    if years < (_LEAST_IF_ASKED if options.asked else LEAST_OBSERVED):
        raise DomainError(
            f"too few years: the data cover {years * 365.25:.3g} days{which}, and half a year is needed,"
            " or two weeks for a method that --method names"
        )
