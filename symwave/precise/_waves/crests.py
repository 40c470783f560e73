"""The law of the height of one crest."""

from fractions import Fraction

from flint import arb
from mpmath import mpf

from ..._base.numbers import Number
from ..._numeric.balls import to_ball, widened
from .. import _roots
from .._driver import method_for, narrowed, unchecked, value_of
from . import integrals


def crest_pdf(x: Number, eps: Number, *, digits: int = 30) -> mpf:
    """Rice's density of the height x of a crest."""
    return value_of("crest_pdf", x, eps, digits=digits)


def crest_cdf(x: Number, eps: Number, *, digits: int = 30) -> mpf:
    """The probability that a crest is at most x."""
    return value_of("crest_cdf", x, eps, digits=digits)


def crest_sf(x: Number, eps: Number, *, digits: int = 30) -> mpf:
    """The probability that a crest exceeds x."""
    return value_of("crest_sf", x, eps, digits=digits)


def crest_ppf(p: Number, eps: Number, *, digits: int = 30) -> mpf:
    """The height that a crest stays below with probability p."""
    return value_of("crest_ppf", p, eps, digits=digits)


def crest_isf(p: Number, eps: Number, *, digits: int = 30) -> mpf:
    """The height that a crest exceeds with probability p."""
    return value_of("crest_isf", p, eps, digits=digits)


def crest_moment(r: Number, eps: Number, *, digits: int = 30) -> mpf:
    """The r-th raw moment of the height of a crest."""
    return value_of("crest_moment", r, eps, digits=digits)


def crest_top_mean(n: Number, eps: Number, *, digits: int = 30) -> mpf:
    """The mean height of the highest 1/n of all crests."""
    return value_of("crest_top_mean", n, eps, digits=digits)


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
