"""The one way out for what a command prints: no control character passes, and no failure goes unseen."""

import errno
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any

from .._base.escaping import visible


class OutputLost(Exception):
    """The result could not be printed. It is no `OSError`, which argparse hides and rich exits on with 1."""

    def __init__(self, cause: OSError) -> None:
        super().__init__(f"cannot write the output: {cause.strerror or cause}")
        self.reader_has_gone = isinstance(cause, BrokenPipeError)


class _Guarded:
    """A text stream. What its encoding lacks is spelt out too. Only an `essential` one reports a failure."""

    def __init__(self, stream: Any, *, essential: bool, keeps_controls: bool = False) -> None:
        self._stream, self._essential, self._keeps_controls = stream, essential, keeps_controls
        self.encoding = getattr(stream, "encoding", None) or "utf-8"

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def isatty(self) -> bool:
        return self._stream is not None and self._stream.isatty()

    def write(self, text: str) -> int:
        shown = text if self._keeps_controls else visible(text)
        try:
            if self._stream is None:
                raise OSError(errno.EBADF, "it is closed")
            self._stream.write(shown.encode(self.encoding, "backslashreplace").decode(self.encoding))
        except OSError as error:
            self._give_up(error)
        return len(text)

    def writelines(self, lines: Iterable[str]) -> None:
        for line in lines:
            self.write(line)

    def flush(self) -> None:
        try:
            if self._stream is not None:
                self._stream.flush()
        except OSError as error:
            self._give_up(error)

    def _give_up(self, error: OSError) -> None:
        # Python flushes again at exit, and a failure there would replace the exit status.
        with suppress(AttributeError, OSError), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), self._stream.fileno())
        if self._essential:
            raise OutputLost(error) from None


def with_controls(stream: Any) -> Any:
    """The same stream, for our own colours and progress bars. Users' text must go through `visible` first."""
    if not isinstance(stream, _Guarded):
        return stream
    return _Guarded(stream._stream, essential=stream._essential, keeps_controls=True)


@contextmanager
def guarded_output() -> Iterator[None]:
    # A standard descriptor that is closed would be given to the next file that is opened.
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
        pass
    os.close(descriptor)
    result: Any = _Guarded(sys.stdout, essential=True)
    notes: Any = _Guarded(sys.stderr, essential=False)
    with redirect_stdout(result), redirect_stderr(notes):
        try:
            yield
        finally:
            for stream in (result, notes):
                with suppress(OutputLost):
                    stream.flush()
