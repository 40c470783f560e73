"""A law's series, its limit, and the true error of a truncation."""

from fractions import Fraction
from typing import Any

import sympy
from flint import arb
from sympy import Expr, Rational, exp, gamma, log, oo

from ..._errors import DomainError, PrecisionError
from ..._numeric.balls import is_accurate
from ...approximations import Truncation
from ...precise._shared import narrowed
from ...symbolic import theta
from ...symbolic._shared import NoExpansion
from .curve import Curve, Rank
from .model import Model
from .pieces import filled, number
from .values import check_moment, check_power, estimate

STATISTICS = ("mean", "moment", "variance", "skewness", "kurtosis", "mode")
_POWERS = {"variance": 2, "skewness": 3, "kurtosis": 4}


def type_of(model: Model) -> str | None:
    index = model.upper.index
    if index is None or index.is_infinite:
        return None
    try:
        return {0: "I", 1: "II", -1: "III"}[model.sign(index)]
    except NoExpansion:
        raise DomainError(
            f"the law is of type I, II or III as {index} is 0, above 0 or below 0: settle that by a condition"
        ) from None


def known_type(model: Model) -> str:
    if (found := type_of(model)) is not None:
        return found
    if model.upper.index is not None:
        raise DomainError(
            "the law's tail falls more slowly than any power, so its highest value has no limit law"
        )
    also = ", which may depend on its parameters" if model.parameters else ""
    raise DomainError(
        f"no type is found for this law{also}: the slope of sf / pdf shows no limit, so no series is derived"
    )


def shape_of(model: Model) -> Expr:
    known_type(model)
    return sympy.S(model.upper.index)


def limit_count(model: Model, y: Expr) -> Expr:
    """The mean number of values above location + scale y, in the limit."""
    kind, index = known_type(model), shape_of(model)
    if kind == "I":
        return exp(-y)
    cases = (
        ((y ** (-1 / index), y > 0), (oo, True))
        if kind == "II"
        else (((-y) ** (-1 / index), y < 0), (0, True))
    )
    return sympy.Piecewise(*cases)


def limit_cdf(model: Model, y: Expr, rank: int) -> Expr:
    def fewer(count: Expr) -> Expr:
        return 0 if count == oo else exp(-count) * sum(count**j / sympy.factorial(j) for j in range(rank))

    count = limit_count(model, y)
    return (
        sympy.Piecewise(*((fewer(each), test) for each, test in count.args))
        if count.is_Piecewise
        else fewer(count)
    )


def limit_moment(model: Model, r: Expr, rank: Expr) -> Expr:
    """The leading term, and for types I and III the first correction too."""
    kind, index = known_type(model), shape_of(model)
    check_power(model, r)
    if kind == "I":
        return model.upper.moment(r, 1, rank)
    scale, end = model.upper.norming_constants()
    if kind == "III" and end != 0:
        return end**r - r * end ** (r - 1) * scale * gamma(rank - index) / gamma(rank)
    if (r * index - rank).is_nonnegative:
        raise DomainError(f"moment {r} of rank {rank} diverges: the law's tail goes as |x|^({-1 / index})")
    return (scale if kind == "II" else -scale) ** r * gamma(rank - r * index) / gamma(rank)


def series(model: Model, statistic: str, order: int, rank: Expr, r: Expr) -> Expr:
    if (kind := known_type(model)) != "I":
        scale, location = model.upper.norming_constants()
        y = sympy.Symbol("y", **{"positive" if kind == "II" else "negative": True})
        raise DomainError(
            f"the law is of type {kind}, so the series in 1/theta does not apply. The highest value tends to "
            f"{location + scale * y}, where y has the cdf {limit_cdf(model, y, 1)}; "
            "highest_moment_limit gives its moments"
        )
    tail = model.upper
    if statistic in ("mean", "moment"):
        check_power(model, r)
        return tail.moment(r, order, rank)
    if statistic == "mode":
        return tail.mode(order, rank)
    return (
        tail.variance(order, rank) if statistic == "variance" else tail.shape(_POWERS[statistic], order, rank)
    )


def truncations(
    curve: Curve, statistic: str, orders: Any, law: Rank, r: int, digits: int
) -> list[Truncation]:
    """An error that 2 digits + log10(n) + 20 digits of the exact value do not show is given as 0."""
    if law.n <= (law.rank if statistic == "mode" else 1):
        raise DomainError(
            "n must be above 1, and for the mode above the rank, as the series is in its logarithm"
        )
    formulas = {
        order: series(curve.model, statistic, order, Rational(law.rank), Rational(r)) for order in orders
    }
    if statistic != "mode":
        check_moment(curve, _POWERS.get(statistic, r), law.n, law.rank)
    known: dict[int, arb] = {}
    most = 2 * digits + len(str(int(law.n))) + 20

    def exact(aim: int) -> arb:
        if aim not in known:
            if statistic in _POWERS:
                if curve.hides_mass(law, power := _POWERS[statistic], aim):
                    raise PrecisionError("the law has mass far beyond its bulk, which the sums would miss")
                central = curve.central_moments(law, power, aim)
                known[aim] = central[-1] / central[0].sqrt() ** power if power > 2 else central[0]
            else:
                known[aim] = estimate(
                    curve, "mode" if statistic == "mode" else "moment", (r, law.n, law.rank), aim
                )
        return known[aim]

    def compared(order: int) -> Truncation:
        formula = filled(formulas[order], {theta: (log(count := sympy.Dummy()))})

        def value(aim: int) -> arb:
            return number(formula, {count: Fraction(law.n)}, aim + 4)

        def error(aim: int) -> arb:
            gap = value(aim) - exact(aim) if r or statistic != "moment" else arb(0)
            return arb(0) if aim > most and not is_accurate(gap, digits) and gap.contains(0) else gap

        relative = narrowed(lambda aim: error(aim) / exact(aim), digits)
        return Truncation(
            narrowed(value, digits), narrowed(exact, digits), narrowed(error, digits), relative, order
        )

    return [compared(order) for order in orders]
