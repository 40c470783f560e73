"""What an arithmetic must supply to the evaluator, and the primitives that are the same in all of them."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from fractions import Fraction
from math import ceil, floor, log10
from typing import Any, NamedTuple

import mpmath

from .. import catalog
from .._errors import DomainError, PrecisionError
from .._precision import working_digits
from ..catalog._shared import check_constraint, checked_value, checked_values

# These have one name in sympy, mpmath and Arb.
COMMON_FUNCTIONS = ("cos", "digamma", "erf", "erfc", "exp", "expm1", "gamma", "rgamma", "sin", "tan", "zeta")
# These fill the inner loops of integrals, and take one argument.
_QUICK = {*COMMON_FUNCTIONS, "log", "log1p", "sqrt"} - {"zeta"}

# Past this argument the asymptotic series of H_k gains twelve digits a term.
_FAR = 10**6
_LONGEST_WHOLE = 10**6  # bits

# The value of a catalog quantity at exact arguments, to so many digits.
QuantityRoute = Callable[[str, tuple[Any, ...], int], Any]


class Unresolved(ArithmeticError):
    """The working precision is too low to go on."""


class Inside(NamedTuple):
    """The formula inside an integral or the like."""

    body: Any
    variable: Any
    # Makes a quick function of the variable from the body, or from any part of it.
    function: Callable[[Any], Callable]
    # The body at one value, which may be an exact fraction.
    at: Callable[[Any], Any]


class Arithmetic(ABC):
    """Real numbers at the current working precision.

    Integrals, roots and catalog quantities are found to `digits`, the last by `route`. A `witness` takes
    even the closed forms from its route.
    """

    def __init__(self, digits: int = 0, route: QuantityRoute | None = None, witness: bool = False) -> None:
        self.digits, self._route, self.witness = digits, route, witness
        # The primitives below run at every node of an integral, so they do not look these up each time.
        self._exp, self._erfc = self._elementary("exp"), self._elementary("erfc")
        self._roots: dict[int, tuple[Any, Any]] = {}

    @abstractmethod
    def number(self, value: Any) -> Any:
        """An exact number, or one of this arithmetic, as one of this arithmetic."""

    @abstractmethod
    def constant(self, name: str) -> Any: ...

    @abstractmethod
    def _elementary(self, name: str) -> Any:
        """The function of that sympy name, on numbers of this arithmetic, or None."""

    @abstractmethod
    def _sign(self, value: Any) -> int: ...

    @abstractmethod
    def middle(self, value: Any) -> mpmath.mpf: ...

    @abstractmethod
    def power(self, base: Any, exponent: Any) -> Any: ...

    @abstractmethod
    def quantity(self, name: str, arguments: Sequence[Any]) -> Any: ...

    @abstractmethod
    def integral(self, function: Callable, low: Any, high: Any) -> Any: ...

    @abstractmethod
    def root(self, function: Callable, low: Any, high: Any) -> Any: ...

    def writes_out(self, first: Any, last: Any) -> bool:
        """Whether a sum or product with these limits is taken term by term."""
        return True

    def bound(self, kind: str, inside: Inside, low: Any, high: Any) -> Any:
        """The value of an Integral or a Root. A subclass may know more kinds."""
        return (self.root if kind == "Root" else self.integral)(inside.function(inside.body), low, high)

    def sign(self, value: Any) -> int:
        return (value > 0) - (value < 0) if type(value) is Fraction else self._sign(value)

    def raising_to(self, exponent: Fraction) -> Callable[[Any], Any]:
        number = self.number
        if exponent == 2:
            return lambda base: (value := number(base)) * value
        if exponent == Fraction(1, 2):
            return self.function("sqrt")
        if exponent.denominator == 1 and abs(exponent) < 2**32:
            return lambda base: self._whole_power(number(base), exponent.numerator)
        inexact = number(exponent)
        return lambda base: self.power(base, inexact)

    def _whole_power(self, base: Any, exponent: int) -> Any:
        return base**exponent

    def function(self, name: str) -> Callable:
        own = getattr(self, f"_of_{name}", None)
        if own is not None:
            return own
        elementary, number = self._elementary(name), self.number
        if elementary is None:
            raise DomainError(f"the function {name} is not supported")
        if name in _QUICK:
            return lambda value: elementary(number(value))
        return lambda *values: elementary(*map(number, values))

    def complex_part(self, name: str, compute: Callable[["Arithmetic"], Any]) -> Any:
        """The re or im of what `compute` gives in the complex arithmetic that goes with this one."""
        raise DomainError(f"the function {name} is not supported")

    def check_domain(self, name: str, arguments: Sequence[Any]) -> None:
        """Refuse arguments outside the catalog's domain. None stands for one that is not known yet."""
        quantity = catalog.lookup(name)
        pairs = zip(quantity.arguments, arguments, strict=True)
        exact = {a.name: checked_value(a, self._rational(value)) for a, value in pairs if value is not None}
        for constraint in quantity.constraints:
            check_constraint(constraint, exact)

    def _by_route(self, name: str, arguments: Sequence[Any]) -> Any:
        if self._route is None:
            raise DomainError(f"{name} cannot be evaluated here")
        return self._route(
            name, checked_values(catalog.lookup(name), *map(self._rational, arguments)), self.digits
        )

    def _rational(self, value: Any) -> Any:
        return value if isinstance(value, Fraction) else self.middle(value)

    def _of_floor(self, value: Any) -> Fraction:
        if isinstance(value, Fraction):
            return Fraction(floor(value))
        if _LONGEST_WHOLE < mpmath.mag(self.middle(value)) < mpmath.inf:
            raise PrecisionError("a whole number is too long")
        whole = int(mpmath.floor(self.middle(value)))
        if self.sign(value - whole) < 0 or self.sign(value - whole - 1) >= 0:
            raise Unresolved("too close to a whole number")
        return Fraction(whole)

    def _of_ceiling(self, value: Any) -> Fraction:
        return -self._of_floor(-value)

    def _of_Mod(self, value: Any, period: Any) -> Any:
        if not (type(value) is type(period) is Fraction):
            value, period = self.number(value), self.number(period)
        return value - period * int(self._of_floor(value / period))

    def _of_sign(self, value: Any) -> Fraction:
        return Fraction(self.sign(value))

    def _of_Heaviside(self, value: Any, at_zero: Any = Fraction(1, 2)) -> Any:
        return (at_zero, Fraction(1), Fraction(0))[self.sign(value)]

    def _of_DiracDelta(self, value: Any, order: Any = 0) -> Any:
        return Fraction(0) if self.sign(value) else self.constant("nan")

    def _of_factorial2(self, value: Any) -> Any:
        if type(value) is not Fraction or value.denominator > 1:
            raise DomainError("a double factorial takes a whole number")
        even = self.power(Fraction(2), value / 2) * self._of_factorial(value / 2)
        return even * self.function("sqrt")(2 / self.constant("pi")) if value % 2 else even

    def _of_power(self, base: Any, exponent: Any) -> Any:
        return self.power(base, exponent)

    def _of_Abs(self, value: Any) -> Any:
        return abs(value)

    def _of_Max(self, *values: Any) -> Any:
        return max(values, key=lambda value: self.middle(self.number(value)))

    def _of_Min(self, *values: Any) -> Any:
        return min(values, key=lambda value: self.middle(self.number(value)))

    def _of_factorial(self, value: Any) -> Any:
        return self.function("gamma")(value + 1)

    def _of_binomial(self, top: Any, count: Any) -> Any:
        if isinstance(count, Fraction) and count.denominator == 1 and count <= 1000:
            result = Fraction(count >= 0) if isinstance(top, Fraction) else self.number(Fraction(count >= 0))
            for j in range(int(count)):
                result = result * (top - j) / (j + 1)
            return result
        top, count, inverse = self.number(top), self.number(count), self.function("rgamma")
        return self._of_factorial(top) * inverse(count + 1) * inverse(top - count + 1)

    def _of_harmonic(self, count: Any, order: Any = Fraction(1)) -> Any:
        if order == 1:
            return self.function("digamma")(count + 1) + self.constant("EulerGamma")
        return self.function("zeta")(order) - self.function("zeta")(order, count + 1)

    def _of_polygamma(self, order: Any, value: Any) -> Any:
        if order == 0:
            return self.function("digamma")(value)
        return (-1) ** (int(order) + 1) * self._of_factorial(order) * self.function("zeta")(order + 1, value)

    def _of_gauss(self, x: Any) -> Any:
        return self._exp(self.number(x * x / -2))

    def _of_distinct(self, count: Fraction, n: Any) -> Any:
        result, n = self.number(Fraction(1)), self.number(n)
        for j in range(1, int(count)):
            result *= 1 - j / n
        return result

    def _of_gamma_half_step(self, x: Any) -> Any:
        x = self.number(x)
        return self.function("gamma")((2 * x + 1) / 2) * self.function("rgamma")(x)

    def _of_exprel(self, x: Any) -> Any:
        return self.function("expm1")(x) / self.number(x)

    def _of_normal_cdf(self, z: Any) -> Any:
        z = self.number(z)
        if abs(z) > _FAR and mpmath.isfinite(self.middle(z)):
            tail = self._of_gauss(z) * self._of_mills(0, abs(z)) / self._root_two_and_two_pi()[1]
            return 1 - tail if z > 0 else tail
        return self._erfc(-z / self._root_two_and_two_pi()[0]) / 2

    def _root_two_and_two_pi(self) -> tuple[Any, Any]:
        bits = mpmath.mp.prec
        if bits not in self._roots:
            root = self.function("sqrt")
            self._roots[bits] = (root(Fraction(2)), root(2 * self.constant("pi")))
        return self._roots[bits]

    def _of_mills(self, order: Fraction | int, u: Any) -> Any:
        """H_0 or H_1 at u >= 0."""
        u = self.number(u)
        if u > _FAR:
            return self._far_mills(int(order), u)
        if not order:
            root_two, root_two_pi = self._root_two_and_two_pi()
            return root_two_pi * self._erfc(u / root_two) * self._exp(u * u / 2) / 2
        return self._with_spare_digits(4 * _size(self.middle(u)), lambda u: 1 - u * self._of_mills(0, u), u)

    def _far_mills(self, order: int, u: Any) -> Any:
        # The series alternates and envelops its sum, so the first term left out bounds the error.
        term = total = 1 / u ** (order + 1)
        for m in range(1, mpmath.mp.dps // max(4, _size(self.middle(u)) - 3) + 4):
            term = -term * (order + 2 * m - 1) * (order + 2 * m) / (2 * m * u * u)
            total += term
        return total

    def _of_mills_gap(self, u: Any, deficit: Any) -> Any:
        def gap(u: Any, deficit: Any) -> Any:
            return (self._of_mills(0, u) - (1 - deficit) * self._of_mills(0, (1 - deficit) * u)) / deficit

        u, deficit = self.number(u), self.number(deficit)
        return self._with_spare_digits(
            4 * _size(self.middle(u)) + _size(1 / self.middle(deficit)), gap, u, deficit
        )

    def _of_mills_mean(self, u: Any, deficit: Any) -> Any:
        def mean(u: Any, deficit: Any) -> Any:
            left = self._of_gauss((1 - deficit) * u) * self._of_mills_gap(u, deficit)
            return (self._of_mills_gap(0 * u, deficit) - left) / ((2 - deficit) * u)

        u, deficit = self.number(u), self.number(deficit)
        return self._with_spare_digits(_size(1 / self.middle(u)) + 1, mean, u, deficit)

    def _with_spare_digits(self, spare: int, function: Callable, *arguments: Any) -> Any:
        """A well-conditioned function whose formula cancels `spare` digits."""
        with working_digits(mpmath.mp.dps + spare):
            return function(*arguments)

    def _of_hypot(self, a: Any, b: Any) -> Any:
        square = self.raising_to(Fraction(2))
        return self.function("sqrt")(square(a) + square(b))

    def _of_elliptic_loss(self, d: Any) -> Any:
        """Half the integral of K(1 - t) from 0 to d. Each term of its series is under d times the last."""
        d, log = self.number(d), self.function("log")
        if d == 0:
            return d
        power, shift, total, n = d / 2, log(16 / d) / 2, 0 * d, 1
        small = d * self.number(Fraction(1, 10 ** (mpmath.mp.dps + 2)))
        while (term := power * (2 * n * shift + 1) / (2 * n * n)) > small:
            total += term
            power = power * d * (2 * n - 1) ** 2 / (2 * n) ** 2
            shift, n = shift - self.number(Fraction(1, n * (2 * n - 1))), n + 1
        return total

    def _of_binomial_tail(self, n: Any, rank: Any, q: Any) -> Any:
        n, q = self.number(n), self.number(q)
        term = total = self.number(Fraction(1))
        # The ratio of the terms falls towards q, which is below 0.98 wherever this series is used.
        small, index = self.number(Fraction(1, 10 ** (mpmath.mp.dps + 2))), 1
        while term > small * total:
            term = term * (n + index) * q / (int(rank) + index)
            total, index = total + term, index + 1
        return total


def _size(value: mpmath.mpf) -> int:
    """At least the number of digits before the point."""
    return max(1, ceil(mpmath.mag(value) * log10(2))) if value else 1
