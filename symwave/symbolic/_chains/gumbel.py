"""The chains of `symwave derive` for the Gumbel law."""

from sympy import Function, Symbol, symbols

from .._extremes.gumbel_fit import gumbel_moment_estimates, gumbel_scores, likelihood_solution, pivot_laws
from .._extremes.gumbel_order import maximum_shift, standard_cdf
from .._held import held
from .._public import gumbel_moment, gumbel_order_mean
from .._waves.rayleigh import power_weights
from ._chain import Chains, Choices, Steps, defined
from .highest import limit_cumulants

A, w, y, mean = symbols("A w y m", real=True)
B, F, j, n, z, deviation = symbols("B F j n z s", positive=True)


def _ranks(choices: Choices) -> Steps:
    yield "The standard Gumbel law", F, standard_cdf(y)
    yield "The largest of j values has the same law, moved to the right", Symbol("d_j"), maximum_shift(j)
    for rank in range(1, choices.order + 1):
        cdf = sum(weight * F ** (n - k) for k, weight in enumerate(power_weights(n, rank)))
        yield f"The cdf of rank {rank} is a sum of such laws, which gives its mean", Symbol(f"G_{rank}"), cdf
        yield "", held("gumbel_order_mean", n, rank), gumbel_order_mean(n, rank, expand=True)


def _fit(choices: Choices) -> Steps:
    count = max(choices.order, 2)
    values, ancillaries = (list(symbols(f"{letter}_1:{count + 1}", real=True)) for letter in "xa")
    by_location, by_scale = gumbel_scores(values, A, B)
    yield f"The derivatives of the log likelihood of {count} values", Symbol("L_A"), by_location
    yield "", Symbol("L_B"), by_scale
    location, equation = likelihood_solution(values, B)
    yield "Where both vanish, B is the root of g, and A follows", Function("g")(B), equation
    yield "", A, location
    location, scale = gumbel_moment_estimates(mean, deviation**2)
    yield "The estimates from the mean m and the standard deviation s", A, location
    yield "", B, scale
    density, chance = pivot_laws(ancillaries, z, w)
    yield "Given each a = (x - A') / B', the density of z = B' / B, up to a factor", Function("h")(z), density
    yield "Given z too, the chance that (A' - A) / B exceeds w", Function("Q")(w, z), chance


def _moments(choices: Choices) -> Steps:
    for s in range(choices.order + 1):
        yield "" if s else "The moments, from the cumulants", Symbol(f"A_{s}"), gumbel_moment(s)


CHAINS: Chains = {
    "gumbel_moment": (defined, limit_cumulants, _moments),
    "gumbel_order_mean": (defined, _ranks),
    "gumbel_plotting_position": (defined, _ranks),
    "gumbel_fit": (_fit,),
}
