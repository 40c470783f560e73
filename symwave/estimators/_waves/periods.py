"""The law of a wave's period, given its height."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ... import fast
from ..._arrays.checks import Floats, Result, above, nonnegative, probability, together
from ..._arrays.roots import bisect_bits
from ..._base.forking import cached_property
from ..._errors import DomainError
from ...fast._generated.crests import cosine
from ...fast._generated.periods import kappa_squared
from .cut_normal import CutNormal
from .period_inputs import WIDTHS, width_of

_NARROWEST = 1e-4
_HEIGHT_RATIOS = (1e-12, 100.0)
# Beyond these periods over tz each density is at its limit, to within 1e-300.
_SHORTEST, _LONGEST = 1e-70, 1e70


@dataclass(frozen=True, eq=False)
class PeriodGivenHeight:
    """The law of the period of waves of one height. Periods are in the units of `tz`; arguments broadcast."""

    law: str
    height: Result
    hs: Result
    tz: Result
    # nu or eps, as the law has it, and None for Bretschneider's.
    width: Result | None

    @property
    def mean(self) -> Result:
        if self.width is None:
            return self.tz
        variable, scale, exponent = self._variable
        return (self.tz * variable.moment(1 / exponent) * scale ** (-1 / exponent))[()]

    def pdf(self, period: ArrayLike) -> Result:
        tau = self._reduced(period)
        if self.width is None:
            return fast.bretschneider_period_pdf(tau) / self.tz
        variable, scale, exponent = self._variable
        tau = np.clip(tau, _SHORTEST, _LONGEST)
        t = np.minimum(scale * tau**exponent, 1e100)
        return (variable.pdf(t) * t * abs(exponent) / tau / self.tz)[()]

    def cdf(self, period: ArrayLike) -> Result:
        return self._tail(self._reduced(period), upper=False)[()]

    def sf(self, period: ArrayLike) -> Result:
        return self._tail(self._reduced(period), upper=True)[()]

    def ppf(self, p: ArrayLike) -> Result:
        """The period that such a wave stays below with probability p."""
        return self._quantile(p, upper=False)

    def isf(self, p: ArrayLike) -> Result:
        """The period that such a wave exceeds with probability p."""
        return self._quantile(p, upper=True)

    @cached_property
    def _variable(self) -> tuple[CutNormal, Floats, int]:
        """A variable that is scale * tau^exponent, with that scale and exponent."""
        width = np.asarray(self.width)
        # The amplitude is half the height, and sqrt(m0) is Hs / 4.
        ratio = np.asarray(2 * (self.height / self.hs) / width)
        if self.law == "longuet_higgins":
            return CutNormal(ratio, 0), ratio, 1
        return CutNormal(cosine(width) * ratio, 1), ratio / kappa_squared(width), -2

    def _reduced(self, period: ArrayLike) -> Floats:
        period, tz = together(period=nonnegative(period, "period"), tz=np.asarray(self.tz))
        with np.errstate(over="ignore", under="ignore"):
            return period / tz

    def _tail(self, tau: Floats, upper: bool) -> Floats:
        if self.width is None:
            exponent = -((math.gamma(1.25) * np.minimum(tau, _LONGEST)) ** 4)
            return np.asarray(np.exp(exponent) if upper else -np.expm1(exponent))
        variable, scale, power = self._variable
        with np.errstate(divide="ignore", over="ignore", under="ignore"):
            t = np.minimum(scale * tau ** float(power), 1e100)
        return np.asarray(variable.sf(t) if upper == (power > 0) else variable.cdf(t))

    def _quantile(self, p: ArrayLike, upper: bool) -> Result:
        p, tz = together(p=probability(p, "p"), tz=np.asarray(self.tz))

        def is_past(tau: Floats) -> Floats:
            # The smaller tail keeps its digits.
            own, other = self._tail(tau, upper), self._tail(tau, not upper)
            return np.where(p <= 0.5, own > p, other < 1 - p) != upper

        tau, _ = bisect_bits(is_past, p.shape)
        return (tz * np.fmin(tau, 1e300))[()]


def period_given_height(
    height: ArrayLike,
    hs: ArrayLike,
    tz: ArrayLike,
    *,
    law: str,
    eps: ArrayLike | None = None,
    nu: ArrayLike | None = None,
) -> PeriodGivenHeight:
    """The law of the period of waves of this height, crest to trough, in a sea with Hs = 4 sqrt(m0).

    `law` is bretschneider, longuet_higgins (with `nu`) or cavanie (with `eps`). The mean period of all waves
    is taken to be `tz`. Longuet-Higgins's negative periods are left out. Battjes 1977, section 3.2.3.
    """
    given = width_of(law, WIDTHS, eps=eps, nu=nu)
    for name, width in given.items():
        _require_between(width, name, _NARROWEST, 1)
    arrays = together(height=above(height, "height"), hs=above(hs, "hs"), tz=above(tz, "tz"), **given)
    with np.errstate(over="ignore", under="ignore"):
        _require_between(arrays[0] / arrays[1], "height over hs", *_HEIGHT_RATIOS)
    own = [array.copy()[()] for array in arrays]
    return PeriodGivenHeight(law, own[0], own[1], own[2], own[3] if given else None)


def _require_between(values: Floats, name: str, low: float, high: float) -> None:
    outside = np.extract((values < low) | (values > high), values)
    if outside.size:
        raise DomainError(f"{name} must be from {low:g} to {high:g}, not {outside[0]:g}")
