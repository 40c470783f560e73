"""What each kind of statement asks of the values of its two sides.

A comparison gives True, False, or None when the balls are too wide to tell.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from flint import arb

from ..._base.numbers import exact_number
from ..._errors import DomainError
from ..._language.reader import Statement
from ..._language.syntax import parse
from ..._numeric.balls import to_ball
from .._claims.records import Claim

AGREEING_DIGITS = 12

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
    # What a search should make large, in order to find a failure.
    strain: Callable[[Values], arb] | None = None


def comparison_for(claim: Claim, statement: Statement, digits: int = AGREEING_DIGITS) -> Comparison:
    """`digits` is how closely two values must agree to count as equal."""
    if statement.relation == "~":
        if claim.tolerance:
            return _within(claim.tolerance, digits)
        if not (claim.limit and claim.remainder and len(claim.along) >= 3):
            raise DomainError("~ needs a tolerance, or a limit with a remainder and three steps")
        return _asymptotic(claim)
    if statement.relation != "==":
        return _ordered(statement.relation, digits)
    if decimal := printed_decimal(statement):
        return _printed(decimal[1], claim.figure_units, digits)
    return Comparison(
        lambda values: _equal(values[0][0], values[0][1], digits),
        "the two sides agree",
        lambda _: "the two sides differ",
        True,
    )


def printed_decimal(statement: Statement) -> tuple[int, Decimal] | None:
    """Which side is a bare decimal, such as 5.40 or 2e-7, and that decimal. 1e6 is an integer."""
    for side, text in ((1, statement.right), (0, statement.left)):
        tree = parse(text)
        number = tree.parts[0] if tree.kind == "signed" else tree
        if statement.relation == "==" and number.kind == "number" and {".", "-"} & set(number.text):
            exact_number(number.text, "a number")
            return side, Decimal(number.text)
    return None


def _at_most(value: arb, bound: arb, digits: int) -> bool | None:
    if value <= bound or value > bound:
        return bool(value <= bound)
    # A tie needs the digits of an identity, and more where the values have cancelled.
    return _equal(value, bound, digits) if digits > AGREEING_DIGITS else None


def _equal(left: arb, right: arb, digits: int) -> bool | None:
    if not (left.is_finite() and right.is_finite()):
        return None
    if not left.overlaps(right):
        return False
    # Against zero there is no scale but that of the terms, which are of order 1.
    scale = 1 if left.contains(0) and right.contains(0) else abs(left)
    return True if (left - right).rad() <= scale * arb(10) ** -digits else None


def _ordered(relation: str, digits: int) -> Comparison:
    def in_order(values: Values) -> Sequence[arb]:
        return values[0] if "<" in relation else values[0][::-1]

    def holds(values: Values) -> bool | None:
        smaller, larger = in_order(values)
        if smaller < larger or smaller > larger:
            return bool(smaller < larger)
        if "=" in relation:
            return _equal(smaller, larger, digits)
        return False if (smaller - larger).is_zero() else None

    return Comparison(
        holds,
        "the inequality holds",
        lambda _: "the inequality fails",
        strain=lambda values: in_order(values)[0] - in_order(values)[1],
    )


def allowed_gap(decimal: Decimal, units: int) -> Fraction:
    """How far a value may lie from a printed number: so many units of its last digit, or else a half."""
    return Fraction(10) ** int(decimal.as_tuple().exponent) * (units or Fraction(1, 2))


def _printed(decimal: Decimal, units: int, digits: int) -> Comparison:
    allowed = allowed_gap(decimal, units)
    near = f"within {units} unit{'s' * (units > 1)} of the last printed digit"

    def gap(values: Values) -> arb:
        return abs(values[0][0] - values[0][1])

    return Comparison(
        lambda values: _at_most(gap(values), to_ball(allowed), digits),
        f"the value is {near}" if units else "the value rounds to the printed digits",
        lambda _: f"the value is not {near}" if units else "the value does not round to the printed digits",
        strain=gap,
    )


def _within(tolerance: str, digits: int) -> Comparison:
    bound = exact_number(tolerance, "the tolerance")
    if bound <= 0:
        raise DomainError(f"the tolerance must be above 0, not {tolerance[:40]}")

    def error(values: Values) -> arb:
        left, right = values[0]
        if left.is_zero():
            return arb(0) if right.is_zero() else arb.nan() if right.contains(0) else arb.pos_inf()
        return abs(right / left - 1)

    def holds(values: Values) -> bool | None:
        left, right = values[0]
        # Without the division, a left side that cannot be told from 0 is no obstacle.
        if abs(right - left) > to_ball(bound) * abs(left):
            return False
        return _at_most(error(values), to_ball(bound), digits)

    def failure(values: Values) -> str:
        size = f"{float(error(values)):.3g}" if error(values).is_finite() else "infinite"
        return f"the relative error is {size}, above {tolerance}"

    success = f"the relative error is within {tolerance}"
    return Comparison(holds, success, failure, accuracy=f"within {tolerance}", strain=error)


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
