"""Exact moments of the highest crests of a narrow spectrum (eps = 0), where q = exp(-x^2 / 2)."""

from functools import cache

import sympy
from sympy import Dummy, Expr, S, Sum, binomial, exp, factorial, gamma, harmonic

from ..._errors import DomainError
from ...catalog._shared import RANK
from .._extremes.gumbel import moments_from_cumulants
from .._held import held
from .._inputs import Value, exact_arguments, expression, whole_number

_LONGEST_SUM = 1000


def rayleigh_binomial_moment(r: Value, n: Value, rank: Value = 1) -> Expr:
    """A raw moment of the rank-th highest of n crests at eps = 0, as an alternating sum.

    The sum loses about 0.3 n digits, so it must not be evaluated in float64.

    Parameters
    ----------
    r : number or Expr
        Order of the moment, an integer from -20 to 50. It must be at least ``-2 (n - rank) - 1``, and not
        both negative and even.
    n : number or Expr
        Number of crests, an integer from 1 to 1000, or a symbol.
    rank : number or Expr, default 1
        1 for the highest crest, 2 for the second highest, and so on up to the smaller of n and 100.

    Returns
    -------
    Expr
        The moment, in units of sqrt(m0)^r.

    References
    ----------
    Cartwright 1958, eqs. 6 and 7, for the highest crest.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.rayleigh_binomial_moment(1, n=2).evalf(6)
    1.62040
    """
    r, n, _, rank = exact_arguments("highest_moment", r, n, 0, rank)
    if r.is_even and r.is_negative:
        raise DomainError(f"r must not be negative and even, as each term then has a pole (got {r})")
    j = Dummy("j", integer=True, nonnegative=True)
    # The density is a polynomial in q times x q, and each power of q integrates to a gamma function.
    term = (-1) ** j * binomial(n - rank, j) * _power_integral(r, rank + j)
    if n.is_number and rank.is_number:
        count = whole_number(n, "n", 1, _LONGEST_SUM) - rank
        common, varying = term.as_independent(j)
        return rank * binomial(n, rank) * common * sympy.Add(*(varying.subs(j, k) for k in range(count + 1)))
    return rank * binomial(n, rank) * Sum(term, (j, 0, n - rank))


