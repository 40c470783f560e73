"""Derivatives of the function as it is written, and proofs that do not take sympy at its word."""

from fractions import Fraction

import mpmath
import pytest
import sympy
from corpus import _formulas, judged
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Integral, Symbol, exp, oo

from symwave import DomainError
from symwave._expr.slope import Rule
from symwave._language import derivatives
from symwave._language.from_sympy import Writer
from symwave._language.reader import Reader
from symwave._language.routes import NO_DERIVATIVE, first_route, second_route
from symwave._numeric.balls import to_mpf
from symwave.verify._claims.records import Claim
from symwave.verify._prover import proposals
from symwave.verify._prover.statements import proof_of_equation
from symwave.verify._search.problem import Problem

ALLOWED = {
    "proved": {"proved"},
    "true": {"proved", "confirmed"},
    "false": {"refuted"},
    "unproved": {"refuted", "undecided"},
}
x = Symbol("x", real=True)


def read(text):
    return Reader({}, lambda name: Symbol(name, real=True), literal=True).read(text, {})


def proves(statement, where="", **more):
    claim = Claim(paper="", label="", about="", on_record="", statement=statement, where=(where,), **more)
    return proof_of_equation(Problem(claim), trusting=True)


def cases(name, is_usual):
    marks = {True: (), False: pytest.mark.exhaustive}
    return [pytest.param(f, marks=marks[is_usual(f)], id=f.statement) for f in _formulas(name)]


@pytest.mark.parametrize(
    "formula",
    cases("calculus.txt", lambda f: f.statement[:3] == "at(" and not f.options and len(f.statement) < 32),
)
def test_verdict(formula, monkeypatch):
    monkeypatch.setattr(
        "symwave.verify._search.full_check.candidates", lambda *_: []
    )  # repairs take the most time
    judgement = judged(formula.statement, **formula.options)
    assert judgement.verdict in ALLOWED[formula.answer], str(judgement)


@pytest.mark.parametrize("formula", cases("unprovable.txt", lambda f: "exp(-900)" in f.statement))
def test_the_prover_alone_proves_nothing_false(formula):
    assert not proves(formula.statement, formula.options.get("where", ""))


@pytest.mark.parametrize("inner", ["1, k", "k, n"])
def test_a_nested_sum_that_runs_forwards_is_proved(inner):
    assert proves(f"sum(sum(1, j, {inner}), k, 1, n) == n*(n + 1)/2")


NOTATION = {
    "D(g)": "diff(g, x)",
    "E(h)": "D(2*h)",
    "S(g)": "sum(g, x, 1, 3)",
    "A(g)": "at(g, x, 0)",
    "F(s)": "integral(s*x, x, 0, 1)",
    "G(x)": "diff(x^2, x)",
}


@pytest.mark.parametrize("statement", ["D(x^2) == 0", "E(x) == 0", "S(x) == 3*x", "A(x) == x"])
def test_a_formula_passed_to_notation_is_not_taken_for_a_constant(statement):
    with pytest.raises(DomainError, match="takes values"):
        proves(statement, notation=NOTATION)


@pytest.mark.parametrize("statement", ["D(y) == 0", "F(x) == x/2", "G(3*x) == 6*x"])
def test_notation_keeps_its_own_variable(statement):
    assert proves(statement, notation=NOTATION)


@pytest.mark.parametrize("kind", ["prime", "composite", "irrational", "noninteger"])
def test_an_assumption_that_no_condition_states_is_refused(kind):
    with pytest.raises(DomainError, match="not supported"):
        Writer([Symbol("p", **{kind: True})])


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.integers(-300, 300).filter(bool), st.integers(1, 4))
def test_both_routes_give_the_derivative_that_mpmath_gives(hundredths, order):
    formula, point = read(f"diff(abs(x)*exp(sin(x)), x, {order})"), Fraction(hundredths, 100)
    with mpmath.workdps(50):
        wanted = mpmath.diff(
            lambda t: abs(t) * mpmath.exp(mpmath.sin(t)), mpmath.mpf(hundredths) / 100, order
        )
        for route in (first_route, second_route):
            assert abs(to_mpf(route(formula, {x: point}, 30, True)) / wanted - 1) < 1e-28


@pytest.mark.parametrize("route", [first_route, second_route])
@pytest.mark.parametrize("body", ["abs(x)", "sign(x)", "sqrt(x)", "max(x, 0)", "piecewise(1, x == 0, 0)"])
def test_a_derivative_that_does_not_exist_has_no_value(route, body):
    assert route(read(f"diff({body}, x)"), {x: Fraction(0)}, 20, True) is NO_DERIVATIVE


@pytest.mark.parametrize("claimed", [5103, 3])
def test_a_wrong_rule_of_calculus_settles_nothing(monkeypatch, claimed):
    monkeypatch.setattr(derivatives, "_rule", lambda body, variable, order: Rule(variable, (), ()))
    assert judged(f"at(diff(x^7, x), x, 3) == {claimed}").verdict == "undecided"


def test_a_kink_among_other_points_is_left_out_with_a_note():
    judgement = judged("diff(abs(x), x) == sign(x)")
    assert judgement.verdict == "confirmed"
    assert "derivative that does not exist (at x = 0)" in judgement.notes[0]


@pytest.mark.parametrize("text", ["diff(x^n, x, n)", "diff(x^2, x, a)"])
def test_a_name_that_may_be_an_order_or_a_variable_is_refused(text):
    with pytest.raises(DomainError, match="ambiguous"):
        read(text)


def test_sympy_input_keeps_its_meaning():
    def text(expression):
        return Writer([expression]).doprint(expression)

    k = Symbol("k", real=True)
    mixed = read(text(sympy.Derivative(x**2 * k**3, x, k)))
    assert first_route(mixed, {x: Fraction(1), k: Fraction(2)}, 20, True).contains(24)
    at_kink = read(text(sympy.Subs(sympy.Derivative(sympy.Max(x, 0), x), x, 0)))
    assert first_route(at_kink, {}, 20, True) is NO_DERIVATIVE
    with pytest.raises(DomainError, match="wrong order"):
        text(sympy.Sum(k, (k, 5, 2)))


def test_a_closed_form_is_checked_at_its_own_scale(monkeypatch):
    formula = 1 + exp(-300) * Integral(exp(-x), (x, 0, oo))
    assert proposals.with_checked_forms(formula, {}, []) == 1 + exp(-300)
    monkeypatch.setattr(proposals, "_proposed", lambda node: 1 + sympy.Rational(1, 10**10))
    assert proposals.with_checked_forms(formula, {}, []) is None


@pytest.mark.parametrize("text", ["diff(x^3, x, floor(erf(100)))", "normal_cdf(floor(erf(100)))"])
def test_the_reader_does_not_round_on_the_word_of_sympy(text):
    with pytest.raises(DomainError, match="too close to tell"):
        read(text)
