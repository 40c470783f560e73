"""Weissman's estimators on symbols and exact numbers, and the claims of Challenor 1982."""

from dataclasses import replace

import pytest
import sympy
from scipy import stats
from sympy import Integral, Rational

from symwave import symbolic
from symwave._errors import DomainError
from symwave.precise._expressions import settle
from symwave.symbolic._steps import derive
from symwave.verify._claims.records import load_paper
from symwave.verify._claims.run import judge_claim


def test_exact_numbers_in_any_order():
    data = symbolic.weissman_statistics([2, "7.5", 1, 5, 3], 3)
    assert symbolic.weissman_scale(*data) == Rational(13, 4)
    assert symbolic.weissman_location(*data, unbiased=False) == 3 + Rational(13, 6) * sympy.log(3)


def test_a_symbolic_k():
    x, k = sympy.IndexedBase("X"), sympy.Symbol("k", integer=True, positive=True)
    scale = symbolic.weissman_scale(*symbolic.weissman_statistics(x, k))
    assert sympy.expand(scale.subs(k, 3).doit()) == (x[1] + x[2]) / 2 - x[3]


@pytest.mark.parametrize(("w", "k", "period"), [(-3, 3, 2), ("0.5", 2, "0.3")])
def test_the_definition_has_the_value_of_the_pivot_law(w, k, period):
    law = symbolic.weissman_pivot_cdf(w, k, period)
    assert abs(settle(law.rewrite(Integral), {}, 20) / law.evalf(25) - 1) < 1e-15


def test_closed_forms_against_scipy():
    assert float(symbolic.weissman_pivot_cdf(0, 3, "0.5").doit()) == pytest.approx(
        stats.poisson.cdf(2, 2), 1e-14
    )
    assert float(symbolic.weissman_scale_pivot_pdf(7, 6)) == pytest.approx(stats.chi2.pdf(7, 10), 1e-14)
    assert float(symbolic.weissman_kth_pdf(-1, 6)) == pytest.approx(stats.loggamma.pdf(1, 6), 1e-14)


@pytest.mark.parametrize(
    ("values", "k", "words"),
    [
        ([1, 2], 3, "at least 3"),
        ([4, 4, 1], 2, "all equal"),
        ([1, 2, float("nan")], 2, "values"),
        ([1, 2, 3], 1, "k must"),
        ("123", 2, "sequence"),
    ],
)
def test_refusals(values, k, words):
    with pytest.raises(DomainError, match=words):
        symbolic.weissman_statistics(values, k)


def test_the_chain_ends_in_the_quantile():
    assert derive("weissman_pivot_ppf", 2)[-1].left.name == "weissman_pivot_ppf"


@pytest.mark.exhaustive
def test_each_claim_is_as_on_record():
    findings = [judge_claim(claim) for claim in load_paper("challenor1982")]
    assert [finding.about for finding in findings if not finding.as_on_record] == []
    cells = [cell for finding in findings for cell in finding.cells]
    off = [
        (cell.point.get("period"), cell.point["k"], float(cell.point["p"]))
        for cell in cells
        if cell.status == "off"
    ]
    assert (len(cells), len(off), sum(cell.status == "noise" for cell in cells)) == (324, 13, 0)
    assert ("100", "35", 0.1) in off


def test_a_changed_claim_fails():
    (claim,) = (
        claim for claim in load_paper("challenor1982") if claim.about == "The unbiased estimator of A"
    )
    assert judge_claim(replace(claim, statement=claim.statement.replace("- E", "+ E"))).verdict == "refuted"
