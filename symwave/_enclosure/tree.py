"""The walk through a sympy tree, which rearranges nothing."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from math import ceil, comb, floor
from typing import Any

import sympy
from flint import arb, arb_series
from sympy import Basic, Symbol

from .._errors import DomainError
from .._expr.functions import Root
from .._expr.quantities import Held
from .._expr.slope import Slope
from .._numeric.arithmetic import Unresolved
from .._numeric.functions import IN_ARB
from . import integrals, quantities, roots
from .functions import FAMILIES, FUNCTIONS, Function, applied, call, power
from .values import (
    NoBound,
    Span,
    Unsupported,
    Value,
    Work,
    as_ball,
    as_fraction,
    as_span,
    composed,
    hull,
    line,
    minus,
    product,
    sign,
    terms_needed,
    total,
    whole,
)

_MOST_TERMS = 100_000
_HALF, _ONE = Fraction(1, 2), Fraction(1)
_CONSTANTS = {
    sympy.pi: arb.pi,
    sympy.E: arb.const_e,
    sympy.EulerGamma: arb.const_euler,
    sympy.Catalan: arb.const_catalan,
}
# The signs of left - right for which each relation holds.
SIGNS = {"==": {0}, "!=": {-1, 1}, "<": {-1}, "<=": {-1, 0}, ">": {1}, ">=": {0, 1}}


class Evaluator:
    """Values in a scope, inside a `precision` block. Integrals and catalog quantities aim at `digits`."""

    def __init__(self, scope: Mapping[Symbol, Value], digits: int, work: Work) -> None:
        self.scope, self.digits, self.work = scope, digits, work
        self._known: dict[Basic, Value] = dict(scope)

    def within(self, scope: Mapping[Symbol, Value]) -> "Evaluator":
        return Evaluator(scope, self.digits, self.work)

    def value(self, node: Basic) -> Value:
        if (found := self._known.get(node)) is None:
            found = self._known[node] = self._new(node)
            self.work.spend(1 + found.prec / 16 if type(found) is arb_series else 1)
        return found

    def _new(self, node: Any) -> Value:
        if node.is_Add or node.is_Mul:
            return (total if node.is_Add else product)([self.value(part) for part in node.args])
        if node.is_Pow:
            return power(self.value(node.base), self.value(node.exp))
        if node.is_Rational or node.is_Float:
            return Fraction(*map(int, sympy.Rational(node).as_numer_denom()))
        if node.is_Symbol:
            raise DomainError(f"{node} has no value")
        if node.is_Atom:
            if node not in _CONSTANTS:
                raise Unsupported(f"{node} is not a finite real number")
            return _CONSTANTS[node]()
        if isinstance(node, sympy.Piecewise):
            return self._cases(node)
        if isinstance(node, Slope):
            return self._derivative(*node.args[:4])
        if isinstance(node, Root):
            (variable,), body = node.args[0].args
            return roots.root(self, body, variable, *node.args[1:])
        if isinstance(node, sympy.Integral | sympy.Sum | sympy.Product):
            *inner, (variable, *ends) = node.limits
            body = node.func(node.function, *inner) if inner else node.function
            if len(ends) != 2:
                raise Unsupported("an integral with no limits cannot be bounded")
            if isinstance(node, sympy.Integral):
                return integrals.integral(self, body, variable, *ends)
            return self._terms(total if isinstance(node, sympy.Sum) else product, body, variable, *ends)
        if not node.is_Function:
            raise Unsupported(f"{type(node).__name__} cannot be bounded")
        values = [self.value(part) for part in node.args]
        if isinstance(node, Held):
            return quantities.quantity(self, node, values)
        return self._function(type(node).__name__, values)

    def _function(self, name: str, values: list[Value]) -> Value:
        self.work.spend(3)
        *first, x = values
        if name in FUNCTIONS and not first:
            return call(name, x)
        if name in _COMPOSED:
            return _COMPOSED[name](*values)
        if arb_series in map(type, first):
            raise NoBound(f"{name} has no Taylor series in its first argument")
        self.work.spend(10 * terms_needed(x) if type(x) is arb_series else 10)
        if name in FAMILIES:
            return applied(name, FAMILIES[name](*map(as_ball, first)), x)
        if name == "zeta":
            return applied(name, Function(as_ball(first[0]).zeta), x)
        if name not in IN_ARB:
            raise Unsupported(f"the function {name} cannot be bounded")
        try:
            return applied(name, Function(lambda last: IN_ARB[name](*map(as_ball, first), last)), x)
        except (Unresolved, DomainError) as error:
            raise NoBound(f"{name} cannot be bounded: {error}") from None

    def truth(self, condition: Any) -> bool | None:
        """Whether it holds at every point, at none, or (None) perhaps at some."""
        if condition in (sympy.true, sympy.false):
            return bool(condition)
        if condition.is_Relational:
            found, allowed = _signs(minus(*map(self.value, condition.args))), SIGNS[condition.rel_op]
            return True if found <= allowed else None if found & allowed else False
        if not isinstance(condition, sympy.And | sympy.Or):
            raise Unsupported(f"the condition {type(condition).__name__} cannot be decided")
        truths, deciding = [self.truth(part) for part in condition.args], isinstance(condition, sympy.Or)
        return deciding if deciding in truths else None if None in truths else not deciding

    def _cases(self, node: sympy.Piecewise) -> Value:
        possible = []
        for value, condition in node.args:
            if (holds := self.truth(condition)) is not False:
                possible.append(self.value(value))
            if holds:
                return possible[0] if len(possible) == 1 else _any_of(possible, *self.scope.values())
        raise NoBound("no case of a piecewise formula is known to apply")

    def _terms(self, combine: Callable, body: Basic, index: Symbol, *ends: Basic) -> Value:
        if any(end.is_infinite for end in ends):
            raise Unsupported("the tail of an infinite sum or product cannot be bounded")
        first, last = (whole(self.value(end)) for end in ends)
        if first is None or last is None:
            raise NoBound("the limits of a sum or product are not known whole numbers")
        if not -1 <= last - first < _MOST_TERMS:
            raise Unsupported(f"a sum or product must have from 0 to {_MOST_TERMS} terms to be bounded")
        terms = [self.within({**self.scope, index: Fraction(j)}).value(body) for j in range(first, last + 1)]
        # In pairs, so that a fraction becomes a ball before it grows too long.
        while len(terms) > 2:
            terms = [combine(terms[j : j + 2]) for j in range(0, len(terms), 2)]
        return combine(terms)

    def series(self, body: Basic, variable: Symbol, at: arb, length: int) -> arb_series:
        """The Taylor series in one variable. Every other variable is held at its ball."""
        scope = {s: v if type(v) is Fraction else as_ball(v) for s, v in self.used(body, variable).items()}
        found = self.within({**scope, variable: line(at, max(2, length))}).value(body)
        return found if type(found) is arb_series else arb_series([as_ball(found)], prec=max(2, length))

    def used(self, body: Basic, variable: Symbol) -> dict[Symbol, Value]:
        """The values of the body's other variables."""
        return {symbol: self.value(symbol) for symbol in body.free_symbols - {variable}}

    def _derivative(self, variable: Symbol, body: Basic, *given: Basic) -> Value:
        point, order = self.value(given[0]), whole(self.value(given[1]))
        if order is None or not 0 <= order <= 1000:
            raise NoBound("the order of a derivative is not a known whole number")
        if arb_series in map(type, self.used(body, variable).values()):
            raise NoBound("a derivative has no Taylor series in a second variable")
        is_series = type(point) is arb_series
        found = self.series(body, variable, as_ball(point), order + (terms_needed(point) if is_series else 1))
        for _ in range(order):
            found = found.derivative()
        return composed(found, point) if is_series else as_ball(found)


