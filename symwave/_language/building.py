"""Building sympy expressions: as they are written, or with sympy's automatic simplification.

That simplification turns x/x into 1, decides signs by `evalf`, and works out 9^(9^9) digit by digit. So a
user's formula is evaluated as written, and is simplified only on the way to a proof.
"""

from collections.abc import Mapping
from functools import cache
from typing import Any

import sympy
from sympy import Add, Basic, Expr, Mul, Pow
from sympy.functions.elementary.piecewise import ExprCondPair

from .._errors import DomainError

_MOST_BITS = 2_000_000
_MOST_FOLDED_BITS = 10_000
_LARGEST_WORKED_OUT = 50_000
_WORKED_OUT = ("factorial", "factorial2", "gamma", "loggamma", "harmonic", "zeta", "polygamma")


class _Unfolded:
    """sympy moves a piecewise to the top of an integrand, even out of a derivative or an inner integral."""

    def __new__(cls, function: Expr, *limits: Any, **assumptions: Any) -> Any:
        if not (limits and function.has(sympy.Piecewise)):
            return super().__new__(cls, function, *limits, **assumptions)  # type: ignore[call-arg]
        frame = super().__new__(cls, sympy.S.One, *limits, **assumptions)  # type: ignore[call-arg]
        made = Expr.__new__(cls, function, *frame.limits)  # type: ignore[attr-defined]
        made.is_commutative = True
        return made


class Integral(_Unfolded, sympy.Integral):
    pass


class Sum(_Unfolded, sympy.Sum):
    pass


class Product(_Unfolded, sympy.Product):
    pass


def as_written(head: Any, *parts: Any) -> Any:
    """Only arithmetic on short fractions is carried out."""
    if head in (Add, Mul, Pow) and all(getattr(part, "is_Rational", False) for part in parts):
        if head is Pow:
            is_short = parts[1].is_Integer and parts[0] != 0 and _bits(*parts) < _MOST_FOLDED_BITS
        else:
            is_short = sum(map(_bits, parts)) < 20 * _MOST_FOLDED_BITS
        if is_short:
            return head(*parts)
    if head is Mul and parts == (-1, sympy.oo):
        return -sympy.oo
    if head is sympy.Piecewise and any(sympy.S(condition).has(head) for _, condition in parts):
        # sympy would move the inner one out of the condition, and simplify what stood around it.
        pairs = (sympy.Tuple.__new__(ExprCondPair, value, sympy.S(condition)) for value, condition in parts)
        return Basic.__new__(head, *pairs)
    made = head(*parts, evaluate=False)
    if head is Mul and _has_zero_factor(made):
        # sympy takes 0*k for not even, unless it knows it for 0 first. It asks in a random order.
        _ = made.is_zero
    return made


def _has_zero_factor(part: Expr) -> bool:
    if part.is_Mul:
        return any(map(_has_zero_factor, part.args))
    return _has_zero_factor(part.base) if part.is_Pow else part is sympy.S.Zero


def simplified(head: Any, *parts: Any) -> Any:
    """`head(*parts)`, unless sympy would fill the memory with it."""
    if head is Add or head is Mul:
        return head(*parts)
    numbers = [abs(part.p) for part in parts if getattr(part, "is_Rational", False) and part.q <= 2]
    name = getattr(head, "__name__", "")
    if (
        (head is Pow and parts[1].is_Rational and _bits(*parts) > _MOST_BITS)
        or (name in _WORKED_OUT and max(numbers, default=0) > _LARGEST_WORKED_OUT)
        or (name == "binomial" and len(numbers) == 2 and min(numbers) > _LARGEST_WORKED_OUT)
    ):
        raise DomainError("a number in the formula is too large to work out exactly")
    return head(*parts)


def evaluated(expression: Any, values: Mapping[Any, Expr] | None = None) -> Any:
    """What was built as written, simplified from the leaves up, with `values` in place of symbols."""

    @cache
    def rebuilt(part: Basic) -> Basic:
        return (
            simplified(part.func, *map(rebuilt, part.args)) if part.args else (values or {}).get(part, part)
        )

    if isinstance(expression, list):
        return [evaluated(item, values) for item in expression]
    return rebuilt(expression) if isinstance(expression, Basic) else expression


def _bits(base: Expr, exponent: Any = 1) -> Any:
    """About how long the fractions in a power are, once sympy has raised each factor."""
    if base.is_Rational:
        return (max(abs(base.p), base.q) - 1).bit_length() * abs(exponent)
    if base.is_Pow and base.exp.is_Rational:
        return _bits(base.base, base.exp * exponent)
    return sum(_bits(factor, exponent) for factor in base.args) if base.is_Mul else 0
