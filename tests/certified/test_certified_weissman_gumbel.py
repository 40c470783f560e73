"""The Weissman pivots and the Gumbel order statistics: other routes to the values, and the lemmas alone."""

from fractions import Fraction
from itertools import product
from math import comb

import mpmath
import numpy as np
import pytest
from flint import acb, arb, ctx

from symwave import PrecisionError, certified
from symwave.certified._calculus.balls import ball
from symwave.certified._calculus.log_concave import Hump
from symwave.certified._calculus.quadrature import Box
from symwave.certified._extremes import weissman
from symwave.certified._extremes.gamma_law import GammaLaw
from symwave.certified._extremes.gumbel import GumbelOrder
from symwave.certified._extremes.pivot_law import _Integrand, split

cdf, ppf = certified.weissman_pivot_cdf, certified.weissman_pivot_ppf

BOXES = [
    Box(arb(x - width), arb(x + width), arb(height))
    for x, width, height in product([-0.3, 0.05, 0.6, 3], [0.001, 0.5], [0.01, 0.4, 1.45, 3.2])
]


@pytest.fixture(autouse=True)
def _precision():
    with ctx.workdps(60):
        yield


def points(box):
    return [acb(box.left + (box.right - box.left) * i / 2, box.height * j / 2) for i, j in np.ndindex(3, 3)]


def alternating_mean(n, rank):
    """The mean by the binomial theorem, term by term."""
    with ctx.workdps(150 + n):
        rest = n - rank + 1
        terms = ((-1) ** j * comb(rank - 1, j) * arb(rest + j).log() / (rest + j) for j in range(rank))
        return arb.const_euler() + rank * comb(n, rank) * sum(terms)


def series_sf(w, k, period):
    """For w > 0: the power series of P(k, exp(-w S / m) / period), averaged over S term by term."""
    count = 200 + int(8 / period)
    with ctx.workdps(count):
        a, c = ball(w) / (k - 1), ball(1 / period)
        terms = [
            (-c) ** j / (arb.fac_ui(j) * (k + j) * (1 + a * (k + j)) ** (k - 1)) for j in range(count + 1)
        ]
        return (sum(terms[:-1]) + arb(0, abs(terms[-1]))) * c**k / arb.fac_ui(k - 1)


@pytest.mark.parametrize(
    ("n", "rank"), [(1, 1), (2, 2), (7, 3), (50, 32), (400, 253), (400, 400), (1000, 999)]
)
@pytest.mark.parametrize("digits", [1, 12, 60])
def test_order_mean_holds_the_finite_sum(n, rank, digits):
    mean = alternating_mean(n, rank)
    assert certified.gumbel_order_mean(n, rank, digits=digits).contains(mean)
    with ctx.workdps(150):
        assert certified.gumbel_plotting_position(n, rank, digits=digits).contains((-(-mean).exp()).exp())


@pytest.mark.parametrize("rank", [1, 63212, 99999])
def test_order_means_obey_the_triangle_rule(rank):
    n, mean = 100_000, certified.gumbel_order_mean
    mixed = (rank * mean(n, rank + 1) + (n - rank) * mean(n, rank)) / n
    assert mixed.overlaps(mean(n - 1, rank))
    assert not mixed.overlaps(mean(n, rank))


@pytest.mark.parametrize(("k", "period"), [(2, "1"), (3, "1e18"), (10, "1/40"), (60, "50"), (1000, "1/3")])
@pytest.mark.parametrize("w", ["1e-25", "0.3", "9", "1e30"])
def test_positive_side_holds_the_series(w, k, period):
    w, period = Fraction(w), Fraction(period)
    sf = series_sf(w, k, period)
    for digits in (1, 25):
        far = split(w, k, period, digits).far
        assert far.contains(sf) and far.rad() < sf * arb(10) ** (1 - digits)
        assert cdf(w, k, period, digits=digits).overlaps(1 - sf)


@pytest.mark.parametrize(
    ("w", "k", "period"), [(-0.25, 2, 1), (-30, 3, 50), (-5, 12, 8), (-1, 5, 0.125), (2, 4, 0.03125)]
)
def test_cdf_against_the_average_over_the_scale_estimate(w, k, period):
    def integrand(s):
        t = mpmath.exp(-w * s / (k - 1)) / period
        upper = mpmath.exp(-t) * sum(t**j / mpmath.factorial(j) for j in range(k)) if t < 1000 else 0
        return upper * s ** (k - 2) * mpmath.exp(-s) / mpmath.factorial(k - 2)

    with mpmath.workdps(25):
        expected = mpmath.quad(
            integrand, [0, *(2 ** (j / 2) for j in range(-6, 15))], method="gauss-legendre"
        )
        assert abs(cdf(w, k, period) / arb(str(expected)) - 1) < 1e-20


def test_cdf_against_simulated_records():
    k, period, count = 4, 20, 20_000
    top = np.sort(np.random.default_rng(1).gumbel(-np.log(200), size=(count, 200)))[:, -k:]
    pivot = (top[:, 0] - np.log(period)) / (top[:, 1:].mean(axis=1) - top[:, 0])
    for p in (0.05, 0.5, 0.95):
        share = np.mean(pivot <= float(ppf(p, k, period, digits=5)))
        assert abs(share - p) < 4 * np.sqrt(p * (1 - p) / count)


