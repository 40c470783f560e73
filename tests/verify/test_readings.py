"""Notes on a reading that may not be what was meant."""

import json

import pytest
from corpus import judged

from symwave.cli import main
from symwave.verify._claims.records import Claim
from symwave.verify._findings import Witness
from symwave.verify._search.problem import Problem
from symwave.verify._search.readings import reading_notes

FAILED = Witness(point={"x": "0.5"}, left="1.4142", right="1.414")
NOT_REAL = Witness(point={"x": "-1"}, left="not real", right="1")


def notes(statement, where, witness):
    claim = Claim(paper="", label="", about="", on_record="", statement=statement, where=(where,))
    return reading_notes(Problem(claim), witness)


@pytest.mark.parametrize(
    ("statement", "where", "witness", "words"),
    [
        ("I^2 >= 0", "", None, "I is read as a real variable"),
        ("abs(exp(i*x)) > 0", "", None, "imaginary unit"),
        ("e^x*e^y == e^(x + y)", "", None, "The constant is exp(1)"),
        ("ln(E) == 1", "E > 0", FAILED, "The constant is exp(1)"),
        ("gamma + 1 > gamma", "", None, "EulerGamma"),
        ("integral(exp(-x), x, 0, Inf) <= 1", "", None, "Infinity is oo"),
        ("x^2 == x", "x ∈ (0, 1)", None, "lists two values. An interval is written as 0 < x < 1"),
        ("a > 0", "a in (1/2, 3)", None, "1/2 < a < 3"),
        ("x^2 == x", "x in [0, 1]", FAILED, "x in {0, 1}"),
        ("0.5 + sin(x)/100 == 0.5", "", None, "may be off by 0.05"),
        ("-1.20e-7 == x", "x = 2", None, "off by 5e-10. For the exact number, write (-1.20e-7)"),
        ("(a + b)^2 >= 2*ab", "", None, "A product is written a*b"),
        ("N == n", "", FAILED, "two variables"),
        ("ε == epsilon", "", None, "two variables"),
        ("2**3**2 == 512", "", None, "2^(3**2)"),
        ("x^1/2 <= x", "x > 0", None, "(x^1)/2"),
        ("log(100) == 2", "", FAILED, "log10"),
        ("sin(30) == 1/2", "", FAILED, "radians"),
        ("elliptic_k(x) == 1", "", FAILED, "modulus"),
        ("x/2*pi == 1", "", FAILED, "/(2*pi)"),
        ("x^(1/3) == 1", "", NOT_REAL, "principal value"),
        ("sqrt(2)*x == 1.414*x", "", FAILED, "is exact"),
    ],
)
def test_a_doubtful_reading_gets_one_note(statement, where, witness, words):
    (note,) = notes(statement, where, witness)
    assert words in note


@pytest.mark.parametrize(
    ("statement", "where", "witness"),
    [
        ("I^2 >= 0", "I > 0", None),
        ("sum(i, i, 1, n) == n", "", FAILED),
        ("sum(k, k, 1, j) == j", "", FAILED),
        ("jonswap_spectrum(f, 1, 1, gamma) >= 0", "", None),
        ("x^2 == x", "x in {0, 1}", FAILED),
        ("x^2 <= x", "x in [0, 1]", None),
        ("x^2 == x", "x in (0, 1]", FAILED),
        ("x > 0", "x in (1, 2, 3)", None),
        ("pi == 3.14", "", None),
        ("x/x == (1.0)", "", None),
        ("x^2/2 + log(x) > 0", "x > 1", None),
        ("log(x, 2) == 0.125*x", "", Witness(point={"x": "1"}, left="0", right="0.125")),
    ],
)
def test_a_plain_reading_gets_none(statement, where, witness):
    assert notes(statement, where, witness) == []


def test_a_note_leaves_the_meaning_alone():
    found = judged("x^2 == x", where="x ∈ (0, 1)")
    assert found.verdict == "confirmed" and "lists two values" in str(found)


def test_a_note_reaches_json(capsys):
    main(["check", "I*I == I^2", "--json", "--timeout", "600"])
    assert "imaginary unit" in json.loads(capsys.readouterr().out)["notes"][0]
