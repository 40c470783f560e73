"""What holds for every law of `catalog/_laws`. A new law needs no line here."""

import math
import pickle
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from unittest import mock

import agreement
import mpmath
import numpy as np
import pytest
import sampling
import sympy
from flint import arb

from symwave import DomainError, catalog, certified, distributions, fast, precise, symbolic
from symwave._codegen import distributions as generator
from symwave._numeric.balls import to_mpf
from symwave._precision import flint_digits
from symwave.catalog._laws import LAWS
from symwave.catalog._shared import checked_values
from symwave.certified import _dispatch
from symwave.certified import _laws as recipes
from symwave.certified._calculus.balls import ball
from symwave.certified._calculus.slopes import SlopedMath, slope
from symwave.symbolic._laws import stable
from symwave.symbolic._stable import FORMS
from symwave.symbolic._stable import laws as forms

each_law = pytest.mark.parametrize("law", LAWS.values(), ids=LAWS)
ROLES = ("pdf", "cdf", "sf", "ppf", "isf")
TAILS = (1e-300, 1e-100, 1e-17, 1e-3, 0.5)


def function(layer, law, role):
    return getattr(layer, f"{law.name}_{role}")


def shapes_of(law, count=6):
    """The typical shapes, then each at its ends, then seeded ones."""
    quantity = catalog.lookup(f"{law.name}_sf")
    points = [agreement.typical_point(quantity), *agreement.end_points(quantity)]
    found = dict.fromkeys(tuple(p.values())[1:] for p in points + agreement.seeded_points(quantity, count))
    return [shapes for shapes in found if is_allowed(quantity, shapes)]


def is_allowed(quantity, shapes):
    try:
        return bool(checked_values(quantity, 1, *shapes))
    except DomainError:
        return False


def close(found, expected, rel=5e-12):
    return found == pytest.approx(float(expected), rel=rel, abs=1e-310)


def are_inverse(law, shapes):
    """To 60 digits, each way round."""
    with flint_digits(100):
        rest = [ball(Fraction(shape)) for shape in shapes]
        for w in map(arb, (1e-300, 1e-20, 0.01, 0.7, 3, 40, 700)):
            x = law.level(SlopedMath, w, *rest).mid()
            back = law.hazard(SlopedMath, x, *rest)
            if not (abs(back / w - 1) < 1e-60 and abs(law.level(SlopedMath, back, *rest) / x - 1) < 1e-60):
                return False
    return True


def rises(formula, shapes, low, high, depth=14):
    """Proved, by an enclosure of the slope on each piece of the range."""
    if slope(lambda v: formula(SlopedMath, v, *map(arb, shapes)), arb(low).union(high)) > 0:
        return True
    middle = math.sqrt(low) * math.sqrt(high)
    return depth > 0 and all(
        rises(formula, shapes, *ends, depth - 1) for ends in ((low, middle), (middle, high))
    )


@each_law
def test_the_two_maps_are_inverse_and_rise(law):
    for shapes in shapes_of(law):
        assert are_inverse(law, shapes), shapes
        assert law.level(SlopedMath, arb(0), *map(arb, shapes)).is_zero(), "the law must start at 0"
        ends = [float(law.level(SlopedMath, arb(w), *map(arb, shapes))) for w in (1e-6, 750)]
        assert rises(law.level, shapes, 1e-6, 750) and rises(law.hazard, shapes, *ends), shapes


@each_law
def test_the_value_that_the_law_gives_as_known(law):
    point = dict(law.known)
    (role,) = point.keys() & ROLES
    known = Decimal(point.pop(role))
    half_unit = Decimal(10) ** known.as_tuple().exponent / 2
    assert len(known.as_tuple().digits) >= 3, "so few digits would show no slip"
    for layer in (precise, certified, symbolic):
        assert abs(Decimal(float(function(layer, law, role)(**point))) - known) <= half_unit, layer.__name__


