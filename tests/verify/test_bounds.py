"""Inequalities and tolerances are proved over their whole range, and nothing false is."""

import random
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from corpus import bounded, inequalities, judged
from hypothesis import given, settings
from hypothesis import strategies as st

from symwave import fast, symbolic
from symwave._enclosure.values import Work, precision
from symwave.verify._bounds.cells import Cell
from symwave.verify._bounds.signs import Prover
from symwave.verify._claims.records import Claim
from symwave.verify._judge.spot_check import judge_statement

TEXTBOOK = inequalities("inequalities.txt") + inequalities("fresh_inequalities.txt")
OUT_OF_REACH = [
    "LambertW(x) <= ln(1 + x)",
    "elliptic_k(m) >= pi/2",
    "(sin(x) + sin(y))/2 <= sin((x + y)/2)",
    "x^y + y^x > 1",
    "1 - p + p*exp(t) <= exp(p*t + t^2/8)",
]
LITTLE = 15_000
exhaustive = pytest.mark.exhaustive


@pytest.mark.parametrize(
    "claim",
    [
        pytest.param(claim, id=claim[0], marks=exhaustive if j % 16 else ())
        for j, claim in enumerate(TEXTBOOK)
        if claim[0] not in OUT_OF_REACH
    ],
)
def test_a_textbook_inequality_is_proved(claim):
    assert bounded(*claim).proof


@pytest.mark.parametrize(
    "claim",
    [
        pytest.param(claim, id=claim[0], marks=() if j < 3 else exhaustive)
        for j, claim in enumerate(inequalities("error_bounds.txt"))
    ],
)
def test_an_error_bound_is_proved(claim):
    assert bounded(*claim).proof


@exhaustive
@pytest.mark.parametrize(
    ("name", "tol"), [("eckart", "0.0497"), ("fenton_mckee", "0.0163"), ("guo", "0.00753161")]
)
def test_the_bounds_of_the_wave_numbers_are_sharp(name, tol):
    claim = f"wave_number(f, depth) ~ {name}_wave_number(f, depth)"
    assert not bounded(claim, "f > 0", tol, work=4 * LITTLE).proof
    f, symbol = np.geomspace(0.05, 2, 50_000), sympy.Symbol("f", positive=True)
    explicit = sympy.lambdify(symbol, getattr(symbolic, f"{name}_wave_number")(symbol, 1).evalf(20))
    assert np.abs(explicit(f) / fast.wave_number(f, 1) - 1).max() > float(tol)


@pytest.mark.parametrize(
    "claim",
    [
        # By a hair
        ("exp(x) > 1 + x",),
        ("exp(x) >= 1 + x + 1e-80",),
        ("sin(x) <= x - 1e-60*x^2", "x >= 0"),
        ("ln(x) <= x^(1e-6)", "x > 100"),
        ("x^2 + y^2 >= (2 + 1e-70)*x*y",),
        ("sin(y) + 0*x >= 0", "0 <= x <= pi, 0 <= y <= pi + exp(-200)"),
        ("abs(ln(1 - exp(-x))) <= 0", "x >= 900, x <= 900"),
        ("n^2 >= 7*n - 11", "n >= 1, n integer"),
        ("sum(1/k, k, 1, n) <= 100", "n >= 1"),
        ("gamma(x + s) <= x^s*gamma(x)", "x > 0, -1e-40 <= s <= 1"),
        ("gamma(x + s) < x^s*gamma(x)", "x > 0, 0 < s <= 1"),
        ("gamma(x) > 0.8856031944108888", "x > 0"),
        # At a pole, a cut or a jump
        ("1/(x - 1/3)^2 > 0", "0 <= x <= 1"),
        ("tan(x)^2 >= 0", "1 <= x <= 2"),
        ("sqrt((x - 1/3)^2 - 1e-40) >= 0", "0 <= x <= 1"),
        ("atan2(x, -1) > 0", "-1e-40 <= x <= 1"),
        ("x - floor(x) > 0", "0.5 <= x <= 1.4"),
        ("besselj(1/2, x) >= piecewise(1, x == 0, 0)", "0 <= x <= 1"),
        ("besselj(1/2, x) >= 0^x", "0 <= x <= 1"),
        ("0^besseli(1/2, x) <= 1/2", "x >= 0"),
        ("0^(gamma(3/4) - uppergamma(3/4, x - pi)) <= 1/2", "x >= pi"),
        ("sin(assoc_legendre(1, 1, x))^2 >= 0", "0 < x < 1.000001"),
        ("(root(k^2 - x, k, 0, oo) - 1)/(x - 1) < 1 - 1e-9", "x > 0"),
        ("x ~ x + 1 - abs(sign(x))", "0 <= x <= 1", "0.1"),
        ("integral(1/t, t, x, 2*x) <= 1e-9 + x*1e90", "x > 0"),
    ],
    ids=lambda claim: claim[0],
)
def test_what_fails_or_has_no_value_somewhere_is_not_proved(claim):
    assert not bounded(*claim, work=LITTLE).proof


