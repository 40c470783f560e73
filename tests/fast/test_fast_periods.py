"""The laws of period and steepness: against the other layers, their integrals, and simulated waves."""

import itertools

import numpy as np
import period_samples
import pytest
import sampling
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate

from symwave import DomainError, catalog, certified, fast, precise
from symwave.catalog._shared import excludes

JOINT = [("bretschneider", ()), ("longuet_higgins", (0.35,)), ("cavanie", (0.7,)), ("cavanie", (1.0,))]


def area(function, low, high):
    return integrate.tanhsinh(function, low, high, rtol=1e-12, minlevel=4).integral


@pytest.mark.parametrize("name", period_samples.NAMES)
def test_seeded_sweep(name):
    count, decades = (4, 8) if name in period_samples.BY_QUADRATURE else (20, 150)
    for point in period_samples.points(name, count, decades=decades):
        error, inside = sampling.compare(name, point, 16)
        assert error <= catalog.lookup(name).error_budget and inside, point


@pytest.mark.parametrize(
    ("name", "point"),
    [
        ("bretschneider_steepness_sf", {"s": 1.4e154}),
        ("bretschneider_period_pdf", {"tau": 1e280}),
        ("longuet_higgins_period_pdf", {"tau": 1 + 2**-52, "nu": 1e-171}),
        ("longuet_higgins_period_cdf", {"tau": -1e140, "nu": 0.5}),
        ("cavanie_joint_pdf", {"xi": 25.0, "tau": 1 + 5e-10, "eps": 1e-9}),
        ("cavanie_period_cdf", {"tau": 1e-100, "eps": 1.0}),
        ("cavanie_steepness_sf", {"s": 28.2, "eps": 0.99}),
    ],
)
def test_where_the_plain_formula_fails(name, point):
    error, inside = sampling.compare(name, point, 16)
    assert error <= catalog.lookup(name).error_budget and inside


def test_mu_at_both_ends():
    assert list(fast.cavanie_mu([0, 1e-300, 1])) == [1, 1, np.inf]
    for layer in (precise, certified):
        assert layer.cavanie_mu(0) == 1 and float(layer.cavanie_mu(1)) == np.inf
    assert precise.cavanie_mu("1e-20", digits=50) < 1
    near_one = "0." + "9" * 60
    assert sampling.lies_in_ball(precise.cavanie_mu(near_one), certified.cavanie_mu(near_one), 30)


@pytest.mark.parametrize(("law", "width"), JOINT)
def test_the_joint_density_gives_the_marginal_and_that_has_mass_and_mean_one(law, width):
    joint, pdf, cdf = (getattr(fast, f"{law}_{end}") for end in ("joint_pdf", "period_pdf", "period_cdf"))
    low, tau = -np.inf if law == "longuet_higgins" else 0, np.array([0.4, 1.0, 2.1])
    marginal = integrate.tanhsinh(lambda xi, tau: joint(xi, tau, *width), 0, 12, args=(tau,), minlevel=5)
    assert marginal.integral == pytest.approx(pdf(tau, *width), rel=1e-10)
    assert area(lambda t: pdf(t, *width), low, tau) == pytest.approx(cdf(tau, *width), rel=1e-10)
    for order in (0, 1):
        parts = area(lambda t, order=order: t**order * pdf(t, *width), [low, 1], [1, np.inf])
        assert parts.sum() == pytest.approx(1, rel=1e-10)


@pytest.mark.parametrize(("law", "width"), [*JOINT, ("overvik_houmb", (0.7,)), ("longuet_higgins", (0.0,))])
def test_the_density_of_steepness_integrates_to_its_tail_and_to_one(law, width):
    pdf, sf = (getattr(fast, f"{law}_steepness_{end}") for end in ("pdf", "sf"))
    ends = np.array([-60, -8, -2, 0, 1, 2, 4, 12, 70])
    parts = [
        integrate.fixed_quad(lambda t: np.exp(t) * pdf(np.exp(t), *width), low, high, n=48)[0]
        for low, high in itertools.pairwise(ends)
    ]
    assert np.cumsum(parts[::-1])[::-1][:5] == pytest.approx(sf(np.exp(ends[:5]), *width), rel=1e-9)
    assert sum(parts) == pytest.approx(1, rel=1e-9) and sf(0, *width) == 1


def worst_deviation(values, levels, shares):
    """Between the counted shares below the levels and the given ones, in standard errors."""
    counted = (values[:, None] <= levels).mean(axis=0)
    return (np.abs(counted - shares) / np.sqrt(shares * (1 - shares) / values.size)).max()


