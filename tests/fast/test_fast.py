import subprocess
import sys

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sampling import NAMES, points
from scipy import stats

from symwave import PrecisionError, _codegen, fast
from symwave.symbolic._stable import crests

quick = settings(derandomize=True, max_examples=60, deadline=None)
widths = st.floats(0, 1)
counts = st.floats(0, 17).map(lambda power: 10 + 10**power)


def test_the_generated_code_is_not_stale():
    committed = {path.name: path.read_text(encoding="utf-8") for path in _codegen.DIRECTORY.glob("*.py")}
    assert committed == _codegen.sources(), "run python -m symwave._codegen"


def test_a_changed_form_makes_it_stale(monkeypatch):
    monkeypatch.setattr(crests.deficit, "body", crests.deficit.body * sympy.Integer(2))
    assert _codegen.sources()["crests.py"] != (_codegen.DIRECTORY / "crests.py").read_text(encoding="utf-8")


def test_importing_loads_no_heavy_library():
    code = "import sys, symwave.fast as f; f.highest_mode(9)\n"
    code += "print({'sympy', 'mpmath', 'flint', 'pandas'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"


@pytest.mark.parametrize("name", NAMES)
def test_an_array_gives_what_its_points_give(name):
    function, rows = getattr(fast, name), list(points(name, 4 if name == "highest_cov" else 12, seed=3))
    columns = {key: np.array([row[key] for row in rows], dtype=float) for key in rows[0]}
    singly = [function(**row) for row in rows]
    assert all(type(value) is np.float64 for value in singly)
    assert function(**columns) == pytest.approx(singly, rel=1e-13, abs=1e-300)
    for key, column in columns.items():
        holed = function(**{**columns, key: np.where(np.arange(column.size) == 1, np.nan, column)})
        assert list(np.flatnonzero(np.isnan(holed))) == [1]
    assert function(**{key: column[:0] for key, column in columns.items()}).shape == (0,)


def test_shapes_broadcast_and_integers_do_not_overflow():
    n = np.array([[10], [10**18]])
    assert fast.highest_mean(n, [0, 0.5, 1], [1, 2, 3]).shape == (2, 3)
    assert fast.highest_cdf(9, n, 0.5)[1, 0] == pytest.approx(0.10736, abs=5e-6)
    assert fast.crest_moment(0, np.zeros((2, 2))).tolist() == [[1, 1], [1, 1]]
    assert np.isnan(fast.crest_sf(np.ma.array([1, 2], mask=[False, True]), 0)).tolist() == [False, True]


@pytest.mark.parametrize("eps", [0, 1e-300, 0.5, 1])
def test_the_ends_of_the_line(eps):
    ends = [-np.inf, -1e308, 1e308, np.inf]
    assert fast.highest_cdf(ends, 10, eps, 3).tolist() == [0, 0, 1, 1]
    assert fast.highest_sf(ends, 10, eps, 3).tolist() == [1, 1, 0, 0]
    assert fast.highest_pdf(ends, 3, eps, 3).tolist() == [0, 0, 0, 0]
    assert fast.highest_ppf([0, 1], 10, eps, 3).tolist() == [-np.inf if eps else 0, np.inf]
    assert fast.crest_isf([1, 0], eps).tolist() == [-np.inf if eps else 0, np.inf]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fast.crest_sf(1, [0.5, 1.2]), "eps must be a real number from 0 to 1, not 1.2"),
        (lambda: fast.crest_ppf(-0.1, 0), "p must be"),
        (lambda: fast.highest_mean(np.inf), "n must be a real number from 1 to 1e18"),
        (lambda: fast.highest_mean([5, 2], rank=3), r"n must be at least the rank \(got n = 2.0"),
        (lambda: fast.highest_mean(5, rank=1.5), "rank must be an integer"),
        (lambda: fast.highest_moment(-1, 5, 0.5), "r may be negative only at eps = 0"),
        (lambda: fast.gumbel_moment(171), "s must be an integer from 0 to 170"),
        (lambda: fast.crest_sf(1j, 0), "x must be a real number"),
        (lambda: fast.crest_sf([1, 2, 3], [0, 1]), "do not broadcast"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_moment_that_cancels_past_the_budget_is_refused():
    with pytest.raises(PrecisionError, match=r"use symwave\.precise"):
        fast.highest_moment(31, 1 + 1e-12, 1)


def test_the_two_limits_are_scipys_laws():
    x = np.linspace(-30, 30, 121)
    assert fast.crest_cdf(x, 1) == pytest.approx(stats.norm.cdf(x), rel=1e-12, abs=0)
    assert fast.crest_sf(x, 0) == pytest.approx(stats.rayleigh.sf(x), rel=1e-12, abs=0)


def test_moments_of_synthetic_samples():
    draw = np.random.default_rng(4)
    ordered = np.sort(0.6 * draw.normal(size=(100_000, 12)) + 0.8 * draw.rayleigh(size=(100_000, 12)))
    assert ordered[:, -3].mean() == pytest.approx(fast.highest_mean(12, 0.6, 3), abs=0.005)
    assert np.cov(ordered[:, -1], ordered[:, -3])[0, 1] == pytest.approx(
        fast.highest_cov(12, 0.6, 1, 3), abs=0.003
    )
    assert np.sort(ordered, axis=None)[-400_000:].mean() == pytest.approx(
        fast.crest_top_mean(3, 0.6), abs=0.004
    )


@quick
@given(st.floats(-300, -0.01).map(lambda power: 10**power), counts, widths, st.integers(1, 10))
def test_quantiles_invert_both_tails(p, n, eps, rank):
    assert fast.highest_sf(fast.highest_isf(p, n, eps, rank), n, eps, rank) == pytest.approx(
        p, rel=1e-9, abs=0
    )
    assert fast.highest_cdf(fast.highest_ppf(p, n, eps, rank), n, eps, rank) == pytest.approx(
        p, rel=1e-9, abs=0
    )


@quick
@given(st.floats(-45, 45), counts, widths, st.integers(1, 9))
def test_tails_add_up_and_a_lower_rank_is_lower(x, n, eps, rank):
    cdf = fast.highest_cdf(x, n, eps, [rank, rank + 1])
    assert 0 <= cdf[0] <= cdf[1] * (1 + 1e-14) and cdf[1] <= 1
    assert cdf[0] + fast.highest_sf(x, n, eps, rank) == pytest.approx(1, abs=1e-13)
    assert fast.highest_pdf(x, n, eps, rank) >= 0
