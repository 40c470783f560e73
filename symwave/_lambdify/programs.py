"""An expression as a Python function that gives its value, and says where that keeps the error budget."""

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache, partial, reduce
from typing import Any, NamedTuple

import numpy as np
import sympy
from sympy import Basic, Expr, Symbol

from .. import catalog, fast
from .._errors import PrecisionError
from .._expr.quantities import Held
from .._expr.slope import Slope
from .._numeric.nearest import nearest_float
from .._precision import working_digits
from ..catalog._shared import TAIL_FLOOR, in_fast
from ..precise._shared import remembered
from .alternatives import alternatives
from .errors import GUARD, UNIT, Term, Value, Writer
from .rewriting import factors_of, in_other_words, uncancelled
from .routes import ROUTES, Route, of_series

_MOST_TERMS, _MOST_LINES = 200, 20_000
_LARGEST_BY_PRODUCTS = 8
_IN_MATH = ("sqrt", "log", "log1p", "isfinite")
_ARRAYS = {name: getattr(np, name) for name in (*_IN_MATH, "power", "maximum", "minimum", "rint", "where")}
_ONE = {name: getattr(math, name) for name in _IN_MATH}
_ONE |= {"power": math.pow, "maximum": max, "minimum": min, "rint": round}
_ONE_WITH_CHOICE = _ONE | {"where": lambda holds, first, second: first if holds else second}

Scope = Mapping[Symbol, Value]


class Style(NamedTuple):
    """`kind` is float for one point, and else the type of the arrays."""

    kind: type = np.float64
    by_logarithms: bool = True
    # Whether it takes the time to find the points at which the value is surely not real.
    finds_unreal: bool = False
    # If not, the caller must have numpy raise at an underflow.
    may_underflow: bool = True
    # In a compiled loop that is quicker, as it needs no library.
    powers_by_exp: bool = False
    with_alternatives: bool = False


class _NoRoute(Exception):
    """The expression has a part, such as an integral, that only Arb can evaluate."""


def program(expression: Expr, symbols: Sequence[Symbol], budget: float, style: Style) -> Callable[..., Any]:
    """A function that gives the values, and whether each is within the relative budget."""
    source, names = program_text(expression, symbols, budget, style)
    exec(source, names)
    return names["program"]


def program_text(
    expression: Expr, symbols: Sequence[Symbol], budget: float, style: Style
) -> tuple[str, dict[str, Any]]:
    """The source of `program`, and the names that it needs."""
    for_one = _ONE_WITH_CHOICE if style.with_alternatives else _ONE
    names = (for_one if style.kind is float else _ARRAYS | {"pick": _pick}) | {"nan": style.kind("nan")}
    if style.finds_unreal:
        names |= {"power": _real_power, "isnan": np.isnan, "isinf": np.isinf}
    functions: list[str] = []
    # sympy changes mpmath's precision, which other threads may be using.
    with working_digits(15), np.errstate(all="ignore"):
        body = _Body(style, names, functions, {symbol: Value(f"x{i}") for i, symbol in enumerate(symbols)})
        body.finish("program", expression, partial(body.verdict, allowed=0.9 * budget / UNIT))
    return "\n".join(functions), names


