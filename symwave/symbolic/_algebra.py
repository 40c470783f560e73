"""Exact simplification of rational functions with square roots, under the symbols' assumptions."""

from collections.abc import Callable
from functools import lru_cache

import sympy
from sympy import Dummy, Expr, Mul, S, factor, factor_list, factorint, sqrt, together
from sympy.polys.fields import sfield


@lru_cache(maxsize=4096)
def tidy(expression: Expr) -> Expr:
    """The expression in factors, with every positive factor taken out of its square root."""
    return factor(_split_roots(S(expression), sqrt))


def is_algebraic_zero(expression: Expr) -> bool:
    """True only if the expression vanishes identically. False proves nothing."""
    roots: dict[Expr, Dummy] = {}
    rational = _split_roots(S(expression), lambda base: roots.setdefault(base, Dummy(positive=True)))
    if rational.is_Number:
        return rational == 0
    _, (value, *parts) = sfield([rational, *roots, *roots.values()], domain=sympy.QQ)
    numerator = value.numer
    # Inner roots were met first, so going backwards never brings back one that is done.
    for base, root in reversed(list(zip(parts[: len(roots)], parts[len(roots) :], strict=True))):
        top = max(numerator.degree(root.numer), 0)
        numerator = sum(
            numerator.coeff_wrt(root.numer, power)
            * root.numer ** (power % 2)
            * base.numer ** (power // 2)
            * base.denom ** (top // 2 - power // 2)
            for power in range(top + 1)
        )
    return not numerator


def _split_roots(expression: Expr, root: Callable[[Expr], Expr]) -> Expr:
    if expression.is_Add or expression.is_Mul:
        return expression.func(*(_split_roots(part, root) for part in expression.args))
    if not (expression.is_Pow and expression.exp.is_Rational):
        return expression
    base = _split_roots(expression.base, root)
    if expression.exp.q != 2:
        return base**expression.exp
    powers = ((part, int(2 * expression.exp * count)) for part, count in _positive_factors(base))
    return Mul(*(part ** (twice // 2) * (root(part) if twice % 2 else 1) for part, twice in powers))


@lru_cache(maxsize=4096)
def _positive_factors(base: Expr) -> tuple[tuple[Expr, int], ...]:
    """Factors and their counts. All are positive but the last, which gathers those of unknown sign."""
    found, rest = [], S.One
    for polynomial, direction in zip(together(base).as_numer_denom(), (1, -1), strict=True):
        for part, count in _irreducible_factors(polynomial):
            if part.is_positive:
                found.append((part, direction * count))
            elif part.is_negative and part != -1:
                found.append((-part, direction * count))
                rest *= (-1) ** count
            else:
                rest *= part ** (direction * count)
    return (*found, (sympy.expand(rest), 1)) if rest != 1 else tuple(found)


def _irreducible_factors(polynomial: Expr) -> list[tuple[Expr, int]]:
    hidden = {sympy.pi: Dummy(positive=True)}  # sympy would leave pi among the coefficients
    try:
        content, factors = factor_list(polynomial.xreplace(hidden))
    except sympy.PolynomialError:
        return [(polynomial, 1)]
    if not (content.is_Integer and all(S(count).is_Integer for _, count in factors)):
        return [(polynomial, 1)]
    shown = {dummy: constant for constant, dummy in hidden.items()}
    primes = factorint(content, limit=10**4)
    return [(S(p), count) for p, count in primes.items()] + [(f.xreplace(shown), int(k)) for f, k in factors]
