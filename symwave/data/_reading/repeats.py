"""Time stamps that occur more than once."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._files.table import Floats


def once_each(stamps: NDArray[Any], values: Floats, tz: Floats | None = None) -> tuple[Any, NDArray[Any]]:
    """One row for each stamp, in rising order, and the stamps whose values differ. -inf is no value.

    The largest value stays, so that the order of the rows cannot matter.
    """
    order = np.argsort(stamps, kind="stable")
    same = stamps[order][1:] == stamps[order][:-1]
    shared = np.append(same, False) | np.append(False, same)
    rows = order[shared]
    periods = np.zeros(len(rows)) if tz is None else np.nan_to_num(tz[rows])
    order[shared] = rows[np.lexsort((periods, values[rows], stamps[rows]))]
    ordered = values[order]
    clash = same & np.isfinite(ordered[:-1]) & (ordered[1:] != ordered[:-1])
    return order[np.append(~same, True)], np.unique(stamps[order][1:][clash])
