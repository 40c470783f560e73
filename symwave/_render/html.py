"""A document as HTML, for notebooks.

All text passes through `_element`, so none of it is markup or mathematics. Its colour is the notebook's.
"""

from collections.abc import Sequence
from typing import Any

from .document import Block, Document, Heading, Items, Paragraph, Rows, Table, Toned

_MOST_ROWS, _MOST_COLUMNS, _MOST_CHARACTERS = 30, 20, 1200
_ELLIPSIS = "\N{HORIZONTAL ELLIPSIS}"
# MathJax does not look for its delimiters across elements.
_ESCAPES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;"}
    | {"$": "<span>$</span>", "\\": "<span>\\</span>"}
)
_LEFT = ' style="text-align:left;vertical-align:top;overflow-wrap:break-word"'
_BORDERS = {"good": "#009e73", "bad": "#d55e00"}


def render(document: Document) -> str:
    style = f"border-left:4px solid {_BORDERS.get(document.tone, '#999')};padding-left:0.8em;overflow-x:auto"
    content = "".join(map(_block, document.blocks))
    return f'<div class="tex2jax_ignore mathjax_ignore" style="{style}">{content}</div>'


def _block(block: Block) -> str:
    match block:
        case Heading(text):
            return _element("p", Toned(text, "strong"), ' style="margin:0.6em 0 0.2em"')
        case Paragraph(text, flag):
            return text and _element("p", Toned(f"{text} {flag}", "strong") if flag else text)
        case _ if not block.rows:
            return ""
        case Items(items):
            return f"<ul>{''.join(_element('li', item) for item in items)}</ul>"
        case Rows(pairs):
            rows = "".join(f"<tr>{_cells('th', [title])}{_cells('td', [text])}</tr>" for title, text in pairs)
            return f'<table style="margin-left:0"><tbody>{rows}</tbody></table>'
    return _table(block)


def _table(table: Table) -> str:
    """Of a large table, only the first and last rows and columns."""
    width = len(table.rows[0])
    shown = ([_ELLIPSIS] * width if row is _ELLIPSIS else row for row in _ends(table.rows, _MOST_ROWS))
    head = f"<thead><tr>{_cells('th', table.header)}</tr></thead>" if table.header else ""
    body = "".join(f"<tr>{_cells('td', row)}</tr>" for row in shown)
    sizes = (("rows", len(table.rows), _MOST_ROWS), ("columns", width, _MOST_COLUMNS))
    notes = (f"<p>{most} of {size:,} {what} are shown.</p>" for what, size, most in sizes if size > most)
    return f'<table style="margin-left:0">{head}<tbody>{body}</tbody></table>{"".join(notes)}'


def _ends(items: Sequence[Any], most: int) -> Sequence[Any]:
    return items if len(items) <= most else [*items[: most // 2], _ELLIPSIS, *items[-most // 2 :]]


def _cells(tag: str, texts: Sequence[str]) -> str:
    return "".join(_element(tag, text, _LEFT) for text in _ends(texts, _MOST_COLUMNS))


def _element(tag: str, text: str, attributes: str = "") -> str:
    safe = "".join(_ends(text.strip(), _MOST_CHARACTERS)).translate(_ESCAPES)
    if getattr(text, "tone", "") in ("bad", "warning", "strong"):
        safe = f"<strong>{safe}</strong>"
    return f"<{tag}{attributes}>{safe}</{tag}>"
