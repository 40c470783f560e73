"""The methods that the distributions would otherwise inherit from scipy, against closed forms and mpmath."""

import math
from functools import partial

import mpmath
import numpy as np
import pytest
from scipy import optimize, special, stats

from symwave import DomainError, PrecisionError, fast, precise
from symwave.distributions import crest, highest

OTHER_SHAPES = [(1, 0, 1), (1, 1e-12, 1), (1.5, 1e-3, 1), (100, 0.9, 100), (1e18, 0.3, 7)]
SEARCH = partial(optimize.differential_evolution, rng=1, tol=1e-4)


def near(value, rel=1e-11):
    return pytest.approx(float(value), rel=rel, abs=0)


def test_a_conditional_mean_far_in_the_tail():
    # By parts: the bound, plus the integral of the sf beyond it.
    nodes, weights = np.polynomial.laguerre.laggauss(40)
    chances = fast.highest_sf(9.3 + nodes / 9.3, 1000, 0.5) / fast.highest_sf(9.3, 1000, 0.5)
    mean = 9.3 + (weights * np.exp(nodes)) @ chances / 9.3
    assert round(mean, 3) == 9.406
    assert highest(1000, 0.5).expect(lambda x: x, lb=9.3, conditional=True) == near(mean)


@pytest.mark.parametrize("z", [-50, 0, 3, 9, 37, 45, 300, 1e4, 1e7])
def test_the_truncated_normal_law_in_both_tails(z):
    excess = math.sqrt(2 / math.pi) / special.erfcx(z / math.sqrt(2))
    law = crest(1, loc=5, scale=0.25)
    assert law.expect(lb=5 + z / 4, conditional=True) == near(5 + excess / 4)
    assert law.expect(ub=5 - z / 4, conditional=True) == near(5 - excess / 4)
    assert law.expect(lambda x: 1, lb=5 + z / 4) == near(special.ndtr(-z))


@pytest.mark.parametrize(
    "shapes", [(1000, 0.5, 1), *(pytest.param(each, marks=pytest.mark.exhaustive) for each in OTHER_SHAPES)]
)
def test_chances_by_bounds_and_by_steps(shapes):
    law = highest(*shapes, loc=-2, scale=3)
    for p in (0.3, 1e-5, 1e-250):
        high = law.isf(p)
        assert law.expect(lambda x: 1, lb=high) == near(law.sf(high), 1e-9)
        assert law.expect(lambda x, high=high: x > high) == near(law.sf(high), 1e-9)
        low = highest(*shapes).ppf(p)
        assert highest(*shapes).expect(lambda x: 1, ub=low) == near(highest(*shapes).cdf(low), 1e-9)
    assert law.expect() == near(law.mean())


@pytest.mark.parametrize(
    ("law", "function", "options", "value"),
    [
        (crest(1), lambda x: math.exp(20 * x), {}, math.exp(200)),
        (crest(1), lambda x: 1e-30 * abs(x), {}, 1e-30 * math.sqrt(2 / math.pi)),
        (crest(1, scale=1e-20), lambda x: x * x, {}, 1e-40),
        (crest(1, loc=1e12), None, {}, 1e12),
        (crest(1), lambda x: math.log(abs(x)), {}, -(np.euler_gamma + math.log(2)) / 2),
        (crest(1), lambda x: 1, {"weight": "cos", "wvar": 2, "limit": 99}, math.exp(-2)),
        (crest(1), lambda x: 1, {"lb": np.inf, "ub": 0}, -0.5),
        (crest(1), lambda x: 1 < x < 1.0001, {"points": [1]}, special.ndtr(1.0001) - special.ndtr(1)),
        (crest(0), lambda x: x**-1.5, {}, 2**-0.75 * math.gamma(0.25)),
        (crest(0), None, {"lb": -3, "ub": 1e-100, "conditional": True}, 2e-100 / 3),
        (crest(0), None, {"ub": -1}, 0),
        (crest(1e-6), None, {"ub": -1, "conditional": True}, -1 - 1e-12),
        (crest(0.5), None, {"lb": 2, "ub": 2 + 1e-13, "conditional": True}, 2 + 5e-14),
    ],
)
def test_awkward_functions_and_bounds(law, function, options, value):
    assert law.expect(function, **options) == near(value, 1e-10)


def test_arrays_and_complex_values():
    assert crest([0, 1], loc=[[0], [2]]).expect() == pytest.approx(crest([0, 1], loc=[[0], [2]]).mean())
    assert crest(1, loc=1).expect(lambda x: np.exp(1j * x)) == pytest.approx(np.exp(1j - 0.5))


@pytest.mark.parametrize("function", [lambda x: math.exp(x * x / 2), lambda x: x**-2])
def test_an_infinite_mean_is_refused(function):
    with pytest.raises(PrecisionError):
        crest(0).expect(function)


