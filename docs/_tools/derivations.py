"""docs/derivations/, from the scripts of derivations/: their comments, results and code."""

import ast
import inspect
import re
import runpy
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import Any

import sympy

from ._latex import latex
from ._layout import displayed, is_short
from ._markdown import ROOT, fenced, folded, inline_math, marked_up, page, plain, table

SCRIPTS = sorted((ROOT / "derivations").glob("*.py"))

_TITLES = {
    "rice_law": "Rice's law",
    "gumbel": "Gumbel fits",
    "weissman": "Weissman's method",
    "general_laws": "The generalised laws",
    "laws": "Ten laws",
}
_MATH = re.compile(r"\$([^$]+)\$")
_LEFT_SIDE = re.compile(r"\$([^$]+) =\$")
_INTRODUCTION = r"""
Each page is written from a script, in which `symwave.symbolic` derives each result from its definition and an
`assert` checks it by a second argument. The code is folded away under each step. For the steps that lead to
one quantity, run `symwave derive NAME`.

Unless a page says otherwise, a bare $`\gamma`$ is Euler's constant, and $`\Phi`$ is the standard normal
cdf.
""".strip()

# The line that the script's top level had reached, and the objects given to `print` there.
_Printed = list[tuple[int, tuple[Any, ...]]]


@dataclass
class _Step:
    prose: str
    code: list[str] = field(default_factory=list)
    printed: list[tuple[Any, ...]] = field(default_factory=list)


def pages() -> dict[str, str]:
    return dict(map(derivation, SCRIPTS)) | contents()


def contents() -> dict[str, str]:
    rows = ((f"[{_title(script)}]({script.stem}.md)", _summary(script)) for script in SCRIPTS)
    blocks = [_INTRODUCTION, table(("Derivation", "Content"), rows)]
    return {"derivations/README.md": page("Derivations", "derivations/", blocks)}


def derivation(script: Path) -> tuple[str, str]:
    """Run a script once, and give the name and text of its page."""
    path = f"derivations/{script.name}"
    preamble, *steps = _steps(script.read_text(encoding="utf-8"), _printed_by(script))
    blocks = [_summary(script), *(block for values in preamble.printed for block in _results(values))]
    for number, step in enumerate(steps, 1):
        title, _, prose = step.prose.partition(". ")
        blocks += [f"## {number}. {plain(title.removesuffix('.'))}", _text(prose)]
        blocks += [block for values in step.printed for block in _results(values)]
        blocks.append(_code("Code and checks", step))
    blocks += ["## The script", f"`python {path}` runs every step and its checks."]
    blocks.append(_code("Imports and symbols", preamble))
    return f"derivations/{script.stem}.md", page(_title(script), path, blocks)


def _code(title: str, step: _Step) -> str:
    return folded(title, fenced("python", "\n".join(step.code).strip("\n"))) if step.code else ""


def _text(text: str) -> str:
    """Plain text, but for LaTeX between dollar signs."""
    return marked_up(text, _MATH, inline_math)


def _title(script: Path) -> str:
    return _TITLES.get(script.stem, script.stem.replace("_", " ").capitalize())


def _summary(script: Path) -> str:
    return _text(ast.get_docstring(ast.parse(script.read_text(encoding="utf-8"))) or "")


def _printed_by(script: Path) -> _Printed:
    printed: _Printed = []

    def record(*values: Any, **options: Any) -> None:
        frame = inspect.currentframe()
        while frame and frame.f_code.co_name != "<module>":
            frame = frame.f_back
        printed.append((frame.f_lineno if frame else 0, values))

    runpy.run_path(str(script), {"print": record}, "__main__")
    return printed


def _steps(source: str, printed: _Printed) -> list[_Step]:
    """A step starts at a comment that stands at the margin after a blank line. Other comments are code."""
    lines = source.splitlines()
    docstring, *statements = ast.parse(source).body
    steps, done = [_Step("")], docstring.end_lineno or 0
    for statement in statements:
        first, last = statement.lineno, statement.end_lineno or 0
        before, code, done = lines[done : first - 1], lines[first - 1 : last], last
        if any(before) and not before[0]:
            steps.append(_Step(" ".join(line.lstrip("# ") for line in before if line)))
        else:
            steps[-1].code += before
        steps[-1].code += code
        steps[-1].printed += [values for line, values in printed if first <= line <= last]
    return steps


def _results(values: tuple[Any, ...]) -> Iterator[str]:
    """Words and short results share a line. If one result is long, each is displayed, as is an equation."""
    flat = list(_flattened(values))
    if len(flat) == 1 and str(flat[0]).startswith("\n"):
        yield f"### {plain(flat[0])}"
        return
    if isinstance(flat[0], str) and flat[0].partition(" ")[0].rstrip(":,").isalpha():
        flat[0] = flat[0][0].upper() + flat[0][1:]
    is_inline = all(is_short(value) for value in flat if isinstance(value, sympy.Basic))
    words: list[str] = []
    for before, value in pairwise([None, *flat]):
        if words and isinstance(before, sympy.Basic):
            words[-1] += ","
        if not isinstance(value, sympy.Basic):
            words.append(_text(f"{value:.12g}" if isinstance(value, float) else str(value)))
        elif isinstance(before, str) and (left := _LEFT_SIDE.fullmatch(before)):
            yield from (" ".join(words[:-1]), displayed(value, left[1]))
            words = []
        elif is_inline:
            words.append(inline_math(rf"\displaystyle {latex(value)}"))
        else:
            yield from (" ".join(words), displayed(value))
            words = []
    yield " ".join(words)


def _flattened(values: Any) -> Iterator[Any]:
    for value in values:
        if isinstance(value, list) and all(isinstance(row, list) for row in value):
            yield sympy.ImmutableMatrix(value)
        elif hasattr(value, "_asdict"):
            yield from (each for name, part in value._asdict().items() for each in (f"{name}:", part))
        elif isinstance(value, list | tuple):
            yield from _flattened(value)
        else:
            yield value
