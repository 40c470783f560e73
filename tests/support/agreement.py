"""Where `fast` and `precise` are held to `certified`, for any quantity, and what counts as agreeing."""

import math
import random
import sys
from fractions import Fraction

import mpmath
import numpy as np
import sampling

from symwave import DomainError, PrecisionError, certified, fast, precise
from symwave._numeric.balls import to_mpf
from symwave.auditing._points import draw_points, ranges_of
from symwave.catalog._shared import excludes, in_fast

DIGITS = 15
# Beyond 1e10 Arb gives up on some functions; the others are the ends of float64 and of its squares.
_SIZES = (5e-324, 1e-300, 1e-160, 1e-20, 1e10, 1e160, sys.float_info.max)


def seeded_points(quantity, count, seed=0):
    return draw_points(quantity, ranges_of(quantity, {}), count, seed)


def typical_point(quantity):
    return {a.name: (int if a.integer else float)(quantity.example[a.name]) for a in quantity.arguments}


def _ends(argument):
    """Each end, whether it belongs to the range or not. `fast` may have a lower ceiling."""
    kind = int if argument.integer else float
    return [kind(end) for end in (argument.low, in_fast(argument).high) if end is not None]


def _extremes(argument, sizes=_SIZES):
    """The ends' neighbours, 0, 1, and very large and small sizes, as far as they are in the range."""
    if argument.integer:
        values = [end + step for end in _ends(argument) for step in (-1, 0, 1)]
    else:
        values = [math.nextafter(end, to) for end in _ends(argument) for to in (-math.inf, end, math.inf)]
        values += [0.0, 1.0, *sizes, *(-size for size in sizes)]
    return sorted({value for value in values if not excludes(in_fast(argument), Fraction(value))})


def _one_at_a_time(quantity, values_of):
    typical = typical_point(quantity)
    return [typical | {each.name: value} for each in quantity.arguments for value in values_of(each)]


def end_points(quantity):
    """One argument at an end, and the others typical."""
    points = _one_at_a_time(quantity, _ends)
    # The float nearest to an end such as 1e100 may lie beyond it, where only `fast` takes it for the end.
    return [point for point in points if all(x <= 10**18 for x in point.values())]


def extreme_points(quantity):
    """One argument extreme, and the others typical."""
    return _one_at_a_time(quantity, _extremes)


def corner_points(quantity, count, seed=0):
    """Several arguments extreme at once, or of any size that float64 has."""
    draw, typical = random.Random(f"{quantity.name} {seed}"), typical_point(quantity)

    def value(argument):
        sizes = draw.choice([_SIZES, [10 ** draw.uniform(-323, 308) for _ in range(8)]])
        return draw.choice([*_extremes(argument, sizes), *[typical[argument.name]] * 2])

    corners = dict.fromkeys(tuple(map(value, quantity.arguments)) for _ in range(count))
    return [dict(zip(typical, corner, strict=True)) for corner in corners]


def outcome(function, arguments, **options):
    try:
        return function(**arguments, **options)
    except (DomainError, PrecisionError) as error:
        return error


def disagreement(quantity, point, with_precise=True, floats=fast):
    """What is wrong at a point, or None. `fast`, or what stands in for it, gets numbers and then arrays."""
    name, exact = quantity.name, sampling.exact(point)
    ball = outcome(getattr(certified, name), exact, digits=DIGITS + 2)
    typical = typical_point(quantity)
    values = {
        "fast": outcome(getattr(floats, name), point),
        "fast on arrays": outcome(
            lambda **columns: getattr(floats, name)(**columns)[0],
            {key: np.array([point[key], typical[key]]) for key in point},
        ),
    }
    if with_precise:
        values["precise"] = outcome(getattr(precise, name), exact, digits=DIGITS)
    for layer, value in values.items():
        if not (precise_agrees(value, ball) if layer == "precise" else _fast_agrees(quantity, value, ball)):
            return f"{name} at {point}: {layer} gives {value!r:.90}, and certified {ball!r:.90}"
    return None


def precise_agrees(value, ball):
    if isinstance(ball, Exception) or isinstance(value, Exception):
        return isinstance(ball, DomainError) and isinstance(value, DomainError)
    return sampling.lies_in_ball(value, ball, DIGITS) if ball.is_finite() else value == float(ball)


def _fast_agrees(quantity, value, ball):
    """A finite value that float64 cannot hold must be refused, and nothing else may be."""
    must_refuse = isinstance(ball, Exception) or (ball.is_finite() and math.isinf(float(ball)))
    if must_refuse or isinstance(value, Exception):
        return must_refuse and isinstance(value, Exception)
    if not ball.is_finite():
        return value == float(ball)
    with mpmath.workdps(30):
        truth = to_mpf(ball)
        allowed = quantity.error_budget * max(quantity.error_floor, abs(truth))
        return abs(float(value) - truth) <= allowed
