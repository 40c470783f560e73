"""What an audit finds, as data and as a report."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from .._render.html import audit_html


@dataclass(frozen=True, kw_only=True)
class AuditPoint:
    """One point. `kind` is number, NaN, infinity, exception or timeout; only a number has an `error`."""

    point: Mapping[str, float]
    kind: str
    found: str
    expected: str
    error: float | None


@dataclass(frozen=True, kw_only=True)
class AuditRegion:
    """The points that meet a condition. `failed` counts those past the tolerance, and those with no number.

    A point with no number has no correct digit. The two errors are over the points that gave a number.
    """

    condition: str
    points: int
    failed: int
    fewest_digits: float
    median_digits: float
    peak_error: float | None
    rms_error: float | None


@dataclass(frozen=True, kw_only=True)
class Audit:
    """The verdict is confirmed, refuted or undecided. `str` of an audit is its report."""

    function: str
    against: str
    verdict: str
    reason: str
    # Each parameter of the function, with the argument of the quantity that it was given.
    arguments: Mapping[str, str]
    # Arguments that the function lacks, at their defaults.
    fixed: Mapping[str, str]
    vectorised: bool
    where: tuple[str, ...]
    tolerance: float
    # An error is relative to the larger of this and the true value.
    error_floor: float
    overall: AuditRegion
    regions: tuple[AuditRegion, ...]
    # The few regions that account for most failures.
    weak_spots: tuple[AuditRegion, ...]
    worst: tuple[AuditPoint, ...]
    # How many points gave NaN, an infinity, an exception or a timeout, and examples of each.
    fault_counts: Mapping[str, int]
    faults: tuple[AuditPoint, ...]
    # Points whose true value float64 cannot hold or `precise` cannot give, or that were not reached.
    skipped: int

    _repr_html_ = audit_html

    def as_dict(self) -> dict[str, Any]:
        """Plain data, ready for JSON."""
        return {"verdict": self.verdict} | asdict(self)

    def __str__(self) -> str:
        passed = ", ".join(own if own == ours else f"{own}={ours}" for own, ours in self.arguments.items())
        facts = [*(f"{name} = {value}" for name, value in self.fixed.items()), *self.where]
        scale = "the true value" if self.error_floor < 1 else "max(1, |true value|)"
        lines = [
            f"{self.verdict}: {self.reason}",
            f"{self.function}({passed}) against {self.against}"
            + (f", where {', '.join(facts)}" if facts else "")
            + (", on arrays" if self.vectorised else ", one point at a time"),
            f"Errors are relative to {scale}."
            + (f" Points skipped: {self.skipped}." if self.skipped else ""),
        ]
        spots = [f"{spot.condition}: {spot.failed} of {spot.points} points" for spot in self.weak_spots]
        faults = [
            line
            for kind, count in self.fault_counts.items()
            for line in (
                f"{kind} at {count} of {self.overall.points} points, such as",
                *(f"  {_line(fault)}" for fault in self.faults if fault.kind == kind),
            )
        ]
        for title, part in (
            ("Where it fails", spots),
            ("Correct digits", _table([*self.regions, self.overall])),
            ("Worst points", [_line(point) for point in self.worst]),
            ("No number", faults),
        ):
            lines += ["", title, *(f"  {line}" for line in part)] if part else []
        return "\n".join(lines)


def _table(regions: Sequence[AuditRegion]) -> list[str]:
    width = max(len(region.condition) for region in regions)
    return [f"{'region':{width}}  points  failed  fewest  median"] + [
        f"{each.condition:{width}}  {each.points:6}  {each.failed:6}"
        f"  {math.floor(each.fewest_digits):6}  {math.floor(each.median_digits):6}"
        for each in regions
    ]


def _line(outcome: AuditPoint) -> str:
    place = ", ".join(f"{name} = {value!r}" for name, value in outcome.point.items())
    error = "" if outcome.error is None else f" (error {outcome.error:.1e})"
    return f"{place}: {outcome.found}, not {outcome.expected}{error}"
