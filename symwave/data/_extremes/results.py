"""What an analysis of extremes returns."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, is_dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

from ..._base.display import rendered
from .._reading.provenance import SourceFile


@dataclass(frozen=True, kw_only=True)
class Estimate:
    """One method's return value for one period in years. Without limits, `why_no_limits` is a sentence."""

    method: str
    period: float
    value: float
    lower: float | None
    upper: float | None
    why_no_limits: str | None
    # "data" for the quantity that was read, or "individual wave".
    quantity: str
    # The chance that the true return value is exceeded during the lifetime.
    life_chance: float
    # A sentence, if a check against the data rejects the value.
    rejected: str | None = None


@dataclass(frozen=True, kw_only=True)
class MonthlyLaw:
    """The Gumbel law of one calendar month's maxima, from 1 for January, and that month's return values."""

    month: int
    count: int
    location: float
    scale: float
    estimates: tuple[Estimate, ...]


@dataclass(frozen=True, kw_only=True)
class MethodFit:
    """What a method fitted, and what is known against it."""

    method: str
    basis: str
    parameters: Mapping[str, float]
    caution: str | None


@dataclass(frozen=True, kw_only=True)
class Block:
    """A year or month that has data. `coverage` is None where the times do not show the gaps."""

    label: str
    max: float
    time: datetime | None
    coverage: float | None
    used: bool


@dataclass(frozen=True, kw_only=True)
class Storm:
    """The peak of a storm."""

    time: datetime
    max: float


@dataclass(frozen=True, kw_only=True)
class Check:
    """A test of the annual maxima, which fails when `p_value` is at most 0.05."""

    name: str
    statistic: float
    p_value: float
    failed: bool


@dataclass(frozen=True, kw_only=True)
class DataSummary:
    """The values that were read. `kind` is "record", "peaks" or "maxima"."""

    source: str
    column: str
    unit: str
    kind: str
    count: int
    missing: int
    repeated: int
    max: float
    time_of_max: datetime | None
    start: datetime | None
    end: datetime | None
    observed_years: float
    storms: int | None
    # Values left out: as bad by a flag, by `where`, and by `drop_jumps`.
    flagged: int = 0
    unselected: int = 0
    jumps: int = 0
    # The months that the result is for, from 1. `observed_years` counts such seasons.
    season: tuple[int, ...] = tuple(range(1, 13))
    # The usual time between the values of a record, which is the duration that a return value is for.
    sea_state_hours: float | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class Extremes:
    """Return values by each method that ran, and under `skipped` why each other did not. Times are in UTC."""

    data: DataSummary
    preferred: str
    reason: str
    estimates: tuple[Estimate, ...]
    fits: tuple[MethodFit, ...]
    skipped: Mapping[str, str]
    definition: str
    level: float
    life: float
    k: int
    separation_hours: float
    min_coverage: float
    year_start: int
    warnings: tuple[str, ...]
    # Those of the warnings that bear on the preferred values.
    headline_warnings: tuple[str, ...]
    # What the values are for: the duration of sea state, and any season or choice of rows.
    scope: str
    notes: tuple[str, ...]
    checks: tuple[Check, ...]
    largest_storms: tuple[Storm, ...]
    version: str
    files: tuple[SourceFile, ...] = field(repr=False)
    # The keywords of `extremes` that give this result again.
    options: Mapping[str, Any] = field(repr=False)
    monthly_laws: tuple[MonthlyLaw, ...] = field(repr=False)
    years: tuple[Block, ...] = field(repr=False)
    months: tuple[Block, ...] = field(repr=False)
    _draw: Callable[[str | os.PathLike[str]], Path | None] = field(repr=False)

    _repr_html_ = rendered("extremes", "html")

    def as_dict(self) -> dict[str, Any]:
        """The result as plain lists, numbers and text: what `symwave extremes --json` prints."""
        return _plain(self)

    def plot(self, path: str | os.PathLike[str]) -> None:
        """Draw the return levels with their limits and the data, and Weissman's estimate against k."""
        self._draw(path)


def _plain(item: Any) -> Any:
    if is_dataclass(item):
        return {f.name: _plain(getattr(item, f.name)) for f in fields(item) if not f.name.startswith("_")}
    if isinstance(item, Mapping):
        return {key: _plain(value) for key, value in item.items()}
    if isinstance(item, tuple):
        return [_plain(value) for value in item]
    return item.isoformat().replace("+00:00", "Z") if isinstance(item, datetime) else item
