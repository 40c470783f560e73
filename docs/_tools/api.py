"""docs/reference/api/, from the docstrings of what each public package lists in `__all__`."""

import dataclasses
import inspect
import textwrap
from collections.abc import Iterator
from functools import cached_property
from types import ModuleType
from typing import Any

import sympy

import symwave
from symwave.catalog import QUANTITIES

from . import _docstrings
from ._markdown import fenced, link, page, table

_LAYERS = (symwave.symbolic, symwave.precise, symwave.certified, symwave.fast)
# In letters. A line of this width fits the page.
_WIDEST = 88


def pages() -> dict[str, str]:
    packages = [symwave, *(thing for thing in _public(symwave).values() if inspect.ismodule(thing))]
    return {f"reference/api/{_short_name(package)}.md": package_page(package) for package in packages}


def package_page(package: ModuleType) -> str:
    things = _public(package)
    blocks = list(_docstrings.blocks(package.__doc__ or ""))
    if package in _LAYERS:
        blocks.append(_quantities_note(package))
        things = {name: thing for name, thing in things.items() if name not in QUANTITIES}
    functions = {name: thing for name, thing in things.items() if _is_function(thing)}
    classes = {name: thing for name, thing in things.items() if _is_class(thing)}
    modules = {name: thing for name, thing in things.items() if inspect.ismodule(thing)}
    constants = {name: thing for name, thing in things.items() if name not in functions | classes | modules}

    contents = {
        "Function": [(link(f"`{name}`", name), _summary(thing)) for name, thing in functions.items()],
        "Class": [(link(f"`{name}`", f"class {name}"), _summary(thing)) for name, thing in classes.items()],
        "Package": [(f"[`{name}`]({name}.md)", _summary(thing)) for name, thing in modules.items()],
        "Constant": [(f"`{name}`", _value(thing)) for name, thing in constants.items()],
    }
    if package is symwave:
        # It has no page, as these are written without numba too.
        contents["Package"].append(
            (
                "[`compiled`](../layers.md#compiled-kernels-compiled)",
                "Every quantity of `fast`, compiled by numba.",
            )
        )
    blocks += [table((kind, "Summary"), rows) for kind, rows in contents.items() if rows]
    for name, function in functions.items():
        blocks += [f"## `{name}`", signature(name, function), *_docstrings.blocks(_docstring(function))]
    for name, kind in classes.items():
        blocks += _class_entry(name, kind, list(classes.values()))
    return page(package.__name__, "the docstrings", blocks)


def signature(name: str, function: Any, is_method: bool = False) -> str:
    """Without annotations: the docstring gives each type in words."""
    parameters = list(inspect.signature(function).parameters.values())[is_method:]
    bare = inspect.Signature([each.replace(annotation=each.empty) for each in parameters])
    text = f"{name}{bare}"
    if len(text) > _WIDEST:
        lines = textwrap.wrap(str(bare)[1:-1], _WIDEST - 4, break_long_words=False, break_on_hyphens=False)
        text = "\n    ".join([f"{name}(", *lines]) + "\n)"
    return fenced("py", text)


def _public(package: ModuleType) -> dict[str, Any]:
    return {name: getattr(package, name) for name in sorted(package.__all__)}


def _short_name(package: ModuleType) -> str:
    return package.__name__.rpartition(".")[2]


def _is_function(thing: Any) -> bool:
    return inspect.isroutine(thing) or isinstance(thing, sympy.FunctionClass)


def _is_class(thing: Any) -> bool:
    return inspect.isclass(thing) and not _is_function(thing)


def _docstring(thing: Any) -> str:
    text = inspect.getdoc(thing) or ""
    # A dataclass or a named tuple that has none is given its signature.
    return "" if inspect.isclass(thing) and text.startswith(f"{thing.__name__}(") else text


def _summary(thing: Any) -> str:
    return _docstrings.prose(_docstring(thing).partition("\n\n")[0]).replace("\\|", "|").replace("|", "\\|")


def _value(constant: Any) -> str:
    if constant is QUANTITIES:
        return "The record of each quantity of the [formulary](../formulary.md), by its name."
    return f"The sympy symbol `{constant}`." if isinstance(constant, sympy.Symbol) else f"`{constant!r}`"


def _quantities_note(layer: ModuleType) -> str:
    name = _short_name(layer)
    return (
        f"`{name}` has a function for each quantity of the [formulary](../formulary.md), which gives the "
        f"formulas, arguments and domains. So does `help({name}.highest_mean)`, for one quantity."
    )


def _class_entry(name: str, kind: type, listed: list[type]) -> Iterator[str]:
    """What a class inherits from another on the page is described there."""
    yield f"## class `{name}`"
    sections = {section.kind.value: section.value for section in _docstrings.sections(_docstring(kind))}
    if "parameters" in sections:
        yield signature(name, kind)
    yield from _docstrings.blocks(_docstring(kind))
    parent = next((base for base in kind.__mro__[1:] if base in listed), None)
    if parent:
        yield f"It also has all that {link(f'`{parent.__name__}`', f'class {parent.__name__}')} has."
    elif issubclass(kind, Exception):
        yield f"It is a kind of `{kind.__mro__[1].__name__}`."

    described = [*sections.get("parameters", []), *sections.get("attributes", [])]
    known = {each for entry in described for each in entry.name.split(", ")}
    known |= {*dir(parent), *_fields(parent)}
    fields = [field for field in _fields(kind) if field not in known]
    if fields:
        title = "Other fields" if "attributes" in sections else "Fields"
        yield f"**{title}:** " + ", ".join(f"`{field}`" for field in fields)
    ours = [base for base in kind.__mro__ if base is kind or base.__module__.startswith("symwave")]
    for member in sorted({each for base in ours for each in vars(base) if each[0] != "_"} - known):
        stored = inspect.getattr_static(kind, member)
        is_property = isinstance(stored, property | cached_property)
        if is_property or callable(getattr(kind, member)):
            yield f"### `{name}.{member}`"
            if not is_property:
                yield signature(member, getattr(kind, member), is_method=inspect.isfunction(stored))
            inherited = (vars(base)[member].__doc__ for base in ours if member in vars(base))
            yield from _docstrings.blocks(next(filter(None, inherited), ""))


def _fields(kind: type | None) -> list[str]:
    if kind and dataclasses.is_dataclass(kind):
        return [field.name for field in dataclasses.fields(kind) if field.name[0] != "_"]
    return list(getattr(kind, "_fields", ()))
