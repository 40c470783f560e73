"""The special functions of the language, on each route, against scipy."""

import math
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special

from symwave import DomainError, lambdify
from symwave._language.building import evaluated
from symwave._language.reader import Reader
from symwave._language.routes import NOT_REAL, Lack, first_route, second_route

n, x = sympy.Symbol("n", integer=True, positive=True), sympy.Symbol("x", real=True)
BY_SCIPY = {
    "hyp1f1(n/3, 5/4, x)": lambda n, x: special.hyp1f1(n / 3, 1.25, x),
    "hyp2f1(-n, 1/3, 5/4, x)": lambda n, x: special.hyp2f1(-n, 1 / 3, 1.25, x),
    "hyp2f1(1/3, 2/3, n, 1 - x^2)": lambda n, x: special.hyp2f1(1 / 3, 2 / 3, n, 1 - x * x),
    "betainc(n, 3/2, x^2)": lambda n, x: special.betainc(n, 1.5, x * x),
    "betainc(n, 3/2, 0, x^2)": lambda n, x: special.betainc(n, 1.5, x * x) * special.beta(n, 1.5),
    "expint(n, x + 1)": lambda n, x: special.expn(n, x + 1),
    "polylog(2, x - n + 1)": lambda n, x: special.spence(n - x),
    "airyai(n*x) + 2*airybi(x)": lambda n, x: special.airy(n * x)[0] + 2 * special.airy(x)[2],
    "airyaiprime(n*x) + 2*airybiprime(x)": lambda n, x: special.airy(n * x)[1] + 2 * special.airy(x)[3],
    "bernoulli(n, x)": lambda n, x: sum(
        math.comb(n, k) * b * x ** (n - k) for k, b in enumerate(special.bernoulli(n))
    ),
    "rf(x, n) + 2*ff(x, n)": lambda n, x: special.poch(x, n) + 2 * math.prod(x - k for k in range(n)),
    "legendre(n, x)": special.eval_legendre,
    "assoc_legendre(n + 2, 3, x)": lambda n, x: special.lpmv(3, n + 2, x),
    "chebyshevt(n, x)": special.eval_chebyt,
    "chebyshevu(n, x)": special.eval_chebyu,
    "hermite(n, x)": special.eval_hermite,
    "hermite_prob(n, x)": special.eval_hermitenorm,
    "laguerre(n, x)": special.eval_laguerre,
    "laguerre(n, 1/2, x)": lambda n, x: special.eval_genlaguerre(n, 0.5, x),
    "gegenbauer(n, 3/4, x)": lambda n, x: special.eval_gegenbauer(n, 0.75, x),
    "jacobi(n, 1/2, -1/4, x)": lambda n, x: special.eval_jacobi(n, 0.5, -0.25, x),
    "normal_ppf((x + 1)/(2*n))": lambda n, x: special.ndtri((x + 1) / (2 * n)),
    "mod(x + 1/1000, -1/n)": lambda n, x: (x + 0.001) % (-1 / n),
    "re((x + I)^n) + im(log(x + I*n))": lambda n, x: ((x + 1j) ** n).real + math.atan2(n, x),
    "im(besselj(n, x + I))": lambda n, x: special.jv(n, x + 1j).imag,
}


def read(text):
    return Reader({}, lambda name: {"n": n, "x": x}.get(name, sympy.Symbol(name)), literal=True).read(
        text, {}
    )


@pytest.mark.parametrize("text", BY_SCIPY)
@settings(max_examples=4, deadline=None, derandomize=True)
@given(degree=st.integers(1, 9), share=st.integers(-96, 96).filter(bool))
def test_values_and_derivatives(text, degree, share):
    point, formula = {n: Fraction(degree), x: Fraction(share, 97)}, read(text)
    wanted = pytest.approx(BY_SCIPY[text](degree, share / 97), rel=1e-9, abs=1e-11)
    assert float(first_route(formula, point, 14, True)) == wanted
    assert float(second_route(formula, point, 14, True)) == wanted
    # What the prover sees: a low degree is written out.
    assert float(first_route(evaluated(formula, {n: sympy.Integer(degree)}), point, 14, True)) == wanted
    # The first route takes the rules of calculus, and the second takes differences.
    slope = read(f"diff({text}, x)")
    assert first_route(slope, point, 14, True).overlaps(second_route(slope, point, 14, True))


@pytest.mark.parametrize("route", [first_route, second_route])
def test_where_there_is_no_real_value(route):
    for text in ("polylog(2, 3)", "hyp2f1(1/2, 1/3, 2, 3)", "expint(1, -1)", "assoc_legendre(2, 1, 3)"):
        assert route(read(text), {}, 14, True) is NOT_REAL
    for text in (
        "polylog(1/2, 1)",
        "betainc(1, 2, 3)",
        "legendre(1/2, 0)",
        "hyp1f1(1, -2, 1)",
        "normal_ppf(2)",
    ):
        assert isinstance(route(read(text), {}, 14, True), Lack)


def test_new_words_leave_variables_alone():
    names = {"re", "im", "mod", "limit", "I", "i", "C", "rf"}
    assert {symbol.name for symbol in read(" + ".join(names)).free_symbols} == names
    with pytest.raises(DomainError, match="imaginary unit in re and im"):
        read("re(I*x) + I")


def test_lambdify_takes_sympys_own_functions():
    formula = sympy.legendre(n, x) + sympy.hyper([1], [3], x) + sympy.Mod(x, 2) + sympy.airyai(x)
    points = np.array([-0.75, 0.5])
    wanted = special.eval_legendre(3, points) + special.hyp1f1(1, 3, points) + points % 2
    assert lambdify(formula, [n, x])(3, points) == pytest.approx(wanted + special.airy(points)[0], rel=1e-12)
