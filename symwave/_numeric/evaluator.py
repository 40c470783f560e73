"""A partial evaluator for sympy trees.

Rational arithmetic stays exact, so 1 - eps or n - rank never cancels. Whatever does not depend on the one
free variable is computed once, and a function call that occurs twice is made once for each value.
"""

import operator
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache, partial, reduce
from typing import Any

import sympy
from sympy import Basic, Symbol

from .._errors import DomainError
from .._expr.functions import Root
from .._expr.quantities import Form, Held
from .._expr.slope import Slope
from .._expr.special import Limit
from .arithmetic import Arithmetic, Inside, Unresolved
from .differences import by_differences, is_finite
from .limits import limit_of

MAX_TERMS = 100_000
_LONGEST_EXACT_POWER = 100_000  # bits
# These may give a fraction, which the quick sums and products of varying values cannot take.
_MAY_BE_EXACT = ("floor", "ceiling", "sign", "Heaviside", "DiracDelta", "Max", "Min", "Mod")
_COMPARISONS = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}

Scope = Mapping[Symbol, Any]


class _Varying:
    """A value that depends on the free variable."""

    __slots__ = ("at",)

    def __init__(self, at: Callable[[Any], Any]) -> None:
        self.at = at


def _remembering(function: Callable[[Any], Any], read: Callable[[Any], Any]) -> _Varying:
    """function(read(x)), computed once for each x however many parents ask for it."""
    last = value = None

    def at(x: Any) -> Any:
        nonlocal last, value
        if x is not last:
            value, last = function(read(x)), x
        return value

    return _Varying(at)


def _combined(combine: Callable, left: Any, right: _Varying) -> _Varying:
    """One sum or product. Each case is written out, as this is the inner loop of every integral."""
    second = right.at
    if type(left) is not _Varying:
        return _Varying(
            (lambda x: left + second(x)) if combine is operator.add else (lambda x: left * second(x))
        )
    first = left.at
    return _Varying(
        (lambda x: first(x) + second(x)) if combine is operator.add else (lambda x: first(x) * second(x))
    )


def _reader(node: Any) -> Callable[[Any], Any]:
    return node.at if isinstance(node, _Varying) else lambda x: node


def evaluate(expression: Basic, scope: Scope, arithmetic: Arithmetic) -> Any:
    """The value, as a number of the arithmetic."""
    return evaluator(scope, arithmetic)(expression)


def evaluator(scope: Scope, arithmetic: Arithmetic) -> Callable[[Basic], Any]:
    """`evaluate` for several expressions, which share their common parts. Use it at one precision."""
    shared = _Evaluator(arithmetic)
    return lambda expression: arithmetic.number(shared.node(expression, scope))


def function_of(variable: Symbol, expression: Basic, scope: Scope, arithmetic: Arithmetic) -> Callable:
    """The expression as a function of one variable. Use it at the precision at which it was made."""
    read = _reader(_Evaluator(arithmetic).node(expression, {**scope, variable: _Varying(lambda x: x)}))
    return lambda x: arithmetic.number(read(x))


def function_of_all(
    variables: Sequence[Symbol], expression: Basic, scope: Scope, arithmetic: Arithmetic
) -> Callable:
    """`function_of` for several variables, whose values it takes as one new sequence at each call."""
    varying = {variable: _Varying(operator.itemgetter(place)) for place, variable in enumerate(variables)}
    read = _reader(_Evaluator(arithmetic).node(expression, {**scope, **varying}))
    return lambda values: arithmetic.number(read(values))


