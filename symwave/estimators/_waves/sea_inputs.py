"""Input checks for sea states and scatter diagrams."""

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays.checks import Floats, nonnegative, together
from ..._errors import DomainError


def series(values: ArrayLike, name: str) -> Floats:
    array = np.atleast_1d(nonnegative(values, name))
    if array.ndim > 1 or not array.size:
        raise DomainError(f"{name} must be a list of at least one value, not of shape {array.shape}")
    return array


def totals(values: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """The distinct values that have any weight, in rising order, and the weight of each."""
    distinct, places = np.unique(values[weights > 0], return_inverse=True)
    return distinct, np.bincount(places, weights[weights > 0]).astype(np.float64)


def waves_by_height(
    hs: ArrayLike, tz: ArrayLike, times: ArrayLike, name: str
) -> tuple[Floats, Floats, float]:
    """The distinct hs above 0, the number of waves at each, and the whole time, calms included.

    A table of `times` has a row for each hs and a column for each tz. Otherwise the three run side by side.
    """
    hs, tz, times = series(hs, "hs"), series(tz, "tz"), nonnegative(times, name)
    if times.ndim > 1:
        if times.shape != (hs.size, tz.size):
            raise DomainError(
                f"a table of {name} needs a row for each hs and a column for each tz:"
                f" shape {(hs.size, tz.size)}, not {times.shape}"
            )
        hs = hs[:, None]
    hs, tz, times = together(**{"hs": hs, "tz": tz, name: times})
    rough = (hs > 0) & (times > 0)
    if not rough.any():
        raise DomainError(f"there are no waves: hs or {name} is 0 everywhere")
    if (tz[rough] == 0).any():
        raise DomainError("tz must be above 0 wherever there are waves")
    with np.errstate(over="ignore"):
        heights, waves = totals(hs[rough], times[rough] / tz[rough])
        if not (0 < waves.sum() < np.inf and times.sum() < np.inf):
            raise DomainError(f"{name} over tz is beyond the range of float64")
    return heights, waves, float(times.sum())
