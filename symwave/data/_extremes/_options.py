"""The choices of an analysis, checked before any file is read."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._durations import seconds
from ..._errors import DomainError, unknown_name
from ...estimators._common import Definition, Floats, above, finite, probability, reduced_variate
from ...estimators._exceedance import whole_number

METHODS = ("annual", "monthly", "weissman", "exponential", "pickands", "distribution", "battjes")
LAWS = ("gumbel", "weibull", "lognormal")
_MOST_PERIODS, _LARGEST_K = 50, 1000
_SHORTEST_PERIOD, _LONGEST_PERIOD = 0.05, 1e9
_SHORTEST_SEPARATION, _LONGEST_SEPARATION = 600, 366 * 86_400


@dataclass(frozen=True, kw_only=True, eq=False)
class Options:
    # Empty for all that the data allow.
    asked: tuple[str, ...]
    periods: Floats
    level: float
    k: int
    separation: float
    min_coverage: float
    year_start: int
    life: float
    definition: Definition
    law: str
    seed: int

    def rate(self, periods: Floats) -> Floats:
        """How often a year each return value is exceeded, on average."""
        return np.exp(-reduced_variate(periods, self.definition))

    def period(self, rates: Floats) -> Floats:
        return 1 / rates if self.definition == "rate" else -1 / np.expm1(-rates)


def checked_options(**given: Any) -> Options:
    coverage = _single(finite(given["min_coverage"], "min_coverage"), "min_coverage")
    if not 0 <= coverage <= 1:
        raise DomainError(f"min_coverage must be from 0 to 1, such as 0.8, not {coverage:g}")
    if not isinstance(given["law"], str) or given["law"] not in LAWS:
        raise unknown_name("law", str(given["law"]), LAWS)
    return Options(
        asked=_methods(given["method"]),
        periods=_periods(given["period"], given["definition"]),
        level=_single(probability(given["level"], "level"), "level"),
        k=whole_number(given["k"], "k", 2, _LARGEST_K),
        separation=_separation(given["separation"]),
        min_coverage=coverage,
        year_start=whole_number(given["year_start"], "year_start", 1, 12),
        life=_single(above(given["life"], "life"), "life"),
        definition=given["definition"],
        law=given["law"],
        seed=whole_number(given["seed"], "seed", 0, 2**63),
    )


def _single(array: Floats, name: str) -> float:
    if array.ndim:
        raise DomainError(f"{name} must be one number")
    return float(array)


def _methods(method: Any) -> tuple[str, ...]:
    if method is None:
        return ()
    names = [str(name) for name in method] if _is_list(method) else [str(method)]
    for name in names:
        if name not in (*METHODS, "all"):
            raise unknown_name("method", name, (*METHODS, "all"))
    return () if "all" in names else tuple(name for name in METHODS if name in names)


def _is_list(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str)


def _periods(period: Any, definition: Definition) -> Floats:
    periods = np.atleast_1d(finite(period, "period"))
    if periods.ndim > 1 or not 1 <= periods.size <= _MOST_PERIODS:
        raise DomainError(f"period must be a number of years, or a list of 1 to {_MOST_PERIODS} of them")
    if definition == "maxima" and 0 < periods.min() <= 1:
        raise DomainError(
            f"period must be above 1, not {periods.min():g}; for the value that is exceeded once a period"
            " on average, give --definition rate"
        )
    reduced_variate(periods, definition)
    if periods.min() < _SHORTEST_PERIOD or periods.max() > _LONGEST_PERIOD:
        raise DomainError(f"period must be from {_SHORTEST_PERIOD:g} to {_LONGEST_PERIOD:g} years")
    return np.array(list(dict.fromkeys(periods)))


def _separation(value: Any) -> float:
    length = seconds(value, "separation")
    # A bare 48 is read as seconds, but is surely meant as hours.
    if not _SHORTEST_SEPARATION <= length <= _LONGEST_SEPARATION:
        raise DomainError(
            f"separation must be from 10 minutes to a year, not {length:g} seconds; give a unit, as in 48h"
        )
    return length
