"""A formula near an end, where bisection would never finish: x = end + 1/X, or x = X, for X >= start.

It is expanded in a few exact terms, which cancel exactly, and a remainder that is bounded for all those X.
"""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction
from functools import cmp_to_key, lru_cache, reduce
from typing import TYPE_CHECKING, Any, NamedTuple

import sympy
from flint import arb
from sympy import Expr, Rational, S, Symbol

from . import scales
from .expansions import IDENTITIES, REFLECTIONS, SOME, Z, far_out, near_pole
from .functions import power
from .scales import UNIT, Scale, X, compared, constant, constant_sign, times
from .values import INFINITY, ZERO, NoBound, OutOfWork, Span, Value, as_ball, as_fraction, as_span, sign

if TYPE_CHECKING:
    from .tree import Evaluator

_BY_SIZE = cmp_to_key(compared)
_LONGEST_NUMBER = 2000  # bits


class Germ(NamedTuple):
    """The sum of exact terms, largest first, and of a last scale times some number in a ball."""

    terms: tuple[tuple[Scale, Expr], ...] = ()
    rest: tuple[tuple[Scale, arb], ...] = ()

    @property
    def scale(self) -> Scale:
        return (*self.terms, *self.rest, (UNIT,))[0][0]

    @property
    def limit(self) -> Expr | None:
        """Exactly, if it is known."""
        if compared(self.scale) < 0 or self == Germ():
            return S.Zero
        if not self.terms:
            return None
        return self.terms[0][1] if self.scale == UNIT else constant_sign(self.terms[0][1]) * S.Infinity


def exactly(value: Expr, scale: Scale = UNIT) -> Germ:
    return Germ(((scale, value),) if value != 0 else ())


