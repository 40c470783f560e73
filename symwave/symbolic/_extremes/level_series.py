"""The series for the rank-th highest of n values of any law of type I.

Let x = L(w), where w = -ln(sf) is a standard exponential variable. The rank-th highest is L(theta + y), and
the law of y tends to a limit whose moments are the A_s. Taylor's series of L about theta does the rest.

`taylor` lists L^(s) / (s! L') for s = 1, 2, ..., as numbers or symbols. The s-th is of order s - 1, and a
series is a list with one entry for each order.
"""

from fractions import Fraction
from functools import cache
from math import comb, factorial
from typing import Any

import sympy
from sympy import QQ, Add, Dummy, Expr, S, sqrt
from sympy.polys.ring_series import rs_log, rs_mul

from .._calculus.algebra import as_expression
from .._functions import theta
from .gumbel import limit_cumulant, limit_moments, moments_from_cumulants

Series = list[Any]


def derivatives(function: Expr, count: int) -> list[Expr]:
    """A function of theta and its first `count` derivatives, each with its like terms gathered."""
    constant, varying = function.as_independent(theta, as_Add=False)
    found = [varying]
    for _ in range(count):
        gathered: dict[Expr, Expr] = {}
        for term in Add.make_args(found[-1]):
            factor, varying = term.as_independent(theta, as_Add=False)
            for part in Add.make_args(varying.diff(theta)):
                inner, rest = part.as_independent(theta, as_Add=False)
                gathered[rest] = gathered.get(rest, S.Zero) + factor * inner
        found.append(Add(*(sympy.factor_terms(factor) * rest for rest, factor in gathered.items())))
    return [constant * each for each in found]


def taylor_ratios(slopes: list[Any]) -> list[Any]:
    """`taylor`, from L and its derivatives."""
    return [S.One, *(slope / slopes[1] / factorial(s) for s, slope in enumerate(slopes[2:], 2))]


def moment_series(level: Expr, r: Expr, order: int, rank: Expr) -> Expr:
    """The sum of A_s / s! times the s-th derivative of L^r. If L is a power, L^r is taken out."""
    constant, power = sympy.expand_power_base(level**r, deep=False).as_independent(theta, as_Add=False)
    outside = power if power.as_base_exp()[0] == theta or isinstance(power, sympy.exp) else S.One
    slopes = enumerate(derivatives(power, order))
    terms = ((slope / outside / factorial(s)).as_coeff_Mul() for s, slope in slopes)
    pairs = zip(terms, map(as_expression, limit_moments(order, rank)), strict=True)
    return constant * outside * Add(*(number * a * rest for (number, rest), a in pairs))


def variance_terms(taylor: list[Expr], rank: Expr) -> list[Expr]:
    """The variance over L'^2."""
    cumulants = [limit_cumulant(m, rank) for m in range(1, len(taylor) + 2)]
    ring, parts = sympy.sring([*cumulants, *taylor], domain=QQ)
    moments = moments_from_cumulants(parts[: len(cumulants)], ring.one)
    return [as_expression(term) for term in _central_moment(2, moments, parts[len(cumulants) :])]


def shape_terms(power: int, taylor: list[Expr], rank: Expr) -> list[Expr]:
    """A central moment over the same power of the standard deviation: the skewness, or the kurtosis."""
    count, symbols = len(taylor) - 1 + power, [ratio for ratio in taylor if ratio.is_Symbol]
    # In units of its standard deviation y has variance 1, so no series needs a division.
    ring, *shapes = sympy.ring([*(Dummy() for _ in range(count)), *symbols], QQ)
    moments = moments_from_cumulants([shapes[0], ring.one, *shapes[2:count]], ring.one)
    ratios = [ring(ratio) for ratio in taylor]
    variance = _central_moment(2, moments[: len(taylor) + 2], ratios)
    series = _product(_central_moment(power, moments, ratios), _power(variance, Fraction(-power, 2)))

    cumulants = [limit_cumulant(m, rank) for m in range(1, count + 1)]
    deviation = sqrt(cumulants[1])
    values = [*(cumulant / deviation**m for m, cumulant in enumerate(cumulants, 1)), *symbols]
    return [_scaled(term, deviation**k, values) for k, term in enumerate(series)]


def mode_terms(taylor: list[Expr], rank: Expr) -> list[Expr]:
    """(mode - L) / L', with L and its derivatives taken at theta - ln(rank), where the density of y peaks.

    The density of x is that of y over L'. So at its peak, a step d further on, rank (exp(-d) - 1) = L'' / L'.
    """
    small, size = Dummy(), len(taylor)
    ring, (e, share, *ratios) = sympy.sring([small, 1 / rank, *taylor], domain=QQ)
    level = [ring.zero, *ratios]
    slope = [s * ratio for s, ratio in enumerate(level)][1:]
    bend = [s * ratio for s, ratio in enumerate(slope)][1:]
    step = ring.zero  # d times e, where the powers of e count the order

    def at_step(coefficients: Series, size: int) -> Any:
        total = ring.zero
        for coefficient in reversed(coefficients[: size // 2 + 1]):
            total = rs_mul(total, step, e, size) + coefficient
        return total

    for known in (*range(2, size, 2), size):  # each pass makes two more orders right
        below = at_step(slope, known)
        step = e * (rs_log(below, e, known) - rs_log(below + e * share * at_step(bend, known), e, known))
    total = at_step(level, size + 1)
    return [total.coeff_wrt(e, k + 1).as_expr() for k in range(size)]


def _product(left: Series, right: Series) -> Series:
    return [sum(left[j] * right[k - j] for j in range(k + 1)) for k in range(len(left))]


def _power(series: Series, exponent: Fraction) -> Series:
    """A power of a series that starts with 1, from f (f^a)' = a f' f^a."""
    result = [series[0]]
    for k in range(1, len(series)):
        weights = (((exponent + 1) * j - k) / k for j in range(1, k + 1))
        result.append(
            sum(QQ(w.numerator, w.denominator) * series[j] * result[k - j] for j, w in enumerate(weights, 1))
        )
    return result


def _central_moment(power: int, moments: Series, taylor: Series) -> Series:
    """A central moment of L(theta + y) / L', from the raw moments of y."""
    zero = 0 * moments[0]
    level = [zero, *taylor, *[zero] * power][: len(moments)]  # the later derivatives cancel

    def mean(series: Series) -> Series:
        return [term * moment for term, moment in zip(series, moments, strict=True)]

    # Horner's rule on the binomial expansion of (x - mean)^power.
    minus_mean, raised = [-term for term in mean(level)], [moments[0], *[zero] * (len(moments) - 1)]
    total = raised
    for r in range(1, power + 1):
        raised = _product(raised, level)
        pairs = zip(_product(total, minus_mean), mean(raised), strict=True)
        total = [a + comb(power, r) * b for a, b in pairs]
    return total[power:]


def _scaled(polynomial: Any, factor: Expr, values: list[Expr]) -> Expr:
    """factor times a polynomial at `values`, term by term."""
    power = cache(lambda index, exponent: values[index] ** exponent)
    terms = ((QQ.to_sympy(a), (power(i, k) for i, k in enumerate(ks) if k)) for ks, a in polynomial.terms())
    return Add(*(sympy.Mul(coefficient, factor, *powers) for coefficient, powers in terms))
