"""An exception from a signal's handler comes out as itself, and leaves nothing wrong behind."""

import gc
import inspect
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import mpmath
import pytest
from flint import ctx

import symwave
from symwave import _precision, certified, precise
from symwave.certified._spectra import shape_moment
from symwave.cli import main

pytestmark = pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs timers")

CALLS = {
    "steepness": lambda: certified.longuet_higgins_steepness_sf(1, 0.5, digits=8).str(8, radius=False),
    "top mean": lambda: certified.crest_top_mean(3, 0.5, digits=8).str(8, radius=False),
    "jonswap": lambda: certified.jonswap_moment_ratio(2, 3.3, digits=8).str(8, radius=False),
    "moment": lambda: precise.highest_mean(100, 0.5, digits=8),
    "closed form": lambda: precise.highest_cdf(3, 100, 0.2, 3),
}


class TimeIsUp(Exception):
    pass


@contextmanager
def signal_at_call(moment, error=None):
    """A real signal as the Python function of that number is entered. It yields their count, in a list."""
    calls = [0]

    def handler(*_):
        raise error

    def count(frame, event, _):
        # Python itself drops an exception in a finaliser, and a generator may be resumed by one.
        if event == "call" and not (frame.f_code.co_flags & inspect.CO_GENERATOR and frame.f_lasti > 2):
            calls[0] += 1
            if calls[0] == moment:
                signal.raise_signal(signal.SIGUSR1)

    earlier = signal.signal(signal.SIGUSR1, handler)
    gc.disable()
    sys.setprofile(count)
    try:
        yield calls
    finally:
        sys.setprofile(None)
        gc.enable()
        signal.signal(signal.SIGUSR1, earlier)


def settings():
    return ctx.prec, ctx.dps, ctx.cap, mpmath.mp.prec, len(_precision._open_blocks)


def value_and_calls(compute):
    compute()
    shape_moment.cache_clear()
    with signal_at_call(0) as calls:
        value = compute()
    return value, calls[0]


@pytest.mark.parametrize("count", [8, pytest.param(150, marks=pytest.mark.exhaustive)])
@pytest.mark.parametrize("name", CALLS)
def test_an_interrupt_comes_out_as_itself(name, count):
    before, (expected, calls) = settings(), value_and_calls(CALLS[name])
    for turn in range(count):
        kind = (KeyboardInterrupt, TimeIsUp)[turn % 2]
        shape_moment.cache_clear()
        with pytest.raises(kind), signal_at_call(1 + (calls - 20) * turn // count, kind):
            CALLS[name]()
        assert CALLS[name]() == expected
        assert settings() == before


def test_an_interrupt_while_the_precision_is_set_or_restored():
    def nested():
        with _precision.working_digits(40), _precision.flint_digits(60), _precision.working_digits(80):
            pass

    before = settings()
    for moment in range(1, value_and_calls(nested)[1] - 1):
        with pytest.raises(TimeIsUp), signal_at_call(moment, TimeIsUp):
            nested()
        assert settings() == before
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(precise.crest_sf, 0, 0).result(timeout=60) == 1


@pytest.mark.exhaustive
@pytest.mark.parametrize("name", CALLS)
def test_a_timer_at_any_moment(name):
    expected = CALLS[name]()

    def ring(*_):
        raise KeyboardInterrupt

    earlier = signal.signal(signal.SIGALRM, ring)
    try:
        for step in range(1, 150):
            shape_moment.cache_clear()
            try:
                signal.setitimer(signal.ITIMER_REAL, 1e-5 * 1.05**step)
                value = CALLS[name]()
                signal.setitimer(signal.ITIMER_REAL, 0)
            except KeyboardInterrupt:
                value = CALLS[name]()
            assert value == expected
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, earlier)


@pytest.mark.parametrize("kind", [KeyboardInterrupt, TimeIsUp])
def test_an_interrupted_table_resumes_with_no_wrong_cell(kind, tmp_path):
    def make():
        options = {"digits": 6, "certify": True, "workers": 1, "output": tmp_path / "table.csv"}
        return symwave.table("longuet_higgins_steepness_sf", s="1,2,3", nu=0.5, **options).rows

    expected, calls = value_and_calls(make)
    assert expected[0][2] == "0.613434"
    for share in (0.3, 0.55, 0.8):
        with pytest.raises(kind), signal_at_call(int(share * calls), kind):
            make()
        assert make() == expected


def test_an_audit_does_not_blame_the_function_for_a_signal():
    def ring(number, frame):
        raise TimeIsUp

    earlier = signal.signal(signal.SIGUSR1, ring)
    try:
        with pytest.raises(TimeIsUp):
            symwave.audit(lambda x, eps: signal.raise_signal(signal.SIGUSR1), "crest_sf", points=2)
    finally:
        signal.signal(signal.SIGUSR1, earlier)


def test_arb_is_given_no_callback():
    sources = Path(symwave.__file__).parent.rglob("*.py")
    assert not [path.name for path in sources if "acb.integral(" in path.read_text(encoding="utf-8")]


@pytest.mark.parametrize("instead", [SyntaxError, symwave.PrecisionError, None])
def test_a_command_is_interrupted_whatever_an_import_makes_of_it(instead, monkeypatch, capsys):
    def run(options):
        try:
            signal.raise_signal(signal.SIGINT)
        except KeyboardInterrupt:
            if instead:
                raise instead from None
        return 1

    monkeypatch.setattr("symwave.cli._eval.run", run)
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        assert main(["eval", "crest_sf"]) == 130
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, earlier)
    assert "interrupted" in capsys.readouterr().err
