"""The one rigorous evaluation of a formula as it is written. docs/internals/proofs.md says what it trusts.

Every result contains the true value. Whatever cannot be bounded raises `NoBound`, which says what that is.
"""

from collections.abc import Mapping
from fractions import Fraction

import sympy
from flint import arb
from sympy import Expr, Symbol

from .._expr.functions import Root
from .._expr.quantities import Held
from .tree import Evaluator
from .values import NoBound, Unsupported, Work, as_ball, precision

__all__ = ["NoBound", "enclose", "enclose_once"]

Point = Mapping[Symbol, Fraction | arb]

# How many digits may be added to those asked for: to a closed form, and to what is slower.
_SPARE, _SPARE_WITH_QUANTITIES, _SPARE_IF_SLOW = 10_000, 3500, 150
_MOST_WORK = 5_000_000


def enclose(expression: Expr, point: Point, digits: int) -> arb:
    """A ball around the value, with a radius of at most 10^-digits times its size.

    Where the point has inexact balls, the result holds for all their values, and may be wider.
    """
    calls = expression.atoms(Held)
    is_slow = expression.has(sympy.Integral, Root) or not all(call.stable_form(call.name) for call in calls)
    spare, work = _SPARE_IF_SLOW if is_slow else _SPARE_WITH_QUANTITIES if calls else _SPARE, Work(_MOST_WORK)
    is_exact = all(not isinstance(value, arb) or value.is_exact() for value in point.values())
    extra, last = 2, None
    while True:
        try:
            ball = enclose_once(expression, point, digits + extra, work)
        except NoBound as error:
            if isinstance(error, Unsupported) or extra >= spare // 4:
                raise
        else:
            with precision(digits):
                if ball.is_exact() or ball.rad() * arb(10) ** digits < ball.abs_lower():
                    return ball
                if not is_exact and last is not None and 2 * ball.rad() > last.rad():
                    return ball
                if extra >= spare:
                    what = "be told from 0" if ball.contains(0) else f"be enclosed to {digits} digits"
                    raise NoBound(f"the value cannot {what}: it lies in {ball.str(5)}")
            last = ball
        extra = min(spare, 3 * extra + 14)


def enclose_once(expression: Expr, point: Point, digits: int, work: Work | None = None) -> arb:
    """A ball around the value, from one evaluation at so many digits. It is wide where they cancel."""
    scope = {symbol: value if isinstance(value, arb) else Fraction(value) for symbol, value in point.items()}
    with precision(digits):
        return as_ball(Evaluator(scope, digits, work or Work(_MOST_WORK)).value(expression))
