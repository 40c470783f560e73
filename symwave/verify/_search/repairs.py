"""Candidates for the repair of a refuted statement. The caller judges each one in full."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import chain, islice, product
from typing import Any

import mpmath
from flint import arb
from mpmath import mpf
from sympy import Dummy, Expr, Rational

from ..._base.numbers import exact_number
from ..._digits.rounding import ball_text
from ..._errors import DomainError
from ..._language.reader import Reader
from ..._language.routes import first_route
from ..._language.syntax import parse
from ..._numeric.balls import to_mpf
from ..._numeric.breakpoints import BOUND
from ..._precision import working_digits
from .._claims.records import Claim
from .._findings import Witness
from .._judge.comparisons import printed_decimal
from .._judge.trials import BY_QUADRATURE, FAILS, HOLDS, Effort, Outcome, Trial
from .counterexample import Search
from .problem import Problem
from .typos import (
    FACTORS,
    LOOKALIKES,
    Change,
    bracketed,
    by_factors,
    free_numbers,
    of_part,
    of_whole,
    spliced,
)

_MOST_CHANGES = 120
# Powers of pi, by twice their exponent.
_UNITS = {0: "", 2: "pi", -2: "pi", 1: "sqrt(pi)", -1: "sqrt(pi)", 4: "pi^2", -4: "pi^2"}
_CONDITIONS = {">= 0": lambda v: v >= 0, "> 0": lambda v: v > 0, "integer": lambda v: v % 1 == 0}
_UNKNOWN = "unknown_coefficient"


def candidates(
    problem: Problem, search: Search | None, witness: Witness | None
) -> list[Iterator[tuple[str, Claim]]]:
    """Changed formulas that hold at a few points, and then narrower domains."""
    claim, statement = problem.claim, problem.statement
    if search is None:
        changes = chain(_by_ratio(statement.right, witness), of_whole(statement.right))
        return [
            (
                (what, _with_side(problem, 1, text))
                for what, text in islice(changes, 2 if problem.is_costly else 9)
            )
        ]
    # A failure that shows only in depth gives no hint, and every change would pass at the usual digits.
    if search.failure is None or (search.deepest and search.deepest.status == FAILS):
        return []
    formulas = (
        (what, replace(claim, statement=text))
        for what, text in _Mender(problem, search, search.failure).statements()
    )
    return [formulas, _narrower(problem, search, search.failure)]


def _by_ratio(text: str, witness: Witness | None) -> Iterator[Change]:
    """The usual factors that come nearest to the ratio of the sides on the way to a limit."""
    try:
        ratio = float(mpf(witness.left) / mpf(witness.right)) if witness else 0.0
    except (ArithmeticError, ValueError):
        return
    misses = {
        f"{sign}{factor}": abs(ratio / size**way - 1)
        for factor, size in FACTORS.items()
        for sign, way in (("*", 1), ("/", -1))
    }
    for change in sorted(misses, key=misses.__getitem__)[:2]:
        if misses[change] < 0.3:
            yield "a constant factor", bracketed(text, "terms") + change


def _with_side(problem: Problem, side: int, text: str) -> Claim:
    left, right = (text, problem.statement.right) if side == 0 else (problem.statement.left, text)
    return replace(problem.claim, statement=f"{left} {problem.statement.relation} {right}")


class _Mender:
    def __init__(self, problem: Problem, search: Search, failure: Outcome) -> None:
        self._problem, self._texts = problem, (problem.statement.left, problem.statement.right)
        failures = [o for o in (*search.core, failure) if o.status == FAILS and _has_values(o)]
        self._failed = [outcome.trial for outcome in (*failures[:2], failure)]
        self._generic = failures[0] if failures else None
        self._trials = replace(search.trials, effort=Effort(problem.effort.digits[:2], general=True))
        self._symbols = {symbol.name: symbol for symbol in search.case_of(failure).domain.symbols}

    def statements(self) -> Iterator[Change]:
        statement = self._problem.statement
        if statement.relation not in ("==", "~"):
            turned = statement.relation.translate(str.maketrans("<>", "><"))
            for relation in dict.fromkeys((statement.relation[0] + "=", turned)):
                if relation != statement.relation:
                    yield "the relation", f"{statement.left} {relation} {statement.right}"
            return
        if self._problem.claim.tolerance and not self._is_far_off():
            return
        if decimal := printed_decimal(statement):
            for what, text in self._rounded(*decimal):
                yield what, _with_side(self._problem, decimal[0], text).statement
            return
        for side in (1, 0):
            makers = [self._slips, self._coefficients, self._wrapped]
            # Where values are dear, the one change that needs none of them comes first.
            makers.insert(0 if self._is_costly(side) else 3, self._scaled)
            for what, text in chain.from_iterable(islice(make(side), _MOST_CHANGES) for make in makers):
                if self._passes(side, text):
                    yield what, _with_side(self._problem, side, text).statement

    def _is_costly(self, side: int) -> bool:
        return bool(self._failed[0].sides[side].has(*BOUND, *BY_QUADRATURE))

    def _is_far_off(self) -> bool:
        """A slip shows at ordinary points. An approximation that is only a little too rough has none."""
        return bool(self._generic and abs(self._generic.values[0][1] / self._generic.values[0][0] - 1) > 0.1)

    def _rounded(self, side: int, decimal: Decimal) -> Iterator[Change]:
        if self._generic:
            digits = len(decimal.as_tuple().digits)
            # A value that was first rounded to a few digits more could land on a tie.
            value = Decimal(ball_text(self._generic.values[0][1 - side].mid(), digits + self._generic.digits))
            if "e" in self._texts[side].lower() or not -5 < value.adjusted() < 15:
                yield "the digits", f"{value:.{max(digits - 1, 1)}e}".replace("e+", "e")
            else:
                yield "the digits", f"{value:.{max(-int(decimal.as_tuple().exponent), 1)}f}"

    def _slips(self, side: int) -> Iterator[Change]:
        text = self._texts[side]
        yield from islice(of_whole(text), 1)
        for name, meant in (LOOKALIKES | {"gamma": "EulerGamma"}).items():
            places = [node for node in parse(text).walk() if node.kind == "name" and node.text == name]
            if name in self._symbols and places:
                changed = text
                for place in reversed(places):
                    changed = spliced(changed, place, meant)
                yield f"{name} as a constant", changed
        for node in parse(text).walk():
            yield from ((what, spliced(text, place, new)) for what, place, new in of_part(text, node))

    def _wrapped(self, side: int) -> Iterator[Change]:
        text = self._texts[side]
        yield from islice(of_whole(text), 1, None)
        yield from by_factors(text) if self._problem.claim.tolerance else ()

    def _scaled(self, side: int) -> Iterator[Change]:
        text = self._texts[side]
        if self._generic and not any(value.contains(0) for value in self._generic.values[0]):
            with working_digits(30):
                ratio = to_mpf(self._generic.values[0][1 - side] / self._generic.values[0][side])
            if changed := _times(ratio, bracketed(text, "terms")):
                yield "a constant factor", changed

    def _coefficients(self, side: int) -> Iterator[Change]:
        """Each number in turn, and the unwritten 1 before each term, is solved for at one point."""
        text = self._texts[side]
        tree = parse(text)
        places = [
            (node, exact_number(node.text, "a number"), "{}")
            for node in free_numbers(tree)
            if node is not tree
        ]
        for node in tree.walk():
            places += [
                (t, Fraction(1), "{}*" + text[t.start : t.end])
                for t in node.parts
                if node.kind == "terms" and t.kind != "number"
            ]
        found = []
        for node, start, template in places[: 4 if self._is_costly(side) else 40] if self._generic else ():
            with suppress(ArithmeticError, ValueError):
                solved = self._solved(side, spliced(text, node, template.format(_UNKNOWN)), start)
                if solved and solved != start:
                    number = str(solved) if solved > 0 and solved.denominator == 1 else f"({solved})"
                    changed = template.format(number)
                    found.append(spliced(text, node, changed))
        yield from (("a coefficient", changed) for changed in sorted(found, key=len))

    def _solved(self, side: int, text: str, start: Fraction) -> Fraction | None:
        assert self._generic
        trial, unknown, digits = self._generic.trial, Dummy(real=True), min(self._problem.digits, 20)
        formula = self._read(text, trial, {_UNKNOWN: unknown})

        def gap(value: mpf) -> mpf:
            point = {**trial.steps[0], unknown: exact_number(value, "a coefficient")}
            found = Trial(trial.case, [formula], [point]).values(first_route, digits, True)[0][0]
            if not isinstance(found, arb):
                raise ArithmeticError
            return to_mpf(found - target)

        target = self._generic.values[0][1 - side]
        with working_digits(30):
            first = mpf(start.numerator) / start.denominator
            root = mpmath.findroot(gap, (first, first * 1.1 + 0.01), tol=1e-24, maxsteps=14, verify=False)
            return _as_fraction(root, 20_000)

    def _passes(self, side: int, text: str) -> bool:
        with suppress(DomainError):
            outcomes = (
                self._trials.examine(
                    replace(t, sides=[*t.sides[:side], self._read(text, t, {}), *t.sides[side + 1 :]])
                )
                for t in self._failed
            )
            return next(outcomes).status == HOLDS and all(outcome.status != FAILS for outcome in outcomes)
        return False

    def _read(self, text: str, trial: Trial, more: dict[str, Any]) -> Expr:
        reader = Reader(
            self._problem.notation, lambda name: self._symbols.get(name, Dummy(name)), literal=True
        )
        formula = reader.read(text, {name: Rational(value) for name, value in trial.case.items()} | more)
        if formula.free_symbols - {*trial.steps[0], *more.values()}:
            raise DomainError("the change brings in another variable")
        return formula


def _narrower(problem: Problem, search: Search, failure: Outcome) -> Iterator[tuple[str, Claim]]:
    """Conditions that shut out every failure so far, and leave points that held."""
    symbols, claim = search.case_of(failure).domain.symbols, problem.claim
    groups = [[symbol] for symbol in symbols] + [symbols] * (len(symbols) > 1)
    # A side that is not real comes from roots and logarithms, which want all that they take to be positive.
    signed = [("> 0", group) for group in groups[::-1]]
    if _has_values(failure):
        signed = [(condition, group) for condition in (">= 0", "> 0") for group in groups]
    counts = [("integer", group) for group in groups if all(s.name[0] in "ijkmnrN" for s in group)]
    failed = [outcome.trial.steps[0] for outcome in search.trials.outcomes if outcome.status == FAILS]
    for condition, group in signed + counts:
        if not any(all(_CONDITIONS[condition](point[symbol]) for symbol in group) for point in failed):
            narrower = replace(claim, where=(*claim.where, *(f"{symbol} {condition}" for symbol in group)))
            with suppress(DomainError):
                if all(
                    len(set(found.samples())) > 2
                    for found in Problem(narrower).cases[0].domain.ranges.values()
                ):
                    yield "a narrower domain", narrower


def _times(ratio: mpf, text: str) -> str | None:
    """The text times the ratio, if that is a fraction or the root of one, times a small power of pi."""
    with working_digits(30):
        for (template, power), (halves, unit) in product((("{}", 1), ("sqrt({})", 2)), _UNITS.items()):
            if simple := _as_fraction((abs(ratio) / mpmath.pi ** (mpf(halves) / 2)) ** power, 1000):
                top, bottom = (
                    [template.format(whole)] * (whole != 1) + [unit] * (way * halves > 0)
                    for whole, way in ((simple.numerator, 1), (simple.denominator, -1))
                )
                below = f"/{bracketed('*'.join(bottom), 'factors')}" if bottom else ""
                return "-" * (ratio < 0) + "*".join([*top, text]) + below if top or bottom else None
    return None


def _as_fraction(value: mpf, most: int) -> Fraction | None:
    if not 1e-9 < abs(value) < 1e9:
        return None
    simple = Fraction(float(value)).limit_denominator(most)
    return simple if abs(simple - float(value)) < 1e-11 * abs(simple) else None


def _has_values(outcome: Outcome) -> bool:
    return all(isinstance(value, arb) for value in outcome.values[0])
