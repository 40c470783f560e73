"""Pickands's three tails and their estimators (Carter & Challenor 1981, section 8).

`x` is the excess over a threshold. `scale` and `shape` are the report's a and c.
"""

from collections.abc import Sequence
from functools import cache

import sympy
from sympy import Dummy, Eq, Expr, Piecewise, S, log, oo

from ..._errors import DomainError
from ..._expr.functions import SafeIntegral
from .._calculus.special import guarded, substituted
from .._inputs import Value, above_zero, probability, real
from .laws import SHAPE, law_cdf, law_pdf, law_sf, standard

_X, _P = Dummy("x", positive=True), Dummy("p", positive=True)
_C = Dummy("c", real=True)


def tail_sf(x: Value, scale: Value = 1, shape: Value = 0) -> Expr:
    """The limiting probability that the excess over a high threshold is above x.

    It is ``(1 + shape x / scale)^(-1 / shape)``, or ``exp(-x / scale)`` at shape 0. This is the limit for the
    Gumbel law if the shape is 0, for the Frechet law if it is positive, and for the reversed Weibull law if
    it is negative.

    Parameters
    ----------
    x : number or Expr
        Excess over the threshold, a real value in any unit.
    scale : number or Expr, default 1
        Scale of the tail (the source's a), in the unit of the excess, above 0.
    shape : number or Expr, default 0
        Shape of the tail (the source's c), any real number.

    Returns
    -------
    Expr
        A probability. It is 1 for x <= 0, and 0 past the end of a tail with a negative shape.

    References
    ----------
    Carter & Challenor 1981, section 8.1.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.tail_sf(3, scale=2, shape="1/2")
    16/49
    """
    x, shape = real(x, "x") / above_zero(scale, "scale"), real(shape, "shape")
    cases = [
        (lambda: S.One, x <= 0),
        (lambda: _limit("gumbel").xreplace({_X: x}), Eq(shape, 0)),
        (lambda: substituted(_limit("frechet"), {_X: x, SHAPE: shape}), shape > 0),
        (lambda: substituted(_limit("reversed_weibull"), {_X: x, SHAPE: -1 / shape}), 1 + shape * x > 0),
    ]
    # A branch is derived only if it may be taken.
    branches = []
    for formula, condition in cases:
        if condition is not S.false:
            branches.append((formula(), condition))
        if condition is S.true:
            break
    return guarded(Piecewise(*branches, (0, True)))


def tail_isf(p: Value, scale: Value = 1, shape: Value = 0) -> Expr:
    """The excess over a high threshold that is passed with probability p.

    It is ``scale (p^-shape - 1) / shape``, or ``-scale ln(p)`` at shape 0. Add the threshold for a return
    value.

    Parameters
    ----------
    p : number or Expr
        A probability, strictly between 0 and 1.
    scale : number or Expr, default 1
        Scale of the tail (the source's a), in the unit of the excess, above 0.
    shape : number or Expr, default 0
        Shape of the tail (the source's c), any real number.

    Returns
    -------
    Expr
        The excess, in the unit of `scale`.

    References
    ----------
    Carter & Challenor 1981, section 8.1.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.tail_isf(0.01, scale=2, shape="1/2")
    36
    """
    p, scale, shape = probability(p), above_zero(scale, "scale"), real(shape, "shape")
    general, at_zero = (scale * substituted(form, {_P: p, _C: shape}) for form in _quantiles())
    return guarded(at_zero if shape.is_zero else Piecewise((at_zero, Eq(shape, 0)), (general, True)))


