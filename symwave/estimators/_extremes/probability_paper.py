"""Probability paper, and the straight line through all the data (Carter & Challenor 1981, section 4)."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays.checks import Floats, Result, finite, probability, samples, together, whole_number
from ..._base.display import rendered
from ..._errors import DomainError, FitError
from .._common import Definition, exceedance
from .laws import LARGEST_GAMMA_SHAPE, LAWS, checked_shape, law_isf, lookup

# On a logarithmic height axis: the law of the reduced variate, its sign, and the power that turns the slope
# into the shape. A Weibull value's logarithm has the Gumbel law turned round.
_LOGARITHMIC = {
    "lognormal": ("normal", 1, 1),
    "weibull": ("gumbel", -1, -1),
    "frechet": ("gumbel", 1, 1),
    "reversed_weibull": ("gumbel", 1, -1),
}
# Logarithms of the gap between the location and the nearest value, over the range of the values.
_GAPS = np.array([-28, -22, -16, -12, -9, -7, -5, -4, -3, -2, -1, 0, 1, 2, 3, 5, 7, 9.0])
_SHAPES = np.linspace(np.log(0.02), np.log(LARGEST_GAMMA_SHAPE) - 1e-9, 12)


class LawPaper(NamedTuple):
    """The coordinates of a sample's sorted values on probability paper, along the last axis.

    Attributes
    ----------
    reduced : ndarray
        The reduced variate of each value's plotting position. It has no unit.
    height : ndarray
        The values themselves; on lognormal, weibull and frechet paper ln(x - location); and on
        reversed_weibull paper -ln(location - x).
    """

    reduced: Floats
    height: Floats


@dataclass(frozen=True)
class LawFit:
    """A law read from the least-squares line on its paper.

    Attributes
    ----------
    law : str
        The name of the law.
    location : float or ndarray
        The location, in the unit of the values.
    scale : float or ndarray
        The scale, in the unit of the values.
    shape : float or ndarray or None
        The shape, or None if the law has none.
    correlation : float or ndarray
        The correlation of the fitted points on the paper.
    why_no_limits : str
        Why such a fit has no confidence limits.
    """

    law: str
    location: Result
    scale: Result
    shape: Result | None
    correlation: Result

    why_no_limits: ClassVar[str] = (
        "ranked values are neither independent nor of equal variance, so the limits of a regression do not "
        "apply, and nothing justifies the law beyond the data"
    )

    _repr_html_ = rendered("fit", "html")

    def return_value(
        self, period: ArrayLike, *, per_year: ArrayLike, definition: Definition = "maxima"
    ) -> Result:
        """The level with a given return period, by the law fitted on probability paper.

        Parameters
        ----------
        period : array_like
            The return period in years: above 1 by "maxima", and long enough to hold more than one value.
        per_year : array_like
            The number of independent values in a year, above 0.
        definition : {"maxima", "rate"}, default "maxima"
            By "maxima" a year's maximum exceeds the value with probability 1 / period. By "rate" the value is
            exceeded once in `period` years on average.

        Returns
        -------
        float or ndarray
            The return value, in the unit of the values.
        """
        p = exceedance(period, per_year, definition)
        return law_isf(self.law, p, self.location, self.scale, self.shape)


def law_paper(
    law: str,
    values: ArrayLike,
    *,
    position: ArrayLike = 0.44,
    location: ArrayLike | None = None,
    shape: ArrayLike | None = None,
    axis: int = -1,
) -> LawPaper:
    """Place a sample on the probability paper that makes a law a straight line.

    The i-th lowest of n values is plotted at the probability (i - a) / (n + 1 - 2 a), where a is `position`.
    `symbolic.law_paper` derives the axes.

    Parameters
    ----------
    law : str
        "normal", "lognormal", "gamma", "cauchy", "weibull", "exponential", "rayleigh", "gumbel", "frechet" or
        "reversed_weibull".
    values : array_like
        The values, in any unit. A sample has two or more finite ones, which are not all equal.
    position : array_like, default 0.44
        The a of the plotting position, from 0 and below 1; or the n rising probabilities themselves.
    location : array_like, optional
        The location, which lognormal, weibull, frechet and reversed_weibull paper need, and no other takes.
        It lies below all the values, or for reversed_weibull above them. Give one, or one for each sample.
    shape : array_like, optional
        The shape, from 1e-12 to 1,000, which gamma paper needs, and no other takes.
    axis : int, default -1
        The axis along which each sample lies.

    Returns
    -------
    LawPaper
        The `reduced` variates and the `height` coordinates of the sorted values.

    References
    ----------
    Carter & Challenor 1981, section 4.

    Examples
    --------
    >>> from symwave import estimators
    >>> estimators.law_paper("weibull", [4, 1, 2], position=0, location=0).reduced.round(4)  # synthetic
    array([-1.2459, -0.3665,  0.3266])
    """
    ordered = np.sort(samples(values, 2, axis), axis=-1)
    known = _third_parameter(law, location, shape, ordered)
    if known is None and LAWS[law].shaped:
        raise DomainError(f"{law} paper needs the {'shape' if law == 'gamma' else 'location'}")
    reduced, height = _coordinates(law, ordered, _positions(position, ordered.shape[-1]), known)
    return LawPaper(np.broadcast_to(reduced, height.shape).copy(), height)


def law_fit(
    law: str,
    values: ArrayLike,
    *,
    position: ArrayLike = 0.44,
    location: ArrayLike | None = None,
    shape: ArrayLike | None = None,
    highest: int | None = None,
    axis: int = -1,
) -> LawFit:
    """Fit a law by the least-squares line of height on reduced variate, on its probability paper.

    The i-th lowest of n values is plotted at the probability (i - a) / (n + 1 - 2 a), where a is `position`.
    A location or shape that the paper needs, if it is not given, is chosen to make the points straightest.

    Parameters
    ----------
    law : str
        "normal", "lognormal", "gamma", "cauchy", "weibull", "exponential", "rayleigh", "gumbel", "frechet" or
        "reversed_weibull".
    values : array_like
        The values, in any unit. A sample has 3 or more finite ones, or 4 if a location or shape is to be
        chosen.
    position : array_like, default 0.44
        The a of the plotting position, from 0 and below 1; or the n rising probabilities themselves.
    location : array_like, optional
        The location of a lognormal, weibull, frechet or reversed_weibull law. It lies below all the fitted
        values, or for reversed_weibull above them. Give one, or one for each sample.
    shape : array_like, optional
        The shape of a gamma law, from 1e-12 to 1,000.
    highest : int, optional
        Fit only so many of the highest points: at least as many as a sample needs. By default, all.
    axis : int, default -1
        The axis along which each sample lies.

    Returns
    -------
    LawFit
        The `location` and `scale` in the unit of the values, and any `shape`, with return values.

    Raises
    ------
    FitError
        If no location or shape makes the points straightest.

    References
    ----------
    Carter & Challenor 1981, section 4.

    Examples
    --------
    >>> from symwave import estimators
    >>> maxima = [8.1, 9.4, 7.6, 10.9, 8.8, 9.0, 7.9, 12.2, 8.5, 9.7]  # synthetic
    >>> fit = estimators.law_fit("gumbel", maxima)
    >>> print(f"{fit.location:.2f} {fit.scale:.2f} {fit.return_value(50, per_year=1):.2f}")
    8.56 1.19 13.22
    """
    searched = lookup(law).shaped and location is None and shape is None
    least = 4 if searched else 3
    ordered = np.sort(samples(values, least, axis), axis=-1)
    n = ordered.shape[-1]
    count = n if highest is None else whole_number(highest, "highest", least, n)
    positions, ordered = _positions(position, n)[:, -count:], samples(ordered[..., -count:], least)
    known = _third_parameter(law, location, shape, ordered)
    if searched:
        if ((np.diff(ordered, axis=-1) > 0).sum(axis=-1) < 2).any():
            raise DomainError("a fit of three parameters needs at least 3 different values")
        known = _straightest(law, ordered, positions)
    intercept, slope, unexplained = _line(*_coordinates(law, ordered, positions, known))
    if not (np.isfinite(unexplained) & (slope > 0)).all():
        raise FitError(f"the points have no line on {law} paper in float64")
    correlation = np.sqrt(1 - unexplained)[()]
    if known is None:
        return LawFit(law, intercept[()], slope[()], None, correlation)
    if law == "gamma":
        return LawFit(law, intercept[()], slope[()], known[()], correlation)
    scale = np.exp(LAWS[law].side * intercept)
    return LawFit(law, known[()], scale[()], (slope ** _LOGARITHMIC[law][2])[()], correlation)


def _third_parameter(
    law: str, location: ArrayLike | None, shape: ArrayLike | None, ordered: Floats
) -> Floats | None:
    """What the paper needs, for each sample, if it is given."""
    lookup(law)
    if location is not None and law not in _LOGARITHMIC:
        raise DomainError(f"on {law} paper the location comes from the line, so it cannot be given")
    if shape is not None and law in _LOGARITHMIC:
        raise DomainError(f"on {law} paper the shape comes from the line, so it cannot be given")
    if location is None and shape is None:
        return None
    given = checked_shape(law, shape) if location is None else finite(location, "location")
    known, _ = together(given=given, samples=ordered[..., 0])
    if known.shape != ordered.shape[:-1]:
        raise DomainError("give one location or shape, or one for each sample")
    return known.copy()


def _positions(position: ArrayLike, n: int) -> Floats:
    """The probabilities below and above each point, as two rows."""
    given = finite(position, "position")
    if not given.ndim:
        if not 0 <= given < 1:
            raise DomainError(f"position must be from 0 and below 1, such as 0.44, not {given:g}")
        below = (np.arange(1, n + 1) - given) / (n + 1 - 2 * given)
        return np.stack([below, below[::-1]])
    if given.shape != (n,) or (np.diff(probability(given, "position")) <= 0).any():
        raise DomainError(f"an array of positions must be {n} rising probabilities")
    return np.stack([given, 1 - given])


def _reduced(law: str, positions: Floats, shape: Floats | None = None) -> Floats:
    if law in _LOGARITHMIC:
        plain, sign, _ = _LOGARITHMIC[law]
        return sign * _reduced(plain, positions[::sign, ::sign])[::sign]
    (below, above), found = positions, LAWS[law]
    low = below <= 0.5
    return np.concatenate([found.ppf(below[low], shape), found.isf(above[~low], shape)], axis=-1)


def _coordinates(law: str, ordered: Floats, positions: Floats, known: Floats | None) -> tuple[Floats, Floats]:
    if known is None:
        return _reduced(law, positions), ordered
    if law == "gamma":
        return _reduced(law, positions, known[..., None]), ordered
    side = LAWS[law].side
    distance = side * (ordered - known[..., None])
    if (distance <= 0).any():
        raise DomainError(
            f"on {law} paper all values must be {'above' if side > 0 else 'below'} the location"
        )
    return _reduced(law, positions), side * np.log(distance)


def _line(reduced: Floats, height: Floats) -> tuple[Floats, Floats, Floats]:
    """The intercept, the slope, and the share of the heights' variance that the line leaves."""
    with np.errstate(all="ignore"):
        across, up = (part - part.mean(axis=-1, keepdims=True) for part in (reduced, height))
        unit = np.abs(up).max(axis=-1)
        up = up / unit[..., None]
        slope = (across * up).sum(axis=-1) / (across * across).sum(axis=-1)
        unexplained = ((up - slope[..., None] * across) ** 2).sum(axis=-1) / (up * up).sum(axis=-1)
        return height.mean(axis=-1) - slope * unit * reduced.mean(axis=-1), slope * unit, unexplained


