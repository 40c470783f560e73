"""Runs the methods on a series, and gathers the result."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ... import __version__
from ..._arrays.checks import Floats
from ..._errors import DomainError, FitError, PrecisionError
from .._reading.series import Series
from . import advice
from .choice import objections, ranked
from .methods import FITTERS, LEAST_COUNTED, LEAST_YEARS, Curve, counted_storms
from .options import METHODS, Options
from .plot import draw
from .resampling import fit_check, trend_check
from .results import Block, Check, DataSummary, Estimate, Extremes, MethodFit, MonthlyLaw, Storm
from .sample import Blocks, Sample, arranged
from .scope import scope, sea_state_hours

_REFUSALS = (DomainError, FitError, PrecisionError)


class _Outcome(NamedTuple):
    sample: Sample
    curves: dict[str, Curve]
    estimates: list[Estimate]
    skipped: dict[str, str]
    checks: tuple[Check, ...]
    preferred: str
    reason: str


def _outcome(series: Series, options: Options) -> _Outcome:
    sample = arranged(series, options)
    curves, estimates, skipped = _run(sample, options)
    years, checks = sample.years, list[Check]()
    if years.kept.size >= LEAST_YEARS and np.ptp(years.kept):
        checks.append(fit_check(years.kept, options.seed))
        checks.append(trend_check(years.numbers[years.used], years.kept, options.seed))
    estimates = [_judged(e, curves[e.method], sample, checks, options) for e in estimates]
    preferred, reason = _preference(sample, curves, estimates, checks, options)
    return _Outcome(sample, curves, estimates, skipped, tuple(checks), preferred, reason)


def analysed(series: Series, options: Options, reading: Mapping[str, Any]) -> Extremes:
    sample, curves, estimates, skipped, checks, preferred, reason = _outcome(series, options)
    value_with = partial(_value_with, series, options)
    found = list(advice.warnings(sample, curves, estimates, checks, preferred, options, value_with))
    return Extremes(
        data=_summary(sample, options),
        preferred=preferred,
        reason=reason,
        estimates=tuple(estimates),
        fits=tuple(_described(name, curve) for name, curve in curves.items()),
        skipped=skipped,
        definition=options.definition,
        level=options.level,
        life=options.life,
        k=options.k,
        separation_hours=options.separation / 3600,
        min_coverage=options.min_coverage,
        year_start=sample.year_start,
        warnings=tuple(dict.fromkeys(text for _, text in found)),
        headline_warnings=tuple(dict.fromkeys(text for bears, text in found if bears)),
        scope=scope(sample, options, reading.get("where")),
        notes=tuple(advice.notes(sample, options)),
        checks=checks,
        largest_storms=tuple(_largest_storms(sample, options.k)),
        version=__version__,
        files=series.files,
        options={**options.as_keywords(), **reading},
        monthly_laws=tuple(_monthly_laws(curves, options)),
        years=tuple(_blocks(sample, sample.years)),
        months=tuple(_blocks(sample, sample.months)),
        _draw=partial(draw, sample, curves, preferred, options),
    )


def _run(sample: Sample, options: Options) -> tuple[dict[str, Curve], list[Estimate], dict[str, str]]:
    curves, estimates, skipped = {}, [], {}
    for name in options.asked or METHODS:
        try:
            curve = FITTERS[name](sample, options)
            estimates += _estimates(name, curve, options)
            curves[name] = curve
        except _REFUSALS as error:
            if options.asked:
                raise DomainError(f"{sample.series.source}: the {name} method cannot run: {error}") from None
            skipped[name] = str(error)
    if not curves:
        # The method that asks least of such data names the cause.
        cause = skipped["annual" if sample.kind == "maxima" else "weissman"]
        raise DomainError(f"{sample.series.source}: {cause}")
    return curves, estimates, skipped


def _judged(
    estimate: Estimate, curve: Curve, sample: Sample, checks: Sequence[Check], options: Options
) -> Estimate:
    return replace(estimate, rejected=next(objections(estimate, curve, sample, checks, options), None))


def _preference(
    sample: Sample,
    curves: dict[str, Curve],
    estimates: list[Estimate],
    checks: Sequence[Check],
    options: Options,
) -> tuple[str, str]:
    """The best method whose values all pass, and the reason. It adds "counted" to the results if need be."""
    choices = ranked(sample, curves, checks, options)
    for name, reason in choices:
        sound = {e.period: e for e in estimates if e.method == name and not e.rejected}
        failed = [period for period in options.periods.tolist() if period not in sound]
        if not failed:
            return name, reason
        storms = options.rate(options.periods) * sample.observed_years
        countable = options.periods[storms >= LEAST_COUNTED]
        if options.asked or sample.kind == "maxima" or max(failed) not in countable:
            continue
        # Where the count is well known it is taken too, so that the two parts meet smoothly.
        longest = float(options.periods[storms >= 2 * LEAST_COUNTED].max(initial=max(failed)))
        with suppress(*_REFUSALS):
            curve = counted_storms(sample, options, longest, curves[name], name)
            found = [
                _judged(e, curve, sample, checks, options) for e in _estimates("counted", curve, options)
            ]
            if not any(e.rejected for e in found):
                curves["counted"] = curve
                estimates += found
                rest = f"; the longer periods are those of {name}" * bool(options.periods.max() > longest)
                return "counted", (
                    f"{name} has no sound {max(failed):g}-year value, and the record holds enough storms to"
                    f" count{rest}"
                )
    if len(options.asked) == 1:
        return choices[0]
    return choices[0][0], "it is the first choice, and no method with limits passes the checks"


def _value_with(series: Series, options: Options, method: str | None, **changes: Any) -> float | None:
    """The value for the longest period by a method, or the preferred one, under other options."""
    options = replace(options, **changes)
    with suppress(*_REFUSALS):
        if method:
            curve = FITTERS[method](arranged(series, options), options)
        else:
            outcome = _outcome(series, options)
            curve = outcome.curves[outcome.preferred]
        return float(curve.value(options.periods.max(keepdims=True))[0])
    return None


def _monthly_laws(curves: Mapping[str, Curve], options: Options) -> Iterator[MonthlyLaw]:
    for month, law in curves["monthly"].months.items() if "monthly" in curves else ():
        estimates = tuple(_estimates("monthly", law, options))
        yield MonthlyLaw(month=month, estimates=estimates, **_numbers(law))


def _estimates(name: str, curve: Curve, options: Options) -> list[Estimate]:
    periods = options.periods[options.periods >= curve.shortest]
    if not periods.size or (options.asked and periods.size < options.periods.size):
        raise DomainError(f"its tail holds no period shorter than {curve.shortest:.3g} years")
    values = _finite(curve.value(periods))
    limits, why_not = [[None, None]] * values.size, curve.why_no_limits
    if curve.limits:
        try:
            limits = _finite(curve.limits(periods)).T.tolist()
        except _REFUSALS as error:
            why_not = str(error)
    with np.errstate(over="ignore"):
        chances = -np.expm1(-options.life * options.rate(periods))
    return [
        Estimate(
            method=name,
            period=float(period),
            value=float(value),
            lower=lower,
            upper=upper,
            why_no_limits=why_not,
            quantity=curve.quantity,
            life_chance=float(chance),
        )
        for period, value, (lower, upper), chance in zip(periods, values, limits, chances, strict=True)
    ]


def _finite(numbers: Floats) -> Floats:
    if not np.isfinite(numbers).all():
        raise FitError("the result is too large for float64")
    return np.asarray(numbers)


def _numbers(curve: Curve) -> dict[str, Any]:
    return {key: np.asarray(value).item() for key, value in curve.parameters.items()}


def _described(name: str, curve: Curve) -> MethodFit:
    return MethodFit(method=name, basis=curve.basis, parameters=_numbers(curve), caution=curve.caution)


def _summary(sample: Sample, options: Options) -> DataSummary:
    series = sample.series
    return DataSummary(
        source=series.source,
        column=series.column,
        unit=series.unit,
        kind=sample.kind,
        count=series.values.size,
        missing=int(series.missing),
        repeated=int(series.repeated),
        max=float(series.values.max()),
        time_of_max=sample.time_at(series.values.argmax()),
        start=sample.time_at(0),
        end=sample.time_at(-1),
        observed_years=sample.observed_years,
        storms=None if sample.kind == "maxima" else sample.peaks.size,
        flagged=int(series.flagged),
        unselected=int(series.unselected),
        jumps=sample.jumps.values.size if sample.jumps and options.drop_jumps else 0,
        season=sample.season,
        sea_state_hours=sea_state_hours(sample),
    )


def _largest_storms(sample: Sample, k: int) -> Iterator[Storm]:
    for place in sample.peaks[np.argsort(-sample.peak_values, kind="stable")[:k]]:
        if time := sample.time_at(place):
            yield Storm(time=time, max=float(sample.series.values[place]))


def _blocks(sample: Sample, blocks: Blocks | None) -> Iterator[Block]:
    if blocks is None or (sample.times is None and sample.series.years is None):
        return
    for number, place, coverage, used in zip(
        blocks.numbers.tolist(), blocks.places, blocks.coverage, blocks.used, strict=True
    ):
        month = f"{1970 + number // 12}-{number % 12 + 1:02d}"
        dated = sample.times is not None
        year = sample.year_label(number) if dated else str(number)
        yield Block(
            label=year if blocks is sample.years else month,
            max=float(sample.series.values[place]),
            time=sample.time_at(place),
            coverage=None if np.isnan(coverage) else float(coverage),
            used=bool(used),
        )
