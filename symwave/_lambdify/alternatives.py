"""Formulas that avoid a cancellation in part of the range, as Taylor's series does for x - sin(x) near 0.

A program computes them beside the formula as written, and takes at each point the one with the least error
bound. So an alternative need only be equal to the formula wherever both have a value.
"""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache, reduce
from itertools import permutations
from typing import Any

import sympy
from sympy import QQ, Add, Expr, Mul, Pow, S
from sympy.polys import ring_series

from .rewriting import call, exact, flat, in_other_words, one_over, over_one, plus, split, times
from .routes import SERIES_REACH

# The powers below `_HEAD` may cancel. Those from `_ORDER` on are far below a rounding, within the reach.
_HEAD, _ORDER = 4, 30
_MOST_TERMS, _LARGEST_POWER, _LARGEST_ROOT_POWER = 100, 8, 4
_POLYNOMIALS, *_LETTERS = sympy.ring("a:l", QQ)
_WITH_SERIES = ("exp", "expm1", "log1p", "sin", "cos", "tan", "sinh", "cosh", "tanh", "asin", "atan", "atanh")

# A numerator and a denominator.
Ratio = tuple[Any, Any]


class _TooLong(Exception):
    pass


def alternatives(node: Expr) -> Iterator[Expr]:
    """Those of a sum or a logarithm. `total` is a sum that has none of its own."""
    if not node.is_Add:
        yield call("log1p", plus(node.args[0], -1))
        return
    terms = list(flat(Add, node))
    if len(terms) > _MOST_TERMS:
        return
    yield from _multiplied_out(node, by_series=False)
    yield from _multiplied_out(node, by_series=True)
    yield from _by_conjugate(terms)
    yield from _by_differences(terms)


def _multiplied_out(node: Expr, by_series: bool) -> Iterator[Expr]:
    """As one ratio of polynomials, if terms cancel in that."""
    expansion = _Expansion(by_series)
    with suppress(_TooLong):
        above, below = expansion.ratio(node)
        if expansion.cancels and expansion.has_series == by_series and below:
            common = tuple(map(min, zip(*above, *below, strict=True)))
            yield times(expansion.written(above, common), one_over(expansion.written(below, common)))


class _Expansion:
    """Whatever is no sum, product or whole power is a letter of the polynomials."""

    def __init__(self, by_series: bool) -> None:
        self._by_series, self.has_series, self.cancels = by_series, False, False
        self._parts: list[Expr] = []

    def ratio(self, node: Expr) -> Ratio:
        node = in_other_words(node) or _as_small_power(node) or node
        if (number := node if node.is_Rational else exact(node)) is not None:
            return _POLYNOMIALS(QQ(number.p, number.q)), _POLYNOMIALS.one
        if node.is_Add or node.is_Mul:
            return reduce(self._sum if node.is_Add else _product, map(self.ratio, node.args))
        if node.is_Pow and (count := exact(node.exp)) and count.is_Integer and abs(count) <= _LARGEST_POWER:
            return reduce(_product, [self.ratio(node.base)[:: 1 if count > 0 else -1]] * abs(count))
        if self._by_series and node.free_symbols and (found := _series_of(node)):
            self.has_series, (small, (head, rest)) = True, found
            z, value = self.ratio(small), self._letter(call("series", small, *rest))
            for coefficient in reversed(head):
                value = self._sum(_product(value, z), self.ratio(coefficient))
            return value
        return self._letter(node)

    def _letter(self, node: Expr) -> Ratio:
        self._parts += [node] * (node not in self._parts)
        if len(self._parts) > len(_LETTERS):
            raise _TooLong
        return _LETTERS[self._parts.index(node)], _POLYNOMIALS.one

    def _sum(self, a: Ratio, b: Ratio) -> Ratio:
        if a[1] != b[1]:
            a, b = _product(a, (b[1], b[1])), _product(b, (a[1], a[1]))
        above = a[0] + b[0]
        self.cancels |= len(above) < len({*a[0], *b[0]})
        return above, a[1]

    def written(self, polynomial: Any, divisor: tuple[int, ...]) -> Expr:
        def term(powers: tuple[int, ...], coefficient: Any) -> Expr:
            factors = zip(self._parts, powers, divisor, strict=False)
            raised = (Pow(part, k - less, evaluate=False) for part, k, less in factors if k > less)
            return times(QQ.to_sympy(coefficient), *raised)

        terms = [term(*each) for each in polynomial.terms()]
        return call("total", *terms) if len(terms) > 1 else plus(*terms)


def _product(a: Ratio, b: Ratio) -> Ratio:
    product = a[0] * b[0], a[1] * b[1]
    if max(map(len, product)) > _MOST_TERMS:
        raise _TooLong
    return product


