"""The two arithmetics again, for formulas that nobody has vetted. They are slower, and assume less."""

from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from math import comb
from operator import attrgetter
from typing import Any

import mpmath
import sympy
from flint import acb, arb
from mpmath import mp, mpf

from .._errors import DomainError
from .arithmetic import Arithmetic, Inside, Unresolved
from .balls import Balls, to_ball, widened
from .differences import is_finite
from .floats import Floats
from .functions import IN_ACB, moderate
from .improper import MOST_DIRECT_TERMS, Unbounded
from .panels import integrate_in_panels

_LARGEST_EXACT_BINOMIAL = 20_000
_LONGEST_EXPONENT = 10_000  # bits
_IN_ACB = {"loggamma": "lgamma", "Ci": "ci", "Si": "si", "Ei": "ei"}


class General(Arithmetic):
    # Inside re or im: the real arithmetic outside.
    outer: "General | None" = None

    def complex_part(self, name: str, compute: Callable[[Arithmetic], Any]) -> Any:
        inner = (ComplexBalls if isinstance(self, Balls) else ComplexFloats)(
            self.digits, self._route, self.witness
        )
        inner.outer = self.outer or self
        try:
            value = compute(inner)
        except (TypeError, AttributeError):
            raise DomainError("a complex number reaches a function of real numbers") from None
        return (
            (value.real if name == "re" else value.imag) if is_finite(value, inner) else self.constant("nan")
        )

    def constant(self, name: str) -> Any:
        if name == "I" and self.outer:
            return acb(0, 1) if isinstance(self, Balls) else mp.j
        return super().constant(name)  # type: ignore[safe-super]

    def _in_two_parts(self, outer: "General", kind: str, inside: Inside, low: Any, high: Any) -> Any:
        """A complex integral or sum, as two real ones."""
        if kind not in ("Integral", "Sum") or {type(low), type(high)} & {acb, mpmath.mpc}:
            raise DomainError("inside re and im, only an integral or a sum along the real line is taken")

        def one(take: Callable) -> Any:
            def function(part: Any) -> Callable:
                # A frequency, or the base of (-1)^k, is the same for both halves.
                is_term = part is inside.body or part.has(inside.variable)
                return _after(take if is_term else attrgetter("real"), inside.function(part))

            half = inside._replace(function=function, at=_after(take, inside.at))
            return outer.bound(kind, half, low, high)

        return one(attrgetter("real")) + self.constant("I") * one(attrgetter("imag"))

    def _widen(self, value: Any, error: Any) -> Any:
        return value

    def writes_out(self, first: Any, last: Any) -> bool:
        if type(first) is Fraction and type(last) is Fraction:
            return last - first < MOST_DIRECT_TERMS
        return not any(isinstance(end, arb | mpf) and mpmath.isinf(self.middle(end)) for end in (first, last))

    def bound(self, kind: str, inside: Inside, low: Any, high: Any) -> Any:
        if kind == "Integral":
            return Unbounded(self, inside, self._widen).integral(low, high)
        if kind == "Sum":
            return self._sum(inside, low, high)
        if kind == "Product":
            logarithm = self.function("log")
            terms = inside._replace(
                function=lambda part: (
                    _after(logarithm, inside.function(part)) if part is inside.body else inside.function(part)
                ),
                at=_after(logarithm, inside.at),
            )
            return self._exp(self._sum(terms, low, high))
        return super().bound(kind, inside, low, high)

    def _sum(self, inside: Inside, first: Any, last: Any) -> Any:
        if any(type(end) is Fraction and end.denominator > 1 for end in (first, last)):
            raise DomainError("the limits of a sum or product must be whole numbers")
        if type(first) is Fraction and (type(last) is Fraction or last > 0):
            return Unbounded(self, inside, self._widen).series(
                first, last if type(last) is Fraction else None
            )
        if type(first) is Fraction or first > 0:
            raise DomainError("the limits of a sum or product are in the wrong order")
        mirrored = inside._replace(
            function=lambda part: _after(inside.function(part), lambda x: -x), at=lambda k: inside.at(-k)
        )
        if type(last) is Fraction:
            return self._sum(mirrored, -last, -first)
        return self._sum(mirrored, Fraction(1), last) + self._sum(inside, Fraction(0), last)

    def _of_polygamma(self, order: Any, value: Any) -> Any:
        if type(order) is not Fraction or order.denominator > 1 or order < 0:
            raise DomainError("the order of polygamma must be a whole number")
        # Arb would add up as many terms, and cannot be stopped.
        moderate(
            order, min(self.middle(self.number(value)).real, 0) if order and type(value) is not acb else 0
        )
        return super()._of_polygamma(order, value)

    def _of_binomial(self, top: Any, count: Any) -> Any:
        if all(type(part) is Fraction and part.denominator == 1 for part in (top, count)):
            if top < 0 and count < 0:
                return self.constant("nan")  # conventions differ here
            if 0 <= count <= 1000 or (count >= 0 and abs(top) + count <= _LARGEST_EXACT_BINOMIAL):
                n, k = int(top), int(count)
                return Fraction(comb(n, k) if n >= 0 else (-1) ** k * comb(k - n - 1, k))
        return super()._of_binomial(top, count)


