"""What the commands share."""

import json
from collections.abc import Sequence
from typing import Any

from .._errors import DomainError, unknown_name

FINE, REFUTED, BAD_INPUT, UNDECIDED = range(4)


def assignments(words: Sequence[str], known: Sequence[str]) -> dict[str, str]:
    """Words such as n=1024, by name."""
    values: dict[str, str] = {}
    for word in words:
        name, equals, value = word.partition("=")
        if not equals:
            raise DomainError(f"write arguments as name=value, such as n=1024, not {word[:40]!r}")
        if name not in known:
            raise unknown_name("argument", name, known)
        if name in values:
            raise DomainError(f"{name} is given twice")
        values[name] = value
    return values


def print_json(data: Any) -> None:
    print(json.dumps(data, indent=2))


def formula_text(expression: Any, latex: bool) -> str:
    """A sympy expression on one line, with bound variables under their plain names."""
    import sympy

    plain = expression.xreplace({dummy: sympy.Symbol(dummy.name) for dummy in expression.atoms(sympy.Dummy)})
    return sympy.latex(plain) if latex else str(plain)
