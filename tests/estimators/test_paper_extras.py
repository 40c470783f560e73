"""Prediction limits, corrected bias, subgroups, dependent crests and the factor 0.925. Synthetic data."""

from contextlib import suppress

import numpy as np
import pytest
from scipy import optimize

from symwave import DomainError, estimators, fast, symbolic

MAXIMA = np.array([8.1, 9.4, 7.6, 10.9, 8.8, 9.0, 7.9, 12.2, 8.5, 9.7])


def test_prediction_limits_against_a_sum_over_both_parameters():
    """Lawless's conditional law is the likelihood with the weight dA dB / B."""
    a, b = np.meshgrid(np.linspace(-4, 18, 600), np.geomspace(0.2, 20, 200))
    z = (MAXIMA[:, None, None] - a) / b
    weights = np.exp((-z - np.exp(-z)).sum(axis=0)) / b**MAXIMA.size

    def miss(x, spans, p):
        return np.average(np.exp(-spans * np.exp((a - x) / b)), weights=weights) - p

    expected = [[optimize.brentq(miss, 0, 40, (spans, p)) for spans in (1, 50)] for p in (0.05, 0.95)]
    limits = estimators.gumbel_fit(MAXIMA).prediction_limits([1, 50], level=0.9)
    assert np.array(limits) == pytest.approx(np.array(expected), rel=1e-6)
    with pytest.raises(DomainError, match="spans"):
        estimators.gumbel_fit(MAXIMA).prediction_limits(0)


def test_the_correction_is_the_derived_bias_and_removes_it():
    plain, fit = (estimators.gumbel_fit(MAXIMA, method=method) for method in ("likelihood", "corrected"))
    biases = [float(bias) for bias in symbolic.gumbel_likelihood_bias(10, fit.scale)]
    assert [plain.location - fit.location, plain.scale - fit.scale] == pytest.approx(biases, rel=1e-12)
    many = estimators.gumbel_fit(np.random.default_rng(0).gumbel(size=(40_000, 10)), method="corrected")
    assert [many.location.mean(), many.scale.mean()] == pytest.approx([0, 1], abs=0.006)


@pytest.mark.parametrize(("groups", "eps"), [(1, 0), (7, 0), (4, 0.6), (30, 0)])
def test_subgroups_are_unbiased_with_the_stated_error(groups, eps):
    random, size = np.random.default_rng(groups), (20_000, 30)
    crests = eps * random.standard_normal(size) + np.sqrt(1 - eps**2) * random.rayleigh(size=size)
    hs, error = estimators.subgroup_hs(crests.T, groups, eps=eps, axis=0)
    assert hs.mean() == pytest.approx(4, rel=0.004)
    assert hs.std() == pytest.approx(error.mean(), rel=0.02)
    with pytest.raises(DomainError, match="groups"):
        estimators.subgroup_hs(crests, 31)


def test_the_law_of_dependent_crests_against_simulation():
    sums = np.random.default_rng(0).standard_normal((2, 6000, 303)).cumsum(axis=-1)
    median = np.median(np.hypot(*(sums[..., 3:] - sums[..., :-3])).max(axis=-1)) / np.sqrt(3)
    law = float(symbolic.correlated_highest_cdf(median, 300, ["2/3", "1/3"]))
    assert abs(law - 0.5) < 0.025 < 0.5 - fast.highest_cdf(median, 300)
    assert float(symbolic.correlated_highest_cdf(4, 3000, [])) == pytest.approx(
        fast.highest_cdf(4, 3000), 1e-3
    )
    with pytest.raises(DomainError, match="clusters to be rare"):
        symbolic.correlated_highest_cdf(1, 300, [0.9, 0.8])


def test_the_rms_factor_lowers_waves_and_not_crests():
    law = estimators.sea_highest(10, 1000, rms_factor=0.925)
    assert law.cdf(18) == pytest.approx((1 - np.exp(-((18 / (9.25 / np.sqrt(2))) ** 2))) ** 1000)
    assert (law.hs, law.mean) == (10, pytest.approx(0.925 * estimators.sea_highest(10, 1000).mean))
    for wrong in ({"rms_factor": 0.925, "crest": True}, {"rms_factor": 92.5}, {"rms_factor": 0}):
        with pytest.raises(DomainError, match="rms_factor"):
            estimators.sea_highest(10, 1000, **wrong)


@pytest.mark.parametrize(
    ("n", "correlations"), [(100, [0.8, 0.6, 0.4, 0.2]), (500, [0.8, 0.4]), (100, [0.99])]
)
def test_the_law_of_dependent_crests_is_a_law_wherever_it_answers(n, correlations):
    """Crests that are m + 1 apart are independent, and their highest is at most that of all."""
    found = {}
    for x in (0.25, 1.25, 2, 2.125, 2.1875, 2.25, 2.5, 3, 4):
        with suppress(DomainError):
            found[x] = float(symbolic.correlated_highest_cdf(x, n, correlations))
    levels, chances = np.array(list(found.items())).T
    assert levels[-1] == 4
    assert (np.diff(chances) > 0).all()
    assert (chances <= np.exp(-n * np.exp(-(levels**2) / 2) / (len(correlations) + 1))).all()
