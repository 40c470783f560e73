import numpy as np
import pytest
from scipy import optimize, stats

from symwave import DomainError, estimators, symbolic


def test_a_list_of_scales_runs_along_the_seasons():
    locations = np.array([[8, 7], [6.5, 6]])
    singly = [estimators.seasonal_return_value(column, [0.65, 1.8], 50) for column in locations.T]
    assert estimators.seasonal_return_value(locations, [0.65, 1.8], 50, axis=0) == pytest.approx(singly)


@pytest.mark.parametrize("scale", [1e-9, 1e-14, 1e-200])
def test_a_season_of_tiny_scale_does_not_stop_the_search(scale):
    expected = optimize.brentq(lambda x: stats.gumbel_r.cdf(x, 7.3, 1.8) ** 2 - 0.5, 8, 20, xtol=1e-14)
    assert estimators.seasonal_return_value([8, 7.3, 7.3], [scale, 1.8, 1.8], 2) == pytest.approx(
        expected, rel=1e-13
    )


def test_very_many_events_a_year():
    expected = estimators.return_exceedance(50, 5436923)
    assert float(symbolic.return_maxima_sf(50, 5436923)) == pytest.approx(expected, rel=1e-14, abs=0)


def test_a_raw_record_is_not_taken_for_crests():
    trace = np.random.default_rng(0).normal(size=1000)
    with pytest.raises(DomainError, match="more crests or troughs than waves"):
        estimators.tucker_draper(trace, -trace, 16)
