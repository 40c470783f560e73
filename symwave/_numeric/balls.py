"""Arithmetic in Arb balls, which carry their rounding errors along.

The errors of integrals, roots and catalog quantities are estimates, so a ball from here is not a proof.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

import mpmath
from flint import acb, arb, fmpq
from mpmath import mpf

from .._errors import DomainError
from .arithmetic import COMMON_FUNCTIONS, Arithmetic, Unresolved
from .functions import IN_ARB
from .roots import find_root
from .trapezoid import integrate_between

_CONSTANTS = {
    "pi": arb.pi,
    "E": arb.const_e,
    "EulerGamma": arb.const_euler,
    "oo": arb.pos_inf,
    "-oo": arb.neg_inf,
    "nan": arb.nan,
}
_METHODS = {name: name for name in (*COMMON_FUNCTIONS, "log1p", "sqrt")}
_METHODS |= {"atan": "atan", "Ci": "ci", "Si": "si", "loggamma": "lgamma"}


def to_mpf(ball: arb) -> mpf:
    """The midpoint, with no rounding."""
    if not ball.mid().is_finite():
        return mpmath.inf if ball > 0 else mpmath.ninf if ball < 0 else mpmath.nan
    mantissa, exponent = ball.mid().man_exp()
    return mpmath.mp.make_mpf(mpmath.libmp.from_man_exp(int(mantissa), int(exponent)))


def to_ball(value: Any) -> arb:
    if type(value) is arb:
        return value
    if type(value) is Fraction:
        return arb(fmpq(value.numerator, value.denominator))
    if isinstance(value, mpf) and not mpmath.isfinite(value):
        return arb(float(value))
    return arb(value)


def widened(ball: arb, error: arb) -> arb:
    return ball + arb(0, 1) * error


def is_accurate(ball: arb, digits: int) -> bool:
    """Whether the ball fixes so many significant digits."""
    return bool(ball.is_exact() and not ball.is_nan()) or ball.rel_accuracy_bits() > 3.33 * digits + 1


def _zeta(s: arb, a: arb | None = None) -> arb:
    """Hurwitz's function is real at a negative a too, if s is whole."""
    if s.rad() > 1 and not s.contains(0):  # Arb would work for hours
        return widened(arb(1), 2 ** (1 - s.lower())) if a is None and s > 3 else arb.nan()
    return acb(s).zeta(acb(a)).real if a is not None and a < 0 and s.is_integer() else s.zeta(a)


class Balls(Arithmetic):
    number = staticmethod(to_ball)

    def middle(self, value: arb) -> mpf:
        return to_mpf(value)

    def constant(self, name: str) -> arb:
        if name not in _CONSTANTS:
            raise DomainError(f"the constant {name} is not supported")
        return _CONSTANTS[name]()

    def _elementary(self, name: str) -> Callable | None:
        if name == "log":
            return lambda value: arb.neg_inf() if value.is_zero() else value.log()
        if name == "zeta":
            return _zeta
        return getattr(arb, _METHODS[name]) if name in _METHODS else IN_ARB.get(name)

    def _of_lowergamma(self, shape: Any, x: Any) -> arb:
        shape, x = to_ball(shape), to_ball(x)
        if x < 0 or not (shape > 0 and x.is_finite()):
            return x.gamma_lower(shape)
        # Arb's gamma_lower cancels to nothing at large shapes. Neither of these forms does.
        if x > shape:
            return shape.gamma() - x.gamma_upper(shape)
        term = total = 1 / shape
        small, bottom = arb(2) ** -mpmath.mp.prec, shape + 1
        while abs(term) > small * total:
            term, bottom = term * x / bottom, bottom + 1
            total += term
        # What is left out lies below a geometric series.
        return self.power(x, shape) * (-x).exp() * widened(total, abs(term * x / (bottom - x)))

    def _of_hyp2f1(self, *values: Any) -> Any:
        """Arb must be told of whole differences of the parameters, which the balls of 1/3 and 4/3 hide."""
        whole = {}
        if all(type(value) is Fraction for value in values[:3]):
            a, b, c = values[:3]
            differences = {"ab": a - b, "ac": a - c, "bc": b - c, "abc": a + b - c}
            whole = {name: each.denominator == 1 for name, each in differences.items()}
        return self._hyp2f1([self.number(value) for value in values], whole)

    def _hyp2f1(self, balls: list[Any], whole: dict[str, bool]) -> Any:
        return IN_ARB["hyp2f1"](*balls, **whole)

    def _of_uppergamma(self, shape: Any, x: Any) -> arb:
        return to_ball(x).gamma_upper(to_ball(shape))

    def _of_elliptic_k(self, m: Any) -> arb:
        return acb(to_ball(m)).elliptic_k().real if to_ball(m) < 1 else arb.nan()

    def _of_elliptic_e(self, m: Any) -> arb:
        return acb(to_ball(m)).elliptic_e().real if to_ball(m) <= 1 else arb.nan()

    def _sign(self, value: arb) -> int:
        sign = (value > 0) - (value < 0)
        if not (sign or value.is_zero()):
            raise Unresolved("the sign of a number is not known")
        return sign

    def power(self, base: Any, exponent: Any) -> arb:
        base, exponent = to_ball(base), to_ball(exponent)
        if base.contains(0) and base.is_finite() and exponent > 0:
            # A base that has cancelled to nothing, as a cdf does in its far tail.
            return arb(0) if base.is_zero() else widened(arb(0), base.abs_upper() ** exponent)
        return base**exponent

    def _whole_power(self, base: arb, exponent: int) -> arb:
        return self.power(base, exponent) if exponent > 0 else base**exponent

    def quantity(self, name: str, arguments: Sequence[Any]) -> arb:
        value = to_ball(self._by_route(name, arguments))
        error = abs(value) * arb(10) ** -self.digits if value.is_finite() else arb(0)
        for index, argument in enumerate(arguments):
            if isinstance(argument, arb) and not argument.is_exact():
                moved = [*arguments[:index], argument.upper(), *arguments[index + 1 :]]
                error += 2 * abs(to_ball(self._by_route(name, moved)) - value)
        return widened(value, error)

    def integral(self, function: Callable, low: Any, high: Any) -> arb:
        return integrate_between(function, to_ball(low), to_ball(high), self.digits)

    def root(self, function: Callable, low: Any, high: Any) -> arb:
        found = to_ball(
            find_root(lambda x: to_mpf(function(to_ball(x))), *(to_mpf(to_ball(e)) for e in (low, high)))
        )
        error = abs(found) * arb(10) ** -self.digits
        if self.sign(function((found - error).mid())) * self.sign(function((found + error).mid())) > 0:
            raise Unresolved("no change of sign at the root")
        return widened(found, error)

    def _with_spare_digits(self, spare: int, function: Callable, *arguments: arb) -> arb:
        # The cancellation would magnify the radii too. The functions concerned vary as low powers do.
        value = super()._with_spare_digits(spare, function, *(argument.mid() for argument in arguments))
        return widened(value, 10 * value * (1 + abs(arguments[0])) * sum(a.rad() for a in arguments))
