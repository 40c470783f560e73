"""The law of Weissman's pivot, and the confidence limits (Challenor 1982, section 2.1 and appendix I)."""

from sympy import Dummy, Expr, Integral, Lambda, Sum, exp, factorial, log, oo

from ..._expr.functions import Root
from ...catalog import Argument
from .._held import defines, held, written_as
from .._inputs import Value, within
from .._public import weissman_pivot_ppf
from .weissman import statistics, weissman_scale, weissman_scale_pivot_pdf

_LEVEL = Argument(name="level", meaning="", low=0, high=1, open_low=True, open_high=True)


@written_as("weissman_pivot_cdf")
def _weissman_pivot_cdf(w: Expr, k: Expr, period: Expr) -> Expr:
    """It is written out at w = 0."""
    return _fewer_than(k, 1 / period) if w == 0 else held("weissman_pivot_cdf", w, k, period)


@written_as("weissman_pivot_ppf")
def _weissman_pivot_ppf(p: Expr, k: Expr, period: Expr) -> Expr:
    """It is written out only at p = 0 and 1."""
    return -oo if p == 0 else oo if p == 1 else held("weissman_pivot_ppf", p, k, period)


def weissman_return_limits(
    mean: Value, kth: Value, k: Value, period: Value, level: Value = 0.95
) -> tuple[Expr, Expr]:
    """Confidence limits on a return value, from the k largest values by Weissman's method.

    Each is ``kth - B* W``, with B* from `weissman_scale` and W from `weissman_pivot_ppf`.

    Parameters
    ----------
    mean : number or Expr
        Mean of the k largest values, in any unit, above `kth`.
    kth : number or Expr
        The k-th largest value, in the same unit.
    k : number or Expr
        Number of largest values that are used, an integer from 2 to 1000.
    period : number or Expr
        Return period in lengths of the record, above 0 and at most 1e18. Period 1 gives the limits on the
        location A.
    level : number or Expr, default 0.95
        Confidence level, strictly between 0 and 1. The two tails have equal probability.

    Returns
    -------
    lower, upper : Expr
        The limits, in the unit of the values.

    References
    ----------
    Challenor 1982, section 2.1.

    Examples
    --------
    >>> from symwave import symbolic
    >>> [limit.evalf(4) for limit in symbolic.weissman_return_limits(10, 8, k=10, period=50)]
    [15.73, 38.11]
    """
    mean, kth, k = statistics(mean, kth, k)
    lower, upper = (
        kth - weissman_scale(mean, kth, k) * weissman_pivot_ppf(p, k, period) for p in _tails(level)
    )
    return lower, upper


def weissman_scale_limits(mean: Value, kth: Value, k: Value, level: Value = 0.95) -> tuple[Expr, Expr]:
    """Confidence limits on the Gumbel scale B, from the k largest values by Weissman's method.

    Each is ``2 (k - 1) B* / q``, with B* from `weissman_scale` and q a quantile of chi-square with 2 (k - 1)
    degrees of freedom.

    Parameters
    ----------
    mean : number or Expr
        Mean of the k largest values, in any unit, above `kth`.
    kth : number or Expr
        The k-th largest value, in the same unit.
    k : number or Expr
        Number of largest values that are used, an integer from 2 to 1000.
    level : number or Expr, default 0.95
        Confidence level, strictly between 0 and 1. The two tails have equal probability.

    Returns
    -------
    lower, upper : Expr
        The limits, in the unit of the values.

    References
    ----------
    Challenor 1982, section 2.1.

    Examples
    --------
    >>> from symwave import symbolic
    >>> [limit.evalf(4) for limit in symbolic.weissman_scale_limits(10, 8, k=10)]
    [1.269, 4.860]
    """
    mean, kth, k = statistics(mean, kth, k)
    q = Dummy("q", positive=True)
    points = (Root(Lambda(q, 1 - _fewer_than(k - 1, q / 2) - p), 0, oo) for p in _tails(level))
    lower, upper = (2 * (k - 1) * weissman_scale(mean, kth, k) / point for point in points)
    return lower, upper


def _tails(level: Value) -> tuple[Expr, Expr]:
    """Each pivot falls as its parameter rises, so the lower limit takes the pivot's upper point."""
    level = within(_LEVEL, level)
    return (1 + level) / 2, (1 - level) / 2


def _fewer_than(count: Expr, expected: Expr) -> Expr:
    """The probability that a Poisson variable is below `count`."""
    j = Dummy("j", integer=True, nonnegative=True)
    return exp(-expected) * Sum(expected**j / factorial(j), (j, 0, count - 1))


@defines("weissman_pivot_cdf")
def _cdf_definition(w: Expr, k: Expr, period: Expr) -> Expr:
    """Given t = (k - 1) B* / B, W_k <= w means that fewer than k values exceed a known reduced level."""
    t = Dummy("t", positive=True)
    reduced = log(period) + w * t / (k - 1)
    return Integral(_fewer_than(k, exp(-reduced)) * 2 * weissman_scale_pivot_pdf(2 * t, k), (t, 0, oo))


@defines("weissman_pivot_ppf")
def _ppf_definition(p: Expr, k: Expr, period: Expr) -> Expr:
    w = Dummy("w", real=True)
    return Root(Lambda(w, held("weissman_pivot_cdf", w, k, period) - p), -oo, oo)
