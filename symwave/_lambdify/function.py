"""The function that `lambdify` returns: quick programs first, and Arb for the points that they leave."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from sympy import Expr, Symbol

from .._arrays.checks import Floats, Result, as_floats, together
from .._base.time_limits import within
from .._errors import DomainError, PrecisionError
from .._expr.quantities import Held
from .._numeric.nearest import nearest_float
from ..catalog._shared import FAST_BUDGET
from ..precise._shared import remembered
from .programs import Style, program

# Each quantity from `fast` may use its whole budget, and differences of them magnify that.
_BUDGET_WITH_QUANTITIES = 1e-9
# The temporary arrays of one block stay in the processor's cache.
_BLOCK = 2**13
_HUGE = 1e50
NUMBERS = frozenset((float, int, np.float64))
_QUICK, _AS_WRITTEN = Style(), Style(by_logarithms=False, finds_unreal=True)
# x86 has eleven more bits, and a far wider range. Elsewhere a long double may be no more than a float64.
_LONG = [style._replace(kind=np.longdouble) for style in (_QUICK, _AS_WRITTEN)] * (
    np.finfo(np.longdouble).nmant in (63, 112)
)
_WITH_ALTERNATIVES = Style(with_alternatives=True)
_FOR_ONE = (Style(float), Style(float, by_logarithms=False), Style(float, with_alternatives=True))


@cache
def _numpy_reports_underflow() -> bool:
    for function, *values in ((np.exp, -730), (np.power, 1e-9, 35.5), (np.multiply, 1e-160, 3e-160)):
        with suppress(FloatingPointError), np.errstate(under="raise"):
            function(np.full(64, float(values[0])), *values[1:])
            return False
    return True


class Function:
    """`fallbacks` is the number of points of the last call that were computed one by one in Arb."""

    def __init__(self, expression: Expr, symbols: list[Symbol]) -> None:
        self.__name__ = "function"
        self._expression, self._symbols = expression, symbols
        self._budget = _BUDGET_WITH_QUANTITIES if expression.has(Held) else FAST_BUDGET
        self._programs: dict[Style, Callable[..., Any]] = {}
        self._may_trap = not expression.has(Held) and _numpy_reports_underflow()
        self.fallbacks = 0
        # The processor seconds that a point may take in Arb, if there is a limit.
        self._timeout: float | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._expression, self._symbols)

    def __call__(self, *values: ArrayLike) -> Result:
        return self._by(self._on_columns, values)

    def _by(self, on_columns: Callable[[list[Floats], int], Floats], values: Sequence[ArrayLike]) -> Result:
        if len(values) != len(self._symbols):
            names = ", ".join(symbol.name for symbol in self._symbols)
            raise DomainError(f"the function takes ({names}), not {len(values)} values")
        if (value := self._at_once(values)) is not None:
            return value
        arrays = together(
            **{s.name: as_floats(v, s.name) for s, v in zip(self._symbols, values, strict=True)}
        )
        shape = arrays[0].shape if arrays else ()
        columns = [array.reshape(-1) for array in arrays]
        with np.errstate(all="ignore"):
            result = on_columns(columns, math.prod(shape))
        return result.reshape(shape)[()]

    def _at_once(self, values: Sequence[Any]) -> np.float64 | None:
        """The value at plain numbers, if float64 alone vouches for it."""
        self.fallbacks = 0
        for style in _FOR_ONE if NUMBERS.issuperset(map(type, values)) else ():
            compute = self._programs.get(style) or self._program(style)
            try:
                value, is_good = compute(*map(float, values))
                if is_good and all(map(math.isfinite, values)):
                    return np.float64(value)
            except (ArithmeticError, ValueError):
                pass
        return None

    def _program(self, style: Style) -> Callable[..., Any]:
        if style not in self._programs:
            self._programs[style] = program(self._expression, self._symbols, self._budget, style)
        return self._programs[style]

    def _run(self, style: Style, columns: list[Floats], size: int) -> tuple[Floats, Any]:
        values, is_good = np.empty(size), np.empty(size, dtype=bool)
        blocks = [slice(start, start + _BLOCK) for start in reversed(range(0, size, _BLOCK))]

        def fill(compute: Callable[..., Any]) -> None:
            while blocks:
                rows = blocks[-1]
                values[rows], is_good[rows] = compute(*[column[rows] for column in cast])
                blocks.pop()

        cast: list[Any] = [column.astype(style.kind, copy=False) for column in columns]
        if style in (_QUICK, _WITH_ALTERNATIVES) and self._may_trap:
            # Until something underflows, the bounds need no terms for that.
            with suppress(FloatingPointError), np.errstate(under="raise"):
                fill(self._program(style._replace(may_underflow=False)))
        if blocks:
            fill(self._program(style))
        for column in columns:
            if not math.isfinite(column @ column):
                is_good &= np.isfinite(column)
        return values, is_good

    def _on_columns(self, columns: list[Floats], size: int) -> Floats:
        result, is_good = self._run(_QUICK, columns, size)
        if is_good.all():
            return result
        for column in columns:
            if (is_nan := np.isnan(column)).any():
                result[is_nan], is_good[is_nan] = np.nan, True
        rows = np.flatnonzero(~is_good)
        # Block by block, as fresh memory for large copies costs more than the formulas do.
        blocks = np.split(rows, range(_BLOCK, rows.size, _BLOCK))
        rows = np.concatenate([self._mend(result, columns, block) for block in blocks])
        self.fallbacks = rows.size

        def finish() -> Floats:
            for row in rows:
                point = {s: float(column[row]) for s, column in zip(self._symbols, columns, strict=True)}
                result[row] = self._in_arb(point, result[row])
            return result

        return (
            within(self._timeout * min(rows.size, 10**4), finish) if self._timeout and rows.size else finish()
        )

    def _mend(self, result: Floats, columns: list[Floats], rows: Any) -> Any:
        """Fill these rows by the slower programs, and give the rows that are still left."""
        for style in (_WITH_ALTERNATIVES, _AS_WRITTEN, *_LONG):
            if not rows.size:
                break
            if style is _WITH_ALTERNATIVES and "where" not in self._program(style).__code__.co_names:
                continue
            left = [column.take(rows) for column in columns]
            values, is_good = self._run(style, left, rows.size)
            if style is _AS_WRITTEN:
                result[rows] = values
                if (far := np.flatnonzero(np.isinf(left).any(axis=0))).size:
                    is_good[far] = self._is_approached([column[far] for column in left], values[far])
            if is_good.all():
                result[rows] = values
                return rows[:0]
            result[rows[is_good]] = values[is_good]
            rows = rows[~is_good]
        return rows

    def _is_approached(self, columns: list[Floats], limits: Floats) -> Any:
        """Whether float64's own value at an infinite argument agrees with a sure one at a huge argument."""
        huge = [np.nan_to_num(column, posinf=_HUGE, neginf=-_HUGE) for column in columns]
        near, is_good = self._run(_QUICK, huge, limits.size)
        is_close = (np.abs(near / limits - 1) < 1e-14) | ((limits == 0) & (np.abs(near) < 1e-20))
        return is_good & (is_close | (np.isinf(limits) & (near * np.sign(limits) > 1e20)))

    def _in_arb(self, point: dict[Symbol, float], rough: float) -> float:
        try:
            value = nearest_float(self._expression, point, remembered)
        except PrecisionError as trouble:
            raise PrecisionError(f"{trouble} at {shown(point)}") from None
        # Arb has no value at a pole, and finds no limit that is approached slowly.
        return rough if math.isnan(value) and np.isinf([rough, *point.values()]).any() else value

    def _by_every_route(self, *values: float) -> Iterator[float]:
        """What the function gives at a point, and what each rewritten form gives if it vouches for it."""
        yield float(self(*values))
        yield np.ravel(self(*([each] for each in values))).item()
        for style in (_QUICK, _AS_WRITTEN):
            with np.errstate(all="ignore"):
                (value,), (is_good,) = self._run(style, [np.array([each]) for each in values], 1)
            if is_good:
                yield float(value)


def shown(point: Mapping[Symbol, Fraction | float]) -> str:
    return ", ".join(f"{symbol} = {float(value)!r}" for symbol, value in point.items())
