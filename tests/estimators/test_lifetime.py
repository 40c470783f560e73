"""The long-term methods against their derivations, and against seeded synthetic storms."""

import crossing_samples as samples
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, stats

from symwave import DomainError, PrecisionError, fast, symbolic
from symwave.estimators import (
    LawFit,
    law_fit,
    response_law,
    sea_spells,
    spell_law,
    storm_climate,
    storm_highest,
    storm_response,
)

SIGMA, TZ, TIMES = [1.0, 2.0, 2.5], [8.0, 10.0, 12.0], [7200, 3600, 1200]
COUNTS = [900, 360, 100]
STORM = storm_response(SIGMA, TZ, TIMES)
TWO_FITS = law_fit("exponential", [[1, 2, 4], [2, 3, 7]])
NAN = np.nan


def within_sampling_error(happened, chance):
    return abs(happened.mean() - chance) < 4 * np.sqrt(chance * (1 - chance) / happened.size)


@pytest.fixture(scope="module")
def past():
    sigma, tz, step = samples.storm_histories(150, np.random.default_rng(2))
    return sigma, step / tz, [storm_response(*history) for history in zip(sigma, tz, step, strict=True)]


@pytest.mark.parametrize("height", [0, 3, 9, 60])
def test_the_arrays_give_the_derived_values(height):
    def close(value):
        return pytest.approx(float(value.evalf(30)), rel=1e-12, abs=0)

    assert STORM.exceedances(height) == close(symbolic.response_exceedances(height, SIGMA, COUNTS))
    steady = STORM.equivalent(height)
    assert steady.sigma == close(symbolic.borgman_sigma(height, SIGMA, COUNTS))
    assert steady.count == close(symbolic.borgman_count(height, SIGMA, COUNTS))
    rates = ["1/8", "1/10", "1/12"]
    assert response_law(SIGMA, TZ, TIMES).sf(height) == close(
        symbolic.response_peak_sf(height, SIGMA, rates, TIMES)
    )
    means = [symbolic.response_exceedances(height, s, n) for s, n in ((SIGMA, COUNTS), ([2], [50]))]
    climate = storm_climate([STORM, storm_response(2, 10, 500)], 1)
    assert climate.storm_sf(height) == close(symbolic.response_storm_sf(means, [1, 1]))


def test_the_law_of_the_highest_peak():
    steady = storm_response(3, 10, 10800)
    assert steady.cdf([0, 9, 12]) == pytest.approx(fast.poisson_max_cdf([0, 3, 4], 1080), rel=1e-12, abs=0)
    assert steady.sf(90) == pytest.approx(fast.poisson_max_sf(30, 1080), rel=1e-12, abs=0)
    assert integrate.quad(STORM.pdf, 5, 9)[0] == pytest.approx(STORM.cdf(9) - STORM.cdf(5), rel=1e-10)
    assert STORM.isf(0.01) == pytest.approx(storm_highest(2 * np.array(SIGMA), TZ, TIMES).isf(0.01), rel=1e-5)
    short = storm_response(1, 10, 20)
    assert short.cdf([-1, 0]) == pytest.approx([0, np.exp(-2)]) and short.ppf(0.1) == 0


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.lists(st.tuples(st.floats(0.1, 9), st.floats(10, 1e5)), min_size=1, max_size=6), st.floats(0, 8))
def test_the_equivalent_storm_touches_the_history_from_below(states, x):
    sigma, times = np.transpose(states)
    storm = storm_response(sigma, 10, times)
    steady, highest = storm.equivalent(), storm.equivalent(peak=True)
    for each in (steady, highest):
        assert each.count * fast.crest_sf(each.height / each.sigma, 0) == pytest.approx(1, rel=1e-10)
    assert steady.count * fast.crest_sf(x, 0) <= storm.exceedances(x * steady.sigma) * (1 + 1e-10)
    assert steady.sigma <= highest.sigma * (1 + 1e-14) and highest.sigma == sigma.max()


