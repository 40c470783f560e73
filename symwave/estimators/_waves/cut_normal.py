"""A normal variable of mean `centre` >= 0 and variance 1, kept above 0 and weighted by its power 0 or 1.

Given the height, Longuet-Higgins's period is the first, and Cavanie's curvature the second.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from ..._arrays.checks import Floats
from ..._arrays.rules import gauss_legendre

_SHARES, _WEIGHTS = gauss_legendre(12)
# Past this centre, the first two terms of a moment's asymptotic series are exact in float64.
_FAR = 1e5


def _normal_pdf(z: Floats) -> Floats:
    return np.exp(-np.square(z) / 2) / math.sqrt(2 * math.pi)


@dataclass(frozen=True, eq=False)
class CutNormal:
    centre: Floats
    power: int

    def pdf(self, t: Floats) -> Floats:
        return t**self.power * _normal_pdf(t - self.centre) / self._beyond(-self.centre)

    def sf(self, t: Floats) -> Floats:
        return np.minimum(self._beyond(t - self.centre) / self._beyond(-self.centre), 1)

    def cdf(self, t: Floats) -> Floats:
        t, centre = np.broadcast_arrays(t, self.centre)
        between = np.array(special.ndtr(t - centre) - special.ndtr(-centre))
        if self.power:
            between = np.array(centre * between + _normal_pdf(centre) - _normal_pdf(t - centre))
        # Near 0 those differences cancel, and the density is smooth enough for a short rule.
        near = t * (1 + centre) < 2
        points = t[near, None] * _SHARES
        between[near] = points**self.power * _normal_pdf(points - centre[near, None]) @ _WEIGHTS * t[near]
        return np.minimum(between / self._beyond(-centre), 1)

    def moment(self, order: float) -> Floats:
        """The mean of the variable to a power above -1."""
        p, near, far = order + self.power, np.minimum(self.centre, _FAR), np.maximum(self.centre, _FAR)
        even = math.gamma((p + 1) / 2) * special.hyp1f1(-p / 2, 0.5, -(near**2) / 2)
        odd = math.gamma(p / 2 + 1) * special.hyp1f1((1 - p) / 2, 1.5, -(near**2) / 2) * math.sqrt(2) * near
        exact = 2 ** (p / 2 - 1) * (even + odd) / math.sqrt(math.pi) / self._beyond(-self.centre)
        return np.where(self.centre < _FAR, exact, far**order * (1 + p * (p - 1) / 2 / far / far))

    def _beyond(self, z: Floats) -> Floats:
        """The weight above centre + z."""
        return self.centre * special.ndtr(-z) + _normal_pdf(z) if self.power else special.ndtr(-z)
