"""The simulated sea, and the theory of crossings and crests against what is counted in it."""

import numpy as np
import pytest
import spectrum_samples
from scipy import signal, stats

from symwave import DomainError, spectra

SEA = spectra.jonswap(4, tp=10)


def test_counts_agree_with_theory_within_their_sampling_error():
    counts = spectrum_samples.counted_and_predicted(100)
    for name, (theory, counted, error) in counts.items():
        assert abs(counted - theory) < 3.5 * error, name
    # The check is sharp enough to tell the filtered sea's Tz from the whole spectrum's.
    _, counted, error = counts["zero-up-crossings"]
    assert abs(counted - 3600 / SEA.tz) > 10 * error


def test_the_record_is_normal_and_has_the_spectrum():
    surface = spectra.simulate(SEA, 2**18, rate=2, seed=1)
    assert stats.kstest(surface[::200], "norm").pvalue > 0.01
    f, estimate = signal.welch(surface, fs=2, nperseg=1024)
    band = (f > 0.08) & (f < 0.95)
    # Each estimate is the mean of 1,000 segments, so it scatters by about 3%.
    assert estimate[band] == pytest.approx(SEA(f[band]), rel=0.15)


@pytest.mark.parametrize("duration", [120, 600.5, "3h"])
def test_fixed_amplitudes_give_the_variance_below_the_cutoff(duration):
    surface = spectra.simulate(SEA, duration, rate=2, seed=2, cutoff=0.3)
    assert surface.var() == pytest.approx(SEA.moment(0, cutoff=0.3), rel=1e-6)
    beyond = np.fft.rfftfreq(surface.size, 1 / 2) > 0.3 + 1 / surface.size
    assert abs(surface.mean()) < 1e-14 and abs(np.fft.rfft(surface)[beyond]).max() < 1e-10


def test_a_table_and_a_plain_function():
    table = spectra.tabulated([0.05, 0.08, 0.1, 0.2], [0, 2, 9, 1])
    assert 4 * spectra.simulate(table, 1000, rate=1, seed=3).std() == pytest.approx(table.hm0, rel=1e-12)
    bump = spectra.simulate(stats.norm(0.2, 0.01).pdf, 1000, rate=2, seed=3)
    assert bump.var() == pytest.approx(1, rel=1e-9)


def test_a_long_record_has_the_length_asked_for():
    surface = spectra.simulate(lambda f: 1.0 * (f < 0.25), 2**21 + 17, rate=1, seed=4)
    assert surface.size == 2**21 + 17 and surface.var() == pytest.approx(0.25, rel=1e-3)


def test_one_seed_gives_one_record():
    first, again, other = (
        spectra.simulate(SEA, 600, rate=2, seed=s) for s in (5, np.random.default_rng(5), 6)
    )
    assert np.array_equal(first, again) and not np.allclose(first, other)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"rate": 0.5}, "rate is too low.* 2.1% of the variance"),
        ({"rate": 0.05}, "rate is too low.* 100.0%"),
        ({"spectrum": spectra.tabulated([0.1, 1.9], [1, 1])}, "rate is too low.* 50.0%"),
        ({"spectrum": lambda f: SEA(f) + stats.norm(30, 0.1).pdf(f)}, "rate is too low.* 50.0%"),
        ({"cutoff": 1.1}, "aliased"),
        ({"cutoff": 0.001}, "no variance"),
        ({"rate": -1}, "^rate must"),
        ({"duration": 50}, "at least 10 mean periods"),
        ({"duration": "10 years"}, "50,000,000 samples"),
        ({"duration": "3m"}, "^duration must"),
        ({"seed": None}, "^seed must"),
        ({"seed": -1}, "^seed must"),
        ({"random_amplitudes": "yes"}, "^random_amplitudes must"),
        ({"spectrum": ([0.1, 0.2], [1, 1])}, "tabulated"),
        ({"spectrum": spectra.jonswap([1, 2], tp=9)}, "one spectrum"),
        ({"spectrum": lambda f: -f}, "must not be negative"),
        ({"spectrum": lambda f: f * np.nan}, "NaN"),
        ({"spectrum": lambda f: 1 if f < 1 else 0}, "must take an array"),
        ({"spectrum": lambda f: 1.0}, "one density for each frequency"),
    ],
)
def test_bad_input(change, message):
    with pytest.raises(DomainError, match=message):
        spectra.simulate(**{"spectrum": SEA, "duration": 1000, "rate": 2, "seed": 0} | change)


@pytest.mark.parametrize(
    "slow",
    [
        spectra.tabulated([1.5e-4, 0.05, 0.15], [1e4, 0, 10], edges=[1e-4, 2e-4, 0.1, 0.2]),
        lambda f: SEA(f) + 1e4 * ((f > 1e-4) & (f < 2e-4)),
    ],
)
def test_variance_too_slow_for_the_duration_is_not_dropped_silently(slow):
    with pytest.raises(DomainError, match="duration is too short for the spectrum"):
        spectra.simulate(slow, "20min", rate=2, seed=1)
    assert spectra.simulate(slow, "3h", rate=2, seed=1).var() == pytest.approx(2, rel=0.05)
