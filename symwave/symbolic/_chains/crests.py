"""The chains of `symwave derive` for single crests, and for their correlation."""

from sympy import Function, Symbol, symbols

from ... import symbolic
from ...catalog._shared import CREST_QUANTITIES
from ._chain import Chains, Choices, Steps, defined

x, rho, f, df, ddf = symbols("x rho f f' f''", real=True)
eps, n, t, delta, m0, m2, m4 = symbols("epsilon n t delta m_0 m_2 m_4", positive=True)


def _rice(choices: Choices) -> Steps:
    joint = symbolic.joint_density(f, df, ddf, m0, m2, m4)
    yield "The joint normal law of the surface, its slope and its curvature", Function("p")(f, df, ddf), joint
    maxima = symbolic.maxima_density(f, m0, m2, m4)
    yield "Maxima at a level: zero slope, integrated over negative curvature", Function("F")(f), maxima
    yield "All maxima: that integrated over the level", Symbol("N_1"), symbolic.maxima_rate(m2, m4)
    yield "The spectral width", eps, symbolic.width_from_moments(m0, m2, m4)
    yield "The ratio of the two, with x in units of sqrt(m0)", Function("p")(x), symbolic.crest_pdf(x, eps)


def _crest_moments(choices: Choices) -> Steps:
    even, odd = symbolic.even_generating_function(t, eps), symbolic.odd_generating_function(t, eps)
    yield "The mean of exp(-(x t)^2 / 2)", Function("G_0")(t), even
    yield "The mean of x t exp(-(x t)^2 / 2)", Function("G_1")(t), odd
    for r in range(choices.order + 1):
        title = "" if r else "Their coefficients give the raw moments"
        yield title, Symbol(f"mu_{r}"), symbolic.crest_moment(r, eps)


def _correlation(choices: Choices) -> Steps:
    title = "The chance that a crest exceeds x, given that one of correlation rho does"
    yield title, Function("b")(x, rho), symbolic.joint_exceedance_ratio(x, rho)
    title = "The effective number of waves, when only neighbours are correlated"
    yield title, Symbol("n_e"), symbolic.effective_count(n, [rho])
    yield "A flat band from 1 - delta to 1 + delta: its width", eps, symbolic.flat_band_width(delta)
    yield "Its autocorrelation", Function("rho")(t), symbolic.flat_band_autocorrelation(t, delta)
    yield "The time that n crests take", Symbol("T"), symbolic.flat_band_duration(n, delta)
    yield "The relative error of the r.m.s. value", Symbol("Delta_s"), symbolic.flat_band_rms_error(n, delta)


CHAINS: Chains = {
    **{quantity.name: (_rice, defined) for quantity in CREST_QUANTITIES},
    "crest_pdf": (_rice,),
    "crest_moment": (_rice, _crest_moments),
    "effective_count": (_correlation,),
}
