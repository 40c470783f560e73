"""`symwave.plot`: the catalog's quantities, the papers' figures, and the errors of the approximations."""

import io
import os
from functools import partial
from typing import Any

from ... import catalog
from ..._base.numbers import Number
from ..._base.plots import check_plot_path, save_figure
from ..._errors import DomainError, unknown_name
from ..._formula.naming import Setting, listed, quantities_of
from . import maps, papers
from .quantities import draw
from .sweeps import read_sweep

PRESETS = papers.PRESETS | maps.PRESETS


def plot(
    quantities: Any,
    /,
    *,
    output: str | os.PathLike[str] | None = None,
    xscale: str | None = None,
    yscale: str | None = None,
    where: Any = None,
    define: Any = None,
    notation: str | os.PathLike[str] | None = None,
    timeout: Number = 30,
    law: Any = None,
    **values: Any,
) -> Any:
    """Draw quantities or formulas over a range, or a preset figure.

    It needs the extra `plot`.

    Parameters
    ----------
    quantities : str, formula or list
        The names of quantities, or formulas, or the name of one preset, which takes no arguments or scales.
        `symwave plot --list` gives the presets.
    output : str or path-like, optional
        A file to write too. Its suffix gives the format.
    xscale : str, optional
        "linear" or "log". By default it is chosen from the numbers.
    yscale : str, optional
        "linear" or "log". By default it is chosen from the numbers.
    where : str or list of str, optional
        For formulas: conditions, as for `symwave.formula`.
    define : str, list or dict, optional
        For formulas: definitions such as "S(f) = f^-5".
    notation : str or path-like, optional
        For formulas: a claim file whose notation they may use.
    timeout : float, default 30
        For formulas: the processor seconds for one value.
    law : str or law, optional
        For the `highest_*` quantities: a law other than that of the catalog, as `symwave.law` takes it.
    **values
        Each argument's values. Text such as "-3:6" is a range to draw along, and two of those give contours.
        Anything else that `symwave.table` takes gives a curve for each value. An argument that is left out
        has its default, or else a typical value.

    Returns
    -------
    matplotlib.figure.Figure
        The figure, which a notebook shows.

    Examples
    --------
    >>> import symwave
    >>> len(symwave.plot("crest_pdf", x="-3:6", eps=[0, 0.5, 1]).axes[0].lines)
    3
    """
    names = listed(quantities)
    setting = Setting(
        where=where, define=define, notation=notation, timeout=timeout, law=law, given=tuple(values)
    )
    for option, scale in {"xscale": xscale, "yscale": yscale}.items():
        if scale is not None and not (isinstance(scale, str) and scale in ("linear", "log")):
            raise DomainError(f"{option} must be linear or log, not {scale!r:.40}")
    if output is not None:
        if not isinstance(output, str | os.PathLike):
            raise DomainError(f"output must be a file's name, not a {type(output).__name__}")
        check_plot_path(output)
    for name in names:
        if name not in PRESETS and name not in catalog.QUANTITIES and not setting.is_formula(name):
            raise unknown_name(
                "quantity or preset",
                name,
                [*catalog.QUANTITIES, *PRESETS],
                see="symwave list and symwave plot --list",
            )
        if name in PRESETS and (len(names) > 1 or values or law or xscale or yscale):
            raise DomainError(f"the preset {name} is drawn alone, and takes no arguments or scales")

    if names[0] in PRESETS:
        figure = PRESETS[names[0]].figure()
    else:
        figure = draw(read_sweep(quantities_of(names, setting), values, xscale, yscale), yscale)
    # Without this, a notebook shows a figure only after pyplot has been loaded.
    figure._repr_png_ = partial(_png, figure)
    if output is not None:
        save_figure(figure, output)
    return figure


def _png(figure: Any) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png", dpi=100)
    return buffer.getvalue()
