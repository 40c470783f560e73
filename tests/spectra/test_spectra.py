"""Model and tabulated spectra, against integrals of their own densities."""

import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate

from symwave import DomainError, fast, spectra, symbolic

quick = settings(derandomize=True, max_examples=15, deadline=None)
SEA = spectra.jonswap(4, tp=10)
F = np.array([0.05, 0.07, 0.1, 0.12, 0.2, 0.35])
DENSITY = np.array([0.5, 3, 9, 4, 1, 0.2])
TABLE = spectra.tabulated(F, DENSITY)


def integral(spectrum, order, cutoff=np.inf):
    breaks = np.minimum(np.array([0, 0.8, 1, 1.3, 3, np.inf]) / spectrum.tp, cutoff)
    pieces = integrate.tanhsinh(lambda f: f**order * spectrum(f), breaks[:-1], breaks[1:], minlevel=5)
    return pieces.integral.sum()


@quick
@given(st.floats(0.01, 30), st.floats(0.5, 30), st.floats(1, 100))
def test_jonswap_gives_back_its_height_and_period(hs, tz, gamma):
    spectrum = spectra.jonswap(hs, tz=tz, gamma=gamma)
    m0, m1, m2 = (integral(spectrum, order) for order in range(3))
    assert (4 * m0**0.5, (m0 / m2) ** 0.5) == pytest.approx((hs, tz), rel=1e-11)
    assert (spectrum.tm01, spectrum.nu) == pytest.approx((m0 / m1, (m0 * m2 / m1**2 - 1) ** 0.5), rel=1e-9)
    assert spectrum.moment(1) == pytest.approx(m1, rel=1e-11)
    assert spectrum(np.array([0.999, 1, 1.001]) / spectrum.tp).argmax() == 1


@pytest.mark.parametrize("cutoff", [0.1001, 0.13, 0.5, 7])
def test_moments_and_maxima_below_a_cutoff(cutoff):
    m0, m2, m4 = (integral(SEA, order, cutoff) for order in (0, 2, 4))
    found = SEA.maxima(cutoff)
    assert SEA.moment(4, cutoff=cutoff) == pytest.approx(m4, rel=1e-11)
    expected = ((m2 / m4) ** 0.5, (m0 / m2) ** 0.5, m2 / (m0 * m4) ** 0.5, (1 - m2**2 / (m0 * m4)) ** 0.5)
    assert (found.period, found.tz, found.r, found.eps) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("order", [-10, 4, 10])
def test_the_farthest_cutoff_against_the_closed_form(order):
    expected = float(symbolic.pm_type_cut_moment(order, 5, 1.25, 10**6))
    assert spectra.jonswap(4, tp=1, gamma=1).moment(order, cutoff=1e6) == pytest.approx(expected, rel=1e-12)


def test_the_other_models_are_their_catalog_quantities():
    assert spectra.pierson_moskowitz(20, gravity=9.81)(F) == pytest.approx(
        fast.pm_spectrum(F, 20, 9.81), rel=1e-12
    )
    assert spectra.pierson_moskowitz(20).alpha() == pytest.approx(0.0081, rel=1e-13)
    assert spectra.issc(4, 8)(F) == pytest.approx(fast.issc_spectrum(F, 4, 8), rel=1e-12)
    young, reduced = spectra.jonswap_from_fetch(1e5, 20, gravity=10), 10 * 1e5 / 20**2
    alpha, peak = 0.076 * reduced**-0.22, 3.5 * reduced**-0.33 * 10 / 20
    expected = [float(symbolic.jonswap_type_spectrum(f, alpha, peak, gravity=10)) for f in (0.12, 0.2)]
    assert young([0.12, 0.2]) == pytest.approx(expected, rel=1e-12)


def test_an_array_of_spectra_gives_what_each_gives():
    heights, gammas = np.array([[2.0], [5]]), [7, 1, 3.3]
    many, one = spectra.jonswap(heights, tz=7, gamma=gammas), spectra.jonswap(5, tz=7, gamma=3.3)
    heights[:] = 0
    table = spectra.tabulated(F, np.column_stack([DENSITY[::-1], DENSITY]), axis=0)
    for array, index, single in ((many, (1, 2), one), (table, 1, TABLE)):
        for read in (
            lambda s: s.hm0,
            lambda s: s.tp,
            lambda s: s.nu,
            lambda s: s.maxima(0.3).eps,
            lambda s: s(0.1),
        ):
            assert read(array)[index] == pytest.approx(read(single), rel=1e-13)
    assert SEA.maxima([0.3, 0.5]).eps[1] == pytest.approx(SEA.maxima(0.5).eps, rel=1e-13)


def test_a_table_follows_the_trapezoidal_rule_or_its_own_edges():
    for order in (-1, 0, 1, 2):
        assert TABLE.moment(order) == pytest.approx(np.trapezoid(F**order * DENSITY, F), rel=1e-14)
    bands = spectra.tabulated([0.1, 0.2], [6, 1], edges=[0.05, 0.15, 0.35])
    assert (bands.moment(0), bands.moment(1), bands.tp) == pytest.approx((0.8, 0.1, 10))
    assert bands.moment(0, cutoff=0.25) == pytest.approx(0.7)
    assert bands([0, 0.06, 0.3, 0.36]).tolist() == [0, 6, 1, 0]


