"""Where the rules of calculus give the derivative of a formula as it is written.

sympy differentiates branch by branch, and under any integral or sum. That is right only away from the joins
of the branches, and where the limits may be exchanged. Everywhere else a derivative is left as it stands.
"""

from collections.abc import Callable, Mapping
from functools import lru_cache
from itertools import combinations
from typing import Any

import sympy
from sympy import Basic, Dummy, Expr, Integral, Piecewise, Pow, Sum, Symbol

from .. import catalog, symbolic
from .._errors import DomainError
from .._expr.functions import Root, normal_cdf, parts_of_type
from .._expr.quantities import Held
from .._expr.slope import Rule, Slope
from .._expr.special import ComplexPart, Limit, hyp2f1, polylog
from ..symbolic._shared import Partial, tidy
from .building import evaluated

_HIGHEST_ORDER = 20
# Above this, an order that varies from point to point is quicker by differences.
_HIGHEST_VARYING_ORDER = 4
_STEPS = (sympy.sign, sympy.Heaviside, sympy.floor, sympy.ceiling)
_ENTIRE = (sympy.Add, sympy.Mul, sympy.exp, sympy.sin, sympy.cos, sympy.sinh, sympy.cosh, sympy.erf)
_ENTIRE += (sympy.erfc, normal_cdf, Symbol)  # type: ignore[assignment]
_ENTIRE += (sympy.airyai, sympy.airybi, sympy.airyaiprime, sympy.airybiprime)  # type: ignore[assignment]


class _NoRule(Exception):
    pass


class Diff(Slope):
    """What `diff` is read as."""

    def rule(self, order: int) -> Rule | None:
        variable, body, _, written, _ = self.args
        highest = _HIGHEST_ORDER if written.is_Integer else _HIGHEST_VARYING_ORDER
        return _rule(body, variable, order) if order <= highest else None


def closed_form(node: Held) -> Expr:
    """`node.doit()`, which would also let sympy integrate and sum in the arguments, unchecked."""
    return getattr(symbolic, node.name)(*node.args)


def with_closed_forms(expression: Expr) -> Expr:
    return expression.replace(lambda part: isinstance(part, Held), closed_form)


def carried_out(expression: Expr, free: Mapping[Symbol, Expr] | None = None) -> Expr:
    """With each derivative carried out that can be, for all values that its symbols or `free` allow."""

    def is_nonzero(part: Expr) -> bool:
        part = part.xreplace(free or {})
        return any(form.is_positive or form.is_negative for form in (part, tidy(part)))

    def done(slope: Diff) -> Expr:
        variable, body, point, order, _ = slope.args
        if not order.is_Integer or not (rule := slope.rule(int(order))):
            return slope
        # Where the point moves by itself, the mean value theorem carries the formula across its poles.
        moving = point.free_symbols - (body.free_symbols - {variable})
        moves = any(not s.is_integer and point.free_symbols == {s} == moving for s in moving)
        guards = rule.joins if moves and point.is_rational_function() else rule.joins + rule.poles
        if all(is_nonzero(_at(guard, variable, point)) for guard in guards):
            result = _at(rule.formula, variable, point)
            return slope if result.has(sympy.nan, sympy.zoo) else result
        return _across_join(slope) if point.is_Rational else slope

    if not expression.has(Diff):
        return expression
    return expression.replace(lambda part: isinstance(part, Diff), done)


def _across_join(slope: Diff) -> Expr:
    """The derivative at a join, if the branches on its two sides meet there up to that order."""
    variable, body, point, order, _ = slope.args
    opened, distance = with_closed_forms(evaluated(body)), Dummy(positive=True)
    smooth, found = Dummy(real=True), set()
    for way in (1, -1):
        branch = _at(opened, variable, point + way * distance).xreplace({distance: way * (smooth - point)})
        rules = [_rule(branch, smooth, k) for k in range(order + 1)]
        if not all(rule and not rule.joins and _is_regular(rule.formula, smooth, point) for rule in rules):
            return slope
        found.add(tuple(_at(rule.formula, smooth, point) for rule in rules if rule))
    values, *others = found
    is_finite = not sympy.Tuple(*values).has(sympy.nan, sympy.zoo)
    return values[-1] if is_finite and not others and values[0] == _at(opened, variable, point) else slope


def _is_regular(formula: Expr, variable: Symbol, point: Expr) -> bool:
    """Whether it is smooth at the point, whatever the other variables are."""
    return all(
        isinstance(part, _ENTIRE)
        or _is_polynomial_power(part)
        or (part.is_Pow and _at(part.base, variable, point).is_nonzero)
        for part in parts_of_type(formula, Basic)
        if part.has(variable)
    )


def _at(formula: Expr, variable: Symbol, point: Expr) -> Expr:
    return evaluated(formula, {variable: point})


@lru_cache(maxsize=256)
def _rule(body: Expr, variable: Dummy, order: int) -> Rule | None:
    try:
        if not order:
            joins: list[Expr] = []
            formula = _smooth(evaluated(body), variable, joins)
            roots = _bases(formula, variable, lambda power: not power.is_Integer)
            return Rule(formula, tuple(dict.fromkeys(joins)), roots)
        if not (lower := _rule(body, variable, order - 1)):
            return None
        formula = _differentiated(lower.formula, variable)
    except (_NoRule, DomainError, TypeError, ValueError, NotImplementedError):
        return None
    if formula.has(Partial, sympy.Derivative, sympy.Subs, sympy.re, sympy.im, sympy.I):
        return None
    own = _bases(evaluated(body), variable, lambda power: power.is_Integer and power < 0)
    new = _bases(formula, variable, lambda power: not (power.is_Integer and power > 0))
    return Rule(formula, lower.joins, tuple({*lower.poles, *new} - (set(own) - set(lower.poles))))


