"""Columns of cells with their names, before anything is known of their meaning."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._errors import DomainError

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Times = NDArray[np.datetime64]
TEXT = np.dtypes.StringDType()
UNIT = (
    r"[cm]?m|ft|feet|(?:centi|milli)?met(?:er|re)s?|m?s|secs?|seconds?|min|minutes?|hours?|days?|m/s|kt|knots"
    r"|deg\w*|°\w?|hpa|mbar|hz|%|utc|gmt"
)
_BRACKETED = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]")
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_SYMBOL = re.compile(r"H(m0|s|sig|max|1/3)|T(z|p|m\d*)")
_SUFFIXED = re.compile(r"(.+?)(?:\s+in\s+|\s*[_,/ ]\s*)([cm]?m|ft|m?s|sec|met(?:er|re)s|seconds|utc)", re.I)


@dataclass(frozen=True, eq=False)
class Column:
    """`cells` are text, float64 or datetime64. `number` counts from 1, and is 0 for a pandas index."""

    number: int
    title: str
    cells: NDArray[Any]
    unit_below: str = ""
    # What the source says that the column holds, whatever its title.
    standard_name: str = ""

    @property
    def name(self) -> str:
        return self._parts[0]

    @property
    def unit(self) -> str:
        return self._parts[1] or self.unit_below.strip("#()[] ")

    @property
    def key(self) -> str:
        """The name in small letters, with single spaces for its punctuation."""
        return _key(self.name)

    @property
    def keys(self) -> list[str]:
        """The key, and those of the name's parts outside and inside brackets, as in Hs (Hm0)(m)."""
        return [self.key, *map(_key, (_BRACKETS.sub(" ", self.name), *_BRACKETS.findall(self.name)))]

    def is_named(self, pattern: re.Pattern[str]) -> bool:
        return any(map(pattern.fullmatch, [self.key, _key(self.standard_name)]))

    @property
    def label(self) -> str:
        return shown(self.title) if self.title else f"column {self.number}"

    @property
    def is_text(self) -> bool:
        return self.cells.dtype.kind == "T"

    def sample(self) -> list[str]:
        """Some text cells that are not empty, from all over the column."""
        filled = np.flatnonzero(self.cells != "")
        return self.cells[filled[:: max(1, filled.size // 60)]].tolist()

    @property
    def _parts(self) -> tuple[str, str]:
        title = self.title[:200]
        found = _BRACKETED.fullmatch(title) or _SUFFIXED.fullmatch(title)
        return (found[1], found[2].strip()) if found and not _SYMBOL.fullmatch(found[2]) else (title, "")


def _key(name: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", name.casefold()))


@dataclass(frozen=True, eq=False)
class StatedFlag:
    """A column of quality flags, as its source describes it."""

    column: Column
    # The columns whose values it judges. If there are none, it judges whole rows.
    judges: tuple[Column, ...] = ()
    # Such as {1: "good_data", 4: "bad_data"}.
    meanings: dict[float, str] = field(default_factory=dict)


@dataclass(eq=False)
class Table:
    columns: list[Column]
    # The line of the file that each row came from. Data from memory has none.
    lines: NDArray[np.int64] | range | None = None
    delimiter: str = ""
    ndbc: bool = False
    notes: list[str] = field(default_factory=list)
    # The lines above the data, which may say what the flags mean.
    preamble: str = ""
    # Guesses that change the answer.
    warnings: list[str] = field(default_factory=list)
    # Their columns are among `columns` too, so that `where` can name them.
    flags: list[StatedFlag] = field(default_factory=list)
    # The column of values, and the conditions of `where`, that the source has settled already.
    main: Column | None = None
    met: tuple[object, ...] = ()

    def __len__(self) -> int:
        return len(self.columns[0].cells)

    def place(self, row: Any) -> str:
        return f"position {row}" if self.lines is None else f"line {self.lines[int(row)]}"


def as_floats(array: NDArray[Any]) -> Floats:
    """With NaN where it is masked. In single precision 99.9 is 99.90000153, which is no code for anything."""
    wide = np.ma.filled(array.astype(float, copy=False), np.nan)
    if array.dtype.kind != "f" or array.itemsize >= 8:
        return wide
    with np.errstate(over="ignore", invalid="ignore"):
        return np.where(wide.round(3).astype(array.dtype) == wide, wide.round(3), wide)


def shown(text: object) -> str:
    """Someone's text, short and safe for one line of a message."""
    text = str(text)
    return repr(text if len(text) <= 50 else text[:47] + "...")


def counted(count: Any, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 'es' if noun.endswith('ch') else 's'}"


def listed(words: list[str], most: int = 20) -> str:
    return ", ".join(words[:most]) + (f" and {len(words) - most} more" if len(words) > most else "")


@contextmanager
def naming(source: str) -> Iterator[None]:
    """Put the name of the data before the message of any error in it."""
    try:
        yield
    except DomainError as error:
        raise DomainError(f"{source}: {error}") from None
    except MemoryError:
        raise DomainError(f"{source}: it is too large for the memory at hand") from None