class _Body(Writer):
    """One function: the whole expression, or a branch of it."""

    def __init__(self, style: Style, names: dict[str, Any], functions: list[str], scope: Scope) -> None:
        super().__init__(style.kind, names, style.may_underflow)
        self._style, self._functions, self._scope = style, functions, scope
        self._values: dict[tuple, Value] = {}
        self._arguments = ", ".join(value.name for value in scope.values())

    def finish(self, name: str, expression: Basic, second: Callable[[Value], str]) -> None:
        try:
            value = self.node(expression, self._scope)
        except (_NoRoute, RecursionError):
            self.lines, self.guards, self.finites, self.unreal = [], [], [], []
            self._known.clear()
            value = Value("nan", 0, "nan")
        last = f"return {value.name}, {second(value)}"
        self._functions.append("\n    ".join([f"def {name}({self._arguments}):", *self.ending_in(last)]))

    def verdict(self, value: Value, allowed: float) -> str:
        self.finite(value)
        is_good = self.all_hold()
        if value.absolute == 0 and not value.has_fixed_error and not self._style.may_underflow:
            is_good = self.write("{} & ({} <= {})", is_good, value.relative, allowed)
        elif not (value.has_fixed_error and value.relative + value.absolute / TAIL_FLOOR < allowed):
            error, size = self.error(value), self.size(value)
            # Both sides may overflow, so they must not pass by being equal.
            within = "{0} & (({1} < {2} * {3}) | ({1} < ({4} - {3}) * {5}))"
            is_good = self.write(within, is_good, error, allowed, size, TAIL_FLOOR, 1 / UNIT)
        if self._style.finds_unreal and self.unreal:
            # A guard fails on the NaN that follows, so only one that failed on a number counts.
            failed = [self.write("{} >= {}", guard, GUARD) for guard in dict.fromkeys(self.guards)]
            failed += [self.write("isinf({})", name) for name in dict.fromkeys(self.finites)]
            return (
                f"{is_good} | (({' | '.join(self.unreal)}) & isnan({value.name}) & ~({' | '.join(failed)}))"
            )
        return is_good

    def bound(self, value: Value) -> str:
        """The error of a branch, which is infinite or NaN if a guard fails."""
        return self.write("({} + {}) / {}", self.error(value), 0, self.all_hold())

    def node(self, part: Basic, scope: Scope) -> Value:
        key = (part, *(scope[symbol].name for symbol in sorted(part.free_symbols, key=hash)))
        if key not in self._values:
            if len(self.lines) > _MOST_LINES:
                raise _NoRoute
            self._values[key] = self._node(part, scope)
        return self._values[key]

    def _node(self, part: Any, scope: Scope) -> Value:
        if part.is_Symbol:
            return scope[part]
        name = type(part).__name__
        if all(scope[symbol].is_known for symbol in part.free_symbols) and _is_plain(part):
            return self._constant(part, tuple((s, float(scope[s].number)) for s in part.free_symbols))
        for other in (in_other_words(part), uncancelled(part, self._style.by_logarithms)):
            if other is not None:
                return self.node(other, scope)
        if part.is_Mul:
            return self._product(factors_of(part), scope)
        if part.is_Pow:
            return self._power(self.node(part.base, scope), self.node(part.exp, scope))
        if isinstance(part, sympy.Piecewise):
            return self._cases(part.args, scope)
        if isinstance(part, sympy.Sum | sympy.Product):
            return self._series(part, scope)
        if isinstance(part, Slope):
            return self._slope(part, scope)
        if not (part.is_Add or isinstance(part, sympy.core.function.Application)):
            raise _NoRoute
        if name == "series":
            rest = of_series([float(each) for each in part.args[1:]])
            return self.call(rest, self._adapted(rest.compute, rest.one), [self.node(part.args[0], scope)])
        values = [self.node(argument, scope) for argument in part.args]
        if part.is_Add or name == "total":
            return self._best(reduce(self.add, values), part, scope)
        if isinstance(part, Held):
            return self._quantity(catalog.lookup(name), values)
        if name in ("log", "log1p") and len(values) == 1:
            return self._best(self.logarithm(values[0], name == "log1p"), part, scope)
        if name in ("Max", "Min"):
            return self.extreme("maximum" if name == "Max" else "minimum", values)
        if name == "Abs":
            return values[0]._replace(name=self.write("abs({})", values[0].name), sign=1, number=None)
        if (route := ROUTES.get((name, len(values)))) is None:
            raise _NoRoute
        is_plain = route.in_numpy and self.kind is not float
        return self.call(
            route, route.compute if is_plain else self._adapted(route.compute, route.one), values
        )

    def _best(self, value: Value, part: Expr, scope: Scope) -> Value:
        """At each point the alternative with the least error. The formula as written keeps its domain."""
        if not (self._style.with_alternatives and (part.is_Add or part.func is sympy.log)) or value.sign:
            return value
        for other in alternatives(part):
            self.finite(value)
            # An alternative whose guard fails is only passed over.
            kept = self.guards, self.finites, self._values
            self.guards, self.finites, self._values = [], [], dict(self._values)
            self.finite(rival := self.node(other, scope))
            errors = self.error(rival), self.error(value)
            wins = self.write("{} & ({} < {})", self.all_hold(), *errors)
            self.guards, self.finites, self._values = kept
            pairs = (rival.name, value.name), errors
            name, error = (self.write("where({}, {}, {})", wins, *pair) for pair in pairs)
            value = Value(name, 0, error)
        return value

    def _adapted(self, compute: Callable[..., Any], one: Callable[..., float] | None = None) -> Any:
        if self.kind is float:
            return one or partial(_at_one_point, compute)
        return compute if self.kind is np.float64 else partial(_in_float64, compute)

    def _constant(self, part: Expr, point: tuple[tuple[Symbol, float], ...]) -> Value:
        nearest, rest, is_exact = _digits_of(part, point, self.rounding < 1)
        number = self.kind(nearest) + self.kind(rest or 0)
        relative = 0 if is_exact else 1 if rest is None else 2 * self.rounding
        absolute = 2.0**-1010 if not is_exact and abs(nearest) < 1e-280 else 0
        name = self.shown(number)
        return Value(name, relative, absolute, int(number >= 0) - int(number < 0), number)

    def _product(self, factors: Sequence[Any], scope: Scope) -> Value:
        is_below = [factor.is_Pow and factor.exp == -1 and bool(factor.free_symbols) for factor in factors]
        above = [self.node(each, scope) for each, below in zip(factors, is_below, strict=True) if not below]
        below = [self.node(each.base, scope) for each, below in zip(factors, is_below, strict=True) if below]
        return reduce(self.divide, below, reduce(self.multiply, above or [self.node(sympy.S.One, scope)]))

    def _power(self, base: Value, exponent: Value) -> Value:
        count = abs(exponent.number) if exponent.is_known else 0
        if count == 0.5:
            result = self.root(base)
        elif count in range(1, _LARGEST_BY_PRODUCTS + 1):
            result = base if count == 1 else self.whole_power(base, int(count))
        elif self._style.powers_by_exp and not (exponent.is_known and count % 1 == 0):
            product = self.multiply(exponent, self.logarithm(base, of_one_plus=False))
            return self.call(ROUTES["exp", 1], math.exp, [product])
        else:
            return self.power(base, exponent)
        return result if exponent.number > 0 else self.divide(self.node(sympy.S.One, {}), result)

    def _series(self, part: Any, scope: Scope) -> Value:
        *inner, (index, *ends) = part.limits
        body = part.func(part.function, *inner) if inner else part.function
        first, last = (self.node(end, scope) for end in ends)
        if not all(end.is_known and end.number % 1 == 0 for end in (first, last)):
            raise _NoRoute
        if not 0 <= last.number - first.number < _MOST_TERMS:
            raise _NoRoute
        counts = (self.node(sympy.Integer(j), scope) for j in range(int(first.number), int(last.number) + 1))
        terms = [self.node(body, {**scope, index: count}) for count in counts]
        return reduce(self.add if isinstance(part, sympy.Sum) else self.multiply, terms)

    def _slope(self, part: Slope, scope: Scope) -> Value:
        variable, _, point, order, at_point = part.args
        if not (order.is_Integer and order > 0 and (rule := part.rule(int(order)))):
            raise _NoRoute
        there = {**scope, variable: self.node(point, scope)}
        self.finite(self.node(at_point, scope))
        for join in rule.joins:
            self.finite(self.divide(self.node(sympy.S.One, scope), self.node(join, there)))
        return self.node(rule.formula, there)

    def _quantity(self, quantity: catalog.Quantity, values: list[Value]) -> Value:
        function = getattr(fast, quantity.name)
        # A whole number is right or refused, so it is never moved.
        values = [Value(v.name) if a.integer else v for a, v in zip(quantity.arguments, values, strict=True)]
        route = Route(function, own=quantity.error_budget / UNIT)
        near = self._adapted(partial(_within_domain, quantity, function))
        value = self.call(route, self._adapted(function), values, near=near)
        return value._replace(absolute=self.plus(value.absolute, route.own * quantity.error_floor))

    def _cases(self, cases: Sequence[Any], scope: Scope) -> Value:
        """Each branch is a function of its own, so that it sees only its own points."""
        (first, condition), *others = cases
        if condition is sympy.true:
            return self.node(first, scope)
        holds, is_sure = self._truth(condition, scope)
        if scope != self._scope:
            raise _NoRoute
        branches = []
        for branch in (first, sympy.Piecewise(*others, evaluate=False) if others else sympy.nan):
            body = _Body(self._style, self.names, self._functions, self._scope)
            body.finish(name := f"branch{self.refer(None)}", branch, body.bound)
            branches.append(name)
        if self.kind is float:
            calls = [f"{name}({self._arguments})" for name in branches]
            pair = self.write(f"({calls[0]} if {holds} else {calls[1]}) if {is_sure} else (nan, nan)")
        else:
            pair = self.write(f"pick({holds}, {is_sure}, {', '.join(branches)}, {self._arguments})")
        return Value(self.write("{}[0]", pair), 0, self.write("{}[1]", pair))

    def _truth(self, condition: Any, scope: Scope) -> tuple[Term, Term]:
        """Where a condition holds, and where rounding leaves no doubt of that."""
        if isinstance(condition, sympy.And | sympy.Or):
            truths, sure = zip(*(self._truth(part, scope) for part in condition.args), strict=True)
            word = " & " if isinstance(condition, sympy.And) else " | "
            return self.write(word.join(truths)), self.write(" & ".join(sure))
        if not condition.is_Relational:
            raise _NoRoute
        left, right = (self.node(side, scope) for side in condition.args)
        error = self.times(2 * UNIT, self.plus(self.error(left), self.error(right)))
        # A difference of two overflows is NaN, and so is never sure.
        is_sure = "(abs({0} - {1}) > {2}) | (({0} - {1} == 0) & ({3} == 0))"
        holds = self.write(f"{{}} {condition.rel_op} {{}}", left.name, right.name)
        return holds, self.write(
            is_sure, left.name, right.name, error, self.plus(self.error(left), self.error(right))
        )


