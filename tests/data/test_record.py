"""Elevation records. All but sea.dat are synthetic."""

import json
import sys
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from field_files import field_path
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import signal, stats
from synthetic_seas import gaussian_sea, jonswap_shares

import symwave
from symwave import DomainError, cli, symbolic
from symwave.data._record import widths

SEA = gaussian_sea(np.random.default_rng(1), 4800, 4, highest=0.5)
SECONDS = np.arange(4800) / 4
SQUARE = [-1, 1, 1, -1] * 4


def counted_by_loop(values):
    """Each whole wave's height and period, and the number of turning points."""
    mean, waves, turns = np.nanmean(values), [], 0
    wave, began, direction = [], None, 0
    for at, (a, b) in enumerate(pairwise(value - mean for value in values)):
        if np.isnan(a + b):
            began, direction = None, 0
            continue
        if a != b:
            turns += direction * (b - a) < 0
            direction = b - a
        if a < 0 <= b:
            crossing = at + a / (a - b)
            if began is not None:
                waves.append((max(wave) - min(wave), crossing - began))
            wave, began = [], crossing
        wave.append(b)
    return np.array(waves), turns


def assert_as_by_loop(values):
    (waves, turns), found = counted_by_loop(values), symwave.record(values, rate=1)
    assert (found.waves, len(found.maxima)) == (len(waves), turns)
    assert (found.h_max, found.tz) == pytest.approx((waves[:, 0].max(), waves[:, 1].mean()))
    if len(waves) > 2:
        assert found.h_third == pytest.approx(np.sort(waves[:, 0])[::-1][: len(waves) // 3].mean())
    return found


def test_a_sea_with_gaps_against_a_plain_loop():
    values = SEA.copy()
    values[[100, 2000, 2003]] = values[3000:3300] = np.nan
    found = assert_as_by_loop(values)
    assert found.gaps.tolist() == [[99, 101], [1999, 2001], [2002, 2004], [2999, 3300]]
    assert found.missing == 303
    absent = symwave.record(pd.Series(values).dropna(), rate=1)
    coded = symwave.record(np.nan_to_num(values, nan=-999), rate=1)
    for other in (absent, coded):
        assert (other.waves, other.h_third, other.tp) == (found.waves, found.h_third, found.tp)


@settings(derandomize=True, max_examples=25, deadline=None)
@given(st.lists(st.sampled_from([-2, -1, 0, 0, 1, 2, np.nan]), max_size=30))
def test_any_short_record_against_a_plain_loop(values):
    # Mirrored, so that the mean is exactly zero and samples lie on it.
    assert_as_by_loop([-1, 1, -1, 1, *values, *(-value for value in values)])


def test_the_square_wave_and_samples_on_zero():
    found = symwave.record(SQUARE, rate=1)
    assert (found.waves, found.tz, found.tp, found.h_max, found.hm0) == (3, 4, 4, 2, 4)
    assert found.tucker_draper_hs is None
    assert "equal" in found.unavailable["tucker_draper_hs"]
    assert {name for name, value in vars(found).items() if value is None} == {"start", *found.unavailable}
    for offset in (0, 0.1, 1e3 / 3):
        found = symwave.record(np.array([0, 1, 0, -1] * 5) + offset, rate=1)
        assert (found.up_crossings, found.waves, found.tz) == (4, 3, pytest.approx(4))


def test_a_long_gaussian_sea_has_the_figures_of_its_spectrum():
    found = symwave.record(gaussian_sea(np.random.default_rng(2), 200_000, 4, highest=0.4), rate=4)
    f = np.arange(1, 4000) / 1e4
    m2, m4 = (jonswap_shares(f, 0.4) @ f**order for order in (2, 4))
    assert (found.hm0, found.tz, found.tp) == pytest.approx((4, m2**-0.5, 10), rel=0.03)
    routes = [found.eps_spectrum, found.eps_sampled, found.eps_negative_maxima, found.eps_crest_moments]
    assert routes == pytest.approx([np.sqrt(1 - m2**2 / m4)] * 4, abs=0.025)
    assert abs(found.tucker_draper_hs - 4) < 3 * found.tucker_draper_standard_error
    assert found.chi_square_p > 0.01
    assert found.notes == ()
    for law, highest, unit in ((found.crest_max_law, found.crest_max, 4), (found.h_max_law, found.h_max, 2)):
        below = stats.rayleigh(scale=found.hm0 / unit).cdf([law.lower, highest, law.upper]) ** found.waves
        assert below == pytest.approx([0.025, 1 - law.exceedance, 0.975])


def test_the_crest_law_holds_for_coarse_samples_and_fails_for_a_regular_wave():
    coarse = symwave.record(gaussian_sea(np.random.default_rng(3), 10_000, 1.28), rate=1.28)
    assert coarse.chi_square_p > 0.01
    assert widths.chi_square(4 * coarse.maxima / coarse.hm0, coarse.eps_spectrum)[1] < 1e-3
    assert symwave.record(np.sin(SECONDS) + SEA / 10, rate=4).chi_square_p < 1e-10


def test_the_widths_and_the_statistic_against_other_routes():
    maxima = symwave.record(SEA, rate=4).maxima
    share, ratio = np.mean(maxima < 0), maxima.mean() ** 2 / np.mean(maxima**2)
    assert float(symbolic.negative_share(widths.from_negative_maxima(maxima))) == pytest.approx(share)
    assert float(symbolic.moment_ratio(widths.from_crest_moments(maxima))) == pytest.approx(ratio)
    expected = stats.chisquare(np.histogram(stats.norm.cdf(maxima), 10, (0, 1))[0], ddof=1)
    assert widths.chi_square(maxima, 1) == pytest.approx(tuple(expected), rel=1e-9, abs=0)


@pytest.mark.parametrize("length", [256, 301])
def test_the_spectrum_against_scipy(length):
    found = symwave.record(SEA, rate=4, segment=length / 4)
    frequencies, density = signal.welch(SEA, 4, nperseg=length)
    assert found.frequencies == pytest.approx(frequencies)
    assert found.spectrum == pytest.approx(density, rel=1e-6)
    twice = symwave.record([*SEA, np.nan, *SEA], rate=4, segment=f"{length / 4} s")
    assert twice.spectrum == pytest.approx(density, rel=1e-6)


def test_a_trend_is_removed_on_request():
    tilted = SEA + 50 + SECONDS / 200
    assert "--detrend" in symwave.record(tilted, rate=4).notes[0]
    found, level = symwave.record(tilted, rate=4, detrend=True), symwave.record(signal.detrend(SEA), rate=4)
    assert (found.hm0, found.h_max, found.waves) == pytest.approx((level.hm0, level.h_max, level.waves))


def test_spikes_and_flat_stretches_have_their_times():
    values = SEA.round(2)
    values[400] += 4
    values[800:802] = -30
    values[2000:2040] = 0.333
    found = symwave.record(values, rate=4)
    assert found.spikes.tolist() == [[100, 100], [200, 200.25]]
    assert found.flats.tolist() == [[500, 509.75]]
    assert "2 spikes, at 100 s, 200 s to 200.25 s" in found.notes[0]
    assert found.h_max > 30
    dropped = symwave.record(values, rate=4, drop_faults=True)
    values[[400, 800, 801]] = values[2000:2040] = np.nan
    holed = symwave.record(values, rate=4)
    assert (dropped.h_max, dropped.hm0, dropped.waves) == (holed.h_max, holed.hm0, holed.waves)
    assert len(symwave.record(SEA.clip(max=1.9), rate=4).flats) > 5


def test_a_freak_wave_is_no_spike():
    freak = SEA + 5.5 * np.exp(-(((SECONDS - 600) / 4) ** 2)) * np.cos(0.7 * (SECONDS - 600))
    assert not len(symwave.record(freak, rate=4).spikes)


def test_an_uneven_step_is_reported_and_allowed_for():
    seconds = np.cumsum(np.where(np.arange(4000) < 2200, 0.25, 0.3))
    found = symwave.record(np.column_stack([seconds, np.sin(2 * np.pi * seconds / 8)]), segment=200)
    assert found.uneven_steps == 1800
    assert "uneven" in found.notes[0]
    assert (found.tz, found.tp) == pytest.approx((8, 8), rel=0.01)


def test_every_form_of_times(tmp_path):
    expected = symwave.record(SEA[:600], rate=4)
    series = pd.Series(
        SEA[:600], pd.date_range("2020-01-01 23:59", periods=600, freq="250ms", tz="Etc/GMT-1")
    )
    pairs = list(zip(series.index, series, strict=True))
    texts = [
        series.to_csv(),
        series[::-1].rename("heave").to_csv(sep=";", decimal=","),
        "clock,eta\n" + "".join(f"{t:%H:%M:%S.%f},{v}\n" for t, v in pairs),
        "Time [ms]\tz [m]\tx [m]\n" + "".join(f"{250 * n}\t{v}\t0\n" for n, v in enumerate(series)),
        "time,y\n" + "".join(f"{t.timestamp()},{v}\n" for t, v in pairs),
        "".join(f"{n / 4:.2f} {v:.12f}\n" for n, v in enumerate(series)).replace(".", ","),
    ]
    by_rate = [
        "".join(f"{v}\n" for v in series),
        "sample,eta\n" + "".join(f"{n},{v}\n" for n, v in enumerate(series)),
        "time,eta\n" + "".join(f"{t:%Y-%m-%d %H:%M:%S},{v}\n" for t, v in pairs),
    ]
    found = [symwave.record(series), symwave.record(series.set_axis(series.index - series.index[0]))]
    found += [
        symwave.record(pd.Series(SEA[:600], SECONDS[:600])),
        symwave.record(pd.concat([series, series])),
    ]
    for text in texts + by_rate:
        (path := tmp_path / "record.csv").write_text(text)
        found.append(symwave.record(path, rate=4 if text in by_rate else None))
    for other in found:
        assert (other.samples, other.tz, other.hm0) == pytest.approx((600, expected.tz, expected.hm0))
    assert found[0].start == np.datetime64("2020-01-01T22:59")


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        (SQUARE, {}, "--rate"),
        (SQUARE, {"rate": 0}, "rate must be"),
        (SQUARE, {"rate": "nan"}, "rate must be"),
        (SQUARE, {"rate": 1, "segment": 99}, "segment must be from 8 to 16"),
        ([0.1] * 50, {"rate": 1}, "constant"),
        (np.arange(50) / 10, {"rate": 1, "detrend": True}, "constant, but for their trend"),
        ([-1, 1, -1], {"rate": 1}, "no whole wave"),
        ([-1, 1, np.nan, -1, 1], {"rate": 1}, "no whole wave between its gaps"),
        ([np.nan] * 5, {"rate": 1}, "no valid value"),
        (np.column_stack([SECONDS, SEA]), {"rate": 2}, "the times give 4 samples"),
        (np.column_stack([SECONDS % 600, SEA]), {}, "the times start again"),
    ],
)
def test_refusals(source, options, message):
    with pytest.raises(DomainError, match=message):
        symwave.record(source, **options)


