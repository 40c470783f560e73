"""Writes `compiled/_generated` and the public functions of `compiled`.

The forms are the plain Python that `export` translates to C, and `compiled/_lanes.py` to vector code.
"""

import ast
import sys
from collections.abc import Iterator
from pathlib import Path
from textwrap import indent

import sympy

from ..catalog import QUANTITIES, Argument, Quantity
from ..catalog._shared import in_fast, tied_names
from ..symbolic._shared import FORMS
from . import export, series
from .docstrings import docstring
from .lines import import_lines, wrapped
from .printer import _source
from .public import PACKAGE, parameter

FOLDER = PACKAGE / "compiled"
# The lines are as long as `ast.unparse` makes them, and a name may hold an int before a float.
_UNFORMATTED = "# fmt: off\n# ruff: noqa: E501\n# mypy: ignore-errors\n"
_FROM_MATH = ("cos", "floor", "inf", "sqrt")
# Constant powers, which exp(y ln x) would give more slowly and with fewer digits.
_POWERS = {
    3: "X * square(X)",
    4: "square(square(X))",
    5: "X * square(square(X))",
    -2: "square(1 / X)",
    -3: "square(1 / X) / X",
    0.25: "sqrt(sqrt(X))",
    -0.5: "1 / sqrt(X)",
}


def sources(notice: str) -> dict[Path, str]:
    """The text of each generated file."""
    # `compiled` cannot be imported without numba, so its names are read from its text.
    methods = _defined("_methods.py")
    kernels = [each for name, each in QUANTITIES.items() if name in FORMS or name in methods]
    heading, marker, _ = (FOLDER / "__init__.py").read_text(encoding="utf-8").partition("writes `__all__`.\n")
    listed = "".join(f'    "{name}",\n' for name in sorted(QUANTITIES))
    imports = import_lines(dict.fromkeys(QUANTITIES, "._public")).replace("(\n", "(  # noqa: E402\n")
    texts = {
        "_generated/__init__.py": "",
        "_generated/series.py": f"\n{series.source()}",
        "_generated/forms.py": f"\n{_UNFORMATTED}\n{_forms(kernels)}",
        "_generated/checked.py": f"\n{_UNFORMATTED}\n{_checked(kernels)}",
        "_public.py": f"\n{_public(kernels)}",
    }
    return {FOLDER / name: f'"""{notice}"""\n{text}' for name, text in texts.items()} | {
        FOLDER / "__init__.py": f"{heading}{marker}{imports}\n__all__ = [\n{listed}]\n"
    }


def _tree(file: str) -> ast.Module:
    return ast.parse((FOLDER / file).read_text(encoding="utf-8"))


def _defined(file: str) -> set[str]:
    return {node.name for node in _tree(file).body if isinstance(node, ast.FunctionDef)}


def _forms(kernels: list[Quantity]) -> str:
    """The forms that the kernels need, each after those that it calls."""
    elementary, texts, imported = _defined("_elementary.py"), dict[str, str](), set[str]()

    def add(name: str) -> None:
        if name in elementary:
            imported.add(name)
        elif name not in (*texts, *_FROM_MATH, "abs"):
            function = _Powers().visit(export._parsed(ast.unparse(export._function(name))))
            for called in export._calls(function):
                add(called.id)
            texts[name] = ast.unparse(function).replace(": Array", ": float").replace("-> Array", "-> float")

    attributes = (node for node in ast.walk(_tree("_methods.py")) if isinstance(node, ast.Attribute))
    for name in [*(each.name for each in kernels), *(node.attr for node in attributes)]:
        if name in FORMS:
            add(export._private(name))
    imports = (
        f"from math import {', '.join(_FROM_MATH)}\n\nfrom .._elementary import {', '.join(sorted(imported))}"
    )
    return "\n\n\n".join([imports, *texts.values()]) + "\n"


class _Powers(ast.NodeTransformer):
    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        if ast.unparse(node.func) == "power":
            base, exponent = map(ast.unparse, node.args)
            if template := {str(key): text for key, text in _POWERS.items()}.get(exponent):
                return ast.parse(template.replace("X", f"({base})"), mode="eval").body
        return node


def _checked(kernels: list[Quantity]) -> str:
    names = "".join(f'    "{each.name}",\n' for each in kernels)
    imports = "from math import floor, inf, isnan, nan\n\nfrom .. import _methods\n"
    imports += "from . import forms\nfrom .forms import square"
    functions = ("\n    ".join(_entry(each)) for each in kernels)
    return "\n\n\n".join([f"{imports}\n\nNAMES = {{\n{names}}}", *functions]) + "\n"


def _entry(quantity: Quantity) -> Iterator[str]:
    """NaN gives NaN. Infinity leaves a point to `fast`, which computes it or says why it is refused."""
    name, names = quantity.name, [each.name for each in quantity.arguments]
    left = [test for each in quantity.arguments for test in _outside(in_fast(each), quantity.largest)]
    left += [
        _source(each.broken(*sympy.symbols(tied_names(each)))).replace("np.", "")
        for each in quantity.constraints
    ]
    function = f"forms.{export._private(name)}" if name in FORMS else f"_methods.{name}"
    yield f"def {name}({', '.join(names)}):"
    yield f"if {' or '.join(left)}:\n        return inf"
    yield f"if {' or '.join(f'isnan({each})' for each in names)}:\n        return nan"
    yield f"value = {function}({', '.join(names)})"
    # Rounding may take a probability just past 1.
    value = "(1 if value > 1 else value)" if quantity.role in ("cdf", "sf") else "value"
    yield f"return {value} if abs(value) < inf else inf"


def _outside(argument: Argument, largest: float) -> Iterator[str]:
    name, largest = argument.name, min(largest, sys.float_info.max)
    low = -largest if argument.low is None else max(float(argument.low), -largest)
    high = largest if argument.high is None else min(float(argument.high), largest)
    yield f"{name} {'<=' if argument.open_low else '<'} {low!r}"
    yield f"{name} {'>=' if argument.open_high else '>'} {high!r}"
    if argument.integer:
        yield f"floor({name}) < {name}"


def _public(kernels: list[Quantity]) -> str:
    texts = [
        "from __future__ import annotations\n\nfrom numpy.typing import ArrayLike\n\n"
        "from .._arrays.checks import Floats, Result\nfrom ._dispatch import value_of\n"
        "from ._in_numba import callable_in_numba\n"
    ]
    for name, quantity in QUANTITIES.items():
        parameters = [parameter(argument, "ArrayLike") for argument in quantity.arguments]
        parameters += ["*", "out: Floats | None = None", "workers: int = 1"]
        values = ", ".join(each.name for each in quantity.arguments) + "," * (len(quantity.arguments) == 1)
        note = "" if quantity in kernels else "It has no kernel: `fast` computes it, on one core."
        text = docstring(quantity, "compiled", {"out": None, "workers": 1}, note)
        texts.append(
            "@callable_in_numba\n"
            + wrapped(f"def {name}", parameters, " -> Result:")
            + indent(f'"""{text}\n"""\n', "    ")
            + wrapped("    return value_of", [f'"{name}"', f"({values})", "out", "workers"], "")
        )
    return "\n\n".join(texts)
