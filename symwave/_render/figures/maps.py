"""Pictures of the relative error of each approximation."""

from functools import partial
from typing import Any

import numpy as np

from .errors import OVER_N, OVER_N_AND_EPS, counts
from .style import Preset, draw_curves, name_axes

_LEVELS = (-0.1, -0.01, -0.001, 0.001, 0.01, 0.1)
# ColorBrewer's purple and orange, which differ in every common kind of colour blindness.
_BANDS = ("#542788", "#998EC3", "#D8DAEB", "#FFFFFF", "#FEE0B6", "#F1A340", "#B35806")
_WIDEST = 0.99


def _map(function: str, *panels: Any) -> None:
    n, eps = counts(function, 140), np.sin(np.linspace(0, np.arcsin(_WIDEST), 60))
    for panel, case in zip(panels, OVER_N_AND_EPS[function], strict=True):
        error = np.ma.masked_invalid(case.error(n, eps[:, None]))
        panel.set(xscale="log", title=case.name, facecolor="0.6")
        filled = panel.contourf(n, eps, error, levels=_LEVELS, colors=_BANDS, extend="both")
        panel.contour(filled, colors="black", linewidths=0.6)
        panel.grid(False)
        name_axes(panel, "Number of crests n", "Spectral width ε")
    meaning = "Relative error (dashed: too low; grey: no value)"
    bar = panels[0].figure.colorbar(filled, ax=list(panels), label=meaning, aspect=30)
    bar.set_ticks(_LEVELS, labels=[f"{100 * level:+g}%" for level in _LEVELS])


def _curves(function: str, across: str, up: str, panel: Any) -> None:
    n = counts(function, 140)
    draw_curves(panel, n, {case.name: 100 * case.error(n) for case in OVER_N[function]})
    panel.set_xscale("log")
    panel.set_yscale("symlog", linthresh=0.1)
    panel.yaxis.set_major_formatter("{x:g}%")
    panel.set_ylim(-100, 100)
    name_axes(panel, across, up)


def preset_name(function: str) -> str:
    return f"error-{function.replace('_', '-')}"


_LABELS = {
    "gaussian_limit_mean": ("Number of crests n", "Relative error of the mean at ε = 1"),
    "plotting_position": (
        "Number of values n",
        "Relative error of the exceedance probability of the largest",
    ),
}
PRESETS = {
    preset_name(function): Preset(
        f"Relative error of {function}", partial(_map, function), min(len(cases), 2), (len(cases) + 1) // 2
    )
    for function, cases in OVER_N_AND_EPS.items()
} | {
    preset_name(function): Preset(f"Relative error of {function}", partial(_curves, function, *labels))
    for function, labels in _LABELS.items()
}
