"""Other threads may set either library's precision, and a process may fork or be a pool's worker."""

import multiprocessing
import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress

import mpmath
import pytest
import sympy
from flint import arb_series, ctx
from mpmath import mp

import symwave
from symwave import PrecisionError, certified, precise, symbolic
from symwave._base.forking import cached_property
from symwave._precision import series_coefficients, working_digits

CALLS = {
    "closed form": lambda: precise.highest_cdf(3, 100, 0.2, 3, digits=60),
    "root": lambda: precise.crest_isf("1e-5", 0.5, digits=20),
    "sum": lambda: precise.highest_mean(100, 0.5, digits=20),
    "pivot": lambda: precise.weissman_pivot_cdf(-3, 10, 50, digits=20),
    "ball": lambda: certified.gumbel_moment(9).str(25, radius=False),
    "evalf": lambda: symbolic.held("crest_sf", sympy.pi, "1/3").evalf(40),
    "table": lambda: symwave.table("highest_sf", x=3, n="10,20", eps=0.3, rank=2, workers=1).rows,
}
forks = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
ignoring_threads = pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")


@pytest.fixture(autouse=True)
def _restored(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    with mp.workprec(mp.prec), ctx.workprec(ctx.prec):
        yield


@contextmanager
def meanwhile(action):
    stop, interval = threading.Event(), sys.getswitchinterval()

    def repeat():
        while not stop.is_set():
            action()

    sys.setswitchinterval(1e-4)
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(repeat)
        try:
            yield
        finally:
            stop.set()
            sys.setswitchinterval(interval)
        running.result()


def in_a_thread(action):
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(action).result()


@pytest.mark.parametrize("name", CALLS)
def test_both_are_right_while_another_thread_uses_mpmath(name):
    def integrate():
        assert abs(mp.quad(mp.exp, [0, 1]) - 1.718281828459045) < 1e-15
        assert mp.prec == 53

    expected = CALLS[name]()
    with meanwhile(integrate):
        assert [CALLS[name]() for _ in range(3)] == [expected] * 3


@pytest.mark.parametrize("name", CALLS)
def test_right_or_refused_while_another_thread_sets_flint(name):
    def lower():
        with ctx.workprec(12):
            sum(range(3000))

    expected = CALLS[name]()
    with meanwhile(lower):
        for _ in range(5):
            # A table warns of its failed cells, and warnings are errors here.
            with suppress(PrecisionError, RuntimeWarning):
                assert CALLS[name]() == expected
    assert CALLS[name]() == expected


def test_a_change_of_flint_is_noticed_even_if_it_is_undone():
    with pytest.raises(PrecisionError, match="another thread"), working_digits(30):
        in_a_thread(ctx.workprec(12)(lambda: None))


def test_a_series_that_was_cut_short_is_refused():
    def cut_short():
        cap, ctx.cap = ctx.cap, 3
        series, ctx.cap = arb_series([0, 1]).exp(), cap
        return series

    assert len(series_coefficients(lambda: arb_series([0, 1]).exp(), 20)) == 20
    with pytest.raises(PrecisionError, match="another thread"):
        series_coefficients(cut_short, 20)


def test_outside_a_block_mpmath_is_as_it_was():
    with working_digits(50):
        in_a_thread(lambda: setattr(mp, "dps", 20))
        assert (mp.dps, (mpmath.mpf(1) / 3).bc, (mpmath.mpc(1) / 3).real.bc) == (50, 169, 169)
    clone = mp.clone()
    clone.dps = 40
    assert (mp.dps, in_a_thread(lambda: mp.dps), clone.dps) == (20, 20, 40)


class _Slow:
    def __init__(self, action):
        self.action = action

    @cached_property
    def value(self):
        return self.action()


def _in_the_child():
    return ctx.prec, mp.prec, CALLS["closed form"](), _Slow(int).value


@forks
@ignoring_threads
def test_a_fork_while_another_thread_computes():
    expected, inside, done = _in_the_child(), threading.Event(), threading.Event()

    def hold():
        with working_digits(200):
            inside.set()
            done.wait()

    with ThreadPoolExecutor(1) as threads:
        threads.submit(lambda: _Slow(hold).value)
        inside.wait()
        try:
            with multiprocessing.get_context("fork").Pool(1) as pool:
                assert pool.apply_async(_in_the_child).get(timeout=120) == expected
        finally:
            done.set()


def _long_table(workers):
    return symwave.table("crest_sf", x="0:3:0.1", eps=0.5, digits=40, workers=workers).rows


@forks
@ignoring_threads
def test_a_table_in_the_worker_of_a_pool():
    expected = _long_table(1)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.map_async(_long_table, [2, None]).get(timeout=120) == [expected] * 2


@pytest.mark.exhaustive
@pytest.mark.parametrize("layer", ["precise", "certified"])
def test_no_first_call_imports_a_module(layer):
    """A process that forks in the middle of an import hangs on that module."""
    script = f"""
import sys
from symwave import catalog, {layer}
before = set(sys.modules)
for name, quantity in catalog.QUANTITIES.items():
    getattr({layer}, name)(*(each.typical or each.default for each in quantity.arguments), digits=8)
print(sorted(set(sys.modules) - before))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[]\n"


@pytest.mark.exhaustive
def test_threads_may_load_the_functions_of_one_package_at_once():
    script = """
import sys, symwave
from concurrent.futures import ThreadPoolExecutor
sys.setswitchinterval(1e-5)
names = ["data", "extremes", "record", "tables", "read_table", "table", "verify", "check"]
print(all(ThreadPoolExecutor(len(names)).map(lambda name: getattr(symwave, name), names)))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True, timeout=120) == "True\n"
