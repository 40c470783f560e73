"""What several tables give, joined into one series, with an account of the rows that were left out."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._errors import DomainError
from .._files.sources import Options
from .._files.table import Flags, Floats, Times, counted, listed, shown
from .flags import flag_reports
from .missing import doubtful_top, missing_values, unmet_codes, wild_value_note
from .selection import Selection, selection_notes
from .series import Series

MIXED_STATIONS = "the files' names are those of different stations"
_STATION = re.compile(r"(?:^|[/\\])(\w{5}(?=[hw]\d{4}\.txt)|\d{5}(?=(?:_\w+)?\.(?:txt|spec|data_spec)))")


@dataclass(frozen=True)
class Piece:
    """What one table gives. `stamps` are times or years."""

    source: str
    column: str
    unit: str
    heights: bool
    # The archive's own code for a missing value is gone already.
    coded: bool
    values: Floats
    stamps: NDArray[Any] | None
    tz: Floats | None
    rows: Selection
    notes: list[str]
    warnings: list[str]

    @property
    def dating(self) -> str:
        return (
            "no times" if self.stamps is None else "times" if self.stamps.dtype.kind == "M" else "years only"
        )


def merged(pieces: list[Piece], source: str, options: Options) -> Series:
    def joined(part: Callable[[Piece], Any]) -> NDArray[Any]:
        return np.concatenate([np.broadcast_to(part(piece), len(piece.values)) for piece in pieces])

    values = joined(lambda piece: piece.values)
    dated, used = joined(lambda piece: piece.rows.dated), joined(lambda piece: piece.rows.used)
    stamps = None if pieces[0].stamps is None else joined(lambda piece: piece.stamps)
    unit = next((piece.unit for piece in pieces if piece.unit), "")
    column = next((piece.column for piece in pieces if piece.column), "")
    heights, coded = any(piece.heights for piece in pieces), joined(lambda piece: piece.coded)
    # Rows that were left out must not make a code look plausible among the others.
    absent = ~dated
    for part in (dated & ~used, dated & used):
        absent[part], code_notes = missing_values(
            values[part], options, unit=unit, heights=heights, coded=coded[part]
        )
    good = used & ~absent
    notes, warnings = _account(pieces, np.where(absent, np.nan, values), _least_extreme(values, stamps, good))
    if not good.any():
        names = listed(list(dict.fromkeys(piece.source for piece in pieces)), 3)
        why = "".join(f"; {note}" for note in notes if re.match("(--where )?left out|.* for lack of", note))
        raise DomainError(f"{names}: there is no valid value{f' in {shown(column)}' if column else ''}{why}")
    notes += code_notes
    notes += unmet_codes(values, options)
    warnings += doubtful_top(values[good], code_notes)
    if options.date_order and pieces[0].dating != "times":
        warnings.append("--date-order does not apply, because no dates were found")

    flagged = joined(lambda piece: piece.rows.flagged) & ~absent
    unselected = joined(lambda piece: piece.rows.unselected) & ~absent
    wanted = joined(lambda piece: piece.rows.inside) & ~flagged & ~unselected
    values[~good] = -np.inf
    tz = joined(lambda piece: np.nan if piece.tz is None else piece.tz)
    rows = every = np.flatnonzero(wanted & dated)
    if stamps is not None:
        rows = rows[_without_repeats(stamps[rows], values[rows], tz[rows], notes, warnings)]
    valid = rows[good[rows]]
    times = years = observed = None
    if stamps is not None and pieces[0].dating == "times":
        times = _coarsest(stamps[valid])
        if unselected.any() and (others := np.setdiff1d(stamps[unselected], stamps[valid])).size:
            observed = _coarsest(others)
    elif stamps is not None:
        years = stamps[valid].astype(np.int64)
    return Series(
        values=values[valid],
        times=times,
        years=years,
        tz=None if np.isnan(tz[valid]).all() else tz[valid],
        column=column,
        unit=unit,
        source=source,
        missing=len(rows) - len(valid) + int((wanted & ~dated).sum()),
        repeated=len(every) - len(rows),
        notes=tuple(notes + wild_value_note(values[valid])),
        warnings=tuple(warnings),
        flagged=int(flagged.sum()),
        unselected=int(unselected.sum()),
        unselected_times=observed,
    )


def _account(pieces: list[Piece], values: Floats, least_extreme: float) -> tuple[list[str], list[str]]:
    """Notes and warnings on the files, their flags and the conditions. A missing value is NaN here."""
    sources = list(dict.fromkeys(piece.source for piece in pieces))
    own = np.split(values, np.cumsum([len(piece.values) for piece in pieces])[:-1])
    judged = [(piece.rows.judged, part, piece.rows.used) for piece, part in zip(pieces, own, strict=True)]
    notes, warnings = flag_reports(judged, least_extreme)
    notes += selection_notes([piece.rows for piece in pieces], ~np.isnan(values))
    warnings += _by_source(pieces, [piece.warnings for piece in pieces], sources)
    return _source_notes(pieces, [np.isnan(part) for part in own], sources) + notes, warnings


def once_each(stamps: NDArray[Any], values: Floats, tz: Floats | None = None) -> tuple[Any, NDArray[Any]]:
    """One row for each stamp, in rising order, and the stamps whose values differ. -inf is no value.

    The largest value stays, so that the order of the rows cannot matter.
    """
    order = np.argsort(stamps, kind="stable")
    same = stamps[order][1:] == stamps[order][:-1]
    shared = np.append(same, False) | np.append(False, same)
    rows = order[shared]
    periods = np.zeros(len(rows)) if tz is None else np.nan_to_num(tz[rows])
    order[shared] = rows[np.lexsort((periods, values[rows], stamps[rows]))]
    ordered = values[order]
    clash = same & np.isfinite(ordered[:-1]) & (ordered[1:] != ordered[:-1])
    return order[np.append(~same, True)], np.unique(stamps[order][1:][clash])


def _without_repeats(
    stamps: NDArray[Any], values: Floats, tz: Floats, notes: list[str], warnings: list[str]
) -> Any:
    rows, clashes = once_each(stamps, values, tz)
    if len(clashes):
        noun, kind = ("time", "M8[s]") if stamps.dtype.kind == "M" else ("year", "i8")
        where = f"{counted(len(clashes), noun)}, from {clashes[0].astype(kind)}"
        notes.append(f"kept the largest of different values at {where}")
        if len(clashes) > max(2, 0.1 * len(rows)):
            warnings.append(
                f"many rows share a {noun}, and only the largest value of each is used: a part of the time"
                " may have gone unread, or the rows are of several places or quantities, which --where parts"
            )
    return rows


def _coarsest(times: Times) -> Times:
    seconds = times.astype("M8[s]")
    return seconds if (seconds == times).all() else times


def _least_extreme(values: Floats, stamps: NDArray[Any] | None, good: Flags) -> float:
    """A lower value is neither in the highest tenth nor the largest of its year."""
    if stamps is None or stamps.dtype.kind != "M" or not good.any():
        return -np.inf
    years = stamps[good].astype("M8[Y]").astype(np.int64)
    maxima = np.full(np.ptp(years) + 1, np.nan)
    np.fmax.at(maxima, years - years.min(), values[good])
    return float(min(np.nanmin(maxima), np.quantile(values[good], 0.9)))


def _by_source(pieces: list[Piece], sentences: list[list[str]], sources: list[str]) -> list[str]:
    """Each sentence once, after the names of its files unless it holds for all."""
    by_sentence: dict[str, list[str]] = {}
    for piece, own in zip(pieces, sentences, strict=True):
        for sentence in own:
            by_sentence.setdefault(sentence, []).append(piece.source)
    return [
        sentence if set(names) == set(sources) else f"{listed(names, 3)}: {sentence}"
        for sentence, names in by_sentence.items()
    ]


def _source_notes(pieces: list[Piece], absent: list[Flags], sources: list[str]) -> list[str]:
    empty = [["there is no valid value"] * bool(len(sources) > 1 and lacking.all()) for lacking in absent]
    notes = _by_source(pieces, [p.notes + more for p, more in zip(pieces, empty, strict=True)], sources)
    stations = {found[1].lower() for name in sources if (found := _STATION.search(name))}
    if len(stations) > 1:
        notes.append(f"{MIXED_STATIONS}: {listed(sorted(stations))}")
    columns = sorted({piece.column for piece in pieces if piece.column})
    if len({name.casefold() for name in columns}) > 1:
        notes.append(f"joined columns of different names: {listed([*map(shown, columns)])}")
    return notes
