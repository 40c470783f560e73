"""Quality flags and `where`. All data are synthetic, in the layouts of real archives."""

import json

import numpy as np
import pandas as pd
import pytest
from field_files import field_path
from hypothesis import given, settings
from hypothesis import strategies as st

from symwave import DomainError, extremes, record
from symwave.cli import main
from symwave.data import read_series

TIMES = pd.date_range("2001-12-30", periods=6, freq="D")
HEIGHTS = [2.0, 26.5, 3.0, 4.0, 2.5, 5.0]
CCO = "Date/Time (GMT)\tFlag\tHs (Hm0)(m)\tTp (s)\tTz (Tm)(s)"
FRAME = pd.DataFrame(
    {
        "Hs (m)": HEIGHTS,
        "Dir": [350, 10, 180, 999, 45, 314],
        "Tp (s)": [8, 9, 10, 11, 12, 13],
        "from": ["N", "N", "S", "", "NE or so", "NW"],
    },
    TIMES,
)


@pytest.fixture
def flagged(tmp_path):
    def save(header, flags, row="{t},{h},{f}", name="waves.csv"):
        rows = [row.format(t=t, h=h, f=f) for t, h, f in zip(TIMES, HEIGHTS, flags, strict=True)]
        (tmp_path / name).write_text("\n".join([header, *rows, ""]))
        return tmp_path / name

    return save


@pytest.mark.parametrize(
    ("header", "row", "good", "bad"),
    [
        (CCO, "{t}\t{f}\t{h}\t9.5\t4.5", 0, 1),
        ("STN_ID,DATE,Q_FLAG,VCAR,VWH$,", "C1,{t:%m/%d/%Y %H:%M},{f},{h},1.5,", 1, 4),
        ("time,VHM0,VHM0_QC,VTPK,VTPK_QC", "{t},{h},{f},9,4", "1.0", "4.0"),
        ("time,hs,hs_qc_agg\nUTC,m,", "{t},{h},{f}", 2, 3),
        ("time,waveHs,waveFlagPrimary", "{t},{h},{f}", 1, 4),
        ("time,hs,quality", "{t},{h},{f}", "Good", "Suspect"),
        ("time,hs,status", "{t},{h},{f}", "no error", "not valid"),
        ("time,hs,Flag (0=good; 1=bad)", "{t},{h},{f}", 0, 1),
        ("# Flag: 0 = bad, 1 = good\ntime,hs,flag", "{t},{h},{f}", 1, 0),
        ("QC: good=0 bad=1\ntime,hs,qc", "{t},{h},{f}", 0, 1),
        ("# Quality codes\n#  2 - passed\n#  7 - sensor fault\ntime,hs,qc", "{t},{h},{f}", 2, 7),
        ("# flag_values: 5 6\n# flag_meanings: bad_data good_data\ntime,hs,flag", "{t},{h},{f}", 6, 5),
        ("# flags: 4 good, 1 bad\ntime,VHM0,VHM0_QC", "{t},{h},{f}", 4, 1),
    ],
)
def test_flags_of_known_meaning_leave_gaps(flagged, header, row, good, bad):
    series = read_series(flagged(header, [good, bad, good, good, good, good], row))
    assert series.values.tolist() == [2, 3, 4, 2.5, 5]
    assert (series.flagged, series.missing, series.unselected_times, series.warnings) == (1, 0, None, ())
    assert any("left out 1 value" in note and "26.5" in note for note in series.notes)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("time,hs,Flag", "{t},{h},{f}"),
        ("# quality: 95 good, 1 bad\ntime,hs,flag", "{t},{h},{f}"),
        ("time,hs,QC_Flag", "{t},{h},{f}"),
        ("time,hs,Error Code", "{t},{h},{f}"),
        ("time,hs,tp,hs_qc,tp_qc", "{t},{h},9,{f},0"),
        ("time,tp,Flag,hs,Flag", "{t},9,0,{h},{f}"),
        ("# flag 0 = good, 1 = tp failed\ntime,hs,tp,flag", "{t},{h},9,{f}"),
        ("# flag: 0 good, 1 bad\n# flag: 1 good, 0 bad\ntime,hs,flag", "{t},{h},{f}"),
    ],
)
def test_flags_of_unknown_meaning_are_tallied(flagged, header, row):
    series = read_series(flagged(header, [0, 1, 0, 0, 1, 0], row))
    assert series.values.tolist() == HEIGHTS
    (warning,) = series.warnings
    assert "flag 0 (4 values, largest 5), flag 1 (2 values, largest 26.5)" in warning
    if "Flag,hs" not in header:
        chosen = read_series(flagged(header, [0, 1, 0, 0, 1, 0], row), where=warning.split('"')[1])
        assert (chosen.values.tolist(), chosen.warnings) == ([2, 3, 4, 5], ())
        assert (chosen.flagged, chosen.unselected) == (2, 0)


def test_flags_that_do_not_bear_on_the_result_bring_no_warning(flagged):
    assert not read_series(flagged("time,hs,flag", [1] * 6)).warnings
    assert not read_series(flagged("time,hs,tp,tp_qc", [0, 1] * 3, "{t},{h},9,{f}")).warnings
    frame = pd.DataFrame({"hs": np.arange(1.0, 41), "flag": 0}, pd.date_range("2001-01-01", periods=40))
    frame.iloc[3, 1] = 1
    assert not read_series(frame).warnings
    assert "flag 1 (1 value, largest 4)" in read_series(frame).notes[-1]


