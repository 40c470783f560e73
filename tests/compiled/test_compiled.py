"""`compiled` is called as `fast` is. tests/contract/test_layers_agree.py holds its values to `certified`."""

import doctest
import inspect
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import agreement
import mpmath
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import symwave
from symwave import DomainError, catalog, fast
from symwave.catalog._shared import in_fast
from symwave.symbolic._stable import FORMS

numba = pytest.importorskip("numba")

from symwave import compiled  # noqa: E402
from symwave.compiled import _dispatch, _elementary, _kernels  # noqa: E402
from symwave.compiled._generated import checked  # noqa: E402

exhaustive = pytest.mark.exhaustive
NAN, INF = np.nan, np.inf
HEIGHTS = np.linspace(-2, 6, 10_001)


def close(found, wanted, floor=1e-300):
    assert type(found) is type(wanted) and np.shape(found) == np.shape(wanted)
    np.testing.assert_allclose(found, wanted, rtol=5e-12, atol=5e-12 * floor)


def test_it_has_the_functions_of_fast_and_says_which_have_no_kernel():
    assert compiled.__all__ == fast.__all__
    for name in fast.__all__:
        *parameters, workers = inspect.signature(getattr(compiled, name)).parameters.values()
        assert parameters == list(inspect.signature(getattr(fast, name)).parameters.values())
        assert (workers.name, workers.default) == ("workers", 1)
        assert ("has no kernel" in " ".join(getattr(compiled, name).__doc__.split())) != (
            name in checked.NAMES
        )
    iterated = {f"{law}_{role}" for law in ("crest", "highest") for role in ("ppf", "isf")}
    others = {"highest_mean", "highest_std", "wave_number"}
    assert (FORMS.keys() & catalog.QUANTITIES) | iterated | others == checked.NAMES
    assert compiled.gumbel_moment([1, 2]).tolist() == fast.gumbel_moment([1, 2]).tolist()


@pytest.mark.parametrize(
    "arguments",
    [
        (2, 0.5),
        (np.float32(2), [0.5]),
        (np.array(2.0), 0),
        ([], 0.5),
        (HEIGHTS[:, None], [0, 0.5, 1]),
        (HEIGHTS[::-3], 0.5),
        (np.frombuffer(b" " + HEIGHTS.tobytes(), offset=1), 0.5),  # read-only, and not aligned
        (np.full(40, 2.0), 0.5),
        ([NAN, 1, INF, -INF, 1e200], [0.5, NAN, 0.5, 0.5, 0]),
        (np.ma.array([1, 2], mask=[0, 1]), 0.5),
        (pd.Series({"a": 1, "b": 2}), pd.Series({"b": 0.1, "a": 0.9})),
    ],
)
def test_it_takes_what_fast_takes(arguments):
    close(compiled.crest_sf(*arguments), fast.crest_sf(*arguments))


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.lists(st.tuples(st.floats(-40, 40) | st.floats(), st.floats(0, 1)), min_size=1, max_size=50))
def test_a_value_does_not_depend_on_its_neighbours(points):
    together = compiled.crest_sf(*np.transpose(points))
    np.testing.assert_array_equal(together, [compiled.crest_sf(*point) for point in points])


def test_fast_stands_in_while_numba_is_switched_off(monkeypatch):
    monkeypatch.setattr(numba.config, "DISABLE_JIT", 1)
    assert compiled.cavanie_mu([0.1, 0.5]).tolist() == fast.cavanie_mu([0.1, 0.5]).tolist()


def test_nothing_is_written_past_the_end():
    for size in range(1, 2 * _kernels.WIDTH + 2):
        space = np.full(size + 2, -7.0)
        compiled.crest_sf(HEIGHTS[:size], 0.5, out=space[1:-1])
        close(space, np.r_[-7, fast.crest_sf(HEIGHTS[:size], 0.5), -7])


def test_out_may_be_an_argument_or_a_view():
    x, table = np.array([1, INF, 2]), np.zeros((3, 2))
    wanted = fast.crest_sf(x, 0.5)
    compiled.crest_sf(x, 0.5, out=table[:, 1])
    close(table[:, 1], wanted)
    assert compiled.crest_sf(x, 0.5, out=x) is x
    close(x, wanted)


@pytest.mark.parametrize(
    ("name", "arguments", "options"),
    [
        ("crest_sf", (1, 1.5), {}),
        ("crest_sf", (NAN, [0.5, -1]), {}),
        ("crest_sf", ([], 2), {}),
        ("crest_sf", ("1", 0.5), {}),
        ("crest_sf", ([1, 2], [0, 0.5, 1]), {}),
        ("crest_sf", ([1, 2], 0.5), {"out": np.empty(3)}),
        ("crest_sf", ([1, 2], 0.5), {"out": np.empty(2, "f")}),
        ("highest_mean", (5, 0.5, [1, 1.5]), {}),
        ("highest_mean", ([9, 2], NAN, 3), {}),
        ("encounter_period", ([0.5, 1e-300], 1e10), {}),
    ],
)
def test_it_refuses_what_fast_refuses_in_the_same_words(name, arguments, options):
    with pytest.raises(DomainError) as wanted:
        getattr(fast, name)(*arguments, **options)
    with pytest.raises(DomainError, match=f"^{re.escape(str(wanted.value))}$"):
        getattr(compiled, name)(*arguments, **options)