def test_longuet_higgins_against_a_simulated_envelope():
    xi, tau = period_samples.envelope_waves(np.random.default_rng(1), 0.5, 300_000)
    periods, levels = np.array([0, 0.6, 1.1, 2.5]), np.array([0.2, 1, 3, 6, 100])
    assert worst_deviation(tau, periods, fast.longuet_higgins_period_cdf(periods, 0.5)) < 4
    shares = 1 - fast.longuet_higgins_steepness_sf(levels, 0.5)
    assert worst_deviation((xi / tau**2)[tau > 0], levels, shares) < 4
    # With the negative periods kept it is another law.
    assert worst_deviation(xi / tau**2, levels, shares) > 8


def test_cavanie_against_simulated_maxima():
    xi, tau = period_samples.curvature_waves(np.random.default_rng(2), 0.8, 1_000_000)
    periods, levels = np.array([0.3, 0.8, 1.2, 2.5]), np.array([0.3, 1, 2, 3])
    assert abs(tau.mean() - 1) < 4 * tau.std() / np.sqrt(tau.size)
    assert worst_deviation(tau, periods, fast.cavanie_period_cdf(periods, 0.8)) < 4
    assert worst_deviation(xi / tau**2, levels, 1 - fast.cavanie_steepness_sf(levels, 0.8)) < 4
    assert worst_deviation(xi / tau**2, levels, 1 - fast.cavanie_steepness_sf(levels, 0.7)) > 8


def test_overvik_and_houmb_against_simulated_maxima():
    height, curvature = period_samples.maxima(np.random.default_rng(3), 0.8, 500_000)
    # Tz is 2 pi / sqrt(m2), and m2 = 0.6 when m0 = m4 = 1.
    over_tz, levels = np.sqrt(0.6 * np.abs(height) / curvature), np.array([0.5, 2, 5])
    shares = 1 - fast.overvik_houmb_steepness_sf(levels, 0.8)
    assert worst_deviation(np.abs(height) / over_tz**2, levels, shares) < 4


def test_bretschneider_against_independent_rayleigh_variables():
    xi, square = np.random.default_rng(4).rayleigh(size=(2, 200_000))
    steepness, levels = xi / square * np.sqrt(square).mean() ** 2, np.array([0.3, 1, 6])
    assert worst_deviation(steepness, levels, 1 - fast.bretschneider_steepness_sf(levels)) < 4


@pytest.mark.parametrize("name", period_samples.NAMES)
def test_the_corners_of_float64_give_no_nan(name):
    corners = np.array([-np.inf, -1e308, 0, 5e-324, 1e-160, 0.5, 1, 1e160, 1e308, np.inf])
    axes = [
        corners[~excludes(argument, corners, float)] if argument.low is not None else corners
        for argument in catalog.lookup(name).arguments
    ]
    points = np.array(np.meshgrid(*axes)).reshape(len(axes), -1)
    if name.endswith(("joint_pdf", "period_pdf")) and "bretschneider" not in name:
        # At the narrowest width the peak is higher than any float64.
        at_peak = (points[-2] == 1) & (points[-1] == 5e-324)
        with pytest.raises(DomainError, match="beyond the range of float64"):
            getattr(fast, name)(*points[:, at_peak])
        points = points[:, ~at_peak]
    values = getattr(fast, name)(*points)
    assert (values >= 0).all() and (name.endswith(("pdf", "mu")) or (values <= 1).all())
    assert np.isnan(getattr(fast, name)(*[np.nan] * len(axes)))


@settings(derandomize=True, max_examples=30, deadline=None)
@given(st.floats(0, 1e6), st.floats(0, 0.999))
def test_a_tail_never_rises(s, width):
    for law in ("longuet_higgins", "cavanie", "overvik_houmb"):
        near, far = getattr(fast, f"{law}_steepness_sf")([s, 1.01 * s + 0.01], width)
        assert 0 <= far <= near <= 1


@pytest.mark.parametrize("layer", [fast, precise, certified])
@pytest.mark.parametrize(
    ("name", "arguments", "word"),
    [
        ("bretschneider_joint_pdf", (-1, 1), "xi"),
        ("cavanie_period_pdf", (-1, 0.5), "tau"),
        ("cavanie_period_pdf", (1, 0), "eps"),
        ("longuet_higgins_steepness_sf", (1, 1.5), "nu"),
        ("overvik_houmb_steepness_sf", (1, 1), "eps"),
    ],
)
def test_refusals(layer, name, arguments, word):
    with pytest.raises(DomainError, match=f"^{word} must"):
        getattr(layer, name)(*arguments)
