"""A law's series and limit, against integrals in plain mpmath."""

from functools import cache

import mpmath as mp
import pytest
import sympy
from plain_laws import PLAIN, moment, sf_of, statistics
from sympy import EulerGamma, Rational, exp, log, pi, sqrt

import symwave
from symwave import DomainError, symbolic
from symwave.symbolic import theta

slow = pytest.mark.exhaustive
THETAS = (10**4, 10**8)


def value(expression, name, at):
    given = {"theta": at, **PLAIN[name].parameters}
    exact = expression.subs({symbol: Rational(given[symbol.name]) for symbol in expression.free_symbols})
    return mp.mpf(exact.evalf(70))


def series(name, statistic, order, rank):
    law = symwave.law(name)
    if statistic in ("mean", "moment"):
        return law.highest_moment_series(1 if statistic == "mean" else 3, order, rank)
    return getattr(law, f"highest_{statistic}_series")(order, rank)


@cache
def exact(name, at, rank):
    return statistics(name, mp.mpf(at), rank, value(series(name, "mode", 0, 1), name, at))


def order_of_the_error(expression, name, statistic, rank):
    """The power of 1 / theta by which the relative error falls."""
    with mp.workdps(60):
        first, last = (
            abs(value(expression, name, at) / exact(name, at, rank)[statistic] - 1) for at in THETAS
        )
        return mp.inf if last < 1e-32 else mp.log(first / last) / mp.log(THETAS[1] / THETAS[0])


@pytest.mark.parametrize(
    ("name", "rank"),
    [
        *(("weibull", 1), ("normal", 2), ("tayfun", 3), ("lognormal", 1), ("maxwell", 1)),
        *(
            pytest.param(name, rank, marks=slow)
            for name, rank in (
                ("normal", 1),
                ("gamma", 4),
                ("forristall3d", 2),
                ("gamma", 1),
                ("rice", 1),
                ("gumbel", 2),
                ("lognormal", 3),
            )
        ),
    ],
)
def test_each_series_approaches_the_exact_integral_at_its_order(name, rank):
    """The powers of ln(theta) take up to a third off the order, between these two values of theta."""
    step = 0.5 if name == "lognormal" else 1
    for statistic in ("mean", "moment", "variance", "mode"):
        for order in range(3):
            found = order_of_the_error(series(name, statistic, order, rank), name, statistic, rank)
            assert found > step * (order + 1) - 1 / 3, (statistic, order)


@pytest.mark.parametrize("name", ["weibull", "maxwell", "lognormal"])
def test_a_slip_in_a_series_lowers_its_order(name):
    right, step = series(name, "mean", 2, 1), 0.5 if name == "lognormal" else 1
    slipped = right.subs(pi**2, pi**2 * Rational(11, 10))
    assert order_of_the_error(slipped, name, "mean", 1) < 3 * step - 1 / 3


def test_the_papers_series_are_those_of_rayleighs_law():
    typed = symwave.law(r"e^{-x^2/2}")
    for kind in ("variance", "skewness", "kurtosis", "mode"):
        name = f"highest_{kind}_series"
        gap = getattr(typed, name)(3, 2) - getattr(symbolic, name)(3, 2)
        assert abs(gap.subs(theta, 7).evalf(40, maxn=60)) < 1e-30, kind


def test_the_normal_laws_classical_constants():
    scale, location = symwave.law("normal").norming_constants
    assert sympy.expand(scale - 1 / sqrt(2 * theta)) == 0
    classical = sqrt(2 * theta) - (log(theta) + log(4 * pi)) / (2 * sqrt(2 * theta))
    assert sympy.expand(location - classical) == 0


def test_a_sympy_expression_keeps_its_symbols():
    t, k, a = sympy.symbols("t k a", positive=True)
    found = symwave.law(exp(-((t / a) ** k)), t).highest_moment_series(1, 1)
    assert sympy.simplify(found - a * theta ** (1 / k) * (1 + EulerGamma / k / theta)) == 0


def test_a_decimal_exponent_comes_back_as_a_plain_fraction():
    power = 1 / Rational("2.126")
    found = symwave.law("exp(-x^2.126)").highest_moment_series(1, 1)
    assert found == theta**power * (1 + EulerGamma * power / theta)
    scaled = symwave.law("forristall_height").highest_moment_series(1, 1)
    assert float((scaled / found).subs(theta, 3)) == pytest.approx(8.42 ** (1 / 2.126), rel=1e-14)


