"""What an audit finds."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

from .._base.display import rendered


@dataclass(frozen=True, kw_only=True)
class AuditPoint:
    """One point of an audit, with the function's value and the true one.

    Attributes
    ----------
    point : dict
        Each argument's value.
    kind : str
        What the function gave: "number", "NaN", "infinity", "exception" or "timeout".
    found : str
        The function's value or its fault, as text.
    expected : str
        The true value, to 16 digits.
    error : float or None
        The error, relative to the larger of the true value and the audit's `error_floor`. Only a number has
        one.
    """

    point: Mapping[str, float]
    kind: str
    found: str
    expected: str
    error: float | None


@dataclass(frozen=True, kw_only=True)
class AuditRegion:
    """The errors of an audit at the points that meet a condition.

    Attributes
    ----------
    condition : str
        The region, as text.
    points : int
        The number of points in it.
    failed : int
        The number of points past the tolerance, or with no number.
    fewest_digits : float
        The fewest correct digits at any point. A point with no number has no correct digit.
    median_digits : float
        The median of the correct digits.
    peak_error : float or None
        The largest error of the points that gave a number.
    rms_error : float or None
        The root-mean-square error of the points that gave a number.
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
    """How a function compares with a quantity over its domain. `str` of it is a report.

    Attributes
    ----------
    function : str
        The name of the function.
    against : str
        The name of the quantity, or the formula as it was read.
    verdict : str
        "confirmed" if every point tried is within the tolerance, which is no proof; "refuted" if a point gave
        NaN, an infinity or an exception, or is off by both `precise` and `certified`; else "undecided".
    reason : str
        Why the verdict is what it is.
    arguments : dict
        Each parameter of the function, with the argument of the quantity that it was given.
    fixed : dict
        The arguments that the function lacks, at their defaults.
    vectorised : bool
        Whether the function was given arrays.
    where : tuple of str
        The conditions that narrowed the domain.
    tolerance : float
        The error allowed at each point.
    error_floor : float
        An error is relative to the larger of this and the true value.
    overall : AuditRegion
        The errors at all points.
    regions : tuple of AuditRegion
        The errors in each band of the domain.
    weak_spots : tuple of AuditRegion
        The few regions that account for most failures.
    worst : tuple of AuditPoint
        The points with the largest errors, up to five.
    fault_counts : dict
        How many points gave NaN, an infinity, an exception or a timeout.
    faults : tuple of AuditPoint
        Up to three examples of each of those.
    skipped : int
        The number of points whose true value float64 cannot hold or `precise` cannot give, or that were not
        reached.
    array : str or None
        The one argument that was given arrays, if the rest were given numbers.
    driver : str or None
        The argument on which the failures depend most, if one stands out.
    """

    function: str
    against: str
    verdict: str
    reason: str
    arguments: Mapping[str, str]
    fixed: Mapping[str, str]
    vectorised: bool
    where: tuple[str, ...]
    tolerance: float
    error_floor: float
    overall: AuditRegion
    regions: tuple[AuditRegion, ...]
    weak_spots: tuple[AuditRegion, ...]
    worst: tuple[AuditPoint, ...]
    fault_counts: Mapping[str, int]
    faults: tuple[AuditPoint, ...]
    skipped: int
    array: str | None = None
    driver: str | None = None

    __str__ = rendered("audit", "text")
    _repr_html_ = rendered("audit", "html")

    def as_dict(self) -> dict[str, Any]:
        """The audit as plain data, ready for JSON.

        Returns
        -------
        dict
            The fields by name, with `verdict` first.
        """
        return {"verdict": self.verdict} | asdict(self)
