"""The covariance of two ranks, as a nested integral with both errors proved.

Let Y be the crest of rank j and X that of rank i < j. Given Y = y, X is the i-th highest of j - 1 crests
that exceed y. By inclusion and exclusion, the mean gap D(y) = E[X - y | Y = y] is

    the sum over i <= m < j of (-1)^(m-i) binomial(m-1, i-1) binomial(j-1, m) U_m(y),

where U_m(y) is the integral of (q(x) / q(y))^m over x > y. Then E[XY] = E[Y^2] + E[Y D(Y)].

For real y, U_m(y) <= U_1(y) <= |y| + 3: the mean excess U_1 of a log-concave law falls, and
U_1(0) <= sqrt(E[crest^2]) / q(0) <= 2 sqrt(2). Also 0 <= D <= (j - 1) U_1.
"""

from collections.abc import Iterator, Sequence
from math import comb

from flint import arb

from .._calculus.balls import within
from .._calculus.quadrature import Box, gauss_rule
from .crest_law import CrestLaw
from .moments import bulk, march, raw_moments, tail_bound
from .ranked_law import RankedLaw


def covariance(upper: RankedLaw, lower: RankedLaw, digits: int) -> arb:
    """The covariance, for upper.rank < lower.rank, with an error near 10^-digits E[Y^2]."""
    (upper_mean,) = raw_moments(upper, [1], digits)
    mean, square = raw_moments(lower, [1, 2], digits)
    tolerance = arb(10) ** -(digits + 2) * square.mid()
    return square + _height_times_gap(lower, upper.rank, tolerance) - upper_mean * mean


def _height_times_gap(law: RankedLaw, i: int, tolerance: arb) -> arb:
    """E[Y D(Y)]."""
    j = law.rank
    orders = range(i, j)
    coefficients = [(-1) ** (m - i) * comb(m - 1, i - 1) * comb(j - 1, m) for m in orders]
    magnification = sum(map(abs, coefficients))

    def tail(y: arb, side: int) -> arb:
        return 3 * (j - 1) * tail_bound(law, [1, 2], y, side)

    def bound(box: Box) -> arb:
        # g carries q^(j-1), which clears the poles of U_m. If Q bounds |q| on the box, then
        # |q^m U_m| <= Q^m (|y| + 3 + height), and the density's bound has the factor Q^(j-1).
        return law.pdf_bound(box) * box.reach * magnification * (box.reach + 3 + box.height)

    breaks = march(law, tail, -1, tolerance)[:0:-1] + march(law, tail, 1, tolerance)
    rule = gauss_rule(bound, breaks, tolerance)
    points = list(rule.points())[::-1]
    centre, width = bulk(law)
    inner_tolerance = tolerance / (magnification * len(points) * (abs(centre) + width))
    excesses = _mean_excesses(law.crest, orders, [y for y, _ in points], inner_tolerance)
    total = within(rule.error + tail(breaks[0], -1) + tail(breaks[-1], 1))
    for (y, weight), excess in zip(points, excesses, strict=True):
        gap = sum(c * u for c, u in zip(coefficients, excess, strict=True))
        total += weight * y * law.pdf(law.crest.at(y)) * gap
    return total


def _mean_excesses(
    law: CrestLaw, orders: range, heights: Sequence[arb], tolerance: arb
) -> Iterator[list[arb]]:
    """U_m at each of the falling `heights`. Each step adds the integral up to the height before."""
    # Start so far out that the crude bound on U_m is forgotten by the first height.
    top = (heights[0].max(0) ** 2 + 2 * (1 / tolerance).max(1).log()).sqrt().mid() + 1
    top_sf = law.at(top).sf
    excess = [within(top + 3)] * len(orders)
    for y in heights:
        sf = law.at(y).sf

        def bound(box: Box, sf: arb = sf) -> arb:
            ratio = law.sf_bound(box) / sf
            return (ratio.max(1) if ratio.is_finite() else ratio) ** orders[-1]

        rule = gauss_rule(bound, [y, top], tolerance)
        excess = [(top_sf / sf) ** m * u + within(rule.error) for m, u in zip(orders, excess, strict=True)]
        for x, weight in rule.points():
            ratio = law.at(x).sf / sf
            term = weight * ratio ** orders[0]
            for index in range(len(orders)):
                excess[index] += term
                term *= ratio
        yield excess
        top, top_sf = y, sf
