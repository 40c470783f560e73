"""What the analysis of a record gives."""

import os
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ... import __version__
from ..._base.display import rendered
from .._files.table import Floats
from .._reading.provenance import SourceFile


@dataclass(frozen=True, kw_only=True)
class HighestLaw:
    """The law of the highest of a record's waves or crests, if they are independent.

    Attributes
    ----------
    mean : float
        The expected height, in the record's own unit.
    lower : float
        The height that the highest stays below with probability 0.025.
    upper : float
        The height that it exceeds with probability 0.025, so that it lies between the two with 0.95.
    exceedance : float
        The chance of a higher one than was observed.
    """

    mean: float
    lower: float
    upper: float
    exceedance: float


@dataclass(frozen=True, kw_only=True, eq=False)
class Record:
    """The figures of an elevation record, with heights in its own unit and times in seconds.

    A figure that the record does not define is None, and `unavailable` says why. Equations are those of
    Cartwright & Longuet-Higgins 1956.

    Attributes
    ----------
    source : str
        How a message names the data.
    unit : str
        The unit of the elevations, or empty if it is unknown.
    start : datetime64 or None
        If the record has dates, its seconds count from this time in UTC.
    samples : int
        The number of samples used.
    missing : int
        The number of missing values.
    repeated : int
        The number of rows left out because the time stamp came before.
    rate : float
        Samples per second.
    duration : float
        The length of the record, without its gaps.
    up_crossings : int
        The number of up-crossings of the mean level.
    waves : int
        The number of whole waves, each from one up-crossing to the next.
    hm0 : float
        The significant wave height, as four standard deviations.
    tz : float
        The mean period of the whole waves, with crossings interpolated.
    tp : float or None
        The period of the spectrum's highest bin.
    h_third : float or None
        The mean height of the highest `waves // 3` waves.
    h_max : float
        The height of the highest wave, crest to trough.
    h_max_time : float
        The time at which that wave starts.
    h_max_law : HighestLaw
        The predicted law of the highest wave, by Rayleigh's law.
    h_max_forristall_law : HighestLaw
        The same by Forristall 1978.
    crest_max : float
        The highest crest above the mean level.
    crest_max_law : HighestLaw
        The predicted law of the highest crest, by Rayleigh's law.
    crest_max_second_order_law : HighestLaw or None
        The same by Forristall 2000. A record of no stated unit is taken to be in metres.
    mean_steepness : float or None
        2 pi hm0 / (g T1^2), for the mean period T1 = m0 / m1 of the spectrum.
    ursell : float or None
        hm0 / (k^2 depth^3), for the wave number k at T1. It is 0 in deep water.
    crests : ndarray
        The crest of each whole wave, above the mean level.
    tucker_draper_hs : float or None
        Hs from the two highest crests and the two deepest troughs.
    tucker_draper_standard_error : float or None
        Its standard error for independent waves, which is too small for real seas.
    eps_spectrum : float or None
        The spectral width from the moments of the spectrum (eq. 1.20).
    eps_sampled : float or None
        The same for the samples themselves, with sin(pi f / rate) for f. The maxima are tested against this.
    eps_negative_maxima : float or None
        The spectral width from the share of negative maxima (eq. 3.7).
    eps_crest_moments : float or None
        The spectral width from the moments of the maxima (eq. 4.10).
    chi_square : float or None
        The statistic of the test of Rice's law (section 7): ten classes of equal probability, and 8 degrees
        of freedom.
    chi_square_p : float or None
        The p-value of that test, which takes the maxima as independent.
    maxima : ndarray
        Every local maximum, and every local minimum with its sign changed.
    frequencies : ndarray
        The frequencies of `spectrum`, in Hz.
    spectrum : ndarray
        Welch's variance density per Hz, with Hann windows that overlap by half.
    gaps : ndarray
        A row for each gap, with the times of the samples on either side of it.
    spikes : ndarray
        A row for each spike, with its first and last time.
    flats : ndarray
        A row for each flat stretch, with its first and last time.
    uneven_steps : int
        The number of steps that are over 1% off the median step.
    unavailable : dict
        Why each figure that is None is so, by its name.
    notes : tuple of str
        What was assumed or noticed, a sentence each.
    warnings : tuple of str
        Guesses of the reader that change the figures.
    version : str
        The version of symwave that gave the result.
    files : tuple of SourceFile
        The files that were read.
    options : dict
        The keywords of `record` that give this result again.
    """

    source: str
    unit: str
    start: np.datetime64 | None
    samples: int
    missing: int
    repeated: int
    rate: float
    duration: float
    up_crossings: int
    waves: int
    hm0: float
    tz: float
    tp: float | None
    h_third: float | None
    h_max: float
    h_max_time: float
    h_max_law: HighestLaw
    crest_max: float
    crest_max_law: HighestLaw
    tucker_draper_hs: float | None
    tucker_draper_standard_error: float | None
    eps_spectrum: float | None
    eps_sampled: float | None
    eps_negative_maxima: float | None
    eps_crest_moments: float | None
    chi_square: float | None
    chi_square_p: float | None
    maxima: Floats
    frequencies: Floats
    spectrum: Floats
    gaps: Floats
    spikes: Floats
    flats: Floats
    uneven_steps: int
    unavailable: dict[str, str]
    notes: tuple[str, ...]
    warnings: tuple[str, ...] = ()
    version: str = __version__
    files: tuple[SourceFile, ...] = ()
    options: dict[str, Any] = field(default_factory=dict)
    h_max_forristall_law: HighestLaw | None = None
    crest_max_second_order_law: HighestLaw | None = None
    mean_steepness: float | None = None
    ursell: float | None = None
    crests: Floats = field(default_factory=lambda: np.empty(0))

    _repr_html_ = rendered("record", "html")

    def plot(self, path: str | os.PathLike[str]) -> None:
        """Draw the maxima against Rice's law, the spectrum, and the crests against Forristall's law.

        It needs the extra `plot`.

        Parameters
        ----------
        path : str or path-like
            The file to write. Its suffix gives the format.
        """
        from .plot import draw

        draw(self, path)


def moment_text(seconds: float, start: np.datetime64 | None) -> str:
    if start is None:
        return f"{round(seconds, 6):.15g} s"
    moment = start + np.timedelta64(round(seconds * 1e6), "us")
    return str(moment).rstrip("0").rstrip(".")
