"""Files that invite a misreading of their flags, times or conditions. All values are synthetic."""

import numpy as np
import pandas as pd
import pytest

from symwave import DomainError, record
from symwave.data import read_series

TIMES = pd.date_range("1998-01-01", periods=120, freq="315h")
HS = np.random.default_rng(1).gamma(4, 0.6, 120).round(2)
MARKED = np.arange(120) % 9 == HS.argmax() % 9


@pytest.fixture
def save(tmp_path):
    def written(header, row, flags=(0, 1), times=TIMES):
        rows = [
            row.format(t=t, h=h, f=flags[int(marked)], d=n * 37 % 360, unix=int(t.timestamp()), day=n / 8)
            for n, (t, h, marked) in enumerate(zip(times, HS, MARKED, strict=True))
        ]
        (tmp_path / "waves.txt").write_text("\n".join([header] * bool(header) + rows) + "\n")
        return tmp_path / "waves.txt"

    return written


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("YYMMDDHH Hs", "{t:%y%m%d%H} {h}"),
        ("", "{t:%y%m%d%H} {h}"),
        ("", "{t:%y%m%d%H%M} {h}"),
        ("id,when,Hs", "7,{t:%y%m%d%H},{h}"),
        ("Date (ddmmyy),Hour,Hs", "{t:%d%m%y,%H},{h}"),
        ("MMDDYYYYHH,Hs", "{t:%m%d%Y%H},{h}"),
        ("stn lat lon stamp Hs", "63001 40.5 -73.2 {t:%Y%m%d%H} {h}"),
        ("AA MM DD HH Hm0", "{t:%y %m %d %H} {h}"),
        ("Hs Y M D H", "{h} {t:%Y %m %d %H}"),
    ],
)
def test_times(save, header, row):
    series = read_series(save(header, row))
    assert (series.times == TIMES.values).all()
    assert (series.values.tolist(), series.warnings) == (HS.tolist(), ())


def test_uneven_short_stamps_need_their_order(save):
    times = TIMES + pd.to_timedelta(np.arange(120) ** 2 % 97, "h")
    path = save("time,hs", "{t:%y%m%d%H},{h}", times=times)
    with pytest.raises(DomainError, match="time"):
        read_series(path)
    assert (read_series(path, date_order="ymd").times == times.values).all()


def test_seconds_of_2021_are_no_minutes_of_2109(save):
    times = pd.date_range("2021-09-06 07:00", periods=120, freq="s")
    assert record(save("time,eta", "{t:%y%m%d%H%M%S},{h}", times=times)).rate == 1


