"""What holds a new quantity together, and what is said when a piece of it is missing."""

from collections import Counter
from dataclasses import replace

import mpmath
import pytest
import sampling
import sympy

from symwave import catalog, certified, fast, precise, symbolic
from symwave._base.discovery import topics
from symwave._codegen import _NOTICE, compiled, docstrings, names, public
from symwave.catalog._shared import checked_values
from symwave.certified import _dispatch
from symwave.precise import _driver
from symwave.precise._expressions import settle
from symwave.symbolic import _held
from symwave.symbolic._stable import FORMS


def quick_example(quantity):
    return float(getattr(fast, quantity.name)(*map(float, quantity.example.values())))


def test_the_public_functions_and_the_kernels_are_not_stale(monkeypatch):
    monkeypatch.setattr(docstrings, "example_value", quick_example)
    for path, text in (names.sources() | public.sources(_NOTICE) | compiled.sources(_NOTICE)).items():
        assert path.read_text(encoding="utf-8") == text, "run python -m symwave._codegen"


def test_no_two_records_share_a_name():
    records = [each for topic in topics(catalog.__name__) for each in getattr(topic, "QUANTITIES", ())]
    assert Counter(record.name for record in records) == Counter(list(catalog.QUANTITIES))


@pytest.mark.parametrize("name", [name for name in catalog.QUANTITIES if name in FORMS])
def test_a_closed_form_is_the_same_in_every_layer_at_its_typical_point(name):
    quantity = catalog.lookup(name)
    exact = checked_values(quantity, *quantity.example.values())
    ball = getattr(certified, name)(*exact, digits=22)
    value = getattr(precise, name)(*exact, digits=20)
    definition = symbolic.held(name, *map(sympy.Rational, exact)).definition()
    assert sampling.lies_in_ball(value, ball, 20), "the stable form is not the recipe"
    assert sampling.lies_in_ball(settle(definition, {}, 22), ball, 20), "the derivation is not the recipe"
    assert not sampling.lies_in_ball(value * mpmath.mpf("1.000001"), ball, 20)


def test_a_new_record_gets_a_function_in_every_layer(monkeypatch):
    records = {"new_sf": replace(catalog.lookup("crest_sf"), name="new_sf", formula="exp(-x)")}
    monkeypatch.setattr(docstrings, "example_value", lambda quantity: 0.5)
    monkeypatch.setattr(catalog, "QUANTITIES", records)
    monkeypatch.setattr(public, "QUANTITIES", records)
    for text in public.sources("").values():
        assert "\ndef new_sf(x: " in text and '("new_sf", x, eps' in text
    for text in names.sources().values():
        assert "from ._public import new_sf\n" in text and '    "new_sf",\n' in text


def test_a_missing_piece_is_named(monkeypatch):
    monkeypatch.delitem(_dispatch._RECIPES, "encounter_period")
    monkeypatch.setattr(_driver, "FORMS", {})
    monkeypatch.delitem(_held._DEFINITIONS, "encounter_period")
    with pytest.raises(NotImplementedError, match="@recipe"):
        certified.encounter_period("0.1", 50)
    with pytest.raises(NotImplementedError, match="@form"):
        precise.encounter_period("0.1", 50)
    with pytest.raises(NotImplementedError, match="@defines"):
        symbolic.held("encounter_period", "0.1", 50).doit()
