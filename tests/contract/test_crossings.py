"""Crossings, crests and encounters in the four layers, and against a synthetic sea."""

from fractions import Fraction

import crossing_samples as samples
import mpmath
import numpy as np
import pytest
import sampling
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from symwave import DomainError, catalog, certified, fast, precise, symbolic

quick = settings(derandomize=True, max_examples=60, deadline=None)
TINY = Fraction(1, 10**120)


@pytest.mark.parametrize("name", samples.NAMES)
def test_seeded_sweep(name):
    rows = samples.points(name, 40)
    for point in rows:
        error, inside = sampling.compare(name, point, digits=16)
        assert error <= catalog.lookup(name).error_budget and inside, point
    function = getattr(fast, name)
    together = function(**{key: [row[key] for row in rows] + [np.nan] for key in rows[0]})
    assert together[:-1] == pytest.approx([function(**row) for row in rows], rel=1e-13, abs=1e-300)
    assert np.isnan(together[-1])


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("crossing_rate", ("-1.5", "2.5", "0.04")),
        ("poisson_max_cdf", (3, 900)),
        ("poisson_max_sf", (31, 900)),
        ("bonneau_excess", ("0.3", "0.7")),
        ("bonneau_excess", (2, "0.7")),
        ("bonneau_excess", (TINY, "0.7")),
        ("bonneau_excess", (TINY / 2, TINY)),
        ("bonneau_excess", (2 * TINY, TINY)),
        ("bonneau_sf", ("0.5", 1 - TINY)),
        ("bonneau_sf", (2, 0)),
        ("jahns_wheeler_sf", (4, 12, "0.6", 4, "0.6")),
        ("haring_sf", (7, "0.9", "-0.02")),
        ("encounter_probability", (TINY, 50)),
        ("encounter_period", (1 - TINY, 50)),
        ("encounter_period", (TINY, 50)),
    ],
)
def test_the_derived_the_stable_and_the_certified_form_agree(name, arguments):
    ball = getattr(certified, name)(*arguments, digits=42)
    assert sampling.lies_in_ball(getattr(precise, name)(*arguments, digits=40), ball, 40)
    with mpmath.workdps(60):
        derived = mpmath.mpf(getattr(symbolic, name)(*arguments).evalf(45))
        assert sampling.lies_in_ball(derived, ball, 30)
        assert not sampling.lies_in_ball(derived * (1 + mpmath.mpf("1e-25")), ball, 30)


def test_the_ends():
    assert fast.crossing_rate([-np.inf, np.inf], 1e100, 1).tolist() == [0, 0]
    assert fast.poisson_max_cdf(np.inf, 1e18) == 1 and fast.poisson_max_sf(np.inf, 1e18) == 0
    assert fast.bonneau_sf([0, np.inf], [[0], [1e-300], [0.5]]).tolist() == [[1, 0]] * 3
    assert fast.jahns_wheeler_sf(np.inf, [1, np.inf], 0, [0, 4], 0.6).tolist() == [0, 0]
    assert fast.jahns_wheeler_sf(4, np.inf, 0.6, 4, 0.6) == pytest.approx(0.8 * np.exp(-8), rel=1e-14)
    assert fast.encounter_probability([0, 1e100], 1e-300).tolist() == [0, 1]
    for layer in (symbolic, precise, certified, fast):
        assert layer.bonneau_excess(0, 0.5) == layer.bonneau_excess(1, 0) == 0
        assert layer.encounter_probability(0, 5) == 0


@pytest.mark.parametrize("layer", [symbolic, precise, certified, fast])
@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("crossing_rate", (1, 0, 1), "m0 must be"),
        ("poisson_max_cdf", (-1, 10), "x must be"),
        ("bonneau_sf", (1, 1), "eps must be"),
        ("jahns_wheeler_sf", (2, 10, 0, 4, 0.6), "x must be a real number from 3"),
        ("jahns_wheeler_sf", (4, 10, 0, 4, 1), "the law rises"),
        ("haring_sf", (-1, 1, 0), "height must be"),
        ("haring_sf", (14, 1, -0.05), "the law rises"),
        ("encounter_probability", (20, -100), "period must be"),
        ("encounter_period", (1, 20), "p must be"),
    ],
)
def test_refusals(layer, name, arguments, message):
    with pytest.raises(DomainError, match=message):
        getattr(layer, name)(*arguments)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: symbolic.crossing_ratio(1, 2, 1), "not the moments"),
        (lambda: symbolic.narrowness_from_moments(1, 2, 1), "not the moments"),
        (lambda: symbolic.maxima_period(1, sympy.oo), "m4"),
        (lambda: symbolic.crossing_count(1, 1, 1, "t", 0, 1), "time must be a symbol"),
        (lambda: symbolic.crossing_count(1, 1, 1, sympy.Symbol("t"), 1, 0), "end must not"),
        (lambda: symbolic.response_exceedances(1, [1, 2], [1]), "n has 1 entries"),
        (lambda: symbolic.spell_scale(1, 1, 1), "share"),
    ],
)
def test_refusals_of_the_derivations(call, message):
    with pytest.raises(DomainError, match=message):
        call()


def test_a_synthetic_sea_agrees():
    surface = samples.low_pass_sea(2**21, 0)
    m0, m2, m4 = (sympy.Rational(1, (k + 1) * 40**k) for k in (0, 2, 4))
    for level in (-1, 0, 1, 2.5):
        expected = surface.size * fast.crossing_rate(level, float(m0), float(m2))
        assert abs(samples.upcrossings(surface, level).size - expected) < 4 * np.sqrt(expected)
    maxima = samples.upcrossings(-np.diff(surface), 0).size
    assert surface.size / maxima == pytest.approx(float(symbolic.maxima_period(m2, m4)), rel=0.01)
    highest = surface.reshape(-1, 4096).max(axis=1)
    below = fast.poisson_max_cdf(3.3, 4096 / float(symbolic.crossing_period(m0, m2)))
    assert abs((highest < 3.3).mean() - below) < 4 * np.sqrt(below * (1 - below) / highest.size)
    # Bonneau's law is a model, but it is nearer than Rayleigh's.
    share = (np.maximum.reduceat(surface, samples.upcrossings(surface, 0)) > 0.5).mean()
    assert abs(share - fast.bonneau_sf(0.5, 2 / 3)) < abs(share - fast.crest_sf(0.5, 0)) / 2


@quick
@given(st.floats(0, 30), st.floats(0, 3), st.floats(0, 1, exclude_max=True))
def test_the_corrected_laws_fall(x, step, eps):
    def falls(values):
        return 0 <= values[1] <= values[0] * (1 + 1e-12) and values[0] <= 1

    pair = np.array([x, x + step])
    assert falls(fast.bonneau_sf(pair, eps)) and fast.bonneau_excess(x, eps) >= 0
    assert falls(fast.jahns_wheeler_sf(pair + 3, 20, eps, 3.55, 1))
    assert falls(fast.haring_sf(pair, 1, -0.02))


@quick
@given(st.floats(1e-80, 1, exclude_max=True), st.floats(1e-3, 1e9))
def test_the_encounter_period_inverts_the_probability(p, lifetime):
    period = fast.encounter_period(p, lifetime)
    assert fast.encounter_probability(lifetime, period) == pytest.approx(p, rel=1e-14, abs=0)
