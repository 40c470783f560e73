"""Observed time, blocks and storms, against plain loops and records built by hand."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from symwave import extremes
from symwave.data import Series
from symwave.data._extremes import timing


def stamps(start, end, minutes):
    return np.arange(np.datetime64(start, "m"), np.datetime64(end, "m"), np.timedelta64(minutes, "m"))


def analysis(times, storms=None, **options):
    values = np.random.default_rng(0).uniform(1, 2, times.size)
    for time, height in (storms or {}).items():
        values[np.searchsorted(times, np.datetime64(time))] = height
    return extremes(Series(values=values, times=times), **{"method": "weissman", **options})


@settings(derandomize=True, deadline=None, max_examples=80)
@given(
    st.lists(st.tuples(st.integers(1, 9), st.integers(-3, 3)), min_size=1, max_size=30), st.integers(1, 15)
)
def test_peaks_are_those_of_the_definition(rows, separation):
    steps, values = np.transpose(rows)
    times = np.cumsum(steps) - 40
    expected = [
        i
        for i, (time, value) in enumerate(zip(times, values, strict=True))
        if not any(
            abs(times[j] - time) < separation and (values[j], -j) > (value, -i) for j in range(len(rows))
        )
    ]
    assert timing.storm_peaks(times, values.astype(float), separation).tolist() == expected


def test_coverage_follows_changes_of_interval_and_gaps():
    times = np.concatenate(
        [
            stamps("2001-01-01", "2001-07-01", 180),
            stamps("2001-07-01", "2002-02-01", 60),
            stamps("2002-03-01", "2002-03-11", 10),
            stamps("2002-03-21", "2003-01-01", 10),
            stamps("2004-01-01", "2005-01-01", 360),
        ]
    )
    result = analysis(times)
    assert [block.label for block in result.years] == ["2001", "2002", "2004"]
    assert [block.coverage for block in result.years] == pytest.approx([1, 327 / 365, 1], abs=1e-3)
    months = {block.label: block.coverage for block in result.months}
    assert "2002-02" not in months
    assert months["2002-03"] == pytest.approx(21 / 31)
    assert result.data.observed_years == pytest.approx((365 + 327 + 366) / 365.25, abs=1e-3)


def test_paired_reports_have_no_gaps_but_lost_hours_are_gaps():
    hours = stamps("2001-01-01", "2002-01-01", 60)
    assert analysis(np.union1d(hours, hours + np.timedelta64(10, "m"))).years[0].coverage == pytest.approx(1)
    assert analysis(np.delete(hours, np.s_[5::10])).years[0].coverage == pytest.approx(0.9, abs=1e-3)


def test_a_storm_over_new_year_counts_once_and_a_later_start_keeps_it_in_one_year():
    times = stamps("2000-07-01", "2006-07-01", 360)
    storms = {"2002-12-31T18": 8, "2003-01-01T00": 9, "2005-03-01": 7, "2005-03-03": 6}
    result = analysis(times, storms, method=["annual", "weissman"])
    assert [storm.max for storm in result.largest_storms[:3]] == [9, 7, 6]
    assert [block.max for block in result.years[2:4]] == [8, 9]
    assert any("2002 and the next year come from one storm" in text for text in result.warnings)
    later = analysis(times, storms, method=["annual", "weissman"], year_start=7, separation="3d")
    assert [(b.label, b.max) for b in later.years if b.max > 2] == [("2002/03", 9), ("2004/05", 7)]
    assert [block.coverage for block in later.years] == [1] * 6
    assert later.largest_storms[2].max < 2
    assert not any("one storm" in text or "Gaps" in text for text in later.warnings)


def test_a_year_with_no_data_changes_no_rate():
    times = stamps("2001-01-01", "2003-01-01", 360)
    moved = np.where(times < np.datetime64("2002"), times, times + np.timedelta64(1461, "D"))
    storms = {f"2001-{month:02d}-15": 3 + month**2 / 50 for month in range(1, 13)}
    assert analysis(moved, storms).estimates == analysis(times, storms).estimates


def test_one_summer_alone_is_warned_of():
    summer = analysis(stamps("2001-04-01", "2001-11-01", 360), year_start=7)
    assert "Gaps fall mostly in Jan, Feb, Mar, Nov, Dec." in summer.headline_warnings[0]
