"""The usual slips, as changes to the text of a formula."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from math import pi
from typing import Any

from ..._language.syntax import Node, parse
from ..._language.vocabulary import FUNCTIONS

# Variables that may have been meant as constants.
LOOKALIKES = {"e": "exp(1)", "E": "exp(1)", "Pi": "pi", "PI": "pi"}
FACTORS = {"2": 2.0, "sqrt(2)": 2**0.5, "(2*pi)": 2 * pi, "sqrt(2*pi)": (2 * pi) ** 0.5}
FACTORS |= {"4": 4.0, "pi": pi, "sqrt(pi)": pi**0.5}
_SWAPS = {"+": "-", "-": "+", "*": "/", "/": "*"}
_CONFUSED = {"erf": "erfc", "sin": "cos", "sinh": "cosh"}
_CONFUSED |= {second: first for first, second in _CONFUSED.items()}

# What was changed, and the new text.
Change = tuple[str, str]


def of_whole(text: str) -> Iterator[Change]:
    tree = parse(text)
    is_negated = text.startswith("-") and tree.kind != "terms"
    yield "the sign", text[1:] if is_negated else f"-{bracketed(text, 'terms')}"
    yield "a missing root", f"sqrt({text})"
    yield "a missing square", f"{bracketed(text, 'terms', 'factors', 'signed', 'power')}^2"
    yield "a reciprocal", f"1/{bracketed(text, 'terms', 'factors')}"
    yield "an absolute value", f"abs({text})"


def by_factors(text: str) -> Iterator[Change]:
    for factor in FACTORS:
        yield from (("a constant factor", f"{bracketed(text, 'terms')}{sign}{factor}") for sign in "*/")


def of_part(text: str, node: Node) -> Iterator[tuple[str, Any, str]]:
    """What is wrong, the place, and the text to put there."""
    parts = [text[part.start : part.end] for part in node.parts]
    for sign in node.signs if node.kind in ("terms", "factors") else ():
        yield "a sign" if node.kind == "terms" else "a reciprocal", sign, _SWAPS[sign.text]
    for before, term in pairwise(node.parts) if node.kind == "terms" else ():
        yield "a term too many", replace(term, start=before.end), ""
    for before, factor in pairwise(node.parts) if node.kind == "factors" else ():
        yield "a factor too many", replace(factor, start=before.end), ""
    if node.kind == "factors" and [parts[0], node.signs[0].text, parts[1]] == ["2", "*", "pi"]:
        yield "pi for 2 pi", replace(node, end=node.parts[1].end), "pi"
    if node.kind == "factors" and [sign.text for sign in node.signs] == ["/"]:
        yield "a reciprocal", node, f"{parts[1]}/{parts[0]}"
    elif node.kind == "group":
        yield "a missing root", node, f"sqrt({parts[0]})"
    elif node.kind == "signed":
        yield "a sign", node, parts[0]
    elif node.kind == "power":
        yield "a root for a power", node, f"sqrt({parts[0]})"
        yield "a power too many", node, parts[0]
    elif node.kind == "name" and node.text == "pi":
        yield from (("2 pi for pi", node, new) for new in ("(2*pi)", "(pi/2)"))
    elif node.kind == "name":
        yield "a missing square", node, f"{node.text}^2"
        yield from (("off by one", node, f"({node.text} {sign} 1)") for sign in "+-")
    elif node.kind == "call" and node.text == "sqrt":
        inside = bracketed(parts[0], "terms", "factors", "signed", "power")
        yield from (("a root too many", node, inside), ("a square for a root", node, f"{inside}^2"))
    elif node.kind == "call" and node.text == "exp":
        yield "a sign", node.parts[0], next(of_whole(parts[0]))[1]
    elif node.kind == "call" and node.text in _CONFUSED:
        yield "another function", node, f"{_CONFUSED[node.text]}({parts[0]})"


def free_numbers(node: Node) -> Iterator[Node]:
    """The numbers outside the arguments of symwave's own functions."""
    if node.kind == "number":
        yield node
    elif node.kind != "call" or node.text not in FUNCTIONS:
        for part in node.parts:
            yield from free_numbers(part)


def bracketed(text: str, *kinds: str) -> str:
    return f"({text})" if parse(text).kind in kinds else text


def spliced(text: str, place: Any, new: str) -> str:
    before, after = text[: place.start], text[place.end :]
    is_exposed = not before.rstrip().endswith(("/", "^", "**", "√"))
    if new == "1" and is_exposed and re.match(r"\*(?!\*)", after):
        return before + after[1:]
    if new.startswith("(") and (tree := parse(new)).kind == "group":
        is_alone = before.rstrip()[-1:] in "(," and after.lstrip()[:1] in "),"
        is_factor = is_exposed and re.match(r"\s*($|[-+/),]|\*(?!\*))", after)
        if is_alone or (is_factor and tree.parts[0].kind == "factors" and new[1] != "-"):
            new = new[1:-1]
    return before + new + after
