"""The four layers against each other, and against outside values."""

import csv
import inspect
from pathlib import Path

import mpmath
import pytest
import sampling

import symwave
from symwave import catalog, certified, fast, precise, symbolic

with (Path(__file__).parents[1] / "reference_values.csv").open() as file:
    REFERENCE = list(csv.DictReader(line for line in file if not line.startswith("#")))


@pytest.mark.parametrize("layer", [symbolic, precise, certified, fast])
@pytest.mark.parametrize("quantity", catalog.QUANTITIES.values(), ids=catalog.QUANTITIES)
def test_one_name_and_one_argument_order_in_every_layer(layer, quantity):
    assert quantity.name in layer.__all__
    parameters = inspect.signature(getattr(layer, quantity.name)).parameters.values()
    found = [
        (p.name, None if p.default is p.empty else p.default) for p in parameters if p.kind != p.KEYWORD_ONLY
    ]
    assert found == [(argument.name, argument.default) for argument in quantity.arguments]


@pytest.mark.parametrize("row", REFERENCE, ids=lambda row: f"{row['function']}({row['arguments']})")
def test_reference_values(row):
    name, texts = row["function"], dict(pair.split("=") for pair in row["arguments"].split(";"))
    digits = len(row["value"].split("e")[0].lstrip("-0.").replace(".", "")) - 1
    with mpmath.workdps(60):
        assert abs(getattr(precise, name)(**texts, digits=digits) / mpmath.mpf(row["value"]) - 1) < 10 ** -(
            digits - 1
        )
    doubles = {key: float(text) for key, text in texts.items()}
    reference = getattr(precise, name)(**sampling.exact(doubles), digits=18)
    assert sampling.fast_error(name, doubles, reference) <= catalog.lookup(name).error_budget


def test_the_comparisons_can_fail():
    point = {"x": 9.0, "eps": 1.0}
    value, ball = precise.crest_sf(**point), certified.crest_sf(**point)
    with mpmath.workdps(40):
        assert sampling.fast_error("crest_sf", point, value * (1 + mpmath.mpf("1e-11"))) > 5e-12
        assert not sampling.lies_in_ball(value * (1 + mpmath.mpf("1e-20")), ball, 20)


def test_every_public_name_of_the_package_loads():
    assert all(getattr(symwave, name) for name in symwave.__all__)
    with pytest.raises(AttributeError):
        _ = symwave.nothing


def test_a_prompt_can_complete_every_public_name():
    assert set(symwave.__all__) <= set(dir(symwave))
