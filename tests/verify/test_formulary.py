"""The rules that a public formulary needs: each proves its formulas, and nothing false that is near them."""

import math
from fractions import Fraction
from itertools import pairwise

import pytest
from algebra import assert_sound, claim, is_seen_to_fail, mutations, proof
from corpus import _formulas, bounded, judged

from symwave import DomainError
from symwave.verify._judge.trials import FAILS, HOLDS
from symwave.verify._search.counterexample import Clock, Search
from symwave.verify._search.problem import Problem

FUNGRIM = {f.options["id"]: f for f in _formulas("fungrim.txt")}
COUNT = "n integer, n >= 0"


def entry(name):
    return FUNGRIM[name].statement, FUNGRIM[name].options.get("where", "")


# Each is an entry of Fungrim, or a formula of its own.
IDENTITIES = [
    *map(entry, ("788fa4", "554ac2", "00e608", "0c847f", "05202b", "5ec9c0", "3e08b6", "752619", "7ac286")),
    *map(entry, ("6b13be", "4e3853", "522b04", "685d1a", "0455b3", "7cd257", "05fe07", "58c19a")),
    *map(entry, ("e9f966", "bba4ec", "d02cf9")),
    ("chebyshevt(3*n, x) == 4*chebyshevt(n, x)^3 - 3*chebyshevt(n, x)", COUNT),
    ("sum(1/((k + a)*(k + a + 1)), k, 0, oo) == 1/a", ""),
    (
        "sum(sin(k*t + 1)*x^k/k, k, 1, oo) == "
        "cos(1)*atan(x*sin(t)/(1 - x*cos(t))) - sin(1)*ln(1 - 2*x*cos(t) + x^2)/2",
        "abs(x) < 1",
    ),
    ("sum(legendre(k, x)*z^k, k, 1, oo) == 1/sqrt(1 - 2*x*z + z^2) - 1", "abs(x) <= 1, abs(z) < 1"),
    ("sum(chebyshevu(k, x)*z^k, k, 0, oo) == 1/(1 - 2*x*z + z^2)", "abs(x) <= 1, abs(z) < 1"),
    ("sum(hermite(k, x)/2^k/k!, k, 0, oo) == exp(x - 1/4)", ""),
    ("sum(harmonic(k)/2^k, k, 1, oo) == 2*ln(2)", ""),
    ("sum(zeta(k)/2^k, k, 2, oo) == ln(2)", ""),
    ("sum(zeta(k)/(k*2^k), k, 2, oo) == (ln(pi) - EulerGamma)/2", ""),
    ("sum(k^(k - 1)*x^k/k!, k, 1, oo) == -LambertW(-x)", "0 < x < 1/3"),
]
BOUNDS = [
    *map(entry, ("15d56a", "0f02a5", "1d2f4a", "1ba9a5")),
    ("abs(besselj(n, x)) <= 1", "n integer"),
    ("chebyshevu(n, x) <= n + 1", f"{COUNT}, -1 <= x <= 1"),
    ("(-1)^(n + 1)*polygamma(n, x) < (n - 1)!/x^n + n!/x^(n + 1)", "n >= 1, x > 0"),
]


@pytest.mark.parametrize(("statement", "where"), IDENTITIES)
def test_an_identity_is_proved_unless_it_is_off_by_a_hair(statement, where):
    assert proof(statement, where)
    assert not proof(f"{statement} + exp(-900)", where)


@pytest.mark.exhaustive
@pytest.mark.parametrize(("statement", "where"), IDENTITIES)
def test_an_identity_holds_at_the_points_and_no_false_mutation_is_proved(statement, where):
    assert not is_seen_to_fail(statement, where)
    for mutation in list(mutations(statement, where))[::-2]:
        assert_sound(*mutation)


@pytest.mark.parametrize(
    ("statement", "where"),
    [
        # Each holds from x = 1, or between 0 and 1.
        ("sqrt(x^2) == x", ""),
        ("atan(x) + atan(1/x) == pi/2", ""),
        ("loggamma(x + 1) == ln(abs(gamma(x + 1))) + abs(x) - x", ""),
        ("(x^2)^a == x^(2*a)", ""),
        ("diff(abs(x), (x, n)) == 0", "n integer, n >= 2"),
        ("sum(abs(x + k), k, 1, n) == n*x + n*(n + 1)/2", ""),
        ("sum(x^k, k, 0, oo) == 1/(1 - x)", ""),
        ("binomial(x, x) == 1 + piecewise(1, x == -2, 0)", ""),
        ("zeta(3/2, x) == zeta(3/2, x + 1) + 1/abs(x)^(3/2)", ""),
        ("sum(1/(k + x)^n, k, 0, oo) == (-1)^n/gamma(n)*polygamma(n - 1, x)", "n integer, n >= 1, x > 0"),
        # Each is off by a whole turn somewhere.
        ("2*atan2(y, 1 - y^2) == atan2(2*y*(1 - y^2), (1 - y^2)^2 - y^2)", ""),
        ("atan(x) + atan(y) == atan((x + y)/(1 - x*y))", ""),
        ("sum(sinc(k)^7, k, -oo, oo) == 5887*pi/11520", ""),
        # Each series diverges somewhere, or lacks a term.
        ("sum(harmonic(k)*x^k, k, 1, oo) == ln(1 - x)/(x - 1)", "-1 <= x < 0"),
        ("sum(bernoulli(k)*x^k/k!, k, 0, oo) == x/(exp(x) - 1)", "0 < x < 6.2832"),
        ("sum(legendre(k, x)/2^k, k, 0, oo) == 1/sqrt(5/4 - x)", "-2 < x < 1"),
        ("sum(k^(k - 1)*x^k/k!, k, 1, oo) == -LambertW(-x)", "-0.368 < x < 0"),
        ("sum(harmonic(k)/2^k, k, 2, oo) == 2*ln(2)", ""),
        ("sum(k, k, -oo, oo) == 0", ""),
        ("integral(x/((1 + x)*(2 + x)), x, 0, oo) == -2*ln(2)", ""),
        ("besselj(1/2, x) == sqrt(2/(pi*x))*sin(x)", "x != 0"),
        ("sign(x) == 1", "x >= 0, x != 1"),
    ],
)
def test_a_rule_stops_where_its_conditions_do(statement, where):
    assert not proof(statement, where)


