"""The chains of `symwave derive` for the Gumbel law, and for its fit by Weissman's method."""

from sympy import Function, Symbol, symbols

from ... import symbolic
from .._extremes.gumbel_fit import gumbel_moment_estimates, gumbel_scores, likelihood_solution, pivot_laws
from .._extremes.gumbel_order import maximum_shift, standard_cdf
from .._waves.rayleigh import power_weights
from ._chain import Chains, Choices, Steps, defined, formula
from .highest import limit_cumulants

A, w, y, mean = symbols("A w y m", real=True)
B, F, j, n, z, deviation = symbols("B F j n z s", positive=True)


def _ranks(choices: Choices) -> Steps:
    yield "The standard Gumbel law", F, standard_cdf(y)
    yield "The largest of j values has the same law, moved to the right", Symbol("d_j"), maximum_shift(j)
    for rank in range(1, choices.order + 1):
        cdf = sum(weight * F ** (n - k) for k, weight in enumerate(power_weights(n, rank)))
        yield f"The cdf of rank {rank} is a sum of such laws, which gives its mean", Symbol(f"G_{rank}"), cdf
        yield (
            "",
            symbolic.held("gumbel_order_mean", n, rank),
            symbolic.gumbel_order_mean(n, rank, expand=True),
        )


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
        yield "" if s else "The moments, from the cumulants", Symbol(f"A_{s}"), symbolic.gumbel_moment(s)


def _pivot(choices: Choices) -> Steps:
    mean, kth, a, y = symbols("xbar x_k A y", real=True)
    b, k, m, q = symbols("B k m q", positive=True)
    data = (mean, kth, k)
    title = "The joint density of the k largest values, whose mean is xbar and whose least is x_k"
    yield title, Function("L")(a, b), symbolic.weissman_likelihood(*data, a, b)
    for unbiased, mark, title in (
        (False, "hat", "The score equations give the estimators of maximum likelihood"),
        (True, "^*", "Without that bias, they are the unbiased estimators of least variance"),
    ):
        yield title, Symbol(f"A{mark}"), symbolic.weissman_location(*data, unbiased)
        yield "", Symbol(f"B{mark}"), symbolic.weissman_scale(*data, unbiased)
        yield "", Symbol(f"eta{mark}"), symbolic.weissman_return_value(*data, m, unbiased)
        if not unbiased:
            bias = symbolic.weissman_bias(k, scale=b, unbiased=False)
            yield "Their bias", Symbol("b_A"), bias[0]
            yield "", Symbol("b_B"), bias[1]
    covariance = symbolic.weissman_covariance(k, scale=b)
    yield "Their variances and covariance", Symbol("V_A"), covariance[0, 0]
    yield "", Symbol("V_B"), covariance[1, 1]
    yield "", Symbol("C_AB"), covariance[0, 1]
    yield "The density of y = (x_k - A) / B", Function("f")(y), symbolic.weissman_kth_pdf(y, k)
    title = "That of q = 2 (k - 1) B* / B, which is independent of y"
    yield title, Function("g")(q), symbolic.weissman_scale_pivot_pdf(q, k)
    yield formula("weissman_pivot_cdf", w=Symbol("w", real=True))


CHAINS: Chains = {
    "gumbel_moment": (defined, limit_cumulants, _moments),
    "gumbel_order_mean": (defined, _ranks),
    "gumbel_plotting_position": (defined, _ranks),
    "gumbel_fit": (_fit,),
    "weissman_pivot_cdf": (_pivot,),
    "weissman_pivot_ppf": (_pivot, defined),
}
