"""What holds a new quantity together, and what is said when a piece of it is missing."""

import shutil
from collections import Counter
from dataclasses import replace

import mpmath
import pytest
import sampling
import sympy

from symwave import DomainError, catalog, certified, precise, symbolic
from symwave._base.discovery import topics
from symwave._codegen import names
from symwave.certified import _dispatch
from symwave.precise import _driver
from symwave.precise._expressions import settle
from symwave.symbolic._stable import FORMS


def test_the_lists_of_names_are_not_stale():
    for path, text in names.sources().items():
        assert path.read_text(encoding="utf-8") == text, "run python -m symwave._codegen"


def test_no_two_records_share_a_name():
    records = [each for topic in topics(catalog.__name__) for each in getattr(topic, "QUANTITIES", ())]
    assert Counter(record.name for record in records) == Counter(list(catalog.QUANTITIES))


@pytest.mark.parametrize("name", [name for name in catalog.QUANTITIES if name in FORMS])
def test_a_closed_form_is_the_same_in_every_layer_at_its_typical_point(name):
    quantity = catalog.lookup(name)
    exact = quantity._exact(*quantity.example.values())
    ball = getattr(certified, name)(*exact, digits=22)
    value = getattr(precise, name)(*exact, digits=20)
    definition = symbolic.held(name, *map(sympy.Rational, exact)).definition()
    assert sampling.lies_in_ball(value, ball, 20), "the stable form is not the recipe"
    assert sampling.lies_in_ball(settle(definition, {}, 22), ball, 20), "the derivation is not the recipe"
    assert not sampling.lies_in_ball(value * mpmath.mpf("1.000001"), ball, 20)


def test_a_new_quantity_is_exported_once_every_layer_defines_it(tmp_path, monkeypatch):
    new = replace(catalog.lookup("crest_sf"), name="new_sf")
    monkeypatch.setattr(catalog, "QUANTITIES", {**catalog.QUANTITIES, "new_sf": new})
    for layer in names.LAYERS:
        (tmp_path / layer).mkdir()
        shutil.copy(names.PACKAGE / layer / "__init__.py", tmp_path / layer)
    for layer in names.LAYERS:
        with pytest.raises(DomainError, match=f"no module of {layer}/"):
            names.sources(tmp_path)
        (tmp_path / layer / "_new.py").write_text("\ndef new_sf(x, eps): ...\n")
    for text in names.sources(tmp_path).values():
        assert "from ._new import new_sf\n" in text and '    "new_sf",\n' in text
    shutil.copy(tmp_path / "fast" / "_new.py", tmp_path / "fast" / "_twin.py")
    with pytest.raises(DomainError, match="_new and _twin define new_sf"):
        names.sources(tmp_path)


def test_a_missing_piece_is_named(monkeypatch):
    monkeypatch.delitem(_dispatch._RECIPES, "encounter_period")
    monkeypatch.setattr(_driver, "FORMS", {})
    monkeypatch.delattr(symbolic, "encounter_period")
    with pytest.raises(NotImplementedError, match="@recipe"):
        certified.encounter_period("0.1", 50)
    with pytest.raises(NotImplementedError, match="@form"):
        precise.encounter_period("0.1", 50)
    with pytest.raises(NotImplementedError, match="define encounter_period in symbolic/"):
        symbolic.held("encounter_period", "0.1", 50).doit()