def _as_small_power(node: Expr) -> Expr | None:
    """expm1(p log(b)) as b^p - 1, from which it was rewritten, and which has the shorter series."""
    if type(node).__name__ == "expm1" and node.args[0].is_Mul and len(node.args[0].args) == 2:
        power, logarithm = node.args[0].args
        if (
            logarithm.func is sympy.log
            and len(logarithm.args) == 1
            and exact(power)
            and abs(exact(power)) < _LARGEST_ROOT_POWER
        ):
            return plus(Pow(logarithm.args[0], power, evaluate=False), -1)
    return None


def _series_of(node: Expr) -> tuple[Expr, tuple[list[Expr], list[Expr]]] | None:
    """The argument that must be small, and the coefficients of its powers."""
    if (name := type(node).__name__) in _WITH_SERIES:
        return node.args[0], _coefficients(name)
    if (name == "log" and len(node.args) == 1) and (small := over_one(node.args[0])) is not None:
        return small, _coefficients("log1p")
    power = exact(node.exp) if node.is_Pow else None
    if power and abs(power) < _LARGEST_ROOT_POWER and (small := over_one(node.base)) is not None:
        return small, _coefficients("power", power)
    return None


@lru_cache(maxsize=64)
def _coefficients(name: str, power: Any = None) -> tuple[list[Expr], list[Expr]]:
    """Those of the head, and those of the rest that count. The first of the rest is not 0."""
    z = sympy.ring("z", QQ)[1]
    if name in ("log1p", "power"):
        series = ring_series.rs_log(1 + z, z, _ORDER)
        series = series if power is None else ring_series.rs_exp(series * QQ(power.p, power.q), z, _ORDER)
    else:
        series = getattr(ring_series, f"rs_{name.removesuffix('m1')}")(z, z, _ORDER) - int(name == "expm1")
    numbers = [QQ.to_sympy(series.get((k,), QQ.zero)) for k in range(_ORDER)]
    start = _HEAD if numbers[_HEAD] else _HEAD + 1
    head, rest = numbers[:start], numbers[start:]
    last = max(k for k, each in enumerate(rest) if abs(each / rest[0]) * SERIES_REACH**k > 2.0**-58)
    return head, rest[: last + 1]


def _by_conjugate(terms: list[Expr]) -> Iterator[Expr]:
    """a + b as (a^2 - b^2) / (a - b), where a has a square root."""

    def is_root(factor: Expr) -> bool:
        return bool(factor.is_Pow and exact(factor.exp) in (S.Half, -S.Half))

    def square(term: Expr) -> Expr:
        pairs = ((f.base, 2 * exact(f.exp)) if is_root(f) else (f, 2) for f in flat(Mul, term))
        return times(*(Pow(*pair, evaluate=False) for pair in pairs))

    for index, a in enumerate(terms):
        if any(is_root(factor) and factor.free_symbols for factor in flat(Mul, a)):
            b = plus(*terms[:index], *terms[index + 1 :])
            for above in _multiplied_out(plus(square(a), times(-1, square(b))), by_series=False):
                yield times(above, one_over(call("total", a, times(-1, b))))
            return


def _by_differences(terms: list[Expr]) -> Iterator[Expr]:
    """With the first pair of terms c f(a) - c f(b) that has another form."""
    for (i, (c, first)), (j, (d, second)) in permutations(enumerate(map(split, terms)), 2):
        own, other = ([f for f in a if f not in b] for a, b in ((first, second), (second, first)))
        rest = [factor for factor in first if factor in second]
        if len(own) == len(other) == 1 and rest == [factor for factor in second if factor in first] and c:
            others = [term for k, term in enumerate(terms) if k not in (i, j)]
            if forms := _difference(own[0], other[0], -d / c):
                yield from (call("total", times(c, *rest, form), *others) for form in forms)
                return


def _difference(first: Expr, second: Expr, weight: Expr) -> list[Expr]:
    """Forms of first - weight * second."""
    name = type(first).__name__
    if name == "atan" and second is S.Pi and weight == S.Half:
        return [times(-1, call("atan2", S.One, *first.args))]
    if weight != 1 or type(second).__name__ != name or not len(first.args) == len(second.args) == 1:
        return []
    (a,), (b,) = first.args, second.args
    gap = plus(a, times(-1, b))

    def between(function: str, side: int) -> Expr:
        return call("total", call(function, times(side, b)), times(-1, call(function, times(side, a))))

    return {
        "log": [call("log1p", times(gap, one_over(b)))],
        "exp": [times(second, call("expm1", gap))],
        "erf": [between("erfc", 1), times(-1, between("erfc", -1))],
        "normal_cdf": [between("normal_cdf", -1)],
    }.get(name, [])
