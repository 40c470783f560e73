"""What sympy proposes on the way to a proof, each held to the numbers on its own and at its own scale.

An error of sympy's may be far too small to show in the whole formula, as under a factor exp(-300).
"""

import textwrap
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import chain, combinations
from typing import Any

import sympy
from flint import arb
from sympy import Add, Dummy, Expr, Integral, Product, Sum, Symbol
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from ..._errors import DomainError
from ..._expr.functions import parts_of_type
from ..._expr.quantities import Held
from ..._expr.special import hyp1f1, hyp2f1
from ..._language.derivatives import Diff, carried_out
from ..._language.interval import Range
from ..._language.ranges import Conditions
from ..._language.routes import DIVERGES, NOT_REAL, Lack, first_route
from ..._precision import working_digits
from ...symbolic._shared import tidy
from .._judge.isolation import at_most
from .._judge.trials import Place, Trial
from .._search.domain import Domain
from .._search.points import Points
from .._search.problem import QUADRATURE, Case, _scale
from .exact import opened, reduces_to_zero
from .guards import rewritten
from .region import BINDERS, Region

TRUSTED = "sympy's"
_DIGITS, _MOST_DIGITS = 14, 130
_CLOSED_DIGITS = (40, 200, 1500)
# Processor seconds for one of sympy's closed forms, and for one point.
_PROPOSING, _TRYING = 1.5, 0.25
_MOST_TERMS = 12
# What is 0 at the poles of each function.
_DIVISORS = {
    **dict.fromkeys((sympy.tan, sympy.sec), sympy.cos),
    **dict.fromkeys((sympy.cot, sympy.csc), sympy.sin),
    **dict.fromkeys((sympy.coth, sympy.csch), sympy.sinh),
}

Ranges = Mapping[Symbol, Range]


class _Rejected(Exception):
    """sympy's closed form is wrong somewhere, or could not be checked."""


def antiderivatives(integral: Integral, body: Expr, inside: Region) -> Iterator[Expr]:
    """Nothing is taken on trust here, so a proposal may be bent until it is real between the limits."""
    proposed = integral
    with at_most(_PROPOSING / 2):
        proposed = sympy.integrate(body, integral.limits[-1][0], meijerg=False)
    if not (proposed := opened(proposed, inside)).has(*BINDERS):
        yield proposed.replace(sympy.log, lambda u: sympy.log(-u if inside.is_positive(-u) else u))


def with_checked_forms(expression: Expr, ranges: Ranges, steps: list[str]) -> Expr | None:
    """With sympy's closed form for each integral, sum and product. None if one of them fails its check."""

    def closed(part: Expr) -> Expr:
        if isinstance(part, Diff):
            return carried_out(part)
        found = of_binder(part) if isinstance(part, BINDERS) else _hypergeometric(part, ranges)
        if found != part:
            text = str(part).replace("**", "^").replace("_v", "v")
            steps.append(f"{TRUSTED} closed form of {textwrap.shorten(text, 100, placeholder=' ...')}")
        return found

    def of_binder(part: Expr) -> Expr:
        result = part.function
        for limit in part.limits:
            result = _closed(next(kind for kind in BINDERS if isinstance(part, kind)), result, limit, ranges)
        return result

    with suppress(_Rejected):
        return rewritten(expression, (*BINDERS, Diff, hyp1f1, hyp2f1), closed)
    return None


def _hypergeometric(call: Expr, ranges: Ranges) -> Expr:
    *tops, bottom, x = call.args
    closed = call
    with at_most(_PROPOSING):
        closed = sympy.hyperexpand(sympy.hyper(tops, [bottom], x)).replace(sympy.exp_polar, sympy.exp)
    return closed if not closed.has(sympy.hyper) and _agrees(call, closed, ranges) else call


def _closed(kind: Any, body: Expr, limit: sympy.Tuple, ranges: Ranges) -> Expr:
    """Term by term and without constant factors, so that no term can hide another."""
    if body.has(Diff, *BINDERS) and kind is not Sum:
        raise _Rejected
    if kind is Product:
        return _checked(kind(body, limit), ranges)
    factors = defaultdict(list)
    for term in Add.make_args(sympy.expand_mul(body, deep=False)):
        factor, rest = _without_constants(term, limit[0])
        factors[rest].append(factor)
    if len(factors) <= _MOST_TERMS:
        try:
            return Add(*(Add(*each) * _checked(kind(rest, limit), ranges) for rest, each in factors.items()))
        except _Rejected:
            # The terms may diverge where their sum does not. A variable factor could make one of them tiny.
            if len(factors) == 1 or len({Add(*each).as_coeff_Mul()[1] for each in factors.values()}) > 1:
                raise
    factor, rest = _without_constants(sympy.factor_terms(body), limit[0])
    return factor * _checked(kind(rest, limit), ranges)


