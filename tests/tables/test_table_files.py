import csv
import hashlib
import io
import json
import re
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

import symwave
from symwave import DomainError, read_table
from symwave.tables._formats.writers import SUFFIXES

# Written by the first release. Never write them again: they stand for what users have stored.
STORED = Path(__file__).with_name("format_1")
GRID = {"x": "-1.5,2,9", "n": "1,1024", "eps": "0.5"}


@pytest.fixture
def small():
    return symwave.table("highest_cdf,crest_sf", **GRID, digits=30, certify=True, workers=1)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_stored_files_of_format_1_open(suffix):
    table = read_table(STORED / f"grid{suffix}")
    assert (table.digits, table.certified, table.symwave_version) == (25, True, "0.1.0")
    assert table.grid == {"x": "-1.5,9", "n": "2^0..2^1", "rank": "1:2:1", "eps": "1/3"}
    assert table.columns == ("x", "n", "rank", "eps", "highest_sf", "crest_sf")
    assert len(table.rows) == 8 and len(table.failures) == 2
    assert table.rows[5] == ("9", "1", "2", "1/3", "failed", "2.429389900472175824052951e-18")
    preset = read_table(STORED / f"preset{suffix}")
    assert (preset.preset, preset.compared, preset.certified) == ("cartwright1958-table-1", True, False)
    assert preset.rows[8][:5] == ("0", "2048", "0.307105", "0.302", "differs")
    assert preset.rows[10][5:] == ("none", "", "")


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_no_digit_is_lost(suffix):
    """The last table is too wide for a page, and has exponents beyond those of `decimal`."""
    many = [f"{i}.5" for i in range(90)]
    for names, grid, digits in [
        ("crest_ppf", {"p": "0,1e-9,1", "eps": "0,1"}, 1),
        ("highest_cdf", {"x": many, "n": 2}, 4),
        ("crest_sf,crest_pdf,crest_cdf", {"x": "-2,1/7,1e30,2^-100", "eps": "0,1"}, 200),
    ]:
        table = symwave.table(names, **grid, digits=digits, certify=True, workers=1, output=f"t{suffix}")
        assert read_table(f"t{suffix}") == table


@pytest.mark.parametrize(("suffix", "format"), [item for item in SUFFIXES.items() if item[0] != ".txt"])
def test_stdout_is_the_same_as_a_file(capsysbinary, small, suffix, format):
    from symwave.cli import main

    words = ["table", "highest_cdf,crest_sf", *map("=".join, GRID.items()), "--certify", "--workers", "1"]
    assert main([*words, "--format", format]) == 0
    Path("piped").write_bytes(capsysbinary.readouterr().out)
    assert read_table("piped") == small


def test_other_programs_read_the_files(small):
    for suffix in (".csv", ".json", ".xlsx"):
        small.write(f"t{suffix}")
    lines = Path("t.csv").read_text().splitlines()
    expected = [dict(zip(small.columns, row, strict=True)) for row in small.rows]
    assert list(csv.DictReader(line for line in lines if line[0] != "#")) == expected
    document = json.loads(Path("t.json").read_text())
    assert document["rows"] == expected
    # The checksum as docs/reference/tables.md gives it.
    hashes = (int(hashlib.sha256(line.encode()).hexdigest()[:16], 16) for line in lines[-len(expected) :])
    assert int(document["checksum"], 16) == sum(hashes) % 2**64
    sheet = openpyxl.load_workbook("t.xlsx").active
    assert list(sheet.values) == [small.columns, *small.rows]
    assert {(cell.data_type, cell.number_format) for row in sheet for cell in row} == {("s", "@")}


def saved_by_a_spreadsheet(table, delimiter, encoding):
    """It pads and sorts the rows, and keeps 15 digits of whatever looks like a number."""

    def cell(text):
        if not re.fullmatch(r"-?[\d.]+(e-?\d\d?)?", text):
            return text
        return f"{float(text):.15G}".replace(".", "," if delimiter == ";" else ".")

    table.write("t.csv")
    rows = list(csv.reader(Path("t.csv").read_text().splitlines()))
    rows[-len(table.rows) :] = rows[: -len(table.rows) - 1 : -1]
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows([*map(cell, row), *[""] * (6 - len(row))] for row in rows)
    Path("t.csv").write_bytes(text.getvalue().encode(encoding))
    return "t.csv"


