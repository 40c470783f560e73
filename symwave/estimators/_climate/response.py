"""Peaks of a response, in one storm and over a scatter diagram (Battjes 1977, sections 4.2.2 and 4.3.4).

`sigma` is the standard deviation of the response in a sea state, and `tz` its mean period. The surface itself
is the response with sigma = hs / 4, and its peaks are the crests.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays.checks import Floats, Result, finite, flag, nonnegative, together
from ..._base.forking import cached_property
from ..._errors import DomainError
from ...catalog._shared import SECONDS_A_YEAR
from .._common import Definition, return_exceedance
from .battjes import BattjesLaw
from .height_law import HeightLaw, summed, waves_by_height

_SMALLEST, _LARGEST = 1e-50, 1e50
_LEAST_FLOAT = 5e-324
# At so many sigma, no count that a float64 can hold leaves an exceedance.
_OUT_OF_REACH = 60.0


@dataclass(frozen=True)
class EquivalentStorm:
    """A steady storm of `count` peaks at `sigma`, which matches a storm history at and near `height`.

    Attributes
    ----------
    count : float
        The number of peaks.
    sigma : float
        The standard deviation of the response.
    height : float
        The height at which it matches the history, in the unit of `sigma`.
    """

    count: float
    sigma: float
    height: float


@dataclass(frozen=True, eq=False)
class StormResponse(HeightLaw):
    """The law of the highest peak, when `counts[i]` peaks come at `sigma[i]` and exceedances are Poisson.

    The chance that there is no peak at all, exp(-sum(counts)), lies at height 0.

    Attributes
    ----------
    sigma : ndarray
        The distinct standard deviations of the response above 0, in rising order. Heights are in their unit.
    counts : ndarray
        The number of peaks at each.
    """

    sigma: Floats
    counts: Floats

    def exceedances(self, height: ArrayLike) -> Result:
        """m, the mean number of the storm's peaks above a height (Battjes 1977, eq. 4.11).

        It is the sum of counts exp(-height^2 / (2 sigma^2)).

        Parameters
        ----------
        height : array_like
            A height from 0, in the unit of sigma.

        Returns
        -------
        float or ndarray
            The mean number of peaks.
        """
        return self._exceedances(nonnegative(height, "height"))[()]

    def equivalent(self, height: float | None = None, *, peak: bool = False) -> EquivalentStorm:
        """The steady storm whose ln m has the same value and slope at a height as this storm's.

        m is the mean number of exceedances. At other heights that of the steady storm is too low.

        Parameters
        ----------
        height : float, optional
            The height to match, in the unit of `sigma`: from 0 to 60 times the highest sigma. By default it
            is the height that is exceeded once on average.
        peak : bool, default False
            Take the highest sigma of the history, and match only the value.

        Returns
        -------
        EquivalentStorm
            Its `count` of peaks, its `sigma`, and the `height` that was matched.

        References
        ----------
        Borgman's method, in Battjes 1977, eq. 4.13.
        """
        at = self._once_exceeded if height is None else nonnegative(height, "height")
        if np.ndim(at) or at > _OUT_OF_REACH * self.sigma[-1]:
            raise DomainError(f"height must be one number, at most {_OUT_OF_REACH:g} times the highest sigma")
        squares = (at / self.sigma) ** 2
        logarithms = np.log(self.counts) - squares / 2
        weights = np.exp(logarithms - logarithms.max())
        sigma = self.sigma[-1]
        if not flag(peak, "peak"):
            sigma = (weights @ self.sigma**-2.0 / weights.sum()) ** -0.5
        count = weights.sum() * np.exp(logarithms.max() + (at / sigma) ** 2 / 2)
        return EquivalentStorm(float(count), float(sigma), float(at))

    def cdf(self, height: ArrayLike) -> Result:
        """The probability that no peak of the storm exceeds a height: exp(-exceedances(height)).

        Parameters
        ----------
        height : array_like
            A finite height, in the unit of `sigma`. Below 0 the probability is 0.

        Returns
        -------
        float or ndarray
            The probability.
        """
        return super().cdf(self._just_above_zero(height))

    def sf(self, height: ArrayLike) -> Result:
        """The probability that a peak of the storm exceeds a height: 1 - exp(-exceedances(height)).

        Parameters
        ----------
        height : array_like
            A finite height, in the unit of `sigma`. Below 0 the probability is 1.

        Returns
        -------
        float or ndarray
            The probability.
        """
        return super().sf(self._just_above_zero(height))

    @cached_property
    def _once_exceeded(self) -> float:
        from scipy.optimize import brentq

        if self.counts.sum() <= 1:
            return 0.0
        top = self.sigma[-1]
        ratio = brentq(lambda x: self._exceedances(np.asarray(x * top)) - 1, 0, _OUT_OF_REACH, xtol=1e-300)
        return ratio * top

    @staticmethod
    def _just_above_zero(height: ArrayLike) -> Floats:
        array = finite(height, "height")
        return np.where(array == 0, _LEAST_FLOAT, array)

    def _quantile(self, below: Floats, beyond: Floats) -> Result:
        height = super()._quantile(below, beyond)
        return np.where(height == _LEAST_FLOAT, 0.0, height)[()]

    def _exceedances(self, height: Floats) -> Floats:
        return summed(lambda h: np.exp(-((h / self.sigma) ** 2) / 2), self.counts, height)

    def _cdf(self, height: Floats) -> Floats:
        return np.exp(-self._exceedances(height))

    def _sf(self, height: Floats) -> Floats:
        return -np.expm1(-self._exceedances(height))

    def _pdf(self, height: Floats) -> Floats:
        return self._cdf(height) * _rayleigh_mixture(self.sigma, self.counts)._pdf(height)


@dataclass(frozen=True, eq=False)
class ResponseLaw(HeightLaw):
    """The law of one peak of a response, when `shares[i]` of all peaks come at `sigma[i]`.

    Attributes
    ----------
    sigma : ndarray
        The distinct standard deviations of the response above 0, in rising order. Heights are in their unit.
    shares : ndarray
        The share of all peaks at each.
    peaks_per_year : float
        The mean number of peaks in a year.
    """

    sigma: Floats
    shares: Floats
    peaks_per_year: float

    def return_period(self, height: ArrayLike) -> Result:
        """The mean time between peaks above a height. Storms that hold such peaks come less often.

        Parameters
        ----------
        height : array_like
            A height from 0, in the unit of sigma.

        Returns
        -------
        float or ndarray
            The time in years.
        """
        with np.errstate(divide="ignore", over="ignore"):
            return 1 / (self.peaks_per_year * self.sf(nonnegative(height, "height")))

    def return_value(self, period: ArrayLike, *, definition: Definition = "maxima") -> Result:
        """The peak with a given return period, if no sea state ever exceeds those of the diagram.

        Parameters
        ----------
        period : array_like
            The return period in years: above 1 by "maxima", and longer than the time between peaks.
        definition : {"maxima", "rate"}, default "maxima"
            By "rate" the peak is exceeded once in `period` years on average. By "maxima" it is exceeded
            during one year in `period`. That takes the peaks as independent, which overstates it:
            `storm_climate` allows for storms.

        Returns
        -------
        float or ndarray
            The height, in the unit of `sigma`.
        """
        return self.isf(return_exceedance(period, self.peaks_per_year, definition=definition))

    def _cdf(self, height: Floats) -> Floats:
        return _rayleigh_mixture(self.sigma, self.shares)._cdf(height)

    def _sf(self, height: Floats) -> Floats:
        return _rayleigh_mixture(self.sigma, self.shares)._sf(height)

    def _pdf(self, height: Floats) -> Floats:
        return _rayleigh_mixture(self.sigma, self.shares)._pdf(height)


def storm_response(sigma: ArrayLike, tz: ArrayLike, duration: ArrayLike) -> StormResponse:
    """The law of the highest peak of a response in a steady sea state, or in a history of them.

    No peak exceeds h with probability exp(-m), where m is the sum of (duration / tz) exp(-h^2 / (2 sigma^2)).
    Each argument is one number, or has as many axes as the others.

    Parameters
    ----------
    sigma : array_like
        The standard deviation of the response in each sea state, in any unit: 0, or from 1e-50 to 1e50. For
        the crests of the surface itself it is hs / 4. A state with sigma = 0 is a calm.
    tz : array_like
        The mean period of the response in each state, above 0 wherever there are peaks.
    duration : array_like
        The length of each state, from 0, in the unit of `tz`. The storm must hold at least one peak.

    Returns
    -------
    StormResponse
        The law in the unit of `sigma`, with its quantiles, `exceedances` and `equivalent` steady storm.

    References
    ----------
    Battjes 1977, eqs. 3.10, 3.11 and 4.12.

    Examples
    --------
    >>> from symwave import estimators
    >>> storm = estimators.storm_response([1.5, 2.25, 1.75], [8, 10, 9], 3 * 3600)  # synthetic
    >>> print(f"{storm.ppf(0.5):.2f} {storm.sf(10):.4f}")
    8.63 0.0541
    """
    levels, counts, _ = _peaks_by_sigma(sigma, tz, duration, "duration")
    if counts.sum() < 1:
        raise DomainError("the storm holds less than one peak; duration must be in the same unit as tz")
    return StormResponse(levels, counts)


def response_law(sigma: ArrayLike, tz: ArrayLike, counts: ArrayLike = 1) -> ResponseLaw:
    """The long-term law of one peak of a response, over a scatter diagram of sea states.

    A peak exceeds h with the mean of exp(-h^2 / (2 sigma^2)), weighted by counts / tz. The diagram may have
    any number of axes, such as height, period and direction. Each argument is one number, or has as many axes
    as the others.

    Parameters
    ----------
    sigma : array_like
        The standard deviation of the response in each sea state, in any unit: 0, or from 1e-50 to 1e50. For
        the crests of the surface itself it is hs / 4. A state with sigma = 0 takes time but holds no peaks.
    tz : array_like
        The mean period of the response in each state, in seconds: above 0 wherever there are peaks.
    counts : array_like, default 1
        How often each sea state was seen, from 0, in any unit.

    Returns
    -------
    ResponseLaw
        The law in the unit of `sigma`, with `peaks_per_year`, return periods and return values.

    References
    ----------
    Battjes 1977, eqs. 4.1 to 4.3.

    Examples
    --------
    >>> from symwave import estimators
    >>> law = estimators.response_law([0.5, 1, 2], [6, 8, 10], [70, 25, 5])  # synthetic
    >>> print(f"{law.return_value(50):.2f}")
    11.27
    """
    levels, peaks, time = _peaks_by_sigma(sigma, tz, counts, "counts")
    return ResponseLaw(levels, peaks / peaks.sum(), float(SECONDS_A_YEAR * (peaks.sum() / time)))


def _rayleigh_mixture(sigma: Floats, weights: Floats) -> BattjesLaw:
    """Peaks at sigma have the law of waves at hs = 2 sigma."""
    return BattjesLaw(2 * sigma, weights, 1.0)


def _peaks_by_sigma(
    sigma: ArrayLike, tz: ArrayLike, times: ArrayLike, name: str
) -> tuple[Floats, Floats, float]:
    arrays = {key: nonnegative(value, key) for key, value in (("sigma", sigma), ("tz", tz), (name, times))}
    # numpy would run a list along the last axis, where a scatter diagram's heights run along the first.
    if len({array.ndim for array in arrays.values()} - {0}) > 1:
        shapes = ", ".join(f"{key} {array.shape}" for key, array in arrays.items())
        raise DomainError(f"each must be one number, or have as many axes as the others: {shapes}")
    sigma, tz, times = (array.ravel() for array in together(**arrays))
    if not ((sigma > 0) & (times > 0)).any():
        raise DomainError(f"there are no peaks: sigma or {name} is 0 everywhere")
    if ((sigma > 0) & (sigma < _SMALLEST)).any() or (sigma > _LARGEST).any():
        raise DomainError(f"sigma must be 0, or from {_SMALLEST:g} to {_LARGEST:g}")
    return waves_by_height(sigma, tz, times, name)
