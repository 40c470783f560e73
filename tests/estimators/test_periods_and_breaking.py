"""The period given the height, and the probability of breaking."""

from fractions import Fraction

import numpy as np
import period_samples
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate

from symwave import DomainError, symbolic
from symwave.estimators import breaking_probability, period_given_height
from symwave.precise._expressions import settle

LAWS = [{"law": "bretschneider"}, {"law": "longuet_higgins", "nu": 0.35}, {"law": "cavanie", "eps": 0.7}]


def derived(law, xi, tau, width):
    """The density and both tails, from the derivation."""
    pdf, cdf = (getattr(symbolic, f"{law}_conditional_{end}") for end in ("pdf", "cdf"))
    xi, tau, width = map(Fraction, (xi, tau, width))
    dropped, below = cdf(0, xi, width), cdf(tau, xi, width)
    parts = (pdf(tau, xi, width), below - dropped, 1 - below)
    return [float(settle(part / (1 - dropped), {}, 15)) for part in parts]


@pytest.mark.parametrize(("law", "name"), [("longuet_higgins", "nu"), ("cavanie", "eps")])
@pytest.mark.parametrize(
    ("xi", "tau", "width"),
    [
        (2, 1.25, 0.5),
        (0.125, 0.25, 0.75),
        (4, 0.5, 0.5),
        (0.5, 16, 1),
        (2, 1 + 2**-11, 2**-12),
        (2**-30, 2**-14, 0.5),
    ],
)
def test_against_the_derivation(law, name, xi, tau, width):
    found = period_given_height(2 * xi, 4, 8, law=law, **{name: width})
    values = [8 * found.pdf(8 * tau), found.cdf(8 * tau), found.sf(8 * tau)]
    assert values == pytest.approx(derived(law, xi, tau, width), rel=1e-10, abs=0)


@pytest.mark.parametrize("options", LAWS)
def test_the_density_has_mass_one_and_the_mean(options):
    for height in (0.5, 3, 12):
        law = period_given_height(height, 5, 8, **options)
        for weight, expected in [(lambda t: 1, 1), (lambda t: t, law.mean)]:
            parts = integrate.tanhsinh(
                lambda t, f=weight, p=law.pdf: f(t) * p(t), [0, 9], [9, np.inf], minlevel=6
            )
            assert parts.integral.sum() == pytest.approx(expected, rel=1e-9)


def test_the_mean_is_continuous_where_its_series_takes_over():
    heights = np.linspace(4.9, 5.1, 21)
    for options in ({"law": "cavanie", "eps": 1e-4}, {"law": "longuet_higgins", "nu": 1e-4}):
        assert np.abs(np.diff(period_given_height(heights, 1, 1, **options).mean, 2)).max() < 1e-13


@pytest.mark.parametrize(
    ("draw", "options"),
    [(period_samples.envelope_waves, LAWS[1]), (period_samples.curvature_waves, LAWS[2])],
)
def test_simulated_waves_are_uniform_in_their_own_law(draw, options):
    xi, tau = draw(np.random.default_rng(5), options.get("nu") or options["eps"], 200_000)
    xi, tau = xi[tau > 0], tau[tau > 0]

    def deviation(heights):
        shares = period_given_height(heights, 4, 1, **options).cdf(tau)
        counts = np.histogram(shares[xi > 1], bins=5, range=(0, 1))[0]
        return np.abs(counts - counts.mean()).max() / np.sqrt(counts.mean())

    assert deviation(2 * xi) < 4 < deviation(xi)


@settings(derandomize=True, max_examples=20, deadline=None)
@given(st.sampled_from(LAWS), st.floats(0.01, 15), st.floats(1e-200, 0.999))
def test_the_quantiles_invert_the_tails(options, height, p):
    law = period_given_height(height, 5, 8, **options)
    assert [law.cdf(law.ppf(p)), law.sf(law.isf(p))] == pytest.approx([p, p], rel=1e-10, abs=0)


@pytest.mark.parametrize("options", LAWS)
def test_shapes_and_ends(options):
    law = period_given_height([[1], [2]], [3, 4, 5], 8, **options)
    assert law.mean.shape == law.cdf(7).shape == law.ppf(0.5).shape == (2, 3)
    assert (law.cdf(0) == 0).all() and (law.sf(0) == 1).all() and (law.cdf(1e308) == 1).all()
    assert (law.pdf(1e308) == 0).all() and np.isfinite(law.pdf(0)).all()
    one = period_given_height(1, 3, 8, **options)
    assert all(isinstance(value, float) for value in (one.mean, one.pdf(7), one.sf(7), one.isf(0.1)))
    with pytest.raises(DomainError, match="period"):
        law.cdf(-1)


@pytest.mark.parametrize("options", [*LAWS, {"law": "overvik_houmb", "eps": 0.7}])
def test_breaking_against_the_derivation(options):
    law, *width = options.values()
    limit = symbolic.steepness_normalised("0.14", 7, 8, "9.81")
    expected = float(getattr(symbolic, f"{law}_steepness_sf")(limit, *width))
    found = breaking_probability([0, 7], 8, steepness=0.14, gravity=9.81, **options)
    assert found == pytest.approx([0, expected], rel=1e-11, abs=0)


def test_breaking_depends_only_on_the_steepness_of_the_sea():
    tz = np.array([1e-150, 3, 12, 1e150])
    assert breaking_probability(0.05 * 9.80665 * tz**2 / (2 * np.pi), tz) == pytest.approx(0.036143, rel=1e-5)


@pytest.mark.parametrize(
    ("call", "word"),
    [
        (lambda: breaking_probability(-1, 8), "hs"),
        (lambda: breaking_probability(1, -8), "tz"),
        (lambda: breaking_probability(1, np.nan), "tz"),
        (lambda: breaking_probability([1, 2], [1, 2, 3]), "broadcast"),
        (lambda: breaking_probability(1, 8, eps=0.5), "takes no eps"),
        (lambda: breaking_probability(1, 8, law="cavanie", nu=0.5), "needs the spectral width eps"),
        (lambda: breaking_probability(1, 8, law="cavanie", eps=2), "eps"),
        (lambda: breaking_probability(1, 8, law="cavani"), "cavanie"),
        (lambda: period_given_height(-1, 4, 8, law="bretschneider"), "height"),
        (lambda: period_given_height(1e4, 4, 8, law="bretschneider"), "height over hs"),
        (lambda: period_given_height(1, 4, 8, law="longuet_higgins", nu=0), "nu"),
        (lambda: period_given_height(1, 4, 8, law="overvik_houmb", eps=0.5), "law"),
    ],
)
def test_refusals(call, word):
    with pytest.raises(DomainError, match=word):
        call()
