"""The set over which a proof must hold, the signs that formulas take on it, and where they are smooth."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import product
from math import prod
from typing import Any, NamedTuple

import sympy
from flint import arb
from sympy import Add, Basic, Dummy, Expr, Mul, Rational, S, Symbol, cos, oo, pi, sin

from ..._base.numbers import exact_number
from ..._enclosure import enclose_once
from ..._errors import DomainError
from ..._expr import special
from ..._expr.functions import Root, normal_cdf, parts_of_type
from ..._expr.quantities import Held
from ..._expr.slope import Slope
from ..._language.building import evaluated
from ..._language.interval import Range
from ..._numeric.balls import to_mpf
from ..._precision import working_digits
from ...symbolic._shared import tidy

BINDERS = (sympy.Integral, sympy.Sum, sympy.Product)
# The signs that a formula may take where it is finite. 2 stands for a value that is not real.
REAL, ANY = frozenset({-1, 0, 1}), frozenset({-1, 0, 1, 2})
_MOST_CORNERS = 32


class Unproved(Exception):
    """A step cannot be justified. That says nothing about the formula."""


class rgamma(sympy.Function):
    """1 / gamma(z). It has no poles, so its recurrences hold everywhere."""


class Span(NamedTuple):
    """An interval with exact ends."""

    low: Expr = -oo
    high: Expr = oo
    has_low: bool = False
    has_high: bool = False

    @classmethod
    def of(cls, found: Range) -> "Span":
        low = -oo if found.low is None else Rational(found.low)
        high = oo if found.high is None else Rational(found.high)
        if not found.integer:
            return cls(low, high, found.has_low and low != -oo, found.has_high and high != oo)
        low = sympy.ceiling(low) if found.has_low else sympy.floor(low) + 1
        high = sympy.floor(high) if found.has_high else sympy.ceiling(high) - 1
        return cls(low, high, low != -oo, high != oo)


QUOTIENTS = {
    sympy.tan: lambda u: sin(u) / cos(u),
    sympy.cot: lambda u: cos(u) / sin(u),
    sympy.sec: lambda u: 1 / cos(u),
    sympy.csc: lambda u: 1 / sin(u),
    sympy.coth: lambda u: 1 / sympy.tanh(u),
    sympy.sech: lambda u: 1 / sympy.cosh(u),
    sympy.csch: lambda u: 1 / sympy.sinh(u),
}
# Functions with the sign of their argument, and a bound on their size that they never reach.
_ODD = {sympy.tanh: S.One, sympy.erf: S.One, sympy.atan: pi / 2}
_ODD |= dict.fromkeys((sympy.sinh, sympy.asinh, sympy.erfi, sympy.Si), oo)
_BOUNDED = {
    sympy.cosh: Span(S.One, oo, True),
    sympy.erfc: Span(S.Zero, S(2)),
    sympy.Abs: Span(S.Zero, oo, True),
}
_BOUNDED |= {normal_cdf: Span(S.Zero, S.One)}
_ENTIRE = (Add, Mul, sympy.exp, sin, cos, sympy.cosh, sympy.erfc, normal_cdf, rgamma, sympy.sinc, *_ODD)
_ENTIRE += (sympy.airyai, sympy.airybi, sympy.airyaiprime, sympy.airybiprime)
_BESSEL = (sympy.besselj, sympy.bessely, sympy.besseli, sympy.besselk)
# Each function is real and analytic where all that its entry gives is positive.
_ANALYTIC: dict[Any, Callable[..., list[Expr]]] = {
    **dict.fromkeys((sympy.log, sympy.gamma, sympy.loggamma, sympy.Ci), lambda u: [u]),
    **dict.fromkeys((sympy.asin, sympy.acos, sympy.atanh, sympy.erfinv), lambda u: [(1 - u) * (1 + u)]),
    **dict.fromkeys((*_BESSEL, sympy.polygamma, sympy.uppergamma, sympy.expint), lambda _, u: [u]),
    **dict.fromkeys((sympy.elliptic_k, sympy.elliptic_e), lambda m, *more: [S.Zero if more else 1 - m]),
    **dict.fromkeys((sympy.lowergamma, sympy.beta), lambda a, b: [a, b]),
    **dict.fromkeys((sympy.factorial, sympy.harmonic), lambda u, *_: [u + 1]),
    **dict.fromkeys((sympy.Ei, sympy.Abs), lambda u: [u**2]),
    sympy.binomial: lambda n, _: [n + 1],
    sympy.acosh: lambda u: [u - 1],
    special.polylog: lambda _, u: [1 - u],
    special.hyp1f1: lambda _, b, __: [b],
    special.hyp2f1: lambda _, __, c, u: [c, 1 - u],
    sympy.zeta: lambda s, a=S.One: [(s - 1) ** 2, a],
    sympy.LambertW: lambda u, *branch: [S.Zero if branch else u + Rational(36, 100)],
}


class Region:
    """An interval for each variable. Its ends may be constants such as pi, or formulas in other variables.

    `ranges` covers the same set with fractions for ends.
    """

    def __init__(self, ranges: Mapping[Symbol, Range], spans: Mapping[Symbol, Span] | None = None) -> None:
        self.ranges = dict(ranges)
        self.spans = {symbol: Span.of(found) for symbol, found in ranges.items()} | dict(spans or {})
        self._known: dict[Expr, frozenset[int]] = {}
        self._bounds: dict[Expr, Span] = {}

    def renamed(self, symbols: Mapping[Symbol, Symbol]) -> "Region":
        spans = {symbols[symbol]: _moved(span, symbols) for symbol, span in self.spans.items()}
        return Region({symbols[symbol]: found for symbol, found in self.ranges.items()}, spans)

    def with_span(self, symbol: Symbol, span: Span) -> "Region":
        return Region(self.ranges, self.spans | {symbol: span})

    def with_end(self, symbol: Symbol, end: Expr, is_low: bool, is_closed: bool) -> "Region":
        span = self.spans[symbol]
        return self.with_span(
            symbol,
            span._replace(low=end, has_low=is_closed)
            if is_low
            else span._replace(high=end, has_high=is_closed),
        )

    def under(self, above: Expr, below: Expr, is_weak: bool) -> "Region":
        """Narrowed by above > below, if that gives some variable a tighter end, as a > b or abs(x) < 1 do."""
        if isinstance(below, sympy.Abs) and below.args[0] in self.spans:
            return self.under(above, below.args[0], is_weak).under(below.args[0], -above, is_weak)
        parts = (part for side in (above, below) for part in parts_of_type(side, Basic))
        parts = (part for part in parts if not (isinstance(part, sympy.exp) and part.exp.is_Integer))
        if not all(part.is_Atom or isinstance(part, Add | Mul | sympy.Pow) for part in parts):
            return self
        gap = evaluated(above) - evaluated(below)
        for symbol in sympy.ordered(gap.free_symbols & self.spans.keys()):
            slope, span = gap.diff(symbol), self.spans[symbol]
            if not (slope.is_Rational and slope and self.is_last(symbol)):
                continue
            end = sympy.expand_mul(symbol - gap / slope)
            if end.has(symbol) or (
                self.ranges[symbol].integer and not all(self.ranges[s].integer for s in end.free_symbols)
            ):
                continue
            same, other, way = (span.low, span.high, 1) if slope > 0 else (span.high, span.low, -1)
            is_tighter = same.is_infinite or self.is_nonnegative(way * (end - same))
            # The interval must never close, or what moves in it would be stuck.
            if (
                is_tighter
                and self.is_smooth(end)
                and (other.is_infinite or self.is_positive(way * (other - end)))
            ):
                return self.with_end(symbol, end, bool(slope > 0), is_weak)
        return self

    def is_positive(self, formula: Expr) -> bool:
        return self.signs(formula) <= {1}

    def is_nonnegative(self, formula: Expr) -> bool:
        return self.signs(formula) <= {0, 1}

    def is_nonzero(self, formula: Expr) -> bool:
        return 0 not in self.signs(formula)

    def signs(self, formula: Expr) -> frozenset[int]:
        if formula not in self._known:
            self._known[formula] = ANY  # should the question come round to itself
            with suppress(Unproved, ZeroDivisionError):
                self._known[formula] = frozenset(self._signs(formula))
        return self._known[formula]

    def is_last(self, symbol: Symbol) -> bool:
        """Whether no other variable's ends depend on it."""
        return not any(end.has(symbol) for span in self.spans.values() for end in span[:2])

    def moves(self, symbol: Symbol) -> bool:
        """Whether it can run over a whole interval while the others stay."""
        low, high, *_ = self.spans.get(symbol, Span())
        return not symbol.is_integer and low != high and self.is_last(symbol)

    def is_seldom_zero(self, formula: Expr) -> bool:
        """Whether the points at which it is not 0 lie dense, so that continuity covers the others."""
        if self.is_nonzero(formula):
            return True
        if formula.is_Mul or (formula.is_Pow and formula.exp.is_Rational):
            return all(map(self.is_seldom_zero, formula.args if formula.is_Mul else [formula.base]))
        is_wave = isinstance(formula, (sin, cos, sympy.sinh, sympy.airyai, *_BESSEL))
        *orders, inner = formula.args if is_wave else [formula]
        for symbol in sympy.ordered(inner.free_symbols - sympy.Tuple(*orders).free_symbols):
            if self.moves(symbol) and inner.is_polynomial(symbol):
                coefficients = sympy.Poly(inner, symbol).all_coeffs()
                if any(map(self.is_nonzero, coefficients[:-1] if is_wave else coefficients)):
                    return True
        return False

    def is_smooth(self, formula: Expr, almost: bool = False, only: Sequence[Symbol] = ()) -> bool:
        """Whether every part, or `only` each with those variables, is real, finite and analytic throughout.

        `almost` allows divisors that are seldom 0.
        """
        is_divisor = self.is_seldom_zero if almost else self.is_nonzero

        def is_fine(part: Basic) -> bool:
            if only and not part.has(*only):
                return True
            if isinstance(part, special.Polynomial) and not isinstance(part, special.assoc_legendre):
                return bool(part.args[0].is_integer) and self.is_nonnegative(part.args[0])
            if part.is_Atom:
                return bool(part.is_Symbol or part.is_real)
            if part.is_Pow and part.exp.is_integer:
                return self.is_nonnegative(part.exp) or is_divisor(part.base)
            if part.is_Pow:
                return self.is_positive(part.base)
            if part.func in QUOTIENTS:
                return self.is_smooth(QUOTIENTS[part.func](*part.args), almost)
            if isinstance(part, sympy.besselj | sympy.besseli) and part.order.is_integer:
                return True
            if (
                almost
                and isinstance(part, sympy.gamma | sympy.polygamma)
                and is_divisor(sin(pi * part.args[-1]))
            ):
                return True
            if part.func in _ANALYTIC:
                return all(map(self.is_positive, _ANALYTIC[part.func](*part.args)))
            return isinstance(part, _ENTIRE)

        return all(map(is_fine, parts_of_type(formula, Basic)))

    def _signs(self, formula: Expr) -> Iterable[int]:
        if formula.is_Rational:
            return {int(sympy.sign(formula))}
        if formula.is_Mul:
            found = [self.signs(factor) for factor in formula.args]
            return ANY if ANY in found else _product_signs(found)
        if not formula.free_symbols:
            low, high, *_ = _constant_span(formula)
            return {1} if low >= 0 else {-1} if high <= 0 else REAL
        signs = self._by_parameters(formula)
        return signs & self._by_squaring(formula) if len(signs) > 1 else signs

    def _by_parameters(self, formula: Expr) -> set[int]:
        """Each variable and call runs over its interval as a parameter runs over the positive numbers."""
        made: dict[Expr, Expr] = {}
        corners: dict[Symbol, tuple[Expr, Expr]] = {}

        def rational(part: Expr) -> Expr:
            if part.is_Rational:
                return part
            if part.is_Add or part.is_Mul or (part.is_Pow and part.exp.is_Integer):
                return part.func(*map(rational, part.args))
            if part.func in QUOTIENTS:
                return rational(QUOTIENTS[part.func](*part.args))
            if part not in made:
                span = self._span(part)
                low, high = (end if end.is_infinite else rational(end) for end in span[:2])
                name = f"t{len(made)}"
                is_open = not (span.has_low or span.has_high or span == Span())
                t = Symbol(name, positive=True) if is_open else Symbol(name, nonnegative=True)
                if span == Span():
                    made[part] = line = Symbol(name, real=True)
                    corners[line] = (t, -t)
                elif low == -oo or high == oo:
                    made[part] = high - t if low == -oo else low + t
                else:
                    share = 1 / (1 + t) if span.has_high else t / (1 + t)
                    if span.has_low and span.has_high:
                        corners[Symbol(name)] = (share, S.Zero)
                        share = Symbol(name)
                    made[part] = low + (high - low) * share
            return made[part]

        whole = rational(formula)
        if 2 ** len(corners) > _MOST_CORNERS:
            return set(REAL)
        signs: set[int] = set()
        for choice in product(*corners.values()):
            there = whole.xreplace(dict(zip(corners, choice, strict=True)))
            if there.has(sympy.nan, sympy.zoo):
                return set(REAL)
            signs |= _product_signs(map(_power_signs, Mul.make_args(tidy(there))))
            if signs == REAL:
                break
        return signs

    def _by_squaring(self, formula: Expr) -> frozenset[int]:
        """a + b sqrt(c) has the sign of a where a^2 > b^2 c, and that of b where a^2 < b^2 c."""
        halves = [p for p in parts_of_type(formula, sympy.Pow) if p.exp.is_Rational and p.exp.q == 2]
        if not halves or not formula.is_Add:
            return ANY
        radicand, root = max(sympy.ordered(p.base for p in halves), key=sympy.count_ops), Dummy()
        opened = formula.xreplace({p: root**p.exp.p for p in halves if p.base == radicand})
        if not (opened.is_rational_function(root) and self.is_nonnegative(radicand)):
            return ANY
        found = []
        for side in opened.as_numer_denom():
            terms = sympy.Poly(side, root).terms()
            a, b = (Add(*(c * radicand ** (k // 2) for (k,), c in terms if k % 2 == odd)) for odd in (0, 1))
            if b == 0 or a == 0:
                found.append(self.signs(a + b * sympy.sqrt(radicand)))
            else:
                gap = self.signs(sympy.expand(a**2 - b**2 * radicand))
                found.append(self.signs(a) if gap == {1} else self.signs(b) - {0} if gap == {-1} else ANY)
        return (
            ANY if any(2 in each for each in found) else frozenset(_product_signs([found[0], found[1] - {0}]))
        )

    def _span(self, part: Expr) -> Span:
        if part.is_Symbol:
            return self.spans.get(part) or _signed(_assumed_signs(part))
        if part not in self._bounds:
            self._bounds[part] = self._call_span(part) if part.free_symbols else _constant_span(part)
        return self._bounds[part]

    def _call_span(self, call: Expr) -> Span:
        if not (call.is_Function or call.is_Pow) or not all(isinstance(each, Expr) for each in call.args):
            raise Unproved
        if any(2 in self.signs(each) for each in call.args):
            raise Unproved
        u = call.args[0]
        if isinstance(call, sympy.exp) or (call.is_Pow and self.is_positive(u)):
            growth = _product_signs([self.signs(call.exp), self.signs(u - 1) if call.is_Pow else {1}])
            low, high, has_low, has_high = _signed(growth)
            # exp(ln(0)) has the value 0.
            if low != 0 and not all(self.is_nonzero(each.args[0]) for each in call.exp.atoms(sympy.log)):
                has_low = True
            return Span(S.One if low == 0 else S.Zero, S.One if high == 0 else oo, has_low, has_high)
        if call.is_Pow and (call.exp.is_integer or self.is_nonnegative(u)):
            return Span(S.Zero, oo, True) if self.is_nonnegative(u) else Span()
        if isinstance(call, sympy.log) and self.is_nonnegative(u):
            return _signed(self.signs(u - 1))
        if isinstance(call, sympy.atan2):
            return Span(-pi, pi, False, True)
        if isinstance(call, sin | cos):
            return self._sine_span(u + pi / 2 if isinstance(call, cos) else u)
        if call.func in _ODD or call.func in _BOUNDED:
            return _BOUNDED.get(call.func) or _signed(self.signs(u), _ODD[call.func])
        if isinstance(call, rgamma | sympy.gamma | sympy.factorial) and self.is_positive(u):
            return Span(S.Zero)
        if not self.is_smooth(call):
            raise Unproved
        if isinstance(call, sympy.asin | sympy.atanh | sympy.erfinv | sympy.LambertW):
            return _signed(self.signs(u))
        return Span(S.Zero) if isinstance(call, sympy.acos | sympy.acosh | sympy.factorial) else Span()

    def _sine_span(self, angle: Expr) -> Span:
        def between(first: Expr, last: Expr) -> set[int]:
            above = self.signs(angle - first * pi)
            return set(above | self.signs(last * pi - angle) if above <= {0, 1} else ANY)

        has_low, has_high = (
            not any(between(peak + turn, peak + turn + 2) == {1} for turn in (-2, 0))
            for peak in (-S.Half, S.Half)
        )
        for turn in (0, -1, 1):
            if (signs := between(S(turn), S(turn + 1))) <= {0, 1}:
                return (
                    Span(-S.One, S.Zero, has_low, 0 in signs)
                    if turn
                    else Span(S.Zero, S.One, 0 in signs, has_high)
                )
        return Span(-S.One, S.One, has_low, has_high)

    def pieces(self, symbols: Iterable[Symbol], most: int) -> Iterator[tuple[dict[Symbol, Expr], "Region"]]:
        """Parts that cover the region, each with what its variables become: numbers or narrower symbols."""
        choices = {symbol: self._cuts(symbol) for symbol in sympy.ordered(symbols)}
        if prod(map(len, choices.values())) > most:
            choices = {symbol: [self.spans[symbol]] for symbol in choices}
        for choice in product(*choices.values()):
            values, ranges, spans = {}, dict(self.ranges), dict(self.spans)
            for symbol, part in zip(choices, choice, strict=True):
                found = ranges.pop(symbol)
                del spans[symbol]
                if not isinstance(part, Span):
                    values[symbol] = part
                    continue
                if part.low.is_Rational:
                    found = replace(found, low=exact_number(part.low, "an end"), has_low=part.has_low)
                if part.high.is_Rational:
                    found = replace(found, high=exact_number(part.high, "an end"), has_high=part.has_high)
                # A negative variable is turned round, since more rules hold for positive ones.
                if is_turned := part.high == 0 and not part.low.free_symbols:
                    low = None if found.low is None else -found.low
                    found = replace(
                        found, low=Fraction(0), has_low=part.has_high, high=low, has_high=found.has_low
                    )
                    part = Span(S.Zero, -part.low, part.has_high, part.has_low)
                narrower = found.symbol(symbol.name)
                values[symbol] = -narrower if is_turned else narrower
                ranges[narrower], spans[narrower] = found, part
            yield values, Region(ranges, {s: _moved(span, values) for s, span in spans.items()})

    def _cuts(self, symbol: Symbol) -> list[Span | Expr]:
        """The stretches between the ends and 0, and those points themselves."""
        low, high, has_low, has_high = span = self.spans[symbol]
        if (
            low.free_symbols
            or high.free_symbols
            or (symbol.is_integer and span != Span.of(self.ranges[symbol]))
        ):
            return [span]
        if symbol.is_integer and high - low < _MOST_CORNERS:
            return [S(value) for value in range(low, high + 1)]
        if symbol.is_integer and low >= 0:
            return [span._replace(low=low + 2), low, low + 1]
        if symbol.is_integer:
            return (
                [Span(S.One, high, True, has_high), Span(low, -S.One, has_low, True), S.Zero]
                if high > 0
                else [span]
            )
        ends = [end for end, has in ((low, has_low), (high, has_high)) if has]
        if (low == -oo or self.is_positive(-low)) and (high == oo or self.is_positive(high)):
            return [Span(S.Zero, high), Span(low, S.Zero), S.Zero, *ends]
        return [Span(low, high), *ends]


def _moved(span: Span, values: Mapping[Symbol, Expr]) -> Span:
    return span._replace(low=span.low.xreplace(values), high=span.high.xreplace(values))


def _constant_span(constant: Expr) -> Span:
    """Fractions on either side, from ball arithmetic alone."""
    plain = constant.replace(rgamma, lambda z: 1 / sympy.gamma(z))
    if plain.has(*BINDERS, Held, Root, Slope, sympy.I, oo, -oo, sympy.zoo, sympy.nan):
        raise Unproved
    for digits in (14, 100):
        try:
            ball = enclose_once(plain, {}, digits)
        except (ArithmeticError, DomainError, ValueError):
            raise Unproved from None
        if not (ball.is_finite() and abs(ball) < arb(2) ** 2000):
            raise Unproved
        if not ball.contains(0):
            break
    if ball.contains(0) or abs(ball) < arb(2) ** -2000:
        return Span(S.Zero if ball > 0 else -oo, S.Zero if ball < 0 else oo)
    with working_digits(12):
        ends = ((ball * (1 + arb(0, 1e-9))).lower(), (ball * (1 + arb(0, 1e-9))).upper())
        low, high = (Rational(Fraction(exact_number(to_mpf(end), "a constant"))) for end in ends)
    return Span(low, high)


def _assumed_signs(symbol: Symbol) -> set[int]:
    if not symbol.is_real:
        raise Unproved
    beliefs = {-1: symbol.is_negative, 0: symbol.is_zero, 1: symbol.is_positive}
    return {sign for sign, belief in beliefs.items() if belief is not False}


def _signed(signs: Iterable[int], size: Expr = oo) -> Span:
    """The interval of values below this size that have these signs."""
    below, zero, above = (sign in signs for sign in (-1, 0, 1))
    if not (below or above):
        return Span(S.Zero, S.Zero, True, True)
    return Span(-size if below else S.Zero, size if above else S.Zero, zero and not below, zero and not above)


def _product_signs(factors: Iterable[Iterable[int]]) -> set[int]:
    signs = {1}
    for each in factors:
        signs = {a * b for a in signs for b in each}
    return signs


def _power_signs(power: Expr) -> set[int]:
    """Of a whole power of a polynomial in parameters that are positive, or at least not negative."""
    if power.is_Rational:
        return {int(sympy.sign(power))}
    base, count = power.as_base_exp()
    terms = [term.as_coeff_Mul() for term in Add.make_args(base)]
    signs = {int(sympy.sign(coefficient)) for coefficient, _ in terms}
    if len(signs) == 1:
        signs |= set() if any(all(t.is_positive for t in rest.free_symbols) for _, rest in terms) else {0}
    elif len(base.free_symbols) == 1 and (polynomial := sympy.Poly(base)).count_roots(0) == 0:
        signs = {int(sympy.sign(polynomial.LC()))}
    else:
        signs = set(REAL)
    return {sign ** abs(int(count)) for sign in signs if sign or count > 0}
