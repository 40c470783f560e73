"""The chain from the joint density of the k largest values to the law of Weissman's pivot."""

from sympy import Function, Symbol, symbols

from .._extremes import weissman as derived
from ._chain import Chains, Choices, Steps, defined, formula


def _pivot(choices: Choices) -> Steps:
    mean, kth, a, y = symbols("xbar x_k A y", real=True)
    b, k, m, q = symbols("B k m q", positive=True)
    data = (mean, kth, k)
    title = "The joint density of the k largest values, whose mean is xbar and whose least is x_k"
    yield title, Function("L")(a, b), derived.weissman_likelihood(*data, a, b)
    for unbiased, mark, title in (
        (False, "hat", "The score equations give the estimators of maximum likelihood"),
        (True, "^*", "Without that bias, they are the unbiased estimators of least variance"),
    ):
        yield title, Symbol(f"A{mark}"), derived.weissman_location(*data, unbiased)
        yield "", Symbol(f"B{mark}"), derived.weissman_scale(*data, unbiased)
        yield "", Symbol(f"eta{mark}"), derived.weissman_return_value(*data, m, unbiased)
        if not unbiased:
            bias = derived.weissman_bias(k, scale=b, unbiased=False)
            yield "Their bias", Symbol("b_A"), bias[0]
            yield "", Symbol("b_B"), bias[1]
    covariance = derived.weissman_covariance(k, scale=b)
    yield "Their variances and covariance", Symbol("V_A"), covariance[0, 0]
    yield "", Symbol("V_B"), covariance[1, 1]
    yield "", Symbol("C_AB"), covariance[0, 1]
    yield "The density of y = (x_k - A) / B", Function("f")(y), derived.weissman_kth_pdf(y, k)
    title = "That of q = 2 (k - 1) B* / B, which is independent of y"
    yield title, Function("g")(q), derived.weissman_scale_pivot_pdf(q, k)
    yield formula("weissman_pivot_cdf", w=Symbol("w", real=True))


CHAINS: Chains = {"weissman_pivot_cdf": (_pivot,), "weissman_pivot_ppf": (_pivot, defined)}
