"""What every function promises: its signature, its radius, exact values, refusals, and no side effects."""

import csv
import inspect
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import mpmath
import pytest
from flint import arb, ctx

from symwave import DomainError, PrecisionError, catalog, certified
from symwave.catalog._shared import checked_values
from symwave.certified import _dispatch
from symwave.certified._calculus import quadrature

with (Path(__file__).parents[1] / "reference_values.csv").open(newline="") as file:
    ROWS = [tuple(row.values()) for row in csv.DictReader(line for line in file if not line.startswith("#"))]


def agrees(name, arguments, text):
    digits = len(text.split("e")[0].lstrip("-0.").replace(".", "")) - 1
    value = getattr(certified, name)(**dict(pair.split("=") for pair in arguments.split(";")), digits=digits)
    with ctx.workdps(80):
        return abs(value / arb(text) - 1) < 2 * arb(10) ** -digits


@pytest.mark.parametrize(("name", "arguments", "text"), ROWS)
def test_reference_values(name, arguments, text):
    assert agrees(name, arguments, text)


def test_a_wrong_reference_value_is_noticed():
    name, arguments, text = next(row for row in ROWS if row[0] == "highest_moment")
    assert not agrees(name, arguments, text[:-2] + str((int(text[-2]) + 5) % 10) + text[-1])


@pytest.mark.parametrize("name", certified.__all__)
def test_signature_radius_and_side_effects(name):
    function, quantity = getattr(certified, name), catalog.lookup(name)
    *parameters, digits = inspect.signature(function).parameters.values()
    assert [(p.name, None if p.default is p.empty else p.default) for p in parameters] == [
        (a.name, a.default) for a in quantity.arguments
    ]
    assert (digits.name, digits.kind, digits.default) == ("digits", digits.KEYWORD_ONLY, 30)
    assert function.__doc__

    values = list(quantity.example.values())
    before = ctx.prec, ctx.cap, mpmath.mp.prec
    rough, fine = (
        function(*values, digits=1),
        certified._dispatch.enclose(name, checked_values(quantity, *values), 20),
    )
    assert (ctx.prec, ctx.cap, mpmath.mp.prec) == before
    assert rough.rad() * 10 < abs(rough) and fine.rad() * 10**20 < abs(fine)
    assert rough.overlaps(fine)


@pytest.mark.parametrize(
    ("name", "arguments", "expected"),
    [
        ("crest_pdf", (0, 0), 0),
        ("crest_cdf", (-1, 0), 0),
        ("crest_sf", (-1, 0), 1),
        ("crest_ppf", (0, 0), 0),
        ("crest_ppf", (0, "1e-30"), arb.neg_inf()),
        ("crest_ppf", (1, 0), arb.pos_inf()),
        ("crest_isf", (1, 0), 0),
        ("crest_isf", (0, 1), arb.pos_inf()),
        ("crest_ppf", (0.1, 0.6), 0),
        ("crest_isf", (0.9, 0.6), 0),
        ("crest_moment", (7, 1), 0),
        ("crest_top_mean", (1, 1), 0),
        ("highest_pdf", (0, 1), 0),
        ("highest_cdf", (0, 2.5, 0, 2), 0),
        ("highest_sf", (-3, 2.5), 1),
        ("highest_ppf", (0.5, 199, 1, 100), 0),
        ("highest_ppf", (Fraction(6, 10) ** 3, 1.5, 0.96), 0),  # F(0) = 0.6^2
        ("highest_isf", (1, 5, 0.5), arb.neg_inf()),
        ("highest_moment", (0, 5, 0.5), 1),
        ("highest_moment", (3, 5, 1, 3), 0),
        ("highest_mean", (1, 1), 0),
        ("highest_mode", (3, 1, 2), 0),
        ("gumbel_moment", (0,), 1),
    ],
)
def test_exact_values(name, arguments, expected):
    assert getattr(certified, name)(*arguments) == expected


def test_nearly_zero_is_not_zero():
    shift = Fraction(1, 10**200)
    assert certified.crest_ppf(Fraction(1, 10) + shift, 0.6) > 0
    assert certified.crest_ppf(Fraction(1, 10) - shift, 0.6) < 0
    assert certified.highest_mode(3 + shift, 1, 2) > 0
    assert certified.highest_mean(3 - Fraction(1, 10**30), 1, 2, digits=5) < 0


@pytest.mark.parametrize(
    ("name", "arguments", "digits", "word"),
    [
        ("crest_pdf", (1, 1.2), 30, "eps"),
        ("highest_mean", (2, 0, 3), 30, "rank"),
        ("highest_moment", (-1, 5, 0.5), 30, "negative"),
        ("highest_cov", (5,), 101, "digits"),
    ],
)
def test_refusals(name, arguments, digits, word):
    with pytest.raises(DomainError, match=word):
        getattr(certified, name)(*arguments, digits=digits)


def test_the_private_entry_has_no_digit_limit():
    assert certified._dispatch.enclose("gumbel_moment", (2,), 1200).rad() < arb(10) ** -1200


@pytest.mark.parametrize("value", [arb(1, 0.1), arb(0, 1e-99), arb.nan(), arb(1, float("inf"))])
def test_a_wide_ball_is_never_returned(monkeypatch, value):
    monkeypatch.setitem(_dispatch._RECIPES, "gumbel_moment", (lambda s, goal: value, 100))
    before = ctx.prec
    with pytest.raises(PrecisionError, match="gumbel_moment"):
        certified.gumbel_moment(1)
    assert ctx.prec == before


def test_too_much_work_raises(monkeypatch):
    monkeypatch.setattr(quadrature, "_MAX_WORK", 1000)
    with pytest.raises(PrecisionError, match="work"):
        certified.highest_mean(10)


def test_no_other_layer_is_loaded():
    code = "import sys, symwave.certified as c; c.highest_mean(3); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    layers = {"sympy", "symwave.symbolic", "symwave.precise", "symwave.fast", "symwave._numeric"}
    assert not layers & set(loaded.split())
