"""Exact calculus on sums of polynomial * exp(quadratic) * normal_cdf(linear).

`sympy.integrate` takes minutes on these, or gives forms that it cannot simplify.
"""

from collections import defaultdict
from functools import reduce
from itertools import zip_longest
from typing import NamedTuple

import sympy
from sympy import Add, Expr, Mul, S, Symbol, exp, oo, pi, sqrt

from ..._expr.functions import normal_cdf, normal_pdf
from .algebra import is_algebraic_zero, tidy

_LARGEST_EXPANDED_POWER = 12


class NoClosedForm(ArithmeticError):
    """The integral is outside what this module can do."""


class _Term(NamedTuple):
    """coefficient * exp(exponent) * the product of normal_cdf over `levels`."""

    coefficient: Expr
    exponent: Expr = S.Zero
    levels: tuple[Expr, ...] = ()


def collect(expression: Expr) -> Expr:
    """The expression as a sum, with one tidy term for each exponential and normal cdf."""
    found = {(term.exponent, term.levels): tidy(term.coefficient) for term in _collected(expression)}
    for exponent, levels in list(found):
        # a - a normal_cdf(z) becomes a normal_cdf(-z), which does not cancel in the tail.
        if len(levels) == 1 and found.get((exponent, ())) == -found[exponent, levels] != 0:
            opposite = (exponent, (tidy(-levels[0]),))
            found[opposite] = found.get(opposite, 0) + found.pop((exponent, ()))
            found[exponent, levels] = S.Zero
    return Add(
        *(a * exp(exponent) * Mul(*map(normal_cdf, levels)) for (exponent, levels), a in found.items())
    )


def is_zero(expression: Expr) -> bool:
    """True only if the expression vanishes identically. False proves nothing."""
    expression = S(expression).replace(sympy.erf, lambda z: 2 * normal_cdf(sqrt(2) * z) - 1)
    expression = expression.replace(sympy.erfc, lambda z: 2 * normal_cdf(-sqrt(2) * z))
    expression = expression.replace(normal_cdf, _one_sided)
    return all(is_algebraic_zero(term.coefficient) for term in _collected(expression))


def integrate(expression: Expr, x: Symbol, low: Expr, high: Expr) -> Expr:
    """The definite integral in closed form. Raises `NoClosedForm` where there is none of this kind."""
    return collect(Add(*(_integrate_term(term, x, S(low), S(high)) for term in _collected(expression))))


def integrate_polynomial(expression: Expr, x: Symbol, low: Expr, high: Expr) -> Expr:
    """The integral between finite ends."""
    return Add(*(a * (high**k - low**k) / k for k, a in enumerate(_polynomial(expression, x), 1)))


def _one_sided(z: Expr) -> Expr:
    z = tidy(z)
    return 1 - normal_cdf(tidy(-z)) if z.could_extract_minus_sign() else normal_cdf(z)


def _collected(expression: Expr) -> list[_Term]:
    terms = _terms(S(expression))
    return _merged([_Term(a, tidy(exponent), tuple(map(tidy, levels))) for a, exponent, levels in terms])


def _terms(expression: Expr) -> list[_Term]:
    if not expression.has(exp, normal_cdf):
        return [_Term(expression)]
    if isinstance(expression, exp):
        return [_Term(S.One, expression.args[0])]
    if isinstance(expression, normal_cdf):
        return [_Term(S.One, S.Zero, expression.args)]
    if expression.is_Add:
        return [term for part in expression.args for term in _terms(part)]
    if expression.is_Mul:
        return reduce(_product, map(_terms, expression.args))
    if expression.is_Pow and expression.exp.is_Integer and 0 < expression.exp <= _LARGEST_EXPANDED_POWER:
        return reduce(lambda a, b: _merged(_product(a, b)), [_terms(expression.base)] * int(expression.exp))
    return [_Term(expression)]


def _product(left: list[_Term], right: list[_Term]) -> list[_Term]:
    return [
        _Term(a.coefficient * b.coefficient, a.exponent + b.exponent, a.levels + b.levels)
        for a in left
        for b in right
    ]


