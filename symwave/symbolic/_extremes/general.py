"""Beyond type I: the likelihoods of the generalised laws, and Weissman's estimators with a known bound."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache

import sympy
from sympy import Add, Dummy, Eq, Expr, Piecewise, S, exp, log, oo

from ..._errors import DomainError
from .._inputs import Value, above_zero, listed, real, whole_number
from .gumbel_fit import expressions
from .tails import tail_isf, tail_sf
from .weissman import weissman_location, weissman_scale, weissman_statistics
from .weissman_limits import weissman_return_limits

_Z, _C, _P = (Dummy(name, positive=True) for name in "zcp")


def gev_cdf(x: Value, location: Value = 0, scale: Value = 1, shape: Value = 0) -> Expr:
    """The cdf of the generalised extreme-value law, which joins the three laws of Fisher and Tippett.

    It is ``exp(-(1 + shape z)^(-1 / shape))`` with ``z = (x - location) / scale``, or Gumbel's at shape 0.

    Parameters
    ----------
    x : number or Expr
        A real value, in any unit.
    location : number or Expr, default 0
        The location, in the unit of x.
    scale : number or Expr, default 1
        The scale, in the unit of x, above 0.
    shape : number or Expr, default 0
        Any real number: above 0 for type II, and below 0 for type III.

    Returns
    -------
    Expr
        A probability. Past the law's bound it is 0 or 1.

    References
    ----------
    The three laws are in Carter & Challenor 1981, appendix C.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.gev_cdf(2, shape="1/2")
    exp(-1/4)
    """
    z, shape = (real(x, "x") - real(location, "location")) / above_zero(scale, "scale"), real(shape, "shape")
    return _on_support(lambda count: exp(-count), z, shape, Piecewise((0, shape > 0), (1, True)))


def gev_return_value(period: Value, location: Value = 0, scale: Value = 1, shape: Value = 0) -> Expr:
    """The level that a maximum of the generalised extreme-value law exceeds with probability 1 / period.

    Parameters
    ----------
    period : number or Expr
        The return period, above 1, counted in the spans that the maxima are of.
    location : number or Expr, default 0
        The location, in any unit.
    scale : number or Expr, default 1
        The scale, in the same unit, above 0.
    shape : number or Expr, default 0
        Any real number: above 0 for type II, and below 0 for type III.

    Returns
    -------
    Expr
        The return value, in the unit of `location` and `scale`.

    References
    ----------
    Carter & Challenor 1981, section 2.1, defines the return period.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.gev_return_value(50, location=8, scale=1, shape="-1/10").evalf(6)
    11.2307
    """
    period = real(period, "period")
    if (period - 1).is_nonpositive:
        raise DomainError(f"period must be above 1, not {period}")
    return real(location, "location") + tail_isf(_P, scale, shape).xreplace({_P: -log(1 - 1 / period)})


def gev_log_likelihood(values: Iterable[Value], location: Value, scale: Value, shape: Value) -> Expr:
    """The log-likelihood of independent maxima under the generalised extreme-value law.

    Parameters
    ----------
    values : iterable
        The sample: one or more real values, in any unit.
    location : number or Expr
        The location, in the unit of the values.
    scale : number or Expr
        The scale, in the unit of the values, above 0.
    shape : number or Expr
        Any real number: above 0 for type II, and below 0 for type III.

    Returns
    -------
    Expr
        The sum of the log densities. It is minus infinity if a value is at or past the law's bound.

    References
    ----------
    Carter & Challenor 1981, section 7.3, has the case of shape 0.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.gev_log_likelihood([0, 1], location=0, scale=1, shape=0)
    -2 - exp(-1)
    """
    location, scale, shape = real(location, "location"), above_zero(scale, "scale"), real(shape, "shape")
    reduced = ((value - location) / scale for value in expressions(values, "values"))
    return Add(*(_on_support(lambda n: _log_rate(n) - n, z, shape, -oo) - log(scale) for z in reduced))


def tail_log_likelihood(excesses: Iterable[Value], scale: Value, shape: Value) -> Expr:
    """The log-likelihood of independent excesses over a threshold, under the Pareto tail of `tail_sf`.

    Parameters
    ----------
    excesses : iterable
        One or more excesses, each above 0, in any unit.
    scale : number or Expr
        Scale of the tail, in the unit of the excesses, above 0.
    shape : number or Expr
        Shape of the tail, any real number.

    Returns
    -------
    Expr
        The sum of the log densities. It is minus infinity if an excess is at or past the tail's end.

    References
    ----------
    The tail is that of Carter & Challenor 1981, section 8.1.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.tail_log_likelihood([1, 3], scale=1, shape=0)
    -4
    """
    scale, shape = above_zero(scale, "scale"), real(shape, "shape")
    reduced = (above_zero(excess, "excesses") / scale for excess in expressions(excesses, "excesses"))
    return Add(*(_on_support(_log_rate, z, shape, -oo) - log(scale) for z in reduced))


def weissman_bounded_estimates(
    values: Sequence[Value], k: int, bound: Value, upper: bool = False, unbiased: bool = True
) -> tuple[Expr, Expr]:
    """Weissman's estimators for a law of type II or III whose bound is known, from the k largest values.

    With ``r = |x - bound| / scale``, the cdf is ``exp(-r^-exponent)`` or ``exp(-r^exponent)``.

    Parameters
    ----------
    values : sequence
        At least k real values, in any unit. Numbers may come in any order, and symbols largest first.
    k : int
        Number of largest values that are used, from 2 to 1000. They must lie strictly within the bound.
    bound : number or Expr
        The bound, in the unit of the values.
    upper : bool, default False
        False for the lower bound of type II, and True for the upper bound of type III.
    unbiased : bool, default True
        True to be unbiased for ln(scale) and 1 / exponent, and False for maximum likelihood.

    Returns
    -------
    scale, exponent : Expr
        The scale, in the unit of the values, and the exponent.

    References
    ----------
    Challenor 1982, section 2.1, mentions these estimators and does not give them.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.weissman_bounded_estimates([2, 8], k=2, bound=0)[1].evalf(6)
    0.721348
    """
    sign, logs = _logarithms(values, k, bound, upper)
    return exp(sign * weissman_location(*logs, unbiased)), 1 / weissman_scale(*logs, unbiased)


def weissman_bounded_limits(
    values: Sequence[Value], k: int, bound: Value, period: Value, upper: bool = False, level: Value = 0.95
) -> tuple[Expr, Expr]:
    """Exact confidence limits on a return value of a law of type II or III whose bound is known.

    Parameters
    ----------
    values : sequence
        At least k real values, in any unit. Numbers may come in any order, and symbols largest first.
    k : int
        Number of largest values that are used, from 2 to 1000. They must lie strictly within the bound.
    bound : number or Expr
        The bound, in the unit of the values.
    period : number or Expr
        Return period by rate, in lengths of the record, above 0 and at most 1e18.
    upper : bool, default False
        False for the lower bound of type II, and True for the upper bound of type III.
    level : number or Expr, default 0.95
        Confidence level, strictly between 0 and 1. The two tails have equal probability.

    Returns
    -------
    lower, upper : Expr
        The limits, in the unit of the values.

    References
    ----------
    Challenor 1982, appendix 1, has the pivot.

    Examples
    --------
    >>> from symwave import symbolic
    >>> limits = symbolic.weissman_bounded_limits([9, 7, 6, 5], k=4, bound=15, period=50, upper=True)
    >>> [limit.evalf(4) for limit in limits]
    [9.410, 14.99]
    """
    sign, logs = _logarithms(values, k, bound, upper)
    ends = weissman_return_limits(*logs, period, level)
    low, high = (real(bound, "bound") + sign * exp(sign * end) for end in ends)
    return low, high


def _logarithms(
    values: Sequence[Value], k: int, bound: Value, upper: bool
) -> tuple[int, tuple[Expr, Expr, Expr]]:
    """The side of the bound, and the statistics of the rising map of the values that has a Gumbel law."""
    sample, bound = expressions(listed(values, "values"), "values"), real(bound, "bound")
    sign, k = -1 if upper else 1, whole_number(k, "k", 2, 1000)
    top = (sorted(sample, reverse=True) if all(value.is_number for value in sample) else sample)[:k]
    distances = [above_zero(sign * (value - bound), "the distance within the bound") for value in top]
    return sign, weissman_statistics([sign * log(distance) for distance in distances], k)


@cache
def _counts() -> tuple[Expr, Expr]:
    """How many values are expected above z, at shape 0 and at any other: the Pareto tail, carried below 0."""
    return tail_sf(_Z), tail_sf(_Z, 1, _C)


def _log_rate(count: Expr) -> Expr:
    return sympy.expand_log(log(-count.diff(_Z)))


def _on_support(of_count: Callable[[Expr], Expr], z: Expr, shape: Expr, outside: Expr) -> Expr:
    plain, general = (of_count(count).xreplace({_Z: z}) for count in _counts())
    if shape.is_zero:
        return plain
    if (inside := 1 + shape * z > 0) is S.false:
        return outside
    return Piecewise((plain, Eq(shape, 0)), (general.xreplace({_C: shape}), inside), (outside, True))
