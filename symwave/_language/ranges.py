"""Conditions as text: the ranges of variables, and what ties them together."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import lru_cache

import mpmath
import sympy
from sympy import Expr, Symbol
from sympy.logic.boolalg import Boolean

from .._base.numbers import exact_number
from .._errors import DomainError, PrecisionError
from ..precise._shared import settle
from .building import evaluated
from .interval import POINTS, Range
from .latex import plain_conditions
from .reader import Reader
from .syntax import parse, tokens
from .vocabulary import CONSTANTS

__all__ = [
    "POINTS",
    "Conditions",
    "Range",
    "read_conditions",
    "read_ranges",
    "read_with_definitions",
    "variable_of",
]

_ZERO = Fraction(0)
_KINDS = {
    "real": Range(),
    "nonzero": Range(),
    **dict.fromkeys(("integer", "integers", "int", "even", "odd"), Range(integer=True)),
    "positive": Range(low=_ZERO),
    "nonnegative": Range(low=_ZERO, has_low=True),
    "negative": Range(high=_ZERO),
    "nonpositive": Range(high=_ZERO, has_high=True),
}
_TESTS = {"nonzero": "{0} != 0", "even": "{0}/2 == floor({0}/2)", "odd": "{0}/2 != floor({0}/2)"}
# For a name that stands for a formula, and so has no range of its own.
_DEFINED_TESTS = {
    **dict.fromkeys(("integer", "integers", "int"), "{0} == floor({0})"),
    **{"positive": "{0} > 0", "nonnegative": "{0} >= 0", "negative": "{0} < 0", "nonpositive": "{0} <= 0"},
}
_FILLERS = ("is", "are", "a", "an", "in")
_LISTED = re.compile(r"(\w+) (?:in|∈) ?([(\[{])(.*)([)\]}])")
_INEXACT_DIGITS = 30
# sympy may take the wrong branch of these, as in floor(erf(100)), so such a bound is left to Arb.
_BRANCHING = (sympy.floor, sympy.ceiling, sympy.sign, sympy.Heaviside, sympy.Abs, sympy.Max, sympy.Min)
_BRANCHING += (sympy.Piecewise,)  # type: ignore[assignment]


@dataclass
class Conditions:
    ranges: dict[str, Range] = field(default_factory=dict)
    # Conditions that no range can state, such as a < b, as text.
    relations: list[str] = field(default_factory=list)
    # Those of them that are equations, such as w^2 = g*k: the condition, and which of its links it is.
    equations: list[tuple[str, int]] = field(default_factory=list)
    # Variables that stand for a formula, from conditions such as theta = ln(n).
    definitions: dict[str, str] = field(default_factory=dict)
    # Ends such as pi/2, and whether each belongs to the range. The range itself stops just short of them.
    inexact_ends: list[tuple[str, Expr, bool]] = field(default_factory=list)
    # The fractions at which the ranges stop in their place.
    short_ends: set[Fraction] = field(default_factory=set)
    # Each single condition as it was written, with its variables.
    texts: list[tuple[str, tuple[str, ...]]] = field(default_factory=list)

    def narrow(self, name: str, allowed: Range) -> None:
        self.ranges[name] = found = self.ranges[name].within(allowed) if name in self.ranges else allowed
        if not (found.cases or found.samples()):
            raise DomainError(f"no value of {name} meets its conditions")


def read_conditions(texts: Iterable[str], notation: Mapping[str, str] | None = None) -> Conditions:
    """Each text may hold several conditions, with commas or `and` between them."""
    conditions, reader = Conditions(), Reader(notation or {}, Symbol, literal=True)
    for text in texts:
        for single in _singles(plain_conditions(text, notation or ())):
            conditions.texts.append((single, _read(single, reader, conditions)))
    return conditions


def read_with_definitions(
    texts: Iterable[str], given: Mapping[str, str]
) -> tuple[dict[str, str], Conditions]:
    """The notation with what the conditions define, and the other conditions read in its light."""
    found = read_conditions(texts, given)
    notation = {**given, **found.definitions}
    if found.definitions:
        others = [text for text, _ in found.texts if not read_conditions([text], given).definitions]
        found = replace(read_conditions(others, notation), texts=found.texts, definitions=found.definitions)
    return notation, found


def read_ranges(conditions: Iterable[str]) -> dict[str, Range]:
    """Ranges from conditions such as `0 < eps < 1`, `n >= 2`, `n integer` and `r in (1, 2, 3)`."""
    ranges = Conditions()
    for found in map(_alone, conditions):
        if found.relations or found.definitions:
            raise DomainError(
                f"cannot read the condition {found.texts[-1][0][:60]!r} as the range of a variable"
            )
        for name, allowed in found.ranges.items():
            ranges.narrow(name, allowed)
    return ranges.ranges


def variable_of(condition: str) -> str:
    """The first variable that a condition names."""
    if not (found := _alone(condition).texts):
        raise DomainError("a condition may not be empty")
    return found[0][1][0]


@lru_cache(maxsize=1024)
def _alone(condition: str) -> Conditions:
    return read_conditions([condition])


def _singles(text: str) -> Iterator[str]:
    """`a, b > 0 and n integer` gives `a > 0`, `b > 0` and `n integer`."""
    waiting: list[str] = []
    for piece in _pieces(text, (",", ";", "and", "&")):
        first, *rest = tokens(piece)
        if first.kind == "name" and not rest:
            waiting.append(piece)
            continue
        if waiting and first.kind != "name":
            break
        yield from (name + piece[first.end :] for name in waiting)
        yield piece
        waiting = []
    if waiting:
        raise DomainError(f"cannot read the condition {text[:60]!r}")


def _pieces(text: str, between: tuple[str, ...]) -> list[str]:
    pieces, start, depth = [], 0, 0
    for token in tokens(text):
        depth += (token.text in ("(", "[", "{")) - (token.text in (")", "]", "}"))
        if token.text in between and not depth:
            pieces.append(text[start : token.start])
            start = token.end
    return [" ".join(piece.split()) for piece in (*pieces, text[start:]) if piece.strip()]


def _read(text: str, reader: Reader, conditions: Conditions) -> tuple[str, ...]:
    """Add one condition, and give its variables."""
    first, *rest = tokens(text)
    kinds = [token.text for token in rest if token.text not in _FILLERS]
    if first.kind == "name" and kinds and all(kind in _KINDS for kind in kinds):
        if not (defined := reader.read(first.text, {})).is_Symbol and first.text not in CONSTANTS:
            tests = (_TESTS.get(kind) or _DEFINED_TESTS.get(kind) for kind in kinds)
            conditions.relations += [test.format(first.text) for test in tests if test]
            return (first.text, *sorted(symbol.name for symbol in defined.free_symbols))
        name = _variable(first.text, reader)
        for kind in kinds:
            conditions.narrow(name, _KINDS[kind])
        conditions.relations += [_TESTS[kind].format(name) for kind in kinds if kind in _TESTS]
        return (name,)
    if match := _LISTED.fullmatch(text):
        name, items = match[1], _pieces(match[3], (",",))
        if len(items) == 2 and (match[2] == "[" or match[4] == "]"):
            below, above = ("<=" if bracket in "[]" else "<" for bracket in (match[2], match[4]))
            return _read(f"{items[0]} {below} {name} {above} {items[1]}", reader, conditions)
        name, cases = _variable(name, reader), [reader.read(item, {}) for item in items]
        if not cases or not all(case.is_Rational for case in cases):
            raise DomainError(
                f"the cases of {name} must be numbers such as 0.5, 1e6 or 1/3; an interval is 0 < x < 1"
            )
        conditions.narrow(name, Range(cases=tuple(exact_number(case, name) for case in cases)))
        return (name,)
    tree = parse(text, True)
    if tree.kind not in ("relation", "logic"):
        raise DomainError(f"cannot read the condition {text[:60]!r}")
    whole = reader.read(text, {}, Boolean)
    names = sorted((symbol.name for symbol in whole.free_symbols), key=lambda name: text.find(name))
    # What another condition defines may be a constant.
    names = names or [node.text for node in tree.walk() if node.kind == "name" and node.text not in CONSTANTS]
    if not names:
        raise DomainError(f"the condition {text[:60]!r} has no variable")
    if tree.kind == "logic":
        conditions.relations.append(text)
    else:
        sides = [text[part.start : part.end] for part in tree.parts]
        for place, (left, sign, right) in enumerate(zip(sides, tree.signs, sides[1:], strict=False)):
            count = len(conditions.relations)
            _link(left, sign.text, right, reader, conditions)
            conditions.equations += [(text, place)] * (
                sign.text == "==" and len(conditions.relations) > count
            )
    return tuple(names)


def _variable(text: str, reader: Reader) -> str:
    found = reader.read(text, {})
    if not found.is_Symbol:
        raise DomainError(f"{text[:40]} is not a variable, so it takes no condition")
    return str(found.name)


def _link(left: str, sign: str, right: str, reader: Reader, conditions: Conditions) -> None:
    variable, other = reader.read(left, {}), reader.read(right, {})
    if other.is_Symbol and not variable.is_Symbol:
        return _link(right, sign.translate(str.maketrans("<>", "><")), left, reader, conditions)
    if sign == "==":
        if not variable.is_Symbol or other.has(variable):
            conditions.relations.append(f"{left} == {right}")
        elif other.is_Rational:
            conditions.narrow(variable.name, Range(cases=(exact_number(other, left),)))
        else:
            conditions.definitions[variable.name] = right
    elif sign == "!=" or not variable.is_Symbol or other.free_symbols or other.has(*_BRANCHING):
        conditions.relations.append(f"{left} {sign} {right}")
    elif (other := evaluated(other)) != (sympy.oo if "<" in sign else -sympy.oo):
        end, is_closed = short_end(other, 1 if ">" in sign else -1), "=" in sign
        if not other.is_Rational:
            conditions.inexact_ends.append((variable.name, other, is_closed))
            conditions.short_ends.add(end)
        is_closed &= bool(other.is_Rational)
        allowed = Range(low=end, has_low=is_closed) if ">" in sign else Range(high=end, has_high=is_closed)
        conditions.narrow(variable.name, allowed)
    return None


def short_end(bound: Expr, inwards: int) -> Fraction:
    if bound.is_Rational:
        return exact_number(bound, "a bound")
    try:
        value = exact_number(
            mpmath.nstr(settle(bound, {}, _INEXACT_DIGITS + 5), _INEXACT_DIGITS + 2), "a bound"
        )
    except PrecisionError:
        raise DomainError(f"the bound {str(bound)[:40]} is not a real number") from None
    return value + inwards * abs(value) / 10**_INEXACT_DIGITS