def _without_constants(term: Expr, variable: Symbol) -> tuple[Expr, Expr]:
    """A factor that may be 0 stays inside, since the rest may diverge just there."""
    outside, inside = sympy.sift(
        sympy.Mul.make_args(term), lambda part: bool(not part.has(variable) and part.is_nonzero), binary=True
    )
    return sympy.Mul(*outside), sympy.Mul(*inside)


def _checked(node: Expr, ranges: Ranges) -> Expr:
    closed = node
    with at_most(_PROPOSING):
        if not (isinstance(node, Integral) and _may_cross_a_pole(node, ranges)):
            closed = _proposed(node)
    if closed == node or not _agrees(node, closed, ranges):
        raise _Rejected
    return closed


def _may_cross_a_pole(integral: Integral, ranges: Ranges) -> bool:
    """Whether a pole may come between the limits as the parameters move.

    sympy takes the difference of an antiderivative all the same, and no sample need meet those parameters.
    """
    ((variable, low, high),), body, share = integral.limits, integral.function, Dummy(positive=True)
    if low.is_infinite and high.is_infinite:
        between = variable
    elif low.is_infinite or high.is_infinite:
        near, far = (high, low) if low.is_infinite else (low, high)
        between = near + sympy.sign(far) * share
    else:
        between = low + (high - low) * share / (1 + share)
    # The ends of each range are among the samples.
    inside = {
        symbol: replace(found, has_low=False, has_high=False, integer=False).in_free_parameter(symbol)
        for symbol, found in ranges.items()
    }
    divisors = {power.base for power in parts_of_type(body, sympy.Pow) if not power.exp.is_nonnegative}
    for kind, divisor in _DIVISORS.items():
        divisors |= {divisor(call.args[0]) for call in parts_of_type(body, kind)}

    def is_clear(divisor: Expr) -> bool:
        if (
            divisor.is_nonzero
            or not divisor.has(variable)
            or not (between + divisor).has(*integral.free_symbols)
        ):
            return True
        there = divisor.xreplace({variable: between})
        return bool(there.is_nonzero or tidy(there.xreplace(inside)).is_nonzero)

    return not all(map(is_clear, divisors))


def _proposed(node: Expr) -> Expr:
    # With a whole number m, sympy turns sin(pi m)/(m - 7) into 0 and forgets m = 7.
    phases = (part.args[-1] for part in parts_of_type(node.function, TrigonometricFunction))
    whole = {s for phase in phases for s in phase.free_symbols & node.free_symbols if s.is_integer}
    whole -= sympy.Tuple(*node.limits).free_symbols
    real = {s: Dummy(real=True, positive=s.is_positive or None) for s in whole}
    back = {value: symbol for symbol, value in real.items()}
    general = node.xreplace(real).doit()
    if general.has(sympy.I, sympy.exp_polar, sympy.hyper, sympy.meijerg) and not general.has(*BINDERS):
        general = sympy.simplify(general)
    closed = general.xreplace(back)
    if real and not isinstance(general, sympy.Piecewise):
        for power in parts_of_type(general, sympy.Pow):
            if power.exp.is_negative and power.has(*back) and not power.base.xreplace(back).is_nonzero:
                raise _Rejected
    return closed


def _agrees(node: Expr, closed: Expr, ranges: Ranges) -> bool:
    """At all the ordinary points that have a value, and wherever else a value can be had."""
    if (digits := _DIGITS + (scale if (scale := _scale(node)) > 6 else 0)) > _MOST_DIGITS:
        return False
    held = slow = 0
    for trial, is_core in _trials([node, closed], ranges):
        # Far out, what is slow to converge can look divergent.
        if not is_core and any(map(_is_extreme, trial.steps[0].values())):
            continue
        agrees, slow = None, slow + 1
        with at_most(_TRYING * (4 if is_core else 1 if slow < 3 else 0.3)):
            with suppress(ArithmeticError, DomainError):
                agrees = _agrees_at(trial, digits)
            slow -= 1
        if agrees is False:
            return False
        held += bool(agrees and is_core)
    return held >= min(2, 1 + len(node.free_symbols))


def _is_extreme(value: Any) -> bool:
    return isinstance(value, Fraction) and max(abs(value.numerator), value.denominator) > 10**13


