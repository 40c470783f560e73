"""The law of the height of one crest, and its moments."""

from functools import cache

import sympy
from sympy import Dummy, Expr, Integral, Lambda, Piecewise, S, Sum, binomial, exp, factorial, log, oo, sqrt

from ... import catalog
from ..._errors import DomainError
from ..._expr.functions import Root, normal_cdf
from ...catalog._arguments import EPS
from .._calculus.algebra import tidy
from .._calculus.gaussian import integrate
from .._dispatch import written_as
from .._held import closed_form, defines, held
from .._inputs import Value, expression, whole_number, within
from .._public import crest_cdf, crest_isf, crest_moment, crest_pdf, crest_sf
from . import rice
from .rice import X

_T = Dummy("t", positive=True)
_HEIGHT = Dummy("height", real=True)
_WIDTH = Dummy("eps", positive=True)
_SHARE = catalog.Argument(name="share", meaning="share of crests below the mean level", low=0, high=1)


@written_as("crest_ppf")
def _crest_ppf(p: Expr, eps: Expr) -> Expr:
    """The height that a crest stays below with probability p. It has a closed form at eps = 0."""
    return closed_form("crest_ppf", p, eps) if eps == 0 else held("crest_ppf", p, eps)


@written_as("crest_isf")
def _crest_isf(p: Expr, eps: Expr) -> Expr:
    """The height that a crest exceeds with probability p. It has a closed form at eps = 0."""
    return closed_form("crest_isf", p, eps) if eps == 0 else held("crest_isf", p, eps)


@written_as("crest_moment")
def _crest_moment(r: Expr, eps: Expr) -> Expr:
    """The r-th raw moment, read off the generating functions. A symbolic r gives a finite sum."""
    if r.is_Integer:
        return _raw_moment(int(r)).xreplace({_WIDTH: eps})
    j = Dummy("j", integer=True)
    return Sum(convolution_term(j, r, eps, sqrt(1 - eps**2)), (j, 0, sympy.floor(r / 2)))


@written_as("crest_top_mean")
def _crest_top_mean(n: Expr, eps: Expr) -> Expr:
    """The mean of the highest 1/n of all crests. It has a closed form at eps = 0 and at n = 1."""
    if n == 1:
        return crest_moment(1, eps)
    if eps == 0:
        level = Dummy(positive=True)
        tail = integrate(X * crest_pdf(level, 0).subs(level, X), X, level, oo)
        return n * tail.subs(level, sqrt(2 * log(n)))
    return held("crest_top_mean", n, eps)


def negative_share(eps: Value) -> Expr:
    """The share of crests that lie below the mean level."""
    return crest_cdf(0, _WIDTH).xreplace({_WIDTH: within(EPS, eps)})


def even_generating_function(t: Value, eps: Value) -> Expr:
    """The mean of exp(-(x t)^2 / 2) over crests x."""
    return _generating_function(0).xreplace({_T: expression(t, "t"), _WIDTH: within(EPS, eps)})


def odd_generating_function(t: Value, eps: Value) -> Expr:
    """The mean of x t exp(-(x t)^2 / 2) over crests x."""
    return _generating_function(1).xreplace({_T: expression(t, "t"), _WIDTH: within(EPS, eps)})


def crest_central_moment(r: Value, eps: Value) -> Expr:
    """The r-th moment about the mean, for r up to 50."""
    r = whole_number(r, "r", 0, 50)
    terms = (binomial(r, k) * _raw_moment(k) * (-_raw_moment(1)) ** (r - k) for k in range(r + 1))
    cosine = Dummy(positive=True)
    expanded = sympy.expand(sympy.Add(*terms).subs(_WIDTH, sqrt(1 - cosine**2)))
    in_cosine = sympy.collect(expanded, cosine, sympy.factor)
    return in_cosine.xreplace({cosine: sqrt(1 - within(EPS, eps) ** 2)})


def crest_skewness(eps: Value) -> Expr:
    """The third central moment over the cube of the standard deviation."""
    return crest_central_moment(3, eps) / crest_central_moment(2, eps) ** sympy.Rational(3, 2)


def moment_ratio(eps: Value) -> Expr:
    """The squared mean of the crests over their mean square."""
    return crest_moment(1, within(EPS, eps)) ** 2 / crest_moment(2, eps)


def width_from_negative_share(share: Value) -> Expr:
    """eps, from the share of crests below the mean level, which is at most 1/2."""
    share = within(_SHARE, share)
    if (share - S.Half).is_positive:
        raise DomainError(f"share must be from 0 to 1/2, not {share}")
    return sqrt(_squared_width(negative_share(_WIDTH)).xreplace({_T: share}))


def width_from_moment_ratio(ratio: Value) -> Expr:
    """eps, from the squared mean of the crests over their mean square, which is at most pi/4."""
    ratio = expression(ratio, "ratio")
    if ratio.is_negative or (ratio - moment_ratio(0)).is_positive:
        raise DomainError(f"ratio must be from 0 to pi/4, not {ratio}")
    return sqrt(_squared_width(moment_ratio(_WIDTH)).xreplace({_T: ratio}))


@defines("crest_pdf")
def density(x: Expr, eps: Expr) -> Expr:
    return _law(rice.density(), x, eps)


@defines("crest_cdf")
def below(x: Expr, eps: Expr) -> Expr:
    return _law(_cdf(), x, eps)


@defines("crest_sf")
def above(x: Expr, eps: Expr) -> Expr:
    return _law(_sf(), x, eps)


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
def _cdf() -> Expr:
    return integrate(rice.density().subs(X, _HEIGHT), _HEIGHT, -oo, X)


@cache
def _sf() -> Expr:
    return integrate(rice.density().subs(X, _HEIGHT), _HEIGHT, X, oo)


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
