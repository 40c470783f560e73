"""Running a user's code in a child process, as it may end that process with any status that it likes."""

import os
import signal
import sys
from collections.abc import Callable
from contextlib import suppress

from .._errors import DomainError
from .._forking import can_fork, end_with


def supervised(command: Callable[[], int]) -> int:
    """The status that `command` returns. It must flush its output, and raise nothing."""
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
