"""One document in three forms."""

import re
from xml.etree import ElementTree

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from symwave._render import html, markdown, text
from symwave._render.document import (
    GAP,
    Document,
    Heading,
    Items,
    Paragraph,
    Rows,
    Table,
    Toned,
    section,
    warning_rows,
)

SAMPLE = Document(
    [
        Paragraph("The 50-year value is 12.3 m", "REJECTED"),
        warning_rows(["Only nine years were observed."]),
        *section("Empty", GAP, Items([])),
        *section("Values", Table([("annual", Toned("12.3", "bad"))], "  {:*} {:>6}", ("Method", "Hs"))),
        GAP,
        Items(["one\ntwo"]),
    ],
    width=30,
)


def test_plain_text():
    assert text.render(SAMPLE).split("\n") == [
        "The 50-year value is 12.3 m REJECTED",
        "Warning: Only nine years were",
        "         observed.",
        "",
        "Values",
        "  Method     Hs",
        "  annual   12.3",
        "",
        "  - one",
        "    two",
    ]


def test_colour_moves_nothing_and_is_never_the_texts():
    coloured = text.render(SAMPLE, coloured=True)
    assert "\x1b[31m   12.3\x1b[0m" in coloured
    assert re.sub(r"\x1b\[[\d;]+m", "", coloured) == text.render(SAMPLE)
    assert "\x1b" not in text.render(_everywhere("\x1b[31m{0}"), coloured=False)


@pytest.mark.parametrize("form", [text, markdown, html])
def test_each_form_has_the_warning_under_the_headline(form):
    shown = form.render(SAMPLE)
    parts = ["REJECTED", "Warning:", "Only nine years", "Values", "Method", "annual", "two"]
    assert sorted(parts, key=shown.index) == parts and "Empty" not in shown


def _everywhere(words):
    table = Table([[words]], "{}", [words])
    return Document([Heading(words), Items([words]), Paragraph(words), table, Rows([("title", words)])])


_PIECES = [*"\\`*_{}[]()<>|&~^$#!@:-+=.\"' \n1a", "www.a.org", "http://a.org", "&amp;", "<b>", "---", "1. "]


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(_PIECES), min_size=1, max_size=6).map("".join).filter(str.strip))
@example("1. a")
@example("12) a")
@example("- a")
@example("__a__ #")
def test_text_never_becomes_markup(words):
    document = _everywhere(words)
    tokens = MarkdownIt("commonmark").enable(["table", "strikethrough"]).parse(markdown.render(document))
    inline = [(child.type, child.content) for token in tokens for child in token.children or ()]
    line = " ".join(words.split())
    assert inline == [("text", line)] * 5 + [("text", f"title: {line}")]
    page = ElementTree.fromstring(html.render(document))
    assert "".join(page.itertext()) == words.strip() * 5 + "title" + words.strip()
