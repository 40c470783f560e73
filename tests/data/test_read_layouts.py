"""One synthetic series, saved in the ways that people and programs save it."""

import bz2
import csv
import datetime as dt
import gzip
import io
import lzma
import time

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from symwave import DomainError
from symwave.data import read_series

TIMES = [dt.datetime(1999, 12, 29) + dt.timedelta(hours=6.5 * n) for n in range(24)]
VALUES = [round(1.07 + (n * 37 % 24) / 4, 2) for n in range(24)]


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "waves.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_series(path, **options)

    return read


def lines(row, hours=0):
    rows = enumerate(zip(TIMES, VALUES, strict=True))
    shift = dt.timedelta(hours=hours)
    return "".join(
        row.format(t=t + shift, v=v, c=f"{v:.2f}".replace(".", ","), n=n + 1) + "\n" for n, (t, v) in rows
    )


def assert_whole(series):
    assert series.values.tolist() == VALUES
    assert series.times.tolist() == TIMES
    assert (series.missing, series.repeated) == (0, 0)


PLAIN = "time,Hs (m)\n" + lines("{t},{v}")
LAYOUTS = {
    "no header": lines("{t},{v}"),
    "title": "Buoy 7\nStation,46026\nExported,2024-01-02\nLatitude,37.7\n\n" + PLAIN,
    "padded title": "Buoy 7,\n2020,\n,\n" + PLAIN,
    "dated title": "2024-01-02\n" + PLAIN,
    "long title": "A remark, with a comma\n" * 30 + PLAIN,
    "remark below the names": "time,hs\nprovisional data\n" + lines("{t},{v}"),
    "comments": '# a "buoy\n# time,hs\n' + lines("{t},{v}") + "# end\n",
    "units row": "time,hs\nUTC,m\n" + lines("{t},{v}"),
    "logger": '"TOA5","CR1000","7"\n"TIMESTAMP","RECORD","Hs"\n"TS","RN","m"\n"","","Avg"\n'
    + lines('"{t}",{n},{v}'),
    "footer": PLAIN + "\nMean,3.9\nTotal,95\nSource: somewhere, 2020, page 4\n",
    "empty rows": "time,hs\n" + lines("{t},{v}\n,\n"),
    "empty columns": ",time,,hs,\n" + lines(",{t},,{v},"),
    "trailing commas": "time,hs\n" + lines("{t},{v},"),
    "quoted": '"time","hs"\n' + lines('"{t}","{v}"'),
    "quoted decimal commas": "time,hs\n" + lines('{t},"{c}"'),
    "remarks": "time,hs,remark\n" + lines('{t},{v},"calm; then\nrough, 3 m"'),
    "semicolons": "Datum;Uhrzeit;Höhe [m]\n" + lines("{t:%d.%m.%Y};{t:%H:%M};{c}"),
    "sep": "sep=;\ntime;hs\n" + lines("{t};{c}"),
    "tabs": "time\ths\n" + lines("{t}\t{c}"),
    "bars": "time | hs\n" + lines("{t} | {v}"),
    "spaces": "time hs\n" + lines("{t} {v}"),
    "spaces, date and time": "date time Hs (m)\n" + lines("{t:%Y-%m-%d %H:%M}  {c}"),
    "spaces, no header": lines("{t:%Y %m %d %H %M} {v}"),
    "row numbers": ",time,level\n" + lines("{n},{t},{v}"),
    "R": '"time","level"\n' + lines('"{n}",{t},{v}'),
    "value first": "level,time\n" + lines("{v},{t}"),
    "parts": "Year,Month,Day,Hour,Min,level\n" + lines("{t:%Y,%m,%d,%H,%M},{v}"),
    "named month": "day,month,year,time,level\n" + lines("{t:%d,%b,%Y,%H:%M},{v}"),
    "day of year": "year,doy,hour,level\n" + lines("{t:%Y,%j,%H%M},{v}"),
    "numeric date and time": "date,time,level\n" + lines("{t:%Y%m%d,%H%M},{v}"),
    "station": "station,lat,time,level,flag\n" + lines("7,37.5,{t},{v},1"),
    "units in cells": "time,level\n" + lines("{t},{v} m"),
    "offset": "time,hs\n" + lines("{t:%Y-%m-%dT%H:%M}+05:30,{v}", 5.5),
    "offset by the clock": "date,time,hs\n" + lines("{t:%Y-%m-%d,%H:%M}-0800,{v}", -8),
    "zone's name": "time,hs\n" + lines("{t} CET,{v}", 1),
    "zone in the header": "time (UTC-3),hs\n" + lines("{t},{v}", -3),
    "newest first": "time,hs\n" + "".join(lines("{t},{v}").splitlines(True)[::-1]),
    "old Mac": PLAIN.replace("\n", "\r"),
    "no last line end": PLAIN.rstrip(),
    "byte-order mark": PLAIN.encode("utf-8-sig"),
    "UTF-16": PLAIN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 with no mark": PLAIN.encode("utf-16-be"),
    "cp1252": ("Bouée \u2013 7\n" + PLAIN).encode("cp1252"),
    "gzip": gzip.compress(PLAIN.encode()),
    "bzip2": bz2.compress(PLAIN.encode()),
    "xz": lzma.compress(PLAIN.encode()),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_layout(read, name):
    assert_whole(read(LAYOUTS[name]))


@pytest.mark.parametrize(
    "spelling",
    [
        "%Y-%m-%dT%H:%M:%S.000Z",
        "%Y/%m/%d %H:%M",
        "%Y-%m-%d-%H-%M",
        "%Y%m%d%H%M",
        "%Y%m%dT%H%M%S",
        "%d/%m/%Y %H:%M",
        "%d %m %Y %H:%M Uhr",
        "%m/%d/%Y %I:%M:%S %p",
        "%m/%d/%y %H:%M",
        "%d-%b-%y %H:%M",
        "%d%b%Y:%H:%M:%S",
        "%d %B %Y %H.%M",
        "%B %d, %Y %I:%M%p",
        "%a, %d %b %Y %H:%M:%S GMT",
    ],
)
def test_date_spelling(read, spelling):
    assert_whole(read("when,hs\n" + lines('"{t:' + spelling + '}",{v}')))


@pytest.mark.parametrize(
    ("title", "origin", "seconds"),
    [
        ("Date", dt.datetime(1899, 12, 30), 86400),
        ("timestamp", dt.datetime(1970, 1, 1), 1),
        ("time (hours since 1900-01-01 00:00:00)", dt.datetime(1900, 1, 1), 3600),
    ],
)
def test_times_as_numbers(read, title, origin, seconds):
    rows = (f"{(t - origin).total_seconds() / seconds:.5f},{v}\n" for t, v in zip(TIMES, VALUES, strict=True))
    assert_whole(read(f"{title},hs\n" + "".join(rows)))


@pytest.mark.parametrize(
    ("text", "years", "values"),
    [
        ("Year,Level\n1923,4.03\n1924,3.8\n", [1923, 1924], [4.03, 3.8]),
        ("Annual maxima\n1923 4.03\n1924 3.8\n", [1923, 1924], [4.03, 3.8]),
        ("year,on,level\n1923,Jan-25,4.03\n1924,Feb-03,3.8\n", [1923, 1924], [4.03, 3.8]),
        ("1924 3.8\n1923 4.03\n", [1923, 1924], [4.03, 3.8]),
        ("1923,403\n1924,380\n", [1923, 1924], [403, 380]),
        ("yr;max\n98;4,031\n01;3,812\n", [1998, 2001], [4.031, 3.812]),
        ("winter,max\n1999/00,4.1\n2000/01,3.8\n", [1999, 2000], [4.1, 3.8]),
        ("year,level\n1923,4.0\n1923,4.5\n1924,3.8\n", [1923, 1924], [4.5, 3.8]),
        ('year,mm\n1923,"1,234.5"\n1924,987.0\n', [1923, 1924], [1234.5, 987]),
        ("year;level\n1923;1.234,5\n1924;1 100\n", [1923, 1924], [1234.5, 1100]),
        ("year,level\n1923,\u22120.5\n1924,\uff13.\uff18\n", [1923, 1924], [-0.5, 3.8]),
        ("4.03\n3.8\n", None, [4.03, 3.8]),
        ("Sea level (m)\n4,03\n3,8\n4\n", None, [4.03, 3.8, 4]),
        ("4.03, 3.8, 5.1\n", None, [4.03, 3.8, 5.1]),
        (",0\n0,4.03\n1,3.8\n2,5.1\n", None, [4.03, 3.8, 5.1]),
        ('level\n"1,854"\n739\n801\n950\n', None, [1854, 739, 801, 950]),
    ],
)
def test_years_or_no_times(read, text, years, values):
    series = read(text)
    assert series.times is None
    assert series.values.tolist() == values
    assert years == (None if series.years is None else series.years.tolist())


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ("time,hs\n", "no row of numbers"),
        ("year\n1990\n1991\n", "no column of values"),
        ("time,hs\n2000-01-01,NaN\n2000-01-02,\n", "no valid value"),
        (b"\x89PNG\r\n\x1a\n\0\0", "not text"),
        ("<html>404</html>", "web page"),
        (b"PK\x03\x04 and no more", "damaged"),
        (b"\xd0\xcf\x11\xe0", "Excel"),
        (gzip.compress(PLAIN.encode())[:-20], "cut short"),
        (PLAIN.encode("utf-16")[:-1], "cut short"),
        ("time,a,b\n2000-01-01,1,2\n", "--column with one of 'a', 'b'"),
        ("d,hs\n01/02/2000,1\n02/02/2000,2\n", "dmy for 2000-02-01 or --date-order mdy for 2000-01-02"),
        ("d,hs\n13/02/2000,1\n02/14/2000,2\n", "line [23]: .* is not a date"),
        ("d,hs\n2001-02-28,1\n2001-02-29,2\n2001-03-01,2\n", "line 3: '2001-02-29' is not a date"),
        ("d,hs\n2001-02-28 10:00 XYZ,1\n2001-03-01 10:00 XYZ,2\n", "not a date|no row"),
        ("year,hs\n1990,1.O\n1991,2\n1992,3\n", "line 2: '1.O' in 'hs' is not a number"),
        ("year,hs\nl990,1.0\n1991,2\n1992,3\n", "line 2: 'l990' is not a date"),
        ("level\nabout 4.1\n3.2\n3.3\n", "line 2: 'about 4.1'"),
        ("level\n4.1\n3.2\n3.3 ?\n", "line 4: '3.3 \\?'"),
        ("level\n4.1\n3.2\n>5.5\n", "line 4: '>5.5'"),
        ("year,hs\n1990,4,03\n1991,3,80\n", "save the file with semicolons"),
        ("year,hs\n1990,4.0\n1991,3,80\n1992,4.1\n", "line 3 has 3 cells"),
        ('year,level\n1990,"1,234"\n1991,"1,350"\n', "--decimal"),
        ('year,hs,note\n1990,4,"calm\n1991,5,\n1992,6,\n', "quotation mark"),
        ("year,level\n1990,4 m\n1991,380 cm\n", "mixes the units"),
        ("time,hs\n0,1.5\n1,1.6\n", "neither dates nor years"),
    ],
)
def test_one_sentence_names_the_file_and_the_cause(read, content, message):
    with pytest.raises(DomainError, match=rf"^\S*waves.csv: [^\n]*(?:{message})[^\n]*$"):
        read(content)


