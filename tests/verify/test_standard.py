"""The rules of docs/reference/claims.md that all the papers' claims are held to."""

import re
from dataclasses import replace

import pytest

from symwave import DomainError
from symwave._language.reader import Statement
from symwave._language.simulations import STANDARD_ERRORS
from symwave._language.syntax import parse
from symwave._render.reports.finding import details
from symwave.cli import main
from symwave.verify import PAPERS, judge_file
from symwave.verify._claims import run
from symwave.verify._claims.claim_files import load_file
from symwave.verify._claims.printed import FOLDER
from symwave.verify._claims.records import HOLDS, Claim, load_paper
from symwave.verify._claims.run import judge_claim
from symwave.verify._judge.comparisons import printed_decimal

CLAIMS = [claim for paper in PAPERS for claim in load_paper(paper)]
WITH_CORRECTIONS = [each for claim in CLAIMS for each in (claim, claim.correction) if each]
HOLDING = [claim for claim in CLAIMS if claim.statement and claim.on_record in HOLDS]

# These write a paper's formula down, or solve its defining equation, and derive nothing.
RESTATING = {
    *("battjes_cdf", "bonneau_sf", "bretschneider_joint_pdf", "crossing_free_probability"),
    *("double_exponential_cdf", "flat_band_rms_error", "gumbel_plotting_position", "highest_cdf"),
    *("hogben_mean", "hogben_std", "issc_spectrum", "jonswap_enhancement", "jonswap_type_spectrum"),
    *("mitsuyasu_s", "pm_spectrum", "poisson_max_cdf", "poisson_max_sf", "response_peak_sf"),
    *("response_storm_sf", "seasonal_cdf", "steepness_of_wave", "storm_highest_cdf", "tucker_draper_hs"),
    *("weissman_return_limits", "weissman_scale_limits"),
}
# Here the other side is not its formula, but another route to it or a property of it.
MORE_THAN_RESTATED = ("Inclusion and exclusion", "The wind sets both scales")


def claim_at(paper, label, about=""):
    (claim,) = (c for c in load_paper(paper) if c.label == label and c.about.startswith(about))
    return claim


def judged(statement, *where, **more):
    base = Claim(paper="test", label="1", about="", on_record="confirmed", statement=statement, where=where)
    return judge_claim(replace(base, **more))


def sides(claim):
    """Each side as a tree, with its notation and each `at` written out."""
    notation = {}
    for head, body in claim.notation.items():
        name, *parameters = re.findall(r"\w+", head)
        notation[name] = parameters, parse(body)

    def tree(node, scope):
        if node.kind == "group":
            return tree(node.parts[0], scope)
        if node.kind == "name" and node.text in scope:
            return scope[node.text]
        parts = [tree(part, scope) for part in node.parts]
        if node.kind == "call" and node.text == "at":
            return tree(node.parts[0], scope | {node.parts[1].text: parts[2]})
        parameters, body = notation.get(node.text, ((), None))
        if body and node.kind in ("name", "call") and len(parameters) == len(parts):
            return tree(body, scope | dict(zip(parameters, parts, strict=True)))
        return (node.text, node.kind, *(sign.text for sign in node.signs), *parts)

    statement = Statement.split(claim.statement)
    return tree(parse(statement.left), {}), tree(parse(statement.right), {})


def is_circular(claim):
    left, right = sides(claim)
    is_restated = "==" in claim.statement and bool({left[0], right[0]} & RESTATING)
    return left == right or (is_restated and not claim.about.startswith(MORE_THAN_RESTATED))


def test_no_claim_holds_a_definition_against_itself():
    assert [(claim.paper, claim.label, claim.about) for claim in HOLDING if is_circular(claim)] == []


@pytest.mark.parametrize("statement", ["at(f(x), x, a) == (a + 1)^2", "law == (1 - crest_sf(x, 0))^n"])
def test_a_circular_claim_is_noticed(statement):
    notation = {"f(t)": "(t + 1)^2", "law": "highest_cdf(x, n)"}
    assert is_circular(replace(HOLDING[0], statement=statement, notation=notation))


def test_every_printed_figure_has_one_allowance():
    assert {(claim.figure_units, claim.noise) for claim in WITH_CORRECTIONS} == {(1, 1)}
    factors = {formula.partition("*")[0] for claim in CLAIMS for formula in claim.allowed.values()}
    assert factors == {str(STANDARD_ERRORS)}


def test_a_tolerance_is_the_texts_or_is_declared_as_ours():
    for claim in (claim for claim in CLAIMS if claim.tolerance):
        percent = re.search(r"(?:within|less than) (1/2|\d+) ?%", claim.about)
        if percent:
            assert float(claim.tolerance) == float(percent[1].replace("1/2", "0.5")) / 100, claim
        else:
            assert re.search("states no accuracy|tolerance is for", claim.note), claim
            assert float(claim.tolerance) <= 0.1, claim


def test_no_mending_or_guess_hides_in_a_note():
    assert [c.note for c in CLAIMS if re.search(r"\b(is|are) (read as|ignored|taken to be by)", c.note)] == []
    assert [c.label for c in CLAIMS if c.guessed and c.on_record == "refuted"] == []


