"""Seasons, sectors, jumps, averages and rejected values, and where their warnings stand.

All data are synthetic, but for those of the last test.
"""

import hashlib
import json
import os
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from climates import Climate
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import symwave
from symwave import DomainError, extremes
from symwave._render.reports.extremes import document
from symwave._render.text import render
from symwave.cli import main
from symwave.data import Series, read_series
from symwave.data._extremes.jumps import jumps
from symwave.data._extremes.preparing import microseconds, subset
from symwave.data._extremes.season import season_name

SERIES = replace(Climate("gumbel").series(8, np.random.default_rng(3)), column="Hs", unit="m")
FRAME = pd.Series(SERIES.values, SERIES.times)
MONTH = FRAME.index.month.to_numpy()
MAXIMA = stats.gumbel_r.ppf(np.random.default_rng(0).permutation(np.arange(30) + 0.5) / 30, 8)


def best(result):
    return [estimate for estimate in result.estimates if estimate.method == result.preferred]


def headline(result):
    return " ".join(result.headline_warnings)


def gumbel_value(maxima, period=50):
    return stats.gumbel_r.ppf(1 - 1 / period, *stats.gumbel_r.fit(maxima))


def test_a_season_is_recognised_or_chosen_and_counts_as_a_year():
    methods = ["annual", "weissman", "distribution", "battjes"]
    found, chosen = (
        extremes(subset(SERIES, MONTH == 1), method=methods),
        extremes(SERIES, months=1, method=methods),
    )
    assert (found.data.season, found.preferred) == ((1,), "annual")
    assert found.data.observed_years == pytest.approx(8)
    assert [e.value for e in found.estimates] == pytest.approx([e.value for e in chosen.estimates])
    january = FRAME[MONTH == 1]
    assert found.estimates[0].value == pytest.approx(gumbel_value(january.groupby(january.index.year).max()))
    waves = (3 * 3600 / SERIES.tz[MONTH == 1]).sum() / 8
    assert found.fits[-1].parameters["waves_per_year"] == pytest.approx(waves)
    assert "keep to Jan" in headline(found)
    assert "keep to" not in headline(chosen)
    assert render(document(chosen)).startswith("50-year value of Hs in Jan: ")


@pytest.mark.parametrize("months", [[12, 1, 2], "12,1,2", "Dec-Feb", "february, 12-1"])
def test_a_winter_is_not_cut_at_new_year(months):
    result = extremes(SERIES, months=months, method="annual", min_coverage=0.9)
    winter = FRAME[np.isin(MONTH, [12, 1, 2])]
    maxima = winter.groupby(winter.index.year - (winter.index.month < 7)).max()
    assert [block.max for block in result.years] == maxima.tolist()
    assert (result.years[1].label, result.year_start, result.data.season) == ("1981/82", 12, (1, 2, 12))
    assert result.estimates[0].value == pytest.approx(gumbel_value(maxima[1:-1]))


def test_seasons_in_other_guises():
    # A January of local time spills into December or February in UTC.
    january = subset(SERIES, MONTH == 1)
    plain = extremes(january, method="annual")
    for hours in (-9, 8):
        moved = extremes(replace(january, times=january.times + np.timedelta64(hours, "h")), method="annual")
        assert (moved.data.season, moved.estimates) == ((1,), plain.estimates)
        assert [year.max for year in moved.years] == [year.max for year in plain.years]
    assert "keep to Jan" in headline(extremes(january, months="12-2", method="annual"))
    monthly = FRAME[FRAME.groupby([FRAME.index.year, MONTH]).idxmax()]
    listed = extremes(monthly[monthly.index.month.isin([11, 12, 1, 2])], method="weissman")
    assert listed.data.season == (1, 2, 11, 12)
    assert listed.data.observed_years == pytest.approx(8)
    years = np.arange(1990, 2020)
    for days, suspected in ((years % 28, True), (0, False)):
        dated = Series(
            values=MAXIMA, times=(years - 1970).astype("M8[Y]").astype("M8[D]") + np.asarray(days, "m8[D]")
        )
        assert ("values fall in Jan" in headline(extremes(dated, method="annual"))) == suspected
    once = subset(SERIES, (FRAME.index < "1982-07") & (MONTH != 9))
    assert len(extremes(once, method="weissman").data.season) == 12
    assert season_name([1, 6, 7, 8, 12]) == "Jun to Aug, Dec to Jan"


