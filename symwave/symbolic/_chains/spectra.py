"""The chains of `symwave derive` for spectra."""

from sympy import Abs, Function, Integral, S, Symbol, cos, pi, symbols

from ... import symbolic
from .._spectra.jonswap import ratio_integral
from .._spectra.spreading import deep_water_speed
from ._chain import Chains, Choices, Steps, defined

f, a, b, n, hs, tm01, tz, fm, fc, gamma, s, wind, g, omega, fetch = symbols(
    "f a b n hs tm01 tz f_m f_c gamma s wind gravity omega fetch", positive=True
)
E, m = Function("E"), Function("m")


def _peak(choices: Choices) -> Steps:
    yield "A spectrum of Pierson-Moskowitz type", E(f), symbolic.pm_type_spectrum(f, a, b)
    yield "Its slope vanishes at the peak", fm, symbolic.pm_type_peak(b)


def _moments(choices: Choices) -> Steps:
    title = "With u = b / f^4, a moment up to a cut-off is Euler's integral"
    yield title, m(n, fc), symbolic.pm_type_cut_moment(n, a, b, fc)
    yield "The fourth grows without bound, as a ln(f_c)", m(4, fc), symbolic.pm_type_cut_moment(4, a, b, fc)
    yield "Below order 4 the cut-off may go to infinity", m(n), symbolic.pm_type_moment(n, a, b)


def _issc(choices: Choices) -> Steps:
    yield "Solve m0 / m1 = tm01", b, symbolic.issc_b(tm01)
    yield "Solve 4 sqrt(m0) = hs", a, symbolic.issc_a(hs, tm01)
    yield "The two constants", b * tm01**4, symbolic.issc_b(1)
    yield "", a * tm01**4 / hs**2, symbolic.issc_a(1, 1)


def _enhanced(choices: Choices) -> Steps:
    title = "JONSWAP multiplies it by an empirical factor"
    yield title, Function("G")(f), symbolic.jonswap_enhancement(f, fm, gamma)


def _normalised(choices: Choices) -> Steps:
    title = "The factor multiplies m0 by this ratio, so a must be divided by it"
    yield title, symbolic.jonswap_moment_ratio(0, gamma), ratio_integral(S.Zero, gamma)
    yield "The peak period, if tz is given", Symbol("tp"), symbolic.jonswap_peak_period(tz, gamma)


def _fully_developed(choices: Choices) -> Steps:
    title = "The empirical law per rad/s; with omega = 2 pi f, a density per Hz is 2 pi times as large"
    yield (
        title,
        Function("S")(omega),
        symbolic.spectrum_in_radians(symbolic.pm_spectrum(f, wind, g), f, omega),
    )


def _growth(choices: Choices) -> Steps:
    title = "The empirical laws are powers of the one dimensionless fetch X = gravity fetch / wind^2"
    reduced = Symbol("X", positive=True)
    yield title, Symbol("alpha"), symbolic.jonswap_alpha(reduced, 1, 1)
    yield "", fm * wind / g, symbolic.jonswap_peak_frequency(reduced, 1, 1)


def _circle(choices: Choices) -> Steps:
    angle = Symbol("angle", real=True)
    title = "Integrate x^(2 s) exp(-x^2 - y^2) over a quadrant by x and y, and again by radius and angle"
    yield (
        title,
        Integral(Abs(cos(angle / 2)) ** (2 * s), (angle, -pi, pi)),
        1 / symbolic.spreading_normaliser(s),
    )


def _wave_age(choices: Choices) -> Steps:
    title = "s is an empirical function of the wind speed over the speed of the waves in deep water"
    yield title, wind / Symbol("c"), wind / deep_water_speed(f, g)


CHAINS: Chains = {
    "jonswap_spectrum": (_peak, _moments, _enhanced, _normalised, defined),
    "jonswap_moment_ratio": (_peak, _moments, _enhanced, defined),
    "jonswap_alpha": (_growth, defined),
    "jonswap_peak_frequency": (_growth, defined),
    "pm_spectrum": (_fully_developed, defined),
    "pm_type_spectrum": (_peak, defined),
    "pm_type_moment": (_peak, _moments, defined),
    "issc_spectrum": (_peak, _moments, _issc, defined),
    "spreading_pdf": (_circle, defined),
    "spreading_normaliser": (_circle, defined),
    "mitsuyasu_s": (_wave_age, defined),
}
