"""Poisson events during a lifetime."""

from fractions import Fraction

from flint import arb

from ..._base.numbers import Number
from .._calculus.balls import ball
from .._dispatch import Goal, ball_of, recipe


def encounter_probability(lifetime: Number, period: Number, *, digits: int = 30) -> arb:
    """The probability that the exponential wait for the first event ends within the lifetime."""
    return ball_of("encounter_probability", lifetime, period, digits=digits)


def encounter_period(p: Number, lifetime: Number, *, digits: int = 30) -> arb:
    """The mean of the exponential wait that has the lifetime as its p-quantile."""
    return ball_of("encounter_period", p, lifetime, digits=digits)


@recipe("encounter_probability")
def _met(lifetime: Fraction, period: Fraction, goal: Goal) -> arb:
    return 1 - ball(-lifetime / period).exp()


@recipe("encounter_period")
def _period(p: Fraction, lifetime: Fraction, goal: Goal) -> arb:
    return ball(lifetime) / ball(1 / (1 - p)).log()
