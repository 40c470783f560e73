"""The generalised extreme-value and Pareto laws by maximum likelihood, with limits from its profile."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..._arrays.checks import Floats, Result, finite, probability, samples, together
from ..._base.display import rendered
from ..._errors import DomainError, FitError
from .._common import Definition, Limits, reduced_variate
from .gumbel import _placed, _standardised
from .profile import Likelihood
from .tails import TailFit, _descending, _growth, _sf

LEAST_VALUES = 5
_IRREGULAR = (
    "the likelihood has no regular maximum, as the shape is -1/2 or less, or a shape of -1 fits better,"
    " so the chi-square law of its profile does not hold"
)


@dataclass(frozen=True, eq=False)
class _Profile:
    """The likelihood of values that were moved by `origin` and divided by `size`, sample by sample."""

    likelihood: Likelihood
    origin: Floats
    size: Floats

    def __post_init__(self) -> None:
        if not self.likelihood.found.all():
            raise FitError(
                "the likelihood has no regular maximum: it keeps rising as the bound of the law nears the"
                " largest or smallest value. The values may be too few, clipped or coarsely rounded, or a"
                " threshold too low"
            )
        if (self.size * self.each(self.likelihood.scale) < np.finfo(float).tiny).any():
            raise FitError("the values are too close together for float64")

    def each(self, numbers: Any) -> Any:
        return numbers.reshape(np.shape(self.size))[()]

    def limits(self, level: ArrayLike, reduced: Floats | None) -> Limits:
        """On the level above which exp(-reduced) values are expected, or else on the shape."""
        rows, levels, variates = together(
            fits=np.asarray(self.each(self.likelihood.all)),
            level=probability(level, "level"),
            period=np.zeros(()) if reduced is None else reduced,
        )
        if not self.likelihood.regular.all():
            raise FitError(_IRREGULAR)
        numbers: Any = rows.ravel()
        ends = self.likelihood.limits(numbers, levels.ravel(), None if reduced is None else variates.ravel())
        if np.isnan(ends).any():
            raise FitError("the values are too few to bound the shape from above at this level")
        lower, upper = ends.reshape(2, *rows.shape)
        if reduced is None:
            return Limits(np.maximum(lower, -1), upper)
        return Limits(_placed(self.origin, self.size, lower), _placed(self.origin, self.size, upper))


class _Shaped:
    _profile: _Profile

    def shape_limits(self, *, level: ArrayLike = 0.95) -> Limits:
        """Confidence limits on the shape, from the profile likelihood. The lower is at least -1.

        Parameters
        ----------
        level : array_like, default 0.95
            The confidence level, above 0 and below 1.

        Returns
        -------
        Limits
            The lower and upper limits, which have no unit.
        """
        return self._profile.limits(level, None)


@dataclass(frozen=True, eq=False)
class GevFit(_Shaped):
    """The law exp(-(1 + shape (x - location) / scale)^(-1 / shape)), fitted to each sample by `gev_fit`.

    `period` and `level` broadcast against `location`.

    Attributes
    ----------
    location : float or ndarray
        The location, in the unit of the values.
    scale : float or ndarray
        The scale, in the unit of the values.
    shape : float or ndarray
        0 for Gumbel's law, above 0 for a heavier tail, and below 0 for one that ends. scipy's `c` is -shape.
    regular : bool or ndarray
        Whether the maximum is regular, as limits need: the shape is above -1/2, and -1 fits no better.
    """

    location: Result
    scale: Result
    shape: Result
    regular: np.bool_ | NDArray[np.bool_]
    _profile: _Profile = field(repr=False)

    _repr_html_ = rendered("fit", "html")

    def return_value(self, period: ArrayLike, *, definition: Definition = "maxima") -> Result:
        """The level with a given return period, by the generalised extreme-value law.

        Parameters
        ----------
        period : array_like
            The return period, counted in the spans that the values are the maxima of: above 1 by "maxima",
            and above 0 by "rate".
        definition : {"maxima", "rate"}, default "maxima"
            By "maxima" one span's maximum exceeds the value with probability 1 / period. By "rate" the value
            is exceeded once in `period` spans on average.

        Returns
        -------
        float or ndarray
            The return value, in the unit of the values.
        """
        shape, reduced = together(fits=np.asarray(self.shape), period=reduced_variate(period, definition))
        with np.errstate(over="ignore"):
            return _placed(self.location, self.scale, _growth(shape, reduced))

    def return_limits(
        self, period: ArrayLike, *, level: ArrayLike = 0.95, definition: Definition = "maxima"
    ) -> Limits:
        """Approximate confidence limits on a return value of maxima, from the profile likelihood.

        Parameters
        ----------
        period : array_like
            The return period, counted in the spans that the values are the maxima of: above 1 by "maxima",
            and above 0 by "rate".
        level : array_like, default 0.95
            The confidence level, above 0 and below 1.
        definition : {"maxima", "rate"}, default "maxima"
            By "maxima" one span's maximum exceeds the value with probability 1 / period. By "rate" the value
            is exceeded once in `period` spans on average.

        Returns
        -------
        Limits
            The lower and upper limits, in the unit of the values.

        Raises
        ------
        FitError
            If a maximum is not `regular`, or the values are too few to bound the shape.
        """
        return self._profile.limits(level, reduced_variate(period, definition))


def gev_fit(values: ArrayLike, *, axis: int = -1) -> GevFit:
    """Fit the generalised extreme-value law to each sample of independent maxima, by maximum likelihood.

    The likelihood is unbounded where the law's bound meets a value, so the fit is its highest local maximum
    with a shape above -1. docs/topics/general.md has the coverage of the limits.

    Parameters
    ----------
    values : array_like
        The maxima, in any unit. A sample has five or more finite values, which are not all equal.
    axis : int, default -1
        The axis along which each sample lies.

    Returns
    -------
    GevFit
        The `location` and `scale` in the unit of the values, and the `shape`, with return values and limits.

    Raises
    ------
    FitError
        If the likelihood of a sample has no such maximum.

    References
    ----------
    It joins the three Fisher-Tippett laws of Carter & Challenor 1981, appendix C.

    Examples
    --------
    >>> from symwave import estimators
    >>> fit = estimators.gev_fit([8.1, 9.4, 7.6, 10.9, 8.8, 9.0, 7.9, 12.2, 8.5, 9.7])  # synthetic
    >>> print(f"{fit.location:.2f} {fit.scale:.2f} {fit.shape:.2f} {fit.return_value(50):.2f}")
    8.50 0.88 0.22 13.91
    """
    unit, origin, size = _standardised(samples(values, LEAST_VALUES, axis))
    found = Likelihood(unit.reshape(-1, unit.shape[-1]))
    profile = _Profile(found, origin, size)
    location, scale, shape, regular = map(
        profile.each, (found.location, found.scale, found.shape, found.regular)
    )
    return GevFit(_placed(origin, size, location), _placed(0, size, scale), shape, regular, profile)


@dataclass(frozen=True)
class GpdFit(TailFit, _Shaped):
    """A generalised Pareto tail, fitted by `gpd_fit`. It is a `TailFit` with profile-likelihood limits.

    Attributes
    ----------
    threshold : float or ndarray
        The value at which the tail starts, in the unit of the values.
    scale : float or ndarray
        The scale of the excesses, in the unit of the values.
    shape : float or ndarray
        0 for an exponential tail, above 0 for a heavier one, and below 0 for one that ends.
    count : int or ndarray
        The number of values above the threshold.
    share : float or ndarray
        Their share of all values.
    distance : float or ndarray
        The Kolmogorov-Smirnov distance of their excesses from the tail.
    rejected : None
        No test of fit is made.
    why_no_limits : str
        Why the fit has no confidence limits. It is empty if every maximum is `regular`.
    regular : bool or ndarray
        Whether the maximum is regular, as limits need: the shape is above -1/2, and -1 fits no better.
    """

    regular: np.bool_ | NDArray[np.bool_]
    _profile: _Profile = field(repr=False)

    def return_limits(
        self,
        period: ArrayLike,
        *,
        per_year: ArrayLike,
        level: ArrayLike = 0.95,
        definition: Definition = "maxima",
    ) -> Limits:
        """Approximate confidence limits on a return value of the tail, from the profile likelihood.

        They allow for the scatter of the number of values above the threshold, as that of a Poisson count.

        Parameters
        ----------
        period : array_like
            The return period in years: above 1 by "maxima", and long enough that its value lies in the tail.
        per_year : array_like
            The number of independent values in a year, in the tail or not. It is above 0.
        level : array_like, default 0.95
            The confidence level, above 0 and below 1.
        definition : {"maxima", "rate"}, default "maxima"
            By "maxima" a year's maximum exceeds the value with probability 1 / period. By "rate" the value is
            exceeded once in `period` years on average.

        Returns
        -------
        Limits
            The lower and upper limits, in the unit of the values.

        Raises
        ------
        FitError
            If a maximum is not `regular`, or the values are too few to bound the shape.
        """
        expected = self._sample_size * self._exceedance(period, per_year, definition)
        return self._profile.limits(level, -np.log(expected))


def gpd_fit(values: ArrayLike, *, threshold: ArrayLike | None = None, axis: int = -1) -> GpdFit:
    """Fit a generalised Pareto tail to the values above a threshold, by maximum likelihood.

    The fit is the highest local maximum with a shape above -1. docs/topics/general.md has the coverage of
    the limits.

    Parameters
    ----------
    values : array_like
        Independent, finite values in any unit, such as storm peaks. Five or more must exceed the threshold.
    threshold : array_like, optional
        The threshold, in the unit of the values: one, or one for each sample. By default the tail holds the
        4 sqrt(n) highest of n values, but at most half, and any that tie with the last. The threshold then
        lies midway to the next lower value, which is right for rounded values.
    axis : int, default -1
        The axis along which each sample lies.

    Returns
    -------
    GpdFit
        The `threshold` and `scale` in the unit of the values, and the `shape`, with return values and limits.

    Raises
    ------
    FitError
        If the likelihood of a sample has no such maximum.

    References
    ----------
    The tail is that of Carter & Challenor 1981, section 8.1.

    Examples
    --------
    >>> import numpy as np
    >>> from symwave import estimators
    >>> peaks = 2 - np.log(np.arange(0.5, 400) / 400)  # synthetic
    >>> fit = estimators.gpd_fit(peaks, threshold=4)
    >>> print(f"{fit.count} {fit.scale:.2f} {fit.shape:.2f} {fit.return_value(50, per_year=40):.2f}")
    54 1.03 -0.04 9.22
    """
    ordered, outline = _descending(values, LEAST_VALUES, axis)
    if threshold is None:
        start = usual_threshold(ordered)
    else:
        given, _ = together(threshold=finite(threshold, "threshold"), samples=np.zeros(outline))
        if given.shape != outline or (np.abs(given) > 1e150).any():
            raise DomainError("threshold must be one number, or one for each sample, at most 1e150 in size")
        start = given.flatten()
    counts = (ordered > start[:, None]).sum(axis=1)
    if (few := counts < LEAST_VALUES).any():
        raise DomainError(
            f"the tail needs at least {LEAST_VALUES} values above the threshold,"
            f" and {start[few][0]:g} has {counts[few][0]}"
        )
    excess = np.maximum(ordered[:, : counts.max(initial=1)] - start[:, None], 0)
    unit = excess / excess[:, :1]
    found = Likelihood(unit, counts)
    profile = _Profile(found, start.reshape(outline), excess[:, 0].reshape(outline))
    ranks = (np.arange(unit.shape[1]) + 0.5) / counts[:, None]
    gaps = np.abs(_sf(unit / found.scale[:, None], found.shape[:, None]) - ranks)
    return GpdFit(
        threshold=profile.each(start),
        scale=profile.each(excess[:, 0] * found.scale),
        shape=profile.each(found.shape),
        count=profile.each(counts),
        share=profile.each(counts / ordered.shape[1]),
        distance=profile.each(np.where(ranks < 1, gaps, 0).max(axis=1) + 0.5 / counts),
        rejected=None,
        why_no_limits="" if found.regular.all() else _IRREGULAR,
        regular=profile.each(found.regular),
        _sample_size=ordered.shape[1],
        _profile=profile,
    )


def usual_threshold(ordered: Floats, count: int | None = None) -> Floats:
    """Midway from the `count`-th of values in falling order to the next lower one."""
    size = ordered.shape[-1]
    last = ordered[..., (count or min(size // 2, round(4 * size**0.5))) - 1]
    below = np.where(ordered < last[..., None], ordered, -np.inf).max(axis=-1)
    if np.isinf(below).any():
        raise DomainError("too many values tie with the smallest for a threshold to be chosen")
    return (last + below) / 2
