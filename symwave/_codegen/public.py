"""Writes each layer's `_public.py`: a plain function for every record of the catalog."""

import inspect
from pathlib import Path
from textwrap import indent
from typing import Any, NamedTuple

from ..catalog import QUANTITIES, Argument, Quantity
from ..symbolic._shared import WRITERS
from .docstrings import docstring
from .lines import import_lines, wrapped

PACKAGE = Path(__file__).parents[1]


class _Layer(NamedTuple):
    takes: str
    gives: str
    call: str
    dispatcher: str = "._dispatch"


LAYERS = {
    "symbolic": _Layer("Value", "Expr", "expression_of"),
    "precise": _Layer("Number", "mpf", "value_of", "._driver"),
    "certified": _Layer("Number", "arb", "ball_of"),
    "fast": _Layer("ArrayLike", "Result", "value_of"),
}
# Where each of those types is imported from.
_LIBRARY_TYPES = {"Expr": "sympy", "mpf": "mpmath", "arb": "flint", "ArrayLike": "numpy.typing"}
_OWN_TYPES = {
    "Value": "._inputs",
    "Number": ".._base.numbers",
    "Result": "._dispatch",
    "Floats": "._dispatch",
}
_OPTION_TYPES = {"digits": "int", "expand": "bool", "out": "Floats | None"}


def sources(notice: str) -> dict[Path, str]:
    """The text of each layer's `_public.py`. Annotations stay text, which keeps `help` readable."""
    return {
        PACKAGE / name / "_public.py": (
            f'"""{notice}"""\n\nfrom __future__ import annotations\n\n{_imports(layer)}'
            + "".join(f"\n\n{_function(name, quantity)}" for quantity in QUANTITIES.values())
        )
        for name, layer in LAYERS.items()
    }


def _imports(layer: _Layer) -> str:
    types = layer.takes, layer.gives, *(["Floats"] if layer is LAYERS["fast"] else [])
    library, own = ({t: homes[t] for t in types if t in homes} for homes in (_LIBRARY_TYPES, _OWN_TYPES))
    return f"{import_lines(library)}\n{import_lines(own | {layer.call: layer.dispatcher})}"


def parameter(argument: Argument, kind: str) -> str:
    return f"{argument.name}: {kind}" + ("" if argument.default is None else f" = {argument.default}")


def _function(layer: str, quantity: Quantity) -> str:
    takes, gives, call, _ = LAYERS[layer]
    options = _options(layer, quantity.name)
    parameters = [parameter(argument, takes) for argument in quantity.arguments]
    if options:
        parameters += ["*", *(f"{key}: {_OPTION_TYPES[key]} = {value}" for key, value in options.items())]
    passed = [f'"{quantity.name}"', *(a.name for a in quantity.arguments), *(f"{k}={k}" for k in options)]
    return (
        wrapped(f"def {quantity.name}", parameters, f" -> {gives}:")
        + indent(f'"""{docstring(quantity, layer, options)}\n"""\n', "    ")
        + wrapped(f"    return {call}", passed, "")
    )


def _options(layer: str, name: str) -> dict[str, Any]:
    """The keyword-only arguments, with their defaults."""
    if layer == "symbolic" and name in WRITERS:
        return inspect.getfullargspec(WRITERS[name]).kwonlydefaults or {}
    if layer == "fast":
        return {"out": None}
    return {"digits": 30} if layer in ("precise", "certified") else {}
