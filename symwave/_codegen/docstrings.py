"""The numpydoc docstring of a quantity in each layer, from its record."""

import inspect
import re
import textwrap
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

import mpmath
import sympy
from flint import arb

from ..catalog import QUANTITIES, Argument, Quantity
from ..catalog._shared import in_fast
from ..precise._shared import value_of
from ..symbolic._shared import WRITERS, formula

_WIDTH = 92
# So few that the rounding errors of no machine reach them.
_DIGITS = 6
# The types that each layer takes and gives.
_TYPES = {
    "symbolic": ("number or sympy.Expr", "sympy.Expr"),
    "precise": ("number or str", "mpmath.mpf"),
    "certified": ("number or str", "flint.arb"),
    "fast": ("array_like", "float or ndarray"),
}
_KINDS = {
    "exact": "",
    "asymptotic": "The formula is asymptotic: it approximates the sea, however many digits are computed.",
    "empirical": "The formula is empirical: it was fitted to measurements.",
}


def docstring(quantity: Quantity, layer: str, options: dict[str, Any], note: str = "") -> str:
    """`options` are the keyword-only arguments, with their defaults."""
    package, layer = layer, "fast" if layer == "compiled" else layer
    takes, gives = _TYPES[layer]
    parameters = [_parameter(argument, takes, layer) for argument in quantity.arguments]
    if "digits" in options:
        meaning = f"Significant digits: an integer from 1 to {quantity.max_digits}."
        parameters.append(_entry(f"digits : int, default {options['digits']}", meaning))
    if "expand" in options:
        parameters.append(_entry("expand : bool, default False", "Write the sum out, however long it is."))
    if "out" in options:
        parameters.append(_entry("out : ndarray, optional", "A float64 array to fill and return."))
    if "workers" in options:
        parameters.append(_entry("workers : int, default 1", "The most cores to use; -1 means all."))
    unit = f"Unit: {quantity.unit}." if quantity.unit else "Dimensionless."
    refusals = ["If an argument is outside its domain.", *(f"Also, {c.text}." for c in quantity.constraints)]
    notes = (quantity.notes, _KINDS[quantity.kind], _units(quantity), note)
    return "\n\n".join(
        [
            f"{quantity.summary}.",
            "Formula::\n\n" + "\n".join(_broken(f"    {line}") for line in _formula(quantity)),
            _section("Parameters", parameters),
            _section("Returns", [_entry(gives, f"{unit} {_accuracy(quantity, layer)}")]),
            _section("Raises", [_entry("DomainError", " ".join(refusals))]),
            _section("Notes", [_filled(" ".join(filter(None, notes)))]),
            _section("References", [_filled(f"{quantity.source}.")]),
            _section("Examples", _example(quantity, layer, package)),
        ]
    )


@cache
def example_value(quantity: Quantity) -> float:
    return float(value_of(quantity.name, *quantity.example.values(), digits=_DIGITS + 4))


def _section(title: str, lines: Iterable[str]) -> str:
    return "\n".join([title, "-" * len(title), *lines])


def _filled(text: str, margin: str = "") -> str:
    return textwrap.indent(textwrap.fill(text, _WIDTH - len(margin), break_on_hyphens=False), margin)


