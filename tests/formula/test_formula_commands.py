"""A formula wherever a quantity's name is taken."""

import csv
import ctypes
import json
import math
import shlex
import shutil
import subprocess
from decimal import Decimal

import mpmath
import numpy as np
import pytest

import symwave
from symwave import DomainError, testing
from symwave.cli import main
from symwave.tables._formats.writers import SUFFIXES
from symwave.tables._running import processes


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def command(capsys):
    return lambda line: (main(shlex.split(line)), *capsys.readouterr())


def rounded(text, digits, **options):
    return symwave.table(text, digits=digits, workers=1, **options).rows[0][-1]


def test_eval(command):
    assert command('eval "-S(x)*g" x=2 --define "S(f) = f^-2" --where "g = 3" --digits 3') == (
        0,
        "-0.750\n",
        "",
    )
    assert "needs brackets" in command('eval "x^1/2" x=4')[2]
    assert "The constant is exp(1)" in command('eval "e^x" x=1')[2]
    status, _, err = command('eval "sum(sum(sin(j*k), j, 1, n), k, 1, n)" n=1000 --timeout 0.3')
    assert status == 3 and "timeout of 0.3 s" in err


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("eval highest_men n=1", "did you mean highest_mean"),
        ('eval "a*x" x=1', "needs a value for a"),
        ('eval crest_sf x=1 eps=0 --where "x > 0"', "for formulas"),
        ('eval "w/k" w=1 k=1 --where "w^2 = k*tanh(k)"', "root()"),
        ('eval "a*b" --where "a = 2, b = 1, a < b"', "a < b"),
        ('table "x = x^2" x=1', "a plain name of its own"),
        ('table "a = x, a = 2*x" x=1', "named twice"),
        ('table "=cmd|x" x=1', "unexpected"),
        ('plot "a*x" x=0:1', "give a value of a"),
        ('show "integral(t, t, 0, x)" --code c', "no closed form"),
        ('audit math:sqrt --against "sqrt(x)" --where "x < y"', "own variables"),
    ],
)
def test_refusals(command, line, cause):
    status, out, err = command(line)
    assert (status, out) == (2, "") and cause in err


@pytest.mark.parametrize("certify", [False, True])
def test_a_table_is_correctly_rounded_against_plain_mpmath(certify):
    table = symwave.table(
        "ratio = highest_mean(n)/sqrt(2*ln(n)), gap = 1 - (1 - exp(-40*ratio))^n",
        n=[2, 5],
        digits=40,
        certify=certify,
        workers=1,
    )
    for n, *cells in table.rows:
        with mpmath.workdps(100):
            n, binomial = int(n), mpmath.binomial
            # The mean of the highest of n Rayleigh crests, by inclusion and exclusion.
            terms = (-((-1) ** k) * binomial(n, k) * mpmath.sqrt(mpmath.pi / 2 / k) for k in range(1, n + 1))
            ratio = sum(terms) / mpmath.sqrt(2 * mpmath.log(n))
            true = [ratio, 1 - (1 - mpmath.exp(-40 * ratio)) ** n]
            assert list(map(Decimal, cells)) == [Decimal(mpmath.nstr(value, 40)) for value in true]


@pytest.mark.parametrize("certify", [False, True])
def test_only_an_exact_value_is_a_tie(certify):
    texts = [rounded(f"0.15 + {shift}*pi/10^40", 1, certify=certify) for shift in (-1, 0, 1)]
    assert texts == ["0.1", "0.2", "0.2"]
    assert rounded("sin(pi*x)", 5, x=1, certify=certify) == "0"
    with pytest.warns(RuntimeWarning, match="too near a tie"):
        assert rounded("0.15 - exp(-10000)", 1, certify=certify) == "failed"


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_every_format_records_the_formula(suffix):
    long = "max(x,-1,--x)+|x|*(" + " + ".join(["0.5*x"] * 60) + ")"
    made = symwave.table(
        [f"a = {long}", "g*x"], x="1,2", where="g = 2", digits=5, output=f"t{suffix}", workers=1
    )
    assert made.formulas == {"a": long, "value_2": "g*x where g = 2"}
    assert symwave.read_table(f"t{suffix}") == made


def test_a_formula_stays_text_in_a_spreadsheet(command):
    out = command('table "-max(x,-1+2,+3)" "b = +x" x=1 --format csv --workers 1')[1]
    for delimiter in ",;\t|":
        lines = [row for row in csv.reader(out.splitlines(), delimiter=delimiter) if "formulas" in row[0]]
        assert len(lines) == 2 and all(len(row) == 1 and row[0].startswith("# ") for row in lines)