def test_a_law_with_no_inverse_and_no_expansion_has_its_series_at_a_root():
    law = symwave.law("exp(-x - log(1 + x)^2)")
    errors = [abs(law.truncation("mean", order, 10**30, digits=4).error) for order in range(3)]
    assert errors[0] > 30 * errors[1] > 300 * errors[2] > 0


KINDS = {"II": ("pareto", "frechet", "cauchy"), "III": ("uniform", "beta", "reversed_weibull")}


@pytest.mark.parametrize(
    "name", [name for name in PLAIN if name not in ("rician", "crest", "logistic", "laplace")]
)
def test_the_normed_law_tends_to_the_limit_of_its_type(name):
    law = symwave.law(name)
    assert law.type == next((kind for kind, names in KINDS.items() if name in names), "I")
    y, at = Rational(-7 if law.type == "III" else 7, 10), 10**7 if law.type == "I" else 40
    with mp.workdps(60):
        scale, location = (value(each, name, at) for each in law.norming_constants)
        count = mp.exp(at) * sf_of(name)(location + scale * y)
        assert abs(mp.exp(-count) * (1 + count) - value(law.limit_cdf(y, rank=2), name, at)) < 2e-3


@pytest.mark.parametrize("name", ["pareto", "uniform", "reversed_weibull"])
def test_types_ii_and_iii_have_a_limit_in_place_of_the_series(name):
    law = symwave.law(name)
    with pytest.raises(DomainError, match=f"type {law.type}, so the series .* does not apply"):
        law.highest_moment_series(1, 2)
    end = 0 if name == "pareto" else PLAIN[name].high
    limit = value(law.highest_moment_limit(1, rank=2), name, mp.nstr(mp.log(1000), 15))
    assert abs((limit - end) / (moment(name, 1, 1000, 2) - end) - 1) < 2e-3


def test_a_type_that_is_not_found_is_not_guessed():
    for text in ("exp(-x - sin(x))", "1/log(x + exp(1))"):
        assert symwave.law(text).type is None
        with pytest.raises(DomainError, match=r"no (type|limit law)"):
            symwave.law(text).highest_moment_series(1, 1)


@slow
@pytest.mark.parametrize(
    "text",
    ["max(exp(-x), exp(-x^k))", "max(exp(-x/k), exp(-x/100))", "piecewise(exp(-x), k < 99, (1 + x)^-k)"],
)
def test_a_case_that_depends_on_a_parameter_is_not_guessed(text):
    with pytest.raises(DomainError, match="may depend on k"):
        symwave.law(text).highest_moment_limit(1)
    assert symwave.law(text, where="k > 200").type in ("I", "II")


def test_the_series_of_a_law_with_cases_is_that_of_its_last():
    assert symwave.law("max(exp(-x), exp(-x^k))", where="k > 1").highest_mode_series(1) == theta
    composite = symwave.law("min(exp(-(x/a)^2), exp(-(x/b)^3.6))")
    assert composite.highest_mode_series(0) == composite.parameters[1] * theta ** Rational(5, 18)
    boccotti = symwave.law(
        "min(1, (1 + b)/sqrt(2*b*(1 + a))*exp(-x^2/(4*(1 + a))))", where=["0 < a < 1", "0 < b < 1"]
    )
    point = dict.fromkeys(boccotti.parameters, Rational(1, 2))
    level = boccotti.highest_mode_series(0).subs(point).subs(theta, 7)
    assert float(level) == pytest.approx(float(sqrt(6 * 7 + 3 * log(1.5))))


def test_a_moment_that_is_not_defined_has_no_series():
    with pytest.raises(DomainError, match="not defined"):
        symwave.law("normal").highest_moment_series(-1, 1)


def test_a_long_series_of_a_lower_rank_reaches_its_order():
    skewness = symwave.law("normal").highest_skewness_series(3, rank=2)
    assert order_of_the_error(skewness, "normal", "skewness", 2) > 4 - 1 / 3


def test_the_true_error_of_a_truncation():
    found = symwave.law("gamma").truncation("mean", 2, 50, rank=2, shape="2.5", digits=8)
    with mp.workdps(20):
        truth = moment("gamma", 1, 50, 2)
        error = value(series("gamma", "mean", 2, 2), "gamma", mp.nstr(mp.log(50), 20)) - truth
    assert abs(found.exact / truth - 1) < 1e-8 and abs(found.error / error - 1) < 1e-7
