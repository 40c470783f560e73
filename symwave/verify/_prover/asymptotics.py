"""Limits and orders of formulas, from their exact expansions. `sympy.series` and `limit` are never asked."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import reduce
from typing import Any, NamedTuple

import sympy
from sympy import Add, Dummy, Expr, S, Symbol, cos, exp, log, pi, sin, sqrt

from ... import symbolic
from ..._expr import special
from ..._expr.functions import normal_cdf
from ..._expr.quantities import Held
from ..._language.building import evaluated
from ..._language.derivatives import carried_out, closed_form
from .expansions import ONE, Arithmetic, Expansion, as_formula
from .field import vanishes
from .region import QUOTIENTS, Region, Span, Unproved

_LENGTHS = (3, 4, 6, 10)
_X = Dummy("X", positive=True)
_SAME: dict[Any, Callable[..., Expr]] = {
    **QUOTIENTS,
    sympy.sinh: lambda u: (exp(u) - exp(-u)) / 2,
    sympy.cosh: lambda u: (exp(u) + exp(-u)) / 2,
    sympy.tanh: lambda u: 1 - 2 / (exp(2 * u) + 1),
    sympy.sinc: lambda u: sin(u) / u,
    sympy.asinh: lambda u: log(u + sqrt(u**2 + 1)),
    sympy.acosh: lambda u: 2 * log(sqrt((u + 1) / 2) + sqrt((u - 1) / 2)),
    sympy.atanh: lambda u: (log(1 + u) - log(1 - u)) / 2,
    sympy.asin: lambda u: sympy.atan(u / sqrt(1 - u**2), evaluate=False),
    sympy.acos: lambda u: pi / 2 - sympy.asin(u),
    sympy.erf: lambda u: 1 - 2 * normal_cdf(-sqrt(2) * u),
    sympy.erfc: lambda u: 2 * normal_cdf(-sqrt(2) * u),
    sympy.factorial: lambda n: sympy.gamma(n + 1),
    sympy.binomial: lambda n, k: sympy.gamma(n + 1) / sympy.gamma(k + 1) / sympy.gamma(n - k + 1),
    sympy.beta: lambda a, b: sympy.gamma(a) * sympy.gamma(b) / sympy.gamma(a + b),
    sympy.harmonic: lambda n, s=S.One: _polygamma_sum(s, S.One) - _polygamma_sum(s, n + 1),
}


def _polygamma_sum(s: Expr, z: Expr) -> Expr:
    if not (s.is_Integer and s > 0):
        raise Unproved
    return (-1) ** s * sympy.polygamma(s - 1, z) / sympy.factorial(s - 1)


class Way(NamedTuple):
    """A variable on its way to a limit. `side` is the sign of an infinite one, or of the way there."""

    symbol: Symbol
    target: Expr
    side: int

    def scale(self) -> Expr:
        """What grows on the way."""
        return self.side * self.symbol if self.target.is_infinite else self.side / (self.symbol - self.target)


def limit(formula: Expr, way: Way, region: Region) -> Expr:
    """The finite limit, for all values of the other variables."""
    for expander in _expanders(way, region):
        with suppress(Unproved):
            large, constant, _ = expander.split(expander.whole(formula))
            if large or constant.has(*expander.waves.values()):
                break
            return constant
    raise Unproved


class Excess(NamedTuple):
    """The leading term of a difference, `coefficient` times `order`, if it is too large. Otherwise 0."""

    coefficient: Expr
    order: Expr
    # That term's coefficient on the right side, and the series of catalog quantities that were used.
    claimed: Expr
    trusted: set[str]


def excess(gap: Expr, right: Expr, bound: Expr, way: Way, region: Region, strictly: bool) -> Excess:
    """What keeps the gap between two sides from being O(bound), or `strictly` o(bound)."""
    for expander in _expanders(way, region):
        with suppress(Unproved):
            scale = expander.trimmed(expander.whole(bound))
            if not (scale.terms and expander.region.is_nonzero(scale.terms[0][1])):
                continue
            found = expander.trimmed(expander.whole(gap))
            if found.size is None or expander.compare(found.size, scale.terms[0][0]) < 1 - strictly:
                return Excess(S.Zero, S.One, S.Zero, expander.trusted)
            if found.terms and not found.terms[0][1].has(*expander.waves.values()):
                (order, coefficient), (terms, error) = found.terms[0], expander.whole(right)
                if error is None or expander.compare(error, order) < 0:
                    claimed = dict(terms).get(order, S.Zero)
                    return Excess(coefficient, as_formula(order, way.scale()), claimed, expander.trusted)
    raise Unproved


def _expanders(way: Way, region: Region) -> Iterator["_Expander"]:
    # What is bounded by the moving variable is given the whole line.
    spans = {s: span for s, span in region.spans.items() if not sympy.Tuple(*span[:2]).has(way.symbol)}
    fixed = Region({}, {s: span for s, span in spans.items() if s != way.symbol})
    return (_Expander(way, fixed, length) for length in _LENGTHS)


class _Expander(Arithmetic):
    def __init__(self, way: Way, region: Region, length: int) -> None:
        super().__init__(region, length, lambda coefficient: vanishes(coefficient, region))
        self._way, self._known = way, dict[Expr, Expansion]()
        # A sine that never settles stands as an unknown between -1 and 1.
        self.waves: dict[Expr, Symbol] = {}
        self.trusted: set[str] = set()

    def whole(self, formula: Expr) -> Expansion:
        symbol, target, side = self._way
        value = side * _X if target.is_infinite else target + side / _X
        return self.of(carried_out(evaluated(formula, {symbol: value})))

    def of(self, part: Expr) -> Expansion:
        if part not in self._known:
            self._known[part] = self._expanded(part)
        return self._known[part]

    def _expanded(self, part: Expr) -> Expansion:
        if isinstance(part, Held):
            return self._quantity(part)
        if part.is_Add:
            return self.add(*map(self.of, part.args))
        if part.is_Mul:
            return reduce(self.multiply, map(self.of, part.args))
        if not part.has(_X):
            if part.has(Held) and part.is_Pow and part.exp.is_Integer:
                return self.power(self.of(part.base), part.exp)
            return self.constant(part)
        if part == _X:
            return self.variable
        if part.is_Pow and part.exp.has(_X):
            return self.exp(self.multiply(self.of(part.exp), self.log(self.of(part.base))))
        if part.is_Pow:
            return self.power(self.of(part.base), part.exp)
        if isinstance(part, exp | log):
            return (self.exp if isinstance(part, exp) else self.log)(self.of(part.args[0]))
        if isinstance(part, sympy.Piecewise):
            return self.of(next(value for value, test in part.args if self._ends_true(test)))
        if isinstance(part, sympy.Abs) and self._is_real(part.args[0]):
            return self.of(part.args[0] * self.sign(self.of(part.args[0])))
        if isinstance(part, sympy.Max | sympy.Min):
            way = 1 if isinstance(part, sympy.Max) else -1
            return self.of(reduce(lambda a, b: a if self.sign(self.of(a - b)) == way else b, part.args))
        if part.func in _SAME:
            return self.of(_SAME[part.func](*part.args))
        if not part.is_Function or any(each.has(_X) for each in part.args[:-1]):
            raise Unproved
        argument = self.trimmed(self.of(part.args[-1]))
        if argument.terms and self.compare(argument.terms[0][0], ONE) > 0:
            return self._far(part, self.sign(argument))
        return self._near(part, *self.split(argument)[1:])

    def _is_real(self, part: Expr) -> bool:
        """For what has an expansion, which only a fixed part such as sqrt(a) could make complex."""
        if isinstance(part, Expr) and not part.has(_X, Held):
            return 2 not in self.region.signs(part)
        return isinstance(part, Held) or all(map(self._is_real, part.args))

    def _ends_true(self, test: Any) -> bool:
        if isinstance(test, sympy.And | sympy.Or):
            return (all if isinstance(test, sympy.And) else any)(map(self._ends_true, test.args))
        if not (test is sympy.true or test.is_Relational):
            raise Unproved
        return test is sympy.true or bool(test.func(self.sign(self.of(test.lhs - test.rhs)), 0))

    def _near(self, call: Expr, centre: Expr, small: Expansion) -> Expansion:
        """Taylor's series, or at a pole or a logarithm the function's own."""
        *first, u = call.args
        if centre == 0 and (own := self._at_zero(call.func, u, *first)):
            return self.add(self.of(own[0]), self.power_series(own[1], small))
        if isinstance(call, sympy.gamma) and centre.is_Integer and -10 < centre <= 0:
            return self.of(sympy.gamma(u + 1) / u)
        if (
            call.func in (sympy.besselj, sympy.besseli)
            and centre == 0
            and self.region.is_positive(first[0] + 1)
        ):
            v, turn = first[0], -1 if call.func is sympy.besselj else 1
            rest = self.power_series(
                lambda k: 1 / sympy.factorial(k) / sympy.gamma(v + k + 1), self.of(turn * u**2 / 4)
            )
            return self.multiply(self.of((u / 2) ** v), rest)
        if call.func is sympy.zeta and not first and centre == 1:
            return self._within(1 / (u - 1) + S.EulerGamma, u - 1)
        if call.func is special.polylog and first == [2] and centre == 1:
            return self.of(pi**2 / 6 - log(u) * log(1 - u) - special.polylog(2, 1 - u))
        if not self.region.is_smooth(call.func(*first, centre, evaluate=False)):
            raise Unproved
        z = Dummy(real=True)

        def coefficient(k: int) -> Expr:
            if (slope := call.func(*first, z).diff(z, k)).has(sympy.Derivative):
                raise Unproved
            # The slope of polylog is written with a pole at 0.
            if not self.region.is_smooth(value := evaluated(slope, {z: centre})):
                raise Unproved
            return value / sympy.factorial(k)

        return self.power_series(coefficient, small)

    def _at_zero(self, kind: Any, u: Expr, *first: Expr) -> tuple[Expr, Callable[[int], Expr]] | None:
        def over(k: int) -> Expr:
            return 1 / (k * sympy.factorial(k)) if k else S.Zero

        if kind is sympy.Si:
            return S.Zero, lambda k: sin(k * pi / 2) * over(k)
        if kind is sympy.Ci or kind is sympy.Ei:
            turn = (lambda k: cos(k * pi / 2)) if kind is sympy.Ci else (lambda k: 1)
            return S.EulerGamma + log(u if kind is sympy.Ci else abs(u)), lambda k: turn(k) * over(k)
        if kind is special.polylog:
            return S.Zero, lambda k: S(k) ** -first[0] if k else S.Zero
        return None

    def _far(self, call: Expr, sign: int) -> Expansion:
        """Where the argument grows without bound. Each remainder goes as the first term left out."""
        *first, u = call.args
        kind, count = call.func, self.length
        if kind in (sin, cos) and self._is_real(u):
            if call not in self.waves:
                self.waves[call] = Dummy(real=True)
                self.region.spans[self.waves[call]] = Span(-S.One, S.One, True, True)
            return self.constant(self.waves[call])
        if kind is sympy.atan:
            return self.add(self.constant(sign * pi / 2), self.of(-sympy.atan(1 / u)))
        if kind is normal_cdf:
            tail = self._falling(u**2, lambda k: (-1) ** k * sympy.factorial2(2 * k - 1))
            return self.add(
                self.constant(S((sign > 0 and 1) or 0)),
                self.multiply(self.of(-exp(-(u**2) / 2) / (sqrt(2 * pi) * u)), tail),
            )
        if kind is sympy.Ei:
            return self.multiply(self.of(exp(u) / u), self._falling(u, sympy.factorial))
        if sign < 0:
            raise Unproved
        if kind is sympy.gamma:
            return self.exp(self._far(sympy.loggamma(u, evaluate=False), 1))
        if kind is sympy.loggamma or (kind is sympy.polygamma and first[0].is_Integer and first[0] >= 0):
            # Stirling's series, which may be differentiated term by term.
            z, order = Dummy(positive=True), int(first[0]) + 1 if first else 0
            terms = (
                sympy.bernoulli(2 * k) / (2 * k * (2 * k - 1) * z ** (2 * k - 1)) for k in range(1, count)
            )
            series = ((z - S.Half) * log(z) - z + log(2 * pi) / 2 + Add(*terms)).diff(z, order)
            return self._within(series.xreplace({z: u}), u ** (1 - 2 * count - order))
        if kind in (sympy.uppergamma, sympy.expint):
            a = first[0] if kind is sympy.uppergamma else 1 - first[0]
            lead = exp(-u) * (u ** (a - 1) if kind is sympy.uppergamma else 1 / u)
            return self.multiply(self.of(lead), self._falling(u, lambda k: sympy.ff(a - 1, k)))
        if kind in (sympy.besseli, sympy.besselk):
            lead, turn = (
                (exp(u) / sqrt(2 * pi * u), -1) if kind is sympy.besseli else (exp(-u) * sqrt(pi / 2 / u), 1)
            )
            steps = [turn * (4 * first[0] ** 2 - (2 * j + 1) ** 2) / (8 * j + 8) for j in range(count)]
            return self.multiply(self.of(lead), self._falling(u, lambda k: sympy.Mul(*steps[:k])))
        if kind in (sympy.Si, sympy.Ci):
            return self._within(pi / 2 - cos(u) / u if kind is sympy.Si else sin(u) / u, u**-2)
        raise Unproved

    def _falling(self, u: Expr, coefficient: Callable[[int], Expr]) -> Expansion:
        return self.power_series(coefficient, self.of(1 / u))

    def _within(self, series: Expr, remainder: Expr) -> Expansion:
        return self.add(self.of(series), Expansion([], self.of(remainder).size))

    def _quantity(self, call: Held) -> Expansion:
        """A closed form, or the series in ln n that `symbolic` derives for the highest of n crests."""
        if (closed := closed_form(call)) != call:
            return self.of(closed)
        if not call.has(_X):
            return self.constant(call)
        if call.name not in ("highest_mean", "highest_moment", "highest_std", "highest_mode"):
            raise Unproved
        *orders, n, eps, rank = call.args
        if call.name == "highest_std":
            mean, square = (symbolic.held("highest_moment", r, n, eps, rank) for r in (1, 2))
            return self.of(sqrt(square - mean**2))
        r, count = orders[0] if orders else S.One, self.length
        size = self.trimmed(self.of(n))
        is_fixed = (
            r.is_Rational and rank.is_Integer and not eps.has(_X) and self.region.is_positive(1 - eps**2)
        )
        if not (is_fixed and size.terms and self.compare(size.terms[0][0], ONE) > 0 and self.sign(size) > 0):
            raise Unproved
        if eps != 0 and (call.name == "highest_mode" or not (r.is_Integer and r >= 0)):
            raise Unproved
        is_mode = call.name == "highest_mode"
        if is_mode and rank != 1:
            raise Unproved
        self.trusted.add("highest_mode_series" if is_mode else "highest_moment_series")
        series = (
            symbolic.highest_mode_series(count) if is_mode else symbolic.highest_moment_series(r, count, rank)
        )
        theta = log(n) + log(1 - eps**2) / 2
        return self._within(series.xreplace({symbolic.theta: theta}), theta ** (r / 2 - count - 1))
