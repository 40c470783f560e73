"""Reads a length of time as people write it: 3h, 20min, "1.5 h", 2d, 1h30min, or a number of seconds."""

import math
import re
from datetime import timedelta
from decimal import Decimal
from numbers import Real

from .._errors import DomainError

_LONGEST_TEXT = 100
# A bare "m" is left out: it could be minutes, months or metres. A year is 365.25 days.
_UNITS = {
    spelling: length
    for length, spellings in (
        (1, "s sec secs second seconds"),
        (60, "min mins minute minutes"),
        (3600, "h hr hrs hour hours"),
        (86_400, "d day days"),
        (31_557_600, "y yr yrs year years"),
    )
    for spelling in spellings.split()
}
_NUMBER = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:e[+-]?[0-9]{1,3})?"
_TERM = re.compile(rf"({_NUMBER})\s*([a-z]+)\s*")


def seconds(value: object, name: str) -> float:
    """A positive, finite length of time in seconds, from a number, a timedelta, or text with units.

    `name` is the argument that an error blames.

    >>> seconds("3h", "duration"), seconds("1 h 30 min", "duration"), seconds(10800, "duration")
    (10800.0, 5400.0, 10800.0)
    """
    length = _length(value)
    if length is None or not 0 < length < math.inf:
        shown = f", not {value[:40]!r}" if isinstance(value, str) else ""
        raise DomainError(
            f"{name} must be a positive length of time, such as 3h, 20min, 2d or 10800 (seconds){shown}"
        )
    return length


def _length(value: object) -> float | None:
    if isinstance(value, str):
        return _from_text(value.strip().lower()) if len(value) <= _LONGEST_TEXT else None
    if isinstance(value, timedelta):
        return value.total_seconds()
    if getattr(getattr(value, "dtype", None), "kind", "") == "m":
        # numpy's timedelta64 counts as an integer, which would drop its unit.
        return _from_text(str(value))
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        return None
    try:
        return float(value)
    except (OverflowError, ValueError):
        return None


def _from_text(text: str) -> float | None:
    if re.fullmatch(_NUMBER, text):
        return float(text)
    total, position, last_unit = Decimal(0), 0, math.inf
    while term := _TERM.match(text, position):
        unit = _UNITS.get(term[2])
        if unit is None or unit >= last_unit:
            return None
        total, position, last_unit = total + Decimal(term[1]) * unit, term.end(), unit
    return float(total) if position == len(text) else None
