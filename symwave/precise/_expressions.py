"""The value of any sympy expression in the catalog's quantities."""

from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from typing import Any

from mpmath import mpf
from sympy import Expr, Symbol

from .._numeric.balls import Balls
from .._numeric.evaluator import evaluate
from ._driver import MARGIN, narrowed, unchecked

_MOST_SPARE_DIGITS = 1100


@lru_cache(maxsize=1024)
def remembered(name: str, arguments: tuple[Any, ...], digits: int) -> mpf:
    """A quantity to just so many digits: the margin that every result has counts among them."""
    return unchecked(name, arguments, max(digits - MARGIN, 1))


def settle(expression: Expr, point: Mapping[Symbol, Fraction], digits: int) -> mpf:
    """The value to so many digits, or `PrecisionError`. Balls track every cancellation on the way."""
    return narrowed(
        lambda aim: evaluate(expression, point, Balls(aim, remembered)), digits, _MOST_SPARE_DIGITS
    )