def tail_quartile_shape(z1: Value, z2: Value, z4: Value) -> Expr:
    """Pickands's estimate of the shape of a tail, from the m-th, 2m-th and 4m-th highest values.

    It is ``ln((z1 - z2) / (z2 - z4)) / ln(2)``.

    Parameters
    ----------
    z1 : number or Expr
        The m-th highest value, in any unit, above `z2`.
    z2 : number or Expr
        The 2m-th highest value, above `z4`.
    z4 : number or Expr
        The 4m-th highest value.

    Returns
    -------
    Expr
        The shape, as `tail_sf` takes it. It has no unit.

    References
    ----------
    Carter & Challenor 1981, section 8.2.2.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.tail_quartile_shape(10, 4, 1)
    1
    """
    gaps = _gaps(z1, z2, z4)
    return guarded(_quartile_solution()[0].xreplace(gaps))


def tail_quartile_scale(z1: Value, z2: Value, z4: Value) -> Expr:
    """Pickands's estimate of the scale of a tail, from the m-th, 2m-th and 4m-th highest values.

    With c from `tail_quartile_shape` it is ``c (z2 - z4) / (2^c - 1)``, or ``(z2 - z4) / ln(2)`` at c = 0.

    Parameters
    ----------
    z1 : number or Expr
        The m-th highest value, in any unit, above `z2`.
    z2 : number or Expr
        The 2m-th highest value, above `z4`.
    z4 : number or Expr
        The 4m-th highest value.

    Returns
    -------
    Expr
        The scale of the excesses over `z4`, in the unit of the values.

    References
    ----------
    Carter & Challenor 1981, section 8.2.2.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.tail_quartile_scale(10, 4, 1)
    3
    """
    gaps = _gaps(z1, z2, z4)
    _, general, at_zero = (form.xreplace(gaps) for form in _quartile_solution())
    return guarded(Piecewise((at_zero, Eq(gaps[_UPPER_GAP] - gaps[_LOWER_GAP], 0)), (general, True)))


def tail_exponential_scale(excesses: Sequence[Value]) -> Expr:
    """The maximum-likelihood estimate of the scale of an exponential tail, which is the mean excess.

    Parameters
    ----------
    excesses : list or tuple
        Excesses over the threshold, in any unit. At least 0, and not all 0.

    Returns
    -------
    Expr
        The scale, in the unit of the excesses.

    References
    ----------
    Carter & Challenor 1981, section 8.2.3.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.tail_exponential_scale([1, 2, 6])
    3
    """
    if not isinstance(excesses, list | tuple) or not excesses:
        raise DomainError("excesses must be a list of at least 1 value")
    values = [real(value, "an excess") for value in excesses]
    if any(value.is_negative for value in values) or all(value.is_zero for value in values):
        raise DomainError("excesses must not be negative, nor all 0")
    scale = Dummy("a", positive=True)
    score = sympy.expand_log(log(law_pdf("exponential", _X, 0, scale))).diff(scale)
    total = sympy.Add(*(score.xreplace({_X: value}) for value in values))
    (estimate,) = sympy.solve(sympy.expand_mul(total * scale**2), scale, check=False, simplify=False)
    return estimate


def tail_pivot_cdf(w: Value, count: Value, n: Value, p: Value) -> Expr:
    """The cdf of (true value - threshold) / mean excess, which gives exact limits on a return value.

    The tail is exponential and holds the `count` highest of n values, and the threshold is the next value. In
    units of the scale, the sum of the excesses has a gamma law and is independent of the threshold.

    Parameters
    ----------
    w : number or Expr
        A value of the pivot, any real number.
    count : number or Expr
        Number of values in the tail, an integer from 1 to n - 1.
    n : number or Expr
        Number of values in the sample, an integer.
    p : number or Expr
        Probability that one value exceeds the true value, strictly between 0 and 1.

    Returns
    -------
    Expr
        The probability that the pivot is at most w. It holds an integral.

    References
    ----------
    The tail is that of Carter & Challenor 1981, section 8.2.3.

    Examples
    --------
    >>> from symwave import symbolic
    >>> symbolic.tail_pivot_cdf(3, count=5, n=20, p=0.01).evalf(4)
    0.3670
    """
    w, count, n = real(w, "w"), above_zero(count, "count"), above_zero(n, "n")
    true = -log(probability(p))
    if (n - count).is_nonpositive or False in (count.is_integer, n.is_integer):
        raise DomainError("count and n must be integers, with count below n")
    u = Dummy("u", positive=True)
    below, above, at = (form("exponential", u) for form in (law_cdf, law_sf, law_pdf))
    density = n * sympy.binomial(n - 1, count) * above**count * below ** (n - count - 1) * at
    if w.is_zero:
        return SafeIntegral(density, (u, true, oo))
    gamma = standard("gamma")
    small_sum = gamma.cdf.xreplace({gamma.z: count * (true - u) / w, SHAPE: count})
    return Piecewise(
        (1 - SafeIntegral(density * small_sum, (u, 0, true)), w > 0),
        (SafeIntegral(density * small_sum, (u, true, oo)), w < 0),
        (SafeIntegral(density, (u, true, oo)), True),
    )


