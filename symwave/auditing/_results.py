"""What an audit finds."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

from .._base.display import rendered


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

    __str__ = rendered("audit", "text")
    _repr_html_ = rendered("audit", "html")

    def as_dict(self) -> dict[str, Any]:
        """Plain data, ready for JSON."""
        return {"verdict": self.verdict} | asdict(self)
