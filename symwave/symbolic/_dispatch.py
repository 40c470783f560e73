"""From the name of a quantity to its expression: its closed form, unless it is written another way."""

from collections.abc import Callable
from functools import partial

from sympy import Expr

from ._held import closed_form, held
from ._inputs import Value, exact_arguments

Writer = Callable[..., Expr]

WRITERS: dict[str, Writer] = {}


def written_as(name: str) -> Callable[[Writer], Writer]:
    """Register the function that writes a quantity out, given its checked arguments.

    Its docstring and its keyword-only options become part of the public function.
    """
    return lambda writer: WRITERS.setdefault(name, writer)


def stays_held(*names: str) -> None:
    """Register quantities that are never written out."""
    for name in names:
        written_as(name)(partial(_unevaluated, name))


def _unevaluated(name: str, *arguments: Expr) -> Expr:
    """It always stays unevaluated."""
    return held(name, *arguments)


def expression_of(name: str, *values: Value, **options: bool) -> Expr:
    """The expression of a quantity at arguments as users give them."""
    if name in WRITERS:
        return WRITERS[name](*exact_arguments(name, *values), **options)
    return closed_form(name, *values)