def test_peaks_of_a_scatter_diagram_are_counted_by_their_rates():
    sigma, tz = np.array([[0, 0], [1, 1.2], [2, 2.6]]), np.array([[5.0, 15.0]])
    hours = np.array([[5, 5], [40, 20], [10, 30]])
    draw = np.random.default_rng(0)
    peaks = draw.rayleigh(np.repeat(sigma.ravel(), (3600 * hours / tz).astype(int).ravel()))
    peaks, law = peaks[peaks > 0], response_law(sigma, tz, hours)
    assert within_sampling_error(peaks > 4, law.sf(4))
    assert not within_sampling_error(peaks > 4, response_law(sigma, 10, hours).sf(4))
    years = hours.sum() / 8766
    assert law.peaks_per_year == pytest.approx(peaks.size / years)
    assert law.return_period(law.return_value(50, definition="rate")) == pytest.approx(50)


@pytest.mark.parametrize("route", ["history", "equivalent", "mean_count"])
def test_lifetimes_of_poisson_storms(past, route):
    sigma, counts, storms = past
    draw, lives, lifetime = np.random.default_rng(3), 3000, 4
    climate = storm_climate(storms, 30, route=route)
    life = np.repeat(np.arange(lives), draw.poisson(5 * lifetime, lives))
    chosen = draw.integers(len(storms), size=life.size)
    highest, worst = samples.highest_peaks(sigma[chosen], counts[chosen], draw), np.zeros(lives)
    np.maximum.at(worst, life, highest)
    height = climate.return_value(lifetime, definition="rate")
    assert climate.return_period(height) == pytest.approx(lifetime, rel=1e-12)
    assert climate.encounter_probability(height, lifetime) == pytest.approx(1 - np.exp(-1), rel=1e-12)
    assert within_sampling_error(worst > height, 1 - np.exp(-1))
    assert not within_sampling_error(worst > 1.05 * height, 1 - np.exp(-1))
    if route == "history":
        assert all(within_sampling_error(highest > h, climate.storm_sf(h)) for h in (6, 8, 10, 12))
    assert climate.encounter_probability(climate.return_value([2, 50]), 1) == pytest.approx([1 / 2, 1 / 50])


def test_peaks_return_sooner_than_the_storms_that_hold_them():
    year = response_law([*SIGMA, 0], [*TZ, 0], [*TIMES, 31_557_600 - sum(TIMES)])
    climate = storm_climate([STORM], 1)
    assert year.return_period(6) < climate.return_period(6) / 5
    assert year.return_period(20) == pytest.approx(climate.return_period(20), rel=1e-9)


@pytest.mark.parametrize(
    ("name", "shape", "law"),
    [
        ("exponential", None, stats.expon(1.5, 0.3)),
        ("weibull", 0.8, stats.weibull_min(0.8, 1.5, 0.3)),
        ("gumbel", None, stats.gumbel_r(1.5, 0.3)),
        ("lognormal", 0.4, stats.lognorm(0.4, 1.5, 0.3)),
    ],
)
def test_a_law_of_sigma_is_integrated(name, shape, law):
    fit = LawFit(name, 1.5, 0.3, shape, 1.0)
    climate = storm_climate([storm_response(2, 10, 10_000)], 1, route="mean_count", sigma_law=fit)
    for height in (7, 20):
        # By parts: the highest of 1000 peaks at sigma = 1 is x, and sigma exceeds height / x.
        def integrand(x, height=height):
            count = 1000 * np.exp(-(x**2) / 2)
            return x * count * np.exp(-count) * law.sf(height / x)

        expected = integrate.quad(integrand, 2, 14, points=[4, height / 1.5], epsabs=0, epsrel=1e-10)[0]
        assert climate.storm_sf(height) == pytest.approx(expected, rel=1e-8, abs=0)


def test_a_law_that_cannot_be_integrated_is_refused():
    wide = storm_climate([STORM], 1, route="mean_count", sigma_law=LawFit("normal", 1.0, 1.0, None, 1.0))
    for height in (1e-6, 1e4):
        with pytest.raises(PrecisionError, match="sigma_law"):
            wide.storm_sf(height)


def test_a_fitted_law_reaches_beyond_the_storms_on_record(past):
    draw, storms = np.random.default_rng(5), past[2]
    sigma, tz, step = samples.storm_histories(50_000, draw)
    truth = np.quantile(samples.highest_peaks(sigma, step / tz, draw), 0.999)
    fit = law_fit("exponential", [storm.equivalent().sigma for storm in storms])
    climate = storm_climate(storms, 15, route="mean_count", sigma_law=fit)
    assert climate.return_value(100, definition="rate") == pytest.approx(truth, rel=0.15)
    assert climate.return_value(1e6) > 1.1 * storm_climate(storms, 15).return_value(1e6)


