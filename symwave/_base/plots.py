"""What the pictures share. pyplot is never loaded, so no window opens and no global state changes."""

import os
import warnings
from pathlib import Path
from typing import Any

from .._errors import DomainError
from .extras import from_extra
from .files import written_atomically

# Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness.
PALETTE = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_FORMATS = ("png", "svg", "pdf", "jpg", "jpeg")


def check_plot_path(path: str | os.PathLike[str]) -> str:
    """The picture's format. Call this before long work, to fail early on a wrong ending or no matplotlib."""
    ending = Path(path).suffix.lower().lstrip(".")
    if ending not in _FORMATS:
        raise DomainError(f"cannot draw {os.fspath(path)}: its name must end in .png, .svg, .pdf or .jpg")
    from_extra("matplotlib", "plot", "a plot")
    return ending


def new_figure(panels: int = 1, *, rows: int = 1, title: str = "") -> tuple[Any, list[Any]]:
    """A figure, and its panels side by side, row after row. The title is plain text."""
    figure = from_extra("matplotlib.figure", "plot", "a plot").Figure(
        figsize=(1.5 + 5 * panels, 0.8 + 4 * rows), dpi=130, layout="constrained"
    )
    axes = list(figure.subplots(rows, panels, squeeze=False).flat)
    for panel in axes:
        panel.set_prop_cycle(color=PALETTE)
        panel.grid(color="0.9")
        panel.set_axisbelow(True)
        panel.spines[["top", "right"]].set_visible(False)
    if title:
        figure.suptitle(plain(title))
    return figure, axes


def plain(text: str) -> str:
    """Someone's text for a label, in which $ starts no formula."""
    return text.replace("$", r"\$")


def save_figure(figure: Any, path: str | os.PathLike[str]) -> None:
    ending = check_plot_path(path)
    with written_atomically(path) as scratch, warnings.catch_warnings():
        # A file's name may have letters that the font lacks.
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        figure.savefig(scratch, format=ending)
