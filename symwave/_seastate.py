"""The everyday question: the periods of a sea state, and how high its highest crest and wave will be."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import timedelta

import numpy as np
from numpy.typing import ArrayLike

from . import spectra
from ._arrays.checks import finite, probability, single
from ._base.display import rendered
from ._base.durations import seconds
from ._errors import DomainError
from .catalog._shared import STANDARD_GRAVITY
from .estimators import SeaHighest, sea_highest

_ASSUMPTIONS = (
    "The sea is steady for the whole duration, and has a JONSWAP spectrum with Hs = 4 sqrt(m0).",
    "The surface is linear and Gaussian: no steepened crests, breaking or shallow water."
    " Real crests are higher in a steep sea.",
    "There are duration / Tz waves, whose crests are independent and follow Rayleigh's law.",
    "A wave, from crest to trough, is twice its crest. That overstates the highest wave of a simulated"
    " linear sea by 5 to 10%.",
)
_FEW_WAVES = 50
# A regular wave breaks at 1/7, and the highest waves of a sea are about twice Hs.
_BREAKING_STEEPNESS = 1 / 14


@dataclass(frozen=True)
class Highest:
    """The highest crest or wave of a sea state, in metres.

    Attributes
    ----------
    mode : float
        The most probable height.
    mean : float
        The expected height.
    std : float
        The standard deviation of the height.
    quantiles : dict
        The height stays below `quantiles[p]` with probability p.
    """

    mode: float
    mean: float
    std: float
    quantiles: Mapping[float, float]


@dataclass(frozen=True)
class SeaState:
    """A JONSWAP sea state and its highest waves, with heights in metres and times in seconds.

    Attributes
    ----------
    hs : float
        The significant wave height, 4 sqrt(m0).
    gamma : float
        The peak enhancement factor.
    duration : float
        How long the sea lasts.
    tp : float
        The peak period.
    tm01 : float
        The mean period m0 / m1, with no cut-off.
    tz : float
        The mean zero-up-crossing period sqrt(m0 / m2), with no cut-off.
    nu : float
        The spectral width sqrt(m0 m2 / m1^2 - 1), with no cut-off.
    steepness : float
        2 pi hs / (g tz^2).
    waves : float
        The number of waves, duration / tz.
    highest_crest : Highest
        The law of the highest crest above the mean level.
    highest_wave : Highest
        The law of the highest wave, crest to trough.
    maxima : spectra.Maxima or None
        The period between maxima, r and eps. It is None without a cut-off, as m4 diverges.
    assumptions : tuple of str
        What the figures rest on, a sentence each.
    warnings : tuple of str
        Sentences that warn of fewer than 50 waves, and of a steepness above 1/14.
    """

    hs: float
    gamma: float
    duration: float
    tp: float
    tm01: float
    tz: float
    nu: float
    steepness: float
    waves: float
    highest_crest: Highest
    highest_wave: Highest
    maxima: spectra.Maxima | None
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]

    _repr_html_ = rendered("seastate", "html")


def seastate(
    hs: float,
    *,
    tp: float | None = None,
    tz: float | None = None,
    duration: float | str | timedelta = "3h",
    gamma: float = 3.3,
    quantiles: ArrayLike = (0.05, 0.5, 0.9, 0.95, 0.99),
    cutoff: float | None = None,
) -> SeaState:
    """The periods, the number of waves, and the highest crest and wave of a JONSWAP sea.

    The sea holds n = duration / tz independent waves. The highest crest stays below x with probability
    (1 - exp(-8 (x / hs)^2))^n, and a wave is twice its crest.

    Parameters
    ----------
    hs : float
        The significant wave height 4 sqrt(m0) in metres, from 1e-12 to 1e12.
    tp : float, optional
        The peak period in seconds, from 1e-12 to 1e12. Give either `tp` or `tz`.
    tz : float, optional
        The mean zero-up-crossing period in seconds, above 0.
    duration : float or str or timedelta, default "3h"
        How long the sea lasts: seconds, or text such as "20min". It must hold from 1 to 1e18 waves.
    gamma : float, default 3.3
        The peak enhancement factor, from 1 to 1e6. 1 gives the Pierson-Moskowitz shape.
    quantiles : array_like, default (0.05, 0.5, 0.9, 0.95, 0.99)
        The probabilities, above 0 and below 1, at which to give the highest crest and wave.
    cutoff : float, optional
        A frequency in Hz, above that of the peak and at most a million times it. It adds the period between
        maxima, r and eps, and changes nothing else.

    Returns
    -------
    SeaState
        The periods in seconds, and `highest_crest` and `highest_wave` in metres, with the assumptions made.

    References
    ----------
    Battjes 1977, eq. 3.79; Carter & Challenor 1981, section 3.5.

    Examples
    --------
    >>> import symwave
    >>> sea = symwave.seastate(4, tz=8, duration="3h")
    >>> print(f"{sea.waves:.0f} waves, the highest about {sea.highest_wave.mean:.2f} m")
    1350 waves, the highest about 7.87 m
    """
    for name, value in {"hs": hs, "tp": tp, "tz": tz, "gamma": gamma, "cutoff": cutoff}.items():
        if value is not None:
            single(finite(value, name), name)
    spectrum = spectra.jonswap(hs, tp=tp, tz=tz, gamma=gamma)
    length, chances = seconds(duration, "duration"), np.unique(probability(quantiles, "quantiles"))
    hs, tz = float(hs), float(spectrum.tz if tz is None else tz)
    waves, steepness = length / tz, 2 * np.pi * hs / (STANDARD_GRAVITY * tz**2)
    if not 1 <= waves <= 1e18:
        hint = "; give a unit, as in 3h" if waves < 1 else ""
        raise DomainError(f"duration must hold from 1 to 1e18 waves of {tz:.3g} s, not {length:g} s{hint}")
    return SeaState(
        hs=hs,
        gamma=float(gamma),
        duration=length,
        tp=float(spectrum.tp),
        tm01=float(spectrum.tm01),
        tz=tz,
        nu=float(spectrum.nu),
        steepness=steepness,
        waves=waves,
        highest_crest=_summary(sea_highest(hs, waves, crest=True), chances),
        highest_wave=_summary(sea_highest(hs, waves), chances),
        maxima=None if cutoff is None else spectrum.maxima(cutoff),
        assumptions=_ASSUMPTIONS,
        warnings=_warnings(waves, steepness),
    )


def _summary(law: SeaHighest, chances: np.ndarray) -> Highest:
    heights = dict(zip(chances.tolist(), np.asarray(law.ppf(chances)).tolist(), strict=True))
    return Highest(float(law.mode), float(law.mean), float(law.std), heights)


def _warnings(waves: float, steepness: float) -> tuple[str, ...]:
    found = []
    if waves < _FEW_WAVES:
        found.append(f"With only {waves:.3g} waves, taking them as independent is rough.")
    if steepness > _BREAKING_STEEPNESS:
        found.append(
            f"The steepness {steepness:.3g} is above 1/14: the highest waves would break, and the linear"
            " theory does not hold."
        )
    return tuple(found)
