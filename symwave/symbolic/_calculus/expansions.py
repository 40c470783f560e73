"""Asymptotic expansions as V grows: exp(growth) V^power (a_0 + a_1 / V + ...), with a polynomial growth.

Beside a larger term, one that is exponentially smaller is dropped. `sympy.series` is unsafe at infinity.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import reduce
from itertools import dropwhile
from operator import add, mul

import sympy
from sympy import Add, Dummy, Expr, S, exp, log, oo, pi, sqrt

from ..._expr.functions import normal_cdf

V = Dummy("v", positive=True)
# A coefficient may be a polynomial in this multiple of ln V, plus a constant.
LOGARITHM = Dummy("logarithm", real=True)
_AS_EXPONENTIALS = (sympy.sinh, sympy.cosh, sympy.tanh, sympy.coth, sympy.sech, sympy.csch)
# Each has a finite limit at infinity in its last argument, and an elementary derivative.
_LEVELLING = (normal_cdf, sympy.erf, sympy.erfc, sympy.atan, sympy.uppergamma, sympy.lowergamma)


class NoExpansion(Exception):
    """The function has no expansion of this form, or it depends on a sign that is not known."""


def _total(terms: list[Expr]) -> Expr:
    total = Add(*terms)
    return total if total.is_Rational else total.expand(power_exp=False, power_base=False, log=False)


@dataclass(frozen=True)
class Expansion:
    """Only the terms that are listed are known. With none, it is the order of a size."""

    growth: Expr
    power: Expr
    terms: tuple[Expr, ...]

    @classmethod
    def of(cls, growth: Expr, power: Expr, terms: list[Expr]) -> "Expansion":
        kept = tuple(dropwhile(lambda term: term == 0, terms))
        return cls(sympy.expand(growth), sympy.expand(power - len(terms) + len(kept)), kept)

    @property
    def first(self) -> Expr:
        if not self.terms:
            raise NoExpansion
        return self.terms[0]

    def cut(self, power: Expr) -> "Expansion":
        """Without V^power and what is smaller."""
        return replace(self, terms=self.terms[: max(0, int(sympy.expand(self.power - power)))])

    def __add__(self, other: "Expansion") -> "Expansion":
        gap = sympy.expand(self.power - other.power)
        if self.growth != other.growth or not gap.is_Integer:
            raise NoExpansion
        if gap < 0:
            return other + self
        pairs = zip(self.terms, [*[S.Zero] * min(gap, len(self.terms)), *other.terms], strict=False)
        return self.of(self.growth, self.power, [a + b for a, b in pairs])

    def __mul__(self, other: "Expansion | Expr | int") -> "Expansion":
        if not isinstance(other, Expansion):
            return self.of(self.growth, self.power, [_total([term * other]) for term in self.terms])
        terms = [
            _total([a * b for a, b in zip(self.terms, other.terms[k::-1], strict=False) if 0 not in (a, b)])
            for k in range(min(len(self.terms), len(other.terms)))
        ]
        return self.of(self.growth + other.growth, self.power + other.power, terms)

    def __truediv__(self, other: "Expansion | int") -> "Expansion":
        return self * (other**-1 if isinstance(other, Expansion) else S.One / other)

    def __pow__(self, exponent: Expr | int) -> "Expansion":
        """From f (f^a)' = a f' f^a."""
        if exponent in range(1, 9):
            return reduce(mul, [self] * exponent)
        first = self.first
        ratios, terms = [_total([term / first]) for term in self.terms], [S.One]
        for k in range(1, len(ratios)):
            weights = (((exponent + S.One) * j - k) / k for j in range(1, k + 1))
            terms.append(_total([w * ratios[j] * terms[k - j] for j, w in enumerate(weights, 1)]))
        return self.of(self.growth * exponent, self.power * exponent, terms) * first**exponent

    def slope(self, logarithm: Expr = S.Zero) -> "Expansion":
        """The derivative in V. `logarithm` is the multiple of ln V that LOGARITHM stands for."""
        terms = [
            _total([(self.power - k) * term, logarithm * term.diff(LOGARITHM)])
            for k, term in enumerate(self.terms)
        ]
        slope = self.of(self.growth, self.power - 1, terms)
        return slope if self.growth == 0 else slope + self * self._rate()

    def tail(self) -> "Expansion":
        """The integral from V to infinity, if it converges: the function whose slope is minus this."""
        if self.growth == 0:
            powers = [k - self.power - 1 for k in range(len(self.terms))]
            if 0 in powers:
                raise NoExpansion
            return self.of(S.Zero, self.power + 1, [a / b for a, b in zip(self.terms, powers, strict=True)])
        rate, terms = self._rate(), list[Expr]()
        for k, term in enumerate(self.terms):
            known = [term, *(rate.terms[j] * terms[k - j] for j in range(1, k + 1))]
            if k > rate.power:
                known.append((self.power - k + 1) * terms[k - rate.power - 1])
            terms.append(_total([-part / rate.first for part in known]))
        return self.of(self.growth, self.power - rate.power, terms)

    def _rate(self) -> "Expansion":
        return polynomial(self.growth.diff(V), len(self.terms))

    def series(self, value: Expr = V) -> Expr:
        """The sum of the known terms, without the factors before it."""
        return Add(*(term * value**-k for k, term in enumerate(self.terms)))


def polynomial(expression: Expr, size: int) -> Expansion:
    terms = [sympy.expand(term) for term in sympy.Poly(expression, V).all_coeffs()]
    return Expansion.of(S.Zero, S(len(terms) - 1), [*terms, *[S.Zero] * size][: max(size, 1)])


class Expander:
    """Expands expressions in V to `size` terms. `sign` gives that of a constant, or raises `NoExpansion`."""

    def __init__(
        self, size: int, sign: Callable[[Expr], int], known: Mapping[Expr, Expansion] | None = None
    ) -> None:
        self._size, self._sign = size, sign
        self._known = {V: polynomial(V, size), **(known or {})}
        self._symbols = tuple(self._known)

    def __call__(self, expression: Expr) -> Expansion:
        if expression not in self._known:
            self._known[expression] = self._new(expression)
        return self._known[expression]

    def trend(self, expansion: Expansion) -> int:
        """1 if it grows without bound, -1 if it vanishes, and else 0."""
        if expansion.growth != 0:
            return self._sign(sympy.Poly(expansion.growth, V).LC())
        trend = self._sign(expansion.power)
        if trend >= 0 and not expansion.terms:
            raise NoExpansion
        return trend

    def limit(self, expansion: Expansion) -> Expr:
        if (trend := self.trend(expansion)) < 0:
            return S.Zero
        return oo * self._sign(expansion.first) if trend else sympy.factor(expansion.first)

    def _new(self, expression: Expr) -> Expansion:
        if not expression.has(*self._symbols):
            return Expansion.of(S.Zero, S.Zero, [expression, *[S.Zero] * (self._size - 1)])
        if expression.is_Pow and expression.base == V and not expression.exp.has(V):
            return replace(self(S.One), power=sympy.expand(expression.exp))
        if expression.is_Add:
            return reduce(self._sum, map(self, expression.args))
        if expression.is_Mul:
            constant, rest = expression.as_independent(*self._symbols)
            return reduce(mul, map(self, sympy.Mul.make_args(rest))) * constant
        if expression.is_Pow:
            base, exponent = expression.args
            return self._exp(self(exponent * log(base))) if exponent.has(V) else self(base) ** exponent
        if isinstance(expression, _AS_EXPONENTIALS):
            return self(expression.rewrite(exp))
        if not expression.is_Function or any(part.has(V) for part in expression.args[:-1]):
            raise NoExpansion
        return self._function(expression, self(expression.args[-1]))

    def _sum(self, one: Expansion, other: Expansion) -> Expansion:
        if one.growth == other.growth:
            return one + other
        larger = one if self._sign(sympy.Poly(one.growth - other.growth, V).LC()) > 0 else other
        return larger * polynomial(larger.first / larger.first, self._size)  # it must not have cancelled

    def _function(self, call: Expr, inner: Expansion) -> Expansion:
        if isinstance(call, exp):
            return self._exp(inner)
        if isinstance(call, log) and inner.power == 0 and inner.growth != 0:
            return self(inner.growth) + self._function(call, replace(inner, growth=S.Zero))
        if self.trend(inner) <= 0:
            return self._taylor(lambda z: call.func(*call.args[:-1], z), inner)
        side = self._sign(inner.first)
        if isinstance(call, _LEVELLING):
            limit = call.func(*call.args[:-1], side * oo)
            if isinstance(call, sympy.lowergamma):
                limit = sympy.gamma(call.args[0])
            rest = self(-call.diff(V)).tail()
            return rest if limit == 0 else self._sum(self(limit), rest)
        if isinstance(call, sympy.besseli | sympy.besselk) and side > 0:
            (order, z), rising = call.args, isinstance(call, sympy.besseli)
            terms = [S.One]
            for k in range(1, self._size):  # Hankel's expansion
                terms.append(terms[-1] * (4 * order**2 - (2 * k - 1) ** 2) / ((-8 if rising else 8) * k * z))
            leading = exp(z) / sqrt(2 * pi * z) if rising else exp(-z) * sqrt(pi / (2 * z))
            return self(leading) * self(Add(*terms)).cut(-self._size * S.One)
        raise NoExpansion

    def _exp(self, inner: Expansion) -> Expansion:
        if self.trend(inner) <= 0:
            return self._taylor(exp, inner)
        if inner.growth != 0 or not inner.power.is_Integer or len(inner.terms) <= inner.power:
            raise NoExpansion
        growth = V**inner.power * inner.cut(S.Zero).series()
        rest = Expansion.of(S.Zero, S.Zero, list(inner.terms[inner.power :]))
        return replace(self._taylor(exp, rest), growth=sympy.expand(growth))

    def _taylor(self, function: Callable[[Expr], Expr], inner: Expansion) -> Expansion:
        """A function about the limit of its argument."""
        centre = inner.first if inner.power == inner.growth == 0 else S.Zero
        small = inner + self(-centre) if centre != 0 else inner
        z = Dummy(real=True)
        slope, raised, parts = function(z), self(S.One), []
        for k in range(self._size + 1 if small.growth == 0 else 2):
            value = slope.subs(z, centre)
            if value.has(sympy.nan, sympy.zoo, oo, -oo, sympy.Subs):
                raise NoExpansion
            parts += [raised * value] * (value != 0)
            slope, raised = slope.diff(z) / (k + 1), raised * small
        if not parts:
            raise NoExpansion
        return reduce(self._sum if small.growth != 0 else add, parts)
