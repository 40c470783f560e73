"""The rank-th highest of n crests, in logarithms. Notation: q = crest_sf and F = crest_cdf."""

from sympy import Eq, Expr, Rational, Sum, Symbol, exp, log, loggamma, pi
from sympy.codegen.cfunctions import expm1, log1p

from ._form import binomial_tail, cases, distinct, form, scaled
from .crests import crest_log_slope, crest_sf, log_crest_cdf, log_crest_pdf, log_crest_sf

_J = Symbol("j")


@form
def log_count(x: Expr, n: Expr, eps: Expr) -> Expr:
    """ln(n q). Two large logarithms would cancel, so they are added only where q may underflow."""
    return cases((log(n * crest_sf(x, eps)), x < 30), (log(n) + log_crest_sf(x, eps), True))


@form
def log_ways(count: Expr, n: Expr) -> Expr:
    """ln(binomial(n, count) / n^count)."""
    return log(distinct(count, n)) - loggamma(count + 1)


@form
def log_exactly(count: Expr, n: Expr, log_nq: Expr, log_below: Expr) -> Expr:
    """The logarithm of the probability that exactly `count` of n crests exceed the level."""
    return log_ways(count, n) + scaled(count, log_nq) + scaled(n - count, log_below)


@form
def log_fewer(rank: Expr, n: Expr, log_nq: Expr, log_below: Expr) -> Expr:
    """The logarithm of the probability that fewer than `rank` crests exceed the level."""
    return log(Sum(exp(log_exactly(_J, n, log_nq, log_below)), (_J, 0, rank - 1)))


@form
def log_complement(rank: Expr, n: Expr, log_nq: Expr, log_below: Expr, log_cdf: Expr) -> Expr:
    """ln(1 - cdf). Where it would cancel, the other terms of the binomial law are summed."""
    tail = binomial_tail(n, rank, -expm1(log_below))
    return cases(
        (log1p(-exp(log_cdf)), log_cdf < Rational(-1, 10)),
        (log_exactly(rank, n, log_nq, log_below) + log_below + log(tail), True),
    )


@form
def log_at_least(rank: Expr, n: Expr, log_nq: Expr, log_below: Expr) -> Expr:
    """The logarithm of the probability that `rank` or more crests exceed the level."""
    return log_complement(rank, n, log_nq, log_below, log_fewer(rank, n, log_nq, log_below))


@form
def log_highest_cdf(x: Expr, n: Expr, eps: Expr, rank: Expr) -> Expr:
    """The logarithm of the cdf of the rank-th highest."""
    return cases(
        (n * log_crest_cdf(x, eps), Eq(rank, 1)),
        (log_fewer(rank, n, log_count(x, n, eps), log_crest_cdf(x, eps)), True),
    )


@form
def log_highest_sf(x: Expr, n: Expr, eps: Expr, rank: Expr) -> Expr:
    """The logarithm of the probability that the rank-th highest exceeds x."""
    return log_at_least(rank, n, log_count(x, n, eps), log_crest_cdf(x, eps))


@form
def log_highest_pdf(x: Expr, n: Expr, eps: Expr, rank: Expr) -> Expr:
    """The logarithm of the density of the rank-th highest."""
    others = scaled(rank - 1, log_count(x, n, eps)) + scaled(n - rank, log_crest_cdf(x, eps))
    return cases(
        (log(n) + scaled(n - 1, log_crest_cdf(x, eps)) + log_crest_pdf(x, eps), Eq(rank, 1)),
        (log(rank * n) + log_ways(rank, n) + others + log_crest_pdf(x, eps), True),
    )


@form
def highest_cdf(x: Expr, n: Expr, eps: Expr, rank: Expr) -> Expr:
    """The cdf of the rank-th highest."""
    return exp(log_highest_cdf(x, n, eps, rank))


@form
def at_least_one(q: Expr, n: Expr) -> Expr:
    """1 - (1 - q)^n. The square allows for a q that rounding has taken past 1."""
    # No usual argument gives a q on this seam, where balls could not choose a side.
    return cases((-expm1(n * log1p(-q)), q < 3 / pi), (1 - ((1 - q) ** 2) ** (n / 2), True))


@form
def first_sf(x: Expr, n: Expr, eps: Expr) -> Expr:
    """The probability that the highest exceeds x. It takes logarithms only where q may underflow."""
    return cases((at_least_one(crest_sf(x, eps), n), x < 30), (exp(log_highest_sf(x, n, eps, 1)), True))


@form
def highest_sf(x: Expr, n: Expr, eps: Expr, rank: Expr) -> Expr:
    """The probability that the rank-th highest exceeds x."""
    return cases((first_sf(x, n, eps), Eq(rank, 1)), (exp(log_highest_sf(x, n, eps, rank)), True))


@form
def highest_pdf(x: Expr, n: Expr, eps: Expr, rank: Expr) -> Expr:
    """The density of the rank-th highest."""
    return exp(log_highest_pdf(x, n, eps, rank))


@form
def highest_log_slope(x: Expr, n: Expr, eps: Expr, rank: Expr) -> Expr:
    """The derivative of the logarithm of the density of the rank-th highest. It falls as x rises."""
    from_below = scaled(n - rank, exp(log_crest_pdf(x, eps) - log_crest_cdf(x, eps)))
    from_above = scaled(rank - 1, exp(log_crest_pdf(x, eps) - log_crest_sf(x, eps)))
    return from_below - from_above + crest_log_slope(x, eps)
