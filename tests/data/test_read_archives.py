"""Names, times and codes as archives and instruments write them. All values are synthetic."""

import datetime as dt

import numpy as np
import pytest

from symwave import DomainError, record
from symwave.data import read_series

TIMES = [dt.datetime(1999, 12, 29) + dt.timedelta(hours=9 * n) for n in range(12)]
VALUES = [round(1.07 + (n * 37 % 12) * 0.9, 2) for n in range(12)]
CDIP = (
    "YEAR MO DY HR MN   Hs   Tp   Dp    Depth   Ta    Pres   Wspd Wdir Temp   Temp\n"
    "      UTC           m   sec  deg     m     sec    mB     m/s  deg Air(C) Sfc(C)\n"
)
CDIP_ROW = "{t:%Y %m %d %H %M} {v:5.2f}  9.50 {d:3}           4.50"


@pytest.fixture
def save(tmp_path):
    def save(text):
        (tmp_path / "waves.txt").write_text(text)
        return tmp_path / "waves.txt"

    return save


def lines(*rows):
    return "".join(
        rows[n % len(rows)].format(t=t, v=v, n=n + 1, d=5 + 30 * n, u=946425600 + 32400 * n) + "\n"
        for n, (t, v) in enumerate(zip(TIMES, VALUES, strict=True))
    )


LAYOUTS = {
    "CDIP": CDIP + lines(CDIP_ROW),
    "CDIP, with a temperature at times": CDIP + lines(CDIP_ROW, CDIP_ROW, CDIP_ROW + " " * 27 + "14.2"),
    "CDIP, with wind": CDIP + lines(CDIP_ROW + "  1013.2   5.1  270          14.2"),
    "names of two words": "Date Time           Wave height   Peak period   Note\n"
    + lines("{t:%Y-%m-%d %H:%M}    {v:<13} 9.5"),
    "names of two words, ragged": "Date time  Wave height  Peak period\n" + lines("{t} {v} 9.5"),
    "date and clock apart": "Date        Time   Hs    Tp\n" + lines("{t:%Y-%m-%d %H:%M} {v:5.2f}  9.5"),
    "NORA10": "     WIND   TOTAL SEA\nYEAR  M  D  H  W10   HS\n" + lines("{t:%Y %m %d %H} 5.0 {v}"),
    "letters, day first": "D;M;Y;H;M;Hs;Tp\n" + lines("{t:%d;%m;%Y;%H;%M};{v};9"),
    "H is a height": "y,m,d,hour,H\n" + lines("{t:%Y,%m,%d,%H},{v}"),
    "names unknown": "an,ms,jj,h,Hs,Tp\n" + lines("{t:%Y,%m,%d,%H},{v},9"),
    "month first": lines("{t:%m %d %Y %H %M %S} {v}"),
    "day first": lines("{t:%d %m %Y %H} {v}"),
    "after a station": lines("62 {t:%Y %m %d %H} {v}").replace("62 ", "1 "),
    "two-digit years": lines("{t:%y %m %d %H} {v}"),
    "hhmmss": "Date Time Hs\n" + lines("{t:%Y%m%d %H%M%S} {v}"),
    "hhmmss by name": "yyyymmdd,hhmmss,Hs\n" + lines("{t:%Y%m%d},{t.hour}0000,{v}"),
    "hhmmss, no names": lines("{t:%Y%m%d %H%M%S} {v}"),
    "hhmm after parts": lines("{t:%Y %m %d %H%M} {v}"),
    "hour after a date": lines("{t:%Y-%m-%d,%H},{v}"),
    "SWAN": "%\n% Run:1  Table:P1\n%\n%  Time   Hsig   Tm01\n%  [ ]   [m]   [sec]\n%\n"
    + lines("{t:%Y%m%d.%H%M%S} {v} 5.5"),
    "stamp with a point": lines("{t:%Y%m%d.%H%M} {v}"),
    "names above other comments": "# yr mo dy hr Hs Tp\n# made by a model of the sea\n#START\n"
    + lines("{t:%Y %m %d %H} {v} 9"),
    "labelled names": "# Columns: time, Tp, Hs\n# not for navigation\n" + lines("{t:%Y%m%d%H} 9 {v}"),
    "spaced names over commas": "# time tp hs\n" + lines("{t},9,{v}"),
    "numbered names": "# Column 1: date\n# Column 2: Tp (s)\n# Column 3: Hs (m)\n"
    + lines("{t:%Y%m%d%H} 9 {v}"),
    "Cefas": "Time (GMT),Dominant (peak) wave period (s),Significant wave height (Hm0) (m)\n"
    + lines("{t},9,{v}"),
    "Queensland": "Date/Time,Hs,Hmax,Tz,Tp,Peak Direction,SST\n"
    + lines("{t:%d/%m/%Y %H:%M},{v},9,5,9,90,-99.9"),
    "ERDDAP": "station_id,time,WavePeriod,SignificantWaveHeight,QC_Flag\n,UTC,s,m,\n"
    + lines("M2,{t:%Y-%m-%dT%H:%M:%SZ},7,{v},1"),
    "Unix time, no names": lines("{u} {v}"),
    "named month among spaces": lines("{t:%d %b %Y %H:%M} {v}"),
    "stamp after a station": "station ymdh hs tp\n" + lines("63001 {t:%Y%m%d%H} {v} 9"),
    "other heights": "time,Max wave height (m),Hs (swell) (m),Hs (m)\n" + lines("{t},20,1,{v}"),
    "ERA5": "valid_time,mwp,swh,latitude\n" + lines("{t},7,{v},50"),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_layout(save, name):
    series = read_series(save(LAYOUTS[name]), column=6 if name == "after a station" else None)
    assert (series.values.tolist(), series.times.tolist()) == (VALUES, TIMES)
    assert (series.missing, series.warnings) == (0, ())


def test_names_stand_over_their_cells(save):
    path = save(LAYOUTS["CDIP, with a temperature at times"])
    assert (read_series(path).unit, set(read_series(path, column="Ta").values)) == ("m", {4.5})
    assert read_series(path, column=15).values.tolist() == [14.2] * 4
    assert read_series(path, column="Dp").values.tolist() == list(range(5, 360, 30))
    with pytest.raises(DomainError, match="no valid value in 'Depth'"):
        read_series(path, column="Depth")
    squeezed = CDIP + lines("{t:%Y %m %d %H %M} {v} 9.5 {d} 4.5")
    with pytest.raises(DomainError, match="no column 'Hs'"):
        read_series(save(squeezed), column="Hs")
    cut = read_series(save(LAYOUTS["CDIP"][:-3]), column="Ta")
    assert (set(cut.values), cut.missing) == ({4.5}, 1)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("month,day,hour,hs\n" + lines("{t:%m,%d,%H},{v}"), "no column is named as the year"),
        ("time,hs\n" + lines("10{t:%m%d%H%M},{v}"), "look like dates"),
        ("MJD,hs\n" + lines("519{n:02}.5,{v}"), "looks like times"),
        ("hs,obs\n" + lines("{v},2001y{t:%mm%dd %Hh}"), "looks like times"),
        ("a,b,hs\n" + lines("{t:%d%m}2001,{t:%H},{v}"), "looks like times"),
        (lines("01 {n:02} 2001 00 {v}"), "--date-order"),
        ("t,hs\n" + lines("{n},{v}"), "neither dates nor years"),
        ("date,hs\n13/01/2001,1\n01/02/2001,2\n02/14/2001,3\n", "line 4.*order of day and month changes"),
        ("YEAR M D H HS TP HS\n" + lines("{t:%Y %m %d %H} {v} 9 1.5"), r"5 \('HS'\), 7 \('HS'\)"),
    ],
)
def test_what_cannot_be_told_is_refused(save, text, message):
    with pytest.raises(DomainError, match=message):
        read_series(save(text))


