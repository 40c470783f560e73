"""The laws on arrays, and the line on their paper."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from symwave import DomainError, FitError, estimators, symbolic
from symwave.precise._expressions import settle

SCIPY = {
    "normal": stats.norm,
    "lognormal": stats.lognorm,
    "gamma": stats.gamma,
    "cauchy": stats.cauchy,
    "weibull": stats.weibull_min,
    "exponential": stats.expon,
    "rayleigh": stats.rayleigh,
    "gumbel": stats.gumbel_r,
    "frechet": stats.invweibull,
    "reversed_weibull": stats.weibull_max,
}
SHAPES = {"lognormal": 0.4, "gamma": 2.5, "weibull": 1.7, "frechet": 0.2, "reversed_weibull": 3.5}
each_law = pytest.mark.parametrize("law", SCIPY)


def frozen(law, location=1.5, scale=2.5):
    shapes = [1 / SHAPES[law] if law == "frechet" else SHAPES[law]] if law in SHAPES else []
    return SCIPY[law](*shapes, location, scale / np.sqrt(2) if law == "rayleigh" else scale)


def needed(law):
    return {"shape": SHAPES[law]} if law == "gamma" else {"location": 1.5} if law in SHAPES else {}


@each_law
def test_agrees_with_scipy(law):
    parameters, other = (1.5, 2.5, SHAPES.get(law)), frozen(law)
    x, p = np.linspace(-6.1, 14, 41), np.array([1e-4, 0.1, 0.3, 0.5, 0.8, 0.999])
    for kind, at in (("pdf", x), ("cdf", x), ("sf", x), ("ppf", p), ("isf", p)):
        found = getattr(estimators, f"law_{kind}")(law, at, *parameters)
        np.testing.assert_allclose(found, getattr(other, kind)(at), rtol=1e-11)
    if law != "cauchy":
        assert estimators.law_mean(law, *parameters) == pytest.approx(other.mean(), rel=1e-13)
        assert estimators.law_variance(law, *parameters) == pytest.approx(other.var(), rel=1e-12)


@each_law
def test_both_far_tails_agree_with_the_derivation(law):
    shape = SHAPES.get(law)
    for quantile in ("ppf", "isf"):
        for p in (1e-120, 1 - 1e-12):
            x = getattr(estimators, f"law_{quantile}")(law, p, shape=shape)
            for kind, at in ((quantile, p), ("pdf", x), ("cdf", x), ("sf", x)):
                true = settle(getattr(symbolic, f"law_{kind}")(law, Fraction(at), shape=shape), {}, 17)
                found = getattr(estimators, f"law_{kind}")(law, at, shape=shape)
                assert found == pytest.approx(float(true), rel=5e-12, abs=0)


@pytest.mark.parametrize(
    ("law", "shape"),
    [("weibull", 1e6), ("weibull", 10.1), ("weibull", 9.9), ("frechet", 1e-5), ("lognormal", 1e-7)],
)
def test_a_small_variance_does_not_cancel(law, shape):
    true = settle(symbolic.law_variance(law, shape=shape), {}, 17)
    assert estimators.law_variance(law, shape=shape) == pytest.approx(float(true), rel=5e-13, abs=0)


def test_moments_that_diverge_are_infinite():
    assert np.isinf(estimators.law_mean("frechet", shape=[0.9, 1, 1.5, 2])).tolist() == [
        False,
        True,
        True,
        True,
    ]
    assert np.isinf(estimators.law_variance("frechet", shape=[0.4, 0.5, 1, 1.7])).tolist() == [
        False,
        True,
        True,
        True,
    ]


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.sampled_from(list(SCIPY)), st.floats(-1e300, 1e300), st.floats(1e-3, 1e3))
def test_the_tails_sum_to_one_and_nothing_is_nan(law, x, shape):
    parameters = (0, 1, shape if law in SHAPES else None)
    total = estimators.law_cdf(law, x, *parameters) + estimators.law_sf(law, x, *parameters)
    assert total == pytest.approx(1, rel=1e-12)
    assert estimators.law_pdf(law, x, *parameters) >= 0


@each_law
def test_the_paper_is_the_derived_one(law):
    values = frozen(law).rvs(4, random_state=1)
    paper = estimators.law_paper(law, values, position=0, **needed(law))
    for i, x in enumerate(np.sort(values)):
        true = symbolic.law_paper(law, Fraction(x), Fraction(i + 1, 5), 1.5, 2.5, SHAPES.get(law))
        assert paper.reduced[i] == pytest.approx(float(true.reduced), rel=1e-13)
        assert paper.height[i] == pytest.approx(float(true.height), rel=1e-13)


@each_law
def test_exact_quantiles_give_the_law_back(law):
    values = frozen(law).ppf((np.arange(1, 61) - 0.44) / 60.12)
    for options, accuracy in ((needed(law), 1e-11), ({}, 1e-5), ({"highest": 40}, 1e-5)):
        fit = estimators.law_fit(law, values[::-1], **options)
        assert (fit.location, fit.scale) == pytest.approx((1.5, 2.5), rel=accuracy)
        assert fit.shape == (pytest.approx(SHAPES[law], rel=accuracy) if law in SHAPES else None)
        assert fit.correlation == pytest.approx(1, rel=1e-12)
        for definition, p in (("rate", 1 / 600), ("maxima", 1 - 0.98 ** (1 / 12))):
            value = fit.return_value(50, per_year=12, definition=definition)
            assert value == pytest.approx(frozen(law).isf(p), rel=accuracy)


def test_the_line_is_that_of_scipy():
    values = frozen("gumbel").rvs(30, random_state=2)
    (reduced, _), (slope, intercept, r) = stats.probplot(values, dist=stats.gumbel_r)
    fit = estimators.law_fit("gumbel", values, position=stats.gumbel_r.cdf(reduced))
    assert (fit.location, fit.scale, fit.correlation) == pytest.approx((intercept, slope, r), rel=1e-12)


def test_the_search_for_a_gamma_shape_is_that_of_scipy():
    values = frozen("gamma").rvs(200, random_state=3)
    positions = stats.probplot(values, dist=stats.uniform, fit=False)[0]
    best = stats.ppcc_max(values, brack=(2, 3), dist=stats.gamma)
    assert estimators.law_fit("gamma", values, position=positions).shape == pytest.approx(best, rel=1e-5)


@pytest.mark.parametrize("law", ["gumbel", "gamma", "weibull", "reversed_weibull"])
def test_many_samples_are_fitted_as_each_alone(law):
    values = frozen(law).rvs((2, 300, 3), random_state=4)
    fits, alone = estimators.law_fit(law, values, axis=1), estimators.law_fit(law, values[1, :, 2])
    assert fits.return_value(50, per_year=9)[1, 2] == pytest.approx(
        alone.return_value(50, per_year=9), rel=1e-7
    )


def test_bias_depends_on_the_plotting_position():
    values, true = frozen("gumbel").rvs((20000, 30), random_state=5), frozen("gumbel").isf(0.02)
    bias = [
        estimators.law_fit("gumbel", values, position=a).return_value(50, per_year=1).mean() / true - 1
        for a in (0.44, 0)
    ]
    assert abs(bias[0]) < 0.01 and bias[1] > 0.05


def test_a_search_with_no_end_says_so():
    heavy = frozen("frechet").ppf(np.linspace(0.01, 0.99, 50))
    with pytest.raises(FitError, match="fit the gumbel law"):
        estimators.law_fit("reversed_weibull", heavy)
    with pytest.raises(FitError, match="fit the normal law"):
        estimators.law_fit("gamma", -heavy)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: estimators.law_cdf("normal", np.nan), "NaN"),
        (lambda: estimators.law_cdf("normal", [1, 2], [1, 2, 3]), "do not broadcast"),
        (lambda: estimators.law_cdf("gamma", 1, shape=1e6), "at most 1000"),
        (lambda: estimators.law_ppf("weibull", 0.5), "needs a shape"),
        (lambda: estimators.law_mean("cauchy"), "no mean"),
        (lambda: estimators.law_paper("weibull", [1, 2]), "needs the location"),
        (lambda: estimators.law_fit("weibull", [0, 1, 2], location=0), "above the location"),
        (lambda: estimators.law_fit("weibull", [1, 2, 3]), "at least 4"),
        (lambda: estimators.law_fit("weibull", [1, 1, 2, 2]), "3 different"),
        (lambda: estimators.law_fit("weibull", [1, 2, 3], location=[0, 0]), "one for each sample"),
        (lambda: estimators.law_fit("gumbel", [1, 2, 3], location=0), "cannot be given"),
        (lambda: estimators.law_fit("gumbel", [1, 1, 1]), "equal"),
        (lambda: estimators.law_fit("gumbel", [0, 1, 1, 1], highest=3), "equal"),
        (lambda: estimators.law_fit("gumbel", [1, 2, np.nan]), "NaN"),
        (lambda: estimators.law_fit("gumbel", [1, 2, 3], position=[0.7, 0.5, 0.2]), "rising"),
        (
            lambda: estimators.law_fit("gumbel", [1, 2, 3]).return_value(0.5, per_year=1, definition="rate"),
            "short",
        ),
    ],
)
def test_refusals(call, message):
    with pytest.raises(DomainError, match=message):
        call()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: estimators.law_pdf("weibull", 1e300, shape=1e307), "shape must be from"),
        (lambda: estimators.law_pdf("frechet", 0.5, shape=1e-310), "shape must be from"),
        (lambda: estimators.law_variance("weibull", shape=1e-307), "shape must be from"),
        (lambda: estimators.law_cdf("weibull", 1e-200, scale=1e200, shape=0.001), "too small"),
        (lambda: estimators.law_variance("lognormal", shape=20, scale=1e-100), "too large"),
        (lambda: estimators.law_ppf("weibull", 1e-200, scale=1e200, shape=0.5), "beyond the range"),
        (lambda: estimators.law_isf("frechet", 1e-200, scale=1e-200, shape=2), "beyond the range"),
    ],
)
def test_what_leaves_the_range_of_a_float_on_the_way_is_refused(call, message):
    with pytest.raises(DomainError, match=message):
        call()


@pytest.mark.parametrize(("law", "x"), [("normal", 40e-200), ("cauchy", 1.0), ("exponential", 8e-198)])
def test_a_small_scale_lifts_a_density_that_would_underflow(law, x):
    true = settle(symbolic.law_pdf(law, Fraction(x), scale=Fraction(1e-200)), {}, 17)
    assert estimators.law_pdf(law, x, scale=1e-200) == pytest.approx(float(true), rel=1e-12, abs=0)
