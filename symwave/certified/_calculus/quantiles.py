"""Quantiles of the rank-th highest of n crests. One crest is the case n = rank = 1."""

from fractions import Fraction

from flint import arb, fmpq

from .._waves.ranked_law import RankedLaw
from .balls import ball
from .roots import rising_root


def quantile(p: Fraction, n: Fraction, eps: Fraction, rank: int, digits: int) -> arb:
    """The height at which the cdf is p, or NaN if the working precision is too low."""
    if p == 0:
        return arb(0) if eps == 0 else arb.neg_inf()
    if p == 1:
        return arb.pos_inf()
    law = RankedLaw(n, eps, rank)
    is_lower, tail = 2 * p <= 1, ball(min(p, 1 - p))

    def excess(x: arb) -> arb:
        point = law.crest.at(x)
        return law.cdf(point) - tail if is_lower else tail - law.sf(point)

    at_zero = excess(arb(0))
    if at_zero < 0 or at_zero > 0:
        return rising_root(excess, at_zero < 0, digits)
    return arb(0) if _is_cdf_at_zero(p, n, eps, rank) else arb.nan()


def _is_cdf_at_zero(p: Fraction, n: Fraction, eps: Fraction, rank: int) -> bool:
    """Whether rational arithmetic shows that the cdf at 0 is p. No ball around 0 could."""
    a = _rational_root(_fmpq(1 - eps * eps), 2)
    if a is None or a == 1:
        return False
    cdf, sf = (1 - a) / 2, (1 + a) / 2
    total = term = fmpq(1)
    for j in range(1, rank):
        term *= _fmpq(n - j + 1) * sf / j
        total = total * cdf + term
    # It remains to test cdf^exponent = target, without forming a power that is far too long to be it.
    target, exponent = _fmpq(p) / total, n - rank + 1
    base = _rational_root(cdf, exponent.denominator)
    if base is None or exponent.numerator * (base.q.bit_length() - 1) > target.q.bit_length():
        return False
    return bool(base**exponent.numerator == target)


def _fmpq(value: Fraction) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def _rational_root(value: fmpq, degree: int) -> fmpq | None:
    """The root of a number in [0, 1], if it is rational."""
    if value.q == 1:
        return value
    if degree > value.q.bit_length():
        return None
    root = fmpq(value.p.root(degree), value.q.root(degree))
    return root if root**degree == value else None
