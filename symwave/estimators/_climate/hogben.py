"""Hogben's empirical law of Hs from wind speeds (Carter & Challenor 1981, section 5.3)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..._arrays.checks import Floats, Result, flag, nonnegative, together
from ..._errors import DomainError
from ...catalog._seas import OCEAN, SHELTERED
from .._common import Definition
from .._extremes.return_values import return_exceedance
from .._waves.sea_inputs import series, totals
from .height_law import HeightLaw, summed

# No mean wind over the sea comes near this, but codes for missing values do.
_MOST_KNOTS = 200


@dataclass(frozen=True, eq=False)
class HogbenLaw(HeightLaw):
    """The law of Hs in metres. For `shares[i]` of the time, a gamma law with `means[i]` and `stds[i]`."""

    knots: Floats
    shares: Floats
    means: Floats
    stds: Floats

    @property
    def mean(self) -> float:
        return float(self.shares @ self.means)

    @property
    def std(self) -> float:
        return float(np.sqrt(self.shares @ (self.stds**2 + (self.means - self.mean) ** 2)))

    def return_value(
        self, period: ArrayLike, per_year: ArrayLike, *, definition: Definition = "maxima"
    ) -> Result:
        """Hs for a period in years, with `per_year` sea states a year: 2922 if they last three hours."""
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
    """The law of Hs at one wind speed, over a series of them, or over a histogram with these `counts`.

    The coefficients are those of Table 5.3 for ocean sites, or for more `sheltered` ones. The model is
    empirical, and was not validated in extreme winds.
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
