"""Each method against a route of its own, and the advice that goes with it. All data are synthetic."""

import gzip
import json
from dataclasses import replace
from importlib import resources

import numpy as np
import pandas as pd
import pytest
from climates import STEP, Climate, example_text
from scipy import optimize, stats

from symwave import DomainError, estimators, extremes
from symwave.data import Series
from symwave.data._extremes.resampling import fit_check, product_limits, trend_check

SERIES = Climate("gumbel").series(6, np.random.default_rng(2))
FRAME = pd.Series(SERIES.values, SERIES.times)
YEARS = SERIES.values.size * STEP / (365.25 * 86400)
RATE = -np.log(0.98)
MAXIMA = stats.gumbel_r.ppf(np.random.default_rng(0).permutation(np.arange(30) + 0.5) / 30, 8)


@pytest.fixture(scope="module")
def result():
    return extremes(SERIES)


def found(result, method):
    return next(estimate for estimate in result.estimates if estimate.method == method)


def fitted(result, method):
    return next(fit.parameters for fit in result.fits if fit.method == method)


def peaks():
    """In falling order. 31 values of three hours lie within 48 hours of the middle one."""
    broken_ties = FRAME - 1e-9 * np.arange(FRAME.size)
    return np.sort(FRAME[broken_ties == broken_ties.rolling(31, center=True, min_periods=1).max()])[::-1]


def where(kept):
    return Series(values=SERIES.values[kept], times=SERIES.times[kept])


def test_every_method_has_limits_or_a_reason(result):
    assert (len(result.estimates), set(result.skipped), result.preferred) == (8, {"gev"}, "annual")
    for e in result.estimates:
        assert e.why_no_limits if e.lower is None else e.lower < e.value < e.upper and not e.why_no_limits
        assert e.life_chance == pytest.approx(1 - 0.98**25)
        assert (e.quantity == "individual wave") == (e.method == "battjes")
    assert json.loads(json.dumps(result.as_dict(), allow_nan=False))["data"]["count"] == FRAME.size


def test_annual_and_monthly_against_scipy(result):
    law = stats.gumbel_r.fit(FRAME.groupby(FRAME.index.year).max())
    assert found(result, "annual").value == pytest.approx(stats.gumbel_r.ppf(0.98, *law))
    months = FRAME.groupby([FRAME.index.month, FRAME.index.year]).max()
    laws = np.transpose([stats.gumbel_r.fit(months[month]) for month in range(1, 13)])
    assert stats.gumbel_r.cdf(found(result, "monthly").value, *laws).prod() == pytest.approx(0.98)


def test_the_tails_are_passed_at_the_rate_of_the_period(result):
    top = peaks()
    assert result.data.storms == top.size
    scale = (top[:10] - top[9]).sum() / 9
    digamma = sum(1 / j for j in range(1, 10)) - np.euler_gamma
    assert found(result, "weissman").value == pytest.approx(top[9] + scale * (digamma - np.log(RATE * YEARS)))
    count = fitted(result, "exponential")["count"]
    excess = found(result, "exponential").value - top[count]
    assert count / YEARS * np.exp(-excess / (top[:count] - top[count]).mean()) == pytest.approx(
        RATE, rel=1e-3
    )
    tail = fitted(result, "pickands")
    chance = stats.genpareto.sf(
        found(result, "pickands").value, tail["shape"], tail["threshold"], tail["scale"]
    )
    assert (tail["count"] + 1) / YEARS * chance == pytest.approx(RATE, rel=1e-3)


def test_the_distribution_weighs_time_and_not_rows(result):
    variates = stats.gumbel_r.ppf((np.arange(FRAME.size) + 0.56) / (FRAME.size + 0.12))
    line = np.polyfit(variates, np.sort(FRAME), 1)
    value = found(result, "distribution").value
    assert value == pytest.approx(np.polyval(line, stats.gumbel_r.ppf(0.98 ** (1 / 2922))))
    halves = FRAME.resample("30min").ffill()
    dense = halves[(halves.index.month < 3) | halves.index.isin(FRAME.index)]
    assert extremes(dense, method="distribution").estimates[0].value == pytest.approx(value, rel=2e-3)


