"""Gumbel fits and their limits, on synthetic samples but for the last two tests."""

import gzip
import os
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, stats

from symwave import DomainError, FitError, fast, symbolic
from symwave.estimators import gumbel_fit, seasonal_return_value
from symwave.estimators._extremes import gumbel, lawless
from symwave.precise._expressions import settle

METHODS = ("likelihood", "moments", "paper")
SAMPLE = np.array([3.1, 4.7, 2.2, 6.05, 3.9])
FIELD_DATA = os.environ.get("SYMWAVE_FIELD_DATA")


def synthetic(seed, *shape):
    return np.random.default_rng(seed).gumbel(5, 2, shape)


def pair(fit):
    return fit.location, fit.scale


@pytest.mark.parametrize(
    "values", [*(synthetic(n, n) for n in (2, 5, 40, 1000)), [1] * 99 + [0], [0] * 99 + [1]]
)
def test_each_method_agrees_with_scipy(values):
    assert pair(gumbel_fit(values)) == pytest.approx(stats.gumbel_r.fit(values), rel=1e-8)
    law = stats.gumbel_r(*pair(gumbel_fit(values, method="moments")))
    assert (law.mean(), law.var()) == pytest.approx((np.mean(values), np.var(values)), rel=1e-13)
    line = stats.linregress(
        fast.gumbel_order_mean(len(values), np.arange(len(values), 0, -1)), np.sort(values)
    )
    assert pair(gumbel_fit(values, method="paper")) == pytest.approx((line.intercept, line.slope), rel=1e-11)


def test_the_fits_are_the_symbolic_ones():
    derived = {
        "likelihood": symbolic.gumbel_likelihood_estimates(SAMPLE.tolist()),
        "moments": symbolic.gumbel_moment_estimates(float(SAMPLE.mean()), float(SAMPLE.var())),
    }
    for method, estimates in derived.items():
        assert pair(gumbel_fit(SAMPLE, method=method)) == pytest.approx(
            list(map(float, estimates)), rel=1e-14
        )


def test_the_limits_are_quantiles_of_the_symbolic_pivots():
    # The ancillaries of the estimates A' = 0, B' = 1 are the values themselves.
    values, fit = SAMPLE.tolist(), gumbel_fit(SAMPLE)
    for limit, chance in zip(fit.scale_limits(level=0.9), (0.95, 0.05), strict=True):
        found = settle(symbolic.gumbel_scale_pivot_cdf(float(1 / limit), values), {}, 10)
        assert float(found) == pytest.approx(chance, rel=1e-9)
    for limit, chance in zip(fit.return_limits(np.exp(4), definition="rate"), (0.025, 0.975), strict=True):
        found = settle(symbolic.gumbel_level_pivot_cdf(float(limit), 4, values), {}, 10)
        assert float(found) == pytest.approx(chance, rel=1e-9)


def test_the_limits_are_those_of_the_likelihood_under_the_invariant_prior():
    values, reduced = synthetic(1, 12), stats.gumbel_r.isf(1 / 50)
    log_scales = np.linspace(-1.5, 4, 401)[:, None]

    def mass(low, high):
        levels, scales = np.linspace(low, high, 1001), np.exp(log_scales)
        logs = sum(stats.gumbel_r.logpdf(value, levels - scales * reduced, scales) for value in values)
        return integrate.simpson(np.exp(logs).sum(axis=0), x=levels)

    lower, upper = gumbel_fit(values).return_limits(50)
    parts = np.array([mass(0, lower), mass(lower, upper), mass(upper, 150)])
    assert parts / parts.sum() == pytest.approx([0.025, 0.95, 0.025], rel=1e-5)


@pytest.mark.parametrize("level", [0.01, 0.95, 1 - 1e-12])
def test_two_values_give_the_logistic_limits_on_the_scale(level):
    tail = (1 - level) / 2
    expected = 3 / np.log(2 / tail - 1), 3 / (2 * np.arctanh(tail))
    assert gumbel_fit([1, 4]).scale_limits(level=level) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("n", [4, 20])
def test_each_side_has_its_nominal_coverage(n):
    runs, fit = 500, gumbel_fit(synthetic(n, 500, n))
    cases = [
        (fit.return_limits(50, level=0.7), stats.gumbel_r.isf(1 / 50, 5, 2)),
        (fit.location_limits(level=0.7), 5),
        (fit.scale_limits(level=0.7), 2),
    ]
    for (lower, upper), truth in cases:
        for missed in (truth < lower, truth > upper):
            assert stats.binomtest(int(missed.sum()), runs, 0.15).pvalue > 0.001
    # The test can fail: limits that take the scale as known miss too often.
    naive = fit.return_value(50) + stats.norm.isf(0.15) * fit.scale / np.sqrt(n)
    assert stats.binomtest(int((cases[0][1] > naive).sum()), runs, 0.15).pvalue < 1e-9


