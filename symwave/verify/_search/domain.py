"""The domain of a formula: what its quantities and sums need, narrowed by the user's conditions."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product
from math import ceil
from typing import Any

import sympy
from sympy import Basic, Expr, Symbol

from ... import catalog
from ..._errors import DomainError
from ..._expr.functions import parts_of_type
from ..._expr.quantities import Held
from ..._expr.special import Polynomial, assoc_legendre, betainc
from ..._language.building import as_written, evaluated
from ..._language.ranges import Conditions, Range, short_end
from ..._language.signs import has_true_signs
from ..._numeric.breakpoints import BOUND
from ..._numeric.evaluator import evaluate
from ..._numeric.general import GeneralBalls
from ..._precision import working_digits
from ...catalog._shared import tied_names
from ...precise._shared import remembered
from .._judge.trials import Place, value_text
from .._prover.region import Region

_WHOLE = catalog.Argument(name="", meaning="", integer=True)
_ORDER = replace(_WHOLE, low=0)
_SHAPE = catalog.Argument(name="", meaning="", low=0, open_low=True)
_SHARE = catalog.Argument(name="", meaning="", low=0, high=1)
_DIGITS = 60
# An end above this, such as n <= 1e300, is a limit of the software and not of the mathematics.
_CEILING = 10**100


class Domain:
    """A range for each variable, and the relations between them."""

    def __init__(
        self,
        sides: Sequence[Expr],
        needs: Iterable[tuple[catalog.Argument, Expr]],
        conditions: Conditions,
        relations: Sequence[Basic],
    ) -> None:
        needs = list(needs)
        found = set().union(*(part.free_symbols for part in (*sides, *relations, *(v for _, v in needs))))
        self.symbols = sorted((symbol for symbol in found if not symbol.is_Dummy), key=str)
        self.ranges = {symbol: conditions.ranges.get(symbol.name, Range()) for symbol in self.symbols}
        self.relations, self._given, self._words = list(relations), dict(self.ranges), dict[str, None]()
        self.inexact_ends = [
            (symbol, end, is_closed)
            for name, end, is_closed in conditions.inexact_ends
            for symbol in self.symbols
            if symbol.name == name
        ]
        self._short_ends, self._admitted = conditions.short_ends, dict[frozenset, bool]()
        whole = sympy.Tuple(*sides)
        for argument, value in dict.fromkeys([*needs, *_function_needs(whole)]):
            self._require(argument, value)
        for series in sorted(
            parts_of_type(whole, sympy.concrete.expr_with_intlimits.ExprWithIntLimits), key=str
        ):
            for _, first, last in series.limits:
                self._require_terms(first, last)
        self._calls = [
            call
            for call in sorted(parts_of_type(whole, Held), key=lambda call: call.name)
            if catalog.lookup(call.name).constraints
            and call.free_symbols
            and all(map(self._is_plain, call.args))
        ]
        # Where a constraint such as n >= rank begins to bind, two arguments are equal.
        self.borders = [border for call in self._calls for border in self._constrain(call)]
        self._shown = dict(self.ranges)
        for relation in [*self.relations] * 2:
            self._pass_on(relation)

    @property
    def implied(self) -> list[str]:
        """What the formula adds to the user's conditions, in words."""
        found = [text for s in self.symbols for text in _described(s.name, self._shown[s], self._given[s])]
        return [*found, *self._words]

    def outer_ranges(self) -> dict[Symbol, Range]:
        """Ranges that cover the domain. For a proof they must not stop short of an end such as pi/2."""
        ranges = dict(self.ranges)
        for symbol, found in self.ranges.items():
            if found.high is not None and found.high > _CEILING:
                ranges[symbol] = found = replace(found, high=None, has_high=False)
            ranges[symbol] = replace(found, low=self._beyond(found.low, -1), high=self._beyond(found.high, 1))
        return ranges

    def region(self) -> Region:
        """For a proof: the outer ranges, with the ends that are constants, or that a relation gives."""
        region = Region(self.outer_ranges())
        for symbol, side in product(self.symbols, (-1, 1)):
            end, is_closed = self.exact_end(symbol, side)
            if end.is_finite and not (end.is_Rational or self.ranges[symbol].integer) and has_true_signs(end):
                region = region.with_end(symbol, end, side < 0, is_closed)
        for relation in self.relations:
            if isinstance(relation, sympy.core.relational._Inequality):
                region = region.under(relation.gts, relation.lts, "=" in relation.rel_op)
            elif isinstance(relation, sympy.Ne) and relation.lhs in region.spans:
                (symbol, end), (low, high, *_) = relation.args, region.spans[relation.lhs]
                if end.is_Rational and end in (low, high) and not self.ranges[symbol].integer:
                    region = region.with_end(symbol, end, end == low, False)
        return region

    def exact_end(self, symbol: Symbol, side: int) -> tuple[Expr, bool]:
        """The true lower (-1) or upper (1) end, and whether it belongs to the range."""
        found, given = self.ranges[symbol], self._given[symbol]
        end, is_closed = (found.low, found.has_low) if side < 0 else (found.high, found.has_high)
        if end is None or (side * end > _CEILING and end not in (given.low, given.high)):
            return side * sympy.oo, False
        if end not in self._short_ends:
            return sympy.Rational(end), is_closed
        # The end may have been passed on from another variable, and two constants may be cut short alike.
        alike = [each for each in self.inexact_ends if short_end(each[1], -side) == end]
        if len({value for _, value, _ in alike}) != 1:
            return sympy.Rational(self._beyond(end, side)), True
        return alike[0][1], any(has for _, _, has in alike)

    def _beyond(self, end: Fraction | None, outwards: int) -> Fraction | None:
        """A short fraction at or past the true end, which for 1 + exp(-900) is not 1."""
        if end is None or not (end in self._short_ends or end.denominator > 10**20):
            return end
        margin = abs(end) / 10**20 if end in self._short_ends else 0
        return outwards * Fraction(ceil((outwards * end + margin) * 1000), 1000)

    def admits(self, point: Place) -> bool:
        # A condition may need a root, and the search asks about its few base points again and again.
        if (key := frozenset(point.items())) not in self._admitted:
            self._admitted[key] = self._admits(point)
        return self._admitted[key]

    def _admits(self, point: Place) -> bool:
        constants = {symbol: value for symbol, value in point.items() if isinstance(value, Expr)}
        exact = {symbol: value for symbol, value in point.items() if symbol not in constants}
        if not all(self.ranges[symbol].contains(value) for symbol, value in exact.items()):
            return False
        if not all(self._holds_constant(symbol, value) for symbol, value in constants.items()):
            return False
        # This arithmetic checks the arguments of a quantity, and then does not compute it.
        checking = GeneralBalls(1, lambda *_: 1, witness=True)
        with working_digits(_DIGITS):
            try:
                for call in self._calls:
                    evaluate(evaluated(call, constants) if constants else call, exact, checking)
                tests = (evaluated(test, constants) if constants else test for test in self.relations)
                return all(evaluate(test, exact, GeneralBalls(15, remembered)) != 0 for test in tests)
            except (ArithmeticError, ValueError, TypeError):
                return False

    def _holds_constant(self, symbol: Symbol, value: Expr) -> bool:
        found, near = self.ranges[symbol], Fraction(str(value.evalf(40)))
        if (symbol, value, True) in self.inexact_ends:
            return any(found.contains(near * (1 + Fraction(way, 10**28))) for way in (1, -1))
        return found.contains(near)

    def _is_plain(self, value: Expr) -> bool:
        return value.free_symbols <= set(self.symbols) and not value.has(Held, *BOUND)

    def _narrow(self, symbol: Symbol, allowed: Range) -> None:
        before = self.ranges[symbol]
        self.ranges[symbol] = before.within(allowed)
        if not self.ranges[symbol].samples():
            wanted = ", ".join(_described(symbol.name, allowed, Range()))
            raise DomainError(f"no value of {symbol} meets its conditions: the formula needs {wanted}")

    def _require(self, argument: catalog.Argument, value: Expr) -> None:
        if argument.integer and not value.has(sympy.floor, sympy.ceiling):
            for symbol in value.free_symbols & set(self.symbols):
                self._narrow(symbol, Range(integer=True))
        if not (value.free_symbols and self._is_plain(value)):
            return
        if argument.integer and not _is_whole(evaluated(value)):
            self.relations.append(as_written(sympy.Eq, value, as_written(sympy.floor, value)))
        if argument.low is not None:
            self._bound(value, ">" if argument.open_low else ">=", argument.low)
        if argument.high is not None:
            self._bound(value, "<" if argument.open_high else "<=", argument.high)

    def _bound(self, value: Expr, sign: str, end: int | Fraction) -> None:
        plain = evaluated(value)
        offset, rest = plain.as_coeff_Add(rational=True)
        slope, symbol = rest.as_coeff_Mul(rational=True)
        if symbol not in self.ranges:
            self.relations.append(as_written(sympy.Rel, value, sympy.Rational(end), sign))
            if -(10**18) < end < 10**18 and plain.free_symbols:
                self._words[f"{plain} {sign} {end}".replace("**", "^")] = None
            return
        at, is_closed = Fraction(str((end - offset) / slope)), "=" in sign
        is_low = (">" in sign) == bool(slope > 0)
        self._narrow(
            symbol, Range(low=at, has_low=is_closed) if is_low else Range(high=at, has_high=is_closed)
        )

    def _require_terms(self, first: Expr, last: Expr) -> None:
        """A sum has a term at least. It may be empty only where the user's own bound allows that."""
        for end in (first, last):
            self._require(_WHOLE, end)
        if first.is_infinite or last.is_infinite or not self._is_plain(length := last - first):
            return
        if length.free_symbols:
            is_bounded = all(self._given[symbol].low is not None for symbol in length.free_symbols)
            self._bound(length, ">=", -1 if is_bounded else 0)

    def _constrain(self, call: Held) -> list[Basic]:
        quantity, borders = catalog.lookup(call.name), []
        values = {argument.name: value for argument, value in zip(quantity.arguments, call.args, strict=True)}
        for constraint in quantity.constraints:
            given = [values[name] for name in tied_names(constraint)]
            free = [value for value in given if not value.is_Rational]
            if len(free) == 1 and free[0] in self.ranges and not self._can_break(constraint, given, free[0]):
                continue
            self._words |= {constraint.text: None} if free else {}
            borders += [as_written(sympy.Eq, *pair) for pair in combinations(given, 2)]
        return borders

    def _can_break(self, constraint: catalog.Constraint, given: list[Expr], symbol: Symbol) -> bool:
        found = self.ranges[symbol]
        return any(
            constraint.broken(*(sample if value == symbol else Fraction(value.p, value.q) for value in given))
            for sample in found.samples()
        )

    def _pass_on(self, relation: Basic) -> None:
        """From 0 < a and a < b it follows that 0 < b."""
        if isinstance(relation, sympy.core.relational._Inequality) and set(relation.args) <= set(
            self.symbols
        ):
            below, above, is_weak = (
                self.ranges[relation.lts],
                self.ranges[relation.gts],
                "=" in relation.rel_op,
            )
            self._narrow(relation.gts, Range(low=below.low, has_low=below.has_low and is_weak))
            self._narrow(relation.lts, Range(high=above.high, has_high=above.has_high and is_weak))


