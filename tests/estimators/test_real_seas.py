"""Forristall's laws in `seastate` and `record`, and the wave number. Only sea.dat is not synthetic."""

import json

import mpmath
import numpy as np
import pytest
from field_files import field_path
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize
from synthetic_seas import gaussian_sea

import symwave
from symwave import DomainError, certified, fast, precise, symbolic
from symwave.cli import main
from symwave.estimators._waves.real_seas import WeibullHighest


@pytest.mark.parametrize("count", [1, 1.5, 992.4, 1e18])
@pytest.mark.parametrize("shape", [1.48, 2.126])
def test_the_highest_of_a_weibull_law_against_its_integrals(count, shape):
    law = WeibullHighest(3.0, shape, count)
    with mpmath.workdps(30):

        def log_cdf(x):
            return count * mpmath.log1p(-mpmath.exp(-((x / 3) ** shape)))

        breaks = [0, *law.ppf([1e-12, 0.01, 0.5]), *law.isf([0.01, 1e-8, 1e-25])]
        mean = mpmath.quad(lambda x: -mpmath.expm1(log_cdf(x)), breaks)
        square = mpmath.quad(lambda x: -2 * x * mpmath.expm1(log_cdf(x)), breaks)
        mode = mpmath.findroot(lambda x: mpmath.diff(lambda y: mpmath.exp(log_cdf(y)), x, 2), law.mode)
        tail = -mpmath.expm1(log_cdf(mpmath.mpf(float(law.isf(1e-9)))))
        expected = [float(value) for value in (mean, mpmath.sqrt(square - mean**2), mode, tail, tail)]
    found = [law.mean, law.std, law.mode, 1e-9, law.sf(law.isf(1e-9))]
    assert found == pytest.approx(expected, rel=1e-12, abs=0)


@pytest.mark.parametrize("long_crested", [False, True])
def test_the_second_order_crest_from_the_published_recipe(long_crested):
    sea = symwave.seastate(10.18, tp=14, depth=30, long_crested=long_crested)
    k = optimize.brentq(
        lambda k: 9.80665 * k * np.tanh(30 * k) - (2 * np.pi / sea.tm01) ** 2, 0, 1, xtol=1e-16
    )
    s, u = 2 * np.pi * 10.18 / (9.80665 * sea.tm01**2), 10.18 / (k**2 * 30**3)
    alpha, beta = 0.3536 + 0.2568 * s + 0.08 * u, 2 - 1.7912 * s - 0.5302 * u + 0.284 * u**2
    if long_crested:
        alpha, beta = 0.3536 + 0.2892 * s + 0.106 * u, 2 - 2.1597 * s + 0.0968 * u**2
    w = -np.log(1 - 0.5 ** (1 / sea.waves))
    assert sea.second_order_crest.quantiles[0.5] == pytest.approx(alpha * 10.18 * w ** (1 / beta), rel=1e-11)
    assert sea.forristall_wave.quantiles[0.5] == pytest.approx(
        10.18 / 4 * (8.42 * w) ** (1 / 2.126), rel=1e-11
    )
    assert not sea.warnings


def test_the_command_keeps_the_linear_crest_and_defaults_to_deep_water(capsys):
    def run(*more):
        assert main(["seastate", "--hs", "10.18", "--tp", "14", "--json", *more]) == 0
        return json.loads(capsys.readouterr().out)

    deep, very_deep, shallow, surf = run(), run("--depth", "1e9"), run("--depth", "30"), run("--depth", "12")
    assert deep["highest_crest"] == shallow["highest_crest"] == surf["highest_crest"]
    assert deep["second_order_crest"].keys() == deep["highest_crest"].keys()
    assert deep["second_order_crest"]["mean"] == pytest.approx(very_deep["second_order_crest"]["mean"])
    assert deep["highest_crest"]["mean"] < deep["second_order_crest"]["mean"]
    assert deep["second_order_crest"]["mean"] < shallow["second_order_crest"]["mean"]
    assert surf["second_order_crest"] is None
    assert ["would break" in surf["warnings"][0], "Ursell number 2.12" in surf["warnings"][1]] == [True, True]


@pytest.mark.parametrize("depth", [0, -3, float("nan"), float("inf"), [10, 20], "deep"])
def test_a_bad_depth_is_refused(depth):
    with pytest.raises(DomainError, match="depth"):
        symwave.seastate(4, tp=9, depth=depth)
    with pytest.raises(DomainError, match="depth"):
        symwave.record([-1, 1, 1, -1] * 4, rate=1, depth=depth)


def test_a_record_gives_one_steepness_in_any_unit(tmp_path):
    surface = gaussian_sea(np.random.default_rng(2000), 2400, 2, 0.5)

    def found(unit, factor):
        path = tmp_path / "sea.csv"
        path.write_text("\n".join([f"elevation{unit}", *map(repr, (surface * factor).tolist())]))
        return symwave.record(path, rate=2, depth=40)

    metres = found(" [m]", 1)
    for unit, factor in (("", 1), (" [cm]", 100), (" (feet)", 1 / 0.3048), (" [Meters]", 1)):
        other = found(unit, factor)
        assert (other.mean_steepness, other.ursell) == pytest.approx((metres.mean_steepness, metres.ursell))
        assert other.crest_max_second_order_law.mean == pytest.approx(
            factor * metres.crest_max_second_order_law.mean
        )
    for unit, why in (("", "if the record is in metres"), (" [volts]", "one of the units")):
        other = found(unit, 100)
        assert other.crest_max_second_order_law is None
        assert why in other.unavailable["crest_max_second_order_law"]


def test_the_second_order_law_is_the_nearer_to_a_measured_crest():
    found = symwave.record(field_path("other/sea.dat"))
    means = (found.crest_max_law.mean, found.crest_max, found.crest_max_second_order_law.mean)
    assert means == pytest.approx((1.745, 1.880, 1.894), abs=5e-4)


@given(st.floats(-12, 3), st.floats(-3, 5))
def test_the_wave_number_solves_the_dispersion_relation(log_f, log_depth):
    f, depth = 10**log_f, 10**log_depth
    k = fast.wave_number(f, depth)
    assert 9.80665 * k * np.tanh(k * depth) == pytest.approx((2 * np.pi * f) ** 2, rel=4e-15, abs=0)


def test_the_wave_number_to_many_digits():
    with mpmath.workdps(70):
        square = (2 * mpmath.pi / 10) ** 2 / mpmath.mpf("9.80665")
        root = mpmath.findroot(lambda k: k * mpmath.tanh(30 * k) - square, 0.05)
        definition = symbolic.wave_number(0.1, 30).definition().evalf(62)
        for value in (precise.wave_number(0.1, 30, digits=60), definition):
            assert abs(value / root - 1) < 1e-60
    assert float(certified.wave_number(0.1, 30)) == pytest.approx(float(root), rel=1e-15)


def test_a_sea_beyond_the_fit_is_refused_in_every_layer():
    for layer in (symbolic, precise, certified, fast):
        assert 0 < float(layer.forristall3d_sf(4, 0.15, 1)) < 1
        with pytest.raises(DomainError, match=r"steepness must be a real number from 0 to 0\.15"):
            layer.forristall3d_sf(4, 0.151, 1)


@pytest.mark.parametrize(("long_crested", "words"), [(False, "short crests"), (True, "long crests")])
def test_a_records_report_names_the_law_of_crests(long_crested, words):
    surface = gaussian_sea(np.random.default_rng(2000), 2400, 2, 0.5)
    assert words in symwave.record(surface, rate=2, long_crested=long_crested)._repr_html_()
