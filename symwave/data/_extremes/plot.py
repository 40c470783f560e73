"""The return-level plot, and Weissman's estimate against k."""

import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from ..._arrays.checks import Floats
from ..._base.plots import PALETTE, new_figure, plain, save_figure
from ..._errors import DomainError, FitError
from .choice import REFUSALS, Outcome
from .methods import Curve, weissman
from .options import METHODS, Options
from .sample import Sample
from .season import season_name

_COLOURS = dict(zip(METHODS, PALETTE, strict=True)) | {"counted": "0.3"}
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
    figure, panels = new_figure(bool(of_data) + with_k + with_waves, title=title)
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
    if with_waves:
        waves = {"battjes": curves["battjes"]}
        _levels(panels.pop(0), waves, "battjes", rates, options, f"Individual wave, crest to trough{unit}")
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
        if curve is main and curve.limits:
            with suppress(*REFUSALS):
                _band(panel, 1 / rates[known], curve.limits(periods[known]), name, options)
        if curve is main:
            # A wild tail, as Pickands's can be, must not flatten the rest.
            low, high = panel.get_ylim()
    reach = (high - low) / 2
    panel.set_ylim(max(panel.get_ylim()[0], low - reach), min(panel.get_ylim()[1], high + reach))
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


def _band(panel: Any, across: Any, limits: Any, name: str, options: Options) -> None:
    label = f"{100 * options.level:g}% limits of {name}"
    panel.fill_between(across, *limits, color=_COLOURS[name], alpha=0.16, linewidth=0, label=label)


def _against_k(panel: Any, sample: Sample, options: Options, label: str) -> None:
    period, rows = options.periods.max(keepdims=True), []
    sizes = np.geomspace(min(4, options.k), max(_MOST_K, 2 * options.k), _POINTS).round().astype(int)
    for k in np.union1d(sizes, [options.k]).tolist():
        with suppress(*REFUSALS):
            curve = weissman(sample, replace(options, k=k))
            if curve.limits:
                rows.append(np.hstack([k, curve.value(period), *curve.limits(period)]))
    ks, values, *limits = np.reshape(rows, (-1, 4)).T
    panel.plot(ks, values, "o-", color=_COLOURS["weissman"], markersize=3, label="weissman")
    _band(panel, ks, limits, "weissman", options)
    panel.axvline(options.k, color="0.4", linewidth=0.8, linestyle=":", label=f"k = {options.k}")
    title = f"The {period[0]:g}-year value against k"
    panel.set(xlabel=f"k, the number of {sample.peak_name} fitted", ylabel=label, title=title)
    panel.xaxis.get_major_locator().set_params(integer=True)
    panel.legend(loc="upper right", fontsize="small", frameon=False)
