import json
import shlex
import subprocess
import sys

import mpmath
import pytest

import symwave
from symwave import catalog
from symwave.cli import main
from symwave.symbolic._steps import CHAINS


@pytest.fixture
def run(capsys):
    def output(line):
        assert main(shlex.split(line)) == 0
        return capsys.readouterr().out.strip()

    return output


@pytest.mark.parametrize(
    "words", [["--help"], ["--version"], ["list"], ["eval", "--help"], ["eval", "crest_sf", "x=1", "eps=2"]]
)
def test_quick_commands_load_no_library(words):
    code = "import sys, atexit; from symwave.cli import main\n"
    code += (
        "atexit.register(lambda: print({'sympy', 'mpmath', 'flint', 'numpy', 'rich'} & set(sys.modules)))\n"
    )
    output = subprocess.run(
        [sys.executable, "-c", f"{code}main({words})"], capture_output=True, text=True
    ).stdout
    assert output.endswith("set()\n")
    assert words != ["--version"] or symwave.__version__ in output
    assert "--help" not in words or "examples:" in output


@pytest.mark.parametrize("flag", ["", "--certify"])
def test_eval_rounds_correctly(run, flag):
    with mpmath.workdps(80):
        expected = mpmath.nstr(1 / mpmath.sqrt(mpmath.pi), 50, strip_zeros=False)
    assert json.loads(run(f"eval highest_mean n=2 --digits 50 eps=1 --json {flag}"))["value"] == expected
    # 2 - eps^2 lies 1e-40 to either side of 1.75.
    assert run(f"eval crest_moment r=2 eps=0.5{'0' * 38}1 --digits 2 {flag}") == "1.7"
    assert run(f"eval crest_moment r=2 eps=0.4{'9' * 39} --digits 2 {flag}") == "1.8"
    assert run(f"eval crest_sf x=9 eps=1 --digits 1 {flag}") == "1e-19"
    assert run(f"eval crest_pdf x=-1 eps=0 {flag}") == "0"
    assert run(f"eval crest_ppf p=0 eps=1/2 {flag}") == "-inf"


def test_list_and_show_cover_the_catalog(run):
    assert [row["name"] for row in json.loads(run("list --json"))["quantities"]] == list(catalog.QUANTITIES)
    assert len(run("list").splitlines()) == len(catalog.QUANTITIES)
    for name, quantity in catalog.QUANTITIES.items():
        assert quantity.source in run(f"show {name}")
        assert json.loads(run(f"show {name} --json --latex"))["formula"].startswith(r"\operatorname")


def test_list_keeps_what_matches_every_word(run):
    rows = json.loads(run("list STEEPNESS cavanie_s --json"))["quantities"]
    assert [row["name"] for row in rows] == ["cavanie_steepness_pdf", "cavanie_steepness_sf"]
    assert [line.partition("_")[0] for line in run("list risk").splitlines()] == ["encounter"] * 2


def test_list_fits_a_terminal_by_topic(run, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("COLUMNS", "80")
    text = run("list")
    assert text.startswith("One crest\n") and "\n\nSpectra\n" in text
    assert max(map(len, text.splitlines())) <= 80
    assert all(f"{q.signature} {q.summary}" in " ".join(text.split()) for q in catalog.QUANTITIES.values())


def test_show_gives_the_unit(run):
    assert "Unit:       sqrt(m0)" in run("show crest_ppf") and "Unit" not in run("show crest_sf")


def test_eval_reads_a_power_as_a_table_does(run):
    assert run("eval crest_moment r=2^1 eps=2^-2 --digits 5") == "1.9375"


@pytest.mark.parametrize("name", CHAINS)
def test_every_derivation_prints(run, name):
    assert " = " in run(f"derive {name} --order 2")
    assert all(
        line.startswith(("%", r"\[")) for line in run(f"derive {name} --order 2 --latex").splitlines() if line
    )


def test_a_squared_integral_is_bracketed(run):
    formula = run("show highest_std --latex")
    assert r"dx\right)^{2}" in formula and "dx^{2}" not in formula


def test_derive_goes_to_the_order_asked(run):
    assert "B_2 = EulerGamma**2*pi**2/6 + 2*EulerGamma*zeta(3) + 13*pi**4/288 = 6.33" in run(
        "derive highest_std"
    )
    assert "a_6 = " in run("derive highest_mean --order 6")
    assert "a_1 = 3/4 - EulerGamma/2" in run("derive highest_moment_series r=-1 rank=3")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("eval crest_sf x=1 eps=1.2", "eps must be a real number from 0 to 1, not 1.2"),
        ("eval highest_mean n=2 rank=3", "n must be at least the rank"),
        ("eval highest_mean n=9 --digits 1000000", "digits must be an integer from 1 to 1000"),
        ("eval highest_men n=9", "did you mean highest_mean"),
        ("eval highest_mean n=9 esp=0", "did you mean eps"),
        ("eval highest_mean", "needs a value for n"),
        ("eval highest_mean 9", "name=value"),
        ("eval highest_mean n=1 n=2", "given twice"),
        ("eval highest_mean n=print(1)", "n must be a number"),
        ("eval crest_sf x=1e160 eps=0", "too near 0 to print"),
        ("show crest", "did you mean"),
        ("derive highest_mean --order 999", "order must be an integer from 0 to 40"),
        ("derive crest_pdf rank=2", "unknown argument 'rank'"),
        ("verify clh", "did you mean clh1956"),
        ("verify --workers 0", "workers must be"),
        ("eval highest_mean n=10,100", "symwave table takes several"),
        ("eval highest_mean n=2^0..2^3", "symwave table takes several"),
        ("show hs", "unknown quantity 'hs'; see symwave list"),
        ("plot hs", "see symwave list and symwave plot --list"),
        ("list tsunami", "no quantity matches 'tsunami'"),
        ("extremes --example --level 95%", "level must be a finite number, not '95%'"),
        ("extremes --example --k 2.5", "k must be an integer, not '2.5'"),
        ("help", "write --help"),
        ("evl", "did you mean eval"),
        ("list --jsn", "see symwave list --help"),
    ],
)
def test_bad_input(capsys, line, message):
    assert main(shlex.split(line)) == 2
    captured = capsys.readouterr()
    assert message in captured.err
    assert (captured.out, captured.err.count("\n")) == ("", 1)
