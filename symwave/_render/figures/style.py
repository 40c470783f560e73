"""How curves, contours and labels look."""

import textwrap
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ..._base.plots import PALETTE, new_figure

# As many as there are colours, so that a curve can be told in grey print too.
_DASHES = ((), (6, 2), (1, 1.5), (6, 2, 1, 2), (3, 2), (6, 1.5, 1, 1.5, 1, 1.5), (12, 2.5))
_MARKERS = "osv^DPX"
_SYMBOLS = {"sqrt(m0)^r": "(√m₀)^r", "sqrt(m0)": "√m₀", "[m0]": "[m₀]", "m^2": "m²"}
_LONGEST_INNER_LEGEND = 7


class Preset(NamedTuple):
    """`draw` takes the panels."""

    title: str
    draw: Callable[..., None]
    columns: int = 1
    rows: int = 1

    def figure(self) -> Any:
        title = self.title.replace(" (", "\n(") if self.columns == 1 else self.title
        figure, panels = new_figure(self.columns, rows=self.rows, title=title)
        self.draw(*panels)
        return figure


def label(text: str, width: int = 60) -> str:
    for plain, symbol in _SYMBOLS.items():
        text = text.replace(plain, symbol)
    return textwrap.fill(text, width)


def name_axes(panel: Any, across: str, up: str) -> None:
    panel.set(xlabel=label(across, 68), ylabel=label(up, 46))


def line_style(index: int, *, marked: bool = False) -> dict[str, Any]:
    """No two of the first 49 have both the same colour and the same dashes."""
    turn, place = divmod(index, len(PALETTE))
    dashes = _DASHES[(place + turn) % len(_DASHES)]
    marker = _MARKERS[place] if marked else ""
    return {"color": PALETTE[place], "linestyle": (0, dashes) if dashes else "-", "marker": marker, "ms": 4}


def draw_curves(panel: Any, x: Any, curves: Mapping[str, Any], *, marked: bool = False) -> None:
    """Each under its name. An infinite value is a gap."""
    for index, (name, y) in enumerate(curves.items()):
        panel.plot(x, np.where(np.isfinite(y), y, np.nan), label=name, **line_style(index, marked=marked))
    panel.margins(x=0.02 if marked else 0)
    if len(curves) > 1:
        outside = {"loc": "upper left", "bbox_to_anchor": (1, 1)}
        place = outside if len(curves) > _LONGEST_INNER_LEGEND else {"loc": "best"}
        panel.legend(fontsize="small", handlelength=3.5, labelspacing=0.25, **place)


def draw_contours(panel: Any, x: Any, y: Any, values: Any, name: str, **options: Any) -> None:
    """`values` has a row for each y. Cividis runs from dark to light, however colours are seen."""
    filled = panel.contourf(x, y, np.ma.masked_invalid(values), cmap="cividis_r", **options)
    # A line at the least value would only trace where a density underflows.
    levels = filled.levels[filled.levels > np.nanmin(values)]
    panel.contour(filled, levels=levels, colors="black", linewidths=0.4, linestyles="solid")
    panel.grid(False)
    panel.figure.colorbar(filled, ax=panel, label=label(name, 46), format="%g")
