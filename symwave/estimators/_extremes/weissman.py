"""Weissman's estimators, from the k largest values of one record or of each season (Challenor 1982)."""

from dataclasses import dataclass
from math import ceil, log
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..._arrays.checks import Floats, Result, axis_last, flag, probability, samples
from ..._base.display import rendered
from ..._errors import DomainError, FitError
from ...catalog import Argument
from ...catalog._shared import K, checked_value
from ...fast import weissman_pivot_ppf
from .._common import Definition, Limits, product_level, reduced_variate

_RESAMPLES = Argument(name="resamples", meaning="", low=1, high=10**7, integer=True)
_SEED = Argument(name="seed", meaning="", low=0, integer=True)
_VALUES_AT_ONCE = 2**18
_COUNT = Argument(name="n", meaning="number of values in the record", low=20, high=10**18, integer=True)


@dataclass(frozen=True)
class WeissmanFit:
    """The Gumbel law of a record's maximum: A is `location` and B is `scale`.

    A period is in record lengths. Periods and levels broadcast against the samples. The limits are exact when
    the k values come from a Gumbel process, and are the same for both kinds of estimator.

    Attributes
    ----------
    location : float or ndarray
        A, in the unit of the values.
    scale : float or ndarray
        B, in the unit of the values.
    kth : float or ndarray
        The k-th largest value of each sample.
    k : int
        The number of values that were fitted.
    unbiased : bool
        Whether the estimators are the unbiased ones, or those of maximum likelihood.
    """

    location: Result
    scale: Result
    kth: Result
    k: int
    unbiased: bool

    _repr_html_ = rendered("fit", "html")

    def return_value(self, period: ArrayLike, *, definition: Definition = "rate") -> Result:
        """The level with a given return period, by Weissman's fit.

        It is A + B ln(period) by "rate", and the Gumbel quantile at 1 - 1 / period by "maxima".

        Parameters
        ----------
        period : array_like
            The return period in record lengths: above 0 by "rate", and above 1 by "maxima".
        definition : {"maxima", "rate"}, default "rate"
            By "rate" the value is exceeded once in `period` records on average. By "maxima" a record's
            maximum exceeds it with probability 1 / period.

        Returns
        -------
        float or ndarray
            The return value, in the unit of the values.
        """
        reduced = self._matching(reduced_variate(period, definition))
        return self.location + self.scale * reduced

    def return_limits(
        self, period: ArrayLike, *, level: ArrayLike = 0.95, definition: Definition = "rate"
    ) -> Limits:
        """Exact confidence limits on a return value of Weissman's fit.

        Parameters
        ----------
        period : array_like
            The return period in record lengths, at most 1e18: above 0 by "rate", and above 1 by "maxima".
        level : array_like, default 0.95
            The confidence level, above 0 and below 1.
        definition : {"maxima", "rate"}, default "rate"
            By "rate" the value is exceeded once in `period` records on average. By "maxima" a record's
            maximum exceeds it with probability 1 / period.

        Returns
        -------
        Limits
            The lower and upper limits, in the unit of the values.
        """
        reduced, outside = reduced_variate(period, definition), (1 - probability(level, "level")) / 2
        rate_period = np.asarray(period, dtype=float) if definition == "rate" else np.exp(reduced)
        self._matching(reduced, outside)
        # The pivot falls as the return value rises, so the lower limit takes its upper point.
        points = (weissman_pivot_ppf(p, self.k, rate_period) for p in (1 - outside, outside))
        return _finite_limits(*(self.kth - self._unbiased_scale * point for point in points))

    def location_limits(self, *, level: ArrayLike = 0.95) -> Limits:
        """Exact confidence limits on the location A of Weissman's fit.

        Parameters
        ----------
        level : array_like, default 0.95
            The confidence level, above 0 and below 1.

        Returns
        -------
        Limits
            The lower and upper limits, in the unit of the values.
        """
        return self.return_limits(1, level=level)

    def scale_limits(self, *, level: ArrayLike = 0.95) -> Limits:
        """Exact confidence limits on the scale B of Weissman's fit.

        Parameters
        ----------
        level : array_like, default 0.95
            The confidence level, above 0 and below 1.

        Returns
        -------
        Limits
            The lower and upper limits, in the unit of the values.
        """
        outside = self._matching((1 - probability(level, "level")) / 2)
        points = special.gammainccinv(self.k - 1, outside), special.gammaincinv(self.k - 1, outside)
        return _finite_limits(*((self.k - 1) * self._unbiased_scale / point for point in points))

    @property
    def _unbiased_scale(self) -> Result:
        return self.scale if self.unbiased else self.scale * self.k / (self.k - 1)

    def _matching(self, first: Floats, *others: Floats) -> Floats:
        """`first`, once it is known that all of them broadcast against the samples."""
        shapes = [np.shape(array) for array in (self.kth, first, *others)]
        try:
            np.broadcast_shapes(*shapes)
        except ValueError:
            raise DomainError(f"the shapes of the fit and the arguments do not broadcast: {shapes}") from None
        return first


