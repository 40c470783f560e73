"""A file's content: unpacked, and as UTF-8 with plain line ends if it is text."""

import bz2
import codecs
import gzip
import io
import lzma
import mmap
import os
import re
import zlib
from collections import deque
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

from ..._base.files import MOST_BYTES, MOST_EXPANSION, check_unpacked_size
from ..._errors import DomainError

_UNMEASURED_BYTES = 1 << 27
ZIP = b"PK\x03\x04"
NETCDF = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")
_PACKED: dict[bytes, Callable[..., Any]] = {b"\x1f\x8b": gzip.open, b"\xfd7zXZ": lzma.open}
_PACKED |= {b"BZh%d" % level: bz2.open for level in range(1, 10)}
_FOREIGN = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook",
    b"GRIB": "a GRIB file",
    b"%PDF": "a PDF document",
    b"PAR1": "a Parquet file",
    b"\x93NUMPY": "a numpy file",
    b"MATLAB 5": "a MATLAB file",
}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_PLAIN = {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F) if chr(code) not in ',;"|'}
_PLAIN |= dict.fromkeys("\xa0\u2009\u202f\u3000", " ") | {"\u2212": "-", "\u200b": "", "\ufeff": ""}
_ODD = re.compile(f"[{''.join(_PLAIN)}]")


def content(path: str | os.PathLike[str]) -> bytes | mmap.mmap:
    """What the file holds. Its first bytes say how it is packed, whatever its name."""
    try:
        with open(path, "rb") as file:
            if file.seekable() and file.peek(4)[:4] in NETCDF:
                # Only one point of a large grid is ever read.
                return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
            check_unpacked_size(os.fstat(file.fileno()).st_size, MOST_BYTES)
            data = _joined(_pieces(file, MOST_BYTES))
    except DomainError:
        raise
    except (OSError, ValueError) as error:
        raise DomainError(f"cannot be read: {getattr(error, 'strerror', None) or error}") from None
    for start, opener in _PACKED.items():
        if data.startswith(start):
            try:
                if MOST_EXPANSION * len(data) > _UNMEASURED_BYTES:
                    # Measure first and keep nothing, so that a refusal needs no memory.
                    deque(_pieces(opener(io.BytesIO(data)), len(data)), maxlen=0)
                return _joined(_pieces(opener(io.BytesIO(data)), len(data)))
            except (EOFError, OSError, zlib.error, lzma.LZMAError):
                raise DomainError("the compressed file is damaged or cut short") from None
    return data


def _pieces(file: Any, packed_size: int) -> Iterator[bytes]:
    size = 0
    while piece := file.read(1 << 20):
        size += len(piece)
        check_unpacked_size(size, packed_size)
        yield piece


def _joined(pieces: Iterator[bytes]) -> bytes:
    whole = io.BytesIO()
    whole.writelines(pieces)
    return whole.getvalue()


def as_utf8(data: bytes) -> bytes:
    for start, kind in _FOREIGN.items():
        if data.startswith(start):
            raise DomainError(f"this is {kind}; save it as CSV or xlsx")
    if encoding := _wide_encoding(data):
        try:
            data = data.decode(encoding).encode()
        except UnicodeError:
            raise DomainError(f"the {encoding.upper()} text is damaged or cut short") from None
    if not data.isascii():
        try:
            text = data.decode()
        except UnicodeError:
            text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
        data = plain_letters(text).encode()
    data = data.removesuffix(b"\x1a")
    if b"\0" in data or re.search(rb"[\x01-\x08\x0e-\x1f]", data[:4096]):
        raise DomainError("the file is damaged, or is not text")
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if not data or data.isspace():
        raise DomainError("the file is empty")
    if re.match(rb'\s*(<[!?a-zA-Z]|\{\s*"|\[\s*[{\[\d-])', data[:200]):
        raise DomainError("this is a web page, XML or JSON, not a table; save it as CSV or xlsx")
    return data


def lines_of(data: bytes, skip: int = 0) -> Iterator[str]:
    return islice(io.TextIOWrapper(io.BytesIO(data), encoding="utf-8", newline="\n"), skip, None)


def plain_letters(text: str) -> str:
    """With ASCII for typographic spaces, the minus sign and full-width forms."""
    return text if text.isascii() else _ODD.sub(lambda found: _PLAIN[found[0]], text)


def _wide_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[:200:2], data[1:200:2]
    if 0 not in even and odd.count(0) > 0.8 * len(odd):
        return "utf-16-le"
    return "utf-16-be" if 0 not in odd and even.count(0) > 0.8 * len(even) else ""
