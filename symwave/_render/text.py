"""A document as plain text."""

import re
import textwrap
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from .._base.escaping import visible
from .document import Document, Heading, Items, Paragraph, Rows, Table

_ANSI = {"good": "32", "bad": "31", "warning": "33", "quiet": "2", "strong": "1", "heading": "1;4"}
_NARROWEST = 20


def render(document: Document, *, coloured: bool = False) -> str:
    def painted(text: str, tone: str) -> str:
        return f"\x1b[{_ANSI[tone]}m{text}\x1b[0m" if coloured and tone and text else text

    lines: list[str] = []
    for block in document.blocks:
        if isinstance(block, Heading | Paragraph):
            is_heading = isinstance(block, Heading)
            tone = getattr(block.text, "tone", "heading" * is_heading)
            lines += [""] * (is_heading and bool(lines))
            lines += [painted(line, tone) for line in _wrapped(block.text, document.width)]
            if isinstance(block, Paragraph) and block.flag:
                lines[-1] += f" {block.flag}"
        else:
            for pieces in _laid_out(block, document.width):
                lines.append("".join(painted(*piece) for piece in pieces).rstrip())
    return "\n".join(lines)


def _laid_out(block: Items | Rows | Table, width: int | None) -> Iterator[list[tuple[str, str]]]:
    """Each line, as pieces of text with their tones."""
    rows: list[Sequence[str]] = [[row] if isinstance(row, str) else row for row in block.rows]
    rows = [block.header, *rows] if isinstance(block, Table) and block.header else rows
    widest = [max(len(visible(cell)) for cell in column) for column in zip_longest(*rows, fillvalue="")]
    fields = re.findall(r".*?\}", block.layout or "  ".join(["{:*}"] * len(widest)))
    for row in rows:
        pieces = [
            (field.replace("*", str(most or "")).format(visible(cell)), getattr(cell, "tone", ""))
            for field, most, cell in zip(fields, widest, row, strict=False)
        ]
        if width and fields[-1].endswith("{}"):
            head = [*pieces[:-1], (fields[-1].format(""), "")]
            indent = sum(len(text) for text, _ in head)
            for part in row[-1].split("\n"):
                for line in _wrapped(part, max(width - indent, _NARROWEST)):
                    yield [*head, (line, pieces[-1][1])]
                    head = [(" " * indent, "")]
        else:
            yield pieces


def _wrapped(text: str, width: int | None) -> list[str]:
    if not width:
        return [visible(text)]
    return textwrap.wrap(visible(text), width, break_on_hyphens=False, break_long_words=False) or [""]
