"""The standard spectra. Each is the JONSWAP shape, with some height, peak period and gamma."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from .. import fast
from .._arrays.checks import Floats, Result, refusing, together, unlabelled, within
from .._errors import DomainError
from ..catalog._shared import FETCH, GAMMA, GRAVITY, HS, STANDARD_GRAVITY, TM01, TP, WIND, empirical
from ..fast._shared import LARGEST_CUT, PEAK_DECAY, cut_moment, whole_moment
from ._spectrum import Spectrum

# Far beyond any sea, and near enough to 1 that no moment leaves float64.
_LEAST, _MOST = 1e-12, 1e12


@dataclass(frozen=True, eq=False, repr=False)
class ModelSpectrum(Spectrum):
    """A spectrum of JONSWAP type, made by `jonswap` and its like. gamma = 1 is the Pierson-Moskowitz type.

    Call it with frequencies in Hz, from 0, for the densities there in m^2 / Hz.
    """

    _hs: Floats
    _tp: Floats
    _gamma: Floats

    def __post_init__(self) -> None:
        for name, values in (("hs", self._hs), ("tp", self._tp)):
            refusing(values, ~((values >= _LEAST) & (values <= _MOST)), f"{name} must be from 1e-12 to 1e12")

    def __repr__(self) -> str:
        return f"ModelSpectrum(hm0={self.hm0}, tp={self.tp}, gamma={self.gamma})"

    def __call__(self, f: ArrayLike) -> Result:
        return fast.jonswap_spectrum(unlabelled(f, "f"), self._hs, self._tp, self._gamma)

    @property
    def hm0(self) -> Result:
        """The significant wave height, 4 sqrt(m0), in metres."""
        return self._hs.copy()[()]

    @property
    def tp(self) -> Result:
        """The peak period, at which the density is largest, in seconds."""
        return self._tp.copy()[()]

    @property
    def gamma(self) -> Result:
        """The peak enhancement factor, which is 1 for the Pierson-Moskowitz type."""
        return self._gamma.copy()[()]

    def alpha(self, *, gravity: ArrayLike = STANDARD_GRAVITY) -> Result:
        """The level alpha of the spectrum's tail, which is alpha g^2 (2 pi)^-4 f^-5.

        Parameters
        ----------
        gravity : array_like, default 9.80665
            The acceleration of gravity in m/s^2, from 1 to 10,000.

        Returns
        -------
        float or ndarray
            alpha, which has no unit.
        """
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
    """The JONSWAP spectrum with exactly a given Hs, and a given peak period or zero-crossing period.

    The widths of the peak are sigma = 0.07 below it and 0.09 above. Arguments broadcast.

    Parameters
    ----------
    hs : array_like
        The significant wave height 4 sqrt(m0) in metres, from 1e-12 to 1e12.
    tp : array_like, optional
        The peak period in seconds, from 1e-12 to 1e12. Give either `tp` or `tz`.
    tz : array_like, optional
        The mean zero-up-crossing period of the whole spectrum, with no cut-off, in seconds. It is above 0.
    gamma : array_like, default 3.3
        The peak enhancement factor, from 1 to 1e6. 1 gives the Pierson-Moskowitz shape.

    Returns
    -------
    ModelSpectrum
        The spectrum in m^2 / Hz, with its moments, periods and widths.

    References
    ----------
    Battjes 1977, eq. 3.79.

    Examples
    --------
    >>> from symwave import spectra
    >>> sea = spectra.jonswap(4, tp=10)
    >>> print(f"{sea.tz:.2f} s, {sea(0.1):.2f} m^2/Hz")
    7.77 s, 31.00 m^2/Hz
    """
    periods = {name: value for name, value in (("tp", tp), ("tz", tz)) if value is not None}
    if len(periods) != 1:
        raise DomainError("give either tp or tz" + (", not both" if periods else ""))
    ((name, period),) = periods.items()
    hs, period = within(HS, hs), within(replace(TP, name=name), period)
    hs, period, gamma = together(hs=hs, **{name: period}, gamma=within(GAMMA, gamma))
    return ModelSpectrum(
        hs, np.asarray(period * np.sqrt(whole_moment(2, gamma))) if tp is None else period, gamma
    )


def jonswap_from_fetch(
    fetch: ArrayLike, wind: ArrayLike, *, gamma: ArrayLike = 3.3, gravity: ArrayLike = STANDARD_GRAVITY
) -> ModelSpectrum:
    """The empirical JONSWAP spectrum of the sea that a steady wind raises over a fetch.

    The laws know no full development: a long enough fetch gives a sea above that of `pierson_moskowitz`.
    Arguments broadcast.

    Parameters
    ----------
    fetch : array_like
        The fetch in metres, above 0.
    wind : array_like
        The wind speed in m/s at 10 m, above 0.
    gamma : array_like, default 3.3
        The peak enhancement factor, from 1 to 1e6. 1 gives the Pierson-Moskowitz shape.
    gravity : array_like, default 9.80665
        The acceleration of gravity in m/s^2, from 1 to 10,000.

    Returns
    -------
    ModelSpectrum
        The spectrum in m^2 / Hz, with its moments, periods and widths.

    References
    ----------
    Battjes 1977, eqs. 3.79 to 3.82.

    Examples
    --------
    >>> from symwave import spectra
    >>> sea = spectra.jonswap_from_fetch(100_000, 20)
    >>> print(f"{sea.hm0:.2f} m, {sea.tp:.2f} s")
    3.76 m, 7.66 s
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
    """The empirical Pierson-Moskowitz spectrum of the fully developed sea under a wind.

    Parameters
    ----------
    wind : array_like
        The wind speed in m/s at 19.5 m, above 0.
    gravity : array_like, default 9.80665
        The acceleration of gravity in m/s^2, from 1 to 10,000.

    Returns
    -------
    ModelSpectrum
        The spectrum in m^2 / Hz, with its moments, periods and widths.

    References
    ----------
    Battjes 1977, eqs. 3.74 and 3.75.

    Examples
    --------
    >>> from symwave import spectra
    >>> sea = spectra.pierson_moskowitz(20)
    >>> print(f"{sea.hm0:.2f} m, {sea.tp:.2f} s")
    8.53 m, 14.61 s
    """
    wind, gravity = together(wind=within(WIND, wind), gravity=within(GRAVITY, gravity))
    with np.errstate(over="ignore"):
        peak = (float(empirical.PM_BETA) / PEAK_DECAY) ** 0.25 * gravity / (2 * np.pi * wind)
    return _from_alpha(np.float64(empirical.PM_ALPHA), peak, np.ones(wind.shape), gravity)


def issc(hs: ArrayLike, tm01: ArrayLike) -> ModelSpectrum:
    """The ISSC spectrum: the Pierson-Moskowitz type with exactly a given Hs and mean period.

    For that, its usual constants 0.11 and 0.44 are 0.110868 and 0.443471. Arguments broadcast.

    Parameters
    ----------
    hs : array_like
        The significant wave height 4 sqrt(m0) in metres, from 1e-12 to 1e12.
    tm01 : array_like
        The mean period m0 / m1 in seconds, above 0.

    Returns
    -------
    ModelSpectrum
        The spectrum in m^2 / Hz, with its moments, periods and widths.

    References
    ----------
    Battjes 1977, eqs. 3.76 and 3.77.

    Examples
    --------
    >>> from symwave import spectra
    >>> print(f"{spectra.issc(4, 8).tp:.2f} s")
    10.37 s
    """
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
