"""The shared sums, against closed forms and against `certified`."""

import random
from fractions import Fraction as F

import pytest
from flint import arb

from symwave import PrecisionError, certified
from symwave._codegen import sums
from symwave._precision import flint_digits
from symwave._sums import generated, moments, pivot
from symwave._sums.normal import normal_cdf


def test_the_generated_formulas_are_not_stale(monkeypatch):
    committed = sums.PATH.read_text(encoding="utf-8")
    assert committed == sums.source(), "run python -m symwave._codegen"
    density = sums.rank_density
    monkeypatch.setattr(sums, "rank_density", lambda *arguments: 2 * density(*arguments))
    assert committed != sums.source()
    monkeypatch.setattr(sums, "rank_density", lambda rank, n, above, below: above**n * below**n)
    with pytest.raises(ArithmeticError, match="rank_weight should depend"):
        sums.source()


@pytest.mark.parametrize(("digits", "depth"), [(12, 60), (60, 230), (60, 1200), (500, 1700)])
def test_the_normal_cdf_encloses_erfc(digits, depth):
    draw = random.Random(digits)
    with flint_digits(digits):
        table = normal_cdf(depth)
        for z in map(arb, [0, 1 / 16, -1 / 16, 1e200, *(draw.gauss(0, depth**0.5) for _ in range(40))]):
            with flint_digits(digits + 20):
                expected = (-z / arb(2).sqrt()).erfc() / 2
            assert table(z).overlaps(expected)
            assert table(z).rad() < arb((8, -depth)) + expected * arb(10) ** (4 - digits)


@pytest.mark.parametrize(
    ("counts", "eps", "rank", "orders"),
    [
        ([1, 2, 4, 8, 16], F(1, 10), 1, (1, 2)),
        ([F(7, 2) + F(j, 3) for j in range(6)], F(9, 10), 3, (1, 2)),
        ([10**18 + j for j in range(5)], F(1), 1, (1, 2)),
        ([100, 10**4, 10**300], F(1, 2), 100, (1, 2)),
        ([F(21, 2), 40], F(0), 1, (-20, 3)),
        ([F(5, 4), 3], F(1, 10**200), 1, (1,)),
        ([F(5, 4), 3], F(1, 10**7), 1, (1,)),
        ([2, 9], F(1), 2, (50,)),
    ],
)
def test_moments_meet_the_certified_ball(counts, eps, rank, orders):
    found = list(moments.moments(dict.fromkeys(map(F, counts), orders), eps, rank, 16, 4))
    assert [n for n, _, _ in found] == counts
    for n, raw, variance in (found[0], found[-1]):
        pairs = [(raw[orders[0]], certified.highest_moment(orders[0], n, eps, rank, digits=26))]
        if 2 in orders:
            with flint_digits(40):
                pairs.append((variance, certified.highest_std(n, eps, rank, digits=26) ** 2))
        assert all(ball.overlaps(proved) and ball.rel_accuracy_bits() > 55 for ball, proved in pairs)


def mean_of_two():
    """Of normal variables: 1 / sqrt(pi)."""
    ((_, raw, _),) = moments.moments({F(2): [1]}, F(1), 1, 30, 4)
    return raw[1]


def test_too_long_a_step_widens_the_ball(monkeypatch):
    step = moments.coarse_step
    monkeypatch.setattr(moments, "coarse_step", lambda *arguments: 5 * step(*arguments))
    monkeypatch.setattr(pivot, "coarse_step", moments.coarse_step)
    (quantile,) = pivot.quantiles([F(1, 20)], 10, F(50), 30, 4)
    with flint_digits(50):
        for ball, true in [
            (mean_of_two(), 1 / arb.pi().sqrt()),
            (quantile, certified.weissman_pivot_ppf(0.05, 10, 50)),
        ]:
            assert ball.contains(true) and abs(ball.mid() - true) > 1e-28


def test_a_density_that_does_not_integrate_to_one_widens_the_ball(monkeypatch):
    assert mean_of_two().rel_accuracy_bits() > 100
    factor = generated.rank_factor
    monkeypatch.setattr(generated, "rank_factor", lambda *arguments: factor(*arguments) * (1 + 2**-40))
    assert mean_of_two().rel_accuracy_bits() < 42


@pytest.mark.parametrize(
    ("k", "period"),
    [(2, F(1)), (3, F(1, 4)), (10, F(50)), (40, F(1, 40)), (300, F(10**18)), (5, F(1, 10**20))],
)
def test_the_pivot_meets_the_certified_ball(k, period):
    ps = [F(1, 10**12), F(2, 5), 1 - F(1, 10**6)]
    for p, ball in zip(ps, pivot.quantiles(ps, k, period, 14, 4), strict=True):
        assert ball.overlaps(certified.weissman_pivot_ppf(p, k, period, digits=22))
        assert ball.rel_accuracy_bits() > 50
        w = F(float(ball))
        (cdf,) = pivot.probabilities([w], k, period, 14, 4)
        assert cdf.overlaps(certified.weissman_pivot_cdf(w, k, period, digits=24)) and cdf.rad() < 1e-17


def test_what_is_out_of_reach_is_declined():
    balls = pivot.quantiles([F(0), F(1, 10**41), F(1, 2), F(1)], 3, F(1), 10, 4)
    assert [ball.is_nan() for ball in balls] == [True, True, False, True]
    with pytest.raises(PrecisionError, match="nodes"):
        next(pivot.probabilities([F(3)], 2, F(1), 1000, 4))
