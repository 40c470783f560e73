"""The generalised laws by likelihood, against scipy's densities and the derivation. Synthetic data."""

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, special, stats

from symwave import DomainError, FitError, estimators, symbolic

FALL = stats.chi2.ppf(0.95, 1) / 2
REDUCED = -np.log(-np.log(0.99))


def maxima(shape, size, seed=0):
    return stats.genextreme.rvs(-shape, 8, 1.5, size=size, random_state=np.random.default_rng(seed))


def grown(shape, depth):
    return depth * special.exprel(shape * depth)


def gev_height(values, location, scale, shape):
    z = 1 + shape * (values - location) / scale
    if scale <= 0 or z.min() <= 0 or shape < -1:
        return -1e9
    return (-np.log(scale) - (1 + 1 / shape) * np.log(z) - z ** (-1 / shape)).sum()


def greatest(function, *starts):
    options = {"xatol": 1e-8, "fatol": 1e-11}
    start = max(starts, key=lambda p: function(*p))
    return -optimize.minimize(lambda p: -function(*p), start, method="Nelder-Mead", options=options).fun


@pytest.mark.parametrize(("shape", "size"), [(-0.3, 40), (0, 25), (0.4, 60), (1.2, 200)])
def test_gev_against_scipy_and_a_direct_profile(shape, size):
    values = maxima(shape, size)
    fit = estimators.gev_fit(values)
    c, *theirs = stats.genextreme.fit(values, -shape, loc=8, scale=1.5)
    assert [fit.location, fit.scale, fit.shape] == pytest.approx([*theirs, -c], abs=3e-4)
    law = stats.genextreme(-fit.shape, fit.location, fit.scale)
    top = law.logpdf(values).sum()
    assert top >= stats.genextreme.logpdf(values, c, *theirs).sum() - 1e-12
    assert fit.return_value(100) == pytest.approx(law.isf(0.01), rel=1e-12)
    for limit in fit.return_limits(100):

        def height(location, xi, limit=limit):
            return gev_height(values, location, (limit - location) / grown(xi, REDUCED), xi)

        starts = ([fit.location, fit.shape + step] for step in np.linspace(-0.4, 0.4, 40))
        assert top - greatest(height, *starts) == pytest.approx(FALL, abs=1e-6)
    for xi in fit.shape_limits():
        best = greatest(lambda a, b, xi=xi: gev_height(values, a, b, xi), [fit.location, 3 * fit.scale])
        assert top - best == pytest.approx(FALL, abs=1e-6)


@pytest.mark.parametrize(("shape", "period"), [(-0.25, 100), (0, 0.5), (0.5, 100)])
def test_gpd_against_scipy_and_a_direct_profile(shape, period):
    values = stats.genpareto.rvs(shape, 2, size=200, random_state=np.random.default_rng(1))
    fit, excess = estimators.gpd_fit(values, threshold=3), values[values > 3] - 3
    c, _, scale = stats.genpareto.fit(excess, shape, floc=0)
    assert [fit.scale, fit.shape, fit.count] == pytest.approx([scale, c, excess.size], abs=3e-4)
    law, target = stats.genpareto(fit.shape, 0, fit.scale), {"per_year": 20, "definition": "rate"}
    assert fit.distance == pytest.approx(stats.kstest(excess, law.cdf).statistic)
    assert fit.return_value(period, **target) == pytest.approx(3 + law.isf(10 / period / fit.count))

    def height(expected, scale, xi):
        z = 1 + xi * excess / scale
        if scale <= 0 or z.min() <= 0:
            return -1e9
        return (np.log(expected / scale) - (1 + 1 / xi) * np.log(z)).sum() - expected

    for limit in fit.return_limits(period, **target):

        def held(expected, xi, limit=limit):
            return height(expected, (limit - 3) / grown(xi, np.log(expected * period / 10)), xi)

        best = greatest(held, [fit.count, fit.shape + 0.1])
        assert height(fit.count, fit.scale, fit.shape) - best == pytest.approx(FALL, abs=1e-6)


