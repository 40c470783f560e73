"""Proofs by algebra: true formulas of the formularies are proved, and nothing false that is near them."""

import random
from dataclasses import replace

import pytest
import sympy
from algebra import assert_sound, claim, mutations, proof
from corpus import _formulas, judged
from hypothesis import given, settings
from hypothesis import strategies as st

from symwave import DomainError
from symwave._language.building import as_written
from symwave.verify._search.limits import limit_proof
from symwave.verify._search.points import Points
from symwave.verify._search.problem import Problem
from symwave.verify._search.remainders import with_remainder

LISTS = [[f for f in _formulas(name) if "==" in f.statement] for name in ("formulary.txt", "formulary_2.txt")]
IDENTITIES = [(f.statement, f.options.get("where", "")) for each in LISTS for f in each]
USUAL = random.Random(16).sample(IDENTITIES, 8)


@pytest.mark.parametrize(
    ("statement", "where", "method"),
    [
        ("gamma(x)*gamma(1 - x) == pi/sin(pi*x)", "", "by exact algebra"),
        ("ln(a - b) + ln(a + b) == ln(a^2 - b^2)", "a > b, b > 0", "by exact algebra"),
        ("sqrt(x^2 + 2*x + 1) == abs(x + 1)", "", "by exact algebra"),
        ("a^k*a == a^(k + 1)", "k in (1, 2, 3)", "each of the 3 cases"),
        ("atan(x) == integral(1/(1 + t^2), t, 0, x)", "", "antiderivative"),
        ("integral(sin(a*x)^2/x^2, x, 0, oo) == pi*a/2", "a > 0", "Mellin"),
        ("sum(k*factorial(k), k, 1, n) == factorial(n + 1) - 1", "", "induction"),
        ("diff(sin(x), (x, n)) == sin(x + pi*n/2)", "n integer, n >= 0", "induction"),
        ("2*atan(x) == atan(2*x/(1 - x^2))", "abs(x) < 1", "zero derivative"),
        ("atan(x) == x*hyp2f1(1, 1/2, 3/2, -x^2)", "", "hypergeometric equation"),
        ("sum(binomial(n, k)^2, k, 0, n) == binomial(2*n, n)", "", "classical sum"),
        ("pi == 3.14159", "", "enclosure"),
    ],
)
def test_the_proof_names_its_method(statement, where, method):
    assert method in proof(statement, where)


@pytest.mark.exhaustive
@pytest.mark.parametrize("formulas", LISTS)
def test_most_of_a_formulary_is_proved_without_trust(formulas):
    assert sum(bool(proof(f.statement, f.options.get("where", ""))) for f in formulas) > 0.8 * len(formulas)


@pytest.mark.parametrize(
    ("statement", "where"),
    [
        pytest.param(*each, marks=() if each in USUAL else pytest.mark.exhaustive)
        for each in dict.fromkeys(IDENTITIES[::3] + USUAL)
    ],
)
def test_an_identity_that_is_off_by_a_hair_or_at_one_point_is_not_proved(statement, where):
    assert not proof(f"{statement} + exp(-900)", where)
    problem = Problem(claim(statement, where))
    inside = next(iter(Points(problem.cases[0], problem.budget).core()))
    for symbol, value in list(inside.items())[-1:]:
        assert not proof(f"{statement} + piecewise(1, {symbol} == {value}, 0)", where)


@settings(max_examples=20, derandomize=True, deadline=None)
@given(st.sampled_from([each for identity in IDENTITIES for each in mutations(*identity)]))
def test_a_mutation_that_fails_is_not_proved(mutation):
    assert_sound(*mutation)


@pytest.mark.exhaustive
@pytest.mark.parametrize(("statement", "where"), IDENTITIES)
def test_nor_is_the_last_mutation_of_any_identity(statement, where):
    for mutation in list(mutations(statement, where))[-1:]:
        assert_sound(*mutation)


def test_an_unsound_rule_would_be_caught(monkeypatch):
    monkeypatch.setattr("symwave.verify._prover.region.Region.signs", lambda *_: frozenset({1}))
    with pytest.raises(AssertionError):
        assert_sound("sqrt((x - 1)^2) == x - 1", "")


