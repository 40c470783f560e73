"""Estimators of the location A and the scale B of a Gumbel law, and the laws of Lawless's pivots."""

from collections.abc import Iterable
from functools import cache
from itertools import product

import sympy
from sympy import Add, Dummy, Expr, Lambda, exp, log, oo

from ..._errors import DomainError
from ..._expr.functions import Root, SafeIntegral
from .._inputs import Value, expression, positive
from .._public import gumbel_moment
from .gumbel_order import standard_cdf

_X, _A, _TOTAL = (Dummy(name, real=True) for name in ("x", "A", "total"))
_B, _K, _N, _S, _Z = (Dummy(name, positive=True) for name in "BknSz")


def gumbel_scores(values: Iterable[Value], location: Value, scale: Value) -> tuple[Expr, Expr]:
    """The derivatives of the log likelihood of a Gumbel sample in the location A and the scale B.

    The likelihood equations set both to zero.

    Parameters
    ----------
    values : iterable
        The sample: one or more real values, in any unit.
    location : number or Expr
        A, in the unit of the values.
    scale : number or Expr
        B, in the unit of the values, above 0.

    Returns
    -------
    by_location, by_scale : Expr
        The two derivatives, per unit of the values.

    References
    ----------
    Carter & Challenor 1981, section 7.3.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.gumbel_scores([0, 1], location=0, scale=1)
    (1 - exp(-1), -1 - exp(-1))
    """
    sample = expressions(values, "values")
    at = {_A: expression(location, "location"), _B: positive(scale, "scale")}
    by_location, by_scale = (_summed(score, sample).xreplace(at) for score in _scores())
    return by_location, by_scale


def gumbel_likelihood_estimates(values: Iterable[Value]) -> tuple[Expr, Expr]:
    """The location A and the scale B of a Gumbel law, by maximum likelihood.

    B is the root of one equation, and A follows from it.

    Parameters
    ----------
    values : iterable
        The sample: real values in any unit, of which at least two differ.

    Returns
    -------
    location, scale : Expr
        A and B, in the unit of the values. Both hold a root, which `evalf` finds.

    References
    ----------
    Carter & Challenor 1981, section 7.3.

    Examples
    --------
    >>> from symwave import symbolic
    >>> [estimate.evalf(6) for estimate in symbolic.gumbel_likelihood_estimates([9, 10, 12])]
    [9.74110, 0.978183]
    """
    location, equation = likelihood_solution(_sample(values, "values"), _B)
    scale = Root(Lambda(_B, equation), 0, oo)
    return location.xreplace({_B: scale}), scale


def gumbel_likelihood_bias(n: Value, scale: Value = 1) -> tuple[Expr, Expr]:
    """The biases of the likelihood's estimates of a Gumbel law's location A and scale B, to order 1 / n.

    Parameters
    ----------
    n : number or Expr
        The number of values in the sample, above 0.
    scale : number or Expr, default 1
        B, in the unit of the values, above 0.

    Returns
    -------
    of_location, of_scale : Expr
        The two biases, in the unit of `scale`.

    References
    ----------
    Carter & Challenor 1981, section 7.3, advise a correction and give none. This is Cox and Snell's formula.

    Examples
    --------
    >>> from symwave import symbolic
    >>> [bias.evalf(4) for bias in symbolic.gumbel_likelihood_bias(10)]
    [0.03698, -0.07716]
    """
    of_location, of_scale = (bias * positive(scale, "scale") / positive(n, "n") for bias in _biases())
    return of_location, of_scale


def gumbel_moment_estimates(mean: Value, variance: Value) -> tuple[Expr, Expr]:
    """The location A and the scale B of the Gumbel law that has a given mean and variance.

    They are ``B = sqrt(6 variance) / pi`` and ``A = mean - EulerGamma B``.

    Parameters
    ----------
    mean : number or Expr
        The mean, in any unit.
    variance : number or Expr
        The variance, in the square of that unit, above 0.

    Returns
    -------
    location, scale : Expr
        A and B, in the unit of the mean.

    References
    ----------
    Carter & Challenor 1981, section 7.3.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.gumbel_moment_estimates(mean=10, variance=6)
    (-6*EulerGamma/pi + 10, 6/pi)
    """
    location, scale = _moment_solution()
    at = {_X: expression(mean, "mean"), _S: positive(variance, "variance")}
    return location.xreplace(at), scale.xreplace(at)


def gumbel_scale_pivot_cdf(z: Value, ancillaries: Iterable[Value]) -> Expr:
    """The cdf of B' / B, the estimated over the true scale of a Gumbel law, given the ancillaries.

    Parameters
    ----------
    z : number or Expr
        A value of B' / B, above 0.
    ancillaries : iterable
        ``(x - A') / B'`` for each value x of the sample, where A' and B' estimate the location A and the
        scale B. They are real, and at least two differ.

    Returns
    -------
    Expr
        The probability that B' / B is below z, as a ratio of integrals.

    References
    ----------
    Lawless's conditional method; see Carter & Challenor 1981, section 7.3.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.gumbel_scale_pivot_cdf(1, ancillaries=[-1, 0, 2]).evalf(4)
    0.7584
    """
    density, _ = pivot_laws(_sample(ancillaries, "ancillaries"), _Z, _X)
    return SafeIntegral(density, (_Z, 0, positive(z, "z"))) / SafeIntegral(density, (_Z, 0, oo))


