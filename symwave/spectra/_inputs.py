"""Input checks for spectra."""

from numpy.typing import ArrayLike

from ..catalog import Argument
from ..estimators._common import Floats, finite
from ..fast._broadcast import Column


def within(argument: Argument, values: ArrayLike) -> Floats:
    """A copy of finite values that lie in the range of a catalog argument."""
    return Column(argument, finite(values, argument.name), clip=False).values.copy()
