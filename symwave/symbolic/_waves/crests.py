"""The law of the height of one crest, and its moments."""

from functools import cache

import sympy
from sympy import Dummy, Expr, Integral, Lambda, Piecewise, S, Sum, binomial, exp, factorial, log, oo, sqrt

from ... import catalog
from ..._errors import DomainError
from ..._expr.functions import Root, normal_cdf
from ...catalog._shared import EPS
from .._calculus.algebra import tidy
from .._calculus.gaussian import integrate
from .._held import closed_form, defines, held, written_alike, written_as
from .._inputs import Value, expression, whole_number, within
from .._public import crest_cdf, crest_isf, crest_moment, crest_pdf, crest_sf
from . import rice
from .rice import X

_T = Dummy("t", positive=True)
_HEIGHT = Dummy("height", real=True)
_WIDTH = Dummy("eps", positive=True)
_SHARE = catalog.Argument(name="share", meaning="share of crests below the mean level", low=0, high=1)


@written_alike("crest_ppf", "crest_isf")
def _quantile(name: str, p: Expr, eps: Expr) -> Expr:
    """It has a closed form at eps = 0."""
    return closed_form(name, p, eps) if eps == 0 else held(name, p, eps)


@written_as("crest_moment")
def _crest_moment(r: Expr, eps: Expr) -> Expr:
    """It is read off the generating functions. A symbolic r gives a finite sum."""
    if r.is_Integer:
        return _raw_moment(int(r)).xreplace({_WIDTH: eps})
    j = Dummy("j", integer=True)
    return Sum(convolution_term(j, r, eps, sqrt(1 - eps**2)), (j, 0, sympy.floor(r / 2)))


@written_as("crest_top_mean")
def _crest_top_mean(n: Expr, eps: Expr) -> Expr:
    """It has a closed form at eps = 0 and at n = 1."""
    if n == 1:
        return crest_moment(1, eps)
    if eps == 0:
        level = Dummy(positive=True)
        tail = integrate(X * crest_pdf(level, 0).subs(level, X), X, level, oo)
        return n * tail.subs(level, sqrt(2 * log(n)))
    return held("crest_top_mean", n, eps)


def negative_share(eps: Value) -> Expr:
    """The share of crests that lie below the mean level.

    It is ``(1 - sqrt(1 - eps^2)) / 2``.

    Parameters
    ----------
    eps : number or Expr
        Spectral width, from 0 to 1.

    Returns
    -------
    Expr
        A share, from 0 to 1/2.

    References
    ----------
    Cartwright & Longuet-Higgins 1956, eq. 3.6.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.negative_share(0.6)
    1/10
    """
    return crest_cdf(0, _WIDTH).xreplace({_WIDTH: within(EPS, eps)})


def even_generating_function(t: Value, eps: Value) -> Expr:
    """The generating function of the even moments of crests: the mean of exp(-(x t)^2 / 2).

    The crest height x is in units of sqrt(m0).

    Parameters
    ----------
    t : number or Expr
        The variable of the function, a real number with no unit.
    eps : number or Expr
        Spectral width, from 0 to 1.

    Returns
    -------
    Expr
        The mean, which has no unit.

    References
    ----------
    Cartwright & Longuet-Higgins 1956, eqs. 4.2 and 4.3.

    Examples
    --------
    >>> import sympy
    >>> from symwave import symbolic
    >>> symbolic.even_generating_function(sympy.Symbol("t", positive=True), eps=0)
    1/(t**2 + 1)
    """
    return _generating_function(0).xreplace({_T: expression(t, "t"), _WIDTH: within(EPS, eps)})


def odd_generating_function(t: Value, eps: Value) -> Expr:
    """The generating function of the odd moments of crests: the mean of x t exp(-(x t)^2 / 2).

    The crest height x is in units of sqrt(m0).

    Parameters
    ----------
    t : number or Expr
        The variable of the function, a real number with no unit.
    eps : number or Expr
        Spectral width, from 0 to 1.

    Returns
    -------
    Expr
        The mean, which has no unit.

    References
    ----------
    Cartwright & Longuet-Higgins 1956, eqs. 4.5 and 4.6.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.odd_generating_function(1, eps=0.6).evalf(6)
    0.354491
    """
    return _generating_function(1).xreplace({_T: expression(t, "t"), _WIDTH: within(EPS, eps)})


