"""A law's `highest_*` quantities: their records, and their four layers."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import fields, replace
from fractions import Fraction
from functools import lru_cache
from typing import Any

import numpy as np
from flint import arb
from mpmath import mpf
from sympy import Expr, Integral, Rational, Symbol
from sympy.functions.special.bessel import BesselBase

from ..._arrays.checks import Column, Floats, together
from ..._base.time_limits import within
from ..._errors import DomainError, PrecisionError, unknown_name
from ..._layers import Layers, Made, Values, layers_of
from ..._numeric.balls import is_accurate, to_mpf
from ..._precision import working_digits
from ...catalog import Quantity
from ...catalog._shared import HIGHEST_QUANTITIES, checked_values, in_fast, tied_names
from ...fast._shared import keeping_labels
from ...precise._shared import narrowed
from ..naming import Setting
from . import values as law_values
from .curve import Curve
from .definitions import definition
from .doubles import Doubles
from .model import Model
from .reading import Request, model_of, request_of

RECORDS = {quantity.name: quantity for quantity in HIGHEST_QUANTITIES}
_BUDGET, _FLOOR = 1e-10, 1e-280
_ROWS_AT_ONCE = 2000


@lru_cache(maxsize=1024)
def made(request: Request, name: str) -> Made:
    """The catalog's record, with the law's parameters in place of eps."""
    if name not in RECORDS:
        raise unknown_name("quantity of a law", name, RECORDS)
    listed, model = RECORDS[name], checked_model(request)
    own = [argument for argument in listed.arguments if argument.name != "eps"]
    if "p" in {argument.name for argument in own} & set(map(str, model.parameters)):
        raise DomainError(f"{name} takes a probability p, so give the law's parameter p another name")
    own = [replace(a, meaning="the value", span="0:6") if a.name == "x" else a for a in own]
    constraints = [each for each in listed.constraints if "r" not in tied_names(each)]
    facts: dict[str, Any] = {field.name: getattr(listed, field.name) for field in fields(Quantity)} | {
        "summary": f"{listed.summary}, by the law {model.definition}",
        "arguments": (*own, *model.parameters.values()),
        "constraints": (*constraints, *model.constraints),
        "formula": name,
        "notes": "",
        "shares": (),
        "breakpoints": None,
        "unit": listed.unit if model.is_of_crests else "",
        "error_budget": _BUDGET,
        "error_floor": max(listed.error_floor, _FLOOR),
    }
    return Made(
        **facts,
        layers=LawLayers(request, name, Quantity(**facts)),
        recipe=(made, (request, name)),
        definition=f"{name} by the law {model.definition}",
        timeout=request.timeout,
    )


def quantity_of_law(name: Any, setting: Setting) -> Made:
    return made(request_of(setting.law, "x", setting), str(name).strip())


def checked_model(request: Request) -> Model:
    with working_digits(15):  # sympy changes mpmath's precision, which other threads may be using
        return within(request.timeout, lambda: model_of(request))


@lru_cache(maxsize=256)
def curve_of(model: Model) -> Curve:
    return Curve(model)


@lru_cache(maxsize=256)
def _doubles_of(model: Model) -> Doubles:
    return Doubles(curve_of(model))


class LawLayers(Layers):
    def __init__(self, request: Request, name: str, record: Quantity) -> None:
        self._request, self._name, self._record = request, name, record
        self._model, self._role = checked_model(request), name.removeprefix("highest_")
        self._own = len(record.arguments) - len(self._model.parameters)
        self._cross_checked: set[Model] = set()

    def symbolic(self) -> Expr:
        own = [Symbol(argument.name) for argument in self._record.arguments[: self._own]]
        found = definition(self._model, self._role, *own)
        return found.xreplace({symbol: Symbol(symbol.name) for symbol in self._model.parameters})

    def _split(self, values: Values) -> tuple[Model, Values]:
        """The law at these values of its parameters, and the other arguments."""
        point = dict(zip(self._model.parameters, map(Fraction, values[self._own :]), strict=True))
        with working_digits(15):
            return self._model.at(point), values[: self._own]

    def _listed(self, model: Model, own: Any) -> list | None:
        """The arguments of the catalog's own quantity, if the law is one of its crest laws."""
        if model.eps is None or not model.eps.is_Rational:
            return None
        place = [argument.name for argument in RECORDS[self._name].arguments].index("eps")
        return [*own[:place], Fraction(model.eps.p, model.eps.q), *own[place:]]

    def _exactly(self, layer: str, values: Values, digits: int) -> Any:
        model, own = self._split(values)
        with working_digits(15):
            curve = curve_of(model)
            exact = law_values.settled(curve, self._role, own)
        if (listed := self._listed(model, own)) is not None:
            record = RECORDS[self._name]
            return getattr(layers_of(record), layer)(checked_values(record, *listed), digits)
        if exact is not None:
            with working_digits(digits + 10):
                return to_mpf(exact()) if layer == "precise" else exact()
        if layer == "precise":
            most = 400 if self._role in ("pdf", "cdf", "sf", "ppf", "isf") else 100
            return narrowed(lambda aim: law_values.estimate(curve, self._role, own, aim), digits, most)
        for spare in (3, 12, 40, 120):
            ball = law_values.enclosure(curve, self._role, own, digits + spare)
            if is_accurate(ball, digits):
                return ball
        raise PrecisionError(
            f"{self._name} could not be enclosed to {digits} digits: it lies in {ball.str(5)}"
        )

    def precise(self, values: Values, digits: int) -> mpf:
        return self._exactly("precise", values, digits)

    def certified(self, values: Values, digits: int) -> arb:
        return self._exactly("certified", values, digits)

    def exact(self, values: Values) -> Fraction | None:
        """Only a probability at a rational point is tried, and a moment of a polynomial law."""
        model, own = self._split(values)
        if self._role in ("mean", "moment"):
            return law_values.rational_moment(model, own[0] if self._role == "moment" else 1, *own[-2:])
        if self._role not in ("pdf", "cdf", "sf") or own[1] > 1000:
            return None
        found = definition(model, self._role, *map(Rational, own))
        return Fraction(found.p, found.q) if found.is_Rational else None

    def obstacle(self) -> str | None:
        return law_values.NO_COVARIANCE if self._role == "cov" and self._model.eps is None else None

    def quantile(self, role: str) -> Callable[..., Any] | None:
        is_law = self._role in ("pdf", "cdf", "sf") and "p" not in map(str, self._model.parameters)
        return made(self._request, f"highest_{role}").layers.fast if is_law else None

    def fast(self, *arrays: Any) -> Any:
        names = [argument.name for argument in self._record.arguments]
        return keeping_labels(self._on_arrays, dict(zip(names, arrays, strict=True)))

    def _on_arrays(self, given: Mapping[str, Any]) -> Any:
        checked = {
            a.name: Column(in_fast(a), given[a.name], clip=False).values for a in self._record.arguments
        }
        columns = dict(zip(checked, together(**checked), strict=True))
        for constraint in self._record.constraints[
            : len(self._record.constraints) - len(self._model.constraints)
        ]:
            if np.any(constraint.broken(*map(columns.get, tied_names(constraint)))):
                raise DomainError(constraint.text)
        table = np.stack([column.ravel() for column in columns.values()], axis=1)
        result, known = np.full(len(table), np.nan), np.flatnonzero(~np.isnan(table).any(axis=1))
        if np.isinf(table[:, self._own :]).any():
            raise DomainError("a law's parameters must be finite")
        laws, which = np.unique(table[known, self._own :], axis=0, return_inverse=True)
        for index, parameters in enumerate(laws):
            model, rows = self._split((*[0] * self._own, *parameters))[0], known[which.ravel() == index]
            for start in range(0, len(rows), _ROWS_AT_ONCE):
                some = rows[start : start + _ROWS_AT_ONCE]
                result[some] = within(
                    self._request.timeout * min(len(some), 20),
                    lambda: self._of_law(model, table[some]),  # noqa: B023
                )
        return result.reshape(next(iter(columns.values())).shape)[()]

    def _of_law(self, model: Model, rows: Floats) -> Floats:
        own = list(rows[:, : self._own].T)
        if listed := self._listed(model, own):
            return layers_of(RECORDS[self._name]).fast(*(np.asarray(each, dtype=float) for each in listed))
        result = np.full(len(rows), np.nan)
        # A few values of a new law are found sooner than its table.
        if len(rows) > (20 if model.sf.has(Integral, BesselBase) else 2) or model in self._cross_checked:
            with np.errstate(all="ignore"):
                result = law_values.doubles(_doubles_of(model), curve_of(model), self._role, own)
            self._cross_check(model, rows, result)
        for row in np.flatnonzero(np.isnan(result)):
            result[row] = self._carefully(rows[row], 16)
        return result

    def _carefully(self, row: Floats, digits: int) -> float:
        return float(self.precise(checked_values(self._record, *map(Fraction, row)), digits))

    def _cross_check(self, model: Model, rows: Floats, result: Floats) -> None:
        """The first and the last value of a law's first array must be those of `precise`."""
        found = np.flatnonzero(np.isfinite(result) & np.isfinite(rows).all(axis=1))
        for row in {*found[:1], *found[-1:]} if model not in self._cross_checked else ():
            expected = None
            with suppress(PrecisionError):  # as at a value of exactly 0
                expected = self._carefully(rows[row], 12)
                self._cross_checked.add(model)
            allowed = _BUDGET * max(abs(result[row]), self._record.error_floor)
            if expected is not None and abs(result[row] - expected) > allowed:
                self._cross_checked.discard(model)
                raise PrecisionError(
                    f"float64 gives {result[row]} for {self._name}, but precise gives {expected}"
                )