def test_the_fits_solve_the_derived_likelihood_equations():
    values, (a, b, c) = maxima(-0.1, 12, 3).round(2), sympy.symbols("a b c", real=True)
    fit, tail = estimators.gev_fit(values), estimators.gpd_fit(np.exp(values / 2), threshold=0)
    for likelihood, at in (
        (symbolic.gev_log_likelihood(values, a, b, c), {a: fit.location, b: fit.scale, c: fit.shape}),
        (symbolic.tail_log_likelihood(np.exp(values / 2), b, c), {b: tail.scale, c: tail.shape}),
    ):
        slopes = [likelihood.diff(parameter) for parameter in at]
        assert max(abs(slope.xreplace(at)) for slope in slopes) < 1e-6
        assert max(abs(slope.xreplace(at | {c: at[c] + 1e-3})) for slope in slopes) > 1e-3
    exact = symbolic.gev_return_value(50, fit.location, fit.scale, fit.shape)
    assert fit.return_value(50) == pytest.approx(float(exact), rel=1e-13)
    assert float(symbolic.gev_cdf(exact, fit.location, fit.scale, fit.shape)) == pytest.approx(0.98)


def test_the_shape_passes_smoothly_through_zero():
    base = -np.log(-np.log(np.arange(0.5, 30) / 30))

    def slope_at_gumbel(bend):
        fit = estimators.gumbel_fit(values := grown(bend, base))
        z = (values - fit.location) / fit.scale
        return (z * z * (1 - np.exp(-z)) / 2 - z).sum()

    zero = optimize.brentq(slope_at_gumbel, -0.2, 0.2, xtol=1e-15)
    steps = np.array([-1e-5, -1e-7, 0, 1e-7, 1e-5])
    fit, plain = (
        estimators.gev_fit(grown(zero + steps[:, None], base)),
        estimators.gumbel_fit(grown(zero, base)),
    )
    assert fit.shape == pytest.approx(steps, rel=0.1, abs=1e-8)
    assert fit.return_value(1e4)[2] == pytest.approx(plain.return_value(1e4), rel=1e-7)
    for end in fit.return_limits(1e4):
        assert (np.diff(end) > 0).all()
        assert end == pytest.approx(end[2], rel=2e-4)
    # The excesses 1, 1, 1 and c have a shape of 0 if their mean square is twice their squared mean.
    tail = estimators.gpd_fit([1, 1, 1, 3 + 12**0.5] * 2, threshold=0)
    assert [tail.shape, tail.scale] == pytest.approx([0, (6 + 12**0.5) / 4], abs=1e-8)


@settings(max_examples=12, deadline=None, derandomize=True)
@given(st.floats(-0.2, 0.5), st.integers(0, 1000), st.floats(-100, 100), st.floats(-1e3, 1e3))
def test_fits_move_with_the_data_and_limits_nest(shape, seed, power, shift):
    values = maxima(shape, 80, seed)
    fit = estimators.gev_fit(np.column_stack([values, (values + shift) * 10**power]), axis=0)
    (inner, outer), value = (
        np.transpose(fit.return_limits(50, level=[[0.5], [0.99]]), (1, 0, 2)),
        fit.return_value(50),
    )
    ordered = np.array([outer[0], inner[0], value, inner[1], outer[1]])
    assert (np.diff(ordered, axis=0) > 0).all()
    assert ordered[:, 1] / 10**power - shift == pytest.approx(ordered[:, 0], rel=1e-6)


def test_the_rule_for_the_threshold_and_tails_of_unequal_length():
    values = np.random.default_rng(0).exponential(size=(2, 400))
    values[1] = values[1].round(1)
    both = estimators.gpd_fit(values)
    assert both.count[0] == 80 < both.count[1]
    assert both.threshold[1] * 10 % 1 == pytest.approx(0.5)
    for row, sample in enumerate(values):
        alone = estimators.gpd_fit(sample, threshold=both.threshold[row])
        limits = np.array(both.return_limits(50, per_year=10))[:, row]
        assert limits == pytest.approx(alone.return_limits(50, per_year=10), rel=1e-8)


