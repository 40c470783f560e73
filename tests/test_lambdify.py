import mpmath
import numpy as np
import pytest
import sympy
from sympy import Integral, Piecewise, exp, log, sqrt

from symwave import DomainError, PrecisionError, certified, lambdify, symbolic
from symwave._numeric import doubles

x, n, eps = sympy.symbols("x n eps")


def close_to(values, rel=5e-12):
    return pytest.approx([float(value) for value in values], rel=rel, abs=1e-300)


def test_a_series_at_any_order():
    mean = lambdify(symbolic.highest_moment_series(1, 12, 2), symbolic.theta)
    counts = [10**30, 10**100]
    assert list(mean([float(mpmath.log(n)) for n in counts])) == close_to(
        certified.highest_mean(n, 0, 2) for n in counts
    )


@pytest.mark.parametrize("name", ["crest_pdf", "crest_cdf", "crest_sf"])
def test_textbook_forms_are_right_where_plain_numpy_is_not(name):
    function = lambdify(getattr(symbolic, name)(x, eps), (x, eps))
    cases = [(9, 1), (2, 0), (-1, 0), (-5, 0.25), (-(2**-20), 2**-22), (30, 0.5)]
    assert list(function(*np.array(cases).T)) == close_to(getattr(certified, name)(*case) for case in cases)


def test_a_huge_count():
    cdf = lambdify(symbolic.highest_cdf(x, n, eps), [x, n, eps])
    assert [cdf(9, 10**18, 0.5)] == close_to([certified.highest_cdf(9, 10**18, 0.5)])


def test_unevaluated_quantities_and_integrals():
    ratio = lambdify(symbolic.highest_std(n * sqrt(1 - eps**2)) / symbolic.highest_mean(n, eps), ["n", "eps"])
    assert [ratio(100, 0.6)] == close_to([certified.highest_std(80) / certified.highest_mean(100, 0.6)])
    area = lambdify(Integral(exp(-(x**2)), (x, 0, n)), n)
    assert list(area([1, 2])) == close_to(mpmath.sqrt(mpmath.pi) * mpmath.erf(end) / 2 for end in (1, 2))


def test_a_branch_sees_only_its_own_points():
    second = lambdify(Piecewise((symbolic.highest_mean(n, 0, 2), n >= 2), (0, True)), n)
    assert list(second([1, 2.5])) == close_to([0, certified.highest_mean(2.5, 0, 2)])


def test_cancellation_overflow_shape_and_nan():
    assert [lambdify(log(1 - exp(-x)), x)(72)] == close_to([-mpmath.exp(-72)])
    assert [lambdify(exp(x) - 1 - x, x)(2**-30)] == close_to([2**-61 + 2**-90 / 6])
    assert lambdify(exp(x) / (1 + exp(x)), x)(1000) == 1
    assert lambdify(x**3, x)(np.array([10**7])) == 1e21
    assert lambdify(symbolic.gumbel_moment(2), x)(np.zeros((2, 3))).shape == (2, 3)
    assert np.isnan(lambdify(sqrt(x), x)([-1, np.nan, 4])).tolist() == [True, True, False]


def test_the_cross_check_catches_a_wrong_translation(monkeypatch):
    monkeypatch.setitem(doubles._ELEMENTARY, "sin", np.cos)
    with pytest.raises(PrecisionError, match="mpmath"):
        lambdify(sympy.sin(x), x)


def test_points_for_the_cross_check_may_be_given():
    with pytest.raises(DomainError, match="give check_at"):
        lambdify(sqrt(x - 1000), x)
    assert lambdify(sqrt(x - 1000), x, check_at=[(1002,)])(1009) == 3


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: lambdify("x + 1", x), "must be a sympy expression"),
        (lambda: lambdify(x + n, x), "depends on n"),
        (lambda: lambdify(sympy.airyai(x), x), "airyai is not supported"),
        (lambda: lambdify(x, x)(1, 2), r"takes \(x\)"),
        (lambda: lambdify(symbolic.highest_mean(9, eps), eps)(1.2), "eps must be"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(DomainError, match=message):
        call()
