import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

from symwave import DomainError
from symwave.cli import main
from symwave.testing import assert_claims_hold, assert_holds, assert_refuted
from symwave.verify import judge_file
from symwave.verify._claims.claim_files import _FIELDS, load_file
from symwave.verify._claims.printed import FOLDER, load_table
from symwave.verify._claims.records import Claim, load_paper

STORED = Path(__file__).with_name("stored")


@pytest.fixture
def written(tmp_path):
    def write(claims, head="format = 1\n"):
        (tmp_path / "mine.toml").write_text(f"{head}[[claim]]\n{claims}\n", encoding="utf-8")
        return str(tmp_path / "mine.toml")

    return write


def test_a_stored_file_of_format_1():
    findings = assert_claims_hold(STORED / "format_1.toml")
    verdicts = ["proved", "refuted", "proved", "proved", "refuted", "unchecked"]
    assert [finding.verdict for finding in findings] == verdicts
    assert [finding.label for finding in findings] == ["2.1", "2.2", "3", "4", "table-1", "3"]
    assert [cell.computed for cell in findings[4].cells if cell.status == "off"] == ["5.4449"]


def test_the_papers_use_the_same_format():
    assert set(_FIELDS) == set(Claim.__dataclass_fields__) - {"paper", "chain", "latex"}
    as_a_file = load_file(FOLDER / "challenor1982.toml")
    assert [(c.label, c.statement, c.where, c.along) for c in as_a_file] == [
        (c.label, c.statement, c.where, c.along) for c in load_paper("challenor1982")
    ]


@pytest.mark.parametrize(
    ("claim", "status"),
    [
        ('statement = "sqrt(a^2) == abs(a)"', 0),
        ('statement = "sqrt(a^2) == a"', 1),
        ('statement = "1 + 1 == 2"\non_record = "refuted"', 3),
        ('statement = "1 == 2"\non_record = "refuted"\ncorrection.statement = "1 == 3"', 1),
    ],
)
def test_the_exit_status(written, capsys, claim, status):
    assert main(["verify", written(claim), "--json"]) == status
    assert len(json.loads(capsys.readouterr().out)["claims"]) == 1


def test_a_claim_that_runs_out_of_time_is_undecided(written, tmp_path):
    shutil.copy(STORED / "format_1.csv", tmp_path)
    path = written(
        'table = "format_1.csv"\ncolumns.A = "highest_cov(9+s)"\n[[claim]]\nstatement = "highest_std(n) < 1"'
    )
    assert [finding.verdict for finding in judge_file(path, timeout=0.001)] == ["undecided"] * 2


@pytest.mark.parametrize(
    ("claim", "message"),
    [
        ('statment = "1 == 1"', "claim 1: unknown field 'statment'; did you mean statement"),
        ('label = "B2"\nstatement = "2x == x"', r"claim 1 \(B2\), field statement"),
        ('statement = "x + 1"', "claim 1, field statement"),
        ('statement = "sqr(x) == 1"', "claim 1, field statement: .*sqr"),
        ("statement = 3", "field statement: it must be text"),
        ('about = "nothing"', "field statement: a claim needs"),
        ('statement = "x == x"\nwhere = ["x > 1", "x < 0"]', "field where: no value of x"),
        ('statement = "x ~ x"\ntolerance = "small"', "field tolerance"),
        ('statement = "x == x"\non_record = "true"', "field on_record: unknown verdict"),
        ('statement = "x == x"\ncorrection = "x == 1"', "field correction"),
        ('statement = "x == x"\ncorrection.statement = "x =="', "field correction.statement"),
        ('statement = "x == x"\nnotation.f = "1 +"', "field notation: f"),
        ('table = "nowhere.csv"', "field table: cannot read"),
        ('statement = "x == x', "not valid TOML.*line 3"),
    ],
)
def test_a_mistake_is_reported_with_its_claim_and_field(written, claim, message):
    with pytest.raises(DomainError, match=f"(?s)mine.toml.*{message}"):
        judge_file(written(claim))


@pytest.mark.parametrize(("head", "message"), [("", "format = 1"), ("format = 2\n", "it has format 2")])
def test_the_format_version_is_checked(written, head, message):
    with pytest.raises(DomainError, match=message):
        load_file(written('statement = "x == x"', head))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_as_editors_and_spreadsheets_save_them(tmp_path, encoding):
    text = (STORED / "format_1.toml").read_text(encoding="utf-8") + "# Cavanié\n"
    (tmp_path / "format_1.toml").write_text(text, encoding=encoding, newline="\r\n")
    table = "Table 1;;\n\ns; Quantity;PRINTED;\n1;A;0,5772\n;;\n2;A;1,9781\n3;A;5,4349\n"
    (tmp_path / "format_1.csv").write_text(table, encoding=encoding, newline="\r\n")
    saved, clean = (load_file(folder / "format_1.toml") for folder in (tmp_path, STORED))
    assert replace(saved[0], paper="") == replace(clean[0], paper="")
    assert load_table(saved[4].table) == load_table(clean[4].table)


def test_the_markdown_report_keeps_text_as_text(written, tmp_path, capsys):
    about = "<b>x</b> | *a* [l](u) `c` [/red] www.example.org"
    path = written(
        f'label = "[/bold]"\nabout = "{about}"\nstatement = "a*b*c == 2*a*b*c"\nnote = "# ![i](u)"'
    )
    assert main(["verify", path, "--all", "--report", str(tmp_path / "out.md")]) == 1
    printed = capsys.readouterr().out
    assert "[/red]" in printed and "[/bold]" in printed and "scan" not in printed
    tokens = MarkdownIt("commonmark").enable("table").parse((tmp_path / "out.md").read_text(encoding="utf-8"))
    inline = [child for token in tokens for child in token.children or ()]
    assert {child.type for child in inline} == {"text"}
    assert {about, "a*b*c == 2*a*b*c"} <= {child.content for child in inline}
    assert main(["verify", path, "--report", path]) == 2


def test_the_assertions_can_fail(written):
    assert assert_holds("sqrt(a^2) == a", where="a >= 0").verdict == "proved"
    assert assert_refuted("sqrt(a^2) == a").witness
    with pytest.raises(AssertionError, match="refuted"):
        assert_holds("sqrt(a^2) == a")
    with pytest.raises(AssertionError, match="undecided"):
        assert_refuted("highest_std(n) < 1", timeout=0.001)
    with pytest.raises(AssertionError, match="1 of 1 claims fail"):
        assert_claims_hold(written('statement = "1 == 2"'))
