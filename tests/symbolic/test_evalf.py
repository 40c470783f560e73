"""`evalf` of the formulas at extreme numbers, against Arb."""

import itertools
import random
from fractions import Fraction

import mpmath
import pytest

from symwave import DomainError, catalog, certified, precise, symbolic
from symwave._numeric.balls import to_mpf
from symwave.symbolic._stable import FORMS

TINY = Fraction(1, 10**12)


def agrees(value, true):
    if not true or mpmath.isinf(true):
        return float(value) == true
    return abs(mpmath.mpmathify(value) - true) <= 1e-13 * abs(true)


@pytest.mark.parametrize(
    ("name", "point"),
    [
        ("highest_sf", (-1, 10, 1e-12)),
        ("highest_sf", (-900, 3, 0.001, 2)),
        ("highest_cdf", (900, 10, 1e-12)),
        ("pm_type_moment", (TINY - 10, 1, 10**30)),
    ],
)
def test_terms_of_very_different_sizes(name, point):
    assert agrees(getattr(symbolic, name)(*point).evalf(), to_mpf(getattr(certified, name)(*point)))


def test_the_mean_period_of_a_nearly_narrow_band():
    assert float(symbolic.cavanie_mean_period(TINY).evalf()) == pytest.approx(1, rel=1e-15)


@pytest.mark.exhaustive
@pytest.mark.parametrize("name", [name for name in catalog.QUANTITIES if name in FORMS])
def test_each_closed_form_near_the_ends_of_its_domain(name):
    def values(argument, typical):
        ends = [Fraction(end) for end in (argument.low, argument.high) if end is not None]
        return [typical, -900, -1, 0, 40, 900, *(end + step for end in ends for step in (-TINY, 0, TINY))]

    def is_valid(point):
        try:
            return quantity._exact(*point)
        except DomainError:
            return False

    quantity = catalog.lookup(name)
    points = list(
        itertools.product(*map(values, quantity.arguments, quantity._exact(*quantity.example.values())))
    )
    random.Random(0).shuffle(points)
    for point in itertools.islice(filter(is_valid, points), 12):
        assert agrees(getattr(symbolic, name)(*point).evalf(), getattr(precise, name)(*point, digits=17)), (
            point
        )
