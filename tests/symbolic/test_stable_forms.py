"""Each branch of each stable form is exactly the derived textbook form."""

import pytest
import sympy
from sympy import Rational, Symbol, exp, log, pi, sqrt

from symwave import symbolic
from symwave._expr.quantities import Form
from symwave.symbolic import normal_cdf
from symwave.symbolic._calculus.gaussian import is_zero
from symwave.symbolic._stable import crests, highest
from symwave.symbolic._waves.highest import fewer_than, rank_density

h, t, n = (Symbol(name, positive=True) for name in "htn")
# Any eps between 0 and 1, written so that sqrt(1 - eps^2) is rational too.
EPS = 2 * t * (1 + t) / (t**2 + (1 + t) ** 2)


def mills(order, u):
    first = sqrt(2 * pi) * normal_cdf(-u) * exp(u**2 / 2)
    return 1 - u * first if order else first


PRIMITIVES = {
    "gauss": lambda x: exp(-(x**2) / 2),
    "exprel": lambda x: (exp(x) - 1) / x,
    "expm1": lambda x: exp(x) - 1,
    "log1p": lambda x: log(1 + x),
    "scaled": lambda a, b: a * b,
    "distinct": lambda count, n: sympy.prod((n - j) / n for j in range(count)),
    "mills": mills,
    "mills_gap": lambda u, d: (mills(0, u) - (1 - d) * mills(0, (1 - d) * u)) / d,
}


def unfolded(expression, at):
    """The expression in ordinary functions, along the branches that the point `at` takes."""
    if isinstance(expression, sympy.Piecewise):
        return unfolded(next(v for v, when in expression.args if unfolded(when, at).subs(at)), at)
    if isinstance(expression, sympy.Sum):
        ((index, first, last),) = expression.limits
        return sympy.Add(*(unfolded(expression.function.subs(index, j), at) for j in range(first, last + 1)))
    parts = [unfolded(part, at) for part in expression.args]
    if isinstance(expression, Form):
        return unfolded(expression.body.xreplace(dict(zip(expression.parameters, parts, strict=True))), at)
    if type(expression).__name__ in PRIMITIVES:
        return PRIMITIVES[type(expression).__name__](*parts)
    return expression.func(*parts) if parts else expression


REGIONS = {
    "in the tail": (h, EPS, 11),
    "far above": (h, EPS, 3),
    "just above": (h, EPS, Rational(1, 10)),
    "below": (-h, EPS, 1),
    "far above, narrow": (h, sympy.S.Zero, 3),
    "just above, narrow": (h, sympy.S.Zero, Rational(1, 10)),
    "below, narrow": (-h, sympy.S.Zero, 1),
}
LAWS = ("crest_pdf", "crest_cdf", "crest_sf")


@pytest.mark.parametrize("region", REGIONS)
@pytest.mark.parametrize("name", LAWS)
def test_the_law_and_its_logarithm(name, region):
    x, eps, height = REGIONS[region]
    at, textbook = {h: height, t: 1}, getattr(symbolic, name)(x, eps)
    assert is_zero(unfolded(getattr(crests, name)(x, eps), at) - textbook)
    assert is_zero(exp(unfolded(getattr(crests, f"log_{name}")(x, eps), at)) - textbook)
    assert not is_zero(unfolded(getattr(crests, name)(x, eps), at) - textbook - exp(-(h**2) / 2))


@pytest.mark.parametrize("region", ["far above", "below", "far above, narrow"])
def test_the_slope_of_the_log_density(region):
    x, eps, height = REGIONS[region]
    density = symbolic.crest_pdf(x, eps)
    top, bottom = sympy.together(unfolded(crests.crest_log_slope(x, eps), {h: height, t: 1})).as_numer_denom()
    assert is_zero(top * density - bottom * density.diff(h) / x.diff(h))


@pytest.mark.parametrize("r", range(9))
def test_the_sum_of_positive_terms_is_the_moment_from_the_generating_functions(r):
    assert is_zero(unfolded(crests.crest_moment(r, EPS), {t: 1}) - symbolic.crest_moment(r, EPS))


@pytest.mark.parametrize("rank", [1, 2, 5])
def test_the_binomial_law_in_logarithms(rank):
    above, below, rank = Symbol("q", positive=True), Symbol("F", positive=True), sympy.Integer(rank)
    law = (rank, n + rank, log((n + rank) * above), log(below))
    cdf = exp(unfolded(highest.log_fewer(*law), {}))
    cdf = cdf.replace(
        exp, lambda power: sympy.prod(exp(term).simplify() for term in sympy.Add.make_args(power))
    )
    assert is_zero(cdf - fewer_than(rank, n + rank, above, below))
    slope = fewer_than(rank, n + rank, above, 1 - above).diff(above)
    assert is_zero(slope + rank_density(rank, n + rank, above, 1 - above))


def test_the_tail_series_is_the_rest_of_the_binomial_law():
    """For whole n the series ends, after Euler's transformation."""
    above, count, rank = Symbol("q", positive=True), 7, sympy.Integer(3)
    series = (1 - above) ** (rank - count - 1) * sympy.hyperexpand(
        sympy.hyper([rank - count, rank], [rank + 1], above)
    )
    point = Rational(1, 5)
    assert float(series.subs(above, point)) == pytest.approx(
        float(sympy.hyper([count + 1, 1], [rank + 1], point))
    )
    first = exp(unfolded(highest.log_exactly(rank, count, log(count * above), log(1 - above)), {}))
    assert is_zero(first * (1 - above) * series - 1 + fewer_than(rank, count, above, 1 - above))
