"""The return-level plot, and the plots for choosing Weissman's k and the threshold of a Pareto tail."""

import os
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.special import stdtrit

from ..._arrays.checks import Floats
from ..._base.plots import PALETTE, new_figure, plain, save_figure
from ..._errors import DomainError, FitError
from ...estimators._shared import usual_threshold
from .choice import REFUSALS, Outcome
from .methods import LEAST_FOR_SHAPE, Curve, gpd, weissman
from .options import METHODS, Options
from .sample import Sample
from .season import season_name

_COLOURS = dict(zip(METHODS, (*PALETTE, "#882255", "#999933"), strict=True)) | {"counted": "0.3"}
_COMMONEST, _POINTS, _MOST_DOTS = 25, 20, 2000
_GRINGORTEN = 0.44
_MOST_K = 40


def draw(outcome: Outcome, path: str | os.PathLike[str]) -> None:
    """Individual waves are another quantity, so they have a panel of their own, and only when asked for."""
    sample, curves, options, series = outcome.sample, outcome.curves, outcome.options, outcome.sample.series
    unit = plain(f" ({series.unit})" if series.unit else "")
    label = plain(series.column or "Value") + unit
    of_data = {name: curve for name, curve in curves.items() if curve.quantity == "data"}
    with_k, with_waves = "weissman" in curves, "battjes" in options.asked or not of_data
    season = f" in {season_name(sample.season)}" if sample.is_seasonal else ""
    title = f"Return values{season} from {os.path.basename(series.source)}"
    with_threshold = "gpd" in curves and ("gpd" in options.asked or options.threshold is not None)
    count = bool(of_data) + with_k + with_waves + 2 * with_threshold
    figure, panels = new_figure(2 if count == 4 else min(count, 3), rows=1 + (count > 3), title=title)
    asked, years = options.rate(options.periods), sample.observed_years
    # From the lowest value that a method fitted to beyond the longest period.
    commonest = max(np.log(2 * sample.years.kept.size + 1), options.k / years * with_k, 2 * asked.max())
    rates = np.geomspace(min(commonest, _COMMONEST), min(asked.min(), 1 / years) / 2, _POINTS)
    if of_data:
        panel = panels.pop(0)
        _observations(panel, sample, options, rates[0])
        _levels(panel, of_data, outcome.preferred, rates, options, label)
    if with_k:
        _against_k(panels.pop(0), sample, options, label)
    if with_threshold:
        _against_threshold(panels.pop(0), panels.pop(0), sample, options, curves["gpd"], label, unit)
    if with_waves:
        waves = {"battjes": curves["battjes"]}
        _levels(panels.pop(0), waves, "battjes", rates, options, f"Individual wave, crest to trough{unit}")
    for spare in panels:
        spare.remove()
    save_figure(figure, path)


def _observations(panel: Any, sample: Sample, options: Options, commonest: float) -> None:
    """The data at Gringorten's positions: a maximum by its chance in a year, and a storm by its rate."""
    maxima, peaks = (np.sort(values)[::-1][:_MOST_DOTS] for values in (sample.years.kept, sample.peak_values))
    ranks = np.arange(1, _MOST_DOTS + 1) - _GRINGORTEN
    groups = []
    if sample.kind != "maxima":
        groups.append(("storm peaks", peaks, ranks[: peaks.size] / sample.observed_years, "+", "0.45"))
    if maxima.size > 2:
        chances = ranks[: maxima.size] / (sample.years.kept.size + 1 - 2 * _GRINGORTEN)
        groups.append(("annual maxima", maxima, -np.log1p(-chances), "o", "black"))
    for name, values, rates, marker, colour in groups:
        shown = rates <= commonest
        panel.plot(1 / rates[shown], values[shown], marker, color=colour, markersize=4, label=name, zorder=4)


def _levels(
    panel: Any, curves: Mapping[str, Curve], preferred: str, rates: Floats, options: Options, label: str
) -> None:
    """Against the logarithm of the mean time between exceedances, in which a Gumbel law is straight."""
    periods = options.period(rates)
    main = curves.get(preferred) or next(iter(curves.values()))
    for name, curve in curves.items():
        values = np.array([_value(curve, period) for period in periods])
        known, colour = np.isfinite(values), _COLOURS[name]
        style = {"linewidth": 2.2} if curve is main else {"linewidth": 1.1, "linestyle": "--"}
        panel.plot(1 / rates, values, color=colour, label=name, zorder=3 if curve is main else 2, **style)
        if curve is main:
            least, most = panel.get_ylim()
        if curve is main and curve.limits:
            with suppress(*REFUSALS):
                _band(panel, 1 / rates[known], curve.limits(periods[known]), name, options)
        if curve is main:
            low, high = panel.get_ylim()
    # Neither a wild tail, as Pickands's can be, nor the limits of a fitted shape may flatten the rest.
    reach, farthest = (high - low) / 2, 3 * (most - least)
    bottom, top = panel.get_ylim()
    panel.set_ylim(max(bottom, low - reach, least - farthest), min(top, high + reach, most + farthest))
    for rate in options.rate(options.periods):
        panel.axvline(1 / rate, color="0.6", linewidth=0.8, linestyle=":")
    panel.set(xscale="log", xlabel="Return period (years)", ylabel=label, title="Return levels")
    _period_ticks(panel, periods, options)
    panel.legend(loc="upper left", fontsize="small", frameon=False)


