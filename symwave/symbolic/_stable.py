"""The closed forms again, arranged so that nothing cancels, overflows or divides by zero.

`precise` evaluates these forms and `fast` is generated from them. Each is a sympy function with a `body`, so
sympy cannot rearrange one inside another. The tests prove each branch equal to the derived textbook form.

Notation: c = sqrt(1 - eps^2), u = |x| / eps, q = crest_sf and F = crest_cdf.
"""

import inspect
from collections.abc import Callable
from typing import Any

import sympy
from sympy import Eq, Expr, Piecewise, Rational, Sum, Symbol, exp, log, loggamma, oo, pi, sqrt
from sympy.codegen.cfunctions import expm1, log1p

from ._crests import convolution_term
from ._functions import normal_cdf

FORMS: dict[str, Any] = {}

# Primitives that each arithmetic supplies:
gauss = sympy.Function("gauss")  # exp(-x^2 / 2)
exprel = sympy.Function("exprel")  # (exp(x) - 1) / x
scaled = sympy.Function("scaled")  # a b, and 0 when a is 0 even if b is infinite
distinct = sympy.Function("distinct")  # n (n - 1) ... (n - count + 1) / n^count
mills = sympy.Function("mills")  # H_k(u), the integral of t^k / k! exp(-u t - t^2 / 2) over t > 0
mills_gap = sympy.Function("mills_gap")  # (H_0(u) - (1 - d) H_0((1 - d) u)) / d
binomial_tail = sympy.Function("binomial_tail")  # the hypergeometric series 2F1(n + 1, 1; rank + 1; q)


class Form(sympy.Function):
    parameters: tuple[Symbol, ...]
    body: Expr


def _form(define: Callable[..., Expr]) -> Any:
    parameters = tuple(Symbol(name) for name in inspect.signature(define).parameters)
    members = {"parameters": parameters, "body": define(*parameters), "__doc__": define.__doc__}
    FORMS[define.__name__] = type(define.__name__, (Form,), members)
    return FORMS[define.__name__]


def _cases(*cases: tuple[Any, Any]) -> Expr:
    return Piecewise(*cases, evaluate=False)


_PEAK = 1 / sqrt(2 * pi)
_J = Symbol("j")


@_form
def half_square(x: Expr) -> Expr:
    """x^2 / 2. As a form, it keeps a ratio from being split into squares that underflow."""
    return x**2 / 2


@_form
def cosine(eps: Expr) -> Expr:
    """c."""
    return sqrt((1 - eps) * (1 + eps))


@_form
def deficit(eps: Expr) -> Expr:
    """1 - c."""
    return eps**2 / (1 + cosine(eps))


@_form
def dip(x: Expr, eps: Expr) -> Expr:
    """F(-x) / (1 - c), for x >= 0."""
    return _cases((0, Eq(eps, 0)), (_PEAK * gauss(x / eps) * mills_gap(x / eps, deficit(eps)), True))


@_form
def sf_over_gauss(x: Expr, eps: Expr) -> Expr:
    """q exp(x^2 / 2), for x > 0."""
    z = cosine(eps) * x / eps
    return _cases((1, Eq(eps, 0)), (cosine(eps) * normal_cdf(z) + _PEAK * gauss(z) * mills(0, x / eps), True))


@_form
def pdf_over_gauss(x: Expr, eps: Expr) -> Expr:
    """The density times exp(x^2 / 2), for x > 0."""
    z = cosine(eps) * x / eps
    return _cases((x, Eq(eps, 0)), (cosine(eps) * x * normal_cdf(z) + _PEAK * eps * gauss(z), True))


@_form
def crest_pdf(x: Expr, eps: Expr) -> Expr:
    """Rice's density."""
    return _cases(
        (gauss(x) * pdf_over_gauss(x, eps), x > 0),
        (0, Eq(eps, 0)),
        (_PEAK * eps * gauss(x / eps) * mills(1, -cosine(eps) * x / eps), True),
    )


@_form
def crest_sf(x: Expr, eps: Expr) -> Expr:
    """q."""
    return _cases((gauss(x) * sf_over_gauss(x, eps), x > 0), (1 - deficit(eps) * dip(-x, eps), True))


@_form
def crest_cdf(x: Expr, eps: Expr) -> Expr:
    """F."""
    return _cases(
        (1 - crest_sf(x, eps), x > Rational(6, 5) * cosine(eps)),
        (deficit(eps) * (1 - dip(x, eps)) - cosine(eps) * expm1(-(x**2) / 2), x > 0),
        (deficit(eps) * dip(-x, eps), True),
    )


@_form
def moment_term(j: Expr, r: Expr, eps: Expr) -> Expr:
    """The j-th term of the r-th raw moment."""
    return convolution_term(j, r, eps, cosine(eps))


@_form
def crest_moment(r: Expr, eps: Expr) -> Expr:
    """The r-th raw moment, as a sum of positive terms."""
    return Sum(moment_term(_J, r, eps), (_J, 0, sympy.floor(r / 2)))


@_form
def log_crest_pdf(x: Expr, eps: Expr) -> Expr:
    """The logarithm of the density."""
    return _cases(
        (log(pdf_over_gauss(x, eps)) - x**2 / 2, x > 0),
        (-oo, Eq(eps, 0)),
        (log(eps) + log(_PEAK * mills(1, -cosine(eps) * x / eps)) - half_square(x / eps), True),
    )


