"""Exact simplification of rational functions with square roots, under the symbols' assumptions.

The polynomial arithmetic is flint's, which is many times quicker here than `sympy.factor` and `cancel`.
"""

from functools import cmp_to_key, lru_cache, reduce
from typing import Any

import sympy
from flint import fmpz, fmpz_mpoly_ctx
from sympy import Add, Expr, Mul, Pow, S
from sympy.polys.rings import PolyElement

_LARGEST_POWER = 200
_LARGEST_FACTORED = 2**64

# A numerator and a denominator.
_Ratio = tuple[Any, Any]


@lru_cache(maxsize=4096)
def tidy(expression: Expr) -> Expr:
    """The expression in factors, with every positive factor taken out of its square root."""
    return Mul(*(part**count for part, count in _factors(S(expression))))


def is_algebraic_zero(expression: Expr) -> bool:
    """True only if the expression vanishes identically. False proves nothing."""
    return _RationalFunction(S(expression)).numerator.is_zero()


def as_expression(polynomial: PolyElement) -> Expr:
    """`polynomial.as_expr()`, several times quicker, for generators whose powers do not combine."""
    used = {(index, power) for powers in polynomial for index, power in enumerate(powers) if power}
    factors = {(index, power): polynomial.ring.symbols[index] ** power for index, power in used}
    # In sympy's own order, each product is already what evaluating it would give.
    canonical = cmp_to_key(sympy.Basic.compare)
    order = sorted(used, key=lambda key: canonical(factors[key]))
    place = {key: position for position, key in enumerate(order)}
    terms = []
    for powers, coefficient in polynomial.items():
        keys = sorted(((index, power) for index, power in enumerate(powers) if power), key=place.__getitem__)
        number = [] if coefficient == 1 else [polynomial.ring.domain.to_sympy(coefficient)]
        terms.append(Mul(*number, *map(factors.get, keys), evaluate=False))
    return Add(*terms)


class _RationalFunction:
    """An expression as a ratio of polynomials. Whatever is not rational arithmetic counts as a variable."""

    def __init__(self, expression: Expr) -> None:
        self._variables: set[Expr] = set()
        self._radicands: dict[Expr, Any] = {}
        tree = self._tree(expression)
        self.parts = sorted(self._variables, key=sympy.default_sort_key)
        self._ring = fmpz_mpoly_ctx.get(("x", max(len(self.parts), 1)))
        ratio = self._ratio(tree)
        # An inner root was met before the root that holds it, so going backwards leaves none squared.
        for root, radicand in reversed(self._radicands.items()):
            ratio = self._without_squares(ratio, self.parts.index(root), self._ratio(radicand))
        self.numerator, self.denominator = ratio

    def expression(self, polynomial: Any) -> Expr:
        return Add(
            *(
                Mul(
                    int(coefficient),
                    *(part ** int(k) for part, k in zip(self.parts, powers, strict=False) if k),
                )
                for powers, coefficient in polynomial.terms()
            )
        )

    def _tree(self, expression: Expr) -> Any:
        """Nested tuples of sums, products and whole powers, over rational numbers and variables."""
        if expression.is_Rational:
            return expression
        if expression.is_Add or expression.is_Mul:
            return (expression.func, *map(self._tree, expression.args))
        if not expression.is_Pow:
            return self._variable(expression)
        base, (whole, rest) = expression.base, expression.exp.as_coeff_Add(rational=True)
        if abs(whole) > _LARGEST_POWER or whole.q > 2 or (rest and not whole.is_Integer):
            return self._variable(expression)
        if whole and rest and is_algebraic_zero(base):
            return self._variable(expression)  # 0^(1 + a) is not 0 * 0^a at a = -1
        if whole.is_Integer:
            return (Mul, (Pow, self._tree(base), int(whole)), self._variable(base**rest) if rest else S.One)
        powers = ((part, divmod(whole.p * count, 2)) for part, count in _positive_factors(base))
        return (
            Mul,
            S.One,
            *((Mul, (Pow, self._tree(p), k), self._root(p) if odd else S.One) for p, (k, odd) in powers),
        )

    def _root(self, radicand: Expr) -> Expr:
        root = Pow(radicand, S.Half, evaluate=False)
        self._radicands.setdefault(root, self._tree(radicand))
        return self._variable(root)

    def _variable(self, part: Expr) -> Expr:
        self._variables.add(part)
        return part

    def _ratio(self, tree: Any) -> _Ratio:
        if not isinstance(tree, tuple):
            if tree.is_Rational:
                return self._ring.constant(tree.p), self._ring.constant(tree.q)
            return self._ring.gen(self.parts.index(tree)), self._ring.constant(1)
        if tree[0] is Pow:
            top, bottom = self._ratio(tree[1])[:: 1 if tree[2] >= 0 else -1]
            return top ** abs(tree[2]), bottom ** abs(tree[2])
        return reduce(_sum if tree[0] is Add else _product, map(self._ratio, tree[1:]))

    def _without_squares(self, ratio: _Ratio, index: int, radicand: _Ratio) -> _Ratio:
        def reduced(polynomial: Any) -> _Ratio:
            groups: dict[int, dict] = {}
            for powers, coefficient in polynomial.terms():
                half, odd = divmod(int(powers[index]), 2)
                groups.setdefault(half, {})[*powers[:index], odd, *powers[index + 1 :]] = coefficient
            terms = (
                (self._ring.from_dict(g) * radicand[0] ** k, radicand[1] ** k) for k, g in groups.items()
            )
            return reduce(_sum, terms, (self._ring.constant(0), self._ring.constant(1)))

        return _product(reduced(ratio[0]), reduced(ratio[1])[::-1])


def _sum(left: _Ratio, right: _Ratio) -> _Ratio:
    return _lowest_terms(left[0] * right[1] + right[0] * left[1], left[1] * right[1])


def _product(left: _Ratio, right: _Ratio) -> _Ratio:
    return _lowest_terms(left[0] * right[0], left[1] * right[1])


def _lowest_terms(top: Any, bottom: Any) -> _Ratio:
    if bottom.is_zero():
        raise ZeroDivisionError("a denominator is identically zero")
    common = top.gcd(bottom)
    return top / common, bottom / common


def _factors(expression: Expr) -> list[tuple[Expr, int]]:
    """Irreducible factors with their counts, which are negative in the denominator."""
    function = _RationalFunction(expression)
    found = []
    for polynomial, direction in ((function.numerator, 1), (function.denominator, -1)):
        content, factors = polynomial.factor()
        found.append((S(int(content)), direction))
        found += [(function.expression(part), direction * int(count)) for part, count in factors]
    return found


@lru_cache(maxsize=4096)
def _positive_factors(base: Expr) -> tuple[tuple[Expr, int], ...]:
    """Factors and their counts. All are positive but the last, which gathers those of unknown sign."""
    found, rest = [], S.One
    for part, count in _factors(base):
        if part.is_negative:
            part, rest = -part, rest * S.NegativeOne**count
        if part.is_Integer and 0 < part < _LARGEST_FACTORED:
            found += [(S(int(prime)), count * int(power)) for prime, power in fmpz(int(part)).factor()]
        elif part.is_positive:
            found.append((part, count))
        else:
            rest *= part**count
    return (*found, (sympy.expand(rest), 1)) if rest != 1 else tuple(found)
