"""The quantities that have a kernel but no closed form, by the iterations and fits of `fast`.

This is the little of Python that `_lanes` translates. NaN leaves a point to `fast`.
"""

from math import floor, inf, nan, sqrt

from ..fast._shared import RANKS, SPLIT
from ._cells import CELLS, FEW_ALONG_N, MANY_ALONG_N, deviations, means
from ._elementary import exp, log, log1p
from ._generated import forms
from ._instructions import in_cell

# A step of this size leaves only rounding: Halley's method cubes the error, and Newton's squares it.
_LAST_HALLEY_STEP, _LAST_NEWTON_STEP = 1e-5, 1e-9
_MOST_HALLEY_STEPS, _MOST_NEWTON_STEPS = 5, 100
# Below this lower tail the textbook's form cancels, and one step on the stable form follows.
_LOW = 0.04


def _level(above: float, below: float, eps: float) -> float:
    """The level that one crest exceeds and stays below with these probabilities. NaN in the far tails."""
    if eps == 0 and above > 1e-280 and below > 1e-280:
        return sqrt(-2 * (log(above) if above < below else log1p(-below)))
    if above > 1e-280 and below > 1e-4:
        x = forms.crest_guess(above, eps)
        steps = 0.0
        while steps < _MOST_HALLEY_STEPS:
            step = forms.crest_step(x, eps, above if above < below else below, 1 if above < below else -1)
            x = x + step
            if abs(step) < _LAST_HALLEY_STEP and abs(step) < _LAST_HALLEY_STEP * (abs(x) + eps):
                if below < _LOW:
                    x = x + forms.low_step(x, eps, below)
                return x
            steps = steps + 1
    return nan


def _far_level(log_above: float, log_below: float, eps: float) -> float:
    """The same from the logarithms, however far out it lies."""
    if eps == 0:
        return sqrt(-2 * log_above) if log_above < -1e-300 else nan
    side = 1 if log_above < log_below else -1
    log_tail = log_above if log_above < log_below else log_below
    x = forms.tail_start(log_tail, eps, side)
    steps = 0.0
    while steps < _MOST_NEWTON_STEPS and abs(x) < inf:
        step = forms.tail_step(x, log_tail, eps, side)
        x = x + step
        if abs(step) <= _LAST_NEWTON_STEP * (eps + abs(x)):
            return x
        steps = steps + 1
    return nan


def _odds(tail: float, n: float, rank: float, side: float) -> float:
    """ln(q / F) at the level where one tail of the rank-th highest has the given probability."""
    log_tail = log(tail)
    if rank == 1:
        return forms.odds_start(-log1p(-tail) if side > 0 else -log_tail, n)
    # -n ln F follows nearly a gamma law. Its mean serves on one side, and Chernoff's bound on the other.
    total = rank if side > 0 else rank + sqrt(-2 * rank * log_tail) - log_tail
    odds = forms.odds_start(total, n - (rank - 1) / 2)
    steps = 0.0
    while steps < _MOST_NEWTON_STEPS and abs(odds) < inf:
        step = forms.odds_step(odds, log_tail, n, rank, side)
        odds = odds + step
        if abs(step) <= _LAST_NEWTON_STEP * (1 + abs(odds)):
            return odds
        steps = steps + 1
    return nan


def _crest_quantile(side: float, p: float, eps: float) -> float:
    """The level with p above it (side 1) or below it (side -1)."""
    x = _level(p if side > 0 else 1 - p, 1 - p if side > 0 else p, eps)
    if abs(x) < inf:
        return x
    return _far_level(log(p) if side > 0 else log1p(-p), log1p(-p) if side > 0 else log(p), eps)


def _highest_quantile(side: float, p: float, n: float, eps: float, rank: float) -> float:
    odds = _odds(1 - p if p > 0.5 else p, n, rank, -side if p > 0.5 else side)
    ratio = exp(odds)
    x = _level(ratio / (1 + ratio), 1 / (1 + ratio), eps)
    if abs(x) < inf:
        return x
    return _far_level(forms.log_share(odds), forms.log_share(-odds), eps)


def _fitted(is_mean: float, count: float, eps: float, rank: float) -> float:
    """The mean or the deviation, from the cell of `_cells` that holds count = n - rank + 1 and eps."""
    x = forms.many_along_n(count)
    y = forms.many_along_eps(eps)
    if count < SPLIT:
        x = forms.few_along_n(count)
        y = forms.few_along_eps(eps)
    rows = FEW_ALONG_N if count < SPLIT else MANY_ALONG_N
    columns = CELLS / rows
    x = x * rows
    y = sqrt(1 - y if y < 1 else 0) * columns
    row = floor(x if x < rows else rows - 1) if x > 0 else 0
    column = floor(y if y < columns else columns - 1)
    cell = CELLS * (2 * rank - (2 if count < SPLIT else 1)) + columns * row + column
    x = 2 * (x - row) - 1
    y = 2 * (y - column) - 1
    value = in_cell(means, cell, x, y) if is_mean == 1 else in_cell(deviations, cell, x, y)
    return value if rank <= RANKS else nan


def crest_ppf(p: float, eps: float) -> float:
    return _crest_quantile(-1, p, eps)


def crest_isf(p: float, eps: float) -> float:
    return _crest_quantile(1, p, eps)


def highest_ppf(p: float, n: float, eps: float, rank: float) -> float:
    return _highest_quantile(-1, p, n, eps, rank)


def highest_isf(p: float, n: float, eps: float, rank: float) -> float:
    return _highest_quantile(1, p, n, eps, rank)


def highest_mean(n: float, eps: float, rank: float) -> float:
    return 0 if eps == 1 and n == 2 * rank - 1 else _fitted(1, n - (rank - 1), eps, rank)


def highest_std(n: float, eps: float, rank: float) -> float:
    return _fitted(0, n - (rank - 1), eps, rank)


def wave_number(f: float, depth: float, gravity: float) -> float:
    return forms.solved_wave_number(f, depth, gravity)