@pytest.mark.parametrize(("k", "period"), [(2, "1"), (7, "1e-30"), (40, "1e18"), (1000, "0.001")])
@pytest.mark.parametrize("p", [Fraction(1, 10**300), Fraction(2, 5), 1 - Fraction(1, 10**20)])
def test_the_ends_of_a_quantile_straddle_p(p, k, period):
    root = ppf(p, k, period, digits=6)
    low, high = (Fraction(str(end.fmpq())) for end in (root.lower(), root.upper()))
    digits = 32 if 2 * p > 1 else 12
    assert cdf(low, k, period, digits=digits) < ball(p) < cdf(high, k, period, digits=digits)


def test_around_zero_and_at_the_ends():
    assert cdf(0, 2).overlaps(2 / arb(1).exp())
    assert (ppf(0, 5), ppf(1, 5)) == (arb.neg_inf(), arb.pos_inf())
    with ctx.workdps(300):
        middle = Fraction(str((2 / arb(1).exp()).mid().fmpq()))
    shift = Fraction(1, 10**200)
    # At k = 2 the density at 0 is E[S] times that of ln G at 0, or 1/e.
    for side in (-1, 1):
        assert ppf(middle + side * shift, 2).overlaps(side * ball(shift) * arb(1).exp())


@pytest.mark.parametrize(("w", "period"), [("1e-300", "1e-400"), ("-1e300", "1e-100"), ("1e-100", "1e-100")])
def test_tiny_periods(w, period):
    assert (cdf(w, 3, period, digits=5) > cdf(0, 3, period)) == (Fraction(w) > 0)
    assert cdf(w, 3, period, digits=5).contains(cdf(w, 3, period, digits=20))


@pytest.mark.parametrize("factor", ["0.99999999999", "1.00000000001", "-1"])
def test_a_wrong_root_is_not_proved(monkeypatch, factor):
    wrong = (ppf(0.05, 3) * arb(factor)).mid()
    monkeypatch.setattr(weissman, "_search", lambda *arguments: wrong)
    with pytest.raises(PrecisionError):
        ppf(0.05, 3, digits=12)


@pytest.mark.parametrize(("m", "share"), list(product([1, 2, 30, 1000], ["1e-9", "0.5", "0.9999", "1", "3"])))
def test_gamma_tails(m, share):
    x = (m * arb(share)).mid()
    with ctx.workdps(1500):
        upper = x.gamma_upper(m, regularized=1)
        pdf, lower = x ** (m - 1) * (-x).exp() / arb.fac_ui(m - 1), x.gamma_lower(m, regularized=1)
    for is_lower, expected in ((True, lower), (False, upper)):
        tail, hazard = GammaLaw(m).tail(x, is_lower)
        assert tail.overlaps(expected) and hazard.overlaps(pdf / expected)
        assert tail.rel_accuracy_bits() > 170


@pytest.mark.parametrize(("side", "k", "is_far"), list(product([-1, 1], [2, 9], [False, True])))
@pytest.mark.parametrize(("c", "b"), [(0.125, 0.5), (20, 6)])
def test_pivot_bounds_hold_on_complex_boxes(side, k, is_far, c, b):
    integrand = _Integrand(side, k, arb(c), arb(b), is_far)
    # Any point serves as the peak.
    hump = Hump(integrand.tangent, arb(0), arb(1), arb(2), arb(1))
    for box in BOXES:
        bound = integrand.bound(hump, box).abs_upper()
        for z in points(box):
            t = c * (-side * z).exp()
            upper = (-b * z).exp() * sum((b * z) ** j / arb.fac_ui(j) for j in range(k - 1))
            size = abs((1 - upper if is_far else upper) * t**k * (-t).exp()) / arb.fac_ui(k - 1)
            assert size < bound * (1 + arb("1e-20"))


@pytest.mark.parametrize(("n", "rank"), [(1, 1), (5, 5), (40, 12)])
def test_order_bounds_hold_on_complex_boxes(n, rank):
    law = GumbelOrder(n, rank)
    hump = Hump(law.tangent, arb(-1), arb(0.5), arb(2), arb(1))
    for box in BOXES:
        bound = (hump.ceiling(box) * law.growth(box)).abs_upper()
        for z in points(box):
            t = (-z).exp()
            pdf = rank * comb(n, rank) * t * (-t).exp() ** (n - rank + 1) * (1 - (-t).exp()) ** (rank - 1)
            assert abs(pdf) < bound * (1 + arb("1e-20"))


def test_tail_bounds_hold_and_need_a_falling_function():
    def tangent(x):
        return (-x * x / 2).exp(), -x

    hump = Hump(tangent, arb(-3), arb(0), arb(3), arb(1))
    exact = [(arb.pi() / 2).sqrt() * (3 / arb(2).sqrt()).erfc(), arb(-4.5).exp()]
    for side, power in product([-1, 1], [0, 1]):
        assert exact[power] < hump.tail(side, power) < 1.2 * exact[power]
    assert hump._replace(left=arb(1)).tail(-1).is_nan()
