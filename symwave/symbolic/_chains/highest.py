"""The chains of `symwave derive` for the highest of n crests, and the estimate of Hs from them."""

from functools import partial

import sympy
from sympy import Expr, Symbol, symbols

from ... import symbolic
from ...catalog._shared import HIGHEST_QUANTITIES
from .._extremes.gumbel import limit_cumulant
from .._functions import theta
from ._chain import Chains, Choices, Steps, defined, formula


def _exceedance(choices: Choices) -> Steps:
    yield formula("crest_sf")
    yield formula("highest_cdf", rank=choices.rank)._replace(
        title="The rank-th highest is below x if fewer than rank crests exceed x"
    )


def limit_cumulants(choices: Choices) -> Steps:
    for m in range(1, choices.order + 1):
        title = (
            "With theta = ln n and eps = 0, the cumulants of y = x^2/2 - theta as n grows" if m == 1 else ""
        )
        yield title, Symbol(f"kappa_{m}"), limit_cumulant(m, choices.rank)


def _series(title: str, left: str, series: Expr, leading: Expr, letter: str = "a") -> Steps:
    """A series as its pattern, and then one coefficient a step."""
    terms: dict[int, Expr] = {}
    for term in sympy.Add.make_args(sympy.powsimp(series / leading, combine="exp")):
        coefficient, power = term.as_coeff_exponent(theta)
        terms[-power] = terms.get(-power, 0) + coefficient
    names = {power: Symbol(f"{letter}_{power}") for power in sorted(terms)}
    yield title, Symbol(left), leading * sum(name / theta**power for power, name in names.items())
    yield from (("", name, terms[power]) for power, name in names.items())


def _moment_series(choices: Choices) -> Steps:
    series = symbolic.highest_moment_series(choices.r, choices.order, choices.rank)
    title = f"The asymptotic series for moment {choices.r}, from x = sqrt(2 (theta + y))"
    yield from _series(title, "M", series, (2 * theta) ** (choices.r / 2))


def _variance_series(choices: Choices) -> Steps:
    series = symbolic.highest_variance_series(choices.order, choices.rank)
    yield from _series("The asymptotic series for the variance", "V", series, 1 / (2 * theta), "B")


def _shape_series(name: str, left: str, choices: Choices) -> Steps:
    series = getattr(symbolic, f"highest_{name}_series")(choices.order, choices.rank)
    yield from _series(f"The asymptotic series for the {name}", left, series, sympy.S.One)


def _mode_series(choices: Choices) -> Steps:
    start = "ln n" if choices.rank == 1 else f"ln(n / {choices.rank})"
    title = f"With theta = {start} and eps = 0, the asymptotic series for the mode of the highest"
    series = symbolic.highest_mode_series(choices.order, choices.rank)
    series = series.xreplace({theta: theta + sympy.log(choices.rank)})
    yield from _series(title, "x_m", series, sympy.sqrt(2 * theta))


def _tucker_draper(choices: Choices) -> Steps:
    a, b, c, d, n = symbols("A B C D n", positive=True)
    title = "Hs from the two highest crests A, B and deepest troughs C, D, each pair matched to its mean"
    yield title, Symbol("H_s"), symbolic.tucker_draper_hs(a, b, c, d, n)
    title = "Its standard error over Hs, with the troughs independent of the crests"
    yield title, symbolic.held("tucker_draper_error", n), symbolic.tucker_draper_error(n)


CHAINS: Chains = {
    **{quantity.name: (_exceedance, defined) for quantity in HIGHEST_QUANTITIES},
    "highest_cdf": (_exceedance,),
    "highest_moment": (_exceedance, defined, limit_cumulants, _moment_series),
    "highest_mean": (_exceedance, defined, limit_cumulants, _moment_series),
    "highest_std": (_exceedance, defined, limit_cumulants, _variance_series),
    "highest_mode": (_exceedance, defined, _mode_series),
    "highest_moment_series": (limit_cumulants, _moment_series),
    "highest_variance_series": (limit_cumulants, _variance_series),
    "highest_skewness_series": (limit_cumulants, partial(_shape_series, "skewness", "gamma_1")),
    "highest_kurtosis_series": (limit_cumulants, partial(_shape_series, "kurtosis", "beta_2")),
    "highest_mode_series": (_mode_series,),
    "tucker_draper_error": (_tucker_draper,),
}
