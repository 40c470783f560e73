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
    """The return value of a year of independent seasons, each with its own Gumbel law.

    The law of the year's maximum is the product of the seasons' laws.

    Parameters
    ----------
    locations : array_like
        The location of each season's law, in any unit. A plain list runs along the seasons.
    scales : array_like
        The scale of each season's law, above 0, in the same unit.
    period : array_like
        The return period in years: above 1 by "maxima", and above 0 by "rate". It broadcasts against the
        other axes.
    definition : {"maxima", "rate"}, default "maxima"
        By "maxima" a year's maximum exceeds the value with probability 1 / period. By "rate" the value is
        exceeded once in `period` years on average.
    axis : int, default -1
        The axis along which the seasons lie.

    Returns
    -------
    float or ndarray
        The return value, in the unit of `locations`.

    References
    ----------
    Carter & Challenor 1981, eq. 7.4.

    Examples
    --------
    >>> from symwave import estimators
    >>> print(f"{estimators.seasonal_return_value([8, 6, 4, 7], [1.0, 0.9, 0.6, 1.1], 50):.2f}")
    12.41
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
