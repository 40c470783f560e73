"""What a sequence of errors, at steps towards a limit, says of their fate and of their order."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from math import log

import mpmath
from mpmath import mpf

from ..._precision import working_digits
from .._findings import Order

# The denominators of the powers that a measured one is rounded to, if it is close.
_BOTTOMS = (1, 2, 3, 4, 6)


def fate_of(errors: Sequence[mpf], is_long: bool) -> tuple[bool | None, str]:
    """Whether they tend to 0, in a word and in words. Short steps double t; long ones square it."""
    if not errors[-1]:
        return True, "vanishes to the working precision" if any(errors) else "is 0 at every step"
    with working_digits(30):
        sizes = [abs(error) for error in errors]
        changes = [abs(b - a) for a, b in pairwise(errors[-4:])]
        settles = all(later <= 0.75 * earlier + sizes[-1] * 1e-7 for earlier, later in pairwise(changes))
        limits = (
            [_extrapolated(errors[:-1], depth) for depth in (1, 2)],
            [_extrapolated(errors, depth) for depth in (1, 2)],
        )
        drifts = [
            abs(a / b - 1) if abs(b) > sizes[-1] * 1e-5 else mpmath.inf for a, b in zip(*limits, strict=True)
        ]
        if settles and min(drifts) < (0.02 if is_long else 0.001):
            return False, f"tends to {mpmath.nstr(abs(limits[1][drifts.index(min(drifts))]), 3)}, not to 0"
        if all(a < b for a, b in pairwise(sizes[-4:])) and (is_long or sizes[-1] > 4 * sizes[-4] > 4):
            return (None, "grows, but ever more slowly") if _may_turn(sizes) else (False, "grows")
        falls = all(a > b for a, b in pairwise(sizes[-4:]))
        is_quick = max(sizes[-2:]) < max(sizes[-4:-2]) / 1000
        before, last = abs(limits[0][0]), abs(limits[1][0])
        is_headed = last < sizes[-1] / 4 and last < max(0.75 * before, sizes[-1] / 100) and min(drifts) > 0.25
        if is_quick or (falls and is_headed):
            return True, "tends to 0"
        if (
            is_long
            and len(sizes) >= 8
            and not _is_monotone(sizes[-6:])
            and max(sizes[-3:]) > max(sizes[:-3]) / 3
        ):
            return False, "does not die out"
    return None, "changes too slowly to tell its limit"


def is_bounded(ratios: Sequence[mpf], is_long: bool, is_wavy: bool) -> bool | None:
    """Whether positive values stay bounded. What converges rises by less at each step."""
    if is_wavy:
        earlier, later = (max(half) for half in (ratios[: len(ratios) // 2], ratios[len(ratios) // 2 :]))
        return True if later <= 3 * earlier else False if min(ratios[-2:]) > 100 * earlier else None
    rises = [b - a for a, b in pairwise(ratios[-4:])]
    if rises[-1] <= ratios[-1] * 1e-6 or all(abs(b) <= 0.75 * abs(a) for a, b in pairwise(rises)):
        return True
    is_steady = rises[0] > 0 and all(b >= 0.95 * a for a, b in pairwise(rises)) and not _may_turn(ratios)
    return False if is_steady and (is_long or ratios[-1] > 1.15 * ratios[-2]) else None


def _may_turn(sizes: Sequence[mpf]) -> bool:
    """Whether growth slows by more at each step, as that of ln(t)^10 / t^0.001 does long before its peak."""
    growths = [mpmath.log(b / a) for a, b in pairwise(sizes[-4:])]
    slowings = [a - b for a, b in pairwise(growths)]
    return len(slowings) == 2 and slowings[1] > max(slowings[0], 1e-6)


def order_of(steps: Sequence[tuple[float, mpf, mpf]], name: str, way: int, is_long: bool) -> Order | None:
    """From ln t, the difference and the relative error at each step. t is `name` to the power `way`."""
    if len(steps) < 3:
        return None
    logs, *columns = zip(*steps[-3:], strict=True)
    with working_digits(30):
        gap, error = ([mpmath.log(abs(value)) for value in column] for column in columns)
        powers = _powers(logs, gap, is_long)
        relative = _in_words(_powers(logs, error, is_long), error, name, way)
    power, log_power = map(float, powers) if powers else (None, None)
    return Order(
        remainder=_in_words(powers, gap, name, way), relative=relative, power=power, log_power=log_power
    )


def _powers(logs: Sequence[float], sizes: Sequence[mpf], is_long: bool) -> tuple[Fraction, Fraction] | None:
    """p and q of t^-p (ln t)^-q, from the logarithms of three sizes."""
    falls = [a - b for a, b in pairwise(sizes)]
    rises, log_rises = ([f(b) - f(a) for a, b in pairwise(logs)] for f in (float, log))
    slopes = [fall / rise for fall, rise in zip(falls, rises, strict=True)]
    if abs(slopes[1]) > 1.4 * abs(slopes[0]) and abs(slopes[1]) > 3:
        return None
    if not is_long:
        return _snapped(float(slopes[1]), 0.05), Fraction(0)
    crossed = rises[0] * log_rises[1] - rises[1] * log_rises[0]
    power = _snapped(
        float(falls[0] * log_rises[1] - falls[1] * log_rises[0]) / crossed, min(0.04, 0.7 / rises[1])
    )
    return power, _snapped(float(falls[1] - float(power) * rises[1]) / log_rises[1], 0.04)


def _snapped(value: float, slack: float) -> Fraction:
    near = (Fraction(round(value * bottom), bottom) for bottom in _BOTTOMS)
    close = (
        simple
        for simple in near
        if abs(simple - value) <= max(slack / (1 + (simple.denominator > 2) * 7), 1e-7)
    )
    return next(close, Fraction(f"{value:.{3 if slack > 0.01 else 6}g}"))


def _in_words(powers: tuple[Fraction, Fraction] | None, sizes: Sequence[mpf], name: str, way: int) -> str:
    if powers is None:
        return f"{'falls' if sizes[-1] < sizes[-2] else 'grows'} faster than any power"
    logarithm = f"ln({name})" if way > 0 else f"ln(1/{name})"
    factors = [
        _raised(base, power) for base, power in ((name, -way * powers[0]), (logarithm, -powers[1])) if power
    ]
    is_simple = all(power.denominator in _BOTTOMS for power in powers)
    return f"{'order' if is_simple else 'roughly'} {'*'.join(factors) or '1'}"


def _raised(base: str, power: Fraction) -> str:
    text = str(power) if power.denominator in _BOTTOMS else f"{float(power):g}"
    return base if power == 1 else f"{base}^{text}" if text.isdigit() else f"{base}^({text})"


def _extrapolated(values: Sequence[mpf], depth: int) -> mpf:
    """The limit, if the values differ from it by `depth` geometric sequences: Wynn's epsilon algorithm."""
    column = list(values[-2 * depth - 1 :])
    column, before = column[1 - len(column) % 2 :], [mpf(0)] * len(column)
    estimate = column[-1]
    for turn in range(len(column) - 1):
        if any(abs(b - a) <= abs(b) * 1e-7 for a, b in pairwise(column)):
            break
        column, before = [before[i + 1] + 1 / (b - a) for i, (a, b) in enumerate(pairwise(column))], column
        estimate = column[-1] if turn % 2 else estimate
    return estimate


def _is_monotone(values: Sequence[mpf]) -> bool:
    return list(values) in (sorted(values), sorted(values, reverse=True))
