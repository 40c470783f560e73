"""Derivations as lists of steps, for `symwave derive`. Every formula in them is computed."""

from collections.abc import Callable, Iterator
from itertools import starmap
from typing import NamedTuple

import sympy
from sympy import Expr, Function, Symbol, symbols

from .. import catalog, symbolic
from .._errors import unknown_name
from ..catalog._highest import RANK
from . import _crossing_steps, _period_steps, _sea_steps
from ._gumbel import limit_cumulant
from ._gumbel_steps import fit_steps, order_steps
from ._inputs import Value, expression, whole_number
from ._series import MAX_ORDER
from ._spectrum_steps import SPECTRUM_CHAINS
from ._weissman_steps import weissman_steps

x, rho, f, df, ddf = symbols("x rho f f' f''", real=True)
eps, n, t, delta, m0, m2, m4 = symbols("epsilon n t delta m_0 m_2 m_4", positive=True)
theta = symbolic.theta


class Step(NamedTuple):
    title: str
    left: Expr
    right: Expr


class Choices(NamedTuple):
    order: int
    r: Expr
    rank: int


Steps = Iterator[Step]


def derive(name: str, order: Value, r: Value = 1, rank: Value = 1) -> list[Step]:
    if name not in CHAINS:
        raise unknown_name("derivation", name, CHAINS)
    rank = whole_number(rank, "rank", 1, RANK.high or 1)
    choices = Choices(whole_number(order, "order", 0, MAX_ORDER), expression(r, "r"), rank)
    return [step for part in CHAINS[name] for step in part(choices)]


def formula(name: str, **values: Expr | int) -> Step:
    """A catalog quantity in general symbols: its closed form, or else its definition."""
    quantity = catalog.lookup(name)
    general = {"x": x, "eps": eps, "rank": 1, "rank1": 1, "rank2": 2} | values
    arguments = [general.get(a.name, Symbol(a.name, positive=True)) for a in quantity.arguments]
    node = symbolic.held(name, *arguments)
    definition = node.definition()
    if name not in ("crest_pdf", "crest_cdf", "crest_sf"):
        for height in {x, *(dummy for dummy in definition.atoms(sympy.Dummy) if dummy.is_real)}:
            laws = {law: symbolic.held(law, height, eps) for law in ("crest_pdf", "crest_cdf", "crest_sf")}
            short = {law.doit(): law for law in laws.values()}
            definition = definition.xreplace(short | {1 - laws["crest_sf"].doit(): laws["crest_cdf"]})
    return Step(quantity.summary, node, definition)


def _defined(name: str) -> Callable[[Choices], Steps]:
    def steps(choices: Choices) -> Steps:
        yield formula(name, rank=choices.rank)

    return steps


def _rice(choices: Choices) -> Steps:
    joint = symbolic.joint_density(f, df, ddf, m0, m2, m4)
    yield Step(
        "The joint normal law of the surface, its slope and its curvature", Function("p")(f, df, ddf), joint
    )
    maxima = symbolic.maxima_density(f, m0, m2, m4)
    yield Step("Maxima at a level: zero slope, integrated over negative curvature", Function("F")(f), maxima)
    yield Step("All maxima: that integrated over the level", Symbol("N_1"), symbolic.maxima_rate(m2, m4))
    yield Step("The spectral width", eps, symbolic.width_from_moments(m0, m2, m4))
    yield Step(
        "The ratio of the two, with x in units of sqrt(m0)", Function("p")(x), symbolic.crest_pdf(x, eps)
    )


def _exceedance(choices: Choices) -> Steps:
    yield formula("crest_sf")
    yield formula("highest_cdf", rank=choices.rank)._replace(
        title="The rank-th highest is below x if fewer than rank crests exceed x"
    )


def _crest_moments(choices: Choices) -> Steps:
    even, odd = symbolic.even_generating_function(t, eps), symbolic.odd_generating_function(t, eps)
    yield Step("The mean of exp(-(x t)^2 / 2)", Function("G_0")(t), even)
    yield Step("The mean of x t exp(-(x t)^2 / 2)", Function("G_1")(t), odd)
    for r in range(choices.order + 1):
        title = "" if r else "Their coefficients give the raw moments"
        yield Step(title, Symbol(f"mu_{r}"), symbolic.crest_moment(r, eps))


def _limit_cumulants(choices: Choices) -> Steps:
    for m in range(1, choices.order + 1):
        title = (
            "With theta = ln n and eps = 0, the cumulants of y = x^2/2 - theta as n grows" if m == 1 else ""
        )
        yield Step(title, Symbol(f"kappa_{m}"), limit_cumulant(m, choices.rank))


def _gumbel_moments(choices: Choices) -> Steps:
    for s in range(choices.order + 1):
        yield Step(
            "" if s else "The moments, from the cumulants", Symbol(f"A_{s}"), symbolic.gumbel_moment(s)
        )


def _series(title: str, left: str, series: Expr, leading: Expr, letter: str = "a") -> Steps:
    """A series as its pattern, and then one coefficient a step."""
    terms: dict[int, Expr] = {}
    for term in sympy.Add.make_args(sympy.powsimp(series / leading, combine="exp")):
        coefficient, power = term.as_coeff_exponent(theta)
        terms[-power] = terms.get(-power, 0) + coefficient
    names = {power: Symbol(f"{letter}_{power}") for power in sorted(terms)}
    yield Step(title, Symbol(left), leading * sum(name / theta**power for power, name in names.items()))
    yield from (Step("", name, terms[power]) for power, name in names.items())


