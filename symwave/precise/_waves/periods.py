"""The joint laws of height and period, and the laws of steepness.

The steepness under Longuet-Higgins's law takes integrals of the derived slices over the positive periods.
"""

from fractions import Fraction
from functools import partial
from math import ceil, log

from flint import arb
from mpmath import mpf
from sympy import Dummy, Expr, exp

from ..._errors import PrecisionError
from ..._numeric.balls import Balls
from ..._numeric.evaluator import function_of
from ..._numeric.trapezoid import integrate
from ...catalog._shared import PERIOD_QUANTITIES
from ...symbolic._shared import FORMS, NU, TAU, ZETA, S, steepness_slice
from .._driver import form_value, method_for, narrowed, unchecked

_T = Dummy("t", real=True)
# tau and tau - 1, on each side of 1. In t no peak is narrow, be it at tau = 0 or at tau = 1.
_BELOW = (1 / (1 + exp(-_T)), -1 / (1 + exp(_T)))
_ABOVE = (1 + exp(_T), exp(_T))
# An exponent may hold the fourth power of the longest number that the catalog admits.
_MOST_SPARE_DIGITS = 20_000
_MOST_SPARE_FOR_INTEGRALS = 40
# The nodes grow in number with the decades of s and of 1 / nu. Every float64 is within these.
_STEEPEST, _NARROWEST = 10**310, Fraction(1, 10**324)


@method_for("longuet_higgins_steepness_pdf")
def _density(s: Fraction, nu: Fraction, digits: int) -> mpf:
    if not nu:
        return unchecked("crest_pdf", (s, nu), digits)
    return _over_periods(steepness_slice(True), s, nu, digits) if s else mpf("inf")


@method_for("longuet_higgins_steepness_sf")
def _upper_tail(s: Fraction, nu: Fraction, digits: int) -> mpf:
    if not (s and nu):
        return unchecked("crest_sf", (s, Fraction(0)), digits)
    return _over_periods(steepness_slice(False), s, nu, digits)


def _over_periods(part: Expr, s: Fraction, nu: Fraction, digits: int) -> mpf:
    if s > _STEEPEST or nu < _NARROWEST:
        raise PrecisionError("s must be at most 1e310 and nu at least 1e-324, or the integral takes too long")
    log_s, log_nu = (log(value.numerator) - log(value.denominator) for value in (s, nu))
    peak, ratio = log_nu - max(log_s, 0), log_nu - log_s
    sides = [(_BELOW, min(ratio / 2, 0), -peak), (_ABOVE, peak, max(min(ratio / 3, -log_s / 2), 0))]
    # Each side is a function of t, with features from its first to its last value.
    integrals = [
        partial(_side, part.xreplace({TAU: tau, ZETA: offset / NU}) * tau.diff(_T), first, last, s, nu)
        for (tau, offset), first, last in sides
    ]
    return narrowed(
        lambda aim: sum(integral(aim) for integral in integrals), digits, _MOST_SPARE_FOR_INTEGRALS
    )


def _side(integrand: Expr, first: float, last: float, s: Fraction, nu: Fraction, digits: int) -> arb:
    function = function_of(_T, integrand, {S: s, NU: nu}, Balls(digits))
    middle, reach = round((first + last) / 2), ceil((last - first) / 2) + 3

    def mapped(u: arb) -> list[arb]:
        # Beyond the features the integrand falls only as exp(-|t|), so there the nodes spread out.
        left, right = (-u - reach).exp(), (u - reach).exp()
        return [function(middle + u - left + right) * (1 + left + right)]

    return integrate(mapped, arb(0), arb(1) / 4, digits, reach)[0]


def _in_balls(name: str, *arguments_and_digits: Fraction) -> mpf:
    *arguments, digits = arguments_and_digits
    return narrowed(lambda aim: form_value(name, arguments, Balls(aim)), int(digits), _MOST_SPARE_DIGITS)


# At a huge exponent mpmath's exponential takes minutes, and Arb's does not.
for _name in (quantity.name for quantity in PERIOD_QUANTITIES if quantity.name in FORMS):
    method_for(_name)(partial(_in_balls, _name))
