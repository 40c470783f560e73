"""The HTML that notebooks show."""

from dataclasses import fields, replace
from xml.etree import ElementTree

import numpy as np
import pytest

import symwave
from symwave import catalog, estimators
from symwave.tables import Table
from symwave.verify import Cell, Finding, Judgement, Witness
from symwave.verify._findings import Findings

MARKUP = "<b onclick='x'>$a$ & \\(b\\)</b>"
_TAGS = {"div", "p", "strong", "span", "table", "thead", "tbody", "tr", "th", "td", "ul", "li"}


def rows(result):
    """The text of each row and item. The page must be well formed, and hold only our own elements."""
    page = ElementTree.fromstring(result._repr_html_())
    assert {element.tag for element in page.iter()} <= _TAGS
    assert all(piece in "$\\" or not {"$", "\\"} & set(piece) for piece in page.itertext())
    found = [["".join(cell.itertext()) for cell in row] for row in page.iter("tr")]
    return found + [["".join(item.itertext())] for item in page.iter("li")]


def table(cells):
    names = tuple(f"q{column}" for column in range(1, len(cells[0])))
    return Table(
        arguments=(MARKUP,), quantities=names, digits=5, certified=False, symwave_version="", rows=cells
    )


def test_judgements_and_findings():
    witness = Witness(point={"a": "-1"}, left="1", right="-1")
    judgement = Judgement(statement=MARKUP, verdict="refuted", reason="why", witness=witness)
    assert rows(judgement) == [
        ["refuted", MARKUP],
        ["because", "why"],
        ["witness", "a = -1: left 1, right -1"],
    ]
    cell = Cell(quantity="q", point={"n": "2"}, printed=MARKUP, computed="1.5", status="off")
    finding = Finding(
        **{each.name: getattr(judgement, each.name) for each in fields(judgement)} | {"cells": (cell,)},
        **dict.fromkeys(("paper", "label", "about", "note", "on_record"), MARKUP),
        notation={MARKUP: MARKUP},
        as_on_record=True,
        correction=replace(judgement, statement="mended", verdict="proved"),
        scan_damage=True,
    )
    assert ["correction", "mended"] in rows(finding) and ["", "proved: why"] in rows(finding)
    assert ["", f"q at n = 2: {MARKUP} should be 1.5"] in rows(finding)
    # A long list is cut short, so what fails must come before it.
    proved = [replace(finding, verdict="proved")] * 50
    many = rows(Findings([*proved, finding, *proved]))
    assert many[1] == [MARKUP, "101", "100", "0", "1", "0", "0"] and many[2] == ["text", MARKUP]
    assert rows(Findings()) == []


def test_a_table_keeps_its_digits_and_a_huge_one_is_cut():
    long = "1." + "23" * 499 + "e-300"
    assert rows(table((("1", long),))) == [[MARKUP, "q1"], ["1", long]]
    huge = table(tuple((str(row),) * 50 for row in range(10_000)))
    shown = rows(huge)
    assert (len(shown), len(shown[0]), shown[-1][0], shown[0][-1]) == (32, 21, "9999", "q49")
    assert "30 of 10,000 rows" in huge._repr_html_()


def test_quantities_seas_and_fits():
    for quantity in catalog.QUANTITIES.values():
        assert rows(quantity)[0][0] == quantity.arguments[0].name
    sea = symwave.seastate(4, tp=9)
    laws = (sea.highest_crest, sea.highest_wave, sea.second_order_crest, sea.forristall_wave)
    assert ["Mean", *(f"{law.mean:.2f} m" for law in laws)] in rows(sea)
    assert rows(replace(sea, warnings=(MARKUP,)))[0] == ["Warning:", MARKUP]
    sample = np.random.default_rng(0).gumbel(size=(50, 20))
    fit = estimators.gumbel_fit(sample[0])
    assert rows(fit) == [["location", f"{fit.location:.6g}"], ["scale", f"{fit.scale:.6g}"]]
    assert ["scale", "array of shape (50,)"] in rows(estimators.weissman_fit(sample, k=5))


def test_an_audit():
    audit = symwave.audit(lambda x, eps: 0.5, "crest_sf", points=10)
    assert rows(replace(audit, function=MARKUP, reason=MARKUP))
    place = ", ".join(f"{name} = {value!r}" for name, value in audit.worst[0].point.items())
    assert any(row[0].startswith(f"{place}: 0.5, not ") for row in rows(audit))


@pytest.mark.exhaustive
def test_measurements_through_ipython():
    formatter = pytest.importorskip("IPython.core.formatters").DisplayFormatter()
    record = symwave.record(np.random.default_rng(0).normal(size=2000), rate=2)
    extremes = symwave.extremes(symwave.data.example_series())
    assert rows(replace(record, source=MARKUP, warnings=(MARKUP,)))[0] == ["Warning:", MARKUP]
    assert [MARKUP] in rows(replace(record, notes=(MARKUP,)))
    assert [MARKUP] in rows(replace(extremes, warnings=(MARKUP,)))
    assert any(f"{extremes.estimates[0].value:.2f}" in row for row in rows(extremes))
    for result in (record, extremes, symwave.verify.judge_papers(symwave.verify.PAPERS[0])):
        assert formatter.format(result)[0]["text/html"] == result._repr_html_()