def _signs(value: Value) -> set[int]:
    if (way := sign(value)) is not None:
        return {way}
    if type(value) is arb_series:
        return {-1, 0, 1}
    span = as_span(value)
    return {0, *([-1] if span.low < 0 else []), *([1] if span.high > 0 else [])}


def _any_of(possible: list[Value], *arguments: Value) -> Span:
    """One of several values, where it is not known which."""
    if arb_series in map(type, arguments):
        raise NoBound("a jump or a kink may lie here")
    return hull([end for value in map(as_span, possible) for end in (value.low, value.high)])


def _step(x: Value, *levels: Value) -> Value:
    """`levels` are the values for x < 0, x = 0 and x > 0."""
    possible = [levels[way + 1] for way in _signs(x)]
    return possible[0] if len(possible) == 1 else _any_of(possible, x, *levels)


def _abs(x: Value) -> Value:
    if (way := sign(x)) is not None:
        return product([Fraction(way), x])
    return abs(_any_of([x], x))


def _max(*values: Value) -> Value:
    for j, value in enumerate(values):
        if all(_signs(minus(value, other)) <= {0, 1} for other in (*values[:j], *values[j + 1 :])):
            return value
    return Span(max(as_span(value).low for value in values), _any_of(list(values), *values).high)


def _rounded(rounding: Callable[[Fraction], int], x: Value) -> Value:
    if type(x) is Fraction:
        return Fraction(rounding(x))
    span = as_span(as_ball(x))
    low, high = (Fraction(rounding(as_fraction(end))) for end in (span.low, span.high))
    is_level = low == high and not (type(x) is arb_series and x[0].contains_integer())
    return low if is_level else _any_of([low, high], x)