class _Evaluator:
    def __init__(self, arithmetic: Arithmetic) -> None:
        self._arithmetic = arithmetic
        self._visited: dict[tuple[Basic, int], tuple[Any, Scope]] = {}
        self._known: dict[tuple, tuple[Any, Sequence[Any]]] = {}

    def node(self, expression: Basic, scope: Scope) -> Any:
        if expression.is_Symbol:
            if expression not in scope:
                raise DomainError(f"{expression} has no value")
            return scope[expression]
        # A formula may hold one large part many times over. Holding the scope keeps its id unique.
        key = (expression, id(scope))
        if key not in self._visited:
            self._visited[key] = (self._new_node(expression, scope), scope)
        return self._visited[key][0]

    def _new_node(self, expression: Basic, scope: Scope) -> Any:
        if expression.is_Rational or expression.is_Float:
            exact = expression if expression.is_Rational else sympy.Rational(expression)
            return Fraction(exact.p, exact.q)
        if expression is sympy.true or expression is sympy.false:
            return bool(expression)
        if expression.is_Atom:
            return self._once(expression, (), partial(self._arithmetic.constant, str(expression)))
        if isinstance(expression, sympy.Piecewise):
            return self._first_case(list(expression.args), scope)
        if isinstance(expression, Slope):
            return self._slope(expression, scope)
        if isinstance(expression, sympy.Sum | sympy.Product | sympy.Integral | Root):
            return self._binder(expression, scope)
        if isinstance(expression, Limit) or type(expression).__name__ in ("re", "im"):
            return self._apart(expression, scope)
        if isinstance(expression, sympy.hyper):
            name, given = f"hyp{len(expression.ap)}f{len(expression.bq)}", sympy.flatten(expression.args)
            return self._call(self._arithmetic.function(name), [self.node(part, scope) for part in given])
        parts = [self.node(part, scope) for part in expression.args]
        return self._once(expression.func, parts, partial(self._apply, expression, parts))

    def _apart(self, expression: Basic, scope: Scope) -> Any:
        """What is evaluated afresh: a limit at other precisions, and re or im in complex numbers."""
        names, arithmetic = list(expression.free_symbols), self._arithmetic

        def compute(*values: Any) -> Any:
            known = dict(zip(names, values, strict=True))
            if isinstance(expression, Limit):
                return limit_of(expression, known, arithmetic, evaluate)
            inside = partial(evaluate, expression.args[0], known)
            return arithmetic.complex_part(type(expression).__name__, inside)

        return self._call(compute, [self.node(name, scope) for name in names])

    def _once(self, head: Any, parts: Sequence[Any], make: Callable[[], Any]) -> Any:
        key = (head, *(part.as_integer_ratio() if type(part) is Fraction else id(part) for part in parts))
        if key not in self._known:
            self._known[key] = (make(), parts)  # holding the parts keeps their ids unique
        return self._known[key][0]

    def _apply(self, expression: Basic, parts: list[Any]) -> Any:
        arithmetic, name = self._arithmetic, type(expression).__name__
        if expression.is_Add or expression.is_Mul:
            return self._fold(operator.add if expression.is_Add else operator.mul, parts)
        if expression.is_Pow:
            return self._power(*parts)
        if expression.is_Relational:
            difference = self._fold(
                operator.add, [parts[0], self._fold(operator.mul, [parts[1], Fraction(-1)])]
            )
            holds = _COMPARISONS[expression.rel_op]
            sign = arithmetic.sign
            return self._call(lambda value: holds(sign(value), 0), [difference])
        if isinstance(expression, sympy.And | sympy.Or):
            return self._call(lambda *truths: (all if name == "And" else any)(truths), parts)
        if isinstance(expression, Held):
            is_swept = isinstance(parts[0], _Varying)
            if arithmetic.witness or not (form := expression.stable_form(name, is_swept)):
                return self._call(lambda *values: arithmetic.quantity(name, values), parts)
            arithmetic.check_domain(name, [None if isinstance(p, _Varying) else p for p in parts])
            return self._form(form, parts)
        if isinstance(expression, Form):
            return self._form(type(expression), parts)
        if name == "scaled":
            return (
                Fraction(0)
                if isinstance(parts[0], Fraction) and not parts[0]
                else self._fold(operator.mul, parts)
            )
        function = arithmetic.function(name)
        if name in _MAY_BE_EXACT and any(isinstance(part, _Varying) for part in parts):
            return self._call(lambda *values: arithmetic.number(function(*values)), parts)
        return self._call(function, parts)

    def _form(self, form: type[Form], parts: list[Any]) -> Any:
        return self.node(form.body, dict(zip(form.parameters, parts, strict=True)))

    def _call(self, function: Callable, parts: Sequence[Any]) -> Any:
        if not any(isinstance(part, _Varying) for part in parts):
            return function(*parts)
        readers = [_reader(part) for part in parts]
        if len(readers) == 1:
            return _remembering(function, readers[0])
        return _remembering(lambda values: function(*values), lambda x: [read(x) for read in readers])

    def _fold(self, combine: Callable, parts: Sequence[Any]) -> Any:
        exact = [part for part in parts if type(part) is Fraction]
        varying = [part for part in parts if type(part) is _Varying]
        fixed = [part for part in parts if type(part) not in (Fraction, _Varying)]
        neutral = Fraction(combine is operator.mul)
        constant = reduce(combine, exact) if exact else neutral
        if len(exact) == len(parts):
            return constant
        if constant != neutral:
            fixed.append(self._arithmetic.number(constant))
        nodes = [reduce(combine, fixed), *varying] if fixed else varying
        # In pairs, so that a long sum does not nest deeply.
        while len(nodes) > 1:
            pairs = zip(nodes[::2], nodes[1::2], strict=False)
            nodes = [*(_combined(combine, *pair) for pair in pairs), *nodes[len(nodes) // 2 * 2 :]]
        return nodes[0]

    def _power(self, base: Any, exponent: Any) -> Any:
        if isinstance(base, Fraction) and isinstance(exponent, Fraction):
            exact = _exact_power(base, exponent)
            if exact is not None:
                return exact
        if isinstance(exponent, Fraction):
            return self._call(self._arithmetic.raising_to(exponent), [base])
        return self._call(self._arithmetic.power, [base, exponent])

    def _first_case(self, cases: list[Any], scope: Scope) -> Any:
        if not cases:
            return self._arithmetic.constant("nan")
        condition = self.node(cases[0].cond, scope)
        if not isinstance(condition, _Varying):
            return self.node(cases[0].expr, scope) if condition else self._first_case(cases[1:], scope)
        # A branch is prepared only when it is taken: the other may divide by zero.
        chosen = cache(lambda: self._inexact_reader(self.node(cases[0].expr, scope)))
        other = cache(lambda: self._inexact_reader(self._first_case(cases[1:], scope)))
        holds = condition.at
        return _Varying(lambda x: (chosen if holds(x) else other)()(x))

    def _inexact_reader(self, node: Any) -> Callable[[Any], Any]:
        return _reader(node if isinstance(node, _Varying) else self._arithmetic.number(node))

    def _slope(self, slope: Slope, scope: Scope) -> Any:
        """By the rules of calculus where they hold, and else by differences. A witness takes no rule."""
        (variable, body, *given, at_point), arithmetic = slope.args, self._arithmetic
        point, order = (self.node(part, scope) for part in given)
        names = list(body.free_symbols - {variable})
        others = [self.node(name, scope) for name in names]
        is_fixed = not any(isinstance(part, _Varying) for part in (point, order, *others))
        if is_fixed and not is_finite(self.node(at_point, scope), arithmetic):
            return arithmetic.constant("nan")
        if order == 0 and type(order) is Fraction:
            return self.node(at_point, scope)

        def numerically(point: Any, order: Any, *values: Any) -> Any:
            known = dict(zip(names, values, strict=True))
            return by_differences(
                lambda x: evaluate(body, {**known, variable: x}, arithmetic), point, order, values, arithmetic
            )

        is_whole = type(order) is Fraction and order.denominator == 1 and order > 0
        if is_whole and not arithmetic.witness and (rule := slope.rule(int(order))):
            there = {**scope, variable: point}
            with suppress(Unresolved, ZeroDivisionError, ValueError):
                # A join that the variable of an integral passes through adds nothing to the integral.
                if all(
                    join.xreplace({variable: given[0]}).expand() != 0
                    if isinstance(gap := self.node(join, there), _Varying)
                    else arithmetic.sign(gap)
                    for join in rule.joins
                ):
                    value = self.node(rule.formula, there)
                    if isinstance(value, _Varying) or is_finite(value, arithmetic):
                        return value
        return self._call(lambda *values: arithmetic.number(numerically(*values)), [point, order, *others])

    def _binder(self, expression: Basic, scope: Scope) -> Any:
        """A sum, product, integral or root: an expression with a variable of its own."""
        if isinstance(expression, Root):
            function, *limits = expression.args
            (variable,), body = function.args
        else:
            *inner, (variable, *limits) = expression.limits
            body = expression.func(expression.function, *inner) if inner else expression.function
        if len(limits) != 2:
            raise DomainError(f"the integral over {variable} needs both limits")
        ends = [self.node(limit, scope) for limit in limits]
        is_series = isinstance(expression, sympy.Sum | sympy.Product)
        if is_series and self._arithmetic.writes_out(*ends):
            terms = [self.node(body, {**scope, variable: Fraction(j)}) for j in _indices(*ends)]
            return self._fold(operator.add if isinstance(expression, sympy.Sum) else operator.mul, terms)

        names, arithmetic = list(body.free_symbols - {variable}), self._arithmetic
        kind = "Integral" if isinstance(expression, sympy.Integral) else type(expression).__name__

        def compute(low: Any, high: Any, *values: Any) -> Any:
            known = dict(zip(names, values, strict=True))
            inside = Inside(
                body,
                variable,
                lambda part: function_of(variable, part, known, arithmetic),
                lambda value: evaluate(body, {**known, variable: value}, arithmetic),
            )
            return arithmetic.bound(kind, inside, low, high)

        parts = [*ends, *(self.node(name, scope) for name in names)]
        return self._once(expression, parts, partial(self._call, compute, parts))


def _indices(first: Any, last: Any) -> range:
    if not all(isinstance(end, Fraction) and end.denominator == 1 for end in (first, last)):
        raise DomainError("the limits of a sum or product must be finite whole numbers")
    if not -1 <= last - first < MAX_TERMS:
        raise DomainError(f"a sum or product must have from 0 to {MAX_TERMS} terms")
    return range(int(first), int(last) + 1)


def _exact_power(base: Fraction, exponent: Fraction) -> Fraction | None:
    if base in (0, 1) and exponent > 0:
        return base
    size = max(base.numerator.bit_length(), base.denominator.bit_length())
    if size * abs(exponent) > _LONGEST_EXACT_POWER or exponent.denominator > 2 or not base:
        return None
    if exponent.denominator == 1:
        return base**exponent.numerator
    roots = [sympy.integer_nthroot(abs(part), 2) for part in (base.numerator, base.denominator)]
    if base > 0 and all(exact for _, exact in roots):
        return Fraction(int(roots[0][0]), int(roots[1][0])) ** exponent.numerator
    return None
