"""MkDocs hooks that turn pages written for the repository into a site that needs no network."""

import logging
import posixpath
import re
from pathlib import Path
from typing import Any

from latex2mathml.converter import convert

_log = logging.getLogger("mkdocs.hooks.handbook")

# Code is matched too, so that what looks like mathematics or a link within it is left alone.
_PIECES = re.compile(
    r"^```math\n(?P<fenced>.*?)\n```$"
    r"|(?P<code>^ *```.*?^ *```$)"
    r"|\$\$(?P<displayed>.+?)\$\$"
    r"|\$`(?P<quoted>[^`]+)`\$"
    r"|(?<![\\\w])\$(?P<inline>[^\s$`](?:[^$`\n]*[^\s$`])?)\$(?!\w)"
    r"|(?<!!)\[(?P<text>[^\[\]]+)\]\((?P<target>\.\./[^)#]*)[^)]*\)"
    r"|`[^`\n]+`",
    re.MULTILINE | re.DOTALL,
)
_PLACEHOLDER = re.compile(r"<p>MATHML(\d+)END</p>|MATHML(\d+)END")
# latex2mathml leaves these to TeX's rules, which browsers do not know.
_POLISH = (
    (r' xmlns="[^"]*"', ' data-search-exclude=""'),
    (r'fence="true"', r'\g<0> lspace="0" rspace="0"'),
    (r'(form="prefix">[^<]*</mo>)<mo>(?=&#x02212;)', r'\1<mo form="prefix" lspace="0" rspace="0">'),
    (r"<mi>(?=&#x003(93|A6);)", '<mi mathvariant="normal">'),
    (r"<mi>(exp|ln|cos|sin|tan)</mi>", r'<mo lspace="0.17em" rspace="0.1em">\1</mo>'),
)
_formulas: list[str] = []


def on_config(config: Any) -> None:
    """Expand the patterns in `nav`. A page that it leaves out is added at the end."""
    docs = Path(config.docs_dir)
    unlisted = sorted(path.relative_to(docs).as_posix() for path in docs.rglob("*.md"))

    def expanded(entry: Any) -> list[Any]:
        if isinstance(entry, list):
            return [each for part in entry for each in expanded(part)]
        if isinstance(entry, dict):
            ((title, content),) = entry.items()
            return [{title: expanded(content) if isinstance(content, list) else expanded(content)[0]}]
        names = [name for name in unlisted if Path(name).match(entry)] if "*" in entry else [entry]
        unlisted[:] = [name for name in unlisted if name not in names]
        return names

    config.nav = expanded(config.nav) + unlisted


def on_page_markdown(markdown: str, page: Any, config: Any, **_: Any) -> str:
    def adapted(match: re.Match[str]) -> str:
        if match["code"]:
            code = re.sub(r"(?m)^<BLANKLINE>$| +# doctest:.*$", "", match["code"])
            return re.sub(r"\n+( *```)$", r"\n\1", code).replace("```python\n>>>", "```pycon\n>>>")
        if match["target"]:
            return _link(match, page.file.src_uri, Path(config.docs_dir))
        displayed = match["fenced"] or match["displayed"]
        if formula := displayed or match["quoted"] or match["inline"]:
            _formulas.append(_mathml(formula, bool(displayed), page.file.src_uri))
            return f"MATHML{len(_formulas) - 1}END"
        return match[0]

    return _PIECES.sub(adapted, markdown)


def on_page_content(html: str, **_: Any) -> str:
    return _PLACEHOLDER.sub(lambda match: _formulas[int(match[1] or match[2])], html)


def _link(match: re.Match[str], page: str, docs: Path) -> str:
    """The site holds only docs/, so a link to another file of the repository becomes its path."""
    path = posixpath.normpath(posixpath.join(docs.name, posixpath.dirname(page), match["target"]))
    if path.startswith(f"{docs.name}/"):
        return match[0]
    if not (docs.parent / path).exists():
        _log.warning("%s links to %s, which does not exist", page, path)
    return f"{match['text']} (`{path}` in the repository)"


def _mathml(formula: str, is_displayed: bool, page: str) -> str:
    markup = convert(formula, display="block" if is_displayed else "inline")
    if unknown := re.findall(r">(\\\w+)<", markup):
        _log.warning("%s has LaTeX that cannot be rendered: %s", page, ", ".join(unknown))
    for pattern, replacement in _POLISH:
        markup = re.sub(pattern, replacement, markup)
    return f'<div class="formula">{markup}</div>' if is_displayed else markup
