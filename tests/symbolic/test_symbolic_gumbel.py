"""The symbolic Gumbel results against scipy and against their definitions."""

import pytest
import sympy
from scipy import stats

from symwave import DomainError, fast, precise, symbolic
from symwave.symbolic._steps import derive

VALUES = ["3.1", "4.7", "2.2", "6.05", "3.9"]


def test_the_likelihood_estimates_are_scipys_and_zero_the_scores():
    estimates = [part.evalf(20) for part in symbolic.gumbel_likelihood_estimates(VALUES)]
    assert list(map(float, estimates)) == pytest.approx(
        stats.gumbel_r.fit(list(map(float, VALUES))), rel=1e-9
    )
    assert all(abs(score.evalf(25)) < 1e-17 for score in symbolic.gumbel_scores(VALUES, *estimates))
    assert all(abs(score.evalf()) > 0.1 for score in symbolic.gumbel_scores(VALUES, 3, 2))


def test_the_moment_estimates_give_the_moments_back():
    law = stats.gumbel_r(*map(float, symbolic.gumbel_moment_estimates(5, "2.5")))
    assert (law.mean(), law.var()) == pytest.approx((5, 2.5), rel=1e-14)


def test_a_sum_that_would_cancel_stays_unevaluated():
    mean = symbolic.gumbel_order_mean(500, 250)
    assert mean == mean.doit() == symbolic.held("gumbel_order_mean", 500, 250)
    assert float(sympy.log(sympy.exp(-mean))) == pytest.approx(-fast.gumbel_order_mean(500, 250), rel=1e-12)


def test_the_sum_for_symbolic_n_holds_at_a_number():
    n = sympy.Symbol("n", positive=True)
    value = symbolic.gumbel_order_mean(n, 4).subs(n, 40).evalf(30)
    assert float(value) == pytest.approx(float(precise.gumbel_order_mean(40, 4)), rel=1e-15)


@pytest.mark.parametrize("definition", ["maxima", "rate"])
@pytest.mark.parametrize("scales", [[2, 2], [1, 2]])
def test_the_seasonal_return_value_inverts_the_product(scales, definition):
    level = symbolic.seasonal_return_value([3, -9], scales, 20, definition=definition).evalf(20)
    expected = 0.95 if definition == "maxima" else float(sympy.exp(-0.05))
    assert stats.gumbel_r.cdf(float(level), [3, -9], scales).prod() == pytest.approx(expected, rel=1e-14)
    assert float(symbolic.seasonal_cdf(level, [3, -9], scales)) == pytest.approx(expected, rel=1e-14)


@pytest.mark.parametrize(
    ("name", "arguments", "words"),
    [
        ("gumbel_likelihood_estimates", ([2, 2],), "that differ"),
        ("gumbel_likelihood_estimates", ("12",), "must be a list"),
        ("gumbel_likelihood_estimates", ([1, sympy.nan],), "finite"),
        ("gumbel_moment_estimates", (1, 0), "variance must be a real number above 0"),
        ("gumbel_order_mean", (3, 4), "at least the rank"),
        ("seasonal_cdf", (1, [1, 2], [1]), "2 locations but 1"),
        ("seasonal_return_value", ([1], [1], 1), "above 1"),
    ],
)
def test_bad_input_is_refused(name, arguments, words):
    with pytest.raises(DomainError, match=words):
        getattr(symbolic, name)(*arguments)


@pytest.mark.parametrize("name", ["gumbel_order_mean", "gumbel_plotting_position", "gumbel_fit"])
def test_each_chain_has_steps(name):
    assert len(derive(name, 2)) >= 7
