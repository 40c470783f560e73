"""The limit of a formula as it is written, from its values ever closer to the point.

Values alone cannot tell slow growth from slow convergence, and sympy's limits can be wrong. So an infinite or
slowly reached limit needs both, and sympy can veto any other.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache, partial
from itertools import pairwise
from typing import Any

import sympy
from mpmath import mp, mpf
from sympy import Basic, Expr, Symbol

from .._errors import DomainError, PrecisionError
from .._expr.special import Limit
from .._precision import working_digits
from .arithmetic import Arithmetic, Unresolved
from .differences import _MOST_DIGITS, _UNEVEN, _decades, _exact, _radius, _size, _widened, is_finite
from .improper import Divergent

_MOST_STEPS = 5

Evaluate = Callable[[Basic, Mapping[Symbol, Any], Arithmetic], Any]


def limit_of(node: Limit, known: Mapping[Symbol, Any], arithmetic: Arithmetic, evaluate: Evaluate) -> Any:
    """Where the formula has real values on one side only, that side decides."""
    _, _, point, side = node.args
    sides = [-sympy.sign(point)] if point in (sympy.oo, -sympy.oo) else [side] if side else [1, -1]
    found = [_Approach(node, int(way), known, arithmetic, evaluate).limit() for way in sides]
    if not (found := [each for each in found if each is not None]):
        return arithmetic.constant("nan")
    (first, first_error), (last, error) = found[0], found[-1]
    if mp.isinf(first_error) or mp.isinf(error):
        raise Divergent(int(mp.sign(error)) if first_error == error else 0)
    noise = _size(last, arithmetic) / mpf(10) ** arithmetic.digits
    if _size(first - last, arithmetic) > 10 * (first_error + error + noise):
        raise Divergent(0)
    return _widened(last, first_error + error + _size(first - last, arithmetic))


class _Approach:
    """From one side. Each step squares the distance."""

    def __init__(
        self, node: Limit, way: int, known: Mapping[Symbol, Any], arithmetic: Arithmetic, evaluate: Evaluate
    ) -> None:
        self._body, self._variable, self._point, _ = node.args
        self._way, self._known, self._arithmetic, self._evaluate = way, known, arithmetic, evaluate
        self._small = mpf(10) ** -arithmetic.digits

    def limit(self) -> tuple[Any, mpf] | None:
        """The limit and its error, which for an infinite limit is that infinity. None without real values."""
        arithmetic, values = self._arithmetic, list[Any]()
        for value in self._values():
            if value is None:
                if values:
                    break
                return None
            values.append(value)
            if len(values) >= 3 and (found := self._settled(*values[-3:])):
                return self._unless_vetoed(*found)
        if len(values) >= 3 and (proposed := self._proposed()) is not None:
            last = [arithmetic.middle(value) for value in values[-3:]]
            if proposed in (sympy.oo, -sympy.oo):
                rises = [(b - a) * int(sympy.sign(proposed)) for a, b in pairwise(last)]
                if 0 < 0.9 * rises[0] < rises[1]:
                    return values[-1], mp.inf * int(sympy.sign(proposed))
            else:
                # A power of 1 / ln falls geometrically from step to step, so Aitken's rule finds its end.
                value = self._evaluate(proposed, {}, arithmetic)
                a, b, c = (each - arithmetic.middle(value) for each in last)
                falls = a and b and 0 < b / a < 0.8 and 0 < c / b < 0.8
                if falls and abs(c - (c - b) ** 2 / (a - 2 * b + c)) < abs(c) / 20:
                    return value, mpf(0)
        raise Unresolved("the values on the way to a limit do not settle")

    def _settled(self, *values: Any) -> tuple[Any, mpf] | None:
        arithmetic, last = self._arithmetic, values[-1]
        with working_digits(2 * mp.dps):
            before, change = (_size(b - a, arithmetic) for a, b in pairwise(values))
        size, noise = _size(last, arithmetic), 2 * sum(_radius(value, arithmetic) for value in values[1:])
        if change > max(before / 1000, noise + size * mp.eps):
            return None
        if change <= noise + self._small * size:
            return last, change + noise
        return (arithmetic.number(Fraction(0)), change) if 1000 * size < change < self._small else None

    def _unless_vetoed(self, value: Any, error: mpf) -> tuple[Any, mpf]:
        arithmetic = self._arithmetic
        is_zero = not _size(value, arithmetic) and error
        # sympy is slow, so a search among many points asks it only about a failure.
        if (arithmetic.witness or is_zero or not self._known) and (proposed := self._proposed()) is not None:
            other = self._evaluate(proposed, {}, arithmetic)
            if not _size(other - value, arithmetic) <= 10 * (error + self._small * _size(value, arithmetic)):
                raise Unresolved("sympy and the values differ on a limit")
            if proposed == 0:
                return other, mpf(0)
        return value, error

    def _proposed(self) -> Expr | None:
        exact = ((s, sympy.Rational(_exact(value, self._arithmetic))) for s, value in self._known.items())
        return _by_sympy(self._body, self._variable, self._point, self._way, frozenset(exact))

    def _values(self) -> Iterator[Any]:
        """The first step lies beyond every scale that a constant part of the formula sets."""
        finest = 0
        for part in (self._point, *_constant_parts(self._body, self._variable)):
            with suppress(ArithmeticError, ValueError):
                value = self._evaluate(part, self._known, self._arithmetic)
                finest = max(finest, abs(_decades(value, self._arithmetic)))
        for turn in range(_MOST_STEPS):
            try:
                yield self._value((self._arithmetic.digits // 2 + 3 + 2 * finest) << turn, turn)
            except (Unresolved, PrecisionError):
                return

    def _value(self, places: int, turn: int) -> Any:
        """With more digits until cancellation leaves enough."""
        arithmetic, digits, earlier = self._arithmetic, mp.dps + 3 * places, None
        for attempt in range(4):
            if digits << attempt > _MOST_DIGITS:
                break
            far = Fraction(10**places + turn) if self._variable.is_integer else 10**places / _UNEVEN
            with working_digits(digits << attempt):
                if self._point in (sympy.oo, -sympy.oo):
                    place = -self._way * far
                elif self._point.is_Rational:
                    place = Fraction(self._point.p, self._point.q) + self._way / far
                else:
                    place = self._evaluate(self._point, self._known, arithmetic)
                    place += arithmetic.number(self._way / far)
                there = partial(self._evaluate, self._body, {**self._known, self._variable: place})
                try:
                    if not is_finite(value := there(arithmetic), arithmetic):
                        # What has only overflowed is not finite in complex numbers either.
                        if is_finite(imaginary := arithmetic.complex_part("im", there), arithmetic) and (
                            arithmetic.sign(imaginary)
                        ):
                            return None
                        continue
                except DomainError:
                    return None
                except (ZeroDivisionError, Unresolved):
                    continue
                # mpmath has no radius, so there two precisions must agree.
                is_ball = not isinstance(value, mpf)
                if is_ball or earlier is not None:
                    error = _radius(value, arithmetic) if is_ball else abs(value - earlier)
                    size = _size(value, arithmetic)
                    if error <= 1000 * self._small * size or (attempt and error + size < self._small**2):
                        return value
                earlier = value
        raise Unresolved("a limit needs too many digits")


def _constant_parts(formula: Basic, variable: Symbol) -> Iterator[Basic]:
    if variable in formula.free_symbols:
        for part in formula.args:
            yield from _constant_parts(part, variable)
    elif isinstance(formula, Expr):
        yield formula


@lru_cache(maxsize=256)
def _by_sympy(body: Expr, variable: Symbol, point: Expr, way: int, values: frozenset) -> Expr | None:
    far = sympy.Dummy(positive=True, integer=variable.is_integer)
    place = -way * far if point in (sympy.oo, -sympy.oo) else point + way / far
    if any(max(abs(value.p), value.q) > 10**40 for _, value in values) or body.has(sympy.Integral, sympy.Sum):
        return None
    try:
        found = sympy.limit(body.xreplace({variable: place}).xreplace(dict(values)).doit(), far, sympy.oo)
    except Exception:  # sympy gives up in many ways
        return None
    is_value = not (found.free_symbols or found.has(sympy.Limit, sympy.AccumBounds, sympy.nan, sympy.zoo))
    return found if is_value and not found.has(sympy.I) else None
