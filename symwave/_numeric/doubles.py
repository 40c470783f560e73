"""Evaluation on float64 arrays, with a running estimate of the error that leans to the safe side."""

from collections.abc import Callable, Mapping
from functools import cache, reduce
from typing import Any

import numpy as np
import sympy
from scipy import special
from sympy import Basic, Expr, Symbol

from .. import catalog, fast
from .._expr.quantities import Held

# Values, and bounds on their absolute errors.
Bounded = tuple[Any, Any]
Columns = Mapping[Symbol, Any]

_ROUNDING = 2.0**-53
_UNDERFLOW = 5e-324
_ELEMENTARY = {
    **{name: getattr(np, name) for name in ("exp", "expm1", "log", "log1p", "sin", "cos", "tan", "floor")},
    "Abs": np.abs,
    "Pow": lambda x, y: np.where((x < 0) & (y != np.floor(y)), np.nan, np.power(x, y)),  # also at x = -inf
}
# These round their own argument on the way, and err by more than a unit.
_SPECIAL = {
    **{name: getattr(special, name) for name in ("erf", "erfc", "gamma")},
    "normal_cdf": special.ndtr,
    "elliptic_e": special.ellipe,
    "elliptic_k": special.ellipk,
    "factorial": lambda x: special.gamma(x + 1),
    "LambertW": lambda x: np.where(x >= 0, special.lambertw(x).real, np.nan),
}


class Doubles:
    """What has no float64 route here, such as an integral, gets an infinite error."""

    def __init__(self, constant: Callable[[Expr], Any]) -> None:
        self._constant = cache(lambda expression: _from_constant(expression, constant))

    def evaluate(self, expression: Expr, columns: Columns, size: int) -> Bounded:
        known: dict[Basic, Bounded] = {}

        def node(part: Basic) -> Bounded:
            if part not in known:
                known[part] = self._node(part, node, columns, size)
            return known[part]

        value, error = node(expression)
        return np.broadcast_to(value, size).copy(), np.broadcast_to(error, size)

    def _node(self, part: Basic, node: Callable[[Basic], Bounded], columns: Columns, size: int) -> Bounded:
        name = type(part).__name__
        if part.is_Symbol:
            return columns[part], 0.0
        if not part.free_symbols:
            return self._constant(part)
        if part.is_Add or part.is_Mul:
            return reduce(_add if part.is_Add else _multiply, map(node, part.args))
        if isinstance(part, sympy.Piecewise):
            return self._piecewise(part, node, columns, size)
        if isinstance(part, Held):
            return _quantity(name, [node(argument) for argument in part.args])
        if (name == "log" or (part.is_Pow and not part.exp.is_Integer)) and part.args[0].as_coeff_Add()[
            0
        ] == 1:
            logarithm = _apply(np.log1p, [node(part.args[0] - 1)])
            return logarithm if name == "log" else _apply(np.exp, [_multiply(node(part.exp), logarithm)])
        if name in _ELEMENTARY:
            return _apply(_ELEMENTARY[name], [node(argument) for argument in part.args])
        if name in _SPECIAL and len(part.args) == 1:
            value, error = node(part.args[0])
            return _apply(_SPECIAL[name], [(value, error + _ROUNDING * np.abs(value))], 32 * _ROUNDING)
        if name == "harmonic" and part.args[1:] in ((), (1,)):
            return _add(
                _apply(special.digamma, [node(part.args[0] + 1)], 32 * _ROUNDING), node(sympy.EulerGamma)
            )
        return np.nan, np.inf

    def _piecewise(
        self, part: Basic, node: Callable[[Basic], Bounded], columns: Columns, size: int
    ) -> Bounded:
        value, error, left = np.full(size, np.nan), np.full(size, np.inf), np.ones(size, dtype=bool)
        for branch, condition in part.args:
            holds, unsure = _truth(condition, node)
            left &= np.logical_not(unsure)
            rows = np.flatnonzero(left & holds)
            value[rows], error[rows] = self.evaluate(
                branch, {s: c[rows] for s, c in columns.items()}, rows.size
            )
            left[rows] = False
        return value, error


def _from_constant(expression: Expr, constant: Callable[[Expr], Any]) -> Bounded:
    value = np.float64(constant(expression))
    is_exact = expression.is_Rational and np.isfinite(value) and sympy.Rational(float(value)) == expression
    return value, 0.0 if is_exact else _ROUNDING * abs(value) + _UNDERFLOW


def _truth(condition: Basic, node: Callable[[Basic], Bounded]) -> tuple[Any, Any]:
    """Where a condition holds, and where rounding leaves that in doubt."""
    if condition is sympy.true:
        return True, False
    if isinstance(condition, sympy.And | sympy.Or):
        truths, doubts = zip(*(_truth(part, node) for part in condition.args), strict=True)
        combine = np.logical_and if isinstance(condition, sympy.And) else np.logical_or
        return reduce(combine, truths), reduce(np.logical_or, doubts)
    if not condition.is_Relational:
        return False, True
    gap, error = node(condition.lhs - condition.rhs)
    outcomes = {"<": gap < 0, "<=": gap <= 0, ">": gap > 0, ">=": gap >= 0, "==": gap == 0, "!=": gap != 0}
    return outcomes[condition.rel_op], np.logical_not((np.abs(gap) > error) | (error == 0) | np.isinf(gap))


def _add(left: Bounded, right: Bounded) -> Bounded:
    (a, error_a), (b, error_b) = left, right
    total = a + b
    # Knuth's two-sum gives the rounding exactly, so whole numbers such as rank - 1 stay exact.
    lost = (a - (total - (total - a))) + (b - (total - a))
    return total, error_a + error_b + np.abs(lost)


def _multiply(left: Bounded, right: Bounded) -> Bounded:
    (a, error_a), (b, error_b) = left, right
    product = a * b
    is_exact = (a == np.rint(a)) & (b == np.rint(b)) & (np.abs(product) < 2**53) & (error_a + error_b == 0)
    carried = np.abs(a) * error_b + np.abs(b) * error_a + error_a * error_b
    return product, np.where(is_exact, 0.0, carried + _ROUNDING * np.abs(product) + _UNDERFLOW)


def _apply(function: Callable, arguments: list[Bounded], own_error: float = 4 * _ROUNDING) -> Bounded:
    """The error that an argument carries is measured by moving it that far, both ways."""
    values = [value for value, _ in arguments]
    result = function(*values)
    total = own_error * np.abs(result) + _UNDERFLOW
    for index, (value, error) in enumerate(arguments):
        if np.any(error):
            step = np.where(error == 0, 0.0, error + 2 * _ROUNDING * np.abs(value))
            up, down = (
                function(*values[:index], value + way * step, *values[index + 1 :]) for way in (1, -1)
            )
            total = total + np.maximum(np.abs(up - result), np.abs(down - result))
    return result, total


def _quantity(name: str, arguments: list[Bounded]) -> Bounded:
    quantity, function = catalog.lookup(name), getattr(fast, name)
    try:
        value, error = _apply(function, arguments, 0.0)
    except ValueError:
        # Either an argument is outside the domain, which this call reports, or only its moved copy was.
        value = function(*(value for value, _ in arguments))
        error = np.where(reduce(np.add, (error for _, error in arguments)) == 0, 0.0, np.inf)
    return value, error + quantity.error_budget * np.maximum(quantity.error_floor, np.abs(value))
