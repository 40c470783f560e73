"""The quick way through a large file in which every line is a full row of plain numbers."""

import re

import numpy as np

from .bytes import lines_of
from .rows import written_length
from .table import Floats


def all_numbers(data: bytes, skip: int, delimiter: str | None, width: int) -> Floats | None:
    """The rows below the first `skip` lines, or None if they need a closer look. Spaces part by default."""
    ending = data[-1000:].decode(errors="ignore")
    count = data.count(b"\n") - ending[len(ending.rstrip()) :].count("\n") + 1 - skip
    if not ending.endswith("\n"):
        lasts = [re.split(r"[\s,|]", line)[-1] for line in ending.split("\n")[-2:]]
        if written_length(lasts[-1]) < written_length(lasts[0]):
            return None
    if not next(lines_of(data, skip), "").strip():
        return None
    try:
        cells = np.loadtxt(
            lines_of(_with_nan(data, delimiter), skip), delimiter=delimiter, comments=None, ndmin=2
        )
    except ValueError:
        return None
    if width == cells.shape[1] == 1 and count / 2 + 1 < len(cells) < count:
        # The empty lines of a single column are its missing values.
        filled = np.fromiter((not line.isspace() for line in lines_of(data, skip)), bool, count)
        spread = np.full((count, 1), np.nan)
        spread[filled] = cells
        cells = spread
    return cells if cells.shape == (count, width) else None


def _with_nan(data: bytes, delimiter: str | None) -> bytes:
    """The commonest marks of a missing value, as numpy reads them."""
    data = data.replace(b"MM", b"nan")
    if delimiter:
        mark = delimiter.encode()
        for after in (mark, mark, b"\n"):
            data = data.replace(mark + after, mark + b"nan" + after)
    return data
