"""The law of the rank-th highest of n crests, for real n >= rank. One crest is the case n = rank = 1.

Its density is g = rank binomial(n, rank) q^(rank-1) F^(n-rank) f: a product of log-concave factors.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import prod

from flint import arb, ctx, fmpq

from .._calculus.balls import ball, within
from .._calculus.quadrature import Box
from .._calculus.roots import rising_root
from .crest_law import CrestLaw, Point


def is_symmetric(n: Fraction, eps: Fraction, rank: int) -> bool:
    """Whether this is the median of normal variables, whose law is even."""
    return eps == 1 and n == 2 * rank - 1


class RankedLaw:
    """The law at the working precision. At eps = 0 it serves only x >= 0."""

    def __init__(self, n: Fraction, eps: Fraction, rank: int) -> None:
        self.crest = CrestLaw(eps)
        self.n = ball(n)
        self.rank = rank
        self.below = ball(n - rank)
        # Not arb.rising, which loses every digit at a large n.
        self.factor = prod(self.below + j for j in range(1, rank + 1)) / arb.fac_ui(rank - 1)
        self.is_entire = n.denominator == 1

    def pdf(self, point: Point) -> arb:
        """The density g."""
        return self.factor * point.sf ** (self.rank - 1) * self.cdf_power(point) * point.pdf

    def cdf(self, point: Point) -> arb:
        """The sum over j < rank of binomial(n, j) q^j F^(n-j), in which no term is negative."""
        total = term = arb(1)
        for j in range(1, self.rank):
            term *= (self.below + (self.rank - j + 1)) * point.sf / j
            total = total * point.cdf + term
        return total * _power(point.cdf, point.sf, self.below + 1)

    def sf(self, point: Point) -> arb:
        """1 - cdf. Where that is small: binomial(n, rank) q^rank F^(n-rank+1) 2F1(n+1, 1; rank+1; q)."""
        q, rank = point.sf, self.rank
        if not 2 * (self.n + 1) * abs(q) < rank + 1:
            return 1 - self.cdf(point)
        total, term, j = arb(0), arb(1), 1
        negligible = arb((1, -ctx.prec))
        while not abs(term) < negligible:
            total += term
            term *= (self.n + j) * q / (rank + j)
            j += 1
        # The ratio of terms starts below 1/2 and never rises, as n >= rank.
        total += within(2 * term)
        return self.factor / rank * q**rank * _power(point.cdf, q, self.below + 1) * total

    def log_slope(self, point: Point) -> arb:
        """(log g)', which falls as x rises."""
        slope = point.pdf_slope / point.pdf - (self.rank - 1) * point.pdf / point.sf
        return slope if self.below.is_zero() else slope + self.below * point.pdf / point.cdf

    def pdf_bound(self, box: Box) -> arb:
        """A bound for |g| on a box, or NaN unless g is sure to be analytic there."""
        return shared_pdf_bound([self], box)

    def cdf_power(self, point: Point) -> arb:
        """F^(n - rank)."""
        return _power(point.cdf, point.sf, self.below)


def shared_pdf_bound(laws: Sequence[RankedLaw], box: Box) -> arb:
    """`pdf_bound` for all of some laws that differ only in n."""
    crest, rank = laws[0].crest, laws[0].rank
    if not (all(law.is_entire for law in laws) or crest.cdf_has_no_zero(box)):
        return arb.nan()
    size = crest.pdf_bound(box)
    if not size.is_finite():
        return size
    # F and q are monotone on the real axis, and move by at most this much off it.
    drift = box.height * size
    if rank > 1:
        size *= (crest.at(box.left).sf + drift) ** (rank - 1)
    right = crest.at(box.right)
    log_cdf = logarithm((right.cdf + drift).upper(), (right.sf - drift).lower())
    return size * sum(law.factor * (law.below * log_cdf).exp() for law in laws)


def logarithm(base: arb, complement: arb) -> arb:
    """ln base, for base = 1 - complement. It is not finite unless the base is sure to be positive."""
    return (-complement).log1p() if abs(complement) < 0.5 else base.log()


def _power(base: arb, complement: arb, exponent: arb) -> arb:
    """base^exponent, for base = 1 - complement >= 0 and an exponent that is 0 or positive."""
    if exponent.is_zero():
        return arb(1)
    if (log_base := logarithm(base, complement)).is_finite():
        return (exponent * log_base).exp()
    return base if base.is_zero() else within((exponent * base.abs_upper().log()).exp())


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
