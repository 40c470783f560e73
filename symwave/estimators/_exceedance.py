"""What the fits to all the data and to a tail share."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._errors import DomainError
from ._common import Definition, Floats, above, reduced_variate
from ._sea_inputs import together


def exceedance(period: ArrayLike, per_year: ArrayLike, definition: Definition) -> Floats:
    """The probability that one of a year's `per_year` independent values exceeds the return value."""
    reduced, count = together(
        period=reduced_variate(period, definition), per_year=above(per_year, "per_year")
    )
    rate = np.exp(-reduced) / count
    p = rate if definition == "rate" else -np.expm1(-rate)
    if (p >= 1).any():
        raise DomainError("the period is too short: it must hold more than one value")
    if (p < 1e-300).any():
        raise DomainError("the period is too long: it must hold at most 1e300 values")
    return p


def whole_number(value: Any, name: str, low: int, high: int) -> int:
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or not low <= value <= high:
        raise DomainError(f"{name} must be an integer from {low} to {high}, not {value!r}")
    return int(value)
