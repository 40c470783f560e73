"""The prover of identities, for papers and users alike. Each step keeps the value on the whole region.

Its own methods are limited by counts, so they give the same answer on every machine. Only where it is
`trusting` does it also ask sympy for closed forms, which may take any time and are cut short by the clock.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import chain
from math import lcm

import sympy
from sympy import Add, Expr, Integral, Product, S, Sum, Symbol, oo

from ..._expr.functions import Root, parts_of_type
from ..._expr.quantities import Held
from ..._expr.special import Limit, Polynomial, bernoulli, in_real_terms, polylog
from ..._language.derivatives import Diff
from ..._language.interval import Range
from ..._language.signs import has_true_signs
from . import proposals
from .asymptotics import Way, limit
from .continuation import on_intervals
from .equations import by_equation, derivative_steps
from .exact import gaussian_integral, opened, reduces_to_zero
from .families import is_continuous
from .field import vanishes
from .guards import has_pole, rebuilt, safely_simplified, substituted
from .integrals import between, by_antiderivative, by_transform
from .region import BINDERS, Region, Span, Unproved
from .sums import closed_series, inductions

_MOST_PIECES, _MOST_GOALS, _DEEPEST = 30, 60, 4
_ANGLES = (sympy.asin, sympy.acos, sympy.atan, sympy.atan2)
# Their derivatives are simpler than they are.
_INTEGRALS = (*_ANGLES[:3], sympy.log, sympy.asinh, sympy.acosh, sympy.atanh, polylog, sympy.LambertW)


def is_provably_zero(difference: Expr, ranges: Mapping[Symbol, Range]) -> bool:
    return proof_of_zero(difference, Region(ranges), trusting=True) is not None


def proof_of_zero(difference: Expr, region: Region, trusting: bool = False) -> list[str] | None:
    """The methods that show it to vanish wherever its parts are finite and real. None proves nothing."""
    prover = _Prover()

    def proves() -> bool:
        formula, inside = prepared(difference, region)
        is_zero = prover.by_pieces(formula, inside, claimed=formula) or prover.by_continuation(
            formula, inside
        )
        return is_zero or (trusting and prover.with_sympy(formula, inside))

    return prover.steps if prover.attempt(proves) else None


def prepared(written: Expr, region: Region) -> tuple[Expr, Region]:
    """The formula, past the guards, and its region, in symbols that know their ranges."""
    symbols = {symbol: found.symbol(symbol.name) for symbol, found in region.ranges.items()}
    if (formula := safely_simplified(in_real_terms(written), symbols)) is None:
        raise Unproved
    return formula, region.renamed(symbols)


def in_words(steps: list[str]) -> str:
    own = [step for step in dict.fromkeys(steps) if step and not step.startswith(proposals.TRUSTED)]
    trusted = [step for step in dict.fromkeys(steps) if step.startswith(proposals.TRUSTED)]
    text = "by exact algebra" + f", with {', and '.join(own)}" * bool(own)
    return text + f", taking on trust {', and '.join(trusted)}" * bool(trusted)


class _Prover:
    def __init__(self) -> None:
        self.steps: list[str] = []
        self._goals = self._depth = 0

    def attempt(self, method: Callable[[], bool], step: str = "") -> bool:
        """A method that fails leaves no steps behind."""
        count = len(self.steps)
        self.steps += [step] * bool(step)
        # sympy gives up in many ways, and none of them says anything about the formula.
        with suppress(Exception):
            if method():
                return True
        del self.steps[count:]
        return False

    def by_pieces(
        self,
        formula: Expr,
        region: Region,
        test: Callable[[Expr, Region], bool] | None = None,
        claimed: Expr = S.Zero,
    ) -> bool:
        """On the whole region, or else on each stretch between the ends and 0, and at those points.

        Only a pole of what is `claimed` excuses a piece. A closed form may have poles that its sum has not.
        """
        test = test or self._shows
        if self.attempt(partial(test, formula, region)):
            return True

        def holds_on(values: dict[Symbol, Expr], piece: Region) -> bool:
            there = substituted(formula, values)
            if there.has(sympy.nan, sympy.zoo, sympy.AccumBounds):
                return has_pole(claimed, values, piece)
            ends = {symbol: value for symbol, value in values.items() if value.is_number}
            return (not ends or has_true_signs(formula, ends)) and test(there, piece)

        pieces = list(region.pieces(formula.free_symbols & region.ranges.keys(), _MOST_PIECES))
        return len(pieces) > 1 and self.attempt(lambda: all(holds_on(*piece) for piece in pieces))

    def by_continuation(self, formula: Expr, region: Region) -> bool:
        self._goals = 0
        return self.attempt(
            lambda: any(self.by_pieces(*each) for each in on_intervals(formula, region)),
            "analytic continuation from an interval",
        )

    def _shows(self, formula: Expr, region: Region) -> bool:
        self._goals += 1
        if formula.is_Rational or self._goals > _MOST_GOALS or self._depth > _DEEPEST:
            return bool(formula == 0)
        if not formula.has(Root, Limit, *BINDERS) and self.attempt(
            lambda: vanishes(opened(formula, region), region)
        ):
            return True
        if self.attempt(partial(reduces_to_zero, formula, region.ranges)):
            return True
        if (formula := opened(formula, region)).has(Root):
            return False
        closed = self._closed(formula, region, is_continuous(formula, region), _candidates(formula))
        self._depth += 1
        try:
            if closed != formula:
                return self.by_pieces(closed, region) or (
                    formula.has(Sum, Product)
                    and self.attempt(partial(self._by_induction, formula, region), "induction")
                )
            methods = {
                "": lambda formula, region: formula.has(Sum, Product) and vanishes(formula, region),
                "induction": self._by_induction,
                "a shift of the degree": self._by_shift,
                "a zero derivative and one value": self._by_derivative,
                "the hypergeometric equation and a limit at 0": by_equation,
                "the angle's sine and cosine": _by_angle,
            }
            return any(
                self.attempt(partial(method, formula, region), step) for step, method in methods.items()
            )
        finally:
            self._depth -= 1

    def _closed(
        self, part: Expr, region: Region, almost: bool, propose: Callable[..., Iterator[Expr]]
    ) -> Expr:
        """With each integral, sum, product and limit in closed form that our own methods find."""
        if isinstance(part, Limit):
            body, x, target, side = part.args
            sides = [int(sympy.sign(target))] if target.is_infinite else [int(side)] if side else [1, -1]
            first, *others = (limit(body, Way(x, target, each), region) for each in sides)
            self.steps.append("the exact expansion at a limit")
            return first if all(vanishes(first - other, region) for other in others) else part
        if not isinstance(part, BINDERS):
            is_open = part.has(*BINDERS, Limit) and (
                part.is_Add or part.is_Mul or part.is_Pow or part.is_Function
            )
            return (
                rebuilt(part, [self._closed(each, region, almost, propose) for each in part.args])
                if is_open
                else part
            )
        *inner, (x, low, high) = part.limits
        body = part.func(part.function, *inner) if inner else part.function
        methods: list[tuple[str, Callable[[], Expr]]]
        if not isinstance(part, Integral):
            kind = Sum if isinstance(part, Sum) else Product
            methods = [
                (
                    "a classical sum or product",
                    partial(closed_series, kind, body, x, low, high, region, almost),
                )
            ]
        elif low == high and low.is_finite:
            return S.Zero
        else:
            inside = between(x, low, high, region)[0]
            body = self._closed(opened(body, inside), inside, False, lambda *_: iter(()))
            whole = (body, x, low, high)
            methods = [("a Gaussian integral", partial(gaussian_integral, *whole))]
            methods += [("a Mellin transform", partial(by_transform, *whole, region))]
            methods += [
                (
                    "an antiderivative that is checked by differentiation",
                    partial(_first_antiderivative, whole, propose(part, body, inside), region),
                )
            ]
        for step, method in methods:
            with suppress(Exception):
                if not (closed := method()).has(sympy.nan, sympy.zoo):
                    self.steps += [step] * (isinstance(part, Integral) or not (high - low).is_Integer)
                    return (
                        closed
                        if isinstance(part, Integral)
                        else self._closed(closed, region, almost, propose)
                    )
        return part

    def _by_induction(self, formula: Expr, region: Region) -> bool:
        return any(
            self.attempt(lambda goals=goals: all(self.by_pieces(goal, region) for goal in goals))  # type: ignore[misc]
            for goals in chain(inductions(formula, region), derivative_steps(formula, region))
        )

    def _by_shift(self, formula: Expr, region: Region) -> bool:
        """A polynomial is differentiated only once sympy sees that its degree, such as n - 1, is positive."""
        (n,) = {s for call in parts_of_type(formula, Polynomial) for s in call.args[0].free_symbols}
        low, counts = region.spans[n].low, Range(Fraction(1), has_low=True, integer=True)
        if not (
            formula.has(Diff) and n.is_integer and n.is_positive and region.is_last(n) and low.is_Integer
        ):
            return False
        lowered = Region(region.ranges | {n: counts}, region.spans | {n: Span.of(counts)})
        return bool(low > 1) and self._shows(substituted(formula, {n: n + low - 1}), lowered)

    def _by_derivative(self, formula: Expr, region: Region) -> bool:
        """What is smooth on an interval, and has no slope there, has one value."""
        calls = [call for call in parts_of_type(formula, sympy.Function) if isinstance(call, _INTEGRALS)]
        moving = {s for call in calls for s in call.free_symbols if not s.is_integer and region.is_last(s)}
        if not moving or not region.is_smooth(formula):
            return False
        x = next(sympy.ordered(moving))
        if not vanishes(formula.diff(x), region):
            return False
        low, high, *_ = region.spans[x]
        inner = [
            v
            for v in (S.Zero, S.One, -S.One, S.Half)
            if all(e.is_infinite or region.is_positive(e) for e in (v - low, high - v))
        ]
        values = [partial(substituted, formula, {x: value}) for value in inner[:2]]
        if low == -oo or high == oo or region.is_positive(high - low):
            ways = Way(x, low, -1 if low == -oo else 1), Way(x, high, 1 if high == oo else -1)
            values += [partial(limit, formula, way, region) for way in ways]
        return any(self.attempt(lambda value=value: self.by_pieces(value(), region)) for value in values)  # type: ignore[misc]

    def with_sympy(self, formula: Expr, region: Region) -> bool:
        """With the antiderivatives that sympy proposes, and failing those with its closed forms."""
        self._goals = 0
        if formula.has(Held):
            return self.by_pieces(formula, region, self._on_trust, formula)
        return self.attempt(partial(self._on_trust, formula, region))

    def _on_trust(self, formula: Expr, region: Region) -> bool:
        if formula == 0 or (formula.has(Held) and self.attempt(partial(self._shows, formula, region))):
            return True
        if (formula := opened(formula, region)).has(Root):
            return False
        own = self._closed(formula, region, is_continuous(formula, region), proposals.antiderivatives)
        closed = own if own.has(Held) else proposals.with_checked_forms(own, region.ranges, self.steps)
        if closed is None:
            return False
        is_zero = (closed != formula and self.by_pieces(closed, region, claimed=formula)) or self.attempt(
            partial(proposals.simplifies_to_zero, opened(closed, region), region.ranges),
            f"{proposals.TRUSTED} simplification of the difference to zero",
        )
        return is_zero and (closed == own or closed.has(Held) or proposals.may_vanish(closed, region.ranges))


def _candidates(difference: Expr) -> Callable[..., Iterator[Expr]]:
    """If a limit of an integral is a variable, what the formula claims for it may be an antiderivative."""

    def propose(integral: Integral, *_: object) -> Iterator[Expr]:
        (x, low, high), name = integral.limits[-1], sympy.Dummy()
        plain = difference.xreplace({integral: name})
        if integral.has(bernoulli):
            yield integral.function.replace(bernoulli, lambda n, u: bernoulli(n + 1, u) / (n + 1))
        for end, way in ((high, 1), (low, -1)):
            if end.is_Symbol and not plain.has(*BINDERS):
                yield (-way * plain.xreplace({name: 0}) / plain.diff(name)).xreplace({end: x})

    return propose


def _first_antiderivative(integral: tuple[Expr, ...], proposed: Iterator[Expr], region: Region) -> Expr:
    body, x, low, high = integral
    for each in proposed:
        with suppress(Unproved):
            return by_antiderivative(body, x, low, high, each, region)
    raise Unproved


def _by_angle(difference: Expr, region: Region) -> bool:
    """An angle of whole turns, that is less than one turn, is 0."""
    if not difference.has(*_ANGLES):
        return False
    angle = sympy.expand_mul(difference)
    angle *= lcm(*(term.as_coeff_Mul(rational=True)[0].q for term in Add.make_args(angle)))
    is_small = region.is_positive(2 * sympy.pi - angle) and region.is_positive(2 * sympy.pi + angle)
    return is_small and vanishes(sympy.cos(angle, evaluate=False) - 1, region)