@pytest.mark.parametrize(
    "claim",
    [
        ("x^(1/x) <= 2", "x >= 0"),
        ("(1 + x)^(1/x) <= exp(1)", "x >= 0"),
        ("assoc_legendre(1, 1, x) <= 0", "-1 <= x <= 1"),
    ],
    ids=lambda claim: claim[0],
)
def test_an_end_at_which_nothing_jumps_is_proved(claim):
    assert bounded(*claim, work=2 * LITTLE).proof


def test_a_concave_margin_is_least_at_an_edge():
    assert bounded("gamma(x + s) <= x^s*gamma(x)", "x > 0, 0 <= s <= 1", work=4 * LITTLE).proof


def test_a_root_must_be_shown_to_exist():
    assert not bounded("root(k - x*y, k, 0, 1) < 1", "0 < x < 2, 0 < y < 2").proof
    assert bounded("root(k*tanh(k*y) - x, k, 0, oo) > x", "x > 0, y > 0").proof
    assert not bounded("root(k - x^2*y, k, 0, oo) <= x*abs(x)*y + 1e-9", "x > -1e-3, y > 0").proof


def test_a_slope_shows_nothing_across_a_pole():
    x = sympy.Symbol("x", positive=True)
    for low, holds in ((1, True), (1 - sympy.Rational(1, 10**9), False)):
        cell = Cell().having(x, sympy.S(low), sympy.S(2))
        with precision(50):
            assert Prover(Work(LITTLE)).proves(1 / (x - 1) - x / 2, cell, False, 3) == holds


# Each is at least 1 at x = c, and next to nothing a little way off.
DENTS = [
    "exp(-((x - {c})*1e{k})^2)",
    "1/(1 + ((x - {c})*1e{k})^2)",
    "max(0, 1 - abs(x - {c})*1e{k})",
    "piecewise(1, x == {c}, 0)",
    "(1 - abs(sign(x - {c})))",
]
MARGINS = ["exp(x) - 1 - x", "x - sin(x)", "1 + x^2", "x - ln(1 + x)", "erfc(x)", "cosh(x*y) - x*y"]


@settings(max_examples=12, derandomize=True, deadline=None, database=None)
@given(
    st.sampled_from(MARGINS),
    st.sampled_from(DENTS),
    st.integers(1, 2999),
    st.integers(3, 80),
    st.sampled_from(["x > 0", "0 <= x <= 3"]),
)
def test_a_failure_on_a_tiny_interval_is_never_proved(margin, dent, place, k, where):
    where += ", 0 <= y <= 1" * ("y" in margin)
    dent = dent.format(c=f"{place}/1000", k=k)
    assert bounded(f"{margin} >= 0", where, work=LITTLE).proof
    assert not bounded(f"{margin} >= (1 + 1e-{k})*({margin})*{dent}", where, work=LITTLE).proof


FUNCTIONS = ["exp({})", "exp(-{})", "ln(1 + {})", "sqrt({})", "atan({})", "tanh({})", "erf({})", "sinh({})"]
FUNCTIONS += ["abs(sin({}))", "1/(1 + {})", "({})^2", "({})^(1/3)", "erfc({})", "gamma(1 + {})", "min(1, {})"]
IN_MPMATH = vars(mpmath)
PLACES = ["1e-30", "1e-4", "0.03", "0.3", "0.77", "1", "1.3", "2.1", "3.2", "4.7", "9"]


