"""Text as editors save it, the limits on a file's size, and output that is written whole or not at all."""

import codecs
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .._errors import DomainError

MOST_BYTES = 1 << 30
# Measurements shrink 5 to 30 times when they are packed. Only endless repeats shrink by hundreds.
SMALL_BYTES, MOST_EXPANSION = 1 << 22, 200


def check_unpacked_size(size: int, packed_size: int, *, capped: bool = True) -> None:
    if capped and size > MOST_BYTES:
        raise DomainError(f"it holds more than {MOST_BYTES >> 20:,} MB")
    if size > max(SMALL_BYTES, MOST_EXPANSION * packed_size):
        raise DomainError(
            f"it unpacks to more than {SMALL_BYTES >> 20} MB and {MOST_EXPANSION} times its size,"
            " which no table of numbers does"
        )


def decoded(content: bytes) -> str:
    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return content.decode("utf-16" if is_wide else "utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace")


@contextmanager
def written_atomically(path: str | os.PathLike[str]) -> Iterator[Path]:
    """A scratch path with the same name, which replaces `path` only if the block ends without an error."""
    target = Path(os.path.realpath(path))
    try:
        if target.exists() and not target.is_file():
            raise OSError(0, "it is not a regular file")
        with tempfile.TemporaryDirectory(prefix=".symwave-", dir=target.parent) as folder:
            scratch = Path(folder) / target.name
            yield scratch
            with scratch.open("rb+") as file:
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, scratch)
            os.replace(scratch, target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise DomainError(f"cannot write {os.fspath(path)}: {error.strerror or error}") from None
