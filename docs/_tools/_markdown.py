"""Pieces of Markdown that GitHub and MkDocs read alike."""

import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from symwave._base.escaping import escape_markdown

# Text that stays text, on one line. MkDocs needs `pymdownx.escapeall` to read it as GitHub does.
plain = escape_markdown

ROOT = Path(__file__).parents[2]
DOCS = ROOT / "docs"


def page(title: str, source: str, blocks: Iterable[str]) -> str:
    notice = f"<!-- Written by `python -m docs._tools` from {source}. Do not edit. -->"
    return "\n\n".join([f"# {title}", notice, *filter(None, blocks)]) + "\n"


def marked_up(text: str, pattern: re.Pattern[str], markup: Callable[[str], str]) -> str:
    """`plain` text, in which the pattern's one group is given to `markup` instead."""
    pieces = pattern.split(" ".join(text.split()))
    pieces[::2] = (re.sub(r"\S(.*\S)?", lambda words: plain(words[0]), piece) for piece in pieces[::2])
    pieces[1::2] = map(markup, pieces[1::2])
    return "".join(pieces)


def folded(title: str, block: str) -> str:
    # GitHub drops the attribute, without which MkDocs would not read the block as Markdown.
    return f'<details markdown="1">\n<summary>{title}</summary>\n\n{block}\n\n</details>'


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