def test_options_settle_what_is_ambiguous(read):
    text = 'd,a,b (cm)\n01/02/2000,1,"1,234"\n02/02/2000,x,"1,350"\n'
    series = read(text, column="B", date_order="mdy", decimal="point")
    assert (series.values.tolist(), series.unit, str(series.times[0])) == (
        [1234, 1350],
        "cm",
        "2000-01-02T00:00:00",
    )
    assert read(text, column=3, date_order="dmy", decimal="comma").values.tolist() == [1.234, 1.35]
    assert read(text, column="a", date_order="dmy", missing="x").missing == 1
    with pytest.raises(DomainError, match="the columns are 'd', 'a', 'b"):
        read(text, column="c")


def test_a_file_cut_anywhere_gives_no_wrong_number(read):
    text = "time,hs,tz\n" + lines("{t},1{v:.2f},7.25")
    for layout in (text, text.replace(",7.25", "").replace(",tz", ""), text.replace(",", " ")):
        for cut in range(1, 34):
            series = read(layout[:-cut])
            count = len(series.values)
            assert count >= 22
            assert series.values.tolist() == [float(f"1{value}") for value in VALUES[:count]]
            assert series.times.tolist() == TIMES[:count]


def test_an_empty_cell_among_spaces_shifts_nothing(read):
    series = read("year    hs    tp\n1990  4.10  11.0\n1991        12.0\n1992  3.90  10.5\n", column="hs")
    assert (series.values.tolist(), series.missing) == ([4.1, 3.9], 1)
    series = read("year hs tp\n1990 4.1 11.0\n1991 12.0\n1992 3.95 9.5\n", column="hs")
    assert series.values.tolist() == [4.1, 3.95]
    assert "line 3" in series.notes[0]


