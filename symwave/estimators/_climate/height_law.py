"""What the laws over many sea states share: checks of the states, a sum over them, and quantiles."""

from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays.checks import Floats, Result, finite, nonnegative, probability, together
from ..._arrays.roots import least_reaching
from ..._errors import DomainError

_TERMS_AT_ONCE = 2**20


def summed(term: Callable[[Floats], Floats], weights: Floats, heights: Floats) -> Floats:
    """The weighted sum over the states at each height. `term` takes a column of heights."""
    flat, rows = heights.reshape(-1, 1), max(1, _TERMS_AT_ONCE // weights.size)
    total = np.empty(heights.size)
    with np.errstate(over="ignore", under="ignore", divide="ignore"):
        for start in range(0, total.size, rows):
            total[start : start + rows] = (term(flat[start : start + rows]) * weights).sum(axis=-1)
    return total.reshape(heights.shape)


class HeightLaw(ABC):
    """A law of positive heights. Each tail is computed by itself, and keeps its relative accuracy."""

    def pdf(self, height: ArrayLike) -> Result:
        """The probability density of the law at a height.

        Parameters
        ----------
        height : array_like
            A finite height, in the unit of the law's heights.

        Returns
        -------
        float or ndarray
            The density, per unit of height.
        """
        return _where_positive(self._pdf, height, 0)

    def cdf(self, height: ArrayLike) -> Result:
        """The probability that a height of this law is at most a given value.

        Parameters
        ----------
        height : array_like
            A finite height, in the unit of the law's heights.

        Returns
        -------
        float or ndarray
            The probability.
        """
        return np.minimum(_where_positive(self._cdf, height, 0), 1)

    def sf(self, height: ArrayLike) -> Result:
        """The probability that a height of this law exceeds a given value.

        Parameters
        ----------
        height : array_like
            A finite height, in the unit of the law's heights.

        Returns
        -------
        float or ndarray
            The probability.
        """
        return np.minimum(_where_positive(self._sf, height, 1), 1)

    def ppf(self, p: ArrayLike) -> Result:
        """The value that a height of this law stays below with probability p.

        Parameters
        ----------
        p : array_like
            A probability, above 0 and below 1.

        Returns
        -------
        float or ndarray
            The height, in the unit of the law's heights.
        """
        p = probability(p, "p")
        return self._quantile(p, 1 - p)

    def isf(self, p: ArrayLike) -> Result:
        """The value that a height of this law exceeds with probability p.

        Parameters
        ----------
        p : array_like
            A probability, above 0 and below 1.

        Returns
        -------
        float or ndarray
            The height, in the unit of the law's heights.
        """
        p = probability(p, "p")
        return self._quantile(1 - p, p)

    @abstractmethod
    def _pdf(self, height: Floats) -> Floats: ...

    @abstractmethod
    def _cdf(self, height: Floats) -> Floats: ...

    @abstractmethod
    def _sf(self, height: Floats) -> Floats: ...

    def _quantile(self, below: Floats, beyond: Floats) -> Result:
        lower = np.asarray(below < beyond)
        height = np.empty(lower.shape)
        small, rare = np.asarray(below)[lower], np.asarray(beyond)[~lower]
        height[lower] = least_reaching(lambda h: self._cdf(h) >= small, small.size)
        height[~lower] = least_reaching(lambda h: self._sf(h) <= rare, rare.size)
        return height[()]


def _where_positive(function: Callable[[Floats], Floats], height: ArrayLike, otherwise: float) -> Result:
    height = finite(height, "height")
    values = np.full(height.shape, float(otherwise))
    values[height > 0] = function(height[height > 0])
    return values[()]


def series(values: ArrayLike, name: str) -> Floats:
    array = np.atleast_1d(nonnegative(values, name))
    if array.ndim > 1 or not array.size:
        raise DomainError(f"{name} must be a list of at least one value, not of shape {array.shape}")
    return array


def totals(values: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """The distinct values that have any weight, in rising order, and the weight of each."""
    distinct, places = np.unique(values[weights > 0], return_inverse=True)
    return distinct, np.bincount(places, weights[weights > 0]).astype(np.float64)


def waves_by_height(
    hs: ArrayLike, tz: ArrayLike, times: ArrayLike, name: str
) -> tuple[Floats, Floats, float]:
    """The distinct hs above 0, the number of waves at each, and the whole time, calms included.

    A table of `times` has a row for each hs and a column for each tz. Otherwise the three run side by side.
    """
    hs, tz, times = series(hs, "hs"), series(tz, "tz"), nonnegative(times, name)
    if times.ndim > 1:
        if times.shape != (hs.size, tz.size):
            raise DomainError(
                f"a table of {name} needs a row for each hs and a column for each tz:"
                f" shape {(hs.size, tz.size)}, not {times.shape}"
            )
        hs = hs[:, None]
    hs, tz, times = together(**{"hs": hs, "tz": tz, name: times})
    rough = (hs > 0) & (times > 0)
    if not rough.any():
        raise DomainError(f"there are no waves: hs or {name} is 0 everywhere")
    if (tz[rough] == 0).any():
        raise DomainError("tz must be above 0 wherever there are waves")
    with np.errstate(over="ignore"):
        heights, waves = totals(hs[rough], times[rough] / tz[rough])
        if not (0 < waves.sum() < np.inf and times.sum() < np.inf):
            raise DomainError(f"{name} over tz is beyond the range of float64")
    return heights, waves, float(times.sum())
