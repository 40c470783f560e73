"""The return value of a year of independent seasons (Carter & Challenor 1981, eq. 7.4)."""

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays.checks import Result, above, finite
from ..._errors import DomainError
from .._common import Definition, product_level, reduced_variate


def seasonal_return_value(
    locations: ArrayLike,
    scales: ArrayLike,
    period: ArrayLike,
    *,
    definition: Definition = "maxima",
    axis: int = -1,
) -> Result:
    """The return value of the product of Gumbel laws, one for each season along `axis`.

    A plain list runs along the seasons. `period` is in years, and broadcasts against the other axes.
    """
    laws = np.atleast_1d(finite(locations, "locations"), above(scales, "scales"))
    reduced = reduced_variate(period, definition)
    try:
        most = max(part.ndim for part in laws)
        if axis != -1 and any(1 < part.ndim < most for part in laws):
            raise ValueError
        moved = (np.moveaxis(part, axis, -1) if part.ndim == most else part for part in laws)
        locations, scales = np.broadcast_arrays(*moved)
        np.broadcast_shapes(locations.shape[:-1], reduced.shape)
    except (TypeError, ValueError):
        shapes = f"locations {laws[0].shape}, scales {laws[1].shape} and period {reduced.shape}"
        raise DomainError(f"{shapes} do not broadcast with the seasons along axis {axis!r}") from None
    if not locations.shape[-1]:
        raise DomainError("this method needs at least 1 season, not 0")
    return product_level(locations, scales, reduced)[()]
