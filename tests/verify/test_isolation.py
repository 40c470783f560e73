import itertools
import os
import signal
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

import pytest

import symwave
from symwave.verify import _check
from symwave.verify._judge import isolation
from symwave.verify._judge.isolation import at_most, latest_answer

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="these tests fork, and read /proc")


@pytest.fixture(autouse=True)
def _forking(monkeypatch):
    monkeypatch.setattr(threading, "active_count", lambda: 1)


def is_running(pid):
    with suppress(FileNotFoundError, ProcessLookupError):
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    return False


def stuck(*_):
    """It names its process, and then hears no signal that can be ignored."""
    signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
    yield os.getpid()
    time.sleep(600)


def test_a_timeout_keeps_the_last_answer_and_leaves_no_process():
    pid, trouble = latest_answer(stuck, 2)
    assert trouble == "no verdict within the timeout of 2 s"
    assert not Path(f"/proc/{pid}").exists()


def test_a_hang_is_undecided(monkeypatch):
    monkeypatch.setattr(_check, "judgements", lambda *_: time.sleep(600))
    found = symwave.check("x == x", timeout=0.2)
    assert (found.verdict, found.statement, "timeout" in found.reason) == ("undecided", "x == x", True)


def test_a_spawned_worker_is_stopped_too(monkeypatch):
    monkeypatch.setattr(threading, "active_count", lambda: 2)
    assert "timeout" in symwave.check("x == x", timeout=0.01).reason


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGINT])
def test_the_worker_ends_with_its_parent(number):
    reading, writing = os.pipe()

    def work():
        os.write(writing, b"%d" % os.getpid())
        yield from stuck()

    if not (parent := os.fork()):
        try:
            signal.signal(signal.SIGINT, signal.default_int_handler)
            latest_answer(work, 600)
        finally:
            os._exit(0)
    worker = int(os.read(reading, 20))
    os.kill(parent, number)
    os.waitpid(parent, 0)
    os.close(reading)
    os.close(writing)
    for _ in range(3000):
        time.sleep(0.01 * is_running(worker))
    assert not is_running(worker)


def test_memory_is_bounded():
    def work():
        yield len(bytes(2 * isolation.MOST_MEMORY))

    assert latest_answer(work, 60) == (None, "the judge would need more than 2 GB of memory")


def test_a_crash_is_reported():
    assert "ended early" in latest_answer(os.abort, 60)[1]


def test_an_alarm_that_is_heard_only_on_the_way_out_stays_in_its_block():
    handler, zeros = signal.getsignal(signal.SIGPROF), itertools.repeat(0, 5 * 10**6)
    with at_most(0.001):
        found = None in zeros  # one call into C, after which Python next looks for signals in contextlib
    assert not found
    assert (signal.getsignal(signal.SIGPROF), signal.getitimer(signal.ITIMER_PROF)) == (handler, (0, 0))


def test_limits_on_steps_nest():
    reached = []
    with at_most(0.2):
        with at_most(0.001):
            while True:
                pass
        reached.append("between")
        with at_most(60):
            while True:
                pass
        reached.append("after")
    assert reached == ["between"]
