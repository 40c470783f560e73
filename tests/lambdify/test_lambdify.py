import itertools
import pickle

import mpmath
import numpy as np
import pytest
import sympy
from sympy import Integral, Piecewise, exp, log, sqrt

from symwave import DomainError, PrecisionError, catalog, certified, fast, lambdify, symbolic
from symwave._expr.quantities import Held
from symwave._lambdify.routes import ROUTES
from symwave._numeric.nearest import nearest_float
from symwave.catalog._shared import checked_values, in_fast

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


@pytest.mark.parametrize(
    ("text", "true", "points"),
    [
        ("1 - (1 - exp(-x^2/2))^1000", lambda x: 1 - (1 - mpmath.exp(-x * x / 2)) ** 1000, (0.1, 30)),
        ("log(1 + x^2)", lambda x: mpmath.log(1 + x * x), (1e-90, 1e9)),
        ("3*x - 3*x*erf(x)", lambda x: 3 * x - 3 * x * mpmath.erf(x), (1e-9, 20)),
        ("(1 - cos(x))/x^2", lambda x: (1 - mpmath.cos(x)) / x**2, (1e-90, 6)),
        ("1 - tanh(x)", lambda x: 1 - mpmath.tanh(x), (1e-9, 300)),
        ("log(Phi(x))", lambda x: mpmath.log(mpmath.ncdf(x)), (1e-9, 30)),
        ("1 - crest_cdf(x, 0)", lambda x: mpmath.exp(-x * x / 2), (1e-9, 30)),
        ("x*besseli(2, x)*Max(1, x)", lambda x: x * mpmath.besseli(2, x) * max(1, x), (1e-6, 9)),
        ("sum(x^k/k, k, 1, 9)", lambda x: sum(x**k / k for k in range(1, 10)), (1e-9, 1e9)),
        ("diff(exp(-x^2), x)", lambda x: -2 * x * mpmath.exp(-x * x), (1e-9, 20)),
    ],
)
def test_ordinary_formulas_are_right_without_arb(text, true, points):
    function, points = lambdify(text, "x"), np.geomspace(*points, 9)
    with mpmath.workdps(320):
        wanted = close_to(true(mpmath.mpf(point)) for point in points)
    assert list(function(points)) == wanted
    assert function.fallbacks == 0
    assert [function(float(point)) for point in points] == wanted


def test_the_points_that_go_to_arb_are_counted():
    function = lambdify("gamma(1 + x) - 1 + x^2", "x")
    function([1, 1e-30, 2, 1e-40])
    assert function.fallbacks == 2
    function(1.0)
    assert function.fallbacks == 0


def test_arb_is_given_digits_for_a_tiny_argument():
    assert list(lambdify("zeta(x) + 1/2", "x")([-1e-70])) == close_to([mpmath.log(2 * mpmath.pi) / 2e70])


def test_a_singular_end_and_a_root_beside_a_zero_at_the_end():
    assert [lambdify("integral(1/sqrt(x^2 - t^2), t, 0, x)", "x")(2)] == close_to([mpmath.pi / 2])
    root = lambdify("root(x - 2*tanh(a*x + x), x, 0, 5)", "a")(0.5)
    assert [root] == close_to([mpmath.findroot(lambda x: x - 2 * mpmath.tanh(1.5 * x), 2)])


def test_zeta_of_a_huge_rounded_argument():
    assert nearest_float(sympy.zeta(x / 3), {x: 4.626074833704149e95}, None) == 1


def test_the_cross_check_catches_a_wrong_rewriting(monkeypatch):
    monkeypatch.setitem(ROUTES, ("expm1", 1), ROUTES["exp", 1])
    with pytest.raises(PrecisionError, match="mpmath"):
        lambdify(1 - exp(-x), x)


def test_the_cross_check_catches_a_wrong_translation(monkeypatch):
    monkeypatch.setitem(ROUTES, ("sin", 1), ROUTES["sin", 1]._replace(compute=np.cos))
    with pytest.raises(PrecisionError, match="mpmath"):
        lambdify(sympy.sin(x), x)


