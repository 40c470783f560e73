"""The chains of `symwave derive` for crossings, crests and lifetimes."""

from sympy import Function, Integral, Symbol, oo, symbols

from .._extremes.lifetime import none_occur
from .._held import held
from .._waves.crossings import (
    crossing_period,
    minima_above,
    surface_and_slope_density,
    upcrossings,
    upcrossings_a_wave,
    waves_a_maximum,
)
from ._chain import Chains, Choices, Steps, defined

h, v = symbols("h v", real=True)
x, eps, m, m0, m2, lifetime, period = symbols("x epsilon m m_0 m_2 L T", positive=True)
_RATE = Function("lambda")


def _rice(choices: Choices) -> Steps:
    density = Function("p")(h, v)
    title = "The joint normal law of the surface h and its slope v, with moments in Hz"
    yield title, density, surface_and_slope_density(h, v, m0, m2)
    title = "Rice's integral over the rising slopes"
    yield title, Integral(v * density, (v, 0, oo)), upcrossings(h, m0, m2)
    yield "The mean time between zero up-crossings", Symbol("T_z"), crossing_period(m0, m2)


def _rayleigh(choices: Choices) -> Steps:
    yield "The up-crossings of x sqrt(m0) for each wave", _RATE(x) / _RATE(0), upcrossings_a_wave(x)


def _none(choices: Choices) -> Steps:
    yield "No event in k chances of m / k each, as k grows", Function("P_0")(m), none_occur(m)


def _ratio(choices: Choices) -> Steps:
    yield "Waves for each maximum: positive maxima less positive minima", Symbol("r"), waves_a_maximum(eps)


def _minima(choices: Choices) -> Steps:
    title = "Minima above x for each wave. The model is delta = M(0) lambda(x) / lambda(0) - M(x)"
    yield title, Function("M")(x), minima_above(x, eps)


def _encounter(choices: Choices) -> Steps:
    node = held("encounter_probability", lifetime, period)
    yield "At least one event in a lifetime L, which is solved for T", node, node.definition()


CHAINS: Chains = {
    "crossing_rate": (_rice, defined),
    "poisson_max_cdf": (_rice, _rayleigh, _none, defined),
    "poisson_max_sf": (_rice, _rayleigh, _none, defined),
    "bonneau_excess": (_rice, _rayleigh, _ratio, _minima, defined),
    "bonneau_sf": (_rice, _rayleigh, _ratio, _minima, defined),
    "jahns_wheeler_sf": (_rice, _rayleigh, _ratio, defined),
    "haring_sf": (_rice, _rayleigh, defined),
    "encounter_probability": (_none, defined),
    "encounter_period": (_none, _encounter, defined),
}