def test_workers_share_the_points(monkeypatch):
    x, sizes, kernel = np.r_[np.linspace(-2, 6, 100_000), INF], [], _kernels.on_columns("crest_sf")
    wanted = compiled.crest_sf(x, 0.5)
    monkeypatch.setattr(_dispatch, "available_cores", lambda: 3)
    monkeypatch.setattr(
        _dispatch, "on_columns", lambda _: lambda c, out: sizes.append(out.size) or kernel(c, out)
    )
    for workers, shares in ((1, 1), (2, 2), (-1, 3), (10**6, 3)):
        sizes.clear()
        np.testing.assert_array_equal(compiled.crest_sf(x, 0.5, workers=workers), wanted)
        assert (len(sizes), sum(sizes)) == (shares, x.size)
    for workers in (0, -2, 1.5, True, None):
        with pytest.raises(DomainError, match="workers must be"):
            compiled.crest_sf(1, 0.5, workers=workers)


@pytest.mark.parametrize("name", ["highest_mean", pytest.param("highest_std", marks=exhaustive)])
def test_the_cells_are_the_fits_of_fast(name):
    draw = np.random.default_rng(0)
    rank, eps = draw.integers(1, 11, 20_000), np.sin(np.pi / 2 * draw.random(20_000) ** 2)
    n = rank - 1 + 1e18 ** (draw.random(20_000) ** 3)
    assert abs(getattr(compiled, name)(n, eps, rank) - getattr(fast, name)(n, eps, rank)).max() < 1e-13


def test_a_call_inside_njit():
    function = numba.njit(lambda x, eps: compiled.crest_sf(eps=eps, x=x))
    for x in (2.0, -1.0, NAN, INF):
        close(np.float64(function(x, 0.5)), fast.crest_sf(x, 0.5))
    close(function(HEIGHTS[:3, None], np.arange(2)), fast.crest_sf(HEIGHTS[:3, None], [0, 1]))
    with pytest.raises(DomainError, match=r"eps must be .* not 1\.5"):
        function(1.0, 1.5)
    with pytest.raises(numba.TypingError, match="must be a real number"):
        function(1j, 0.5)


@exhaustive
def test_defaults_out_and_quantities_without_a_kernel_inside_njit():
    @numba.njit
    def function(out):
        compiled.crest_sf(np.arange(3), 0.5, out=out, workers=-1)
        means = compiled.highest_mean(100), compiled.highest_mean(100, rank=11)
        return np.array([*means, compiled.gumbel_moment(2)])

    wanted = np.array([*fast.highest_mean(100, rank=[1, 11]), fast.gumbel_moment(2)])
    close(function(out := np.empty(3)), wanted)
    close(out, fast.crest_sf([0, 1, 2], 0.5))


@exhaustive
def test_the_example_of_the_manual():
    page = (Path(__file__).parents[2] / "docs/reference/layers.md").read_text(encoding="utf-8")
    exec(re.search(r"(?s)```python\n(import numba.*?)```", page)[1], names := {})
    assert names["total_risk"](names["heights"]) == pytest.approx(names["risks"].sum(), rel=1e-10)


@exhaustive
@pytest.mark.parametrize("name", sorted(checked.NAMES))
def test_lanes_that_take_different_branches(name):
    quantity, function = catalog.lookup(name), getattr(compiled, name)
    points = agreement.seeded_points(quantity, 300, seed=3)
    points = [
        each for each in points if each.get("rank", 1) <= 10 or name not in ("highest_mean", "highest_std")
    ]
    pairs = [(point, agreement.outcome(getattr(fast, name), point)) for point in points]
    points, wanted = zip(*(pair for pair in pairs if not isinstance(pair[1], Exception)), strict=True)
    found = function(**{key: [point[key] for point in points] for key in points[0]})
    close(found, np.array(wanted), quantity.error_floor)
    (examples,) = doctest.DocTestFinder().find(function, globs={})
    assert doctest.DocTestRunner().run(examples) == (0, 3)


