"""Catalog quantities as unevaluated sympy functions.

A quantity with no closed form stays in an expression as such a node. `evalf` gives its value through
`precise`, `doit` gives a closed form once the arguments allow one, and `rewrite(Integral)` its definition.
"""

import functools
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import sympy
from sympy import Expr

from .. import catalog
from .._errors import DomainError
from .._expr.functions import SafeIntegral
from .._expr.quantities import Form, Held
from ._calculus.partials import partial
from ._functions import suits_evalf
from ._inputs import Value, exact_arguments

Writer = Callable[..., Expr]

_LARGEST_IN_CLOSED_FORM = 1000

# The defining integral, equation or closed form of each quantity.
_DEFINITIONS: dict[str, Writer] = {}
# How a quantity is written out, where that is not by its closed form.
WRITERS: dict[str, Writer] = {}


class _Derived(Held):
    def definition(self) -> Expr:
        formula = _DEFINITIONS.get(self.name, self._written)(*self.args)
        return formula.replace(sympy.Integral, SafeIntegral)

    @staticmethod
    def stable_form(name: str, is_swept: bool = False) -> type[Form] | None:
        from ._stable import FORMS, SWEPT  # They take long to build, and only values need them.

        return FORMS.get(name) or (SWEPT.get(name) if is_swept else None)

    def doit(self, **hints: Any) -> Expr:
        return self._written(*(argument.doit(**hints) for argument in self.args))

    def _written(self, *arguments: Expr) -> Expr:
        from ._dispatch import expression_of

        return expression_of(self.name, *arguments)

    def fdiff(self, argindex: int = 1) -> Expr:
        return partial(self, argindex - 1)


NODES: dict[str, Any] = {
    name: type(name, (_Derived,), {"nargs": len(quantity.arguments), "__module__": __name__})
    for name, quantity in catalog.QUANTITIES.items()
}


def __getattr__(name: str) -> Any:
    """Lets pickle find the classes."""
    if name not in NODES:
        raise AttributeError(name)
    return NODES[name]


def held(name: str, *arguments: Value) -> Expr:
    """Any quantity of the catalog as an unevaluated sympy function.

    `evalf` gives its value, `doit` a closed form where the arguments allow one, and ``rewrite(Integral)`` its
    definition.

    Parameters
    ----------
    name : str
        Name of a quantity in `symwave.catalog`.
    *arguments : number or Expr
        The quantity's arguments in order, in its units. Numbers are checked against its domain. Trailing
        arguments take their defaults.

    Returns
    -------
    Expr
        The unevaluated function, in the unit of the quantity.

    Examples
    --------
    >>> from symwave import symbolic
    >>> mean = symbolic.held("highest_mean", 1000)
    >>> mean
    highest_mean(1000, 0, 1)
    >>> mean.evalf(6)
    3.85590
    """
    quantity = catalog.lookup(name)
    defaults = [argument.default for argument in quantity.arguments[len(arguments) :]]
    if len(arguments) > len(quantity.arguments) or None in defaults:
        raise DomainError(f"the arguments are {quantity.signature}")
    return NODES[name](*exact_arguments(name, *arguments, *defaults))


def closed_form(name: str, *values: Value) -> Expr:
    """A quantity's closed form, or its node where the arguments are numbers at which that form cancels.

    sympy's `evalf` gives up on a long cancellation, and then returns wrong digits.
    """
    arguments = exact_arguments(name, *values)
    if name not in _DEFINITIONS:
        raise NotImplementedError(f"{name} needs a @defines in symbolic/")
    if not all(argument.is_number for argument in arguments):
        return _DEFINITIONS[name](*arguments)
    # sympy would also work out a rational to a huge power, digit by digit.
    if all(abs(argument) <= _LARGEST_IN_CLOSED_FORM for argument in arguments):
        closed = _DEFINITIONS[name](*arguments)
        with suppress(ArithmeticError, DomainError):
            if suits_evalf(closed, 20):
                return closed
    return NODES[name](*arguments)


def defines(name: str) -> Callable[[Writer], Writer]:
    """Record the decorated function as the definition of a quantity."""
    return lambda definition: _DEFINITIONS.setdefault(name, definition)


def written_as(name: str) -> Callable[[Writer], Writer]:
    """Register the function that writes a quantity out, given its checked arguments.

    Its docstring and its keyword-only options become part of the public function.
    """
    return lambda writer: WRITERS.setdefault(name, writer)


def written_alike(*names: str) -> Callable[[Writer], None]:
    """Register one such function for several quantities. It takes the name before the arguments."""
    return lambda writer: WRITERS.update({name: functools.partial(writer, name) for name in names})


def stays_held(*names: str) -> None:
    """Register quantities that are never written out."""
    written_alike(*names)(_unevaluated)


def _unevaluated(name: str, *arguments: Expr) -> Expr:
    """It always stays unevaluated."""
    return held(name, *arguments)
