"""Battjes's long-term law of individual waves (Carter & Challenor 1981, section 6.1)."""

from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays.checks import Floats, Result, above, nonnegative
from ..._base.display import rendered
from ..._errors import DomainError, FitError, known_name
from ...catalog._shared import SECONDS_A_YEAR
from .._common import Definition, return_exceedance
from .height_law import HeightLaw, summed, waves_by_height

Form = Literal["exponential", "weibull", "weibull3"]

_POINTS = 20


@dataclass(frozen=True)
class BattjesFit:
    """A line on probability paper: a wave exceeds h with chance exp(-((h - location) / scale)^shape).

    Attributes
    ----------
    location : float
        The location, in the unit of the wave heights.
    scale : float
        The scale, in the unit of the wave heights.
    shape : float
        The Weibull shape.
    waves_per_year : float
        The mean number of waves in a year.
    """

    location: float
    scale: float
    shape: float
    waves_per_year: float

    _repr_html_ = rendered("fit", "html")

    def return_value(self, period: ArrayLike, *, definition: Definition = "maxima") -> Result:
        """The height of an individual wave with a given return period, by the fitted line.

        Parameters
        ----------
        period : array_like
            The return period in years: above 1 by "maxima", and long enough for the line to give a positive
            height.
        definition : {"maxima", "rate"}, default "maxima"
            By "rate" the height is exceeded once in `period` years on average. By "maxima" it is exceeded
            during one year in `period`, and the waves are taken as independent.

        Returns
        -------
        float or ndarray
            The height, crest to trough, in the unit of `scale`.
        """
        chance = return_exceedance(period, self.waves_per_year, definition=definition)
        height = self.location + self.scale * (-np.log(chance)) ** (1 / self.shape)
        if np.any(height <= 0):
            raise DomainError("period is so short that the fitted line gives no positive height")
        return height


@dataclass(frozen=True, eq=False)
class BattjesLaw(HeightLaw):
    """The law of the height of one wave, crest to trough, when `shares[i]` of all waves come at `hs[i]`.

    Attributes
    ----------
    hs : ndarray
        The distinct significant wave heights above 0, in rising order. Heights are in their unit.
    shares : ndarray
        The share of all waves at each.
    waves_per_year : float
        The mean number of waves in a year.
    """

    hs: Floats
    shares: Floats
    waves_per_year: float

    def return_value(self, period: ArrayLike, *, definition: Definition = "maxima") -> Result:
        """The wave height with a given return period, if no sea state ever exceeds those of the diagram.

        That is too low for periods beyond the length of the record: use `fit` for them.

        Parameters
        ----------
        period : array_like
            The return period in years: above 1 by "maxima", and longer than the time between waves.
        definition : {"maxima", "rate"}, default "maxima"
            By "rate" the height is exceeded once in `period` years on average. By "maxima" it is exceeded
            during one year in `period`, and the waves are taken as independent.

        Returns
        -------
        float or ndarray
            The height, crest to trough, in the unit of `hs`.
        """
        return self.isf(return_exceedance(period, self.waves_per_year, definition=definition))

    def fit(self, form: Form = "weibull", heights: ArrayLike | None = None) -> BattjesFit:
        """Battjes's extrapolation: a least-squares line through the law of heights, on probability paper.

        The law must have two or more different `hs`.

        Parameters
        ----------
        form : {"exponential", "weibull", "weibull3"}, default "weibull"
            "exponential" has shape 1, "weibull" has location 0, and "weibull3" takes the location that makes
            the points straightest.
        heights : array_like, optional
            At least 3 different heights above 0, in the unit of `hs`, at which the line is fitted. By default
            there are 20 even steps up to twice the largest hs.

        Returns
        -------
        BattjesFit
            The line's `location`, `scale` and `shape`, with return values.
        """
        known_name("form", form, get_args(Form))
        if self.hs.size < 2:
            raise DomainError("all hs are equal, so there is no climate to extrapolate")
        default = 2 * self.hs[-1] * np.arange(1, _POINTS + 1) / _POINTS
        heights = np.unique(above(default if heights is None else heights, "heights"))
        if heights.size < 3:
            raise DomainError(f"this method needs at least 3 different heights, not {heights.size}")
        below, beyond = self._cdf(heights), self._sf(heights)
        if min(below[0], beyond[-1]) < 1e-300:
            raise DomainError("heights reach so far that the law is 0 or 1 in float64")
        variate = -np.where(below < 0.5, np.log1p(-np.minimum(below, 0.5)), np.log(beyond))
        if form == "exponential":
            scale, location, _ = _line(variate, heights)
            return BattjesFit(location, scale, 1.0, self.waves_per_year)
        location = _straightest(np.log(variate), heights) if form == "weibull3" else 0.0
        slope, intercept, _ = _line(np.log(variate), np.log(heights - location))
        return BattjesFit(location, float(np.exp(intercept)), 1 / slope, self.waves_per_year)

    def _cdf(self, height: Floats) -> Floats:
        return summed(lambda h: -np.expm1(-2 * (h / self.hs) ** 2), self.shares, height)

    def _sf(self, height: Floats) -> Floats:
        return summed(lambda h: np.exp(-2 * (h / self.hs) ** 2), self.shares, height)

    def _pdf(self, height: Floats) -> Floats:
        def term(h: Floats) -> Floats:
            ratio = np.minimum(h / self.hs, 100)
            return 4 * ratio * np.exp(-2 * ratio**2) / self.hs

        return summed(term, self.shares, height)


