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
    """A spell lasts longer than d with probability exp(-(d / scale)^shape). The form is empirical.

    Attributes
    ----------
    scale : float or ndarray
        The scale, in the unit of time of the spells.
    shape : float or ndarray
        The Weibull shape.
    """

    scale: Result
    shape: Result

    @property
    def mean(self) -> Result:
        """The mean duration of a spell, in the unit of `scale`."""
        return law_mean("weibull", 0, self.scale, self.shape)

    def sf(self, duration: ArrayLike) -> Result:
        """The probability that a spell lasts longer than a given duration.

        Parameters
        ----------
        duration : array_like
            A duration from 0, in the unit of `scale`.

        Returns
        -------
        float or ndarray
            The probability.
        """
        return law_sf("weibull", nonnegative(duration, "duration"), 0, self.scale, self.shape)

    def isf(self, p: ArrayLike) -> Result:
        """The duration that a spell exceeds with probability p.

        Parameters
        ----------
        p : array_like
            A probability, above 0 and below 1.

        Returns
        -------
        float or ndarray
            The duration, in the unit of `scale`.
        """
        return law_isf("weibull", p, 0, self.scale, self.shape)


@dataclass(frozen=True, eq=False)
class SeaSpells:
    """The durations of the whole storms and calms of a series.

    `share` and `rate` count the spells that a gap or an end cuts short, too.

    Attributes
    ----------
    storms : ndarray
        The duration of each whole storm, in the unit of the series' step.
    calms : ndarray
        The duration of each whole calm, in the same unit.
    share : float
        The share of the time above the threshold.
    rate : float
        The number of storms in unit time.
    """

    storms: Floats
    calms: Floats
    share: float
    rate: float

    def storm_law(self) -> SpellLaw:
        """The Weibull law of the duration of a storm.

        The shape comes from the longer half of the storms on Weibull paper, which must hold 3 different
        lengths. The mean is share / rate.

        Returns
        -------
        SpellLaw
            The law, in the unit of the series' step.
        """
        return self._law(self.storms, self.share, "storms")

    def calm_law(self) -> SpellLaw:
        """The Weibull law of the duration of a calm.

        The shape comes from the longer half of the calms on Weibull paper, which must hold 3 different
        lengths. The mean is (1 - share) / rate.

        Returns
        -------
        SpellLaw
            The law, in the unit of the series' step.
        """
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
    """The Weibull law of the duration of storms or calms, from how often they come and the time they fill.

    Its mean is share / rate. Arguments broadcast.

    Parameters
    ----------
    share : array_like
        The share of the time that the spells fill, above 0 and below 1.
    rate : array_like
        The number of spells that begin in unit time, above 0.
    shape : array_like
        The Weibull shape, above 0. Houmb & Vik found shapes from 0.5 to 0.8, for storms and for calms.

    Returns
    -------
    SpellLaw
        The law, in the unit of time of `rate`.

    References
    ----------
    Battjes 1977, sections 4.3.1 and 4.3.2.

    Examples
    --------
    >>> from symwave import estimators
    >>> law = estimators.spell_law(0.1, 1 / 200, 0.7)  # a storm every 200 hours
    >>> print(f"{law.mean:.1f} {law.sf(48):.3f}")
    20.0 0.113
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
    """The durations of the storms and calms in a series of Hs.

    The series is taken as straight between its values.

    Parameters
    ----------
    hs : array_like
        A list of values from 0, evenly spaced in time, with at least two in a row. NaN marks a gap.
    threshold : float
        A storm is a time when `hs` is above this. It is above 0, in the unit of `hs`.
    step : float
        The time between values, above 0, in any unit.

    Returns
    -------
    SeaSpells
        The durations in the unit of `step`, with their Weibull laws.

    References
    ----------
    Battjes 1977, sections 4.3.1 and 4.3.2.

    Examples
    --------
    >>> from symwave import estimators
    >>> spells = estimators.sea_spells([1, 3, 3, 1, 1, 1, 3, 1], threshold=2, step=3)  # synthetic
    >>> spells.storms.tolist(), spells.calms.tolist()
    ([6.0, 3.0], [9.0])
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
