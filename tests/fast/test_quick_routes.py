"""The routes for one point and for many points, against the careful array code and against Arb."""

from fractions import Fraction
from functools import partial

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sampling import points

from symwave import PrecisionError, catalog, certified, fast
from symwave._arrays.rules import gauss_legendre
from symwave.auditing._points import draw_points, ranges_of
from symwave.fast import _fitted, _kernel, _pieces, _roots
from symwave.fast._dispatch import _route
from symwave.fast._extremes import pivot_central, weissman
from symwave.fast._waves import integrals, steepness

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
        wanted, _ = function(**{key: [value] * 2 for key, value in point.items()})
        assert function(**point) == pytest.approx(wanted, rel=5e-13, abs=1e-305), point


@pytest.mark.parametrize("name", [name for name in catalog.QUANTITIES if _route(name).one])
def test_numbers_and_arrays_mix_freely(name):
    function, quantity = getattr(fast, name), catalog.lookup(name)
    for point in draw_points(quantity, ranges_of(quantity, {}), 40, seed=2):
        try:
            wanted = function(**{key: [value] * 2 for key, value in point.items()})[0]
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


def test_everyday_quantiles_need_no_second_route(monkeypatch):
    monkeypatch.setattr(_roots, "_FEW", 0)
    p = np.linspace(0.001, 0.999, 2000)
    found = _roots._near_level(np.log(p), np.log1p(-p), np.resize([0.01, 0.3, 0.7, 1], p.size))
    assert not np.isnan(found).any()


def around(*seams):
    return [seam * (1 + step) for seam in seams for step in (-1e-15, 0, 1e-15)]