def test_a_condition_that_cannot_hold_is_refused():
    with pytest.raises(DomainError, match="no probability"):
        crest(0).expect(ub=-1, conditional=True)


@pytest.mark.parametrize(
    ("order", "n", "eps", "loc", "scale"),
    [
        (5, 10, 0, -7.5, 3),
        pytest.param(30, 1000, 0.5, -3.8, 1, marks=pytest.mark.exhaustive),
        pytest.param(13, 10**18, 0.2, -18.25, 2, marks=pytest.mark.exhaustive),
    ],
)
def test_moments_about_any_point(order, n, eps, loc, scale):
    with mpmath.workdps(50):
        raw = [precise.highest_moment(k, n, eps, digits=45) for k in range(order + 1)]
        terms = (
            math.comb(order, k) * mpmath.mpf(loc) ** (order - k) * scale**k * m for k, m in enumerate(raw)
        )
        assert highest(n, eps, loc=loc, scale=scale).moment(order) == near(sum(terms), 1e-10)


def test_moments_of_an_array_of_laws():
    found = crest(1, loc=[0, -2, 3], scale=2)
    for order in (0, 1, 2, 3, 4, 40, 200):
        weights = {k: math.comb(order, k) * math.prod(range(1, k, 2)) * 2**k for k in range(0, order + 1, 2)}
        exact = [float(sum(w * loc ** (order - k) for k, w in weights.items())) for loc in (0, -2, 3)]
        assert found.moment(order) == pytest.approx(exact, rel=1e-11)
    assert highest(1000, 0.5, loc=-3.8).moment(30) == pytest.approx(7.0e8, rel=0.01)


def test_a_logarithm_below_the_range_of_float64():
    law = highest(1000, 0.5, 2)
    assert [*law.logpdf([-np.inf, np.inf, 1e160]), law.logsf(1e160), law.logcdf(-1e160)] == [-np.inf] * 5


def test_an_interval_of_nearly_certain_confidence():
    confidence = 1 - 3 * 2.0**-53
    low, high = crest(1).interval(confidence)
    assert high == near(-low) and low == near(special.ndtri(1.5 * 2.0**-53))


def test_scipy_fits_the_families():
    law = crest(0.6, scale=2)
    data = law.ppf((np.arange(300) + 0.5) / 300)
    assert law.dist.fit(data, floc=0) == pytest.approx((0.6, 0, 2), abs=0.02)
    assert stats.fit(law.dist, data, {"scale": (1, 4)}, optimizer=SEARCH).params == pytest.approx(
        (0.6, 0, 2), abs=0.02
    )


@pytest.mark.exhaustive
def test_scipy_fits_the_count_and_the_rank():
    law = highest(50, 0.5, 3)
    data = law.ppf((np.arange(300) + 0.5) / 300)
    assert law.dist.fit(data, feps=0.5, frank=3, floc=0, fscale=1)[0] == pytest.approx(50, rel=0.02)
    assert law.dist.fit(data, 40, 0.5, 3, feps=0.5, floc=0, fscale=1)[0] == pytest.approx(50, rel=0.02)
    found = stats.fit(
        law.dist, data, {"n": (1, 500), "eps": (0.5, 0.5), "rank": (1, 6)}, optimizer=SEARCH
    ).params
    assert found[:3] == pytest.approx((50, 0.5, 3), rel=0.02)


@pytest.mark.parametrize(
    ("law", "function", "expected"),
    [
        (crest(0), lambda x: (1 - math.exp(-x * x)) / x**2, math.log(3) / 2),
        (crest(0), lambda x: math.exp(-1 / x**2), math.sqrt(2) * special.k1(math.sqrt(2))),
        (crest(1), lambda x: -math.log(math.exp(-x * x / 2)), 0.5),
        (crest(1), lambda x: np.exp(20 * x) / (1 + np.exp(20 * x)), 0.5),
    ],
)
def test_a_function_may_fail_at_points_too_extreme_to_matter(law, function, expected):
    assert law.expect(function) == near(expected)


def test_a_function_that_fails_where_the_law_has_weight():
    with pytest.raises(ValueError, match=r"domain error|nonnegative"):
        crest(0.5).expect(math.sqrt)
    with pytest.raises(PrecisionError):
        crest(0.5).expect(lambda x: x if x > 0 else math.inf)


def test_close_bounds_keep_their_distance_under_loc_and_scale():
    high = 1 + 1e-12
    chance = crest(1, loc=0.1, scale=3).expect(lambda x: 1, lb=1, ub=high)
    assert chance == near(stats.norm.pdf(1, 0.1, 3) * (high - 1))