@pytest.mark.parametrize("time", ["1980-12-31 21:00", "1989-01-01", "1993-01-10"])
def test_a_stray_value_makes_no_year_or_month_unless_it_is_a_storm(time):
    def with_value(value):
        longer = pd.concat([FRAME, pd.Series([value], [pd.Timestamp(time)])]).sort_index()
        return extremes(longer, method=["annual", "monthly", "weissman"])

    calm, stormy = with_value(1.2), with_value(9.0)
    maxima = FRAME.groupby(FRAME.index.year).max()
    assert (calm.preferred, stormy.preferred) == ("annual", "annual")
    assert best(calm)[0].value == pytest.approx(gumbel_value(maxima))
    assert best(stormy)[0].value == pytest.approx(gumbel_value([*maxima, 9]))
    assert [law.count for law in calm.monthly_laws] == [8] * 12
    assert f"stray values give no annual maximum: {time[:4]}" in " ".join(calm.notes)


@pytest.mark.parametrize("season", [1, 0.25, 0.08])
def test_a_list_counts_its_calm_years_but_not_its_gaps(season):
    random = np.random.default_rng(0)

    def listed(years, rate):
        # One peak more in the first year and the last, since a list shows nothing beyond its ends.
        years = np.append(np.repeat(years, random.poisson(rate, years.size)), years[[0, -1]])
        seconds = np.sort(years + 0.95 + season * random.random(years.size)) * 365.25 * 86_400
        series = Series(values=5 + random.exponential(size=years.size), times=seconds.astype("M8[s]"))
        return extremes(series, method=["annual", "weissman"], separation="1h")

    sparse = listed(np.arange(40), 1)
    assert sparse.data.observed_years == pytest.approx(40, abs=1.2)
    assert (sparse.preferred, "have no value" in sparse.estimates[0].rejected) == ("weissman", True)
    # Ten peaks span 9/11 of their season on average, and the last stands for 1/11 more.
    every_other = listed(np.arange(0, 20, 2), 10).data.observed_years
    assert every_other == pytest.approx(10 - 10 * season / 11, rel=0.1)
    assert listed(np.r_[:20, 50:70], 1.5).data.observed_years == pytest.approx(40, abs=3)


def test_a_storm_that_stands_alone_is_named_although_it_is_no_jump():
    ramped = SERIES.values.copy()
    ramped[9000:9005] = [6, 11, 18, 11, 6]
    alone, plain = (extremes(replace(SERIES, values=v), method="weissman") for v in (ramped, SERIES.values))
    assert "18 at 1984-01-31 06:00, is far beyond" in headline(alone)
    assert "jump" not in headline(alone)
    assert "far beyond" not in headline(plain)


def test_a_jump_outside_the_season_is_no_concern():
    spiked = replace(SERIES, values=np.where(FRAME.index == "1983-07-04 06:00", 26, SERIES.values))
    said = ["jump" in headline(extremes(spiked, months=month, method="annual")) for month in (1, 7)]
    assert said == [False, True]


