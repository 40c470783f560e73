"""Two numerical routes that share no arithmetic, no integrator and no formula for a catalog quantity."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from typing import Any

import mpmath
import numpy as np
from flint import arb
from sympy import Expr, Integral, Symbol

from .. import catalog, fast
from .._errors import DomainError, PrecisionError
from .._numeric.balls import Balls, to_ball, to_mpf, widened
from .._numeric.evaluator import evaluate, evaluator
from .._numeric.floats import Floats
from .._precision import working_digits
from ..certified._dispatch import enclose
from ..precise._expressions import remembered
from ..symbolic._functions import parts_of_type
from ..symbolic._held import Held
from ._simulations import is_simulated, simulate

Point = Mapping[Symbol, Fraction]

FIRST = "Arb arithmetic with symwave.precise and the trapezoidal rule"
TABLE = "Arb arithmetic with symwave.fast and symwave.precise"
SECOND = "mpmath with symwave.certified and QUADPACK"


def spare_digits(digits: int) -> int:
    """The working precision. An integrand that is singular at an end needs the digits several times over."""
    return 3 * digits + 6


def first_route(expression: Expr, point: Point, digits: int) -> arb:
    if is_simulated(expression):
        return simulate(expression, 0, lambda part: first_route(part, point, digits)).ball
    used = frozenset((symbol, point[symbol]) for symbol in expression.free_symbols)
    return _first_route(expression, used, digits)


@lru_cache(maxsize=256)
def _first_route(expression: Expr, point: frozenset[tuple[Symbol, Fraction]], digits: int) -> arb:
    with working_digits(spare_digits(digits)):
        return evaluate(expression, dict(point), Balls(digits, remembered))


def table_route(expressions: Iterable[Expr], digits: int) -> Callable[[Expr], arb]:
    """The first route for the cells of a table, whose few digits `fast` gives for all cells at once."""
    known = _by_fast({node for expression in expressions for node in parts_of_type(expression, Held)}, digits)
    arithmetic = Balls(digits, lambda name, at, aim: known.get((name, at)) or remembered(name, at, aim))
    return evaluator({}, arithmetic)


def second_route(expression: Expr, point: Point, digits: int) -> arb:
    """The value, with ten times the error that a lower precision shows and that QUADPACK reports."""
    if is_simulated(expression):
        return simulate(expression, 1, lambda part: second_route(part, point, digits)).ball
    # QUADPACK works in float64, so a second precision would not show its error.
    precisions = (
        [2 * digits] if expression.has(Integral) else [spare_digits(digits) + more for more in (0, 10)]
    )
    values = []
    for precision in precisions:
        arithmetic = Floats(digits + 1, _certified, witness=True)
        with working_digits(precision):
            values.append(evaluate(expression, point, arithmetic))
    with working_digits(spare_digits(digits)):
        rough, value = to_ball(values[0]), to_ball(values[-1])
        relative = arb(10) ** -digits + arithmetic.quadrature_error
        return widened(value, 10 * (abs(value - rough) + relative * abs(value)))


def _by_fast(nodes: set[Held], digits: int) -> dict[tuple, mpmath.mpf]:
    """The values for which the error budget of `fast` is enough."""
    known = {}
    for name in {node.name for node in nodes}:
        quantity = catalog.lookup(name)
        exact = (node.args for node in nodes if node.name == name and all(a.is_Rational for a in node.args))
        points = [tuple(Fraction(a.p, a.q) for a in arguments) for arguments in exact]
        with suppress(DomainError, PrecisionError):
            values = getattr(fast, name)(*np.array(points, dtype=float).T) if points else []
            for point, value in zip(points, values, strict=True):
                # Half of the error allowed is left for the rounding of the arguments.
                if (
                    2 * quantity.error_budget * max(quantity.error_floor, abs(value))
                    < abs(value) / 10**digits
                ):
                    known[name, point] = mpmath.mpf(value)
    return known


@lru_cache(maxsize=1024)
def _certified(name: str, arguments: tuple[Any, ...], digits: int) -> mpmath.mpf:
    return to_mpf(enclose(name, arguments, digits))
