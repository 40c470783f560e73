"""One sea state: its highest wave in the units of Hs, and estimates of Hs from a record's extremes."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ... import fast
from ..._arrays.checks import (
    Floats,
    Result,
    above,
    axis_last,
    finite,
    flag,
    probability,
    refusing,
    samples,
    single,
    together,
    whole_number,
)
from ..._errors import DomainError

_UNCHANGED = np.float64(1)


@dataclass(frozen=True, eq=False)
class SeaHighest:
    """The law of the highest of `count` waves. Heights are in the units of `hs`, and arguments broadcast.

    Attributes
    ----------
    hs : float or ndarray
        The significant wave height, 4 sqrt(m0).
    count : float or ndarray
        The number of zero-up-crossing waves.
    crest : bool
        Whether heights are those of crests above the mean level, or else from crest to trough.
    rms_factor : float or ndarray
        The r.m.s. wave height over hs / sqrt(2).
    """

    hs: Result
    count: Result
    crest: bool = False
    rms_factor: Result = _UNCHANGED

    @property
    def mean(self) -> Result:
        """The expected height of the highest wave or crest, in the unit of `hs`."""
        return self._unit * fast.highest_mean(self.count)

    @property
    def std(self) -> Result:
        """The standard deviation of the highest wave or crest, in the unit of `hs`."""
        return self._unit * fast.highest_std(self.count)

    @property
    def mode(self) -> Result:
        """The most probable height of the highest wave or crest, in the unit of `hs`."""
        return self._unit * fast.highest_mode(self.count)

    def pdf(self, height: ArrayLike) -> Result:
        """The probability density of the highest wave or crest.

        Parameters
        ----------
        height : array_like
            A finite height, in the unit of `hs`.

        Returns
        -------
        float or ndarray
            The density, per unit of height.
        """
        return fast.highest_pdf(self._reduced(height), self.count) / self._unit

    def cdf(self, height: ArrayLike) -> Result:
        """The probability that the highest wave or crest is at most a given height.

        Parameters
        ----------
        height : array_like
            A finite height, in the unit of `hs`.

        Returns
        -------
        float or ndarray
            The probability.
        """
        return fast.highest_cdf(self._reduced(height), self.count)

    def sf(self, height: ArrayLike) -> Result:
        """The probability that the highest wave or crest exceeds a given height.

        Parameters
        ----------
        height : array_like
            A finite height, in the unit of `hs`.

        Returns
        -------
        float or ndarray
            The probability.
        """
        return fast.highest_sf(self._reduced(height), self.count)

    def ppf(self, p: ArrayLike) -> Result:
        """The height that the highest wave or crest stays below with probability p.

        Parameters
        ----------
        p : array_like
            A probability, above 0 and below 1.

        Returns
        -------
        float or ndarray
            The height, in the unit of `hs`.
        """
        p, unit = together(p=probability(p, "p"), hs=np.asarray(self._unit))
        return unit * fast.highest_ppf(p, self.count)

    def isf(self, p: ArrayLike) -> Result:
        """The height that the highest wave or crest exceeds with probability p.

        Parameters
        ----------
        p : array_like
            A probability, above 0 and below 1.

        Returns
        -------
        float or ndarray
            The height, in the unit of `hs`.
        """
        p, unit = together(p=probability(p, "p"), hs=np.asarray(self._unit))
        return unit * fast.highest_isf(p, self.count)

    @property
    def _unit(self) -> Result:
        # Crests are in units of sqrt(m0) = Hs / 4, and a wave is twice its crest.
        return self.rms_factor * self.hs / (4 if self.crest else 2)

    def _reduced(self, height: ArrayLike) -> Floats:
        height, unit = together(height=finite(height, "height"), hs=np.asarray(self._unit))
        return height / unit


def sea_highest(
    hs: ArrayLike,
    count: ArrayLike | None = None,
    *,
    duration: ArrayLike | None = None,
    tz: ArrayLike | None = None,
    crest: bool = False,
    rms_factor: ArrayLike = 1,
) -> SeaHighest:
    """The law of the highest wave, crest to trough, in a steady sea.

    The highest stays below h with probability (1 - exp(-2 (h / hs)^2))^count. A crest is half its wave.
    Arguments broadcast.

    Parameters
    ----------
    hs : array_like
        The significant wave height 4 sqrt(m0), above 0, in any unit.
    count : array_like, optional
        The number of zero-up-crossing waves, from 1 to 1e18. Give it, or both `duration` and `tz`.
    duration : array_like, optional
        How long the sea lasts: at least `tz`, and in the same unit of time.
    tz : array_like, optional
        The mean zero-up-crossing period, above 0.
    crest : bool, default False
        Give the law of the highest crest above the mean level instead.
    rms_factor : array_like, default 1
        The r.m.s. wave height over hs / sqrt(2), above 0 and at most 1. Longuet-Higgins found 0.925 for storm
        waves, as a high crest is seldom next to an equally deep trough. It does not apply to crests.

    Returns
    -------
    SeaHighest
        The law in the unit of `hs`, with its `mean`, `std`, `mode` and quantiles.

    References
    ----------
    Carter & Challenor 1981, section 3.5.

    Examples
    --------
    >>> from symwave import estimators
    >>> law = estimators.sea_highest(4, duration=3 * 3600, tz=8)
    >>> print(f"{law.mean:.2f} {law.ppf(0.99):.2f}")
    7.87 9.72
    """
    if count is None and duration is not None and tz is not None:
        duration, tz = together(duration=above(duration, "duration"), tz=above(tz, "tz"))
        if (duration < tz).any():
            raise DomainError("duration must be at least tz, and in the same unit of time")
        count = duration / tz
    elif count is None or duration is not None or tz is not None:
        raise DomainError("give either count, or both duration and tz")
    crest = flag(crest, "crest")
    factor = above(rms_factor, "rms_factor")
    refusing(factor, factor > 1, "rms_factor must be at most 1")
    if crest and (factor != 1).any():
        raise DomainError("rms_factor is for heights from crest to trough, and does not apply to crests")
    hs, count, _ = together(hs=above(hs, "hs"), count=_count(count, 1), rms_factor=factor)
    return SeaHighest(hs.copy()[()], count.copy()[()], crest, factor.copy()[()])


class TuckerDraper(NamedTuple):
    """An estimate of Hs, and its standard error, both in the units of the crests.

    Attributes
    ----------
    hs : float or ndarray
        The significant wave height, 4 sqrt(m0).
    standard_error : float or ndarray
        Its standard error, for independent Rayleigh crests and troughs.
    """

    hs: Result
    standard_error: Result


def tucker_draper(crests: ArrayLike, troughs: ArrayLike, count: ArrayLike, *, axis: int = -1) -> TuckerDraper:
    """Estimate Hs from the two highest crests and two deepest troughs of a record.

    Hs is (highest crest + deepest trough) / E1 + (second crest + second trough) / E2, where Ei is the
    expected i-th highest of `count` Rayleigh crests over sqrt(m0). The standard error is exact for
    independent Rayleigh crests and troughs; waves that come in groups scatter more (see docs/topics/seas.md).

    Parameters
    ----------
    crests : array_like
        Two or more heights above the mean level, in any unit and any order, with at most one from a wave. The
        two largest are used, and must be above 0.
    troughs : array_like
        Two or more depths below the mean level, so positive too, given in the same way.
    count : array_like
        The number of zero-up-crossing waves in the record, from 2 to 1e18.
    axis : int, default -1
        The axis along which each record's crests and troughs lie.

    Returns
    -------
    TuckerDraper
        `hs` and its `standard_error`, in the unit of the crests.

    References
    ----------
    Carter & Challenor 1981, sections 3.2 and 3.3.

    Examples
    --------
    >>> from symwave import estimators
    >>> hs, error = estimators.tucker_draper([3.3, 2.9], [3.1, 2.8], 100)  # synthetic
    >>> print(f"{hs:.2f} +- {error:.2f}")
    3.98 +- 0.27
    """
    sides = [_sorted_side(crests, "crests", axis), _sorted_side(troughs, "troughs", axis)]
    highest, deepest, count = together(
        crests=sides[0][..., -1], troughs=sides[1][..., -1], count=_count(count, 2)
    )
    # The part-waves at the two ends of a record may each add a crest or a trough.
    if (max(side.shape[-1] for side in sides) > count + 2).any():
        raise DomainError("there are more crests or troughs than waves: give at most one of each from a wave")
    if ((sides[0][..., 0] == highest) & (sides[1][..., 0] == deepest)).any():
        raise DomainError("all crests of a record are equal, and so are its troughs: it is not a random sea")
    distinct, places = np.unique(count, return_inverse=True)
    first, second = (np.asarray(fast.highest_mean(distinct, rank=rank))[places] for rank in (1, 2))
    hs = (highest + deepest) / first + (sides[0][..., -2] + sides[1][..., -2]) / second
    return TuckerDraper(hs, hs * fast.tucker_draper_error(count))


class SubgroupHs(NamedTuple):
    """An estimate of Hs from the highest crests of subgroups, and its standard error, in the crests' unit.

    Attributes
    ----------
    hs : float or ndarray
        The significant wave height, 4 sqrt(m0).
    standard_error : float or ndarray
        Its standard error, for independent crests.
    """

    hs: Result
    standard_error: Result


def subgroup_hs(crests: ArrayLike, groups: int, *, eps: float = 0, axis: int = -1) -> SubgroupHs:
    """Estimate Hs from the mean of the highest crests in subgroups of a record, by Cartwright's method.

    Hs is 4 times the sum of those crests over the sum of their expected values in units of sqrt(m0). It is
    unbiased for independent crests, and its error falls as the groups grow in number.

    Parameters
    ----------
    crests : array_like
        All the crests of a record, in the order of time, as heights above the mean level in any unit.
    groups : int
        The number of runs to cut them into, from 1 to the number of crests. Where that does not divide
        evenly, the first runs are one crest longer.
    eps : float, default 0
        The spectral width, from 0 to below 1, if the crests are all the maxima. 0 is for Rayleigh's law.
    axis : int, default -1
        The axis along which each record's crests lie.

    Returns
    -------
    SubgroupHs
        `hs` and its `standard_error`, in the unit of the crests.

    References
    ----------
    Cartwright 1958, end of section 3.

    Examples
    --------
    >>> from symwave import estimators
    >>> hs, error = estimators.subgroup_hs([1.2, 2.1, 0.7, 1.5, 0.9, 1.8, 1.1, 0.4], groups=2)  # synthetic
    >>> print(f"{hs:.2f} +- {error:.2f}")
    3.97 +- 0.80
    """
    heights, eps = samples(crests, 2, axis, "crests"), single(finite(eps, "eps"), "eps")
    if not 0 <= eps < 1:
        raise DomainError(f"eps must be from 0 to below 1, not {eps:g}")
    groups = whole_number(groups, "groups", 1, heights.shape[-1])
    size, longer = divmod(heights.shape[-1], groups)
    starts = size * np.arange(groups) + np.minimum(np.arange(groups), longer)
    sizes, numbers = np.array([size, size + 1]), np.array([groups - longer, longer])
    expected = numbers @ fast.highest_mean(sizes, eps)
    hs = 4 * np.maximum.reduceat(heights, starts, axis=-1).sum(axis=-1) / expected
    if (hs <= 0).any():
        raise DomainError("the highest crests must be above 0 on average: give heights above the mean level")
    return SubgroupHs(hs, hs * np.sqrt(numbers @ fast.highest_std(sizes, eps) ** 2) / expected)


def _count(values: ArrayLike, least: int) -> Floats:
    count = finite(values, "count")
    return refusing(
        count, (count < least) | (count > 1e18), f"the count of waves must be from {least} to 1e18"
    )


def _sorted_side(values: ArrayLike, name: str, axis: int) -> Floats:
    array = np.sort(axis_last(finite(values, name), axis))
    if array.shape[-1] < 2:
        raise DomainError(f"this method needs at least 2 {name}, not {array.shape[-1]}")
    if (array[..., -2] <= 0).any():
        raise DomainError(f"the two largest {name} must be above 0: give distances from the mean level")
    return array
