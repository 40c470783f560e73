"""`symwave seastate`, and the function behind it."""

import json
import shlex

import numpy as np
import pytest
from scipy import integrate

import symwave
from symwave import symbolic
from symwave.cli import main


def output(capsys, line):
    assert main(["seastate", *shlex.split(line)]) == 0
    return capsys.readouterr()


def test_the_values_follow_from_the_law_of_the_highest_crest(capsys):
    sea = json.loads(output(capsys, "--hs 12 --tp 14 --duration 3h --quantiles 0.99,0.5 --json").out)
    assert sea["tz"] == pytest.approx(14 / float(symbolic.jonswap_peak_period(1)), rel=1e-13)
    assert sea["waves"] == pytest.approx(10800 / sea["tz"]) and sea["maxima"] is None

    def cdf(crest):
        return (1 - np.exp(-8 * (crest / 12) ** 2)) ** sea["waves"]

    for key, per_crest in (("highest_crest", 1), ("highest_wave", 2)):
        law, grid = sea[key], np.linspace(10, 13, 30_001)
        assert [cdf(q["value"] / per_crest) for q in law["quantiles"]] == pytest.approx([0.5, 0.99])
        assert law["mean"] / per_crest == pytest.approx(integrate.quad(lambda h: 1 - cdf(h), 0, 30)[0])
        assert law["mode"] / per_crest == pytest.approx(grid[np.gradient(cdf(grid)).argmax()], abs=1e-4)


def test_tz_in_place_of_tp_and_a_cutoff_change_no_height():
    by_peak = symwave.seastate(12, tp=14, gamma=2)
    by_crossings = symwave.seastate(12, tz=by_peak.tz, duration=10800, gamma=2, cutoff=0.5)
    assert by_crossings.tp == pytest.approx(14, rel=1e-14)
    assert by_crossings.highest_wave == by_peak.highest_wave
    assert 0 < by_crossings.maxima.eps < symwave.seastate(12, tp=14, gamma=2, cutoff=5).maxima.eps < 1


def test_quantiles_come_by_spaces_commas_or_repetition(capsys):
    sea = json.loads(output(capsys, "--hs 4 --quantiles 0.1 0.2,0.3 --tp 9 --quantiles 0.4 --json").out)
    assert [quantile["p"] for quantile in sea["highest_wave"]["quantiles"]] == [0.1, 0.2, 0.3, 0.4]


def test_the_report_states_its_assumptions(capsys):
    text, notes = output(capsys, '--hs 12 --tp 14 --duration "3 h"')
    assert "11.20 m         22.41 m" in text and "Rayleigh" in text and "diverges" in text and not notes
    text, notes = output(capsys, "--hs 0.12 --tz 0.9 --duration 20s --cutoff 4")
    assert "0.077 m" in text and "(below 4 Hz)" in text
    assert "only 22.2 waves" in notes and "would break" in notes


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("--hs -12 --tp 14", "hs must"),
        ("--hs nan --tp 14", "hs must be a finite number"),
        ("--hs 12 --tz -9", "tz must"),
        ("--hs 12 --tp 14s", "tp must be a finite number"),
        ("--hs 12", "either tp or tz"),
        ("--tp 14", "--hs"),
        ("--hs 12 --tp 14 --tz 9", "not both"),
        ("--hs 12 --tp 14 --gamma 0.9", "gamma must"),
        ("--hs 12 --tp 14 --duration 3", "not 3 s; give a unit"),
        ("--hs 12 --tp 14 --duration soon", "duration must"),
        ("--hs 12 --tp 14 --quantiles 95", "quantiles must be between 0 and 1"),
        ("--hs 12 --tp 14 --cutoff 0.01", "cutoff must be above the peak"),
    ],
)
def test_bad_input(capsys, line, message):
    assert main(["seastate", *shlex.split(line)]) == 2
    out, error = capsys.readouterr()
    assert message in error and (out, error.count("\n")) == ("", 1)


def test_an_array_is_refused_by_name():
    with pytest.raises(symwave.DomainError, match="tp must be one number"):
        symwave.seastate(4, tp=[8, 9])
