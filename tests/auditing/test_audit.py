import json
import math
import sys

import numpy as np
import pytest
from scipy import special, stats

import symwave
from symwave import DomainError, catalog, fast
from symwave.auditing import _audit, _points, _truths
from symwave.cli import main
from symwave.testing import assert_accurate


def textbook_sf(x, eps):
    c, root = np.sqrt(1 - eps**2), np.sqrt(2)
    return (
        1 - special.erf(x / eps / root) + c * np.exp(-(x**2) / 2) * (1 + special.erf(c * x / eps / root))
    ) / 2


def textbook_highest_cdf(x, n, eps):
    return (1 - textbook_sf(x, eps)) ** n


def region(result, condition):
    return next(each for each in result.regions if each.condition == condition)


def test_the_textbook_exceedance_loses_the_tail_of_a_broad_spectrum():
    result = symwave.audit(textbook_sf, "crest_sf", points=400)
    assert (result.verdict, result.vectorised) == ("refuted", True)
    assert region(result, "0 <= x < 5").median_digits > 14
    assert [fault.point for fault in result.faults] == [{"x": 0, "eps": 0}]
    assert region(result, "0 < eps < 0.001").failed == 0 < region(result, "5 <= x < 10").failed
    assert region(result, "eps = 1").fewest_digits == 0
    assert any("eps" in spot.condition for spot in result.weak_spots)
    worst = result.worst[0]
    assert abs(textbook_sf(**worst.point) / fast.crest_sf(**worst.point) - 1) == pytest.approx(worst.error)


def test_the_textbook_highest_loses_digits_as_n_grows():
    result = symwave.audit(textbook_highest_cdf, "highest_cdf", where="4 <= x <= 9", points=200)
    assert result.fixed == {"rank": "1"}
    assert region(result, "n >= 1e12").fewest_digits < 2 < 12 < region(result, "10 <= n < 100").fewest_digits
    with pytest.raises(AssertionError, match="Correct digits"):
        assert_accurate(textbook_highest_cdf, "highest_cdf", points=30)
    assert_accurate(textbook_highest_cdf, "highest_cdf", where=["n <= 1000", "x >= 3"], tol=1e-9, points=30)


@pytest.mark.parametrize("name", ["crest_sf", "highest_cdf", "crest_ppf", "gumbel_moment"])
def test_fast_passes(name):
    assert assert_accurate(getattr(fast, name), name, points=60).overall.points == 60


def test_an_error_just_past_the_budget_is_caught():
    assert (
        symwave.audit(lambda x, eps: fast.crest_sf(x, eps) * (1 + 1e-11), "crest_sf", points=9).verdict
        == "refuted"
    )


def test_a_failure_that_certified_does_not_confirm_refutes_nothing(monkeypatch):
    monkeypatch.setattr("symwave.precise._shared.unchecked", lambda *_: _audit.mpmath.mpf(7))
    assert symwave.audit(fast.crest_sf, "crest_sf", points=5).verdict == "undecided"


def test_each_kind_of_fault_is_reported():
    def faulty(x, eps):
        if x < -1:
            raise SystemExit("no")
        return math.nan if x < 1 else math.inf if x < 3 else None if x < 5 else 1j

    result = symwave.audit(faulty, "crest_sf", points=60)
    assert (result.verdict, result.vectorised) == ("refuted", False)
    assert set(result.fault_counts) == {"NaN", "infinity", "exception"}
    assert sum(result.fault_counts.values()) == 60
    assert "SystemExit: no" in str(result)
    json.dumps(result.as_dict(), allow_nan=False)


def test_a_function_that_never_returns():
    def endless(x, eps):
        while x < np.inf:
            pass

    result = symwave.audit(endless, "crest_sf", points=9, timeout=0.02)
    assert (result.verdict, result.fault_counts, result.skipped) == ("undecided", {"timeout": 3}, 6)


def test_a_function_that_takes_only_arrays_and_refuses_one_point():
    def picky(x, eps):
        assert eps[eps == 0].size == 0
        return fast.crest_sf(x[:], eps)

    result = symwave.audit(picky, "crest_sf", points=80)
    assert result.vectorised and {fault.point["eps"] for fault in result.faults} == {0}


@pytest.mark.parametrize(
    ("function", "options", "passed"),
    [
        (lambda epsilon, eta: fast.crest_sf(eta, epsilon), {}, {"epsilon": "eps", "eta": "x"}),
        (lambda h, /, *, eps, spare=1: fast.crest_sf(h, eps), {}, {"h": "x", "eps": "eps"}),
        (
            lambda a, b: fast.crest_sf(b, a),
            {"arguments": {"a": "eps"}, "where": "a < 0.5"},
            {"a": "eps", "b": "x"},
        ),
        (np.vectorize(lambda eps, x: fast.crest_sf(x, eps)), {}, {"eps": "eps", "x": "x"}),
        (lambda h: stats.norm.sf(h), {"where": "eps = 1"}, {"h": "x"}),
    ],
)
def test_arguments_are_matched(function, options, passed):
    assert assert_accurate(function, "crest_sf", points=8, **options).arguments == passed


def test_a_refutation_says_when_the_order_was_guessed():
    assert (
        "matched by their order" in symwave.audit(lambda a, b: textbook_sf(b, a), "crest_sf", points=5).reason
    )


def test_a_ufunc_takes_the_first_arguments():
    assert_accurate(special.ndtr, "crest_cdf", where="eps = 1", points=20)


def test_whole_numbers_are_passed_as_such():
    def product(x, n):
        return math.prod(-math.expm1(-x * x / 2) for _ in range(n))

    assert_accurate(product, "highest_cdf", where="n integer, n <= 50, x > 0.1", points=20)


@pytest.mark.parametrize(
    ("function", "options", "message"),
    [
        (lambda a, b, c: 0, {}, "no argument left for the parameter c"),
        (lambda x: 0, {}, "no parameter for eps"),
        (textbook_sf, {"where": "eps > 2"}, "no value of eps"),
        (textbook_sf, {"where": "n > 2"}, "unknown argument 'n'"),
        (textbook_sf, {"arguments": {"y": "z"}}, "unknown parameter"),
        (textbook_sf, {"points": 10**6}, "points must be"),
        (3, {}, "callable"),
    ],
)
def test_bad_input(function, options, message):
    with pytest.raises(DomainError, match=message):
        symwave.audit(function, "crest_sf", **options)


@pytest.mark.parametrize("quantity", catalog.QUANTITIES.values(), ids=catalog.QUANTITIES)
def test_points_lie_in_the_domain(quantity):
    points = _points.draw_points(quantity, _points.ranges_of(quantity, {}), 12, seed=1)
    assert len({_truths._exact(quantity, point) for point in points}) == 12


def test_the_command(tmp_path, monkeypatch, capsys):
    source = "from symwave import fast\nprint('hello')\ndef q(h, w):\n    return fast.crest_sf(h, w)\n"
    (tmp_path / "my_waves.py").write_text(source)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    rest = ["--map", "h=x,w=eps", "--points", "9", "--json"]
    assert main(["audit", "my_waves:q", "--against", "crest_sf", *rest]) == 0
    assert json.loads(capsys.readouterr().out)["verdict"] == "confirmed"
    assert main(["audit", "my_waves.py:q", "--against", "crest_cdf", *rest]) == 1
    for reference in ("my_waves", "my_waves:nothing", "nowhere:q", "nowhere.py:q"):
        assert main(["audit", reference, "--against", "crest_sf"]) == 2
    with pytest.raises(SystemExit):
        main(["audit", "--help"])
    assert "runs your code" in capsys.readouterr().out
