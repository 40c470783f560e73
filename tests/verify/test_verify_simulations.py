"""The judge on sampling experiments."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from scipy import optimize, stats

from symwave import DomainError
from symwave._language import experiments, simulations
from symwave.verify._claims.records import Claim
from symwave.verify._claims.tables import judge_cells
from symwave.verify._judge.spot_check import judge_statement

# A line through two values is unbiased, and its scale is their gap over 2 ln 2. That gap is logistic, and
# A + gamma B is their mean. So the variance of the estimate at this period has the exact value pi^2 / 12.
AT_THE_MEAN = "paper_estimate(2, 1/(1 - exp(-exp(-EulerGamma))), 0, 1)"
CLAIM = Claim(paper="", label="", about="", on_record="")
TABLE = replace(CLAIM, columns={"v": f"simulated_variance({AT_THE_MEAN})"}, runs=100)


def cell(printed, claim=TABLE):
    return judge_cells(claim, [{"quantity": "v", "printed": printed}])[0]


def test_a_cell_is_judged_within_the_error_of_both_experiments():
    exact = np.pi**2 / 12
    found = cell("1.200")
    assert found.status == "within" and abs(float(found.computed) - exact) < 4 * found.standard_error
    # The kurtosis of the mean of two Gumbel values is 4.2.
    assert found.standard_error == pytest.approx(exact * np.sqrt(3.2 / experiments.RUNS), rel=0.1)
    assert [cell(printed).status for printed in ("1.500", "0.150", "")] == ["off", "off", "illegible"]
    assert cell("1.200", replace(TABLE, runs=10_000)).status == "off"
    # Against an endless experiment only our own error is left.
    assert cell(f"{exact:.6f}", replace(TABLE, runs=10**12)).status == "within"
    with pytest.raises(DomainError, match="runs"):
        cell("1.0", replace(TABLE, runs=0))


def test_a_failure_that_the_second_route_does_not_reproduce_is_undecided(monkeypatch):
    sound = simulations._estimates
    monkeypatch.setattr(
        simulations, "_estimates", lambda name, route, at: sound(name, route, at) * (3 - 2 * route)
    )
    assert [cell(printed).status for printed in ("0.822", "30.00")] == ["undecided", "undecided"]


@pytest.mark.parametrize(
    ("statement", "verdict"),
    [
        (f"2*simulated_variance({AT_THE_MEAN}) > 1.5", "confirmed"),
        (f"simulated_mse({AT_THE_MEAN}, EulerGamma + 1) < 1.5", "refuted"),
        (f"simulated_bias({AT_THE_MEAN}, EulerGamma) == 0", "undecided"),
        (f"simulated_bias({AT_THE_MEAN}, EulerGamma) < 0", "undecided"),
        ("simulated_variance(annual_estimate(10^9, 50, 0, 1)) > 0", "undecided"),
        ("simulated_variance(annual_estimate(5, 50, 0)) > 0", "undecided"),
        ("simulated_variance(3) > 0", "undecided"),
    ],
)
def test_a_statement_is_settled_only_beyond_its_error(statement, verdict):
    found = judge_statement(replace(CLAIM, statement=statement))
    assert (found.verdict, found.digits) == (verdict, None)


@pytest.mark.parametrize("name", experiments.EXPERIMENTS)
def test_the_routes_are_independent_and_have_one_law(name):
    arguments = [Fraction(text) for text in ("6", "50", "8", "0.65", "6.5", "1.8")]
    first, second = (experiments.EXPERIMENTS[name](route, *arguments) for route in (0, 1))
    assert stats.ks_2samp(first, second).pvalue > 0.001
    assert stats.pearsonr(first, second).pvalue > 0.001


def test_the_experiment_is_the_reports_with_its_200_values_a_year():
    locations, scales = np.array([8, 6.5]), np.array([0.65, 1.8])
    draw, found = np.random.default_rng(0), []
    for _ in range(200):
        halves = draw.gumbel(locations - scales * np.log(100), scales, (100, 24, 2)).max(axis=0)
        fits = np.transpose([stats.gumbel_r.fit(half) for half in halves.T])
        found.append(
            optimize.brentq(lambda x, fits: stats.gumbel_r.cdf(x, *fits).prod() - 0.98, 5, 40, (fits,))
        )
    ours = experiments.seasonal_estimate(0, *map(Fraction, (24, 50, 8, 0.65, 6.5, 1.8)))
    assert stats.ks_2samp(found, ours).pvalue > 0.001
    # Table 7.2 has a bias of -0.665 here.
    assert stats.ttest_1samp(found, 13.541 - 0.665).pvalue < 0.001
