import csv
import inspect
import io
import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import symwave
from symwave import DomainError, catalog
from symwave._digits.numerals import Numeral, exact_text, rounded_text
from symwave._language.grid import Axis
from symwave.cli import main
from symwave.cli._cell_progress import CellProgress
from symwave.tables._planning.plan import make_plan


@pytest.mark.parametrize(
    ("written", "values"),
    [
        ("10,20,50", "10 20 50"),
        ("0:1:0.1", "0 0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8 0.9 1"),
        ("0:1:0.3", "0 0.3 0.6 0.9"),
        ("1:0:-1/3", "1 2/3 1/3 0"),
        ("2^0..2^3", "1 2 4 8"),
        ("10^1..10^-2", "10 1 0.1 0.01"),
        ("0.0000001^0..0.0000001^2", "1 1e-7 1e-14"),
        ("-1..1, 2**70, 5:6, 1e300", "-1 0 1 1180591620717411303424 5 6 1e300"),
        (range(2, 9, 3), "2 5 8"),
        ([0.3, Fraction(1, 7), Decimal("1.50"), "2^1..2^2"], "0.3 1/7 1.5 2 4"),
        (np.array([0.1, 1e-9]), "0.1 1e-9"),
        (np.array(3), "3"),
    ],
)
def test_an_axis_is_exact_and_its_text_gives_it_again(written, values):
    first = Axis("x", written)
    for axis in (first, Axis("x", first.text)):
        assert [exact_text(axis.at(index)) for index in range(axis.size)] == values.split()


@settings(derandomize=True, max_examples=60, deadline=None, database=None)
@given(st.fractions(max_denominator=2000), st.integers(-30, 30), st.integers(1, 40))
def test_numerals_against_decimal(fraction, exponent, digits):
    value = fraction * Fraction(10) ** exponent
    assert Fraction(exact_text(value)) == value
    text = rounded_text(value, digits)
    assert Decimal(text) == Context(digits, ROUND_HALF_UP).divide(value.numerator, value.denominator)
    assert not value or len(Decimal(text).as_tuple().digits) == digits
    assert Numeral.read(f"{Decimal(text):E}").to_digits(digits) == text


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("", "name some quantities"),
        ("highest_men n=1", "did you mean highest_mean"),
        ("highest_mean,highest_mean n=1", "named twice"),
        ("highest_mean", "needs values for n"),
        ("highest_mean,crest_sf n=2 x=1", "needs values for eps"),
        ("highest_mean n=1 m=2", "unknown argument 'm'"),
        ("highest_mean n=1 n=2", "given twice"),
        ("highest_mean n=", "must be a number"),
        ("highest_mean n=1,000", "a comma parts values"),
        ("highest_mean n=1 eps=0:2:0.5", "eps must be a real number from 0 to 1, not 2"),
        ("highest_mean n=9 rank=1:3:0.5", "rank must be an integer"),
        ("highest_mean n=1 rank=2,3", "at least the rank"),
        ("highest_mean n=1:9:0", "never reaches its end"),
        ("highest_mean n=9:1", "never reaches its end"),
        ("highest_mean n=1:2:3:4", "first:last:step"),
        ("highest_mean n=2^0..3^4", "powers of one base"),
        ("highest_mean n=0^-1", "above 0"),
        ("highest_mean n=9^999999999", "too long"),
        ("highest_mean n=2^0..2^999999", "too long"),
        ("highest_mean n=1:1e200", "at most 1,000,000 cells"),
        ("highest_mean,highest_std n=1:1000 eps=0:1:0.002", "would have 1,002,000"),
        ("highest_mean,highest_cov n=9 --digits 101", "from 1 to 100"),
        ("highest_mean n=1 --workers 0", "workers must be"),
        ("highest_mean n=1 --compare", "for presets"),
        ("highest_mean n=1 --format html", "unknown format"),
        ("highest_mean n=1 --output t.dat", "give a format"),
        ("highest_mean n=1 --output t.csv --format json", "suffix"),
        ("highest_mean n=1 --output nowhere/t.csv", "cannot write nowhere/t.csv"),
        ("highest_mean n=1 --output . --format csv", "not a regular file"),
    ],
)
def test_bad_input_is_refused_in_one_line(command, journals, line, cause):
    status, out, err = command(line)
    assert (status, out, err.count("\n"), journals()) == (2, "", 1, [])
    assert cause in err


@pytest.mark.parametrize("options", [{"n": []}, {"n": {1, 2}}, {"n": None}, {"n": 1, "certify": "no"}])
def test_bad_input_in_python(options):
    with pytest.raises(DomainError):
        symwave.table("highest_mean", **options)


