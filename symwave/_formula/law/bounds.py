"""Proved enclosures for the rank-th highest of n values of a law: the work of `certified`.

They rest on the formula's being a law, so that sf falls. A moment is an integral of sf itself, not of the
density as in `precise`. Of `precise` they take only hints: where to cut an integral, and where a root lies.
"""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

import sympy
from flint import arb
from sympy import Expr, Integral, Rational, Symbol, oo

from ..._enclosure import NoBound, enclose_once
from ..._enclosure.tree import Evaluator
from ..._enclosure.values import INFINITY, ONE, ZERO, Span, Work, as_fraction, as_span, precision
from ..._enclosure.values import Unsupported as Unbounded
from ..._expr.special import betainc
from ..._numeric.balls import to_ball, widened
from ..._precision import working_digits
from .curve import OFF_JOINS, Curve, Rank
from .model import ways

_UP_TO_ONE = Span(ZERO, ONE)


def _term(factor: Fraction, sf: Expr, above: int, below: Fraction) -> Expr:
    """Nothing is multiplied out."""
    pairs = ((sf, above), (1 - sf, below))
    powers = (sympy.Pow(base, Rational(count), evaluate=False) for base, count in pairs if count)
    return sympy.Mul(Rational(factor), *powers, evaluate=False)


def below(law: Rank, sf: Expr) -> Expr:
    """The chance that fewer than `rank` of n values exceed x."""
    return sympy.Add(*(_term(ways(law.n, j), sf, j, law.n - j) for j in range(law.rank)), evaluate=False)


def density(law: Rank, sf: Expr) -> Expr:
    return _term(law.rank * ways(law.n, law.rank), sf, law.rank - 1, law.n - law.rank)


def converges(curve: Curve, side: int, r: int, count: Fraction) -> bool:
    """Whether a power is proved to bound an endless tail, so that a moment converges."""
    x, sf = curve.model.x, curve.pieces[-(side > 0)].sf
    with precision(30):
        tail = sf if side > 0 else 1 - sf.xreplace({x: -x})
        return any(_beyond(tail, x, Fraction(10**k), r, to_ball(count)).is_finite() for k in (3, 30))


def at_point(curve: Curve, formula: Callable[[Expr], Expr], x: Fraction, digits: int) -> arb:
    """A formula in sf, at a point that is proved to lie inside a piece."""
    for piece in curve.pieces:
        if is_below(piece.low, Rational(x), digits) and is_below(Rational(x), piece.high, digits):
            return enclose_once(formula(piece.sf), {curve.model.x: x}, digits)
    raise NoBound("a point cannot be told from an end of the law")


def is_below(one: Expr, other: Expr, digits: int) -> bool:
    if one.is_infinite or other.is_infinite:
        return one == -oo or other == oo
    return one == other or enclose_once(other - one, {}, digits) > 0


def root(curve: Curve, rising: Callable[[Expr], Expr], hint: arb, digits: int) -> arb:
    """The hint, if a formula in sf is proved to change its sign there."""
    with precision(2 * digits):
        ends = [as_fraction(end) for end in (hint.lower(), hint.upper())]
    for more in (2 * digits, 4 * digits + 700):
        with suppress(NoBound):
            if at_point(curve, rising, ends[0], more) < 0 < at_point(curve, rising, ends[1], more):
                return hint
    at_point(curve, rising, ends[0], 2 * digits)  # it may say what cannot be bounded
    raise NoBound("no change of sign is proved at the root")


def moment(curve: Curve, law: Rank, r: int, digits: int) -> arb:
    """c^r, plus the integral of r x^(r - 1) P(above x) beyond c, less that with P(below x) before c."""
    x, pieces = curve.model.x, curve.pieces
    working = digits + len(str(int(law.n))) + 5
    if any(piece.sf.has(Integral, betainc) for piece in pieces):
        raise Unbounded("a moment of a law whose formula is an integral or a betainc cannot be bounded")
    middle = _cut(curve, law, 0)
    with precision(working):
        total = to_ball(middle) ** r
    for side in (-1, 1):
        cut, rest = _tail(curve, law, r, side, middle, digits)
        # Far out, the chance is a small difference, and is multiplied by a large power.
        lost = max(0, r * (len(str(int(abs(cut)))) - len(str(int(abs(middle))))))
        low, high = map(Rational, sorted((middle, cut)))
        for piece in pieces:
            first = low if is_below(piece.low, low, working) else piece.low
            last = high if is_below(high, piece.high, working) else piece.high
            if not is_below(last, first, working):
                chance = below(law, piece.sf)
                body = sympy.Mul(r * x ** (r - 1), 1 - chance if side > 0 else chance, evaluate=False)
                part = enclose_once(Integral(body, (x, first, last)), {}, working + lost)
                with precision(working):
                    total = total + side * part
        with precision(working):
            total = widened(total, rest)
    return total


def _cut(curve: Curve, law: Rank, odds: int) -> Fraction:
    with working_digits(50):
        piece, u = curve.place(arb(odds + OFF_JOINS), 20, law)
        far = min(int(abs(float(u))), 3000) if any(end.is_finite() for end in curve.ends(piece)) else 0
    with working_digits(50 + far):
        return as_fraction(curve.node(piece, u.mid()).x.mid())


