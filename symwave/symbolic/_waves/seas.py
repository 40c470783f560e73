"""One sea state: its highest wave in the units of Hs, and the Tucker-Draper estimate of Hs.

A wave is measured from crest to trough. As in a narrow spectrum, it is taken to be twice its crest.
"""

from functools import cache

import sympy
from sympy import Dummy, Expr, Matrix, sqrt

from ..._errors import DomainError
from ...catalog._arguments import N
from .._dispatch import written_as
from .._functions import theta
from .._held import held
from .._inputs import Value, expression, positive, whole_number, within
from .._public import (
    highest_cdf,
    highest_mean,
    highest_mode,
    highest_pdf,
    highest_ppf,
    highest_std,
)
from .series import MAX_ORDER, highest_mode_series, highest_moment_series

_HS, _ROOT_M0 = Dummy("hs", positive=True), Dummy("root_m0", positive=True)
_HS_DEFINITION = sympy.Eq(_HS, 4 * _ROOT_M0)


def sea_highest_cdf(h: Value, hs: Value, n: Value) -> Expr:
    """The probability that none of n waves is higher than h (Carter & Challenor 1981, eq. 3.11)."""
    return highest_cdf(expression(h, "h") / _wave_unit(hs), n)


def sea_highest_pdf(h: Value, hs: Value, n: Value) -> Expr:
    """The density of the height of the highest of n waves."""
    return highest_pdf(expression(h, "h") / _wave_unit(hs), n) / _wave_unit(hs)


def sea_highest_ppf(p: Value, hs: Value, n: Value) -> Expr:
    """The height that the highest of n waves stays below with probability p (eq. 3.13)."""
    return _wave_unit(hs) * highest_ppf(p, n)


def sea_highest_mean(hs: Value, n: Value) -> Expr:
    """The mean height of the highest of n waves."""
    return _wave_unit(hs) * highest_mean(n)


def sea_highest_std(hs: Value, n: Value) -> Expr:
    """The standard deviation of the height of the highest of n waves."""
    return _wave_unit(hs) * highest_std(n)


def sea_highest_mode(hs: Value, n: Value) -> Expr:
    """The most likely height of the highest of n waves."""
    return _wave_unit(hs) * highest_mode(n)


def sea_mean_minus_mode_series(order: Value) -> Expr:
    """(mean - mode) / Hs of the highest wave, in theta = ln n, with `order` corrections (eq. 3.17)."""
    order = whole_number(order, "order", 0, MAX_ORDER - 1)
    # The leading terms cancel. The mode has no term in 1 / theta, so it reaches that power one order sooner.
    mean = highest_moment_series(1, order + 1) / sqrt(2 * theta)
    mode = highest_mode_series(order) / sqrt(2 * theta)
    powers = sympy.collect(mean - mode, theta, evaluate=False)
    terms = (coefficient * (power * theta) for power, coefficient in powers.items())
    return _wave_unit(1) * sqrt(2 / theta) * sympy.Add(*terms)


def tucker_draper_hs(a: Value, b: Value, c: Value, d: Value, n: Value) -> Expr:
    """Hs from the highest crests a and b and the deepest troughs c and d of n waves (eq. 3.5)."""
    first, second = (held("highest_mean", within(N, n), 0, rank) for rank in (1, 2))
    a, b, c, d = (positive(value, name) for value, name in zip((a, b, c, d), "abcd", strict=True))
    if (b - a).is_positive or (d - c).is_positive:
        raise DomainError("a must be at least b, and c at least d: the highest of each comes first")
    return (_matching_hs((a + c) / 2, first) + _matching_hs((b + d) / 2, second)) / 2


@written_as("tucker_draper_error")
def _tucker_draper_error(n: Expr) -> Expr:
    """The standard error of that estimate, over Hs, when the troughs are independent of the crests."""
    extremes = [Dummy(positive=True) for _ in range(4)]
    a, b, c, d = (crest_unit(1) * extreme for extreme in extremes)
    weights = Matrix([tucker_draper_hs(a, b, c, d, n)]).jacobian(extremes)
    first, second = (held("highest_std", n, 0, rank) ** 2 for rank in (1, 2))
    one_side = Matrix([[first, held("highest_cov", n)], [held("highest_cov", n), second]])
    return sqrt(sympy.factor_terms(sympy.expand((weights * sympy.diag(one_side, one_side) * weights.T)[0])))


def crest_unit(hs: Value) -> Expr:
    """sqrt(m0), the unit of the crest laws."""
    return _root_m0().xreplace({_HS: positive(hs, "hs")})


def _wave_unit(hs: Value) -> Expr:
    return 2 * crest_unit(hs)


@cache
def _root_m0() -> Expr:
    (root,) = sympy.solve(_HS_DEFINITION, _ROOT_M0, simplify=False, check=False)
    return root


def _matching_hs(observed: Expr, mean: Expr) -> Expr:
    """The Hs at which a crest of this mean, in units of sqrt(m0), is expected to be as high as observed."""
    return observed / (crest_unit(1) * mean)