def test_an_empty_column_of_times_brings_a_warning(save):
    assert "'date' is empty" in read_series(save("date,hs\n" + lines(",{v}"))).warnings[0]


def test_whole_heights_after_a_month_are_no_days(save):
    series = read_series(save("year,month,hs (ft),tp\n" + lines("2001,{n},{t.day},9.5")))
    assert series.values.tolist() == [t.day for t in TIMES]


def test_days_and_months_that_a_spreadsheet_swapped(save):
    days = [dt.date(2001, 1, 1) + dt.timedelta(n) for n in range(59)]
    text = "date,hs\n" + "".join(f"{day:{'%m/%d' if day.day <= 12 else '%d/%m'}/%Y},2\n" for day in days)
    assert "order of day and month" in read_series(save(text)).warnings[0]
    overlapping = "date,hs\n" + "".join(f"{day:%d/%m/%Y},2\n" for day in days + days[20:])
    assert not read_series(save(overlapping)).warnings


@pytest.mark.parametrize("periods", [[10.25, 10.5, 11.5, 12], [9, 12, 10, 11], [8, 8, 8, 8]])
def test_a_first_column_of_periods_is_no_time(save, periods):
    text = "T,Hs\n" + "".join(f"{t},{h}\n" for t, h in zip(periods, VALUES, strict=False))
    series = read_series(save(text), date_order="dmy")
    assert (series.values.tolist(), series.times, series.years) == (VALUES[:4], None, None)
    assert "--date-order does not apply" in series.warnings[0]


