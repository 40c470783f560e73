"""A formula's value to so many digits, however much cancels, or the reason why there is none."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from typing import Any, TypeAlias

import sympy
from flint import arb
from mpmath import mpf
from sympy import Basic, Expr

from .._base.numbers import short_text
from .._enclosure import NoBound, enclose, enclose_once
from .._enclosure.values import Work
from .._errors import DomainError, PrecisionError
from .._expr.functions import parts_of_type
from .._expr.quantities import Held
from .._expr.slope import Slope
from .._language.building import evaluated
from .._language.routes import DIVERGES, NO_DERIVATIVE, NOT_REAL, UNDEFINED, Lack, Point, first_route
from .._language.signs import has_true_signs
from .._numeric.arithmetic import Unresolved
from .._numeric.balls import is_accurate, to_mpf
from .._numeric.breakpoints import BOUND
from .._numeric.searching import Searching, aiming_at, is_closed_form
from .._precision import working_digits
from .cancellation import rearranged

# As in `precise`, a result is good to this many digits beyond those asked for.
_MARGIN, _FIRST_SPARE = 2, 4
# The most digits that may be added to those asked for. The route works to three times their sum.
_SPARE_ELEMENTARY, _SPARE_SPECIAL, _SPARE_SLOW = 17_000, 1100, 300
# With this many, the finding that an integral, a root or the like has no value is believed.
_SPARE_TO_DOUBT = 64
_CHECKED_DIGITS, _WORK_TO_CHECK, _WORK_TO_STAND_IN = 40, 150_000, 600_000
_ELEMENTARY = {"exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh", "atan", "Abs", "Piecewise"}

Found: TypeAlias = arb | Lack | ArithmeticError


def precise_value(expression: Expr, point: Point, digits: int, for_floats: bool = False) -> mpf:
    """With `for_floats`, 0 may stand for what is too small for a float64."""
    formula, found, is_closed = expression, None, is_closed_form(expression)
    for attempt, spare in enumerate(_spare_digits(expression, for_floats)):
        # An end of a range, a far scale or an argument beside its bound needs only more working digits.
        is_stuck = attempt > 0 and not (is_closed or isinstance(found, arb))
        if is_stuck:
            if isinstance(found, Lack) and spare > _SPARE_TO_DOUBT:
                break
            found = _ball(formula, point, digits + spare, aiming_at(digits + _FIRST_SPARE))
        is_open = found == UNDEFINED or isinstance(found, Unresolved)
        if not is_stuck or (is_open and spare <= _SPARE_TO_DOUBT):
            found = _ball(formula, point, digits + spare)
        if found in (NOT_REAL, NO_DERIVATIVE):
            break
        if not _fixes(found, digits) and is_closed:
            other = _ball(rearranged(expression), point, digits + spare)
            found = other if _fixes(other, digits) else found
        if _fixes(found, digits) or not (attempt or isinstance(found, arb) or _diverges(found)):
            found = _held_to_an_enclosure(expression, point, digits + _MARGIN, found)
        if _fixes(found, digits):
            with working_digits(digits + _MARGIN + 1):
                return +to_mpf(found)
        if isinstance(found, PrecisionError):
            break
        if for_floats and isinstance(found, arb) and abs(found) < arb(2) ** -1100:
            return mpf(0)
        # No ball shows that sin(pi x) is 0 at x = 1, but sympy knows.
        if not (attempt or isinstance(found, Lack)) and (plain := _at_point(expression, point)) is not None:
            formula = plain
    if isinstance(found, Lack):
        raise DomainError(f"the formula {found.words}{place(point)}")
    why = "the value may be zero, or cancel too far" if isinstance(found, arb) else found
    raise PrecisionError(f"{digits} digits could not be confirmed{place(point)}: {why}")


def _ball(expression: Expr, point: Point, digits: int, kind: Any = Searching) -> Found:
    try:
        return first_route(expression, point, digits, True, kind)
    except (Unresolved, PrecisionError) as error:
        return error


def _fixes(found: Found | None, digits: int) -> bool:
    return isinstance(found, arb) and is_accurate(found, digits + _MARGIN)


def _diverges(found: Found | None) -> bool:
    return isinstance(found, Lack) and found.words == DIVERGES


def _held_to_an_enclosure(expression: Expr, point: Point, digits: int, estimate: Found) -> Found:
    """A proved ball overrules an estimate where one comes cheaply, and stands in for one that failed."""
    is_ball = isinstance(estimate, arb)
    kinds = [sympy.Integral] if is_ball else [sympy.Integral, sympy.Sum, sympy.Product]
    if expression.has(*kinds) and not expression.has(sympy.oo, -sympy.oo, Held):
        work = Work(_WORK_TO_CHECK if is_ball else _WORK_TO_STAND_IN)
        try:
            proved = enclose_once(expression, point, min(digits, _CHECKED_DIGITS), work)
        except (NoBound, DomainError):
            return estimate
        if is_ball and not proved.overlaps(estimate):
            return enclose(expression, point, digits + 1)
        if not is_ball:
            with suppress(NoBound):
                return enclose(expression, point, digits + 1)
    return estimate


def exact_value(expression: Expr, point: Point) -> Fraction | None:
    """Ask only where the formula is known to have a value, since sympy takes 0 times anything for 0."""
    plain = _at_point(expression, point)
    return Fraction(plain.p, plain.q) if plain is not None and plain.is_Rational else None


def place(point: Point) -> str:
    values = ", ".join(f"{symbol} = {short_text(value)}" for symbol, value in point.items())
    return f" at {values}" if values else ""


def _spare_digits(expression: Expr, for_floats: bool) -> Iterator[int]:
    calls = {type(part).__name__ for part in parts_of_type(expression, Basic) if part.is_Function}
    is_elementary = calls <= _ELEMENTARY and not expression.has(*BOUND, Slope)
    most = (
        _SPARE_ELEMENTARY if is_elementary else _SPARE_SPECIAL if is_closed_form(expression) else _SPARE_SLOW
    )
    spare = _FIRST_SPARE
    while spare <= (_SPARE_SLOW if for_floats else most):
        yield spare
        spare *= 4


def _at_point(expression: Expr, point: Point) -> Expr | None:
    """The formula as sympy simplifies it at the point, if Arb bears out each sign that this rests on."""
    values = {symbol: sympy.Rational(value) for symbol, value in point.items()}
    with working_digits(15), suppress(ArithmeticError, ValueError, TypeError):
        if has_true_signs(expression, values):
            plain = evaluated(expression, values)
            return None if plain.has(sympy.zoo, sympy.nan, sympy.I) else plain
    return None
