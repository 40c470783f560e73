"""The arithmetic for the values of a formula: it looks over a range before it integrates, sums or solves."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache, lru_cache
from itertools import pairwise
from typing import Any

import mpmath
import sympy
from flint import arb
from mpmath import mpf
from sympy import Basic, Expr

from .._errors import DomainError, PrecisionError
from .._expr.functions import parts_of_type
from .._expr.quantities import Held
from .arithmetic import Inside, Unresolved
from .balls import to_ball, to_mpf
from .breakpoints import BOUND
from .general import GeneralBalls
from .peaks import WAVES, peak_cuts, terms_of
from .roots import find_root
from .sign_changes import FEW, sign_changes, switches

_MOST_POINTS = 2**13


class Searching(GeneralBalls):
    # Those of the grid on which changes of sign are sought.
    points = 128
    # An inner integral or root is taken at every node of the outer one, so it is searched less.
    _is_inside = False

    def bound(self, kind: str, inside: Inside, low: Any, high: Any) -> Any:
        whole, was_inside = super().bound, self._is_inside
        if kind == "Product":
            return whole(kind, inside, low, high)
        a, b = (to_mpf(to_ball(end)) for end in (low, high))
        if kind == "Root":
            return whole(kind, inside, *(self._bracket(inside, min(a, b), max(a, b)) or (low, high)))
        terms = terms_of(inside.body, inside.variable)
        terms = terms if len(terms) > 1 or not was_inside else []
        self._is_inside = True
        try:
            peaks = set(peak_cuts(inside, terms, min(a, b), max(a, b), kind == "Sum"))
            if kind == "Sum":
                cuts = sorted({Fraction(int(x)) for x in peaks if a < int(x) < b})
                pieces = zip([low, *(cut + 1 for cut in cuts)], [*cuts, high], strict=True)
            else:
                inner = sorted({*peaks, *_joins(inside, min(a, b), max(a, b), was_inside)}, reverse=a > b)
                pieces = pairwise([low, *map(to_ball, inner), high])  # type: ignore[assignment]
            return sum(whole(kind, inside, *ends) for ends in pieces)
        finally:
            self._is_inside = was_inside

    def integral(self, function: Callable, low: Any, high: Any) -> arb:
        try:
            return super().integral(function, low, high)
        except PrecisionError:
            if to_ball(high).is_finite() or not to_ball(low).is_finite():
                raise
        # A tail as slow as x^-1.01 falls exponentially in the logarithm of x.
        return super().integral(lambda u: function(low + u.expm1()) * u.exp(), arb(0), high)

    def _bracket(self, inside: Inside, low: mpf, high: mpf) -> tuple[mpf, mpf] | None:
        """Around the one change of sign. If none is seen, the root may lie at an end, or far out."""
        function = inside.function(inside.body)
        points = self.points if is_closed_form(inside.body) and not self._is_inside else FEW
        brackets = sign_changes(function, low, high, points)
        if len(brackets) == 1 and points == Searching.points:
            # Two more may lie so close to it that the grid stepped over them.
            (a, b), margin = brackets[0], 2 * (brackets[0][1] - brackets[0][0])
            brackets = sign_changes(function, max(low, a - margin), min(high, b + margin), 64) or brackets
        if len(brackets) > 1:
            places = " and ".join(mpmath.nstr((a + b) / 2, 2) for a, b in brackets[:2])
            raise DomainError(f"the equation changes sign more than once, near {places}: narrow the range")
        if brackets and brackets[0][0] < 0 < brackets[0][1] and function(arb(0)).is_zero():
            return mpf(0), brackets[0][1]  # No search would end at exactly 0.
        return brackets[0] if brackets else None

    def root(self, function: Callable, low: Any, high: Any) -> arb:
        found = super().root(function, low, high)
        step = arb(10) ** -self.digits if found.is_exact() else found.rad()
        for way in (2, -2):
            near, far = (abs(function((found + way * step * steps).mid())) for steps in (1, 1000))
            if near > 10 * far:
                raise DomainError("the change of sign is a pole, and no root")
            if near.is_zero() and far.is_zero():
                raise DomainError("the equation holds on a whole interval")
            if 1.5 * near > far:
                raise Unresolved("the change of sign seems to be a jump, and no root")
        return found


@cache
def aiming_at(aim: int) -> Callable[..., Searching]:
    """Integrals and roots to so many digits, whatever the working precision is."""
    return lambda _, route: Searching(aim, route)


@lru_cache(maxsize=256)
def is_closed_form(expression: Expr) -> bool:
    return not any(map(_is_slow, parts_of_type(expression, Basic)))


def _is_slow(part: Basic) -> bool:
    if isinstance(part, sympy.Sum | sympy.Product):
        return bool(part.has(sympy.oo, -sympy.oo))
    if isinstance(part, Held):
        return not part.stable_form(part.name)
    return isinstance(part, BOUND)


def _joins(inside: Inside, low: mpf, high: mpf, is_inner: bool) -> Iterator[mpf]:
    """Where the integrand switches. A case that holds only between two nodes would be missed unawares."""
    for part in switches(inside.body, inside.variable):
        function = inside.function(part)
        points = Searching.points if is_closed_form(part) and not is_inner else FEW
        brackets = sign_changes(function, low, high, points)
        if part.has(*WAVES, sympy.Mod):
            if mpmath.isinf(high - low) and len(brackets) > 2:
                raise PrecisionError("an integrand switches without end: give it a finite range")
            while 8 * len(brackets) > points:
                if (points := 4 * points) > _MOST_POINTS:
                    raise PrecisionError("an integrand switches too often")
                brackets = sign_changes(function, low, high, points)
        for bracket in brackets:
            yield find_root(lambda x, function=function: to_mpf(function(to_ball(x))), *bracket)  # type: ignore[misc]
