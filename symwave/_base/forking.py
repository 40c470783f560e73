"""Worker processes: how many cores there are for them, whether they may be forks, and what a fork needs."""

import gc
import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from typing import Any, Generic, TypeVar

_Value = TypeVar("_Value")

_PR_SET_PDEATHSIG = 1
SECONDS_A_LOOK = 0.25


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def can_have_workers() -> bool:
    """The worker of a `multiprocessing.Pool` is a daemon, which may not start processes."""
    multiprocessing = sys.modules.get("multiprocessing")
    return not (multiprocessing and multiprocessing.current_process().daemon)


def can_fork() -> bool:
    """A fork need import nothing again, but it is safe only on Linux and with no other thread."""
    return sys.platform == "linux" and threading.active_count() == 1


class cached_property(Generic[_Value]):
    """Without the lock that Python 3.11's has, on which a fork hangs if another thread held it."""

    def __init__(self, compute: Callable[[Any], _Value]) -> None:
        self._compute, self.__doc__ = compute, compute.__doc__

    def __get__(self, instance: Any, owner: type | None = None) -> _Value:
        if instance is None:
            return self  # type: ignore[return-value]
        return vars(instance).setdefault(self._compute.__name__, self._compute(instance))


def end_with(parent: int) -> None:
    """Do not outlive the process that waits for this one."""
    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    if os.getppid() != parent:
        os._exit(0)


def worker_context() -> Any:
    import multiprocessing

    return multiprocessing.get_context("fork" if can_fork() else "spawn")


def prepare_worker(parent: int) -> None:
    """The first call in a worker of `worker_context`."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to handle
    gc.freeze()  # what was inherited need not be searched for garbage, or copied
    threading.Thread(target=_watch, args=(parent,), daemon=True).start()


def _watch(parent: int) -> None:
    """End with it, even in the middle of long work. Windows keeps a dead parent's id, so two signs count."""
    process = sys.modules["multiprocessing"].parent_process()
    while os.getppid() == parent and process and process.is_alive():
        time.sleep(SECONDS_A_LOOK)
    os._exit(1)