def _straightest(law: str, ordered: Floats, positions: Floats) -> Floats:
    """The shape of a gamma law, or the location of another, that gives the highest correlation."""
    flat = ordered.reshape(-1, ordered.shape[-1])
    if law == "gamma":
        found = _minimum(
            lambda t, rows: _line(_reduced(law, positions, np.exp(t)[..., None]), flat[rows])[2],
            _SHAPES,
            len(flat),
            (
                "gamma paper is straightest as the shape falls below 0.02; give the shape",
                "gamma paper is straightest as the shape passes 1000; fit the normal law, or give the shape",
            ),
        )
        return np.exp(found).reshape(ordered.shape[:-1])
    side, reduced = LAWS[law].side, _reduced(law, positions)
    nearest, extent = flat[:, 0 if side > 0 else -1], np.ptp(flat, axis=-1)
    shares = np.abs(flat - nearest[:, None]) / extent[:, None]
    limit = {"lognormal": "fit the normal law, or ", "weibull": ""}.get(law, "fit the gumbel law, or ")
    found = _minimum(
        lambda t, rows: _line(reduced, side * np.log1p(shares[rows] * np.exp(-t)[..., None]))[2],
        _GAPS,
        len(flat),
        (
            f"{law} paper is straightest as the location meets the nearest value; give the location",
            f"{law} paper is straightest as the location moves away without end; {limit}give the location",
        ),
    )
    return (nearest - side * extent * np.exp(found)).reshape(ordered.shape[:-1])


def _minimum(function: Callable, grid: Floats, count: int, at_ends: tuple[str, str]) -> Floats:
    """For each of `count` rows, the t between the ends of the grid at which function(t, row) is least."""
    from scipy.optimize.elementwise import find_minimum

    rows = np.arange(count)
    best = np.argmin([function(np.asarray(t), rows) for t in grid], axis=0)
    for end, reason in zip((0, len(grid) - 1), at_ends, strict=True):
        if (best == end).any():
            raise FitError(reason)
    result = find_minimum(
        lambda t, rows: function(t, rows.astype(int)),
        (grid[best - 1], grid[best], grid[best + 1]),
        args=(rows,),
        tolerances={"xatol": 1e-7, "frtol": 1e-14},
    )
    if not result.success.all():
        raise FitError("the search for the straightest line did not converge")
    return result.x