def test_the_machines_zone_changes_nothing(read, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "NZST-12")
        time.tzset()
        series = read(PLAIN)
    time.tzset()
    assert_whole(series)


def test_workbook(read):
    book = openpyxl.Workbook()
    book.active.append(["Made in", 2020])
    sheet = book.create_sheet("Waves")
    for row in ([None, "Buoy 7"], [], [None, "Date", "Time", "Hs (m)"]):
        sheet.append(row)
    for t, v in zip(TIMES, VALUES, strict=True):
        sheet.append([None, t.date(), t.time(), v if v < 5 else str(v).replace(".", ",")])
    sheet.append([None, "Mean", None, 3.9])
    book.save(file := io.BytesIO())
    assert_whole(read(file.getvalue()))
    book.copy_worksheet(sheet)
    book.save(file := io.BytesIO())
    with pytest.raises(DomainError, match="--sheet with one of 'Waves', 'Waves Copy'"):
        read(file.getvalue())
    assert_whole(read(file.getvalue(), sheet="waves"))


def test_pandas_and_numpy():
    series = pd.Series(VALUES, pd.DatetimeIndex(TIMES))
    assert_whole(read_series(series))
    assert_whole(read_series(series.tz_localize("UTC").tz_convert("Asia/Tokyo").astype("Float64")))
    assert_whole(read_series(pd.Series(VALUES, map(str, TIMES), dtype="float32")))
    frame = pd.DataFrame({"when": TIMES, "hs": VALUES, "tz": 7.0})
    assert_whole(read_series(frame.sample(frac=1, random_state=1)))
    assert read_series(frame).tz.tolist() == [7] * 24
    for index in (range(1990, 1993), [1990, 1991, 1992], pd.period_range("1990", periods=3, freq="Y")):
        assert read_series(pd.Series([3, None, 5], index)).years.tolist() == [1990, 1992]
    assert read_series(np.array([[1990, 3.5], [1991, 4]])).years.tolist() == [1990, 1991]
    assert read_series(np.ma.array([1, 2, 3], mask=[0, 1, 0])).values.tolist() == [1, 3]
    assert read_series([1.5, None, 2]).missing == 1
    assert read_series(pd.DataFrame([[1, 2], [3, 4]]), column=1).values.tolist() == [2, 4]
    assert "one series" in read_series(pd.DataFrame({"station": ["a", "b"], "hs": [1, 2]})).notes[0]
    assert str(read_series(pd.Series([1, 2], ["Dec-99", "Jan-00"])).times[1]) == "2000-01-01T00:00:00"
    given = np.array([1.0, 99, 2])
    read_series(given)
    assert given[1] == 99