@pytest.mark.parametrize(
    ("law", "true"), [("weibull", stats.weibull_min(1.5, 0.5, 2)), ("lognormal", stats.lognorm(0.4))]
)
def test_other_laws_are_recovered(law, true):
    values = true.ppf((np.random.default_rng(0).permutation(2922) + 0.56) / 2922.12)
    value = extremes(values, times=SERIES.times[:2922], method="distribution", law=law).estimates[0].value
    assert value == pytest.approx(true.ppf(0.98 ** (1 / 2922)), rel=1e-4)


def test_battjes_is_a_little_above_the_sum_over_the_observed_seas(result):
    def yearly(height):
        return (STEP / SERIES.tz * np.exp(-2 * (height / SERIES.values) ** 2)).sum() / YEARS

    assert 1 < found(result, "battjes").value / optimize.brentq(lambda h: yearly(h) - RATE, 5, 50) < 1.06
    assert fitted(result, "battjes")["waves_per_year"] == pytest.approx(yearly(0))


def test_the_two_definitions_name_the_same_values(result):
    by_rate = extremes(SERIES, period=1 / RATE, definition="rate")
    for one, other in zip(result.estimates, by_rate.estimates, strict=True):
        assert (other.value, other.life_chance) == pytest.approx((one.value, one.life_chance), rel=1e-3)
        assert other.upper == (one.upper and pytest.approx(one.upper, rel=1e-3))


def test_the_bootstrap_of_one_season_is_near_the_exact_limits():
    fit = estimators.gumbel_fit(MAXIMA)
    laws = np.array([[fit.location], [fit.scale]])
    limits = product_limits(*laws, np.array([30]), -np.log([RATE]), 0.9, 0)[:, 0]
    assert limits == pytest.approx(fit.return_limits(50, level=0.9), abs=0.15)


def test_one_year_prefers_weissman_and_says_why_the_rest_are_absent():
    one = extremes(where(np.s_[:2920]))
    assert (one.preferred, set(one.skipped)) == ("weissman", {"annual", "monthly", "battjes", "gev"})
    with pytest.raises(DomainError, match="the array: the annual method cannot run: too few years"):
        extremes(where(np.s_[:2920]), method=["weissman", "annual"])


def test_thin_years_are_kept_with_a_warning_or_dropped():
    gappy = where((FRAME.index.year != 1983) | (FRAME.index.month == 7))
    kept, dropped = (extremes(gappy, method=["annual", "weissman"], min_coverage=c) for c in (0, 0.5))
    assert "1983 (8%)" in kept.warnings[0]
    assert (kept.preferred, dropped.preferred) == ("weissman", "annual")
    assert [block.used for block in dropped.years] == [True, True, False, True, True, True]
    rest = FRAME.groupby(FRAME.index.year).max().drop(1983).to_numpy()
    assert dropped.estimates[0] == extremes(rest, method="annual").estimates[0]
    assert not any("Gaps" in text for text in dropped.warnings)


def test_a_lost_winter_is_warned_of_although_most_of_the_year_is_there():
    gappy = extremes(where((FRAME.index.year != 1983) | (FRAME.index.month > 2)), method="annual")
    assert "stormy season is missing in 1983 (84%)" in gappy.warnings[0]


def test_a_period_below_a_tail_is_left_out_or_refused():
    short = extremes(MAXIMA, period=[1.2, 50])
    assert [e.period for e in short.estimates if e.method == "exponential"] == [50]
    assert any("exponential method has no value for 1.2 years" in text for text in short.warnings)
    assert any("Weissman's value for 1.2 years" in text for text in short.warnings)
    with pytest.raises(DomainError, match="no period shorter"):
        extremes(MAXIMA, period=[1.2, 50], method="exponential")


