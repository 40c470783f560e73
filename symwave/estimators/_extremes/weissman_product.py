"""The return value of a product of seasonal laws, each fitted by Weissman's method, with bootstrap limits."""

from math import ceil, log
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from ..._arrays.checks import Floats, Result, axis_last, probability
from ..._errors import DomainError, FitError
from ...catalog import Argument
from ...catalog._shared import checked_value
from .._common import Definition, Limits, product_level, reduced_variate
from .weissman import WeissmanFit

_RESAMPLES = Argument(name="resamples", meaning="", low=1, high=10**7, integer=True)
_SEED = Argument(name="seed", meaning="", low=0, integer=True)
_VALUES_AT_ONCE = 2**18


class WeissmanProduct(NamedTuple):
    """A return value and its approximate confidence limits.

    Attributes
    ----------
    value : float or ndarray
        The return value of the whole year, in the unit of the fitted values.
    limits : Limits
        Its bootstrap limits, in the same unit.
    """

    value: Result
    limits: Limits


def weissman_product(
    fit: WeissmanFit,
    period: float,
    *,
    level: float = 0.95,
    definition: Definition = "rate",
    axis: Any = -1,
    resamples: int = 1999,
    seed: int = 0,
) -> WeissmanProduct:
    """The return value of a year of independent seasons, each fitted by Weissman's method.

    The limits come from a parametric bootstrap of (estimate - truth) / spread, where the spread is the
    estimate less the level exceeded k times a year. For one season that is an exact pivot. With several, the
    estimate is biased high, and the limits allow for that.

    Parameters
    ----------
    fit : WeissmanFit
        A result of `weissman_fit`, with one sample for each season.
    period : float
        One return period, at least 2, in record lengths: years, if each sample is one year's season.
    level : float, default 0.95
        One confidence level, above 0 and below 1.
    definition : {"maxima", "rate"}, default "rate"
        By "maxima" a year's maximum exceeds the value with probability 1 / period. By "rate" the value is
        exceeded once in `period` years on average.
    axis : int, default -1
        The axis of the fit along which the seasons lie.
    resamples : int, default 1999
        The size of the bootstrap, from 10 / (1 - level) - 1 to 1e7.
    seed : int, default 0
        The seed of the bootstrap, from 0.

    Returns
    -------
    WeissmanProduct
        The `value` and its `limits`, in the unit of the fitted values.

    References
    ----------
    Challenor 1982, for the fits; Carter & Challenor 1981, eq. 7.4, for their product.

    Examples
    --------
    >>> from symwave import estimators
    >>> seasons = [[6.1, 7.4, 5.8, 9.0, 6.6], [4.0, 3.1, 5.2, 3.6, 4.4]]  # synthetic
    >>> year = estimators.weissman_product(estimators.weissman_fit(seasons, k=5), 50)
    >>> print(f"{year.value:.2f}")
    13.84
    """
    kth, scales = _seasons(fit, axis)
    reduced, outside = reduced_variate(period, definition), (1 - probability(level, "level")) / 2
    if reduced.ndim or outside.ndim:
        raise DomainError("period and level must be single numbers")
    if period < 2:
        raise DomainError(f"period must be at least 2, not {float(period):g}")
    resamples, least = checked_value(_RESAMPLES, resamples), ceil(round(5 / float(outside), 6)) - 1
    if resamples < least:
        raise DomainError(f"level {float(level):g} needs at least {least} resamples, not {resamples}")
    k, random = fit.k, np.random.default_rng(checked_value(_SEED, seed))
    divisor, offset = (k - 1, special.digamma(k)) if fit.unbiased else (k, log(k))

    def estimate(kth: Floats, scales: Floats) -> tuple[Floats, Floats]:
        locations = kth + offset * scales
        value = product_level(locations, scales, reduced)
        return value, value - product_level(locations, scales, np.array(-log(k)))

    # All samples share the draws, so none has limits that depend on the others.
    draws = (resamples, kth.shape[-1])
    new_kth, new_scale = (
        offset - np.log(random.gamma(k, size=draws)),
        random.gamma(k - 1, size=draws) / divisor,
    )
    shape, origin = kth.shape[:-1], kth.max(axis=-1, keepdims=True)
    kth, scales = (kth - origin).reshape(-1, 1, draws[1]), scales.reshape(-1, 1, draws[1])
    value, spread = estimate(kth, scales)
    points, block = np.empty((2, len(kth))), max(1, _VALUES_AT_ONCE // new_kth.size)
    for start in range(0, len(kth), block):
        rows = slice(start, start + block)
        again, its_spread = estimate(kth[rows] + scales[rows] * new_kth, scales[rows] * new_scale)
        pivots = (again - value[rows]) / its_spread
        points[:, rows] = np.quantile(pivots, [1 - outside, outside], axis=-1, method="weibull")
    value = value.reshape(shape) + origin[..., 0]
    lower, upper = value - (spread[:, 0] * points).reshape(2, *shape)
    if not np.isfinite([lower, upper]).all():
        raise FitError("the limits are too large for float64")
    return WeissmanProduct(value, Limits(lower, upper))


def _seasons(fit: WeissmanFit, axis: Any) -> tuple[Floats, Floats]:
    """The k-th values and the scales, with the seasons along the last axis."""
    if not isinstance(fit, WeissmanFit):
        raise DomainError("fit must be a result of weissman_fit")
    kth, scales = axis_last(fit.kth, axis), axis_last(fit.scale, axis)
    if not kth.shape[-1]:
        raise DomainError("this method needs at least 1 season, not 0")
    return kth, scales
