"""Curves and contours of quantities. The numbers come from `fast`."""

import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ... import catalog
from ..._base.plots import new_figure
from ..._errors import DomainError
from ..._layers import Made, layers_of
from ...catalog._shared import tied_names
from .style import draw_contours, draw_curves, label, name_axes
from .sweeps import LARGEST, Scale, Sweep, points

_MOST_MARKERS = 40
# A logarithmic scale ends here.
_LEAST = 1 / LARGEST
# These fall to 0 on either side of what matters, so their decades say nothing.
_HUMPS = ("pdf", "cdf", "spectrum", "rate")


def draw(sweep: Sweep, yscale: str | None) -> Any:
    """Quantities of one unit share a panel."""
    groups: dict[str, list[catalog.Quantity]] = {}
    for quantity in sweep.quantities:
        groups.setdefault(quantity.unit, []).append(quantity)
    fixed = {name: values[0] for name, values in sweep.lists.items() if len(values) == 1}
    title = ", ".join(quantity.name for quantity in sweep.quantities) + (
        f" at {_text(fixed)}" if fixed else ""
    )
    rows = -(-len(groups) // 3)
    columns = -(-len(groups) // rows)
    figure, panels = new_figure(columns, rows=rows, title=label(title, 60 * columns))
    for panel in panels[len(groups) :]:
        panel.remove()
    if len(sweep.scales) == 2:
        _contours(panels[0], sweep)
    else:
        for panel, group in zip(panels, groups.values(), strict=False):
            _curves(panel, sweep._replace(quantities=group), yscale)
    return figure


def _curves(panel: Any, sweep: Sweep, yscale: str | None) -> None:
    (scale,), curves = sweep.scales, {}
    for quantity in sweep.quantities:
        for point in points(quantity, sweep.lists):
            own = _text({name: value for name, value in point.items() if len(sweep.lists[name]) > 1})
            name = ", ".join(filter(None, [quantity.name if len(sweep.quantities) > 1 else "", own]))
            curves[name or quantity.name] = _evaluate(quantity, {**point, scale.name: scale.values})
    _set_scale(panel, scale, "x")
    if _is_log(sweep.quantities, np.concatenate(list(curves.values())), yscale):
        panel.set_yscale("log")
        is_spectrum = all(quantity.role == "spectrum" for quantity in sweep.quantities)
        for values in curves.values():
            # Below its peak a spectrum falls by hundreds of decades, which would flatten the rest.
            least = max(_LEAST, 1e-8 * np.nanmax(values)) if is_spectrum else _LEAST
            values[values <= least] = np.nan
    draw_curves(panel, scale.values, curves, marked=scale.discrete and scale.values.size <= _MOST_MARKERS)
    name_axes(panel, _argument_label(sweep.quantities, scale.name), _value_label(sweep.quantities))


def _contours(panel: Any, sweep: Sweep) -> None:
    (quantity,), (across, up) = sweep.quantities, sweep.scales
    (point,) = points(quantity, sweep.lists)
    values = _evaluate(quantity, {**point, across.name: across.values, up.name: up.values[:, None]})
    finite = values[np.isfinite(values)]
    if finite.min() == finite.max():
        raise DomainError(f"{quantity.name} is {finite[0]:g} all over these ranges, so it has no contours")
    _set_scale(panel, across, "x")
    _set_scale(panel, up, "y")
    options: dict[str, Any] = {"levels": 10}
    if _is_log([quantity], finite, None):
        from matplotlib.ticker import LogLocator

        values, options = np.where(values > _LEAST, values, np.nan), {"locator": LogLocator(numticks=12)}
    draw_contours(panel, across.values, up.values, values, _value_label([quantity]), **options)
    name_axes(panel, *(_argument_label([quantity], scale.name) for scale in sweep.scales))


def _evaluate(quantity: catalog.Quantity, point: Mapping[str, Any]) -> Any:
    """NaN where the arguments break a constraint, as n below the rank does."""
    arrays = dict(zip(point, np.broadcast_arrays(*point.values()), strict=True))
    allowed = np.ones(next(iter(arrays.values())).shape, dtype=bool)
    for constraint in quantity.constraints:
        allowed &= ~constraint.broken(*(arrays[name] for name in tied_names(constraint)))
        if not allowed.any():
            raise DomainError(f"{quantity.name} has a curve with no point to draw: {constraint.text}")
    values = np.full(allowed.shape, np.nan)
    values[allowed] = layers_of(quantity).fast(*(arrays[name][allowed] for name in quantity.example))
    finite = np.abs(values[np.isfinite(values)])
    if not finite.size:
        raise DomainError(f"{quantity.name} has a curve with no finite value to draw")
    if float(finite.max()) > LARGEST:
        raise DomainError(f"{quantity.name} passes 1e200, which is too large to draw; give a shorter range")
    return values


def _is_log(quantities: Sequence[catalog.Quantity], values: Any, scale: str | None) -> bool:
    values = values[np.isfinite(values)]
    possible = values.min() >= 0 and values.max() > _LEAST
    if scale == "log" and not possible:
        raise DomainError(
            f"a logarithmic axis needs positive values, not {values.min():g} to {values.max():g}"
        )
    if scale is not None or not possible:
        return scale == "log"
    if any(quantity.role in _HUMPS for quantity in quantities):
        return False
    # A tail is read in decades. So is anything else of which half would lie flat on the axis.
    is_tail = all(quantity.role == "sf" for quantity in quantities)
    positive = values[values > 0]
    return bool(positive.max() > (100 * positive.min() if is_tail else 30 * np.median(positive)))


def _set_scale(panel: Any, scale: Scale, side: str) -> None:
    if scale.log:
        panel.set(**{f"{side}scale": "log"})
    elif scale.discrete and (scale.values % 1 == 0).all():
        panel.locator_params(axis=side, integer=True)


def _argument_label(quantities: Sequence[catalog.Quantity], name: str) -> str:
    meanings = dict.fromkeys(a.meaning for q in quantities for a in q.arguments if a.name == name)
    return f"{name}: {'; or '.join(meanings)}"


def _value_label(quantities: Sequence[catalog.Quantity]) -> str:
    what = quantities[0].summary if len(quantities) == 1 else "Value"
    if isinstance(quantities[0], Made) and not quantities[0].unit:
        return textwrap.shorten(what, 130, placeholder=" ...")  # its unit is not known
    return f"{what} [{quantities[0].unit or 'dimensionless'}]"


def _text(point: Mapping[str, float]) -> str:
    # A space that does not break keeps a name with its value.
    return ", ".join(f"{name}\xa0=\xa0{_numeral(value)}" for name, value in point.items())


def _numeral(value: float) -> str:
    short = f"{value:g}".replace("e+0", "e").replace("e+", "e")
    return short if float(short) == value else repr(value).removesuffix(".0")
