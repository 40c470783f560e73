"""What the judge reports."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from .._base.display import rendered

VERDICTS = ("proved", "confirmed", "refuted", "undecided", "unchecked")


@dataclass(frozen=True, kw_only=True)
class Witness:
    """A point at which a statement fails, with both sides there. Two routes agree on every digit shown."""

    point: Mapping[str, str]
    left: str
    right: str


@dataclass(frozen=True, kw_only=True)
class Worst:
    """The largest relative error that the search found, and where. `error` is None if it is infinite."""

    error: float | None
    point: Mapping[str, str]

    def __str__(self) -> str:
        error = "infinite" if self.error is None else f"{self.error:.4g}"
        return f"relative error {error}" + f" at {point_text(self.point)}" * bool(self.point)


@dataclass(frozen=True, kw_only=True)
class Order:
    """How LHS - RHS was measured to behave towards a limit, and its ratio to LHS.

    It goes as t^-power (ln t)^-log_power, where t is the variable, or 1 over its distance from a finite
    limit. Both are None if it changes faster than any power.
    """

    remainder: str
    relative: str
    power: float | None
    log_power: float | None


@dataclass(frozen=True, kw_only=True)
class Repair:
    """A statement close to a refuted one, which the same search found to hold."""

    change: str
    statement: str
    where: tuple[str, ...]
    verdict: str

    def __str__(self) -> str:
        where = f" where {', '.join(self.where)}" if self.where else ""
        return f"{self.statement}{where}  ({self.change}; {self.verdict})"


@dataclass(frozen=True, kw_only=True)
class Cell:
    """One cell of a printed table. `status` is within, noise, off, illegible or undecided."""

    quantity: str
    point: Mapping[str, str]
    printed: str
    computed: str
    status: str
    units_off: float | None = None
    # If `computed` is simulated: its standard error, and the gap in standard errors of both experiments.
    standard_error: float | None = None
    errors_off: float | None = None
    # The cell of the same column whose true value this one shows, as when a row has slipped.
    belongs_at: Mapping[str, str] | None = None


@dataclass(frozen=True, kw_only=True)
class Judgement:
    """A verdict and its grounds. The statement held at `points`, where its sides agree to `digits` digits."""

    statement: str
    # For ~: the tolerance, or the remainder and the limit.
    accuracy: str = ""
    where: tuple[str, ...] = ()
    verdict: str
    reason: str
    points: tuple[Mapping[str, str], ...] = ()
    digits: int | None = None
    routes: tuple[str, ...] = ()
    witness: Witness | None = None
    cells: tuple[Cell, ...] = ()
    # The rest comes only from the thorough search that a user's formula gets.
    worst: Worst | None = None
    order: Order | None = None
    repairs: tuple[Repair, ...] = ()
    notes: tuple[str, ...] = ()

    __str__ = rendered("judgement", "text")
    _repr_html_ = rendered("judgement", "html")

    def as_dict(self) -> dict[str, Any]:
        """Plain data, ready for JSON."""
        return {"verdict": self.verdict} | asdict(self)


@dataclass(frozen=True, kw_only=True)
class Finding(Judgement):
    """The judgement of a paper's claim. `as_on_record` is false if it, or its correction, needs a look."""

    paper: str
    label: str
    about: str
    notation: Mapping[str, str]
    on_record: str
    as_on_record: bool
    correction: Judgement | None
    scan_damage: bool
    note: str
    # The shorthand that the correction defines anew.
    corrected_notation: Mapping[str, str] = field(default_factory=dict)
    mended: str = ""
    guessed: str = ""

    _repr_html_ = rendered("finding", "html")

    def as_dict(self) -> dict[str, Any]:
        """Plain data, ready for JSON."""
        return {"paper": self.paper, "label": self.label, "verdict": self.verdict} | asdict(self)


class Findings(list[Finding]):
    """A list of findings, which a notebook shows as a report."""

    _repr_html_ = rendered("findings", "html")


def point_text(point: Mapping[str, str]) -> str:
    return ", ".join(f"{name} = {value}" for name, value in point.items())