class End:
    """Arithmetic on germs of at most `count` terms, for X >= start >= 3."""

    def __init__(self, evaluator: "Evaluator", start: arb, count: int) -> None:
        self._evaluator, self._start, self._count = evaluator, start, count
        self._ranges: dict[Scale, arb] = {UNIT: arb(1)}

    def expanded(self, formula: Expr, variable: Symbol, end: Expr, side: int) -> Germ:
        """Just above the end if `side` is 1, and just below it if that is -1."""
        scope = {
            symbol: exactly(Rational(v)) if type(v) is Fraction else Germ((), ((UNIT, as_ball(v)),))
            for symbol, v in self._evaluator.used(formula, variable).items()
        }
        step = exactly(S(-side), X) if end.is_infinite else exactly(S(side), times(UNIT, X, S.NegativeOne))
        return self._of(
            formula, scope | {variable: step if end.is_infinite else self._sum([exactly(end), step])}
        )

    def factor(self, germ: Germ, scale: Scale) -> arb:
        """A ball around germ / scale."""
        parts = [*((each, constant(value)) for each, value in germ.terms), *germ.rest]
        return sum((ball * self._range(times(each, scale, S.NegativeOne)) for each, ball in parts), ZERO)

    def sign(self, germ: Germ) -> int | None:
        return sign(self.factor(germ, germ.scale))

    def _range(self, scale: Scale) -> arb:
        if scale not in self._ranges:
            if compared(scale) > 0:
                raise NoBound("a term grows without bound")
            self._ranges[scale] = ZERO.union(scales.largest(scale, self._start))
        return self._ranges[scale]

    def _span(self, germ: Germ) -> Value:
        if compared(germ.scale) <= 0:
            return as_span(self.factor(germ, UNIT))
        size = self.factor(germ, germ.scale) / self._range(times(UNIT, germ.scale, S.NegativeOne)).upper()
        return Span(-INFINITY if not size > 0 else size, INFINITY if not size < 0 else size)

    def _germ(self, terms: Iterable[tuple[Scale, Expr]], rest: Iterable[tuple[Scale, arb]]) -> Germ:
        gathered = defaultdict(list)
        for scale, value in terms:
            gathered[scale].append(value)
        kept: list[tuple[Scale, Expr]] = []
        rest = [(scale, ball) for scale, ball in rest if not ball.is_zero()]
        last = max((scale for scale, _ in rest), key=_BY_SIZE, default=None)
        for scale in sorted(gathered, key=_BY_SIZE, reverse=True):
            if (value := self._tidied(sympy.Add(*gathered[scale]))) == 0:
                continue
            is_above = last is None or compared(scale, last) > 0
            if is_above and len(kept) < self._count:
                kept.append((scale, value))
            else:
                last = scale if is_above else last
                rest.append((scale, constant(value)))
        return Germ(tuple(kept), () if last is None else ((last, self.factor(Germ((), tuple(rest)), last)),))

    def _tidied(self, value: Expr) -> Expr:
        self._evaluator.work.spend(8 if value.is_Rational else 40 * (1 + len(value.args)))
        if value.is_Rational or not constant(value := value.expand()).contains(0):
            return value
        self._evaluator.work.spend(1000)
        return sympy.cancel(sympy.expand_log(value, factor=True)).expand()

    def _sum(self, germs: list[Germ]) -> Germ:
        return self._germ((t for germ in germs for t in germ.terms), (r for germ in germs for r in germ.rest))

    def _product(self, left: Germ, right: Germ) -> Germ:
        rest = [
            (times(scale, other.scale), ball * self.factor(other, other.scale))
            for one, other in ((left, right), (right, Germ(left.terms)))
            for scale, ball in one.rest
        ]
        self._evaluator.work.spend(2 * len(left.terms) * len(right.terms))
        return self._germ(((times(s, t), a * b) for s, a in left.terms for t, b in right.terms), rest)

    def _of(self, node: Any, known: dict[Any, Germ]) -> Germ:
        if node not in known:
            try:
                known[node] = self._new(node, known)
            except OutOfWork:
                raise
            except NoBound:
                # It may yet be bounded, as a sine is.
                scope = {symbol: self._span(known[symbol]) for symbol in node.free_symbols}
                known[node] = Germ((), ((UNIT, as_ball(self._evaluator.within(scope).value(node))),))
        return known[node]

    def _new(self, node: Any, known: dict[Any, Germ]) -> Germ:
        if node.is_Atom:
            constant(node)
            return exactly(Rational(node) if node.is_Float else node)
        if not (node.is_Add or node.is_Mul or node.is_Pow or node.is_Function) or node.is_Piecewise:
            raise NoBound(f"{type(node).__name__} has no expansion")
        *first, last = parts = [self._of(part, known) for part in node.args]
        if node.is_Add or node.is_Mul:
            return self._sum(parts) if node.is_Add else reduce(self._product, parts)
        if node.is_Pow:
            if (exponent := _exact(last)) is not None:
                return self._power(first[0], exponent)
            return self._exp(self._product(last, self._log(first[0])))
        if isinstance(node, sympy.exp | sympy.log):
            return self._exp(last) if isinstance(node, sympy.exp) else self._log(last)
        if isinstance(node, sympy.Abs) and (way := self.sign(last)) is not None:
            return self._product(exactly(S(way)), last)
        if None in (given := [_exact(part) for part in first]):
            raise NoBound(f"{type(node).__name__} has no expansion in its first argument")
        return self._function(node.func, given, last)

    def _function(self, head: Any, first: list[Any], z: Germ) -> Germ:
        name, limit = head.__name__, z.limit
        formula = None if first else IDENTITIES.get(name)
        if limit is None:
            raise NoBound(f"the argument of {name} has no known limit")
        if limit.is_finite:
            step = self._sum([z, exactly(-limit)])
            try:
                return self._taylor(head(*first, Z, evaluate=False), limit, step)
            except NoBound:
                if self.sign(step) == 1 and self.factor(step, UNIT) < 1:
                    formula = formula or near_pole(name, first, limit, self._count)
        elif limit < 0:
            formula = formula or REFLECTIONS.get(name)
        elif (far := far_out(name, first, self._count)) and self._span(z).low > constant(S(far[1])):
            formula = far[0]
        if formula is None:
            raise NoBound(f"{name} has no expansion here")
        return self._of(formula, {Z: z, SOME: Germ((), ((UNIT, arb(0, 1)),))})

    def _taylor(self, function: Expr, centre: Expr, step: Germ) -> Germ:
        """Taylor's theorem, with Lagrange's remainder. sympy gives the exact terms, and Arb checks each."""
        count = self._count + 1 if step != Germ() else 1
        balls = self._evaluator.series(function, Z, constant(centre), count)
        terms: list[Expr] = []
        with suppress(NoBound):
            while len(terms) < count and constant(term := _term(function, centre, len(terms))).overlaps(
                balls[len(terms)]
            ):
                terms.append(term)
        around = constant(centre) + self.factor(step, UNIT).union(ZERO)
        last = self._evaluator.series(function, Z, around, len(terms) + 1)[len(terms)]
        result = Germ((), ((UNIT, last),))
        for term in reversed(terms):
            result = self._sum([exactly(term), self._product(result, step)])
        return result

    def _relative(self, germ: Germ) -> Germ:
        """The germ over its first term, less 1."""
        scale, value = germ.terms[0]
        return self._product(
            Germ(germ.terms[1:], germ.rest), exactly(1 / value, times(UNIT, scale, S.NegativeOne))
        )

    def _power(self, base: Germ, exponent: Expr) -> Germ:
        if exponent.is_Integer and 0 < exponent <= 8:
            return reduce(self._product, [base] * int(exponent))
        scale = times(UNIT, base.scale, exponent)
        # This also shows that the power has a real value.
        size = power(self.factor(base, base.scale), self._evaluator.value(exponent))
        if not base.terms or _is_long(base.terms[0][1], exponent):
            return Germ((), ((scale, as_ball(size)),))
        series = self._taylor(sympy.Pow(Z, exponent, evaluate=False), S.One, self._relative(base))
        return self._product(exactly(base.terms[0][1] ** exponent, scale), series)

    def _log(self, germ: Germ) -> Germ:
        if self.sign(germ) != 1:
            raise NoBound("the argument of a logarithm is not known to be positive")
        growing = scales.logarithm(germ.scale)
        if not germ.terms:
            return self._germ(growing, [(UNIT, germ.rest[0][1].log())])
        series = self._taylor(sympy.log(Z), S.One, self._relative(germ))
        return self._sum([self._germ([*growing, (UNIT, sympy.log(germ.terms[0][1]))], []), series])

    def _exp(self, germ: Germ) -> Germ:
        large = [(scales.as_growth(scale), value) for scale, value in germ.terms if compared(scale) > 0]
        if any(growth is None for growth, _ in large) or any(compared(scale) > 0 for scale, _ in germ.rest):
            return Germ((), ((self._above_exp(germ), ZERO.union(arb(1))),))
        scale = scales.scale_of(large)  # type: ignore[arg-type]
        small = Germ(germ.terms[len(large) :], germ.rest)
        if (limit := small.limit) is None:
            return Germ((), ((scale, as_ball(self.factor(small, UNIT).exp())),))
        series = self._taylor(sympy.exp(Z), S.Zero, self._sum([small, exactly(-limit)]))
        return self._product(exactly(sympy.exp(limit), scale), series)

    def _above_exp(self, germ: Germ) -> Scale:
        if growth := scales.as_growth(germ.scale):
            return scales.scale_of([(growth, Rational(as_fraction(self.factor(germ, germ.scale).upper())))])
        if self.sign(self._sum([germ, exactly(S.One, X)])) != -1:
            raise NoBound("an exponential grows too fast")
        return (((Fraction(1), Fraction(0)), S.NegativeOne),)


