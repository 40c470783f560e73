"""What the analysis of a record gives."""

import os
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ... import __version__
from ..._base.display import rendered
from .._files.table import Floats
from .._reading.provenance import SourceFile


@dataclass(frozen=True, kw_only=True)
class HighestLaw:
    """The law of the highest of a record's waves or crests, if they are independent and Rayleigh."""

    mean: float
    # The highest lies between these with probability 0.95.
    lower: float
    upper: float
    # The chance of a higher one than was observed.
    exceedance: float


@dataclass(frozen=True, kw_only=True, eq=False)
class Record:
    """Heights are in the record's own unit, and times in seconds. `unavailable` says why a figure is None."""

    source: str
    unit: str
    # If the record has dates, its seconds count from this time in UTC.
    start: np.datetime64 | None
    samples: int
    missing: int
    repeated: int
    rate: float
    duration: float
    up_crossings: int
    waves: int
    hm0: float
    tz: float
    tp: float | None
    h_third: float | None
    h_max: float
    h_max_time: float
    h_max_law: HighestLaw
    crest_max: float
    crest_max_law: HighestLaw
    tucker_draper_hs: float | None
    tucker_draper_standard_error: float | None
    eps_spectrum: float | None
    # The same for the samples themselves. The maxima are tested against this.
    eps_sampled: float | None
    eps_negative_maxima: float | None
    eps_crest_moments: float | None
    chi_square: float | None
    chi_square_p: float | None
    # Every local maximum, and every local minimum with its sign changed.
    maxima: Floats
    frequencies: Floats
    spectrum: Floats
    # Each has a row of two times. A gap's are those of the samples on either side of it.
    gaps: Floats
    spikes: Floats
    flats: Floats
    uneven_steps: int
    unavailable: dict[str, str]
    notes: tuple[str, ...]
    # Guesses of the reader that change the figures.
    warnings: tuple[str, ...] = ()
    version: str = __version__
    files: tuple[SourceFile, ...] = ()
    # The keywords of `record` that give this result again.
    options: dict[str, Any] = field(default_factory=dict)

    _repr_html_ = rendered("record", "html")

    def plot(self, path: str | os.PathLike[str]) -> None:
        """Draw the histogram of the maxima against Rice's law, beside the spectrum."""
        from .plot import draw

        draw(self, path)


def moment_text(seconds: float, start: np.datetime64 | None) -> str:
    if start is None:
        return f"{round(seconds, 6):.15g} s"
    moment = start + np.timedelta64(round(seconds * 1e6), "us")
    return str(moment).rstrip("0").rstrip(".")