class GeneralBalls(General, Balls):
    def _widen(self, value: arb, error: arb) -> arb:
        return widened(value, error)

    def _of_Max(self, *values: Any) -> Any:
        exact = all(type(value) is Fraction for value in values)
        return max(values) if exact else reduce(arb.max, map(to_ball, values))

    def _of_Min(self, *values: Any) -> Any:
        return -self._of_Max(*(-value for value in values))


class GeneralFloats(General, Floats):
    _nested = False

    def bound(self, kind: str, inside: Inside, low: Any, high: Any) -> Any:
        # A double integral in mpmath would take minutes.
        self._nested = self._nested or inside.body.has(sympy.Integral)
        return super().bound(kind, inside, low, high)

    def integral(self, function: Callable, low: Any, high: Any) -> mpf:
        if self._nested:
            return super().integral(function, low, high)
        return integrate_in_panels(function, self.number(low), self.number(high), self.digits)

    def _elementary(self, name: str) -> Callable | None:
        return _bounded_exp if name == "exp" else super()._elementary(name)

    def power(self, base: Any, exponent: Any) -> mpf:
        if mp.mag(self.number(exponent)) > _LONGEST_EXPONENT:
            raise Unresolved("a power is too large")
        return super().power(base, exponent)


class ComplexBalls(GeneralBalls):
    """Principal values, where a root or logarithm of a negative number is met on the way."""

    def number(self, value: Any) -> Any:
        return value if type(value) is acb else to_ball(value)

    def _elementary(self, name: str) -> Callable | None:
        real = super()._elementary(name)

        def function(*values: Any) -> Any:
            if acb not in map(type, values) and real and not (result := real(*values)).is_nan():
                return result
            return (IN_ACB.get(name) or getattr(acb, _IN_ACB.get(name, name)))(*map(acb, values))

        return real and function

    def _hyp2f1(self, balls: list[Any], whole: dict[str, bool]) -> Any:
        return super()._hyp2f1([acb(ball) for ball in balls], whole)

    def power(self, base: Any, exponent: Any) -> Any:
        base, exponent = self.number(base), self.number(exponent)
        if acb in (type(base), type(exponent)) or (base < 0 and not exponent.is_integer()):
            return acb(base) ** exponent
        return super().power(base, exponent)

    def bound(self, kind: str, inside: Inside, low: Any, high: Any) -> Any:
        if not self.outer:
            raise DomainError("an integrand or a term is not a real number")
        return self._in_two_parts(self.outer, kind, inside, low, high)


class ComplexFloats(GeneralFloats):
    def bound(self, kind: str, inside: Inside, low: Any, high: Any) -> Any:
        if not self.outer:
            return super().bound(kind, inside, low, high)
        return self._in_two_parts(self.outer, kind, inside, low, high)

    def _real(self, value: Any) -> Any:
        return value


def _bounded_exp(x: mpf) -> mpf:
    """mpmath would first compute ln 2 to as many bits as x has before its point."""
    if mpmath.isfinite(x) and mp.mag(x) > _LONGEST_EXPONENT:
        return mp.inf if x.real > 0 else mpf(0)
    return mp.exp(x)


def _after(outer: Callable, inner: Callable) -> Callable:
    return lambda x: outer(inner(x))
