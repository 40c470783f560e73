"""What `lambdify(..., compiled=True)` returns: a numba kernel first, and `Function` for the rest."""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from sympy import Expr, Symbol

from .._arrays.checks import Floats, Result
from ..compiled._shared import Kernel, checked_workers, in_shares, is_compiling, make_callable_in_numba
from .function import Function
from .programs import Style, program_text


class CompiledFunction(Function):
    def __init__(self, expression: Expr, symbols: list[Symbol]) -> None:
        super().__init__(expression, symbols)
        source, names = program_text(expression, symbols, self._budget, Style(float, powers_by_exp=True))
        # A routine of scipy's is reached through a partial, which numba cannot call.
        has_kernel = symbols and not any(isinstance(each, partial) for each in names.values())
        self._kernel = Kernel(source, names, len(symbols)) if has_kernel and is_compiling() else None
        make_callable_in_numba(self, self._kernel, len(symbols))

    def __call__(self, *values: ArrayLike, workers: int = 1) -> Result:
        return self._by(partial(self._in_kernel, checked_workers(workers)), values)

    def _in_kernel(self, workers: int, columns: list[Floats], size: int) -> Floats:
        if (kernel := self._kernel) is None:
            return self._on_columns(columns, size)
        result, columns = np.empty(size), [np.require(column, float, ["C", "A"]) for column in columns]

        def fill(rows: slice) -> Any:
            return kernel.on_columns(tuple(column[rows] for column in columns), result[rows])

        if in_shares(fill, size, workers):
            rows = np.flatnonzero(np.isnan(result))
            result[rows] = self._on_columns([column[rows] for column in columns], rows.size)
        return result
