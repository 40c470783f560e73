"""From measurements to return values, by every method that the data allow."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import timedelta
from importlib import resources
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._errors import DomainError
from ...estimators._shared import Definition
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
    threshold: float | None = None,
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
    """Return values with confidence limits, from a series of measurements or a list of maxima.

    By default every method runs that the data allow. Values with no times are taken as annual maxima.
    docs/topics/extremes.md compares the methods.

    Parameters
    ----------
    source : Series, path, list of paths, array_like or pandas object
        A `data.Series`, or what `data.read_series` takes. The options from `column` on are that function's,
        and do not apply to a series that has been read.
    method : str or list of str, optional
        One or more of "annual", "monthly", "weissman", "exponential", "pickands", "distribution", "battjes",
        "gev" and "gpd", or "all".
    period : array_like, default 50
        One return period in years, or up to 50. Each is at most 1e9, and above 1 by "maxima" or at least 0.05
        by "rate".
    level : float, default 0.95
        The confidence level, above 0 and below 1. The limits leave equal chances on each side.
    k : int, default 10
        The number of storms for Weissman's method, from 2 to 1,000.
    threshold : float, optional
        The threshold of the method "gpd", in the unit of the data. By default the 4 sqrt(n) highest of n
        storm peaks lie above it, but at most half of them.
    separation : str or float or timedelta, default "48h"
        The least time between storm peaks, from 10 minutes to a year. A number is in seconds.
    min_coverage : float, default 0
        A share of the time, from 0 to 1. Years and months with less give no maximum; the other methods still
        use their values.
    year_start : int, default 1
        The month that a year starts in, from 1 to 12. With the default, a season that spans New Year starts
        at its first month.
    life : float, default 25
        The years, above 0, for the chance that the true return value is exceeded.
    definition : {"maxima", "rate"}, default "maxima"
        By "maxima" a year's maximum exceeds the value with probability 1 / period. By "rate" the value is
        exceeded once in `period` years on average.
    law : str, default "gumbel"
        The law of the method "distribution": "gumbel", or "weibull" or "lognormal" with three parameters.
    seed : int, default 0
        The seed, from 0, of the monthly bootstrap and of the tests.
    months : int, str or list, optional
        The season to give values for, such as [12, 1, 2] or "Dec-Feb".
    average : str or float or timedelta, optional
        Take means over this time first, from 10 minutes to a day, such as "3h". A number is in seconds.
    drop_jumps : bool, default False
        Leave out spikes that no sea can make. They become gaps.
    times : array_like, optional
        The date and time of each value of an array.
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
    Extremes
        The `estimates` in the unit of the data, the `preferred` method, and warnings.

    Raises
    ------
    DomainError
        If the input is bad, or a `method` that is named cannot run.

    References
    ----------
    Carter & Challenor 1981, sections 4 and 6 to 8; Challenor 1982.

    Examples
    --------
    >>> import symwave
    >>> maxima = [8.1, 9.4, 7.6, 10.9, 8.8, 9.0, 7.9, 12.2, 8.5, 9.7]  # synthetic
    >>> best = symwave.extremes(maxima, level=0.9).estimates[0]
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
    """Twelve synthetic years of Hs and Tz, every six hours, with gaps. They measure no real sea.

    Returns
    -------
    Series
        Hs in metres as its `values`, with `times`, and `tz` in seconds.

    Examples
    --------
    >>> from symwave import data
    >>> series = data.example_series()
    >>> print(series.values.size, series.values.max(), series.unit)
    17336 8.31 m
    """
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