@_form
def log_crest_sf(x: Expr, eps: Expr) -> Expr:
    """ln q."""
    return _cases(
        (log(sf_over_gauss(x, eps)) - x**2 / 2, x > Rational(6, 5) * cosine(eps)),
        (log1p(-crest_cdf(x, eps)), True),
    )


@_form
def cdf_over_square(x: Expr, eps: Expr) -> Expr:
    """F / (x + eps)^2, for x > 0."""
    narrow = cosine(eps) * half_square(x / (x + eps)) * exprel(-(x**2) / 2)
    return narrow + 2 * half_square(eps / (x + eps)) * (1 - dip(x, eps)) / (1 + cosine(eps))


@_form
def log_crest_cdf(x: Expr, eps: Expr) -> Expr:
    """ln F."""
    gap = _PEAK * mills_gap(-x / eps, deficit(eps)) / (1 + cosine(eps))
    return _cases(
        (log1p(-crest_sf(x, eps)), x > Rational(6, 5) * cosine(eps)),
        (2 * log(x + eps) + log(cdf_over_square(x, eps)), x > 0),
        (-oo, Eq(eps, 0)),
        (2 * log(eps) + log(gap) - half_square(x / eps), True),
    )


@_form
def log_count(x: Expr, n: Expr, eps: Expr) -> Expr:
    """ln(n q). Two large logarithms would cancel, so they are added only where q may underflow."""
    return _cases((log(n * crest_sf(x, eps)), x < 30), (log(n) + log_crest_sf(x, eps), True))


@_form
def log_ways(count: Expr, n: Expr) -> Expr:
    """ln(binomial(n, count) / n^count)."""
    return log(distinct(count, n)) - loggamma(count + 1)


@_form
def log_exactly(count: Expr, n: Expr, log_nq: Expr, log_below: Expr) -> Expr:
    """The logarithm of the probability that exactly `count` of n crests exceed the level."""
    return log_ways(count, n) + scaled(count, log_nq) + scaled(n - count, log_below)


@_form
def log_fewer(rank: Expr, n: Expr, log_nq: Expr, log_below: Expr) -> Expr:
    """The logarithm of the probability that fewer than `rank` crests exceed the level."""
    return log(Sum(exp(log_exactly(_J, n, log_nq, log_below)), (_J, 0, rank - 1)))


@_form
def log_complement(rank: Expr, n: Expr, log_nq: Expr, log_below: Expr, log_cdf: Expr) -> Expr:
    """ln(1 - cdf). Where it would cancel, the other terms of the binomial law are summed."""
    tail = binomial_tail(n, rank, -expm1(log_below))
    return _cases(
        (log1p(-exp(log_cdf)), log_cdf < Rational(-1, 10)),
        (log_exactly(rank, n, log_nq, log_below) + log_below + log(tail), True),
    )


@_form
def log_at_least(rank: Expr, n: Expr, log_nq: Expr, log_below: Expr) -> Expr:
    """The logarithm of the probability that `rank` or more crests exceed the level."""
    return log_complement(rank, n, log_nq, log_below, log_fewer(rank, n, log_nq, log_below))


@_form
def log_highest_cdf(x: Expr, n: Expr, eps: Expr, rank: Expr) -> Expr:
    """The logarithm of the cdf of the rank-th highest."""
    return log_fewer(rank, n, log_count(x, n, eps), log_crest_cdf(x, eps))


@_form
def log_highest_sf(x: Expr, n: Expr, eps: Expr, rank: Expr) -> Expr:
    """The logarithm of the probability that the rank-th highest exceeds x."""
    return log_at_least(rank, n, log_count(x, n, eps), log_crest_cdf(x, eps))


@_form
def log_highest_pdf(x: Expr, n: Expr, eps: Expr, rank: Expr) -> Expr:
    """The logarithm of the density of the rank-th highest."""
    others = scaled(rank - 1, log_count(x, n, eps)) + scaled(n - rank, log_crest_cdf(x, eps))
    return log(rank * n) + log_ways(rank, n) + others + log_crest_pdf(x, eps)


@_form
def highest_cdf(x: Expr, n: Expr, eps: Expr, rank: Expr) -> Expr:
    """The cdf of the rank-th highest."""
    return exp(log_highest_cdf(x, n, eps, rank))


@_form
def highest_sf(x: Expr, n: Expr, eps: Expr, rank: Expr) -> Expr:
    """The probability that the rank-th highest exceeds x."""
    return exp(log_highest_sf(x, n, eps, rank))


@_form
def highest_pdf(x: Expr, n: Expr, eps: Expr, rank: Expr) -> Expr:
    """The density of the rank-th highest."""
    return exp(log_highest_pdf(x, n, eps, rank))


@_form
def crest_log_slope(x: Expr, eps: Expr) -> Expr:
    """The derivative of the logarithm of Rice's density."""
    c = cosine(eps)
    return _cases(
        (1 / x - x, Eq(eps, 0)),
        (c * normal_cdf(c * x / eps) / pdf_over_gauss(x, eps) - x, x > 0),
        ((c * mills(0, -c * x / eps) / mills(1, -c * x / eps) - eps * x) / eps, True),
    )


@_form
def highest_log_slope(x: Expr, n: Expr, eps: Expr, rank: Expr) -> Expr:
    """The derivative of the logarithm of the density of the rank-th highest. It falls as x rises."""
    from_below = scaled(n - rank, exp(log_crest_pdf(x, eps) - log_crest_cdf(x, eps)))
    from_above = scaled(rank - 1, exp(log_crest_pdf(x, eps) - log_crest_sf(x, eps)))
    return from_below - from_above + crest_log_slope(x, eps)