def weissman_fit(values: ArrayLike, k: int, *, unbiased: bool = True, axis: Any = -1) -> WeissmanFit:
    """Fit the Gumbel law of a record's maximum to its k largest values, by Weissman's method.

    With S the sum of their excesses over the k-th, x_k, the unbiased estimators are B = S / (k - 1) and
    A = x_k + B digamma(k). Those of maximum likelihood are B = S / k and A = x_k + B ln k.

    Parameters
    ----------
    values : array_like
        At least k finite, independent values for each sample, in any order and any unit. The k largest must
        not all be equal.
    k : int
        The number of values to fit, from 2 to 1,000. `weissman_choose_k` suggests one.
    unbiased : bool, default True
        Use the unbiased estimators of least variance, or else those of maximum likelihood.
    axis : int, default -1
        The axis along which each sample lies.

    Returns
    -------
    WeissmanFit
        A as `location` and B as `scale`, in the unit of the values, with return values and exact limits.

    References
    ----------
    Challenor 1982.

    Examples
    --------
    >>> from symwave import estimators
    >>> fit = estimators.weissman_fit([6.1, 7.4, 5.8, 9.0, 6.6, 5.2], k=5)  # synthetic
    >>> print(f"{fit.location:.2f} {fit.scale:.3f} {fit.return_value(50):.2f}")
    8.02 1.475 13.79
    """
    k, unbiased = checked_value(K, k), flag(unbiased, "unbiased")
    divisor, offset = _divisor_and_offset(k, unbiased)
    top = np.partition(samples(values, k, axis), -k, axis=-1)[..., -k:]
    kth = top[..., 0][()]
    with np.errstate(over="ignore"):
        scale = (top - top[..., :1]).sum(axis=-1) / divisor
        location = kth + scale * offset
    if (scale == 0).any():
        raise DomainError(f"the {k} largest values of a sample are all equal, so they show no spread")
    if not np.isfinite(location).all():
        raise FitError("the values are too far apart for float64")
    return WeissmanFit(location, scale, kth, k, unbiased)


def weissman_choose_k(n: int) -> int:
    """The k of Weissman's method for a record of n values: 1.25 ln n, to the nearest whole number.

    The rule is empirical: Weibull-like tails near their Gumbel limit only as 1 / ln n, so k must grow slowly.
    It does not look at the values, so limits that are exact stay so. docs/topics/weissman.md has its
    coverage.

    Parameters
    ----------
    n : int
        The number of independent values in the record, from 20 to 1e18.

    Returns
    -------
    int
        The `k` for `weissman_fit`.

    Examples
    --------
    >>> from symwave import estimators
    >>> estimators.weissman_choose_k(2922)
    10
    """
    return round(1.25 * log(checked_value(_COUNT, n)))


def _divisor_and_offset(k: int, unbiased: bool) -> tuple[int, float]:
    """B is the summed excess over the divisor, and A lies `offset` times B above the k-th value."""
    return (k - 1, special.digamma(k)) if unbiased else (k, log(k))


def _finite_limits(lower: Result, upper: Result) -> Limits:
    if not np.isfinite([lower, upper]).all():
        raise FitError("a limit at this level is out of the reach of float64")
    return Limits(lower, upper)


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
    divisor, offset = _divisor_and_offset(k, fit.unbiased)

    def estimate(kth: Floats, scales: Floats) -> tuple[Floats, Floats]:
        locations = kth + offset * scales
        value = product_level(locations, scales, reduced)
        return value, value - product_level(locations, scales, np.array(-log(k)))

    # All samples share the draws, so none has limits that depend on the others.
    draws = (resamples, kth.shape[-1])
    new_kth = offset - np.log(random.gamma(k, size=draws))
    new_scale = random.gamma(k - 1, size=draws) / divisor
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
