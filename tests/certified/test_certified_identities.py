"""Closed forms and identities. Both sides are balls, so they must overlap: there is no tolerance."""

from fractions import Fraction
from math import comb

import pytest
from flint import arb, ctx, fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from symwave import certified as c

TINY = Fraction(1, 10**30)
WIDTHS = [0, TINY, Fraction(1, 1000), Fraction(1, 2), 1 - TINY, 1]

widths = st.sampled_from(WIDTHS) | st.fractions(0, 1, max_denominator=100)
ranks = st.sampled_from([1, 2, 3, 10, 100])
surpluses = st.sampled_from([0, TINY, Fraction(1, 4), 3, Fraction(2001, 2), 10**18, 10**299])
seeded = settings(derandomize=True, deadline=None, max_examples=25)


@pytest.fixture(autouse=True, scope="module")
def _precision():
    with ctx.workdps(400):
        yield


def ball(value):
    return arb(fmpq(value.numerator, value.denominator))


def fraction(value):
    mantissa, exponent = value.man_exp()
    return int(mantissa) * Fraction(2) ** int(exponent)


@pytest.mark.parametrize("digits", [1, 4, 12, 80])
def test_small_normal_samples(digits):
    pi = arb.pi()
    assert c.highest_mean(2, 1, digits=digits).overlaps(1 / pi.sqrt())
    assert c.highest_mean(3, 1, 3, digits=digits).overlaps(-1.5 / pi.sqrt())
    assert c.highest_std(3, 1, 2, digits=digits).overlaps((1 - arb(3).sqrt() / pi).sqrt())
    assert c.highest_cov(3, 1, 1, 3, digits=min(digits, 30)).overlaps((9 - 4 * arb(3).sqrt()) / (4 * pi))


@pytest.mark.parametrize("digits", [2, 25])
@pytest.mark.parametrize(
    ("r", "n", "rank"), [(-1, 1, 1), (-19, 10, 1), (-3, 40, 30), (50, 3, 2), (1, 100, 100)]
)
def test_rayleigh_binomial_sums(r, n, rank, digits):
    # Odd r has no pole in Gamma, and the sum continues analytically to r < -2.
    power = 1 + arb(r) / 2
    total = sum((-1) ** j * comb(n - rank, j) * arb(rank + j) ** -power for j in range(n - rank + 1))
    expected = rank * comb(n, rank) * arb(2) ** (power - 1) * power.gamma() * total
    assert c.highest_moment(r, n, 0, rank, digits=digits).overlaps(expected)


@seeded
@given(ranks, surpluses, st.sampled_from([1, 5, 40]))
def test_rayleigh_mean_square_is_a_harmonic_sum(rank, surplus, digits):
    n = Fraction(rank + surplus)
    expected = 2 * (ball(n + 1).digamma() - arb(rank).digamma())
    assert c.highest_moment(2, n, 0, rank, digits=digits).overlaps(expected)


@pytest.mark.parametrize("eps", WIDTHS)
@pytest.mark.parametrize("r", [1, 4, 49])
def test_the_highest_of_one_is_a_crest(r, eps):
    assert c.highest_moment(r, 1, eps, digits=10).overlaps(c.crest_moment(r, eps))


@seeded
@given(st.sampled_from([1, 2, 7]), widths, st.sampled_from([1, 2, 10, 99]), surpluses)
def test_recurrence_between_ranks(r, eps, rank, surplus):
    n = Fraction(rank + 1 + surplus)

    def moment(n, rank):
        return c.highest_moment(r, n, eps, rank, digits=8)

    left = rank * moment(n, rank + 1) + ball(n - rank) * moment(n, rank)
    assert left.overlaps(ball(n) * moment(n - 1, rank))


@pytest.mark.parametrize("eps", [0, Fraction(1, 100), Fraction(3, 5)])
def test_covariances_add_up_to_the_variance_of_the_sum(eps):
    total = sum(
        c.highest_cov(3, eps, i, j, digits=10) * (1 + (i < j)) for j in (1, 2, 3) for i in range(1, j + 1)
    )
    variance = c.crest_moment(2, eps) - c.crest_moment(1, eps) ** 2
    assert total.overlaps(3 * variance)
    assert not total.overlaps(3 * variance * (1 + 1e-9))


def test_a_row_of_normal_covariances_adds_up_to_one():
    assert sum(c.highest_cov(8, 1, 7, j, digits=8) for j in range(1, 9)).contains(1)


def test_covariance_is_symmetric_and_extends_the_variance():
    assert c.highest_cov(1e18, 0.5, 20, 1, digits=5).overlaps(c.highest_cov(1e18, 0.5, 1, 20, digits=5))
    assert c.highest_cov(9.5, 0.5, 2, 2).overlaps(c.highest_std(9.5, 0.5, 2) ** 2)


@settings(seeded, max_examples=50)
@given(st.sampled_from([1, 2, 30, 300, 1000]), st.booleans(), widths, ranks, surpluses)
def test_quantiles_bracket_their_probability(decades, is_lower, eps, rank, surplus):
    p, law = Fraction(3, 10**decades), (rank + surplus, eps, rank)
    inverse, tail = (c.highest_ppf, c.highest_cdf) if is_lower else (c.highest_isf, c.highest_sf)
    x = inverse(p, *law, digits=15)
    left, right = (tail(fraction(end), *law, digits=90) - ball(p) for end in (x.lower(), x.upper()))
    assert left * right < 0


@seeded
@given(widths, ranks, surpluses)
def test_the_density_peaks_at_the_mode(eps, rank, surplus):
    law = (rank + surplus, eps, rank)
    mode = fraction(c.highest_mode(*law).mid())
    left, peak, right = (c.highest_pdf(mode + j * Fraction(1, 10**28), *law, digits=80) for j in (-1, 0, 1))
    assert left < peak > right


@pytest.mark.parametrize("n", [1 + TINY, Fraction(3), Fraction(10**300)])
def test_top_means_at_both_ends(n):
    x = (2 * ball(n).log()).sqrt()
    assert c.crest_top_mean(n, 0).overlaps(x + ball(n) * (arb.pi() / 2).sqrt() * (x / arb(2).sqrt()).erfc())
    assert c.crest_top_mean(n, TINY).overlaps(c.crest_top_mean(n, 0) + arb(0, 1e-50))
    x = c.crest_isf(1 / n, 1, digits=60)
    assert c.crest_top_mean(n, 1).overlaps(ball(n) * (-x * x / 2).exp() / (2 * arb.pi()).sqrt())


def test_gumbel_moments_follow_from_the_cumulants():
    moments = [arb(1)]
    cumulants = [arb.const_euler()] + [arb.fac_ui(j) * arb(j + 1).zeta() for j in range(1, 60)]
    for s in range(60):
        moments.append(sum(comb(s, j) * cumulants[j] * moments[s - j] for j in range(s + 1)))
        assert c.gumbel_moment(s + 1).overlaps(moments[-1])
