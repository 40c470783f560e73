"""What a function is held to, and its true values."""

import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

import mpmath

from .._base.time_limits import OutOfTime, within
from .._errors import DomainError, PrecisionError
from .._formula.naming import Setting, listed, quantities_of
from .._language.ranges import Range, read_conditions, read_ranges
from .._layers import Made, layers_of
from ..catalog import Quantity
from ..catalog._shared import checked_values
from ..verify._shared import definitions
from ._points import Point

DIGITS = 18
_SECONDS_A_TRUTH, _MOST_OVERDUE = 5, 5


def target_of(
    against: Any, conditions: tuple[str, ...], define: Any, notation: Any
) -> tuple[Quantity, dict[str, Range]]:
    """The quantity, and the ranges among the conditions. Any other condition is part of a formula."""
    (against, *_), setting = listed([against]), Setting(where=conditions, define=define, notation=notation)
    plain, others = list(conditions), []
    if setting.is_formula(against):
        texts = read_conditions(conditions, definitions(define, notation)).texts
        plain = [text for text, _ in texts if _is_range(text)]
        others = [(text, names) for text, names in texts if text not in plain]
    ranges = read_ranges(plain)
    setting = replace(setting, where=[text for text, _ in others], given=tuple(ranges))
    (quantity,) = quantities_of([against], setting)
    known = {*quantity.example, *read_conditions(setting.where, definitions(define, notation)).definitions}
    for text, names in others:
        if not known.issuperset(names):
            raise DomainError(f"the condition {text[:60]!r} is not one on the formula's own variables")
    return quantity, ranges


def _is_range(condition: str) -> bool:
    with suppress(DomainError):
        return bool(read_ranges([condition]))
    return False


def true_values(
    quantity: Quantity, points: list[Point], progress: Callable[[int, int], None] | None
) -> dict[int, mpmath.mpf]:
    """By the index of the point, where there is one that float64 can hold."""
    truths, overdue = {}, 0
    for index, point in enumerate(points):
        try:
            truth = in_time(quantity, layers_of(quantity).for_floats, point)
            if not sys.float_info.max < abs(truth) < mpmath.inf:
                truths[index] = truth
        except (DomainError, PrecisionError) as error:
            overdue += isinstance(error, OutOfTime)
            if overdue >= _MOST_OVERDUE and overdue > len(truths):
                raise PrecisionError("the true values take too long; narrow the domain") from None
        if progress:
            progress(index + 1, len(points))
    return truths


def in_time(quantity: Quantity, layer: Callable[..., Any], point: Point) -> Any:
    work = partial(layer, _exact(quantity, point), DIGITS)
    return within(min(quantity.timeout, _SECONDS_A_TRUTH), work) if isinstance(quantity, Made) else work()


def _exact(quantity: Quantity, point: Point) -> tuple[Any, ...]:
    """The very doubles that the function is given."""
    return checked_values(quantity, *map(Fraction, point.values()))
