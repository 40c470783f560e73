"""The highest wave of a run of sea states, Battjes's law, and Hogben's model. All data are synthetic."""

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, special, stats

from symwave import DomainError, FitError, symbolic
from symwave.estimators import battjes_law, hogben_law, sea_highest, storm_highest
from symwave.precise._expressions import settle

HS, TZ, COUNTS = [1, 3, 6], [5, 8], [[500, 100], [150, 200], [0, 20]]
H = sympy.Symbol("h", positive=True)


def close(expected, rel=1e-12):
    return pytest.approx(expected, rel=rel, abs=0)


def exact(expression, height):
    return float(settle(expression.subs(H, sympy.Rational(height)), {}, 17))


@pytest.mark.parametrize("height", [1e-6, 5, 11, 60])
def test_both_tails_follow_their_derivations(height):
    laws = [
        (battjes_law(HS, TZ, COUNTS), symbolic.battjes_cdf(H, HS, TZ, COUNTS)),
        (storm_highest(HS, [4, 8, 10], [8, 80, 5]), symbolic.storm_highest_cdf(H, HS, [2, 10, 0.5])),
    ]
    for law, cdf in laws:
        expected = [exact(part, height) for part in (cdf, 1 - cdf, cdf.diff(H))]
        assert [law.cdf(height), law.sf(height), law.pdf(height)] == close(expected)


@pytest.mark.parametrize("count", [1, 1.5, 1080, 1e12])
def test_a_steady_storm_is_one_sea_state(count):
    storm, sea = storm_highest([7, 0, 7], [10, 0, 10], 5 * count), sea_highest(7, count)
    assert (storm.mean, storm.std, storm.mode) == close((sea.mean, sea.std, sea.mode), 1e-11)
    assert storm.ppf([1e-200, 0.3, 1 - 1e-12]) == close(sea.ppf([1e-200, 0.3, 1 - 1e-12]))
    assert storm.isf(1e-200) == close(sea.isf(1e-200))


def test_a_storm_agrees_with_simulation_and_quadrature():
    hs, counts, runs = np.array([4.0, 5, 4.5]), [60, 20, 40], 20_000
    storm = storm_highest(hs, [6, 18, 9], 360)
    highest = np.random.default_rng(61).rayleigh(np.repeat(hs, counts) / 2, (runs, 120)).max(axis=1)
    assert stats.kstest(highest, storm.cdf).pvalue > 0.01
    assert stats.kstest(highest, sea_highest(hs.mean(), 120).cdf).pvalue < 1e-6
    assert storm.mean == close(integrate.quad(storm.sf, 0, 40, epsabs=0, epsrel=1e-12)[0], 1e-11)


@pytest.mark.parametrize("count", [0.05, 0.5, 5])
def test_the_mode_is_the_higher_of_two_peaks(count):
    storm = storm_highest([1, 20], 1, [1000, count])
    grid = np.linspace(0.01, 60, 60_000)
    assert storm.mode == pytest.approx(grid[storm.pdf(grid).argmax()], abs=1e-3)


