"""The laws of `catalog/_laws`, each value from the map that the other layers do not use for it.

They take the tails from `hazard` and the quantiles from `level`. Here a tail is at the proved root of
`level`, and a quantile is the proved root of `hazard`. So a slip in either map parts the layers.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from typing import Any

from flint import arb

from ..catalog._shared import LAWS, Law, Map
from ._calculus.balls import ball, expm1
from ._calculus.roots import rising_root
from ._calculus.slopes import SlopedMath, slope
from ._dispatch import Goal, recipe


def _root(rising: Map, inverse: Map, target: arb, shapes: Sequence[Fraction], goal: Goal) -> arb:
    """Where a map reaches the target. Its inverse only lends the search a unit, and proves nothing."""
    balls = [ball(shape) for shape in shapes]
    unit = inverse(SlopedMath, target, *balls).mid()
    unit = unit if unit.is_finite() and unit > 0 else arb(1)
    return unit * rising_root(lambda u: rising(SlopedMath, unit * u, *balls) - target, True, goal.working + 2)


def _at_level(law: Law, role: str, x: Fraction, *rest: Any) -> arb:
    *shapes, goal = rest
    if x < 0:
        return arb(1 if role == "sf" else 0)
    w = _root(law.level, law.hazard, ball(x), shapes, goal) if x else arb(0)
    if role != "pdf":
        return (-w).exp() if role == "sf" else -expm1(-w)
    rise = slope(lambda w: law.level(SlopedMath, w, *map(ball, shapes)), w)
    return arb.pos_inf() if rise.is_zero() else (-w).exp() * (1 / rise)


def _quantile(law: Law, role: str, p: Fraction, *rest: Any) -> arb:
    *shapes, goal = rest
    above = p if role == "isf" else 1 - p
    if above in (0, 1):
        return arb(0) if above else arb.pos_inf()
    return _root(law.hazard, law.level, ball(1 / above - 1).log1p(), shapes, goal)


def _declare(law: Law) -> None:
    for role in ("pdf", "cdf", "sf", "ppf", "isf"):
        recipe(f"{law.name}_{role}")(partial(_quantile if role in ("ppf", "isf") else _at_level, law, role))


for _law in LAWS.values():
    _declare(_law)
