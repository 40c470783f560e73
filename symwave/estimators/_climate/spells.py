"""The durations of storms and calms, and their Weibull law (Battjes 1977, sections 4.3.1 and 4.3.2)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays.checks import Floats, Result, above, as_floats, nonnegative, probability, together
from ..._errors import DomainError
from .._extremes.laws import law_isf, law_mean, law_sf
from .._extremes.probability_paper import law_fit

_LEAST_SPELLS = 3


@dataclass(frozen=True)
class SpellLaw:
    """A spell lasts longer than d with probability exp(-(d / scale)^shape). The form is empirical."""

    scale: Result
    shape: Result

    @property
    def mean(self) -> Result:
        return law_mean("weibull", 0, self.scale, self.shape)

    def sf(self, duration: ArrayLike) -> Result:
        return law_sf("weibull", nonnegative(duration, "duration"), 0, self.scale, self.shape)

    def isf(self, p: ArrayLike) -> Result:
        """The duration that is exceeded with probability p."""
        return law_isf("weibull", p, 0, self.scale, self.shape)


@dataclass(frozen=True, eq=False)
class SeaSpells:
    """The durations of the whole storms and calms of a series.

    `share` is the share of the time above the threshold, and `rate` the number of storms in unit time. Both
    count the spells that a gap or an end cuts short, too.
    """

    storms: Floats
    calms: Floats
    share: float
    rate: float

    def storm_law(self) -> SpellLaw:
        """The shape from the longer half on Weibull paper, and the mean from `share` and `rate`."""
        return self._law(self.storms, self.share, "storms")

    def calm_law(self) -> SpellLaw:
        """The same for the calms."""
        return self._law(self.calms, 1 - self.share, "calms")

    def _law(self, durations: Floats, share: float, name: str) -> SpellLaw:
        # The step of the series distorts the short spells, so they stay out of the line.
        longer = np.sort(durations)[durations.size // 2 :]
        if np.unique(longer).size < _LEAST_SPELLS:
            raise DomainError(
                f"a law needs {_LEAST_SPELLS} different lengths in the longer half of the whole {name}"
            )
        fit = law_fit("weibull", durations, location=0, highest=longer.size)
        return spell_law(share, self.rate, np.asarray(fit.shape))


def spell_law(share: ArrayLike, rate: ArrayLike, shape: ArrayLike) -> SpellLaw:
    """The Weibull law of spells that begin `rate` times in unit time, and fill this share of the time.

    Houmb & Vik found shapes from 0.5 to 0.8, for storms and for calms.
    """
    share, rate, shape = together(
        share=probability(share, "share"), rate=above(rate, "rate"), shape=above(shape, "shape")
    )
    with np.errstate(all="ignore"):
        scale = share / rate / law_mean("weibull", 0, 1, shape)
    if not (np.isfinite(scale) & (scale > 1e-300)).all():
        raise DomainError("rate and shape give a scale beyond the range of float64")
    return SpellLaw(scale[()], shape.copy()[()])


def sea_spells(hs: ArrayLike, threshold: float, step: float) -> SeaSpells:
    """The storms, when hs is above the threshold, and the calms of a series with `step` between its values.

    NaN marks a gap. The series is taken as straight between its values.
    """
    hs, level, spacing = as_floats(hs, "hs"), above(threshold, "threshold"), above(step, "step")
    nonnegative(hs[~np.isnan(hs)], "hs")
    if hs.ndim != 1 or level.ndim or spacing.ndim:
        raise DomainError("hs must be a list, and threshold and step one number each")
    seen, stormy = ~np.isnan(hs[:-1] + hs[1:]), hs > level
    if not seen.any():
        raise DomainError("hs needs at least two values in a row")
    before = np.flatnonzero(seen & (stormy[:-1] != stormy[1:]))
    part, rising = (level - hs[before]) / (hs[before + 1] - hs[before]), stormy[before + 1]
    stormy_steps = (stormy[:-1] & stormy[1:]).sum() + np.where(rising, 1 - part, part).sum()
    # A value that only touches the threshold is two crossings at one time, and the storm goes on.
    times, first, repeats = np.unique(before + part, return_index=True, return_counts=True)
    times, kept = times[repeats == 1], first[repeats == 1]
    durations, is_storm = np.diff(times) * spacing, rising[kept][:-1]
    whole = np.diff(np.cumsum(~seen)[before[kept]]) == 0
    return SeaSpells(
        storms=durations[whole & is_storm],
        calms=durations[whole & ~is_storm],
        share=float(stormy_steps / seen.sum()),
        rate=float(times.size / (2 * seen.sum() * spacing)),
    )
