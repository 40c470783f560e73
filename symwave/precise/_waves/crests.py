"""The law of the height of one crest."""

from fractions import Fraction

from flint import arb
from mpmath import mpf

from ..._numeric.balls import to_ball, widened
from .. import _roots
from .._driver import method_for, narrowed, unchecked
from . import integrals


@method_for("crest_ppf")
def _ppf(p: Fraction, eps: Fraction, digits: int) -> mpf:
    return _roots.quantile(p, Fraction(1), eps, 1, digits)


@method_for("crest_isf")
def _isf(p: Fraction, eps: Fraction, digits: int) -> mpf:
    return _ppf(1 - p, eps, digits)


@method_for("crest_top_mean")
def _top_mean(n: Fraction, eps: Fraction, digits: int) -> mpf:
    def enclose(aim: int) -> arb:
        # The tail falls as exp(-level^2 / 2), which takes up to four digits from the level.
        level = to_ball(_isf(1 / n, eps, aim + 4))
        return integrals.top_mean(n, eps, widened(level, level * arb(10) ** -(aim + 6)), aim)

    return unchecked("crest_moment", (1, eps), digits) if n == 1 else narrowed(enclose, digits)
