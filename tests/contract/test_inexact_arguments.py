"""An argument that is no exact number is carried truly, or refused."""

import mpmath
import numpy as np
import pandas as pd
import pytest
import sympy
from flint import acb, arb

import symwave
from symwave import DomainError, certified, fast, precise, symbolic

EXACT_LAYERS = {
    "precise": lambda x: precise.crest_sf(x, 0),
    "certified": lambda x: certified.crest_sf(x, 0).str(25),
    "symbolic": lambda x: symbolic.crest_sf(x, 0),
    "table": lambda x: symwave.table("crest_sf", x=[x], eps=0, workers=1).rows,
}
INEXACT = [
    (arb(3, 0.01), "has a radius"),
    (arb("0.1"), "has a radius"),
    (arb.nan(), "must be"),
    (arb.pos_inf(), "must be finite"),
    (acb(3, 1), "real number"),
    (mpmath.pi, "pi has no last digit"),
    (mpmath.e, "has no last digit"),
    (mpmath.fraction(1, 3), "has no last digit"),
    (mpmath.mp.clone().euler, "has no last digit"),
    (mpmath.iv.mpf([1, 2]), "an interval"),
    (mpmath.iv.pi, "an interval"),
]


@pytest.fixture(autouse=True)
def _own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))


@pytest.mark.parametrize("layer", EXACT_LAYERS)
def test_what_is_inexact_is_refused_and_what_is_exact_is_taken(layer):
    compute = EXACT_LAYERS[layer]
    for value, reason in INEXACT:
        with pytest.raises(DomainError, match=reason):
            compute(value)
    for value in (arb(2.5), arb(2.5, 1).mid(), mpmath.iv.mpf(2.5), mpmath.mpf(2.5), np.longdouble(2.5)):
        assert compute(value) == compute("5/2")


def test_a_sympy_constant_is_carried_by_symbolic_alone():
    with pytest.raises(DomainError, match=r"symwave\.symbolic"):
        precise.crest_sf(sympy.pi, 0)
    with mpmath.workdps(50):
        value = mpmath.mpf(symbolic.held("crest_sf", sympy.pi, 0).evalf(45))
        assert abs(value / mpmath.exp(-(mpmath.pi**2) / 2) - 1) < 1e-44


def test_fast_takes_what_is_as_sharp_as_a_float():
    expected = fast.crest_sf(np.pi, 0)
    with mpmath.workdps(3):
        for value in (mpmath.pi, sympy.pi, arb.pi(), [mpmath.pi, arb.pi()]):
            assert fast.crest_sf(value, 0) == pytest.approx(expected, rel=1e-14)
    for value in (
        arb(3, 1e-9),
        [1.0, arb(3, 0.1)],
        pd.Series([arb(3, 0.1)]),
        mpmath.iv.mpf([1, 2]),
        acb(3, 1),
    ):
        with pytest.raises(DomainError):
            fast.crest_sf(value, 0)
