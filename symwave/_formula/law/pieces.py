"""A law's formula as smooth pieces, and the check that it is a law."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

import mpmath
import sympy
from flint import arb
from sympy import Basic, Expr, Piecewise, Rational, S, Symbol, oo

from ..._enclosure import NoBound
from ..._enclosure.tree import Evaluator
from ..._enclosure.values import Span, Work, as_span, precision
from ..._errors import DomainError
from ..._expr.quantities import Held
from ..._expr.special import betainc
from ..._language.building import simplified
from ..._numeric.balls import to_mpf, widened
from ..._numeric.evaluator import evaluate, function_of
from ..._numeric.general import GeneralBalls
from ..._precision import working_digits
from ...precise._shared import remembered
from ...symbolic._shared import solutions

Point = Mapping[Symbol, Fraction]
_BRANCHING = (sympy.Abs, sympy.Max, sympy.Min, sympy.Heaviside, sympy.sign)
_DIGITS, _MOST_HALVINGS = 60, 80
_NO_JOIN = "cannot find where the cases of the law meet: state each as {} < a number"
_GRID = [step / 7 for step in range(-70, 71)] + [side * 1.2**k for k in range(13, 26) for side in (-1, 1)]


class Piece(NamedTuple):
    low: Expr
    high: Expr
    sf: Expr
    # It was chosen at one value of the parameters, and holds at the rest if each of these keeps its sign.
    signs: tuple[Expr, ...] = ()


class Abs(sympy.Abs):
    """A positive number that sympy must not work with.

    Left bare, 8.42^(1/2.126) becomes roots of huge integers, and uppergamma(1000, x) a thousand terms.
    It has the name of sympy's function, by which every evaluator knows it.
    """

    @classmethod
    def eval(cls, _: Expr) -> None:
        return None

    def _sympystr(self, printer: Any) -> str:
        return f"({printer._print(self.args[0])})"

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        return rf"\left({printer._print(self.args[0])}\right)" + (f"^{{{exp}}}" if exp else "")


def filled(expression: Expr, values: Mapping[Symbol, Expr]) -> Expr:
    """The expression from the leaves up, with values in place of symbols."""

    @cache
    def rebuilt(part: Basic) -> Basic:
        if not part.args:
            return values.get(part, part)
        parts = list(map(rebuilt, part.args))
        if part.is_Pow and parts[1].is_Rational and parts[1].q > 1 and max(parts[1].q, abs(parts[1].p)) > 12:
            parts[1] = sympy.sign(parts[1]) * Abs(abs(parts[1]))
        if isinstance(part, sympy.uppergamma | sympy.lowergamma) and parts[0].is_Rational and parts[0] > 12:
            parts[0] = Abs(parts[0])
        return simplified(part.func, *parts)

    return rebuilt(expression)


def bare(expression: Expr) -> Expr:
    """For the reader: each `Abs` goes, except from the exponent of a number and from an incomplete gamma."""
    if isinstance(expression, Abs):
        return expression.args[0]
    if not expression.has(Abs) or isinstance(expression, sympy.uppergamma | sympy.lowergamma):
        return expression
    parts = list(map(bare, expression.args))
    if expression.is_Pow and parts[1].is_Rational and expression.exp.has(Abs):
        factor, rest = parts[0].as_content_primitive() if parts[0].is_Add else parts[0].as_coeff_Mul()
        return (
            abs(factor) ** (sympy.sign(parts[1]) * Abs(abs(parts[1])))
            * (sympy.sign(factor) * rest) ** parts[1]
        )
    return expression.func(*parts)


def number(expression: Expr, point: Point, digits: int = _DIGITS) -> arb:
    """A ball, or NaN. Call it inside a block of precision."""
    with suppress(ArithmeticError):
        if expression is not sympy.zoo and not expression.has(sympy.I, sympy.zoo):
            return evaluate(expression, point, GeneralBalls(digits, remembered))
    return arb.nan()


def placed(low: arb, high: arb, u: arb) -> tuple[arb, arb]:
    """The point between two ends that a real u stands for, and its derivative in u."""
    if low.is_finite() and high.is_finite():
        share = 1 / (1 + abs(u).exp())
        distance = (high - low) * share
        return high - distance if u > 0 else low + distance, distance * (1 - share)
    if low.is_finite() or high.is_finite():
        distance = (u if low.is_finite() else -u).exp()
        return low + distance if low.is_finite() else high - distance, distance
    return u, arb(1)


def checked_pieces(sf: Expr, x: Symbol, low: Expr, high: Expr, point: Point) -> list[Piece]:
    """The pieces in rising order, without those at the ends where nothing falls.

    The point gives each parameter a value, by which the branches are chosen and the law is checked.
    """
    sf = sf.replace(lambda part: isinstance(part, Held), lambda part: filled(part.doit(), {}))
    if any(call.has(x) for call in sf.atoms(sympy.floor, sympy.ceiling)):
        raise DomainError("the formula has steps, so its law has atoms; only a continuous law is taken")
    sf = sf.replace(sympy.Integral, _worked_out).replace(betainc, _whole_beta)
    with working_digits(2 * _DIGITS):
        ends = [number(end, point) for end in (low, high)]
        if not ends[0] < ends[1]:
            raise DomainError(f"the formula is no law: no {x} lies between {low} and {high}")
        pieces = list(_split(sf, x, low, high, point))
        _check(pieces, x, point)
    falling = [index for index, piece in enumerate(pieces) if piece.sf.has(x)]
    return pieces[falling[0] : falling[-1] + 1]


def _cases(call: Expr) -> Any:
    """Each value with its test. The first whose test holds is taken."""
    first, *rest = call.args
    if isinstance(call, Piecewise):
        return call.args
    if isinstance(call, sympy.Max | sympy.Min):
        other, *rest = rest
        test = first > other if isinstance(call, sympy.Max) else first < other
        return (call.func(first, *rest), test), (call.func(other, *rest), S.true)
    above, below = {"Abs": (first, -first), "sign": (1, -1), "Heaviside": (1, 0)}[type(call).__name__]
    return (S(above), first > 0), (S(below), S.true)


def _worked_out(body: Expr, *limits: Any) -> Expr:
    """The integral of a polynomial is taken at once."""
    integral, t = sympy.Integral(body, *limits), limits[0][0]
    is_short = body.is_polynomial(t) and sympy.degree(body, t) <= 40
    return sympy.factor(integral.doit()) if is_short and not integral.has(oo, -oo) else integral


def _whole_beta(a: Expr, b: Expr, *ends: Expr) -> Expr:
    """With small whole shapes it is a polynomial, which can be bounded."""
    if ends[1:] or not (a.is_Integer and b.is_Integer and min(a, b) > 0 and (n := a + b - 1) <= 40):
        return betainc(a, b, *ends)
    return sum(sympy.binomial(n, j) * ends[0] ** j * (1 - ends[0]) ** (n - j) for j in range(a, n + 1))


def _crossings(test: Any, x: Symbol, low: Expr) -> tuple[list[Expr], Expr]:
    """Where the sides of a test meet, and an expression whose sign tells which side is the larger beyond.

    Two exponentials or powers meet where their logarithms do.
    """
    inside, logarithm = sympy.Dummy(**{"positive" if low.is_nonnegative else "real": True}), sympy.Dummy()
    left, right = (side.xreplace({x: inside}) for side in test.args)
    for _ in range(3):
        gap = sympy.collect(left - right, sympy.log(inside))
        varying = sympy.factor_terms(gap).as_independent(inside, as_Add=False)[1]
        if varying.is_positive:
            return [], gap
        if not (in_log := gap.xreplace({sympy.log(inside): logarithm})).has(inside):
            return [sympy.exp(each) for each in solutions(in_log, logarithm, S.Zero)], in_log.diff(logarithm)
        if not gap.has(sympy.sin, sympy.cos, sympy.tan) and (found := [*solutions(gap, inside, S.Zero)]):
            return found, gap.diff(inside)
        if left.is_negative and right.is_negative:
            left, right = -right, -left
        if not (left.is_positive and right.is_positive):
            break
        left, right = (sympy.expand_log(sympy.log(side), force=True) for side in (left, right))
    raise DomainError(_NO_JOIN.format(x))


def _split(sf: Expr, x: Symbol, low: Expr, high: Expr, point: Point, signs: tuple = ()) -> Iterator[Piece]:
    """From the inside out, so that no test holds cases of its own."""
    calls = [
        part
        for part in sympy.postorder_traversal(sf)
        if isinstance(part, Piecewise) or (isinstance(part, _BRANCHING) and part.has(x))
        if part.free_symbols <= {x, *point}
    ]
    if not calls:
        yield Piece(low, high, sf, signs)
        return
    cases, joins = _cases(calls[0]), {end: number(end, point) for end in (low, high)}
    for test in (each for _, whole in cases for each in whole.atoms(sympy.Rel)):
        found, direction = _crossings(test, x, low)
        signs += (direction,) * test.has(*point)
        for join in found:
            at = number(join, point)
            if joins[low] < at < joins[high] and not any(map(at.overlaps, joins.values())):
                joins[join] = at
            elif not (end := high if at > joins[high] else low).is_infinite and (join - end).has(*point):
                # A root that is real here is not negative anywhere.
                roots = [part for part in join.atoms(sympy.Pow) if part.exp == S.Half and at.is_finite()]
                signs += (join.xreplace({root: sympy.Dummy(positive=True) for root in roots}) - end,)
    for first, last in pairwise(sorted(joins, key=lambda join: joins[join].mid())):
        chosen = set()
        for u in (-30, -9, -3, -1.1, 0.1, 1.2, 3, 9, 30):
            inside = {**point, x: placed(joins[first], joins[last], arb(u))[0]}
            holding = (value for value, test in cases if number(test, inside) == 1)
            chosen.add(next(holding, sympy.nan))
        if len(chosen) > 1:
            raise DomainError(_NO_JOIN.format(x))
        yield from _split(sf.xreplace({calls[0]: chosen.pop()}), x, first, last, point, signs)


def _check(pieces: list[Piece], x: Symbol, point: Point) -> None:
    """It must fall from 1 to 0 without a jump. That it never rises is tried at points."""
    ends = []
    for piece in pieces:
        low, high = (number(end, point) for end in piece[:2])
        slope = piece.sf.diff(x)
        if slope.has(sympy.Derivative, sympy.Subs):
            raise DomainError("the law's formula has a function whose derivative is not known")
        sf, rise = (_function(part, x, point) for part in (piece.sf, slope))
        is_slow = piece.sf.has(sympy.Integral, sympy.Sum)
        for u in sorted(_GRID[::14] if is_slow else _GRID, key=abs):
            at = placed(low, high, arb(u))[0]
            check_point(x, at, sf(at) if abs(u) < 5 or not is_slow else arb(0), -rise(at), abs(u) < 3)
        if not is_slow:
            _hunt_for_a_rise(
                slope, x, point, [placed(low, high, arb(u))[0].mid() for u in (-9, -2, 0, 2, 4, 9)], sf
            )
        ends.append([_limit(piece, x, point, side) for side in (-1, 1)])
    for (_, before), (after, _), piece in zip(ends, ends[1:], pieces[1:], strict=False):
        if abs(before - after) > 0:
            kind = (
                "its law has an atom there; only a continuous law is taken"
                if before > after
                else "it is no law"
            )
            raise DomainError(
                f"the formula jumps from {_shown(before)} to {_shown(after)} at {x} = {piece.low}, so {kind}"
            )
    for value, target, end in ((ends[0][0], 1, pieces[0].low), (ends[-1][1], 0, pieces[-1].high)):
        if not abs(gap := value - target) < arb(10) ** -(_DIGITS // 3) or abs(gap) > 0:
            shown = f"1 + {_shown(gap)}".replace("+ -", "- ") if target and abs(gap) < 1e-9 else _shown(value)
            hint = (
                ". Scale it, or state its range, as in where='x real' or '0 <= x <= 4'; an atom is not taken"
            )
            raise DomainError(
                f"the formula is no law: at {x} = {end} it tends to {shown}, not to {target}{hint}"
            )


def _hunt_for_a_rise(slope: Expr, x: Symbol, point: Point, marks: list[arb], sf: Callable) -> None:
    """Halve the stretch where the slope's enclosure reaches highest, which finds a narrow bump."""
    rise, stretches = _function(slope, x, point), list[tuple[arb, arb, arb]]()

    def add(low: arb, high: arb) -> None:
        with precision(20):
            top = as_span(Evaluator({**point, x: Span(low, high)}, 20, Work(10**4)).value(slope)).high
        if top > 0:
            stretches.append((top * (high - low).sqrt().mid() if top.is_finite() else top, low, high))

    with suppress(NoBound):
        for ends in pairwise(marks):
            add(*ends)
        for _ in range(_MOST_HALVINGS):
            if stretches:
                _, low, high = stretches.pop(max(range(len(stretches)), key=lambda k: float(stretches[k][0])))
                check_point(x, middle := ((low + high) / 2).mid(), sf(middle), -rise(middle))
                add(low, middle)
                add(middle, high)


