"""The highest wave over a run of sea states (Carter & Challenor 1981, eq. 6.1)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays.checks import Floats
from ..._base.forking import cached_property
from ..._errors import DomainError, PrecisionError
from .height_law import HeightLaw, summed, waves_by_height

_NEGLIGIBLE = 1e-18
_STEPS = tuple(2**power for power in range(8, 16))
# Past this, exp(-u) is 0 in float64.
_LARGEST_EXPONENT = 800


@dataclass(frozen=True, eq=False)
class StormHighest(HeightLaw):
    """The law of the highest wave, crest to trough, when `counts[i]` waves come at `hs[i]`.

    Attributes
    ----------
    hs : ndarray
        The distinct significant wave heights above 0, in rising order. Heights are in their unit.
    counts : ndarray
        The number of waves at each.
    """

    hs: Floats
    counts: Floats

    @property
    def mean(self) -> float:
        """The expected height of the highest wave, in the unit of `hs`."""
        heights, weights = self._rule
        return float(weights @ heights)

    @property
    def std(self) -> float:
        """The standard deviation of the highest wave, in the unit of `hs`."""
        heights, weights = self._rule
        return self.mean * float(np.sqrt(weights @ (heights / self.mean - 1) ** 2))

    @cached_property
    def mode(self) -> float:
        """The most probable height of the highest wave, in the unit of `hs`.

        It is the highest peak of the density. A short, high sea state can add a second one.
        """
        from scipy.optimize import brentq

        heights = self._rule[0]
        rising = self._log_slope(heights) > 0
        peaks = [
            brentq(lambda h: self._log_slope(np.asarray(h)), *heights[i : i + 2], xtol=1e-300, rtol=1e-14)
            for i in np.flatnonzero(rising[:-1] & ~rising[1:])
        ]
        return float(max(peaks, key=self.pdf))

    @cached_property
    def _rule(self) -> tuple[Floats, Floats]:
        """Heights and their probabilities, by the trapezoidal rule in the logarithm of the height."""
        low, high = self.ppf(_NEGLIGIBLE), self.isf(_NEGLIGIBLE)
        for steps in _STEPS:
            heights = np.geomspace(low, high, steps + 1)
            weights = heights * self._pdf(heights) * np.log(high / low) / steps
            if abs(2 * weights[::2].sum() - 1) < 1e-12:
                return heights, weights / weights.sum()
        raise PrecisionError("the law of the highest wave could not be integrated")

    def _cdf(self, height: Floats) -> Floats:
        return np.exp(self._log_cdf(height))

    def _sf(self, height: Floats) -> Floats:
        return -np.expm1(self._log_cdf(height))

    def _pdf(self, height: Floats) -> Floats:
        return np.exp(self._log_cdf(height) - np.log(height)) * self._growth(height)

    def _exponent(self, height: Floats) -> Floats:
        return np.clip(2 * (height / self.hs) ** 2, 1e-300, _LARGEST_EXPONENT)

    def _log_cdf(self, height: Floats) -> Floats:
        def term(h: Floats) -> Floats:
            u = self._exponent(h)
            # ln u is taken from the height, as u itself may underflow.
            low = np.log(2) + 2 * np.log(h / self.hs) + np.log(-np.expm1(-u) / u)
            return np.where(u < 1, low, np.log1p(-np.exp(-u)))

        return summed(term, self.counts, height)

    def _growth(self, height: Floats) -> Floats:
        """d ln F / d ln h."""
        return summed(lambda h: _wave_growth(self._exponent(h)), self.counts, height)

    def _log_slope(self, height: Floats) -> Floats:
        """d ln pdf / d ln h, from pdf = F growth / h."""

        def change(h: Floats) -> Floats:
            u = self._exponent(h)
            return _wave_growth(u) * (2 - 2 * u - _wave_growth(u))

        growth = self._growth(height)
        return growth + summed(change, self.counts, height) / growth - 1


def _wave_growth(u: Floats) -> Floats:
    """d ln F / d ln h for one wave, where F = 1 - exp(-u)."""
    return 2 * u * np.exp(-u) / -np.expm1(-u)


def storm_highest(hs: ArrayLike, tz: ArrayLike, duration: ArrayLike) -> StormHighest:
    """The law of the highest wave in a run of steady sea states, such as a storm or a measured year.

    The highest stays below h with the product over the states of (1 - exp(-2 (h / hs)^2))^(duration / tz).

    Parameters
    ----------
    hs : array_like
        The significant wave height of each state, from 0, in any unit. A state with hs = 0 is a calm.
    tz : array_like
        The mean zero-up-crossing period of each state, above 0 wherever there are waves.
    duration : array_like
        The length of each state, from 0, in the unit of `tz`: one number, one for each state, or a table with
        a row for each `hs` and a column for each `tz`. The run must hold at least one wave.

    Returns
    -------
    StormHighest
        The law, crest to trough and in the unit of `hs`, with its `mean`, `std`, `mode` and quantiles.

    References
    ----------
    Carter & Challenor 1981, eq. 6.1.

    Examples
    --------
    >>> from symwave import estimators
    >>> storm = estimators.storm_highest([6, 9, 7], [8, 10, 9], 3 * 3600)  # synthetic
    >>> print(f"{storm.mean:.2f} {storm.ppf(0.9):.2f}")
    17.45 19.34
    """
    heights, counts, _ = waves_by_height(hs, tz, duration, "duration")
    if counts.sum() < 1:
        raise DomainError("the run holds less than one wave; duration must be in the same unit of time as tz")
    return StormHighest(heights, counts)