def _is_plain(part: Basic) -> bool:
    """Whether it is free of the functions that rewriting brings in, which Arb does not know."""
    return not part.has(sympy.core.function.AppliedUndef)


@lru_cache(maxsize=4096)
def _digits_of(part: Expr, point: tuple, with_rest: bool) -> tuple[float, float | None, bool]:
    """The nearest float64, what that leaves over if that can be had, and whether it is exact."""
    if part.is_Rational or part.is_Float:
        exact = sympy.Rational(part)
        with suppress(OverflowError):
            left = exact - sympy.Rational(nearest := operator.truediv(exact.p, exact.q))
            return nearest, left.p / left.q, left == 0
    try:
        nearest = nearest_float(part, dict(point), remembered)
    except PrecisionError:
        raise _NoRoute from None
    if not math.isfinite(nearest):
        return nearest, None, part in (sympy.oo, -sympy.oo)
    if all(
        each.is_Atom or each.is_Add or each.is_Mul or (each.is_Pow and each.exp == -1)
        for each in sympy.preorder_traversal(part)
    ):
        exact = part.xreplace({symbol: sympy.Rational(value) for symbol, value in point}).doit()
        if exact.is_Rational:
            return _digits_of(exact, (), with_rest)
    with suppress(PrecisionError):
        if with_rest and not part.has(Held, sympy.Integral, sympy.Sum):
            left = sympy.Add(part, -sympy.Rational(nearest), evaluate=False)
            return nearest, nearest_float(left, dict(point), remembered), False
    return nearest, None, False


