"""Calling a user's function: which argument goes where, on arrays or on numbers, and what comes back."""

import inspect
import signal
import threading
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import groupby, product
from typing import Any

import numpy as np

from .. import catalog
from .._errors import DomainError, is_from_a_signal, unknown_name
from ._points import Point

# What the papers and other codes call our arguments.
_OTHER_NAMES = {"epsilon": "eps", "ε": "eps", "eta": "x", "η": "x", "prob": "p", "probability": "p"}
_MOST_TIMEOUTS, _MOST_PROBES = 3, 20


@dataclass(frozen=True)
class Fault:
    """A call that gave no number."""

    kind: str
    text: str


class _Overdue(BaseException):
    """It is no `Exception`, so that the function cannot catch it by accident."""


class Caller:
    def __init__(
        self,
        function: Callable[..., Any],
        quantity: catalog.Quantity,
        mapping: Mapping[str, str],
        pinned: Sequence[str] = (),
    ) -> None:
        self._function = function
        parameters = _parameters(function, quantity)
        self.arguments, self.guessed = _matched(parameters, quantity, mapping, pinned)
        self._positional = [each for each in parameters if each.kind is each.POSITIONAL_ONLY]

    def outcomes(
        self, points: Sequence[Point], vectorised: bool | None, seconds: float, array: str | None = None
    ) -> tuple[list[float | Fault], bool]:
        """A result for each point, or for fewer if calls keep timing out; and whether arrays were used."""
        if array:
            return list(self._along(array, points, seconds)), True
        if vectorised is not False:
            columns = {name: np.array([point[name] for point in points]) for name in points[0]}
            together = self._call(columns, 10 * seconds, len(points))
            if not isinstance(together, Fault) and (vectorised or len(points) > 1):
                return together, True
        singly = [] if vectorised else list(self._one_by_one(points, seconds, lambda value: value))
        if vectorised is False or not all(isinstance(result, Fault) for result in singly):
            return singly, False
        # It may take only arrays, and refuse the whole of one for the sake of one point.
        in_arrays = list(self._one_by_one(points, seconds, np.atleast_1d))
        is_better = vectorised or not all(isinstance(result, Fault) for result in in_arrays)
        return (in_arrays, True) if is_better else (singly, False)

    def find_array(self, points: Sequence[Point], seconds: float) -> str | None:
        """The argument that the function takes as an array beside numbers, as spectra take frequencies."""
        for name, point in product(self.arguments.values(), points[:_MOST_PROBES]):
            pair = np.array([point[name], max(each[name] for each in points)])
            if not isinstance(self._call({**point, name: pair}, seconds, 2), Fault):
                return name
        return None

    def _along(self, name: str, points: Sequence[Point], seconds: float) -> Iterator[float | Fault]:
        timeouts = 0
        for others, run in groupby(points, lambda point: point | {name: 0.0}):
            values = [point[name] for point in run]
            results = self._call({**others, name: np.array(values)}, seconds * len(values), len(values))
            if isinstance(results, Fault) and results.kind != "timeout":
                # It may refuse the whole array for the sake of one point.
                singly = (self._call({**others, name: np.array([value])}, seconds, 1) for value in values)
                results = [result if isinstance(result, Fault) else result[0] for result in singly]
            yield from [results] * len(values) if isinstance(results, Fault) else results
            timeouts += isinstance(results, Fault)
            if timeouts == _MOST_TIMEOUTS:
                return

    def _one_by_one(
        self, points: Sequence[Point], seconds: float, wrap: Callable[[float], Any]
    ) -> Iterator[float | Fault]:
        timeouts = 0
        for point in points:
            result = self._call({name: wrap(value) for name, value in point.items()}, seconds, 1)
            yield result if isinstance(result, Fault) else result[0]
            timeouts += isinstance(result, Fault) and result.kind == "timeout"
            if timeouts == _MOST_TIMEOUTS:
                return

    def _call(self, values: Mapping[str, Any], seconds: float, count: int) -> list[float | Fault] | Fault:
        named = {own: values[ours] for own, ours in self.arguments.items()}
        leading = [named.pop(each.name, each.default) for each in self._positional]
        try:
            with _at_most(seconds), warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
                result = np.ma.ravel(np.ma.asarray(self._function(*leading, **named)))
                if result.size != count:
                    return Fault("exception", f"{result.size} values")
                return [_number(each) for each in result]
        except _Overdue:
            return Fault("timeout", f"no answer in {seconds:g} s")
        except (Exception, SystemExit) as error:
            if is_from_a_signal(error):
                raise
            return Fault("exception", " ".join(f"{type(error).__name__}: {error}".split())[:120])


