"""The files of NOAA's National Data Buoy Center: Hm0 and Tz from spectra."""

import re

import numpy as np

from ..._errors import DomainError
from .bytes import lines_of
from .numbers import is_number, strict_numbers
from .table import TEXT, Column, Floats, Table

_PLAIN = re.compile(r"\d{1,9}(\.\d*)?|\.\d+", re.ASCII)
_FREQUENCY = re.compile(r"0?\.\d+")
_NO_DENSITY = 999.0
BANDS_HEADER = re.compile(rb"(?im)^#?YY(YY)?\s+MM\s+DD\s+hh.*\n#?\s*freq\w*\s+band_?width\s+energy")
_CENTRES = np.r_[
    0.02, 0.0325 + 0.005 * np.arange(13), 0.1 + 0.01 * np.arange(26), 0.365 + 0.02 * np.arange(7)
]


def with_sea_states(table: Table, source: str) -> Table:
    """A table of spectra as its times, Hm0 and Tz. Any other table is left as it is."""
    titles = [column.title for column in table.columns]
    if titles[1:4] != ["MM", "DD", "hh"]:
        return table
    dates = table.columns[: 5 if titles[4:5] == ["mm"] else 4]
    bins = table.columns[len(dates) :]
    if "Sep_Freq" in titles:
        # In real time each density is followed by its frequency, in brackets.
        labels, bins = [np.strings.strip(c.cells.astype(TEXT), "()") for c in bins[2::2]], bins[1::2]
        labels = [cells[(cells != "NaN") & (cells != "")] for cells in labels]
        if len(labels) != len(bins) or any(not cells.size or (cells != cells[0]).any() for cells in labels):
            raise DomainError("the frequencies change from row to row")
        names = [cells[0] for cells in labels]
    elif any(title.startswith("(freq") for title in titles):
        raise DomainError("this NDBC file holds directions, not spectral densities")
    else:
        names = titles[len(dates) :]
    if len(names) < 3 or not all(map(_FREQUENCY.fullmatch, names)):
        return table
    frequencies = np.array(names, float)
    every = np.ones(len(table), bool)
    density = np.column_stack([strict_numbers(table, column, ".", frozenset(), every) for column in bins])
    density[(density == _NO_DENSITY) | (density == 9999) | (density < 0) | np.isinf(density)] = np.nan
    density[(density == 99).all(axis=1)] = np.nan
    known = density[np.isfinite(density)]
    if re.search(r"(^|[/\\])\w{5}[dijk]\d{4}\.txt", source) or (known.any() and not (known % 1).any()):
        raise DomainError("this NDBC file holds directions or their coefficients, not spectral densities")
    return from_spectra(Table(dates, table.lines, notes=table.notes), frequencies, density)


def from_spectra(times: Table, frequencies: Floats, density: Floats) -> Table:
    """The table of times, with Hm0 and Tz from a row of densities for each."""
    frequencies = _unrounded(frequencies)
    if (np.diff(frequencies) <= 0).any():
        raise DomainError("the frequencies of the spectrum do not rise")
    widths = band_widths(frequencies)
    return _sea_states(times, density @ widths, density @ (widths * frequencies**2))


def banded_table(data: bytes) -> Table:
    """The five-day spectra: a line with the time and the number of bands, and then a line for each band."""
    blocks: list[tuple[int, list[float], list[list[float]]]] = []
    for number, line in enumerate(lines_of(data), 1):
        if (words := line.split()) and is_number(words[0]):
            row = [float(word) if _PLAIN.fullmatch(word) else np.nan for word in words]
            if len(words) == 6 and words[0].isdigit():
                blocks.append((number, row, []))
            elif blocks and (len(words) > 3 or (len(words) == 3 and line.endswith("\n"))):
                blocks[-1][2].append(row[:3])
    if not blocks:
        raise DomainError("this NDBC file of spectra has no line with a time and a number of bands")
    moments = np.full((2, len(blocks)), np.nan)
    for at, (_, first, bands) in enumerate(blocks):
        if len(bands) == first[5] > 0:
            frequencies, widths, density = np.array(bands).T
            if ((density != _NO_DENSITY) & (density != 9999)).all():
                moments[:, at] = density @ widths, density @ (widths * _unrounded(frequencies) ** 2)
    parts = zip(
        ("YYYY", "MM", "DD", "hh", "mm"), np.array([first[:5] for _, first, _ in blocks]).T, strict=True
    )
    dates = [Column(number, title, cells) for number, (title, cells) in enumerate(parts, 1)]
    return _sea_states(Table(dates, np.array([number for number, *_ in blocks])), *moments)


def _unrounded(frequencies: Floats) -> Floats:
    """Real-time files write the centre 0.0325 Hz as 0.033, which would spoil the widths of the bands."""
    nearest = _CENTRES[np.abs(frequencies[:, None] - _CENTRES).argmin(axis=1)]
    return nearest if (np.abs(nearest - frequencies) < 0.00051).all() else frequencies


def _sea_states(table: Table, m0: Floats, m2: Floats) -> Table:
    """The table of times, with Hm0 and Tz from these spectral moments."""
    dates = table.columns
    tz = np.sqrt(np.divide(m0, m2, out=np.full_like(m0, np.nan), where=m2 > 0))
    states = [Column(len(dates) + 1, "Hm0", 4 * np.sqrt(m0), "m"), Column(len(dates) + 2, "Tz", tz, "s")]
    notes = [*table.notes, "Hm0 and Tz are computed from the spectral densities"]
    return Table(dates + states, table.lines, ndbc=True, notes=notes)


def band_widths(centres: Floats) -> Floats:
    """The widths of bands that touch and are centred on these frequencies, or else reach halfway."""
    steps = np.diff(centres)
    even = np.flatnonzero(np.isclose(steps[1:], steps[:-1]))
    if even.size:
        # Two neighbours' widths add up to twice their distance, so one known width gives them all.
        signs = (-1.0) ** np.arange(len(centres))
        alternating = np.concatenate([[0], np.cumsum(2 * steps * signs[1:])])
        known = even[0] + 1
        widths = signs * (alternating - alternating[known] + signs[known] * steps[known])
        if (widths > 0).all() and np.allclose(widths[even + 1], steps[even]):
            # NDBC's band at 0.02 Hz stands apart from the others, and is 0.01 Hz wide.
            return np.where(centres < 0.021, np.minimum(widths, 0.01), widths)
    return np.gradient(centres)