def battjes_law(hs: ArrayLike, tz: ArrayLike, counts: ArrayLike = 1, *, calms: float = 0) -> BattjesLaw:
    """Battjes's long-term law of the height of an individual wave, over a climate of sea states.

    A wave exceeds h with the mean of exp(-2 (h / hs)^2), weighted by counts / tz.

    Parameters
    ----------
    hs : array_like
        Significant wave heights from 0, in any unit: the rows of a scatter diagram, or a series of sea
        states.
    tz : array_like
        Mean zero-up-crossing periods in seconds, above 0 wherever there are waves: the columns of the
        diagram, or side by side with `hs`.
    counts : array_like, default 1
        For a diagram, `counts[i, j]` is how often `hs[i]` was seen with `tz[j]`, from 0, in any unit. For a
        series it may weight each state.
    calms : float, default 0
        How often it was calm, from 0, in the unit of `counts`. Calms hold no waves but take time. They may
        also be given as hs = 0.

    Returns
    -------
    BattjesLaw
        The law, crest to trough and in the unit of `hs`, with `waves_per_year`, return values and a `fit`.

    References
    ----------
    Carter & Challenor 1981, section 6.1 and eq. 6.2.

    Examples
    --------
    >>> from symwave import estimators
    >>> law = estimators.battjes_law([1, 3, 6], [6, 9], [[50, 10], [15, 20], [0, 5]])  # synthetic
    >>> print(f"{law.return_value(50):.2f}")
    16.96
    """
    heights, waves, time = waves_by_height(hs, tz, counts, "counts")
    still = nonnegative(calms, "calms")
    if still.ndim:
        raise DomainError("calms must be one number")
    return BattjesLaw(heights, waves / waves.sum(), float(SECONDS_A_YEAR * (waves.sum() / (time + still))))


def _line(x: Floats, y: Floats) -> tuple[float, float, float]:
    """The slope, the intercept, and the share of the variance of y that the line leaves."""
    dx, dy = x - x.mean(), y - y.mean()
    if not (dx @ dx > 0 and dx @ dy > 0):
        raise FitError("the law does not change over these heights, so no line fits")
    slope = dx @ dy / (dx @ dx)
    return float(slope), float(y.mean() - slope * x.mean()), float(((dy - slope * dx) ** 2).sum() / (dy @ dy))


def _straightest(variate: Floats, heights: Floats) -> float:
    """The location below the lowest height that maximises the correlation on Weibull paper."""
    from scipy.optimize import minimize_scalar

    def unexplained(log_distance: float) -> float:
        return _line(variate, np.log(heights - heights[0] + np.exp(log_distance)))[2]

    grid = np.log(heights[-1]) + np.linspace(-14, 4, 181)
    best = int(np.argmin([unexplained(point) for point in grid]))
    if best in (0, grid.size - 1):
        raise FitError("the three-parameter fit did not converge: no location makes the points straightest")
    found = minimize_scalar(unexplained, bounds=grid[[best - 1, best + 1]], options={"xatol": 1e-10})
    return float(heights[0] - np.exp(found.x))
