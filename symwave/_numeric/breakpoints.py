"""Where a formula may do something sudden: at a kink, a jump, a pole or a narrow peak.

Each of those lies at a zero of some inner part, such as x - 3 in abs(x - 3) or in exp(-1e6*(x - 3)^2).
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import combinations, pairwise

import mpmath
import sympy
from mpmath import mpf
from sympy import Add, Basic, Expr, Symbol

from .._errors import DomainError
from .._expr.functions import Root, parts_of_type
from .._expr.quantities import Held
from .._expr.slope import Slope
from .._expr.special import Limit, im, re
from ..catalog import QUANTITIES
from .arithmetic import Arithmetic
from .roots import find_root

BOUND = (sympy.Integral, sympy.Sum, sympy.Product, Root, Limit)
_SINGULAR_AT_ONE = ("hyp2f1", "polylog", "betainc", "assoc_legendre")
_MOST_PARTS = 16
_MOST_ZEROS = 6
_LARGEST_PART = 60
_SIZES = (1e-12, 1e-3, 0.3, 1, 2, 3.5, 5, 7, 10, 30, 1e2, 1e3, 1e6, 1e12, 1e30)


@lru_cache(maxsize=1024)
def telling_parts(expression: Basic, variable: Symbol) -> tuple[Expr, ...]:
    """The parts whose zeros are landmarks, the smallest first."""
    found = {gap for part in parts_of_type(expression, Basic) for gap in _gaps(part)}
    found = {half for gap in found for half in _real_halves(gap)}
    known = expression.free_symbols | {variable}
    sized = [
        (len(parts_of_type(part, Basic)), part)
        for part in found
        if part != variable and variable in part.free_symbols <= known and not is_slow_to_search(part)
    ]
    parts = []
    for size, part in sorted(sized, key=lambda pair: (pair[0], pair[1].sort_key() if pair[0] < 8 else ())):
        # Two zeros that lie close together have one of the derivative between them.
        if size <= _LARGEST_PART and part.is_Add and _is_curved_polynomial(part, variable):
            parts.append(part.diff(variable))
        parts += [part] * (size <= _LARGEST_PART)
    return tuple(dict.fromkeys(parts))[:_MOST_PARTS]


def is_slow_to_search(part: Expr) -> bool:
    """Whether it is more than elementary. A derivative whose order varies is found by differences."""
    orders = (slope.args[3] for slope in parts_of_type(part, Slope))
    return bool(part.has(Held, *BOUND)) or not all(order.is_Integer for order in orders)


def _real_halves(part: Expr) -> list[Expr]:
    """A branch cut is crossed where a real or an imaginary part changes sign."""
    return [half(part, evaluate=False) for half in (re, im)] if part.has(sympy.I) else [part]


def _gaps(part: Basic) -> Iterator[Expr]:
    if part.is_Relational or isinstance(part, sympy.Max | sympy.Min):
        yield from (_difference(a, b) for a, b in combinations(part.args, 2))
    elif isinstance(part, sympy.floor | sympy.ceiling):
        yield from (Add(part.args[0], -whole, evaluate=False) for whole in (0, 1, -1, 2))
    elif isinstance(part, sympy.binomial):
        yield from (*part.args, _difference(*part.args))
    elif part.is_Pow:
        yield part.base
    elif isinstance(part, Held) and (sudden := QUANTITIES[part.name].breakpoints):
        yield from (*part.args, sudden(sympy, *part.args))
    elif type(part).__name__ in _SINGULAR_AT_ONE:
        yield from (*part.args, *(Add(part.args[-1], end, evaluate=False) for end in (-1, 1)))
    elif part.is_Function and not isinstance(part, sympy.Piecewise):
        yield from (argument for argument in part.args if isinstance(argument, Expr))


def _difference(a: Expr, b: Expr) -> Expr:
    return Add(a, sympy.Mul(-1, b, evaluate=False), evaluate=False)


def _is_curved_polynomial(part: Expr, variable: Symbol) -> bool:
    powers = [power.exp for power in parts_of_type(part, sympy.Pow) if power.has(variable)]
    return bool(powers) and all(p.is_Integer and 0 < p < 20 for p in powers) and not part.has(sympy.Function)


def zeros(functions: Iterable[Callable], low: mpf, high: mpf, arithmetic: Arithmetic) -> list[mpf]:
    """The changes of sign that a coarse grid shows between two ends. Earlier zeros join the grid."""
    grid = {mpf(0), low, high, *(mpf(side * size) for size in _SIZES for side in (1, -1))}
    if mpmath.isfinite(high - low):
        grid |= {low + (high - low) * step / 8 for step in range(8)}
    found: set[mpf] = set()
    for function in functions:

        def value(x: mpf, function: Callable = function) -> mpf:
            try:
                return arithmetic.middle(function(arithmetic.number(x)))
            except (ArithmeticError, DomainError, ValueError):
                return mpmath.nan

        points = [(x, value(x)) for x in sorted(grid | found) if low <= x <= high and mpmath.isfinite(x)]
        new = [x for (x, y), (_, after) in pairwise(points) if y == 0 and after != 0]
        new += [x for (_, before), (x, y) in pairwise(points) if y == 0 and before != 0]
        crossings = [(a, b) for (a, at_a), (b, at_b) in pairwise(points) if at_a * at_b < 0]
        for a, b in sorted(crossings, key=lambda pair: abs(pair[0]))[:_MOST_ZEROS]:
            with suppress(ArithmeticError):
                new.append(find_root(value, a, b))
        for x in new:
            if not any(abs(x - other) <= 2**20 * mpmath.eps * abs(x) for other in found):
                found.add(x)
    return sorted(found)
