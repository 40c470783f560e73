"""What a result says, whatever the form. `text`, `markdown` and `html` each render it, and escape it all.

A `layout` places the cells of a row in plain text. It is a format string with a field for each column, in
which the width `*` is that of the column's widest cell. A last field `{}` wraps at the document's width.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, Self

_TONES = {"proved": "good", "confirmed": "good", "refuted": "bad", "undecided": "warning"}


class Toned(str):
    """Text that is good, bad, a warning, quiet or strong. It can stand wherever text does."""

    tone: str

    def __new__(cls, text: str, tone: str) -> Self:
        toned = super().__new__(cls, text)
        toned.tone = tone
        return toned


class Heading(NamedTuple):
    text: str
    level: int = 2


class Paragraph(NamedTuple):
    text: str
    # Words that follow it and are never wrapped, so that they stay on the line that they are about.
    flag: str = ""


class Items(NamedTuple):
    rows: Sequence[str]
    layout: str = "  - {}"


class Rows(NamedTuple):
    """Titles with their values. A row with no title belongs to the one above."""

    rows: Sequence[tuple[str, str]]
    layout: str = "{:*}  {}"


class Table(NamedTuple):
    rows: Sequence[Sequence[str]]
    layout: str = ""
    header: Sequence[str] = ()


Block = Heading | Paragraph | Items | Rows | Table
# An empty line in plain text. The other forms space their blocks themselves.
GAP = Paragraph("")


class Document(NamedTuple):
    blocks: Sequence[Block]
    # Plain text wraps here, if anywhere.
    width: int | None = None
    tone: str = ""


def tone_of(verdict: str) -> str:
    return _TONES.get(verdict, "quiet")


def section(title: str, *blocks: Block, level: int = 2) -> list[Block]:
    """The blocks under a heading, or nothing if none of them has a row."""
    return [Heading(title, level), *blocks] if any(getattr(each, "rows", ()) for each in blocks) else []


def warning_rows(warnings: Iterable[str]) -> Rows:
    return Rows([(Toned("Warning:", "warning"), text) for text in warnings], "{} {}")