@pytest.mark.parametrize(
    ("header", "row", "rate"),
    [
        ("hhmmss,msec,eta", "{t:%H%M%S},{ms},{eta}", 2),
        ("date,hhmmss,msec,eta", "{t:%Y%m%d,%H%M%S},{ms},{eta}", 2),
        ("time,msec,eta", "{unix},{ms},{eta}", 2),
        ("", "{t:%y%m%d%H%M%S}.{ms:03} {eta}", 2),
        ("", "{t:%H%M%S} {eta}", 1),
    ],
)
def test_a_packed_clock_leaves_no_gaps(tmp_path, header, row, rate):
    times = pd.date_range("2021-09-06 11:58", periods=300 * rate, freq=pd.Timedelta(seconds=1 / rate))
    heights = np.sin(0.7 * np.arange(len(times)) / rate + 0.1).round(3)
    rows = [
        row.format(t=t, ms=t.microsecond // 1000, unix=int(t.timestamp()), eta=eta)
        for t, eta in zip(times, heights, strict=True)
    ]
    (tmp_path / "eta.txt").write_text("\n".join([header] * bool(header) + rows) + "\n")
    found = record(tmp_path / "eta.txt")
    assert (found.rate, found.waves) == (rate, record(heights, rate=rate).waves)


def test_an_even_rise_is_not_passed_over(save):
    with pytest.raises(DomainError, match="'sec' looks like times"):
        read_series(save("lat lon sec Hs", "40.5 3.5 {unix} {h}"))
    assert "rises as a time does" in read_series(save("elapsed,Hs", "{day},{h}")).warnings[0]


@pytest.mark.parametrize(
    ("header", "row", "flags", "warned"),
    [
        ("time,hs,temp,temp_qartod_spike_test", "{t},{h},12.5,{f}", (1, 4), False),
        ("# qc: 1 = good, 4 = bad\ntime,hs,wspd,wind_qc", "{t},{h},12.5,{f}", (1, 4), True),
        ("# wind flag: 0 = bad, 1 = good\ntime,hs,hs_flag,wind,wind_flag", "{t},{h},{f},9.5,1", (0, 1), True),
        ("# flag: 0 = good, 1 = spike removed, 2 = bad\ntime,hs,flag", "{t},{h},{f}", (0, 1), True),
        ("time,hs,tp,flag,sst,flag", "{t},{h},3.5,{f},12.5,0", (0, 1), True),
        ("# flag: 0 = good, 1 = direction missing\ntime,hs,flag", "{t},{h},{f}", (0, 1), True),
        ("# flag: 0 = not flagged as bad, 1 = passed\ntime,hs,flag", "{t},{h},{f}", (0, 1), False),
        ("time,hs,status", "{t},{h},{f}", ("ok", "battery poor"), True),
        ("time,VHM0,VHM0_QC,VMDR_QC", "{t},{h},1,{f}", (1, 4), True),
        ("time,hs,hs_q", "{t},{h},{f}", (1, 4), True),
        ("time,hs,Remarks", "{t},{h},{f}", ("", "sensor fault?"), True),
        ("time,hs,Remarks", "{t},{h},{f}", ("", "storm"), False),
        ("time,hs,Valid days", "{t},{h},{d}", (0, 1), False),
        ("time,hs,Error", "{t},{h},{f}", (0, 16), True),
    ],
)
def test_good_rows_stay(save, header, row, flags, warned):
    series = read_series(save(header, row, flags))
    assert (series.values.tolist(), bool(series.warnings)) == (HS.tolist(), warned)


@pytest.mark.parametrize(
    "legend",
    [
        "# wind_qc: 0 = bad, 1 = good\n# hs_qc: 0 = good, 1 = bad",
        "# hs_qc\n#  0 good\n#  1 bad\n# wind_qc\n#  0 bad\n#  1 good",
        "# hs_qc: 0 = good, 1 = bad; missing = 999",
    ],
)
def test_each_flag_has_its_own_legend(save, legend):
    series = read_series(save(f"{legend}\ntime,hs,hs_qc,wind,wind_qc", "{t},{h},{f},9.5,1"))
    assert (series.values.tolist(), series.warnings) == (HS[~MARKED].tolist(), ())


def test_losing_most_values_to_a_legend_brings_a_warning(save):
    series = read_series(save("# flag: 0 = bad, 1 = good\ntime,hs,flag", "{t},{h},{f}"))
    assert f"left out {(~MARKED).sum()} values" in series.warnings[0]


def test_an_error_code_with_no_name(save):
    path = save("", "{t:%m %d %Y %H %M %S} 3 {h} {d} {f}", (0, 64))
    (warning,) = read_series(path, column=8).warnings
    assert warning.startswith("column 10 may mark")
    assert f"flag 64 ({MARKED.sum()} values, largest {HS.max()})" in warning
    series = read_series(path, column=8, where=warning.split('"')[1])
    assert (series.values.tolist(), series.flagged, series.warnings) == (
        HS[~MARKED].tolist(),
        MARKED.sum(),
        (),
    )


@pytest.mark.parametrize(
    ("header", "row", "where"),
    [("date,hs", "{t:%Y%m%d},{h}", "date <= 1999"), ("YY MM DD hh WVHT", "{t:%y %m %d %H} {h}", "YY < 2000")],
)
def test_a_year_as_a_bound(save, header, row, where):
    assert read_series(save(header, row), where=where).values.tolist() == HS[TIMES.year < 2000].tolist()


def test_conditions_that_may_not_be_what_was_meant(save):
    path = save("time,hs,dir,site", "{t},{h},{d},{f}", ("M2", "M3"))
    assert "a list of exact values" in read_series(path, where=["dir in [37, 111]"]).warnings[0]
    assert "'m33', which no row has" in read_series(path, where="site != M33").warnings[0]
    assert "several stations" in read_series(path).warnings[0]
    assert not read_series(path, where=["site = M2", "dir in 10..50, 90..130"]).warnings


def test_a_swell_is_not_taken_for_the_sea_in_silence(save):
    assert "(swell)" in read_series(save("time,Wave height (swell),Total", "{t},{h},9.5")).warnings[0]


@pytest.mark.parametrize(
    ("header", "row"),
    [("storm,Hs", "1001{n:02},{h}"), ("Hs,source", "{h},Smith 1998 p{n}"), ("Month,Day,Hs", "{m},{d},{h}")],
)
def test_a_list_of_maxima_is_no_series_in_time(tmp_path, header, row):
    rows = [row.format(n=n, d=1 + n * n % 28, m=(1, 11, 2, 12)[n % 4], h=h) for n, h in enumerate(HS[:25], 1)]
    (tmp_path / "maxima.csv").write_text("\n".join([header, *rows, ""]))
    series = read_series(tmp_path / "maxima.csv")
    assert (series.values.tolist(), series.times, series.warnings) == (HS[:25].tolist(), None, ())