def test_a_contiguous_relation_is_not_carried_to_where_gauss_function_jumps():
    low, middle, high = (f"hyp2f1(a, a + {step}, 2, 1 - a)" for step in (1, 2, 3))
    relation = f"4*{middle} == {low} + (a + 2)*{high}"
    assert proof(relation, "0 < a < 1/2")
    assert not proof(relation, "0 <= a < 1/2")


@pytest.mark.parametrize("name", [name for name, f in FUNGRIM.items() if f.answer == "false"])
def test_what_is_false_in_the_formulary_is_not_proved(name):
    statement, where = entry(name)
    links = [" < ".join(pair) for pair in pairwise(statement.split(" < "))] or [statement]
    assert not all(proof(s, where) if "==" in s else bounded(s, where, work=2000).proof for s in links)


@pytest.mark.parametrize(("statement", "where"), BOUNDS)
def test_a_bound_follows_from_the_classical_ones(statement, where):
    assert "classical bounds" in bounded(statement, where, work=0).proof
    assert not is_seen_to_fail(statement, where)


@pytest.mark.parametrize(
    ("statement", "where"),
    [
        ("abs(legendre(n, x)) < 1", f"{COUNT}, -1 <= x <= 1"),
        ("legendre(n, x) > -1", f"{COUNT}, -1 <= x <= 1"),
        ("legendre(n, x) <= 1", f"{COUNT}, -1 <= x <= 1 + 1e-30"),
        ("chebyshevu(n, x) <= n + 1 - 1e-30", f"{COUNT}, -1 <= x <= 1"),
        ("abs(besselj(v, x)) <= 1", "v > -1e-30, x > 0"),
        ("abs(diff(besselj(n, 9*x), (x, m))) <= 1", "n integer, m integer, m >= 0"),
        ("legendre(n, x) >= legendre(n + 1, x)", f"{COUNT}, -1 <= x <= 1"),
        ("(-1)^(n + 1)*polygamma(n, x) > 0", f"{COUNT}, x > 0"),
        ("(-1)^(n + 1)*polygamma(n, x) > (n - 1)!/x^n + 0.501*n!/x^(n + 1)", "n >= 1, x > 0"),
        ("(-1)^(n + 1)*polygamma(n, x) < (n - 1)!/x^n + 0.999*n!/x^(n + 1)", "n >= 1, x > 0"),
        ("abs(bernoulli(2*n)) > (2 + 1e-30)*(2*n)!/(2*pi)^(2*n)", "n >= 1"),
        ("abs(bernoulli(n)) > 0", "n >= 1"),
        ("bernoulli(2*n) > 0", "n >= 1"),
        ("binomial(m, m + 1) + besselj(n, x) <= 1", "n integer, m integer"),
    ],
)
def test_a_bound_that_goes_beyond_them_is_not_proved(statement, where):
    assert not bounded(statement, where, work=0).proof


def test_an_imaginary_part_below_the_digits_refutes_nothing():
    search = Search(problem := Problem(claim(*entry("651a4a"))), Clock(120, math.inf))
    values = map(Fraction, ("1e-300", "1.521", "1.742", "1.963"))
    point = dict(zip(problem.cases[0].domain.symbols, values, strict=True))
    assert search.at(problem.cases[0], point, is_core=True).status != FAILS


@pytest.mark.parametrize(("right", "fails"), [("(pi - 1)/2", False), ("(pi - 1)/2 + 1e-9", True)])
def test_a_series_of_waves_with_a_mean_is_summed(right, fails):
    (outcome,) = Search(
        Problem(claim(f"sum(sinc(k)^2, k, 1, oo) == {right}")), Clock(120, math.inf)
    ).in_core()
    assert outcome.status == (FAILS if fails else HOLDS)


@pytest.mark.parametrize("call", ["polygamma(10^13, 3/2)", "polygamma(3, 1/2 - 10^12)"])
def test_polygamma_is_out_of_reach_where_it_would_not_end(call):
    assert judged(f"{call} == 1").verdict == "undecided"


def test_the_incomplete_elliptic_integral_is_refused():
    with pytest.raises(DomainError, match="one argument"):
        judged("elliptic_e(x, 0) == x")