def _period_ticks(panel: Any, periods: Floats, options: Options) -> None:
    decades = np.log10(periods[-1] / periods[0])
    ticks = np.outer(10.0 ** np.arange(-2, 10, 1 + decades // 8), [1, 2, 5] if decades < 3.5 else [1]).ravel()
    if options.definition == "maxima":
        ticks = np.append([1.001, 1.1] if decades < 6 else [], ticks[ticks > 1])
    ticks = ticks[(periods[0] <= ticks) & (ticks <= periods[-1] * 1.05)]
    panel.set_xticks(1 / options.rate(ticks), [f"{tick:g}" for tick in ticks])
    panel.minorticks_off()


def _value(curve: Curve, period: float) -> float:
    try:
        return float(curve.value(np.asarray(period)))
    except (DomainError, FitError):
        return np.nan


def _band(panel: Any, across: Any, limits: Any, name: str, options: Options, of: str = "") -> None:
    label = f"{100 * options.level:g}% limits of {of or name}"
    panel.fill_between(across, *limits, color=_COLOURS[name], alpha=0.16, linewidth=0, label=label)


def _against_k(panel: Any, sample: Sample, options: Options, label: str) -> None:
    sizes = np.geomspace(min(4, options.k), max(_MOST_K, 2 * options.k), _POINTS).round().astype(int)
    ks = np.union1d(sizes, [options.k]).tolist()
    _against(panel, "weissman", ks, lambda k: weissman(sample, replace(options, k=k)), options)
    panel.axvline(options.k, color="0.4", linewidth=0.8, linestyle=":", label=f"k = {options.k}")
    title = f"The {options.periods.max():g}-year value against k"
    panel.set(xlabel=f"k, the number of {sample.peak_name} fitted", ylabel=label, title=title)
    panel.xaxis.get_major_locator().set_params(integer=True)
    panel.legend(loc="upper right", fontsize="small", frameon=False)


def _against_threshold(
    left: Any, right: Any, sample: Sample, options: Options, curve: Curve, label: str, unit: str
) -> None:
    """Above a sound threshold the mean excess is a straight line, and the return value is steady."""
    peaks, chosen = np.sort(sample.peak_values)[::-1], float(curve.parameters["threshold"])
    most = min(np.count_nonzero(peaks > peaks[-1]), 4 * curve.parameters["count"])
    counts = np.geomspace(min(LEAST_FOR_SHAPE, most), most, _POINTS).round().astype(int).tolist()
    thresholds = np.union1d([usual_threshold(peaks, count) for count in counts], [chosen])
    excesses = [peaks[peaks > threshold] - threshold for threshold in thresholds]
    means = np.array([excess.mean() for excess in excesses])
    errors = [stdtrit(e.size - 1, (1 + options.level) / 2) * e.std(ddof=1) / e.size**0.5 for e in excesses]
    left.plot(thresholds, means, "o", color=_COLOURS["gpd"], markersize=3, label="observed")
    _band(left, thresholds, (means - errors, means + errors), "gpd", options, "the mean")
    scale, shape, higher = (
        curve.parameters["scale"],
        curve.parameters["shape"],
        thresholds[thresholds >= chosen],
    )
    if shape < 1:
        left.plot(
            higher, (scale + shape * (higher - chosen)) / (1 - shape), color="black", label="fitted tail"
        )
    left.set(ylabel=f"Mean excess{unit}", title=f"The mean excess of the {sample.peak_name}")
    _against(right, "gpd", thresholds, lambda u: gpd(sample, replace(options, threshold=u)), options)
    right.set(ylabel=label, title=f"The {options.periods.max():g}-year value against the threshold")
    # The upper limits of the shortest tails must not flatten the rest.
    top = right.lines[0].get_ydata().max(initial=peaks[0])
    right.set_ylim(
        max(right.get_ylim()[0], chosen - (top - chosen)), min(right.get_ylim()[1], top + 2 * (top - chosen))
    )
    for panel in (left, right):
        panel.axvline(chosen, color="0.4", linewidth=0.8, linestyle=":", label=f"threshold {chosen:g}")
        panel.set(xlabel=f"Threshold{unit}")
        panel.legend(loc="best", fontsize="small", frameon=False)


def _against(
    panel: Any, name: str, choices: Iterable[Any], fitted: Callable[[Any], Curve], options: Options
) -> None:
    """The value for the longest period by each choice that gives one, with any limits."""
    period, rows = options.periods.max(keepdims=True), []
    for choice in choices:
        with suppress(*REFUSALS):
            curve = fitted(choice)
            rows.append([choice, *curve.value(period), np.nan, np.nan])
            if curve.limits:
                rows[-1][2:] = np.ravel(curve.limits(period))
    across, values, *limits = np.reshape(rows, (-1, 4)).T
    panel.plot(across, values, "o-", color=_COLOURS[name], markersize=3, label=name)
    _band(panel, across, limits, name, options)
