"""The formulas of tests/verify/*.txt, and the thorough judge without a process of its own."""

import math
from pathlib import Path
from typing import NamedTuple

from symwave.verify._bounds.claims import THOROUGH, attempted
from symwave.verify._claims.records import Claim
from symwave.verify._search.compound import judgements
from symwave.verify._search.problem import Problem

# Long enough that no share of it runs out on a slow machine.
TIMEOUT = 120


class Formula(NamedTuple):
    answer: str
    statement: str
    options: dict[str, str]


def _formula(line):
    answer, statement, *options = line.split(" ; ")
    return Formula(answer, statement, dict(option.split(" ", 1) for option in options))


def _formulas(name):
    lines = (Path(__file__).parents[1] / "verify" / name).read_text(encoding="utf-8").splitlines()
    return [_formula(line) for line in lines if line and not line.startswith("#")]


FORMULAS, HELD_OUT = _formulas("formulas.txt"), _formulas("held_out.txt")
HARD_TO_FIND = _formulas("hard_to_find.txt")


def judged(statement, where="", tol="", timeout=TIMEOUT, **more):
    """Only processor time limits its steps, so a busy machine changes nothing."""
    claim = Claim(
        paper="", label="", about="", on_record="", statement=statement, where=(where,), tolerance=tol, **more
    )
    *_, last = judgements(claim, timeout, math.inf)
    return last


def inequalities(name):
    """Each has a statement, its conditions and perhaps a tolerance."""
    lines = (Path(__file__).parents[1] / "verify" / name).read_text(encoding="utf-8").splitlines()
    return [tuple(part.strip() for part in line.split("|")) for line in lines if line and line[0] != "#"]


def bounded(statement, where="", tol="", work=THOROUGH):
    """The prover of bounds alone, with no search to refute a claim first."""
    claim = Claim(
        paper="", label="", about="", on_record="", statement=statement, where=(where,), tolerance=tol
    )
    return attempted(Problem(claim), work)
