"""What each kind of statement asks of the values of its two sides.

A comparison gives True, False, or None when the balls are too wide to tell.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from flint import arb

from .._errors import DomainError
from .._numeric.balls import to_ball
from ..catalog._numbers import exact_number
from ._claims import Claim
from ._reader import Statement

AGREEING_DIGITS = 12

_DECIMAL = re.compile(r"-?\d*\.(\d+)")
# Between steps that halve the next smaller term, a wrong order doubles the ratio of error to remainder.
_BOUNDED, _GROWING = 1.25, 1.5

# The left side, the right side and the claimed remainder, at one point or at each step towards a limit.
Values = Sequence[Sequence[arb]]


@dataclass(frozen=True)
class Comparison:
    holds: Callable[[Values], bool | None]
    success: str
    failure: Callable[[Values], str]
    is_identity: bool = False
    accuracy: str = ""


def comparison_for(claim: Claim, statement: Statement) -> Comparison:
    if statement.relation == "~":
        if claim.tolerance:
            return _within(claim.tolerance)
        if not (claim.limit and claim.remainder and len(claim.along) >= 3):
            raise DomainError("~ needs a tolerance, or a limit with a remainder and three steps")
        return _asymptotic(claim)
    if statement.relation != "==":
        return _ordered(statement.relation)
    decimal = _DECIMAL.fullmatch(statement.right) or _DECIMAL.fullmatch(statement.left)
    if decimal:
        return _printed(len(decimal[1]))
    return Comparison(
        lambda values: _equal(*values[0]), "the two sides agree", lambda _: "the two sides differ", True
    )


def _at_most(value: arb, bound: arb | float) -> bool | None:
    return True if value <= bound else False if value > bound else None


def _equal(left: arb, right: arb) -> bool | None:
    if not (left.is_finite() and right.is_finite()):
        return None
    if not left.overlaps(right):
        return False
    # Against an exact zero there is no scale but that of the terms, which are of order 1.
    scale = 1 if left.is_zero() or right.is_zero() else abs(left)
    return True if (left - right).rad() <= scale * arb(10) ** -AGREEING_DIGITS else None


def _ordered(relation: str) -> Comparison:
    def holds(values: Values) -> bool | None:
        smaller, larger = values[0] if "<" in relation else values[0][::-1]
        if smaller < larger or smaller > larger:
            return bool(smaller < larger)
        if "=" in relation:
            return _equal(smaller, larger)
        return False if (smaller - larger).is_zero() else None

    return Comparison(holds, "the inequality holds", lambda _: "the inequality fails")


def _printed(places: int) -> Comparison:
    half_unit = Fraction(1, 2 * 10**places)
    return Comparison(
        lambda values: _at_most(abs(values[0][0] - values[0][1]), to_ball(half_unit)),
        "the value rounds to the printed digits",
        lambda _: "the value does not round to the printed digits",
    )


def _within(tolerance: str) -> Comparison:
    def error(values: Values) -> arb:
        return abs(values[0][1] / values[0][0] - 1)

    return Comparison(
        lambda values: _at_most(error(values), to_ball(exact_number(tolerance, "tolerance"))),
        f"the relative error is within {tolerance}",
        lambda values: f"the relative error is {float(error(values)):.3g}, above {tolerance}",
        accuracy=f"within {tolerance}",
    )


def _asymptotic(claim: Claim) -> Comparison:
    def ratios(values: Values) -> list[arb]:
        return [abs(left - right) / abs(remainder) for left, right, remainder in values]

    def holds(values: Values) -> bool | None:
        steps = list(pairwise(ratios(values)))[-2:]
        if all(later <= _BOUNDED * earlier for earlier, later in steps):
            return True
        return False if all(later >= _GROWING * earlier for earlier, later in steps) else None

    def failure(values: Values) -> str:
        shown = ", ".join(f"{float(ratio):.3g}" for ratio in ratios(values))
        steps = f"{claim.limit.split()[0]} = {', '.join(claim.along)}"
        return f"at {steps} the error over {claim.remainder} grows: {shown}"

    return Comparison(
        holds,
        "the error shrinks at that order or faster",
        failure,
        accuracy=f"+ O({claim.remainder}) as {claim.limit}",
    )