def _exact(germ: Germ) -> Expr | None:
    return germ.limit if not germ.rest and len(germ.terms) < 2 and germ.scale == UNIT else None


def _is_long(base: Expr, exponent: Expr) -> bool:
    sizes = (max(abs(part.p), part.q).bit_length() - 1 for part in base.atoms(Rational))
    return bool(abs(constant(exponent)) * sum(sizes) > _LONGEST_NUMBER)


@lru_cache(maxsize=4096)
def _term(function: Expr, centre: Expr, order: int) -> Expr:
    if abs(constant(centre)) > 1000 and function.has(
        sympy.gamma, sympy.loggamma, sympy.factorial, sympy.polygamma
    ):
        raise NoBound("sympy would work out a huge factorial")
    return _derivative(function, order).xreplace({Z: centre}) / sympy.factorial(order)


@lru_cache(maxsize=1024)
def _derivative(function: Expr, order: int) -> Expr:
    return _derivative(function, order - 1).diff(Z).expand() if order else function


def tail(evaluator: "Evaluator", body: Expr, variable: Symbol, end: arb, inner: arb) -> arb:
    """A ball around the integral over the last stretch of a range, between `inner` and its `end`."""
    side = 1 if end < inner else -1
    start = (1 / abs(inner - end) if end.is_finite() else -side * inner).lower()
    if not start >= 3:
        raise NoBound("the last stretch of an integral is too long")
    arithmetic = End(evaluator, start, 4)
    germ = arithmetic.expanded(
        body, variable, Rational(as_fraction(end)) if end.is_finite() else S.Infinity, side
    )
    # The integrand in X is at most a constant times X^-(1 + spare).
    for spare in (Rational(1), Rational(1, 4), Rational(1, 64)):
        scale = times(UNIT, X, (1 if end.is_finite() else -1) - spare)
        if compared(germ.scale, scale) <= 0 or germ == Germ():
            return arithmetic.factor(germ, scale).union(ZERO) * start ** -constant(spare) / constant(spare)
    raise NoBound("its integrand is not known to fall fast enough")
