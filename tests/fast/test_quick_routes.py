"""The routes for one point and for many points, against the careful array code and against Arb."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sampling import points

from symwave import PrecisionError, catalog, certified, fast
from symwave.auditing._points import draw_points, ranges_of
from symwave.fast import _fitted, _pieces
from symwave.fast._extremes import pivot_central, weissman
from symwave.fast._waves import central, integrals
from symwave.symbolic._stable import FORMS

LAWS = [f"{law}_{form}" for law in ("crest", "highest") for form in ("pdf", "cdf", "sf")]


def widths(draw, count):
    near = 10 ** -draw.uniform(0, 14, count)
    return np.choose(draw.integers(0, 6, count), [0, 1, near, 1 - near, *draw.random((2, count))])


def in_small_parts(function, *columns):
    parts = zip(*(np.array_split(column, 1 + column.size // 1000) for column in columns), strict=True)
    return np.concatenate([function(*part) for part in parts])


def proven(name, *arguments):
    return float(getattr(certified, name)(*map(Fraction, arguments), digits=17))


@pytest.mark.parametrize("name", [*LAWS, "crest_moment"])
def test_one_point_is_what_an_array_of_it_gives(name):
    function = getattr(fast, name)
    for point in points(name, 60, seed=8):
        (wanted,) = function(**{key: [value] for key, value in point.items()})
        assert function(**point) == pytest.approx(wanted, rel=5e-13, abs=1e-305), point


@pytest.mark.parametrize(
    "name", [name for name in catalog.QUANTITIES if name in FORMS or name == "jonswap_spectrum"]
)
def test_numbers_and_arrays_mix_freely(name):
    function, quantity = getattr(fast, name), catalog.lookup(name)
    for point in draw_points(quantity, ranges_of(quantity, {}), 40, seed=2):
        try:
            wanted = function(**{key: [value] for key, value in point.items()})[0]
        except PrecisionError:
            continue
        same = pytest.approx(wanted, rel=1e-12, abs=1e-14 * quantity.error_floor)
        assert function(**point) == same, point
        for key, value in point.items():
            assert function(**point | {key: [value, np.nan]})[0] == same, (key, point)


def test_many_exceedances():
    draw = np.random.default_rng(1)
    x, eps = np.r_[0, np.inf, -np.inf, draw.uniform(-12, 12, 20_000)], widths(draw, 20_003)
    found = fast.crest_sf(x, eps)
    np.testing.assert_allclose(found, in_small_parts(fast.crest_sf, x, eps), rtol=1e-13)
    assert found.max() == 1
    assert found[3:23] == pytest.approx(
        [proven("crest_sf", *at) for at in zip(x[3:23], eps[3:23], strict=True)], rel=1e-13, abs=0
    )


@pytest.mark.parametrize("name", ["crest_ppf", "crest_isf"])
def test_many_quantiles(name):
    draw = np.random.default_rng(2)
    p = np.r_[0, 1, draw.random(4000), 10 ** -draw.uniform(0, 25, 4000), 1 - 10 ** -draw.uniform(0, 6, 4000)]
    eps, function = widths(draw, p.size), getattr(fast, name)
    found = function(p, eps)
    np.testing.assert_allclose(found, in_small_parts(function, p, eps), rtol=0, atol=1e-12)
    assert found[2:8] == pytest.approx(
        [proven(name, *at) for at in zip(p[2:8], eps[2:8], strict=True)], abs=1e-13
    )


def test_everyday_quantiles_need_no_second_route():
    p = np.linspace(0.001, 0.999, 2000)
    assert not np.isnan(central.level(p, 1 - p, np.resize([0.01, 0.3, 0.7, 1], p.size))).any()


@pytest.mark.parametrize("name", LAWS)
@pytest.mark.parametrize("eps", [0, 1e-9, 0.02, 0.5, 1])
def test_a_law_in_pieces(name, eps, monkeypatch):
    draw = np.random.default_rng(3)
    near_zero = draw.choice([-1, 1], 1000) * 10 ** -draw.uniform(0, 14, 1000)
    x = np.r_[0, np.inf, 39.9, 45, near_zero, draw.uniform(-1, 9, 6000)]
    rest = (eps,) if name.startswith("crest") else (1000, eps, 2)
    wanted = in_small_parts(lambda part: getattr(fast, name)(part, *rest), x)
    monkeypatch.setattr(_pieces, "FEWEST_POINTS", 100)
    found = getattr(fast, name)(x, *rest)
    np.testing.assert_allclose(found, wanted, rtol=1e-12, atol=1e-305)
    assert (found != wanted).any()
    assert name.endswith("pdf") or found.max() <= 1


def test_a_piece_with_a_kink_fails_its_test():
    def kinked(x):
        return 3 + 1e-6 * np.abs(x - 0.3001)

    x = np.linspace(0.29, 0.31, 999)
    np.testing.assert_allclose(_pieces.in_pieces(kinked, 0, 1)(x), kinked(x), rtol=1e-14)


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.floats(0, 18) | st.floats(0, 1), st.floats(0, 1) | st.floats(-12, 0).map(lambda power: 10**power))
def test_the_fits_against_quadrature(decades, width):
    n, eps = np.array([min(10**decades, 1e18)]), np.array([width])
    with np.errstate(all="ignore"):
        mean, deviation = integrals.moment(1, n, eps, 1), integrals.deviation(n, eps, 1)
    assert fast.highest_mean(n, eps) == pytest.approx(mean, rel=5e-13, abs=5e-13)
    assert fast.highest_std(n, eps) == pytest.approx(deviation, abs=5e-13)


def test_a_changed_coefficient_shows(monkeypatch):
    changed = _fitted._coefficients("highest_mean", _fitted.MANY).copy()
    changed[7, 2] *= -1
    monkeypatch.setattr(_fitted, "_coefficients", lambda name, patch: changed)
    assert abs(fast.highest_mean(1000, 0.5) / proven("highest_mean", 1000, 0.5) - 1) > 5e-12


@pytest.mark.parametrize("k", [5, 10, 50, 200])
def test_everyday_pivots(k):
    p, period = (each.ravel() for each in np.meshgrid([0.002, 0.05, 0.5, 0.99], [1, 50, 1e18]))
    with np.errstate(all="ignore"):
        found = pivot_central.quantile(p, np.full(p.size, float(k)), period)
        np.testing.assert_allclose(found, weissman._any_quantile(p, k, period), rtol=3e-13)
