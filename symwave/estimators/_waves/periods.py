"""The joint laws of height and period: a wave's period given its height, and the chance that it breaks."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ... import fast
from ..._arrays.checks import Floats, Result, above, between, finite, nonnegative, probability, together
from ..._arrays.roots import bisect_bits
from ..._base.forking import cached_property
from ..._errors import DomainError, known_name
from ...fast._shared import cosine, kappa_squared
from .cut_normal import CutNormal

# The name of each law's spectral width.
_WIDTHS = {"bretschneider": None, "longuet_higgins": "nu", "cavanie": "eps"}

_NARROWEST = 1e-4
_HEIGHT_RATIOS = (1e-12, 100.0)
# Beyond these periods over tz each density is at its limit, to within 1e-300.
_SHORTEST, _LONGEST = 1e-70, 1e70


@dataclass(frozen=True, eq=False)
class PeriodGivenHeight:
    """The law of the period of waves of one height. Periods are in the units of `tz`; arguments broadcast.

    Attributes
    ----------
    law : str
        The name of the joint law of height and period.
    height : float or ndarray
        The height of the waves, crest to trough, in the unit of `hs`.
    hs : float or ndarray
        The significant wave height, 4 sqrt(m0).
    tz : float or ndarray
        The mean period of all waves.
    width : float or ndarray or None
        nu or eps, as the law has it, and None for Bretschneider's.
    """

    law: str
    height: Result
    hs: Result
    tz: Result
    width: Result | None

    @property
    def mean(self) -> Result:
        """The mean period of waves of this height, in the unit of `tz`."""
        if self.width is None:
            return self.tz
        variable, scale, exponent = self._variable
        return (self.tz * variable.moment(1 / exponent) * scale ** (-1 / exponent))[()]

    def pdf(self, period: ArrayLike) -> Result:
        """The probability density of the period of a wave of this height.

        Parameters
        ----------
        period : array_like
            A period from 0, in the unit of `tz`.

        Returns
        -------
        float or ndarray
            The density, per unit of period.
        """
        tau = self._reduced(period)
        if self.width is None:
            return fast.bretschneider_period_pdf(tau) / self.tz
        variable, scale, exponent = self._variable
        tau = np.clip(tau, _SHORTEST, _LONGEST)
        t = np.minimum(scale * tau**exponent, 1e100)
        return (variable.pdf(t) * t * abs(exponent) / tau / self.tz)[()]

    def cdf(self, period: ArrayLike) -> Result:
        """The probability that the period of a wave of this height is at most a given value.

        Parameters
        ----------
        period : array_like
            A period from 0, in the unit of `tz`.

        Returns
        -------
        float or ndarray
            The probability.
        """
        return self._tail(self._reduced(period), upper=False)[()]

    def sf(self, period: ArrayLike) -> Result:
        """The probability that the period of a wave of this height exceeds a given value.

        Parameters
        ----------
        period : array_like
            A period from 0, in the unit of `tz`.

        Returns
        -------
        float or ndarray
            The probability.
        """
        return self._tail(self._reduced(period), upper=True)[()]

    def ppf(self, p: ArrayLike) -> Result:
        """The value that the period of a wave of this height stays below with probability p.

        Parameters
        ----------
        p : array_like
            A probability, above 0 and below 1.

        Returns
        -------
        float or ndarray
            The period, in the unit of `tz`.
        """
        return self._quantile(p, upper=False)

    def isf(self, p: ArrayLike) -> Result:
        """The value that the period of a wave of this height exceeds with probability p.

        Parameters
        ----------
        p : array_like
            A probability, above 0 and below 1.

        Returns
        -------
        float or ndarray
            The period, in the unit of `tz`.
        """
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
    """The law of the period of waves of a given height.

    Longuet-Higgins's negative periods are left out. Arguments broadcast.

    Parameters
    ----------
    height : array_like
        The wave height, crest to trough: from 1e-12 to 100 times `hs`, and in its unit.
    hs : array_like
        The significant wave height 4 sqrt(m0), above 0, in any unit.
    tz : array_like
        The mean zero-up-crossing period, above 0, in any unit. It is taken as the mean period of all waves.
    law : str
        The joint law of height and period: "bretschneider", "longuet_higgins" or "cavanie".
    eps : array_like, optional
        The spectral width from 1e-4 to 1, for "cavanie" alone.
    nu : array_like, optional
        The spectral width from 1e-4 to 1, for "longuet_higgins" alone.

    Returns
    -------
    PeriodGivenHeight
        The law in the unit of `tz`, with its `mean` and quantiles.

    References
    ----------
    Battjes 1977, section 3.2.3.

    Examples
    --------
    >>> from symwave import estimators
    >>> law = estimators.period_given_height(8, hs=4, tz=8, law="longuet_higgins", nu=0.3)
    >>> print(f"{law.ppf(0.05):.2f} to {law.ppf(0.95):.2f} s")
    7.01 to 8.99 s
    """
    given = _width_of(law, _WIDTHS, eps=eps, nu=nu)
    for name, width in given.items():
        between(width, name, _NARROWEST, 1)
    arrays = together(height=above(height, "height"), hs=above(hs, "hs"), tz=above(tz, "tz"), **given)
    with np.errstate(over="ignore", under="ignore"):
        between(arrays[0] / arrays[1], "height over hs", *_HEIGHT_RATIOS)
    own = [array.copy()[()] for array in arrays]
    return PeriodGivenHeight(law, own[0], own[1], own[2], own[3] if given else None)


def breaking_probability(
    hs: ArrayLike,
    tz: ArrayLike,
    *,
    law: str = "bretschneider",
    eps: ArrayLike | None = None,
    nu: ArrayLike | None = None,
    steepness: ArrayLike = 0.15,
    gravity: ArrayLike = 9.80665,
) -> Result:
    """The share of waves that are steep enough to break in deep water.

    Those are the waves whose height over deep-water wavelength exceeds `steepness`. The mean period of each
    joint law is taken to be `tz`. The laws differ widely: see docs/topics/periods.md. Arguments broadcast.

    Parameters
    ----------
    hs : array_like
        The significant wave height, from 0: in metres with the default `gravity`. A calm gives 0.
    tz : array_like
        The mean zero-up-crossing period, above 0: in seconds with the default `gravity`.
    law : str, default "bretschneider"
        The joint law of height and period: "bretschneider", "longuet_higgins", "cavanie" or "overvik_houmb".
    eps : array_like, optional
        The spectral width from 0 to 1, for "cavanie" and "overvik_houmb" alone. For the second it is below 1.
    nu : array_like, optional
        The spectral width from 0 to 1, for "longuet_higgins" alone.
    steepness : array_like, default 0.15
        The height over wavelength at which a wave breaks, above 0.
    gravity : array_like, default 9.80665
        The acceleration of gravity, above 0, in the units of `hs` and `tz`.

    Returns
    -------
    float or ndarray
        The probability that a wave breaks.

    References
    ----------
    Battjes 1977, eqs. 3.65 and 3.73.

    Examples
    --------
    >>> from symwave import estimators
    >>> print(f"{estimators.breaking_probability(5, 7):.4f}")
    0.0602
    """
    width = _width_of(law, _WIDTHS | {"overvik_houmb": "eps"}, eps=eps, nu=nu)
    hs, tz, steepness, gravity, *widths = together(
        hs=nonnegative(hs, "hs"),
        tz=above(tz, "tz"),
        steepness=above(steepness, "steepness"),
        gravity=above(gravity, "gravity"),
        **width,
    )
    # Mantissas and exponents apart, so that no partial product leaves float64.
    mantissas, exponents = np.frexp([steepness, gravity, tz, tz, hs])
    with np.errstate(divide="ignore", over="ignore", under="ignore"):
        reduced = mantissas[:-1].prod(axis=0) / (np.pi * np.abs(mantissas[-1]))
        limit = np.ldexp(reduced, exponents[:-1].sum(axis=0) - exponents[-1])
    return getattr(fast, f"{law}_steepness_sf")(limit, *widths)


def _width_of(law: str, widths: dict[str, str | None], **given: ArrayLike | None) -> dict[str, Floats]:
    """The one width that the law takes, by name. A width that it would ignore is refused."""
    known_name("law", law, widths)
    for name, value in given.items():
        if value is None and name == widths[law]:
            raise DomainError(f"the law {law} needs the spectral width {name}")
        if value is not None and name != widths[law]:
            raise DomainError(f"the law {law} takes no {name}")
    return {name: finite(value, name) for name, value in given.items() if value is not None}