@pytest.mark.exhaustive
def test_a_figure_that_holds_only_by_its_allowance_has_a_note():
    figures = [c for c in HOLDING if printed_decimal(Statement.split(c.statement)) and not c.note]
    assert len(figures) > 50
    assert [c.about for c in figures if judge_claim(replace(c, figure_units=0)).verdict not in HOLDS] == []


@pytest.mark.parametrize(
    ("figure", "units", "verdict"),
    [("3.14", 0, "proved"), ("3.15", 0, "refuted"), ("3.15", 1, "proved"), ("3.13", 1, "refuted")],
)
def test_the_allowance_for_a_figure(figure, units, verdict):
    assert judged(f"pi == {figure}", figure_units=units).verdict == verdict


def test_a_users_figure_must_round_unless_the_file_says_otherwise(tmp_path):
    path = tmp_path / "claims.toml"
    for line, verdict in (("", "refuted"), ("figure_units = 1", "proved")):
        path.write_text(f'format = 1\n{line}\n[[claim]]\nstatement = "pi == 3.15"\n')
        assert judge_file(path, timeout=600)[0].verdict == verdict


def test_an_unchecked_claim_may_name_its_table():
    claim = replace(claim_at("carter1981", "table-D1", "The errors"), unchecked="illegible")
    assert judge_claim(claim).verdict == "unchecked"


def test_a_guess_confirms_a_table_but_refutes_none():
    right, wrong = (claim for claim in load_paper("battjes1977") if claim.table)
    assert judge_claim(replace(right, guessed="A guess.")).verdict == "confirmed"
    found = judge_claim(replace(wrong, guessed="A guess.", correction=None))
    assert (found.verdict, found.correction) == ("unchecked", None)
    assert sum(cell.status == "undecided" for cell in found.cells) == 6


def test_each_papers_file_opens_as_a_users_does():
    assert sum(len(load_file(path)) for path in FOLDER.glob("*.toml")) == len(CLAIMS)


@pytest.mark.parametrize(("formula", "verdict"), [("1/x", "proved"), ("2/x", "refuted")])
def test_the_correction_of_a_users_table_is_judged(formula, verdict, tmp_path):
    (tmp_path / "t.csv").write_text("x,quantity,printed\n2,y,0.50\n4,y,0.25\n")
    fields = f'table = "t.csv"\ncolumns.y = "x"\ncorrection.columns.y = "{formula}"'
    (tmp_path / "claims.toml").write_text(f"format = 1\n[[claim]]\n{fields}\n")
    (found,) = judge_file(tmp_path / "claims.toml", timeout=600)
    assert (found.verdict, found.correction.verdict) == ("refuted", verdict)


def test_a_guess_beside_a_statement_is_refused_and_not_ignored(tmp_path):
    (tmp_path / "claims.toml").write_text(
        'format = 1\n[[claim]]\nstatement = "1 == 2"\nguessed = "A guess."\n'
    )
    with pytest.raises(DomainError, match="field guessed"):
        load_file(tmp_path / "claims.toml")


def test_digits_are_those_that_were_reached():
    limit = {"limit": "n -> oo", "along": ("1e2", "1e3", "1e4"), "remainder": "n^(-2)"}
    assert judged("ln(1 + 1/n) ~ 1/n", "n > 0", **limit).digits == 4  # 1 / (2 n) is 5e-5
    assert judged("22/7 ~ pi", tolerance="0.01").digits == 3  # 4e-4
    assert judged("pi == 3.14159").digits == 6  # 8e-7
    assert judged("pi > 3").digits > 40
    assert 12 <= judged("highest_moment(2, 3) > 3").digits < 40
    assert judged("2/n^2 ~ 0", "n > 0", **limit).digits == 7  # 2e-8
    assert judged("sin(a)^2 + cos(a)^2 == 1").digits > 40
    assert 12 <= judged("highest_moment(2, 3) == 11/3").digits < 40
    # 1.24 for 1.246, and 1.66 for 1.666
    assert judge_claim(claim_at("battjes1977", "table-jonswap", "Ewing's table: the variance")).digits == 2


def test_every_correction_changes_something_that_is_printed():
    def shown(claim):
        return claim.statement, claim.columns, claim.where, claim.notation, claim.tolerance, claim.remainder

    assert [c.about for c in CLAIMS if c.correction and shown(c) == shown(c.correction)] == []


def test_a_correction_of_the_notation_alone_shows():
    wrong = Claim(paper="test", label="1", about="", on_record="", statement="a == 2", notation={"a": "3"})
    found = judge_claim(replace(wrong, correction=replace(wrong, notation={"a": "1 + 1"})))
    assert "with a = 1 + 1" in [text for _, text in details(found, in_full=False)]


@pytest.mark.parametrize("form", [[], ["--markdown"], ["--json"]])
def test_each_report_shows_what_was_mended(form, monkeypatch, capsys):
    claim = replace(claim_at("clh1956", "1.9", "The slope"), mended="A stray sign is left out.")
    monkeypatch.setattr(run, "load_paper", lambda paper: [claim])
    assert main(["verify", "clh1956", "--workers", "1", *form]) == 0
    assert claim.mended in capsys.readouterr().out
