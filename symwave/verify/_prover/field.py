"""A formula as a ratio of polynomials, in which the laws of exponentials, logarithms and roots hold.

Each new call becomes a variable of the polynomials. An exponential is first sought among those already met:
if u = 2 a - b, then exp(u) is exp(a)^2 / exp(b). Sines and powers are exponentials too. Every relation that
is used is true, so a numerator of 0 is a proof. No denominator is 0 where the formula is finite.
"""

import dataclasses
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import reduce
from math import prod
from typing import Any

import sympy
from flint import fmpq_mat, fmpz, fmpz_mpoly_ctx, fmpz_poly
from sympy import Add, Expr, I, Mul, S, pi

from .families import Families, is_continuous
from .region import QUOTIENTS, Region, Unproved

# The budget is counted in variables, terms and degrees, so it is the same on every machine.
_VARIABLES, _MOST_PRODUCTS, _HIGHEST_POWER, _MOST_RESTARTS = 48, 400_000, 400, 24
_RING = fmpz_mpoly_ctx.get(("g", _VARIABLES), "lex")
_ONE = _RING.constant(1)
_LARGEST_FACTORED = 2**64
_ODD = (sympy.erf, sympy.erfi, sympy.erfinv, sympy.Si, sympy.asin, sympy.atan)


@dataclasses.dataclass(frozen=True)
class _Ratio:
    top: Any
    bottom: Any = dataclasses.field(default_factory=lambda: _ONE)

    @staticmethod
    def of(top: Any, bottom: Any = 1) -> "_Ratio":
        top, bottom = top * _ONE, bottom * _ONE
        if bottom.is_zero():
            raise Unproved
        common = top.gcd(bottom) * (1 if bottom.leading_coefficient() > 0 else -1)
        return _Ratio(top / common, bottom / common)

    def __add__(self, other: "_Ratio") -> "_Ratio":
        top = _times(self.top, other.bottom) + _times(other.top, self.bottom)
        return _Ratio.of(top, _times(self.bottom, other.bottom))

    def __mul__(self, other: "_Ratio") -> "_Ratio":
        return _Ratio.of(_times(self.top, other.top), _times(self.bottom, other.bottom))

    def __neg__(self) -> "_Ratio":
        return _Ratio(-self.top, self.bottom)

    def __sub__(self, other: "_Ratio") -> "_Ratio":
        return self + -other

    def __truediv__(self, other: "_Ratio") -> "_Ratio":
        return self * other**-1

    def __pow__(self, count: int) -> "_Ratio":
        if abs(count) > _HIGHEST_POWER:
            raise Unproved
        top, bottom = (reduce(_times, [part] * abs(count), _ONE) for part in (self.top, self.bottom))
        return _Ratio.of(top, bottom) if count >= 0 else _Ratio.of(bottom, top)


def _times(first: Any, second: Any) -> Any:
    if len(first) * len(second) > _MOST_PRODUCTS:
        raise Unproved
    return first * second


_UNIT, _TWO = _Ratio.of(1), _Ratio.of(2)


class _Finer(Exception):
    """The exponential with this number is needed at a fraction of its exponent, so the work starts again."""


def vanishes(formula: Expr, region: Region) -> bool:
    """True only if it is 0 wherever its parts are finite and real. False proves nothing."""
    if formula.is_Rational:
        return bool(formula == 0)
    # Where a step divides by 0 at a few points, continuity carries the identity across them.
    is_divisor = region.is_seldom_zero if is_continuous(formula, region) else region.is_nonzero
    with suppress(Unproved):
        return _is_zero(Families(region, is_divisor).reduced(formula), region, is_divisor)
    return False


def _is_zero(formula: Expr, region: Region, is_divisor: Callable[[Expr], bool]) -> bool:
    finer: dict[int, int] = defaultdict(lambda: 1, {0: 4})
    for _ in range(_MOST_RESTARTS):
        try:
            field = _Field(region, is_divisor, finer)
            return field.vanishes(field.of(formula))
        except _Finer as need:
            finer[need.args[0]] *= need.args[1]
            if finer[need.args[0]] > _HIGHEST_POWER:
                break
    return False


