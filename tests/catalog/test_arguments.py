from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from symwave import DomainError, catalog
from symwave._base.numbers import exact_number
from symwave.catalog._shared import checked_value


@pytest.mark.parametrize(
    "value", ["0.3", " 3/10 ", "3e-1", 0.3, np.float64(0.3), Decimal("0.3"), Fraction(3, 10)]
)
def test_a_number_is_the_decimal_it_prints_as(value):
    assert exact_number(value, "x") == Fraction(3, 10)


def test_an_mpf_is_its_binary_value():
    assert exact_number(mpmath.mpf(0.3), "x") == Fraction(0.3)


@settings(derandomize=True, max_examples=200)
@given(st.floats(allow_nan=False, allow_infinity=False))
def test_reading_a_float_loses_nothing(value):
    assert float(exact_number(value, "x")) == value


@pytest.mark.parametrize(
    "value", ["", "two", "nan", "inf", "1/0", "1e999999999", "__import__('os')", None, True, 1j]
)
def test_what_is_not_a_finite_number_is_refused_by_name(value):
    with pytest.raises(DomainError, match=r"^height "):
        exact_number(value, "height")


def test_open_ends_are_outside_the_range():
    share = catalog.Argument(name="share", meaning="", low=0, high=1, open_low=True, open_high=True)
    assert checked_value(share, "0.5") == Fraction(1, 2)
    for end in (0, 1):
        with pytest.raises(DomainError, match="share must be a real number above 0 and below 1"):
            checked_value(share, end)


def test_an_unknown_name_gets_a_suggestion():
    with pytest.raises(DomainError, match="did you mean highest_mean"):
        catalog.lookup("highest_maen")
