"""One series from any number of files, or from memory."""

import re
from dataclasses import dataclass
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
from ._missing import missing_values, wild_value_note
from ._ndbc import CODED_99, with_sea_states
from ._numbers import numbers, strict_numbers
from ._repeats import once_each
from ._series import Series
from ._sources import Codes, Options, checked_options, parts_of, tables_of
from ._table import Column, Floats, Table, counted, listed, naming, shown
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
    values: Floats
    stamps: NDArray[Any] | None
    tz: Floats | None
    undated: int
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
) -> Series:
    """The valid values in a path, several paths, an array, a list, or a pandas Series or DataFrame.

    `column` is a name, or a number from 1. `date_order` is "dmy", "mdy" or "ymd", and `decimal` is "point" or
    "comma"; each is needed only where the file leaves it open. `missing` names further numbers or words that
    stand for no value, and `keep` names numbers such as 999 that are true. See docs/files.md.
    """
    options = checked_options(column, date_order, missing, keep, decimal, sheet)
    parts = sorted(parts_of(source), key=lambda part: part[0])
    pieces = []
    for name, part in parts:
        with naming(name):
            pieces += [_piece(with_sea_states(t, name), name, options) for t in tables_of(part, options)]
    _check_alike(pieces)
    pieces = _without_copies(pieces)
    name = parts[0][0] if len(parts) == 1 else f"{len(parts)} files"
    return _merged(pieces, name, options)


def _piece(table: Table, source: str, options: Options) -> _Piece:
    chosen = None if options.column is None else named_column(table, options.column)
    timing = timing_of(table, options, chosen)
    candidates = measurements(table, timing.columns)
    chosen = chosen or default_column(table, candidates, WAVE_HEIGHT)
    note_several_stations(table)
    dated = timing.known(len(table))
    values = strict_numbers(table, chosen, options.decimal, options.missing_words, dated)
    if (lost := ~dated & np.isfinite(values)).any():
        first = table.place(np.argmax(lost))
        table.notes.append(f"left out {counted(lost.sum(), 'value')} with no time, from {first}")
    if table.ndbc and chosen.title in CODED_99 and 99 not in options.keep:
        values = np.where(values == 99, np.nan, values)
    if _starts_with_label(table, chosen, values) and 0 not in options.keep:
        table.notes.append(
            "the 0 above the values is taken as their heading; if it is a true value, give --keep=0"
        )
        values, dated = values[1:], dated[1:]
    heights = WAVE_HEIGHT.fullmatch(chosen.key) is not None
    periods = [c for c in candidates if c is not chosen and ZERO_CROSSING_PERIOD.fullmatch(c.key)]
    tz = None
    if periods and (heights or not table.ndbc):
        tz = numbers(table, periods[0], options.decimal)[0][dated]
        tz = np.where((tz > 0) & (tz < _LONGEST_TZ) & ~np.isin(tz, list(options.missing)), tz, np.nan)
    stamps: Any = timing.times if timing.years is None else timing.years
    unit = chosen.unit or ("m" if table.ndbc and heights else "")
    unit = _SPELLINGS.get(unit.lower().removesuffix("s"), unit)
    stamps = None if stamps is None else stamps[dated]
    undated = int((~dated).sum())
    return _Piece(
        source, chosen.name, unit, heights, values[dated], stamps, tz, undated, table.notes, table.warnings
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
        first = firsts.setdefault(piece.values.tobytes(), piece)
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
    values = np.concatenate([piece.values for piece in pieces])
    unit = next((piece.unit for piece in pieces if piece.unit), "")
    column = next((piece.column for piece in pieces if piece.column), "")
    absent, code_notes = missing_values(values, options, unit=unit, heights=any(p.heights for p in pieces))
    sources = list(dict.fromkeys(piece.source for piece in pieces))
    if absent.all():
        where = f" in {shown(column)}" if column else ""
        why = "".join(f"; {note}" for note in pieces[0].notes if note.startswith("left out"))
        raise DomainError(f"{listed(sources, 3)}: there is no valid value{where}{why}")
    values[absent] = -np.inf
    notes = _source_notes(pieces, absent, sources) + code_notes
    tz = None
    if any(piece.tz is not None for piece in pieces):
        tz = np.concatenate([np.full(len(p.values), np.nan) if p.tz is None else p.tz for p in pieces])
    times = years = None
    rows = np.arange(len(values))
    if pieces[0].stamps is not None:
        stamps = np.concatenate([piece.stamps for piece in pieces if piece.stamps is not None])
        rows, clashes = once_each(stamps, values, tz)
        if len(clashes):
            noun, kind = ("time", "M8[s]") if pieces[0].dating == "times" else ("year", "i8")
            where = f"{counted(len(clashes), noun)}, from {clashes[0].astype(kind)}"
            notes.append(f"kept the largest of different values at {where}")
    valid = rows[~absent[rows]]
    if pieces[0].dating == "times":
        seconds = stamps[valid].astype("M8[s]")
        times = seconds if (seconds == stamps[valid]).all() else stamps[valid]
    elif pieces[0].dating == "years only":
        years = stamps[valid].astype(np.int64)
    return Series(
        values=values[valid],
        times=times,
        years=years,
        tz=None if tz is None or np.isnan(tz[valid]).all() else tz[valid],
        column=column,
        unit=unit,
        source=source,
        missing=len(rows) - len(valid) + sum(piece.undated for piece in pieces),
        repeated=len(values) - len(rows),
        notes=tuple(notes + wild_value_note(values[valid])),
        warnings=tuple(dict.fromkeys(text for piece in pieces for text in piece.warnings)),
    )


def _source_notes(pieces: list[_Piece], absent: NDArray[np.bool_], sources: list[str]) -> list[str]:
    by_note: dict[str, list[str]] = {}
    ends = np.cumsum([len(piece.values) for piece in pieces])
    for piece, lacking in zip(pieces, np.split(absent, ends[:-1]), strict=True):
        for note in piece.notes + ["there is no valid value"] * bool(len(sources) > 1 and lacking.all()):
            by_note.setdefault(note, []).append(piece.source)
    notes = [
        note if set(names) == set(sources) else f"{listed(names, 3)}: {note}"
        for note, names in by_note.items()
    ]
    stations = {found[1].lower() for name in sources if (found := _STATION.search(name))}
    if len(stations) > 1:
        notes.append(f"{MIXED_STATIONS}: {listed(sorted(stations))}")
    columns = sorted({piece.column for piece in pieces if piece.column})
    if len({name.casefold() for name in columns}) > 1:
        notes.append(f"joined columns of different names: {listed([*map(shown, columns)])}")
    return notes
