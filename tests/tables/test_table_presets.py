import json
from dataclasses import replace
from decimal import Decimal

import mpmath
import pytest

import symwave
from symwave.tables import presets
from symwave.tables._planning import presets as _presets
from symwave.verify._claims.records import PAPERS, load_paper


def digits_of(value, digits):
    return Decimal(mpmath.nstr(value, digits))


def test_every_table_that_the_judge_computes_is_a_preset(command):
    claims = [claim for paper in PAPERS for claim in load_paper(paper) if claim.table]
    simulated = {f"{claim.paper}-{claim.label}" for claim in claims if claim.runs}
    assert simulated == {"carter1981-table-7.1", "carter1981-table-7.2"}
    listed = {entry["name"]: entry["columns"] for entry in json.loads(command("--list --json")[1])["presets"]}
    assert set(listed) == set(presets()) == {f"{claim.paper}-{claim.label}" for claim in claims} - simulated
    assert listed["cartwright1958-appendix-1"] == ["M1", "M2", "D"]


@pytest.mark.parametrize("certify", [False, True])
def test_a_formula_with_a_quantity_against_plain_mpmath(certify):
    table = symwave.table(
        "carter1981-table-D1", columns="exact,D5_percent_error", digits=40, certify=certify, workers=1
    )
    assert (len(table.rows), table.certified) == (9, certify)
    for text, exact, error in table.rows:
        with mpmath.workdps(60):
            n = int(text)
            # The slope of the logarithm of the density of the highest of n Rayleigh crests.
            mode = mpmath.findroot(lambda x, n=n: 1 / x - x + (n - 1) * x / mpmath.expm1(x * x / 2), 2)
            assert Decimal(exact) == digits_of(mode / 2, 40)
            assert Decimal(error) == digits_of(100 * abs(mpmath.sqrt(2 * mpmath.log(n)) / mode - 1), 40)


def test_the_marks_are_the_judges_at_any_digits(command):
    status, out, err = command("carter1981-table-D1 --digits 2 --compare --json --workers 1")
    rows = {row["n"]: row for row in json.loads(out)["rows"]}
    on_record = sum(claim.cells_off for claim in load_paper("carter1981") if claim.label == "table-D1")
    assert status == 0 and f"differ from the printed ones: {on_record}" in err
    assert [rows["2"][f"exact{end}"] for end in ("", "_printed", "_mark")] == ["0.73", "0.728", "near"]
    marks = [rows[n]["D5_percent_error_mark"] for n in ("2", "4", "15")]
    assert marks == ["differs", "", "illegible"]


def test_a_cell_with_fewer_arguments_stands_in_each_row():
    table = symwave.table("cartwright1958-table-2", columns="epsilon", digits=200, compare=True, workers=1)
    assert table.rows[-3:] == tuple(("1", n, f"0.{'6' * 199}7", "0.67", "") for n in ("100", "1000", "10000"))


def test_a_cell_that_the_paper_lacks_may_have_no_value():
    table = symwave.table("cartwright1958-table-1", columns="D_asymptotic", digits=5, workers=1)
    assert [row for row in table.rows if row[2] == "none"] == [("0.9", "8", "none")]
    assert "'none' stands where" in str(table)


def test_a_column_that_is_read_in_two_ways(monkeypatch):
    first = next(claim for claim in load_paper("carter1981") if claim.label == "table-D1")
    second = replace(first, about="Twice that", columns={"D5": "2*D5"})
    monkeypatch.setattr(
        _presets, "load_paper", lambda paper: (first, second) if paper == "carter1981" else ()
    )
    monkeypatch.setattr(_presets, "_tables", _presets._tables.__wrapped__)
    table = symwave.table("carter1981-table-D1", columns="D5,D5_2", digits=3, compare=True, workers=1)
    assert table.rows[0] == ("2", "0.589", "0.589", "", "1.18", "0.589", "differs")
    assert table.notes[1] == "D5_2 is one reading of the printed D5. Twice that."


def test_a_simulated_column_gets_the_exact_value():
    table = symwave.table("carter1981-table-3.3", columns="covariance_mean", digits=3, workers=1)
    assert table.column("covariance_mean") == ("0.0849", "0.0726", "0.0631", "0.0557")
    assert "where the paper simulated" in table.notes[0]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("cartwright1958-tabel-1", "did you mean cartwright1958-table-1"),
        ("carter1981-table-7.1", "a simulation"),
        ("carter1981-table-D1 n=5", "the paper's own grid"),
        ("carter1981-table-D1 --columns D7", "unknown column"),
        ("carter1981-table-3.3 --digits 101", "highest_cov, which has at most 100 digits"),
        ("cartwright1958-table-2 --certify", "Delta cannot be certified, as highest_std cannot be bounded"),
    ],
)
def test_refusals(command, line, cause):
    status, out, err = command(line)
    assert (status, out) == (2, "") and cause in err


def test_the_formulas_of_a_preset_are_certified_as_a_users_are():
    tables = [symwave.table("carter1981-table-5.2", digits=20, certify=c, workers=1) for c in (False, True)]
    assert tables[0].rows == tables[1].rows and tables[1].certified and not tables[1].failures
