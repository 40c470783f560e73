"""The derivations run, and the examples in the documents give what they show."""

import doctest
import re
from pathlib import Path

import pytest
from generated_pages import assert_fresh

from docs._tools import derivations

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


@pytest.mark.parametrize("script", derivations.SCRIPTS, ids=lambda path: path.name)
def test_derivation(script):
    """One run checks the script's own assertions, and its page."""
    name, text = derivations.derivation(script)
    assert "```math" in text or "$`" in text
    assert_fresh({name: text})


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.relative_to(ROOT).as_posix())
def test_page(page):
    text = page.read_text(encoding="utf-8")
    examples = doctest.DocTestParser().get_doctest(text.replace("```", "\n"), {}, page.name, str(page), 0)
    # The examples of reference/api are those of the docstrings, and run with them.
    assert page.parent.name == "api" or doctest.DocTestRunner().run(examples).failed == 0
    for target in re.findall(r"\]\((?!http)([^)#]+)", re.sub(r"(?s)```.*?```", "", text)):
        assert (page.parent / target).exists(), target
