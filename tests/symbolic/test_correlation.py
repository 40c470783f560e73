import itertools
import math

import numpy as np
import pytest
import sympy
from scipy import integrate, stats

from symwave import DomainError, symbolic
from symwave.precise._expressions import settle


def test_the_joint_exceedance_by_quadrature():
    both = integrate.quad(
        lambda a: stats.rayleigh.pdf(a) * stats.norm.sf(2.5, 0.7 * a, math.sqrt(0.51)), 2.5, 12
    )
    assert float(symbolic.joint_exceedance_ratio(2.5, 0.7)) == pytest.approx(both[0] / stats.rayleigh.sf(2.5))


def test_the_sums_over_sets_by_listing_the_sets():
    runs = sympy.symbols("q1:5")
    for size in range(5):
        chosen = (set(waves) for waves in itertools.combinations(range(8), size))
        groups = (itertools.groupby(range(8), key=waves.__contains__) for waves in chosen)
        listed = sum(
            math.prod(runs[len(list(run)) - 1] for inside, run in group if inside) for group in groups
        )
        assert symbolic.exceedance_sum(size, 8, runs) == listed


@pytest.mark.parametrize("delta", [0.1, 0.25, 0.4, 0.6, 0.8])
def test_the_correlations_are_the_peaks_on_a_fine_grid(delta):
    lag = np.linspace(1e-3, np.pi / delta, 400_001)
    curve = np.sinc(delta * lag / np.pi) * np.cos(lag)
    peaks = curve[1:-1][(curve[1:-1] > curve[:-2]) & (curve[1:-1] > curve[2:])]
    assert [float(rho) for rho in symbolic.flat_band_correlations(delta)] == pytest.approx(
        list(peaks), abs=1e-8
    )


def test_the_values_quoted_in_the_note_on_table_2():
    correlations = symbolic.flat_band_correlations(0.1)
    losses = (symbolic.correlation_loss(n, correlations, ordered_gaps=False) for n in (100, 1000, 10000))
    assert [round(float(settle(loss, {}, 6)), 3) for loss in losses] == [0.628, 0.479, 0.392]


def test_the_sampling_error_of_a_synthetic_flat_band():
    draw, step, size = np.random.default_rng(2), 0.5, 2**21
    frequency = 2 * np.pi * np.fft.rfftfreq(size, step)
    sea = np.fft.irfft((abs(frequency - 1) < 0.3) * (draw.normal(size=(frequency.size, 2)) @ [1, 1j]))
    length = round(float(symbolic.flat_band_duration(50, 0.3)) / step)
    records = sea[: size // length * length].reshape(-1, length) / sea.std()
    variance = symbolic.flat_band_mean_square_variance(length * step, 0.3)
    # 3,500 records fix a standard deviation to about 1.2 %.
    assert np.mean(records**2, axis=1).std() == pytest.approx(math.sqrt(variance), rel=0.04)
    assert records.std(axis=1).std() == pytest.approx(float(symbolic.flat_band_rms_error(50, 0.3)), rel=0.05)


@pytest.mark.parametrize("delta", [0, 1e-9, 1.5])
def test_a_bad_band_is_refused(delta):
    with pytest.raises(DomainError, match="delta must be"):
        symbolic.flat_band_correlations(delta)
