"""Correct rounding, alone and in batches."""

import random
import subprocess
import sys
from decimal import MIN_EMIN, Context, Decimal
from fractions import Fraction as F

import pytest
from flint import arb
from hypothesis import given, settings
from hypothesis import strategies as st

from symwave import DomainError, PrecisionError
from symwave._digits import cells
from symwave._digits import rounding as _rounding
from symwave._digits.cells import rounded_cells, sharing_key
from symwave._digits.rounding import correctly_rounded, decided_text
from symwave._precision import flint_digits

HALF = F(1, 2)
CELLS = [
    *((name, (F(n), HALF, 1)) for name in ("highest_mean", "highest_std") for n in (1, 2, 4, "7.5", "1e18")),
    *(("highest_moment", (r, F(n), F(0), 2)) for r, n in [(-1, 2), (-5, 6), (0, 6), (3, 6), (3, 900)]),
    *(("highest_mean", (F(n), F(1), 2)) for n in (2, 3, 4)),
    ("highest_mean", (F(3), 1 - F(1, 10**20), 2)),
    *(("weissman_pivot_ppf", (F(p), 10, F(50))) for p in (0, "1e-50", "0.05", "0.99", 1)),
    *(("weissman_pivot_cdf", (F(w), 4, F(1))) for w in (-(10**30), -2, 0, 3)),
    ("crest_sf", (F(9), F(1))),
]


def test_a_text_depends_on_neither_the_batch_nor_the_layer():
    alone = [correctly_rounded(name, arguments, 12, certify=True) for name, arguments in CELLS]
    assert alone[16] == "0" and alone[19] == "-inf"
    for certify in (False, True):
        results = list(rounded_cells(CELLS, 12, certify=certify))
        assert sorted(results) == list(enumerate(alone))
    some = random.Random(0).sample(range(len(CELLS)), 12)
    assert sorted(rounded_cells([CELLS[i] for i in some], 12)) == [(j, alone[i]) for j, i in enumerate(some)]


@pytest.mark.parametrize("certify", [False, True])
def test_ordinary_cells_are_not_computed_alone(monkeypatch, certify):
    monkeypatch.setattr(_rounding, "correctly_rounded", lambda *_, **__: "alone")
    texts = dict(rounded_cells([*CELLS[:15], CELLS[-1]], 12, certify=certify))
    assert [index for index, text in texts.items() if text == "alone"] == [15]


@pytest.mark.parametrize("certify", [False, True])
def test_a_tie_is_rounded_away_from_zero(certify):
    # The mean square of one crest is 2 - eps^2 = 1.75.
    assert list(rounded_cells([("highest_moment", (2, F(1), HALF, 1))], 2, certify=certify)) == [(0, "1.8")]


@pytest.mark.parametrize("certify", [False, True])
@pytest.mark.parametrize(
    ("cell", "text"),
    [
        # x^2 / 2 - x^4 / 8, and 2 - eps^2.
        (("crest_cdf", (F("5e-100"), F(0))), "1.2e-199"),
        (("crest_moment", (2, HALF + F("1e-200"))), "1.7"),
        (("crest_moment", (2, HALF - F("1e-200"))), "1.8"),
    ],
)
def test_a_long_argument_does_not_make_a_tie(cell, text, certify):
    assert list(rounded_cells([cell], 2, certify=certify)) == [(0, text)]


def test_a_value_too_near_a_tie_is_refused():
    with pytest.raises(PrecisionError, match="too near a tie"):
        correctly_rounded("crest_cdf", (F("5e-1200"), F(0)), 2, certify=True)


def test_a_failure_stays_in_its_cell(monkeypatch):
    def fail(*arguments):
        raise PrecisionError("too much work")

    monkeypatch.setattr(cells, "_moment_balls", fail)
    texts = dict(rounded_cells([("highest_mean", (F(2), F(1), 1)), ("crest_sf", (F(10**200), HALF))], 5))
    assert texts[0] == "0.56419" and isinstance(texts[1], DomainError)


def test_keys():
    keys = [sharing_key(cell) for cell in CELLS]
    assert len(set(keys[:10])) == 1 and keys[9] != keys[10] and keys[-1] is None


def test_a_batch_loads_only_flint():
    code = (
        "import sys; from fractions import Fraction as F; from symwave._digits.cells import rounded_cells\n"
        "cells = [('highest_mean', (F(2), F(1), 1)), ('weissman_pivot_ppf', (F(1, 20), 10, F(50)))]\n"
        "print(*rounded_cells(cells, 5), {'sympy', 'mpmath', 'numpy'} & set(sys.modules))"
    )
    output = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert output == "(0, '0.56419') (1, '-11.868') set()\n"


@settings(derandomize=True, max_examples=150, deadline=None)
@given(
    st.one_of(
        st.floats(-10, 10).filter(bool), st.sampled_from([1.0, 1.5, 9.99999999, -9.5000001, 1 - 2**-50])
    ),
    st.one_of(st.integers(-8, 12), st.integers(-(10**15), 400)),
    st.integers(1, 12),
    st.sampled_from([-1, 1]),
)
def test_rounding_against_the_decimal_module(mantissa, exponent, digits, side):
    exact, rounding = (Context(prec=length, Emin=MIN_EMIN) for length in (2000, digits))
    value = exact.multiply(Decimal(mantissa), Decimal(f"{10**30 + side}e{exponent - 30}"))
    with flint_digits(120):
        ball = arb(mantissa) * (10**30 + side) * arb(10) ** (exponent - 30)
    assert Decimal(decided_text(ball, digits, 40)) == rounding.plus(value)


@pytest.mark.parametrize(
    ("ball", "text"),
    [
        ("1.2345 +/- 1e-8", None),
        ("1.23449 +/- 1e-8", "1.234"),
        ("1 +/- 4e-5", "1.000"),
        ("1 +/- 6e-5", None),
        ("0 +/- 1e-50", None),
        ("nan", None),
        ("-9999.6", "-1.000e4"),
        ("1234.4", "1234"),
        ("0.0001", "0.0001000"),
        ("0.00001", "1.000e-5"),
    ],
)
def test_the_text_of_a_ball(ball, text):
    assert decided_text(arb(ball), 4, 4) == text


def test_a_ball_across_a_power_of_ten_is_rounded_at_each_end():
    # Its ends round to 1.0000000000e11 and 1.0000000001e11.
    with flint_digits(30):
        wide, narrow = arb("100000000003 +/- 3.2"), arb("100000000002 +/- 2.2")
    assert decided_text(wide, 11, 4) is None
    assert decided_text(narrow, 11, 4) == "1.0000000000e11"