def check_point(x: Symbol, at: arb, sf: arb, density: arb, must_be_real: bool = False) -> None:
    if density < 0:
        fault = "it rises, but a probability of exceedance falls"
    elif sf < 0 or sf > 1:
        fault = f"it is {_shown(sf)}, which is no probability"
    elif must_be_real and not sf.is_finite():
        fault = "it has no real value"
    else:
        return
    hint = f"state the range of {x}, if the law does not reach there"
    raise DomainError(f"the formula is no law: at {x} = {_shown(at)} {fault} ({hint})")


def _function(expression: Expr, x: Symbol, point: Point) -> Callable[[arb], arb]:
    with suppress(ArithmeticError):
        if not expression.has(sympy.Integral, sympy.Sum, sympy.I, sympy.zoo):
            return function_of(x, expression, point, GeneralBalls(_DIGITS, remembered))
    return lambda at: number(expression, {**point, x: at}, 10)


def _limit(piece: Piece, x: Symbol, point: Point, side: int) -> arb:
    """The value at an end: from the end itself, or from points ever nearer, or else from sympy."""
    end, values = piece[side > 0], {symbol: Rational(value) for symbol, value in point.items()}
    with suppress(ValueError, TypeError):
        there = filled(piece.sf, {x: end}).replace(sympy.Integral, _unless_empty)
        if (value := number(there, point, _DIGITS // 2)).is_finite():
            return value
    low, high, sf = number(piece.low, point), number(piece.high, point), _function(piece.sf, x, point)
    near = [sf(placed(low, high, arb(side * 2**k))[0]) for k in range(4, 14)]
    for before, value in reversed(list(pairwise(near))):
        if abs(value - before) < arb(10) ** -_DIGITS:
            return widened(value, arb(10) ** -_DIGITS)
    with suppress(ArithmeticError, NotImplementedError, ValueError, TypeError, sympy.PoleError):
        found = sympy.limit(filled(piece.sf, values), x, filled(end, values), "-" if side > 0 else "+")
        if not found.has(sympy.Limit, sympy.AccumBounds):
            return number(found, {})
    raise DomainError(f"cannot find the limit of the law's formula at {x} = {end}")


def _unless_empty(body: Expr, *limits: Any) -> Expr:
    return S.Zero if limits[0][1] == limits[0][2] else sympy.Integral(body, *limits)


def _shown(value: arb) -> str:
    return mpmath.nstr(to_mpf(value.mid()), 10).removesuffix(".0") if value.is_finite() else str(float(value))