@each_law
def test_the_tails_sum_to_one_and_the_quantiles_invert_them(law):
    for shapes in shapes_of(law, 2):
        for tail, other, quantile in (("cdf", "sf", "ppf"), ("sf", "cdf", "isf")):
            for p in TAILS:
                x = function(precise, law, quantile)(p, *shapes, digits=25)
                with flint_digits(30):
                    own, rest = (function(certified, law, r)(x, *shapes, digits=20) for r in (tail, other))
                    assert abs(own / arb(str(p)) - 1) < 1e-18 and abs(own + rest - 1) < 1e-19, (shapes, p)
                if 1e-300 < x < 1e300:
                    x = function(fast, law, quantile)(p, *shapes)
                    own, rest = (function(fast, law, role)(x, *shapes) for role in (tail, other))
                    assert close(own, p, 1e-10) and close(own + rest, 1, 1e-15), (shapes, p)


@each_law
def test_the_ends(law):
    ends = {"cdf": {-1: 0, 0: 0}, "sf": {-1: 1, 0: 1}, "ppf": {0: 0, 1: math.inf}, "isf": {0: math.inf, 1: 0}}
    for shapes in shapes_of(law, 1):
        # The density at 0 is its limit from above.
        near, nearer = (function(precise, law, "pdf")(f"1e-{n}", *shapes, digits=20) for n in (400, 800))
        limit = near if abs(nearer / near - 1) < 1e-17 else 0 if nearer < near else math.inf
        for role, values in (ends | {"pdf": {-1: 0, 0: limit}}).items():
            for layer in (symbolic, precise, certified, fast):
                for at, value in values.items():
                    assert close(float(function(layer, law, role)(at, *shapes)), value), (
                        layer,
                        role,
                        at,
                        shapes,
                    )
        found = [function(fast, law, role)([-np.inf, np.inf, np.nan], *shapes) for role in ROLES[:3]]
        np.testing.assert_array_equal(found, [[0, 0, np.nan], [0, 1, np.nan], [1, 0, np.nan]])


@each_law
@pytest.mark.parametrize("which", ["level", "hazard"])
def test_a_slip_in_either_map_parts_the_layers_in_all_five_functions(law, which):
    right = getattr(law, which)
    slipped = replace(law, **{which: lambda m, *at: right(m, *at) * m.number("1.000000001")})

    def agreeing():
        for quantity in law.quantities:
            value, enclosure = (
                getattr(each, quantity.name)(**quantity.example) for each in (precise, certified)
            )
            yield sampling.lies_in_ball(value, enclosure, 30)

    with mock.patch.dict(FORMS), mock.patch.dict(_dispatch._RECIPES):
        forms._declare(slipped)
        recipes._declare(slipped)
        assert not any(agreeing())
    assert all(agreeing())
    assert not are_inverse(slipped, shapes_of(law)[0])


def test_a_map_that_falls_for_a_while_is_caught():
    assert not rises(lambda m, w: w + m.exp(-1000 * (w - 5) ** 2) / 10, (), 1e-6, 750)


@pytest.mark.parametrize(
    "formula",
    [
        lambda m, v: m.expm1(v) * m.log(v) - m.sqrt(v) / m.log1p(v),
        lambda m, v: (3 - v) ** v + 2**-v + 5 / (v - 1) + m.exp(v / 3) ** m.number("0.3"),
    ],
)
def test_the_chain_rule_in_balls_is_sympys(formula):
    v = sympy.Symbol("v")
    true = stable(formula, v).diff(v).subs(v, sympy.Rational(7, 4))
    assert close(float(slope(lambda at: formula(SlopedMath, at), arb(1.75))), true, 1e-13)


@each_law
def test_the_logarithms_of_the_distribution(law):
    for shapes in shapes_of(law, 1):
        frozen = getattr(distributions, law.name)(*shapes)
        for x in (1e-300, 1e-20, 0.5, 3, 50, 1e20, 1e140):
            with flint_digits(40):
                w = law.hazard(SlopedMath, arb(x), *map(arb, shapes))
                if not w < 1e300:
                    assert frozen.logsf(x) < -1e299 and frozen.logpdf(x) < -1e299 and frozen.logcdf(x) == 0
                    continue
                rise = slope(lambda w, shapes=shapes: law.level(SlopedMath, w, *map(arb, shapes)), w)
                lower = (-(-w).expm1()).log() if w < 1 else (-(-w).exp()).log1p()
                true = [float(value) for value in (-w, lower, -w - rise.log())]
            assert close(frozen.logsf(x), true[0]) and close(frozen.logcdf(x), true[1]), (shapes, x)
            assert frozen.logpdf(x) == pytest.approx(true[2], rel=5e-12, abs=5e-12), (shapes, x)
        assert frozen.logsf([-np.inf, 0, np.inf]).tolist() == [0, 0, -np.inf]
        assert frozen.logpdf([-np.inf, -1, np.inf]).tolist() == [-np.inf] * 3