@pytest.mark.parametrize(
    ("header", "row", "rate"),
    [
        ("", "{t:%Y%m%d%H%M%S} {z}", 1),
        ("", "{t:%Y%m%d.%H%M%S} {z}", 1),
        ("", "{t:%Y%m%d %H%M%S} {z}", 1),
        ("", "{t:%Y%m%d%H%M%S}.{ms:03} {z}", 8),
        ("", "{t:%Y%m%d%H%M%S}{ms:03} {z}", 8),
        ("", "{t:%m %d %Y %H %M %S}.{ms:03} {z}", 2.5),
        ("", "{t:%Y %m %d %H %M %S} {ms} {z}", 2.5),
        ("date time eta\n", "{t:%Y%m%d %H%M%S}.{ms:03} {z}", 2.5),
        ("hhmmss eta\n", "{t:%H%M%S} {z}", 1),
        ("time,msec,eta\n", "{t:%Y-%m-%d %H:%M:%S},{ms},{z}", 2.5),
        ("time,msec,eta\n", "{t:%H:%M:%S},{ms},{z}", 2.5),
        ("year,month,day,hour,min,sec,msec,x (m),y(m),z(m)\n", "{t:%Y,%m,%d,%H,%M,%S},{ms},0.1,0.1,{z}", 2.5),
    ],
)
def test_the_times_of_a_record(save, header, row, rate):
    times = [dt.datetime(2001, 1, 31) + dt.timedelta(seconds=n / rate) for n in range(200)]
    rows = [row.format(t=t, ms=t.microsecond // 1000, z=[-1, 1, 1, -1][n % 4]) for n, t in enumerate(times)]
    result = record(save(header + "\n".join(rows) + "\n"))
    assert (result.rate, result.waves, result.uneven_steps) == (pytest.approx(rate), 49, 0)


def test_heave_is_not_chosen_over_an_elevation(save):
    rows = "".join(f"{n / 2},{z / 5},{z}\n" for n, z in enumerate([-1, 1, 1, -1] * 5))
    assert record(save("time,Heave (m),Wave elevation (m)\n" + rows)).h_max == 2
    assert "--column picks from 'WP1'" in record(save("time,heave,WP1\n" + rows)).warnings[0]
    assert not record(save("time,heave,north\n" + rows)).warnings


@pytest.mark.parametrize("code", ["9999999", "-99999999", "999999999.9", "1e9", "99999.99", "-2147483647"])
def test_long_codes(save, code):
    series = read_series(save("level (cm)\n" + "\n".join(["210", "340", code, "1000", "180", ""])))
    assert series.values.tolist() == [210, 340, 1000, 180]


def test_a_code_that_is_kept_as_the_largest_value_brings_a_warning():
    assert "--missing=99" in read_series([71, 85, 99, 64]).warnings[0]
    assert not read_series([71, 85, 99, 104]).warnings


def test_the_option_that_a_note_suggests_works():
    values = [*VALUES, 123456789.25]
    code = read_series(values).notes[0].partition("--missing=")[2]
    assert read_series(values, missing=code).values.tolist() == VALUES
    assert "no value is 123457000" in read_series(values, missing="1.23457e+08").notes[0]


def test_each_column_of_ndbc_has_its_own_code(save):
    rows = ["1024.0 12.0 99", "999.0 -9.0 999", "999.9 -9.9 270", "9999.0 999.0 280"]
    path = save(
        "YYYY MM DD hh PRES ATMP MWD\n" + "".join(f"2001 01 01 0{n} {r}\n" for n, r in enumerate(rows))
    )
    assert read_series(path, column="PRES").values.tolist() == [1024, 999, 999.9]
    assert read_series(path, column="ATMP").values.tolist() == [12, -9, -9.9]
    assert read_series(path, column="PRES", where="MWD > 90").values.tolist() == [1024, 999.9]


def test_spectra_with_rounded_frequencies_or_a_line_for_each_band(save):
    centres = np.r_[0.0325 + 0.005 * np.arange(13), 0.1 + 0.01 * np.arange(26), 0.365 + 0.02 * np.arange(7)]
    widths = np.repeat([0.005, 0.01, 0.02], [13, 26, 7])
    density = (40 * np.exp(-(((centres - 0.09) / 0.015) ** 2))).round(3)
    bands = list(zip(centres + 1e-9, widths, density, strict=True))
    real_time = "#YY  MM DD hh mm Sep_Freq  < spec_1 (freq_1) spec_2 (freq_2) ... >\n2022 06 05 12 50 9.999 "
    real_time += " ".join(f"{e:.3f} ({f:.3f})" for f, _, e in bands) + "\n"
    block = "".join(f"{f:.3f} {w:.3f} {e:.3f} 0.5 0.4 200 210\n" for f, w, e in bands)
    five_days = "YYYY MM DD hh mm bands\nfreq bandwidth energy r1 r2 alpha1 alpha2\n"
    five_days += f"2022 06 05 12 50 46\n{block}2022 06 05 13 50 46\n{block[:300]}"
    for text in (real_time, five_days):
        series = read_series(save(text))
        assert series.values == pytest.approx([4 * np.sqrt(density @ widths)], rel=1e-12)
        assert series.tz == pytest.approx([np.sqrt(density @ widths / (density @ (widths * centres**2)))])
