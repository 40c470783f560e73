"""The rows that the user's conditions and the quality flags leave."""

import operator
import re
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._errors import DomainError
from .._files.numbers import holds_numbers, is_blank, numbers
from .._files.sources import Options
from .._files.table import TEXT, Column, Flags, Floats, Table, counted, listed, shown
from .._times.dates import full_years
from .._times.stamps import Timing
from .columns import DIRECTION, PLACE, named_column
from .conditions import Comparison
from .flags import Judged, is_flag, judgements, looks_like_flags
from .missing import missing_values, without_own_codes

_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_ISO_TIME = re.compile(r"\d{4}(-\d\d(-\d\d([T ]\d\d(:\d\d(:\d\d(\.\d{1,6})?)?)?)?)?)?Z?")
# A comparison with a missing value is neither true nor false. "And" takes the least, and "or" the most.
_NO, _UNKNOWN, _YES = 0, 0.5, 1


@dataclass(frozen=True)
class Selection:
    # Rows of other times or places are no part of the series. Of the rest, a row is in one of the next three
    # at most: bad by a flag, observed but not chosen, or lacking the value that a condition asks about.
    inside: Flags
    flagged: Flags
    unselected: Flags
    undecided: Flags
    # The rows that fail a condition, of whatever kind.
    refused: Flags
    judged: list[Judged]
    # The rows whose time is known, or all if the table has no times.
    dated: Flags

    @property
    def used(self) -> Flags:
        return self.inside & ~(self.flagged | self.unselected | self.undecided)


def selection(table: Table, chosen: Column, timing: Timing, options: Options) -> Selection:
    truths = {kind: np.ones(len(table), np.float16) for kind in ("scope", "flag", "sea")}
    named: list[Column] = []
    for condition in (each for each in options.where if each not in table.met):
        columns = {each: _column(table, each, timing) for either in condition for each in either}
        kinds = {each: "sea" if c is chosen else _kind(table, c, timing) for each, c in columns.items()}
        met = {each: _truth(table, column, kinds[each], each, options) for each, column in columns.items()}
        kind = next(kind for kind in ("sea", "flag", "scope") if kind in kinds.values())
        truth = np.max([np.min([met[each] for each in either], axis=0) for either in condition], axis=0)
        truths[kind] = np.minimum(truths[kind], truth)
        named += columns.values()
    judged = list(judgements(table, chosen, named, [c for c in table.columns if c not in timing.columns]))
    inside, flagged = truths["scope"] == _YES, truths["flag"] != _YES
    for each in judged:
        each.bad[~inside] = False
        flagged |= each.bad & (not each.overruled)
    left, sea = inside & ~flagged, truths["sea"]
    unselected, undecided = left & (sea == _NO), left & (sea == _UNKNOWN)
    refused = ~inside | (truths["flag"] != _YES) | unselected
    dated = timing.known(len(table))
    return Selection(inside, inside & flagged, unselected, undecided, refused, judged, dated)


def selection_notes(selections: list[Selection], valid: Flags) -> list[str]:
    """How many of the `valid` values the conditions left out."""

    def among_valid(rows: list[Flags]) -> int:
        return int((np.concatenate(rows) & valid).sum())

    notes = []
    if count := among_valid([each.refused for each in selections]):
        notes.append(f"--where left out {counted(count, 'value')}")
    if count := among_valid([each.undecided for each in selections]):
        notes.append(f"{counted(count, 'value')} taken as missing, for lack of what --where asks about")
    return notes


def _column(table: Table, comparison: Comparison, timing: Timing) -> Column:
    """Any column by its name or number. The name "time" serves wherever there are times."""
    dates = all(_ISO_TIME.fullmatch(end) for ends in comparison.values for end in ends)
    is_time = comparison.column.casefold() == "time"
    if timing.times is not None and dates and is_time:
        return Column(0, "time", timing.times)
    try:
        column = named_column(table, comparison.column, any_kind=True)
    except DomainError as error:
        raise DomainError(f"--where: {error}".replace("give --column", "name it by its number,")) from None
    if not dates or column not in timing.columns:
        return column
    cells = numbers(table, column)[0] if holds_numbers(column) else None
    first = column is timing.columns[0]
    # A year is no bound for 20050131 or a spreadsheet's date, nor for a year of two digits.
    written = cells is None or "-" in comparison.values[0][0] or (first and (cells > 2400).any())
    if timing.times is not None and written:
        return Column(0, column.title, timing.times)
    if cells is not None and first and re.match("y|.*year", column.key):
        return replace(column, cells=full_years(cells))
    return column


