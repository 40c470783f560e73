"""The joint laws of height and period, and the laws of steepness."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays.checks import Result
from .._broadcast import broadcast
from .._generated import periods
from .._kernel import Array
from .._scalar import scalar_twin
from . import steepness

# A power tail is below 1e-300 here, and a sum of two such numbers still fits a float64.
POWER_TAIL_END = 1e305


def bretschneider_joint_pdf(xi: ArrayLike, tau: ArrayLike) -> Result:
    """Bretschneider's density of amplitude and period."""
    return broadcast("bretschneider_joint_pdf", periods.bretschneider_joint_pdf, xi, tau)


def bretschneider_period_pdf(tau: ArrayLike) -> Result:
    """Bretschneider's density of the period."""
    return broadcast("bretschneider_period_pdf", periods.bretschneider_period_pdf, tau)


def bretschneider_period_cdf(tau: ArrayLike) -> Result:
    """Bretschneider's probability of a period of at most tau."""
    return broadcast("bretschneider_period_cdf", periods.bretschneider_period_cdf, tau)


def bretschneider_steepness_pdf(s: ArrayLike) -> Result:
    """The density of the steepness in Bretschneider's law."""
    return _with_power_tail(periods.bretschneider_steepness_pdf, s)


def bretschneider_steepness_sf(s: ArrayLike) -> Result:
    """The probability of a steepness above s in Bretschneider's law."""
    return _with_power_tail(periods.bretschneider_steepness_sf, s)


def longuet_higgins_joint_pdf(xi: ArrayLike, tau: ArrayLike, nu: ArrayLike) -> Result:
    """Longuet-Higgins's density of amplitude and period."""
    return _with_power_tail(periods.longuet_higgins_joint_pdf, xi, tau, nu)


def longuet_higgins_period_pdf(tau: ArrayLike, nu: ArrayLike) -> Result:
    """Longuet-Higgins's density of the period."""
    return _with_power_tail(periods.longuet_higgins_period_pdf, tau, nu)


def longuet_higgins_period_cdf(tau: ArrayLike, nu: ArrayLike) -> Result:
    """Longuet-Higgins's probability of a period of at most tau."""
    return _with_power_tail(periods.longuet_higgins_period_cdf, tau, nu)


def longuet_higgins_steepness_pdf(s: ArrayLike, nu: ArrayLike) -> Result:
    """The density of the steepness in Longuet-Higgins's law, given a positive period."""
    return broadcast("longuet_higgins_steepness_pdf", steepness.density, s, nu, clip=False)


def longuet_higgins_steepness_sf(s: ArrayLike, nu: ArrayLike) -> Result:
    """The probability of a steepness above s in Longuet-Higgins's law, given a positive period."""
    return broadcast("longuet_higgins_steepness_sf", steepness.upper_tail, s, nu, clip=False)


def cavanie_mu(eps: ArrayLike) -> Result:
    """Cavanie's mean period over the mean time between positive maxima; infinite at eps = 1."""
    return broadcast("cavanie_mu", periods.cavanie_mu, eps)


def cavanie_joint_pdf(xi: ArrayLike, tau: ArrayLike, eps: ArrayLike) -> Result:
    """Cavanie's density of amplitude and period."""
    return broadcast("cavanie_joint_pdf", periods.cavanie_joint_pdf, xi, tau, eps)


def cavanie_period_pdf(tau: ArrayLike, eps: ArrayLike) -> Result:
    """Cavanie's density of the period."""
    return broadcast("cavanie_period_pdf", periods.cavanie_period_pdf, tau, eps)


def cavanie_period_cdf(tau: ArrayLike, eps: ArrayLike) -> Result:
    """Cavanie's probability of a period of at most tau."""
    return broadcast("cavanie_period_cdf", periods.cavanie_period_cdf, tau, eps)


def cavanie_steepness_pdf(s: ArrayLike, eps: ArrayLike) -> Result:
    """The density of the steepness in Cavanie's law."""
    return broadcast("cavanie_steepness_pdf", periods.cavanie_steepness_pdf, s, eps)


def cavanie_steepness_sf(s: ArrayLike, eps: ArrayLike) -> Result:
    """The probability of a steepness above s in Cavanie's law."""
    return broadcast("cavanie_steepness_sf", periods.cavanie_steepness_sf, s, eps)


def overvik_houmb_steepness_pdf(s: ArrayLike, eps: ArrayLike) -> Result:
    """The density of the steepness of a maximum, taken from its curvature."""
    return broadcast("overvik_houmb_steepness_pdf", periods.overvik_houmb_steepness_pdf, s, eps)


def overvik_houmb_steepness_sf(s: ArrayLike, eps: ArrayLike) -> Result:
    """The probability that the steepness of a maximum, taken from its curvature, exceeds s."""
    return broadcast("overvik_houmb_steepness_sf", periods.overvik_houmb_steepness_sf, s, eps)


def _with_power_tail(form: Callable[..., Array], *values: ArrayLike) -> Result:
    def compute(*columns: Array) -> Array:
        return form(*(np.clip(column, -POWER_TAIL_END, POWER_TAIL_END) for column in columns))

    return broadcast(form.__name__, compute, *values, clip=False, one=scalar_twin(form))
