"""The risk that Poisson storms bring a response above a height (Battjes 1977, section 4.3.4)."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays.checks import Floats, Result, above, flag, nonnegative, together
from ..._arrays.roots import least_reaching
from ..._errors import DomainError, PrecisionError, known_name
from .._common import Definition, reduced_variate
from .._extremes.laws import law_isf, law_ppf
from .._extremes.probability_paper import LawFit
from .response import StormResponse

Route = Literal["history", "equivalent", "mean_count"]

# A law of sigma is integrated in t = ln(-ln sf), from a cdf of 1e-17 to an sf of 1e-289.
_LAW_STEP = 1 / 256
_LAW_NODES = np.arange(-39, 6.5, _LAW_STEP)
_LAW_TOLERANCE = 1e-8
_LAW_FLOOR = 1e-250


@dataclass(frozen=True, eq=False)
class _Storms:
    """Kinds of storm with their probabilities. Kind j has the states from starts[j] to the next start."""

    sigma: Floats
    counts: Floats
    starts: ArrayLike
    weights: Floats
    # Whether the kinds are the nodes of a trapezoidal rule.
    are_nodes: bool = False

    def sf(self, heights: Floats) -> Floats:
        return np.reshape([self._shares(height).sum() for height in heights.flat], heights.shape)

    def check_resolution(self, heights: Floats) -> None:
        for height in heights.flat if self.are_nodes else ():
            shares = self._shares(height)
            total = shares.sum()
            if not total > _LAW_FLOOR or abs(2 * shares[::2].sum() / total - 1) > _LAW_TOLERANCE:
                raise PrecisionError(f"sigma_law could not be integrated at the height {height:g}")

    def _shares(self, height: np.float64) -> Floats:
        with np.errstate(all="ignore"):
            above_it = np.where(self.sigma > 0, self.counts * np.exp(-((height / self.sigma) ** 2) / 2), 0)
            return self.weights * -np.expm1(-np.add.reduceat(above_it, np.asarray(self.starts)))


@dataclass(frozen=True, eq=False)
class StormClimate:
    """Independent storms that come as a Poisson process. Times are in years.

    Attributes
    ----------
    storms_per_year : float
        The mean number of storms in a year.
    route : str
        How each storm enters: "history", "equivalent" or "mean_count".
    """

    storms_per_year: float
    route: str
    _storms: _Storms = field(repr=False)

    def storm_sf(self, height: ArrayLike) -> Result:
        """Q, the probability that a storm has at least one peak above a height (Battjes 1977, eq. 4.8).

        Parameters
        ----------
        height : array_like
            A height from 0, in the unit of sigma.

        Returns
        -------
        float or ndarray
            The probability for one storm.
        """
        height = nonnegative(height, "height")
        self._storms.check_resolution(height)
        return np.minimum(self._storms.sf(height), 1)[()]

    def return_period(self, height: ArrayLike) -> Result:
        """The mean time between storms that have a peak above a height: 1 / (storms_per_year storm_sf).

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
            return 1 / (self.storms_per_year * self.storm_sf(height))

    def encounter_probability(self, height: ArrayLike, lifetime: ArrayLike) -> Result:
        """The probability that a peak exceeds a height during a lifetime (Battjes 1977, eqs. 4.9 and 4.10).

        It is 1 - exp(-lifetime / return_period(height)).

        Parameters
        ----------
        height : array_like
            A height from 0, in the unit of sigma.
        lifetime : array_like
            The lifetime in years, from 0.

        Returns
        -------
        float or ndarray
            The probability.
        """
        chance, lifetime = together(
            height=np.asarray(self.storm_sf(height)), lifetime=nonnegative(lifetime, "lifetime")
        )
        with np.errstate(over="ignore"):
            return -np.expm1(-self.storms_per_year * chance * lifetime)[()]

    def return_value(self, period: ArrayLike, *, definition: Definition = "maxima") -> Result:
        """The height of a peak with a given return period, in this climate of storms.

        Parameters
        ----------
        period : array_like
            The return period in years: above 1 by "maxima", and longer than the time between storms.
        definition : {"maxima", "rate"}, default "maxima"
            By "maxima" the height is exceeded during one year in `period`. By "rate" it is exceeded in one
            storm in `period` years on average.

        Returns
        -------
        float or ndarray
            The height, in the unit of sigma.
        """
        with np.errstate(over="ignore"):
            chance = np.asarray(np.exp(-reduced_variate(period, definition)) / self.storms_per_year)
        if (chance >= self._storms.sf(np.zeros(())) * (1 - 1e-14)).any():
            raise DomainError("period must be longer than the time between storms")
        if (chance < _LAW_FLOOR).any():
            raise DomainError(f"period is too long: it must hold at most {1 / _LAW_FLOOR:g} storms")
        heights = least_reaching(lambda h: self._storms.sf(h) <= chance.ravel(), chance.size)
        self._storms.check_resolution(heights)
        return heights.reshape(chance.shape)[()]


