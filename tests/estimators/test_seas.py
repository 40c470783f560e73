"""Return values, the highest wave of a sea state, and the Tucker-Draper estimator."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from symwave import DomainError, fast, symbolic
from symwave.estimators import return_exceedance, return_gap, sea_highest, tucker_draper


def close(expected, rel=1e-12):
    return pytest.approx(expected, rel=rel, abs=0)


@pytest.mark.parametrize("period", [1.5, 50, 999, 1001, 10**9])
def test_return_values_follow_their_derivations(period):
    by_rate, by_maxima = symbolic.return_rate_sf(period, 2922), symbolic.return_maxima_sf(period, 2922)
    assert return_exceedance(period, 2922, definition="rate") == close(float(by_rate))
    assert return_exceedance(period, 2922) == close(float(by_maxima.evalf(40)))
    assert return_gap(period) == close(float(symbolic.return_gap(period).evalf(40)))


def test_the_gap_is_that_of_a_gumbel_law():
    periods = np.array([2.0, 50])
    assert return_gap(periods) == close(
        stats.gumbel_r.ppf(np.exp(-1 / periods)) - stats.gumbel_r.isf(1 / periods)
    )


def test_each_definition_counts_what_it_says():
    years = np.random.default_rng(1).random((40_000, 12))
    by_rate, by_maxima = (years < return_exceedance(2, 12, definition=name) for name in ("rate", "maxima"))
    assert by_rate.sum(axis=1).mean() == pytest.approx(0.5, abs=0.01)
    assert by_maxima.any(axis=1).mean() == pytest.approx(0.5, abs=0.01)
    assert by_rate.any(axis=1).mean() < 0.42


def test_the_highest_wave_agrees_with_scipy():
    # A Rayleigh law to a power is an exponentiated Weibull law, here with r.m.s. height Hs / sqrt(2).
    law, other = sea_highest(10, duration=3 * 3600, tz=10), stats.exponweib(1080, 2, scale=10 / np.sqrt(2))
    for name in ("pdf", "cdf", "sf"):
        assert getattr(law, name)([15, 19, 30]) == close(getattr(other, name)([15, 19, 30]), 1e-10)
    for name in ("ppf", "isf"):
        assert getattr(law, name)([1e-3, 0.9]) == close(getattr(other, name)([1e-3, 0.9]))
    assert (law.mean, law.std) == close((other.mean(), other.std()), 1e-7)
    assert other.pdf(law.mode) > other.pdf(law.mode + np.array([-1e-5, 1e-5])).max()
    assert law.mode == close(float(symbolic.sea_highest_mode(10, 1080)))


def test_a_crest_is_measured_in_quarters_of_hs():
    crest = sea_highest(4, 1, crest=True)
    assert (crest.mean, crest.mode, crest.sf(3)) == close((np.sqrt(np.pi / 2), 1, np.exp(-4.5)))


def test_sea_states_broadcast():
    law = sea_highest([[2], [4]], duration=3600, tz=[6, 8, 10])
    assert law.mean.shape == law.ppf(0.5).shape == (2, 3)
    assert law.mode[1, 2] == close(sea_highest(4, 360).mode)


@settings(derandomize=True, deadline=None, max_examples=30)
@given(st.floats(0.01, 30), st.floats(1, 1e9), st.floats(1e-12, 0.999))
def test_quantiles_invert_the_law(hs, count, p):
    law = sea_highest(hs, count)
    assert (law.cdf(law.ppf(p)), law.sf(law.isf(p))) == close((p, p), 1e-9)


def test_tucker_draper_follows_its_derivation():
    fit = tucker_draper([0.4, 2.6, 3.1, 1.0], [2.9, 0.3, 2.2], 128)
    hs = float(symbolic.tucker_draper_hs(3.1, 2.6, 2.9, 2.2, 128))
    assert fit == close((hs, hs * float(symbolic.tucker_draper_error(128))), 1e-10)


@pytest.mark.parametrize("count", [4, 64])
def test_tucker_draper_is_unbiased_with_the_stated_error(count):
    records = 40_000
    crests, troughs = np.random.default_rng(count).rayleigh(3 / 4, (2, count, records))
    fit = tucker_draper(crests, troughs, count, axis=0)
    stated = fit.standard_error.mean()
    assert fit.hs.mean() == pytest.approx(3, abs=3 * stated / np.sqrt(records))
    assert fit.hs.std() == close(stated, 0.012)
    # The sample is large enough to show a formula that leaves the covariance out.
    without = np.hypot(*(fast.highest_std(count, 0, k) / fast.highest_mean(count, 0, k) for k in (1, 2)))
    assert fit.hs.std() != close(3 * without / np.sqrt(8), 0.1)


def test_each_record_may_have_its_own_count():
    fit = tucker_draper([[3, 2], [3, 2], [6, 4]], [[2, 1], [2, 1], [4, 2]], [200, 100, 200])
    assert fit.hs[1] == close(tucker_draper([3, 2], [2, 1], 100).hs)
    assert fit.hs[2] == close(2 * fit.hs[0])


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: return_exceedance(1, 10), "above 1"),
        (lambda: return_exceedance(0.5, 2, definition="rate"), "longer than"),
        (lambda: return_exceedance(50, 2, definition="storms"), "unknown definition"),
        (lambda: return_gap(np.nan), "NaN"),
        (lambda: sea_highest(3), "either count"),
        (lambda: sea_highest(3, 100, tz=8), "either count"),
        (lambda: sea_highest(3, duration=100), "either count"),
        (lambda: sea_highest(3, duration=3, tz=8), "same unit"),
        (lambda: sea_highest(3, 0.5), "count of waves"),
        (lambda: sea_highest(0, 100), "hs must be above 0"),
        (lambda: sea_highest([1, np.nan], 100), "NaN"),
        (lambda: sea_highest([1, 2], [1, 2, 3]), "broadcast"),
        (lambda: sea_highest(3, 100).ppf(90), "between 0 and 1"),
        (lambda: sea_highest(3, 100).cdf(np.nan), "NaN"),
        (lambda: tucker_draper([3], [2, 1], 100), "at least 2 crests"),
        (lambda: tucker_draper([3, 2], [-2, -1], 100), "troughs must be above 0"),
        (lambda: tucker_draper([3, np.nan], [2, 1], 100), "NaN"),
        (lambda: tucker_draper([1, 1, 1], [1, 1, 1], 3), "equal"),
        (lambda: tucker_draper([3, 2], [2, 1], 1), "count of waves"),
        (lambda: tucker_draper([3, 2], [2, 1], 100, axis=1), "axis"),
    ],
)
def test_bad_input_is_refused(call, words):
    with pytest.raises(DomainError, match=words):
        call()