class _Field:
    def __init__(self, region: Region, is_divisor: Callable[[Expr], bool], finer: dict[int, int]) -> None:
        self._region, self._is_divisor, self._finer = region, is_divisor, finer
        # What each variable stands for. A later one comes first in the ring's order, so division reduces it.
        self._meanings: dict[int, Expr] = {}
        self._relations: list[Any] = []
        self._seen: dict[Expr, _Ratio] = {}
        self._calls: list[tuple[Any, list[_Ratio], _Ratio]] = []
        self._square_roots: list[tuple[int, _Ratio]] = []
        self._order = order = finer[0]
        self._unity = self._variable(sympy.exp(2 * pi * I / order))
        cyclotomic = fmpz_poly.cyclotomic(order).coeffs()
        self._relations.append(sum(c * self._unity.top**k for k, c in enumerate(cyclotomic)))
        self._i, self._seen[pi] = self._unity ** (order // 4), self._variable(pi)
        self._turn = _TWO * self._seen[pi] * self._i
        # Pairs of u and exp(u).
        self._exponentials = [(self._turn / _Ratio.of(order), self._unity)]

    def of(self, part: Expr) -> _Ratio:
        if part not in self._seen:
            self._seen[part] = self._converted(part)
        return self._seen[part]

    def vanishes(self, value: _Ratio) -> bool:
        """a + b sqrt(c) is also 0 if a^2 = b^2 c, and a and b differ in sign."""
        top = self._reduced(value.top)
        roots = [(index, radicand) for index, radicand in self._square_roots if top.degrees()[index] > 0]
        if top.is_zero() or not roots:
            return bool(top.is_zero())
        index, radicand = roots[-1]
        b, a = map(_Ratio, divmod(top, _RING.gen(index)))
        if a.top.is_zero() or not self.vanishes(a * a - b * b * radicand):
            return False
        return self._region.is_nonnegative(self._real(radicand)) and any(
            self._region.is_nonnegative(self._real(first)) and self._region.is_nonnegative(self._real(second))
            for first, second in ((a, -b), (-a, b))
        )

    def _converted(self, part: Expr) -> _Ratio:
        if part.is_Rational:
            return _Ratio.of(part.p, part.q)
        if part is I or part is sympy.E:
            return self._i if part is I else self._exp(_UNIT)
        if part.is_Symbol or part.is_NumberSymbol:
            variable = self._variable(part)
            if part.is_integer:
                self._note_exponential(self._turn * variable, _UNIT)
            return variable
        if part.is_Add or part.is_Mul:
            return reduce(_Ratio.__add__ if part.is_Add else _Ratio.__mul__, map(self.of, part.args))
        if part.is_Pow:
            return self._power(part.base, part.exp)
        if isinstance(part, sympy.Abs) and 2 not in self._region.signs(part.args[0]):
            return self._power(part.args[0] ** 2, S.Half)
        if part.func in QUOTIENTS:
            return self.of(QUOTIENTS[part.func](*part.args))
        if isinstance(part, sympy.exp | sympy.sin | sympy.cos | sympy.sinh | sympy.cosh | sympy.tanh):
            return self._by_exponential(part)
        if isinstance(part, sympy.log):
            factors = self._factors(self.of(part.args[0]))
            return sum((_Ratio.of(count) * self._log(factor) for factor, count in factors), _Ratio.of(0))
        if part.is_Function and all(isinstance(each, Expr) for each in part.args):
            return self._call(part)
        is_finite_series = isinstance(part, sympy.Sum | sympy.Product) and not part.has(
            S.Infinity, -S.Infinity
        )
        if is_finite_series or part.is_Function:
            return self._variable(part)
        raise Unproved

    def _by_exponential(self, call: Expr) -> _Ratio:
        unit = self._i if isinstance(call, sympy.sin | sympy.cos) else _UNIT
        w = prod((self._exp(unit * self.of(term)) for term in Add.make_args(call.args[0])), start=_UNIT)
        if isinstance(call, sympy.exp):
            return w
        even, odd = (w + w**-1) / _TWO, (w - w**-1) / _TWO / unit
        return (
            odd / even
            if isinstance(call, sympy.tanh)
            else even
            if call.func in (sympy.cos, sympy.cosh)
            else odd
        )

    def _call(self, call: Expr) -> _Ratio:
        arguments = list(map(self.of, call.args))
        if known := self._known_call(call.func, arguments):
            return known
        if isinstance(call, _ODD) and (known := self._known_call(call.func, [-arguments[0]])):
            return -known
        value, u, first = self._variable(call), arguments[0], call.args[0]
        self._calls.append((call.func, arguments, value))
        if isinstance(call, sympy.asin):
            self._note_exponential(self._i * value, self._power(1 - first**2, S.Half) + self._i * u)
        elif isinstance(call, sympy.atan) and 2 not in self._region.signs(first):
            self._note_exponential(
                self._i * value, (_UNIT + self._i * u) * self._power(1 + first**2, -S.Half)
            )
        elif isinstance(call, sympy.atan2) and all(2 not in self._region.signs(each) for each in call.args):
            if self._region.is_positive(square := first**2 + call.args[1] ** 2):
                self._note_exponential(
                    self._i * value, (arguments[1] + self._i * u) * self._power(square, -S.Half)
                )
        elif isinstance(call, sympy.LambertW) and self._is_divisor(first):
            if len(arguments) == 1 and self._region.is_positive(first):
                self._calls.append((sympy.log, [value], self.of(sympy.log(first)) - value))
            self._note_exponential(value, u / value)
        return value

    def _known_call(self, function: Any, arguments: list[_Ratio]) -> _Ratio | None:
        for other, others, value in self._calls:
            is_alike = other is function and len(others) == len(arguments)
            if is_alike and all(self._equal(*pair) for pair in zip(arguments, others, strict=True)):
                return value
        return None

    def _power(self, base: Expr, exponent: Expr) -> _Ratio:
        value = self.of(base)
        if exponent.is_Integer:
            if exponent < 0 and self._reduced(value.top).is_zero():
                raise Unproved
            return value ** int(exponent)
        if self._reduced(value.top).is_zero() and self._region.is_positive(exponent):
            return _Ratio.of(0)
        # Only a root keeps its relations where its base is 0.
        if not (exponent.is_Rational or self._is_divisor(base)):
            return self._call(sympy.Pow(base, exponent, evaluate=False))
        factors = list(self._factors(value, is_whole=bool(exponent.is_integer)))
        powers = (
            self._exp(self.of(term * count) * self._log(factor))
            for term in Add.make_args(exponent)
            for factor, count in factors
        )
        return prod(powers, start=_UNIT)

    def _factors(self, value: _Ratio, is_whole: bool = False) -> Iterator[tuple[_Ratio, int]]:
        """Factors with their counts. All but one are at least 0, unless they are for a whole power."""
        value = rest = _Ratio.of(self._reduced(value.top), self._reduced(value.bottom))
        if value.top.is_zero():
            raise Unproved
        for factor, count in self._irreducible(value):
            signs = self._region.signs(self._real(factor))
            if signs <= {-1, 0}:
                factor = -factor
            elif not (signs <= {0, 1} or is_whole):
                if 2 in signs or count % 2:
                    continue
                factor, count = factor * factor, count // 2
            rest /= factor**count
            yield factor, count
        rest = _Ratio.of(self._reduced(rest.top), self._reduced(rest.bottom))
        if rest != _UNIT:
            yield rest, 1

    def _irreducible(self, value: _Ratio) -> Iterator[tuple[_Ratio, int]]:
        """Those that hold exp(i x) are gathered again, and centred so that they may be real."""
        waves: dict[int, Any] = defaultdict(lambda: _ONE)
        phases = [index for index, meaning in self._meanings.items() if meaning.has(I)]
        for polynomial, way in ((value.top, 1), (value.bottom, -1)):
            content, factors = polynomial.factor()
            primes = fmpz(abs(content)).factor() if abs(content) < _LARGEST_FACTORED else [(abs(content), 1)]
            yield from ((_Ratio.of(prime), way * int(count)) for prime, count in primes)
            for factor, count in factors:
                if not any(factor.degrees()[index] for index in phases):
                    yield _Ratio(factor), way * int(count)
                elif len(factor) > 1:
                    waves[way * int(count)] *= factor
        for count, wave in waves.items():
            centred = _Ratio(wave)
            for number, (_, phase) in enumerate(self._exponentials):
                index = next((index for index in phases if phase == _Ratio(_RING.gen(index))), None)
                if number and index is not None:
                    if wave.degrees()[index] % 2 and self._finer[number] < 8:
                        raise _Finer(number, 2)
                    centred /= phase ** int(wave.degrees()[index] // 2)
            yield centred * self._i if self._real(centred).has(I) else centred, count

    def _log(self, value: _Ratio) -> _Ratio:
        """The principal logarithm."""
        if known := self._known_call(sympy.log, [value]):
            return known
        if value == -_UNIT:
            return self._turn / _TWO
        for exponent, power in self._exponentials:
            if power == value and 2 not in self._region.signs(self._real(exponent)):
                return exponent
        logarithm = self._variable(sympy.log(self._real(value), evaluate=False))
        self._calls.append((sympy.log, [value], logarithm))
        self._note_exponential(logarithm, value)
        return logarithm

    def _exp(self, exponent: _Ratio) -> _Ratio:
        weights = self._combination(exponent)
        if weights is None:
            self._note_exponential(exponent, None)
            return self._exponentials[-1][1] ** self._finer[len(self._exponentials) - 1]
        for number, weight in enumerate(weights):
            if weight.denominator > 1:
                raise _Finer(number, weight.denominator)
        weights[0] %= self._order
        pairs = zip(self._exponentials, weights, strict=True)
        return prod((power ** int(weight) for (_, power), weight in pairs if weight), start=_UNIT)

    def _note_exponential(self, exponent: _Ratio, value: _Ratio | None) -> None:
        """Record exp(exponent), whose value may be known, or as fine a root of it as will be needed."""
        parts = self._finer[len(self._exponentials)]
        exponent /= _Ratio.of(parts)
        whole = int(value.top.coeffs()[0]) if value and value.top.is_constant() and value.bottom == 1 else 0
        if value is None:
            value = self._variable(sympy.exp(sympy.expand_mul(self._meaning(exponent))))
        elif parts == 2 and whole > 1 and self._order % (4 * whole) == 0:
            # Gauss's sum gives this square root in the roots of unity.
            step = self._order // (4 * whole)
            total = sum(self._unity.top ** (step * k * k % self._order) for k in range(4 * whole))
            value = _Ratio.of(self._reduced(total * (1 - self._i.top)), 4)
        elif parts > 1:
            root = self._variable(sympy.exp(self._meaning(exponent)) * self._meaning(_Ratio(value.bottom)))
            power = value.top * value.bottom ** (parts - 1)
            self._relations.append(root.top**parts - power)
            if parts == 2 and self._region.is_nonnegative(self._meanings[index := min(self._meanings)]):
                self._square_roots.append((index, _Ratio(power)))
            value = root / _Ratio(value.bottom)
        self._exponentials.append((exponent, value))

    def _combination(self, exponent: _Ratio) -> list[Fraction] | None:
        """The fractions with which the known exponents add up to this one, if there are any."""
        values = [*(known for known, _ in self._exponentials), exponent]
        common = reduce(lambda a, b: _times(a, b / a.gcd(b)), (value.bottom for value in values))
        columns = [self._reduced(_times(value.top, common / value.bottom)).to_dict() for value in values]
        rows = [[column.get(term, 0) for column in columns] for term in set().union(*columns)]
        solved, rank = fmpq_mat(rows).rref()
        weights = [Fraction(0)] * (len(values) - 1)
        for row in solved.tolist()[:rank]:
            if (pivot := next(place for place, entry in enumerate(row) if entry)) == len(weights):
                return None
            weights[pivot] = Fraction(int(row[-1].p), int(row[-1].q))
        return weights

    def _variable(self, meaning: Expr) -> _Ratio:
        if len(self._meanings) == _VARIABLES:
            raise Unproved
        index = _VARIABLES - 1 - len(self._meanings)
        self._meanings[index] = meaning
        return _Ratio(_RING.gen(index))

    def _reduced(self, polynomial: Any) -> Any:
        for relation in reversed(self._relations):
            polynomial %= relation
        return polynomial

    def _equal(self, first: _Ratio, second: _Ratio) -> bool:
        return bool(self._reduced((first - second).top).is_zero())

    def _meaning(self, value: _Ratio) -> Expr:
        top, bottom = (
            Add(
                *(
                    Mul(int(c), *(m ** int(k[j]) for j, m in self._meanings.items() if k[j]))
                    for k, c in part.terms()
                )
            )
            for part in (value.top, value.bottom)
        )
        return top / bottom

    def _real(self, value: _Ratio) -> Expr:
        """Its meaning, with sines and cosines for exp(i x)."""

        def by_euler(exponent: Expr) -> Expr:
            angle = sympy.expand(exponent).coeff(I)
            return sympy.exp(sympy.expand(exponent - I * angle)) * (sympy.cos(angle) + I * sympy.sin(angle))

        meaning = self._meaning(value)
        if not meaning.has(I):
            return meaning
        return sympy.expand(sympy.powsimp(sympy.expand(meaning), combine="exp").replace(sympy.exp, by_euler))
