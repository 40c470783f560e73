"""Sea states."""

from fractions import Fraction

from mpmath import mpf

from ..._base.numbers import Number
from ...symbolic._waves import seas
from .._driver import method_for, value_of
from .._expressions import settle


def tucker_draper_error(n: Number, *, digits: int = 30) -> mpf:
    """The standard error of the Tucker-Draper estimate from n waves, over Hs."""
    return value_of("tucker_draper_error", n, digits=digits)


@method_for("tucker_draper_error")
def _error(n: Fraction, digits: int) -> mpf:
    return settle(seas.tucker_draper_error(n), {}, digits)
