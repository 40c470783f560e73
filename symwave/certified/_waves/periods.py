"""The joint laws of height and period, and the laws of steepness."""

from flint import arb

from ..._base.numbers import Number
from .._dispatch import ball_of
from . import period_laws as period_laws  # these two register their recipes
from . import steepness as steepness


def bretschneider_joint_pdf(xi: Number, tau: Number, *, digits: int = 30) -> arb:
    """Bretschneider's density of amplitude and period."""
    return ball_of("bretschneider_joint_pdf", xi, tau, digits=digits)


def bretschneider_period_pdf(tau: Number, *, digits: int = 30) -> arb:
    """Bretschneider's density of the period."""
    return ball_of("bretschneider_period_pdf", tau, digits=digits)


def bretschneider_period_cdf(tau: Number, *, digits: int = 30) -> arb:
    """Bretschneider's probability of a period of at most tau."""
    return ball_of("bretschneider_period_cdf", tau, digits=digits)


def bretschneider_steepness_pdf(s: Number, *, digits: int = 30) -> arb:
    """The density of the steepness in Bretschneider's law."""
    return ball_of("bretschneider_steepness_pdf", s, digits=digits)


def bretschneider_steepness_sf(s: Number, *, digits: int = 30) -> arb:
    """The probability of a steepness above s in Bretschneider's law."""
    return ball_of("bretschneider_steepness_sf", s, digits=digits)


def longuet_higgins_joint_pdf(xi: Number, tau: Number, nu: Number, *, digits: int = 30) -> arb:
    """Longuet-Higgins's density of amplitude and period."""
    return ball_of("longuet_higgins_joint_pdf", xi, tau, nu, digits=digits)


def longuet_higgins_period_pdf(tau: Number, nu: Number, *, digits: int = 30) -> arb:
    """Longuet-Higgins's density of the period."""
    return ball_of("longuet_higgins_period_pdf", tau, nu, digits=digits)


def longuet_higgins_period_cdf(tau: Number, nu: Number, *, digits: int = 30) -> arb:
    """Longuet-Higgins's probability of a period of at most tau."""
    return ball_of("longuet_higgins_period_cdf", tau, nu, digits=digits)


def longuet_higgins_steepness_pdf(s: Number, nu: Number, *, digits: int = 30) -> arb:
    """The density of the steepness in Longuet-Higgins's law, given a positive period."""
    return ball_of("longuet_higgins_steepness_pdf", s, nu, digits=digits)


def longuet_higgins_steepness_sf(s: Number, nu: Number, *, digits: int = 30) -> arb:
    """The probability of a steepness above s in Longuet-Higgins's law, given a positive period."""
    return ball_of("longuet_higgins_steepness_sf", s, nu, digits=digits)


def cavanie_mu(eps: Number, *, digits: int = 30) -> arb:
    """Cavanie's mean period over the mean time between positive maxima; infinite at eps = 1."""
    return ball_of("cavanie_mu", eps, digits=digits)


def cavanie_joint_pdf(xi: Number, tau: Number, eps: Number, *, digits: int = 30) -> arb:
    """Cavanie's density of amplitude and period."""
    return ball_of("cavanie_joint_pdf", xi, tau, eps, digits=digits)


def cavanie_period_pdf(tau: Number, eps: Number, *, digits: int = 30) -> arb:
    """Cavanie's density of the period."""
    return ball_of("cavanie_period_pdf", tau, eps, digits=digits)


def cavanie_period_cdf(tau: Number, eps: Number, *, digits: int = 30) -> arb:
    """Cavanie's probability of a period of at most tau."""
    return ball_of("cavanie_period_cdf", tau, eps, digits=digits)


def cavanie_steepness_pdf(s: Number, eps: Number, *, digits: int = 30) -> arb:
    """The density of the steepness in Cavanie's law."""
    return ball_of("cavanie_steepness_pdf", s, eps, digits=digits)


def cavanie_steepness_sf(s: Number, eps: Number, *, digits: int = 30) -> arb:
    """The probability of a steepness above s in Cavanie's law."""
    return ball_of("cavanie_steepness_sf", s, eps, digits=digits)


def overvik_houmb_steepness_pdf(s: Number, eps: Number, *, digits: int = 30) -> arb:
    """The density of the steepness of a maximum, taken from its curvature."""
    return ball_of("overvik_houmb_steepness_pdf", s, eps, digits=digits)


def overvik_houmb_steepness_sf(s: Number, eps: Number, *, digits: int = 30) -> arb:
    """The probability that the steepness of a maximum, taken from its curvature, exceeds s."""
    return ball_of("overvik_houmb_steepness_sf", s, eps, digits=digits)
