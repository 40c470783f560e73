"""From the name of a quantity to its expression: its closed form, unless it is written another way."""

from sympy import Expr

from ._held import WRITERS, closed_form
from ._inputs import Value, exact_arguments


def expression_of(name: str, *values: Value, **options: bool) -> Expr:
    """The expression of a quantity at arguments as users give them."""
    if name in WRITERS:
        return WRITERS[name](*exact_arguments(name, *values), **options)
    return closed_form(name, *values)
