"""Asymptotic expansions as X grows, with exact coefficients and a remainder that is a true bound.

A monomial is the exponential of a sum of scales, each times a coefficient. A scale is X^p l^q ll^r lll^s,
where l is ln X, ll is ln l, and so on: X^a is exp(a l). Other variables are fixed, anywhere in their region.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cmp_to_key, reduce
from itertools import product
from typing import NamedTuple

import sympy
from sympy import Add, Expr, Mul, S

from ...symbolic._shared import tidy
from .region import Region, Unproved

Scale = tuple[Expr, Expr, Expr, Expr]
Monomial = frozenset[tuple[Scale, Expr]]

ONE: Monomial = frozenset()
_L, _LL, _LLL = ((S.Zero, *(S(int(j == k)) for j in range(3))) for k in range(3))
_LOGS = (_L, _LL, _LLL)
_NEGLIGIBLE: Monomial = frozenset({(_L, S(-100))})
_MOST_PRODUCTS = 6000


class Expansion(NamedTuple):
    """Terms that fall in size, and the order of what is left out: None if nothing is."""

    terms: list[tuple[Monomial, Expr]]
    error: Monomial | None = None

    @property
    def size(self) -> Monomial | None:
        return self.terms[0][0] if self.terms else self.error


def times(first: Monomial, second: Monomial, power: Expr = S.One) -> Monomial:
    """first * second^power."""
    found = dict(first)
    for scale, weight in second:
        total = found.get(scale, S.Zero) + weight * power
        found[scale] = total if total.is_Rational else tidy(total)
    return frozenset((scale, weight) for scale, weight in found.items() if weight != 0)


def as_formula(monomial: Monomial, x: Expr) -> Expr:
    logs = [x]
    for _ in range(3):
        logs.append(sympy.log(logs[-1]))
    return Mul(
        *(
            logs[_LOGS.index(scale)] ** weight
            if scale in _LOGS
            else sympy.exp(weight * Mul(*map(pow, logs, scale)))
            for scale, weight in monomial
        )
    )


class Arithmetic:
    """Sums, products, powers, exponentials and logarithms of expansions, each cut at `length` terms."""

    def __init__(self, region: Region, length: int, is_zero: Callable[[Expr], bool]) -> None:
        self.region, self.length, self._is_zero, self._products = region, length, is_zero, 0
        self.variable = Expansion([(frozenset({(_L, S.One)}), S.One)])

    def compare(self, first: Monomial, second: Monomial) -> int:
        """1 if the first is of higher order, -1 if of lower, and 0 if they are the same."""
        if not (ratio := times(first, second, -S.One)):
            return 0
        _, weight = max(ratio, key=lambda pair: pair[0])
        if (signs := self.region.signs(weight)) not in ({1}, {-1}):
            raise Unproved
        return min(signs)

    def constant(self, value: Expr) -> Expansion:
        return self._made([(ONE, value)], [])

    def add(self, *parts: Expansion) -> Expansion:
        return self._made([term for part in parts for term in part.terms], [part.error for part in parts])

    def multiply(self, first: Expansion, second: Expansion) -> Expansion:
        self._products += len(first.terms) * len(second.terms)
        if self._products > _MOST_PRODUCTS:
            raise Unproved
        pairs = ((first.error, second.size), (second.error, first.size))
        errors = [times(a, b) for a, b in pairs if a is not None and b is not None]
        return self._made(
            [(times(m, n), Mul(a, b)) for (m, a), (n, b) in product(first.terms, second.terms)], errors
        )

    def trimmed(self, value: Expansion) -> Expansion:
        """Without the leading terms that are 0 in disguise."""
        terms = value.terms
        while terms and not self.region.is_nonzero(terms[0][1]) and self._is_zero(terms[0][1]):
            terms = terms[1:]
        return Expansion(terms, value.error)

    def sign(self, value: Expansion) -> int:
        """The sign that the value ends with."""
        terms, error = self.trimmed(value)
        if not terms and error is None:
            return 0
        if not terms or (signs := self.region.signs(terms[0][1])) not in ({1}, {-1}):
            raise Unproved
        return min(signs)

    def split(self, value: Expansion) -> tuple[list[tuple[Monomial, Expr]], Expr, Expansion]:
        """The terms that grow, the constant, and the rest, which must tend to 0."""
        terms, error = self.trimmed(value)
        if error is not None and self.compare(error, ONE) >= 0:
            raise Unproved
        large, middle, small = ([t for t in terms if self.compare(t[0], ONE) == way] for way in (1, 0, -1))
        return large, Add(*(coefficient for _, coefficient in middle)), Expansion(small, error)

    def power_series(self, coefficient: Callable[[int], Expr], small: Expansion) -> Expansion:
        """A function that is analytic at 0, from its Taylor coefficients."""
        terms, power = [self.constant(coefficient(0))], self.constant(S.One)
        if small.size is None:
            return terms[0]
        error = times(ONE, small.size, S(self.length))
        for k in range(1, self.length):
            power = self.add(self.multiply(power, small), Expansion([], error))
            terms.append(self.multiply(self.constant(coefficient(k)), power))
        return self.add(*terms, Expansion([], error))

    def power(self, value: Expansion, exponent: Expr) -> Expansion:
        if exponent.is_Integer and 0 < exponent <= 8:
            return reduce(self.multiply, [value] * int(exponent))
        monomial, factor, small = self._factored(value, may_be_negative=bool(exponent.is_integer))
        rest = self.power_series(lambda k: Mul(*((exponent - j) / (j + 1) for j in range(k))), small)
        return self.multiply(Expansion([(times(ONE, monomial, exponent), factor**exponent)]), rest)

    def log(self, value: Expansion) -> Expansion:
        monomial, factor, small = self._factored(value)
        if any(scale[3] for scale, _ in monomial):
            raise Unproved
        terms = [(frozenset(p for p in zip(_LOGS, scale, strict=False) if p[1]), c) for scale, c in monomial]
        first = sympy.expand_log(sympy.log(factor))
        rest = self.power_series(lambda k: -(S.NegativeOne**k) / k if k else first, small)
        return self.add(Expansion(terms), rest)

    def exp(self, value: Expansion) -> Expansion:
        value = self.trimmed(value)
        try:
            large, constant, small = self.split(value)
            monomial = frozenset((_as_scale(each), tidy(weight)) for each, weight in large)
        except Unproved:
            # What falls faster than any power of X needs no more than that bound.
            log_x = frozenset({(_LL, S.One)})
            if value.terms and self.compare(value.terms[0][0], log_x) > 0 and self.sign(value) < 0:
                return Expansion([], _NEGLIGIBLE)
            raise
        rest = self.power_series(lambda k: 1 / sympy.factorial(k), small)
        return self.multiply(Expansion([(monomial, sympy.exp(constant))]), rest)

    def _factored(self, value: Expansion, may_be_negative: bool = False) -> tuple[Monomial, Expr, Expansion]:
        """m, c and h, with value = c m (1 + h)."""
        terms, error = self.trimmed(value)
        is_allowed = self.region.is_nonzero if may_be_negative else self.region.is_positive
        if not (terms and is_allowed(terms[0][1])):
            raise Unproved
        monomial, factor = terms[0][0], tidy(terms[0][1])
        inverse = Expansion([(times(ONE, monomial, -S.One), 1 / factor)])
        return monomial, factor, self.multiply(inverse, Expansion(terms[1:], error))

    def _made(self, terms: Iterable[tuple[Monomial, Expr]], errors: Iterable[Monomial | None]) -> Expansion:
        order = cmp_to_key(self.compare)
        error = max((each for each in errors if each is not None), key=order, default=None)
        groups = defaultdict(list)
        for monomial, coefficient in terms:
            groups[monomial].append(coefficient)
        kept: list[tuple[Monomial, Expr]] = []
        for monomial in sorted(groups, key=order, reverse=True):
            if error is not None and self.compare(monomial, error) <= 0:
                break
            coefficient = sympy.expand_mul(Add(*groups[monomial]))
            if coefficient.has(S.NaN, S.ComplexInfinity, S.Infinity, S.NegativeInfinity):
                raise Unproved
            if coefficient != 0 and len(kept) == self.length:
                return Expansion(kept, monomial)
            kept += [(monomial, coefficient)] * (coefficient != 0)
        return Expansion(kept, error)


def _as_scale(monomial: Monomial) -> Scale:
    powers = dict(monomial)
    if not all(scale in _LOGS and power.is_Rational for scale, power in monomial):
        raise Unproved
    return (powers.get(_L, S.Zero), powers.get(_LL, S.Zero), powers.get(_LLL, S.Zero), S.Zero)
