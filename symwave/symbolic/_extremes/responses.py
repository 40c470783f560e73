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
    """m(r), the mean number of peaks of a response above the level r, over several sea states.

    It is the sum of ``n[i] exp(-r^2 / (2 sigma[i]^2))``. `crossing_count` takes a history that is given by
    formulas.

    Parameters
    ----------
    r : number or Expr
        Level of the response, in the unit of `sigma`, at least 0.
    sigma : sequence
        Standard deviation of the response in each sea state, in any unit, above 0.
    n : sequence
        Number of peaks in each sea state, above 0.

    Returns
    -------
    Expr
        A mean number of peaks.

    References
    ----------
    Battjes 1977, eqs. 4.2 and 4.11.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.response_exceedances(4, sigma=[1, 2], n=[1000, 500])
    1000*exp(-8) + 500*exp(-2)
    """
    r = nonnegative(r, "r")
    states = zip(listed(sigma, "sigma"), listed(n, "n", len(sigma)), strict=True)
    return Add(*(positive(count, "n") * upcrossings_a_wave(r / positive(s, "sigma")) for s, count in states))


def response_peak_sf(r: Value, sigma: Values, rates: Values, shares: Values) -> Expr:
    """The share of all peaks of a response that exceed the level r, over several sea states.

    It is the mean of ``exp(-r^2 / (2 sigma[i]^2))`` with the weights ``rates[i] shares[i]``.

    Parameters
    ----------
    r : number or Expr
        Level of the response, in the unit of `sigma`, at least 0.
    sigma : sequence
        Standard deviation of the response in each sea state, in any unit, above 0.
    rates : sequence
        Peaks in unit time in each sea state, above 0.
    shares : sequence
        Share of the time that each sea state takes, above 0. Only their ratios matter.

    Returns
    -------
    Expr
        A probability.

    References
    ----------
    Battjes 1977, eq. 4.2.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.response_peak_sf(4, sigma=[1, 2], rates=[0.2, 0.1], shares=[0.9, 0.1]).evalf(6)
    0.00744072
    """
    count = len(listed(sigma, "sigma"))
    states = zip(listed(rates, "rates", count), listed(shares, "shares", count), strict=True)
    peaks = [positive(rate, "rates") * positive(share, "shares") for rate, share in states]
    return response_exceedances(r, sigma, peaks) / response_exceedances(0, sigma, peaks)


def response_storm_sf(exceedances: Values, weights: Values) -> Expr:
    """Q(r), the probability that a storm has a peak of the response above a level r.

    It is the weighted mean of ``1 - exp(-m)`` over the storms.

    Parameters
    ----------
    exceedances : sequence
        m(r) of each storm, its mean number of peaks above the level, at least 0.
    weights : sequence
        How often each storm occurs, above 0. Only their ratios matter.

    Returns
    -------
    Expr
        A probability.

    References
    ----------
    Battjes 1977, eq. 4.20.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.response_storm_sf([0.1, 2], weights=[9, 1]).evalf(6)
    0.172113
    """
    means = [nonnegative(mean, "exceedances") for mean in listed(exceedances, "exceedances")]
    shares = [positive(weight, "weights") for weight in listed(weights, "weights", len(means))]
    exceeding = (share * (1 - none_occur(mean)) for share, mean in zip(shares, means, strict=True))
    return guarded(Add(*exceeding) / Add(*shares))


def borgman_sigma(r: Value, sigma: Values, n: Values) -> Expr:
    """The standard deviation of the response in Borgman's steady storm, which stands for a varying one.

    With m(r) the mean number of peaks above r, ln m has the same slope at r in both storms.

    Parameters
    ----------
    r : number or Expr
        Level of the response, in the unit of `sigma`, at least 0.
    sigma : sequence
        Standard deviation of the response in each sea state, in any unit, above 0.
    n : sequence
        Number of peaks in each sea state, above 0.

    Returns
    -------
    Expr
        A standard deviation, in the unit of `sigma`.

    References
    ----------
    Battjes 1977, eq. 4.13.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.borgman_sigma(4, sigma=[1, 2], n=[1000, 500]).evalf(6)
    1.98536
    """
    mean = response_exceedances(_LEVEL, sigma, n)
    slope = -sympy.expand_mul(mean.diff(_LEVEL) / _LEVEL) / mean
    return _sigma_from_slope().xreplace({_SLOPE: slope}).xreplace({_LEVEL: nonnegative(r, "r")})


def borgman_count(r: Value, sigma: Values, n: Values) -> Expr:
    """The number of peaks in Borgman's steady storm, which stands for a varying one.

    With the standard deviation `borgman_sigma`, so many peaks give the same mean number above r as the
    varying storm.

    Parameters
    ----------
    r : number or Expr
        Level of the response, in the unit of `sigma`, at least 0.
    sigma : sequence
        Standard deviation of the response in each sea state, in any unit, above 0.
    n : sequence
        Number of peaks in each sea state, above 0.

    Returns
    -------
    Expr
        A number of peaks.

    References
    ----------
    Battjes 1977, eq. 4.13.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.borgman_count(4, sigma=[1, 2], n=[1000, 500]).evalf(6)
    517.574
    """
    return response_exceedances(r, sigma, n) / response_exceedances(r, [borgman_sigma(r, sigma, n)], [1])


def spell_scale(share: Value, rate: Value, shape: Value) -> Expr:
    """The Weibull scale of the durations of spells, such as storms or calms.

    It is ``share / (rate gamma(1 + 1 / shape))``.

    Parameters
    ----------
    share : number or Expr
        Share of the time that the spells fill, strictly between 0 and 1.
    rate : number or Expr
        Number of spells that begin in unit time, above 0.
    shape : number or Expr
        Shape of the Weibull law of their durations, above 0.

    Returns
    -------
    Expr
        The scale, in the unit of time of `rate`.

    References
    ----------
    Battjes 1977, section 4.3.2.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.spell_scale(share=0.1, rate=20, shape=2)
    1/(100*sqrt(pi))
    """
    # The mean is in proportion to the scale, and rate * mean = share.
    return within(_SHARE, share) / (positive(rate, "rate") * law_mean("weibull", 0, 1, shape))


@cache
def _sigma_from_slope() -> Expr:
    """sigma of a steady storm, from -(d ln m / dr) / r."""
    slope = -log(response_exceedances(_LEVEL, [_SIGMA], [_COUNT])).diff(_LEVEL) / _LEVEL
    (variance,) = sympy.solve(slope - _SLOPE, _SIGMA**2)
    return sqrt(variance)
