"""The balls against textbook formulas and quadrature in mpmath, at many more digits."""

from fractions import Fraction

import mpmath as mp
import pytest
from flint import arb, ctx

from symwave import certified as c


def holds(ball, value):
    with ctx.workdps(mp.mp.dps):
        return ball.overlaps(arb(value) * (1 + arb(0, 1e-20) * ball.rad() / abs(ball)))


def normal(x):
    return mp.erfc(-x / mp.sqrt(2)) / 2


def rice(x, eps):
    """Density, cdf and sf."""
    a = mp.sqrt(1 - eps**2)
    term = a * mp.exp(-(x**2) / 2) * normal(a * x / eps)
    return eps * mp.npdf(x / eps) + x * term, normal(x / eps) - term, normal(-x / eps) + term


def ranked_pdf(x, n, eps, rank):
    pdf, cdf, sf = rice(x, eps)
    return rank * mp.binomial(n, rank) * sf ** (rank - 1) * cdf ** (n - rank) * pdf


@pytest.mark.parametrize("eps", ["1e-30", "0.001", "0.6", "0." + "9" * 30, "1"])
@pytest.mark.parametrize("x", ["-1e12", "-8", "-1e-30", "0", "1e-20", "1.5", "37", "1e12"])
def test_crest_law(x, eps):
    # The textbook forms lose up to 250 digits here, and a ball may be far narrower than was asked.
    with mp.workdps(400):
        expected = rice(mp.mpf(x), mp.mpf(eps))
        for function, value in zip((c.crest_pdf, c.crest_cdf, c.crest_sf), expected, strict=True):
            assert holds(function(x, eps), value)


@pytest.mark.parametrize(
    ("n", "rank"), [("1.25", 1), ("3.000001", 3), ("100.5", 100), ("1e18", 10), ("1e300", 2)]
)
@pytest.mark.parametrize("x", ["-3", "0.5", "2", "9", "38"])
def test_ranked_law(x, n, rank):
    arguments = (x, n, "0.5", rank)
    with mp.workdps(370):
        x, n, eps = map(mp.mpf, arguments[:3])
        _, cdf, sf = rice(x, eps)
        terms = [cdf**n]
        for j in range(rank + 60):
            terms.append(terms[-1] * (n - j) / (j + 1) * sf / cdf)
        below = mp.fsum(terms[:rank])
        assert holds(c.highest_pdf(*arguments), terms[rank] * rank * rice(x, eps)[0] / sf)
        assert holds(c.highest_cdf(*arguments), below)
        assert holds(c.highest_sf(*arguments), mp.fsum(terms[rank:]) if n * sf < 1e-5 else 1 - below)


@pytest.mark.parametrize(("r", "n", "eps", "rank"), [(1, "2.1", "0.9", 2), (3, "10.5", "0.2", 10)])
def test_moments_by_quadrature(r, n, eps, rank):
    with mp.workdps(25):
        width = mp.mpf(eps)
        breaks = [j * width for j in (-10, -5, -2, 0, 2)] + [2, 4, 7, 11]
        value = mp.quad(
            lambda x: x**r * ranked_pdf(x, mp.mpf(n), width, rank), breaks, method="gauss-legendre"
        )
        ball = c.highest_moment(r, n, eps, rank, digits=12)
        assert holds(ball, value)
        assert not holds(ball, value * (1 + 2e-12))


@pytest.mark.parametrize(("r", "n", "rank"), [(-1, "1.01", 1), (-2, "1.5", 1), (-20, "12.75", 3)])
def test_negative_moments_at_the_branch_point(r, n, rank):
    with mp.workdps(35):
        count = mp.mpf(n)

        def integrand(x):
            return x ** (r + 1) * mp.exp(-rank * x**2 / 2) * (-mp.expm1(-(x**2) / 2)) ** (count - rank)

        value = rank * mp.binomial(count, rank) * mp.quad(integrand, [0, 0.5, 1, 2, 4, 14])
        assert holds(c.highest_moment(r, n, 0, rank, digits=18), value)


@pytest.mark.parametrize(("n", "eps"), [("1.01", "0.3"), ("10", "0.05"), ("10", "0.44"), ("1.5", "0.95")])
def test_top_mean_by_quadrature(n, eps):
    start = c.crest_isf(1 / Fraction(n), eps)
    with mp.workdps(25):
        x = mp.mpf(start)
        breaks = [x + j for j in (0, 1, 2, 4, 7, 13)]
        value = mp.mpf(n) * mp.quad(lambda t: t * rice(t, mp.mpf(eps))[0], breaks, method="gauss-legendre")
        assert holds(c.crest_top_mean(n, eps, digits=12), value)


def test_covariance_by_conditioning_on_the_lower_rank():
    # At eps = 0, E[X_1 | X_2 = y] is the mean of a Rayleigh variable above y.
    with mp.workdps(30):
        n = mp.mpf("2.25")

        def expect(function):
            def integrand(y):
                return function(y) * y * mp.exp(-(y**2)) * (-mp.expm1(-(y**2) / 2)) ** (n - 2)

            return n * (n - 1) * mp.quad(integrand, [0, 1, 3, 10])

        def above(y):
            return y + mp.sqrt(2 * mp.pi) * normal(-y) * mp.exp(y**2 / 2)

        value = expect(lambda y: y * above(y)) - expect(lambda y: y) * expect(above)
        assert holds(c.highest_cov("2.25", digits=12), value)
