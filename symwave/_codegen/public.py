"""Writes each layer's `_public.py`: a plain function for every record of the catalog."""

import inspect
from pathlib import Path
from textwrap import indent
from typing import NamedTuple

from ..catalog import QUANTITIES, Quantity
from ..symbolic._shared import WRITERS
from .docstrings import docstring

PACKAGE = Path(__file__).parents[1]
_WIDTH = 110


class _Layer(NamedTuple):
    takes: str
    gives: str
    call: str
    imports: str


LAYERS = {
    "symbolic": _Layer(
        "Value",
        "Expr",
        "expression_of",
        "from sympy import Expr\n\nfrom ._dispatch import expression_of\nfrom ._inputs import Value",
    ),
    "precise": _Layer(
        "Number",
        "mpf",
        "value_of",
        "from mpmath import mpf\n\nfrom .._base.numbers import Number\nfrom ._driver import value_of",
    ),
    "certified": _Layer(
        "Number",
        "arb",
        "ball_of",
        "from flint import arb\n\nfrom .._base.numbers import Number\nfrom ._dispatch import ball_of",
    ),
    "fast": _Layer(
        "ArrayLike",
        "Result",
        "value_of",
        "from numpy.typing import ArrayLike\n\nfrom ._dispatch import Result, value_of",
    ),
}


def sources(notice: str) -> dict[Path, str]:
    """The text of each layer's `_public.py`. Annotations stay text, which keeps `help` readable."""
    return {
        PACKAGE / name / "_public.py": (
            f'"""{notice}"""\n\nfrom __future__ import annotations\n\n{layer.imports}\n'
            + "".join(f"\n\n{_function(name, quantity)}" for quantity in QUANTITIES.values())
        )
        for name, layer in LAYERS.items()
    }


def wrapped(start: str, items: list[str], end: str, bare: bool = False) -> str:
    """Items in brackets as ruff lays them out, on one line or a line each. `bare` ones need none on one."""
    line = start + ("{}" if bare else "({})").format(", ".join(items)) + end
    margin = start[: -len(start.lstrip())]
    column = "".join(f"{margin}    {item},\n" for item in items)
    return f"{line}\n" if len(line) <= _WIDTH else f"{start}(\n{column}{margin}){end}\n"


def _function(layer: str, quantity: Quantity) -> str:
    takes, gives, call, _ = LAYERS[layer]
    options = _options(layer, quantity.name)
    parameters = [
        f"{a.name}: {takes}" + ("" if a.default is None else f" = {a.default}") for a in quantity.arguments
    ]
    if options:
        parameters += ["*", *(f"{key}: {type(value).__name__} = {value}" for key, value in options.items())]
    passed = [f'"{quantity.name}"', *(a.name for a in quantity.arguments), *(f"{k}={k}" for k in options)]
    return (
        wrapped(f"def {quantity.name}", parameters, f" -> {gives}:")
        + indent(f'"""{docstring(quantity, layer, options)}\n"""\n', "    ")
        + wrapped(f"    return {call}", passed, "")
    )


def _options(layer: str, name: str) -> dict[str, int]:
    """The keyword-only arguments, with their defaults."""
    if layer == "symbolic" and name in WRITERS:
        return inspect.getfullargspec(WRITERS[name]).kwonlydefaults or {}
    return {"digits": 30} if layer in ("precise", "certified") else {}