def _kind(table: Table, column: Column, timing: Timing) -> str:
    if column.cells.dtype.kind == "M" or column in timing.columns or column.is_named(PLACE):
        return "scope"
    return "flag" if is_flag(table, column) or looks_like_flags(table, column) else "sea"


def _truth(table: Table, column: Column, kind: str, comparison: Comparison, options: Options) -> Floats:
    sign, ends = comparison.sign, [end for value in comparison.values for end in value]
    ordered = sign in _ORDERS or len(ends) > len(comparison.values)
    cells: NDArray[Any]
    bounds: dict[str, Any]
    if column.cells.dtype.kind == "M":
        cells, bounds, unknown = column.cells, {end: _time(end) for end in ends}, np.isnat(column.cells)
    elif holds_numbers(column) and all(map(_is_float, ends)):
        cells, bounds = numbers(table, column, options.decimal)[0], {end: float(end or "nan") for end in ends}
        unknown = np.isnan(cells)
        if kind == "sea":
            own, coded = without_own_codes(table, column, cells, options)
            unknown = missing_values(own, options, unit=column.unit, heights=False, coded=coded)[0]
            if len(comparison.values) > 1 and min(map(len, comparison.values)) == 1 and _is_measured(cells):
                table.warnings.append(
                    f"--where takes commas as a list of exact values of {column.label}; write a range as"
                    " 270..360, and a decimal as 8.5"
                )
    else:
        cells = np.strings.lower(column.cells.astype(TEXT))
        bounds, unknown = {end: end.lower() for end in ends}, np.zeros(len(table), bool)
        present = sorted(set(cells.tolist()))
        if holds_numbers(column) and (ordered or not set(bounds.values()) <= set(present)):
            word = next(end for end in ends if not _is_float(end))
            raise DomainError(f"--where: {column.label} holds numbers, and {shown(word)} is not one")
        if ordered:
            raise DomainError(
                f"--where: {column.label} holds text, such as {listed([*map(shown, present[-3:])])};"
                " compare it by = or !=, and write times as 2005-01-31"
            )
        if kind != "flag" and (unmet := sorted(set(bounds.values()) - {"", *present})):
            table.warnings.append(f"--where names {shown(unmet[0])}, which no row has in {column.label}")
        for blank in filter(is_blank, present):
            unknown |= cells == blank
    if sign in _ORDERS:
        met = _ORDERS[sign](_as_fine_as(cells, bounds[ends[0]]), bounds[ends[0]])
        return np.where(unknown, _UNKNOWN, met)
    met = np.zeros(len(table), bool)
    for value in comparison.values:
        low, high = bounds[value[0]], bounds[value[-1]]
        if len(value) == 1:
            met |= unknown if value == ("",) else _as_fine_as(cells, low) == low
        else:
            met |= _within(cells, low, high, column.is_named(DIRECTION)) & ~unknown
    if sign == "=":
        return np.where(met, _YES, np.where(unknown, _UNKNOWN, _NO))
    # An empty flag is not the flag 4, but a missing direction may be any.
    return np.where(unknown & (kind != "flag"), _UNKNOWN, ~met)


def _is_measured(cells: Floats) -> bool:
    """Classes, such as months or the points of the compass, are few."""
    return len(np.unique(cells)) > 20


def _within(cells: NDArray[Any], low: Any, high: Any, angles: bool) -> Flags:
    """Both ends count. A range that starts above its end wraps round, as 315..45 does through north."""
    if angles and cells.dtype.kind == "f" and high - low < 360:
        with np.errstate(invalid="ignore"):
            return np.asarray((cells - low) % 360 <= (high - low) % 360)
    above, below = _as_fine_as(cells, low) >= low, _as_fine_as(cells, high) <= high
    return np.asarray(above & below if _as_fine_as(np.asarray(low), high) <= high else above | below)


def _as_fine_as(cells: NDArray[Any], bound: Any) -> NDArray[Any]:
    """Times cut to the bound's last field, so that "up to 2005" takes in all of that year."""
    return cells.astype(bound.dtype) if cells.dtype.kind == "M" else cells


def _is_float(text: str) -> bool:
    return re.fullmatch(r"([-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,2})?)?", text, re.ASCII) is not None


def _time(text: str) -> np.datetime64:
    with suppress(ValueError):
        if _ISO_TIME.fullmatch(text):
            return np.datetime64(text.removesuffix("Z"))
    raise DomainError(f"--where: {shown(text)} is no time; write it as 2005, 2005-01-31 or 2005-01-31T18:00")
