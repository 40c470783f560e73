"""What the fits to all the data and to a tail share."""

from numpy.typing import ArrayLike

from ..._arrays.checks import Floats
from ..._errors import DomainError
from .._common import Definition, event_chance


def exceedance(period: ArrayLike, per_year: ArrayLike, definition: Definition) -> Floats:
    """The probability that one of a year's `per_year` independent values exceeds the return value."""
    p = event_chance(period, per_year, definition)
    if (p >= 1).any():
        raise DomainError("the period is too short: it must hold more than one value")
    if (p < 1e-300).any():
        raise DomainError("the period is too long: it must hold at most 1e300 values")
    return p