def assert_proven(name, rows, tolerance):
    """One at a time, as a short array, and among enough copies for the routes of long arrays."""
    function, floor = getattr(fast, name), catalog.lookup(name).error_floor
    wanted, columns = np.array([proven(name, *row) for row in rows]), np.array(rows).T
    routes = (
        [function(*row) for row in rows],
        function(*columns),
        function(*np.tile(columns, 30_000 // len(rows))),
    )
    for found in routes:
        errors = np.abs(found[: len(rows)] - wanted) / np.maximum(floor, np.abs(wanted))
        assert errors.max() < tolerance, rows[errors.argmax()]


WIDTHS = (5e-324, 1e-9, 0.004, 0.5, 1 - 1e-12, 1)


def test_the_seams_and_tails_of_the_exceedances():
    rows = [
        (x, e) for e in (*WIDTHS, 0.8, 0.97) for x in (-9, 0, 1e-9, *around(1 + 10 * np.pi * (1 - e)), 37)
    ]
    assert_proven("crest_sf", rows, 2e-15)
    rows = [
        (x, n, e, 1)
        for e in WIDTHS
        for n in (1, 1.5, 1e18)
        for x in (-5, -1e-9, 0, 1e-9, 0.3, 0.31, *around(30), 38)
    ]
    assert_proven("highest_sf", rows, 3e-13)


@pytest.mark.parametrize("name", ["crest_sf", "crest_pdf"])
def test_the_upper_tail_keeps_its_last_digits(name):
    draw = np.random.default_rng(9)
    assert_proven(name, list(zip(draw.uniform(1, 12, 150), widths(draw, 150), strict=True)), 1.5e-15)


def test_a_power_of_many_crests_does_not_magnify_a_lost_digit():
    assert_proven("highest_cdf", [(6.9861, 4.4489e14, 1, 3), (8.0087, 1e18, 1, 100)], 6e-13)


def test_low_levels_keep_their_last_digits():
    draw = np.random.default_rng(10)
    rows = zip(10 ** -draw.uniform(1.4, 4, 40), draw.uniform(0.001, 0.6, 40), strict=True)
    far = [(p, eps) for p in (0.99e-4, 1e-9, 1e-60, 1e-279) for eps in (0.02, 0.0201, 0.3, 1)]
    assert_proven("crest_ppf", [*rows, *far], 1.5e-15)


@pytest.mark.parametrize("degree", [1, 2, 9, 48, 108])
def test_gauss_integrates_its_highest_power_at_either_end(degree):
    shares, weights = gauss_legendre(degree)
    assert (np.diff(shares) > 0).all()
    np.testing.assert_allclose(shares[::-1], 1 - shares, rtol=0, atol=2e-16)
    # The logarithm keeps the digits of a node near the end, which carries this integral.
    assert np.exp((2 * degree - 1) * np.log1p(-shares)) @ weights * 2 * degree == pytest.approx(1, abs=3e-14)


def test_the_seams_and_tails_of_the_quantiles():
    tails = (5e-324, *around(1e-280), 1e-30, 0.99e-4, 1.01e-4, *around(0.04), 0.5)
    for name in ("crest_ppf", "crest_isf"):
        assert_proven(name, [(p, eps) for eps in WIDTHS[1:] for p in tails], 5e-14)
    for name in ("highest_ppf", "highest_isf"):
        laws = [(1, 0.3, 1), (1e18, 0, 1), (3, 0.9, 3), (1e18, 0.5, 2), (300, 0, 40)]
        assert_proven(name, [(p, *law) for law in laws for p in (1e-300, 1e-9, 0.4, 0.975)], 5e-14)


def test_the_table_of_the_normal_law():
    z = np.r_[np.random.default_rng(5).uniform(-37, 9, 3000), -np.inf, np.inf, np.nan]
    with np.errstate(all="ignore"):
        found = _kernel.normal_cdf(z)
    np.testing.assert_array_equal(found[-3:], [0, 1, np.nan])
    with mpmath.workdps(25):
        errors = np.array([float(found[j] / mpmath.ncdf(z[j]) - 1) for j in range(300)])
    assert np.abs(errors).max() < 2e-13
    assert np.abs(errors[z[:300] > -10]).max() < 2e-15


@pytest.mark.parametrize("name", LAWS)
@pytest.mark.parametrize("eps", [0, 1e-9, 0.02, 0.5, 1])
def test_a_law_in_pieces(name, eps, monkeypatch):
    draw = np.random.default_rng(3)
    near_zero = draw.choice([-1, 1], 1000) * 10 ** -draw.uniform(0, 14, 1000)
    x = np.r_[0, np.inf, 39.9, 45, near_zero, draw.uniform(-1, 9, 6000)]
    rest = (eps,) if name.startswith("crest") else (1000, eps, 2)
    wanted = in_small_parts(lambda part: getattr(fast, name)(part, *rest), x)
    monkeypatch.setattr(_pieces, "repay", lambda *_: True)
    found = getattr(fast, name)(x, *rest)
    np.testing.assert_allclose(found, wanted, rtol=1e-12, atol=1e-305)
    assert (found != wanted).any()
    assert name.endswith("pdf") or found.max() <= 1


def test_a_piece_with_a_kink_fails_its_test():
    def kinked(x):
        return 3 + 1e-6 * np.abs(x - 0.3001)

    x = np.linspace(0.29, 0.31, 999)
    np.testing.assert_allclose(_pieces.in_pieces(kinked, 0, 1)(x), kinked(x), rtol=1e-14)


@settings(derandomize=True, max_examples=60, deadline=None)
@given(
    st.floats(0, 18) | st.floats(0, 1),
    st.floats(0, 1) | st.floats(-12, 0).map(lambda power: 10**power),
    st.integers(1, _fitted.RANKS),
)
def test_the_fits_against_quadrature(decades, width, rank):
    n = min(10**decades + rank - 1, 1e18)
    law = np.array([n]), np.array([width]), rank
    with np.errstate(all="ignore"):
        wanted = integrals.moment(1, *law), integrals.deviation(*law), integrals.moment(2, *law)
    functions = fast.highest_mean, fast.highest_std, partial(fast.highest_moment, 2)
    for function, (value,) in zip(functions, wanted, strict=True):
        found = [function(n, width, rank), function([n, 50], width, rank), function(n, [width, 0.4], rank)]
        assert [np.ravel(each)[0] for each in found] == pytest.approx([value] * 3, rel=2e-13, abs=2e-13)


def test_the_seams_of_the_fits():
    rows = [(count + rank - 1, 0.9, rank) for rank in (2, 10, 11) for count in (1, 6 - 1e-14, 6)]
    assert_proven("highest_mean", rows[:6], 3e-13)
    assert fast.highest_mean(*rows[-1]) == pytest.approx(proven("highest_mean", *rows[-1]), abs=1e-13)


def test_a_changed_coefficient_shows(monkeypatch):
    few, (mean, deviation) = _fitted.coefficients(1)
    changed = mean.copy()
    changed[7, 2] *= -1
    monkeypatch.setattr(_fitted, "coefficients", lambda rank: (few, (changed, deviation)))
    assert abs(fast.highest_mean([1000, 9], 0.5)[0] / proven("highest_mean", 1000, 0.5) - 1) > 5e-12


@pytest.mark.parametrize("eps", [0, 1e-7, 0.3, 1])
@pytest.mark.parametrize("n", [2, 7, 20])
def test_the_covariances_add_up_to_the_variance_of_the_sum(n, eps):
    upper, lower = np.triu_indices(n, 1)
    total = 2 * fast.highest_cov(n, eps, upper + 1, lower + 1).sum()
    total += (fast.highest_std(n, eps, np.arange(n) + 1) ** 2).sum()
    assert total == pytest.approx(n * (2 - eps**2 - np.pi / 2 * (1 - eps**2)), rel=1e-12)


@pytest.mark.parametrize("name", ["longuet_higgins_steepness_pdf", "longuet_higgins_steepness_sf"])
def test_everyday_steepness_against_the_rule_in_logarithms(name, monkeypatch):
    draw = np.random.default_rng(6)
    s, nu = 10 ** draw.uniform(-2.1, 1.1, 400), 10 ** draw.uniform(-2.1, 0, 400)
    found = getattr(fast, name)(s, nu)
    with monkeypatch.context() as patch:
        patch.setattr(steepness, "_in_logarithms", lambda *_: np.nan)
        assert np.isfinite(getattr(fast, name)(s, nu)).mean() > 0.5
    monkeypatch.setattr(steepness, "_DEGREES", (2, 3))
    np.testing.assert_allclose(found, getattr(fast, name)(s, nu), rtol=3e-14)


def test_one_quantile_of_any_rank_is_what_an_array_gives():
    draw = np.random.default_rng(7)
    rank = draw.choice([1, 2, 10, 100], 400)
    p, n = 10 ** -(draw.uniform(0, 6, 400) ** 2), rank - 1 + 10 ** (draw.uniform(0, 4.2, 400) ** 2)
    columns = p, n, widths(draw, 400), rank
    for function in (fast.highest_ppf, fast.highest_isf):
        singly = [function(*row) for row in zip(*columns, strict=True)]
        np.testing.assert_allclose(singly, function(*columns), rtol=0, atol=2e-13)


def test_the_series_of_jonswap_at_the_ends_of_its_range():
    rows = [(order, gamma) for order in (-10, 0, 3.99) for gamma in (1 + 1e-9, 1.39, 7, 100, 1e6)]
    assert_proven("jonswap_moment_ratio", rows, 3e-14)


@pytest.mark.parametrize("k", [5, 10, 50, 200])
def test_everyday_pivots(k):
    p, period = (each.ravel() for each in np.meshgrid([0.002, 0.05, 0.5, 0.99], [1, 50, 1e18]))
    with np.errstate(all="ignore"):
        found = pivot_central.quantile(p, np.full(p.size, float(k)), period)
        np.testing.assert_allclose(found, weissman._any_quantile(p, k, period), rtol=3e-13)
        np.testing.assert_allclose(
            pivot_central.cdf(found, np.full(p.size, k), period)[p < 0.9], p[p < 0.9], 3e-13
        )


def test_the_pivot_at_the_seams_of_its_everyday_route():
    rows = [(w, k, period) for k, period in ((5, 1), (50, 0.1)) for w in (-2, -0.51, -0.49, -1e-6)]
    found = fast.weissman_pivot_cdf(*np.transpose(rows))
    assert found == pytest.approx([proven("weissman_pivot_cdf", *row) for row in rows], rel=3e-13)
