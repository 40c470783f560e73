"""Proofs of whole statements: identities, printed digits and limits. Each listed case needs its own."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import sympy
from sympy import Expr, Rational, S, Symbol

from ..._enclosure import enclose_once
from ..._language.building import evaluated
from ..._language.signs import has_true_signs
from ..._numeric.balls import to_ball
from ..._precision import working_digits
from .._judge.comparisons import allowed_gap, printed_decimal
from .asymptotics import Excess, Way, excess
from .proofs import in_words, prepared, proof_of_zero

if TYPE_CHECKING:
    from .._search.problem import Case, Problem

BY_ENCLOSURE = "by an enclosure in ball arithmetic"


def proof_of_equation(problem: "Problem", trusting: bool = False) -> str | None:
    """How LHS == RHS is proved, if it can be. Only a `trusting` proof depends on the clock."""
    if decimal := printed_decimal(problem.statement):
        gap = allowed_gap(decimal[1], problem.claim.figure_units)
        steps = _in_each_case(
            problem, lambda case: _rounds(case, decimal[0], gap, len(decimal[1].as_tuple().digits))
        )
        constancy = (
            f", at one point; that the value is the same at all others, {in_words(steps)}" if steps else ""
        )
        return None if steps is None else BY_ENCLOSURE + constancy
    steps = _in_each_case(
        problem, lambda case: proof_of_zero(_gap(*case.sides), case.domain.region(), trusting)
    )
    return None if steps is None else in_words(steps) + _cases(problem)


def proof_of_limit(problem: "Problem", ways: Callable[["Case"], Sequence[Way]]) -> str | None:
    """How it is proved that LHS - RHS is O(remainder), or without one, that RHS / LHS tends to 1."""

    def trusted(case: "Case") -> list[str] | None:
        names: set[str] = set()
        for way in ways(case):
            if (found := excess_of(case, way)) is None or found.coefficient != 0:
                return None
            names |= found.trusted
        return sorted(names)

    if (names := _in_each_case(problem, trusted)) is None:
        return None
    trust = f", taking on trust the order of the remainder of {' and '.join(dict.fromkeys(names))}" * bool(
        names
    )
    return f"by exact expansions with bounded remainders{_cases(problem)}{trust}"


def excess_of(case: "Case", way: Way, point: Mapping[Symbol, Any] | None = None) -> Excess | None:
    """Everywhere, or at one point of the other variables. None if the expansions are not known."""
    left, right, *remainder = case.sides
    bound = remainder[0] if remainder else S.One if 0 in (left, right) else left
    with suppress(Exception):  # sympy gives up in many ways
        whole, region = prepared(sympy.Tuple(_gap(left, right), right, bound), case.domain.region())
        symbols = {symbol.name: symbol for symbol in region.spans}
        values = {symbols[s.name]: S(value) for s, value in (point or {}).items() if s != way.symbol}
        if not values or has_true_signs(whole, values):
            gap, right, bound = evaluated(whole, values)
            return excess(
                gap, right, bound, way._replace(symbol=symbols[way.symbol.name]), region, not remainder
            )
    return None


def is_within(value: Expr, printed: Fraction, gap: Fraction, digits: int) -> bool:
    """Whether an enclosure shows a constant to lie within the gap of a printed number."""
    if value.is_Rational:
        return abs(Fraction(value.p, value.q) - printed) <= gap
    for aim in (digits + 5, 2 * digits + 30):
        with suppress(ArithmeticError, ValueError), working_digits(2 * aim):
            if abs(enclose_once(value, {}, aim) - to_ball(printed)) <= to_ball(gap):
                return True
    return False


def _rounds(case: "Case", side: int, gap: Fraction, digits: int) -> list[str] | None:
    printed, value = case.sides[side], case.sides[1 - side]
    if not value.free_symbols:
        return [] if is_within(value, Fraction(printed.p, printed.q), gap, digits) else None
    point = {symbol: Rational(case.domain.ranges[symbol].samples()[0]) for symbol in value.free_symbols}
    with suppress(Exception):
        if is_within(there := evaluated(value, point), Fraction(printed.p, printed.q), gap, digits):
            steps = proof_of_zero(_gap(value, there), case.domain.region())
            return None if steps is None else steps or [""]
    return None


def _in_each_case(problem: "Problem", prove: Callable[["Case"], list[str] | None]) -> list[str] | None:
    steps = []
    for case in problem.cases:
        if (found := prove(case)) is None:
            return None
        steps += found
    return steps


def _cases(problem: "Problem") -> str:
    return f", in each of the {len(problem.cases)} cases" * (len(problem.cases) > 1)


def _gap(left: Expr, right: Expr) -> Expr:
    return sympy.Add(left, sympy.Mul(-1, right, evaluate=False), evaluate=False)
