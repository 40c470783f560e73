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
    """One method's return value for one period, in the unit of the data.

    Attributes
    ----------
    method : str
        The name of the method.
    period : float
        The return period in years.
    value : float
        The return value.
    lower : float or None
        The lower confidence limit, if there is one.
    upper : float or None
        The upper confidence limit, if there is one.
    why_no_limits : str or None
        A sentence, if there are no limits.
    quantity : str
        "data" for the quantity that was read, or "individual wave".
    life_chance : float
        The chance that the true return value is exceeded during the lifetime.
    rejected : str or None
        A sentence, if a check against the data rejects the value.
    """

    method: str
    period: float
    value: float
    lower: float | None
    upper: float | None
    why_no_limits: str | None
    quantity: str
    life_chance: float
    rejected: str | None = None


@dataclass(frozen=True, kw_only=True)
class MonthlyLaw:
    """The Gumbel law of one calendar month's maxima, and that month's return values.

    Attributes
    ----------
    month : int
        The month, from 1 for January.
    count : int
        The number of maxima that were fitted.
    location : float
        The location of the law, in the unit of the data.
    scale : float
        The scale of the law, in the unit of the data.
    estimates : tuple of Estimate
        The return values of this month alone.
    """

    month: int
    count: int
    location: float
    scale: float
    estimates: tuple[Estimate, ...]


@dataclass(frozen=True, kw_only=True)
class MethodFit:
    """What a method fitted, and what is known against it.

    Attributes
    ----------
    method : str
        The name of the method.
    basis : str
        What it was fitted to, in words.
    parameters : dict
        The fitted parameters by name. Locations and scales are in the unit of the data.
    caution : str or None
        What is known against the method, if anything.
    """

    method: str
    basis: str
    parameters: Mapping[str, float]
    caution: str | None


@dataclass(frozen=True, kw_only=True)
class Block:
    """A year or month that has data.

    Attributes
    ----------
    label : str
        The year or month, as text.
    max : float
        Its largest value, in the unit of the data.
    time : datetime or None
        The time of that value in UTC, if it is known.
    coverage : float or None
        The share of its time that was observed, or None where the times do not show the gaps.
    used : bool
        Whether it gives a maximum to the fits.
    """

    label: str
    max: float
    time: datetime | None
    coverage: float | None
    used: bool


@dataclass(frozen=True, kw_only=True)
class Storm:
    """The peak of a storm.

    Attributes
    ----------
    time : datetime
        The time of the peak, in UTC.
    max : float
        The value at the peak, in the unit of the data.
    """

    time: datetime
    max: float


@dataclass(frozen=True, kw_only=True)
class Check:
    """A test of the annual maxima.

    Attributes
    ----------
    name : str
        "gumbel_fit" or "trend".
    statistic : float
        Anderson and Darling's statistic, or the least-squares slope in the unit of the data a year.
    p_value : float
        The chance of so extreme a statistic, if the maxima follow a Gumbel law, or have no trend.
    failed : bool
        Whether `p_value` is at most 0.05.
    """

    name: str
    statistic: float
    p_value: float
    failed: bool