def storm_climate(
    storms: Iterable[StormResponse],
    years: float,
    *,
    route: Route = "history",
    peak: bool = False,
    sigma_law: LawFit | None = None,
) -> StormClimate:
    """The climate of Poisson storms, from the storms that came during so many years.

    No storm is stronger than those given, unless "mean_count" takes sigma from `sigma_law`.

    Parameters
    ----------
    storms : list of StormResponse
        At least one storm, each from `storm_response`.
    years : float
        The years in which they came, above 1e-100.
    route : {"history", "equivalent", "mean_count"}, default "history"
        "history" uses each storm's own count of exceedances (eq. 4.20), "equivalent" its equivalent steady
        storm (eq. 4.16), and "mean_count" that storm's sigma with the mean count of all (eq. 4.18).
    peak : bool, default False
        Take each equivalent storm at its highest sigma, as `StormResponse.equivalent` does. Not for
        "history".
    sigma_law : LawFit, optional
        A `law_fit` to the storms' equivalent sigma. Only for "mean_count".

    Returns
    -------
    StormClimate
        The return periods, return values and encounter probabilities of a peak, in years and the unit of
        sigma.

    References
    ----------
    Battjes 1977, section 4.3.4.

    Examples
    --------
    >>> from symwave import estimators
    >>> storms = [estimators.storm_response(sigma, 10, 6 * 3600) for sigma in (2, 2.5, 3)]  # synthetic
    >>> climate = estimators.storm_climate(storms, years=2)
    >>> print(f"{climate.return_value(50):.2f} {climate.encounter_probability(15, 25):.3f}")
    13.99 0.096
    """
    known_name("route", route, get_args(Route))
    past = list(storms) if isinstance(storms, Iterable) else []
    if not past or not all(isinstance(storm, StormResponse) for storm in past):
        raise DomainError("storms must be a list of at least one result of storm_response")
    span = above(years, "years", 1e-100)
    if span.ndim:
        raise DomainError("years must be one number")
    if flag(peak, "peak") and route == "history":
        raise DomainError('peak needs the route "equivalent" or "mean_count"')
    if sigma_law is not None and route != "mean_count":
        raise DomainError('sigma_law needs the route "mean_count"')
    return StormClimate(len(past) / float(span), route, _kinds(past, route, peak, sigma_law))


def _kinds(past: list[StormResponse], route: str, peak: bool, sigma_law: LawFit | None) -> _Storms:
    weights = np.full(len(past), 1 / len(past))
    if route == "history":
        starts = np.cumsum([0, *(storm.sigma.size for storm in past[:-1])])
        sigma, counts = np.concatenate([(storm.sigma, storm.counts) for storm in past], axis=1)
        return _Storms(sigma, counts, starts, weights)
    steady = [storm.equivalent(peak=peak) for storm in past]
    sigma, counts = np.transpose([(storm.sigma, storm.count) for storm in steady])
    if sigma_law is not None:
        sigma, weights = _law_rule(sigma_law)
    if route == "mean_count":
        counts = np.full(sigma.size, counts.mean())
    return _Storms(sigma, counts, np.arange(sigma.size), weights, sigma_law is not None)


def _law_rule(fit: LawFit) -> tuple[Floats, Floats]:
    """Values of sigma and their probabilities."""
    if not isinstance(fit, LawFit) or np.ndim(fit.location) or np.ndim(fit.scale):
        raise DomainError("sigma_law must be the result of law_fit for one sample")
    exponent, parameters = np.exp(_LAW_NODES), (fit.location, fit.scale, fit.shape)
    lower = law_ppf(fit.law, -np.expm1(-exponent[exponent < 1]), *parameters)
    upper = law_isf(fit.law, np.exp(-exponent[exponent >= 1]), *parameters)
    return np.concatenate([lower, upper]), _LAW_STEP * exponent * np.exp(-exponent)
