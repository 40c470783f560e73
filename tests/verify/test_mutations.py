"""Every claim that holds is refuted once a sign or a coefficient in it is changed."""

import ast
import re
import zlib
from dataclasses import replace
from decimal import Decimal

import pytest

from symwave._language.reader import Statement
from symwave.verify import PAPERS
from symwave.verify._claims.records import load_paper
from symwave.verify._claims.tables import judge_cells, rows_of
from symwave.verify._judge.spot_check import judge_statement

CLAIMS = [claim for paper in PAPERS for claim in load_paper(paper)]
HOLDING = [claim for claim in CLAIMS if claim.statement and claim.on_record in ("proved", "confirmed")]
HOLDING += [claim.correction for claim in CLAIMS if claim.correction and claim.statement]
TABLES = [each for claim in CLAIMS if claim.table for each in (claim, claim.correction) if each]


def with_last_sign_changed(text):
    """The sign of the last term of the outermost sum is changed: in a series, that is the smallest term."""
    source = text.replace("^", "**")
    node = ast.parse(source, mode="eval").body
    while isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult | ast.Div):
        node = node.right if isinstance(node.op, ast.Mult) else node.left
    if not (isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub)):
        return None
    start, end = node.left.end_col_offset, node.right.col_offset
    return source[:start] + source[start:end].translate(str.maketrans("+-", "-+")) + source[end:]


def mutated(claim):
    statement = Statement.split(claim.statement)
    left, relation, right = statement.left, statement.relation, statement.right
    if relation not in ("==", "~"):
        return f"-({left}) {relation} -({right})"
    if re.fullmatch(r"-?\d*\.\d+", right) and relation == "==":
        # The value may be a unit above the figure, and the changed figure a unit above the value.
        unit = Decimal(1).scaleb(Decimal(right).as_tuple().exponent)
        return f"{left} == {Decimal(right) + 3 * unit:f}"
    if right == "0":
        return f"{left} {relation} 1"
    if claim.tolerance:
        return f"{left} ~ (1 + 3*{claim.tolerance})*({right})"
    factor = "1.000001" if relation == "==" else "-1"
    return f"{left} {relation} {with_last_sign_changed(right) or f'{factor}*({right})'}"


def name(claim):
    return f"{claim.paper} {claim.label} {claim.about}"


def sampled(claims, share):
    """One claim in `share`, chosen by its name. `pytest -m exhaustive` runs the others."""
    return [
        pytest.param(claim, marks=[pytest.mark.exhaustive] * bool(zlib.crc32(name(claim).encode()) % share))
        for claim in claims
    ]


@pytest.mark.parametrize("claim", sampled(HOLDING, 10), ids=name)
def test_a_changed_statement_is_refuted(claim):
    judgement = judge_statement(replace(claim, statement=mutated(claim)))
    assert judgement.verdict == "refuted", judgement


@pytest.mark.parametrize("claim", TABLES, ids=name)
def test_a_changed_column_is_off(claim):
    for column, formula in claim.columns.items():
        legible = [row for row in rows_of(claim) if row["quantity"] == column and row["printed"]]
        largest = max(legible, key=lambda row: abs(float(row["printed"])))
        (cell,) = judge_cells(replace(claim, columns={column: f"-({formula})"}), [largest])
        assert cell.status == "off", cell


def test_the_mutations_are_what_they_claim_to_be():
    assert with_last_sign_changed("2*t*(1 + a/t - (b - c)/t^2)") == "2*t*(1 + a/t + (b - c)/t**2)"
    assert mutated(replace(HOLDING[0], statement="x == 0.490")) == "x == 0.493"
