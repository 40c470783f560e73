"""Small files whose content is vast are read or refused without taking the memory that they ask for."""

import bz2
import gzip
import io
import lzma
import tracemalloc
import zipfile

import openpyxl
import pytest

import symwave
from symwave import DomainError
from symwave._base import files, workbooks
from symwave.data import read_series
from symwave.data._files import workbook as _workbook

HEIGHTS = [2.5, 3.25, 4.5, 1.75, 6.5] * 40


def workbook(path, *, cells=(), replace=(b"", b"")):
    book = openpyxl.Workbook()
    for row in [("Year", "Hs"), *enumerate(HEIGHTS, 1801)]:
        book.active.append(row)
    for place, value in cells:
        book.active[place] = value
    saved = io.BytesIO()
    book.save(saved)
    with zipfile.ZipFile(saved) as whole, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as changed:
        for name in whole.namelist():
            changed.writestr(name, whole.read(name).replace(*replace))
    return path


@pytest.fixture
def little_memory():
    tracemalloc.start()
    yield
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 45e6


@pytest.mark.parametrize("place", ["XFD1", "XFD7", "XFD900"])
def test_a_stray_cell_far_to_the_right_is_left_out_with_a_note(tmp_path, place, little_memory):
    series = read_series(workbook(tmp_path / "a.xlsx", cells=[(place, 77)]))
    assert series.values.tolist() == HEIGHTS
    assert any(f"far beside the table in 1 row, from line {place[3:]}" in note for note in series.notes)


def test_a_remark_in_the_last_row_is_a_footer(tmp_path):
    series = read_series(workbook(tmp_path / "a.xlsx", cells=[("A1048576", "end")]))
    assert series.values.tolist() == HEIGHTS


@pytest.mark.parametrize("read", [read_series, symwave.read_table])
def test_a_row_beyond_the_last_is_refused(tmp_path, read):
    path = workbook(tmp_path / "a.xlsx", replace=(b'<row r="201"', b'<row r="2000000000"'))
    with pytest.raises(DomainError, match="a row beyond the last"):
        read(path)


def test_a_far_cell_in_every_row_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(workbooks, "MOST_CELLS", 10**6)
    with pytest.raises(DomainError, match="spans more than 1,000,000 cells"):
        read_series(workbook(tmp_path / "a.xlsx", cells=[(f"XFD{row}", 1) for row in range(1, 200)]))


def test_one_long_text_in_many_cells_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(workbooks, "MOST_CHARACTERS", 10**6)
    monkeypatch.setattr(_workbook, "cell_text", lambda value: "x" * 11000)
    with pytest.raises(DomainError, match="1,000,000 characters"):
        read_series(workbook(tmp_path / "a.xlsx"))


def test_a_stored_table_with_a_stray_cell_opens_whole(tmp_path):
    path = tmp_path / "table.xlsx"
    table = symwave.table("crest_sf", x=[1, 2], eps=[0.5], digits=20)
    table.write(path)
    book = openpyxl.load_workbook(path)
    book.worksheets[0]["XFD2"] = 1
    book.save(path)
    assert symwave.read_table(path).rows == table.rows


@pytest.mark.parametrize("packer", [gzip, bz2, lzma])
def test_a_file_that_unpacks_to_gigabytes_is_refused(tmp_path, packer, little_memory):
    (tmp_path / "a").write_bytes(
        packer.compress(b"\n" * 2**20, **({"preset": 0} if packer is lzma else {})) * 3000
    )
    with pytest.raises(DomainError, match="200 times its size"):
        read_series(tmp_path / "a")


def test_a_file_past_the_limit_is_refused_though_it_packs_as_tables_do(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "MOST_BYTES", 2**20)
    (tmp_path / "a").write_bytes(gzip.compress(b"1.5\n" * 2**19))
    with pytest.raises(DomainError, match="more than 1 MB"):
        read_series(tmp_path / "a")
