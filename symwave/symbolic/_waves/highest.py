"""The rank-th highest of n independent crests."""

import sympy
from sympy import Dummy, Expr, Integral, Lambda, S, Sum, binomial, gamma, oo, sqrt

from ..._expr.functions import Root
from .._held import defines, held, stays_held, written_as
from .._public import (
    crest_cdf,
    crest_moment,
    crest_pdf,
    crest_sf,
    highest_cdf,
    highest_moment,
    highest_pdf,
)
from . import crests, rayleigh
from .crests import quantile_root

# Past these counts a closed form cancels, or is longer than it is useful, so the quantity stays unevaluated.
_LONGEST_BINOMIAL_SUM = 10
_LONGEST_HARMONIC_SUM = 1000


@written_as("highest_moment")
def _highest_moment(*arguments: Expr) -> Expr:
    """It has a closed form for one crest, and at eps = 0 for a small whole n."""
    closed = _closed_moment(*arguments)
    return held("highest_moment", *arguments) if closed is None else closed


@written_as("highest_mean")
def _highest_mean(*arguments: Expr) -> Expr:
    """It has a closed form for one crest, and at eps = 0 for a small whole n."""
    closed = _closed_moment(S.One, *arguments)
    return held("highest_mean", *arguments) if closed is None else closed


@written_as("highest_std")
def _highest_std(*arguments: Expr) -> Expr:
    """It has a closed form for one crest, and at eps = 0 for a small whole n."""
    mean = _closed_moment(S.One, *arguments)
    return held("highest_std", *arguments) if mean is None else sqrt(highest_moment(2, *arguments) - mean**2)


def fewer_than(rank: Expr, n: Expr, above: Expr, below: Expr) -> Expr:
    """The probability that fewer than `rank` of n trials succeed, each with probability `above`."""
    if rank.is_Integer:
        return sympy.Add(*(_choose(n, j) * above**j * below ** (n - j) for j in range(rank)))
    j = Dummy("j", integer=True, nonnegative=True)
    return Sum(binomial(n, j) * above**j * below ** (n - j), (j, 0, rank - 1))


def rank_density(rank: Expr, n: Expr, above: Expr, below: Expr) -> Expr:
    """Minus the derivative of `fewer_than` in `above`: the sum telescopes to its last term."""
    return rank * _choose(n, rank) * above ** (rank - 1) * below ** (n - rank)


def _choose(n: Expr, count: Expr | int) -> Expr:
    if S(count).is_Integer:
        return sympy.Mul(*(n - j for j in range(count))) / sympy.factorial(count)
    return binomial(n, count)


def _closed_moment(r: Expr, n: Expr, eps: Expr, rank: Expr) -> Expr | None:
    if r == 0:
        return S.One
    if n == 1 and rank == 1 and r.is_Integer and r > 0:
        return crest_moment(r, eps)
    if eps != 0 or not (r.is_Integer and rank.is_Integer):
        return None
    if r.is_even and r > 0 and n.is_Integer and n <= _LONGEST_HARMONIC_SUM:
        return rayleigh.rayleigh_harmonic_moment(r, n, rank)
    if n.is_Integer and n <= _LONGEST_BINOMIAL_SUM and (r > 0 or r.is_odd):
        return rayleigh.rayleigh_binomial_moment(r, n, rank)
    return None


@defines("highest_cdf")
def _cdf_definition(x: Expr, n: Expr, eps: Expr, rank: Expr) -> Expr:
    chance = crests.above(x, eps)
    return fewer_than(rank, n, chance, 1 - chance)


@defines("highest_sf")
def _sf_definition(*arguments: Expr) -> Expr:
    return 1 - _cdf_definition(*arguments)


@defines("highest_pdf")
def _pdf_definition(x: Expr, n: Expr, eps: Expr, rank: Expr) -> Expr:
    return rank_density(rank, n, crests.above(x, eps), crests.below(x, eps)) * crests.density(x, eps)


@defines("highest_ppf")
def _ppf_definition(p: Expr, n: Expr, eps: Expr, rank: Expr) -> Expr:
    if (eps, rank) == (0, 1):
        return held("crest_ppf", p ** (1 / n), 0).definition()
    x = Dummy("x", real=True)
    return quantile_root(highest_cdf(x, n, eps, rank), x, p)


@defines("highest_isf")
def _isf_definition(p: Expr, *law: Expr) -> Expr:
    return _ppf_definition(1 - p, *law)


@defines("highest_moment")
def _moment_definition(r: Expr, n: Expr, eps: Expr, rank: Expr) -> Expr:
    x = Dummy("x", positive=True) if eps == 0 else Dummy("x", real=True)
    return Integral(x**r * highest_pdf(x, n, eps, rank), (x, 0 if eps == 0 else -oo, oo))


@defines("highest_mean")
def _mean_definition(*law: Expr) -> Expr:
    return _moment_definition(S.One, *law)


@defines("highest_std")
def _std_definition(*law: Expr) -> Expr:
    return sqrt(_moment_definition(S(2), *law) - _mean_definition(*law) ** 2)


@defines("highest_mode")
def _mode_definition(n: Expr, eps: Expr, rank: Expr) -> Expr:
    x = Dummy("x", positive=True) if eps == 0 else Dummy("x", real=True)
    above, below, density = crest_sf(x, eps), crest_cdf(x, eps), crest_pdf(x, eps)
    log_slope = ((n - rank) / below - (rank - 1) / above) * density + density.diff(x) / density
    return Root(Lambda(x, log_slope), 0 if eps == 0 else -oo, oo)


@defines("highest_cov")
def _cov_definition(n: Expr, eps: Expr, rank1: Expr, rank2: Expr) -> Expr:
    upper, lower = sympy.Min(rank1, rank2), sympy.Max(rank1, rank2)
    x, y = Dummy("x", real=True), Dummy("y", real=True)
    ways = gamma(n + 1) / (gamma(upper) * gamma(lower - upper) * gamma(n - lower + 1))
    between = crest_sf(y, eps) - crest_sf(x, eps)
    others = (
        crest_sf(x, eps) ** (upper - 1) * between ** (lower - upper - 1) * crest_cdf(y, eps) ** (n - lower)
    )
    joint = ways * others * crest_pdf(x, eps) * crest_pdf(y, eps)
    return sympy.Piecewise(
        (_std_definition(n, eps, upper) ** 2, sympy.Eq(rank1, rank2)),
        (
            Integral(x * y * joint, (x, y, oo), (y, 0 if eps == 0 else -oo, oo))
            - _mean_definition(n, eps, upper) * _mean_definition(n, eps, lower),
            True,
        ),
    )


stays_held("highest_ppf", "highest_isf", "highest_mode", "highest_cov")
