"""A formula as a product, by FLINT's exact factorisation. What is not rational is one more variable."""

from collections import defaultdict
from functools import cache, lru_cache
from math import lcm
from typing import Any

import sympy
from flint import fmpq, fmpq_mpoly_ctx
from sympy import Add, Expr, Mul, Rational, S

_MOST_TERMS, _HIGHEST_DEGREE = 400, 120


class _TooLarge(Exception):
    pass


@lru_cache(maxsize=1024)
def factored(formula: Expr) -> list[tuple[Expr, int]]:
    """Pairs of a factor and its power. The first is a rational number. No new divisor can be 0."""
    try:
        number, *found = _factored(formula)
        # Squares of roots have now become rational, and may cancel.
        again = [
            (part, power * k)
            for base, power in found
            for part, k in (_factored(base) if base.is_Add and _has_roots(base, formula) else [(base, 1)])
        ]
        if any(base == 0 and power < 0 for base, power in again):
            raise ZeroDivisionError
        numbers = (base**power for base, power in again if base.is_Rational)
        return [(Mul(number[0], *numbers), 1), *(each for each in again if not each[0].is_Rational)]
    except (_TooLarge, ZeroDivisionError):
        return [(S.One, 1), (formula, 1)]


def _has_roots(base: Expr, formula: Expr) -> bool:
    return base != formula and any(p.base.is_Add and not p.exp.is_Integer for p in formula.atoms(sympy.Pow))


def as_product(formula: Expr) -> Expr:
    return Mul(*(base**power for base, power in factored(formula)))


def _powers(node: Expr) -> tuple[Expr, list[tuple[Expr, Expr]]]:
    """x^(p - 1/2) gives x, [(1, p), (-1/2, 1)]. The base of any but a whole power is positive."""
    base, exponent = node.as_base_exp() if node.is_Pow or isinstance(node, sympy.exp) else (node, S.One)
    return base, [term.as_coeff_Mul(rational=True) for term in Add.make_args(sympy.expand_mul(exponent))]


def _factored(formula: Expr) -> list[tuple[Expr, int]]:
    # Each variable is base^(unit/parts).
    parts: dict[tuple[Expr, Expr], int] = defaultdict(lambda: 1)

    def is_rational(base: Expr) -> bool:
        return bool(base.is_Add or base.is_Mul or base.is_Rational)

    @cache
    def gather(node: Expr) -> None:
        if is_rational(node):
            for each in node.args:
                gather(each)
            return
        base, terms = _powers(node)
        for share, unit in terms:
            if unit == 1 and is_rational(base):
                gather(base)
            if not (unit == 1 and is_rational(base) and share.is_Integer):
                parts[base, unit] = lcm(parts[base, unit], share.q)

    gather(formula)
    ring = fmpq_mpoly_ctx.get(("v", max(1, len(parts))))
    variables, one = dict(zip(parts, ring.gens(), strict=False)), ring.constant(1)

    def raised(pair: tuple[Any, Any], power: int) -> tuple[Any, Any]:
        if abs(power) > (_HIGHEST_DEGREE if max(map(len, pair)) == 1 else 12):
            raise _TooLarge
        return tuple(each ** abs(power) for each in pair)[:: 1 if power >= 0 else -1]

    @cache
    def fraction(node: Expr) -> tuple[Any, Any]:
        if node.is_Rational:
            return one * fmpq(node.p, node.q), one
        if is_rational(node):
            pairs = [fraction(each) for each in node.args]
        else:
            (base, terms), pairs = _powers(node), []
            for share, unit in terms:
                if unit == 1 and is_rational(base):
                    pairs.append(raised(fraction(base), int(share // 1)))
                    share %= 1
                if share:
                    pairs.append(raised((variables[base, unit], one), int(share * parts[base, unit])))
        top, bottom = pairs[0]
        for a, b in pairs[1:]:
            top, bottom = top * b + a * bottom if node.is_Add else top * a, bottom * b
            if max(len(top), len(bottom)) > _MOST_TERMS:
                raise _TooLarge
            common = top.gcd(bottom)
            top, bottom = top / common, bottom / common
        return top, bottom

    def written(polynomial: Any) -> Expr:
        def term(powers: tuple[int, ...], number: Any) -> Expr:
            each = (b ** (u * int(k) / parts[b, u]) for (b, u), k in zip(parts, powers, strict=False) if k)
            return Mul(Rational(int(number.p), int(number.q)), *each)

        return Add(*(term(*each) for each in polynomial.terms()))

    (above, tops), (below, bottoms) = (each.factor() for each in fraction(formula))
    found = [(written(base), way * int(k)) for way, each in ((1, tops), (-1, bottoms)) for base, k in each]
    return [(written(one * (above / below)), 1), *found]
