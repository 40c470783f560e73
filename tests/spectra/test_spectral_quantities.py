"""The spectral quantities in all four layers."""

import json
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sampling
import spectrum_samples
import sympy
from sympy import Rational

from symwave import DomainError, catalog, certified, fast, lambdify, precise, symbolic
from symwave.cli import main
from symwave.precise._expressions import settle

LAYERS = [symbolic, precise, certified, fast]
AT_SEA = {"f": "0.11", "hs": 4, "tp": 9, "tm01": 7, "gamma": "3.3", "order": "1.5", "a": "1e-3", "b": "1e-4"}
AT_SEA |= {"wind": 17, "fetch": 123_457, "gravity": "9.81", "angle": 4, "s": "2.3"}


@pytest.mark.parametrize("name", spectrum_samples.NAMES)
def test_the_derived_formula_lies_in_the_certified_ball(name):
    for change in ({}, {"f": "0.13"}):
        point = {a.name: (AT_SEA | change)[a.name] for a in catalog.lookup(name).arguments}
        value = settle(getattr(symbolic, name)(**point), {}, 20)
        assert sampling.lies_in_ball(value, getattr(certified, name)(**point, digits=22), 20)


@pytest.mark.parametrize("layer", LAYERS)
def test_every_density_is_0_at_frequency_0(layer):
    spectra = [layer.jonswap_spectrum(0, 4, 9), layer.pm_spectrum(0, 20), layer.issc_spectrum(0, 4, 7)]
    assert [*spectra, layer.pm_type_spectrum(0, 1, 1), layer.mitsuyasu_s(0, 9, 20)] == [0] * 5
    assert layer.jonswap_moment_ratio(2, 1) == 1


def test_a_symbolic_frequency_may_become_0():
    f = sympy.Symbol("f")
    assert symbolic.jonswap_spectrum(f, 4, 9, 1).subs(f, 0) == 0
    values = lambdify(symbolic.jonswap_spectrum(f, 4, 9), [f])([0, 0.1, 0.12])
    assert values == pytest.approx(fast.jonswap_spectrum([0, 0.1, 0.12], 4, 9), rel=1e-11)


@pytest.mark.parametrize("layer", LAYERS)
@pytest.mark.parametrize("order", [4, 5.5])
def test_the_fourth_moment_diverges(layer, order):
    for gamma in (1, 3.3):
        with pytest.raises(DomainError, match=r"order must be below 4.*diverge"):
            layer.jonswap_moment_ratio(order, gamma)
    with pytest.raises(DomainError, match="diverge"):
        layer.pm_type_moment(order, 1, 1)


def test_an_irrational_order_diverges_too():
    with pytest.raises(DomainError, match="diverge"):
        symbolic.pm_type_moment(sympy.sqrt(20), 1, 1)
    with pytest.raises(DomainError, match="diverge"):
        symbolic.jonswap_moment_ratio(4 + sympy.Symbol("k", positive=True), 1)


@pytest.mark.parametrize("order", [0, 4, Rational(13, 2), 8])
def test_a_moment_with_a_cutoff_is_finite(order):
    expected = mpmath.quad(lambda f: 2 * f ** (float(order) - 5) * mpmath.exp(-3 / f**4), [0, 1, 2, 5])
    assert settle(symbolic.pm_type_cut_moment(order, 2, 3, 5), {}, 15) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("layer", LAYERS)
@pytest.mark.parametrize("change", [{"hs": -4}, {"tp": -9}, {"tp": 0}, {"gamma": 0.99}, {"f": -0.1}])
def test_bad_arguments_are_named(layer, change):
    with pytest.raises(DomainError, match=f"^{next(iter(change))} must"):
        layer.jonswap_spectrum(**{"f": 0.1, "hs": 4, "tp": 9} | change)


def test_the_default_gamma_is_exactly_33_tenths(capsys):
    exact, at = Fraction(33, 10), ("0.1", 4, 10)
    assert symbolic.held("jonswap_spectrum", *at).args[-1] == Rational(33, 10)
    assert symbolic.jonswap_spectrum(*at) == symbolic.jonswap_spectrum(*at, exact)
    value = precise.jonswap_spectrum(*at, digits=22)
    assert sampling.lies_in_ball(value, certified.jonswap_spectrum(*at, exact, digits=24), 22)
    assert sampling.lies_in_ball(value, certified.jonswap_spectrum(*at, digits=24), 22)
    assert not sampling.lies_in_ball(value, certified.jonswap_spectrum(*at, Fraction(3.3), digits=24), 22)
    assert main(["eval", "jonswap_spectrum", "f=0.1", "hs=4", "tp=10", "--digits", "20", "--json"]) == 0
    shown = json.loads(capsys.readouterr().out)
    assert (shown["arguments"]["gamma"], shown["value"]) == ("3.3", mpmath.nstr(value, 20))
    assert catalog.lookup("jonswap_spectrum").signature == "jonswap_spectrum(f, hs, tp, gamma=3.3)"


def test_a_long_number_stays_out_of_a_root():
    peak = symbolic.jonswap_peak_frequency(1e5 / 3, 20)
    assert peak == symbolic.held("jonswap_peak_frequency", 1e5 / 3, 20)
    assert float(peak) == pytest.approx(fast.jonswap_peak_frequency(1e5 / 3, 20), rel=1e-14)


def test_fast_at_the_ends_and_on_arrays():
    values = fast.jonswap_spectrum([0, 5e-324, 1e-80, 1e308, np.inf, np.nan], 4, 9)
    assert np.array_equal(values, [0, 0, 0, 0, 0, np.nan], equal_nan=True)
    gammas = [7, 1, 3.3, 7]
    singly = [fast.jonswap_spectrum(0.1, 4, 9, gamma) for gamma in gammas]
    assert fast.jonswap_spectrum([[0.1]], 4, 9, gammas) == pytest.approx(np.array([singly]), rel=1e-14)
    assert fast.jonswap_spectrum([], 4, 9).shape == (0,)
    with pytest.raises(DomainError, match="beyond the range of float64"):
        fast.pm_type_moment(-10, 1, 1e-300)
