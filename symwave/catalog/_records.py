"""The record types, and the argument checks that follow from them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

from .._base.display import rendered
from .._base.numbers import short_text

MAX_DIGITS = 1000
FAST_BUDGET = 5e-12
# Most laws have reached their limits long before this, and its square still fits a float64.
LARGEST = 1e100


@dataclass(frozen=True, kw_only=True)
class Argument:
    """One argument and its range. An end belongs to the range unless it is open; None means no end."""

    name: str
    meaning: str
    low: int | Fraction | None = None
    high: int | Fraction | None = None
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


@dataclass(frozen=True)
class Constraint:
    """A condition that ties arguments together. `broken` takes them by name, as numbers or arrays."""

    text: str
    broken: Callable[..., Any]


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
