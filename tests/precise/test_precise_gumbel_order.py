"""The finite sum against the integral, and both against values from other routes."""

import mpmath
import pytest

from symwave import DomainError, approximations, precise
from symwave._precision import working_digits
from symwave.precise._extremes.gumbel import by_integral, by_sum


@pytest.mark.parametrize(
    ("n", "rank", "expected"),
    [
        (10, 1, "0.945401146077266558570716296980"),
        (50, 25, "0.512157873404072186469314334106"),
        (500, 2, "0.996949194952257680709237680031"),
        (500, 500, "0.00125330274658895320940298269963"),
    ],
)
def test_reference_positions(n, rank, expected):
    assert mpmath.nstr(precise.gumbel_plotting_position(n, rank), 30, strip_zeros=False) == expected


@pytest.mark.parametrize(("n", "rank"), [(1, 1), (2, 2), (100_000, 3), (60, 38), (150, 150)])
def test_the_sum_and_the_integral_agree(n, rank):
    with working_digits(60):
        assert abs(by_sum(n, rank, 40) - by_integral(n, rank, 40)) < 1e-38


def test_one_digit_and_a_thousand():
    with mpmath.workdps(1010):
        exact = mpmath.euler - mpmath.ln(2)
        assert abs(precise.gumbel_order_mean(2, 2, digits=1000) / exact - 1) < mpmath.mpf(10) ** -1000
        assert abs(precise.gumbel_order_mean(2, 2, digits=1) / exact - 1) < 0.01


def test_a_rule_is_measured_against_the_exact_position():
    found = approximations.plotting_position("gringorten", 10, 1)
    assert float(found.value) == pytest.approx(9.56 / 10.12, rel=1e-15)
    assert float(found.error) == pytest.approx(9.56 / 10.12 - 0.945401146077266559, rel=1e-11)
    assert float(approximations.plotting_position("weibull", 9, 9).value) == pytest.approx(0.1, rel=1e-15)
    with pytest.raises(DomainError, match="did you mean hazen"):
        approximations.plotting_position("hasen", 10, 1)
