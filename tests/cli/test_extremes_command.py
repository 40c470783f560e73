import json
import os
import shlex
from pathlib import Path

import numpy as np
import pytest

from symwave.cli import _extremes, main
from symwave.data._extremes.options import METHODS

FIELD = Path(os.environ.get("SYMWAVE_FIELD_DATA", ""))
needs_field_data = pytest.mark.skipif(not os.environ.get("SYMWAVE_FIELD_DATA"), reason="no field data")
# Synthetic.
MAXIMA = [8.1, 9.4, 7.6, 10.9, 8.8, 9.0, 7.9, 12.2, 8.5, 9.7]


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = [f"{2000 + year},{value}\n" for year, value in enumerate(MAXIMA)]
    for name, part in (("a.csv", rows[:4]), ("b.csv", rows[4:])):
        Path(name).write_text("year,Hs $x^$ (m)\n" + "".join(part))

    def output(line, *paths, status=0):
        assert main(["extremes", *shlex.split(line), *map(str, paths)]) == status
        captured = capsys.readouterr()
        assert not (captured.out if status else captured.err)
        return json.loads(captured.out) if "--json" in line else captured.out + captured.err

    return output


def test_the_command_knows_every_method():
    assert _extremes._METHODS == METHODS


@pytest.mark.parametrize(
    "line",
    [
        "a.csv b.csv --period 10 50",
        "--period 10 50 a.csv b.csv",
        "--period 10,50 a.csv --method annual b.csv",
        "b.csv --period=10 --period 50 a.csv",
        "--period 10, 50 --method annual,annual annual a.csv b.csv",
    ],
)
def test_periods_in_every_spelling(run, line):
    result = run(f"--json --level 0.9 {line}")
    assert (result["data"]["count"], result["data"]["max"]) == (10, 12.2)
    assert [(e["method"], e["period"]) for e in result["estimates"][:2]] == [("annual", 10), ("annual", 50)]
    assert {e["period"] for e in result["estimates"]} == {10, 50}
    last = result["estimates"][1]
    assert [last["value"], last["lower"], last["upper"]] == pytest.approx([12.43, 11.17, 15.90], abs=0.005)


def test_the_report_of_maxima(run):
    text = run("a.csv b.csv --life 50 --definition rate --plot levels.svg")
    assert text.startswith("50-year value of Hs $x^$: 12.44 m")
    for phrase in ("taken as annual maxima", "once in T years on average", "50 years: 63.2%", "Not run"):
        assert phrase in text
    assert "annual maxima" in Path("levels.svg").read_text()


def test_the_example_runs_anywhere_and_keeps_individual_waves_apart(run):
    text = run("--example")
    assert "synthetic" in text.splitlines()[1]
    assert max(map(len, text.splitlines())) <= 100
    heights, waves = (part for part in text.split("\n\n") if "Period  Method" in part)
    assert [row.split()[1] for row in heights.splitlines()[2:]] == [
        name for name in METHODS if name != "battjes"
    ]
    assert "not comparable" in waves
    assert "battjes" in waves
    assert ["1984", "89%"] in [row.split()[:3:2] for row in text.splitlines()]


def test_months_and_all_three_panels(run):
    text = run("--example --method monthly weissman battjes --min-coverage 0.5 --plot all.svg")
    assert "  30%*" in text
    picture = Path("all.svg").read_text()
    assert all(label in picture for label in ("storm peaks", "against k", "Individual wave", "synthetic"))


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("a.csv", "a.csv: too few years"),
        ("flat.csv", "flat.csv: the values are constant"),
        ("week.csv", "week.csv: too few years"),
        ("b.csv --method monthly", "b.csv: the monthly method cannot run"),
        ("b.csv --method weissman", "too few maxima"),
        ("b.csv --method weisman", "did you mean weissman"),
        ("b.csv --period fifty", "--period takes numbers"),
        ("b.csv --period nan", "period holds NaN"),
        ("b.csv --k 2.5", "--k"),
        ("b.csv --plot picture.txt", "cannot draw"),
        ("b.csv --plot absent/picture.png", "cannot write"),
        ("absent.csv", "absent.csv"),
        ("--period 50", "give one or more files"),
        ("b.csv --example", "or else --example"),
        ("--example --column Tz", "do not apply"),
    ],
)
def test_bad_input_gets_one_sentence(run, line, message):
    Path("flat.csv").write_text("hs\n" + "2.5\n" * 9)
    hours = np.arange("2001-01-01", "2001-01-08", dtype="M8[h]")
    Path("week.csv").write_text("time,hs\n" + "".join(f"{t}:00,{1 + i % 7}\n" for i, t in enumerate(hours)))
    text = run(line, status=2)
    assert message in text
    assert text.count("\n") == 1


@needs_field_data
@pytest.mark.parametrize(
    ("files", "period", "data", "law", "value", "limits"),
    [
        ("ndbc-46026/*", 50, (278_483, 8.6), (5.4605861, 1.0249035), 9.459697, (8.52851, 11.00137)),
        ("other/portpirie.csv", 100, (65, 4.69), (3.8694435, 0.1948894), 4.765964, (4.60504, 5.00316)),
    ],
)
def test_known_facts(run, files, period, data, law, value, limits):
    result = run(f"--json --period {period}", *FIELD.glob(files))
    annual, parameters = result["estimates"][0], result["fits"][0]["parameters"]
    assert (result["data"]["count"], result["data"]["max"]) == data
    assert result["data"]["time_of_max"] == ("2008-01-05T13:00:00Z" if period == 50 else None)
    assert result["preferred"] == annual["method"] == "annual"
    assert (parameters["location"], parameters["scale"]) == pytest.approx(law, abs=5e-8)
    assert annual["value"] == pytest.approx(value, abs=5e-7)
    assert (annual["lower"], annual["upper"]) == pytest.approx(limits, abs=5e-6)


@needs_field_data
def test_a_real_year_and_two_files_that_hold_too_little(run):
    assert run("--json", FIELD / "ndbc-46026/46026h2008.txt.gz")["preferred"] == "weissman"
    assert "no valid value" in run("", FIELD / "other/44014h2013.txt.gz", status=2)
    assert "too few years" in run("", FIELD / "other/44013_realtime.txt.gz", status=2)