@pytest.mark.parametrize(
    "source", [None, 3, [], [[1], [1, 2]], np.ones((2, 2, 2)), [1j], {"a": 1}, "no/file"]
)
def test_what_is_no_series(source):
    with pytest.raises(DomainError):
        read_series(source)


@settings(derandomize=True, max_examples=60, deadline=None)
@given(
    rows=st.dictionaries(
        st.datetimes(dt.datetime(1900, 1, 1), dt.datetime(2100, 1, 1)),
        st.floats(-8, 80),
        min_size=1,
        max_size=8,
    ),
    delimiter=st.sampled_from(",;\t|"),
    quoting=st.sampled_from([csv.QUOTE_ALL, csv.QUOTE_MINIMAL]),
)
def test_what_the_csv_module_writes_comes_back(tmp_path_factory, rows, delimiter, quoting):
    path = tmp_path_factory.getbasetemp() / "written.csv"
    with path.open("w", newline="") as file:
        csv.writer(file, delimiter=delimiter, quoting=quoting).writerows([("time", "level"), *rows.items()])
    series = read_series(path)
    assert list(zip(series.times.tolist(), series.values, strict=True)) == sorted(rows.items())


def test_a_large_file_reads_alike_by_the_quick_way(read):
    values = np.random.default_rng(1).uniform(0, 9, 12000).round(3)
    text = "year,level\n" + "".join(f"{year},{value}\n" for year, value in enumerate(values, 1))
    for series in (read(text), read(text + "end\n")):
        assert (series.values == values).all()
        assert (series.years == np.arange(1, 12001)).all()
    for holed in ("\n7,\n", "\n7,MM\n"):
        series = read(text.replace(f"\n7,{values[6]}\n", holed))
        assert (series.missing, series.years[6]) == (1, 8)
    column = "".join(f"{value:.8f}\n" for value in values)
    series = read(column + "\n" + column[:-4])
    assert (series.missing, len(series.values)) == (1, 23999)
    assert "cut short" in series.notes[0]
    assert read(column + "\n" + column).missing == 1