def crest_central_moment(r: Value, eps: Value) -> Expr:
    """A moment of the height of one crest about its mean.

    Parameters
    ----------
    r : int
        Order of the moment, from 0 to 50.
    eps : number or Expr
        Spectral width, from 0 to 1.

    Returns
    -------
    Expr
        The moment, in units of sqrt(m0)^r.

    References
    ----------
    Cartwright & Longuet-Higgins 1956, eqs. 4.12 and 4.13.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.crest_central_moment(2, eps=0.6).evalf(6)
    0.634690
    """
    r = whole_number(r, "r", 0, 50)
    terms = (binomial(r, k) * _raw_moment(k) * (-_raw_moment(1)) ** (r - k) for k in range(r + 1))
    cosine = Dummy(positive=True)
    expanded = sympy.expand(sympy.Add(*terms).subs(_WIDTH, sqrt(1 - cosine**2)))
    in_cosine = sympy.collect(expanded, cosine, sympy.factor)
    return in_cosine.xreplace({cosine: sqrt(1 - within(EPS, eps) ** 2)})


def crest_skewness(eps: Value) -> Expr:
    """The skewness of the height of one crest.

    It is the third central moment over the cube of the standard deviation.

    Parameters
    ----------
    eps : number or Expr
        Spectral width, from 0 to 1.

    Returns
    -------
    Expr
        The skewness, which has no unit and is 0 at eps = 1.

    References
    ----------
    Cartwright & Longuet-Higgins 1956, eq. 4.14.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.crest_skewness(0.6).evalf(6)
    0.179692
    """
    return crest_central_moment(3, eps) / crest_central_moment(2, eps) ** sympy.Rational(3, 2)


def moment_ratio(eps: Value) -> Expr:
    """The squared mean of the crest heights over their mean square.

    It is ``pi (1 - eps^2) / (2 (2 - eps^2))``.

    Parameters
    ----------
    eps : number or Expr
        Spectral width, from 0 to 1.

    Returns
    -------
    Expr
        A ratio, from 0 to pi/4.

    References
    ----------
    Cartwright & Longuet-Higgins 1956, eq. 4.9.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.moment_ratio(0.6)
    8*pi/41
    """
    return crest_moment(1, within(EPS, eps)) ** 2 / crest_moment(2, eps)


def width_from_negative_share(share: Value) -> Expr:
    """The spectral width eps, from the share of crests below the mean level.

    It is ``sqrt(1 - (1 - 2 share)^2)``.

    Parameters
    ----------
    share : number or Expr
        Share of the crests that lie below the mean level, from 0 to 1/2.

    Returns
    -------
    Expr
        eps, from 0 to 1.

    References
    ----------
    Cartwright & Longuet-Higgins 1956, eq. 3.7.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.width_from_negative_share(0.1)
    3/5
    """
    share = within(_SHARE, share)
    if (share - S.Half).is_positive:
        raise DomainError(f"share must be from 0 to 1/2, not {share}")
    return sqrt(_squared_width(negative_share(_WIDTH)).xreplace({_T: share}))


def width_from_moment_ratio(ratio: Value) -> Expr:
    """The spectral width eps, from the squared mean of the crest heights over their mean square.

    It is ``sqrt((pi - 4 ratio) / (pi - 2 ratio))``, the inverse of `moment_ratio`.

    Parameters
    ----------
    ratio : number or Expr
        The squared mean over the mean square, from 0 to pi/4.

    Returns
    -------
    Expr
        eps, from 0 to 1.

    References
    ----------
    The ratio is that of Cartwright & Longuet-Higgins 1956, eq. 4.9.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.width_from_moment_ratio(0.6).evalf(6)
    0.618022
    """
    ratio = expression(ratio, "ratio")
    if ratio.is_negative or (ratio - moment_ratio(0)).is_positive:
        raise DomainError(f"ratio must be from 0 to pi/4, not {ratio}")
    return sqrt(_squared_width(moment_ratio(_WIDTH)).xreplace({_T: ratio}))


@defines("crest_pdf")
def density(x: Expr, eps: Expr) -> Expr:
    return _law(rice.density(), x, eps)


@defines("crest_cdf")
def below(x: Expr, eps: Expr) -> Expr:
    return _law(_share_between(-oo, X), x, eps)


@defines("crest_sf")
def above(x: Expr, eps: Expr) -> Expr:
    return _law(_share_between(X, oo), x, eps)


