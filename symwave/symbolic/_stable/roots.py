"""The starts and steps by which `fast` finds quantiles. The notation is that of `crests`.

A `side` is 1 for the upper tail and -1 for the lower. The odds are ln(q / F).
"""

import sympy
from sympy import Expr, exp, log, pi, sqrt
from sympy.codegen.cfunctions import expm1, log1p

from ..._expr.functions import normal_cdf
from ._form import cases, exprel, form
from .crests import PEAK, cosine, crest_cdf, half_square, log_crest_cdf, log_crest_pdf, log_crest_sf
from .highest import log_at_least, log_exactly, log_fewer

# A primitive of float64 alone: the inverse of normal_cdf.
normal_ppf = sympy.Function("normal_ppf")

_RAYLEIGH_MEAN, _RAYLEIGH_DEVIATION = sqrt(pi / 2), sqrt(2 - pi / 2)


@form
def mixed_level(normal: Expr, rayleigh: Expr, c: Expr, deviation: Expr) -> Expr:
    """A crest is eps N + c R. This mix of their quantiles has its first three moments."""
    share = _RAYLEIGH_DEVIATION * c / deviation
    standard = rayleigh / _RAYLEIGH_DEVIATION - _RAYLEIGH_MEAN / _RAYLEIGH_DEVIATION
    skewed = 2 * _RAYLEIGH_DEVIATION * c * half_square(share) * (standard - normal)
    return _RAYLEIGH_MEAN * c + deviation * normal + skewed


@form
def crest_guess(above: Expr, eps: Expr) -> Expr:
    """Roughly the level at which q is `above`."""
    deviation = sqrt(_RAYLEIGH_DEVIATION**2 + (1 - _RAYLEIGH_DEVIATION**2) * eps**2)
    return mixed_level(-normal_ppf(above), sqrt(-2 * log(above)), cosine(eps), deviation)


@form
def halley(gap: Expr, fall: Expr, bend: Expr) -> Expr:
    """Halley's step for the logarithm of a tail. `fall` is minus its slope, and `bend` is f' / f."""
    return gap / (fall + gap * (bend + fall) / 2)


@form
def step_from_law(x: Expr, tail: Expr, side: Expr, reached: Expr, density: Expr, narrow: Expr) -> Expr:
    """The step from the tail and the density at x. The density's slope is narrow - x density."""
    return halley(log(reached / tail), side * density / reached, narrow / density - x)


@form
def step_from_terms(x: Expr, eps: Expr, tail: Expr, side: Expr, u: Expr, narrow: Expr) -> Expr:
    """The step from the parts that the tail and the density share."""
    density = PEAK * eps * exp(-(u**2) / 2) + x * narrow
    return step_from_law(x, tail, side, normal_cdf(-side * u) + side * narrow, density, narrow)


@form
def narrow_sf(x: Expr, eps: Expr) -> Expr:
    """The term of q that becomes Rayleigh's law as eps falls to 0. A level does not feel its rounding."""
    return cosine(eps) * exp(-(x**2) / 2) * normal_cdf(cosine(eps) * x / eps)


@form
def crest_step(x: Expr, eps: Expr, tail: Expr, side: Expr) -> Expr:
    """Halley's step towards a level with that tail, on the textbook's forms. It needs eps > 0."""
    return step_from_terms(x, eps, tail, side, x / eps, narrow_sf(x, eps))


@form
def low_step(x: Expr, eps: Expr, below: Expr) -> Expr:
    """A last Newton step for a low level, where the textbook's two terms of F cancel."""
    return (below - crest_cdf(x, eps)) / (PEAK * eps * exp(-half_square(x / eps)) + x * narrow_sf(x, eps))


@form
def lower_start(log_below: Expr, eps: Expr, excess: Expr) -> Expr:
    """With d = 1 - c, F is below d gauss(x / eps) for x < 0, and below d + c x^2 / 2 for x > 0."""
    return cases(
        (exp(log_below / 2) * sqrt(-2 * expm1(-excess) / cosine(eps)), excess > 0),
        (-eps * sqrt(-2 * excess), True),
    )


@form
def tail_start(log_tail: Expr, eps: Expr, side: Expr) -> Expr:
    """A level whose tail is no larger than the given one."""
    return cases(
        (sqrt(-2 * log_tail), side > 0),
        (lower_start(log_tail, eps, log_tail - 2 * log(eps) + log1p(cosine(eps))), True),
    )


@form
def tail_step(x: Expr, log_tail: Expr, eps: Expr, side: Expr) -> Expr:
    """Newton's step towards a level with that tail, however far out it lies."""
    above, below, density = (law(x, eps) for law in (log_crest_sf, log_crest_cdf, log_crest_pdf))
    return cases(
        ((above - log_tail) * exp(above - density), side > 0),
        ((log_tail - below) * exp(below - density), True),
    )


@form
def log_share(odds: Expr) -> Expr:
    """ln q from the odds, or ln F from minus the odds."""
    return cases((odds - log1p(exp(odds)), odds < 0), (-log1p(exp(-odds)), True))


@form
def odds_start(total: Expr, rate: Expr) -> Expr:
    """The odds at which -ln F is total / rate, though that ratio may underflow."""
    return log(total) - log(rate) + total / rate + log(exprel(-total / rate))


@form
def step_from_counts(log_tail: Expr, n: Expr, rank: Expr, side: Expr, log_nq: Expr, log_below: Expr) -> Expr:
    """Newton's step in the odds, from ln(n q) and ln F."""
    law = (rank, n, log_nq, log_below)
    above, below, slope = log_at_least(*law), log_fewer(*law), log_exactly(*law) + log_below
    return cases(
        ((log_tail - above) * exp(above - slope) / rank, side > 0),
        ((below - log_tail) * exp(below - slope) / rank, True),
    )


@form
def odds_step(odds: Expr, log_tail: Expr, n: Expr, rank: Expr, side: Expr) -> Expr:
    """Newton's step towards the odds at which the rank-th highest has that tail."""
    return step_from_counts(log_tail, n, rank, side, log(n) + log_share(odds), log_share(-odds))
