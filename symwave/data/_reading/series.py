"""A series of measurements, however it was stored."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .provenance import SourceFile


@dataclass(frozen=True, kw_only=True, eq=False)
class Series:
    """The valid values of one quantity. With `times` or `years`, they are in rising order, each once."""

    values: NDArray[np.float64]
    # In UTC. A file has times, or years only, or neither.
    times: NDArray[np.datetime64] | None = None
    years: NDArray[np.int64] | None = None
    # The mean zero-up-crossing period that goes with each value, in seconds; NaN where it is missing.
    tz: NDArray[np.float64] | None = None
    column: str = ""
    unit: str = ""
    # How a message names the data: a file, "36 files" or "the array".
    source: str = "the array"
    files: tuple[SourceFile, ...] = ()
    # Rows left out, because the value is missing or the time stamp came before.
    missing: int = 0
    repeated: int = 0
    # What the reader assumed or noticed, a sentence each.
    notes: tuple[str, ...] = ()
    # Guesses that change the answer, a sentence each. They belong beside it, and are not among the notes.
    warnings: tuple[str, ...] = ()
    # Rows left out as bad by a quality flag. Like missing values, they leave gaps.
    flagged: int = 0
    # Valid values that `where` did not choose. The sea was observed then, so they leave no gaps.
    unselected: int = 0
    # Their times, in rising order and none of them among `times`. None if there are none.
    unselected_times: NDArray[np.datetime64] | None = None
