"""`symwave.formula`."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from flint import arb
from mpmath import mpf
from sympy import Expr, Symbol

from .._base.forking import cached_property
from .._base.numbers import Number
from .._base.time_limits import within
from .._errors import DomainError, unknown_name
from .._layers import Made
from ..catalog._shared import checked_digits, checked_values
from .naming import Setting
from .reading import read


def formula(
    text_or_sympy: str | Expr,
    arguments: Symbol | str | Sequence[Symbol | str] | None = None,
    where: Any = None,
    *,
    define: str | Iterable[str] | Mapping[str, str] | None = None,
    notation: str | os.PathLike[str] | None = None,
    timeout: float = 30,
) -> "Formula":
    """Give a formula of your own the four forms that a quantity of the catalog has.

    The text is read, never run. `symwave.table`, `symwave.plot` and `symwave.audit` take the result in place
    of a quantity's name.

    Parameters
    ----------
    text_or_sympy : str or sympy expression
        The formula, plain or in LaTeX. It may have a name, as in "ratio = ..." or "S(f) = ...".
    arguments : str, Symbol or list, optional
        The arguments in order. By default, the variables in the order in which they first appear.
    where : str, sympy relation or list, optional
        Conditions such as "0 < a < b" or "n integer", outside which a call raises `DomainError`. One such
        as "g = 9.81" or "theta = ln(n)" puts a value in place of a name.
    define : str, list or dict, optional
        Definitions such as "S(f) = f^-5", which the formula may use.
    notation : str or path-like, optional
        A claim file, whose notation the formula may use.
    timeout : float, default 30
        The processor seconds after which the work on one value ends in `PrecisionError`: above 0, and at
        most 86,400.

    Returns
    -------
    object
        `arguments` has the names in order, `read_as` the formula in plain notation, and `symbolic` the sympy
        expression. `precise` gives correct digits as an mpf, and `certified` a proved Arb ball; each takes
        `digits`, by default 30, and raises if it cannot give them. `fast` takes arrays, and is as accurate
        as `symwave.lambdify`, and `fallbacks` counts the points of its last call that needed high precision.
        All three take the arguments by position or by name.

    Raises
    ------
    DomainError
        If the formula cannot be read.

    Examples
    --------
    >>> import symwave
    >>> tail = symwave.formula("1 - (1 - exp(-x^2/2))^n")
    >>> tail.arguments
    ('x', 'n')
    >>> print(f"{tail.fast(30, n=1000):.6e}", f"{float(tail.precise(30, 1000)):.6e}")
    3.693883e-193 3.693883e-193
    """
    setting = Setting(where=where, define=define, notation=notation, timeout=timeout)
    return Formula(read(text_or_sympy, setting, "value", arguments), text_or_sympy)


class Formula:
    def __init__(self, quantity: Made, given: Any = None) -> None:
        self._quantity, self._given = quantity, given
        self.arguments = tuple(argument.name for argument in quantity.arguments)
        self.read_as = quantity.formula

    def __reduce__(self) -> tuple[Any, ...]:
        return Formula, (self._quantity, self._given)

    def __repr__(self) -> str:
        return f"<formula {self._quantity.signature} = {self._quantity.definition}>"

    @cached_property
    def symbolic(self) -> Expr:
        found = within(self._quantity.timeout, self._quantity.layers.symbolic)
        # A sympy expression comes back in its own symbols.
        own = {Symbol(symbol.name): symbol for symbol in getattr(self._given, "free_symbols", ())}
        is_whole = isinstance(self._given, Expr) and set(map(str, own)) <= set(self.arguments)
        return self._given if is_whole else found.xreplace(own)

    def precise(self, /, *values: Number, digits: Number = 30, **named: Number) -> mpf:
        """The value, with every digit correct."""
        return self._exactly(self._quantity.layers.precise, self._bound(values, named), digits)

    def certified(self, /, *values: Number, digits: Number = 30, **named: Number) -> arb:
        """A ball that is proved to hold the value, and fixes its digits."""
        return self._exactly(self._quantity.layers.certified, self._bound(values, named), digits)

    def fast(self, /, *values: Any, **named: Any) -> Any:
        """The values in float64, broadcast over arrays. It is NaN where there is no real value."""
        return self._quantity.layers.fast(*self._bound(values, named))

    @property
    def fallbacks(self) -> int:
        """The number of points in the last call of `fast` that needed high precision."""
        return self._quantity.layers.fallbacks  # type: ignore[attr-defined]

    def _exactly(self, layer: Any, values: Sequence[Number], digits: Number) -> Any:
        quantity = self._quantity
        return within(
            quantity.timeout,
            lambda: layer(checked_values(quantity, *values), checked_digits(quantity, digits)),
        )

    def _bound(self, values: Sequence[Any], named: Mapping[str, Any]) -> Sequence[Any]:
        if not named and len(values) == len(self.arguments):
            return values
        given = dict(zip(self.arguments, values, strict=False))
        for name in named:
            if name not in self.arguments:
                raise unknown_name("argument", name, self.arguments)
            if name in given:
                raise DomainError(f"{name} is given twice")
        given = (
            {a.name: a.default for a in self._quantity.arguments if a.default is not None} | given | {**named}
        )
        if len(values) > len(self.arguments) or len(given) < len(self.arguments):
            count = len(values) + len(named)
            raise DomainError(f"the formula takes ({', '.join(self.arguments)}), not {count} values")
        return [given[name] for name in self.arguments]
