"""The four layers of a formula."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

import numpy as np
import sympy
from flint import arb
from mpmath import mpf
from sympy import Expr, Symbol

from .._arrays.checks import Column, as_floats, together
from .._base.forking import cached_property
from .._base.time_limits import within
from .._enclosure import NoBound, enclose, enclose_once
from .._enclosure.values import Unsupported
from .._errors import DomainError, PrecisionError
from .._lambdify import lambdify
from .._lambdify.function import NUMBERS
from .._language.building import as_written, evaluated
from .._language.routes import Lack, second_route
from .._language.signs import has_true_signs
from .._layers import Layers, Values
from .._numeric.evaluator import evaluate
from .._numeric.functions import OutOfReach
from .._numeric.general import GeneralBalls
from .._numeric.searching import is_closed_form
from .._precision import working_digits
from ..catalog import Argument, Constraint
from ..catalog._shared import excludes, tied_names
from ..fast._shared import keeping_labels
from ..precise._shared import remembered
from .values import exact_value, precise_value

_SHARES = (0.37, 0.81, 0.12, 0.061, 0.93, 0.55, 0.0043)


class FormulaLayers(Layers):
    """The expression is as it was written: sympy has simplified nothing that the layers could share."""

    def __init__(
        self,
        expression: Expr,
        symbols: Sequence[Symbol],
        arguments: Sequence[Argument],
        constraints: Sequence[Constraint],
        timeout: float,
    ) -> None:
        self.expression, self.symbols = expression, list(symbols)
        self._arguments, self._constraints, self._timeout = arguments, constraints, timeout

    def symbolic(self) -> Expr:
        """Simplified as sympy builds it, in symbols that assume nothing, unless that is unsafe."""
        plain = {symbol: Symbol(symbol.name) for symbol in self.symbols}
        with working_digits(15):
            with suppress(DomainError):
                if has_true_signs(self.expression):
                    return evaluated(self.expression, plain)
            with sympy.evaluate(False):
                return self.expression.xreplace(plain)

    def precise(self, values: Values, digits: int) -> mpf:
        return precise_value(self.expression, self._point(values), digits)

    def for_floats(self, values: Values, digits: int) -> mpf:
        return precise_value(self.expression, self._point(values), digits, for_floats=True)

    def certified(self, values: Values, digits: int) -> arb:
        point = self._point(values)
        try:
            return enclose(self.expression, point, digits)
        except Unsupported:
            raise
        except OutOfReach as error:
            raise PrecisionError(str(error)) from None
        except NoBound:
            # No ball fixes the digits of 0. That it has a ball at all shows that the formula has a value.
            with suppress(NoBound):
                if enclose_once(self.expression, point, digits).contains(0) and self.exact(values) == 0:
                    return arb(0)
            raise

    def witness(self, values: Values, digits: int) -> arb:
        with suppress(DomainError, PrecisionError):
            return self.certified(values, digits)
        with suppress(ArithmeticError):
            value = second_route(self.expression, self._point(values), digits, general=True)
            if not isinstance(value, Lack):
                return value
        raise PrecisionError("no second route gives the value")

    def exact(self, values: Values) -> Fraction | None:
        return exact_value(self.expression, self._point(values))

    @cached_property
    def is_closed_form(self) -> bool:
        return is_closed_form(self.expression)

    def fast(self, *arrays: Any) -> Any:
        is_plain = NUMBERS.issuperset(map(type, arrays)) and self._surely_allows(arrays)
        if is_plain and (value := self._function._at_once(arrays)) is not None:
            return value
        return keeping_labels(self._on_arrays, dict(zip(map(str, self.symbols), arrays, strict=True)))

    def _surely_allows(self, point: Sequence[Any]) -> bool:
        for index, argument in self._bounded:
            if excludes(argument, point[index], float) or (argument.integer and point[index] % 1):
                return False
        if not self._constraints:
            return True
        named = dict(zip(map(str, self.symbols), point, strict=True))
        return all(
            isinstance(each.broken, Broken)
            and each.broken._on_arrays._at_once([named[name] for name in each.broken.names]) == 0
            for each in self._constraints
        )

    @cached_property
    def _bounded(self) -> list[tuple[int, Argument]]:
        return [(i, a) for i, a in enumerate(self._arguments) if a.integer or (a.low, a.high) != (None, None)]

    @property
    def fallbacks(self) -> int:
        return self._function.fallbacks

    def _on_arrays(self, given: Mapping[str, Any]) -> Any:
        checked = {name: as_floats(value, name) for name, value in given.items()}
        for _, argument in self._bounded:
            Column(argument, checked[argument.name], clip=False)
        columns = dict(zip(checked, together(**checked), strict=True))
        for constraint in self._constraints:
            names = tied_names(constraint)
            if np.any(broken := constraint.broken(*map(columns.get, names))):
                shown = ", ".join(f"{name} = {float(columns[name][broken].flat[0])!r}" for name in names)
                raise DomainError(f"{constraint.text} (got {shown})")
        return self._function(*columns.values())

    @cached_property
    def _function(self) -> Any:
        function = within(self._timeout, self._lambdified)
        function._timeout = self._timeout
        return function

    def _lambdified(self) -> Any:
        """`lambdify` knows nothing of the domain, so it is given points of that where there is one."""
        if self._constraints or any((a.low, a.high) != (None, None) for a in self._arguments):
            for point in self._samples():
                with suppress(DomainError):
                    return lambdify(self.expression, self.symbols, check_at=point)
        return lambdify(self.expression, self.symbols)

    def _samples(self) -> Iterator[list[list[float]]]:
        """Three points, and then each alone, as the formula may have no value at some."""
        points = []
        for start in range(len(_SHARES)):
            point = {}
            for index, argument in enumerate(self._arguments):
                first, last = map(float, argument.span.split(":"))
                value = first + (last - first) * _SHARES[(start + index * (1 + start % 2)) % len(_SHARES)]
                point[argument.name] = float(np.ceil(value)) if argument.integer else value
            if not any(each.broken(*map(point.get, tied_names(each))) for each in self._constraints):
                points.append(list(point.values()))
        yield from [points[:3], *([point] for point in points)] if points else []

    def _point(self, values: Values) -> dict[Symbol, Fraction]:
        return dict(zip(self.symbols, map(Fraction, values), strict=True))


class Broken:
    """Where a condition fails, for exact numbers, floats or arrays. NaN breaks nothing."""

    def __init__(self, test: sympy.Basic) -> None:
        self.test, self._symbols = test, sorted(test.free_symbols, key=str)
        self.names = tuple(map(str, self._symbols))

    def __call__(self, *values: Any) -> Any:
        if any(isinstance(value, np.ndarray) for value in values):
            return self._on_arrays(*values) == 1
        point = dict(zip(self._symbols, map(Fraction, values), strict=True))
        for digits in (30, 300):
            with working_digits(2 * digits), suppress(ArithmeticError, ValueError, TypeError):
                return bool(evaluate(self.test, point, GeneralBalls(digits, remembered)) == 0)
        return True

    @cached_property
    def _on_arrays(self) -> Any:
        fails = as_written(sympy.Piecewise, (sympy.S.Zero, self.test), (sympy.S.One, True))
        return lambdify(fails, self._symbols)


class Unlisted:
    """Where an argument is none of its listed values. A float stands for the value that it is nearest to."""

    def __init__(self, name: str, cases: Sequence[Fraction]) -> None:
        self.names, self.cases = (name,), cases

    def __call__(self, value: Any) -> Any:
        if isinstance(value, Fraction | int):
            return value not in self.cases
        return ~(np.isin(value, list(map(float, self.cases))) | np.isnan(value))