def _number(value: Any) -> float | Fault:
    if value is np.ma.masked:
        return float("nan")
    if value is None or isinstance(value, str | bytes) or complex(value).imag:
        shown = repr(value) if isinstance(value, str) else str(value)
        return Fault("NaN", f"{shown[:40]}, which is no real number")
    return complex(value).real


@contextmanager
def _at_most(seconds: float) -> Iterator[None]:
    """Stop Python code after so much processor time, where the system and the thread allow it."""
    if not hasattr(signal, "setitimer") or threading.current_thread() is not threading.main_thread():
        yield
        return

    def ring(*_: Any) -> None:
        raise _Overdue

    earlier = signal.signal(signal.SIGVTALRM, ring)
    try:
        signal.setitimer(signal.ITIMER_VIRTUAL, seconds, seconds)
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, earlier)


def _parameters(function: Callable[..., Any], quantity: catalog.Quantity) -> list[inspect.Parameter]:
    """A function that does not name its parameters, such as a ufunc, takes ours in their order."""
    found = []
    if not isinstance(function, np.ufunc):
        with suppress(TypeError, ValueError):
            found = list(inspect.signature(getattr(function, "pyfunc", function)).parameters.values())
    if found and all(each.kind is not each.VAR_POSITIONAL for each in found):
        return [each for each in found if each.kind is not each.VAR_KEYWORD]
    count = getattr(function, "nin", sum(argument.default is None for argument in quantity.arguments))
    return [
        inspect.Parameter(each.name, inspect.Parameter.POSITIONAL_ONLY) for each in quantity.arguments[:count]
    ]


def _matched(
    parameters: Sequence[inspect.Parameter],
    quantity: catalog.Quantity,
    mapping: Mapping[str, str],
    pinned: Sequence[str],
) -> tuple[dict[str, str], tuple[str, ...]]:
    """Parameters are matched as told, then by name, then in order. Those last ones are also given apart."""
    own_names, names = [each.name for each in parameters], [each.name for each in quantity.arguments]
    matched: dict[str, str] = {}
    for own, ours in mapping.items():
        own, ours = (ours, own) if own not in own_names and ours in own_names else (own, ours)
        if own not in own_names:
            raise unknown_name("parameter of the function", own, own_names)
        if ours not in names:
            raise unknown_name(f"argument of {quantity.name}", ours, names)
        if ours in matched.values():
            raise DomainError(f"two parameters are mapped to {ours}")
        matched[own] = ours
    folded = {name.lower().replace("_", ""): name for name in names}
    spellings: list[Callable[[str], str]] = [
        str,
        lambda name: folded.get(name.lower().replace("_", ""), ""),
        lambda name: _OTHER_NAMES.get(name.lower(), ""),
    ]
    for spelled in spellings:
        for own in own_names:
            if own not in matched and spelled(own) in set(names) - set(matched.values()):
                matched[own] = spelled(own)
    waiting = [each.name for each in parameters if each.name not in matched and each.default is each.empty]
    free = [each.name for each in quantity.arguments if each.name not in matched.values()]
    if len(waiting) > len(free):
        raise DomainError(f"{quantity.signature} has no argument left for the parameter {waiting[len(free)]}")
    if len(waiting) <= len(set(free) - set(pinned)):
        free = [name for name in free if name not in pinned]
    matched |= dict(zip(waiting, free, strict=False))
    return {own: matched[own] for own in own_names if own in matched}, tuple(waiting)
