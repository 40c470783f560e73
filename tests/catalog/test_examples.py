"""Each record has what examples and plots need."""

import math

import pytest

from symwave import catalog, fast
from symwave.catalog._shared import checked_values


@pytest.mark.parametrize("quantity", catalog.QUANTITIES.values(), ids=catalog.QUANTITIES)
def test_each_argument_has_a_typical_value_and_a_span(quantity):
    for argument in quantity.arguments:
        assert argument.typical or argument.default is not None, f"give {argument.name} a typical value"
        assert argument.span, f"give {argument.name} a span, as first:last"
        first, last = map(float, argument.span.split(":"))
        assert first < last
    assert set(quantity.along) <= set(quantity.example)
    value = getattr(fast, quantity.name)(*map(float, checked_values(quantity, *quantity.example.values())))
    assert 1e-6 < abs(value) < math.inf
