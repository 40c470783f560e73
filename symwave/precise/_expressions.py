"""The value of any sympy expression in the catalog's quantities."""

from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache

from mpmath import mpf
from sympy import Expr, Symbol

from .._numeric.balls import Balls
from .._numeric.evaluator import evaluate
from ._driver import narrowed, unchecked

remembered = lru_cache(maxsize=1024)(unchecked)

_MOST_SPARE_DIGITS = 1100


def settle(expression: Expr, point: Mapping[Symbol, Fraction], digits: int) -> mpf:
    """The value to so many digits, or `PrecisionError`. Balls track every cancellation on the way."""
    return narrowed(
        lambda aim: evaluate(expression, point, Balls(aim, remembered)), digits, _MOST_SPARE_DIGITS
    )
