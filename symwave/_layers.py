"""A quantity made at run time, and one way to the four layers of any quantity.

The commands take a record and call `layers_of`, so they need no case for each kind of quantity.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from .catalog import QUANTITIES, Quantity

if TYPE_CHECKING:
    from flint import arb
    from mpmath import mpf
    from sympy import Expr

# All the arguments in order, as `checked_values` gives them.
Values = tuple[Any, ...]


class Layers:
    """The first four methods are the layers, and a subclass must supply them."""

    def symbolic(self) -> "Expr":
        """In symbols that are named as the arguments are."""
        raise NotImplementedError

    def precise(self, values: Values, digits: int) -> "mpf":
        """With a relative error below 10^-digits, or `PrecisionError`."""
        raise NotImplementedError

    def certified(self, values: Values, digits: int) -> "arb":
        """A proved enclosure that fixes so many digits, or `PrecisionError`."""
        raise NotImplementedError

    def fast(self, *arrays: Any) -> Any:
        """In float64. It checks its arguments, and broadcasts them."""
        raise NotImplementedError

    def for_floats(self, values: Values, digits: int) -> "mpf":
        """As `precise`, but it may give 0 for what is too small for a float64, and give up sooner."""
        return self.precise(values, digits)

    def witness(self, values: Values, digits: int) -> "arb":
        """A value by another route than that of `precise`, without which nothing is refuted."""
        return self.certified(values, digits)

    def exact(self, values: Values) -> Fraction | None:
        """The value, if it is known to be a fraction. Only that can settle a tie in rounding."""
        return None

    def obstacle(self) -> str | None:
        """Why `certified` fails at every point, if it does."""
        return None

    def quantile(self, role: str) -> Callable[..., Any] | None:
        """For a pdf, cdf or sf: the `fast` ppf or isf of its law, which shows where the mass is."""
        return None

    @property
    def is_closed_form(self) -> bool:
        """Whether a value is cheap."""
        return False


@dataclass(frozen=True, kw_only=True, eq=False)
class Made(Quantity):
    """The record of a quantity that is not in the catalog. It carries its layers."""

    layers: Layers = field(repr=False)
    # A function and its hashable arguments, which make it again in a worker. The function should cache.
    recipe: tuple[Callable[..., "Made"], tuple[Any, ...]] = field(repr=False)
    # All that decides its values, in plain notation. A table's file records it.
    definition: str
    # The seconds after which the work on one value is stopped.
    timeout: float = 30

    def __reduce__(self) -> tuple[Any, ...]:
        return self.recipe

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Made) and self.recipe == other.recipe

    def __hash__(self) -> int:
        return hash(self.definition)


def layers_of(quantity: Quantity) -> Layers:
    return quantity.layers if isinstance(quantity, Made) else _Listed(quantity)


class _Listed(Layers):
    """A quantity of the catalog. Each layer is loaded only when it is used."""

    def __init__(self, quantity: Quantity) -> None:
        self._quantity, self._name = quantity, quantity.name

    def symbolic(self) -> "Expr":
        from .symbolic._shared import formula

        return formula(self._name).right

    def precise(self, values: Values, digits: int) -> "mpf":
        from .precise._shared import unchecked

        return unchecked(self._name, values, digits)

    def certified(self, values: Values, digits: int) -> "arb":
        from .certified._shared import enclose

        return enclose(self._name, values, digits)

    def fast(self, *arrays: Any) -> Any:
        from . import fast

        return getattr(fast, self._name)(*arrays)

    def quantile(self, role: str) -> Callable[..., Any] | None:
        inverse = QUANTITIES.get(f"{self._quantity.law}_{role}")
        return _Listed(inverse).fast if inverse and self._quantity.role in ("pdf", "cdf", "sf") else None

    @property
    def is_closed_form(self) -> bool:
        from .symbolic._shared import FORMS

        return self._name in FORMS