def test_paper_is_unbiased_and_the_bias_of_the_others_fades():
    def bias(method, n):
        errors = gumbel_fit(synthetic(n, 200_000 // n, n), method=method).scale / 2 - 1
        return errors.mean(), 4 * stats.sem(errors)

    mean, margin = bias("paper", 10)
    assert abs(mean) < margin
    for method in ("likelihood", "moments"):
        assert -0.11 < bias(method, 10)[0] < -0.06
        mean, margin = bias(method, 1000)
        assert abs(mean) < margin


@settings(derandomize=True, max_examples=40, deadline=None)
@given(
    st.lists(st.integers(-1000, 1000), min_size=2, max_size=30).filter(lambda v: len(set(v)) > 1),
    st.integers(-(10**12), 10**12),
    st.integers(-900, 900),
    st.sampled_from(METHODS),
)
def test_a_fit_moves_with_its_data(values, shift, power, method):
    fit, size = gumbel_fit(values, method=method), 2.0**power
    moved = gumbel_fit((np.array(values[::-1]) + shift) * size, method=method)
    assert moved.scale / size == pytest.approx(fit.scale, rel=1e-12)
    assert moved.location / size == pytest.approx(fit.location + shift, rel=1e-12, abs=1e-9)


def test_axes_and_broadcasting():
    values = synthetic(2, 9, 2, 3)
    fit, one = gumbel_fit(values, axis=0), gumbel_fit(values[:, 1, 2], method="moments")
    values[:] = 0  # a fit keeps its own copy
    limits = fit.return_limits(np.reshape([10, 100], (2, 1, 1)), level=[0.5, 0.8, 0.9])
    assert limits.upper.shape == (2, 2, 3)
    assert [end[1, 1, 2] for end in limits] == pytest.approx(one.return_limits(100, level=0.9), rel=1e-9)
    assert [end[1, 2] for end in fit.scale_limits()] == pytest.approx(one.scale_limits(), rel=1e-9)
    assert one.return_value(100) == pytest.approx(stats.gumbel_r.isf(0.01, *pair(one)), rel=1e-14)
    assert gumbel_fit(np.empty((0, 5))).return_limits(50).lower.shape == (0,)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: gumbel_fit([1.0]), "at least 2"),
        (lambda: gumbel_fit([[1, 2], [3, 3]]), "equal"),
        (lambda: gumbel_fit([1, 2, np.nan]), "NaN"),
        (lambda: gumbel_fit(SAMPLE, method="moment"), "did you mean moments"),
        (lambda: gumbel_fit(SAMPLE).return_limits(1), "above 1"),
        (lambda: gumbel_fit(SAMPLE).scale_limits(level=95), "between 0 and 1"),
        (lambda: gumbel_fit(synthetic(0, 3, 5)).return_value([10, 50]), "do not broadcast"),
        (lambda: seasonal_return_value([1, 2], [1, 0], 50), "above 0"),
        (lambda: seasonal_return_value([1, 2], [1, 1, 1], 50), "do not broadcast"),
        (lambda: seasonal_return_value([1, 2], [1, 1], 50, axis=1), "axis 1"),
        (lambda: seasonal_return_value([], [], 50), "at least 1"),
    ],
)
def test_bad_input_is_refused(call, words):
    with pytest.raises(DomainError, match=words):
        call()


def test_a_failure_is_never_silent(monkeypatch):
    for values in ([-1e308, 1e308], [0, 5e-324]):
        with pytest.raises(FitError, match="float64"):
            gumbel_fit(values)
    monkeypatch.setattr(lawless, "_MOST_PANELS", 3)
    with pytest.raises(FitError, match="did not converge"):
        gumbel_fit(SAMPLE).return_limits(50)
    monkeypatch.setattr(gumbel, "_MOST_STEPS", 1)
    with pytest.raises(FitError, match="did not converge"):
        gumbel_fit(SAMPLE)


def test_the_seasonal_value_inverts_the_product_of_scipys_laws():
    draw = np.random.default_rng(3)
    locations, scales, periods = draw.normal(5, 2, (12, 40)), draw.uniform(0.05, 3, (12, 40)), [[1.01], [1e9]]
    levels = seasonal_return_value(locations, scales, periods, axis=0)
    logs = stats.gumbel_r.logcdf(levels[:, None], locations, scales).sum(axis=1)
    assert np.allclose(-np.expm1(logs) * periods, 1, rtol=1e-11, atol=0)
    assert seasonal_return_value([0] * 12, 1, 5, definition="rate") == pytest.approx(np.log(60), rel=1e-14)


def summary(maxima, period):
    fit = gumbel_fit(maxima)
    return (
        [round(value, 7) for value in pair(fit)],
        round(fit.return_value(period), 6),
        [round(end, 5) for end in fit.return_limits(period)],
    )


@pytest.mark.skipif(not FIELD_DATA, reason="needs SYMWAVE_FIELD_DATA")
def test_port_pirie():
    maxima = np.loadtxt(Path(FIELD_DATA, "other", "portpirie.csv"), delimiter=",", skiprows=1)[:, 1]
    assert summary(maxima, 100) == ([3.8694435, 0.1948894], 4.765964, [4.60504, 5.00316])


@pytest.mark.skipif(not FIELD_DATA, reason="needs SYMWAVE_FIELD_DATA")
def test_buoy_46026():
    maxima = {}
    for path in Path(FIELD_DATA, "ndbc-46026").glob("*.txt.gz"):
        header, *rows = map(str.split, gzip.decompress(path.read_bytes()).decode().splitlines())
        column = header.index("WVHT")
        for row in rows:
            if len(row) > column and row[0].isdigit() and float(row[column]) < 99:
                year = int(row[0]) % 100
                maxima[year] = max(maxima.get(year, 0), float(row[column]))
    assert summary(list(maxima.values()), 50) == ([5.4605861, 1.0249035], 9.459697, [8.52851, 11.00137])
