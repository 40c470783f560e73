"""What a refutation shows: its digits, its point and its repair."""

import pytest
from corpus import judged
from flint import arb

from symwave._digits.rounding import ball_text
from symwave._numeric.trapezoid import integrate_between
from symwave._precision import working_digits


@pytest.mark.parametrize(
    ("ball", "digits", "text"),
    [
        ("0.15000000001", 1, "0.2"),
        ("-0.14999999999", 1, "-0.1"),
        ("9.9999999951e-30", 9, "1.0e-29"),
        ("0.125 +/- 1e-30", 2, "0.125"),
        ("1.2345 +/- 0.002", 8, "1.2"),
        ("0 +/- 1e-9", 8, "0"),
    ],
)
def test_every_digit_shown_is_correctly_rounded(ball, digits, text):
    with working_digits(40):
        assert ball_text(arb(ball), digits) == text


def test_digits_are_repaired_just_above_a_tie():
    (repair,) = judged("1/4 + 1/10^15 == 0.2").repairs
    assert repair.statement.endswith("== 0.3")


def test_a_witness_is_no_more_extreme_than_it_needs_to_be():
    found = judged("highest_cdf(x, n) == exp(-n*exp(-x^2/2))", where="x >= 0, n >= 1e6")
    assert float(found.witness.point["n"]) == 1e6


def test_a_missed_limit_is_repaired_by_its_ratio():
    (repair,) = judged("highest_mean(n) ~ sqrt(ln(n))", limit="n -> oo").repairs
    assert repair.statement.endswith("sqrt(ln(n))*sqrt(2)")


def test_an_integral_that_decays_slowly_keeps_its_tail():
    with working_digits(30):
        value = integrate_between(lambda x: x ** -arb("1.01"), arb(1), arb.pos_inf(), 6)
        assert value.contains(100)