def test_a_maximum_that_is_not_regular_gives_no_limits():
    fit = estimators.gev_fit(maxima(-0.7, 100))
    assert -1 < fit.shape < -0.5
    with pytest.raises(FitError, match="no regular maximum"):
        fit.return_limits(50)
    with pytest.raises(FitError, match="too few to bound the shape"):
        estimators.gev_fit([1, 1.5, 2, 3, 5]).return_limits(50)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: estimators.gev_fit(np.minimum(maxima(0, 30), 9)), FitError, "no regular maximum"),
        (lambda: estimators.gev_fit([1] * 9 + [2]), FitError, "no regular maximum"),
        (lambda: estimators.gpd_fit(np.arange(50) ** 0.5), FitError, "no regular maximum"),
        (lambda: estimators.gpd_fit([1] * 9 + [2] * 9, threshold=1), FitError, "no regular maximum"),
        (lambda: estimators.gev_fit([1, 2, 3, 4]), DomainError, "at least 5"),
        (lambda: estimators.gev_fit([1, 2, 3, 4, np.nan]), DomainError, "NaN|finite"),
        (lambda: estimators.gpd_fit(np.arange(20), threshold=17), DomainError, "17 has 2"),
        (lambda: estimators.gpd_fit(np.arange(20), threshold=[1, 2]), DomainError, "one number"),
        (lambda: estimators.gpd_fit([0] * 30 + [1, 2]), DomainError, "tie with the smallest"),
        (lambda: estimators.gev_fit(maxima(0, (2, 30))).return_limits([2, 3, 4]), DomainError, "broadcast"),
    ],
)
def test_refusals(call, error, message):
    with pytest.raises(error, match=message):
        call()


@pytest.mark.parametrize("upper", [False, True])
def test_weissman_with_a_bound_against_its_derivation_and_by_simulation(upper):
    values, bound = [6.1, 7.4, 5.8, 9.0, 6.6, -5.2], 15 if upper else 2
    side = {"upper" if upper else "lower": bound}
    for unbiased in (False, True):
        fit = estimators.weissman_bounded_fit(values, 5, unbiased=unbiased, **side)
        exact = symbolic.weissman_bounded_estimates(values, 5, bound, upper, unbiased)
        assert [fit.scale, fit.exponent] == pytest.approx([float(each) for each in exact], rel=1e-13)
    exact = symbolic.weissman_bounded_limits(values, 5, bound, 50, upper)
    assert fit.return_limits(50) == pytest.approx([float(each) for each in exact], rel=1e-10)
    # The j-th largest value of such a process has a sum of j exponential values expected above it.
    sign, counts = -1 if upper else 1, np.random.default_rng(0).exponential(size=(40_000, 6)).cumsum(axis=1)
    fit = estimators.weissman_bounded_fit(bound + sign * 3 * counts ** (-sign / 4), 6, **side)
    true = bound + sign * 3 * 50 ** (sign / 4)
    assert np.log(abs(fit.return_value(50) - bound)).mean() == pytest.approx(
        np.log(abs(true - bound)), abs=0.01
    )
    for (low, high), x in (
        (fit.return_limits(50), true),
        (fit.scale_limits(), 3),
        (fit.exponent_limits(), 4),
    ):
        assert [np.mean(x < low), np.mean(x > high)] == pytest.approx([0.025, 0.025], abs=0.003)
    with pytest.raises(DomainError, match="must all lie"):
        estimators.weissman_bounded_fit(values, 5, **dict.fromkeys(side, 7))
    with pytest.raises(DomainError, match="either lower"):
        estimators.weissman_bounded_fit(values, 5)


@pytest.mark.parametrize("side", [{"upper": 1e14}, {"lower": -1e14}, {"upper": 1e100}, {"lower": -1e100}])
def test_weissman_with_a_far_bound_is_type_one(side):
    values, periods = maxima(0, (3, 8)), [[0.1], [50]]
    fit, plain = estimators.weissman_bounded_fit(values, 5, **side), estimators.weissman_fit(values, 5)
    assert fit.return_value(periods) == pytest.approx(plain.return_value(periods), rel=1e-11)
    assert np.array(fit.return_limits(50)) == pytest.approx(np.array(plain.return_limits(50)), rel=1e-11)


def test_weissman_keeps_the_digits_of_values_at_the_bound():
    distances = np.geomspace(1e-40, 1, 5)
    logs = estimators.weissman_fit(-np.log(distances), 5)
    found = estimators.weissman_bounded_fit(-distances, 5, upper=0).return_value(50)
    assert found == pytest.approx(-np.exp(-logs.return_value(50)), rel=1e-12, abs=0)


def test_the_shapes_lower_limit_stops_at_minus_one():
    fit = estimators.gev_fit(stats.genextreme.rvs(0.1, size=40, random_state=3))
    assert fit.shape_limits(level=1 - 1e-15).lower == -1
