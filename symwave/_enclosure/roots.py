"""A root, proved to exist and to be the only one in its range. The search for it only guesses."""

from fractions import Fraction
from typing import TYPE_CHECKING

import mpmath
from flint import arb, arb_series, ctx
from sympy import Expr, Symbol

from .._numeric.balls import to_ball, to_mpf
from .._numeric.roots import find_root
from .._precision import working_digits
from .values import (
    INFINITY,
    ZERO,
    NoBound,
    Span,
    Unsupported,
    Value,
    as_ball,
    as_span,
    between,
    rest_of,
    sign,
)

if TYPE_CHECKING:
    from .tree import Evaluator

_MOST_PIECES = 400


def root(evaluator: "Evaluator", body: Expr, variable: Symbol, low: Expr, high: Expr) -> Value:
    given = evaluator.used(body, variable)
    balls = {symbol: as_ball(v) if type(v) is arb_series else v for symbol, v in given.items()}
    equation = _Equation(evaluator.within(balls), body, variable)
    # The root must lie inside the narrowest range that the limits allow, and be alone in the widest.
    (least, first), (last, most) = (_ends(evaluator, end) for end in (low, high))
    found, bracket = equation.near(equation.guess(first, last))
    if not first < bracket.low < bracket.high < last:
        raise NoBound("a root is not known to lie inside its range")
    equation.exclude([(least, bracket.low), (bracket.high, most)])
    moving = [rest_of(value) for value in given.values() if type(value) is arb_series]
    if not moving:
        return found
    # Each block of coefficients follows from those before it, as the equation's own must be 0.
    length, slope, terms = moving[0].prec, equation.slope(found), [found]
    step = min((each.valuation() for each in moving if each.length()), default=length)
    terms += [ZERO] * (step - 1)
    while len(terms) < length:
        left = evaluator.within({**given, variable: arb_series(terms, prec=length)}).value(body)
        terms += [-left[k] / slope for k in range(len(terms), min(length, len(terms) + step))]
    return arb_series(terms, prec=length)


def _ends(evaluator: "Evaluator", end: Expr) -> tuple[arb, arb]:
    if end.is_Atom and end.is_infinite:
        return (INFINITY, INFINITY) if end.is_extended_positive else (-INFINITY, -INFINITY)
    span = as_span(evaluator.value(end))
    return span.low, span.high


class _Equation:
    def __init__(self, evaluator: "Evaluator", body: Expr, variable: Symbol) -> None:
        self._evaluator, self._body, self._variable = evaluator, body, variable

    def at(self, x: Value) -> Value:
        return self._evaluator.within({**self._evaluator.scope, self._variable: x}).value(self._body)

    def slope(self, x: arb) -> arb:
        return self._evaluator.series(self._body, self._variable, x, 2)[1]

    def guess(self, low: arb, high: arb) -> arb:
        scope = {s: v if type(v) is Fraction else as_ball(v).mid() for s, v in self._evaluator.scope.items()}
        # A box, its centre and their Taylor series all ask for the same guess.
        place = frozenset((symbol, as_ball(value).mid().man_exp()) for symbol, value in scope.items())
        key, memory = (self._body, place, str(low), str(high), ctx.prec), self._evaluator.work.memory
        if key not in memory:
            memory[key] = _Equation(self._evaluator.within(scope), self._body, self._variable).search(
                low, high
            )
        return memory[key]

    def search(self, low: arb, high: arb) -> arb:
        if low < 0 < high and _is_known(lambda: sign(self.at(Fraction(0))) == 0):
            return ZERO
        if (width := high - low).is_finite():
            # The equation may have no value at the very ends.
            low, high = low + width * 2 ** -(ctx.prec // 2), high - width * 2 ** -(ctx.prec // 2)
        try:
            with working_digits(int(ctx.prec / 3.33)):
                ends = (to_mpf(end) for end in (low, high))
                found = find_root(lambda x: to_mpf(as_ball(self.at(to_ball(x)))), *ends)
                return to_ball(mpmath.mpf(found)).mid()
        except Unsupported:
            raise
        except ArithmeticError:
            raise NoBound("no change of sign was found for a root") from None

    def near(self, guess: arb) -> tuple[arb, Span]:
        """A ball around a root, and a bracket in which it is the only one."""
        residual = as_ball(self.at(guess))
        reach = (residual / self.slope(guess)).abs_upper() * 1.25 + (1 if guess == 0 else abs(guess)) * arb(
            2
        ) ** (12 - ctx.prec)
        for _ in range(4):
            if not reach.is_finite():
                break
            bracket = Span(guess - reach, guess + reach)
            # By the mean value theorem, a Newton step that stays inside the bracket encloses a root.
            if sign(slope := self.slope(as_ball(bracket))):
                found = guess - residual / slope
                if bracket.low < found < bracket.high:
                    return found, bracket
            reach *= 2
        raise NoBound("a root could not be isolated")

    def exclude(self, pieces: list[tuple[arb, arb]]) -> None:
        """Show that the equation is continuous and not 0 on each of these."""
        outer = [pieces[0][0], pieces[-1][1]]
        for _ in range(_MOST_PIECES):
            if not pieces:
                return
            low, high = pieces.pop()
            span = Span(low, high, any(end == 0 and end in outer for end in (low, high)))
            if not (_is_known(self._has_one_sign, span) or _is_known(self._is_monotone_off_zero, span)):
                pieces += [(low, middle := between(low, high)), (middle, high)]
        raise NoBound("a root is not known to be the only one in its range")

    def _has_one_sign(self, span: Span) -> bool:
        return bool(sign(self.at(span)))

    def _is_monotone_off_zero(self, span: Span) -> bool:
        if not sign(self.slope(as_ball(span))):
            return False
        return {sign(self.at(span.low)), sign(self.at(span.high))} in ({1}, {-1})


def _is_known(test: Value, *arguments: Value) -> bool:
    try:
        return bool(test(*arguments))
    except Unsupported:
        raise
    except NoBound:
        return False