def test_points_for_the_cross_check_may_be_given():
    with pytest.raises(DomainError, match="give check_at"):
        lambdify(sqrt(x - 1000), x)
    assert lambdify(sqrt(x - 1000), x, check_at=[(1002,)])(1009) == 3


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: lambdify([x], x), "must be text or a sympy expression"),
        (lambda: lambdify("x + __import__(x)", x), "__import__"),
        (lambda: lambdify(x + n, x), "depends on n"),
        (lambda: lambdify(sympy.fresnels(x), x), "fresnels is not supported"),
        (lambda: lambdify(sympy.ImmutableMatrix([n]), n), "one entry at a time"),
        (lambda: lambdify(x + n, (x, n))([1, 2], [1, 2, 3]), "do not broadcast"),
        (lambda: lambdify(x, x)(1, 2), r"takes \(x\)"),
        (lambda: lambdify(symbolic.highest_mean(9, eps), eps)(1.2), "eps must be"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(DomainError, match=message):
        call()


def test_a_reference_that_cancels_does_not_condemn_the_function():
    function = lambdify(1 - (1 - exp(-(x**2) / 3)) ** 500, x)
    with mpmath.workdps(30):
        true = [-mpmath.expm1(500 * mpmath.log1p(-mpmath.exp(-(mpmath.mpf(v) ** 2) / 3))) for v in (4, 41.25)]
    assert list(function([4, 41.25])) == close_to(true)


def test_a_long_cancellation_is_never_taken_for_no_value():
    function = lambdify(log(1 - (1 - exp(-x)) ** 3), x)
    assert [function(5000)] == close_to([mpmath.log(3) - 5000])
    with pytest.raises(PrecisionError, match="cancels too far at x = 1000000"):
        function(1e6)
    assert [lambdify(sympy.Max(exp(x) - 1 - x, 0), x)(2.0**-200)] == close_to([2.0**-401])


nan, inf = np.nan, np.inf
third, positive = sympy.Rational(1, 3), sympy.Symbol("x", positive=True)


@pytest.mark.parametrize(
    ("expression", "values"),
    [
        (sympy.erfinv(x), {2: nan, -1.5: nan, 1: inf, 0.5: mpmath.erfinv(0.5)}),
        (sympy.erfcinv(x), {3: nan, -1: nan, 0: inf}),
        (sympy.atanh(x), {2: nan, -1: -inf}),
        (sympy.acosh(x), {0.5: nan, 1: 0}),
        (sympy.elliptic_k(x), {2: nan, 1: inf}),
        (sympy.LambertW(-x, -1), {0.25: mpmath.lambertw(-0.25, -1).real, 0.5: nan, -1: nan, 0: -inf}),
        (sympy.LambertW(x), {-0.25: mpmath.lambertw(-0.25).real, -1: nan}),
        (sympy.polygamma(1, x), {-1.5: mpmath.psi(1, -1.5)}),
        (sympy.E1(x), {-1: nan, 2: mpmath.e1(2)}),
        (sympy.lowergamma(third, x), {-1: nan}),
        (sympy.lowergamma(-4 * third, x), {2: mpmath.gammainc(-mpmath.mpf(4) / 3, 0, 2).real, -2: nan}),
        (sympy.floor(log(x)), {0: -inf, -1: nan}),
        (sympy.Min(sqrt(x), 1), {-1: nan}),
        (sympy.tan(sympy.pi * x), {1.5: nan, 3: 0, inf: nan}),
        (x**third, {-8: nan, -inf: nan, inf: inf}),
        (x * log(x), {0: 0, -1: nan}),
        (x * exp(-x), {inf: 0, -inf: -inf}),
        ((1 - sympy.cos(x)) / x**2, {0: 0.5}),
        ((x**2 - 1) / (x - 1), {1: 2}),
        (sqrt(x**2) / x, {0: nan}),
        (sympy.sin(1 / x), {0: nan}),
        (exp(-1 / positive) / positive**5, {0: 0}),
        (Piecewise((1, x > 0)), {0: nan}),
        (Integral(exp(-x * n), (n, 0, sympy.oo)), {2: 0.5, -1: nan}),
    ],
    ids=str,
)
def test_the_ends_of_a_domain_and_beyond(expression, values):
    found = lambdify(expression, "x")(list(values))
    np.testing.assert_allclose(found, [float(value) for value in values.values()], rtol=5e-12)


@pytest.mark.parametrize("width", [eps, sympy.Symbol("eps", positive=True)])
def test_bonneaus_law_of_a_narrow_band_is_rayleighs(width):
    assert [lambdify(symbolic.bonneau_sf(x, width), (x, width))(3, 0)] == close_to([mpmath.exp(-4.5)])


def ends_of(argument):
    low, high = (None if end is None else float(end) for end in (argument.low, in_fast(argument).high))
    return [
        *([0, -40] if low is None else [low] * (not argument.open_low)),
        *([] if argument.integer else [40] if high is None else [high] * (not argument.open_high)),
    ]


@pytest.mark.parametrize(
    "name",
    [
        name
        if name in ("encounter_period", "pm_type_moment")
        else pytest.param(name, marks=pytest.mark.exhaustive)
        for name in catalog.QUANTITIES
    ],
)
def test_each_quantity_at_the_ends_of_its_domain_and_through_pickle(name):
    quantity = catalog.lookup(name)
    symbols = [sympy.Symbol(argument.name) for argument in quantity.arguments]
    typical = [float(value) for value in checked_values(quantity, *quantity.example.values())]
    formula = getattr(symbolic, name)(*symbols)
    check_at = [typical] if isinstance(formula, Held) else None  # mpmath's integrals are slow
    function = pickle.loads(pickle.dumps(lambdify(formula, symbols, check_at=check_at)))
    for point in itertools.product(
        *([t, *ends_of(a)] for t, a in zip(typical, quantity.arguments, strict=True))
    ):
        if np.count_nonzero(np.subtract(point, typical)) <= 2:
            try:
                true = getattr(fast, name)(*point)
            except (DomainError, PrecisionError):
                continue
            if name == "cavanie_joint_pdf" and point[:2] == (0, 0):
                # `fast` has 0 by convention. There is no limit: along xi = tau^2 it grows as 1 / tau.
                assert fast.cavanie_joint_pdf(1e-20, 1e-10, point[2]) > 1e6
                assert np.isnan(function(*point))
                continue
            assert function(*point) == pytest.approx(true, rel=1e-11, abs=1e-11 * quantity.error_floor), point


def test_a_limit_in_two_arguments_must_not_depend_on_the_way():
    u, v = sympy.symbols("u v", real=True)
    for no_limit in (u / v, u * v / (u**2 + v**2), u**2 * v / (u**4 + v**2)):
        assert np.isnan(lambdify(no_limit, [u, v])(0, 0))
    assert lambdify(u**2 * v / (u**2 + v**2), [u, v])(0, 0) == 0
    assert lambdify(sympy.sin(u * v) / u, [u, v])(0, [0, 1, -1, 2]).tolist() == [0, 1, -1, 2]
