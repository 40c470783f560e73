"""Fits to the upper tail of a sample (Carter & Challenor 1981, section 8; Pickands 1975)."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..._arrays.checks import Floats, Result, probability, samples, together, whole_number
from ..._base.display import rendered
from ..._errors import DomainError, FitError, known_name
from .._common import Definition, Limits, exceedance
from .tail_pivot import pivot_quantile

Rule = Literal["anderson-darling", "cramer-von-mises", "distance"]
Counts = NDArray[np.int64]

# For an exponential law of unknown scale: Stephens's factor 1 + b / n, and upper points of the limiting law.
CRITICAL = {
    "anderson-darling": (0.6, {0.1: 1.062, 0.05: 1.321, 0.025: 1.591, 0.01: 1.959}),
    "cramer-von-mises": (0.16, {0.1: 0.1745, 0.05: 0.2216, 0.025: 0.2706, 0.01: 0.3376}),
}
# A search tries every size up to this, and then steps of 1 %, so that its time grows only as the sample does.
_EVERY_SIZE = 1000

_QUARTILES = (
    "the law of the quartile estimates depends on the unknown shape, and on the search for the threshold"
)
_NEAREST = "the choice of the smallest distance changes the law of the mean excess in an unknown way"


@dataclass(frozen=True)
class TailFit:
    """A tail in which an excess over `threshold` has the law `symbolic.tail_sf(x, scale, shape)`.

    Attributes
    ----------
    threshold : float or ndarray
        The value at which the tail starts, in the unit of the values.
    scale : float or ndarray
        The scale of the excesses, in the unit of the values.
    shape : float or ndarray
        The generalised Pareto shape: 0 for an exponential tail, and below 0 for one that ends.
    count : int or ndarray
        The number of highest values that the tail holds.
    share : float or ndarray
        The share of all values that it stands for.
    distance : float or ndarray
        The Kolmogorov-Smirnov distance of their excesses from it.
    rejected : bool or ndarray or None
        True where the goodness-of-fit test refuses this very tail, or None if no test was made.
    why_no_limits : str
        Why the fit has no confidence limits. It is empty if limits exist.
    """

    threshold: Result
    scale: Result
    shape: Result
    count: np.int64 | Counts
    share: Result
    distance: Result
    rejected: np.bool_ | NDArray[np.bool_] | None
    why_no_limits: str
    _sample_size: int = field(repr=False)

    _repr_html_ = rendered("fit", "html")

    @property
    def upper_end(self) -> Result:
        """The highest value that the tail allows. A quartile fit can put it below values of the sample."""
        with np.errstate(divide="ignore"):
            return np.where(self.shape < 0, self.threshold - self.scale / self.shape, np.inf)[()]

    def return_value(
        self, period: ArrayLike, *, per_year: ArrayLike, definition: Definition = "maxima"
    ) -> Result:
        """The level with a given return period, by the fitted tail.

        Parameters
        ----------
        period : array_like
            The return period in years: above 1 by "maxima", and long enough that its value lies in the tail.
        per_year : array_like
            The number of independent values in a year, in the tail or not. It is above 0.
        definition : {"maxima", "rate"}, default "maxima"
            By "maxima" a year's maximum exceeds the value with probability 1 / period. By "rate" the value is
            exceeded once in `period` years on average.

        Returns
        -------
        float or ndarray
            The return value, in the unit of the values.
        """
        depth = np.log(self.share / self._exceedance(period, per_year, definition))
        with np.errstate(over="ignore"):
            return (self.threshold + self.scale * _growth(self.shape, depth))[()]

    def return_limits(
        self,
        period: ArrayLike,
        *,
        per_year: ArrayLike,
        level: float = 0.95,
        definition: Definition = "maxima",
    ) -> Limits:
        """Confidence limits on a return value, for independent values whose tail is exponential.

        They are exact for a given `count`. After a search they are those of the size that it kept, and
        approximate, as the values chose that size.

        Parameters
        ----------
        period : array_like
            The return period in years: above 1 by "maxima", and long enough that its value lies in the tail.
        per_year : array_like
            The number of independent values in a year, in the tail or not. It is above 0.
        level : float, default 0.95
            The confidence level, above 0 and below 1.
        definition : {"maxima", "rate"}, default "maxima"
            By "maxima" a year's maximum exceeds the value with probability 1 / period. By "rate" the value is
            exceeded once in `period` years on average.

        Returns
        -------
        Limits
            The lower and upper limits, in the unit of the values.

        Raises
        ------
        FitError
            If the fit has no limits, as `why_no_limits` says.
        """
        if self.why_no_limits:
            raise FitError(f"this fit has no confidence limits: {self.why_no_limits}")
        threshold, scale, count, n = self.threshold, self.scale, self.count, self._sample_size
        p = self._exceedance(period, per_year, definition)
        outside = (1 - probability(level, "level")) / 2
        outside, p = together(level=outside, periods=p)
        quantile = np.vectorize(pivot_quantile, otypes=[float])
        return Limits(*((threshold + scale * quantile(outside, up, count, n, p))[()] for up in (False, True)))

    def _exceedance(self, period: ArrayLike, per_year: ArrayLike, definition: Definition) -> Floats:
        p, share = together(period=exceedance(period, per_year, definition), samples=np.asarray(self.share))
        if (p > share * (1 + 1e-14)).any():
            raise DomainError("the period is too short: its value lies below the threshold of the tail")
        return p


def tail_pickands(values: ArrayLike, *, m: int | None = None, axis: int = -1) -> TailFit:
    """Pickands's fit of a generalised Pareto tail, from the m-th, 2m-th and 4m-th highest values.

    With those as z1, z2 and z4, the threshold is z4 and the shape is log2((z1 - z2) / (z2 - z4)). The fit has
    no confidence limits.

    Parameters
    ----------
    values : array_like
        Independent values in any unit, at most 1e150 in size. A sample has n >= 4 of them.
    m : int, optional
        A whole number from 1 to n / 4. By default it is that of the fit with the smallest Kolmogorov-Smirnov
        distance from its 4m - 1 excesses; an m for which two of the three values are equal is passed over.
    axis : int, default -1
        The axis along which each sample lies.

    Returns
    -------
    TailFit
        The `threshold` and `scale` in the unit of the values, and the `shape`, with return values.

    Raises
    ------
    FitError
        If no m gives three different values.

    References
    ----------
    Pickands 1975; Carter & Challenor 1981, section 8.

    Examples
    --------
    >>> from symwave import estimators
    >>> fit = estimators.tail_pickands([10, 4, 2, 1])  # synthetic
    >>> print(fit.threshold, fit.scale, fit.shape)
    1.0 3.0 1.0
    """
    ordered, outer = _descending(values, 4, axis)
    rows, n = ordered.shape
    # The threshold, scale, shape, count and distance of the best fit so far.
    best = np.full((5, rows), np.inf)
    for size in _sizes(1, n // 4) if m is None else [whole_number(m, "m", 1, n // 4)]:
        z1, z2, z4 = (ordered[:, size * j - 1] for j in (1, 2, 4))
        apart = np.flatnonzero((z1 > z2) & (z2 > z4))
        z1, z2, z4 = z1[apart], z2[apart], z4[apart]
        shape = np.log2((z1 - z2) / (z2 - z4))
        scale = (z2 - z4) / _growth(shape, np.log(2))
        excess = (ordered[apart, : 4 * size - 1] - z4[:, None]) / scale[:, None]
        fit = np.stack(
            [z4, scale, shape, np.full_like(z4, 4 * size - 1), _distance(_sf(excess, shape[:, None]))]
        )
        better = fit[4] < best[4, apart]
        best[:, apart[better]] = fit[:, better]
    if np.isinf(best[4]).any():
        raise FitError("the quartiles of the tail are not three different values, so they give no fit")
    threshold, scale, shape, count, distance = (row.reshape(outer)[()] for row in best)
    return TailFit(
        threshold, scale, shape, count.astype(np.int64), (count + 1) / n, distance, None, _QUARTILES, n
    )


def tail_exponential(
    values: ArrayLike,
    *,
    count: int | None = None,
    rule: Rule = "anderson-darling",
    significance: float = 0.05,
    least: int = 10,
    axis: int = -1,
) -> TailFit:
    """Fit an exponential tail by likelihood, to the excesses of the highest values over the next.

    The scale is the mean excess. Without `count`, the tail grows from `least` values until the
    goodness-of-fit test named by `rule` fails, and the last size that passed is kept. If the first size
    fails, it is kept and marked as `rejected`. A search passes over a size that would part equal values.

    Parameters
    ----------
    values : array_like
        Independent values in any unit, at most 1e150 in size. A sample has more of them than the tail.
    count : int, optional
        The number of highest values in the tail, from 2. It gives exact limits; a search gives approximate
        ones.
    rule : {"anderson-darling", "cramer-von-mises", "distance"}, default "anderson-darling"
        The goodness-of-fit test. "distance" keeps the size with the smallest Kolmogorov-Smirnov distance
        instead, and such a search gives no limits.
    significance : float, default 0.05
        The level of the test: 0.1, 0.05, 0.025 or 0.01.
    least : int, default 10
        The smallest tail that a search tries, from 2.
    axis : int, default -1
        The axis along which each sample lies.

    Returns
    -------
    TailFit
        The `threshold` and `scale` in the unit of the values, with return values and their limits.

    References
    ----------
    Carter & Challenor 1981, section 8.

    Examples
    --------
    >>> from symwave import estimators
    >>> fit = estimators.tail_exponential([7, 4, 3, 2, 1], count=3)  # synthetic
    >>> print(f"{fit.threshold} {fit.scale:.4f}")
    2.0 2.6667
    """
    known_name("rule", rule, (*CRITICAL, "distance"))
    if significance not in tuple(CRITICAL["anderson-darling"][1]):
        raise DomainError(f"significance must be 0.1, 0.05, 0.025 or 0.01, not {significance!r}")
    least = whole_number(least, "least", 2, 10**9)
    ordered, outer = _descending(values, least + 1 if count is None else 3, axis)
    rows, n = ordered.shape
    if count is not None:
        counts = np.full(rows, whole_number(count, "count", 2, n - 1))
        if (ordered[:, 0] == ordered[:, count]).any():
            raise DomainError(f"the {count + 1} highest values of a sample are equal, so it shows no spread")
    elif rule == "distance":
        counts = _nearest(ordered, least)
    else:
        counts = _tested(ordered, least, rule, significance)
    if not counts.all():
        raise FitError(f"no tail of {least} or more values stands above the next value")

    distance, rejected = np.empty(rows), np.zeros(rows, dtype=bool)
    for size in np.unique(counts):
        excess = _excesses(ordered, np.flatnonzero(counts == size), size)
        distance[counts == size] = _distance(np.exp(-excess))
        if rule != "distance":
            rejected[counts == size] = _fails(excess, rule, significance)

    def shaped(array: Any) -> Any:
        return array.reshape(outer)[()]

    threshold = ordered[np.arange(rows), counts]
    return TailFit(
        shaped(threshold),
        shaped(np.maximum(ordered - threshold[:, None], 0).sum(axis=-1) / counts),
        shaped(np.zeros(rows)),
        shaped(counts),
        shaped(counts / n),
        shaped(distance),
        None if rule == "distance" else shaped(rejected),
        _NEAREST if count is None and rule == "distance" else "",
        n,
    )


def statistic(excess: Floats, rule: str) -> Floats:
    """The test statistic of excesses in falling order, in units of their mean."""
    size = excess.shape[-1]
    middles = (np.arange(size, 0, -1) - 0.5) / size
    cdf = -np.expm1(-excess)
    if rule == "cramer-von-mises":
        return ((cdf - middles) ** 2).sum(axis=-1) + 1 / (12 * size)
    with np.errstate(divide="ignore"):
        return -size - 2 * (middles * np.log(cdf) - (1 - middles) * excess).sum(axis=-1)


def _fails(excess: Floats, rule: str, significance: float) -> NDArray[np.bool_]:
    (correction, points), size = CRITICAL[rule], excess.shape[-1]
    # A tie with the threshold comes from rounding, and would make Anderson and Darling's statistic infinite.
    # It is tested at the quantile of its rank.
    excess = np.where(excess > 0, excess, -np.log((np.arange(size) + 0.5) / size))
    return statistic(excess, rule) * (1 + correction / size) > points[significance]


def _tested(ordered: Floats, least: int, rule: str, significance: float) -> Counts:
    """For each sample, the last size that passed, or else the one that failed, or 0 if none was tested."""
    counts, stops = np.zeros((2, len(ordered)), dtype=np.int64)
    going = np.ones(len(ordered), dtype=bool)
    for size in _sizes(least, ordered.shape[-1] - 1):
        rows = np.flatnonzero(going & (ordered[:, size - 1] > ordered[:, size]))
        fails = _fails(_excesses(ordered, rows, size), rule, significance)
        stops[rows], counts[rows[~fails]], going[rows[fails]] = size, size, False
        if not going.any():
            break
    return np.where(counts > 0, counts, stops)


def _nearest(ordered: Floats, least: int) -> Counts:
    counts, best = np.zeros(len(ordered), dtype=np.int64), np.full(len(ordered), np.inf)
    for size in _sizes(least, ordered.shape[-1] - 1):
        rows = np.flatnonzero(ordered[:, size - 1] > ordered[:, size])
        distance = _distance(np.exp(-_excesses(ordered, rows, size)))
        better = distance < best[rows]
        counts[rows[better]], best[rows[better]] = size, distance[better]
    return counts


def _descending(values: ArrayLike, least: int, axis: int) -> tuple[Floats, tuple[int, ...]]:
    """One sample in each row, and the shape of the array of samples."""
    ordered = -np.sort(-samples(values, least, axis), axis=-1)
    if (np.abs(ordered) > 1e150).any():
        raise DomainError("values must be at most 1e150 in size")
    return ordered.reshape(-1, ordered.shape[-1]), ordered.shape[:-1]


def _sizes(first: int, last: int) -> Iterator[int]:
    while first < last:
        yield first
        first += 1 if first < _EVERY_SIZE else first // 100
    yield last


def _excesses(ordered: Floats, rows: NDArray[np.intp], size: int) -> Floats:
    excess = ordered[rows, :size] - ordered[rows, size, None]
    return excess / excess.mean(axis=-1, keepdims=True)


def _distance(sf: Floats) -> Floats:
    """The Kolmogorov-Smirnov distance, from the fitted probabilities above excesses in falling order."""
    size = sf.shape[-1]
    return np.abs(sf - (np.arange(size) + 0.5) / size).max(axis=-1) + 0.5 / size


def _growth(shape: Any, depth: Any) -> Floats:
    """The excess, in units of the scale, that is passed with probability exp(-depth)."""
    from scipy.special import exprel

    return depth * exprel(shape * depth)


def _sf(excess: Floats, shape: Floats) -> Floats:
    with np.errstate(all="ignore"):
        return np.exp(-np.where(shape == 0, excess, np.log1p(np.maximum(shape * excess, -1)) / shape))
