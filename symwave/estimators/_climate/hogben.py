"""Hogben's empirical law of Hs from wind speeds (Carter & Challenor 1981, section 5.3)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..._arrays.checks import Floats, Result, flag, nonnegative, together
from ..._errors import DomainError
from ...catalog._shared import OCEAN, SHELTERED
from .._common import Definition, return_exceedance
from .height_law import HeightLaw, series, summed, totals

# No mean wind over the sea comes near this, but codes for missing values do.
_MOST_KNOTS = 200


@dataclass(frozen=True, eq=False)
class HogbenLaw(HeightLaw):
    """Hogben's law of Hs in metres: a mixture of gamma laws, one for each wind speed.

    Attributes
    ----------
    knots : ndarray
        The distinct wind speeds in knots, in rising order.
    shares : ndarray
        The share of the time at each speed.
    means : ndarray
        The mean of the gamma law of Hs at each speed, in metres.
    stds : ndarray
        Its standard deviation at each speed, in metres.
    """

    knots: Floats
    shares: Floats
    means: Floats
    stds: Floats

    @property
    def mean(self) -> float:
        """The mean of Hs over all wind speeds, in metres."""
        return float(self.shares @ self.means)

    @property
    def std(self) -> float:
        """The standard deviation of Hs over all wind speeds, in metres."""
        return float(np.sqrt(self.shares @ (self.stds**2 + (self.means - self.mean) ** 2)))

    def return_value(
        self, period: ArrayLike, per_year: ArrayLike, *, definition: Definition = "maxima"
    ) -> Result:
        """The Hs with a given return period, by Hogben's law.

        Parameters
        ----------
        period : array_like
            The return period in years: above 1 by "maxima", and longer than one sea state.
        per_year : array_like
            The number of sea states in a year, above 0: 2922 if they last three hours.
        definition : {"maxima", "rate"}, default "maxima"
            By "maxima" a year's maximum exceeds the value with probability 1 / period. By "rate" the value is
            exceeded once in `period` years on average.

        Returns
        -------
        float or ndarray
            Hs in metres.
        """
        return self.isf(return_exceedance(period, per_year, definition=definition))

    @property
    def _shapes(self) -> Floats:
        return (self.means / self.stds) ** 2

    @property
    def _rates(self) -> Floats:
        return self.means / self.stds**2

    def _cdf(self, height: Floats) -> Floats:
        return summed(lambda h: special.gammainc(self._shapes, self._rates * h), self.shares, height)

    def _sf(self, height: Floats) -> Floats:
        return summed(lambda h: special.gammaincc(self._shapes, self._rates * h), self.shares, height)

    def _pdf(self, height: Floats) -> Floats:
        def term(h: Floats) -> Floats:
            logarithm = self._shapes * np.log(self._rates) + (self._shapes - 1) * np.log(h)
            return np.exp(logarithm - self._rates * h - special.gammaln(self._shapes))

        return summed(term, self.shares, height)


def hogben_law(knots: ArrayLike, counts: ArrayLike = 1, *, sheltered: bool = False) -> HogbenLaw:
    """Hogben's law of Hs at one wind speed, over a series of them, or over a histogram.

    At a speed W, Hs has a gamma law with mean sqrt(H^2 + (a W^n)^2) and standard deviation H (b + c W), where
    H is the height of the swell. The model is empirical, and was not validated in extreme winds.

    Parameters
    ----------
    knots : array_like
        One wind speed or a list of them, in knots, from 0 to 200.
    counts : array_like, default 1
        How often each speed was seen, in any unit: from 0, and not all 0.
    sheltered : bool, default False
        Take the coefficients for more sheltered sites, and not those for ocean sites.

    Returns
    -------
    HogbenLaw
        The law of Hs in metres, with its `mean`, `std`, quantiles and return values.

    References
    ----------
    Carter & Challenor 1981, section 5.3 and Table 5.3.

    Examples
    --------
    >>> from symwave import estimators
    >>> law = estimators.hogben_law([10, 20, 30], [50, 35, 15])  # synthetic
    >>> print(f"{law.mean:.2f} {law.isf(0.01):.2f}")
    3.03 8.29
    """
    sheltered = flag(sheltered, "sheltered")
    knots, counts = series(knots, "knots"), nonnegative(counts, "counts")
    if counts.ndim and counts.shape != knots.shape:
        raise DomainError(f"counts must have the shape of knots, {knots.shape}, not {counts.shape}")
    if knots.max() > _MOST_KNOTS:
        raise DomainError(f"knots must be at most {_MOST_KNOTS}, not {knots.max():g}")
    if not counts.any():
        raise DomainError("all counts are zero")
    knots, weights = totals(*together(knots=knots, counts=counts / counts.max()))
    swell, a, b, c, n = map(float, SHELTERED if sheltered else OCEAN)
    return HogbenLaw(knots, weights / weights.sum(), np.hypot(swell, a * knots**n), swell * (b + c * knots))
