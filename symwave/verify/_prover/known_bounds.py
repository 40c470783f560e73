"""Inequalities that follow from the classical bounds of functions whose order is a variable."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import islice, product

import sympy
from sympy import Expr, Symbol, factorial, pi

from ..._expr import special
from ..._expr.functions import Root, parts_of_type
from ..._language.derivatives import Diff
from ..._language.interval import Range
from .exact import opened
from .guards import rewritten, substituted
from .proofs import prepared
from .region import BINDERS, Region

_KINDS = (special.Polynomial, sympy.polygamma, sympy.besselj)
_SIZE, _SHARE = Range(Fraction(-1), Fraction(1), True, True), Range(Fraction(0), Fraction(1))
_MOST_CHOICES, _MOST_PIECES = 4, 30


def follows_from_known_bounds(margin: Expr, strict: bool, region: Region) -> bool:
    """Whether it is positive, or if not `strict` at least 0, whatever values the bounds leave its calls."""
    if margin.has(*BINDERS) or not any(call.args[0].free_symbols for call in parts_of_type(margin, _KINDS)):
        return False
    with suppress(Exception):  # sympy gives up in many ways
        formula, region = prepared(margin, region)
        calls = list(sympy.ordered(parts_of_type(formula := opened(formula, region), _KINDS)))
        if formula.has(Diff, Root, special.Limit):
            return False
        choices = (_forms(call, f"_bound{j}", region) for j, call in enumerate(calls))
        for choice in islice(product(*choices), _MOST_CHOICES):
            free = {t: found for _, t, found in choice}
            bounded = substituted(formula, {c: f for c, (f, _, _) in zip(calls, choice, strict=True)})
            pieces = Region(region.ranges | free, region.spans).pieces(free, _MOST_PIECES)
            if all(_signs(substituted(bounded, at), part) <= {1, int(strict)} for at, part in pieces):
                return True
    return False


def _signs(formula: Expr, region: Region) -> frozenset[int]:
    """Factorials and powers that differ by whole steps must first show their common factor."""
    plain = rewritten(opened(formula, region), factorial, lambda call: sympy.gamma(call.args[0] + 1))
    # Only for gamma: `expand_func` takes binomial(n, n + 1) for 0, which it is not at n = -1.
    plain = rewritten(plain, sympy.gamma, lambda call: sympy.expand_func(call, deep=False))
    return region.signs(sympy.factor_terms(sympy.expand(plain)))


def _forms(call: Expr, name: str, region: Region) -> Iterator[tuple[Expr, Symbol, Range]]:
    """Formulas in t, each of which equals the call for some t in its range."""
    (n, *_, x), size, share = call.args, _SIZE.symbol(name), _SHARE.symbol(name)
    is_count = n.is_integer and region.is_nonnegative(n)
    if isinstance(call, sympy.besselj):
        if 2 not in region.signs(x) and (
            n.is_integer or (region.is_nonnegative(n) and region.is_nonnegative(x))
        ):
            yield size, size, _SIZE
    elif isinstance(call, special.legendre | special.chebyshevt | special.chebyshevu):
        if is_count and region.is_nonnegative(1 - x) and region.is_nonnegative(1 + x):
            yield size * (n + 1 if isinstance(call, special.chebyshevu) else 1), size, _SIZE
    elif is_count and region.is_positive(n):
        if isinstance(call, sympy.polygamma) and region.is_positive(x):
            weight, s, a = (-1) ** (n + 1) * factorial(n), n + 1, x
        elif isinstance(call, special.bernoulli) and x == 0 and n.is_even:
            weight, s, a = (-1) ** (n / 2 + 1) * 2 * factorial(n) / (2 * pi) ** n, n, x + 1
        else:
            return
        # zeta(s, a) exceeds its first term, and the trapezoid rule, and is below that term plus the integral.
        for scaled in (1 + share * a / (s - 1), a / (s - 1) + (1 + share) / 2):
            yield weight * a**-s * scaled, share, _SHARE