def test_a_fine_uneven_table_has_the_parameters_of_its_model():
    f = np.geomspace(0.03, 300, 20_000)
    table = spectra.tabulated(f, SEA(f))
    for name in ("hm0", "tm01", "tz", "nu"):
        assert getattr(table, name) == pytest.approx(getattr(SEA, name), rel=1e-6)
    assert table.maxima(0.5).eps == pytest.approx(SEA.maxima(0.5).eps, rel=1e-6)


def test_a_narrow_table_keeps_its_width():
    lines = spectra.tabulated([0.1, 0.1 + 2e-10], [1, 1])
    assert (lines.nu, lines.maxima(1).eps) == pytest.approx((1e-9, 2e-9), rel=1e-6)


def test_a_change_of_unit_keeps_the_variance():
    omega, per_radian = spectra.to_radians(F, DENSITY)
    assert omega[2] == pytest.approx(0.62831853)
    assert np.trapezoid(per_radian, omega) == pytest.approx(TABLE.moment(0))
    assert np.array(spectra.to_hertz(omega, per_radian)) == pytest.approx(np.array([F, DENSITY]))


def test_the_directions_add_up_to_the_frequency_spectrum():
    sea, angles = spectra.mitsuyasu(SEA, 15, direction=1), np.linspace(0, 2 * np.pi, 20_000, endpoint=False)
    assert 2 * np.pi * sea(F[:, None], angles).mean(axis=1) == pytest.approx(SEA(F), rel=1e-4)
    # The first Fourier coefficient of the cos-2s law is s / (s + 1).
    s, mean = sea.s(0.1), 2 * np.pi * np.mean(np.exp(1j * angles) * sea.spreading(0.1, angles))
    assert mean == pytest.approx(np.exp(1j) * s / (s + 1))
    assert s == pytest.approx(11.5 * (2 * np.pi * 0.1 * 15 / 9.80665) ** -2.5)
    assert sea.s([0.05, 0.4]) / s == pytest.approx([1 / 32, 1 / 32])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: spectra.jonswap(-4, tp=9), "^hs must"),
        (lambda: spectra.jonswap(1e20, tp=9), "^hs must"),
        (lambda: spectra.jonswap(np.nan, tp=9), "^hs holds NaN"),
        (lambda: spectra.jonswap(4, tz=-9), "^tz must"),
        (lambda: spectra.jonswap(4, tp=9, gamma=0.5), "^gamma must"),
        (lambda: spectra.jonswap(4), "either tp or tz"),
        (lambda: spectra.jonswap(4, tp=9, tz=7), "not both"),
        (lambda: spectra.jonswap([1, 2], tp=[7, 8, 9]), "do not broadcast"),
        (lambda: spectra.issc(4, 0), "^tm01 must"),
        (lambda: spectra.pierson_moskowitz(-1), "^wind must"),
        (lambda: spectra.pierson_moskowitz(1e-300), "^wind gives"),
        (lambda: spectra.jonswap_from_fetch(0, 10), "^fetch must"),
        (lambda: SEA.moment(4), "give a cutoff.*diverge"),
        (lambda: SEA.maxima(), "give a cutoff.*diverge"),
        (lambda: TABLE.moment(4), "give a cutoff"),
        (lambda: SEA.maxima(np.inf), "^cutoff"),
        (lambda: SEA.maxima(0.05), "above the peak frequency, 0.1 Hz"),
        (lambda: SEA.moment([0, 2]), "^order must be one number"),
        (lambda: TABLE.maxima(0.01), "between 0 and the cutoff"),
        (lambda: spectra.tabulated(F[::-1], DENSITY), "^f must be increasing, but 0.2 follows 0.35"),
        (lambda: spectra.tabulated([0.1, 0.1], [1, 1]), "^f must be increasing"),
        (lambda: spectra.tabulated(F, -DENSITY), "^density must not be negative"),
        (lambda: spectra.tabulated(F, DENSITY[1:]), "^density must have a value for each"),
        (lambda: spectra.tabulated(F, DENSITY, edges=F), "^edges must be 7"),
        (lambda: spectra.tabulated(F, 0 * F).tz, "no periods"),
        (lambda: spectra.tabulated([0, 1], [2, 1]).tp, "no peak period"),
        (lambda: spectra.tabulated([0, 1], [2, 1]).moment(-1), "diverges"),
        (lambda: spectra.mitsuyasu(np.exp, 10), "^spectrum must"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(DomainError, match=message):
        call()


def test_no_heavy_library_is_loaded():
    code = "import sys, symwave; symwave.seastate(4, tp=9, cutoff=1)\n"
    code += "print({'sympy', 'mpmath', 'flint', 'pandas'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"


def test_a_direction_in_degrees_and_a_wind_that_cannot_be_the_seas_are_refused():
    with pytest.raises(DomainError, match="direction must be in radians"):
        spectra.mitsuyasu(SEA, 15, direction=[1, 270])
    with pytest.raises(DomainError, match="wind is far too light"):
        spectra.mitsuyasu(SEA, 1)(0.1, 0)
    with pytest.raises(DomainError, match=r"angle \(3,\), f \(2,\)"):
        spectra.mitsuyasu(SEA, 15)([0.1, 0.2], [0, 1, 2])
