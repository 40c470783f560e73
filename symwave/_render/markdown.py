"""A document as Markdown."""

from .._base.escaping import escape_markdown as escape
from .document import Block, Document, Heading, Items, Paragraph, Rows


def render(document: Document) -> str:
    return "\n\n".join(filter(None, map(_block, document.blocks)))


def _block(block: Block) -> str:
    match block:
        case Heading(text, level):
            return f"{'#' * level} {escape(text)}"
        case Paragraph(text, flag):
            return escape(f"{text} {flag}")
        case Items(items):
            return "\n".join(f"- {escape(item)}" for item in items)
        case Rows(pairs):
            return "\n".join(
                f"- {escape(title.rstrip(':'))}: {escape(text)}" if title else f"  - {escape(text)}"
                for title, text in pairs
            )
    if not block.rows:
        return ""
    header = block.header or [""] * len(block.rows[0])
    first, *rest = (f"| {' | '.join(map(escape, row))} |" for row in (header, *block.rows))
    return "\n".join([first, "|---" * len(header) + "|", *rest])