def _moment_series(choices: Choices) -> Steps:
    series = symbolic.highest_moment_series(choices.r, choices.order, choices.rank)
    title = f"The asymptotic series for moment {choices.r}, from x = sqrt(2 (theta + y))"
    yield from _series(title, "M", series, (2 * theta) ** (choices.r / 2))


def _variance_series(choices: Choices) -> Steps:
    series = symbolic.highest_variance_series(choices.order, choices.rank)
    yield from _series("The asymptotic series for the variance", "V", series, 1 / (2 * theta), "B")


def _skewness_series(choices: Choices) -> Steps:
    series = symbolic.highest_skewness_series(choices.order, choices.rank)
    yield from _series("The asymptotic series for the skewness", "gamma_1", series, sympy.S.One)


def _kurtosis_series(choices: Choices) -> Steps:
    series = symbolic.highest_kurtosis_series(choices.order, choices.rank)
    yield from _series("The asymptotic series for the kurtosis", "beta_2", series, sympy.S.One)


def _mode_series(choices: Choices) -> Steps:
    title = "With theta = ln n and eps = 0, the asymptotic series for the mode of the highest"
    yield from _series(title, "x_m", symbolic.highest_mode_series(choices.order), sympy.sqrt(2 * theta))


def _correlation(choices: Choices) -> Steps:
    title = "The chance that a crest exceeds x, given that one of correlation rho does"
    yield Step(title, Function("b")(x, rho), symbolic.joint_exceedance_ratio(x, rho))
    title = "The effective number of waves, when only neighbours are correlated"
    yield Step(title, Symbol("n_e"), symbolic.effective_count(n, [rho]))
    yield Step("A flat band from 1 - delta to 1 + delta: its width", eps, symbolic.flat_band_width(delta))
    yield Step("Its autocorrelation", Function("rho")(t), symbolic.flat_band_autocorrelation(t, delta))
    yield Step("The time that n crests take", Symbol("T"), symbolic.flat_band_duration(n, delta))
    yield Step(
        "The relative error of the r.m.s. value", Symbol("Delta_s"), symbolic.flat_band_rms_error(n, delta)
    )


def _weissman(choices: Choices) -> Steps:
    yield from map(Step._make, weissman_steps())
    yield formula("weissman_pivot_cdf", w=Symbol("w", real=True))


def _periods(name: str) -> Callable[[Choices], Steps]:
    return lambda choices: map(Step._make, _period_steps.period_steps(name))


def _then_defined(name: str, steps: Callable[[], Iterator[tuple[str, Expr, Expr]]]) -> tuple[Callable, ...]:
    return (lambda choices: map(Step._make, steps()), _defined(name))


def _highest(name: str, *more: Callable[[Choices], Steps]) -> tuple[Callable[[Choices], Steps], ...]:
    return (_exceedance, _defined(name), *more)


def _after(steps: Callable[[], Iterator[tuple[str, Expr, Expr]]]) -> Callable[[Choices], Steps]:
    return lambda choices: map(Step._make, steps())


# A quantity with no chain of its own shows its definition.
CHAINS: dict[str, tuple[Callable[[Choices], Steps], ...]] = {
    **{name: (_defined(name),) for name in catalog.QUANTITIES},
    **{name: (_rice, _defined(name)) for name in catalog.QUANTITIES if name.startswith("crest_")},
    **{name: _highest(name) for name in catalog.QUANTITIES if name.startswith("highest_")},
    **{name: (_after(steps), _defined(name)) for name, steps in _crossing_steps.LEADING_TO.items()},
    "crest_pdf": (_rice,),
    "highest_cdf": (_exceedance,),
    "crest_moment": (_rice, _crest_moments),
    "highest_moment": _highest("highest_moment", _limit_cumulants, _moment_series),
    "highest_mean": _highest("highest_mean", _limit_cumulants, _moment_series),
    "highest_std": _highest("highest_std", _limit_cumulants, _variance_series),
    "highest_mode": _highest("highest_mode", _mode_series),
    "gumbel_moment": (_defined("gumbel_moment"), _limit_cumulants, _gumbel_moments),
    **{
        name: (_defined(name), lambda choices: starmap(Step, order_steps(choices.order)))
        for name in ("gumbel_order_mean", "gumbel_plotting_position")
    },
    "gumbel_fit": (lambda choices: starmap(Step, fit_steps(choices.order)),),
    "highest_moment_series": (_limit_cumulants, _moment_series),
    "highest_variance_series": (_limit_cumulants, _variance_series),
    "highest_skewness_series": (_limit_cumulants, _skewness_series),
    "highest_kurtosis_series": (_limit_cumulants, _kurtosis_series),
    "highest_mode_series": (_mode_series,),
    **{name: _then_defined(name, steps) for name, steps in SPECTRUM_CHAINS.items()},
    "effective_count": (_correlation,),
    "tucker_draper_error": (lambda choices: map(Step._make, _sea_steps.tucker_draper()),),
    **{name: (_periods(name),) for name in _period_steps.NAMES},
    "weissman_pivot_cdf": (_weissman,),
    "weissman_pivot_ppf": (_weissman, _defined("weissman_pivot_ppf")),
}


def choices_of(name: str) -> list[str]:
    """What may be set for a derivation, besides its order."""
    takes_rank = name.startswith("highest_") and not name.startswith(("highest_mode", "highest_cov"))
    return ["r"] * name.startswith("highest_moment") + ["rank"] * takes_rank