def test_spells_of_a_short_series():
    hs = [3, 1, 1, 3, 2, 4, 0, 0, 4, NAN, 4, 1, 5, 1]
    spells = sea_spells(hs, 2, 3)
    assert spells.storms == pytest.approx([9, 4.5])
    assert spells.calms == pytest.approx([6, 6, 1.75])
    assert spells.share == pytest.approx((0.5 + 3 + 0.5 + 2 / 3 + 1.5) / 11)
    assert spells.rate == pytest.approx(7 / 2 / 33)
    calm = sea_spells([1, 1], 2, 3)
    assert (calm.storms.size, calm.calms.size, calm.share, calm.rate) == (0, 0, 0, 0)


def test_weibull_spells_are_recovered():
    draw = np.random.default_rng(6)
    lengths = np.ceil(draw.weibull([0.6, 0.8], (1500, 2)) * [400, 200]).astype(int)
    spells = sea_spells(np.repeat(np.tile([1.0, 3.0], 1500), lengths.ravel()), 2, 0.5)
    assert spells.storms == pytest.approx(lengths[:-1, 1] / 2)
    for law, shape, scale in ((spells.calm_law(), 0.6, 200), (spells.storm_law(), 0.8, 100)):
        assert (law.shape, law.scale) == pytest.approx((shape, scale), rel=0.12)
    law = spell_law(0.1, 0.004, 0.7)
    assert law.scale == pytest.approx(float(symbolic.spell_scale(0.1, 0.004, 0.7)), rel=1e-13)
    assert law.mean == pytest.approx(25) and law.sf(law.isf(0.01)) == pytest.approx(0.01)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: storm_response(-1, 10, 100), "sigma must not be negative"),
        (lambda: storm_response(1, -10, 100), "tz must not be negative"),
        (lambda: storm_response(1, 0, 100), "tz must be above 0"),
        (lambda: storm_response([1, NAN], 10, 100), "sigma holds NaN"),
        (lambda: storm_response(0, 10, 100), "no peaks"),
        (lambda: storm_response(1, 10, 3), "less than one peak"),
        (lambda: storm_response(1e200, 10, 100), "sigma must be 0, or from"),
        (lambda: response_law([1, 2], [5, 6], [[1, 2], [3, 4]]), "as many axes"),
        (lambda: STORM.exceedances(-1), "height must not be negative"),
        (lambda: STORM.equivalent([1, 2]), "one number"),
        (lambda: storm_climate([], 1), "at least one"),
        (lambda: storm_climate(STORM, 1), "a list"),
        (lambda: storm_climate([STORM], 0), "years must be above"),
        (lambda: storm_climate([STORM], 1, route="mean"), "mean_count"),
        (lambda: storm_climate([STORM], 1, peak=True), "peak needs"),
        (lambda: storm_climate([STORM], 1, sigma_law="weibull"), "needs the route"),
        (lambda: storm_climate([STORM], 1, route="mean_count", sigma_law="weibull"), "law_fit"),
        (lambda: storm_climate([STORM], 1, route="mean_count", sigma_law=TWO_FITS), "one sample"),
        (lambda: storm_climate([STORM], 5).return_value(5, definition="rate"), "longer than the time"),
        (lambda: storm_climate([STORM], 5).return_value(1e300), "too long"),
        (lambda: storm_climate([STORM], 5).encounter_probability(5, -1), "lifetime"),
        (lambda: sea_spells([1, -1], 2, 3), "hs must not be negative"),
        (lambda: sea_spells([1, NAN, 1], 2, 3), "two values in a row"),
        (lambda: sea_spells([1, 3, 1], 2, 3).storm_law(), "whole storms"),
        (lambda: spell_law(1.5, 1, 1), "share"),
        (lambda: spell_law(0.5, 1, 1e-3), "shape"),
        (lambda: spell_law(0.5, 1e-320, 1), "rate and shape"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(DomainError, match=message):
        call()
