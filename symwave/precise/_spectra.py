"""Standard spectra, and their spreading over directions."""

from fractions import Fraction
from functools import lru_cache

from mpmath import mpf
from sympy import Dummy

from .._base.numbers import Number
from .._numeric.evaluator import evaluate
from .._numeric.floats import Floats
from ..catalog._spectra import STANDARD_GRAVITY
from ..symbolic._spectra.jonswap import ratio_integral
from ..symbolic._stable.spectra import jonswap_unscaled
from ._driver import confirmed, method_for, value_of
from ._expressions import settle

_ORDER, _GAMMA = Dummy("order", real=True), Dummy("gamma", positive=True)


def jonswap_spectrum(f: Number, hs: Number, tp: Number, gamma: Number = 3.3, *, digits: int = 30) -> mpf:
    """The JONSWAP variance density per Hz. Its area is exactly hs^2 / 16, and at f = 0 it is 0."""
    return value_of("jonswap_spectrum", f, hs, tp, gamma, digits=digits)


def jonswap_moment_ratio(order: Number, gamma: Number, *, digits: int = 30) -> mpf:
    """m_order(gamma) / m_order(1) at equal alpha and peak. From order 4 on both diverge, which is refused."""
    return value_of("jonswap_moment_ratio", order, gamma, digits=digits)


def jonswap_alpha(
    fetch: Number, wind: Number, gravity: Number = STANDARD_GRAVITY, *, digits: int = 30
) -> mpf:
    """The empirical scale alpha of a fetch-limited sea, for a wind at 10 m."""
    return value_of("jonswap_alpha", fetch, wind, gravity, digits=digits)


def jonswap_peak_frequency(
    fetch: Number, wind: Number, gravity: Number = STANDARD_GRAVITY, *, digits: int = 30
) -> mpf:
    """The empirical peak frequency of a fetch-limited sea, in Hz."""
    return value_of("jonswap_peak_frequency", fetch, wind, gravity, digits=digits)


def pm_spectrum(f: Number, wind: Number, gravity: Number = STANDARD_GRAVITY, *, digits: int = 30) -> mpf:
    """The empirical density per Hz of a fully developed sea, for a wind at 19.5 m."""
    return value_of("pm_spectrum", f, wind, gravity, digits=digits)


def pm_type_spectrum(f: Number, a: Number, b: Number, *, digits: int = 30) -> mpf:
    """a f^-5 exp(-b f^-4), and 0 at f = 0."""
    return value_of("pm_type_spectrum", f, a, b, digits=digits)


def pm_type_moment(order: Number, a: Number, b: Number, *, digits: int = 30) -> mpf:
    """The integral of f^order times that density. From order 4 on it diverges, which is refused."""
    return value_of("pm_type_moment", order, a, b, digits=digits)


def issc_spectrum(f: Number, hs: Number, tm01: Number, *, digits: int = 30) -> mpf:
    """The density of that type for which 4 sqrt(m0) is hs, and m0 / m1 is tm01."""
    return value_of("issc_spectrum", f, hs, tm01, digits=digits)


def spreading_pdf(angle: Number, s: Number, *, digits: int = 30) -> mpf:
    """A(s) |cos(angle / 2)|^(2 s), per radian from the mean direction."""
    return value_of("spreading_pdf", angle, s, digits=digits)


def spreading_normaliser(s: Number, *, digits: int = 30) -> mpf:
    """A(s), which gives the cos-2s law an area of 1."""
    return value_of("spreading_normaliser", s, digits=digits)


def mitsuyasu_s(
    f: Number, tp: Number, wind: Number, gravity: Number = STANDARD_GRAVITY, *, digits: int = 30
) -> mpf:
    """Mitsuyasu's empirical spreading parameter at a frequency in Hz, for a wind at 10 m."""
    return value_of("mitsuyasu_s", f, tp, wind, gravity, digits=digits)


@method_for("jonswap_spectrum")
def _spectrum(f: Fraction, hs: Fraction, tp: Fraction, gamma: Fraction, digits: int) -> mpf:
    scope = dict(zip(jonswap_unscaled.parameters, (f, hs, tp, gamma), strict=True))
    ratio = _ratio(Fraction(0), gamma, digits + 2)
    return confirmed(lambda: evaluate(jonswap_unscaled.body, scope, Floats()) / ratio, digits)


@method_for("jonswap_moment_ratio")
@lru_cache(maxsize=256)
def _ratio(order: Fraction, gamma: Fraction, digits: int) -> mpf:
    if gamma == 1:
        return mpf(1)
    return settle(ratio_integral(_ORDER, _GAMMA), {_ORDER: order, _GAMMA: gamma}, digits)
