"""Where a function changes sign: the roots of an equation, and the places where an integrand switches."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import combinations, pairwise

import mpmath
import sympy
from mpmath import mp, mpf
from sympy import Add, Basic, Expr, Mul, Symbol

from .._expr.functions import parts_of_type
from .balls import to_ball, to_mpf

FEW = 8
_SWITCHES = (sympy.Abs, sympy.sign, sympy.Heaviside)

Sample = tuple[mpf, mpf]


def switches(body: Expr, variable: Symbol) -> list[Expr]:
    """The parts at whose zeros the body has a jump or a kink."""
    found: list[Expr] = []
    for part in parts_of_type(body, Basic):
        if part.is_Relational or isinstance(part, sympy.Max | sympy.Min):
            pairs = combinations(part.args, 2)
            found += [Add(a, Mul(-1, b, evaluate=False), evaluate=False) for a, b in pairs]
        elif isinstance(part, _SWITCHES):
            found.append(part.args[0])
    return [part for part in dict.fromkeys(found) if variable in part.free_symbols <= body.free_symbols]


def sign_changes(function: Callable, low: mpf, high: mpf, points: int) -> list[tuple[mpf, mpf]]:
    """A bracket around each change that a grid shows, or that hides in a dip between its points."""

    def sample(x: mpf) -> Sample:
        with suppress(ArithmeticError, ValueError):
            if (value := function(to_ball(x))).is_finite() and not value.contains(0):
                return x, to_mpf(value)
        return x, mpf(0)

    known = [each for each in map(sample, _grid(low, high, points, mp.prec)) if each[1]]
    sizes = [abs(value) for _, value in known]
    dips = (j for j in range(1, len(known) - 1) if sizes[j - 1] >= sizes[j] <= sizes[j + 1])
    known += [_bottom(sample, *known[j - 1 : j + 2]) for j in dips]
    return [(a, b) for (a, at_a), (b, at_b) in pairwise(sorted(known)) if at_a * at_b < 0]


@lru_cache(maxsize=16)
def _grid(low: mpf, high: mpf, points: int, bits: int) -> list[mpf]:
    return sorted(set(_places(low, high, points)))


def _places(low: mpf, high: mpf, points: int) -> Iterator[mpf]:
    if mpmath.isfinite(high - low):
        yield from (low + (high - low) * (step + 0.5) / points for step in range(points))
    decades = [step * 8 / points - 3.03 for step in range(points)]
    decades += [-30, -12, -6, 6, 12, 30] * (points > FEW)
    for start, way in {(low, 1), (high, -1), *([(0, 1), (0, -1)] if low < 0 < high else [])}:
        # In a finite range, these serve only where they are closer than the even steps.
        distances = (mpf(10.0**decade) for decade in decades)
        places = (start + way * distance for distance in distances if 8 * distance < high - low)
        yield from (x for x in places if low < x < high)
    for end, length in ((low, high - low), (high, low - high)) if mpmath.isfinite(high - low) else ():
        yield end + length * 1e-9


def _bottom(sample: Callable[[mpf], Sample], left: Sample, least: Sample, right: Sample) -> Sample:
    """The deepest point found in a dip towards 0. The search ends once it is past 0, or clear of it."""
    side = mpmath.sign(least[1])
    for _ in range(100):
        rises = [side * (each[1] - least[1]) for each in (left, right)]
        if min(rises) < 0 or not 0 < side * least[1] < 100 * max(rises):
            break
        is_left = least[0] - left[0] > right[0] - least[0]
        new = sample(least[0] + 0.382 * ((left if is_left else right)[0] - least[0]))
        if not new[1]:
            break
        if side * new[1] < side * least[1]:
            left, least, right = (left, new, least) if is_left else (least, new, right)
        else:
            left, right = (new, right) if is_left else (left, new)
    return least
