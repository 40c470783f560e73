"""The papers' claims are confirmed at a few points. Here each gets the search that a user's formula gets."""

import math
from dataclasses import replace

import pytest

from symwave.verify._claims.records import HOLDS, PAPERS, load_paper
from symwave.verify._judge.spot_check import judge_statement
from symwave.verify._search.full_check import judgements

# No share of a day runs out, so the counts of points and digits alone decide what is tried.
A_DAY = 86_400
STATEMENTS = [
    claim for paper in PAPERS for claim in load_paper(paper) if claim.statement and not claim.unchecked
]
CONFIRMED = [claim for claim in STATEMENTS if claim.on_record == "confirmed"]
CORRECTIONS = [claim.correction for claim in STATEMENTS if claim.correction]


def searched(claim):
    """The first verdict, which follows the search. Later ones add sympy's attempts, which may never end."""
    return next(found for found in judgements(claim, A_DAY, math.inf) if found.reason)


@pytest.mark.exhaustive
@pytest.mark.parametrize("claim", CONFIRMED + CORRECTIONS, ids=lambda claim: f"{claim.paper} {claim.label}")
def test_the_claim_survives_the_full_search(claim):
    found = searched(claim)
    assert found.verdict in HOLDS, str(found)


def test_the_search_refutes_what_a_few_points_confirm():
    claim = replace(CONFIRMED[0], statement="abs(x - 50) == 50 - x", where=("x > 0",), notation={})
    claim = replace(claim, tolerance="", limit="", along=(), remainder="")
    assert (judge_statement(claim).verdict, searched(claim).verdict) == ("confirmed", "refuted")
