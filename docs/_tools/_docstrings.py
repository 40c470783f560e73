"""A numpydoc docstring as Markdown."""

import re
import textwrap
from collections.abc import Iterator
from itertools import groupby
from typing import Any

import griffe

from ._markdown import DOCS, fenced, marked_up

_CODE_OR_PAGE = re.compile(r"(``.+?``|`[^`]+`|\bdocs/[\w/]+\.md(?:#[\w-]+)?)")


def sections(docstring: str) -> list[griffe.DocstringSection]:
    return griffe.parse_numpy(griffe.Docstring(docstring), warnings=False, trim_doctest_flags=False)


def blocks(docstring: str) -> Iterator[str]:
    for section in sections(docstring):
        if isinstance(section, griffe.DocstringSectionText):
            yield from paragraphs(section.value)
        elif isinstance(section, griffe.DocstringSectionAdmonition):
            yield f"**{section.title}**"
            is_list = section.value.kind == "see-also"
            yield from paragraphs(re.sub(r"(?m)^(?=\S)", "- " * is_list, section.value.contents))
        elif isinstance(section, griffe.DocstringSectionExamples):
            yield "**Examples**"
            for is_code, parts in groupby(section.value, lambda part: part[1].startswith(">>>")):
                text = "\n\n".join(text for _, text in parts)
                yield from [_example(text)] if is_code else paragraphs(text)
        else:
            yield f"**{section.kind.value.capitalize()}**"
            yield "\n".join(_items(section.value))


def paragraphs(text: str) -> Iterator[str]:
    for paragraph in filter(str.strip, re.split(r"\n\s*\n", text)):
        if paragraph.lstrip().startswith(">>>"):
            yield _example(textwrap.dedent(paragraph))
        elif paragraph.startswith(" "):
            yield fenced("text", textwrap.dedent(paragraph))
        else:
            lead, *items = re.split(r"(?m)^[-*] ", paragraph)
            yield prose(re.sub(r"::$", ":", lead))
            yield "\n".join(f"- {prose(item)}" for item in items)


def prose(text: str) -> str:
    """One line, in which code stays code, the path of a page becomes a link, and the rest is no markup."""
    return marked_up(text, _CODE_OR_PAGE, _linked)


def _linked(piece: str) -> str:
    path = piece.strip("`")
    if not path.startswith("docs/"):
        return piece
    page = DOCS.parent / path.partition("#")[0]
    # A page that is missing keeps its path as its title, and the tests find the broken link.
    title = page.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ") if page.is_file() else path
    return f"[{title}](../../{path.removeprefix('docs/')})"


def _example(code: str) -> str:
    return fenced("pycon", re.sub(r"(?m)^<BLANKLINE>$| +# doctest:.*$", "", code).rstrip())


def _items(entries: list[Any]) -> Iterator[str]:
    """Names that share a type and a description share an item, as they do in the docstring."""
    for (kind, description), group in groupby(entries, lambda entry: (entry.annotation, entry.description)):
        names = ", ".join(f"`{entry.name}`" for entry in group if getattr(entry, "name", ""))
        names = re.sub(r"(?<=\w), ", "`, `", names)
        kind = f"*{prose(str(kind))}*" if kind else ""
        head = f"{names} ({kind})" if names and kind else names or kind
        text, *more = [block for block in paragraphs(description) if block] or [""]
        if text.startswith(("- ", "```")):
            text, more = "", [text, *more]
        item = "- " + ": ".join(filter(None, (head, text)))
        yield "\n\n".join([item, *(textwrap.indent(block, "    ") for block in more)]) + "\n" * bool(more)