@each_law
def test_the_means_of_the_distribution(law):
    """Against mpmath's integrals over the exponential variable, where the distribution's are over x."""
    shapes = shapes_of(law)[0]
    frozen = pickle.loads(pickle.dumps(getattr(distributions, law.name)(*shapes, loc=1, scale=2)))

    def height(w):
        return 1 + 2 * float(law.level(SlopedMath, arb(w), *map(arb, shapes)))

    def mean(of, start=0):
        return mpmath.fp.quad(lambda u: of(height(start + u)) * math.exp(-u), [0, 1, 8, 60])

    assert frozen.support() == (1, np.inf)
    assert close(centre := frozen.mean(), mean(float), 1e-10)
    assert close(frozen.var(), mean(lambda x: (x - centre) ** 2), 1e-10)
    assert close(frozen.expect(lb=height(900), conditional=True), mean(float, 900), 1e-10)
    assert close(frozen.expect(lambda x: 1, ub=height(0.01)), -math.expm1(-0.01), 1e-9)
    assert close(to_mpf(function(certified, law, "isf")(0.25, *shapes)) * 2 + 1, frozen.interval(0.5)[1])


def bodies_with_a_negative_shape(level, hazard):
    shape = catalog.Argument(name="rho", meaning="", low=-1, high=0, open_high=True)
    law = replace(LAWS["tayfun"], shapes=(shape,), level=level, hazard=hazard)
    return forms._bodies(law, [sympy.Symbol("rho")])


def test_a_negative_shape_keeps_its_sign():
    bodies = bodies_with_a_negative_shape(
        lambda m, w, rho: w / m.sqrt(rho**2), lambda m, x, rho: x * m.sqrt(rho**2)
    )
    assert close(complex(bodies["pdf"].subs({"x": 0, "rho": -0.5})), 0.5)
    assert close(complex(bodies["log_hazard"].subs({"x": 6, "rho": -0.5})), math.log(3))


def test_a_quantile_keeps_its_digits_at_the_least_probability():
    bodies = bodies_with_a_negative_shape(
        lambda m, w, rho: m.sqrt((1 - rho) * w), lambda m, x, rho: x**2 / (1 - rho)
    )
    level = sympy.lambdify(sympy.symbols("w rho"), bodies["level"], "math")
    assert close(level(2.0**-1074, -0.7), math.sqrt(1.7) * 2.0**-537)


def test_the_distributions_are_not_stale():
    notice = "Generated by `python -m symwave._codegen`; do not edit."
    assert generator.PATH.read_text(encoding="utf-8") == generator.source(notice), notice


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda given: given.pop("level"), "both level and hazard"),
        (lambda given: given.pop("hazard"), "both level and hazard"),
        (lambda given: given.update(variable=replace(given["variable"], low=0)), "with no ends"),
        (lambda given: given.update(shapes=(given["variable"],)), "not named x"),
        (lambda given: given.update(hazard=lambda m, x, mu: x**2.126), r'write m.number\("2.126"\)'),
        (lambda given: given.update(hazard=lambda m, x, mu: m.sqrt(x**3 + x**4)), "0/0 at x = 0"),
    ],
)
def test_a_law_that_cannot_be_served_is_refused(change, cause):
    given = dict(vars(LAWS["tayfun"]))
    change(given)
    with mock.patch.dict(FORMS), pytest.raises(DomainError, match=cause):
        forms._declare(type(LAWS["tayfun"])(**given))
        precise.tayfun_sf(1, 0)
