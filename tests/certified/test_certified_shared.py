"""One rule for many n: each law must keep its own enclosure."""

from fractions import Fraction as F
from math import comb

import pytest
from flint import acb, arb, ctx

from symwave.certified._calculus.quadrature import Box, gauss_rule
from symwave.certified._waves import moments
from symwave.certified._waves.moments import shared_moments
from symwave.certified._waves.ranked_law import RankedLaw, shared_pdf_bound


def rayleigh_mean(n):
    return (arb.pi() / 2).sqrt() * sum(-((-1) ** j) * comb(n, j) / arb(j).sqrt() for j in range(1, n + 1))


@pytest.mark.parametrize("tolerance", [None, 1e-4])
def test_each_ball_holds_its_closed_form(monkeypatch, tolerance):
    if tolerance:
        monkeypatch.setattr(
            moments, "gauss_rule", lambda bound, breaks, _: gauss_rule(bound, breaks, arb(tolerance))
        )
    results = list(shared_moments({F(n): (1, 2) for n in (1, 2, 9, 200)}, F(0), 1, 20))
    assert len(results) == 4
    with ctx.workdps(120):
        for n, raw, variance in results:
            mean, square = rayleigh_mean(int(n)), sum(arb(2) / j for j in range(1, int(n) + 1))
            assert raw[1].contains(mean) and variance.contains(square - mean * mean)
            assert tolerance or variance.rel_accuracy_bits() > 66
        assert (abs(raw[1].mid() - mean) > 1e-18) == bool(tolerance)


def test_the_shared_bound_holds_for_every_law():
    with ctx.workdps(30):
        laws = [RankedLaw(F(n), F(0), 1) for n in (1, 30, 1000)]
        for x in (0.5, 2, 4):
            z, bound = acb(x, 0.3), shared_pdf_bound(laws, Box(arb(x - 0.01), arb(x + 0.01), arb(0.3)))
            above = (-z * z / 2).exp()
            assert all(abs(law.n * (1 - above) ** law.below * z * above) < bound for law in laws)
        high = Box(arb(-1), arb(1), arb(3))
        whole, broken = (RankedLaw(n, F(1, 2), 1) for n in (F(2), F(5, 2)))
        assert (
            shared_pdf_bound([whole], high).is_finite() and shared_pdf_bound([whole, broken], high).is_nan()
        )
