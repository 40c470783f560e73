"""The thorough judge on formulas with known answers. `-m exhaustive` runs all of them."""

import random

import pytest
from corpus import FORMULAS, HELD_OUT, judged

ALLOWED = {"proved": {"proved"}, "true": {"proved", "confirmed"}, "false": {"refuted"}}
USUAL = random.Random(5).sample(FORMULAS[:285], 8)  # quick ones, which stay as the corpus grows


@pytest.mark.parametrize(
    "formula",
    [pytest.param(f, marks=() if f in USUAL else pytest.mark.exhaustive, id=f.statement) for f in FORMULAS]
    + [pytest.param(f, marks=pytest.mark.exhaustive, id=f.statement) for f in HELD_OUT],
)
def test_verdict(formula):
    judgement = judged(formula.statement, **formula.options)
    assert judgement.verdict in ALLOWED[formula.answer], str(judgement)
    assert (judgement.witness is not None) == (formula.answer == "false")


def test_the_corpus_has_a_hundred_of_each():
    false = sum(formula.answer == "false" for formula in FORMULAS)
    assert min(false, len(FORMULAS) - false) >= 100
