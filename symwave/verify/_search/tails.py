"""Differences too small for the digits of the search: a tail that is cut off, or what a closed form shows.

Both only say where to look, and with how many digits. A failure must still be reproduced by two routes.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import mpmath
import sympy
from flint import arb
from sympy import Expr, Integral, Sum, oo

from ..._base.numbers import exact_number
from ..._errors import DomainError
from ..._expr.functions import parts_of_type
from ..._expr.quantities import Held
from ..._language.building import evaluated
from ..._language.routes import first_route
from ..._numeric.balls import to_mpf
from ..._numeric.breakpoints import BOUND
from .._judge.isolation import at_most
from .._judge.trials import BY_QUADRATURE, FAILS, HOLDS, Outcome, Place
from .._prover.proofs import is_provably_zero
from .._prover.residuals import leftover
from .counterexample import Search, is_close

# Up to the first, more digits are quicker than a proof. Beyond the second they are out of reach.
_QUICK_DIGITS, _MOST_DIGITS = 150, 450
_SPARE_DIGITS = 8


class Tail(NamedTuple):
    """`cut` + `rest` = `whole`."""

    cut: Expr
    rest: Expr
    whole: Expr


class Hidden:
    """`unseen` is a point at which a small part was found, but could not be put to the test."""

    def __init__(self, search: Search) -> None:
        self._search = search
        self._held = [o for o in search.core if o.status == HOLDS and is_close(o) and _is_exact(o)][:8]
        self.unseen: Outcome | None = None

    def in_tails(self) -> Iterator[tuple[Outcome, Outcome]]:
        """Each point that held, with its closer trial."""
        for tail in _tails(sympy.Tuple(*self._held[0].trial.sides[:2])) if self._held else ():
            sharing = [o for o in self._held if any(side.has(tail.cut) for side in o.trial.sides)]
            depths = []
            with at_most(self._search.clock.share(1)), suppress(DomainError):
                for held in sharing:
                    if (depth := _depth_of(tail, held)) is not None:
                        depths.append((depth, held))
                        if depth <= self._seen(held):
                            break
            if depths:
                depth, held = min(depths, key=lambda pair: pair[0])
                yield from self._closer(held, depth, "a tail that is cut off", partial(self._exactly, tail))

    def in_closed_form(self) -> Iterator[tuple[Outcome, Outcome]]:
        for held in self._held[:1]:
            whole, depth = sympy.Tuple(*held.trial.sides[:2]), None
            # At an ordinary point, only a large or a small number makes anything tiny.
            numbers = [*parts_of_type(whole, sympy.Rational), *held.trial.steps[0].values()]
            if not whole.has(Integral, Sum) or all(not n or 0.1 < abs(n) < 10 for n in numbers):
                return
            with at_most(self._search.clock.share(0.7)):
                depth = _depth(_closed_difference(held), held, 2 * _MOST_DIGITS)
            if depth is not None:
                yield from self._closer(held, depth, "a difference that a closed form shows", lambda _: None)

    def _seen(self, held: Outcome) -> int:
        deepest = self._search.deepest
        return (deepest if deepest and deepest.trial == held.trial else held).digits - 4

    def _closer(
        self, held: Outcome, depth: int, what: str, exactly: Callable[[Outcome], Outcome | None]
    ) -> Iterator[tuple[Outcome, Outcome]]:
        def deeply(held: Outcome) -> Outcome | None:
            seconds = self._search.clock.timeout / 6
            is_in_reach = depth <= _MOST_DIGITS
            return self._search.deeply(held.trial, depth + _SPARE_DIGITS, seconds) if is_in_reach else None

        if depth <= self._seen(held):
            return
        for test in (deeply, exactly) if depth <= _QUICK_DIGITS else (exactly, deeply):
            if (found := test(held)) and found.status in (HOLDS, FAILS):
                yield held, found
                return
        self.unseen = held._replace(why=f"{what}, about 1e-{depth} of the whole, is too small to show")

    def _exactly(self, tail: Tail, held: Outcome) -> Outcome | None:
        """If the sides are equal with every such tail put back, the tails are their difference."""
        options = [(tail.whole, tail.rest)]
        with at_most(self._search.clock.share(1)), suppress(DomainError):
            for other in _tails(tail.whole):
                if other.cut == tail.whole and (_depth_of(other, held) or 0) > self._seen(held):
                    options.insert(0, (other.whole, tail.rest + other.rest))
        place, value = sympy.Dummy(real=True), {s: sympy.S(v) for s, v in held.trial.steps[0].items()}
        left, right = (side.xreplace({tail.cut: place}) for side in held.trial.sides[:2])
        for whole, rest in options:
            with at_most(self._search.clock.share(2)), suppress(ArithmeticError, ValueError):
                difference = evaluated(left) - evaluated(right)
                weight = difference.diff(place)
                if weight.has(place) or sympy.expand_mul(difference - weight * place).has(place):
                    return None
                if is_provably_zero(evaluated(difference.xreplace({place: whole}), value), {}):
                    return self._search.trials.examine(
                        replace(held.trial, sides=[-weight * rest, sympy.S.Zero])
                    )
        return None


def _tails(formula: sympy.Basic) -> Iterator[Tail]:
    """Each integral or sum, carried on from a finite end to infinity or to 0."""
    for cut in sorted(parts_of_type(formula, Integral) | parts_of_type(formula, Sum), key=str):
        (old, low, high), *others = cut.limits
        if others or (low, high) == (-oo, oo) or any(symbol.is_Dummy for symbol in cut.free_symbols):
            continue
        # The old variable may be known to be positive.
        new = sympy.Dummy(**{"integer" if isinstance(cut, Sum) else "real": True})
        try:
            body, step = evaluated(cut.function, {old: new}), int(isinstance(cut, Sum))
        except (DomainError, TypeError):
            continue
        for far in (oo, 0) if high.is_negative else (oo,) * (high != oo):
            yield Tail(cut, cut.func(body, (new, high + step, far)), cut.func(body, (new, low, far)))
        for far in (-oo, 0) if low.is_positive else (-oo,) * (low != -oo):
            yield Tail(cut, cut.func(body, (new, far, low - step)), cut.func(body, (new, far, high)))


def _depth_of(tail: Tail, held: Outcome) -> int | None:
    """How many digits down a tail lies. It is worked out only if it begins with next to nothing."""
    ((variable, low, high),) = tail.rest.limits
    start, way = (high, -1) if tail.whole.limits[0][1] == low else (low, 1)
    point = held.trial.steps[0]
    edge = exact_number(mpmath.nstr(_value(start, point, 14) or 0, 15), "a limit")
    # The integrand may have a zero at the very end.
    inside = Fraction(round(edge)) if isinstance(tail.rest, Sum) else edge + way * (abs(edge) or 1) / 997
    if not (begins := _value(tail.rest.function, {**point, variable: Fraction(inside)}, 14)):
        return None
    if (depth := _digits_below(begins, held)) < 8:
        return depth
    return _depth(tail.rest, held, 14)


def _closed_difference(held: Outcome) -> Expr | None:
    values = {symbol: sympy.S(value) for symbol, value in held.trial.steps[0].items()}
    try:
        left, right = (evaluated(side, values) for side in held.trial.sides[:2])
        if sympy.Tuple(left, right).has(*BY_QUADRATURE):
            return None
        opened = (left - right).replace(lambda part: isinstance(part, Held), Held.doit)
        difference = leftover(opened.doit(), sympy.S.Zero)
    except Exception:  # sympy gives up in many ways
        return None
    return None if difference.has(*BOUND) else difference


def _depth(part: Expr | None, held: Outcome, digits: int) -> int | None:
    value = part is not None and _value(part, held.trial.steps[0], digits)
    return _digits_below(value, held) if value else None


def _value(part: Expr, point: Place, digits: int) -> mpmath.mpf | None:
    """The value at the point, if it is real and surely not 0."""
    with suppress(ArithmeticError, DomainError):
        value = first_route(part, point, digits, True)
        if isinstance(value, arb) and not value.contains(0):
            return to_mpf(value)
    return None


def _digits_below(value: mpmath.mpf, held: Outcome) -> int:
    left = held.values[0][0]
    return int(-mpmath.log10(abs(value / (1 if left.contains(0) else to_mpf(left)))))


def _is_exact(outcome: Outcome) -> bool:
    return all(isinstance(value, Fraction) for value in outcome.trial.steps[0].values())
