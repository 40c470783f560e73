"""Standard spectra of wind seas, and their spreading over directions. Frequencies are in Hz."""

from dataclasses import replace
from functools import partial
from math import inf
from typing import Any

from . import _empirical as empirical
from ._arguments import TAIL_FLOOR, positive
from ._records import Argument, Constraint, Quantity

STANDARD_GRAVITY = 9.80665

DIVERGES = "the moments of an f^-5 tail diverge from the fourth on"


def _scale(name: str, meaning: str, typical: str, span: str) -> Argument:
    return positive(name=name, meaning=meaning, high=10**30, typical=typical, span=span)


FREQUENCY = Argument(name="f", meaning="frequency in Hz", low=0, typical="0.12", span="0:0.4")
HS = _scale("hs", "significant wave height 4 sqrt(m0), in metres", "4", "0:15")
TP = _scale("tp", "peak period in seconds", "9", "3:20")
TM01 = _scale("tm01", "mean period m0 / m1 in seconds", "7", "3:15")
GAMMA = Argument(
    name="gamma",
    meaning="peak enhancement: 1 is the Pierson-Moskowitz shape",
    low=1,
    high=10**6,
    typical="3.3",
    span="1:10",
)
ORDER = Argument(name="order", meaning="order of the moment", low=-10, typical="2", span="-2:3.5")
GRAVITY = Argument(
    name="gravity",
    meaning="acceleration of gravity, in m/s^2",
    low=1,
    high=10**4,
    default=STANDARD_GRAVITY,
    span="9.78:9.83",
)
SHAPE = Argument(
    name="s",
    meaning="spreading parameter: 0 is uniform, and more is narrower",
    low=0,
    high=5000,
    typical="10",
    span="0:50",
)
_A, _B = (
    _scale("a", "factor of f^-5 in the spectrum, in m^2 Hz^4", "0.0005", "0.0001:0.002"),
    _scale("b", "factor of -f^-4 in the spectrum's exponential, in Hz^4", "0.0002", "0.00005:0.001"),
)
WIND = _scale("wind", "wind speed 10 m above the sea, in m/s", "20", "5:40")
FETCH = _scale("fetch", "distance over which the wind blows, in metres", "50000", "1000:1e6")
_CONVERGENT = Constraint(f"order must be below 4: {DIVERGES}", lambda order: order >= 4)
_PEAK = "gamma^exp(-(x - 1)^2/(2*sigma^2))"
_SIGMA = f"sigma = {empirical.SIGMA_BELOW} if x <= 1 else {empirical.SIGMA_ABOVE}"

# These values have units, so 1 is no scale for their errors.
_relative = partial(Quantity, error_floor=TAIL_FLOOR, largest=inf, always_finite=True)
_spectrum = partial(_relative, unit="m^2/Hz")
_by_fetch = partial(
    _relative, arguments=(FETCH, WIND, GRAVITY), source="Battjes 1977, eqs 3.80 and 3.81", kind="empirical"
)


def _peak_of_jonswap(m: Any, f: Any, hs: Any, tp: Any, gamma: Any) -> Any:
    return f * tp - 1


def _peak_of_mitsuyasu(m: Any, f: Any, tp: Any, *_: Any) -> Any:
    return f * tp - 1


def _ahead_or_behind(m: Any, angle: Any, s: Any) -> Any:
    return m.sin(angle, evaluate=False)


