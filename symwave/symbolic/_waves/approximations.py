"""The papers' approximations to the law of the highest crest, as expressions."""

from functools import cache

import sympy
from sympy import Dummy, Expr, LambertW, exp, log, oo, sqrt

from ..._errors import DomainError
from ..._expr.functions import normal_cdf
from ...catalog._shared import EPS, N
from .._functions import theta
from .._inputs import Value, expression, within
from .._public import crest_pdf, crest_sf, gumbel_moment
from .series import highest_moment_series

_X, _WIDTH = Dummy("x", positive=True), Dummy("eps", positive=True)


def rayleigh_equivalent_count(n: Value, eps: Value) -> Expr:
    """The number of Rayleigh crests whose highest behaves as the highest of n crests of width eps.

    It is ``n sqrt(1 - eps^2)``.

    Parameters
    ----------
    n : number or Expr
        Number of crests, from 1 to 1e300.
    eps : number or Expr
        Spectral width, from 0 to 1.

    Returns
    -------
    Expr
        A number of crests.

    References
    ----------
    Cartwright 1958, section 2.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.rayleigh_equivalent_count(1000, eps=0.6)
    800
    """
    return within(N, n) * (_upper_tail() * exp(_X**2 / 2)).xreplace({_WIDTH: within(EPS, eps)})


def double_exponential_cdf(x: Value, n: Value, eps: Value = 0) -> Expr:
    """The limit of the cdf of the highest of n crests, for large n and x > 0.

    It is ``exp(-n sqrt(1 - eps^2) exp(-x^2 / 2))``.

    Parameters
    ----------
    x : number or Expr
        Crest height in units of sqrt(m0). The limit holds above 0, which is not checked.
    n : number or Expr
        Number of crests, from 1 to 1e300.
    eps : number or Expr, default 0
        Spectral width, from 0 to 1.

    Returns
    -------
    Expr
        A probability.

    References
    ----------
    Cartwright 1958, eq. 5.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.double_exponential_cdf(4, n=1000, eps=0.6)
    exp(-800*exp(-8))
    """
    tail = _upper_tail().xreplace({_X: expression(x, "x"), _WIDTH: within(EPS, eps)})
    return exp(-within(N, n) * tail)


def two_term_mean(n: Value, eps: Value = 0) -> Expr:
    """The mean of the highest of n crests, to two terms of its series.

    It is ``sqrt(2 theta) (1 + EulerGamma / (2 theta))``, with ``theta = ln(n sqrt(1 - eps^2))``.

    Parameters
    ----------
    n : number or Expr
        Number of crests, from 1 to 1e300.
    eps : number or Expr, default 0
        Spectral width, from 0 to 1, such that ``n sqrt(1 - eps^2)`` is above 1.

    Returns
    -------
    Expr
        The mean, in units of sqrt(m0).

    References
    ----------
    Cartwright & Longuet-Higgins 1956, eq. 6.14.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.two_term_mean(1000, eps=0.6).evalf(6)
    3.81426
    """
    return highest_moment_series(1, 1).xreplace({theta: series_variable(n, eps)})


def series_variable(n: Value, eps: Value) -> Expr:
    """theta, for the series at any eps."""
    count = rayleigh_equivalent_count(n, eps)
    if (count**2 - 1).is_nonpositive:
        raise DomainError("n sqrt(1 - eps^2) must be above 1, as the series is in its logarithm")
    return log(count)


def gaussian_limit_mode(n: Value) -> Expr:
    """The m of Fisher & Tippett, which is near the mode of the highest of n crests at eps = 1.

    It solves ``n pdf(m) / m = 1`` for the standard normal density, so it is ``sqrt(LambertW(n^2 / (2 pi)))``.

    Parameters
    ----------
    n : number or Expr
        Number of crests, from 1 to 1e300.

    Returns
    -------
    Expr
        m, in units of sqrt(m0).

    References
    ----------
    Fisher & Tippett 1928; Cartwright & Longuet-Higgins 1956, section 6.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.gaussian_limit_mode(1000).evalf(6)
    3.11528
    """
    # Squared, the equation reads m^2 exp(m^2) = a constant, which defines Lambert's W.
    constant = sympy.powsimp((within(N, n) * crest_pdf(_X, 1) / _X) ** 2 * _X**2 * exp(_X**2))
    return sqrt(LambertW(constant))


def gaussian_limit_mean(n: Value) -> Expr:
    """The approximate mean of the highest of n crests at eps = 1, where crests are normal.

    It is ``m + EulerGamma m / (1 + m^2)``, with m from `gaussian_limit_mode`. Near m the logarithm of the
    tail pdf(x) / x is taken as linear, which gives a Gumbel law.

    Parameters
    ----------
    n : number or Expr
        Number of crests, from 1 to 1e300.

    Returns
    -------
    Expr
        The mean, in units of sqrt(m0).

    References
    ----------
    Cartwright & Longuet-Higgins 1956, eq. 6.16.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.gaussian_limit_mean(1000).evalf(6)
    3.28326
    """
    scale = sympy.simplify(-1 / log(crest_pdf(_X, 1) / _X).diff(_X))
    return (_X + gumbel_moment(1) * scale).xreplace({_X: gaussian_limit_mode(n)})


@cache
def _upper_tail() -> Expr:
    """The leading term of crest_sf for large x, at 0 < eps < 1."""
    tail = crest_sf(_X, _WIDTH)
    slopes = {part: part.args[0].diff(_X).subs(_WIDTH, sympy.S.Half) for part in tail.atoms(normal_cdf)}
    return tail.xreplace({part: normal_cdf(slope * oo) for part, slope in slopes.items()})
