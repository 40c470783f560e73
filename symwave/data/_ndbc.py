"""The files of NOAA's National Data Buoy Center: Hm0 and Tz from spectra."""

import re

import numpy as np

from .._errors import DomainError
from ._numbers import strict_numbers
from ._table import TEXT, Column, Floats, Table

_FREQUENCY = re.compile(r"0?\.\d+")
_NO_DENSITY = 999.0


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
    if (np.diff(frequencies) <= 0).any():
        raise DomainError("the frequencies of the spectrum do not rise")
    every = np.ones(len(table), bool)
    density = np.column_stack([strict_numbers(table, column, ".", frozenset(), every) for column in bins])
    density[(density == _NO_DENSITY) | (density == 9999) | (density < 0) | np.isinf(density)] = np.nan
    density[(density == 99).all(axis=1)] = np.nan
    known = density[np.isfinite(density)]
    if re.search(r"(^|[/\\])\w{5}[dijk]\d{4}\.txt", source) or (known.any() and not (known % 1).any()):
        raise DomainError("this NDBC file holds directions or their coefficients, not spectral densities")
    widths = band_widths(frequencies)
    m0, m2 = density @ widths, density @ (widths * frequencies**2)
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
