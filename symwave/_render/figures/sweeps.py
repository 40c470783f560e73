"""From the values that a user gives, to the axes of a picture and the point of each curve."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import product
from math import prod
from typing import Any, NamedTuple

import numpy as np

from ... import catalog
from ..._base.numbers import short_text
from ..._errors import DomainError, unknown_name
from ..._language.grid import Axis, number_or_power
from ..._layers import layers_of
from ...catalog._shared import checked_value, excludes, in_fast

MOST_CURVES, MOST_POINTS = 24, 10_000
# Past this, matplotlib's ticks overflow.
LARGEST = 10**200
_POINTS_OF_A_CURVE, _POINTS_OF_A_SIDE = 401, 81
_TAIL = 1e-4


class Scale(NamedTuple):
    """One axis of a picture. It is `discrete` if nothing is computed between its few values."""

    name: str
    values: Any
    log: bool
    discrete: bool


class Sweep(NamedTuple):
    """One scale for curves, or two for contours. Each of `lists` has the values of another argument."""

    quantities: Sequence[catalog.Quantity]
    scales: list[Scale]
    lists: dict[str, list[float]]


def read_sweep(
    quantities: Sequence[catalog.Quantity], given: Mapping[str, Any], xscale: str | None, yscale: str | None
) -> Sweep:
    arguments: dict[str, list[catalog.Argument]] = {}
    for argument in (argument for quantity in quantities for argument in quantity.arguments):
        arguments.setdefault(argument.name, []).append(in_fast(argument))
    if unknown := [name for name in given if name not in arguments]:
        raise unknown_name("argument", unknown[0], arguments)
    ranges = {name: _range(text, arguments[name]) for name, text in given.items() if _is_range(text)}
    lists = {name: _list(each, arguments[name]) for name, each in given.items() if name not in ranges}

    axes = list(ranges) or _choose_axes(quantities, lists)
    for quantity, name in product(quantities, axes):
        if name not in quantity.example:
            raise DomainError(f"{quantity.signature} has no argument {name} to be drawn along")
    listed = {name: lists.pop(name) for name in axes if name in lists}
    for name, (argument, *_) in arguments.items():
        if name not in axes and name not in lists:
            usual = argument.typical if argument.default is None else argument.default
            if usual == "":
                raise DomainError(f"give a value of {name}, or several with commas between")
            lists[name] = _list(usual, arguments[name])
    sweep = Sweep(quantities, [], lists)
    _check_size(sweep, axes)

    count = _POINTS_OF_A_CURVE if len(axes) == 1 else _POINTS_OF_A_SIDE
    for name, scale in zip(axes, (xscale, yscale), strict=False):
        argument = arguments[name][0]
        if name in listed:
            values = np.unique(listed[name])
            sweep.scales.append(Scale(name, values, _is_log(argument, values[0], values[-1], scale), True))
        else:
            first, last = ranges.get(name) or _usual_range(sweep, arguments[name], scale)
            sweep.scales.append(_filled(arguments[name], first, last, scale, count))
    return sweep


def points(quantity: catalog.Quantity, lists: Mapping[str, list[float]]) -> list[dict[str, float]]:
    """The values that stay fixed along each of a quantity's curves."""
    names = [name for name in quantity.example if name in lists]
    return [dict(zip(names, row, strict=True)) for row in product(*(lists[name] for name in names))]


def _is_range(given: Any) -> bool:
    return isinstance(given, str) and given.count(":") == 1 and "," not in given


def _range(text: str, arguments: Sequence[catalog.Argument]) -> tuple[float, float]:
    name = arguments[0].name
    ends = [number_or_power(name, end.strip().replace("**", "^")) for end in text.split(":")]
    for argument, end in product(arguments, ends):
        # A range may run up to an open end, and the curve stops short of it.
        if end not in (argument.low, argument.high):
            checked_value(argument, end)
    first, last = (_double(name, end) for end in ends)
    if last - first <= 1e-11 * max(abs(first), abs(last)):
        raise DomainError(f"{name}={text[:60]} is no range to draw: its last value must be above its first")
    return first, last


