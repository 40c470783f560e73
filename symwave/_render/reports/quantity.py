"""A record of the catalog: what `symwave show` prints."""

from typing import Any

from ...catalog import Argument, Quantity
from ..document import GAP, Document, Heading, Items, Paragraph, Rows, Table


def document(quantity: Quantity, equation: str = "") -> Document:
    """The caller gives the `equation`, as deriving it takes sympy."""
    arguments = [(each.name, each.meaning, _domain(each)) for each in quantity.arguments]
    facts = [
        *[("Unit:", quantity.unit)] * bool(quantity.unit),
        ("Source:", f"{quantity.source} ({quantity.kind})"),
        ("precise:", f"1 to {quantity.max_digits} digits"),
        ("certified:", quantity.witness),
        ("fast:", f"error at most {quantity.error_budget:g} * max({quantity.error_floor:g}, |value|)"),
    ]
    head = (Heading(quantity.signature), Paragraph(f"{quantity.summary}."), GAP)
    formula = (Items([equation], "  {}"), GAP) if equation else ()
    domain = (Table(arguments, "  {:6} {}; {}"), Items([each.text for each in quantity.constraints], "  {}"))
    return Document([*head, *formula, *domain, GAP, Rows(facts, "{:12}{}")])


def _domain(argument: Argument) -> str:
    ceiling = f" (to {argument.fast_high:g} in fast)".replace("e+", "e") if argument.fast_high else ""
    return argument.domain + ceiling


def as_json(quantity: Quantity, equation: str) -> dict[str, Any]:
    keys = ("name", "signature", "summary", "source", "kind", "error_budget", "error_floor", "max_digits")
    of_argument = ("name", "meaning", "domain", "default")
    return {key: getattr(quantity, key) for key in keys} | {
        "arguments": [{key: getattr(each, key) for key in of_argument} for each in quantity.arguments],
        "constraints": [constraint.text for constraint in quantity.constraints],
        "formula": equation,
    }