def gumbel_level_pivot_cdf(t: Value, reduced: Value, ancillaries: Iterable[Value]) -> Expr:
    """The probability that a level A + B reduced of a Gumbel law is below A' + B' t, given the ancillaries.

    Parameters
    ----------
    t : number or Expr
        The bound on the level, in estimated scales above the estimated location.
    reduced : number or Expr
        The reduced variate of the level: ``-ln(-ln p)`` for the level that has probability p below it.
    ancillaries : iterable
        ``(x - A') / B'`` for each value x of the sample, where A' and B' estimate the location A and the
        scale B. They are real, and at least two differ.

    Returns
    -------
    Expr
        A probability, as a ratio of integrals.

    References
    ----------
    Lawless's conditional method; see Carter & Challenor 1981, section 7.3.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.gumbel_level_pivot_cdf(3, reduced=2, ancillaries=[-1, 0, 2]).evalf(4)
    0.5775
    """
    # The level is below A' + B' t just when w = (A' - A) / B exceeds this.
    least = expression(reduced, "reduced") - expression(t, "t") * _Z
    density, chance = pivot_laws(_sample(ancillaries, "ancillaries"), _Z, least)
    return SafeIntegral(density * chance, (_Z, 0, oo)) / SafeIntegral(density, (_Z, 0, oo))


def likelihood_solution(sample: list[Expr], scale: Expr) -> tuple[Expr, Expr]:
    """A in terms of B, and what must vanish at B."""
    by_location, by_scale = _scores()
    # Both of these are linear in k = exp(A / B), and hold A in no other way.
    first, second = (
        _summed(sympy.expand(part.subs(_A, _B * log(_K))), sample)
        for part in (_B * by_location, _B**2 * by_scale + _A * _B * by_location)
    )
    k = first.subs(_K, 0) / (-first).diff(_K)
    equation = (second.subs(_K, 0) + k * second.diff(_K)) / len(sample)
    return (_B * log(k)).xreplace({_B: scale}), equation.xreplace({_B: scale})


def pivot_laws(ancillaries: list[Expr], z: Expr, w: Expr) -> tuple[Expr, Expr]:
    """The density of z = B' / B up to a factor, and the chance given z that (A' - A) / B exceeds w."""
    sums = {_N: len(ancillaries), _TOTAL: Add(*ancillaries), _S: Add(*(exp(-z * a) for a in ancillaries))}
    density, chance = (law.xreplace(sums | {_Z: z, _X: w}) for law in _pivot_laws())
    return density, chance


def expressions(values: Iterable[Value], name: str) -> list[Expr]:
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise DomainError(f"{name} must be a list")
    found = [expression(value, name) for value in values]
    if not found:
        raise DomainError(f"{name} must not be empty")
    if any(value is sympy.nan or value.is_real is False for value in found):
        raise DomainError(f"{name} must be real and finite")
    return found


def _sample(values: Iterable[Value], name: str) -> list[Expr]:
    sample = expressions(values, name)
    if len(set(sample)) < 2:
        raise DomainError(f"this method needs at least 2 {name} that differ")
    return sample


def _summed(term: Expr, sample: list[Expr]) -> Expr:
    return Add(*(term.xreplace({_X: value}) for value in sample))


@cache
def _log_density() -> Expr:
    return sympy.expand_log(log(standard_cdf((_X - _A) / _B).diff(_X)))


@cache
def _scores() -> tuple[Expr, Expr]:
    return _log_density().diff(_A), _log_density().diff(_B)


@cache
def _biases() -> list[Expr]:
    """n times each bias at A = 0 and B = 1, from the means of the derivatives of the log density."""

    def slope(*which: int) -> Expr:
        return _log_density().diff(*((_A, _B)[i] for i in which)).subs({_A: 0, _B: 1}).subs(exp(-_X), _K)

    def mean(term: Expr) -> Expr:
        # exp(-x) is a standard exponential variable, so each mean is a derivative of Euler's integral.
        terms = sympy.Poly(term, _X, _K).terms()
        return Add(*(c * (-1) ** j * sympy.gamma(_S).diff(_S, j).subs(_S, k + 1) for (j, k), c in terms))

    information = sympy.Matrix(2, 2, lambda i, j: -mean(slope(i, j))).expand()
    inverse, pull = information.adjugate() / sympy.expand(information.det()), sympy.zeros(2, 1)
    for r, t, u in product((0, 1), repeat=3):
        pull[r] += inverse[t, u] * mean(slope(r, t, u) / 2 + slope(r, t) * slope(u))
    return list((inverse * pull).expand())


@cache
def _moment_solution() -> tuple[Expr, Expr]:
    first, second = gumbel_moment(1), gumbel_moment(2)
    (scale,) = sympy.solve(_B**2 * (second - first**2) - _S, _B)
    (location,) = sympy.solve(_A + _B * first - _X, _A)
    return location.subs(_B, scale), scale


@cache
def _pivot_laws() -> tuple[Expr, Expr]:
    """For any n, in the total of the ancillaries a and in S, the sum of exp(-z a)."""
    w, g = Dummy("w", real=True), Dummy("g", positive=True)
    # The reduced values are w + z a. Going from them to w, z and n - 2 free ancillaries brings z^(n - 2).
    one = sympy.expand(_log_density().subs({_A: 0, _B: 1}).subs(_X, w + _Z * _X)).subs(exp(-_Z * _X), _K)
    summed = _N * one.subs({_X: _TOTAL / _N, _K: _S / _N})  # the mean of what is linear in both
    of_g = log(_S / g)
    joint = _Z ** (_N - 2) * exp(summed.subs(w, of_g)) * -of_g.diff(g)
    density, kernel = sympy.expand(joint).replace(exp, lambda a: exp(sympy.logcombine(a))).as_independent(g)
    # The kernel in g is a power times exp(-g), so g has a gamma law, and its integral is a constant.
    shape = sympy.expand(1 + g * (kernel.diff(g) / kernel + 1))
    return sympy.powsimp(density), sympy.lowergamma(shape, _S * exp(-_X)) / sympy.gamma(shape)
