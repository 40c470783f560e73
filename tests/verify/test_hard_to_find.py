"""Failures in a narrow strip, at a corner, at a resonance or in a tiny tail, and their true neighbours."""

import math

import mpmath
import pytest
from corpus import HARD_TO_FIND, TIMEOUT

from symwave.verify._claims.records import HOLDS, Claim
from symwave.verify._search.full_check import judgements

QUICK = ("integral(exp(t*x)", "integral(sin(3*m*x)", "sum(cos(2*pi*k*m/97)", "sum(1/k!", "abs(sin(pi*n")


def verdict(statement, where=""):
    """The judgement, without waiting for a repair."""
    claim = Claim(paper="", label="", about="", on_record="", statement=statement, where=(where,))
    for found in judgements(claim, TIMEOUT, math.inf):
        if found.verdict == "refuted":
            break
    return found


@pytest.mark.parametrize(
    "formula",
    [
        pytest.param(f, marks=() if f.statement.startswith(QUICK) else pytest.mark.exhaustive, id=f.statement)
        for f in HARD_TO_FIND
    ],
)
def test_verdict(formula):
    found = verdict(formula.statement, **formula.options)
    assert found.verdict in (("refuted",) if formula.answer == "false" else HOLDS), str(found)


@pytest.mark.parametrize("end", [pytest.param(15, marks=pytest.mark.exhaustive), 100])
def test_the_gap_is_the_tail(end):
    found = verdict(f"3*integral(x*exp(-x^2), x, 0, {end}) == 3/2")
    gap = mpmath.mpf(found.reason.rpartition(" ")[2])
    assert abs(gap / (-1.5 * mpmath.exp(-(end**2))) - 1) < 0.005


def test_a_witness_of_divergence_lies_in_the_strip():
    found = verdict("integral(x^(a - 1), x, 0, 1) == 1/a", "a > -1e-5")
    assert -1e-5 < float(found.witness.point["a"]) < 0 and found.witness.left == "oo"


@pytest.mark.exhaustive
def test_a_tail_out_of_reach_forbids_a_pass():
    found = verdict("integral(highest_pdf(x, 100.5, 0.5), x, -oo, 90) == 1")
    assert found.verdict == "refuted" or (found.verdict == "undecided" and "tail" in found.reason)


@pytest.mark.parametrize(
    ("statement", "is_true"),
    [
        ("sum((-1)^(k + 1)/k^0.005, k, 1, oo) == (1 - 2^0.995)*zeta(0.005)", True),
        ("sum((-1)^(k + 1)*k^0.005, k, 1, oo) == (1 - 2^1.005)*zeta(-0.005)", False),
        ("integral(sin(x)/x^0.005, x, 0, oo) == gamma(0.995)*cos(pi/400)", True),
        ("integral(sin(x), x, -oo, 0) == -1", False),
        ("at(diff(piecewise(abs(x)^1.001*ln(abs(x)), x != 0, 0), x), x, 0) == 0", True),
        ("at(diff(piecewise(x*ln(abs(x)), x != 0, 0), x), x, 0) == 0", False),
        ("at(diff(abs(x) - abs(x)^1.5, x), x, 0) == 0", False),
    ],
)
def test_what_dies_out_very_slowly_is_not_taken_to_last(statement, is_true):
    assert (verdict(statement).verdict != "refuted") == is_true