def test_a_record_that_was_cut_down_is_suspected():
    days = np.repeat(np.random.default_rng(0).random(FRAME.size // 8) < 0.4, 8)
    for part, suspected in ((FRAME[days], True), (FRAME[FRAME > 3], True), (FRAME[::2], False)):
        assert ("cut down" in headline(extremes(part, method="weissman"))) == suspected


def test_a_season_above_the_whole_year_is_warned_of():
    # Calm and stormy Januaries give a wide law, which the other months hide from the annual maxima.
    uneven = FRAME * np.where((MONTH == 1) & (FRAME.index.year % 2 == 0), 0.1, 1)
    january, year = (
        gumbel_value(part.groupby(part.index.year).max()) for part in (uneven[MONTH == 1], uneven)
    )
    assert january > 1.05 * year
    said = ["cannot exceed" in headline(extremes(uneven, months=month, method="annual")) for month in (1, 7)]
    assert said == [True, False]


def test_rows_of_other_directions_are_observed_time():
    directions = np.repeat(np.random.default_rng(0).uniform(0, 360, FRAME.size // 8), 8)
    frame = pd.DataFrame({"Hs": FRAME, "Dir": directions})
    sector = extremes(frame, where="Dir < 90", method=["annual", "weissman"])
    assert sector.data.observed_years == pytest.approx(8, abs=0.01)
    assert [block.coverage for block in sector.years] == pytest.approx([1] * 8)
    # The same sea, with a calm in place of every other direction.
    calms = extremes(FRAME.where(directions < 90, 0), method=["annual", "weissman"])
    assert [e.value for e in sector.estimates] == pytest.approx([e.value for e in calms.estimates])
    assert "Dir < 90" in sector.scope
    frame["Dir"] += 90 * (FRAME.index.year < 1984)
    rare = extremes(frame, where="Dir < 90", method=["annual", "weissman"])
    assert "3 well observed years have no value" in rare.estimates[0].rejected
    assert rare.preferred == "weissman"
    assert "count as calm" in headline(rare)


def test_the_monthly_laws_are_shown_with_their_values():
    result = extremes(SERIES, method="monthly", period=[10, 50])
    maxima = FRAME.groupby([MONTH, FRAME.index.year]).max()
    assert [law.month for law in result.monthly_laws] == list(range(1, 13))
    for law in result.monthly_laws:
        assert (law.location, law.scale) == pytest.approx(stats.gumbel_r.fit(maxima[law.month]))
        assert law.estimates[1].value == pytest.approx(gumbel_value(maxima[law.month]))
    july = result.monthly_laws[6].estimates[1]
    row = next(line for line in render(document(result)).splitlines() if line.startswith("  Jul"))
    assert f"{july.value:.2f} ({july.lower:.2f} to {july.upper:.2f})" in row
    assert f"{july.value:.2f} ({july.lower:.2f} to {july.upper:.2f})" in result._repr_html_()


def test_a_rejected_short_period_is_counted_and_the_long_one_stays():
    # Stormy and calm years, so that the storms crowd into half of them.
    swinging = replace(SERIES, values=SERIES.values * np.where(FRAME.index.year % 2, 1.25, 1), tz=None)
    result = extremes(swinging, period=[0.2, 50], definition="rate")
    short, long = best(result)
    assert (result.preferred, short.rejected, long.rejected) == ("counted", None, None)
    assert "too low" in result.estimates[0].rejected
    assert long.value == result.estimates[1].value
    values = pd.Series(swinging.values - 1e-9 * np.arange(FRAME.size))
    peaks = values[values == values.rolling(31, center=True, min_periods=1).max()]
    above = [np.count_nonzero(peaks > level + 1e-4) for level in (short.upper, short.value, short.lower)]
    assert above == pytest.approx([stats.poisson.ppf(0.025, 40), 40, stats.poisson.ppf(0.975, 40)], abs=2)


def test_a_value_that_nothing_can_replace_is_marked_everywhere():
    result = extremes(np.append(MAXIMA[:9], [19, 20, 21]))
    assert "fits the annual maxima badly" in best(result)[0].rejected
    text = render(document(result))
    assert text.splitlines()[0].endswith("REJECTED: not for design")
    assert "referred" not in text
    assert "REJECTED: not for design" in result._repr_html_()


def test_a_wild_tail_is_beyond_the_data():
    results = [extremes(subset(SERIES, FRAME.index.year == y), method="pickands") for y in range(1981, 1989)]
    wild = [result for result in results if result.estimates[0].value > 3 * result.data.max]
    assert wild
    assert all("more than the data can support" in headline(result) for result in wild)
    assert any(not result.estimates[0].rejected for result in results)


def sea(minutes, count=1500):
    hours = np.arange(count) * minutes / 60
    times = np.datetime64("2001-01-01T00:00") + np.arange(count) * np.timedelta64(minutes, "m")
    return hours, Series(values=2 + 0.6 * np.sin(hours / 17), times=times, column="Hs", unit="m")


def jumps_at(series, values):
    return np.flatnonzero(jumps(replace(series, values=values), microseconds(series.times))).tolist()


@settings(derandomize=True, deadline=None, max_examples=40)
@given(
    st.sampled_from([10, 30, 60, 180]),
    st.lists(st.floats(20, 26), min_size=1, max_size=3),
    st.sampled_from([0, 700, 1497]),
    st.sampled_from([(1, 0, "m"), (100, 0, "cm"), (3, 1000, "hPa")]),
)
def test_spikes_and_short_runs_are_found_in_any_unit(minutes, run, start, scale):
    (factor, origin, unit), (_, series) = scale, sea(minutes)
    values = series.values.copy()
    values[start : start + len(run)] = run
    found = jumps_at(replace(series, unit=unit), origin + factor * values)
    assert found == list(range(start, start + len(run)))


@pytest.mark.parametrize("minutes", [10, 60, 180, 360, 720])
def test_a_hurricane_stays_even_if_the_instrument_falters(minutes):
    hours, series = sea(minutes)
    for rise in (12, 6):
        storm = np.interp(hours - hours[700], [-rise - 3, -rise, 0, rise, rise + 3], [0, 3, 16, 3, 0])
        values = np.maximum(series.values, storm)
        assert not jumps_at(series, values)
    if minutes <= 60:
        for lost in (0, 0.1):
            assert not jumps_at(series, np.where(np.isin(np.arange(1500), [698, 702]), lost, values))
        assert not jumps_at(subset(series, hours <= hours[700]), values[:701])


@pytest.mark.exhaustive
def test_a_jump_is_named_under_the_headline_and_can_be_left_out(tmp_path, capsys):
    spiked = FRAME.copy()
    spiked["1983-07-04 06:00"] = 26
    spiked.rename("Hs (m)").rename_axis("time").to_csv(path := tmp_path / "spiked.csv")
    clean = extremes(FRAME.drop(pd.Timestamp("1983-07-04 06:00")), method="annual").estimates[0]
    kept, dropped = (extremes(path, method="annual", drop_jumps=drop) for drop in (False, True))
    assert (kept.data.max, dropped.data.jumps, dropped.estimates[0]) == (26, 1, clean)
    warning = kept.headline_warnings[0]
    assert all(part in warning for part in ("26 m at 1983-07-04 06:00", "--drop-jumps", f"{clean.value:.2f}"))
    assert warning in kept.as_dict()["warnings"]
    page = kept._repr_html_()
    assert page.index("50-year value") < page.index(warning) < page.index("Method shown: annual")
    assert main(["extremes", "--months", "Jun-Aug", "9", str(path), "--method", "annual"]) == 0
    first, second = capsys.readouterr().out.splitlines()[:2]
    assert "in Jun to Sep" in first
    assert second.startswith("Warning: The record has a jump")


def test_the_readers_warnings_come_first():
    result = extremes(Series(values=MAXIMA, warnings=("a guess",)), method="annual")
    assert render(document(result)).splitlines()[1] == "Warning: A guess."


def test_averages_against_pandas():
    plain, averaged = (extremes(SERIES, method="annual", average=time) for time in (None, "12h"))
    means = FRAME.resample("12h").mean()
    assert averaged.estimates[0].value == pytest.approx(gumbel_value(means.groupby(means.index.year).max()))
    assert (plain.data.sea_state_hours, averaged.data.sea_state_hours) == (3, 12)
    assert "mean over 12 h" in averaged.scope


@pytest.mark.exhaustive
def test_only_a_year_that_starts_among_the_storms_is_said_to_split_them():
    def advice(series, **options):
        return [text for text in extremes(series, method="annual", **options).warnings if "split" in text]

    assert any(f"--year-start {month}" in advice(SERIES)[0] for month in (6, 7, 8))
    assert not advice(SERIES, year_start=7)
    assert not advice(replace(SERIES, times=SERIES.times + np.timedelta64(182, "D")))


@pytest.mark.parametrize(
    ("source", "option"),
    [
        (MAXIMA, {"year_start": 7}),
        (MAXIMA, {"separation": "3d"}),
        (MAXIMA, {"min_coverage": 0.5}),
        (MAXIMA, {"drop_jumps": True}),
        (MAXIMA, {"law": "weibull"}),
        (MAXIMA, {"k": 5}),
        (MAXIMA, {"sheet": "Hs"}),
        (MAXIMA, {"decimal": "comma"}),
        (MAXIMA, {"date_order": "dmy"}),
        (SERIES, {"average": "1h"}),
    ],
)
def test_an_option_that_cannot_apply_says_so(source, option):
    flag = next(iter(option)).replace("_", "-")
    result = extremes(source, method="annual", **option)
    assert f"--{flag} does not apply" in " ".join(result.headline_warnings + result.notes)


def test_idle_options_of_reading_in_both_commands():
    assert "No value is 999, which --keep names." in extremes(MAXIMA, method="annual", keep=999).notes
    result = symwave.record(np.sin(np.arange(600) / 3), rate=2, sheet="a", date_order="dmy", missing=7)
    said = " ".join(result.warnings + result.notes)
    assert all(flag in said for flag in ("--sheet does not", "--date-order does not", "--missing names"))


def test_options_that_apply_pass_in_silence():
    options = {
        "year_start": 7,
        "separation": "3d",
        "min_coverage": 0.5,
        "k": 5,
        "drop_jumps": True,
        "seed": 0,
    }
    assert "not apply" not in headline(extremes(SERIES, method=["annual", "weissman"], **options))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"months": 1}, "have no times"),
        ({"months": "0"}, "from 1 to 12"),
        ({"months": []}, "from 1 to 12"),
        ({"months": "winter"}, "Dec-Feb"),
        ({"average": "3h"}, "needs a record"),
        ({"average": 3}, "give a unit"),
        ({"drop_jumps": "yes"}, "True or False"),
    ],
)
def test_options_that_would_answer_another_question_are_refused(options, message):
    with pytest.raises(DomainError, match=message):
        extremes(MAXIMA, **options)


