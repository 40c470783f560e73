"""Each lemma that the enclosures rest on, tested alone: a result is too accurate to expose a weak one."""

from fractions import Fraction
from itertools import pairwise, product

import pytest
from flint import acb, arb, ctx

from symwave import PrecisionError
from symwave.certified._calculus.balls import ball, erfc
from symwave.certified._calculus.quadrature import Box, gauss_rule
from symwave.certified._calculus.roots import rising_root
from symwave.certified._waves import covariance, moments
from symwave.certified._waves.moments import _rayleigh_head, bulk, tail_bound
from symwave.certified._waves.ranked_law import RankedLaw

WIDTHS = [Fraction(0), Fraction(1, 20), Fraction(3, 5), Fraction(1)]
SAMPLES = [(Fraction(1), 1), (Fraction(5, 4), 1), (Fraction(21, 2), 10), (Fraction(2001, 2), 3)]
BOXES = [
    Box(arb(x - width), arb(x + width), arb(height))
    for x, width, height in product([-2, -0.1, 0.2, 1, 4], [0.01, 0.5], [0.01, 0.06, 0.8, 1.4, 3])
]


@pytest.fixture(autouse=True)
def _precision():
    with ctx.workdps(40):
        yield


def rice(z, eps):
    """Density and cdf at a complex point."""
    a, gauss = ball(1 - eps**2).sqrt(), (-z * z / 2).exp()
    if eps == 0:
        return z * gauss, 1 - gauss
    u = z / (ball(eps) * arb(2).sqrt())
    term = a * gauss * (-a * u).erfc() / 2
    return ball(eps) * (-u * u).exp() / (2 * arb.pi()).sqrt() + z * term, (-u).erfc() / 2 - term


def rim(box, steps):
    """Points around the upper half of a box, from the real axis back to it."""
    corners = [acb(box.right), acb(box.right, box.height), acb(box.left, box.height), acb(box.left)]
    return [a + (b - a) * j / steps for a, b in pairwise(corners) for j in range(steps + 1)]


@pytest.mark.parametrize("eps", WIDTHS)
def test_bounds_hold_on_complex_boxes(eps):
    tested = 0
    for box in BOXES:
        values = [rice(z, eps) for z in rim(box, 4)]
        for n, rank in SAMPLES:
            law = RankedLaw(n, eps, rank)
            bound = law.pdf_bound(box)
            tested += bound.is_finite()
            for pdf, cdf in values:
                assert not law.factor * abs(1 - cdf) ** (rank - 1) * abs(cdf) ** law.below * abs(pdf) > bound
                assert not abs(pdf) > law.crest.pdf_bound(box)
                assert not abs(1 - cdf) > law.crest.sf_bound(box)
    assert tested > len(BOXES)


@pytest.mark.parametrize("eps", WIDTHS[1:])
def test_the_zero_free_test_against_the_argument_principle(eps):
    def zeros(box):
        values = [rice(z, eps)[1] for z in rim(box, 100)]
        return round(float(sum((b / a).arg() for a, b in pairwise(values)) / arb.pi()))

    crest, width = RankedLaw(Fraction(1), eps, 1).crest, ball(eps)
    low, high = (Box(-5 * width, 5 * width, height * width) for height in (1.41, 4.5))
    assert crest.cdf_has_no_zero(low) and zeros(low) == 0
    assert not crest.cdf_has_no_zero(high) and zeros(high) > 0
    assert RankedLaw(Fraction(3, 2), eps, 1).pdf_bound(high).is_nan()


@pytest.mark.parametrize(("n", "rank"), SAMPLES)
@pytest.mark.parametrize("eps", WIDTHS)
def test_tail_bounds_exceed_the_tails(eps, n, rank):
    law = RankedLaw(n, eps, rank)
    centre, width = bulk(law)
    for side in (-1, 1):
        start = centre + side * 3 * width
        if eps == 0:
            start = start.max(centre / 4)
        heights = [start + side * width * (j + 0.5) / 20 for j in range(150)]
        masses = [(x, law.pdf(law.crest.at(x)) * width / 20) for x in heights if eps or x > 0]
        for r in [0, 1, 10] + [-1] * (eps == 0):
            assert tail_bound(law, [r], start, side) > 0.99 * sum(abs(x) ** r * mass for x, mass in masses)
        assert tail_bound(law, [1], start, -side).is_nan()


@pytest.mark.parametrize("tolerance", [1e3, 1e-3, 1e-25])
def test_the_series_at_the_branch_point(tolerance):
    law = RankedLaw(Fraction(13, 4), Fraction(0), 2)
    x = arb(0.4375)
    assert _rayleigh_head(law, 0, x, arb(tolerance)).contains(law.cdf(law.crest.at(x)))


@pytest.mark.parametrize("tolerance", [1e-1, 1e-6, 1e-30])
def test_the_gauss_error_is_a_bound_and_is_needed(tolerance):
    def bound(box):
        return (20 * box.height).cosh()

    rule = gauss_rule(bound, [arb(0), arb(1), arb(3)], arb(tolerance))
    error = sum(weight * (20 * x).cos() for x, weight in rule.points()) - arb(60).sin() / 20
    assert 0 < abs(error) < rule.error < 20 * tolerance


@pytest.mark.parametrize("coarse", ["moments", "outer", "inner"])
def test_the_error_of_a_coarse_rule_reaches_the_result(monkeypatch, coarse):
    def rule(bound, breaks, tolerance):
        is_coarse = coarse == "moments" or (len(breaks) == 2) == (coarse == "inner")
        return gauss_rule(bound, breaks, arb(1e-3) if is_coarse else tolerance)

    monkeypatch.setattr(moments if coarse == "moments" else covariance, "gauss_rule", rule)
    upper, lower = (RankedLaw(Fraction(2), Fraction(1), rank) for rank in (1, 2))
    value = covariance.covariance(upper, lower, 14)
    assert value.contains(1 / arb.pi()) and abs(value.mid() - 1 / arb.pi()) > 1e-13


def test_no_rule_without_analyticity():
    with pytest.raises(PrecisionError):
        gauss_rule(lambda box: arb.nan(), [arb(0), arb(1)], arb(1e-5))


def test_erfc_at_large_arguments():
    x = arb(2**21)
    assert erfc(x).overlaps(x.erfc()) and erfc(x).rel_accuracy_bits() > 80


def test_a_root_needs_a_proved_change_of_sign():
    assert rising_root(lambda x: x**3 + 2, False, 20).contains(-arb(2).root(3))
    assert rising_root(lambda x: x**3 + 2 + arb(0, 1e-10), False, 20).is_nan()
    assert rising_root(lambda x: arb(-1), True, 20).is_nan()
