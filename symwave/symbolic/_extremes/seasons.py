"""The yearly maximum over independent seasons, each with a Gumbel law (Carter & Challenor 1981, eq. 7.4)."""

from collections.abc import Iterable

import sympy
from sympy import Dummy, Expr, Lambda, exp, log, oo

from ..._errors import DomainError, unknown_name
from ..._expr.functions import Root
from .._inputs import Value, expression, positive
from .gumbel_fit import expressions
from .gumbel_order import maximum_shift, standard_cdf

_X = Dummy("x", real=True)


def seasonal_cdf(x: Value, locations: Iterable[Value], scales: Iterable[Value]) -> Expr:
    """The probability that no season's maximum exceeds x, for independent seasons with Gumbel laws.

    It is the product of ``exp(-exp(-(x - locations[i]) / scales[i]))``.

    Parameters
    ----------
    x : number or Expr
        A level, in the unit of the locations.
    locations : iterable
        Gumbel location of each season's maximum: real values, in any unit.
    scales : iterable
        Gumbel scale of each season's maximum, in the unit of the locations, above 0.

    Returns
    -------
    Expr
        A probability.

    References
    ----------
    Carter & Challenor 1981, eq. 7.4.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.seasonal_cdf(12, locations=[8, 5], scales=[1.5, 1]).evalf(6)
    0.932025
    """
    x = expression(x, "x")
    return sympy.Mul(*(standard_cdf((x - a) / b) for a, b in _seasons(locations, scales)))


def seasonal_return_value(
    locations: Iterable[Value], scales: Iterable[Value], period: Value, *, definition: str = "maxima"
) -> Expr:
    """The return value of a year of independent seasons, each with a Gumbel law for its maximum.

    Parameters
    ----------
    locations : iterable
        Gumbel location of each season's maximum: real values, in any unit.
    scales : iterable
        Gumbel scale of each season's maximum, in the unit of the locations, above 0.
    period : number or Expr
        Return period in years: above 1 by maxima, and above 0 by rate.
    definition : {"maxima", "rate"}, default "maxima"
        By maxima, `seasonal_cdf` is ``1 - 1 / period`` at the value. By rate it is ``exp(-1 / period)``.

    Returns
    -------
    Expr
        The value, in the unit of the locations. It has a closed form if the scales are equal, and is
        otherwise a root.

    References
    ----------
    Carter & Challenor 1981, eq. 7.4.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.seasonal_return_value(locations=[8, 5], scales=[1.5, 1], period=50).evalf(6)
    13.8634
    """
    seasons, period = _seasons(locations, scales), positive(period, "period")
    if definition not in ("maxima", "rate"):
        raise unknown_name("definition", str(definition), ("maxima", "rate"))
    if definition == "maxima" and (period - 1).is_positive is False:
        raise DomainError(f"period must be above 1, not {period}")
    rate = 1 / period if definition == "rate" else -log(1 - 1 / period)
    scale = seasons[0][1]
    if all(b == scale for _, b in seasons):
        # Each season is then a power of one law, and so is the year.
        return scale * (maximum_shift(sympy.Add(*(exp(a / scale) for a, _ in seasons))) - log(rate))
    rates = (-standard_cdf((_X - a) / b).exp for a, b in seasons)
    return Root(Lambda(_X, sympy.Add(*rates) - rate), -oo, oo)


def _seasons(locations: Iterable[Value], scales: Iterable[Value]) -> list[tuple[Expr, Expr]]:
    first, second = expressions(locations, "locations"), expressions(scales, "scales")
    if len(first) != len(second):
        raise DomainError(f"there are {len(first)} locations but {len(second)} scales")
    return [(a, positive(b, "scales")) for a, b in zip(first, second, strict=True)]
