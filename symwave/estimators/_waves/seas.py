"""One sea state: its highest wave in the units of Hs, and the Tucker-Draper estimate of Hs."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ... import fast
from ..._arrays.checks import Floats, Result, above, axis_last, finite, flag, probability, together
from ..._errors import DomainError


@dataclass(frozen=True, eq=False)
class SeaHighest:
    """The law of the highest of `count` waves. Heights are in the units of `hs`, and arguments broadcast."""

    hs: Result
    count: Result
    crest: bool = False

    @property
    def mean(self) -> Result:
        return self._unit * fast.highest_mean(self.count)

    @property
    def std(self) -> Result:
        return self._unit * fast.highest_std(self.count)

    @property
    def mode(self) -> Result:
        return self._unit * fast.highest_mode(self.count)

    def pdf(self, height: ArrayLike) -> Result:
        return fast.highest_pdf(self._reduced(height), self.count) / self._unit

    def cdf(self, height: ArrayLike) -> Result:
        return fast.highest_cdf(self._reduced(height), self.count)

    def sf(self, height: ArrayLike) -> Result:
        return fast.highest_sf(self._reduced(height), self.count)

    def ppf(self, p: ArrayLike) -> Result:
        """The height that the highest stays below with probability p."""
        p, unit = together(p=probability(p, "p"), hs=np.asarray(self._unit))
        return unit * fast.highest_ppf(p, self.count)

    def isf(self, p: ArrayLike) -> Result:
        """The height that the highest exceeds with probability p."""
        p, unit = together(p=probability(p, "p"), hs=np.asarray(self._unit))
        return unit * fast.highest_isf(p, self.count)

    @property
    def _unit(self) -> Result:
        # Crests are in units of sqrt(m0) = Hs / 4, and a wave is twice its crest.
        return self.hs / (4 if self.crest else 2)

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
) -> SeaHighest:
    """The law of the highest wave, crest to trough, in a steady sea with Hs = 4 sqrt(m0).

    Give the `count` of zero-up-crossing waves, or `duration` and `tz` in one unit of time. With `crest` it is
    the law of the highest crest above the mean level. Carter & Challenor 1981, section 3.5.
    """
    if count is None and duration is not None and tz is not None:
        duration, tz = together(duration=above(duration, "duration"), tz=above(tz, "tz"))
        if (duration < tz).any():
            raise DomainError("duration must be at least tz, and in the same unit of time")
        count = duration / tz
    elif count is None or duration is not None or tz is not None:
        raise DomainError("give either count, or both duration and tz")
    crest = flag(crest, "crest")
    hs, count = together(hs=above(hs, "hs"), count=_count(count, 1))
    return SeaHighest(hs.copy()[()], count.copy()[()], crest)


class TuckerDraper(NamedTuple):
    """An estimate of Hs, and its standard error, both in the units of the crests."""

    hs: Result
    standard_error: Result


def tucker_draper(crests: ArrayLike, troughs: ArrayLike, count: ArrayLike, *, axis: int = -1) -> TuckerDraper:
    """Hs from the two highest crests and two deepest troughs of a record of `count` zero-up-crossing waves.

    `crests` are heights above the mean level and `troughs` are depths below it, so both are positive. Give at
    most one of each from a wave, in any order: the two largest are used. The standard error is exact for
    independent Rayleigh crests and troughs; waves that come in groups scatter more (see docs/topics/seas.md).
    Carter & Challenor 1981, sections 3.2 and 3.3.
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


def _count(values: ArrayLike, least: int) -> Floats:
    count = finite(values, "count")
    outside = (count < least) | (count > 1e18)
    if outside.any():
        raise DomainError(f"the count of waves must be from {least} to 1e18, not {count[outside].flat[0]:g}")
    return count


def _sorted_side(values: ArrayLike, name: str, axis: int) -> Floats:
    array = np.sort(axis_last(finite(values, name), axis))
    if array.shape[-1] < 2:
        raise DomainError(f"this method needs at least 2 {name}, not {array.shape[-1]}")
    if (array[..., -2] <= 0).any():
        raise DomainError(f"the two largest {name} must be above 0: give distances from the mean level")
    return array
