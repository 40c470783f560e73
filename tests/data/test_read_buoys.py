"""NDBC's layouts, codes for missing values and repeated times. All data but the field files are synthetic."""

import gzip
from itertools import permutations

import numpy as np
import pandas as pd
import pytest
from field_files import field_path

from symwave import DomainError
from symwave.data import read_series
from symwave.data._files.ndbc import band_widths

OLD = (
    "YY MM DD hh WD   WVHT   APD  BAR\n98 12 31 22 099 17.00 11.00  999.0\n"
    "98 12 31 23 999 99.00 99.00 9999.0\n"
)
TIDE = (
    "YYYY MM DD hh WD   WVHT   APD  BAR    TIDE\n1998 12 31 23 120  2.10  6.00 1001.0\n"
    "2000 01 01 00 080  2.20 99.00 1010.0 99.00\n"
)
REAL_TIME = (
    "#YY  MM DD hh mm WDIR  WVHT   APD   PRES\n#yr  mo dy hr mn degT     m   sec    hPa\n"
    "2022 06 05 12 50   MM    MM    MM     MM\n2000 01 01 00 00   80   2.3   5.5 1010.0\n"
)
PUBLISHED_WIDTHS = [0.01] + [0.005] * 13 + [0.01] * 26 + [0.02] * 7
RNG = np.random.default_rng(1)
HEIGHTS = (2 * RNG.weibull(1.5, 500)).round(2)
LEVELS = RNG.normal(100, 25, 500).round()


def saved(folder, *texts):
    paths = [folder / f"{number}.txt" for number in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text)
    return paths


def test_overlapping_files_in_any_order_or_joined(tmp_path):
    for texts in permutations([OLD, TIDE, REAL_TIME]):
        *apart, joined = saved(tmp_path, *texts, "".join(texts))
        for series in (read_series(apart), read_series(joined)):
            assert series.values.tolist() == [17, 2.1, 2.3]
            assert series.tz.tolist() == [11, 6, 5.5]
            assert series.times.astype("M8[h]").astype(str).tolist() == [
                "1998-12-31T22",
                "1998-12-31T23",
                "2000-01-01T00",
            ]
            assert (series.missing, series.repeated, series.unit) == (1, 2, "m")
            assert any("different values at 1 time" in note for note in series.notes)
    assert read_series(apart, column="WDIR").values.tolist() == [99, 120, 80]
    assert read_series(apart, column="PRES").values.tolist() == [999, 1001, 1010]


def test_a_line_cut_short_in_the_middle(tmp_path):
    rows = [f"98 01 01 {hour:02} 270 12.25  8.00 1010.0" for hour in range(3)]
    for cut in range(1, len(rows[1]) - 6):
        (path,) = saved(tmp_path, "\n".join([OLD.splitlines()[0], rows[0], rows[1][:cut], rows[2], ""]))
        assert read_series(path).values.tolist() == [12.25] * (3 if cut >= 21 else 2)


def test_files_that_do_not_go_together(tmp_path):
    paths = saved(tmp_path, OLD, "year,hs\n1990,3\n", "time,Hs (ft)\n2000-01-01,9\n")
    with pytest.raises(DomainError, match="years only"):
        read_series(paths[:2])
    with pytest.raises(DomainError, match="is in 'ft'"):
        read_series(paths[::2])


def test_spectral_densities(tmp_path):
    historical = (
        "YY MM DD hh  .100  .200  .300\n96 01 01 00  0.00  2.50  0.00\n96 01 01 01 999.00 999.00 999.00\n"
    )
    real_time = (
        "#YY  MM DD hh mm Sep_Freq  < spec_1 (freq_1) spec_2 (freq_2) spec_3 (freq_3) ... >\n"
        "2022 06 05 12 50 9.999 0.000 (0.100) 2.500 (0.200) 0.000 (0.300) \n"
    )
    summary = (
        "#YY  MM DD hh mm WVHT  SwH  SwP SwD  STEEPNESS  APD\n#yr  mo dy hr mn    m    m  sec  -  -  sec\n"
        "2022 06 05 12 40  2.0  0.4  7.1 ESE    AVERAGE  5.0\n"
    )
    *paths, directions = saved(tmp_path, historical, real_time, summary, historical.replace("2.50", "270"))
    series = read_series(paths)
    assert series.values == pytest.approx([2, 2, 2])
    assert series.tz == pytest.approx([5, 5, 5])
    assert series.missing == 1
    with pytest.raises(DomainError, match="directions"):
        read_series(directions)


