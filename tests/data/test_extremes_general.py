"""The methods gev and gpd in an analysis. The data are synthetic, but for those of SYMWAVE_FIELD_DATA."""

import json
import os
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from symwave import DomainError, estimators, extremes
from symwave.cli import main
from symwave.data import example_series
from symwave.data._extremes.timing import HOUR, storm_peaks

FIELD = Path(os.environ.get("SYMWAVE_FIELD_DATA", "absent"))
needs_field = pytest.mark.skipif(not FIELD.is_dir(), reason="SYMWAVE_FIELD_DATA is not set")
SHARES = np.random.default_rng(0).permutation(np.arange(0.5, 40)) / 40


def on_the_law(result):
    return [text for text in result.headline_warnings if text.startswith("The choice of law matters more")]


@needs_field
def test_port_pirie():
    result = extremes(FIELD / "other/portpirie.csv", method="gev", period=100)
    (fit,), (e,) = result.fits, result.estimates
    assert [fit.parameters[key] for key in ("location", "scale")] == pytest.approx(
        [3.87475, 0.19804], abs=5e-6
    )
    assert fit.parameters["shape"] == pytest.approx(-0.0501, abs=5e-5)
    assert [e.value, e.lower, e.upper] == pytest.approx([4.688, 4.490, 5.261], abs=5e-4)


@needs_field
@pytest.mark.exhaustive
def test_the_choice_of_law_at_buoy_46026():
    (text,) = on_the_law(extremes(sorted(FIELD.glob("ndbc-46026/*.gz")), method="annual", period=1e4))
    assert "14.90 m by Gumbel's law (12.95 to 18.29), and 9.64 m by the generalised" in text


@pytest.mark.parametrize("method", [None, "annual", "gev"])
def test_the_choice_of_law_is_named_only_where_it_matters(method):
    bounded, plain = (stats.genextreme.ppf(SHARES, c, 8) for c in (0.2, 0))
    result = extremes(bounded, method=method, period=[10, 1e4])
    assert result.preferred == (method or "annual")
    assert f"{estimators.gev_fit(bounded).return_value(1e4):.2f} by the generalised" in on_the_law(result)[0]
    assert not on_the_law(extremes(plain, method=method, period=1e4))


def test_gpd_fits_the_storm_peaks_above_the_threshold(capsys, tmp_path):
    line = f"extremes --example --method gpd --threshold 4.5 --definition rate --json --plot {tmp_path}/a.svg"
    assert main(line.split()) == 0
    result, series = json.loads(capsys.readouterr().out), example_series()
    peaks = series.values[
        storm_peaks(series.times.astype("M8[us]").astype(np.int64), series.values, 48 * HOUR)
    ]
    law = stats.genpareto.fit(high := peaks[peaks > 4.5], floc=4.5)
    expected = stats.genpareto.isf(result["data"]["observed_years"] / high.size / 50, *law)
    assert result["estimates"][0]["value"] == pytest.approx(expected, rel=1e-3)
    assert (result["options"]["threshold"], result["fits"][0]["parameters"]["count"]) == (4.5, high.size)
    picture = (tmp_path / "a.svg").read_text()
    assert "mean excess" in picture
    assert "against the threshold" in picture


def test_a_threshold_below_the_tail_is_rejected():
    low, sound = (extremes(example_series(), method="gpd", threshold=u).estimates[0] for u in (0.1, 4))
    assert "raise --threshold" in low.rejected
    assert sound.rejected is None


def test_messages():
    clipped = np.minimum(stats.gumbel_r.ppf(SHARES), 1)
    assert "no regular maximum" in extremes(clipped).skipped["gev"]
    with pytest.raises(DomainError, match="gev method cannot run: the likelihood has no regular maximum"):
        extremes(clipped, method="gev")
    (e,) = extremes(stats.genextreme.ppf(SHARES, 0.6), method="gev").estimates
    assert (e.lower, "no regular maximum" in e.why_no_limits) == (None, True)
    with pytest.raises(DomainError, match="needs at least 10, and 99 has 0"):
        extremes(clipped, method="gpd", threshold=99)
    with pytest.raises(DomainError, match="threshold"):
        extremes(clipped, threshold=np.nan)
    idle = "--threshold does not apply: the gpd method did not run."
    assert idle in extremes(clipped, method="annual", threshold=0).warnings


def test_the_headline_says_why_limits_are_missing():
    without, regular = (extremes(stats.genextreme.ppf(SHARES, c), method="gev") for c in (0.6, 0))
    assert "no limits for these data: the likelihood has no regular" in without.headline_warnings[-1]
    assert not any("upper 95% limit" in text for text in without.warnings)
    assert "upper 95% limit" in regular.headline_warnings[-1]


def test_wide_limits_do_not_flatten_the_plot(monkeypatch):
    figures, result = [], extremes(example_series(), method="gev")
    monkeypatch.setattr("symwave.data._extremes.plot.save_figure", lambda figure, _: figures.append(figure))
    result.plot("levels.png")
    (e,) = result.estimates
    assert e.value < figures[0].axes[0].get_ylim()[1] < 4 * e.value < e.upper
