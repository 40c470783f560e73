"""Integrals by Gauss-Legendre panels, each with a proved error.

On a panel of width w the n-point rule errs by c w^(2n+1) n!^4 / ((2n+1) (2n)!^2), where c is the integrand's
Taylor coefficient of order 2n at some point of the panel. So only real values are needed, and no callback of
Arb's, which can lose an exception.
"""

import heapq
from fractions import Fraction
from itertools import count
from typing import TYPE_CHECKING

from flint import arb, arb_series, ctx
from sympy import Dummy, Expr, Symbol

from ..certified._shared import legendre
from .ends import tail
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
    composed,
    minus,
    product,
    rest_of,
    terms_needed,
    total,
)

if TYPE_CHECKING:
    from .tree import Evaluator

_MOST_PANELS = 3000
_MOST_FAILURES = 150
_FARTHEST = 2**1000
_START, _WIDTH = Dummy("start"), Dummy("width")


def integral(evaluator: "Evaluator", body: Expr, variable: Symbol, low: Expr, high: Expr) -> Value:
    given = evaluator.used(body, variable)
    integrand = _Integrand(evaluator.within(given), body, variable)
    ends = [_limit(evaluator, end) for end in (low, high)]
    if integrand.length and arb_series in map(type, ends):
        # Both the integrand and a limit move, so the range is mapped to [0, 1].
        width = minus(ends[1], ends[0])
        mapped = _Integrand(evaluator.within({**given, _START: ends[0], _WIDTH: width}), body, variable, True)
        return product([width, mapped.between(ZERO, arb(1))])
    first, last = (end if _is_infinite(end) else as_ball(end).mid() for end in ends)
    main = (
        integrand.between(first, last)
        if first <= last
        else product([arb(-1), integrand.between(last, first)])
    )
    return minus(total([main, integrand.beyond(last, ends[1])]), integrand.beyond(first, ends[0]))


def _limit(evaluator: "Evaluator", end: Expr) -> Value:
    if end.is_Atom and end.is_infinite and end.is_extended_real:
        return INFINITY if end.is_extended_positive else -INFINITY
    return evaluator.value(end)


def _is_infinite(end: Value) -> bool:
    return type(end) is arb and end.is_exact() and not end.is_finite()


