"""The range of one variable, and the few values at which a paper's claim is tried."""

from dataclasses import dataclass, replace
from fractions import Fraction

from sympy import Dummy, Expr, Rational, Symbol

from .._base.forking import cached_property

# Uneven on purpose: round values hide errors, as 1 hides a wrong power.
_SHARES = ("0.37", "0.93", "0.61", "0.12", "0.998", "0.79")
_DISTANCES = ("1.3", "4.7", "0.2", "11", "0.65", "2.9")
_WHOLE_DISTANCES = ("3", "1", "11", "46", "6", "2")
_ANYWHERE = ("1.3", "-0.6", "3.7", "0.2", "-2.4", "6.1")
_WIDE, _LARGEST = 100, Fraction(10**305)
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

    def within(self, other: "Range") -> "Range":
        """The values that both ranges allow."""
        lows = [(part.low, not part.has_low) for part in (self, other) if part.low is not None]
        highs = [(part.high, part.has_high) for part in (self, other) if part.high is not None]
        low, lacks_low = max(lows, default=(None, True))
        high, has_high = min(highs, default=(None, False))
        cases = [case for case in self.cases or other.cases if case in (other.cases or self.cases)]
        both = Range(low, high, not lacks_low, has_high, self.integer or other.integer)
        cases = [case for case in cases if both.contains(case)]
        if (self.cases or other.cases) and not cases:
            return _EMPTY
        return replace(both, cases=tuple(cases))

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
        return list(self._samples)

    @cached_property
    def _samples(self) -> list[Fraction]:
        ends = [end for end, has in ((self.low, self.has_low), (self.high, self.has_high)) if has]
        inner = [Fraction(round(value)) if self.integer else value for value in self._inner()]
        values = [inner[0], *(end for end in ends if end is not None), *inner[1:]]
        return [value for value in values if self.contains(value)][:POINTS]

    def _inner(self) -> list[Fraction]:
        low, high = self.low, self.high
        distances = map(Fraction, _WHOLE_DISTANCES if self.integer else _DISTANCES)
        if low is None:
            return list(map(Fraction, _ANYWHERE)) if high is None else [high - d for d in distances]
        if high is None:
            return [low + distance for distance in distances]
        if 0 < _WIDE * low < high and max(high, high / low, 1 / low) < _LARGEST:
            return [Fraction(f"{float(low) * float(high / low) ** float(share):.3g}") for share in _SHARES]
        return [low + (high - low) * Fraction(share) for share in _SHARES]

    def contains(self, value: Fraction) -> bool:
        if self.integer and value.denominator > 1:
            return False
        above = self.low is None or value > self.low or (self.has_low and value == self.low)
        return above and (self.high is None or value < self.high or (self.has_high and value == self.high))


_EMPTY = Range(Fraction(0), Fraction(0))