@pytest.mark.parametrize(("delimiter", "encoding"), [(",", "utf-8-sig"), (";", "cp1252"), ("\t", "utf-16")])
def test_a_csv_that_a_spreadsheet_saved_again(small, delimiter, encoding):
    short = symwave.table("highest_cdf,crest_sf", **GRID, digits=12, certify=True, workers=1)
    assert "1.00000000000" in short.column("highest_cdf")
    assert read_table(saved_by_a_spreadsheet(short, delimiter, encoding)) == replace(
        short, rows=short.rows[::-1]
    )
    with pytest.raises(DomainError, match="has 15 of its 30 digits"):
        read_table(saved_by_a_spreadsheet(small, delimiter, encoding))


@pytest.mark.parametrize("suffix", [suffix for suffix in SUFFIXES if suffix != ".xlsx"])
@pytest.mark.parametrize(
    ("pattern", "replacement", "cause"),
    [
        (r'(format_version"?: )1', r"\g<1>2", "format version 2, and this release reads up to 1"),
        (r'(digits"?: )25', r"\g<1>26", "checksum"),
        (r'(digits"?: )25', r"\g<1>null", "no valid digits"),
        ("90047217", "90047218", "checksum"),
        ("90047217", "x", "not what was written"),
        (r"(?m)^.*1/3.*e-1.*\n(?=.*1/3)", "", "rows, but 8 were written"),
        ("format_version", "version", "no record"),
    ],
)
def test_a_changed_file_is_refused(suffix, pattern, replacement, cause):
    Path("t").write_text(re.sub(pattern, replacement, (STORED / f"grid{suffix}").read_text(), count=1))
    with pytest.raises(DomainError, match=cause):
        read_table("t")


def test_a_key_from_a_later_release_is_passed_over():
    Path("t.csv").write_text("# colour: blue\n" + (STORED / "grid.csv").read_text())
    assert read_table("t.csv") == read_table(STORED / "grid.csv")


@pytest.mark.parametrize("content", [None, b"", b"x,y\n1,2\n", b"\xff\xfe\x00", b"PK\x03\x04", b"{", b"{}"])
def test_what_is_no_table(content):
    if content is not None:
        Path("t").write_bytes(content)
    with pytest.raises(DomainError, match="cannot read t: "):
        read_table("t")


def test_an_error_while_writing_leaves_the_old_file(small, tmp_path):
    Path("t.json").write_text("old")
    with pytest.raises(ValueError, match="zip"):
        replace(small, rows=(*small.rows, ("1",))).write("t.json")
    assert Path("t.json").read_text() == "old"
    assert {path.name for path in tmp_path.iterdir()} == {"t.json", "cache"}


NOTE = r"=1+1 --> <b> *a* $x$ \undefined{ 100% #_^&~"


def test_text_from_a_file_stays_text(small):
    for suffix in (".md", ".xlsx"):
        replace(small, notes=(NOTE,)).write(f"t{suffix}")
    markdown = Path("t.md").read_text()
    assert markdown.count("-->") == 1 and r"\=1+1 --\> \<b\> \*a\* \$x\$" in markdown
    assert {cell.data_type for row in openpyxl.load_workbook("t.xlsx")["record"] for cell in row} == {"s"}


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles_and_fits_its_pages():
    names = "crest_sf,crest_pdf,crest_cdf"
    long = symwave.table(names, x="-1:9:0.25,2^-200", eps=1, digits=200, certify=True, workers=1)
    for table in (replace(long, notes=(NOTE,)), read_table(STORED / "preset.csv")):
        table.write("t.tex")
        log = subprocess.run(["pdflatex", "-halt-on-error", "t.tex"], capture_output=True, input=b"").stdout
        assert b"Output written on t.pdf" in log
        assert b"Overfull" not in log
