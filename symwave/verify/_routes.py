"""Two numerical routes that share no arithmetic, no integrator and no formula for a catalog quantity."""

from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from typing import Any

import mpmath
from flint import arb
from sympy import Expr, Symbol

from .._numeric.balls import Balls, to_ball, to_mpf, widened
from .._numeric.evaluator import evaluate
from .._numeric.floats import Floats
from .._precision import working_digits
from ..certified import _enclose
from ..precise._expressions import remembered

Point = Mapping[Symbol, Fraction]

FIRST = "Arb arithmetic with symwave.precise and the trapezoidal rule"
SECOND = "mpmath at two precisions with symwave.certified and QUADPACK"


def spare_digits(digits: int) -> int:
    """The working precision for `digits`. An integrand that is singular at an end needs it several times over."""
    return 3 * digits + 6


def first_route(expression: Expr, point: Point, digits: int) -> arb:
    with working_digits(spare_digits(digits)):
        return evaluate(expression, point, Balls(digits, remembered))


def second_route(expression: Expr, point: Point, digits: int) -> arb:
    """The value, with ten times the error that a lower precision shows and that QUADPACK reports."""
    arithmetics, values = [Floats(aim, _certified, witness=True) for aim in (digits, digits + 3)], []
    for arithmetic in arithmetics:
        with working_digits(2 * arithmetic.digits):
            values.append(evaluate(expression, point, arithmetic))
    with working_digits(spare_digits(digits)):
        rough, value = map(to_ball, values)
        relative = arb(10) ** -digits + arithmetics[1].quadrature_error
        return widened(value, 10 * (abs(value - rough) + relative * abs(value)))


@lru_cache(maxsize=1024)
def _certified(name: str, arguments: tuple[Any, ...], digits: int) -> mpmath.mpf:
    return to_mpf(_enclose(name, arguments, digits))
