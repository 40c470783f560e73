import json
import math
import shlex
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import sympy
from corpus import judged

import symwave
from symwave import DomainError, cli, symbolic
from symwave.verify._check import judge_thoroughly
from symwave.verify._claims.records import Claim
from symwave.verify._judge import trials
from symwave.verify._search import repairs

PAGE = (Path(__file__).parents[2] / "docs/reference/formulas.md").read_text(encoding="utf-8")
WORKED = [
    example.strip().partition("\n")[::2]
    for block in PAGE.split("```console")[1:]
    for example in block.partition("```")[0].split("\n$ symwave ")[1:]
]


@pytest.mark.parametrize(("command", "output"), WORKED, ids=[command for command, _ in WORKED])
def test_worked_checks(command, output, capsys):
    status = cli.main([*shlex.split(command), "--timeout", "300"])
    printed = capsys.readouterr()
    assert (printed.err if status == 2 else printed.out).strip() == output
    assert (
        status
        == {"proved": 0, "confirmed": 0, "refuted": 1, "symwave:": 2, "undecided": 3}[output.split()[0]]
    )


def test_json_and_a_leading_minus(capsys):
    assert cli.main(["check", "-x~-x-x^2", "--where", "-0.5<=x<=0.25", "--tol", "60%", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    worst = found["worst"]
    assert (found["verdict"], worst["error"], worst["point"]) == ("proved", 0.5, {"x": "-0.5"})
    assert worst["bounds"][0] <= 0.5 <= worst["bounds"][1] < 0.501


def test_the_worst_error_is_climbed_to():
    worst = judged("1 ~ 1 + x*y*exp(-x^2 - 3*y)", "y > 0", tol="1").worst
    assert worst.error == pytest.approx(math.exp(-1.5) / math.sqrt(18), rel=1e-5)
    assert [abs(float(value)) for value in worst.point.values()] == pytest.approx([0.5**0.5, 1 / 3], rel=2e-3)


def test_a_zero_of_the_left_side_is_found():
    assert judged("exp(x) - 3 ~ exp(x) - 3.000001", "0 < x < 2", tol="0.1").verdict == "refuted"


@pytest.mark.parametrize(
    ("statement", "limit", "remainder"),
    [
        ("harmonic(n) ~ ln(n) + EulerGamma", "n -> oo", "order n^(-1)"),
        ("sqrt(ln(n) + 1) ~ sqrt(ln(n))", "n -> oo", "order ln(n)^(-1/2)"),
        ("n^(1/n) ~ 1", "n -> oo", "order n^(-1)*ln(n)"),
        ("1 - cos(x) ~ x^2/2", "x -> 0", "order x^4"),
        ("sin(x) ~ 1", "x -> pi/2", "order |x - pi/2|^2"),
        ("tanh(x) ~ -1", "x -> -oo", "falls faster than any power"),
    ],
)
def test_the_order_of_a_remainder(statement, limit, remainder):
    found = judged(statement, limit=limit)
    assert (found.verdict, found.order.remainder) == ("proved", remainder)


@pytest.mark.parametrize("along", [(), ("1e2", "1e3", "1e4")])
@pytest.mark.parametrize(("remainder", "verdict"), [("n^-2", "proved"), ("n^-3", "refuted")])
def test_a_claimed_remainder(along, remainder, verdict):
    assert judged("ln(1 + 1/n) ~ 1/n", limit="n -> oo", remainder=remainder, along=along).verdict == verdict


@pytest.mark.parametrize(
    ("statement", "repaired"),
    [
        ("zeta(2) == -pi^2/6", "pi^2/6"),
        ("zeta(2) == 6/pi^2", "pi^2/6"),
        ("zeta(4) == pi^4/80", "pi^4/90"),
        ("gamma(1/2) == pi", "sqrt(pi)"),
        ("gamma(1/2) == pi^2", "sqrt(pi)"),
        ("sqrt(2)*gamma(1/2) == sqrt(pi)", "sqrt(2*pi)"),
        ("zeta(2) == pi", "pi*pi/6"),
        ("pi == 3.1415", "3.1416"),
    ],
)
def test_repairs(statement, repaired):
    assert judged(statement).repairs[0].statement == f"{statement.split(' == ')[0]} == {repaired}"


def test_a_repair_that_holds_only_at_a_few_points_is_not_offered(monkeypatch):
    monkeypatch.setattr(repairs._Mender, "_passes", lambda *_: True)
    found = judged("min(x, 1000) == -x", "x > 0")
    assert (found.verdict, found.repairs) == ("refuted", ())


def test_one_route_alone_refutes_nothing(monkeypatch):
    honest = trials.first_route
    monkeypatch.setattr(trials, "first_route", lambda side, *rest: honest(side, *rest) + side.is_Add)
    found = judged("(1 + sqrt(2))^2 == 3 + 2*sqrt(2)")
    assert (found.verdict, "second route" in found.reason) == ("undecided", True)


@pytest.mark.parametrize(
    "statement",
    ["9**9**9**9 == 1", "1/0 == 1", "sqrt(-1) == sqrt(-2)", "integral(x*sin(x^2), x, 0, oo) == 5"],
)
def test_what_has_no_value_is_undecided(statement):
    assert judged(statement, timeout=3).verdict == "undecided"


def test_a_huge_factorial_takes_no_memory():
    assert judged("factorial(10^12) == 1").witness.left.endswith("e+11565705518103")


def test_the_domain_follows_from_arguments_and_sums():
    found = judged("crest_moment(r + 1, 1 - 2*w) + highest_cdf(1, n, 0, 3) == sum(j, j, 2, m)")
    assert set(found.where) == {
        *("m >= 2", "m integer", "n >= 1", "-1 <= r <= 199", "r integer", "0 <= w <= 0.5"),
        "n must be at least the rank",
    }
    assert found.witness.point["n"] == "3"


def test_sympy_expressions_keep_their_assumptions():
    a, positive = sympy.Symbol("a"), sympy.Symbol("N", positive=True)
    assert symwave.check(sympy.sqrt(a**2), a).witness.point == {"a": "-1"}
    assert symwave.check(sympy.Eq(sympy.sqrt(a**2), a), where=a > 0).verdict == "proved"
    assert symwave.check(sympy.exp(positive) > 1 + positive).where == ("N > 0",)
    assert [symwave.check(symbolic.gumbel_moment(3), v).verdict for v in (5.4449, 5.4448)] == [
        "proved",
        "refuted",
    ]


@pytest.mark.parametrize(
    ("statement", "options", "words"),
    [
        (sympy.true, {}, "evaluate=False"),
        (sympy.Symbol("x"), {}, "must be text"),
        (sympy.Eq(sympy.Function("f")(1), 2), {}, "no definition"),
        ("x ~ x", {}, "either a tolerance"),
        ("x == x", {"tol": 0.1}, "goes with ~"),
        ("x ~ x", {"tol": 0}, "above 0"),
        ("x ~ x", {"limit": "n -> oo"}, "not a free variable"),
        ("x ~ x", {"limit": "x -> oo", "where": "x < 1"}, "cannot approach"),
        ("x == x", {"timeout": 0}, "timeout"),
        ("x == x", {"where": [3]}, "condition"),
        ("a == b", {"where": "a < b, b < a"}, "no point"),
        ("crest_sf(x, eps) > 0", {"where": "eps > 2"}, "eps <= 1"),
        ("crest_sf(x) > 0", {}, "arguments are"),
    ],
)
def test_bad_input(statement, options, words):
    with pytest.raises(DomainError, match=words):
        symwave.check(statement, **options)


def test_a_claim_is_judged_from_a_thread():
    claim = Claim(
        **dict.fromkeys(("paper", "label", "about", "on_record"), "1"),
        statement="f(k) == k*(k + 1)/2",
        notation={"f(n)": "sum(j, j, 1, n)"},
        where=("k in (1, 4, 9)", "unused in (1, 2)"),
    )
    with ThreadPoolExecutor(1) as pool:
        found = pool.submit(judge_thoroughly, claim, 300).result()
    assert (found.verdict, found.points) == ("proved", ({"k": "1"}, {"k": "4"}, {"k": "9"}))