def _agrees_at(trial: Trial, digits: int) -> bool | None:
    def value(side: int, digits: int) -> Any:
        return Trial({}, [trial.sides[side]], trial.steps).values(first_route, digits, True)[0][0]

    wanted = value(0, digits)
    for more in (0,) if trial.sides[1].has(*BINDERS) else _CLOSED_DIGITS:
        found = value(1, digits + more)
        if isinstance(wanted, Lack):
            is_wrong = (wanted.words == DIVERGES or wanted is NOT_REAL) and isinstance(found, arb)
            return False if is_wrong else None
        if isinstance(found, Lack):
            return False
        with working_digits(3 * digits + more):
            if not wanted.overlaps(found):
                return False
            if found.rad() <= wanted.rad() + abs(wanted) * arb(10) ** -digits or wanted.is_zero():
                return True
    return None


def _trials(sides: list[Expr], ranges: Ranges) -> Iterator[tuple[Trial, bool]]:
    """The points of a search over the ranges, and whether each is an ordinary one."""
    symbols = sorted(sympy.Tuple(*sides).free_symbols, key=sympy.default_sort_key)
    names = {symbol: Symbol(f"p{turn}", **symbol.assumptions0) for turn, symbol in enumerate(symbols)}
    given = Conditions({names[s].name: ranges.get(s) or _assumed_range(s) for s in symbols})
    sides = [side.xreplace(names) for side in sides]
    points = Points(Case({}, sides, Domain(sides[:1], [], given, [])), QUADRATURE)
    places: Iterator[tuple[Place, bool]] = chain(
        ((place, True) for place in points.core()), ((place, False) for place in points.telling())
    )
    return ((Trial({}, sides, [place]), is_core) for place, is_core in places)


def _assumed_range(symbol: Symbol) -> Range:
    low = Fraction(0) if symbol.is_nonnegative else None
    return Range(low=low, has_low=not symbol.is_positive and low is not None, integer=bool(symbol.is_integer))


def may_vanish(difference: Expr, ranges: Ranges) -> bool:
    """False if what is left of a difference, once equal terms have cancelled, is seen not to be 0."""
    rest = sympy.factor_terms(sympy.expand(difference, func=False))
    for trial, is_core in _trials([rest], ranges):
        with at_most(_TRYING), suppress(ArithmeticError, DomainError):
            ((value,),) = trial.values(first_route, _CLOSED_DIGITS[0 if not is_core else 1], True)
            if isinstance(value, arb) and not value.contains(0):
                return False
    return True


def simplifies_to_zero(difference: Expr, ranges: Ranges) -> bool:
    """The last resort: sympy's own simplification, where it is not known to go wrong."""
    if difference.is_Rational or difference.has(*BINDERS, Diff):
        return bool(difference == 0)
    # sympy splits 0^(3 - y) into 0^3 times the rest, though it is 1 at y = 3.
    if any(not power.exp.is_number and _may_be_nothing(power.base) for power in difference.atoms(sympy.Pow)):
        return False
    for first, second in combinations(sympy.ordered(difference.atoms(sympy.binomial)), 2):
        # Such a pair is equal wherever both have a value.
        if first.args[0] == second.args[0] == first.args[1] + second.args[1]:
            difference = difference.xreplace({second: first})
    rewrites = [lambda form: sympy.expand(sympy.together(form).as_numer_denom()[0])]
    # An error of `simplify` in the conditions of a piecewise would show at single points only.
    if all(map(_is_ratio_of_gammas, difference.atoms(sympy.binomial))) and not difference.has(
        Held, sympy.Piecewise
    ):
        rewrites += [lambda form: sympy.gammasimp(form.rewrite(sympy.gamma))] * difference.has(sympy.binomial)
        rewrites.append(sympy.simplify)
    return any(reduces_to_zero(rewrite(difference), ranges) for rewrite in rewrites)


def _may_be_nothing(base: Expr) -> bool:
    """Whether the base of a power is 0, or could be rewritten as 0. sympy writes 0^-y as zoo^y."""
    if base.is_Symbol or (base.is_nonzero and not base.is_number):
        return False
    return base is sympy.zoo or base == 0 or (bool(base.args) and sympy.simplify(base) == 0)


def _is_ratio_of_gammas(binomial: Expr) -> bool:
    """Where its top is a negative integer, it is the limit of that ratio only as the top alone moves."""
    top, count = binomial.args
    return bool((top + 1).is_positive or not top.free_symbols <= count.free_symbols)