def test_workers_that_are_not_forked_make_the_formula_again(monkeypatch):
    monkeypatch.setattr("symwave.tables._running.run._FEW_DIGITS", 0)
    monkeypatch.setattr(
        processes, "worker_context", lambda: __import__("multiprocessing").get_context("spawn")
    )
    table = symwave.table(symwave.formula("S(x)", define="S(f) = f/4"), x=1, digits=2, workers=2)
    assert table.rows == (("1", "0.25"),)


def test_a_journal_resumes_only_the_same_formula():
    def interrupt(done, total):
        if done == 2:
            raise KeyboardInterrupt

    def first_count(where):
        counts = []
        symwave.table(
            "a = g*x", x="1..4", where=where, workers=1, progress=lambda done, _: counts.append(done)
        )
        return counts[0]

    with pytest.raises(KeyboardInterrupt):
        symwave.table("a = g*x", x="1..4", where="g = 2", workers=1, progress=interrupt)
    assert [first_count("g = 3"), first_count("g = 2")] == [0, 2]


def test_plot():
    (line, _) = symwave.plot("a*exp(-x)", x="0:2", a=[3, 4]).axes[0].lines
    assert line.get_ydata() == pytest.approx(3 * np.exp(-line.get_xdata()))


def test_an_audit_passes_one_array_and_names_the_driving_argument():
    def spectrum(f, tp, hs):
        assert isinstance(f, np.ndarray) and isinstance(tp, float) and (np.diff(f) >= 0).all()
        return 5 / 16 * hs**2 / tp**4 / f**5 * np.exp(-1.25 / (f * tp) ** 4) * (1 + 1e-6 * hs * wrong)

    text, where = "5/16*Hs^2/Tp^4/f^5*exp(-5/4/(f*Tp)^4)", "0.1 < f < 1, 5 < Tp < 15, 1 < Hs < 9"
    wrong = 0
    assert testing.assert_accurate(spectrum, text, where=where, points=60).array == "f"
    wrong = 1
    found = symwave.audit(spectrum, text, where=where, points=120, array="f")
    assert (found.verdict, found.driver) == ("refuted", "Hs") and "depends most on Hs" in str(found)
    with pytest.raises(DomainError, match="unknown argument"):
        symwave.audit(spectrum, text, array="w")


def test_a_second_route_refutes_where_there_is_no_enclosure():
    found = symwave.audit(
        lambda x: 1.001 * math.exp(-x), "integral(exp(-t), t, x, oo)", where="0 < x < 5", points=3
    )
    assert (found.verdict, found.driver) == ("refuted", None)


def code_of(command, text, language, where):
    return json.loads(command(f'show "{text}" --code {language} --where "{where}" --json')[1])["code"]


def test_code_says_where_it_loses_digits(command):
    assert "WARNING" in (code := code_of(command, "1 - cos(x)", "fortran", "0 < x < 1"))
    assert "where 0 < x < 0.001" in code
    assert "WARNING" not in code_of(command, "1 - exp(-x)", "fortran", "0 < x < 1")


@pytest.mark.parametrize("language", ["python", "c"])
def test_code_computes_the_formula(command, language, tmp_path):
    text = "f = sum(H^k/k!, k, 0, n)/8.42 - piecewise(crest_sf(h, 0.5), h > 0, max(h, -2))"
    text += " + diff(sin(h^2), h)*int"
    code = code_of(command, text, language, "0 < H < 3, n <= 4, -5 < h < 5")
    if language == "python":
        exec(code, names := {})
        function = names["f"]
    elif shutil.which("gcc"):
        (tmp_path / "f.c").write_text(code)
        flags = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "-shared", "-fPIC"]
        subprocess.run(["gcc", *flags, "f.c", "-o", "f.so", "-lm"], check=True)
        function = ctypes.CDLL(str(tmp_path / "f.so")).f
        function.restype, function.argtypes = ctypes.c_double, [ctypes.c_double] * 4
    else:
        pytest.skip("gcc is not on PATH")
    for point in [(1.5, 3, 0.75, 2), (0.5, 0, -3, 0.25)]:
        assert function(*point) == pytest.approx(float(symwave.formula(text).precise(*point)), rel=1e-14)
    assert math.isnan(function(4, 3, 0, 1))


def test_python_for_a_quantity_of_the_catalog(command):
    exec(command("show highest_sf --code python")[1], names := {})
    found = names["highest_sf"]([3, 30], 1000, 0.5, 2)
    assert found == pytest.approx(symwave.fast.highest_sf([3, 30], 1000, 0.5, 2), rel=1e-12, abs=0)
