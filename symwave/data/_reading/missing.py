"""Numbers that stand for no value, told from true values that happen to equal them."""

import numpy as np

from .._files.sources import Options
from .._files.table import Column, Flags, Floats, Table, counted

_NINES = [float(f"{'9' * before}.{'9' * after}") for before in range(1, 20) for after in range(7)]
_INTEGER_ENDS = [end for bits in (15, 31) for end in (2**bits - 1, 1 - 2**bits, -(2**bits), 2 * 2**bits - 1)]
# In single precision, eight nines or more are a power of ten.
_CODES = np.array([*_NINES, *(10.0**power for power in range(8, 19))])
_CODES = np.concatenate([_CODES, -_CODES, _INTEGER_ENDS])
# NDBC fills each column with nines that no true value of it reaches.
_NDBC_CODES = {
    **dict.fromkeys(("WSPD", "GST", "WVHT", "DPD", "APD", "VIS", "PTDY", "TIDE"), 99),
    **dict.fromkeys(("WD", "WDIR", "MWD", "GDR", "ATMP", "WTMP", "DEWP"), 999),
    **dict.fromkeys(("BAR", "PRES"), 9999),
}
# Fill values of netCDF and GRIB are larger than this.
_FILL = 1e19
# Values whose median is above this are no wave heights in metres.
_ROUGHEST_MEDIAN = 25
_MILLIMETRES = ("mm", "millim")
_SMALL_UNITS = ("cm", "centim", *_MILLIMETRES)


def without_own_codes(table: Table, column: Column, values: Floats, options: Options) -> tuple[Floats, bool]:
    """NaN for the code that the archive gives this column, and whether it gives one."""
    code = _NDBC_CODES.get(column.title) if table.ndbc else None
    if code is None:
        return values, False
    absent = ((values >= code) | (values <= -99)) & ~np.isin(values, list(options.keep))
    return np.where(absent, np.nan, values), True


def missing_values(
    values: Floats, options: Options, *, unit: str, heights: bool, coded: Flags | bool = False
) -> tuple[Flags, list[str]]:
    """Which values are missing, and a sentence on each code that was met.

    `heights` cannot be negative. Values that are `coded` had a code of their own, so no other is sought.
    """
    kept = np.isin(values, list(options.keep))
    missing = ~((values > -_FILL) & (values < _FILL)) | np.isin(values, list(options.missing))
    notes = []
    if heights and (negative := (values < 0) & ~missing & ~kept).any():
        missing |= negative
        notes.append(f"{counted(negative.sum(), 'negative height')} taken as missing")
    suspect = ((values >= 99) | (values <= -9)) & ~(missing | kept | coded)
    suspect[suspect] = np.isin(values[suspect], _CODES)
    if not suspect.any():
        return missing, notes
    others = values[~missing & ~suspect]
    # No sea has been 99 metres or 99 feet high.
    in_large_units = heights and not unit.lower().startswith(_SMALL_UNITS)
    if not others.size or (in_large_units and (unit or np.median(others) < _ROUGHEST_MEDIAN)):
        return missing | np.isin(values, values[suspect]), notes
    for code, count in zip(*np.unique(values[suspect], return_counts=True), strict=True):
        met = f"{counted(count, 'value')} of {_in_full(code)}"
        if not _is_plausible(code, count, others, unit.lower()):
            missing |= values == code
            notes.append(f"{met} taken as missing; if it is a true value, give --keep={_in_full(code)}")
        elif abs(code) > 100 or not others.min() < code < others.max():
            notes.append(f"{met} kept as true; if it marks a missing value, give --missing={_in_full(code)}")
    return missing, notes


def _in_full(value: float) -> str:
    """With every digit, so that it finds the value again when it is given as an option."""
    return repr(float(value)).removesuffix(".0")


def _is_plausible(code: float, count: int, others: Floats, unit: str) -> bool:
    small_unit = unit.startswith(_SMALL_UNITS)
    low, high = others.min(), others.max()
    if others.size >= 20:
        # One wild value must not make room for a code.
        second = np.partition(others, [1, -2])[[1, -2]]
        if high - low > 3 * (second[1] - second[0]):
            low, high = second
    beyond = max(low - code, code - high)
    if abs(code) > 100:
        # 999 mm is an ordinary level, but 999 cm is a rare one.
        ordinary = abs(code) < 1000 and unit.startswith(_MILLIMETRES)
        reach = max(0.02 * abs(code), 0.5 * (high - low) * ordinary)
    elif abs(code) < 10:
        reach = high - low if small_unit else 0.5 * (high - low) if low < 0 else 0
    elif small_unit:
        reach = np.inf if code > high else max(25, 1.5 * (high - low))
    else:
        reach = max(25, (0.5 if np.median(others) < _ROUGHEST_MEDIAN else 1.5) * (high - low))
    if beyond > reach or (code % 1 and not (others % 1).any()):
        return False
    # A code piles up, where a true value is about as common as its neighbours.
    distinct, counts = np.unique(others, return_counts=True)
    return bool(count < 5 + 10 * counts[np.argsort(np.abs(distinct - code))[:10]].max())


def doubtful_top(values: Floats, notes: list[str]) -> list[str]:
    """A warning if the largest value is a code that one of these notes says was kept."""
    top = _in_full(values.max())
    if not any(note.endswith(f"--missing={top}") for note in notes):
        return []
    return [f"the largest value, {top}, may be a code for a missing one; if it is, give --missing={top}"]


def unmet_codes(values: Floats, options: Options) -> list[str]:
    named = [("--missing", options.missing), ("--keep", options.keep)]
    unmet = [(flag, code) for flag, codes in named for code in sorted(codes) if code not in values]
    return [f"no value is {code:.15g}, which {flag} names" for flag, code in unmet]


def wild_value_note(values: Floats) -> list[str]:
    """A sentence on a largest value that is far above the rest. It may be true, so it stays."""
    top = values.max()
    rest = values[values < top]
    if rest.size < 5 or top - rest.max() <= max(3 * np.ptp(rest), 0.5 * abs(rest.max())):
        return []
    return [
        f"the largest value, {_in_full(top)}, is far above the next, {rest.max():g};"
        f" if it marks a missing value, give --missing={_in_full(top)}"
    ]
