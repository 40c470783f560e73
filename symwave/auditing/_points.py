"""Seeded points over the domain of a quantity, crowded towards its ends and its tails."""

import math
import random
from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction

from .. import catalog
from .._errors import DomainError, PrecisionError, unknown_name
from .._language.ranges import Range
from .._layers import layers_of
from ..catalog._shared import in_fast, tied_names

Point = dict[str, float]

_ATTEMPTS_A_POINT, _RUN = 200, 6
# How far an open range is followed, and how near to an end, in powers of ten.
_DECADES = 18


def ranges_of(quantity: catalog.Quantity, wanted: Mapping[str, Range]) -> dict[str, Range]:
    """The part of each argument's range that float64 can serve and that is wanted."""
    names = [argument.name for argument in quantity.arguments]
    if unknown := set(wanted) - set(names):
        raise unknown_name("argument", min(unknown), names)
    ranges = {}
    for argument in (in_fast(each) for each in quantity.arguments):
        low, high = (None if end is None else Fraction(end) for end in (argument.low, argument.high))
        has_low = low is not None and not argument.open_low
        has_high = high is not None and not argument.open_high
        own = Range(low, high, has_low, has_high, argument.integer)
        found = ranges[argument.name] = own.within(wanted.get(argument.name, Range()))
        if not (found.cases or found.samples()):
            raise DomainError(
                f"no value of {argument.name} meets the conditions: it must be {argument.domain}"
            )
    return ranges


def draw_points(
    quantity: catalog.Quantity, ranges: Mapping[str, Range], count: int, seed: int, array: str | None = None
) -> list[Point]:
    """At most `count` points, all different. With `array`, they come in runs along which only it rises."""
    draw, points = random.Random(f"{quantity.name} {seed}"), {}
    for _ in range(count * _ATTEMPTS_A_POINT):
        # Formulas break where several arguments are special at once, as at x = 0 with eps = 0.
        special = 1 if draw.random() < 0.1 else 0.1
        point = {name: _value(found, name == "p", special, draw) for name, found in ranges.items()}
        if _is_allowed(quantity, ranges, point):
            if draw.random() < 0.4 and _is_allowed(
                quantity, ranges, moved := _at_a_quantile(quantity, point, draw)
            ):
                point = moved
            points[tuple(point.values())] = point
        if len(points) == count:
            break
    if not points:
        limits = "".join(f"; {constraint.text}" for constraint in quantity.constraints)
        raise DomainError(f"no point of the domain of {quantity.name} meets the conditions{limits}")
    return _in_runs(quantity, ranges, list(points.values()), array) if array else list(points.values())


def _in_runs(
    quantity: catalog.Quantity, ranges: Mapping[str, Range], points: list[Point], name: str
) -> list[Point]:
    runs: dict[tuple[float, ...], Point] = {}
    for start in range(0, len(points), _RUN):
        for value in sorted(point[name] for point in points[start : start + _RUN]):
            if _is_allowed(quantity, ranges, point := points[start] | {name: value}):
                runs.setdefault(tuple(point.values()), point)
    return sorted(runs.values(), key=lambda point: (*(point | {name: 0}).values(), point[name]))


def _is_allowed(quantity: catalog.Quantity, ranges: Mapping[str, Range], point: Point) -> bool:
    return all(
        math.isfinite(value)
        and (value in map(float, found.cases) if found.cases else found.contains(Fraction(str(value))))
        for value, found in zip(point.values(), ranges.values(), strict=True)
    ) and not any(each.broken(*map(point.get, tied_names(each))) for each in quantity.constraints)


def _value(found: Range, is_probability: bool, special: float, draw: random.Random) -> float:
    """With the chance `special`, it is an end of the range or 0."""
    if found.cases:
        case = draw.choice(found.cases)
        return int(case) if found.integer else float(case)
    low = -math.inf if found.low is None else float(max(found.low, Fraction(-(10**300))))
    high = math.inf if found.high is None else float(min(found.high, Fraction(10**300)))
    ends = [end for end in (low, high, 0.0) if abs(end) <= 10**_DECADES and low <= end <= high]
    if draw.random() < special and ends:
        value = draw.choice(ends)
    elif high - low <= 10:
        value = _in_interval(low, high, 300 if is_probability and not low else _DECADES, draw)
    else:
        value = _on_a_line(low, high, draw)
    return round(value) if found.integer else value


def _in_interval(low: float, high: float, decades: int, draw: random.Random) -> float:
    share, kind = _short(draw.random()), draw.randrange(8)
    if kind < 3:
        share = _short(10 ** -draw.uniform(1, (6, 15, 15)[kind] if kind or decades == _DECADES else decades))
    value = high - (high - low) * share if kind == 2 else low + (high - low) * share
    return float(f"{value:.15g}")


def _on_a_line(low: float, high: float, draw: random.Random) -> float:
    """A distance from the point of the range that is nearest to 0: mostly an everyday one."""
    origin = min(max(0.0, low), high)
    sign = draw.choice([sign for sign, room in ((1, high), (1, high), (-1, low)) if room != origin])
    room = abs((high if sign > 0 else low) - origin)
    reach = math.log10(room) if room <= 10**_DECADES else 6
    distance = draw.choice(
        [
            *(draw.uniform(0, min(room, scale)) for scale in (3, 10, 10, 40)),
            10 ** draw.uniform(-12, 0),
            *[10 ** draw.uniform(0, reach)] * (5 if 1000 < room <= 10**_DECADES else 1),
        ]
    )
    value = _short(origin + sign * distance)
    return value if value != origin else float(f"{origin + sign * distance:.15g}")


def _at_a_quantile(quantity: catalog.Quantity, point: Point, draw: random.Random) -> Point:
    """A law is narrow beside the whole line, so some points go where one of its tails has a chosen size."""
    if inverses := list(filter(None, map(layers_of(quantity).quantile, ("ppf", "isf")))):
        first, *rest = point
        tail = draw.choice([draw.random(), 10 ** -draw.uniform(0, 20), 10 ** -draw.uniform(0, 300)])
        with suppress(DomainError, PrecisionError):
            level = float(draw.choice(inverses)(tail, *map(point.get, rest)))
            if isinstance(point[first], float):
                return point | {first: _short(level)}
    return point


def _short(value: float) -> float:
    """Few digits make a point easy to try again."""
    return float(f"{value:.5g}")