def _bases(formula: Expr, variable: Symbol, is_wanted: Callable[[Expr], Any]) -> tuple[Expr, ...]:
    powers = parts_of_type(formula, Pow)
    return tuple({p.base for p in powers if is_wanted(p.exp) and variable in p.base.free_symbols})


def _differentiated(formula: Expr, variable: Symbol) -> Expr:
    """Between its joins a step is constant. sympy would bring in Dirac's delta."""
    steps = {step: Dummy(real=True) for step in parts_of_type(formula, Basic) if isinstance(step, _STEPS)}
    steps = {step: name for step, name in steps.items() if variable in step.free_symbols}
    return formula.xreplace(steps).diff(variable).xreplace({name: step for step, name in steps.items()})


def _smooth(part: Basic, variable: Symbol, joins: list[Expr]) -> Any:
    """The same function in terms that sympy differentiates rightly wherever none of `joins` is 0."""
    if not part.args or variable not in part.free_symbols:
        return part
    if isinstance(part, Diff):
        inner, _, point, order, _ = part.args
        if not order.is_Integer or not (rule := part.rule(int(order))):
            raise _NoRule
        joins += [_at(join, inner, point) for join in rule.joins]
        # The function that was differentiated may branch in this variable too, where its formula does not.
        _smooth(evaluated(part.args[-1]), variable, joins)
        if rule.poles and not point.is_Symbol:
            joins += [_at(pole, inner, point) for pole in rule.poles]
        return _smooth(_at(rule.formula, inner, point), variable, joins)
    if isinstance(part, Integral | Sum):
        return _under_binder(part, variable, joins)
    if isinstance(part, Root | sympy.Product | Limit | ComplexPart):
        raise _NoRule
    if isinstance(part, Held):
        pairs = zip(catalog.lookup(part.name).arguments, part.args, strict=True)
        if any(argument.integer and variable in value.free_symbols for argument, value in pairs):
            raise _NoRule
        if (closed := closed_form(part)) != part:
            return _smooth(closed, variable, joins)
    parts = [_smooth(each, variable, joins) for each in part.args]
    if part.is_Relational or isinstance(part, sympy.Max | sympy.Min):
        gaps = (a - b for a, b in combinations(parts, 2))
        joins += [gap for gap in gaps if variable in gap.free_symbols]
    elif isinstance(part, sympy.floor | sympy.ceiling):
        joins.append(parts[0] - sympy.floor(parts[0]))
    elif isinstance(part, hyp2f1 | polylog):
        joins.append(parts[-1] - 1)
    elif isinstance(part, sympy.Abs | sympy.sign | sympy.Heaviside | sympy.atan2):
        joins.append(parts[0])
    if isinstance(part, sympy.Abs):
        return parts[0] * sympy.sign(parts[0], evaluate=False)
    if isinstance(part, sympy.Max | sympy.Min):
        wins = sympy.Ge if isinstance(part, sympy.Max) else sympy.Le
        cases = ((a, sympy.And(*(wins(a, b) for b in parts[j + 1 :]))) for j, a in enumerate(parts))
        return Piecewise(*cases)
    return part if tuple(parts) == part.args else part.func(*parts)


def _under_binder(part: Integral | Sum, variable: Symbol, joins: list[Expr]) -> Expr:
    """A finite sum goes term by term, and an integral by Leibniz's rule where that is beyond doubt."""
    *inner, (index, low, high) = part.limits
    body = part.func(part.function, *inner) if inner else part.function
    moving = [end for end in (low, high) if variable in end.free_symbols]
    far = [end for end in (low, high) if not end.is_finite and variable in body.free_symbols]
    if far and not (isinstance(part, Integral) and all(_is_dominated(body, index, end) for end in far)):
        raise _NoRule
    found: list[Expr] = []
    body = _smooth(body, variable, found)
    if any(join.has(index) for join in found) or (moving and isinstance(part, Sum)):
        raise _NoRule
    joins += found
    if isinstance(part, Integral) and variable in body.free_symbols:
        holding = (each for each in parts_of_type(body, Basic) if each.has(index))
        if not all(isinstance(each, _ENTIRE) or _is_polynomial_power(each) for each in holding):
            raise _NoRule
    elif moving:
        # The integrand must be smooth at an end that moves.
        body = _smooth(body, index, found := [])
        joins += [_at(join, index, end) for join in found for end in moving]
    return part.func(body, (index, _smooth(low, variable, joins), _smooth(high, variable, joins)))


def _is_dominated(body: Expr, index: Symbol, end: Expr) -> bool:
    """Whether polynomials and waves stand under an exponential that decays towards the infinite end."""
    factors = sympy.Mul.make_args(body)
    exponent = sympy.Add(*(factor.exp for factor in factors if isinstance(factor, sympy.exp)))
    rest = sympy.Mul(*(factor for factor in factors if not isinstance(factor, sympy.exp)))
    waves = [wave for wave in parts_of_type(rest, Basic) if isinstance(wave, sympy.sin | sympy.cos)]
    if end not in (sympy.oo, -sympy.oo) or not exponent.has(index) or not exponent.is_polynomial(index):
        return False
    polynomial = sympy.Poly(exponent, index)
    return bool(
        (polynomial.LC() * sympy.sign(end) ** polynomial.degree()).is_negative
        and all(wave.args[0].is_real and wave.args[0].is_polynomial(index) for wave in waves)
        and rest.xreplace({wave: Dummy() for wave in waves}).is_polynomial(index)
    )


def _is_polynomial_power(part: Basic) -> bool:
    return bool(part.is_Pow and part.exp.is_integer and part.exp.is_nonnegative)