def test_battjes_weights_sea_states_by_their_waves():
    rng = np.random.default_rng(62)
    cells = [
        (hs, n * 120 // tz) for hs, row in zip(HS, COUNTS, strict=True) for n, tz in zip(row, TZ, strict=True)
    ]
    waves = np.concatenate([rng.rayleigh(hs / 2, number) for hs, number in cells])
    assert stats.kstest(waves, battjes_law(HS, TZ, COUNTS).cdf).pvalue > 0.01
    assert stats.kstest(waves, battjes_law(HS, [6, 6], COUNTS).cdf).pvalue < 1e-6


def test_a_series_and_its_diagram_give_one_law():
    diagram = battjes_law(HS, TZ, COUNTS, calms=30)
    hs, tz = (np.repeat(grid.ravel(), np.ravel(COUNTS)) for grid in np.meshgrid(HS, TZ, indexing="ij"))
    series = battjes_law(np.append(hs, np.zeros(30)), np.append(tz, np.zeros(30)))
    assert series.shares == close(diagram.shares)
    expected = float(symbolic.battjes_waves_per_year(TZ, COUNTS, 30))
    assert (series.waves_per_year, diagram.waves_per_year) == close((expected, expected))


def test_the_return_value_by_maxima_is_a_quantile_of_the_highest_wave_of_a_year():
    year = storm_highest(HS, TZ, np.array(COUNTS) / 1000 * 365.25 * 86400)
    law = battjes_law(HS, TZ, COUNTS, calms=30)
    assert law.return_value([2, 50]) == close(year.isf([1 / 2, 1 / 50]), 1e-6)
    assert law.return_value(2, definition="rate") > law.return_value(2)


@pytest.mark.parametrize("form", ["exponential", "weibull", "weibull3"])
def test_rayleigh_hs_gives_a_tail_that_each_fit_recovers(form):
    # The mixture is then z K_1(z) with z = 2 h, whose tail is nearly exponential.
    hs = np.geomspace(1e-7, 14, 500)
    law = battjes_law(hs, 8, hs * stats.rayleigh.pdf(hs))
    assert law.sf([2, 10]) == close([4 * special.k1(4), 20 * special.k1(20)], 1e-9)
    assert law.fit(form, np.linspace(5, 10, 11)).return_value(50) == close(law.return_value(50), 0.005)


def test_a_half_normal_hs_gives_an_exactly_exponential_law():
    hs = np.arange(0.005, 14, 0.01)
    law = battjes_law(hs, 8, stats.halfnorm.pdf(hs))
    for form in ("exponential", "weibull", "weibull3"):
        fit = law.fit(form, [1, 2, 4, 6, 8])
        assert (fit.location, fit.scale, fit.shape) == pytest.approx((0, 0.5, 1), abs=1e-6)


def test_the_fits_agree_with_scipy():
    law, heights = battjes_law(HS, TZ, COUNTS), np.linspace(0.6, 12, 20)
    variate = -np.log(law.sf(heights))
    line, fit = stats.linregress(variate, heights), law.fit("exponential")
    assert (fit.scale, fit.location) == close((line.slope, line.intercept), 1e-10)
    for fit in (law.fit("weibull"), law.fit("weibull3")):
        line = stats.linregress(np.log(variate), np.log(heights - fit.location))
        assert (1 / fit.shape, np.log(fit.scale)) == close((line.slope, line.intercept), 1e-10)
        other = stats.weibull_min(fit.shape, fit.location, fit.scale)
        assert fit.return_value(50, definition="rate") == close(other.isf(1 / (50 * law.waves_per_year)))
    for shift in (-1e-3, 1e-3):
        assert stats.pearsonr(np.log(variate), np.log(heights - fit.location + shift))[0] < line.rvalue


def test_a_fit_with_no_best_location_says_so():
    # Across the step between two very different seas, the points bend the wrong way for any location.
    with pytest.raises(FitError, match="did not converge"):
        battjes_law([1, 100], 8).fit("weibull3", [5, 10, 20, 40])


@pytest.mark.parametrize("sheltered", [False, True])
@pytest.mark.parametrize("knots", [0, 25, 80])
def test_hogben_at_one_wind_speed(knots, sheltered):
    law = hogben_law(knots, sheltered=sheltered)
    mean, std = (float(f(knots, sheltered=sheltered)) for f in (symbolic.hogben_mean, symbolic.hogben_std))
    other = stats.gamma((mean / std) ** 2, scale=std**2 / mean)
    assert (law.mean, law.std) == close((other.mean(), other.std()))
    assert law.pdf(3) == close(exact(symbolic.hogben_pdf(H, knots, sheltered=sheltered), 3))
    assert law.ppf([1e-9, 0.5]) == close(other.ppf([1e-9, 0.5]))
    assert law.return_value(50, 2922, definition="rate") == close(other.isf(1 / 146100))


def test_hogben_over_a_histogram_agrees_with_simulation():
    rng = np.random.default_rng(53)
    wind = rng.choice([5, 20, 45], 50_000, p=[0.5, 0.4, 0.1])
    mean, std = np.sqrt(4 + (0.033 * wind**1.46) ** 2), 1 + 0.025 * wind
    hs = rng.gamma((mean / std) ** 2, std**2 / mean)
    law = hogben_law([5, 20, 45], [50, 40, 10])
    assert stats.kstest(hs, law.cdf).pvalue > 0.01
    assert stats.kstest(hs, hogben_law([5, 20, 45]).cdf).pvalue < 1e-6
    assert (law.mean, law.std) == close((hs.mean(), hs.std()), 0.015)


@settings(derandomize=True, deadline=None, max_examples=25)
@given(st.lists(st.floats(0.01, 30), min_size=1, max_size=6), st.floats(1e-100, 0.999))
def test_quantiles_invert_each_law(values, p):
    for law in (battjes_law(values, 8), storm_highest(values, 8, 3600), hogben_law(values)):
        assert (law.cdf(law.ppf(p)), law.sf(law.isf(p))) == close((p, p), 1e-10)


@pytest.mark.parametrize("law", [battjes_law(HS, TZ, COUNTS), storm_highest(HS, 8, 60), hogben_law([5, 30])])
def test_the_ends_of_the_range_give_no_nan(law):
    heights = [[-1, 0], [5e-324, 1e308]]
    assert law.cdf(heights) == pytest.approx(np.array([[0, 0], [0, 1]]), abs=1e-15)
    assert law.sf(heights) == pytest.approx(np.array([[1, 1], [1, 0]]), abs=1e-15)
    assert law.pdf(heights) == pytest.approx(np.zeros((2, 2)), abs=1e-15)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: battjes_law(HS, TZ, np.transpose(COUNTS)), "a row for each hs"),
        (lambda: battjes_law(HS, TZ), "broadcast"),
        (lambda: battjes_law([], []), "at least one"),
        (lambda: battjes_law([1, np.nan], 8), "NaN"),
        (lambda: battjes_law([1, -2], 8), "negative"),
        (lambda: battjes_law([1, 2], [8, 0]), "tz must be above 0"),
        (lambda: battjes_law([1, 2], 8, 0), "no waves"),
        (lambda: battjes_law([1, 2], 8, calms=[1, 2]), "one number"),
        (lambda: battjes_law([2, 2], 8).fit(), "equal"),
        (lambda: battjes_law([1, 2], 8).fit("gumbel"), "unknown form"),
        (lambda: battjes_law([1, 2], 8).fit(heights=[1, 2, 2]), "at least 3"),
        (lambda: battjes_law([1, 2], 8).fit(heights=[1, 2, 200]), "0 or 1"),
        (lambda: battjes_law([1, 2], 8).sf(np.nan), "NaN"),
        (lambda: storm_highest([1, 2], 8, 3), "less than one wave"),
        (lambda: storm_highest([1, 2], 8, 3600).isf(0), "between 0 and 1"),
        (lambda: hogben_law([10, 999]), "at most 200"),
        (lambda: hogben_law([10, 20], [1]), "shape of knots"),
        (lambda: hogben_law([10, 20], [0, 0]), "zero"),
        (lambda: hogben_law(10, sheltered="ocean"), "True or False"),
    ],
)
def test_bad_input_is_refused(call, words):
    with pytest.raises(DomainError, match=words):
        call()