def _broken(line: str) -> str:
    """A formula on several lines, each broken before an operator that lies in as few brackets as any."""
    if len(line) <= _WIDTH:
        return line
    places = [found.start() for found in re.finditer(r"[*/]| [-+=] |(?<=,) ", line[:_WIDTH])]
    depths = {at: line.count("(", 0, at) - line.count(")", 0, at) for at in places if at > _WIDTH // 5}
    place = min(
        reversed(depths), key=lambda at: (depths[at], line[at + 1] != "=", line[at] != " "), default=_WIDTH
    )
    return f"{line[:place].rstrip()}\n{_broken(' ' * 8 + line[place:].lstrip())}"


def _entry(heading: str, text: str) -> str:
    return f"{heading}\n{_filled(text, '    ')}"


def _parameter(argument: Argument, takes: str, layer: str) -> str:
    default = "" if argument.default is None else f", default {argument.default}"
    domain = (in_fast(argument) if layer == "fast" else argument).domain
    meaning = argument.meaning[0].upper() + argument.meaning[1:]
    return _entry(f"{argument.name} : {takes}{default}", f"{meaning}.") + f"\n    Domain: {domain}."


def _units(quantity: Quantity) -> str:
    texts = (quantity.unit, *(argument.meaning for argument in quantity.arguments))
    m0 = ", and m0 is the variance of the sea surface" * any("m0" in text for text in texts)
    return f"An argument with no stated unit is dimensionless{m0}."


def _accuracy(quantity: Quantity, layer: str) -> str:
    if layer == "fast":
        bound = f"{quantity.error_budget:g} * max({quantity.error_floor:g}, abs(value))"
        return f"The error is at most {bound}. Arguments broadcast, and NaN gives NaN."
    if layer == "precise":
        return "It has `digits` correct significant digits, or else `PrecisionError` is raised."
    if layer == "certified":
        return (
            "The ball is proved to hold the true value, and its radius is at most 10^-digits times the size "
            "of that value, or else `PrecisionError` is raised."
        )
    if writer := WRITERS.get(quantity.name):
        written = inspect.getdoc(getattr(writer, "func", writer)) or "It is written out."
    else:
        written = "It is written out, except at numbers where the closed form would cancel or be huge."
    return (
        f"The expression is exact. {written} Of what stays unevaluated, `evalf` gives the value and "
        "`rewrite(Integral)` the definition."
    )


@cache
def _formula(quantity: Quantity) -> list[str]:
    """The equation, and a line for each short name in it."""
    names = [argument.name for argument in quantity.arguments]
    right, *short = (quantity.formula or _derived(quantity, names)).split("; ")
    return [f"{quantity.name}({', '.join(names)}) = {right}", *(f"where {each}" for each in short)]


def _derived(quantity: Quantity, names: list[str]) -> str:
    tail = {"ppf": "cdf", "isf": "sf"}.get(quantity.role)
    if inverse := QUANTITIES.get(f"{quantity.law}_{tail}"):
        level = inverse.arguments[0].name
        return f"the {level} at which {inverse.name}({', '.join([level, *names[1:]])}) = p"
    right = formula(quantity.name, **{n: sympy.Symbol(n, positive=True) for n in names if n != "eps"}).right
    right = right.xreplace({dummy: sympy.Symbol(dummy.name) for dummy in right.atoms(sympy.Dummy)})
    text = str(right).replace("**", "^").replace("gamma(", "Gamma(").replace("epsilon", "eps")
    # Fitted exponents are known as decimals.
    return re.sub(r"\^\((\d+)/(5?0+|10+|250*)\)", lambda power: f"^{int(power[1]) / int(power[2])}", text)


def _example(quantity: Quantity, layer: str, package: str) -> Iterator[str]:
    value = example_value(quantity)
    arguments = [f"{name}={text}" for name, text in quantity.example.items()]
    arguments += [f"digits={_DIGITS + 4}"] * (layer in ("precise", "certified"))
    if layer == "precise":
        yield ">>> import mpmath"
    yield f">>> from symwave import {package}"
    yield f">>> value = {package}.{quantity.name}({', '.join(arguments)})"
    call, shown = {
        "symbolic": (f'f"{{float(value):.{_DIGITS}g}}"', f"{value:.{_DIGITS}g}"),
        "precise": (f"mpmath.nstr(value, {_DIGITS})", mpmath.nstr(mpmath.mpf(value), _DIGITS)),
        "certified": (f"value.str({_DIGITS}, radius=False)", arb(value).str(_DIGITS, radius=False)),
        "fast": (f'f"{{value:.{_DIGITS}g}}"', f"{value:.{_DIGITS}g}"),
    }[layer]
    yield f">>> print({call})"
    yield shown
