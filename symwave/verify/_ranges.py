"""The ranges of a claim's variables, and the points at which it is tried."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction

from sympy import Dummy, Expr, Rational, Symbol

from .._errors import DomainError
from ..catalog._numbers import exact_number

_NAME, _NUMBER = r"([A-Za-z]\w*)", r"(-?[\d.][\w./+-]*)"
_BETWEEN = re.compile(rf"(?:{_NUMBER} ?(<=?) ?)?{_NAME}(?: ?([<>]=?) ?{_NUMBER})?")
_LISTED = re.compile(rf"{_NAME} in \((.*)\)")
_INTEGER = re.compile(rf"{_NAME} integer")

# Uneven on purpose: round values hide errors, as 1 hides a wrong power.
_SHARES = ("0.37", "0.93", "0.61", "0.12", "0.998", "0.79")
_DISTANCES = ("1.3", "4.7", "0.2", "11", "0.65", "2.9")
_WHOLE_DISTANCES = ("3", "1", "11", "46", "6", "2")
_ANYWHERE = ("1.3", "-0.6", "3.7", "0.2", "-2.4", "6.1")
_WIDE = 100
POINTS = len(_SHARES)


@dataclass(frozen=True)
class Range:
    """An interval, or a list of cases."""

    low: Fraction | None = None
    high: Fraction | None = None
    has_low: bool = False
    has_high: bool = False
    integer: bool = False
    cases: tuple[Fraction, ...] = ()

    def symbol(self, name: str) -> Symbol:
        facts = {"integer": True} if self.integer else {"real": True}
        if self.low is not None and self.low >= 0:
            facts["nonnegative" if self.has_low and not self.low else "positive"] = True
        if self.high is not None and self.high <= 0:
            facts["nonpositive" if self.has_high and not self.high else "negative"] = True
        return Symbol(name, **facts)

    def in_free_parameter(self, symbol: Symbol) -> Expr:
        """The variable in terms of one that may be any positive number, so that sympy sees signs."""
        if self.integer or self.low is None or self.has_high or (self.has_low and self.high is not None):
            return symbol
        free = Dummy(nonnegative=True) if self.has_low else Dummy(positive=True)
        if self.high is None:
            return Rational(self.low) + free
        return Rational(self.low) + Rational(self.high - self.low) * free / (1 + free)

    def samples(self) -> list[Fraction]:
        """Values to try. The ends that belong to the range are among them."""
        ends = [end for end, has in ((self.low, self.has_low), (self.high, self.has_high)) if has]
        inner = [Fraction(round(value)) if self.integer else value for value in self._inner()]
        values = [inner[0], *(end for end in ends if end is not None), *inner[1:]]
        return [value for value in values if self._contains(value)][:POINTS]

    def _inner(self) -> list[Fraction]:
        low, high = self.low, self.high
        distances = map(Fraction, _WHOLE_DISTANCES if self.integer else _DISTANCES)
        if low is None:
            return list(map(Fraction, _ANYWHERE)) if high is None else [high - d for d in distances]
        if high is None:
            return [low + distance for distance in distances]
        if 0 < _WIDE * low < high:
            return [Fraction(f"{float(low) * float(high / low) ** float(share):.3g}") for share in _SHARES]
        return [low + (high - low) * Fraction(share) for share in _SHARES]

    def _contains(self, value: Fraction) -> bool:
        above = self.low is None or value > self.low or (self.has_low and value == self.low)
        return above and (self.high is None or value < self.high or (self.has_high and value == self.high))


def read_ranges(conditions: Iterable[str]) -> dict[str, Range]:
    """Ranges from conditions such as `0 < eps < 1`, `n >= 2`, `n integer` and `r in (1, 2, 3)`."""
    ranges: dict[str, Range] = {}
    for condition in conditions:
        name, changes = _read(" ".join(condition.split()))
        ranges[name] = replace(ranges.get(name, Range()), **changes)
    for name, found in ranges.items():
        if not found.samples():
            raise DomainError(f"no value of {name} meets its conditions")
    return ranges


def variable_of(condition: str) -> str:
    return _read(" ".join(condition.split()))[0]


def _read(condition: str) -> tuple[str, dict]:
    if match := _LISTED.fullmatch(condition):
        return match[1], {
            "cases": tuple(exact_number(case.strip(), match[1]) for case in match[2].split(","))
        }
    if match := _INTEGER.fullmatch(condition):
        return match[1], {"integer": True}
    match = _BETWEEN.fullmatch(condition)
    if match is None or not (match[1] or match[5]):
        raise DomainError(f"cannot read the condition {condition[:60]!r}")
    before, first, name, second, after = match.groups()
    changes: dict = {}
    if before:
        changes |= {"low": exact_number(before, name), "has_low": "=" in first}
    if after:
        end = "high" if "<" in second else "low"
        changes |= {end: exact_number(after, name), f"has_{end}": "=" in second}
    return name, changes
