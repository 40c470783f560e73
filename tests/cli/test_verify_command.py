import json
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest
from generated_pages import assert_fresh

from docs._tools import errata
from symwave.cli import main
from symwave.verify import PAPERS, VERDICTS
from symwave.verify._claims import run as _run
from symwave.verify._claims.records import load_paper

# How many numbered equations each section has.
CLH1956 = {1: 20, 2: 9, 3: 7, 4: 16, 5: 8, 6: 20, 7: 2, 8: 1}
CARTER_TABLES = ("3.1", "3.2", "3.3", "4.1", "5.1", "5.2", "5.3", "6.1", "7.1", "7.2", "9.1", "9.2", "D1")
CARTER = {"2.": 3, "3.": 17, "5.": 2, "6.": 4, "7.": 4, "C": 10, "D": 6}
BATTJES1977 = {3: 88, 4: 20}
LABELS = {
    "battjes1977": {f"{s}.{k}" for s, count in BATTJES1977.items() for k in range(1, count + 1)},
    "carter1981": {f"{section}{k}" for section, count in CARTER.items() for k in range(1, count + 1)}
    | {f"table-{number}" for number in CARTER_TABLES},
    "challenor1982": {"appendix-2", "appendix-3", "appendix-4", "table-1", "table-2"},
    "clh1956": {f"{s}.{k}" for s, count in CLH1956.items() for k in range(1, count + 1)}
    | {"table-1", "table-2"},
    "cartwright1958": {
        *map(str, range(1, 30)),
        *(f"A{k}" for k in range(1, 8)),
        "table-1",
        "table-2",
        "appendix-1",
    },
}


@pytest.mark.parametrize("paper", LABELS)
def test_every_numbered_equation_and_table_has_a_claim(paper):
    assert LABELS[paper] <= {claim.label for claim in load_paper(paper)}


def test_the_whole_run(tmp_path):
    run = subprocess.run(
        [sys.executable, "-m", "symwave", "verify", "--json"], capture_output=True, text=True, cwd=tmp_path
    )
    assert (run.returncode, run.stderr) == (0, "")
    claims = json.loads(run.stdout)["claims"]
    assert {claim["paper"] for claim in claims} == set(PAPERS)
    for claim in claims:
        assert claim["verdict"] != "undecided"
        if claim["verdict"] == "refuted":
            assert claim["witness"] or any(cell["status"] == "off" for cell in claim["cells"])
            assert claim["correction"]["verdict"] in ("proved", "confirmed")
    readme = (Path(__file__).parents[2] / "README.md").read_text(encoding="utf-8")
    for paper in PAPERS:
        counts = Counter(claim["verdict"] for claim in claims if claim["paper"] == paper)
        row = [counts.total(), *(counts[v] for v in VERDICTS)]
        assert [paper, *map(str, row)] in map(str.split, readme.splitlines())
    (appendix,) = (c for c in claims if (c["paper"], c["label"]) == ("cartwright1958", "appendix-1"))
    assert Counter(cell["status"] for cell in appendix["cells"]) == {
        "within": 461,
        "off": 47,
        "illegible": 20,
    }
    assert_fresh(errata.pages(claims))


@pytest.fixture
def only(monkeypatch):
    def restrict(labels, **changes):
        claims = [replace(c, **changes) for c in load_paper("clh1956") if c.label in labels]
        monkeypatch.setattr(_run, "load_paper", lambda paper: claims)

    return restrict


def test_the_report_leads_with_counts_and_then_the_refuted(only, capsys):
    only({"1.1", "2.9", "4.11", "6.10"})
    assert main(["verify", "clh1956", "--workers", "1"]) == 0
    report = capsys.readouterr().out
    assert report.splitlines()[1].split() == ["clh1956", "5", "2", "0", "2", "0", "1"]
    parts = ["Refuted (1)", "witness", "2/pi*raw(1)^2", "evident scan damage (1)", "6.10", "Unchecked (1)"]
    assert sorted(parts, key=report.index) == parts
    assert max(map(len, report.splitlines())) <= 110


@pytest.mark.parametrize(("statement", "status"), [("1 == 2", 1), ("ln(-a^2 - 1) == 1", 3)])
def test_a_verdict_that_is_not_on_record_sets_the_status(only, capsys, statement, status):
    only({"2.9"}, statement=statement)
    assert main(["verify", "clh1956", "--workers", "1", "--all"]) == status
    assert "clh1956 2.9" in capsys.readouterr().err
