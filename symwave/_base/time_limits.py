"""Stopping Python code that has used its share of time."""

import gc
import signal
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from .._errors import PrecisionError

_Value = TypeVar("_Value")
# An alarm can be lost, as in a finaliser or under a bare `except`, so it rings again after so many seconds.
_AGAIN = 1.0


class TooSlow(BaseException):
    """A step has used its share of time. It is no `Exception`, which sympy would catch and carry on."""


class OutOfTime(PrecisionError):
    """The work on one value was stopped."""


@contextmanager
def at_most(seconds: float) -> Iterator[None]:
    """Abandon a block of Python after so much processor time. Blocks may nest."""
    if not _has_timer():
        yield
        return
    alarm = TooSlow()

    def ring(_: int, frame: Any) -> None:
        # On the way into or out of a block, nothing would catch the alarm.
        if frame is None or not (frame.f_globals.get("__name__") == "contextlib" or _is_collecting(frame)):
            raise alarm
        signal.setitimer(signal.ITIMER_PROF, 1e-3, _AGAIN)

    outer, started = signal.getitimer(signal.ITIMER_PROF)[0], time.process_time()
    if 0 < outer < seconds:
        yield
        return
    handler = signal.signal(signal.SIGPROF, ring)
    try:
        try:
            signal.setitimer(signal.ITIMER_PROF, max(seconds, 1e-3), _AGAIN)
            yield
        finally:
            signal.setitimer(signal.ITIMER_PROF, 0)
    except TooSlow as raised:
        if raised is not alarm:
            raise
    finally:
        signal.signal(signal.SIGPROF, handler)
        if outer:
            signal.setitimer(signal.ITIMER_PROF, max(outer - (time.process_time() - started), 1e-3), _AGAIN)


def within(seconds: float, work: Callable[[], _Value]) -> _Value:
    """The result of the work, or `OutOfTime`. A call into C is not stopped before it returns."""
    with (at_most if _has_timer() else _watched)(seconds):
        return work()
    raise OutOfTime(f"the work was stopped at the timeout of {seconds:g} s")


def _is_collecting(frame: Any) -> bool:
    """Python would print an exception from a callback of the garbage collector, and drop it."""
    codes = [getattr(callback, "__code__", None) for callback in gc.callbacks]
    return any(each.f_code in codes for each, _ in traceback.walk_stack(frame))


def _has_timer() -> bool:
    return hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread()


@contextmanager
def _watched(seconds: float) -> Iterator[None]:
    """Where no signal reaches, another thread raises the alarm in this one, by the clock on the wall."""
    from ctypes import c_ulong, py_object, pythonapi

    class Alarm(TooSlow):
        pass

    ring, thread = pythonapi.PyThreadState_SetAsyncExc, c_ulong(threading.get_ident())
    done = threading.Event()

    def keep_ringing() -> None:
        wait = min(seconds, threading.TIMEOUT_MAX)
        while not done.wait(wait):
            ring(thread, py_object(Alarm))
            wait = _AGAIN

    watch = threading.Thread(target=keep_ringing)
    try:
        try:
            watch.start()
            yield
        finally:
            done.set()
            watch.join()
    except Alarm:
        done.set()
