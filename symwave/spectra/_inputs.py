"""Input checks for spectra."""

from numpy.typing import ArrayLike

from .._errors import DomainError
from ..catalog import Argument
from ..estimators._common import Floats, finite
from ..fast._broadcast import Column


def within(argument: Argument, values: ArrayLike) -> Floats:
    """A copy of finite values that lie in the range of a catalog argument."""
    return Column(argument, finite(values, argument.name), clip=False).values.copy()


def single(values: Floats, name: str) -> float:
    if values.ndim:
        raise DomainError(f"{name} must be one number, not an array of shape {values.shape}")
    return float(values)
