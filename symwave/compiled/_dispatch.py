"""From a quantity to its kernel. `fast` checks the arguments, and takes the points that are left."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from typing import Any

import numba
import numpy as np
from numpy.typing import ArrayLike

from .. import fast
from .._arrays import Array
from .._arrays.checks import Floats, Result
from .._base.forking import available_cores
from .._errors import DomainError
from ..fast._shared import Method, apply
from ._generated import checked
from ._kernels import on_columns

# Fewer points do not repay the start of a thread.
_LEAST_SHARE = 2**15


def value_of(name: str, values: tuple[ArrayLike, ...], out: Floats | None, workers: int) -> Result:
    """The value of a quantity at arguments as users give them."""
    workers = checked_workers(workers)
    if name not in checked.NAMES or not is_compiling():
        return getattr(fast, name)(*values, out=out)
    return apply(name, _method(name, workers), values, out)


def is_compiling() -> bool:
    return not numba.config.DISABLE_JIT


def checked_workers(workers: Any) -> int:
    is_whole = isinstance(workers, int | np.integer) and not isinstance(workers, bool)
    if not (is_whole and (workers > 0 or workers == -1)):
        raise DomainError(f"workers must be a positive integer, or -1 for every core, not {workers!r}")
    return int(workers)


@cache
def _method(name: str, workers: int) -> Method:
    fill = partial(_fill, name, workers)
    return Method(partial(_short, name), one=partial(_one, name), clip=False, fill=fill)


def _short(name: str, *values: Any) -> Array:
    columns = tuple([np.asarray(each, float).ravel() for each in values])
    result = np.empty(max(map(len, columns)))
    on_columns(name)(columns, result)
    return result


def _one(name: str, *values: float) -> float:
    return _short(name, *values).item()


def _fill(name: str, workers: int, result: Array, values: list[Array]) -> None:
    """`values` are numbers, or flat arrays as long as the result."""
    kernel, columns = on_columns(name), [np.require(each, float, ["C", "A"]).ravel() for each in values]

    def fill(rows: slice) -> bool:
        return kernel(tuple(each[rows] if each.size > 1 else each for each in columns), result[rows])

    if in_shares(fill, result.size, workers):
        rows = np.flatnonzero(result == np.inf)
        result[rows] = getattr(fast, name)(*(each[rows] if each.size > 1 else each for each in columns))


def in_shares(fill: Callable[[slice], bool], size: int, workers: int) -> bool:
    """Have each thread fill its share of the rows. The result says whether any left a point."""
    threads = 1 if workers == 1 else min(available_cores(), size // _LEAST_SHARE)
    if (threads := threads if workers < 0 else min(threads, workers)) <= 1:
        return fill(slice(None))
    share = -(-size // threads)
    with ThreadPoolExecutor(threads) as pool:
        return max(pool.map(fill, [slice(start, start + share) for start in range(0, size, share)]))