@cache
def _limit(law: str) -> Expr:
    """The limit of sf(u + x s) / sf(u) as the threshold u rises to the end of an extreme-value law.

    Such a law has the cdf exp(-w(z)), so w(u) falls to 0. The unit s is -w / w', as the inverse hazard is.
    """
    found, t, ratio = standard(law), Dummy("t", positive=True), Dummy("k", positive=True)
    z, w = found.z, found.w
    moved = sympy.factor_terms(z - _X * sympy.powsimp(w / w.diff(z)))
    change = sympy.powsimp(sympy.expand_power_base(w.xreplace({z: moved}) / w, force=True))
    # The change is the same at every threshold, so it is a constant in the limit.
    assert not change.has(z)
    sf = found.sf.xreplace({w: t})
    return sympy.limit(sf.xreplace({t: ratio * t}) / sf, t, 0, "+").xreplace({ratio: change})


@cache
def _quantiles() -> tuple[Expr, Expr]:
    """For a shape that is not 0, and for 0. Both signs of the shape have one formula."""
    equation = sympy.expand_log(log(_limit("frechet")) - log(_P))
    (general,) = sympy.solve(equation, _X, check=False, simplify=False)
    (at_zero,) = sympy.solve(sympy.expand_log(log(_limit("gumbel") / _P)), _X, check=False, simplify=False)
    return general.xreplace({sympy.exp(-SHAPE * log(_P)): _P**-_C, SHAPE: _C}), at_zero


_UPPER_GAP, _LOWER_GAP = Dummy("upper", positive=True), Dummy("lower", positive=True)


def _gaps(z1: Value, z2: Value, z4: Value) -> dict[Dummy, Expr]:
    z1, z2, z4 = real(z1, "z1"), real(z2, "z2"), real(z4, "z4")
    # Equal gaps such as ln 4 - ln 2 and ln 2 must look equal: no evaluation can confirm a zero.
    upper, lower = sympy.expand_log(z1 - z2), sympy.expand_log(z2 - z4)
    return {_UPPER_GAP: above_zero(upper, "z1 - z2"), _LOWER_GAP: above_zero(lower, "z2 - z4")}


@cache
def _quartile_solution() -> tuple[Expr, Expr, Expr]:
    """The shape, the scale, and the scale at shape 0, that match the median and the upper quartile."""
    general, at_zero = _quantiles()
    growth = Dummy("g", positive=True)  # 2^shape
    shape = log(growth) / log(2)
    median, quartile = (
        sympy.expand_log(general.xreplace({_P: p, _C: shape})).rewrite(sympy.exp).expand()
        for p in (S.Half, S.Half / 2)
    )
    (found,) = sympy.solve(sympy.cancel(quartile / median) - 1 - _UPPER_GAP / _LOWER_GAP, growth, check=False)
    scale = _LOWER_GAP / sympy.factor(median)
    return (
        shape.xreplace({growth: found}),
        scale.xreplace({growth: found}),
        _LOWER_GAP / at_zero.subs(_P, S.Half),
    )
