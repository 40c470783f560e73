"""Orders of growth as X -> oo, such as X^2, exp(-X^2/2)/X and X^X.

A scale is exp(sum of c X^p L^q), with L = ln X. It is held as its pairs ((p, q), c), fastest first. So X^a is
((0, 1), a). A constant has no place in the sum, which leaves (0, 0) free to stand for ln L.
"""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache

from flint import arb
from sympy import Expr, Rational, S

from .._precision import cache_of_balls
from .values import NoBound, Work, as_ball, precision

Growth = tuple[Fraction, Fraction]
Scale = tuple[tuple[Growth, Expr], ...]

_LOG, _LOG_LOG = (Fraction(0), Fraction(1)), (Fraction(0), Fraction(0))
UNIT: Scale = ()
X: Scale = ((_LOG, S.One),)


@cache_of_balls(4096)
def constant(value: Expr) -> arb:
    from .tree import Evaluator

    with precision(60):
        return as_ball(Evaluator({}, 30, Work(10**6)).value(value))


def constant_sign(value: Expr) -> int:
    if value.is_Rational:
        return (value.p > 0) - (value.p < 0)
    if (ball := constant(value)).contains(0):
        raise NoBound("a constant cannot be told from 0")
    return 1 if ball > 0 else -1


def scale_of(pairs: Iterable[tuple[Growth, Expr]]) -> Scale:
    sums: dict[Growth, Expr] = defaultdict(lambda: S.Zero)
    for growth, factor in pairs:
        sums[growth] += factor
    return tuple((growth, sums[growth]) for growth in sorted(sums, reverse=True) if sums[growth] != 0)


@lru_cache(maxsize=16384)
def times(left: Scale, right: Scale, exponent: Expr = S.One) -> Scale:
    """left * right^exponent."""
    return scale_of([*left, *((growth, (factor * exponent).expand()) for growth, factor in right)])


@lru_cache(maxsize=16384)
def compared(left: Scale, right: Scale = UNIT) -> int:
    """1 if left / right grows without bound, -1 if it tends to 0, and 0 if it is 1."""
    ratio = times(left, right, S.NegativeOne)
    return constant_sign(ratio[0][1]) if ratio else 0


def as_growth(scale: Scale) -> Growth | None:
    """(p, q), if the scale is X^p L^q."""
    powers = {_LOG: S.Zero, _LOG_LOG: S.Zero} | dict(scale)
    if len(powers) > 2 or not all(power.is_Rational for power in powers.values()):
        return None
    return Fraction(powers[_LOG].p, powers[_LOG].q), Fraction(powers[_LOG_LOG].p, powers[_LOG_LOG].q)


def logarithm(scale: Scale) -> list[tuple[Scale, Expr]]:
    if _LOG_LOG in dict(scale):
        raise NoBound("the logarithm of a logarithm has no expansion")
    return [(scale_of([(_LOG, Rational(p)), (_LOG_LOG, Rational(q))]), factor) for (p, q), factor in scale]


def largest(scale: Scale, start: arb) -> arb:
    """The value at X = start >= 3 of a scale that falls from there on."""
    log = start.log()
    # X times the derivative of its logarithm. The fastest term is negative, and must outweigh the rest.
    slopes = [((p, q), c * Rational(p)) for (p, q), c in scale]
    slopes += [((p, q - 1), c * (Rational(q) if p or q else 1)) for (p, q), c in scale]
    ((top_p, top_q), top), *others = scale_of(slopes)
    slope = constant(top)
    for (p, q), factor in others:
        fall, rise = as_ball(top_p - p), as_ball(q - top_q)
        peak = log.max(rise / fall) if top_p != p else log
        slope += constant(factor).max(0) * (-fall * peak).exp() * peak**rise
    if not slope < 0:
        raise NoBound("a small term is not yet falling")
    parts = (
        constant(c) * ((as_ball(p) * log).exp() * log ** as_ball(q) if p or q else log.log())
        for (p, q), c in scale
    )
    return as_ball(sum(parts, arb(0)).upper().exp())
