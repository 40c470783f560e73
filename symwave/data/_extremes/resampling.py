"""What needs seeded draws: limits on a product of Gumbel laws, and the tests of annual maxima."""

from functools import lru_cache
from math import ceil

import numpy as np
from scipy import special

from ..._arrays.checks import Floats
from ..._errors import FitError
from ...estimators import gumbel_fit
from ...estimators._shared import product_level
from .results import Check
from .timing import Whole

_SIGNIFICANCE = 0.05
_LEAST_RESAMPLES, _MOST_RESAMPLES, _TEST_DRAWS = 1999, 19_999, 9999
# Beyond this many values the laws of the standardised statistics have all but reached their limits.
_LARGEST_DRAWN = 100
# n / B^2 times the variance of the fitted A + B y, as a polynomial in y (the inverse of the information).
_VARIANCE = np.array([1, 2 * (1 - np.euler_gamma), (1 - np.euler_gamma) ** 2 + np.pi**2 / 6]) * 6 / np.pi**2


def product_limits(
    locations: Floats, scales: Floats, counts: Whole, reduced: Floats, level: float, seed: int
) -> Floats:
    """Limits on the levels of a product of Gumbel laws, each fitted by likelihood to `counts` maxima.

    They come from a parametric bootstrap of (estimate - truth) / standard error, which for one season is an
    exact pivot.
    """
    outside = (1 - level) / 2
    resamples = max(_LEAST_RESAMPLES, ceil(round(5 / outside, 6)) - 1)
    if resamples > _MOST_RESAMPLES:
        raise FitError("its bootstrap reaches no level above 0.9995")
    # Seasons of equal length share their draws, each in an order of its own.
    random = np.random.default_rng(seed)
    drawn = [random.permutation(_standard_fits(int(count), resamples, seed), axis=1) for count in counts]
    shift, stretch = np.stack(drawn, axis=-1)
    origin = locations.max()
    locations = locations - origin
    limits = []
    for variate in reduced:
        value, error = _level_and_error(locations, scales, counts, variate)
        again, its_error = _level_and_error(locations + scales * shift, scales * stretch, counts, variate)
        points = np.quantile((again - value) / its_error, [1 - outside, outside], method="weibull")
        limits.append(origin + value - error * points)
    return np.transpose(limits)


def _level_and_error(
    locations: Floats, scales: Floats, counts: Whole, reduced: float
) -> tuple[Floats, Floats]:
    level = product_level(locations, scales, np.asarray(reduced))
    variates = (level[..., None] - locations) / scales
    rates = np.exp(reduced - variates)
    variance = (rates**2 * np.polyval(_VARIANCE, variates) / counts).sum(axis=-1)
    return level, np.sqrt(variance) / (rates / scales).sum(axis=-1)


@lru_cache(maxsize=64)
def _standard_fits(count: int, resamples: int, seed: int) -> Floats:
    """The fitted locations and scales of standard Gumbel samples, as two rows."""
    drawn = min(count, _LARGEST_DRAWN)
    fit = gumbel_fit(np.random.default_rng([seed, count]).gumbel(size=(resamples, drawn)))
    shrink = np.sqrt(drawn / count)
    return np.stack([shrink * fit.location, fit.scale**shrink])


def fit_check(maxima: Floats, seed: int) -> Check:
    """Anderson and Darling's test of a fitted Gumbel law, whose statistic is free of A and B."""
    statistic = float(_anderson_darling(maxima))
    return _check(
        "gumbel_fit", statistic, _share(_fit_law(min(maxima.size, _LARGEST_DRAWN), seed), statistic)
    )


def trend_check(years: Whole, maxima: Floats, seed: int) -> Check:
    """The least-squares slope a year, against the slopes of the same maxima in random orders."""
    size = np.ptp(maxima)
    across, up = years - years.mean(), (maxima - maxima.mean()) / size
    product, count = across @ up, maxima.size
    if count > _LARGEST_DRAWN:
        unexplained = max(0, 1 - product**2 / ((across @ across) * (up @ up)))
        p_value = float(special.betainc(count / 2 - 1, 0.5, unexplained))
    else:
        p_value = _share(np.abs(up[_orders(count, seed)] @ across), abs(product) * (1 - 1e-12))
    return _check("trend", float(size * product / (across @ across)), p_value)


def _check(name: str, statistic: float, p_value: float) -> Check:
    return Check(name=name, statistic=statistic, p_value=p_value, failed=p_value <= _SIGNIFICANCE)


def _share(drawn: Floats, found: float) -> float:
    return float((1 + np.count_nonzero(drawn >= found)) / (1 + drawn.size))


def _anderson_darling(maxima: Floats) -> Floats:
    fit, count = gumbel_fit(maxima), maxima.shape[-1]
    location, scale = np.expand_dims(fit.location, -1), np.expand_dims(fit.scale, -1)
    rates = np.exp(-np.minimum((np.sort(maxima, axis=-1) - location) / scale, 700))
    middles = (np.arange(count) + 0.5) / count
    return -count + 2 * (middles * rates - (1 - middles) * np.log(-np.expm1(-rates))).sum(axis=-1)


@lru_cache(maxsize=16)
def _fit_law(count: int, seed: int) -> Floats:
    return _anderson_darling(np.random.default_rng(seed).gumbel(size=(_TEST_DRAWS, count)))


@lru_cache(maxsize=4)
def _orders(count: int, seed: int) -> Whole:
    return np.random.default_rng(seed).permuted(np.tile(np.arange(count), (_TEST_DRAWS, 1)), axis=1)
