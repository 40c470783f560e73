"""The values of one argument: lists, ranges and powers, in exact arithmetic. A range is never written out."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from fractions import Fraction
from itertools import accumulate
from math import lcm
from typing import Any, NamedTuple

from .._base.numbers import MAX_NUMBER_DIGITS, exact_number
from .._digits.numerals import exact_text
from .._errors import DomainError

MAX_CELLS = 1_000_000
_POWER = re.compile(r"([0-9.]+(?:e-?[0-9]+)?)\^([-+]?[0-9]{1,9})")


def too_many_cells(count: int | None = None) -> DomainError:
    size = f"{count:,}" if count and count < 10**18 else "more"
    return DomainError(f"a table may have at most {MAX_CELLS:,} cells, and this one would have {size}")


class _Run(NamedTuple):
    """`size` values from `first`. Each is the one before plus `step`, or times it."""

    text: str
    first: Fraction
    size: int = 1
    step: Fraction = Fraction(0)
    geometric: bool = False

    def at(self, index: int) -> Fraction:
        if not index:
            return self.first
        if self.geometric:
            return self.first * self.step**index
        # One fraction is made, not three, as this runs several times for each row.
        (top, bottom), (step_top, step_bottom) = self.first.as_integer_ratio(), self.step.as_integer_ratio()
        return Fraction(top * step_bottom + index * step_top * bottom, bottom * step_bottom)


class Axis:
    """Given as text, a number, a `range`, or a sequence of those."""

    def __init__(self, name: str, given: Any) -> None:
        self.name = name
        self._runs: list[_Run] = []
        for run in _runs(name, given):
            self._runs.append(run)
            if len(self._runs) > MAX_CELLS:
                raise too_many_cells()
        if not self._runs:
            raise DomainError(f"{name} has no values")
        *self._starts, self.size = accumulate((run.size for run in self._runs), initial=0)

    @property
    def text(self) -> str:
        """Written afresh from the numbers, so that nothing else that the user typed reaches a file."""
        return ",".join(run.text for run in self._runs)

    def at(self, index: int) -> Fraction:
        which = bisect_right(self._starts, index) - 1
        return self._runs[which].at(index - self._starts[which])

    def extremes(self) -> Iterator[Fraction]:
        """If these are in a range, or are whole numbers, then so are all the values."""
        for run in self._runs:
            yield from (run.at(index) for index in sorted({0, min(1, run.size - 1), run.size - 1}))


def _runs(name: str, given: Any) -> Iterator[_Run]:
    if getattr(given, "ndim", None) == 0:
        given = given[()]
    if isinstance(given, str | range) or not isinstance(given, Iterable):
        given = [given]
    elif isinstance(given, bytes | Mapping | Set):
        raise DomainError(f"{name} must be text, a number or a sequence, not a {type(given).__name__}")
    for item in given:
        if isinstance(item, str):
            yield from (_written(name, part.strip().replace("**", "^")) for part in item.split(","))
        elif not isinstance(item, range):
            yield _single(exact_number(item, name))
        elif item:
            yield _steps(name, *map(Fraction, (item[0], item[-1], item.step)))


def _single(value: Fraction) -> _Run:
    return _Run(exact_text(value), value)


def _written(name: str, text: str) -> _Run:
    if re.fullmatch("0[0-9]+", text):
        raise DomainError(f"{name} has the value {text[:40]}: a comma parts values, so write 1000 and 0.05")
    if ":" in text:
        parts = [number_or_power(name, part.strip()) for part in text.split(":", 3)]
        if len(parts) > 3:
            raise DomainError(f"write a range of {name} as first:last:step, not {text[:40]!r}")
        return _steps(name, *parts)
    if ".." not in text:
        return _single(number_or_power(name, text))
    ends = [end.strip() for end in text.split("..", 1)]
    if all(re.fullmatch("-?[0-9]+", end) for end in ends):
        return _steps(name, *(number_or_power(name, end) for end in ends))
    first, last = map(_POWER.fullmatch, ends)
    if not (first and last) or (base := exact_number(first[1], name)) != exact_number(last[1], name):
        raise DomainError(
            f"write {name} as powers of one base, such as 2^0..2^15, or as first:last:step, not {text[:40]!r}"
        )
    start, _ = (number_or_power(name, end) for end in ends)
    low, high, shown = int(first[2]), int(last[2]), exact_text(base)
    step = base if high >= low else 1 / base
    return _Run(f"{shown}^{low}..{shown}^{high}", start, abs(high - low) + 1, step, geometric=True)


def number_or_power(name: str, text: str) -> Fraction:
    power = _POWER.fullmatch(text)
    if power is None:
        return exact_number(text, name)
    base, exponent = exact_number(power[1], name), int(power[2])
    if not base:
        raise DomainError(f"the base of a power of {name} must be above 0")
    if (max(base.as_integer_ratio()).bit_length() - 1) * abs(exponent) > 4 * MAX_NUMBER_DIGITS:
        raise DomainError(f"{name} is too long: {text[:40]} has more than {MAX_NUMBER_DIGITS} digits")
    return exact_number(base**exponent, name)


def _steps(name: str, first: Fraction, last: Fraction, step: Fraction = Fraction(1)) -> _Run:
    text = ":".join(map(exact_text, (first, last, step)))
    if not step or (last - first) / step < 0:
        raise DomainError(f"{name}={text[:60]} never reaches its end: a range is first:last:step")
    # Every value can be written over this denominator, so none is too long if the largest is not.
    bottom = lcm(first.denominator, step.denominator)
    exact_number(max(abs(first), abs(last), Fraction(1)) * bottom, name)
    return _Run(text, first, (last - first) // step + 1, step)


def listed_names(given: str | Sequence[str], kind: str) -> list[str]:
    parts = given.split(",") if isinstance(given, str) else given
    if not (isinstance(parts, Sequence) and parts and all(isinstance(part, str) for part in parts)):
        raise DomainError(f"give the name of a {kind}, or a list of names")
    names = [part.strip() for part in parts]
    if twice := [name for name in dict.fromkeys(names) if names.count(name) > 1]:
        raise DomainError(f"the {kind} {twice[0][:60]!r} is named twice")
    return names
