"""Pieces of Markdown that GitHub and MkDocs read alike."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

ROOT = Path(__file__).parents[2]
DOCS = ROOT / "docs"

# An underscore within a word is no markup, and most names have one.
_MARKUP = re.compile(r"[\\`*\[\]|]|(?<!\w)_|_(?!\w)")
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", "$": "&#36;", "~": "&#126;"})


def page(title: str, source: str, blocks: Iterable[str]) -> str:
    notice = f"<!-- Written by `python -m docs._tools` from {source}. Do not edit. -->"
    return "\n\n".join([f"# {title}", notice, *filter(None, blocks)]) + "\n"


def plain(text: str) -> str:
    """Text that stays text, on one line."""
    return _MARKUP.sub(r"\\\g<0>", " ".join(text.split())).translate(_ENTITIES)


def fenced(language: str, text: str) -> str:
    return f"```{language}\n{text}\n```"


def inline_math(latex: str) -> str:
    return f"$`{latex}`$"


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [f"| {' | '.join(row)} |" for row in (header, *rows)]
    return "\n".join([lines[0], "|---" * len(header) + "|", *lines[1:]])


def link(text: str, heading: str) -> str:
    """A link to a heading of the same page."""
    anchor = re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
    return f"[{text}](#{anchor})"
