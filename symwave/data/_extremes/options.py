"""The choices of an analysis, checked before any file is read."""

import re
from calendar import month_abbr, month_name
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..._arrays.checks import Floats, above, finite, flag, probability, single, whole_number
from ..._base.durations import seconds
from ..._errors import DomainError, unknown_name
from ...estimators._shared import Definition, reduced_variate

METHODS = (
    "annual",
    "monthly",
    "weissman",
    "exponential",
    "pickands",
    "distribution",
    "battjes",
    "gev",
    "gpd",
)
OF_PEAKS = {"weissman", "exponential", "pickands", "gpd", "counted"}
# These fit a shape too. They are preferred only when they are named.
GENERAL = {"gev", "gpd"}
LAWS = ("gumbel", "weibull", "lognormal")
_MONTHS = {
    word.lower(): month
    for month in range(1, 13)
    for word in (str(month), f"{month:02d}", month_abbr[month], month_name[month])
}
_MOST_PERIODS, _LARGEST_K = 50, 1000
_SHORTEST_PERIOD, _LONGEST_PERIOD = 0.05, 1e9
_SHORTEST_LENGTH, _LONGEST_SEPARATION, _LONGEST_AVERAGE = 600, 366 * 86_400, 86_400


@dataclass(frozen=True, kw_only=True, eq=False)
class Options:
    # Empty for all that the data allow.
    asked: tuple[str, ...]
    periods: Floats
    level: float
    k: int
    threshold: float | None
    separation: float
    min_coverage: float
    year_start: int
    life: float
    definition: Definition
    law: str
    seed: int
    # From 1, in rising order. Empty for the months that the data have.
    months: tuple[int, ...]
    average: float | None
    drop_jumps: bool
    # The names of the options that differ from their defaults.
    changed: frozenset[str] = frozenset()

    def rate(self, periods: Floats) -> Floats:
        """How often a year each return value is exceeded, on average."""
        return np.exp(-reduced_variate(periods, self.definition))

    def period(self, rates: Floats) -> Floats:
        return 1 / rates if self.definition == "rate" else -1 / np.expm1(-rates)

    def as_keywords(self) -> dict[str, Any]:
        """The arguments of `extremes` that give these options. Lengths of time are in seconds."""
        same = {
            name: value for name, value in vars(self).items() if name not in ("asked", "periods", "changed")
        }
        lists = {"method": list(self.asked) or None, "period": self.periods.tolist()}
        return lists | same | {"months": list(self.months) or None}


def in_years(period: float) -> str:
    return f"{period:g} year{'s' * bool(period != 1)}"


def checked_options(given: Mapping[str, Any], defaults: Mapping[str, Any]) -> Options:
    options = _checked(given)
    chosen, usual = options.as_keywords(), _checked(defaults).as_keywords()
    return replace(options, changed=frozenset(name for name in chosen if chosen[name] != usual[name]))


def _checked(given: Mapping[str, Any]) -> Options:
    coverage = single(finite(given["min_coverage"], "min_coverage"), "min_coverage")
    if not 0 <= coverage <= 1:
        raise DomainError(f"min_coverage must be from 0 to 1, such as 0.8, not {coverage:g}")
    if not isinstance(given["law"], str) or given["law"] not in LAWS:
        raise unknown_name("law", str(given["law"]), LAWS)
    average, threshold = given["average"], given["threshold"]
    return Options(
        asked=_methods(given["method"]),
        periods=_periods(given["period"], given["definition"]),
        level=single(probability(given["level"], "level"), "level"),
        k=whole_number(given["k"], "k", 2, _LARGEST_K),
        threshold=None if threshold is None else single(finite(threshold, "threshold"), "threshold"),
        separation=_length(given["separation"], "separation", _LONGEST_SEPARATION, "a year", "48h"),
        min_coverage=coverage,
        year_start=whole_number(given["year_start"], "year_start", 1, 12),
        life=single(above(given["life"], "life"), "life"),
        definition=given["definition"],
        law=given["law"],
        seed=whole_number(given["seed"], "seed", 0, 2**63),
        months=_months(given["months"]),
        average=None if average is None else _length(average, "average", _LONGEST_AVERAGE, "a day", "3h"),
        drop_jumps=flag(given["drop_jumps"], "drop_jumps"),
    )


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


def _length(value: Any, name: str, longest: float, in_words: str, example: str) -> float:
    length = seconds(value, name)
    # A bare 48 is read as seconds, but is surely meant as hours.
    if not _SHORTEST_LENGTH <= length <= longest:
        raise DomainError(
            f"{name} must be from 10 minutes to {in_words}, not {length:g} seconds;"
            f" give a unit, as in {example}"
        )
    return length


def _months(given: Any) -> tuple[int, ...]:
    if given is None:
        return ()
    text = ",".join(map(str, given)) if _is_list(given) else str(given)
    months: set[int] = set()
    for item in text.replace(",", " ").split() or [""]:
        first, last = (_month(end) for end in (item.split("-", 1) * 2)[:2])
        months.update((first - 1 + step) % 12 + 1 for step in range((last - first) % 12 + 1))
    return tuple(sorted(months))


def is_month(word: str) -> bool:
    """Whether the word is meant as a month or a range of them, as against a file's name."""
    return all(end.lower() in _MONTHS or re.fullmatch(r"\d\d?", end) for end in word.split("-", 1))


def _month(word: str) -> int:
    if word.lower() not in _MONTHS:
        raise DomainError(f"months must be from 1 to 12, such as 12,1,2 or Dec-Feb, not {word[:40]!r}")
    return _MONTHS[word.lower()]
