"""The wave number, as the proved root of y tanh y = omega^2 depth / g, where y is k depth."""

from fractions import Fraction

from flint import arb

from .._calculus.balls import ball
from .._calculus.roots import rising_root
from .._dispatch import Goal, recipe


@recipe("wave_number")
def _wave_number(f: Fraction, depth: Fraction, gravity: Fraction, goal: Goal) -> arb:
    if not f:
        return arb(0)
    target = 4 * arb.pi() ** 2 * ball(f * f * depth / gravity)
    unit = (target + target.sqrt()).mid()
    share = rising_root(lambda u: unit * u * (unit * u).tanh() / target - 1, True, goal.working + 2)
    return unit * share / ball(depth)