def test_dated_maxima_and_lists_of_peaks_are_not_taken_for_records(result):
    for blocks, kind, count in ((result.years, "maxima", 1), (result.months, "peaks", 2)):
        listed = extremes(pd.Series({block.time: block.max for block in blocks}), min_coverage=0.9)
        assert (listed.data.kind, listed.years[0].coverage) == (kind, None if kind == "maxima" else 1)
        assert listed.estimates[:count] == result.estimates[:count]
        assert listed.data.observed_years == pytest.approx(6, abs=0.1)
        assert "distribution" in listed.skipped


def test_a_spike_and_a_contradicted_value_are_named():
    values = SERIES.values.copy()
    values[5000] = 27
    assert any(
        "stands far above" in text
        for text in extremes(replace(SERIES, values=values), method="annual").warnings
    )
    values[1000::1000] = 27 + np.arange(17)
    assert any(
        "is too low: 17 storm" in t
        for t in extremes(replace(SERIES, values=values), method="distribution").warnings
    )


def test_clipped_data_and_impossible_times():
    assert any("may be clipped" in text for text in extremes(np.minimum(MAXIMA, 9), method="annual").warnings)
    with pytest.raises(DomainError, match="years 1 to 9999"):
        extremes(Series(values=MAXIMA, times=np.arange(8020, 8050).astype("M8[Y]")))


def test_the_checks_warn_only_of_what_is_there():
    def warnings(values):
        return " ".join(extremes(values, method="annual").warnings)

    assert not warnings(MAXIMA)
    assert "trend of +0." in warnings(MAXIMA + 0.15 * np.arange(30))
    assert "fits the annual maxima badly" in warnings(np.where(MAXIMA > 8.3, MAXIMA + 9, MAXIMA))


def test_the_checks_against_scipy_and_stephens():
    check = fit_check(MAXIMA**3, 0)
    other = stats.goodness_of_fit(stats.gumbel_r, MAXIMA**3, n_mc_samples=1)
    assert check.statistic == pytest.approx(other.statistic)
    samples = np.random.default_rng(5).gumbel(size=(100, 30))
    for check in (fit_check(row, 0) for row in samples):
        factor = check.statistic * (1 + 0.2 / np.sqrt(30)) / 0.757
        assert abs(factor - 1) < 0.04 or check.failed == (factor > 1)
    for count, tolerance in ((30, 0.02), (150, 1e-9)):
        years, values = 2 * np.arange(count), samples.ravel()[:count]
        check, line = trend_check(years, values, 0), stats.linregress(years, values)
        assert check.statistic == pytest.approx(line.slope)
        assert check.p_value == pytest.approx(line.pvalue, abs=tolerance)


def test_units_and_origin_change_nothing_else():
    plain, moved = (extremes(values).estimates for values in (MAXIMA, 100 * MAXIMA + 3000))
    for one, other in zip(plain, moved, strict=True):
        expected = [100 * number + 3000 for number in (one.value, one.lower, one.upper)]
        assert [other.value, other.lower, other.upper] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"period": 1}, "period must be above 1"),
        ({"period": []}, "list of 1 to 50"),
        ({"period": 1e300}, "period must be from"),
        ({"level": 95}, "such as 0.95"),
        ({"level": [0.9, 0.95]}, "one number"),
        ({"k": 1}, "k must be an integer from 2"),
        ({"separation": 48}, "give a unit"),
        ({"min_coverage": 80}, "from 0 to 1"),
        ({"year_start": 13}, "from 1 to 12"),
        ({"life": 0}, "life must be above 0"),
        ({"method": "anual"}, "did you mean annual"),
        ({"law": "cauchy"}, "unknown law"),
        ({"definition": "mean"}, "unknown definition"),
        ({"times": [1]}, "one time for each"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(DomainError, match=message):
        extremes(MAXIMA, **options)


def test_the_example_is_what_its_script_writes():
    shipped = gzip.decompress((resources.files("symwave.data._extremes") / "synthetic.csv.gz").read_bytes())
    assert shipped.decode().splitlines() == example_text().splitlines()
    assert shipped.startswith(b"Synthetic")