def _over(top: Value, bottom: Value) -> Value:
    return product([top, power(bottom, -_ONE)])


def _negated(x: Value) -> Value:
    return product([-_ONE, x])


def _factorial(x: Value) -> Value:
    if (count := whole(x)) is not None and 0 <= count <= 2000:
        return Fraction(int(sympy.factorial(count)))
    return call("gamma", total([x, _ONE]))


def _factorial2(x: Value) -> Value:
    if (count := whole(x)) is None or not -1 <= count <= _MOST_TERMS:
        raise NoBound("the argument of a double factorial is not a known whole number")
    return product([Fraction(j) for j in range(count, 0, -2)])


def _binomial(top: Value, bottom: Value) -> Value:
    n, k = whole(top), whole(bottom)
    if n is not None and k is not None and min(n, k) >= 0 and n <= 20_000:
        return Fraction(comb(n, k))
    if k is not None and 0 <= k <= 1000:
        return product([_over(minus(top, Fraction(j)), Fraction(j + 1)) for j in range(k)])
    return product(
        [_factorial(top), *(call("rgamma", total([x, _ONE])) for x in (bottom, minus(top, bottom)))]
    )


def _polygamma(order: int, x: Value) -> Value:
    return applied("polygamma", FAMILIES["polygamma"](arb(order)), x)


def _harmonic(x: Value, order: Value = _ONE) -> Value:
    if (n := whole(x)) is not None and 0 <= n <= 1000:
        return total([power(Fraction(j), _negated(order)) for j in range(1, n + 1)])
    if (m := whole(order)) is None or m < 1:
        raise NoBound("the order of a harmonic number is not a known whole number")
    gap = minus(_polygamma(m - 1, total([x, _ONE])), _polygamma(m - 1, _ONE))
    return product([gap, Fraction((-1) ** (m - 1), int(sympy.factorial(m - 1)))])


def _atan2(y: Value, x: Value) -> Value:
    if sign(x) == 1:
        return call("atan", _over(y, x))
    if way := sign(y):
        return minus(way * arb.pi() / 2, call("atan", _over(x, y)))
    if way == 0 and sign(x) == -1:
        return arb.pi()
    raise NoBound("the cut of atan2 may lie here")


_COMPOSED: dict[str, Callable[..., Value]] = {
    "cot": lambda x: _over(call("cos", x), call("sin", x)),
    "sec": lambda x: _over(_ONE, call("cos", x)),
    "csc": lambda x: _over(_ONE, call("sin", x)),
    "coth": lambda x: _over(_ONE, call("tanh", x)),
    "sech": lambda x: _over(_ONE, call("cosh", x)),
    "csch": lambda x: _over(_ONE, call("sinh", x)),
    "normal_cdf": lambda x: product([_HALF, call("erfc", product([x, -arb(2).rsqrt()]))]),
    "digamma": lambda x: _polygamma(0, x),
    "beta": lambda a, b: product([call("gamma", a), call("gamma", b), call("rgamma", total([a, b]))]),
    "factorial": _factorial,
    "factorial2": _factorial2,
    "binomial": _binomial,
    "harmonic": _harmonic,
    "atan2": _atan2,
    "Abs": _abs,
    "Max": _max,
    "Min": lambda *values: _negated(_max(*map(_negated, values))),
    "sign": lambda x: _step(x, -_ONE, Fraction(0), _ONE),
    "Heaviside": lambda x, at_zero=_HALF: _step(x, Fraction(0), at_zero, _ONE),
    "floor": lambda x: _rounded(floor, x),
    "ceiling": lambda x: _rounded(ceil, x),
}
