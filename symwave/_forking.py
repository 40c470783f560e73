"""Whether a new process may be a fork of this one."""

import sys
import threading


def can_fork() -> bool:
    """A fork need import nothing again, but it is safe only on Linux and with no other thread."""
    return sys.platform == "linux" and threading.active_count() == 1
