"""The joint laws of height and period, and the laws of steepness."""

from fractions import Fraction
from functools import partial

from mpmath import mpf

from ..._base.numbers import Number
from ..._numeric.balls import Balls
from ..._numeric.evaluator import evaluate
from ...catalog._periods import QUANTITIES
from ...symbolic._stable import FORMS
from .._driver import method_for, narrowed, value_of
from . import steepness as steepness  # it registers its methods

# An exponent may hold the fourth power of the longest number that the catalog admits.
_MOST_SPARE_DIGITS = 20_000


def bretschneider_joint_pdf(xi: Number, tau: Number, *, digits: int = 30) -> mpf:
    """Bretschneider's density of amplitude and period."""
    return value_of("bretschneider_joint_pdf", xi, tau, digits=digits)


def bretschneider_period_pdf(tau: Number, *, digits: int = 30) -> mpf:
    """Bretschneider's density of the period."""
    return value_of("bretschneider_period_pdf", tau, digits=digits)


def bretschneider_period_cdf(tau: Number, *, digits: int = 30) -> mpf:
    """Bretschneider's probability of a period of at most tau."""
    return value_of("bretschneider_period_cdf", tau, digits=digits)


def bretschneider_steepness_pdf(s: Number, *, digits: int = 30) -> mpf:
    """The density of the steepness in Bretschneider's law."""
    return value_of("bretschneider_steepness_pdf", s, digits=digits)


def bretschneider_steepness_sf(s: Number, *, digits: int = 30) -> mpf:
    """The probability of a steepness above s in Bretschneider's law."""
    return value_of("bretschneider_steepness_sf", s, digits=digits)


def longuet_higgins_joint_pdf(xi: Number, tau: Number, nu: Number, *, digits: int = 30) -> mpf:
    """Longuet-Higgins's density of amplitude and period."""
    return value_of("longuet_higgins_joint_pdf", xi, tau, nu, digits=digits)


def longuet_higgins_period_pdf(tau: Number, nu: Number, *, digits: int = 30) -> mpf:
    """Longuet-Higgins's density of the period."""
    return value_of("longuet_higgins_period_pdf", tau, nu, digits=digits)


def longuet_higgins_period_cdf(tau: Number, nu: Number, *, digits: int = 30) -> mpf:
    """Longuet-Higgins's probability of a period of at most tau."""
    return value_of("longuet_higgins_period_cdf", tau, nu, digits=digits)


def longuet_higgins_steepness_pdf(s: Number, nu: Number, *, digits: int = 30) -> mpf:
    """The density of the steepness in Longuet-Higgins's law, given a positive period."""
    return value_of("longuet_higgins_steepness_pdf", s, nu, digits=digits)


def longuet_higgins_steepness_sf(s: Number, nu: Number, *, digits: int = 30) -> mpf:
    """The probability of a steepness above s in Longuet-Higgins's law, given a positive period."""
    return value_of("longuet_higgins_steepness_sf", s, nu, digits=digits)


def cavanie_mu(eps: Number, *, digits: int = 30) -> mpf:
    """Cavanie's mean period over the mean time between positive maxima; infinite at eps = 1."""
    return value_of("cavanie_mu", eps, digits=digits)


def cavanie_joint_pdf(xi: Number, tau: Number, eps: Number, *, digits: int = 30) -> mpf:
    """Cavanie's density of amplitude and period."""
    return value_of("cavanie_joint_pdf", xi, tau, eps, digits=digits)


def cavanie_period_pdf(tau: Number, eps: Number, *, digits: int = 30) -> mpf:
    """Cavanie's density of the period."""
    return value_of("cavanie_period_pdf", tau, eps, digits=digits)


def cavanie_period_cdf(tau: Number, eps: Number, *, digits: int = 30) -> mpf:
    """Cavanie's probability of a period of at most tau."""
    return value_of("cavanie_period_cdf", tau, eps, digits=digits)


def cavanie_steepness_pdf(s: Number, eps: Number, *, digits: int = 30) -> mpf:
    """The density of the steepness in Cavanie's law."""
    return value_of("cavanie_steepness_pdf", s, eps, digits=digits)


def cavanie_steepness_sf(s: Number, eps: Number, *, digits: int = 30) -> mpf:
    """The probability of a steepness above s in Cavanie's law."""
    return value_of("cavanie_steepness_sf", s, eps, digits=digits)


def overvik_houmb_steepness_pdf(s: Number, eps: Number, *, digits: int = 30) -> mpf:
    """The density of the steepness of a maximum, taken from its curvature."""
    return value_of("overvik_houmb_steepness_pdf", s, eps, digits=digits)


def overvik_houmb_steepness_sf(s: Number, eps: Number, *, digits: int = 30) -> mpf:
    """The probability that the steepness of a maximum, taken from its curvature, exceeds s."""
    return value_of("overvik_houmb_steepness_sf", s, eps, digits=digits)


def _in_balls(name: str, *arguments_and_digits: Fraction) -> mpf:
    *arguments, digits = arguments_and_digits
    scope = dict(zip(FORMS[name].parameters, arguments, strict=True))
    return narrowed(
        lambda aim: evaluate(FORMS[name].body, scope, Balls(aim)), int(digits), _MOST_SPARE_DIGITS
    )


# At a huge exponent mpmath's exponential takes minutes, and Arb's does not.
for _name in (quantity.name for quantity in QUANTITIES if quantity.name in FORMS):
    method_for(_name)(partial(_in_balls, _name))