def test_the_json_is_enough_to_audit_and_repeat_a_result(tmp_path, capsys):
    np.savetxt(path := tmp_path / "maxima.txt.gz", MAXIMA)
    files = [{"name": str(path), "sha256": hashlib.sha256(path.read_bytes()).hexdigest()}]
    first = json.loads(json.dumps(extremes(path, period=[10, 20], k=8, missing=iter([7.5])).as_dict()))
    assert (first["version"], first["files"]) == (symwave.__version__, files)
    assert (first["options"]["k"], first["options"]["missing"]) == (8, [7.5])
    assert extremes(path, **first["options"]).as_dict() == first

    np.savetxt(path, np.sin(np.arange(600) / 3))
    assert main(["record", str(path), "--rate", "2", "--detrend", "--json"]) == 0
    second = json.loads(capsys.readouterr().out)
    assert second["files"][0]["sha256"] == hashlib.sha256(path.read_bytes()).hexdigest()
    assert second["version"] == symwave.__version__
    assert symwave.record(path, **second["options"]).hm0 == second["hm0"]


@pytest.mark.skipif(not os.environ.get("SYMWAVE_FIELD_DATA"), reason="no field data")
@pytest.mark.exhaustive
def test_buoy_46026():
    buoy = read_series(Path(os.environ["SYMWAVE_FIELD_DATA"], "ndbc-46026").glob("*"))
    january = subset(buoy, buoy.times.astype("M8[M]").astype(int) % 12 == 0)
    assert not jumps(buoy, microseconds(buoy.times)).any()
    assert best(extremes(january, period=100))[0].value == pytest.approx(9.55, abs=0.005)
    assert best(extremes(buoy, period=100, average="3h"))[0].value == pytest.approx(9.57, abs=0.005)
    values = [e.value for e in best(extremes(buoy, period=[1, 100], definition="rate"))]
    assert values == pytest.approx([6.07, 10.18], abs=0.02)
    assert best(extremes(buoy, period=100, months="12-2"))[0].value > 9.55
    other = read_series(Path(os.environ["SYMWAVE_FIELD_DATA"], "other/A.txt.gz"))
    assert not jumps(other, microseconds(other.times)).any()
