"""Runs the methods on a series, and gathers the result."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ..._errors import DomainError, FitError, PrecisionError
from ...estimators._common import Floats
from .._series import Series
from . import _advice
from ._methods import FITTERS, LEAST_YEARS, Curve
from ._options import METHODS, Options
from ._plot import draw
from ._resampling import fit_check, trend_check
from ._results import Block, DataSummary, Estimate, Extremes, MethodFit, Storm
from ._sample import Blocks, Sample, arranged

_REFUSALS = (DomainError, FitError, PrecisionError)


def analysed(series: Series, options: Options) -> Extremes:
    sample = arranged(series, options)
    curves, estimates, skipped = _run(sample, options)
    years = sample.years
    checks = (
        (
            fit_check(years.kept, options.seed),
            trend_check(years.numbers[years.used], years.kept, options.seed),
        )
        if years.kept.size >= LEAST_YEARS and np.ptp(years.kept)
        else ()
    )
    preferred, reason = _advice.preference(sample, curves, checks, options)
    return Extremes(
        data=_summary(sample),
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
        year_start=options.year_start,
        warnings=tuple(_advice.warnings(sample, curves, estimates, checks, options)),
        notes=tuple(_advice.notes(sample, options)),
        checks=checks,
        largest_storms=tuple(_largest_storms(sample, options.k)),
        years=tuple(_blocks(sample, years, options)),
        months=tuple(_blocks(sample, sample.months, options)),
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


def _described(name: str, curve: Curve) -> MethodFit:
    parameters = {key: np.asarray(value).item() for key, value in curve.parameters.items()}
    return MethodFit(method=name, basis=curve.basis, parameters=parameters, caution=curve.caution)


def _summary(sample: Sample) -> DataSummary:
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
    )


def _largest_storms(sample: Sample, k: int) -> Iterator[Storm]:
    for place in sample.peaks[np.argsort(-sample.peak_values, kind="stable")[:k]]:
        if time := sample.time_at(place):
            yield Storm(time=time, max=float(sample.series.values[place]))


def _blocks(sample: Sample, blocks: Blocks | None, options: Options) -> Iterator[Block]:
    if blocks is None or (sample.times is None and sample.series.years is None):
        return
    for number, place, coverage, used in zip(
        blocks.numbers.tolist(), blocks.places, blocks.coverage, blocks.used, strict=True
    ):
        month = f"{1970 + number // 12}-{number % 12 + 1:02d}"
        dated = sample.times is not None
        year = _advice.year_label(number, options) if dated else str(number)
        yield Block(
            label=year if blocks is sample.years else month,
            max=float(sample.series.values[place]),
            time=sample.time_at(place),
            coverage=None if np.isnan(coverage) else float(coverage),
            used=bool(used),
        )
