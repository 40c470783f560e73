"""Weissman's estimators on synthetic samples."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, stats
from weissman_samples import CLIMATES, gumbel_process, largest, misses

from symwave import symbolic
from symwave._errors import DomainError, FitError
from symwave.estimators import weissman_choose_k, weissman_fit, weissman_product

VALUES = [6.2, 3.0, 7.9, 6.8, 5.5, 6.0, 7.1]


def is_near(shares, expected, count):
    """Within four standard errors."""
    return np.all(np.abs(np.subtract(shares, expected)) < 4 * np.sqrt(expected * (1 - expected) / count))


def months(name, years, seed=5):
    return weissman_fit(gumbel_process(np.random.default_rng(seed), *CLIMATES[name], 10, (*years, 12)), 10)


@pytest.mark.parametrize("unbiased", [True, False])
def test_against_the_derivation(unbiased):
    fit, data = weissman_fit(VALUES, 5, unbiased=unbiased), symbolic.weissman_statistics(VALUES, 5)
    pairs = [
        (fit.location, symbolic.weissman_location(*data, unbiased)),
        (fit.scale, symbolic.weissman_scale(*data, unbiased)),
        (fit.return_value(50), symbolic.weissman_return_value(*data, 50, unbiased)),
        *zip(fit.scale_limits(level=0.8), symbolic.weissman_scale_limits(*data, 0.8), strict=True),
        *zip(fit.return_limits(50), symbolic.weissman_return_limits(*data, 50), strict=True),
    ]
    for value, exact in pairs:
        assert value == pytest.approx(float(exact.evalf(17)), rel=1e-12)


def test_against_scipy_maximising_the_likelihood():
    top = np.sort(VALUES)[-5:]

    def cost(parameters):
        law = stats.gumbel_r(*parameters)
        return -(law.logpdf(top).sum() - law.logcdf(top[1:]).sum())

    found = optimize.minimize(cost, [7, 1], method="Nelder-Mead", options={"xatol": 1e-8, "fatol": 1e-14}).x
    fit = weissman_fit(VALUES, 5, unbiased=False)
    np.testing.assert_allclose([fit.location, fit.scale], found, rtol=1e-6)
    expected = stats.gumbel_r.isf(0.1, fit.location, fit.scale)
    assert fit.return_value(10, definition="maxima") == pytest.approx(expected, rel=1e-14)


@pytest.mark.parametrize("unbiased", [True, False])
def test_bias_and_covariance(unbiased):
    fit = weissman_fit(gumbel_process(np.random.default_rng(1), 6, 2, 5, (100_000,)), 5, unbiased=unbiased)
    errors = np.array([fit.location - 6, fit.scale - 2, fit.return_value(50) - 6 - 2 * np.log(50)])
    bias = np.array(symbolic.weissman_bias(5, 50, 2, unbiased), dtype=float)[:, 0]
    covariance = np.array(symbolic.weissman_covariance(5, 50, 2, unbiased), dtype=float)
    assert (np.abs(errors.mean(axis=1) - bias) < 4 * np.sqrt(np.diag(covariance) / 100_000)).all()
    np.testing.assert_allclose(np.cov(errors), covariance, rtol=0.03)


@pytest.mark.parametrize("k", [2, 10, 40])
def test_each_side_has_its_nominal_coverage(k):
    fit = weissman_fit(gumbel_process(np.random.default_rng(k), 6, 1.5, k, (50_000,)), k)
    for limits, truth in [
        (fit.location_limits(level=0.9), 6),
        (fit.scale_limits(level=0.9), 1.5),
        (fit.return_limits(50, level=0.9), 6 + 1.5 * np.log(50)),
        (fit.return_limits(2, level=0.9, definition="maxima"), stats.gumbel_r.median(6, 1.5)),
    ]:
        assert is_near(misses(limits, truth), 0.05, 50_000)
        assert not is_near(misses(limits[::-1], truth), 0.05, 50_000)


@pytest.mark.parametrize("n", [30, 240, 2920, 100_000])
@pytest.mark.parametrize("law", [stats.expon(), stats.rayleigh(), stats.norm(), stats.lognorm(0.5)])
def test_the_rule_for_k_keeps_most_of_the_coverage(law, n):
    k = weissman_choose_k(n)
    fit = weissman_fit(largest(np.random.default_rng(n), law, n, k, 10_000), k)
    assert 0.84 < 1 - sum(misses(fit.return_limits(50, level=0.9), law.isf(1 / (50 * n)))) < 0.92


def test_too_large_a_k_loses_it():
    fit = weissman_fit(np.random.default_rng(2).rayleigh(size=(4000, 240)), 40)
    assert is_near(misses(fit.return_limits(50, level=0.9), stats.rayleigh.isf(1 / 12_000))[0], 0.66, 4000)


@settings(derandomize=True, max_examples=10, deadline=None)
@given(st.floats(-1e4, 1e4), st.floats(0.1, 1e3))
def test_units_and_origin_do_not_matter(origin, unit):
    values = np.random.default_rng(3).gumbel(size=(3, 30))
    results = []
    for data in (values, origin + unit * values):
        fit = weissman_fit(data.T, 6, axis=0)
        value, limits = weissman_product(fit, 50, resamples=199)
        results.append(np.r_[fit.location, *fit.return_limits(50), value, *limits])
    np.testing.assert_allclose((results[1] - origin) / unit, results[0], atol=1e-8)


def test_the_product_has_the_stated_probability():
    fit = months("seasonal", ())
    value = weissman_product(fit, 50, definition="maxima").value
    assert stats.gumbel_r.cdf(value, fit.location, fit.scale).prod() == pytest.approx(0.98, rel=1e-13)


@pytest.mark.parametrize("unbiased", [True, False])
def test_the_bootstrap_of_one_season_gives_the_exact_limits(unbiased):
    fit = weissman_fit(VALUES, 7, unbiased=unbiased)
    np.testing.assert_allclose(
        weissman_product(fit, 50, resamples=200_000).limits, fit.return_limits(50), 0.01
    )


@pytest.mark.parametrize("name", CLIMATES)
def test_coverage_of_the_product(name):
    location, scale = CLIMATES[name]
    truth = optimize.brentq(lambda x: stats.gumbel_r.logcdf(x, location, scale).sum() + 1 / 50, 0, 50)
    below, above = misses(weissman_product(months(name, (300,)), 50, resamples=399).limits, truth)
    assert below < 0.08 and above < 0.08 and 0.01 < below + above < 0.11


def test_a_year_is_the_same_alone_or_among_others():
    values = gumbel_process(np.random.default_rng(4), *CLIMATES["seasonal"], 10, (3, 12))
    together = weissman_product(weissman_fit(values.swapaxes(0, 1), 10), 50, axis=0, seed=7)
    alone = weissman_product(weissman_fit(values[2], 10), 50, seed=7)
    np.testing.assert_allclose(np.array(together.limits)[:, 2], alone.limits, rtol=1e-11)


FIT = weissman_fit([VALUES, VALUES], 4)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: weissman_fit(VALUES, 8), "at least 8"),
        (lambda: weissman_fit(VALUES, 2.5), "k must"),
        (lambda: weissman_fit([*VALUES, np.nan], 3), "NaN"),
        (lambda: weissman_fit([2, 2, 2], 2), "equal"),
        (lambda: weissman_fit([[1, 2, 3], [1, 2, 2]], 2), "2 largest values of a sample are all equal"),
        (lambda: weissman_choose_k(5), "n must"),
        (lambda: FIT.return_limits(50, level=95), "level must"),
        (lambda: FIT.return_limits(np.nan), "NaN"),
        (lambda: FIT.return_value([1, 2, 3]), "broadcast"),
        (lambda: weissman_product(FIT, 1), "at least 2"),
        (lambda: weissman_product(FIT, [50, 100]), "single"),
        (lambda: weissman_product(FIT, 50, level=0.999), "at least 9999 resamples"),
        (lambda: weissman_product(FIT, 50, axis=1), "axis must"),
        (lambda: weissman_product(VALUES, 50), "weissman_fit"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(DomainError, match=words):
        call()


def test_overflow_is_an_error():
    with pytest.raises(FitError, match="float64"):
        weissman_fit([-1e308, 1e308], 2)


@pytest.mark.parametrize("unbiased", ["no", None, [False]])
def test_unbiased_must_be_true_or_false(unbiased):
    assert weissman_fit(VALUES, 5, unbiased=np.False_).unbiased is False
    with pytest.raises(DomainError, match="unbiased must be True or False"):
        weissman_fit(VALUES, 5, unbiased=unbiased)
