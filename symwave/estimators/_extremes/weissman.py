"""Weissman's estimators, from the k largest values of one record (Challenor 1982)."""

from dataclasses import dataclass
from math import log
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..._arrays.checks import Floats, Result, probability, samples
from ..._base.display import rendered
from ..._errors import DomainError, FitError
from ...catalog import Argument
from ...catalog._shared import K, checked_value
from ...fast import weissman_pivot_ppf
from .._common import Definition, Limits, reduced_variate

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
    k = checked_value(K, k)
    top = np.partition(samples(values, k, axis), -k, axis=-1)[..., -k:]
    kth = top[..., 0][()]
    with np.errstate(over="ignore"):
        excess = (top - top[..., :1]).sum(axis=-1)
        scale = excess / (k - 1 if unbiased else k)
        location = kth + scale * (special.digamma(k) if unbiased else log(k))
    if (scale == 0).any():
        raise DomainError(f"the {k} largest values of a sample are all equal, so they show no spread")
    if not np.isfinite(location).all():
        raise FitError("the values are too far apart for float64")
    return WeissmanFit(location, scale, kth, k, bool(unbiased))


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


def _finite_limits(lower: Result, upper: Result) -> Limits:
    if not np.isfinite([lower, upper]).all():
        raise FitError("a limit at this level is out of the reach of float64")
    return Limits(lower, upper)
