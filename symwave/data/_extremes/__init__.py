"""From measurements to return values, by every method that the data allow."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import timedelta
from importlib import resources
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._errors import DomainError
from ...estimators._common import Definition
from .._files.sources import Codes
from .._reading.conditions import Where
from .._reading.provenance import lasting, recorded
from .._reading.read import read_series
from .._reading.series import Series
from .analysis import analysed
from .options import checked_options
from .results import Extremes


def extremes(
    source: Any,
    *,
    method: str | Iterable[str] | None = None,
    period: ArrayLike = 50,
    level: float = 0.95,
    k: int = 10,
    separation: str | float | timedelta = "48h",
    min_coverage: float = 0,
    year_start: int = 1,
    life: float = 25,
    definition: Definition = "maxima",
    law: str = "gumbel",
    seed: int = 0,
    months: int | str | Iterable[int | str] | None = None,
    average: str | float | timedelta | None = None,
    drop_jumps: bool = False,
    times: ArrayLike | None = None,
    column: str | int | None = None,
    date_order: str | None = None,
    missing: Codes = (),
    keep: Codes = (),
    decimal: str | None = None,
    sheet: str | None = None,
    where: Where = None,
) -> Extremes:
    """Return values with confidence limits, for one `period` in years or several. See
    docs/topics/extremes.md.

    `source` is a `Series`, or what `read_series` takes, which also has the arguments from `column` on.
    `times` dates the values of an array. Values with no times are taken as annual maxima.

    `months`, such as [12, 1, 2] or "Dec-Feb", gives the values of one season. `average`, such as "3h", takes
    means over that time first. `drop_jumps` leaves out spikes that no sea can make.

    By default every method runs that the data allow. A `method` that is named and cannot run raises
    `DomainError`: "annual", "monthly", "weissman", "exponential", "pickands", "distribution" or "battjes".

    >>> best = extremes([8.1, 9.4, 7.6, 10.9, 8.8, 9.0, 7.9, 12.2, 8.5, 9.7], level=0.9).estimates[0]
    >>> print(f"{best.method} {best.value:.2f} {best.lower:.2f} {best.upper:.2f}")
    annual 12.43 11.17 15.90
    """
    given = {name: lasting(value) for name, value in locals().items()}
    options = checked_options(given, extremes.__kwdefaults__ or {})
    reading = recorded(given, read_series)
    if isinstance(source, Series):
        if times is not None or any(item not in (None, []) for item in reading.values()):
            raise DomainError("this series has been read already, so the options for reading do not apply")
        return analysed(source, options, reading)
    source = given["source"] if times is None else _dated(source, times)
    series = read_series(source, **{name: given[name] for name in reading})
    series = series if times is None else replace(series, source="the array", column="")
    return analysed(series, options, reading)


def example_series() -> Series:
    """Twelve synthetic years of Hs and Tz, every six hours, with gaps. They measure no real sea."""
    with resources.as_file(resources.files(__name__) / "synthetic.csv.gz") as path:
        series = read_series(path)
    note = "These data are synthetic, and describe no real sea"
    files = tuple(replace(file, name="synthetic.csv.gz") for file in series.files)
    return replace(series, files=files, source="the synthetic example", notes=(note, *series.notes))


def _dated(values: Any, times: Any) -> Any:
    import pandas as pd

    if np.ndim(values) != 1 or np.shape(times) != np.shape(values):
        raise DomainError("times must go with an array of values, one time for each")
    return pd.DataFrame({"time": pd.Index(times), "value": pd.Series(values).array})
