"""The record types, and the argument checks that follow from them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Literal

from .._base.display import rendered
from .._base.numbers import Number, exact_number, short_text
from .._errors import DomainError

MAX_DIGITS = 1000
FAST_BUDGET = 5e-12
# Most laws have reached their limits long before this, and its square still fits a float64.
LARGEST = 1e100


@dataclass(frozen=True, kw_only=True)
class Argument:
    """One argument and its range. An end belongs to the range unless it is open; None means no end."""

    name: str
    meaning: str
    low: int | None = None
    high: int | None = None
    open_low: bool = False
    open_high: bool = False
    integer: bool = False
    # A float stands for the decimal that it prints as, like any other value: 3.3 is 33/10.
    default: int | float | None = None
    # A lower ceiling for `fast`, where float64 cannot keep the error budget up to `high`.
    fast_high: int | None = None
    # For examples and plots, as decimal text: a value met in practice (else the default), and first:last.
    typical: str = ""
    span: str = ""

    @property
    def domain(self) -> str:
        """The range in words."""
        low, high = (None if end is None else short_text(end) for end in (self.low, self.high))
        noun = "an integer" if self.integer else "a real number"
        start = f" {'above' if self.open_low else 'from'} {low}" if low else ""
        end = "and below" if self.open_high else "and up to" if self.open_low else "to"
        return noun + start + (f" {end} {high}" if high else "")

    def _in_fast(self) -> "Argument":
        """The same argument, with the ceiling that holds for float64."""
        return replace(self, high=self.fast_high or self.high)

    def _excludes(self, value: Any, convert: Callable[[int], Any] = int) -> Any:
        """Whether a number is past an end, or which entries of an array are."""
        outside: Any = False
        if self.low is not None:
            outside |= value <= convert(self.low) if self.open_low else value < convert(self.low)
        if self.high is not None:
            outside |= value >= convert(self.high) if self.open_high else value > convert(self.high)
        return outside

    def _exact(self, value: Number) -> Any:
        number = exact_number(value, self.name)
        if self._excludes(number) or (self.integer and number.denominator != 1):
            raise self._refusal(short_text(number))
        return int(number) if self.integer else number

    def _refusal(self, shown: str) -> DomainError:
        return DomainError(f"{self.name} must be {self.domain}, not {shown}")


@dataclass(frozen=True)
class Constraint:
    """A condition that ties arguments together. `broken` takes them by name, as numbers or arrays."""

    text: str
    broken: Callable[..., Any]

    @property
    def _names(self) -> tuple[str, ...]:
        code = self.broken.__code__
        return code.co_varnames[: code.co_argcount]

    def _check(self, values: Mapping[str, Fraction | int]) -> None:
        if all(name in values for name in self._names) and self.broken(*map(values.get, self._names)):
            shown = ", ".join(f"{name} = {short_text(values[name])}" for name in self._names)
            raise DomainError(f"{self.text} (got {shown})")


@dataclass(frozen=True, kw_only=True)
class Quantity:
    """What a quantity is, in every layer."""

    name: str
    summary: str
    arguments: tuple[Argument, ...]
    source: str
    # For the docstrings: the formula, where the derived one is hard to read, with "; c = ..." for each short
    # name in it; and whatever else a user should know, in sentences.
    formula: str = ""
    notes: str = ""
    constraints: tuple[Constraint, ...] = ()
    kind: Literal["exact", "asymptotic", "empirical"] = "exact"
    # `fast` errs by at most error_budget * max(error_floor, |value|).
    error_budget: float = FAST_BUDGET
    error_floor: float = 1.0
    max_digits: int = MAX_DIGITS
    witness: str = "an Arb enclosure"
    # For plots: the value's unit, if it has one, and the one or two arguments that vary, if not the first.
    unit: str = ""
    along: tuple[str, ...] = ()
    # In float64 an argument is cut to this size, where the value has reached its limit. It may be infinite.
    largest: float = LARGEST
    # Whether an infinity in float64 is an overflow even at an end of the domain.
    always_finite: bool = False
    # Whether a value takes nested integrals, so that the judge can afford few of them.
    slow: bool = False
    # The family of sums that gives many cells of a table at once, and the arguments that fix its nodes.
    shares: tuple[str, ...] = ()
    # What is 0 at a kink or a narrow peak, given a module of mathematics and the arguments.
    breakpoints: Callable[..., Any] | None = None

    @property
    def role(self) -> str:
        """The name's ending if that is pdf, cdf, sf, ppf, isf, rate or spectrum, and else empty."""
        ending = self.name.rpartition("_")[2]
        return ending if ending in ("pdf", "cdf", "sf", "ppf", "isf", "rate", "spectrum") else ""

    @property
    def law(self) -> str:
        """What the name shares with those of the other roles: `crest` for `crest_sf`. Empty with no role."""
        return self.name.rpartition("_")[0] if self.role else ""

    @property
    def example(self) -> Mapping[str, str]:
        """A typical point: each argument's name, in order, with its value as decimal text."""
        return {a.name: a.typical or str(a.default) for a in self.arguments}

    @property
    def signature(self) -> str:
        """The call as it is written, with defaults: `highest_mean(n, eps=0, rank=1)`."""
        parts = (a.name if a.default is None else f"{a.name}={a.default}" for a in self.arguments)
        return f"{self.name}({', '.join(parts)})"

    _repr_html_ = rendered("quantity", "html")

    def _exact(self, *values: Number) -> tuple[Any, ...]:
        """All arguments in order, checked: integer ones as int, the rest as Fraction."""
        exact = {a.name: a._exact(value) for a, value in zip(self.arguments, values, strict=True)}
        for constraint in self.constraints:
            constraint._check(exact)
        return tuple(exact.values())

    def _digits(self, digits: Number) -> int:
        return Argument(name="digits", meaning="", low=1, high=self.max_digits, integer=True)._exact(digits)
