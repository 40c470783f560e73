"""Synthetic files of kinds that are easily misread, against values that are known from how they were made."""

import bz2
import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from symwave import DomainError, extremes, record
from symwave.data import read_series

MAXIMA = [8.1, 9.4, 7.6, 10.9, 8.8, 9.0, 7.9, 12.2, 8.5, 9.7]
LIST = "".join(f"{value}\n" for value in MAXIMA)
# Waves of 32 samples.
SINE = np.sin(2 * np.pi * (np.arange(400) + 0.5) / 32).round(6)


@pytest.fixture
def save(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def save(text, name="data.csv"):
        Path(name).write_bytes(text.encode() if isinstance(text, str) else text)
        return name

    return save


def table(header, *columns):
    return header + "\n" + "".join(",".join(map(str, row)) + "\n" for row in zip(*columns, strict=True))


def warned(result, words):
    return any(words in warning for warning in result.warnings)


def test_the_heading_0_of_pandas_is_no_maximum(save):
    name = save(pd.Series(MAXIMA).to_csv(index=False))
    assert read_series(name).values.tolist() == MAXIMA
    assert read_series(name, keep=0).values.tolist() == read_series([0, *MAXIMA]).values.tolist() != MAXIMA
    assert read_series(save("0\n-1.5\n2.5\n0.5\n")).values.size == 4


def test_a_list_given_twice_counts_once(save):
    assert read_series([save(LIST), save(LIST, "copy.csv"), "data.csv"]).values.tolist() == MAXIMA
    assert read_series([save("8.1\n", "a"), save("8.1\n", "b"), "a"]).values.size == 2


def test_patterns_packing_and_open_files(save):
    save(bz2.compress(LIST.encode(), 1), "part1")
    save(table("rank,level", [1, 2], [7.5, 7.1]), "part2")
    assert read_series("part*").values.tolist() == [*MAXIMA, 7.5, 7.1]
    with pytest.raises(DomainError, match=r"none\*: cannot be read"):
        read_series("none*")
    with pytest.raises(DomainError, match="not an open file"):
        read_series(io.StringIO(LIST))


@pytest.mark.parametrize(
    "text",
    [
        "time,zone,hs\n1999-12-31 20:00,EST,2.5\n2000-06-30 21:00,EDT,3.5\n",
        "date,time,,level\n1999-12-31,20:00,-05:00,2.5\n2000-06-30,21:00,-04:00,3.5\n",
        "1999-12-31 20:00:00 -0500 2.5\n2000-06-30 21:00:00 -0400 3.5\n",
        "time,level,UTC offset\n1999-12-31 20:00,2.5,-5\n2000-07-01 06:30,3.5,5.5\n",
        "time,hs,time zone\n1999-12-31 20:00-05:00,2.5,EST\n2000-07-01 03:00,3.5,UTC+2\n",
        "time,site,hs\n2000-01-01 01:00,West,2.5\n2000-07-01 01:00,West,3.5\n",
        "time,hs\nSat Jan  1 01:00:00 2000,2.5\nFri Jun 30 21:00:00 EDT 2000,3.5\n",
        "time,hs\n01:00 1 Jan 2000,2.5\n01:00 1 Jul 2000,3.5\n",
    ],
)
def test_zones_in_a_column_and_clocks_before_the_year(save, text):
    series = read_series(save(text))
    assert series.times.astype(str).tolist() == ["2000-01-01T01:00:00", "2000-07-01T01:00:00"]
    assert series.values.tolist() == [2.5, 3.5]


def test_an_unknown_zone_is_reported_and_a_signed_level_is_no_zone(save):
    assert "no known zone" in read_series(save("time,timezone,hs\n2000-01-01 01:00,CST,2.5\n")).notes[0]
    levels = read_series(save("time,level\n2000-01-01 01:00,+0100\n2000-01-02 01:00,-0230\n"))
    assert levels.values.tolist() == [100, -230]


def test_the_99_of_ndbc_is_no_gust_even_in_a_hurricane(save):
    rows = [f"2005 08 28 0{hour} {gust} 9.10\n" for hour, gust in enumerate([41.0, 75.5, 99.0, 78.2])]
    series = read_series(save("YYYY MM DD hh GST WVHT\n" + "".join(rows)), column="GST")
    assert (series.values.max(), series.missing) == (78.2, 1)


@pytest.mark.parametrize(
    ("heading", "values", "missing"),
    [
        ("level (mm)", [999, 810, 920, 760, 880, 950], 0),
        ("level (mm)", [999, 3100, 3250, 3320, 3080], 1),
        ("Hs (cm)", [999, 810, 920, 560, 880, 750], 1),
        ("Hs (cm)", [420, 510, 390, 99, 460, 530], 1),
        ("level (cm)", [-9, 3, 5, 1, 8, 12], 0),
    ],
)
def test_codes_among_small_units(save, heading, values, missing):
    assert read_series(save(table(heading, values))).missing == missing


def test_only_a_wild_value_is_called_wild():
    assert not read_series([6.3, 6.7, 6.1, 6.5, 6.2, 8.8]).notes
    assert "far above" in read_series([6.3, 6.7, 6.1, 6.5, 6.2, 88]).notes[0]


def test_maxima_of_winters_are_not_merged_by_calendar_year(save):
    winters = range(1990, 2000)
    dates = [f"{year + 1}-01-20" if year % 3 else f"{year}-12-10" for year in winters]
    expected = extremes(MAXIMA).estimates[0]
    assert extremes(save(table("water year,date,hs", winters, dates, MAXIMA))).estimates[0] == expected
    name = save(table("date,hs", dates, MAXIMA))
    assert warned(extremes(name), "--year-start 7")
    assert extremes(name, year_start=7).estimates[0] == expected


def test_monthly_maxima_have_a_coverage():
    months = pd.date_range("1990-01-01", "1996-03-01", freq="MS")
    series = pd.Series(np.random.default_rng(1).gumbel(4, 1, months.size), months)
    result = extremes(series, method="annual")
    assert [year.coverage for year in result.years] == pytest.approx([1] * 6 + [91 / 366])
    assert warned(result, "1996 (25%)")
    assert extremes(series, method="annual", min_coverage=0.5).fits[0].parameters["count"] == 6


def test_a_zero_among_the_maxima_brings_a_warning():
    assert warned(extremes([*MAXIMA, 0]), "--missing=0")
    assert not warned(extremes(MAXIMA), "far below")


def test_a_named_method_runs_on_little_and_says_so():
    assert "weissman" in extremes(MAXIMA, k=6).skipped
    result = extremes(MAXIMA, method="weissman", k=6)
    assert result.fits[0].parameters["scale"] == pytest.approx(np.mean(sorted(MAXIMA)[5:]) - 8.8)
    assert warned(result, "upper half")
    hours = pd.date_range("2001-01-01", periods=160, freq="6h")
    series = pd.Series(np.random.default_rng(1).gumbel(2, 0.5, hours.size), hours)
    assert warned(extremes(series, method="weissman", k=4), "only 40 days")
    with pytest.raises(DomainError, match="too few years: the data cover 40 days"):
        extremes(series, k=4)


def test_mixed_stations_and_the_one_year_value(save):
    names = [save(LIST, "46026h1990.txt"), save("5.5\n", "44013_realtime.txt")]
    assert warned(extremes(names), "different stations: 44013, 46026")
    with pytest.raises(DomainError, match="--definition rate"):
        extremes(MAXIMA, period=1)


@pytest.mark.parametrize(
    ("heading", "unit"),
    [("time_min", 60), ("Time hours", 3600), ("minutes", 60), ("elapsed [ms]", 1e-3), ("millis", 1e-3)],
)
def test_the_unit_of_a_record_s_times(save, heading, unit):
    assert record(save(table(f"{heading},z", np.arange(400) / 4 / unit, SINE))).tz == pytest.approx(8)


def test_minutes_and_seconds_over_the_turn_of_an_hour(save):
    stamps = [f"{int(t // 60) % 60:02d}:{t % 60:04.1f}" for t in 3550 + np.arange(400) / 2]
    assert record(save(table("time,z", stamps, SINE))).tz == pytest.approx(16)


@pytest.mark.parametrize("rate", [4, 8])
def test_rounded_times_make_no_gaps_but_lost_samples_do(save, rate):
    seconds = np.arange(400) / rate
    result = record(save(table("time,z", seconds.round(1), SINE)), rate=rate)
    assert (result.waves, len(result.gaps)) == (11, 0)
    assert result.uneven_steps
    kept = np.arange(400) % 10 != 5
    with pytest.raises(DomainError, match="between its gaps"):
        record(np.column_stack([seconds, SINE])[kept])


def test_row_numbers_are_not_silently_seconds(save):
    name = save(pd.Series(SINE, name="eta").to_csv())
    with pytest.raises(DomainError, match="--rate"):
        record(name)
    assert record(name, rate=4).tz == pytest.approx(8)
    assert "taken as the time in seconds" in record(np.column_stack([np.arange(400), SINE])).notes[0]


def test_t_is_the_time_of_a_filtered_frame():
    frame = pd.DataFrame({"t": np.arange(400) / 4, "eta": SINE}).drop([100, 101, 250])
    for columns in (["t", "eta"], ["eta", "t"]):
        result = record(frame[columns])
        assert (result.tz, len(result.gaps)) == (pytest.approx(8), 2)


def test_a_spike_that_lifts_the_mean_is_named():
    spiked = np.where(np.arange(400) == 100, 1e6, SINE)
    with pytest.raises(DomainError, match=r"no whole wave .* 1 spike, from 25 s; try --drop-faults"):
        record(spiked, rate=4)
    assert record(spiked, rate=4, drop_faults=True).tz == pytest.approx(8)
