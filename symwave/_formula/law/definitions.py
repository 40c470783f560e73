"""What each of a law's `highest_*` quantities is, as a sympy expression."""

import sympy
from sympy import Dummy, Expr, Integral, Lambda, Piecewise, S, gamma, sqrt

from ..._expr.functions import Root
from ...symbolic._shared import fewer_than, rank_density
from .model import Model


def exceedance(model: Model, x: Expr) -> Expr:
    """The law's formula inside its range."""
    *first, last = model.pieces
    return Piecewise(*((each.sf, model.x < each.high) for each in first), (last.sf, True)).subs(model.x, x)


def definition(model: Model, role: str, *arguments: Expr) -> Expr:
    x, low, high = Dummy("x", real=True), model.pieces[0].low, model.pieces[-1].high
    sf = exceedance(model, x)
    if role == "cov":
        return _covariance(model, *arguments)
    *first, n, rank = arguments
    cdf, pdf = fewer_than(rank, n, sf, 1 - sf), rank_density(rank, n, sf, 1 - sf) * -sf.diff(x)
    if role in ("pdf", "cdf", "sf"):
        inside, before, after = {"pdf": (pdf, 0, 0), "cdf": (cdf, 0, 1), "sf": (1 - cdf, 1, 0)}[role]
        return Piecewise((before, x < low), (after, x > high), (inside, True)).subs(x, first[0])
    if role in ("ppf", "isf"):
        return Root(Lambda(x, cdf - (first[0] if role == "ppf" else 1 - first[0])), low, high)
    if role == "mode":
        return Root(
            Lambda(x, ((rank - n) / (1 - sf) + (rank - 1) / sf) * sf.diff(x) + sf.diff(x, 2) / sf.diff(x)),
            low,
            high,
        )
    mean, square = (Integral(x**r * pdf, (x, low, high)) for r in (*(first or [S.One]), 2))
    return sqrt(square - mean**2) if role == "std" else mean


def _covariance(model: Model, n: Expr, rank1: Expr, rank2: Expr) -> Expr:
    upper, lower = sympy.Min(rank1, rank2), sympy.Max(rank1, rank2)
    x, y, high = Dummy("x", real=True), Dummy("y", real=True), model.pieces[-1].high
    first, second = exceedance(model, x), exceedance(model, y)
    ways = gamma(n + 1) / (gamma(upper) * gamma(lower - upper) * gamma(n - lower + 1))
    others = first ** (upper - 1) * (second - first) ** (lower - upper - 1) * (1 - second) ** (n - lower)
    joint = ways * others * first.diff(x) * second.diff(y)
    means = definition(model, "mean", n, upper) * definition(model, "mean", n, lower)
    product = Integral(x * y * joint, (x, y, high), (y, model.pieces[0].low, high))
    return Piecewise(
        (definition(model, "std", n, upper) ** 2, sympy.Eq(rank1, rank2)), (product - means, True)
    )
