"""Three corrections to the Rayleigh law: Bonneau's, and two empirical ones (Battjes 1977, section 3.2.2)."""

from functools import cache

import sympy
from sympy import Dummy, Expr, S

from .._held import defines
from .._public import crest_cdf
from .crests import negative_share
from .crossings import upcrossings_a_wave

_X, _EPS = Dummy("x", positive=True), Dummy("eps", positive=True)


def minima_above(x: Expr, eps: Expr) -> Expr:
    """The minima above x for each wave. Upside down, they are the maxima below -x."""
    return crest_cdf(-x, eps) / waves_a_maximum(eps)


def waves_a_maximum(eps: Expr) -> Expr:
    """r. A wave has one more positive maximum than it has positive minima."""
    share = negative_share(eps)
    return sympy.expand((1 - share) - share)


@defines("bonneau_excess")
def _excess(x: Expr, eps: Expr) -> Expr:
    if eps == 0 or x == 0:
        return S.Zero
    # The general form divides by eps.
    return sympy.Piecewise((0, sympy.Eq(eps, 0)), (_excess_model().xreplace({_X: x, _EPS: eps}), True))


@defines("bonneau_sf")
def _crest_exceeds(x: Expr, eps: Expr) -> Expr:
    return upcrossings_a_wave(x) / (1 + _excess(x, eps))


@defines("jahns_wheeler_sf")
def _jahns_wheeler(x: Expr, depth: Expr, eps: Expr, b1: Expr, b2: Expr) -> Expr:
    return waves_a_maximum(eps) * _rayleigh_to_the(1 - b1 * x / depth * (b2 - x / depth), x)


@defines("haring_sf")
def _haring(height: Expr, c1: Expr, c2: Expr) -> Expr:
    return _rayleigh_to_the(c1 + c2 * height, height / 2)


def _rayleigh_to_the(power: Expr, x: Expr) -> Expr:
    return sympy.exp(power * sympy.log(upcrossings_a_wave(_X))).xreplace({_X: x})


@cache
def _excess_model() -> Expr:
    """Only a minimum below x can start a further up-crossing.

    So delta is taken as a number of minima in proportion to the up-crossings of x, less those above x. A wave
    crosses the mean level just once, which fixes the proportion.
    """
    proportion, above = Dummy(), minima_above(_X, _EPS)
    excess = proportion * upcrossings_a_wave(_X) - above
    (solution,) = sympy.solve(excess.subs(_X, 0), proportion, simplify=False, check=False)
    return excess.xreplace({proportion: solution})
