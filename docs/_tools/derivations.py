"""docs/derivations/, from the scripts of derivations/: their comments, their code and what they print."""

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
from ._markdown import ROOT, fenced, inline_math, page, plain, table

SCRIPTS = sorted((ROOT / "derivations").glob("*.py"))

_TITLES = {
    "rice_law": "Rice's law",
    "gumbel": "Gumbel fits",
    "weissman": "Weissman's method",
    "laws": "Ten laws",
}
_NUMBERED_TITLE = re.compile(r'print\("\d+\. (.*)"\)')
_INTRODUCTION = r"""
Each page is a script of the repository, with what it prints. `symwave.symbolic` derives each result from its
definition, and each `assert` holds it to a second argument. `symwave derive NAME` gives the chain for one
quantity.

A bare $`\gamma`$ is Euler's constant, and $`\Phi`$ is the standard normal cdf.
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
    blocks = [_summary(script), f"Run it with `python {path}`."]
    number = 0
    for step in _steps(script.read_text(encoding="utf-8"), _printed_by(script)):
        if step.prose:
            number += 1
            blocks.append(f"**Step {number}.** {plain(step.prose)}")
        blocks += [fenced("python", "\n".join(step.code).strip("\n"))] if step.code else []
        blocks += [block for values in step.printed for block in _results(values)]
    return f"derivations/{script.stem}.md", page(_title(script), path, blocks)


def _title(script: Path) -> str:
    return _TITLES.get(script.stem, script.stem.replace("_", " ").capitalize())


def _summary(script: Path) -> str:
    docstring = ast.get_docstring(ast.parse(script.read_text(encoding="utf-8"))) or ""
    return plain(docstring.partition("Run it with")[0])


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
    """A step starts at a comment or a numbered title, and after a blank line that follows a result."""
    lines = source.splitlines()
    docstring, *statements = ast.parse(source).body
    steps, done = [_Step("")], docstring.end_lineno or 0
    for statement in statements:
        first, last = statement.lineno, statement.end_lineno or 0
        before, code, done = lines[done : first - 1], lines[first - 1 : last], last
        if title := _NUMBERED_TITLE.fullmatch(code[0]):
            steps.append(_Step(f"{title[1]}."))
            continue
        comment = " ".join(line.removeprefix("#") for line in before if line)
        if comment or (before and steps[-1].printed):
            steps.append(_Step(comment))
        steps[-1].code += [line for line in before if not line] + code
        steps[-1].printed += [values for line, values in printed if first <= line <= last]
    return steps


def _results(values: tuple[Any, ...]) -> Iterator[str]:
    """Words and short results share a line. If one result is long, each is displayed."""
    flat = list(_flattened(values))
    if len(flat) == 1 and str(flat[0]).startswith("\n"):
        yield f"**{plain(flat[0])}**"
        return
    is_inline = all(is_short(value) for value in flat if isinstance(value, sympy.Basic))
    words: list[str] = []
    for before, value in pairwise([None, *flat]):
        if words and isinstance(before, sympy.Basic) and value != "=":
            words[-1] += ","
        if not isinstance(value, sympy.Basic):
            words.append(plain(f"{value:.12g}" if isinstance(value, float) else str(value)))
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
