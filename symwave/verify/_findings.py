"""What the judge reports."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

VERDICTS = ("proved", "confirmed", "refuted", "undecided", "unchecked")


@dataclass(frozen=True, kw_only=True)
class Witness:
    """A point at which a statement fails, with both sides there. Two routes agree on every digit shown."""

    point: Mapping[str, str]
    left: str
    right: str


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
    """A verdict and its grounds. `points` are those at which the statement held, to `digits` digits."""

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

    def as_dict(self) -> dict[str, Any]:
        """Plain data, ready for JSON."""
        return {"paper": self.paper, "label": self.label, "verdict": self.verdict} | asdict(self)