def _pick(holds: Any, is_sure: Any, first: Callable, second: Callable, *columns: Any) -> tuple[Any, Any]:
    value, error = (np.full_like(columns[0], np.nan) for _ in range(2))
    for branch, is_taken in ((first, holds), (second, np.logical_not(holds))):
        if (rows := np.flatnonzero(np.broadcast_to(is_taken & is_sure, value.shape))).size:
            value[rows], error[rows] = branch(*(column[rows] for column in columns))
    return value, error


def _real_power(base: Any, exponent: Any) -> Any:
    """numpy gives a value to any power of minus infinity."""
    return np.where((base < 0) & (exponent != np.floor(exponent)), np.nan, np.power(base, exponent))


def _at_one_point(compute: Callable[..., Any], *values: float) -> float:
    with np.errstate(all="ignore"):
        return float(compute(*values))


def _in_float64(compute: Callable[..., Any], *values: Any) -> Any:
    """An argument that float64 cannot hold has no value here."""
    cast = [np.asarray(value, dtype=np.float64) for value in values]
    lost = reduce(np.add, (0 / (abs(a - b) <= abs(b) * 2 * UNIT) for a, b in zip(cast, values, strict=True)))
    return np.asarray(compute(*cast), dtype=np.longdouble) + lost


def _within_domain(quantity: catalog.Quantity, function: Callable[..., Any], *values: Any) -> Any:
    """A quantity at moved arguments, which may have crossed an end."""
    ends: list[Any] = [
        [None if end is None else float(end) for end in (a.low, in_fast(a).high)] for a in quantity.arguments
    ]
    try:
        return function(*(np.clip(value, *pair) for value, pair in zip(values, ends, strict=True)))
    except ValueError:
        return np.nan