class _Integrand:
    def __init__(self, evaluator: "Evaluator", body: Expr, variable: Symbol, is_mapped: bool = False) -> None:
        self._evaluator, self._body, self._variable, self._is_mapped = evaluator, body, variable, is_mapped
        # That of the series among the other variables, if there are any.
        self.length = max((v.prec for v in evaluator.scope.values() if type(v) is arb_series), default=0)
        self._nodes = 5 if self.length else min(60, evaluator.digits // 2 + 3)

    def at(self, x: Value, scope: dict | None = None) -> Value:
        scope = scope or dict(self._evaluator.scope)
        x = total([scope[_START], product([scope[_WIDTH], x])]) if self._is_mapped else x
        return self._evaluator.within({**scope, self._variable: x}).value(self._body)

    def beyond(self, middle: arb, end: Value) -> Value:
        """The integral from the middle of a limit to the limit itself."""
        if _is_infinite(end) or (type(end) is not arb_series and as_ball(end).is_exact()):
            return Fraction(0)
        ball = as_ball(end)
        near = product([self.at(ball if self.length else as_span(end)), ball - middle])
        if type(end) is not arb_series:
            return near
        series = self._evaluator.series(self._body, self._variable, ball, terms_needed(end))
        return rest_of(composed(series.integral(), end)) + as_ball(near)

    def between(self, low: arb, high: arb) -> Value:
        """The panel with the largest error is cut in two, until the errors no longer matter."""
        if low == high:
            return Fraction(0)
        heap: list = []
        order, failures, waiting = count(), 0, [(low, high)]
        tolerance = arb(10) ** -self._evaluator.digits
        for _ in range(_MOST_PANELS):
            for left, right in waiting:
                try:
                    value, error = self._panel(left, right, (low, high))
                except NoBound as trouble:
                    if isinstance(trouble, Unsupported):
                        raise
                    if max(-left, right) == INFINITY and max(left, -right) > _FARTHEST:
                        raise Unsupported(
                            f"the infinite tail of an integral cannot be bounded: {trouble}"
                        ) from None
                    if (failures := failures + 1) > _MOST_FAILURES:
                        raise NoBound(
                            f"an integral cannot be bounded near {left.str(5, radius=False)}: {trouble}"
                        ) from None
                    value, error = ZERO, INFINITY
                heapq.heappush(heap, (-error, -next(order), left, right, value))
            worst = -heap[0][0]
            if worst.is_finite() and (len(heap) < 32 or len(heap) % 16 == 0):
                balls = [as_ball(panel[-1]) for panel in heap]
                errors = -sum(panel[0] for panel in heap)
                size, spread = sum(ball.abs_lower() for ball in balls), sum(ball.rad() for ball in balls)
                if errors <= size * tolerance or 8 * errors <= spread:
                    break
            _, _, left, right, _ = heap[0]
            if not left < (middle := between(left, right)) < right or len(heap) == _MOST_PANELS:
                break
            heapq.heappop(heap)
            waiting = [(left, middle), (middle, right)]
        if not heap[0][0].is_finite():
            raise NoBound(f"an integral cannot be bounded near {heap[0][2].str(5, radius=False)}")
        return total([panel[-1] for panel in heap])

    def _panel(self, left: arb, right: arb, ends: tuple[arb, arb]) -> tuple[Value, arb]:
        """The integral with its error included, and the size of the error."""
        try:
            return self._plain_panel(left, right)
        except NoBound as trouble:
            is_first, is_last = left == ends[0], right == ends[1]
            if self.length or is_first == is_last or isinstance(trouble, Unsupported):
                raise
        stretch = (left, right) if is_first else (right, left)
        bound = tail(self._evaluator, self._body, self._variable, *stretch)
        return bound, bound.rad()

    def _plain_panel(self, left: arb, right: arb) -> tuple[Value, arb]:
        if not (left.is_finite() and right.is_finite()):
            raise NoBound("its range is infinite")
        n, width = self._nodes, right - left
        try:
            scale = width ** (2 * n + 1) * arb.fac_ui(n) ** 4 / ((2 * n + 1) * arb.fac_ui(2 * n) ** 2)
            error = self._coefficient(left.union(right), 2 * n) * scale
            nodes = legendre(n, ctx.prec)
            values = [product([self.at(left + width * (1 + x) / 2), width * w / 2]) for x, w in nodes]
            return total([*values, error]), as_ball(error).abs_upper()
        except NoBound as trouble:
            if self.length or isinstance(trouble, Unsupported):
                raise
        # The value at the one point 0 does not matter.
        crude = as_ball(product([self.at(Span(left, right, left == 0 or right == 0)), width]))
        return crude, crude.rad()

    def _coefficient(self, x: arb, order: int) -> Value:
        """The Taylor coefficient of this order, which is itself a series if the other variables are."""
        if not self.length:
            return self._evaluator.series(self._body, self._variable, x, order + 1)[order]
        # Two variables in one series: x^i z^j stands at (i + j) * size + j.
        size = order + self.length

        def packed(terms: list[arb], step: int) -> arb_series:
            spread = [ZERO] * (step * len(terms))
            spread[::step] = terms
            return arb_series(spread, prec=size * size)

        scope = {
            symbol: packed(value.coeffs(), size + 1) if type(value) is arb_series else value
            for symbol, value in self._evaluator.scope.items()
        }
        found = self.at(packed([x, arb(1)], size), scope)
        terms = (
            [found[(order + j) * size + j] for j in range(self.length)] if type(found) is arb_series else []
        )
        return arb_series(terms, prec=self.length)
