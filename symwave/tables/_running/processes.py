"""Workers on this machine.

`ProcessPoolExecutor` would not do: it gives no result until a whole batch is done, one death breaks it, and
its workers outlive a parent that is killed.
"""

import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import wait
from typing import Any

from ..._base.forking import SECONDS_A_LOOK, can_fork, prepare_worker, worker_context
from .batches import Backlog, Batch, Work


def can_start_unasked() -> bool:
    """A worker that is not forked runs the caller's script again, which may not be ready for that."""
    in_script = hasattr(sys.modules["__main__"], "__file__")
    return can_fork() or not in_script


class Processes:
    """Started as they are needed, and replaced if they die."""

    def __init__(self, work: Work, count: int) -> None:
        self._work, self._count = work, count
        self._processes: dict[Any, Any] = {}  # by their connections

    def run(self, backlog: Backlog) -> None:
        busy: dict[Any, Batch] = {}
        while backlog.waiting or busy:
            while backlog.waiting and len(busy) < self._count:
                connection = (
                    next((idle for idle in self._processes if idle not in busy), None) or self._start()
                )
                busy[connection] = backlog.waiting.popleft()
                with suppress(OSError):  # a death shows when it is read from
                    connection.send(busy[connection])
            ready: list[Any] = wait(list(busy), SECONDS_A_LOOK)
            for connection in ready:
                try:
                    number, text = connection.recv()
                except (EOFError, OSError):
                    backlog.lost(
                        busy.pop(connection), f"its worker ended with status {self._stop(connection)}"
                    )
                    continue
                backlog.finish(number, text)
                del busy[connection][number]
                if not busy[connection]:
                    del busy[connection]
            backlog.tick()

    def close(self) -> None:
        for process in self._processes.values():
            process.kill()
        for connection in list(self._processes):
            self._stop(connection)

    def _start(self) -> Any:
        context = worker_context()
        ours, theirs = context.Pipe()
        process = context.Process(target=_serve, args=(theirs, self._work, os.getpid()), daemon=True)
        with theirs, _interrupts_held():
            process.start()
            self._processes[ours] = process
        return ours

    def _stop(self, connection: Any) -> int:
        process = self._processes.pop(connection)
        process.kill()
        process.join()
        connection.close()
        return process.exitcode


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """So that Ctrl-C cannot reach a new worker before it has learnt to ignore it."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(connection: Any, work: Work, parent: int) -> None:
    prepare_worker(parent)
    with suppress(EOFError, OSError):
        while True:
            for result in work.results(connection.recv()):
                connection.send(result)
