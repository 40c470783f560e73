"""What lets a result be audited: the files that were read, and the options."""

import hashlib
import io
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

import numpy as np


@dataclass(frozen=True, kw_only=True)
class SourceFile:
    """A file that was read.

    Attributes
    ----------
    name : str
        The name of the file.
    sha256 : str or None
        The SHA-256 of its bytes as stored, or None for a pipe.
    """

    name: str
    sha256: str | None


def source_files(parts: Iterable[tuple[str, Any]]) -> tuple[SourceFile, ...]:
    return tuple(SourceFile(name=name, sha256=_sha256(part)) for name, part in parts if isinstance(part, str))


def _sha256(path: str) -> str | None:
    with suppress(OSError):
        if os.path.isfile(path):
            with open(path, "rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
    return None


def lasting(value: Any) -> Any:
    """An iterator as a list, since it is both used and recorded. An open file is left to be refused."""
    return list(value) if isinstance(value, Iterator) and not isinstance(value, io.IOBase) else value


def recorded(given: Mapping[str, Any], function: Callable[..., Any]) -> dict[str, Any]:
    """The keywords of `function`, with their given values."""
    return {name: _plain(given[name]) for name in function.__kwdefaults__ or {}}


def _plain(value: Any) -> Any:
    """An option as JSON can hold it."""
    if isinstance(value, np.generic | np.ndarray) and value.dtype.kind in "biuf":
        value = value.tolist()
    if isinstance(value, timedelta):
        return value.total_seconds()
    if isinstance(value, Iterable) and not isinstance(value, str):
        items = sorted(value, key=str) if isinstance(value, set | frozenset) else value
        return [_plain(each) for each in items]
    if isinstance(value, float):
        return value if np.isfinite(value) else str(value)
    return value if isinstance(value, int | None) else str(value)
