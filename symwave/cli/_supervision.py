"""Keeping the exit status true, whatever a library does with Ctrl-C or a user's code with its process."""

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from .._base.forking import can_fork, end_with
from .._errors import DomainError


@contextmanager
def interrupts_kept() -> Iterator[None]:
    """After Ctrl-C the block ends in `KeyboardInterrupt`. An import may drop that, or raise another error."""
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    pressed = False

    def interrupt(*_: Any) -> None:
        nonlocal pressed
        pressed = True
        raise KeyboardInterrupt

    try:
        signal.signal(signal.SIGINT, interrupt)
        yield
    finally:
        if signal.getsignal(signal.SIGINT) is interrupt:
            signal.signal(signal.SIGINT, signal.default_int_handler)
        if pressed:
            raise KeyboardInterrupt


def supervised(command: Callable[[], int]) -> int:
    """The status that `command` returns in a child process. It must flush its output, and raise nothing."""
    if not can_fork():
        return command()
    parent, (reading, writing) = os.getpid(), os.pipe()
    sys.stdout.flush()
    if not (child := os.fork()):
        end_with(parent)
        # Ctrl-C may reach both processes or the parent alone, so only the parent's word of it counts.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.signal(signal.SIGUSR1, signal.default_int_handler)
        status = command()
        with suppress(OSError):
            os.write(writing, bytes([status]))
        return status  # through Python's own exit, which closes the user's files
    earlier = signal.signal(signal.SIGINT, lambda *_: os.kill(child, signal.SIGUSR1))
    try:
        ending = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        os.set_blocking(reading, False)
        return os.read(reading, 1)[0]
    except BlockingIOError:
        how = f"exit status {ending}" if ending >= 0 else f"the signal {signal.strsignal(-ending)!r}"
        raise DomainError(f"the audited code ended its process with {how}, so there is no verdict") from None
    finally:
        signal.signal(signal.SIGINT, earlier)
        os.close(reading)
        os.close(writing)
