"""The law of Weissman's pivot in float64, against the other layers and scipy's quadrature."""

import numpy as np
import pytest
from flint import arb
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, special, stats
from weissman_samples import exactly, pivot_points

from symwave import certified, fast, precise
from symwave._errors import DomainError, PrecisionError
from symwave._precision import working_digits

BUDGET = 5e-12


def agrees(name, arguments, floor, enclose=True):
    value = getattr(precise, name)(*exactly(*arguments), digits=20)
    assert abs(getattr(fast, name)(*arguments) - value) <= BUDGET * max(floor, abs(value))
    if enclose:
        ball = getattr(certified, name)(*exactly(*arguments), digits=20)
        with working_digits(40):
            assert abs(ball / arb(value) - 1) < 2e-20


@pytest.mark.parametrize(("p", "w", "k", "period"), list(pivot_points(3, 10, extreme=False)))
def test_three_layers_agree(p, w, k, period):
    agrees("weissman_pivot_cdf", (w, k, period), 1e-300)
    agrees("weissman_pivot_ppf", (p, k, period), 1)


@pytest.mark.parametrize(("p", "w", "k", "period"), list(pivot_points(4, 8, extreme=True)))
def test_the_ends_of_float64(p, w, k, period):
    agrees("weissman_pivot_cdf", (w, k, period), 1e-300, enclose=False)
    agrees("weissman_pivot_ppf", (p, k, period), 1, enclose=False)


@pytest.mark.parametrize("w", [-3, -1.001, -1, -0.2, 0, 0.4, 1, 1.001, 6])
@pytest.mark.parametrize(("k", "period"), [(2, 1), (6, 0.1), (3, 0.02)])
def test_each_form_of_the_integral_against_scipy(w, k, period):
    def integrand(t):
        count = np.exp(min(-w * t / (k - 1), 700)) / period
        return special.pdtr(k - 1, count) * t ** (k - 2) * np.exp(-t) / special.gamma(k - 1)

    expected = integrate.quad(integrand, 0, 150, points=[0.01, 0.1, 1, 5, 20], epsabs=0, epsrel=1e-12)[0]
    assert fast.weissman_pivot_cdf(w, k, period) == pytest.approx(expected, rel=BUDGET, abs=0)


def test_the_power_tail_goes_on_past_1e100():
    # At k = 2, t has density 1 at zero, so the tail is the mean of max(ln G, 0) over |w|.
    mean = stats.gamma(2).expect(np.log, lb=1, epsabs=0, epsrel=1e-13)
    assert fast.weissman_pivot_cdf(-1e250, 2) == pytest.approx(mean / 1e250, rel=BUDGET, abs=0)
    assert fast.weissman_pivot_ppf(1e-250, 2) == pytest.approx(-mean * 1e250, rel=BUDGET)
    with pytest.raises(PrecisionError, match="float64"):
        fast.weissman_pivot_ppf(1e-315, 2)


@settings(derandomize=True, max_examples=20, deadline=None)
@given(st.integers(2, 1000), st.floats(-6, 18))
def test_quantiles_rise_and_invert_the_cdf(k, exponent):
    p = np.array([1e-100, 1e-6, 0.01, 0.3, 0.5, 0.7, 0.99, 1 - 1e-6])
    w = fast.weissman_pivot_ppf(p, k, 10**exponent)
    assert (np.diff(w) > 0).all()
    np.testing.assert_allclose(fast.weissman_pivot_cdf(w, k, 10**exponent), p, rtol=BUDGET)


def test_ends_nan_and_shapes():
    np.testing.assert_equal(fast.weissman_pivot_ppf([0, 1, np.nan], 5), [-np.inf, np.inf, np.nan])
    np.testing.assert_equal(fast.weissman_pivot_cdf([-np.inf, np.inf, np.nan, 1e308], 5), [0, 1, np.nan, 1])
    table = fast.weissman_pivot_ppf([0.05, 0.95], [[10], [20]], [[[1]], [[50]]])
    assert table.shape == (2, 2, 2)
    assert table[1, 0, 0] == pytest.approx(-11.8683557274830881, rel=BUDGET)
    assert fast.weissman_pivot_cdf([], 3).shape == (0,)


@pytest.mark.parametrize(("arguments", "name"), [((1.1, 5), "p"), ((0.5, 1), "k"), ((0.5, 5, 0), "period")])
def test_refusals(arguments, name):
    with pytest.raises(DomainError, match=f"^{name} must"):
        fast.weissman_pivot_ppf(*arguments)