def test_a_convention_judges_each_quantity_and_yields_to_where(flagged):
    path = flagged(CCO, [0, 1, 2, 8, 0, 0], "{t}\t{f}\t{h}\t9.5\t4.5")
    series = read_series(path, column="Hs")
    assert (series.values.tolist(), series.tz.tolist(), series.unit) == ([2, 3, 4, 2.5, 5], [4.5] * 5, "m")
    assert read_series(path, column="Tp").flagged == 2
    overruled = read_series(path, where="Flag != 2")
    assert overruled.values.tolist() == [2, 26.5, 4, 2.5, 5]
    assert "keeps values that 'Flag' marks as bad" in overruled.warnings[0]
    with pytest.raises(DomainError, match=r"no valid value.*left out 6 values that 'Flag' marks as bad"):
        read_series(flagged(CCO, [1] * 6, "{t}\t{f}\t{h}\t9.5\t4.5"))


def test_flags_are_tallied_over_all_files(flagged):
    paths = [flagged("year,hs,flag", [f] * 6, "199{f},{h},{f}", f"{f}") for f in (0, 1)]
    assert any("flag 0 (6 values, largest 26.5), flag 1 (6" in text for text in read_series(paths).warnings)


@pytest.mark.parametrize(
    ("where", "chosen", "observed"),
    [
        ("Dir in 315..45", [0, 1, 4], [2, 5]),
        ("dir in -45..45", [0, 1, 4], [2, 5]),
        ("Dir between 315 and 45", [0, 1, 4], [2, 5]),
        ("Dir >= 315 or Dir <= 45", [0, 1, 4], [2, 5]),
        ("Dir not in 315..45", [2, 5], [0, 1, 4]),
        ("Dir > 300", [0, 5], [1, 2, 4]),
        ("Dir in 0..360", [0, 1, 2, 4, 5], []),
        ("9 <= Tp < 12", [1, 2, 3], [0, 4, 5]),
        (["Tp (s) > 8", "Hs<20 AND Dir != 45"], [2, 5], [0, 1, 4]),
        ("3 in (8, 12..13)", [0, 4, 5], [1, 2, 3]),
        ("from == n", [0, 1], [2, 4, 5]),
        ("'from' in 'NE or so', S", [2, 4], [0, 1, 5]),
        ("time <= 2001", [0, 1], []),
        ("time in 2001-12-31..2002-01-02 and Tp != 10", [1, 3], [2]),
    ],
)
def test_where(where, chosen, observed):
    series = read_series(FRAME, where=where)
    assert series.values.tolist() == [HEIGHTS[at] for at in chosen]
    others = [] if series.unselected_times is None else series.unselected_times.tolist()
    assert (others, series.unselected) == (list(TIMES[observed]), len(observed))


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ("Dir", "cannot read"),
        ("", "cannot read"),
        ("Dir >", "cannot read"),
        ("Tp > 2,5", "cannot read"),
        ("__import__('os').getcwd()", "cannot read"),
        ("Tp > 1 + 1", "'1 \\+ 1' is not one"),
        ("Depth = 1", "no column 'Depth'"),
        ("from > N", "holds text"),
        ("time > 2001-13-01", "no time"),
        ("Tp > 50", "no valid value.*--where left out 6 values"),
        ({"Tp": 8}, "takes short texts"),
        (7, "takes short texts"),
    ],
)
def test_a_bad_condition_is_named(where, message):
    with pytest.raises(DomainError, match=message):
        read_series(FRAME, where=where)


@settings(derandomize=True, max_examples=25, deadline=None)
@given(start=st.integers(0, 359), width=st.integers(0, 359))
def test_a_sector_is_the_directions_met_on_turning_through_it(start, width):
    frame = pd.DataFrame({"hs": 1 + np.arange(360) / 64, "Dirp (degrees)": np.arange(360)})
    series = read_series(frame, where=f"Dirp in {start}..{(start + width) % 360}")
    assert {round((h - 1) * 64) for h in series.values} == {(start + n) % 360 for n in range(width + 1)}


def test_another_station_is_no_observed_time():
    frame = pd.DataFrame({"station_id": ["M2"] * 4 + ["M3"] * 6, "WaveHeight": np.arange(1.0, 11)})
    frame.index = TIMES[:4].append(TIMES)
    assert "--where" in read_series(frame).warnings[0]
    series = read_series(frame, where="station_id = M2")
    assert (series.values.tolist(), series.unselected_times, series.warnings) == ([1, 2, 3, 4], None, ())
    assert not any("one series" in note for note in series.notes)


def test_where_in_extremes_and_record(flagged, tmp_path, capsys):
    frame = pd.DataFrame({"hs": HEIGHTS, "flag": [0, 1, 0, 0, 0, 0]})
    assert extremes(frame, where="flag = 0").estimates == extremes([2, 3, 4, 2.5, 5]).estimates
    sea = pd.DataFrame({"t": np.arange(200) / 2, "eta": np.tile([-1.0, 1, 1, -1], 50), "status": 0})
    sea.loc[101, ["eta", "status"]] = 7, 2
    assert "flag 2 (1 value, largest 7)" in record(sea).warnings[0]
    sea.to_csv(path := tmp_path / "sea.csv", index=False)
    assert main(["record", str(path)]) == 0
    assert capsys.readouterr().out.splitlines()[1].startswith("Warning: 'status'")
    assert main(["record", str(path), "--where", "status < 2", "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["h_max"], len(result["gaps"]), result["warnings"]) == (2, 1, [])


def test_a_sector_of_buoy_46026():
    (path,) = field_path("ndbc-46026").glob("*2010*")
    frame = pd.read_csv(path, sep=r"\s+", skiprows=[1]).query("WVHT < 99 and MWD < 999")
    north = (frame.MWD >= 300) | (frame.MWD <= 20)
    series = read_series(path, where="MWD in 300..20")
    assert (series.values.tolist(), series.unselected) == (frame.WVHT[north].tolist(), (~north).sum())
