"""A condition such as w^2 = g*k*tanh(k*h), solved for one variable, so that every point tried meets it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import sympy
from flint import arb
from sympy import Expr, Rational, Symbol

from ..._digits.rounding import ball_text
from ..._errors import DomainError
from ..._language.binders import BINDERS, SYMPY_SPELLINGS
from ..._language.building import evaluated
from ..._language.from_sympy import Writer
from ..._language.ranges import Range, read_with_definitions
from ..._language.reader import Reader, Statement
from ..._language.routes import first_route
from ..._language.syntax import LIMITS, parse, tokens
from .._claims.records import Claim
from .._findings import Judgement
from .problem import related_names

_WITNESS_DIGITS = 20
_MOST_SOLVED_FOR = 3
_MOST_ROOTS = 8


@dataclass(frozen=True)
class Branch:
    """The claim with `name` defined as `value`, and with a `guard`, in place of the `equation`."""

    claim: Claim
    equation: str
    name: str
    value: str
    guard: str

    def restored(self, found: Judgement) -> Judgement:
        """In the user's own terms, with the variable's value in a witness."""
        definition = f"{self.name} = {self.value}"
        where = (self.equation if text == definition else text for text in found.where if text != self.guard)
        found = replace(found, where=tuple(dict.fromkeys([*where, self.equation])))
        found = replace(found, notes=(*found.notes, f"The condition is solved as {definition}."))
        if found.witness and self.name not in found.witness.point:
            with suppress(ArithmeticError, DomainError, KeyError):
                reader = Reader(read_with_definitions(self.claim.where, self.claim.notation)[0], Symbol, True)
                known = {name: reader.read(text, {}) for name, text in found.witness.point.items()}
                value = first_route(reader.read(self.value, known), {}, _WITNESS_DIGITS + 5, True)
                if isinstance(value, arb):
                    text = "0" if value.contains(0) else ball_text(value, _WITNESS_DIGITS)
                    point = dict(sorted({**found.witness.point, self.name: text}.items()))
                    found = replace(found, witness=replace(found.witness, point=point))
        return found


class Solved(NamedTuple):
    branches: list[Branch]
    # Whether the branches hold every solution, as a proof needs.
    is_whole: bool


def solved(claim: Claim) -> Solved | None:
    """For the first implicit condition that bears on the statement, if there is one."""
    notation, conditions = read_with_definitions(claim.where, claim.notation)
    if not conditions.equations:
        return None
    names = related_names([claim.statement, *claim.chain], notation, conditions.relations)
    bearing = [each for each in conditions.equations if related_names([each[0]], notation, []) & names]
    if not bearing:
        return None
    (text, place), ranges = bearing[0], conditions.ranges
    links = Statement.links(text)
    equation = Statement.split(written := links.pop(place))
    others = [*(each for each, _ in conditions.texts if each != text), *links]
    reader = Reader(notation, lambda name: ranges.get(name, Range()).symbol(name), literal=True)
    fixed = {name: Rational(found.cases[0]) for name, found in ranges.items() if len(found.cases) == 1}
    left, right = (reader.read(side, fixed) for side in (equation.left, equation.right))
    free = {s: ranges.get(s.name, Range()) for s in sorted(left.free_symbols | right.free_symbols, key=str)}
    # Without a variable that can take up the slack, the condition only sifts the points.
    if not (free := {s: found for s, found in free.items() if not (found.cases or found.integer)}):
        return None
    gap = f"({equation.left}) - ({equation.right})"

    def branches(symbol: Symbol, values: list[str], guard: str) -> list[Branch]:
        claims = (replace(claim, where=(*others, f"{symbol} = {value}", guard)) for value in values)
        return [Branch(c, written, symbol.name, v, guard) for c, v in zip(claims, values, strict=True)]

    candidates, partial = _dependents(claim, notation, free, left, written), list[list[Branch]]()
    for symbol in candidates:
        roots, is_whole = _exact_roots(evaluated(left) - evaluated(right), symbol)
        if any(root.has(sympy.I) for root in roots):
            continue
        # Where the condition as it was written has no real value, the guard fails.
        found = branches(symbol, [Writer([r]).doprint(r).replace("**", "^") for r in roots], f"{gap} < 1")
        if is_whole:
            return Solved(found, True)
        partial += [found] * bool(found)
    if partial:
        return Solved([branch for found in partial[:_MOST_SOLVED_FOR] for branch in found], False)
    # A change of sign may be a pole or a jump, which the guard shuts out.
    symbol = candidates[0]
    brackets = _brackets(free[symbol])
    if left.free_symbols | right.free_symbols == {symbol}:
        brackets += _changes_of_sign(reader.read(gap, fixed), symbol, free[symbol])
    values = [f"root({gap}, {symbol}, {low}, {high})" for low, high in brackets]
    return Solved(branches(symbol, values, f"abs({gap}) < 1e-9*(1 + abs({equation.left}))"), False)


def _dependents(
    claim: Claim, notation: dict[str, str], free: dict[Symbol, Range], left: Expr, equation: str
) -> list[Symbol]:
    """The variables that may be solved for, the best first. Under a derivative the choice has a meaning."""
    pairs = [pair for pair in _varied(claim, notation) if pair[0] in {symbol.name for symbol in free}]
    still = [symbol for symbol in free if symbol.name not in {name for name, _ in pairs}]
    alone = [symbol for symbol in still if left.free_symbols == {symbol}]
    if not pairs:
        return sorted(still, key=lambda s: (None not in (free[s].low, free[s].high), s not in alone))
    bodies = [body for _, body in pairs]
    bare = [symbol for symbol in still if symbol.name in bodies]
    inside = [symbol for symbol in still if symbol.name in related_names(bodies, notation, [])]
    for choice in (bare, alone, inside, still):
        if len(choice) == 1:
            return choice
    raise DomainError(
        f"ambiguous: under {equation}, which variable changes with {pairs[0][0]}? Put it alone on the left"
    )


def _varied(claim: Claim, notation: dict[str, str]) -> Iterator[tuple[str, str]]:
    """Each variable of a derivative, an integral or a limit, with the formula in which it varies."""
    used = related_names([claim.statement], notation, [])
    for text in (claim.statement, *(body for head, body in notation.items() if tokens(head)[0].text in used)):
        for call in parse(text).walk():
            if call.kind == "call" and call.text in (*BINDERS, *SYMPY_SPELLINGS, *LIMITS) and call.parts[1:]:
                body, *rest = call.parts
                for place in rest if SYMPY_SPELLINGS.get(call.text, call.text) == "diff" else rest[:1]:
                    name = place.parts[0] if place.kind == "tuple" and place.parts else place
                    yield name.text, text[body.start : body.end]
    if claim.limit.strip():
        statement = Statement.split(claim.statement)
        yield from ((tokens(claim.limit)[0].text, side) for side in (statement.left, statement.right))


def _exact_roots(gap: Expr, symbol: Symbol) -> tuple[list[Expr], bool]:
    """The roots of a v^n + b or of a quadratic, and whether the equation can hold in no other way."""
    top = sympy.together(gap).as_numer_denom()[0]
    if not top.has(symbol) or not top.is_polynomial(symbol) or top.has(sympy.Dummy):
        return [], False
    terms = sympy.collect(sympy.expand(top, func=False, power_base=False), symbol, evaluate=False)
    powers = {int(sympy.degree(power, symbol)): sympy.factor_terms(each) for power, each in terms.items()}
    if not (degree := max(powers)) or any(each.has(symbol) for each in powers.values()):
        return [], False
    a, b, c = (powers.get(power, sympy.S.Zero) for power in (degree, 1, 0))
    if set(powers) <= {degree, 0}:
        ratio = sympy.factor_terms(-c / a)
        signs = [1] * (not symbol.is_nonpositive) + [-1] * (not symbol.is_nonnegative)
        roots = [sign * (sign**degree * ratio) ** Rational(1, degree) for sign in signs]
        is_real = [root for root in roots if root.is_extended_real is not False]
        return [ratio] if degree == 1 else list(dict.fromkeys(is_real)), bool(a.is_nonzero or c.is_nonzero)
    if degree == 2 and (b * b - 4 * a * c).is_negative is not True:
        return [(sign * sympy.sqrt(b * b - 4 * a * c) - b) / (2 * a) for sign in (1, -1)], bool(a.is_nonzero)
    return [], False


def _changes_of_sign(gap: Expr, symbol: Symbol, found: Range) -> list[tuple[object, object]]:
    """Short intervals between 0.01 and 100 in size, those nearest 0 first, if there are several."""
    sizes = [Fraction(f"{1.003 * 10 ** (step / 16):.4g}") for step in range(-32, 33)]
    signs = []
    for place in (*(-size for size in reversed(sizes)), *sizes):
        if (found.low is None or place > found.low) and (found.high is None or place < found.high):
            with suppress(ArithmeticError, DomainError):
                value = first_route(gap, {symbol: place}, 5, True)
                signs += [(place, value > 0)] if isinstance(value, arb) and not value.contains(0) else []
    changes = [(low, high) for (low, first), (high, second) in pairwise(signs) if first != second]
    changes.sort(key=lambda ends: abs(ends[0] + ends[1]))
    return [*changes[:_MOST_ROOTS]] if len(changes) > 1 else []


def _brackets(found: Range) -> list[tuple[object, object]]:
    low, high = ("-oo" if found.low is None else found.low), ("oo" if found.high is None else found.high)
    is_astride = (found.low is None or found.low < 0) and (found.high is None or found.high > 0)
    return [(0, high), (low, 0)] if is_astride else [(low, high)]