@exhaustive
@pytest.mark.parametrize("name", sorted(checked.NAMES))
def test_a_kernel_gives_no_value_outside_the_domain(name):
    """Inside `numba.njit` nothing else checks the arguments."""
    quantity, result = catalog.lookup(name), np.empty(1)
    for argument in map(in_fast, quantity.arguments):
        ends = [(argument.low, -INF, argument.open_low), (argument.high, INF, argument.open_high)]
        outside = [
            end if is_open else np.nextafter(float(end), to) for end, to, is_open in ends if end is not None
        ]
        for value in [*outside, *[1.5] * argument.integer]:
            point = agreement.typical_point(quantity) | {argument.name: value}
            assert _kernels.on_columns(name)(tuple(np.array([[*point.values()]], float).T), result), point


SIZES = np.r_[np.geomspace(5e-324, 1e308, 300), np.linspace(0.01, 3, 100)]


@exhaustive
@pytest.mark.parametrize(
    ("name", "truth", "points", "tolerance"),
    [
        ("exp", mpmath.exp, np.r_[np.linspace(-708, 709.7, 400), -INF, -800, 800, INF], 3e-16),
        ("expm1", mpmath.expm1, np.r_[SIZES[SIZES < 709], -SIZES, 0, -INF], 5e-16),
        ("log", mpmath.log, np.r_[SIZES, 1 + 1e-15, 1 - 1e-15, 0, 1, INF, sys.float_info.max], 5e-16),
        ("log1p", mpmath.log1p, np.r_[SIZES, -SIZES[SIZES < 1], 0, -1, INF], 7e-16),
        (
            "gamma",
            mpmath.gamma,
            np.r_[SIZES[(SIZES > 1e-300) & (SIZES < 171)], 0.5 * np.arange(1, 343)],
            3e-15,
        ),
        ("normal_cdf", mpmath.ncdf, np.r_[np.linspace(-37, 9, 400), -INF, INF], 7e-14),
    ],
)
def test_an_elementary_function(name, truth, points, tolerance, monkeypatch):
    monkeypatch.setattr(checked, name, getattr(_elementary, name), raising=False)
    function = numba.njit(lambda x: _kernels.at_point(name, (x,)))
    with mpmath.workdps(30):
        wanted = [float(truth(mpmath.mpf(x))) for x in points]
    np.testing.assert_allclose([function(x) for x in points], wanted, rtol=tolerance)
    assert np.isnan(function(NAN))


def run(script, folder, **environment):
    kept = {key: value for key, value in os.environ.items() if not key.startswith(("NUMBA_", "PYTHONPATH"))}
    command = [sys.executable, "-B", "-c", script]
    return subprocess.run(
        command, cwd=folder, env=kept | environment, text=True, capture_output=True, check=True
    )


@exhaustive
def test_an_error_in_a_thread_of_prange_is_not_lost():
    script = """
import numba, numpy as np
from symwave import compiled
@numba.njit(parallel=True)
def function(eps):
    result = np.zeros(eps.size)
    for row in numba.prange(eps.size):
        result[row] = compiled.crest_sf(-50, eps[row])
    return result
print(function(np.array([0, 0, 2, 0])))
"""
    done = run(
        script, Path(symwave.__file__).parents[1], NUMBA_NUM_THREADS="2", NUMBA_THREADING_LAYER="workqueue"
    )
    assert done.stdout == "[ 1.  1. nan  1.]\n" and "eps must be" in done.stderr


@exhaustive
def test_the_cache_of_a_read_only_package(tmp_path):
    """A file where the folder would be stops even root from writing there."""
    package = tmp_path / "symwave"
    shutil.copytree(Path(symwave.__file__).parent, package, ignore=shutil.ignore_patterns("__pycache__"))
    (blocked := package / "compiled" / "__pycache__").touch()
    script = """
from symwave import compiled
print(compiled.tayfun_sf(2, 0), len(compiled._kernels.on_columns("tayfun_sf").stats.cache_hits))
"""

    def value_and_hits(home):
        value, hits = run(script, tmp_path, HOME=str(home), XDG_CACHE_HOME=str(home)).stdout.split()
        return round(float(value), 5), int(hits)

    assert [value_and_hits(home) for home in (tmp_path, tmp_path, blocked)] == [
        (0.13534, n) for n in (0, 1, 0)
    ]
    # A change in any module that a kernel is made from must outdate it.
    forms = package / "compiled" / "_generated" / "forms.py"
    forms.write_text(forms.read_text(encoding="utf-8").replace("exp(-tayfun_hazard(x, mu))", "0.25"), "utf-8")
    assert value_and_hits(tmp_path) == (0.25, 0)


@pytest.mark.parametrize(
    ("p", "eps"), [(0.00010407064265261, 0.02049085859306342), (1.3e-4, 0.025), (0.01, 0.2)]
)
def test_a_low_quantile_keeps_its_last_digits(p, eps):
    true = float(symwave.precise.crest_ppf(p, eps))
    assert compiled.crest_ppf([p, p], eps) == pytest.approx([true, true], rel=0, abs=2e-14 * eps)
