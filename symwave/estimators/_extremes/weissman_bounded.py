"""Weissman's estimators for the Fisher-Tippett laws of types II and III, whose bound is known."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays.checks import Result, finite, samples, single
from ..._base.display import rendered
from ..._errors import DomainError, FitError
from ...catalog._shared import K, checked_value
from .._common import Definition, Limits
from .weissman import WeissmanFit, weissman_fit


@dataclass(frozen=True)
class WeissmanBoundedFit:
    """The law of a record's maximum, of type II above a known bound or of type III below one.

    With r = |x - bound| / scale, the cdf is exp(-r^-exponent) for type II and exp(-r^exponent) for type III.
    A period is in record lengths. The limits are exact when the k values come from such a process.

    Attributes
    ----------
    type : int
        2 or 3.
    bound : float
        The lower bound of type II, or the upper bound of type III, in the unit of the values.
    scale : float or ndarray
        The scale, in the unit of the values.
    exponent : float or ndarray
        The exponent, above 0. The generalised shape is 1 / exponent for type II, and minus that for type III.
    k : int
        The number of values that were fitted.
    """

    type: int
    bound: float
    scale: Result
    exponent: Result
    k: int
    # The logarithms are of distances from the bound over that of `_least`, the k-th largest value. Those of
    # the distances themselves would lose the values' digits to a far bound.
    _logs: WeissmanFit = field(repr=False)
    _least: Result = field(repr=False)

    _repr_html_ = rendered("fit", "html")

    def return_value(self, period: ArrayLike, *, definition: Definition = "rate") -> Result:
        """The level with a given return period, by Weissman's fit with a known bound.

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
        return self._level(self._logs.return_value(period, definition=definition))

    def return_limits(
        self, period: ArrayLike, *, level: ArrayLike = 0.95, definition: Definition = "rate"
    ) -> Limits:
        """Exact confidence limits on a return value of Weissman's fit with a known bound.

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
        return Limits(*map(self._level, self._logs.return_limits(period, level=level, definition=definition)))

    def scale_limits(self, *, level: ArrayLike = 0.95) -> Limits:
        """Exact confidence limits on the scale of Weissman's fit with a known bound.

        Parameters
        ----------
        level : array_like, default 0.95
            The confidence level, above 0 and below 1.

        Returns
        -------
        Limits
            The lower and upper limits, in the unit of the values.
        """
        ends = self._logs.location_limits(level=level)[:: _SIGNS[self.type]]
        return Limits(*(_distance(self.type, self._least - self.bound, end) for end in ends))

    def exponent_limits(self, *, level: ArrayLike = 0.95) -> Limits:
        """Exact confidence limits on the exponent of Weissman's fit with a known bound.

        Parameters
        ----------
        level : array_like, default 0.95
            The confidence level, above 0 and below 1.

        Returns
        -------
        Limits
            The lower and upper limits, which have no unit.
        """
        lower, upper = self._logs.scale_limits(level=level)
        return Limits(1 / upper, 1 / lower)

    def _level(self, log: Result) -> Result:
        sign, offset = _SIGNS[self.type], self._least - self.bound
        far = self.bound + sign * _distance(self.type, offset, log)
        near = self._least + offset * np.expm1(np.minimum(sign * log, _NEAR))
        return np.where(np.abs(log) < _NEAR, near, far)[()]


# The side of the bound that the values lie on.
_SIGNS = {2: 1, 3: -1}
_NEAR = 0.5


def _distance(kind: int, offset: Result, log: Result) -> Result:
    with np.errstate(over="ignore"):
        distance = np.exp(np.log(np.abs(offset)) + _SIGNS[kind] * log)
    if not np.isfinite(distance).all():
        raise FitError("the result is too large for float64")
    return distance


def weissman_bounded_fit(
    values: ArrayLike,
    k: int,
    *,
    lower: float | None = None,
    upper: float | None = None,
    unbiased: bool = True,
    axis: Any = -1,
) -> WeissmanBoundedFit:
    """Fit a law of type II or III with a known bound to a record's k largest values, by Weissman's method.

    ln(x - lower), or -ln(upper - x), has a Gumbel law, which `weissman_fit` estimates. The map rises, so it
    carries the exact limits back.

    Parameters
    ----------
    values : array_like
        At least k finite, independent values for each sample, in any order and any unit. The k largest must
        not all be equal, and must lie strictly within the bound.
    k : int
        The number of values to fit, from 2 to 1,000.
    lower : float, optional
        The lower bound of a law of type II, which has a heavy tail. Give this or `upper`.
    upper : float, optional
        The upper bound of a law of type III.
    unbiased : bool, default True
        Use the estimators that are unbiased for 1 / exponent and for the logarithms of the scale and of a
        return value's distance from the bound, or else those of maximum likelihood.
    axis : int, default -1
        The axis along which each sample lies.

    Returns
    -------
    WeissmanBoundedFit
        The `scale` in the unit of the values and the `exponent`, with return values and exact limits.

    References
    ----------
    Challenor 1982, section 2.1, mentions these estimators of Weissman's and does not give them.

    Examples
    --------
    >>> from symwave import estimators
    >>> fit = estimators.weissman_bounded_fit([6.1, 7.4, 5.8, 9.0, 6.6, 5.2], k=5, upper=15)  # synthetic
    >>> print(f"{fit.scale:.2f} {fit.exponent:.2f} {fit.return_value(50):.2f}")
    6.96 5.39 11.64
    """
    if (lower is None) == (upper is None):
        raise DomainError("give either lower, for type II, or upper, for type III")
    kind, name = (2, "lower") if upper is None else (3, "upper")
    given: Any = lower if upper is None else upper
    bound, k = single(finite(given, name), name), checked_value(K, k)
    sign, top = _SIGNS[kind], np.partition(samples(values, k, axis), -k, axis=-1)[..., -k:]
    with np.errstate(over="ignore"):
        distances = sign * (top - bound)
    if (distances <= 0).any():
        side = "above" if kind == 2 else "below"
        raise DomainError(f"the {k} largest values must all lie {side} the {name} bound, {bound:g}")
    with np.errstate(all="ignore"):
        far = np.log(distances) - np.log(distances[..., :1])
        near = np.log1p(sign * (top - top[..., :1]) / distances[..., :1])
    logs = weissman_fit(sign * np.where(np.abs(far) < _NEAR, near, far), k, unbiased=unbiased)
    least = top[..., 0][()]
    scale = _distance(kind, least - bound, logs.location)
    return WeissmanBoundedFit(kind, bound, scale, 1 / logs.scale, k, logs, least)
