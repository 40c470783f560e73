"""Two numerical routes that share no arithmetic, no integrator and no formula for a catalog quantity."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

import mpmath
from flint import acb, arb
from sympy import Expr, Integral, Product, Sum, Symbol, oo

from .. import catalog
from .._errors import DomainError, PrecisionError
from .._expr.functions import parts_of_type
from .._expr.quantities import Held
from .._expr.slope import Slope
from .._expr.special import Limit
from .._numeric.arithmetic import Arithmetic, Unresolved
from .._numeric.balls import Balls, to_ball, to_mpf, widened
from .._numeric.differences import NoDerivative
from .._numeric.evaluator import evaluate, evaluator
from .._numeric.floats import Floats
from .._numeric.general import ComplexBalls, ComplexFloats, GeneralBalls, GeneralFloats
from .._numeric.improper import Divergent
from .._precision import working_digits
from ..certified._shared import enclose
from ..precise._shared import remembered
from .simulations import is_simulated, simulate

Point = Mapping[Symbol, Fraction]

FIRST = "Arb arithmetic with symwave.precise and the trapezoidal rule"
TABLE = "Arb arithmetic with symwave.fast and symwave.precise"
SECOND = "mpmath with symwave.certified and QUADPACK"
GENERAL_SECOND = "mpmath with symwave.certified and Gauss-Legendre panels"


def spare_digits(digits: int) -> int:
    """The working precision. An integrand that is singular at an end needs the digits several times over."""
    return 3 * digits + 6


class Lack(NamedTuple):
    """Why a side has no real, finite value. `sign` is that of an infinite one."""

    words: str
    sign: int = 0


NOT_REAL, UNDEFINED, DIVERGES = Lack("is not real"), Lack("is undefined or infinite"), "diverges"
NO_DERIVATIVE = Lack("takes a derivative that does not exist")


def first_route(
    expression: Expr, point: Point, digits: int, general: bool = False, kind: type = GeneralBalls
) -> Any:
    """A ball. A `general` route takes any formula, and gives a `Lack` where that has no value."""
    if is_simulated(expression):
        return simulate(expression, 0, lambda part: first_route(part, point, digits)).ball
    used = frozenset((symbol, point[symbol]) for symbol in expression.free_symbols)
    return _first_route(expression, used, digits, general, kind)


@lru_cache(maxsize=256)
def _first_route(
    expression: Expr, point: frozenset[tuple[Symbol, Fraction]], digits: int, general: bool, kind: type
) -> Any:
    with working_digits(spare_digits(digits)):
        if not general:
            return evaluate(expression, dict(point), Balls(digits, remembered))
        value = _or_lack(expression, dict(point), kind(digits, remembered))
        if isinstance(value, arb) and value.is_nan():
            value = _or_lack(expression, dict(point), ComplexBalls(digits, remembered))
        if isinstance(value, acb):
            # The other side may have the same imaginary part, lost in its rounding.
            if 0 < abs(value.imag) < abs(value.real) * arb(10) ** -digits:
                raise Unresolved("an imaginary part is too small to judge")
            if value.imag.contains(0) and value.imag.rad() > (value.real.abs_lower() + 1) / 1000:
                raise Unresolved("an imaginary part has lost its digits")
            value = value.real if value.imag.contains(0) else NOT_REAL
        return value if isinstance(value, Lack) or value.is_finite() else UNDEFINED


def stays_real(expression: Expr, point: Point, digits: int, _general: bool) -> bool:
    """Whether the formula has a value with no complex number on the way, and so no hidden imaginary part."""
    value = _or_lack(expression, point, GeneralBalls(digits, remembered))
    return isinstance(value, arb) and value.is_finite()


def _or_lack(expression: Expr, point: Point, arithmetic: Arithmetic) -> Any:
    if expression in (oo, -oo):
        return Lack(DIVERGES, 1 if expression == oo else -1)
    try:
        return evaluate(expression, point, arithmetic)
    except Divergent as error:
        # Inside a larger formula, an infinite part may leave a finite whole, as in 1/sum(...).
        if isinstance(expression, Integral | Sum | Limit):
            return Lack(DIVERGES, error.sign)
        return Lack(DIVERGES) if _grows_with_one(expression) else UNDEFINED
    except mpmath.libmp.NoConvergence as error:
        raise Unresolved("a series in mpmath does not converge") from error
    except NoDerivative:
        return NO_DERIVATIVE
    except DomainError as error:
        return Lack(f"has no value ({error})")
    except (ValueError, ZeroDivisionError):
        return UNDEFINED  # mpmath has met a pole
    except (TypeError, AttributeError):
        if not isinstance(arithmetic, ComplexBalls | ComplexFloats):
            raise
        return UNDEFINED  # a complex number has reached a comparison or a real function


def _grows_with_one(expression: Expr) -> bool:
    """Whether the formula is a + b S, or a positive power of that, for one integral or sum S."""
    holding = [part for part in expression.args if part.has(Integral, Sum, Product)]
    is_power = expression.is_Pow and expression.exp.is_Rational and expression.exp > 0
    grows = (expression.is_Add or expression.is_Mul or is_power) and len(holding) == 1
    return isinstance(expression, Integral | Sum) or (bool(grows) and _grows_with_one(holding[0]))


def table_route(expressions: Iterable[Expr], digits: int) -> Callable[[Expr], arb]:
    """The first route for the cells of a table, whose few digits `fast` gives for all cells at once."""
    known = _by_fast({node for expression in expressions for node in parts_of_type(expression, Held)}, digits)
    arithmetic = Balls(digits, lambda name, at, aim: known.get((name, at)) or remembered(name, at, aim))
    return evaluator({}, arithmetic)


def second_route(expression: Expr, point: Point, digits: int, general: bool = False) -> Any:
    """The value, with ten times the error that a lower precision shows and that QUADPACK reports."""
    if is_simulated(expression):
        return simulate(expression, 1, lambda part: second_route(part, point, digits)).ball
    # Differences of integrals need more digits than QUADPACK has.
    if general or any(slope.has(Integral) for slope in parts_of_type(expression, Slope)):
        return _general_second_route(expression, point, digits)
    # QUADPACK works in float64, so a second precision would not show its error.
    precisions = (
        [2 * digits] if expression.has(Integral) else [spare_digits(digits) + more for more in (0, 10)]
    )
    values = []
    for precision in precisions:
        arithmetic = Floats(digits + 1, _certified, witness=True)
        with working_digits(precision):
            values.append(evaluate(expression, point, arithmetic))
    return _with_error(values, digits, arithmetic.quadrature_error)


def _general_second_route(expression: Expr, point: Point, digits: int) -> arb | Lack:
    """Two precisions show what has cancelled. An integral or a sum is too slow for that, and has one."""
    values = []
    for aim in (digits + 1, digits + 4)[expression.has(Integral, Sum, Product) :]:
        with working_digits(spare_digits(aim)):
            for kind in (GeneralFloats, ComplexFloats):
                arithmetic = kind(aim, _certified, witness=True)
                value = _or_lack(expression, point, arithmetic)
                if isinstance(value, Lack) or not mpmath.isnan(value):
                    break
        if isinstance(value, Lack) or not mpmath.isfinite(value):
            return value if isinstance(value, Lack) else UNDEFINED
        values.append(value)
    if not _with_error([value.imag for value in values], digits, 0).contains(0):
        return NOT_REAL
    return _with_error([value.real for value in values], digits, arithmetic.quadrature_error)


def _with_error(values: Sequence[mpmath.mpf], digits: int, quadrature_error: float) -> arb:
    with working_digits(spare_digits(digits)):
        rough, value = to_ball(values[0]), to_ball(values[-1])
        relative = arb(10) ** -digits + quadrature_error
        return widened(value, 10 * (abs(value - rough) + relative * abs(value)))


def _by_fast(nodes: set[Held], digits: int) -> dict[tuple, mpmath.mpf]:
    """The values for which the error budget of `fast` is enough."""
    import numpy as np

    from .. import fast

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
