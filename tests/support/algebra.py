"""The prover with no search to catch a mistake, and the mutations that try it."""

import math
import re

from flint import arb

from symwave import DomainError
from symwave.verify._claims.records import Claim
from symwave.verify._judge.trials import FAILS
from symwave.verify._prover.statements import proof_of_equation
from symwave.verify._search.counterexample import Clock, Search
from symwave.verify._search.problem import Problem

SWAPS = {" + ": " - ", " - ": " + ", "sin(": "cos(", "cosh(": "sinh(", "besselj(": "besseli(", "(-": "("}


def claim(statement, where="", **more):
    return Claim(paper="", label="", about="", on_record="", statement=statement, where=(where,), **more)


def proof(statement, where=""):
    """By our own methods, with no search to catch a mistake."""
    return proof_of_equation(Problem(claim(statement, where)))


def is_seen_to_fail(statement, where):
    outcomes = Search(Problem(claim(statement, where)), Clock(120, math.inf)).in_core()
    return any(o.status == FAILS and all(isinstance(value, arb) for value in o.values[0]) for o in outcomes)


def mutations(statement, where):
    """Some of these are still true."""
    for found in re.finditer("|".join([r"(?<![\w.])\d+", *map(re.escape, SWAPS)]), statement):
        new = SWAPS.get(found[0]) or str(int(found[0]) + 1)
        yield statement[: found.start()] + new + statement[found.end() :], where
    conditions = re.split(r", (?![a-z] integer)", where) if where else []
    for dropped in conditions:
        yield statement, ", ".join(each for each in conditions if each != dropped)


def assert_sound(statement, where):
    try:
        is_proved = proof(statement, where)
    except DomainError:
        return
    assert not (is_proved and is_seen_to_fail(statement, where)), (statement, where)