def test_band_widths_are_those_that_ndbc_publishes():
    centres = np.r_[
        0.02, 0.0325 + 0.005 * np.arange(13), 0.1 + 0.01 * np.arange(26), 0.365 + 0.02 * np.arange(7)
    ]
    assert band_widths(centres) == pytest.approx(PUBLISHED_WIDTHS)
    assert band_widths(np.array([0.1, 0.2, 0.4])) == pytest.approx([0.1, 0.15, 0.2])


@pytest.mark.parametrize("code", [np.nan, np.inf, 99, 99.9, 99.99, 999, -99, -999, -9999, 9999, 9.96921e36])
@pytest.mark.parametrize("name", [None, "hs", "Hs (m)"])
def test_a_stray_code_goes_and_a_hurricane_stays(code, name):
    for count in (5, 500):
        series = read_series(pd.Series([*HEIGHTS[:count], code, 17], name=name))
        assert (series.values.max(), len(series.values), series.missing) == (17, count + 1, 1)


@pytest.mark.parametrize(
    ("others", "name"),
    [(LEVELS, None), (LEVELS[:6], None), ([71, 80, 85, 77, 90], None), ([31, 50, 45, 60], "level (cm)")],
)
def test_a_true_99_among_centimetres_stays(others, name):
    series = read_series(pd.Series([*others, 99, 999, -999], name=name))
    assert series.values.tolist() == [*others, 99]


def test_doubtful_codes_are_reported_and_can_be_settled():
    millimetres = [*(10 * LEVELS + 3), 999]
    assert "--missing=999" in read_series(millimetres).notes[0]
    assert read_series(millimetres, missing=[999]).missing == 1
    assert read_series(millimetres + [999] * 200).missing == 201
    assert "--keep=99" in read_series([3, 4, 5, 99]).notes[0]
    assert read_series([3, 4, 5, 99], keep=99).missing == 0
    assert "88.8, is far above" in read_series([*HEIGHTS, 88.8]).notes[0]
    assert read_series([*HEIGHTS, 888, 99]).missing == 1
    assert read_series(pd.Series([1, -1, 2], name="Hs")).missing == 1


def test_buoy_46026():
    series = read_series(field_path("ndbc-46026").glob("*.gz"))
    assert (len(series.values), series.values.max()) == (278_483, 8.6)
    assert series.times[series.values.argmax()] == np.datetime64("2008-01-05T13:00")
    assert (np.diff(series.times) > np.timedelta64(0, "s")).all()


def test_other_field_files():
    with pytest.raises(DomainError, match=r"44014h2013.txt.gz: there is no valid value"):
        read_series(field_path("other/44014h2013.txt.gz"))
    path = field_path("other/44013_realtime.txt.gz")
    rows = [line.split() for line in gzip.decompress(path.read_bytes()).decode().splitlines()[2:]]
    assert read_series(path).values.tolist() == [float(row[8]) for row in rows[::-1] if row[8] != "MM"]

    path = field_path("other/A.txt.gz")
    series, frame = read_series(path), pd.read_csv(path, sep=";")
    assert (series.times == pd.to_datetime(frame.iloc[:, 0], format="%Y-%m-%d-%H")).all()
    assert (np.column_stack([series.values, series.tz]) == frame.iloc[:, 1:].to_numpy()).all()

    path = field_path("other/46022w2005.txt.gz")
    frame = pd.read_csv(path, sep=r"\s+").iloc[:, 5:]
    m0 = frame[frame.iloc[:, 5] < 999].to_numpy() @ PUBLISHED_WIDTHS
    np.testing.assert_allclose(read_series(path).values, 4 * np.sqrt(m0), rtol=1e-12)
    assert read_series(field_path("other/portpirie.csv")).years.tolist() == list(range(1923, 1988))
