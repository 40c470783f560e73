"""Correct digits in bands of each argument and of the true value, and the bands that explain the failures."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from .._language.ranges import Range
from ._points import Point
from ._results import AuditRegion

Rows = NDArray[np.bool_]

_MOST_DIGITS = 16
_UNIT_CUTS = (1e-3, 0.999)
_CUTS = (-5, 0, 5, 10, 100, 1e6, 1e12)
_VALUE_CUTS = (1e-100, 1e-16, 1e-3)
_BINS, _LEAST_SHARE = 10, 0.08
_MOST_SPOTS, _PURITY = 4, 0.7


class Regions:
    """`errors` is NaN where there was no number."""

    def __init__(
        self,
        points: Sequence[Point],
        ranges: Mapping[str, Range],
        truths: Sequence[float] | None,
        errors: Sequence[float],
        tolerance: float,
    ) -> None:
        self._errors = np.array(errors, dtype=float)
        self._failed = ~(self._errors <= tolerance)
        self._columns = {name: np.array([point[name] for point in points], dtype=float) for name in ranges}
        groups = [dict(_bands(name, self._columns[name], found)) for name, found in ranges.items()]
        if truths is not None:
            groups.append(dict(_between("true value", np.abs(truths), _VALUE_CUTS)))
        groups = [{text: rows for text, rows in group.items() if rows.any()} for group in groups]
        self._groups = [group for group in groups if len(group) > 1]

    def overall(self) -> AuditRegion:
        return self._region("all", np.ones(self._errors.size, dtype=bool))

    def bands(self) -> tuple[AuditRegion, ...]:
        return tuple(self._region(*band) for group in self._groups for band in group.items())

    def weak_spots(self) -> tuple[AuditRegion, ...]:
        """Bands, or pairs of them, in which most points fail. Each explains the most failures left."""
        candidates = {text: rows for group in self._groups for text, rows in group.items()}
        for first, second in itertools.combinations(self._groups, 2):
            for (one, rows), (other, more) in itertools.product(first.items(), second.items()):
                candidates[f"{one} and {other}"] = rows & more
        pure = {
            text: rows
            for text, rows in candidates.items()
            if rows.any() and self._failed[rows].mean() >= _PURITY
        }
        spots: list[AuditRegion] = []
        left = self._failed.copy()
        while pure and len(spots) < _MOST_SPOTS and self._failed.mean() < _PURITY:
            best = max(
                pure, key=lambda text: (pure[text] & left).sum() - (pure[text] & ~self._failed).sum() / 2
            )
            if (pure[best] & left).sum() < 2:
                break
            spots.append(self._region(best, pure[best]))
            left &= ~pure.pop(best)
        return tuple(spots)

    def driver(self) -> str | None:
        """The argument whose size explains the most of the variance of the errors' ranks, if it is much."""
        # Errors within the tolerance count as equal, and so do those that agree to three digits.
        errors = [float(f"{error:.2e}") for error in np.nan_to_num(self._errors, nan=math.inf)]
        ranks = _ranks(np.where(self._failed, errors, 0))
        if not (ranks.size and ranks.var()):
            return None
        shares = {}
        for name, values in self._columns.items():
            bins = (_ranks(values) * min(_BINS, values.size // _BINS) / values.size).astype(int)
            means = np.bincount(bins, ranks)[bins] / np.bincount(bins)[bins]
            shares[name] = means.var() / ranks.var()
        best = max(shares, key=shares.__getitem__)
        return best if shares[best] >= _LEAST_SHARE else None

    def _region(self, condition: str, rows: Rows) -> AuditRegion:
        errors = self._errors[rows]
        digits = np.floor(-10 * np.log10(np.nan_to_num(errors, nan=1).clip(10.0**-_MOST_DIGITS, 1))) / 10 + 0
        numbers = errors[~np.isnan(errors)]
        return AuditRegion(
            condition=condition,
            points=errors.size,
            failed=int(self._failed[rows].sum()),
            fewest_digits=float(min(digits, default=0)),
            median_digits=float(np.median(digits)) if errors.size else 0.0,
            peak_error=float(numbers.max()) if numbers.size else None,
            rms_error=math.hypot(*(numbers / math.sqrt(numbers.size))) if numbers.size else None,
        )


def _ranks(values: NDArray[np.float64]) -> NDArray[np.float64]:
    """How many values lie below each, with half of those that equal it."""
    ordered = np.sort(values)
    return (ordered.searchsorted(values) + ordered.searchsorted(values, "right") - 1) / 2


def _bands(name: str, values: NDArray[np.float64], found: Range) -> Iterator[tuple[str, Rows]]:
    if found.cases:
        yield from ((f"{name} = {_text(float(case))}", values == float(case)) for case in found.cases)
        return
    is_unit = found.low is not None and found.high is not None and found.low >= 0 and found.high <= 1
    # The ends of a unit range are limits of the formula, and the first of a count is its simplest case.
    ends = (0, 1) if is_unit else (values.min(initial=math.inf),) if found.integer else ()
    inner = np.where(np.isin(values, ends), np.nan, values)
    yield from ((f"{name} = {_text(end)}", values == end) for end in ends[:1])
    yield from _between(name, inner, _UNIT_CUTS if is_unit else _CUTS, ends if is_unit else ())
    yield from ((f"{name} = {_text(end)}", values == end) for end in ends[1:])


def _between(
    name: str, values: NDArray[np.float64], cuts: Sequence[float], ends: Sequence[float] = ()
) -> Iterator[tuple[str, Rows]]:
    known = values[~np.isnan(values)]
    inside = [cut for cut in cuts if known.size and known.min() < cut <= known.max()]
    first, last = ends or (-math.inf, math.inf)
    for low, high in itertools.pairwise([first, *inside, last]):
        if high == math.inf:
            text = f"{name} >= {_text(low)}" if inside else f"any other {name}"
        else:
            below = "" if low == -math.inf else f"{_text(low)} {'<' if low == first else '<='} "
            text = f"{below}{name} < {_text(high)}"
        yield text, (values >= low) & ((values < high) | (high == math.inf))


def _text(value: float) -> str:
    return f"{value:.6g}".replace("e+0", "e").replace("e+", "e").replace("e-0", "e-")
