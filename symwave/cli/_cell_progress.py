"""The progress of a table. It does without rich, whose import would slow every small table."""

import time
from collections.abc import Callable
from typing import Self, TextIO

from ._output import with_controls

# Seconds before the first report and between reports: on a terminal, and in a log.
_ON_A_TERMINAL, _IN_A_LOG = (0.5, 0.2), (2.0, 10.0)
_SECONDS_TO_SETTLE = 10


class CellProgress:
    """One line that is rewritten on a terminal, or a line now and then in a log. Quick work shows none."""

    def __init__(self, stream: TextIO, clock: Callable[[], float] = time.monotonic) -> None:
        self._stream, self._clock, self._is_terminal = stream, clock, stream.isatty()
        delay, self._interval = _ON_A_TERMINAL if self._is_terminal else _IN_A_LOG
        self._start = clock()
        self._due = self._start + delay
        self._resumed: int | None = None
        self._shown = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *details: object) -> None:
        self.clear()

    def update(self, done: int, total: int) -> None:
        now = self._clock()
        if self._resumed is None:
            self._resumed = done
            if done:
                self.note(f"resuming: {done:,} of {total:,} cells are already done")
        if now < self._due:
            return
        self._due, spent = now + self._interval, now - self._start
        line = f"{done:,} of {total:,} cells ({100 * done // total}%) in {_duration(spent)}"
        new = done - self._resumed
        # At first the time is mostly that of starting up.
        if new and done < total and (spent > _SECONDS_TO_SETTLE or 10 * new > total):
            line += f", about {_duration(spent * (total - done) / new)} to go"
        if self._is_terminal:
            print(f"\r{line:{self._shown}}", end="", file=with_controls(self._stream), flush=True)
            self._shown = len(line)
        else:
            self.note(line)

    def note(self, text: str) -> None:
        self.clear()
        print(f"symwave: {text}", file=self._stream, flush=True)

    def clear(self) -> None:
        if self._shown:
            print(f"\r{'':{self._shown}}\r", end="", file=with_controls(self._stream), flush=True)
            self._shown = 0


def _duration(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{rest:02}"