def random_side(draw, depth, names):
    """It is not negative for positive values."""
    if not depth:
        return draw.choice([*names, *names, "1", "2"])
    if draw.random() < 0.6:
        return draw.choice(FUNCTIONS).format(f"({random_side(draw, depth - 1, names)})")
    return draw.choice("+*/").join(f"({random_side(draw, depth - 1, names)})" for _ in "lr")


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=exhaustive) for seed in range(1, 5))])
def test_a_random_claim_that_is_proved_holds_in_mpmath(seed):
    draw, proved = random.Random(seed), 0
    for _ in range(25):
        names = draw.choice(["x", "x", "xy"])
        left, right = (random_side(draw, draw.randint(1, 2), names) for _ in "lr")
        if bounded(f"{left} <= {right}", "x > 0, y > 0", work=LITTLE).proof:
            proved += 1
            gap = f"({right}) - ({left})".replace("^", "**").replace("1/3", "mpf(1)/3")
            with mpmath.workdps(120):
                for x, y in zip(PLACES * 3, draw.choices(PLACES[2:], k=33), strict=True):
                    if "/" not in gap or x != PLACES[0]:
                        value = eval(gap, {**IN_MPMATH, "x": mpmath.mpf(x), "y": mpmath.mpf(y)})
                        assert value > -1e-14, (left, right, x, y)
    assert proved


def test_an_equality_is_never_proved_by_enclosure():
    found = judged("sum(exp(-k^2/100), k, -300, 300) == sqrt(100*pi)")
    assert found.verdict != "proved"


def test_the_bisection_finds_a_failure_that_no_part_points_to():
    found = bounded("cos(x) + cos(sqrt(2)*x) < 1.999", "1 <= x <= 200")
    ((_, point),) = found.failures
    x = mpmath.mpf(float(*point.values()))
    assert mpmath.cos(x) + mpmath.cos(mpmath.sqrt(2) * x) > 1.999


def test_the_worst_error_and_its_place_are_enclosed():
    found = judged("sin(x) ~ 16*x*(pi - x)/(5*pi^2 - 4*x*(pi - x))", "0.6 <= x <= 1.5", "0.01")

    def error(x):
        return 16 * x * (mpmath.pi - x) / (5 * mpmath.pi**2 - 4 * x * (mpmath.pi - x)) / mpmath.sin(x) - 1

    place = mpmath.findroot(lambda x: mpmath.diff(error, x), 0.85)
    (low, high), (first, last) = found.worst.bounds, found.worst.place["x"]
    assert found.verdict == "proved" and found.proof == "by enclosure"
    assert low <= abs(error(place)) <= high < low * 1.0001
    assert first <= place <= last < first + 0.1


def test_the_worst_error_is_not_taken_from_beyond_an_end():
    # The two ends are cut short alike, so the box reaches to 3.142.
    found = judged("1 ~ 1 + x/100", "0 <= x <= pi, x <= pi + 1e-50", "0.1")
    (low, high), (first, last) = found.worst.bounds, found.worst.place["x"]
    assert low <= np.pi / 100 <= high and first <= np.pi <= last


@exhaustive
def test_the_worst_error_of_guo_is_enclosed():
    found = judged(*inequalities("error_bounds.txt")[3])
    assert found.worst.bounds == (0.00753161, 0.00753162)


def test_a_partial_proof_stays_confirmed_and_says_which_part():
    found = judged("LambertW(x) <= ln(1 + x)", "x >= 0")
    assert (found.verdict, found.proof) == ("confirmed", None)
    assert "It is proved for 0.001 <= x <= 1000." in found.notes


@pytest.mark.parametrize(("bound", "verdict"), [("2", "proved"), ("1.999", "refuted")])
def test_a_claim_of_a_paper_gets_the_bisection(bound, verdict):
    statement, where = f"cos(x) + cos(sqrt(2)*x) < {bound}", ("1 <= x <= 200",)
    found = judge_statement(
        Claim(paper="a", label="1", about="", on_record="", statement=statement, where=where)
    )
    assert found.verdict == verdict
    assert not found.witness or 1 <= Fraction(found.witness.point["x"]) <= 200


def test_a_claim_of_a_paper_names_the_part_that_is_proved():
    statement = "LambertW(x^2 + x*abs(x)) <= ln(1 + x^2 + x*abs(x))"
    found = judge_statement(Claim(paper="a", label="1", about="", on_record="", statement=statement))
    assert (found.verdict, found.notes) == ("confirmed", ("It is proved for x < 0.",))