def _function_needs(formula: Basic) -> list[tuple[catalog.Argument, Any]]:
    kinds = ((sympy.polygamma, _ORDER), (sympy.factorial2, replace(_WHOLE, low=-1)))
    found = [(argument, call.args[0]) for kind, argument in kinds for call in parts_of_type(formula, kind)]
    found += [(_ORDER, call.args[0]) for call in parts_of_type(formula, Polynomial)]
    found += [(_ORDER, call.args[1]) for call in parts_of_type(formula, assoc_legendre)]
    for a, b, *ends in (call.args for call in parts_of_type(formula, betainc)):
        found += [(_SHAPE, a), *[(_SHAPE, b)] * (len(ends) == 1), *((_SHARE, end) for end in ends)]
    return sorted(found, key=str)


def _is_whole(value: Expr) -> bool:
    return bool(value.xreplace({s: sympy.Dummy(integer=True) for s in value.free_symbols}).is_integer)


def _described(name: str, found: Range, given: Range) -> list[str]:
    low = found.low if (found.low, found.has_low) != (given.low, given.has_low) else None
    high = found.high if (found.high, found.has_high) != (given.high, given.has_high) else None
    above = "" if high is None or high > _CEILING else f" <{'=' * found.has_high} {value_text(high)}"
    if low is None:
        texts = [name + above] * bool(above)
    elif above:
        texts = [f"{value_text(low)} <{'=' * found.has_low} {name}{above}"]
    else:
        texts = [f"{name} >{'=' * found.has_low} {value_text(low)}"]
    return texts + [f"{name} integer"] * (found.integer and not given.integer)