def _merged(terms: list[_Term]) -> list[_Term]:
    groups = defaultdict(list)
    for term in terms:
        groups[term.exponent, tuple(sorted(term.levels, key=sympy.default_sort_key))].append(term.coefficient)
    return [_Term(Add(*coefficients), *key) for key, coefficients in groups.items()]


def _coefficients(expression: Expr, x: Symbol, most: int | None = None) -> list[Expr]:
    """The coefficients of a polynomial in x, lowest first, padded to degree `most`."""
    found = [tidy(coefficient) for coefficient in _polynomial(expression, x)]
    if most is not None and len(found) > most + 1:
        raise NoClosedForm(f"degree above {most} in {x}")
    return found + [S.Zero] * ((most or 0) + 1 - len(found))


def _polynomial(expression: Expr, x: Symbol) -> list[Expr]:
    """As `Poly` would give them, but with the coefficients left as they are: expanding those is slow."""
    if not expression.has(x):
        return [expression]
    if expression == x:
        return [S.Zero, S.One]
    if expression.is_Add:
        columns = zip_longest(*(_polynomial(part, x) for part in expression.args), fillvalue=S.Zero)
        return [Add(*column) for column in columns]
    if expression.is_Mul:
        return reduce(_convolved, (_polynomial(part, x) for part in expression.args))
    if expression.is_Pow and expression.exp.is_Integer and expression.exp > 0:
        return reduce(_convolved, [_polynomial(expression.base, x)] * int(expression.exp))
    raise NoClosedForm(f"not a polynomial in {x}")


def _convolved(left: list[Expr], right: list[Expr]) -> list[Expr]:
    return [
        Add(*(a * right[k - j] for j, a in enumerate(left) if 0 <= k - j < len(right)))
        for k in range(len(left) + len(right) - 1)
    ]


def _integrate_term(term: _Term, x: Symbol, low: Expr, high: Expr) -> Expr:
    if term.coefficient == 0:
        return S.Zero
    constant = Mul(*(normal_cdf(level) for level in term.levels if not level.has(x)))
    levels = [level for level in term.levels if level.has(x)]
    offset, slope, curvature = _coefficients(term.exponent, x, 2)
    precision = tidy(-2 * curvature)
    if len(levels) > 1 or not precision.is_positive:
        raise NoClosedForm("not a decaying Gaussian")
    centre = slope / precision
    polynomial, weight = _reduce(_coefficients(term.coefficient, x), precision, slope, x)
    exact_part = polynomial * exp(term.exponent)
    area = weight * sqrt(2 * pi / precision) * exp(offset + slope * centre / 2)

    def between(vanishing_at_infinity: Expr) -> Expr:
        ends = ((high, 1), (low, -1))
        return Add(*(sign * vanishing_at_infinity.subs(x, end) for end, sign in ends if not end.is_infinite))

    if not levels:
        upper, lower = (
            normal_cdf(end if end.is_infinite else sqrt(precision) * (end - centre)) for end in (high, low)
        )
        return constant * (between(exact_part) + area * (upper - lower))

    (level,) = levels
    _, rate = _coefficients(level, x, 1)
    by_parts = between(exact_part * normal_cdf(level))
    by_parts -= integrate(exact_part * rate * normal_pdf(level), x, low, high)
    if weight != 0 and (low, high) != (-oo, oo):
        raise NoClosedForm("needs Owen's T function")
    # Over the whole line, this is the chance that one normal variable exceeds another.
    return constant * (by_parts + area * normal_cdf(level.subs(x, centre) / sqrt(1 + rate**2 / precision)))


def _reduce(coefficients: list[Expr], precision: Expr, slope: Expr, x: Symbol) -> tuple[Expr, Expr]:
    """P and w such that the polynomial equals P' + (slope - precision x) P + w."""
    rest, polynomial = list(coefficients), S.Zero
    for degree in range(len(rest) - 1, 0, -1):
        leading = tidy(-rest[degree] / precision)
        polynomial += leading * x ** (degree - 1)
        rest[degree - 1] -= slope * leading
        if degree > 1:
            rest[degree - 2] -= (degree - 1) * leading
    return polynomial, tidy(rest[0])
