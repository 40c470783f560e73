"""The everyday question: the periods of a sea state, and how high its highest crest and wave will be."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import timedelta

import numpy as np
from numpy.typing import ArrayLike

from . import spectra
from ._arrays.checks import finite, flag, probability, single
from ._base.display import rendered
from ._base.durations import seconds
from ._errors import DomainError
from .catalog._shared import STANDARD_GRAVITY
from .estimators import SeaHighest, sea_highest
from .estimators._shared import real_seas

_ASSUMPTIONS = (
    "The sea is steady for the whole duration, and has a JONSWAP spectrum with Hs = 4 sqrt(m0).",
    "There are duration / Tz independent waves, and none breaks.",
    "The highest crest is that of a linear, Gaussian surface, by Rayleigh's law. Real crests are higher.",
    "The highest wave, from crest to trough, is twice that crest. That overstates the highest wave of a"
    " simulated linear sea by 5 to 10%.",
    "The second-order crest follows Forristall's (2000) fit for {crests}-crested seas, {water}.",
    "Forristall's wave follows his (1978) law for storms in the Gulf of Mexico, whatever the depth.",
)
_FEW_WAVES = 50
# A regular wave breaks at 1/7, and the highest waves of a sea are about twice Hs.
_BREAKING_STEEPNESS = 1 / 14
# No wave is higher than this share of the depth, the limit of a solitary wave.
_BREAKING_INDEX = 0.78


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
        The law of the highest crest above the mean level, in a linear sea.
    highest_wave : Highest
        The law of the highest wave, crest to trough, as twice that crest.
    maxima : spectra.Maxima or None
        The period between maxima, r and eps. It is None without a cut-off, as m4 diverges.
    assumptions : tuple of str
        What the figures rest on, a sentence each.
    warnings : tuple of str
        Sentences that warn of fewer than 50 waves, of breaking, and of a sea beyond Forristall's fit.
    depth : float or None
        The depth of the water, or None for deep water.
    long_crested : bool
        Whether `second_order_crest` is for a long-crested sea, or else a short-crested one.
    mean_steepness : float
        2 pi hs / (g tm01^2), the steepness in Forristall's law of crests.
    ursell : float
        hs / (k^2 depth^3), for the wave number k at tm01. It is 0 in deep water.
    second_order_crest : Highest or None
        The law of the highest crest by Forristall 2000. It is None, with a warning, if `mean_steepness` is
        above 0.15 or `ursell` above 1.
    forristall_wave : Highest
        The law of the highest wave by Forristall 1978.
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
    depth: float | None = None
    long_crested: bool = False
    mean_steepness: float = 0.0
    ursell: float = 0.0
    second_order_crest: Highest | None = None
    forristall_wave: Highest | None = None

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
    depth: float | None = None,
    long_crested: bool = False,
) -> SeaState:
    """The periods, the number of waves, and the highest crest and wave of a JONSWAP sea.

    The sea holds n = duration / tz independent waves. The highest linear crest stays below x with
    probability (1 - exp(-8 (x / hs)^2))^n, and a wave is twice its crest. Real crests are higher and real
    waves lower, so the result also gives both by Forristall's laws.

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
    depth : float, optional
        The depth of the water in metres, from 1e-12 to 1e30, for the second-order crest. None is deep water.
    long_crested : bool, default False
        Take the second-order crest of a long-crested sea, as in a flume, and not of a short-crested one.

    Returns
    -------
    SeaState
        The periods in seconds, the highest crest and wave by each law in metres, and the assumptions made.

    References
    ----------
    Battjes 1977, eq. 3.79; Carter & Challenor 1981, section 3.5; Forristall 1978 and 2000.

    Examples
    --------
    >>> import symwave
    >>> sea = symwave.seastate(4, tz=8, duration="3h")
    >>> print(f"{sea.waves:.0f} waves, the highest about {sea.highest_wave.mean:.2f} m")
    1350 waves, the highest about 7.87 m
    >>> storm = symwave.seastate(10.18, tp=14, depth=30)
    >>> print(f"{storm.highest_crest.quantiles[0.5]:.2f} {storm.second_order_crest.quantiles[0.5]:.2f}")
    9.70 11.98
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
    depth, long_crested = real_seas.checked_depth(depth), flag(long_crested, "long_crested")
    mean_steepness, ursell = real_seas.crest_parameters(hs, float(spectrum.tm01), depth)
    wave = _summary(real_seas.highest_wave(hs, waves), chances)
    warnings = _warnings(waves, steepness, wave.mode, depth)
    try:
        crest = _summary(real_seas.highest_crest(hs, waves, mean_steepness, ursell, long_crested), chances)
    except DomainError as error:
        crest = None
        warnings.append(f"There is no second-order crest: {error}. The linear crest is too low here.")
    water = "in deep water" if depth is None else f"in {depth:g} m of water"
    crests = "long" if long_crested else "short"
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
        assumptions=tuple(text.format(crests=crests, water=water) for text in _ASSUMPTIONS),
        warnings=tuple(warnings),
        depth=depth,
        long_crested=long_crested,
        mean_steepness=mean_steepness,
        ursell=ursell,
        second_order_crest=crest,
        forristall_wave=wave,
    )


def _summary(law: SeaHighest | real_seas.WeibullHighest, chances: np.ndarray) -> Highest:
    heights = dict(zip(chances.tolist(), np.asarray(law.ppf(chances)).tolist(), strict=True))
    return Highest(float(law.mode), float(law.mean), float(law.std), heights)


def _warnings(waves: float, steepness: float, wave: float, depth: float | None) -> list[str]:
    found = []
    if waves < _FEW_WAVES:
        found.append(f"With only {waves:.3g} waves, taking them as independent is rough.")
    if steepness > _BREAKING_STEEPNESS:
        found.append(
            f"The steepness {steepness:.3g} is above 1/14: the highest waves would break, and the linear"
            " theory does not hold."
        )
    if depth is not None and wave > _BREAKING_INDEX * depth:
        found.append(
            f"A wave of {wave:.3g} m would break in {depth:g} m of water: the highest waves are overstated."
        )
    return found
