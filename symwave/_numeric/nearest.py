"""The float64 nearest to the value of any expression at one point, or NaN where it has no real value."""

import math
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from itertools import combinations, product
from typing import Any

import sympy
from flint import arb
from sympy import Expr, Symbol

from .._errors import DomainError, PrecisionError
from .._expr.functions import Root
from .._expr.quantities import Held
from .._expr.slope import Slope
from .._expr.special import Limit
from .._precision import working_digits
from .arithmetic import QuantityRoute, Unresolved
from .balls import is_accurate, to_mpf
from .differences import NoDerivative
from .evaluator import evaluate
from .improper import Divergent
from .searching import Searching

_DIGITS = (20, 80, 400)
# Only a closed form is cheap enough for these.
_MORE_DIGITS = (1600, 6400)
# Where domains end. A limit is taken from so near that even the square root of the distance is no float64.
_ENDS = (0, 1, -1)
_NEAR = Fraction(1009, 1013 * 2**2400)  # no round number, which would fall in with a period


class _Watchful(Searching):
    """It tells a NaN that is due from one that comes of a ball astride the end of a function's domain."""

    points = 24
    in_doubt = False
    # Arb gives up on a function of a very large or small argument until it has as many digits.
    is_short_of_digits = False

    def function(self, name: str) -> Callable:
        return self._watched(super().function(name))

    def raising_to(self, exponent: Fraction) -> Callable[[Any], Any]:
        return self._watched(super().raising_to(exponent))

    def power(self, base: Any, exponent: Any) -> arb:
        return self._watched(super().power)(base, exponent)

    def _whole_power(self, base: arb, exponent: int) -> arb:
        is_infinite = base == arb.pos_inf() or base == arb.neg_inf()
        return arb(0) if is_infinite and exponent < 0 else super()._whole_power(base, exponent)

    def _of_floor(self, value: Any) -> Any:
        return value if type(value) is arb and not value.is_finite() else super()._of_floor(value)

    def _sign(self, value: arb) -> int:
        self.in_doubt |= value.is_finite() and value.contains(0) and not value.is_zero()
        return super()._sign(value)

    def _watched(self, function: Callable) -> Callable:
        def watched(*values: Any) -> Any:
            if any(type(value) is arb and value.is_nan() for value in values):
                return arb.nan()
            result = function(*values)
            if type(result) is arb and not result.is_finite() and not self.in_doubt:
                balls = [self.number(value) for value in values]
                self.is_short_of_digits |= any(
                    ball.is_finite() and (abs(ball) > 1e6 or 0 < abs(ball) < 1e-6) for ball in balls
                )
                ends = ((ball.lower(), ball.upper()) if ball.is_finite() else (ball,) for ball in balls)
                self.in_doubt = any(self.number(function(*corner)).is_finite() for corner in product(*ends))
            return result

        return watched


def nearest_float(expression: Expr, point: Mapping[Symbol, float], route: QuantityRoute) -> float:
    """Where the expression is 0/0 or the like because an argument is 0, 1 or infinite, this is its limit."""
    value = math.nan
    if all(map(math.isfinite, point.values())):
        exact = {symbol: Fraction(number) for symbol, number in point.items()}
        try:
            value = _value(expression, exact, route)
        except PrecisionError:
            # No ball shows that sin(pi x) is 0 at x = 1, but sympy knows. Long fractions would stall it.
            if any(max(abs(each.numerator), each.denominator) > 1024 for each in exact.values()):
                raise
            known = expression.xreplace({symbol: sympy.Rational(each) for symbol, each in exact.items()})
            value = math.nan if known.has(sympy.zoo, sympy.I) else _value(known, {}, route)
    return _limit(expression, point, route) if math.isnan(value) else value


