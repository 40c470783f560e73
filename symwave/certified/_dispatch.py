"""From a name and its arguments to a ball that is narrow enough.

A recipe takes the exact arguments and a `Goal`, and returns some ball that contains the true value. The ball
may be too wide, or NaN: `enclose` then runs the recipe again at a higher working precision.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from flint import arb

from .. import catalog
from .._base.numbers import Number
from .._errors import PrecisionError
from .._precision import flint_digits
from ..catalog._shared import checked_digits, checked_values

Recipe = Callable[..., arb]

# How many digits may be added to those asked for. A closed form is cheap, and the left tail
# loses 25,000 digits at the longest x and eps that the catalog admits.
SPARE_FOR_FORMULAS = 30000
SPARE_FOR_INTEGRALS = 400
_GUARD = 10

_RECIPES: dict[str, tuple[Recipe, int]] = {}


class Goal(NamedTuple):
    """The digits that the result needs, and the digits to work to now, which rise with each attempt."""

    digits: int
    working: int


def recipe(name: str, spare: int = SPARE_FOR_FORMULAS) -> Callable[[Recipe], Recipe]:
    """Register the recipe for a quantity of the catalog."""

    def register(function: Recipe) -> Recipe:
        _RECIPES[name] = function, spare
        return function

    return register


def ball_of(name: str, *values: Number, digits: Number) -> arb:
    """`enclose`, after the catalog's checks."""
    quantity = catalog.lookup(name)
    return enclose(name, checked_values(quantity, *values), checked_digits(quantity, digits))


def enclose(name: str, arguments: tuple[Any, ...], digits: int) -> arb:
    """The ball of a quantity at unchecked arguments, given as Fraction or int in the catalog's order."""
    if name not in _RECIPES:
        raise NotImplementedError(f"{name} needs a @recipe in certified/")
    function, spare = _RECIPES[name]
    extra = 0
    while True:
        with flint_digits(digits + extra + _GUARD):
            value = function(*arguments, Goal(digits, digits + extra))
            if _is_narrow(value, digits):
                return value
        if extra == spare:
            raise PrecisionError(
                f"{name} could not be enclosed to {digits} digits, even with {spare} more working digits"
            )
        extra = min(spare, 2 * extra + 10)


def _is_narrow(value: arb, digits: int) -> bool:
    if value.is_nan():
        return False
    return value.is_exact() or (value.is_finite() and value.rad() * arb(10) ** digits < value.abs_lower())
