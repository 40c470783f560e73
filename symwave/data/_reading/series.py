"""A series of measurements, however it was stored."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .provenance import SourceFile


@dataclass(frozen=True, kw_only=True, eq=False)
class Series:
    """The valid values of one quantity. With `times` or `years`, they are in rising order, each once.

    A series has times, or years only, or neither.

    Attributes
    ----------
    values : ndarray
        The values, in `unit`.
    times : ndarray or None
        The time of each value, in UTC.
    years : ndarray or None
        The year of each value.
    tz : ndarray or None
        The mean zero-up-crossing period that goes with each value, in seconds; NaN where it is missing.
    column : str
        The heading of the column that was read.
    unit : str
        The unit of the values, or empty if it is unknown.
    source : str
        How a message names the data: a file, "36 files" or "the array".
    files : tuple of SourceFile
        The files that were read.
    missing : int
        The number of rows left out because the value is missing.
    repeated : int
        The number of rows left out because the time stamp came before.
    notes : tuple of str
        What the reader assumed or noticed, a sentence each.
    warnings : tuple of str
        Guesses that change the answer, a sentence each. They belong beside it, and are not among the notes.
    flagged : int
        The number of rows left out as bad by a quality flag. Like missing values, they leave gaps.
    unselected : int
        The number of valid values that `where` did not choose. The sea was observed then, so they leave no
        gaps.
    unselected_times : ndarray or None
        Their times, in rising order and none of them among `times`. None if there are none.
    """

    values: NDArray[np.float64]
    times: NDArray[np.datetime64] | None = None
    years: NDArray[np.int64] | None = None
    tz: NDArray[np.float64] | None = None
    column: str = ""
    unit: str = ""
    source: str = "the array"
    files: tuple[SourceFile, ...] = ()
    missing: int = 0
    repeated: int = 0
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    flagged: int = 0
    unselected: int = 0
    unselected_times: NDArray[np.datetime64] | None = None
