"""Spectra and spreading. Products are sums of logarithms, so that no factor overflows before the result."""

from functools import partial

import sympy
from sympy import Expr, Rational, cos, log, pi, sqrt

from ...catalog._shared import empirical
from .._held import NODES
from ._form import cases, form, gauss, swept_form

# Primitives that each arithmetic supplies:
rgamma = sympy.Function("rgamma")  # 1 / Gamma(x)
gamma_half_step = sympy.Function("gamma_half_step")  # Gamma(x + 1/2) / Gamma(x)

# sympy would take the logarithms out of an exponential again.
exp = partial(sympy.exp, evaluate=False)
_ISSC_B = sympy.gamma(Rational(3, 4)) ** -4


@form
def fourth_power(x: Expr) -> Expr:
    """x^4. As a form it is not spread over a quotient, whose parts might overflow."""
    return x**4


@form
def pm_decay(x: Expr, b: Expr) -> Expr:
    """b / x^4."""
    return fourth_power(b ** Rational(1, 4) / x)


@form
def pm_type_spectrum(f: Expr, a: Expr, b: Expr) -> Expr:
    """a f^-5 exp(-b f^-4)."""
    return cases((exp(log(a) - 5 * log(f) - pm_decay(f, b)), f > 0), (0, True))


@form
def pm_type_moment(order: Expr, a: Expr, b: Expr) -> Expr:
    """A moment of that density."""
    return exp(log(a) + (order / 4 - 1) * log(b) - log(4 * rgamma(1 - order / 4)))


@form
def log_pm_shape(f: Expr, hs: Expr, period: Expr, b: Expr) -> Expr:
    """The logarithm of the density of that type with 4 sqrt(m0) = hs, and b (f period)^-4 as its decay."""
    return log(b / 4) + 2 * log(hs) - 4 * log(period) - 5 * log(f) - pm_decay(f * period, b)


@form
def issc_spectrum(f: Expr, hs: Expr, tm01: Expr) -> Expr:
    """The ISSC density."""
    return cases((exp(log_pm_shape(f, hs, tm01, _ISSC_B)), f > 0), (0, True))


@form
def pm_spectrum(f: Expr, wind: Expr, gravity: Expr) -> Expr:
    """The Pierson-Moskowitz density."""
    log_a = log(Rational(empirical.PM_ALPHA) / (2 * pi) ** 4) + 2 * log(gravity)
    decay = pm_decay(2 * pi * f * wind / gravity, Rational(empirical.PM_BETA))
    return cases((exp(log_a - 5 * log(f) - decay), f > 0), (0, True))


@form
def jonswap_bell(f: Expr, tp: Expr) -> Expr:
    """The exponent of gamma."""
    x = f * tp
    below, above = Rational(empirical.SIGMA_BELOW), Rational(empirical.SIGMA_ABOVE)
    return cases((gauss((x - 1) / below), x <= 1), (gauss((x - 1) / above), True))


@form
def jonswap_unscaled(f: Expr, hs: Expr, tp: Expr, gamma: Expr) -> Expr:
    """The JONSWAP density, times the ratio by which its enhancement raises m0."""
    logarithm = log_pm_shape(f, hs, tp, Rational(5, 4)) + log(gamma) * jonswap_bell(f, tp)
    return cases((exp(logarithm), f > 0), (0, True))


@swept_form("jonswap_spectrum")
def _jonswap_over_frequency(f: Expr, hs: Expr, tp: Expr, gamma: Expr) -> Expr:
    return jonswap_unscaled(f, hs, tp, gamma) / NODES["jonswap_moment_ratio"](0, gamma)


@form
def log_reduced_fetch(fetch: Expr, wind: Expr, gravity: Expr) -> Expr:
    """The logarithm of the dimensionless fetch."""
    return log(gravity) + log(fetch) - 2 * log(wind)


@form
def jonswap_alpha(fetch: Expr, wind: Expr, gravity: Expr) -> Expr:
    """The scale of a fetch-limited sea."""
    factor, exponent = map(Rational, empirical.ALPHA_BY_FETCH)
    return factor * exp(exponent * log_reduced_fetch(fetch, wind, gravity))


@form
def jonswap_peak_frequency(fetch: Expr, wind: Expr, gravity: Expr) -> Expr:
    """The peak frequency of a fetch-limited sea."""
    factor, exponent = map(Rational, empirical.PEAK_BY_FETCH)
    return factor * exp(exponent * log_reduced_fetch(fetch, wind, gravity) + log(gravity) - log(wind))


@form
def spreading_normaliser(s: Expr) -> Expr:
    """A(s) of the cos-2s law."""
    return gamma_half_step(s + Rational(1, 2)) / (2 * sqrt(pi))


@form
def spreading_pdf(angle: Expr, s: Expr) -> Expr:
    """The cos-2s law."""
    return spreading_normaliser(s) * (cos(angle / 2) ** 2) ** s


@form
def log_falling_s(log_f: Expr, wind: Expr, gravity: Expr) -> Expr:
    """The logarithm of s from the peak on: a power of the wind speed over that of the waves."""
    factor, exponent = map(Rational, empirical.SPREADING_ABOVE_PEAK)
    return log(factor) + exponent * (log(2 * pi) + log_f + log(wind) - log(gravity))


@form
def mitsuyasu_s(f: Expr, tp: Expr, wind: Expr, gravity: Expr) -> Expr:
    """Mitsuyasu's spreading parameter."""
    rise = Rational(empirical.SPREADING_RISE) * (log(f) + log(tp))
    return cases(
        (0, f <= 0),
        (exp(log_falling_s(-log(tp), wind, gravity) + rise), f * tp < 1),
        (exp(log_falling_s(log(f), wind, gravity)), True),
    )