def _value(expression: Expr, point: Mapping[Symbol, Fraction], route: QuantityRoute) -> float:
    steps = [(digits, digits) for digits in _DIGITS + _MORE_DIGITS * (not _slow_parts(expression))]
    for aim, digits in steps:
        arithmetic = _Watchful(aim, route)
        with working_digits(2 * digits):
            try:
                ball = evaluate(expression, point, arithmetic)
            except (Divergent, NoDerivative):
                return math.nan
            except (Unresolved, ZeroDivisionError):
                ball, arithmetic.is_short_of_digits = arb.nan(), True
                # An integrand that is singular at an end needs more working digits, and no higher aim.
                if (aim, digits) == steps[0] and expression.has(sympy.Integral):
                    steps.insert(1, (aim, 6 * digits))
            if abs(ball) < 1e-320:
                return 0.0 if ball.contains(0) else float(to_mpf(ball))
            if (not ball.is_nan() and is_accurate(ball, 17)) or abs(ball) > 2**1024:
                return float(to_mpf(ball))
        may_mend = arithmetic.in_doubt or (arithmetic.is_short_of_digits and digits < _DIGITS[-1])
        if not (ball.is_finite() or may_mend):
            return math.nan
    raise PrecisionError("the expression cancels too far")


@lru_cache(maxsize=64)
def _slow_parts(expression: Expr) -> list[Expr]:
    return [
        *expression.atoms(sympy.Integral, Root, Slope, Limit),
        *(part for part in expression.atoms(Held) if not part.stable_form(part.name)),
        *(part for part in expression.atoms(sympy.Sum, sympy.Product) if part.has(sympy.oo, -sympy.oo)),
    ]


def _limit(expression: Expr, point: Mapping[Symbol, float], route: QuantityRoute) -> float:
    """The one value that all approaches lead to, with up to two finite arguments moved at a time."""
    point = {symbol: number for symbol, number in point.items() if expression.has(symbol)}
    infinite = [symbol for symbol, number in point.items() if math.isinf(number)]
    slow = sympy.Tuple(*_slow_parts(expression)).free_symbols
    movable = [symbol for symbol, number in point.items() if number in _ENDS and symbol not in slow]
    if not (infinite or movable) or slow.intersection(infinite):
        return math.nan
    # The point itself chooses the branch.
    fixed = {symbol: sympy.Rational(number) for symbol, number in point.items() if symbol not in infinite}
    try:
        expression = expression.replace(lambda part: part.is_Relational, lambda part: part.xreplace(fixed))
    except TypeError:  # a condition that is not real
        return math.nan
    # One alone will not do: x / y is 0 all along x = 0, but has no limit at the origin.
    found = math.nan
    for count in range(not infinite, min(len(movable), 2) + 1):
        for moved in combinations(movable, count):
            for value in _approached(expression, point, [*infinite, *moved], route):
                found = value if math.isnan(found) else found
                if not math.isclose(value, found, rel_tol=1e-15):
                    return math.nan
    return found


def _approached(
    expression: Expr, point: Mapping[Symbol, float], moved: list[Symbol], route: QuantityRoute
) -> Iterator[float]:
    """The limit from each side on which there are values, with each argument in turn closing in first."""

    def sides(symbol: Symbol) -> tuple[int, ...]:
        if math.isinf(point[symbol]):
            return (1 if point[symbol] > 0 else -1,)
        return (1,) if point[symbol] == 0 and symbol.is_nonnegative else (1, -1)

    def near(ways: tuple[int, ...], nearest: Symbol | None) -> float:
        place = {symbol: Fraction(number) for symbol, number in point.items() if math.isfinite(number)}
        for symbol, way in zip(moved, ways, strict=True):
            step = way * _NEAR ** (2 if symbol == nearest else 1)
            place[symbol] = place[symbol] + step if symbol in place else 1 / step
        return _value(expression, place, route)

    for ways in product(*map(sides, moved)):
        try:
            if math.isnan(first := near(ways, None)):
                continue
            for second in (near(ways, symbol) for symbol in moved):
                # At these distances a logarithm is only in the hundreds, but it doubles.
                grows = abs(first) > 100 and second / first > 1.9
                yield from [first * math.inf] if grows else [first, second]
        except DomainError:
            pass
        except PrecisionError:
            yield math.nan
