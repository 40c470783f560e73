"""The standard spectra. Each is the JONSWAP shape, with some height, peak period and gamma."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from .. import fast
from .._arrays.checks import Floats, Result, together, unlabelled, within
from .._errors import DomainError
from ..catalog._spectra import FETCH, GAMMA, GRAVITY, HS, PM_ALPHA, PM_BETA, STANDARD_GRAVITY, TM01, TP, WIND
from ..fast._jonswap_moments import LARGEST_CUT, PEAK_DECAY, cut_moment, whole_moment
from ._spectrum import Spectrum

# Far beyond any sea, and near enough to 1 that no moment leaves float64.
_LEAST, _MOST = 1e-12, 1e12


@dataclass(frozen=True, eq=False, repr=False)
class ModelSpectrum(Spectrum):
    """A spectrum of JONSWAP type, made by `jonswap` and its like. gamma = 1 is the Pierson-Moskowitz type."""

    _hs: Floats
    _tp: Floats
    _gamma: Floats

    def __post_init__(self) -> None:
        for name, values in (("hs", self._hs), ("tp", self._tp)):
            outside = ~((values >= _LEAST) & (values <= _MOST))
            if outside.any():
                raise DomainError(f"{name} must be from 1e-12 to 1e12, not {values[outside].flat[0]:g}")

    def __repr__(self) -> str:
        return f"ModelSpectrum(hm0={self.hm0}, tp={self.tp}, gamma={self.gamma})"

    def __call__(self, f: ArrayLike) -> Result:
        return fast.jonswap_spectrum(unlabelled(f, "f"), self._hs, self._tp, self._gamma)

    @property
    def hm0(self) -> Result:
        return self._hs.copy()[()]

    @property
    def tp(self) -> Result:
        return self._tp.copy()[()]

    @property
    def gamma(self) -> Result:
        return self._gamma.copy()[()]

    def alpha(self, *, gravity: ArrayLike = STANDARD_GRAVITY) -> Result:
        """The dimensionless level of the tail, which is alpha g^2 (2 pi)^-4 f^-5."""
        hs, gravity = together(spectra=self._hs, gravity=within(GRAVITY, gravity))
        return (hs / _height(np.float64(1), 1 / self._tp, self._gamma, gravity)) ** 2

    @property
    def _shape(self) -> tuple[int, ...]:
        return self._hs.shape

    def _moment(self, order: float, cutoff: Floats | None) -> Result:
        return (self._hs / 4) ** 2 * self._per_variance(order, cutoff)

    def _mean(self, order: int, cutoff: Floats | None) -> Result:
        return self._per_variance(order, cutoff) / self._per_variance(0, cutoff)

    def _per_variance(self, order: float, cutoff: Floats | None) -> Result:
        if cutoff is None:
            return whole_moment(order, self._gamma) / self._tp**order
        outside = (cutoff <= 1 / self._tp) | (cutoff > LARGEST_CUT / self._tp)
        if outside.any():
            peak = 1 / np.broadcast_to(self._tp, cutoff.shape)[outside].flat[0]
            raise DomainError(
                f"cutoff must be above the peak frequency, {peak:.4g} Hz, and at most a million times it,"
                f" not {cutoff[outside].flat[0]:g}"
            )
        return cut_moment(order, self._gamma, cutoff * self._tp) / self._tp**order


def jonswap(
    hs: ArrayLike, *, tp: ArrayLike | None = None, tz: ArrayLike | None = None, gamma: ArrayLike = 3.3
) -> ModelSpectrum:
    """The JONSWAP spectrum with exactly this 4 sqrt(m0), and this peak period or zero-crossing period.

    `tz` is that of the whole spectrum, with no cut-off. Arguments broadcast. Battjes 1977, eq. 3.79.
    """
    periods = {name: value for name, value in (("tp", tp), ("tz", tz)) if value is not None}
    if len(periods) != 1:
        raise DomainError("give either tp or tz" + (", not both" if periods else ""))
    ((name, period),) = periods.items()
    given = {
        "hs": within(HS, hs),
        name: within(replace(TP, name=name), period),
        "gamma": within(GAMMA, gamma),
    }
    hs, period, gamma = together(**given)
    return ModelSpectrum(
        hs, np.asarray(period * np.sqrt(whole_moment(2, gamma))) if tp is None else period, gamma
    )


def jonswap_from_fetch(
    fetch: ArrayLike, wind: ArrayLike, *, gamma: ArrayLike = 3.3, gravity: ArrayLike = STANDARD_GRAVITY
) -> ModelSpectrum:
    """The empirical sea after `fetch` metres of a steady `wind`, in m/s at 10 m (eqs 3.79 to 3.82).

    The laws know no full development: a long enough fetch gives a sea above that of `pierson_moskowitz`.
    """
    fetch, wind, gamma, gravity = together(
        fetch=within(FETCH, fetch),
        wind=within(WIND, wind),
        gamma=within(GAMMA, gamma),
        gravity=within(GRAVITY, gravity),
    )
    peak = fast.jonswap_peak_frequency(fetch, wind, gravity)
    return _from_alpha(fast.jonswap_alpha(fetch, wind, gravity), peak, gamma, gravity)


def pierson_moskowitz(wind: ArrayLike, *, gravity: ArrayLike = STANDARD_GRAVITY) -> ModelSpectrum:
    """The empirical, fully developed sea under `wind`, in m/s at 19.5 m (eqs 3.74 and 3.75)."""
    wind, gravity = together(wind=within(WIND, wind), gravity=within(GRAVITY, gravity))
    with np.errstate(over="ignore"):
        peak = (float(PM_BETA) / PEAK_DECAY) ** 0.25 * gravity / (2 * np.pi * wind)
    return _from_alpha(np.float64(PM_ALPHA), peak, np.ones(wind.shape), gravity)


def issc(hs: ArrayLike, tm01: ArrayLike) -> ModelSpectrum:
    """The Pierson-Moskowitz type with exactly this 4 sqrt(m0) and mean period m0 / m1 (eqs 3.76 and 3.77)."""
    hs, tm01 = together(hs=within(HS, hs), tm01=within(TM01, tm01))
    gamma = np.ones(hs.shape)
    return ModelSpectrum(hs, np.asarray(tm01 * whole_moment(1, gamma)), gamma)


def _from_alpha(alpha: Result, peak: Result, gamma: Floats, gravity: Floats) -> ModelSpectrum:
    with np.errstate(all="ignore"):
        hs, tp = np.asarray(_height(alpha, peak, gamma, gravity)), np.asarray(1 / peak)
    try:
        return ModelSpectrum(hs, tp, gamma)
    except DomainError as error:
        raise DomainError(f"wind gives a sea that is out of range: {error}") from None


def _height(alpha: Result, peak: Result, gamma: Floats, gravity: Floats) -> Result:
    area = fast.pm_type_moment(0, 1, PEAK_DECAY) * fast.jonswap_moment_ratio(0, gamma)
    return 4 * np.sqrt(alpha * area) * gravity / (2 * np.pi * peak) ** 2
