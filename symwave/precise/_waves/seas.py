"""Sea states."""

from fractions import Fraction

from mpmath import mpf

from ...symbolic import tucker_draper_error
from .._driver import method_for
from .._expressions import settle


@method_for("tucker_draper_error")
def _error(n: Fraction, digits: int) -> mpf:
    return settle(tucker_draper_error(n), {}, digits)
