"""Peaks of a response over many sea states and storms, and spells (Battjes 1977, section 4).

In a sea state the peaks follow Rayleigh's law, and `sigma` is the standard deviation of the response.
"""

from functools import cache

import sympy
from sympy import Add, Dummy, Expr, log, sqrt

from ...catalog import Argument
from .._calculus.special import guarded
from .._inputs import Value, Values, listed, nonnegative, positive, within
from .._waves.crossings import upcrossings_a_wave
from .laws import law_mean
from .lifetime import none_occur

_LEVEL, _SIGMA, _COUNT, _SLOPE = (Dummy(name, positive=True) for name in ("r", "sigma", "n", "slope"))
_SHARE = Argument(name="share", meaning="share of the time", low=0, high=1, open_low=True, open_high=True)


def response_exceedances(r: Value, sigma: Values, n: Values) -> Expr:
    """m(r), the mean number of peaks above r, when n[i] peaks come at sigma[i] (eqs. 4.2 and 4.11).

    `crossing_count` takes a history that is given by formulas.
    """
    r = nonnegative(r, "r")
    states = zip(listed(sigma, "sigma"), listed(n, "n", len(sigma)), strict=True)
    return Add(*(positive(count, "n") * upcrossings_a_wave(r / positive(s, "sigma")) for s, count in states))


def response_peak_sf(r: Value, sigma: Values, rates: Values, shares: Values) -> Expr:
    """The share of all peaks that exceed r. State i takes shares[i] of the time, with rates[i] (eq. 4.2)."""
    count = len(listed(sigma, "sigma"))
    states = zip(listed(rates, "rates", count), listed(shares, "shares", count), strict=True)
    peaks = [positive(rate, "rates") * positive(share, "shares") for rate, share in states]
    return response_exceedances(r, sigma, peaks) / response_exceedances(0, sigma, peaks)


def response_storm_sf(exceedances: Values, weights: Values) -> Expr:
    """Q(r), the chance that a storm has a peak above r, from each storm's m(r) and weight (eq. 4.20)."""
    means = [nonnegative(mean, "exceedances") for mean in listed(exceedances, "exceedances")]
    shares = [positive(weight, "weights") for weight in listed(weights, "weights", len(means))]
    exceeding = (share * (1 - none_occur(mean)) for share, mean in zip(shares, means, strict=True))
    return guarded(Add(*exceeding) / Add(*shares))


def borgman_sigma(r: Value, sigma: Values, n: Values) -> Expr:
    """The sigma of the steady storm whose ln m has the same slope at r as this history's (eq. 4.13)."""
    mean = response_exceedances(_LEVEL, sigma, n)
    slope = -sympy.expand_mul(mean.diff(_LEVEL) / _LEVEL) / mean
    return _sigma_from_slope().xreplace({_SLOPE: slope}).xreplace({_LEVEL: nonnegative(r, "r")})


def borgman_count(r: Value, sigma: Values, n: Values) -> Expr:
    """The number of peaks that gives this steady storm the same m(r) as the history."""
    return response_exceedances(r, sigma, n) / response_exceedances(r, [borgman_sigma(r, sigma, n)], [1])


def spell_scale(share: Value, rate: Value, shape: Value) -> Expr:
    """The Weibull scale of spells that begin at this rate and fill this share of the time (section 4.3.2)."""
    # The mean is in proportion to the scale, and rate * mean = share.
    return within(_SHARE, share) / (positive(rate, "rate") * law_mean("weibull", 0, 1, shape))


@cache
def _sigma_from_slope() -> Expr:
    """sigma of a steady storm, from -(d ln m / dr) / r."""
    slope = -log(response_exceedances(_LEVEL, [_SIGMA], [_COUNT])).diff(_LEVEL) / _LEVEL
    (variance,) = sympy.solve(slope - _SLOPE, _SIGMA**2)
    return sqrt(variance)
