"""A probability law on x >= 0, declared as a rising map of a standard exponential variable w."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from .._errors import DomainError
from ._arguments import TAIL_FLOOR, P, X, record
from ._records import Argument, Constraint, Quantity

# Takes `m`, then w or x, then the shapes. `m` is the mathematics of the layer that calls: it has sqrt, exp,
# expm1, log and log1p, and `m.number("2.126")` for an exact constant.
Map = Callable[..., Any]

_SUMMARIES = {
    "pdf": "Density of {of}",
    "cdf": "Probability that {of} is at most x",
    "sf": "Probability that {of} exceeds x",
    "ppf": "{level} that {of} stays below with probability p",
    "isf": "{level} that {of} exceeds with probability p",
}
# The layers and scipy have these names for arguments of their own.
_TAKEN = ("x", "p", "w", "digits", "loc", "scale", "size", "moments")


def law_record(
    name: str, *, of: str, shapes: tuple[Argument, ...], x: Argument = X, level: str = "Height", **facts: Any
) -> Quantity:
    """One of the five functions of any law of a height. The ending of its name says which."""
    role, unit = name.rpartition("_")[2], facts.pop("unit", "sqrt(m0)")
    if role in ("ppf", "isf"):
        ends = "At p = 0 and 1 it gives the ends of the support, which may be infinite."
        implied = {"arguments": (P, *shapes), "unit": unit, "notes": ends}
    else:
        implied = {"arguments": (x, *shapes), "unit": f"1/{unit}" if unit and role == "pdf" else ""}
    return record(name=name, summary=_SUMMARIES[role].format(of=of, level=level), **implied | facts)


def _missing(*_: Any) -> Any:
    """Stands for a map that was not given."""


@dataclass(frozen=True, kw_only=True)
class Law:
    """What gives a law's pdf, cdf, sf, ppf and isf in every layer, and its frozen distribution."""

    name: str
    # Whose law it is, as in "the density of a second-order crest".
    of: str
    variable: Argument
    shapes: tuple[Argument, ...] = ()
    constraints: tuple[Constraint, ...] = ()
    unit: str = "sqrt(m0)"
    source: str
    kind: Literal["exact", "asymptotic", "empirical"]
    # x = level(w) rises from 0 without bound. Its inverse is w = hazard(x), which is -ln(sf).
    level: Map = _missing
    hazard: Map = _missing
    # One value that does not come from these maps, as text: {"x": "8", "sf": "5.13e-5"}, with any shapes.
    known: Mapping[str, str]

    def __post_init__(self) -> None:
        if _missing in (self.level, self.hazard):
            raise DomainError(
                f"the law {self.name} needs both level and hazard in closed form, as each is the witness of "
                "the other; with only one, add its quantities singly (docs/internals/adding.md)"
            )
        if self.variable.name != "x" or (self.variable.low, self.variable.high) != (None, None):
            raise DomainError(f"the variable of {self.name} must be x, with no ends: below 0 its cdf is 0")
        if any(shape.integer or shape.name in _TAKEN for shape in self.shapes):
            raise DomainError(f"a shape of {self.name} must be real, and not named {', '.join(_TAKEN)}")

    @property
    def quantities(self) -> tuple[Quantity, ...]:
        return tuple(
            law_record(
                f"{self.name}_{role}",
                of=self.of,
                shapes=self.shapes,
                x=self.variable,
                level="Level",
                constraints=self.constraints,
                notes="The law has no mass below x = 0, and the formula holds for x above 0.",
                source=self.source,
                kind=self.kind,
                error_floor=TAIL_FLOOR,
                unit=self.unit,
            )
            for role in _SUMMARIES
        )