@pytest.mark.parametrize(
    ("statement", "where"),
    [
        ("abs(a - b) == a - b", "a > b - 1e-30"),
        ("2*atan(x) == atan(2*x/(1 - x^2))", "abs(x) < 1 + 1e-30"),
        ("LambertW(x*exp(x)) == x", "x >= -1 - 1e-30"),
        ("sum(sin(k*x)/k, k, 1, oo) == (pi - x)/2", "0 <= x < 1"),
        ("sum(cos(k*x)/k^2, k, 1, oo) == pi^2/6 - pi*x/2 + x^2/4", "0 <= x <= 6.2832"),
        ("sum(x^k, k, 0, oo) == 1/(1 - x)", "-1 <= x < 0"),
        ("integral(sin(a*x)^2/x^2, x, 0, oo) == pi*a/2", "a > -1e-30"),
        ("integral((cos(x) - 2)/x^2, x, 0, oo) == -pi/2", ""),
        # The right side is another solution of the same equation, and also tends to 1.
        ("hyp2f1(1, -1/2, 1/2, x) == 1 - sqrt(x)*atanh(sqrt(x)) + sqrt(x)", "0 < x < 1"),
        ("diff(ln(x), (x, n)) == (-1)^(n + 1)*factorial(n - 1)/x^n + 1/factorial(1 - n)", "n >= 1, x > 0"),
    ],
)
def test_a_rule_stops_where_its_conditions_do(statement, where):
    assert not proof(statement, where)


@pytest.mark.parametrize(
    ("statement", "where"),
    [
        # A step has no slope.
        ("sum(1/(k + piecewise(1, k > 10^30, 0))^2, k, 1, oo) == pi^2/6", ""),
        # The closed form has a pole that the limit has not.
        (
            "limit((polylog(2, a + h) - polylog(2, a))/h, h, 0) == piecewise(-ln(1 - a)/a, a != 0, 7)",
            "-1 < a < 1",
        ),
        # At x = 0 these have a value for some y only.
        ("(1 - sign(x))*(1 + binomial(x - 1, 1/2 + y)) == 0", "x >= 0"),
        ("(1 - sign(x))*(1 + piecewise(atan(1/x), y < 500, 1)) == 0", "x >= 0"),
        ("(1 - sign(x))*(1 + exp((y - 5)*ln(x))) == 0", "x >= 0"),
        ("sign(exp(b*ln(a))) == 1", "a >= 0, b > 0"),
    ],
)
def test_steps_and_poles_hide_nothing(statement, where):
    assert not proof(statement, where)


@pytest.mark.parametrize(
    "below_one",
    [
        "diff(x - x*exp(-7200), x)",
        "integral(2*t, t, exp(-3600), 1)",
        "limit(1 - exp(-7200) + t, t, 0)",
        "sum(1 - exp(-7200*k), k, 1, 1)",
        "abs(x - 1) - x + 2 - exp(-7200)",
        "asin(1/x) + acos(1/x) - pi/2 + 1 - exp(-7200)",
        "crest_cdf(x, 0) + exp(-x^2/2) - exp(-7200)",
    ],
)
def test_a_constant_that_arises_on_the_way_has_its_true_sign(below_one):
    assert not proof(f"piecewise(1, ln({below_one}) < 0, 0) == 0", "x > 1")
    assert not proof(f"sign(ln({below_one}) + exp(-8000)) == 1", "x > 1")


@pytest.mark.parametrize(
    "statement",
    [
        # To sympy, atan of a whole number is never 0. These fail at n = 5.
        "sign(atan((n - 5)^2 + x - 1)) == 1",
        "sign(atan2(pi*(n - 5), pi))^2 == 1",
        "sign(sum(sin(k*pi/2)*((n - 5)/(n^2 + 100))^k/k, k, 1, oo))^2 == 1",
        "sign(integral(exp(-u)*sin((n - 5)*u)/u, u, 0, oo))^2 == 1",
        "sign(atan(x*(x + 1) - x^2 - x + n - 5))^2 == 1",
        # To it, ln(erf(100)) is 0.
        "atan(sign(ln(n*(n + 1) - n^2 - n + erf(100)))) == 0",
        "integral(exp(sign(ln(n*(n + 1) - n^2 - n + erf(100))) - u), u, 0, oo) == 1",
    ],
)
def test_a_misjudged_sign_that_arises_on_the_way_proves_nothing(statement):
    assert not proof(statement, "n integer, n >= 0, x >= 1")


@pytest.mark.parametrize(
    ("statement", "limit", "false_where", "true_where"),
    [
        ("abs(x) == x + O(x^2)", "x -> 0", "x > -1e-30", "x > 0"),
        ("abs(x + sqrt(a)) == x + sqrt(a) + O(1/x^2)", "x -> oo", "a > -1e-30", "a > 0"),
        ("sin(x + sqrt(a*x)) == O(1)", "x -> oo", "a > -1e-30", "a > 0"),
    ],
)
def test_a_remainder_is_not_proved_a_hair_past_its_domain(statement, limit, false_where, true_where):
    false, true = (
        limit_proof(Problem(with_remainder(claim(statement, where, limit=limit))))
        for where in (false_where, true_where)
    )
    assert true and not false


