"""The standard error of the Tucker-Draper estimate, in each layer."""

import mpmath
import numpy as np
import pytest

from symwave import DomainError, certified, fast, precise
from symwave.symbolic._steps import derive


@pytest.mark.parametrize("n", [2, 2.5, 128, 1e18])
def test_the_layers_agree(n):
    ball = certified.tucker_draper_error(n, digits=18)
    with mpmath.workdps(30):
        truth = mpmath.mpf(ball.mid().str(25, radius=False))
        assert abs(precise.tucker_draper_error(n, digits=18) / truth - 1) < 2e-18
    assert abs(fast.tucker_draper_error(n) - float(truth)) < 5e-12


def test_two_waves_have_a_closed_form():
    # The lower of two Rayleigh crests is a Rayleigh crest over sqrt(2), and their product has mean pi / 2.
    with mpmath.workdps(40):
        second = mpmath.sqrt(mpmath.pi) / 2
        first = mpmath.sqrt(2 * mpmath.pi) - second
        truth = mpmath.sqrt((3 / first**2 + 1 / second**2 + mpmath.pi / (first * second) - 4) / 8)
        assert abs(precise.tucker_draper_error(2, digits=25) / truth - 1) < 1e-25


def test_it_broadcasts_and_passes_nan_on():
    values = fast.tucker_draper_error([[64, 32], [np.nan, 64]])
    assert np.isnan(values[1, 0])
    assert values[0, 0] == values[1, 1] < values[0, 1]
    assert values[0, 1] == pytest.approx(fast.tucker_draper_error(32), rel=1e-11)


@pytest.mark.parametrize("layer", [fast, precise, certified])
def test_one_wave_is_refused(layer):
    with pytest.raises(DomainError, match="n must be"):
        layer.tucker_draper_error(1.5)


def test_the_chain_ends_in_the_covariance():
    assert "highest_cov" in str(derive("tucker_draper_error", 3)[-1].right)
