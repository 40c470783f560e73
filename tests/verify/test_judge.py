from dataclasses import replace

import pytest

from symwave import DomainError
from symwave.verify import judge_papers
from symwave.verify._claims import tables
from symwave.verify._claims.records import Claim, load_paper
from symwave.verify._claims.run import judge_claim
from symwave.verify._judge import trials

LIMIT = {"limit": "n -> oo", "along": ("1e2", "1e3", "1e4")}


def judged(statement, *where, **more):
    claim = Claim(
        paper="test", label="1", about="", on_record="proved", statement=statement, where=where, **more
    )
    return judge_claim(claim)


@pytest.mark.parametrize(
    ("statement", "where", "more", "verdict"),
    [
        ("(a + 1)^2 == a^2 + 2*a + 1", (), {}, "proved"),
        ("sqrt(a^2) == a", ("a > 0",), {}, "proved"),
        ("sqrt(a^2) == a", (), {}, "refuted"),
        ("sin(a)^2 + cos(a)^2 == 1", (), {}, "proved"),
        ("a^k*a == a^(k + 1)", ("k in (1, 2)",), {}, "proved"),
        ("crest_sf(a, 0.5) + crest_cdf(a, 0.5) == 1 + 1e-12", (), {}, "refuted"),
        ("gumbel_moment(3) == 5.4449", (), {}, "proved"),
        ("gumbel_moment(3) == 5.4448", (), {}, "refuted"),
        ("exp(a) > 1", ("a > 0",), {}, "proved"),
        ("exp(a) > 1", ("a >= -0.001",), {}, "refuted"),
        ("sin(a) ~ a", ("0 < a <= 0.2",), {"tolerance": "0.01"}, "proved"),
        ("sin(a) ~ a", ("0 < a <= 0.25",), {"tolerance": "0.01"}, "refuted"),
        ("ln(1 + 1/n) ~ 1/n", ("n > 0",), {**LIMIT, "remainder": "n^(-2)"}, "proved"),
        ("ln(1 + 1/n) ~ 1/n", ("n > 0",), {**LIMIT, "remainder": "n^(-3)"}, "refuted"),
        ("ln(a) == ln(abs(a))", ("a < 0",), {}, "undecided"),
        ("highest_mean(n) > 0", ("0 < n < 1",), {}, "undecided"),
    ],
)
def test_verdicts(statement, where, more, verdict):
    finding = judged(statement, *where, **more)
    assert finding.verdict == verdict
    assert finding.as_on_record == (verdict == "proved")
    assert (finding.witness is not None) == (verdict == "refuted")


def test_a_witness_gives_both_values():
    witness = judged("sqrt(a^2) == a").witness
    assert (witness.point, witness.left, witness.right) == ({"a": "-0.6"}, "0.6", "-0.6")


def test_one_route_alone_refutes_nothing(monkeypatch):
    honest = trials.first_route
    monkeypatch.setattr(trials, "first_route", lambda side, *rest: honest(side, *rest) + side.is_Add)
    finding = judged("(a + 1)^2 == a^2 + 2*a + 1")
    assert finding.verdict == "undecided"
    assert "second route" in finding.reason


def test_one_route_alone_marks_no_cell_off(monkeypatch):
    (claim,) = (c for c in load_paper("cartwright1958") if c.label == "table-1" and c.cells_off)
    honest = tables.second_route
    monkeypatch.setattr(tables, "second_route", lambda *arguments: honest(*arguments) * 2)
    assert judge_claim(claim).verdict == "undecided"


def test_noise_and_sampling_error_widen_what_a_cell_may_be():
    (claim,) = (c for c in load_paper("cartwright1958") if c.label == "table-1" and c.cells_off)
    assert [cell.printed for cell in judge_claim(claim).cells if cell.status == "off"] == ["0.302"]
    assert [
        cell.printed for cell in judge_claim(replace(claim, noise=6)).cells if cell.status == "noise"
    ] == ["0.302"]
    assert judge_claim(replace(claim, allowed={"D_exact": "0.005"})).verdict == "confirmed"


def test_a_correction_that_fails_is_not_as_on_record():
    wrong = Claim(paper="test", label="1", about="", on_record="refuted", statement="2 == 3")
    assert judge_claim(replace(wrong, correction=replace(wrong, statement="2 == 2"))).as_on_record
    assert not judge_claim(replace(wrong, correction=replace(wrong, statement="2 == 4"))).as_on_record


@pytest.mark.parametrize(
    "text",
    [
        "a.real",
        "a[0]",
        "'a'",
        "u'1'",
        "(lambda: 1)()",
        "__import__(a)",
        "open(a)",
        "[b for b in a]",
        "2 a",
        "a % 2",
        "1" * 3000,
    ],
)
def test_text_is_never_run(text):
    with pytest.raises(DomainError):
        judged(f"{text} == 1")


def test_names_that_sympify_would_bind_are_variables():
    assert judged("N + S + E + I == I + E + S + N").points[0].keys() == {"N", "S", "E", "I"}


def test_a_bound_variable_captures_nothing():
    notation = {"f(a)": "integral(a*x, x, 0, 1)"}
    assert judged("integral(f(x), x, 0, 1) == 1/4", notation=notation).verdict == "proved"


def test_an_unknown_paper_gets_a_suggestion():
    with pytest.raises(DomainError, match="did you mean clh1956"):
        judge_papers("clh1965")