def test_the_command(tmp_path, capsys):
    path, picture = tmp_path / "$a_$.txt", tmp_path / "record.svg"
    path.write_text("".join(f"{value}\n" for value in [*SQUARE, "", 0]))
    assert cli.main(["record", str(path), "--rate", "1", "--json", "--plot", str(picture)]) == 0
    data = json.loads(capsys.readouterr().out, parse_constant=pytest.fail)
    keys = ("waves", "hm0", "h_max", "h_third", "tz", "tucker_draper_hs", "gaps")
    assert [data[key] for key in keys] == [
        3,
        pytest.approx(4 * (16 / 17) ** 0.5),
        2,
        2,
        4,
        None,
        [{"start": 15, "end": 17}],
    ]
    assert "$a_$.txt" in picture.read_text()
    assert "Rice" in picture.read_text()
    np.savetxt(path, SEA)
    assert cli.main(["record", str(path), "--rate", "4"]) == 0
    assert "too small for real seas" in capsys.readouterr().out
    for words in ([], ["--rate", "4", "--plot", "a.doc"], ["--rate", "x"]):
        assert cli.main(["record", str(path), *words]) == 2
        out, error = capsys.readouterr()
        assert (out, error.count("\n")) == ("", 1)


def test_a_plot_without_matplotlib(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    with pytest.raises(DomainError, match=r"\[plot\]"):
        symwave.record(SQUARE, rate=1).plot(tmp_path / "a.png")


def test_sea_dat():
    path = field_path("other/sea.dat")
    found = symwave.record(path)
    assert (found.samples, found.rate, found.up_crossings, found.waves, found.notes) == (
        9524,
        4,
        535,
        534,
        (),
    )
    assert (round(found.hm0, 4), round(found.h_max, 2), round(found.h_third, 2)) == (1.8918, 2.93, 1.77)
    assert_as_by_loop(np.loadtxt(path)[:, 1])
