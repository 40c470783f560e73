"""Gathers the result of an analysis."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np

from ... import __version__
from .._reading.series import Series
from . import advice
from .choice import Outcome, estimates_of
from .methods import Curve
from .options import Options
from .plot import draw
from .results import Block, DataSummary, Extremes, MethodFit, MonthlyLaw, Storm
from .sample import Blocks, Sample


def analysed(series: Series, options: Options, reading: Mapping[str, Any]) -> Extremes:
    outcome = Outcome(series, options)
    sample, found = outcome.sample, list(advice.warnings(outcome))
    months = outcome.curves["monthly"].months if "monthly" in outcome.curves else {}
    return Extremes(
        data=_summary(sample, options),
        preferred=outcome.preferred,
        reason=outcome.reason,
        estimates=tuple(outcome.estimates),
        fits=tuple(_described(name, curve) for name, curve in outcome.curves.items()),
        skipped=outcome.skipped,
        definition=options.definition,
        level=options.level,
        life=options.life,
        k=options.k,
        separation_hours=options.separation / 3600,
        min_coverage=options.min_coverage,
        year_start=sample.year_start,
        warnings=tuple(dict.fromkeys(text for _, text in found)),
        headline_warnings=tuple(dict.fromkeys(text for bears, text in found if bears)),
        scope=advice.scope(sample, options, reading.get("where")),
        notes=tuple(advice.notes(sample, options)),
        checks=tuple(outcome.checks),
        largest_storms=tuple(_largest_storms(sample, options.k)),
        version=__version__,
        files=series.files,
        options={**options.as_keywords(), **reading},
        monthly_laws=tuple(_monthly_law(month, law, options) for month, law in months.items()),
        years=tuple(_blocks(sample, sample.years)),
        months=tuple(_blocks(sample, sample.months)),
        _draw=partial(draw, outcome),
    )


def _numbers(curve: Curve) -> dict[str, Any]:
    return {key: np.asarray(value).item() for key, value in curve.parameters.items()}


def _described(name: str, curve: Curve) -> MethodFit:
    return MethodFit(method=name, basis=curve.basis, parameters=_numbers(curve), caution=curve.caution)


def _monthly_law(month: int, law: Curve, options: Options) -> MonthlyLaw:
    return MonthlyLaw(month=month, estimates=tuple(estimates_of("monthly", law, options)), **_numbers(law))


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
        sea_state_hours=sample.sea_state_hours(),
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