def quantile_root(tail: Expr, x: Dummy, p: Expr) -> Expr:
    return Root(Lambda(x, tail - p), -oo, oo)


@defines("crest_ppf")
def _ppf_definition(p: Expr, eps: Expr) -> Expr:
    x = Dummy("x", real=True)
    return _isf_definition(1 - p, eps) if eps == 0 else quantile_root(crest_cdf(x, eps), x, p)


@defines("crest_isf")
def _isf_definition(p: Expr, eps: Expr) -> Expr:
    if eps == 0:
        return sqrt(-2 * log(p)) if p != 0 else oo
    x = Dummy("x", real=True)
    return quantile_root(crest_sf(x, eps), x, p)


@defines("crest_top_mean")
def _top_mean_definition(n: Expr, eps: Expr) -> Expr:
    x = Dummy("x", real=True)
    return n * Integral(x * crest_pdf(x, eps), (x, crest_isf(1 / n, eps), oo))


def _law(law: Expr, x: Expr, eps: Expr) -> Expr:
    """A law at given arguments. eps = 0 takes a branch of its own, as the general form divides by eps."""
    general = rice.in_width(law, _WIDTH)
    if eps.is_positive:
        return general.xreplace({X: x, _WIDTH: eps})
    upper, lower = (_narrow_limit(general, side).xreplace({X: x}) for side in (1, -1))
    if eps.is_zero:
        return Piecewise((upper, x > 0), (lower, True))
    narrow = sympy.Eq(eps, 0)
    return Piecewise(
        (upper, narrow & (x > 0)), (lower, narrow), (general.xreplace({X: x, _WIDTH: eps}), eps > 0)
    )


@cache
def _narrow_limit(law: Expr, side: int) -> Expr:
    """The limit as eps falls to 0, on one side of x = 0. Each factor of each term has a finite limit."""
    height = Dummy(positive=True)

    def limit(function: Expr) -> Expr:
        (argument,) = function.args
        return function.func(sympy.limit(argument.subs(X, side * height), _WIDTH, 0, "+"))

    ends = {part: limit(part) for part in law.atoms(exp, normal_cdf) if part.has(_WIDTH)}
    return law.xreplace(ends).subs(_WIDTH, 0).subs(height, side * X)


@cache
def _share_between(low: Expr, high: Expr) -> Expr:
    return integrate(rice.density().subs(X, _HEIGHT), _HEIGHT, low, high)


@cache
def _generating_function(parity: int) -> Expr:
    kernel = (X * _T) ** parity * exp(-((X * _T) ** 2) / 2)
    return rice.in_width(tidy(integrate(kernel * rice.density(), X, -oo, oo)), _WIDTH)


@cache
def _raw_moment(r: int) -> Expr:
    """Each generating function is a product of binomial series in t^2; this takes one coefficient."""
    half, parity = divmod(r, 2)
    constant, varying = (_generating_function(parity) / _T**parity).as_independent(_T)
    series = [S.One] + [S.Zero] * half
    for base, power in varying.as_powers_dict().items():
        (step, start) = sympy.Poly(base.subs(_T, sqrt(_T)), _T).all_coeffs()
        terms = [start**power * binomial(power, k) * (step / start) ** k for k in range(half + 1)]
        series = [sympy.Add(*(series[j] * terms[k - j] for j in range(k + 1))) for k in range(half + 1)]
    return constant * sympy.expand((-2) ** half * factorial(half) * series[half])


def convolution_term(j: Expr, r: Expr, eps: Expr, cosine: Expr) -> Expr:
    """A crest is eps Z + cosine R, with Z normal and R Rayleigh, so the binomial theorem applies."""
    normal = binomial(2 * j, j) * sympy.gamma(j + 1) / 2**j
    rayleigh = 2 ** (r / 2 - j) * sympy.gamma(1 + r / 2 - j)
    term = binomial(r, 2 * j) * eps ** (2 * j) * normal * cosine ** (r - 2 * j) * rayleigh
    return sympy.powsimp(term, combine="exp")


@cache
def _squared_width(statistic: Expr) -> Expr:
    """eps^2 as a function of the statistic's value _T."""
    cosine = Dummy(positive=True)
    in_cosine = statistic.subs(_WIDTH, sqrt(1 - cosine**2))
    (squared,) = {sympy.factor(1 - root**2) for root in sympy.solve(in_cosine - _T, cosine, check=False)}
    return squared
