"""What a file says about its table: format version 1, which docs/reference/tables.md specifies.

Stored files must open in every later release. So a key may be added, but none may change its meaning.
"""

import hashlib
import re
import textwrap
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

TITLE = "symwave table"
FORMAT_VERSION = 1
FAILED = "failed"
# In a preset, where the paper has no cell and its formula has no real value.
NO_VALUE = "none"
NEAR, DIFFERS = "near", "differs"
MARKS = ("", NEAR, DIFFERS, "illegible", "undecided")
PLAIN_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
MOST_FAILURES_LISTED = 100
# A spreadsheet's cell and a line of TeX are limited, so a long list takes several lines.
_GRID_PIECE = re.compile(r"(.{1,200}[^,]*),?")

Row = tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Record:
    arguments: tuple[str, ...]
    quantities: tuple[str, ...]
    digits: int
    certified: bool
    symwave_version: str
    grid: Mapping[str, str] = field(default_factory=dict)
    defaults: Mapping[str, str] = field(default_factory=dict)
    formulas: Mapping[str, str] = field(default_factory=dict)
    preset: str = ""
    compared: bool = False
    notes: tuple[str, ...] = ()
    failures: tuple[str, ...] = ()

    @property
    def columns(self) -> tuple[str, ...]:
        """The header: the arguments, then each quantity, with its printed text and mark if compared."""
        endings = ("", "_printed", "_mark") if self.compared else ("",)
        return (*self.arguments, *(name + ending for name in self.quantities for ending in endings))


class Contents:
    """A record with rows that can be gone through many times, and what one pass over them finds."""

    def __init__(self, record: Record, rows: Callable[[], Iterable[Row]]) -> None:
        self.record, self.rows = record, rows
        self.widths = [len(name) for name in record.columns]
        self.row_count = self.failed = self.differing = total = 0
        for row in rows():
            self.widths = list(map(max, self.widths, map(len, row)))
            self.row_count += 1
            self.failed += row.count(FAILED)
            self.differing += row.count(DIFFERS)
            total += _row_hash(row)
        self.checksum = f"{total % 2**64:016x}"

    def entries(self) -> dict[str, Any]:
        """The record as JSON holds it."""
        record = self.record
        return {
            "format": TITLE,
            "format_version": FORMAT_VERSION,
            "symwave_version": record.symwave_version,
            "preset": record.preset,
            "arguments": list(record.arguments),
            "quantities": list(record.quantities),
            "grid": dict(record.grid),
            "defaults": dict(record.defaults),
            "formulas": dict(record.formulas),
            "digits": record.digits,
            "certified": record.certified,
            "accuracy": self._accuracy(),
            "compared": record.compared,
            "row_count": self.row_count,
            "checksum": self.checksum,
            "notes": list(record.notes),
            "failed": self.failed,
            "failures": list(record.failures),
        }

    def lines(self) -> Iterator[str]:
        """The record as the other formats hold it."""
        yield TITLE
        for key, value in self.entries().items():
            if key == "format" or (not value and key not in ("certified", "row_count")):
                continue
            if key == "formulas":
                texts = [f"{name}={piece}" for name in value for piece in _formula_pieces(value[name])]
            elif isinstance(value, dict):
                texts = [f"{name}={piece}" for name in value for piece in _GRID_PIECE.findall(value[name])]
            elif key in ("arguments", "quantities"):
                texts = [" ".join(value)]
            elif isinstance(value, bool):
                texts = [str(value).lower()]
            else:
                texts = value if isinstance(value, list) else [value]
            yield from (f"{key}: {one_field(str(text))}" for text in texts)

    def caption(self) -> list[str]:
        """The record in words."""
        record = self.record
        grid = " ".join(f"{name}={_clipped(text)}" for name, text in record.grid.items())
        defaults = " ".join(dict.fromkeys(f"{k.partition('.')[2]}={v}" for k, v in record.defaults.items()))
        subject = record.preset or grid + (f", with {defaults}" if defaults else "") or "Constants"
        sentences = [
            f"{subject}: {record.digits} significant digit{'s' * (record.digits > 1)}, {self._accuracy()}"
            f" (symwave {record.symwave_version}).",
            *(f"{name} = {text}" for name, text in record.formulas.items()),
            *record.notes,
        ]
        if record.compared:
            sentences.append(
                f"Cells that differ from the printed ones: {self.differing}. One marked '{NEAR}' is not the"
                " rounded value, but is within the paper's margin."
            )
        if self.failed:
            sentences.append(f"Cells that failed: {self.failed}.")
        return [" ".join(re.sub(r"[\x00-\x1f]", " ", sentence).split()) for sentence in sentences]

    def _accuracy(self) -> str:
        if self.record.certified:
            return "correctly rounded and proved with Arb"
        return "correctly rounded by numerical error estimates"


def one_field(text: str) -> str:
    """Text that stays on one line, and in one cell of a spreadsheet whatever its delimiter."""
    return " ".join(re.sub(r'[\x00-\x1f,;"|]', " ", text).split())


def _formula_pieces(text: str) -> list[str]:
    """What a spreadsheet would split a line at, or a comment end at, is written as in a URL."""
    safe = re.sub(
        r"""[^ -~]|[%,;"'|]|-(?=-)""",
        lambda found: "".join(f"%{byte:02X}" for byte in found[0].encode()),
        text,
    )
    return textwrap.wrap(safe, 200, break_long_words=False, break_on_hyphens=False)


def _clipped(text: str) -> str:
    return text if len(text) <= 60 else text[:57].rpartition(",")[0] + ",..."


def _row_hash(row: Sequence[str]) -> int:
    return int.from_bytes(hashlib.sha256(",".join(row).encode()).digest()[:8])
