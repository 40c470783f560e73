"""One series from any number of files, or from memory."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..._errors import DomainError
from .._files.ndbc import with_sea_states
from .._files.numbers import numbers, strict_numbers
from .._files.sources import Codes, Options, checked_options, parts_of, tables_of
from .._files.table import Column, Floats, Table, counted, naming, shown
from .._times.timing import timing_of
from .columns import (
    WAVE_HEIGHT,
    ZERO_CROSSING_PERIOD,
    default_column,
    measurements,
    named_column,
    note_several_stations,
)
from .conditions import Where
from .flags import judgements
from .merge import Piece, merged
from .missing import without_own_codes
from .provenance import source_files
from .selection import selection
from .series import Series

_LONGEST_TZ = 60
_SPELLINGS = {"meter": "m", "metre": "m", "feet": "ft", "centimeter": "cm", "centimetre": "cm", "sec": "s"}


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
    """Read the valid values of one quantity from files, or from memory.

    docs/reference/files.md describes the formats, and what the reader assumes.

    Parameters
    ----------
    source : path, list of paths, array_like or pandas object
        One file or several, an array, a list, or a pandas Series or DataFrame.
    column : str or int, optional
        The column to read: a name, or a number from 1. By default it is chosen from the headings.
    date_order : str, optional
        "dmy", "mdy" or "ymd". It is needed only where the file leaves the order open.
    missing : number, str or list, optional
        Further numbers or words that stand for no value.
    keep : number, str or list, optional
        Numbers, such as 999, that are true values and no codes for missing ones.
    decimal : str, optional
        "point" or "comma". It is needed only where the file leaves the decimal mark open.
    sheet : str, optional
        The sheet of a workbook to read.
    where : str or list of str, optional
        Conditions that choose rows, such as "Flag = 0" or "Dir in 315..45".

    Returns
    -------
    Series
        The values in their own unit, with any times in UTC, and notes on what was assumed or left out.

    Examples
    --------
    >>> from symwave import data
    >>> series = data.read_series([2.5, -1, 3.1, 2.8], missing=-1)  # synthetic
    >>> series.values.tolist(), series.missing
    ([2.5, 3.1, 2.8], 1)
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
    return replace(merged(pieces, name, options), files=source_files(parts))


def _piece(table: Table, source: str, options: Options) -> Piece:
    chosen = None if options.column is None else named_column(table, options.column)
    timing = timing_of(table, options, chosen)
    candidates = measurements(table, timing.columns)
    chosen = chosen or default_column(table, candidates, WAVE_HEIGHT)
    rows = selection(table, chosen, timing, options)
    note_several_stations(table, rows.used)
    values = strict_numbers(table, chosen, options.decimal, options.missing_words, rows.dated & rows.used)
    if (lost := ~rows.dated & rows.used & np.isfinite(values)).any():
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
    unit = chosen.unit or ("m" if (table.ndbc and heights) or chosen.key in ("vcar", "vwh") else "")
    unit = _SPELLINGS.get(unit.lower().removesuffix("s"), unit)
    return Piece(
        source, chosen.name, unit, heights, coded, values, stamps, tz, rows, table.notes, table.warnings
    )


def _starts_with_label(table: Table, chosen: Column, values: Floats) -> bool:
    """pandas saves a series that has no name under the heading 0."""
    alone = table.lines is not None and len(table.columns) == 1 and not chosen.title
    return bool(alone and len(values) > 2 and values[0] == 0 and not (values[1:] <= 0).any())


def _without_copies(pieces: list[Piece]) -> list[Piece]:
    """With no times to show it, a list that is given twice would count twice, and narrow the limits."""
    if pieces[0].stamps is not None or len(pieces) == 1:
        return pieces
    firsts: dict[bytes, Piece] = {}
    kept = []
    for piece in pieces:
        first = firsts.setdefault(piece.values[piece.rows.used].tobytes(), piece)
        # Two files of one value each may well agree by chance.
        if first is piece or (len(piece.values) < 3 and piece.source != first.source):
            kept.append(piece)
        else:
            first.notes.append(f"left out {piece.source}, which repeats the values of {first.source}")
    return kept


def _check_alike(pieces: list[Piece]) -> None:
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
