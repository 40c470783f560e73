"""One series from any number of files, or from memory."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._errors import DomainError
from ._columns import (
    WAVE_HEIGHT,
    ZERO_CROSSING_PERIOD,
    default_column,
    measurements,
    named_column,
    note_several_stations,
)
from ._conditions import Where
from ._flags import flag_reports, judgements
from ._missing import missing_values, wild_value_note, without_own_codes
from ._ndbc import with_sea_states
from ._numbers import numbers, strict_numbers
from ._provenance import source_files
from ._repeats import once_each
from ._selection import Selection, selection, selection_notes
from ._series import Series
from ._sources import Codes, Options, checked_options, parts_of, tables_of
from ._table import Column, Flags, Floats, Table, Times, counted, listed, naming, shown
from ._timing import timing_of

MIXED_STATIONS = "the files' names are those of different stations"
_STATION = re.compile(r"(?:^|[/\\])(\w{5}(?=[hw]\d{4}\.txt)|\d{5}(?=(?:_\w+)?\.(?:txt|spec|data_spec)))")
_LONGEST_TZ = 60
_SPELLINGS = {"meter": "m", "metre": "m", "feet": "ft", "centimeter": "cm", "centimetre": "cm", "sec": "s"}


@dataclass(frozen=True)
class _Piece:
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
    dated: Flags
    rows: Selection
    notes: list[str]
    warnings: list[str]

    @property
    def dating(self) -> str:
        return (
            "no times" if self.stamps is None else "times" if self.stamps.dtype.kind == "M" else "years only"
        )


def read_series(
    source: Any,
    *,
    column: str | int | None = None,
    date_order: str | None = None,
    missing: Codes = (),
    keep: Codes = (),
    decimal: str | None = None,
    sheet: str | None = None,
    where: Where = None,
) -> Series:
    """The valid values in a path, several paths, an array, a list, or a pandas Series or DataFrame.

    `column` is a name, or a number from 1. `date_order` is "dmy", "mdy" or "ymd", and `decimal` is "point" or
    "comma"; each is needed only where the file leaves it open. `missing` names further numbers or words that
    stand for no value, and `keep` names numbers such as 999 that are true. `where` chooses rows by one
    condition or several, such as "Flag = 0" or "Dir in 315..45". See docs/files.md.
    """
    options = checked_options(column, date_order, missing, keep, decimal, sheet, where)
    parts = sorted(parts_of(source), key=lambda part: part[0])
    pieces = []
    for name, part in parts:
        with naming(name):
            pieces += [
                _piece(with_sea_states(t, name), name, options) for t in tables_of(part, options, WAVE_HEIGHT)
            ]
    _check_alike(pieces)
    pieces = _without_copies(pieces)
    name = parts[0][0] if len(parts) == 1 else f"{len(parts)} files"
    return replace(_merged(pieces, name, options), files=source_files(parts))


def _piece(table: Table, source: str, options: Options) -> _Piece:
    chosen = None if options.column is None else named_column(table, options.column)
    timing = timing_of(table, options, chosen)
    candidates = measurements(table, timing.columns)
    chosen = chosen or default_column(table, candidates, WAVE_HEIGHT)
    rows = selection(table, chosen, timing, options)
    note_several_stations(table, rows.used)
    dated = timing.known(len(table))
    values = strict_numbers(table, chosen, options.decimal, options.missing_words, dated & rows.used)
    if (lost := ~dated & rows.used & np.isfinite(values)).any():
        first = table.place(np.argmax(lost))
        table.notes.append(f"left out {counted(lost.sum(), 'value')} with no time, from {first}")
    values, coded = without_own_codes(table, chosen, values, options)
    if _starts_with_label(table, chosen, values) and 0 not in options.keep:
        table.notes.append(
            "the 0 above the values is taken as their heading; if it is a true value, give --keep=0"
        )
        rows.inside[0], values = False, np.append(np.nan, values[1:])
    heights = chosen.is_named(WAVE_HEIGHT)
    periods = [c for c in candidates if c is not chosen and c.is_named(ZERO_CROSSING_PERIOD)]
    tz = None
    if periods and (heights or not table.ndbc):
        tz = numbers(table, periods[0], options.decimal)[0]
        tz = np.where((tz > 0) & (tz < _LONGEST_TZ) & ~np.isin(tz, list(options.missing)), tz, np.nan)
        for judged in judgements(table, periods[0], []):
            if not any(own.name == judged.name and own.overruled for own in rows.judged):
                tz[judged.bad] = np.nan
    stamps: Any = timing.times if timing.years is None else timing.years
    unit = chosen.unit or ("m" if table.ndbc and heights else "")
    unit = _SPELLINGS.get(unit.lower().removesuffix("s"), unit)
    return _Piece(
        source,
        chosen.name,
        unit,
        heights,
        coded,
        values,
        stamps,
        tz,
        dated,
        rows,
        table.notes,
        table.warnings,
    )


def _starts_with_label(table: Table, chosen: Column, values: Floats) -> bool:
    """pandas saves a series that has no name under the heading 0."""
    alone = table.lines is not None and len(table.columns) == 1 and not chosen.title
    return bool(alone and len(values) > 2 and values[0] == 0 and not (values[1:] <= 0).any())


def _without_copies(pieces: list[_Piece]) -> list[_Piece]:
    """With no times to show it, a list that is given twice would count twice, and narrow the limits."""
    if pieces[0].stamps is not None or len(pieces) == 1:
        return pieces
    firsts: dict[bytes, _Piece] = {}
    kept = []
    for piece in pieces:
        first = firsts.setdefault(piece.values[piece.rows.used].tobytes(), piece)
        # Two files of one value each may well agree by chance.
        if first is piece or (len(piece.values) < 3 and piece.source != first.source):
            kept.append(piece)
        else:
            first.notes.append(f"left out {piece.source}, which repeats the values of {first.source}")
    return kept


def _check_alike(pieces: list[_Piece]) -> None:
    first = pieces[0]
    with_unit = next((piece for piece in pieces if piece.unit), first)
    for piece in pieces:
        if piece.dating != first.dating:
            raise DomainError(f"{first.source} has {first.dating}, but {piece.source} has {piece.dating}")
        if piece.unit and piece.unit.lower() != with_unit.unit.lower():
            raise DomainError(
                f"{with_unit.source} is in {shown(with_unit.unit)},"
                f" but {piece.source} is in {shown(piece.unit)}"
            )


def _merged(pieces: list[_Piece], source: str, options: Options) -> Series:
    def joined(part: Callable[[_Piece], Any]) -> NDArray[Any]:
        return np.concatenate([np.broadcast_to(part(piece), len(piece.values)) for piece in pieces])

    values, dated, used = joined(lambda p: p.values), joined(lambda p: p.dated), joined(lambda p: p.rows.used)
    unit = next((piece.unit for piece in pieces if piece.unit), "")
    column = next((piece.column for piece in pieces if piece.column), "")
    heights, coded = any(piece.heights for piece in pieces), joined(lambda piece: piece.coded)
    # Rows that were left out must not make a code look plausible among the others.
    absent = ~dated
    for part in (dated & ~used, dated & used):
        absent[part], code_notes = missing_values(
            values[part], options, unit=unit, heights=heights, coded=coded[part]
        )
    flagged, unselected = (
        joined(lambda p: p.rows.flagged) & ~absent,
        joined(lambda p: p.rows.unselected) & ~absent,
    )
    counted_rows = joined(lambda piece: piece.rows.inside) & ~flagged & ~unselected
    stamps = None if pieces[0].stamps is None else joined(lambda piece: piece.stamps)
    ends = np.cumsum([len(piece.values) for piece in pieces])[:-1]
    sources = list(dict.fromkeys(piece.source for piece in pieces))
    judged = [
        (piece.rows.judged, own, piece.rows.used)
        for piece, own in zip(pieces, np.split(np.where(absent, np.nan, values), ends), strict=True)
    ]
    good = used & ~absent
    left_out, warnings = flag_reports(judged, _least_extreme(values, stamps, good))
    left_out += selection_notes([piece.rows for piece in pieces], ~absent)
    if not good.any():
        where = f" in {shown(column)}" if column else ""
        why = [*(note for note in pieces[0].notes if note.startswith("left out")), *left_out]
        raise DomainError("; ".join([f"{listed(sources, 3)}: there is no valid value{where}", *why]))
    notes = _source_notes(pieces, np.split(absent, ends), sources) + code_notes + left_out
    notes += [
        f"no value is {code:.15g}, which --missing names" for code in options.missing if code not in values
    ]
    warnings += _by_source(pieces, [piece.warnings for piece in pieces], sources)
    if options.date_order and pieces[0].dating != "times":
        warnings.append("--date-order does not apply, because no dates were found")
    values[~good] = -np.inf
    tz = None
    if any(piece.tz is not None for piece in pieces):
        tz = joined(lambda piece: np.nan if piece.tz is None else piece.tz)
    rows = every = np.flatnonzero(counted_rows & dated)
    if stamps is not None:
        once, clashes = once_each(stamps[rows], values[rows], None if tz is None else tz[rows])
        rows = rows[once]
        if len(clashes):
            noun, kind = ("time", "M8[s]") if pieces[0].dating == "times" else ("year", "i8")
            where = f"{counted(len(clashes), noun)}, from {clashes[0].astype(kind)}"
            notes.append(f"kept the largest of different values at {where}")
            if len(clashes) > max(2, 0.1 * len(rows)):
                warnings.append(
                    f"many rows share a {noun}, and only the largest value of each is used; if they are"
                    " of several places or quantities, choose one with --where"
                )
    valid = rows[good[rows]]
    times = years = observed = None
    if stamps is not None and pieces[0].dating == "times":
        times = _coarsest(stamps[valid])
        others = np.setdiff1d(stamps[unselected], stamps[valid]) if unselected.any() else stamps[:0]
        observed = _coarsest(others) if others.size else None
    elif stamps is not None:
        years = stamps[valid].astype(np.int64)
    return Series(
        values=values[valid],
        times=times,
        years=years,
        tz=None if tz is None or np.isnan(tz[valid]).all() else tz[valid],
        column=column,
        unit=unit,
        source=source,
        missing=len(rows) - len(valid) + int((counted_rows & ~dated).sum()),
        repeated=len(every) - len(rows),
        notes=tuple(notes + wild_value_note(values[valid])),
        warnings=tuple(warnings),
        flagged=int(flagged.sum()),
        unselected=int(unselected.sum()) if observed is None else len(observed),
        unselected_times=observed,
    )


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


def _by_source(pieces: list[_Piece], sentences: list[list[str]], sources: list[str]) -> list[str]:
    """Each sentence once, after the names of its files unless it holds for all."""
    by_sentence: dict[str, list[str]] = {}
    for piece, own in zip(pieces, sentences, strict=True):
        for sentence in own:
            by_sentence.setdefault(sentence, []).append(piece.source)
    return [
        sentence if set(names) == set(sources) else f"{listed(names, 3)}: {sentence}"
        for sentence, names in by_sentence.items()
    ]


def _source_notes(pieces: list[_Piece], absent: list[Flags], sources: list[str]) -> list[str]:
    empty = [["there is no valid value"] * bool(len(sources) > 1 and lacking.all()) for lacking in absent]
    notes = _by_source(pieces, [p.notes + more for p, more in zip(pieces, empty, strict=True)], sources)
    stations = {found[1].lower() for name in sources if (found := _STATION.search(name))}
    if len(stations) > 1:
        notes.append(f"{MIXED_STATIONS}: {listed(sorted(stations))}")
    columns = sorted({piece.column for piece in pieces if piece.column})
    if len({name.casefold() for name in columns}) > 1:
        notes.append(f"joined columns of different names: {listed([*map(shown, columns)])}")
    return notes