def rayleigh_harmonic_moment(r: Value, n: Value, rank: Value = 1) -> Expr:
    """An even moment of the rank-th highest of n crests at eps = 0, in harmonic numbers of n.

    For that crest x, x^2 / 2 is a sum of independent exponential variables with rates rank, ..., n. So its
    m-th cumulant is (m - 1)! times the sum of their powers -m.

    Parameters
    ----------
    r : int
        Order of the moment, an even integer from 0 to 50.
    n : number or Expr
        Number of crests, from 1 to 1e300.
    rank : number or Expr, default 1
        1 for the highest crest, 2 for the second highest, and so on up to the smaller of n and 100.

    Returns
    -------
    Expr
        The moment, in units of sqrt(m0)^r.

    References
    ----------
    Cartwright 1958, eq. 11, for the highest crest.

    Examples
    --------
    >>> import sympy
    >>> from symwave import symbolic
    >>> symbolic.rayleigh_harmonic_moment(2, sympy.Symbol("n"))
    2*harmonic(n)
    """
    r = whole_number(r, "r", 0, 50)
    if r % 2:
        raise DomainError(f"r must be even, not {r}")
    _, n, _, rank = exact_arguments("highest_moment", r, n, 0, rank)
    orders = range(1, r // 2 + 1)
    ring, *sums = sympy.ring([Dummy() for _ in orders] or [Dummy()], sympy.QQ)
    moment = moments_from_cumulants([int(factorial(m - 1)) * sums[m - 1] for m in orders], ring.one)[-1]
    values = [_harmonic(n, m) - harmonic(rank - 1, m) for m in orders]
    return 2 ** (r // 2) * moment.as_expr(*(values or [S.Zero]))


def rayleigh_reduction(r: Value, n: Value) -> Expr:
    """M_r(n) - M_r(n - 1), where M_r(n) is the r-th moment of the highest of n crests at eps = 0.

    It is ``r M_(r-2)(n) / n``. With q = exp(-x^2 / 2), the difference of the two cdfs is q (1 - q)^(n-1),
    which is the density of the highest over n x.

    Parameters
    ----------
    r : number or Expr
        Order of the moment, an integer from -18 to 52, such that M_(r-2)(n) exists.
    n : number or Expr
        Number of crests, from 1 to 1e300.

    Returns
    -------
    Expr
        The difference in units of sqrt(m0)^r, with M_(r-2)(n) unevaluated.

    References
    ----------
    Cartwright 1958, eq. 8.

    Examples
    --------
    >>> import sympy
    >>> from symwave import symbolic
    >>> symbolic.rayleigh_reduction(3, sympy.Symbol("n"))
    3*highest_moment(1, n, 0, 1)/n
    """
    r, n = expression(r, "r"), expression(n, "n")
    return _reduction_factor().xreplace({_R: r, _N: n}) * held("highest_moment", r - 2, n)


def rayleigh_rank_moment(r: Value, n: Value, rank: Value) -> Expr:
    """A raw moment of the rank-th highest of n crests at eps = 0, in moments of the highest of the same n.

    The density of rank k + 1 is that of rank k plus 1/k times its derivative in x^2 / 2, so integration by
    parts lowers the order by two.

    Parameters
    ----------
    r : number or Expr
        Order of the moment, an integer. Each of the orders r, r - 2, ... that occurs must be one that
        `highest_moment` takes.
    n : number or Expr
        Number of crests, from 1 to 1e300.
    rank : int
        1 for the highest crest, 2 for the second highest, and so on up to 100. It must not exceed n.

    Returns
    -------
    Expr
        The moment in units of sqrt(m0)^r, with the moments of the highest unevaluated.

    References
    ----------
    Cartwright 1958, eq. 17, for the second highest crest.

    Examples
    --------
    >>> import sympy
    >>> from symwave import symbolic
    >>> symbolic.rayleigh_rank_moment(3, sympy.Symbol("n"), rank=2)
    -3*highest_moment(1, n, 0, 1) + highest_moment(3, n, 0, 1)
    """
    r, n = expression(r, "r"), expression(n, "n")
    rank = whole_number(rank, "rank", 1, RANK.high or 1)
    if (n - rank).is_negative:
        raise DomainError(f"n must be at least the rank (got n = {n}, rank = {rank})")
    t = Dummy()
    weights = sympy.Poly(sympy.Mul(*(1 - t / k for k in range(1, rank))), t).all_coeffs()[::-1]
    factors = (weight * sympy.Mul(*(r - 2 * i for i in range(j))) for j, weight in enumerate(weights))
    return sympy.Add(*(f * held("highest_moment", r - 2 * j, n) for j, f in enumerate(factors) if f != 0))


def rank_moment_from_highest(r: Value, n: Value, eps: Value, rank: Value) -> Expr:
    """A raw moment of the rank-th highest of n crests, in moments of the highest of n, n - 1, ... crests.

    It holds at any eps. With F the cdf of one crest, the cdf of the rank is a combination of the powers F^(n
    - j).

    Parameters
    ----------
    r : number or Expr
        Order of the moment, an integer from -20 to 50. It may be negative only at eps = 0, down to
        ``-2 (n - rank) - 1``.
    n : number or Expr
        Number of crests, from 1 to 1e300.
    eps : number or Expr
        Spectral width, from 0 to 1.
    rank : int
        1 for the highest crest, 2 for the second highest, and so on up to the smaller of n and 100.

    Returns
    -------
    Expr
        The moment in units of sqrt(m0)^r, with the moments of the highest unevaluated.

    References
    ----------
    Cartwright 1958, eq. 16, for the second highest crest.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.rank_moment_from_highest(1, n=10, eps=0, rank=2)
    -9*highest_moment(1, 10, 0, 1) + 10*highest_moment(1, 9, 0, 1)
    """
    r, n, eps, _ = exact_arguments("highest_moment", r, n, eps, rank)
    weights = power_weights(_N, whole_number(rank, "rank", 1, RANK.high or 1))
    return sympy.Add(*(w.subs(_N, n) * held("highest_moment", r, n - j, eps) for j, w in enumerate(weights)))


def power_weights(n: Expr, rank: int) -> list[Expr]:
    """The w_k, which add up to 1, such that the cdf of the rank is the sum of w_k F^(n - k).

    That cdf is F^n times the sum over j < rank of binomial(n, j) (1 / F - 1)^j.
    """
    counts = [sympy.expand_func(sympy.binomial(n, j)) for j in reversed(range(rank))]
    weights = sympy.Poly(counts, Dummy()).shift(-1).all_coeffs()[::-1]
    return weights if n.is_Integer else [sympy.factor(weight) for weight in weights]


_R, _N, _RATE = (Dummy(name, positive=True) for name in ("r", "n", "rate"))


def _power_integral(r: Expr, rate: Expr) -> Expr:
    """The integral of x^r x q^rate over x > 0. Other r follow by analytic continuation."""
    return _general_power_integral().xreplace({_R: r, _RATE: rate})


@cache
def _general_power_integral() -> Expr:
    # With s = rate x^2 / 2 the integrand is a power of s times exp(-s): Euler's integral.
    s = Dummy(positive=True)
    x = sympy.sqrt(2 * s / _RATE)
    factor = x ** (_R + 1) * exp(s - _RATE * x**2 / 2) * x.diff(s)
    return sympy.powsimp(factor.subs(s, 1), combine="exp") * gamma(
        sympy.simplify(s * factor.diff(s) / factor) + 1
    )


@cache
def _reduction_factor() -> Expr:
    x = Dummy(positive=True)
    below = 1 - exp(-(x**2) / 2)
    gained = _R * x ** (_R - 1) * (below ** (_N - 1) - below**_N)
    return sympy.simplify(gained / (x ** (_R - 2) * (below**_N).diff(x)))


def _harmonic(n: Expr, order: int) -> Expr:
    if n.is_number and not (n.is_Integer and n <= _LONGEST_SUM):
        return harmonic(n, order, evaluate=False)
    return harmonic(n, order)