@dataclass(frozen=True, kw_only=True)
class DataSummary:
    """The values that an analysis of extremes read. Times are in UTC.

    Attributes
    ----------
    source : str
        How a message names the data: a file, "36 files" or "the array".
    column : str
        The heading of the column that was read.
    unit : str
        The unit of the values, or empty if it is unknown.
    kind : str
        "record" for a sampled sea, "peaks" for a sparse list with times, or "maxima".
    count : int
        The number of values.
    missing : int
        The number of rows left out because the value is missing.
    repeated : int
        The number of rows left out because the time stamp came before.
    max : float
        The largest value.
    time_of_max : datetime or None
        Its time, if the values have times.
    start : datetime or None
        The time of the first value.
    end : datetime or None
        The time of the last value.
    observed_years : float
        The time that was observed, in years. With a `season`, it counts such seasons.
    storms : int or None
        The number of storm peaks, if the values have times.
    flagged : int
        The number of values left out as bad by a quality flag.
    unselected : int
        The number of values left out by `where`.
    jumps : int
        The number of values left out by `drop_jumps`.
    season : tuple of int
        The months that the result is for, from 1 for January.
    sea_state_hours : float or None
        The usual time between the values of a record, which is the duration that a return value is for.
    """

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
    flagged: int = 0
    unselected: int = 0
    jumps: int = 0
    season: tuple[int, ...] = tuple(range(1, 13))
    sea_state_hours: float | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class Extremes:
    """Return values by each method that ran, and under `skipped` why each other did not. Times are in UTC.

    Attributes
    ----------
    data : DataSummary
        What was read.
    preferred : str
        The name of the method to use.
    reason : str
        Why that method is preferred.
    estimates : tuple of Estimate
        The return values for each method and period, in the unit of the data.
    fits : tuple of MethodFit
        What each method fitted.
    skipped : dict
        Why each other method did not run, by its name.
    definition : str
        "maxima" or "rate": what a return period means.
    level : float
        The confidence level of the limits.
    life : float
        The lifetime of each `life_chance`, in years.
    k : int
        The number of storms for Weissman's method.
    separation_hours : float
        The least time between storm peaks, in hours.
    min_coverage : float
        The share of a year or month that must be observed for it to give a maximum.
    year_start : int
        The month that a year starts in, from 1 for January.
    warnings : tuple of str
        All warnings, a sentence each.
    headline_warnings : tuple of str
        Those of the warnings that bear on the preferred values.
    scope : str
        What the values are for: the duration of sea state, and any season or choice of rows.
    notes : tuple of str
        Notes on the data, a sentence each.
    checks : tuple of Check
        The tests of the annual maxima.
    largest_storms : tuple of Storm
        The peaks of the k largest storms.
    version : str
        The version of symwave that gave the result.
    files : tuple of SourceFile
        The files that were read.
    options : dict
        The keywords of `extremes` that give this result again, with lengths of time in seconds.
    monthly_laws : tuple of MonthlyLaw
        The law of each calendar month, if the method "monthly" ran.
    years : tuple of Block
        Each year that has data.
    months : tuple of Block
        Each month that has data.
    """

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
    headline_warnings: tuple[str, ...]
    scope: str
    notes: tuple[str, ...]
    checks: tuple[Check, ...]
    largest_storms: tuple[Storm, ...]
    version: str
    files: tuple[SourceFile, ...] = field(repr=False)
    options: Mapping[str, Any] = field(repr=False)
    monthly_laws: tuple[MonthlyLaw, ...] = field(repr=False)
    years: tuple[Block, ...] = field(repr=False)
    months: tuple[Block, ...] = field(repr=False)
    _draw: Callable[[str | os.PathLike[str]], Path | None] = field(repr=False)

    _repr_html_ = rendered("extremes", "html")

    def as_dict(self) -> dict[str, Any]:
        """The analysis as plain lists, numbers and text: what `symwave extremes --json` prints.

        Returns
        -------
        dict
            The fields by name, with times as ISO 8601 text.
        """
        return _plain(self)

    def plot(self, path: str | os.PathLike[str]) -> None:
        """Draw the return levels with their limits and the data, and Weissman's estimate against k.

        If the method "gpd" or its threshold was asked for, it adds the mean excess and the estimate against
        the threshold. It needs the extra `plot`.

        Parameters
        ----------
        path : str or path-like
            The file to write. Its suffix gives the format.
        """
        self._draw(path)


def _plain(item: Any) -> Any:
    if is_dataclass(item):
        return {f.name: _plain(getattr(item, f.name)) for f in fields(item) if not f.name.startswith("_")}
    if isinstance(item, Mapping):
        return {key: _plain(value) for key, value in item.items()}
    if isinstance(item, tuple):
        return [_plain(value) for value in item]
    return item.isoformat().replace("+00:00", "Z") if isinstance(item, datetime) else item