def _tail(curve: Curve, law: Rank, r: int, side: int, middle: Fraction, digits: int) -> tuple[Fraction, arb]:
    """A cut so far out that what lies beyond is proved not to matter, and a bound for that."""
    x, piece = curve.model.x, curve.pieces[-(side > 0)]
    (end, inner), odds = (piece.low, piece.high)[::-side], int(2.4 * digits) + 6
    if r < 0 and end == 0:
        raise Unbounded("a negative moment cannot be bounded next to x = 0")
    for _ in range(8):
        cut = _cut(curve, law, side * odds)
        working = 2 * digits + odds + len(str(int(law.n)))
        if end.is_infinite:
            with precision(30):
                join = abs(enclose_once(inner, {}, 30)) if inner.is_finite else ZERO
                is_inside = is_below(
                    *(piece.low, Rational(cut)) if side > 0 else (Rational(cut), piece.high), 30
                )
                cut = cut if side * cut > 0 and is_inside else side * as_fraction((join + odds).upper())
                sf = piece.sf if side > 0 else 1 - piece.sf.xreplace({x: -x})
                count = law.rank if side > 0 else law.n - law.rank + 1
                # The chance of being beyond x is at most this factor times sf^count.
                factor = to_ball(law.rank * ways(law.n, law.rank) / count)
                rest = _beyond(sf, x, abs(cut), r, to_ball(count)) * factor
        else:
            chance = at_point(curve, lambda sf: below(law, sf), cut, working)
            last = enclose_once(end, {}, working)
            with precision(working):
                steepest = (
                    max((abs(each) ** (r - 1)).upper() for each in (last, to_ball(cut))) if r != 1 else 1
                )
                rest = abs(r) * steepest * abs(last - to_ball(cut)) * (1 - chance if side > 0 else chance)
        with precision(30):
            size = abs(to_ball(middle)) + abs(to_ball(_cut(curve, law, 1) - middle))
            if rest * arb(10) ** digits < size**r:
                return cut, rest
        odds *= 2
    raise Unbounded(f"the {'upper' if side > 0 else 'lower'} tail of the moment cannot be bounded")


def _beyond(sf: Expr, x: Symbol, cut: Fraction, r: int, count: arb) -> arb:
    """A bound for the integral of |r| x^(r - 1) sf^count from the cut on, from a power that bounds sf."""
    best = INFINITY
    for formula, is_density in ((sf, False), (sf.diff(x), True)):
        with suppress(NoBound):
            sizes = _Sizes(x, cut)
            found = sizes(formula.rewrite([sympy.cosh, sympy.sinh, sympy.tanh], sympy.exp))
            size, decay = abs(found.span).high, -to_ball(found.power) - max(found.logs, 0) / sizes.log_scale
            if is_density:
                size, decay = size * to_ball(cut) / (decay - 1), decay - 1
            if size.is_finite() and decay > 0 and count * decay > r:
                bound = abs(r) * to_ball(cut) ** r * size.upper() ** count / (count * decay - r)
                best = min(best, bound.upper()) if bound.is_finite() else best
    return best


class _Size(NamedTuple):
    """For all x from the cut on, a value lies in y^power g^logs span.

    Here y = x / cut, and g = 1 + ln(y) / log_scale. So 1 <= g <= y^(1 / log_scale).
    """

    power: Fraction
    logs: int
    span: Span


class _Sizes:
    def __init__(self, x: Symbol, cut: Fraction) -> None:
        self._x, self._cut = x, to_ball(cut)
        self.log_scale = abs(self._cut.log()).max(1).upper()
        self._plain = Evaluator({x: Span(self._cut, INFINITY)}, 20, Work(10**5))

    def __call__(self, node: Expr) -> _Size:
        if node == self._x:
            return _Size(Fraction(1), 0, as_span(self._cut))
        if node.has(self._x):
            with suppress(NoBound):
                return self._combined(node)
        return _Size(Fraction(0), 0, as_span(self._plain.value(node)))

    def _combined(self, node: Expr) -> _Size:
        first, *others = parts = [self(part) for part in node.args[: 1 if node.is_Pow else None]]
        if node.is_Mul:
            for other in others:
                first = _Size(first.power + other.power, first.logs + other.logs, first.span * other.span)
            return first
        if node.is_Add:
            power, logs = max(part[:2] for part in parts)
            spans = [part.span if part[:2] == (power, logs) else part.span * _UP_TO_ONE for part in parts]
            if all(
                p.logs <= logs or to_ball(power - p.power) * self.log_scale > p.logs - logs for p in parts
            ):
                return _Size(power, logs, sum(spans[1:], spans[0]))
        elif node.is_Pow and type(exponent := self._plain.value(node.exp)) is Fraction:
            if (first.logs * exponent).denominator == 1:
                span = self._plain.within({self._x: first.span}).value(self._x**node.exp)
                return _Size(first.power * exponent, int(first.logs * exponent), as_span(span))
        elif isinstance(node, sympy.exp) and first.span.lacks_zero and first[:2] > (0, 0) and first.logs >= 0:
            # y^power g^logs >= 1 + (power + logs / log_scale) ln(y).
            least = abs(first.span).low
            rate = as_fraction(
                (least * (to_ball(first.power) + first.logs / self.log_scale)).min(10**9).lower()
            )
            if first.span.high < 0:
                return _Size(-rate, 0, Span(ZERO, (-least).exp()))
            if first.span.low > 0:
                return _Size(rate, 0, Span(least.exp(), INFINITY))
        elif isinstance(node, sympy.log) and first.power > 0 and not first.logs and first.span.low > 0:
            # It is ln(span) + power log_scale (g - 1): g times a mean of those two.
            ends = [first.span.low.log(), first.span.high.log(), to_ball(first.power) * self.log_scale]
            if all(end.is_finite() for end in ends):
                return _Size(Fraction(0), 1, Span(min(e.lower() for e in ends), max(e.upper() for e in ends)))
        raise NoBound("no power bounds it")
