"""The site builds strictly and asks nothing of another host. It needs the extra docs."""

import re
import subprocess
import sys

import pytest

from docs._tools._markdown import DOCS, ROOT

pytestmark = pytest.mark.exhaustive


def test_the_site(tmp_path):
    pytest.importorskip("latex2mathml")
    command = [
        sys.executable,
        "-m",
        "mkdocs",
        "build",
        "--strict",
        "-f",
        "docs/_tools/mkdocs.yml",
        "--site-dir",
        str(tmp_path),
    ]
    build = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert build.returncode == 0, build.stderr
    for source in DOCS.rglob("*.md"):
        name = source.relative_to(DOCS).as_posix().replace("README", "index").removesuffix(".md")
        html = (tmp_path / f"{name}.html").read_text(encoding="utf-8")
        assert html.count('display="block"') >= source.read_text(encoding="utf-8").count("```math\n"), name
        assert "```" not in html and "markdown=" not in html, name
        assert not re.search(r"BLANKLINE|doctest:|MATHML\d|\\(frac|sqrt|left)\{.*</mi>", html), name
        assert not re.search(r"""<(?!a )[^<>]*(src|href)=["']?(\w+:)?//""", html), name
    for sheet in tmp_path.rglob("*.css"):
        assert not re.search(r"""@import|url\(["']?(https?:)?//""", sheet.read_text(encoding="utf-8")), sheet
    assert "cavanie_mu" in (tmp_path / "search" / "search_index.js").read_text(encoding="utf-8")
