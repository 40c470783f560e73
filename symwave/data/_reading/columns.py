"""Which column holds the values."""

import re
from collections import Counter

import numpy as np

from ..._errors import DomainError
from .._files.numbers import holds_numbers, is_blank
from .._files.table import Column, Flags, Table, listed, shown
from .flags import is_flag

_HEIGHT = (
    r"wvht|h ?s|h ?sig|v?h ?m0|hmo|h ?1 ?3d?|swh|vavh|vghs|vcar|vwh|whth|wssh|wave ?hs"
    r"|(sea surface )?wave significant height|(spectral )?(sig(n|nificant)? ?)?wave ?(height|ht)"
    r"|sig(nificant)? height( of combined wind waves and swell)?|hauteur significative|altura significa\w+"
    r"|signifikante wellenhöhe|significante golfhoogte"
)
WAVE_HEIGHT = re.compile(rf"({_HEIGHT})( ({_HEIGHT}))?|(max|annual max(imum)?) hs")
ZERO_CROSSING_PERIOD = re.compile(
    r"apd|t ?z( tm\d*)?|v?tm0?2( tz)?|t02|vtza|wave ?tz|up ?cross ?period"
    r"|(mean |average )?zero ?(up ?)?crossing ?(wave )?period( tz| tm\d*)?"
    r"|sea surface wave zero upcrossing period"
    r"|mp2|average wpd|sea surface wave mean period from .* second frequency moment"
)
ELEVATION = re.compile(
    r"eta|η|z|heave|(wave ?)?elev|((sea|water|free|wave) ?)?(surface ?)?elevation( eta)?"
    r"|(vertical )?displacement|(xyz ?)?z ?displacement"
)
DIRECTION = re.compile(r".*dir(ection)?[pm]?( \w+)?|m?wd|d[pm]|vmdr|vped|th(eta|tp)\w*|heading|bearing")
_STATION = r"(station|stn|buoy|site|platform)( ?(id|name|code|no|number))?"
PLACE = re.compile(rf"{_STATION}|call ?sign|location|point|deployment|lat(itude)?|lon(g|gitude)?")
# These yield to any other usual name: a buoy's own figure to the archive's, and a body's motion to the sea's.
_SECOND_BEST = re.compile(r"vwh|z|heave|.*displacement")
NO_MEASUREMENT = re.compile(
    r"(\w+ )?(id|flags?|qc|quality)|(station|buoy|site)( \w+)?|lat(itude)?|lon(g|gitude)?|index|row|no|nr"
    r"|(storm|event)( number| no| name)?|rank|sample|record|unnamed \d+"
)


def named_column(table: Table, wanted: str | int, *, any_kind: bool = False) -> Column:
    """By its heading, with or without what it has in brackets, or by its number from 1."""
    columns = [column for column in table.columns if column.number or (any_kind and column.title)]
    text = " ".join(str(wanted).split())
    found = [column for column in columns if text in (column.title, column.name)]
    found = found or [c for c in columns if text.casefold() in (c.title.casefold(), c.name.casefold())]
    # NDBC's older files have other names for these two.
    twin = {"WD": "WDIR", "WDIR": "WD", "BAR": "PRES", "PRES": "BAR"}.get(text.upper())
    found = found or [column for column in columns if table.ndbc and column.title == twin]
    found = found or [column for column in columns if str(column.number) == text]
    found = found or [column for column in columns if text and text.casefold() in column.keys]
    if len(found) > 1:
        numbers = " or ".join(str(column.number) for column in found)
        raise DomainError(f"several columns are named {shown(wanted)}; give --column {numbers}")
    if not found:
        raise DomainError(f"there is no column {shown(wanted)}; the columns are {_choices(columns)}")
    if found[0].cells.dtype.kind == "M" and not any_kind:
        raise DomainError(f"{found[0].label} holds times, not measurements")
    return found[0]


def measurements(table: Table, times: list[Column]) -> list[Column]:
    """The columns that could be the one."""
    others = [column for column in table.columns if column.number and column not in times]
    numeric = [column for column in others if holds_numbers(column)]
    numeric = [column for column in numeric if column.title or not _is_empty(column)] or numeric
    if len(numeric) < 2:
        return numeric or others[-1:]
    measured = [c for c in numeric if not NO_MEASUREMENT.fullmatch(c.key) and not _counts_rows(c)]
    return [column for column in measured if not is_flag(table, column)] or numeric


def default_column(table: Table, candidates: list[Column], usual: re.Pattern[str]) -> Column:
    """The only candidate, or the only one with a usual name."""
    if table.main is not None:
        table.notes.append(f"read the variable {table.main.label}; --column picks another")
        for rival in (column for column in candidates if column.is_named(usual) and not column.is_text):
            if (np.isfinite(rival.cells) & np.isnan(table.main.cells)).mean() > 0.1:
                table.warnings.append(
                    f"{table.main.label} lacks many times that {rival.label} has; --column picks that one"
                )
        return table.main
    if not candidates:
        raise DomainError("there are times, but no column of values")
    if len(candidates) == 1:
        return candidates[0]
    found = [column for column in candidates if column.is_named(usual)]
    if table.ndbc:
        # There SwH is the swell alone.
        found = [column for column in found if column.title != "SwH"]
    found = [column for column in found if not _is_empty(column)] or found
    found = [column for column in found if not column.is_named(_SECOND_BEST)] or found
    if len(found) != 1:
        choices = _choices([*found, *(column for column in candidates if column not in found)])
        raise DomainError(f"several columns hold numbers; give --column with one of {choices}")
    # Beside north and west, heave is a buoy's. Beside anything else it may be a vessel's.
    rivals = [c for c in candidates if c not in found and not re.search(r"north|west|east|\b[xy]", c.key)]
    if usual is ELEVATION and found[0].is_named(_SECOND_BEST) and rivals:
        table.warnings.append(
            f"{found[0].label} is taken as the elevation of the sea; --column picks from {_choices(rivals)}"
        )
    elif re.search(r"[(\[](swell|wind)|height ?[(\[]max", found[0].title, re.I):
        table.warnings.append(f"{found[0].label} is taken as the wave height; --column picks another")
    elif not table.ndbc:
        table.notes.append(f"read the column {found[0].label}; --column picks another")
    return found[0]


def note_several_stations(table: Table, used: Flags) -> None:
    for column in table.columns:
        if re.fullmatch(_STATION, column.key) and column.cells.dtype.kind != "M":
            names = column.cells[used & (column.cells != "" if column.is_text else column.cells > 0)]
            if (names != names[:1]).any():
                table.notes.append(
                    f"{column.label} is not the same in every row, but all rows are read as one series"
                )
                table.warnings.append(
                    f"several stations are mixed; choose one by {column.label} with --where"
                )


def _choices(columns: list[Column]) -> str:
    """By name, and by number where the name is lacking or shared."""
    counts = Counter(column.title for column in columns)
    return listed(
        [
            f"{c.number}" if not c.title else f"{c.number} ({c.label})" if counts[c.title] > 1 else c.label
            for c in columns
        ]
    )


def _is_empty(column: Column) -> bool:
    return all(map(is_blank, column.sample())) if column.is_text else bool(np.isnan(column.cells).all())


def _counts_rows(column: Column) -> bool:
    if column.number > 1 or column.key not in ("", "n", "i") or len(column.cells) < 3:
        return False
    counts = (np.arange(start, start + len(column.cells)) for start in (0, 1))
    return any((column.cells == count.astype(column.cells.dtype)).all() for count in counts)