@pytest.mark.parametrize(
    ("option", "value", "cause"),
    [
        ("progress", True, "progress must be a function"),
        ("output", io.StringIO(), "name of a file"),
        ("executor", ThreadPoolExecutor, "executor must be"),
    ],
)
def test_an_option_of_the_wrong_kind_is_named(option, value, cause):
    with pytest.raises(DomainError, match=cause):
        symwave.table("highest_mean", n=1, **{option: value})


def test_one_digit_is_singular():
    assert "1 significant digit, " in str(symwave.table("highest_mean", n=2, digits=1, workers=1))


def test_values_against_closed_forms(command):
    """At eps = 0 a crest is Rayleigh, and its mean square is 2 - eps^2 at any width."""
    status, out, _ = command("crest_sf,crest_moment x=0:40:8 r=2 eps=0,1/3 --digits 45 --json --workers 1")
    rows = json.loads(out)["rows"]
    context = Context(45, ROUND_HALF_UP)
    assert (status, [row["eps"] for row in rows]) == (0, ["0", "1/3"] * 6)
    for narrow, wide in zip(rows[::2], rows[1::2], strict=True):
        assert Decimal(narrow["crest_sf"]) == context.exp(-(int(narrow["x"]) ** 2) // 2)
        assert wide["crest_moment"] == str(context.divide(17, 9))


def test_a_cell_is_what_eval_prints_by_either_route(command, capsys):
    tables = []
    for flag in ("", "--certify"):
        out = command(f"highest_mean,highest_std n=2^9..2^10 eps=0.5 --digits 20 --format csv {flag}")[1]
        assert f"# certified: {'true' if flag else 'false'}\n" in out
        tables.append(list(csv.DictReader(line for line in out.splitlines() if not line.startswith("#"))))
    main(["eval", "highest_std", "n=1024", "eps=0.5", "--digits", "20"])
    assert tables[0] == tables[1]
    assert tables[0][1]["highest_std"] == capsys.readouterr().out.strip()


def test_a_default_that_is_not_whole_is_read_as_its_decimal(monkeypatch):
    quantity = catalog.lookup("crest_sf")
    changed = replace(
        quantity, arguments=(quantity.arguments[0], replace(quantity.arguments[1], default=0.3))
    )
    monkeypatch.setattr(catalog, "lookup", lambda name: changed)
    plan = make_plan("crest_sf", {"x": 1}, digits=5, certify=False, compare=False, columns=None)
    assert plan.task("crest_sf", plan.point(0)) == ("crest_sf", (1, Fraction(3, 10)))
    assert plan.record.defaults == {"crest_sf.eps": "0.3"}


def test_no_argument_has_the_name_of_an_option():
    arguments = {argument.name for quantity in catalog.QUANTITIES.values() for argument in quantity.arguments}
    assert not arguments & set(inspect.signature(symwave.table).parameters)


def test_failed_cells_are_reported(command, journals):
    status, _, err = command("highest_sf n=1,2 rank=1,2 x=0 eps=1 --digits 2 --output t.csv")
    table = symwave.read_table("t.csv")
    assert (status, journals()) == (3, [])
    assert table.column("highest_sf") == ("0.50", "failed", "0.75", "0.25")
    assert "at n=1 rank=2 x=0 eps=1: n must be at least the rank" in table.failures[0]
    assert table.failures[0] in err and "1 of 4 cells failed" in err
    with pytest.warns(RuntimeWarning, match="1 of 4 cells failed"):
        assert symwave.table("highest_sf", n=[1, 2], rank=[1, 2], x=0, eps=1, digits=2) == table


@pytest.mark.parametrize("is_terminal", [False, True])
def test_progress_shows_only_for_long_work(is_terminal):
    stream, times = io.StringIO(), iter([0, 0, 0.1, 30, 30.01])
    stream.isatty = lambda: is_terminal
    with CellProgress(stream, times.__next__) as progress:
        progress.update(0, 40)
        progress.update(1, 40)
        assert not stream.getvalue()
        progress.update(10, 40)
        progress.update(11, 40)
    assert stream.getvalue().count("cells") == 1
    assert "10 of 40 cells (25%) in 0:00:30, about 0:01:30 to go" in stream.getvalue()


def test_the_tables_load_no_library_of_their_own():
    code = "import sys; from symwave.cli import main\n"
    code += "main('table crest_sf x=1,2 eps=0 --certify --format csv'.split())\n"
    code += "print({'sympy', 'pandas', 'rich', 'openpyxl', 'multiprocessing'} & set(sys.modules))"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout.splitlines()[-1] == "set()"
