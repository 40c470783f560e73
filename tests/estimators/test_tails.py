"""The fits to a tail, against scipy, the derivations, and simulation on synthetic samples."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, stats

from symwave import DomainError, FitError, estimators, symbolic
from symwave.estimators._extremes.tail_pivot import pivot_quantile
from symwave.estimators._extremes.tails import CRITICAL, statistic
from symwave.precise._expressions import settle

RATE = {"per_year": 100, "definition": "rate"}


def exponential(shape, seed):
    return 1 + 2 * np.random.default_rng(seed).exponential(size=shape)


def test_the_quartile_fit_is_the_derived_one():
    for values in (
        np.sort(exponential(20, 1))[::-1],
        np.array([9, 8, 7, 6, 5, 4.5, 4.2, 4.1, 4.05, 4, *np.linspace(3.9, 3, 10)]),
    ):
        fit, quartiles = estimators.tail_pickands(values, m=5), [Fraction(values[i]) for i in (4, 9, 19)]
        shape, scale = symbolic.tail_quartile_shape(*quartiles), symbolic.tail_quartile_scale(*quartiles)
        assert (fit.shape, fit.scale) == pytest.approx((float(shape), float(scale)), rel=1e-13)
        true = quartiles[2] + symbolic.tail_isf("1/5000", scale, shape)
        assert fit.return_value(50, **RATE) == pytest.approx(float(true), rel=1e-13)
    assert fit.shape == 0 and fit.upper_end == np.inf


@pytest.mark.parametrize("shape", [-0.6, 0.3])
def test_pickands_search_finds_the_smallest_distance(shape):
    values = np.sort(stats.genpareto(shape).rvs(83, random_state=2))[::-1]
    fits = [estimators.tail_pickands(values, m=m) for m in range(1, 21)]
    laws = [stats.genpareto(fit.shape, fit.threshold, fit.scale) for fit in fits]
    distances = [stats.kstest(values[: 4 * m + 3], law.cdf).statistic for m, law in enumerate(laws)]
    np.testing.assert_allclose([fit.distance for fit in fits], distances, rtol=1e-10)
    np.testing.assert_allclose(
        [fit.upper_end for fit in fits], [law.support()[1] for law in laws], rtol=1e-12
    )
    assert estimators.tail_pickands(values) == fits[np.argmin(distances)]


def test_the_quartile_shape_has_little_bias_and_the_known_variance():
    c, m = 0.25, 100
    shapes = estimators.tail_pickands(stats.genpareto(c).rvs((3000, 500), random_state=3), m=m).shape
    variance = c**2 * (2 ** (2 * c + 1) + 1) / (2 * (2**c - 1) * np.log(2)) ** 2 / m
    assert abs(shapes.mean() - c) < 3 * np.sqrt(variance / 3000)
    assert shapes.var() == pytest.approx(variance, rel=0.08)


@pytest.mark.parametrize(("rule", "name"), [("anderson-darling", "ad"), ("cramer-von-mises", "cvm")])
def test_the_search_stops_before_the_first_failure(rule, name):
    values = np.sort(stats.norm.rvs(size=150, random_state=4))[::-1]
    fit, (correction, points) = estimators.tail_exponential(values, rule=rule, least=25), CRITICAL[rule]
    assert 25 <= fit.count < 149 and not fit.rejected
    for size in range(25, fit.count + 2):
        excess = values[:size] - values[size]
        test = stats.goodness_of_fit(
            stats.expon, excess, known_params={"loc": 0}, statistic=name, n_mc_samples=1, rng=0
        )
        assert statistic(excess / excess.mean(), rule) == pytest.approx(test.statistic, rel=1e-10)
        assert (test.statistic * (1 + correction / size) > points[0.05]) == (size > fit.count)
    assert (fit.threshold, fit.scale) == pytest.approx(
        stats.expon.fit(values[: fit.count], floc=values[fit.count])
    )


def test_the_distance_rule_finds_the_smallest_distance():
    values = np.sort(stats.norm.rvs(size=40, random_state=5))[::-1]
    laws = {k: stats.expon(*stats.expon.fit(values[:k], floc=values[k])) for k in range(10, 40)}
    distances = {k: stats.kstest(values[:k], law.cdf).statistic for k, law in laws.items()}
    fit = estimators.tail_exponential(values, rule="distance")
    assert fit.count == min(distances, key=distances.get)
    assert fit.distance == pytest.approx(distances[fit.count])


@pytest.mark.parametrize("rule", CRITICAL)
def test_critical_values_are_points_of_the_limiting_law(rule):
    # The statistic tends to a sum of chi-squares, weighted by the eigenvalues of this covariance.
    t = (np.arange(400) + 0.5) / 400
    score = (1 - t) * np.log(1 - t)
    weight = 1 / np.sqrt(t * (1 - t)) if rule == "anderson-darling" else np.ones_like(t)
    covariance = (np.minimum.outer(t, t) - np.outer(t, t) - np.outer(score, score)) * np.outer(weight, weight)
    weights = np.linalg.eigvalsh(covariance / 400)
    for significance, point in CRITICAL[rule][1].items():
        u = (np.arange(2000) + 0.5) * 0.5 / point
        transform = np.exp(-np.log1p(-2j * np.outer(u, weights)).sum(axis=1) / 2 - 1j * u * point)
        assert 0.5 + (transform.imag / u).sum() * 0.5 / point / np.pi == pytest.approx(
            significance, rel=0.005
        )


@pytest.mark.parametrize("rule", CRITICAL)
@pytest.mark.parametrize("count", [10, 40])
def test_the_tests_have_their_size(rule, count):
    rejected = estimators.tail_exponential(
        exponential((40000, count + 1), 6), count=count, rule=rule
    ).rejected
    assert abs(rejected.mean() - 0.05) < 0.004


@pytest.mark.parametrize(
    ("count", "n", "p"), [(2, 3, 1e-3), (2, 50, 0.04), (30, 248, 1e-4), (30, 248, 0.1), (19, 20, 0.9)]
)
def test_the_pivot_is_the_derived_one(count, n, p):
    for outside, upper in ((0.025, False), (1e-5, True)):
        w = pivot_quantile(outside, upper, count, n, p)
        below = settle(symbolic.tail_pivot_cdf(Fraction(w), count, n, p), {}, 15)
        assert float(1 - below if upper else below) == pytest.approx(outside, rel=1e-8)


@pytest.mark.parametrize(
    ("count", "n", "p"), [(3000, 10**5, 1e-7), (3000, 10**5, 0.029), (9999, 10**4, 1e-6)]
)
def test_the_pivot_of_a_long_tail(count, n, p):
    w, share = pivot_quantile(0.05, True, count, n, p), stats.beta(count + 1, n - count)
    ends = (share.ppf(1e-15), share.isf(1e-15))
    above, _ = integrate.quad(
        lambda u: share.pdf(u) * stats.gamma.cdf(count * np.log(u / p) / w, count), *ends
    )
    assert above == pytest.approx(0.05, rel=1e-6)


def test_limits_of_a_given_count_miss_equally_on_each_side():
    fit, true = estimators.tail_exponential(exponential((60000, 30), 7), count=5), 1 + 2 * np.log(5000)
    lower, upper = fit.return_limits(50, level=0.9, **RATE)
    error = 3 * np.sqrt(0.05 * 0.95 / 60000)
    assert abs(np.mean(true < lower) - 0.05) < error and abs(np.mean(true > upper) - 0.05) < error
    assert fit.scale.mean() == pytest.approx(2, abs=3 * 2 / np.sqrt(5 * 60000))


def test_limits_fail_when_the_tail_is_not_exponential():
    fit = estimators.tail_exponential(stats.genpareto(0.3).rvs((500, 100), random_state=8), count=50)
    assert np.mean(fit.return_limits(50, **RATE).upper < stats.genpareto(0.3).isf(1 / 5000)) > 0.5


def test_a_tail_that_fails_at_once_is_marked():
    fit = estimators.tail_exponential([*np.linspace(10, 11, 10), 1, 0.5, 0])
    assert fit.count == 10 and fit.rejected


@pytest.mark.parametrize("fit", [estimators.tail_pickands, estimators.tail_exponential])
def test_many_samples_are_fitted_as_each_alone(fit):
    values = exponential((2, 60, 3), 9).round(1)
    many, alone = fit(values, axis=1), fit(values[1, :, 2])
    assert many.count[1, 2] == alone.count
    assert many.return_value(50, **RATE)[1, 2] == pytest.approx(alone.return_value(50, **RATE))
    if not many.why_no_limits:
        assert many.return_limits(50, **RATE).upper[1, 2] == pytest.approx(
            alone.return_limits([50, 100], **RATE).upper[0]
        )


@settings(derandomize=True, max_examples=25, deadline=None)
@given(st.integers(0, 1000), st.floats(-50, 50), st.floats(0.01, 100))
def test_return_values_follow_a_change_of_unit(seed, shift, factor):
    values = exponential(50, seed)
    for fit in (estimators.tail_pickands, estimators.tail_exponential):
        moved = fit(shift + factor * values).return_value(50, per_year=100)
        assert (moved - shift) / factor == pytest.approx(fit(values).return_value(50, per_year=100), rel=1e-8)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: estimators.tail_pickands([1, 2, 3]), DomainError, "at least 4"),
        (lambda: estimators.tail_pickands([1, 2, 3, np.nan]), DomainError, "NaN"),
        (lambda: estimators.tail_pickands([1, 2, 3, 4], m=2), DomainError, "m must be"),
        (lambda: estimators.tail_pickands([1, 2, 3, 3]), FitError, "three different"),
        (lambda: estimators.tail_pickands([1, 2, 3, 5]).return_limits(50, **RATE), FitError, "unknown shape"),
        (lambda: estimators.tail_exponential([2] * 20), DomainError, "equal"),
        (lambda: estimators.tail_exponential(range(10)), DomainError, "at least 11"),
        (lambda: estimators.tail_exponential([1, 2, 2, 2], count=2), DomainError, "equal"),
        (lambda: estimators.tail_exponential([5] + [1] * 20), FitError, "no tail of 10"),
        (lambda: estimators.tail_exponential(range(20), rule="ad"), DomainError, "unknown rule"),
        (lambda: estimators.tail_exponential(range(20), significance=0.2), DomainError, "significance"),
        (
            lambda: estimators.tail_exponential(range(20), rule="distance").return_limits(50, **RATE),
            FitError,
            "distance",
        ),
        (
            lambda: estimators.tail_exponential(range(20), count=2).return_value(2, per_year=2),
            DomainError,
            "below",
        ),
        (
            lambda: estimators.tail_exponential(range(20)).return_limits(50, level=95, **RATE),
            DomainError,
            "level",
        ),
    ],
)
def test_refusals(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_limits_after_a_search_are_those_of_the_reported_tail():
    values = np.r_[5 - np.log((np.arange(100) + 0.5) / 100), 5, np.zeros(100)]
    fit, fixed = estimators.tail_exponential(values), estimators.tail_exponential(values, count=100)
    lower, upper = fit.return_limits(50, per_year=201)
    assert lower < fit.return_value(50, per_year=201) < upper
    assert (lower, upper) == fixed.return_limits(50, per_year=201)


def test_limits_after_a_search_cover_a_tail_that_stands_apart():
    rng, true = np.random.default_rng(10), 3 + np.log(5000 * 30 / 230)
    values = np.hstack([3 + rng.exponential(size=(1000, 30)), rng.random((1000, 200))])
    lower, upper = estimators.tail_exponential(values).return_limits(50, **RATE)
    assert np.mean((lower < true) & (true < upper)) > 0.92


@pytest.mark.parametrize("rule", CRITICAL)
@pytest.mark.parametrize("step", [0.02, 0.2])
def test_a_tie_at_the_threshold_does_not_reject_the_tail(rule, step):
    values = np.round(exponential((4000, 248), 11) / step) * step
    assert 0.03 < estimators.tail_exponential(values, count=30, rule=rule).rejected.mean() < 0.07
    assert estimators.tail_exponential([*np.linspace(10, 11, 28), 1, 1, 1], count=30, rule=rule).rejected


def test_the_longest_period():
    fit = estimators.tail_exponential([7, 4, 3, 2, 1], count=3)
    lower, upper = fit.return_limits(1e289, per_year=1e10)
    assert lower < fit.return_value(1e289, per_year=1e10) < upper < np.inf
    for method in (fit.return_value, fit.return_limits):
        with pytest.raises(DomainError, match="too long"):
            method(1e300, per_year=1e10)


@pytest.mark.parametrize("least", ["x", 1, 2.5, None])
def test_a_bad_least_is_refused_beside_a_count(least):
    values = exponential(5, 0)
    assert estimators.tail_exponential(values, count=3, least=50).count == 3
    with pytest.raises(DomainError, match="least must be an integer"):
        estimators.tail_exponential(values, count=3, least=least)