@pytest.mark.parametrize(
    ("statement", "verdict"),
    [
        ("ln(x)^10 == O(x^(1/1000))", "proved"),
        ("ln(ln(x)) == O(x^1e-12)", "proved"),
        ("ln(x)^10 + x^(1/1000) ~ x^(1/1000)", "proved"),
        ("LambertW(x)^10 == O(x^(1/1000))", "undecided"),
        ("LambertW(x) == O(1)", "refuted"),
        ("x^(1/1000) == O(ln(x)^10)", "refuted"),
    ],
)
def test_a_limit_may_set_in_beyond_every_step(statement, verdict, monkeypatch):
    monkeypatch.setattr("symwave.verify._search.full_check.candidates", lambda *_: [])
    assert judged(statement, limit="x -> oo").verdict == verdict


def test_a_product_with_a_zero_is_known_to_be_even():
    """Otherwise sympy now and then contradicts itself, and raises."""
    k = sympy.Dummy(integer=True)
    assert as_written(sympy.Mul, sympy.S(2), as_written(sympy.Mul, sympy.S.Zero, k)).is_even
    assert as_written(sympy.Mul, k, as_written(sympy.Pow, sympy.S.Zero, sympy.S(2))).is_even


EXPANSIONS = [
    ("harmonic(n) == ln(n) + EulerGamma + 1/(2*n) - {}/n^2 + O(n^-3)", "n -> oo", "1/12"),
    ("factorial(n) == sqrt(2*pi*n)*(n/exp(1))^n*(1 + {}/n + O(1/n^2))", "n -> oo", "1/12"),
    ("tan(x) == x + {}*x^3 + O(x^5)", "x -> 0", "1/3"),
    ("erfc(x) == exp(-x^2)/(x*sqrt(pi))*(1 - {}/x^2 + O(x^-4))", "x -> oo", "1/2"),
    ("highest_mean(n) == sqrt(2*ln(n)) + {}/sqrt(2*ln(n)) + O(1/ln(n))", "n -> oo", "EulerGamma"),
]


@pytest.mark.parametrize(("text", "limit", "coefficient"), EXPANSIONS)
def test_only_the_right_coefficient_and_order_are_proved(text, limit, coefficient):
    right, wrong = (
        with_remainder(claim(text.format(f"({each})"), limit=limit))
        for each in (coefficient, f"{coefficient} + 1e-30")
    )
    assert "exact expansions" in limit_proof(Problem(right))
    assert not limit_proof(Problem(wrong))
    smaller = f"({right.remainder})*{'x^2' if limit == 'x -> 0' else limit[0] + '^-2'}"
    assert not limit_proof(Problem(replace(right, remainder=smaller)))


@pytest.mark.parametrize(
    ("statement", "limit", "words"),
    [
        ("highest_mean(n) == sqrt(2*ln(n)) - 7/sqrt(2*ln(n)) + O(1/ln(n))", "n -> oo", "EulerGamma"),
        ("sin(x) == x - x^3/5 + O(x^5)", "x -> 0", "x^3 is -1/6 on the left, but -1/5"),
    ],
)
def test_a_wrong_coefficient_is_named(statement, limit, words, monkeypatch):
    monkeypatch.setattr("symwave.verify._search.full_check.candidates", lambda *_: [])
    found = judged(statement, limit=limit)
    assert found.verdict == "refuted" and words in found.reason, str(found)


@pytest.mark.parametrize("statement", ["x == 1/O(x)", "x < O(x)", "x == O(x, 2)"])
def test_a_misplaced_remainder_is_refused(statement):
    with pytest.raises(DomainError, match="O"):
        judged(statement, limit="x -> 0")


@pytest.mark.parametrize(
    ("statement", "verdict"),
    [
        ("integral(sin(x^2), x, 0, oo) == sqrt(pi/8)", "proved"),
        ("integral(cos(x^2), x, -oo, 0) == sqrt(pi/7)", "refuted"),
        ("integral(sinc(x)^2, x, -oo, oo) == pi", "proved"),
        ("integral(sin(x)^2/x, x, 1, oo) == 1", "refuted"),
        ("integral(sin(300*x)/x, x, 0, oo) == pi/2 + 1e-9", "refuted"),
    ],
)
def test_chirps_and_waves_with_a_mean_are_integrated(statement, verdict, monkeypatch):
    monkeypatch.setattr("symwave.verify._search.full_check.candidates", lambda *_: [])
    assert judged(statement).verdict == verdict
