"""Finished cells, appended to a file as they come, so that a run can resume and need not hold them.

A line is `CRC INDEX TEXT`. The CRC starts from the request's fingerprint, so a line that is torn or damaged,
or that belongs to another request or version, is passed over and its cell is computed again.
"""

import hashlib
import os
import sys
import tempfile
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO

from ..._errors import DomainError

# Starts the reason that stands in place of a value.
FAILURE = "!"
_DAYS_KEPT = 30
_SUFFIX = ".symwave-journal"
# A file lock keeps other processes out, but not this one's other threads.
# The keys have the process's id, as a fork inherits them.
_IN_USE: dict[tuple[int, Path], object] = {}


class Journal:
    """Cells are read back by the window, which is a run of `window_size` cells."""

    def __init__(self, file: IO[bytes], fingerprint: bytes, window_size: int) -> None:
        self._file, self._seed, self._window_size = file, zlib.crc32(fingerprint), window_size
        # Where each window's lines are. Windows are worked in turn, so each has one span for each run.
        self._spans: dict[int, list[list[int]]] = {}
        self._end = 0
        # Even after the table is written, as another run may get the cells that were lost with their workers.
        self.is_worth_keeping = False
        file.seek(0)
        for line in file:
            if not line.endswith(b"\n"):
                break
            if entry := self._entry(line):
                self._locate(entry[0], len(line))
            self._end += len(line)
        file.truncate(self._end)
        file.seek(self._end)

    @property
    def is_empty(self) -> bool:
        return not self._spans

    def add(self, index: int, text: str) -> None:
        body = f"{index} {text}\n".encode()
        line = b"%08x %b" % (zlib.crc32(body, self._seed), body)
        try:
            self._file.write(line)
            self._file.flush()
        except OSError as error:
            raise DomainError(f"cannot write the journal of finished cells: {error.strerror}") from None
        self._locate(index, len(line))
        self._end += len(line)

    def window(self, number: int) -> dict[int, str]:
        cells: dict[int, str] = {}
        for start, end in self._spans.get(number, ()):
            self._file.seek(start)
            cells.update(filter(None, map(self._entry, self._file.read(end - start).splitlines(True))))
        self._file.seek(self._end)
        return cells

    def _locate(self, index: int, length: int) -> None:
        spans = self._spans.setdefault(index // self._window_size, [])
        if spans and spans[-1][1] == self._end:
            spans[-1][1] += length
        else:
            spans.append([self._end, self._end + length])

    def _entry(self, line: bytes) -> tuple[int, str] | None:
        if line[:9] != b"%08x " % zlib.crc32(line[9:], self._seed):
            return None
        index, _, text = line[9:-1].decode().partition(" ")
        return int(index), text


@contextmanager
def opened_journal(
    request: str, output: str | os.PathLike[str] | None, window_size: int, warn: Callable[[str], None]
) -> Iterator[Journal]:
    """The journal of a request, beside its output or else in the user's cache. Success removes it."""
    fingerprint = hashlib.sha256(request.encode()).digest()
    with ExitStack() as stack:
        path: Path | None = None
        try:
            path = _folder(output) / f".{fingerprint.hex()[:24]}{_SUFFIX}"
            file = stack.enter_context(_locked(path))
        except (OSError, RuntimeError) as error:
            path, busy = None, isinstance(error, BlockingIOError)
            if output is not None and not busy:
                raise DomainError(f"cannot write {os.fspath(output)}: {_reason(error)}") from None
            why = "the same table is being made elsewhere" if busy else f"no cache folder: {_reason(error)}"
            warn(f"this run cannot be resumed ({why})")
            file = stack.enter_context(tempfile.TemporaryFile("a+b"))
        journal, finished = Journal(file, fingerprint, window_size), False
        try:
            yield journal
            finished = not journal.is_worth_keeping
        except BrokenPipeError:
            finished = True  # the reader has all that it wants
            raise
        finally:
            with suppress(OSError):
                file.close()
            if path and (finished or journal.is_empty):
                path.unlink(missing_ok=True)
            elif path:
                warn(f"the finished cells are kept in {path}; run the same again to resume")


def _reason(error: Exception) -> str:
    return getattr(error, "strerror", None) or str(error)


def _folder(output: str | os.PathLike[str] | None) -> Path:
    if output is not None:
        target = Path(os.path.realpath(output))
        if target.exists() and not target.is_file():
            raise OSError("it is not a regular file")
        return target.parent
    folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "symwave"
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    # Nobody sees this folder, so journals that were given up would pile up in it.
    for old in folder.glob(f".*{_SUFFIX}"):
        with suppress(OSError):
            if time.time() - old.stat().st_mtime > _DAYS_KEPT * 86400:
                old.unlink()
    return folder


@contextmanager
def _locked(path: Path) -> Iterator[IO[bytes]]:
    """The open file, or BlockingIOError if another run has it. The lock ends with the process."""
    key, claim = (os.getpid(), path), object()
    if _IN_USE.setdefault(key, claim) is not claim:
        raise BlockingIOError
    try:
        with path.open("a+b") as file:
            if sys.platform != "win32":
                import fcntl

                try:
                    fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                except OSError as error:
                    # Any other error means a file system without locks, which need not stop the work.
                    if isinstance(error, BlockingIOError | PermissionError):
                        raise BlockingIOError from None
            yield file
    finally:
        del _IN_USE[key]
