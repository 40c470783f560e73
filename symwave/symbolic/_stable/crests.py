"""Rice's law. Notation: c = sqrt(1 - eps^2), u = |x| / eps, q = crest_sf and F = crest_cdf."""

import sympy
from sympy import Eq, Expr, Rational, Sum, Symbol, exp, log, oo, pi, sqrt
from sympy.codegen.cfunctions import expm1, log1p

from ..._expr.functions import normal_cdf
from .._waves.crests import convolution_term
from ._form import cases, exprel, form, gauss, mills, mills_gap

PEAK = 1 / sqrt(2 * pi)
_J = Symbol("j")


@form
def half_square(x: Expr) -> Expr:
    """x^2 / 2. As a form, it keeps a ratio from being split into squares that underflow."""
    return x**2 / 2


@form
def cosine(eps: Expr) -> Expr:
    """c."""
    return sqrt((1 - eps) * (1 + eps))


@form
def deficit(eps: Expr) -> Expr:
    """1 - c."""
    return eps**2 / (1 + cosine(eps))


@form
def dip(x: Expr, eps: Expr) -> Expr:
    """F(-x) / (1 - c), for x >= 0."""
    return cases((0, Eq(eps, 0)), (PEAK * gauss(x / eps) * mills_gap(x / eps, deficit(eps)), True))


@form
def sf_over_gauss(x: Expr, eps: Expr) -> Expr:
    """q exp(x^2 / 2), for x > 0."""
    z = cosine(eps) * x / eps
    broad = PEAK * exp(-half_square(z)) * mills(0, x / eps)
    return cases((1, Eq(eps, 0)), (cosine(eps) * normal_cdf(z) + broad, True))


@form
def pdf_over_gauss(x: Expr, eps: Expr) -> Expr:
    """The density times exp(x^2 / 2), for x > 0."""
    z = cosine(eps) * x / eps
    return cases((x, Eq(eps, 0)), (cosine(eps) * x * normal_cdf(z) + PEAK * eps * exp(-half_square(z)), True))


@form
def crest_pdf(x: Expr, eps: Expr) -> Expr:
    """Rice's density."""
    return cases(
        (gauss(x) * pdf_over_gauss(x, eps), x > 0),
        (0, Eq(eps, 0)),
        (PEAK * eps * gauss(x / eps) * mills(1, -cosine(eps) * x / eps), True),
    )


@form
def broad_sf(x: Expr, eps: Expr, z: Expr, rayleigh: Expr) -> Expr:
    """normal_cdf(-x / eps). As it stands it magnifies the rounding of u by u^2, which q may feel."""
    return cases(
        (PEAK * rayleigh * exp(-half_square(z)) * mills(0, x / eps), x > 1 + 10 * pi * (1 - eps)),
        (normal_cdf(-x / eps), True),
    )


@form
def textbook_sf(x: Expr, eps: Expr, c: Expr, rayleigh: Expr) -> Expr:
    """q as two positive terms, for eps > 0. `rayleigh` is exp(-x^2 / 2)."""
    return broad_sf(x, eps, c * x / eps, rayleigh) + c * rayleigh * normal_cdf(c * x / eps)


@form
def crest_sf(x: Expr, eps: Expr) -> Expr:
    """q."""
    return cases((textbook_sf(x, eps, cosine(eps), gauss(x)), eps > 0), (gauss(x), x > 0), (1, True))


@form
def crest_cdf(x: Expr, eps: Expr) -> Expr:
    """F."""
    return cases(
        (1 - crest_sf(x, eps), x > Rational(6, 5) * cosine(eps)),
        (deficit(eps) * (1 - dip(x, eps)) - cosine(eps) * expm1(-(x**2) / 2), x > 0),
        (deficit(eps) * dip(-x, eps), True),
    )


@form
def moment_term(j: Expr, r: Expr, eps: Expr) -> Expr:
    """The j-th term of the r-th raw moment."""
    return convolution_term(j, r, eps, cosine(eps))


@form
def crest_moment(r: Expr, eps: Expr) -> Expr:
    """The r-th raw moment, as a sum of positive terms."""
    return Sum(moment_term(_J, r, eps), (_J, 0, sympy.floor(r / 2)))


@form
def log_crest_pdf(x: Expr, eps: Expr) -> Expr:
    """The logarithm of the density."""
    return cases(
        (log(pdf_over_gauss(x, eps)) - x**2 / 2, x > 0),
        (-oo, Eq(eps, 0)),
        (log(eps) + log(PEAK * mills(1, -cosine(eps) * x / eps)) - half_square(x / eps), True),
    )


@form
def log_crest_sf(x: Expr, eps: Expr) -> Expr:
    """ln q."""
    return cases(
        (log(sf_over_gauss(x, eps)) - x**2 / 2, x > Rational(6, 5) * cosine(eps)),
        (log1p(-crest_cdf(x, eps)), True),
    )


@form
def cdf_over_square(x: Expr, eps: Expr) -> Expr:
    """F / (x + eps)^2, for x > 0."""
    narrow = cosine(eps) * half_square(x / (x + eps)) * exprel(-(x**2) / 2)
    return narrow + 2 * half_square(eps / (x + eps)) * (1 - dip(x, eps)) / (1 + cosine(eps))


@form
def log_crest_cdf(x: Expr, eps: Expr) -> Expr:
    """ln F."""
    gap = PEAK * mills_gap(-x / eps, deficit(eps)) / (1 + cosine(eps))
    return cases(
        (log1p(-crest_sf(x, eps)), x > Rational(6, 5) * cosine(eps)),
        (2 * log(x + eps) + log(cdf_over_square(x, eps)), x > 0),
        (-oo, Eq(eps, 0)),
        (2 * log(eps) + log(gap) - half_square(x / eps), True),
    )


@form
def crest_log_slope(x: Expr, eps: Expr) -> Expr:
    """The derivative of the logarithm of Rice's density."""
    c = cosine(eps)
    return cases(
        (1 / x - x, Eq(eps, 0)),
        (c * normal_cdf(c * x / eps) / pdf_over_gauss(x, eps) - x, x > 0),
        ((c * mills(0, -c * x / eps) / mills(1, -c * x / eps) - eps * x) / eps, True),
    )
