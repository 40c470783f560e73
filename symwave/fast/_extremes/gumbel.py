"""The double-exponential (Gumbel) law."""

from numpy.typing import ArrayLike

from ..._arrays.checks import Result
from .._broadcast import broadcast
from .._generated.constants import GUMBEL_MOMENTS


def gumbel_moment(s: ArrayLike) -> Result:
    """A_s, the s-th raw moment of the standard Gumbel law. Past s = 170 it overflows, and is refused."""
    return broadcast("gumbel_moment", GUMBEL_MOMENTS.__getitem__, s, one=GUMBEL_MOMENTS.__getitem__)