def _list(given: Any, arguments: Sequence[catalog.Argument]) -> list[float]:
    axis = Axis(arguments[0].name, given)
    if axis.size > MOST_POINTS:
        raise DomainError(f"{axis.name} may have at most {MOST_POINTS:,} values in a plot; give first:last")
    for argument, value in product(arguments, axis.extremes()):
        checked_value(argument, value)
    return list(dict.fromkeys(_double(axis.name, axis.at(index)) for index in range(axis.size)))


def _double(name: str, value: Fraction) -> float:
    if value and not Fraction(1, LARGEST) <= abs(value) <= LARGEST:
        raise DomainError(f"in a plot, {name} must be 0 or of size 1e-200 to 1e200, not {short_text(value)}")
    return float(value)


def _choose_axes(quantities: Sequence[catalog.Quantity], lists: Mapping[str, list[float]]) -> list[str]:
    """With no range given: the usual arguments, else the longest list, else any argument left free."""
    shared = [name for name in quantities[0].example if all(name in q.example for q in quantities)]
    if not shared:
        raise DomainError("these quantities have no argument in common to be drawn along")
    usual = [name for name in quantities[0].along if name in shared] or shared[:1]
    free = [name for name in usual if name not in lists]
    longest = max(shared, key=lambda name: len(lists.get(name, ())))
    count = len(lists.get(longest, ()))
    if free and count <= MOST_CURVES:
        return free if len(quantities) == 1 and all(len(each) == 1 for each in lists.values()) else free[:1]
    if count > 1:
        return [longest]
    for name in shared:
        if name not in lists:
            return [name]
    raise DomainError(f"one point makes no picture: give a range, such as {usual[0]}=first:last")


def _check_size(sweep: Sweep, axes: Sequence[str]) -> None:
    count = sum(prod(len(sweep.lists.get(name, [0])) for name in q.example) for q in sweep.quantities)
    if len(axes) > 2:
        raise DomainError(f"a plot has at most two ranges, not {', '.join(axes)}")
    if len(axes) == 2 and count > 1:
        raise DomainError("two ranges give contours, of one quantity with one value of each other argument")
    if count > MOST_CURVES:
        raise DomainError(f"a plot may have at most {MOST_CURVES} curves, and this one would have {count:,}")


def _usual_range(
    sweep: Sweep, arguments: Sequence[catalog.Argument], scale: str | None
) -> tuple[float, float]:
    """One that shows every curve, within the domain of every quantity."""
    ends: list[float] = []
    for quantity, argument in zip(sweep.quantities, arguments, strict=True):
        ends += _bulk(quantity, argument.name, sweep.lists) or _span(argument)
    first = max([min(ends), *(a.low for a in arguments if a.low is not None)])
    last = min([max(ends), *(a.high for a in arguments if a.high is not None)])
    return float(last / 100 if scale == "log" and first <= 0 < last else first), float(last)


def _span(argument: catalog.Argument) -> list[float]:
    return [float(end) for end in argument.span.split(":")]


def _bulk(quantity: catalog.Quantity, name: str, lists: Mapping[str, list[float]]) -> list[float]:
    """Where a law has its mass, if its quantiles are known: that moves with the other arguments."""
    quantile, (first, *rest) = layers_of(quantity).quantile("ppf"), quantity.example
    if quantile is None or name != first:
        return []
    tails = [_TAIL, 1 - _TAIL]
    return [end for point in points(quantity, lists) for end in quantile(tails, *map(point.get, rest))]


def _is_log(argument: catalog.Argument, first: float, last: float, scale: str | None) -> bool:
    if scale == "log" and first <= 0:
        raise DomainError(f"a logarithmic axis needs {argument.name} above 0, and it starts at {first:g}")
    if scale is not None:
        return scale == "log"
    low, high = _span(argument)
    # An argument that usually covers decades needs fewer of them.
    return bool(first > 0 and last >= first * (100 if 0 < 100 * low <= high else 1000))


def _filled(
    arguments: Sequence[catalog.Argument], first: float, last: float, scale: str | None, count: int
) -> Scale:
    log = _is_log(arguments[0], first, last, scale)
    values = np.clip((np.geomspace if log else np.linspace)(first, last, count), first, last)
    whole = any(argument.integer for argument in arguments)
    if whole:
        values = np.arange(first, last + 1) if last - first < count else np.unique(values.round())
    for argument in arguments:
        values = values[~(np.zeros(values.shape, dtype=bool) | excludes(argument, values, float))]
    return Scale(arguments[0].name, values, log, whole)
