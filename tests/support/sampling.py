"""Seeded, tail-heavy points for each quantity, and the errors of the layers at them."""

import math
import random
from fractions import Fraction

import mpmath

from symwave import catalog, certified, fast, precise

NAMES = [name for name in catalog.QUANTITIES if name.startswith(("crest_", "highest_", "gumbel_moment"))]


def _width(draw):
    near = 10 ** -draw.uniform(0, 12)
    return draw.choice(
        [0.0, 1.0, near, near, 1 - near, draw.random(), draw.random(), 10 ** -draw.uniform(0, 200)]
    )


def _count(draw, rank):
    choices = [
        rank,
        rank + 10 ** -draw.uniform(0, 8),
        rank + draw.randrange(30),
        rank + 10 ** draw.uniform(0, 4),
    ]
    return float(
        draw.choice([*choices, rank + 10 ** draw.uniform(0, 17.9), 10 ** draw.uniform(15, 18), 1e18])
    )


def _probability(draw):
    tails = [10 ** -draw.uniform(0, 300), 10 ** -draw.uniform(0, 20), 1 - 10 ** -draw.uniform(0, 15)]
    return draw.choice([*tails, draw.random()])


def _height(draw, law):
    """Mostly where a tail is small but above 1e-300, so that relative error is put to the test."""
    quantile = draw.choice([fast.highest_ppf, fast.highest_isf])
    by_tail = float(quantile(_probability(draw), *law))
    near_zero = draw.choice([-1, 1]) * 10 ** -draw.uniform(0, 20)
    return draw.choice(
        [by_tail, by_tail, by_tail, draw.uniform(-40, 40), draw.gauss(0, 3) * law[1], near_zero]
    )


def points(name, count, seed=0):
    """Arguments by name, as floats and ints."""
    draw = random.Random(f"{name} {seed}")
    arguments = {argument.name: argument for argument in catalog.lookup(name).arguments}
    for _ in range(count):
        rank = (
            draw.choice([1, 1, 2, 3, draw.randint(4, 10), draw.randint(1, 100)]) if "rank" in arguments else 1
        )
        ranks = {"rank": rank, "rank1": draw.randint(1, draw.choice([3, 20])), "rank2": draw.randint(1, 10)}
        least = max(ranks[key] for key in ranks if key in arguments or key == "rank")
        n, eps = _count(draw, least) if "n" in arguments else 1.0, _width(draw)
        values = {**ranks, "n": n, "eps": eps, "p": _probability(draw), "s": draw.randint(0, 170)}
        if "x" in arguments:
            values["x"] = _height(draw, (n, eps, rank))
        if "r" in arguments:
            lowest = 0 if eps else max(arguments["r"].low, math.ceil(-2 * (n - rank) - 1))
            values["r"] = draw.randint(lowest, draw.choice([4, arguments["r"].high]))
        yield {key: values[key] for key in arguments}


def exact(point):
    return {key: value if isinstance(value, int) else Fraction(value) for key, value in point.items()}


def fast_error(name, point, reference):
    """The error of `fast`, on the scale that its budget is stated in."""
    with mpmath.workdps(30):
        value = float(getattr(fast, name)(**point))
        return float(abs(value - reference) / max(catalog.lookup(name).error_floor, abs(reference)))


def lies_in_ball(value, ball, digits):
    """Whether a value that is claimed to `digits` digits, and a tenth of a unit more, meets the ball."""
    with mpmath.workdps(digits + 30):
        middle, radius = (mpmath.ldexp(*map(int, part.man_exp())) for part in (ball.mid(), ball.rad()))
        return abs(value - middle) <= radius + abs(value) * mpmath.mpf(10) ** -(digits + 1)


def compare(name, point, digits=20):
    """The error of `fast`, and whether `precise` meets a `certified` ball that is two digits narrower.

    A value that is infinite must be so in all three layers.
    """
    if (value := getattr(fast, name)(**point)) == math.inf:
        return 0.0, all(
            float(getattr(layer, name)(**exact(point))) == value for layer in (precise, certified)
        )
    reference = getattr(precise, name)(**exact(point), digits=digits)
    ball = getattr(certified, name)(**exact(point), digits=digits + 2)
    return fast_error(name, point, reference), lies_in_ball(reference, ball, digits)
