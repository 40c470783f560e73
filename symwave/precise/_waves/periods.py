"""The joint laws of height and period, and the laws of steepness."""

from fractions import Fraction
from functools import partial

from mpmath import mpf

from ..._numeric.balls import Balls
from ..._numeric.evaluator import evaluate
from ...catalog._shared import PERIOD_QUANTITIES
from ...symbolic._shared import FORMS
from .._driver import method_for, narrowed
from . import steepness as steepness  # it registers its methods

# An exponent may hold the fourth power of the longest number that the catalog admits.
_MOST_SPARE_DIGITS = 20_000


def _in_balls(name: str, *arguments_and_digits: Fraction) -> mpf:
    *arguments, digits = arguments_and_digits
    scope = dict(zip(FORMS[name].parameters, arguments, strict=True))
    return narrowed(
        lambda aim: evaluate(FORMS[name].body, scope, Balls(aim)), int(digits), _MOST_SPARE_DIGITS
    )


# At a huge exponent mpmath's exponential takes minutes, and Arb's does not.
for _name in (quantity.name for quantity in PERIOD_QUANTITIES if quantity.name in FORMS):
    method_for(_name)(partial(_in_balls, _name))
