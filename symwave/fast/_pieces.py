"""One law at very many heights, from short polynomial pieces that are fitted and tested on the spot."""

from collections.abc import Callable

import numpy as np

from ._kernel import Array

_PIECES_A_UNIT, _DEGREE, _REACH = 256, 5, 40
_AGREEMENT = 1e-13
_AT_ONCE = 2**13
# The pieces keep fewer digits than the law, so shorter arrays go without them.
_FEWEST_POINTS = 2**17
# A piece is fitted at the even ones of these shares of its width, both ends included, and tested at the odd.
_SHARES = (1 - np.cos(np.linspace(0, np.pi, 2 * _DEGREE + 1))) / 2
_TESTED = (1, _DEGREE, 2 * _DEGREE - 1)


def repay(size: int, low: float, high: float) -> bool:
    """Whether so many heights take longer one by one than the pieces take to fit and then to sum."""
    fitted = (min(high, _REACH) - max(low, -_REACH)) * _PIECES_A_UNIT * (_DEGREE + 1 + len(_TESTED))
    return fitted > 0 and size >= max(_FEWEST_POINTS, 2 * fitted)


def in_pieces(law: Callable[[Array], Array], low: float, high: float) -> Callable[[Array], Array]:
    """A quicker `law`, for heights from low to high. Where a piece fails its test, `law` itself is called."""
    first, last = (int(np.floor(np.clip(end, -_REACH, _REACH) * _PIECES_A_UNIT)) for end in (low, high))
    # Heights out of reach fall into a failed piece at each end.
    table = np.pad(_fitted(law, np.arange(first, last + 1)), ((0, 0), (1, 1)), constant_values=np.nan)

    def quicker(x: Array) -> Array:
        share = (x * _PIECES_A_UNIT).clip(first - 1, last + 1)
        start = np.floor(share)
        share -= start
        index = start.astype(np.intp)
        index -= first - 1
        result = table[_DEGREE].take(index, mode="clip")
        for power in range(_DEGREE - 1, -1, -1):
            result *= share
            result += table[power].take(index, mode="clip")
        if np.isnan(result.sum()):
            failed = np.flatnonzero(np.isnan(result))
            result[failed] = law(x[failed])
        return result

    return quicker


def _fitted(law: Callable[[Array], Array], starts: Array) -> Array:
    """The coefficient of each power in each piece; NaN for a piece that fails."""
    # On a binary grid the heights are exact.
    shares = np.round(_SHARES[[*range(0, _SHARES.size, 2), *_TESTED]] * 2**20) / 2**20
    heights = ((starts + shares[:, None]) / _PIECES_A_UNIT).ravel()
    parts = np.array_split(heights, 1 + heights.size // _AT_ONCE)
    values = np.concatenate([law(part) for part in parts]).reshape(shares.size, -1)
    powers, rises = np.vander(shares, _DEGREE + 1, increasing=True), values - values[0]
    table = np.linalg.solve(powers[: _DEGREE + 1], rises[: _DEGREE + 1])
    error = np.abs(powers @ table - rises).max(axis=0)
    table[0] = values[0]
    # A piece in which the law changes much could hide a bend near its smaller end.
    passed = (error <= _AGREEMENT * values[0]) & (np.abs(rises).max(axis=0) <= values[0] / 4)
    # Just below 1, rounding could lift a probability above it.
    passed &= (values == 1).all(axis=0) | (np.abs(values - 1).min(axis=0) > 10 * _AGREEMENT)
    return np.where(passed, table, np.nan)