QUANTITIES = (
    _spectrum(
        name="jonswap_spectrum",
        summary="JONSWAP variance density per Hz, whose area is exactly hs^2 / 16",
        breakpoints=_peak_of_jonswap,
        formula=f"5/16*hs^2*tp*x^-5*exp(-5/4*x^-4)*{_PEAK}/jonswap_moment_ratio(0, gamma); "
        f"x = f*tp; {_SIGMA}",
        notes="The peak is at f = 1 / tp. At f = 0 the density is 0.",
        arguments=(FREQUENCY, HS, TP, replace(GAMMA, default=3.3)),
        source="Battjes 1977, eqs 3.79 and 3.82; the scale is derived here",
        max_digits=300,
    ),
    _relative(
        name="jonswap_moment_ratio",
        summary="Moment of a JONSWAP spectrum over that for gamma = 1, at equal scale and peak frequency",
        formula=f"Integral(x^(order - 5)*exp(-5/4*x^-4)*{_PEAK}, (x, 0, oo))"
        f" / pm_type_moment(order, 1, 5/4); {_SIGMA}",
        arguments=(ORDER, GAMMA),
        constraints=(_CONVERGENT,),
        source="Battjes 1977, section 3.3.1 (Ewing's table)",
        along=("gamma",),
        max_digits=300,
    ),
    _by_fetch(
        name="jonswap_alpha",
        summary="Scale alpha of the JONSWAP spectrum of a fetch-limited sea",
        formula="{}*(gravity*fetch/wind^2)^{}".format(*empirical.ALPHA_BY_FETCH),
    ),
    _by_fetch(
        name="jonswap_peak_frequency",
        summary="Peak frequency of a fetch-limited sea, in Hz",
        formula="{}*gravity/wind*(gravity*fetch/wind^2)^{}".format(*empirical.PEAK_BY_FETCH),
        unit="Hz",
    ),
    _spectrum(
        name="pm_spectrum",
        summary="Pierson-Moskowitz variance density per Hz, of a fully developed sea",
        formula=f"2*pi*{empirical.PM_ALPHA}*gravity^2*omega^-5"
        f"*exp(-{empirical.PM_BETA}*(gravity/(wind*omega))^4); omega = 2*pi*f",
        arguments=(FREQUENCY, replace(WIND, meaning="wind speed 19.5 m above the sea, in m/s"), GRAVITY),
        source="Battjes 1977, eqs 3.74 and 3.75",
        kind="empirical",
    ),
    _spectrum(
        name="pm_type_spectrum",
        summary="Variance density a f^-5 exp(-b f^-4), of Pierson-Moskowitz type",
        notes="At f = 0 it takes its limit, 0.",
        arguments=(FREQUENCY, _A, _B),
        source="Battjes 1977, eq. 3.78",
    ),
    _relative(
        name="pm_type_moment",
        summary="Moment of a spectrum of Pierson-Moskowitz type, of any real order below 4",
        notes="It is the integral of f^order times `pm_type_spectrum`.",
        arguments=(ORDER, _A, _B),
        constraints=(_CONVERGENT,),
        source="Battjes 1977, eqs 3.1 and 3.78; the closed form is derived here",
        unit="m^2 Hz^order",
    ),
    _spectrum(
        name="issc_spectrum",
        summary="ISSC variance density per Hz, for a given significant height and mean period",
        formula="pm_type_spectrum(f, b*hs^2/4, b); b = 1/(Gamma(3/4)*tm01)^4",
        notes=(
            "The constants are exact, so that 4 sqrt(m0) is hs and m0 / m1 is tm01. Eq. 3.77 of the "
            "source rounds them to 0.11 and 0.44."
        ),
        arguments=(FREQUENCY, HS, TM01),
        source="Battjes 1977, eqs 3.76 and 3.77; the constants are derived here",
    ),
    _relative(
        name="spreading_pdf",
        summary="Density of the cos-2s law of wave directions, per radian",
        breakpoints=_ahead_or_behind,
        formula="spreading_normaliser(s)*abs(cos(angle/2))^(2*s)",
        arguments=(
            Argument(
                name="angle",
                meaning="radians from the mean direction",
                low=-1000,
                high=1000,
                typical="0.7",
                span="-3.1416:3.1416",
            ),
            SHAPE,
        ),
        source="Battjes 1977, eq. 3.86",
        unit="1/rad",
    ),
    _relative(
        name="spreading_normaliser",
        summary="Factor A(s) that gives the cos-2s law of wave directions an area of 1",
        notes="It is 1 over the integral of |cos(angle / 2)|^(2 s) around the circle.",
        arguments=(SHAPE,),
        source="Battjes 1977, eqs 3.85 and 3.86; the closed form is derived here",
    ),
    _relative(
        name="mitsuyasu_s",
        summary="Mitsuyasu's spreading parameter s at a frequency; it is largest at the spectral peak",
        breakpoints=_peak_of_mitsuyasu,
        formula="{}*(2*pi*max(f, 1/tp)*wind/gravity)^{}*min(f*tp, 1)^{}".format(
            *empirical.SPREADING_ABOVE_PEAK, empirical.SPREADING_RISE
        ),
        notes="Its two power laws meet at the peak, f = 1 / tp.",
        arguments=(FREQUENCY, TP, WIND, GRAVITY),
        source="Battjes 1977, eqs 3.87 and 3.88, with the exponent 5 that joins the two branches",
        kind="empirical",
    ),
)
