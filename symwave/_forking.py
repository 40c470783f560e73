"""Worker processes: how many cores there are for them, and whether they may be forks."""

import os
import sys
import threading


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def can_fork() -> bool:
    """A fork need import nothing again, but it is safe only on Linux and with no other thread."""
    return sys.platform == "linux" and threading.active_count() == 1
