"""Poisson events during a lifetime."""

from fractions import Fraction

from flint import arb

from .._calculus.balls import ball
from .._dispatch import Goal, recipe


@recipe("encounter_probability")
def _met(lifetime: Fraction, period: Fraction, goal: Goal) -> arb:
    return 1 - ball(-lifetime / period).exp()


@recipe("encounter_period")
def _period(p: Fraction, lifetime: Fraction, goal: Goal) -> arb:
    return ball(lifetime) / ball(1 / (1 - p)).log()
