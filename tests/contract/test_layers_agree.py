"""`fast`, `compiled` and `precise` against `certified`, over the whole catalog."""

from fractions import Fraction
from importlib import import_module
from types import SimpleNamespace

import agreement
import numpy as np
import pytest
from agreement import corner_points, end_points, extreme_points, seeded_points
from sympy import exp

from symwave import DomainError, catalog, certified, fast, precise
from symwave.catalog._records import MAX_DIGITS
from symwave.fast._broadcast import broadcast
from symwave.symbolic._stable import FORMS

each_quantity = pytest.mark.parametrize("quantity", catalog.QUANTITIES.values(), ids=catalog.QUANTITIES)


def by_cost(quantity, closed_form, numerical, nested):
    """A record lowers its limit on digits only where even a few are costly."""
    if quantity.name in FORMS:
        return closed_form
    return numerical if quantity.max_digits == MAX_DIGITS else nested


def faults(quantity, points, with_precise=True, floats=fast):
    found = (agreement.disagreement(quantity, point, with_precise, floats) for point in points)
    return list(filter(None, found))


def usual_faults(quantity):
    points = seeded_points(quantity, by_cost(quantity, 100, 5, 1))
    found = faults(quantity, points[:30] + end_points(quantity)[: by_cost(quantity, None, None, 2)])
    if quantity.name in FORMS:
        # `precise` takes thousands of digits at the ends of float64, so there it waits for the long run.
        points = points[30:] + extreme_points(quantity) + corner_points(quantity, 20)
        found += faults(quantity, points, with_precise=False)
    return found


@each_quantity
def test_the_layers_agree(quantity):
    assert not usual_faults(quantity)


@pytest.mark.exhaustive
@each_quantity
def test_the_layers_agree_at_many_points(quantity):
    points = seeded_points(quantity, by_cost(quantity, 200, 25, 4), seed=1) + end_points(quantity)
    points += extreme_points(quantity)[:: by_cost(quantity, 1, 2, 8)]
    points += corner_points(quantity, by_cost(quantity, 6, 3, 1), seed=1)
    assert not faults(quantity, points)
    assert not faults(quantity, corner_points(quantity, by_cost(quantity, 300, 10, 0), 2), with_precise=False)


def kernel_faults(quantity):
    """`compiled` in place of `fast`. Numbers go to the kernel that `numba.njit` gets, arrays to the other."""
    numba, compiled = pytest.importorskip("numba"), pytest.importorskip("symwave.compiled")
    from symwave.compiled._generated.checked import NAMES
    from symwave.compiled._kernels import at_point

    if (name := quantity.name) not in NAMES:
        pytest.skip("fast computes it")
    kernel, left = numba.njit(lambda point: at_point(name, point)), []

    def function(**point):
        if np.ndim(next(iter(point.values()))) == 0:
            if (value := kernel(tuple(map(float, point.values())))) != np.inf:
                return value
            left.append(point)
        return getattr(compiled, name)(**point)

    floats, usual = (
        SimpleNamespace(**{name: function}),
        seeded_points(quantity, by_cost(quantity, 200, 25, 4)),
    )
    found = faults(quantity, usual, False, floats)
    # Otherwise this would be a test of `fast`. It does compute the moments beyond rank 10.
    left = [point for point in left if name not in ("highest_mean", "highest_std") or point["rank"] <= 10]
    assert len(left) < len(usual) / 4
    points = end_points(quantity) + extreme_points(quantity)[:: by_cost(quantity, 1, 2, 8)]
    return found + faults(
        quantity, points + corner_points(quantity, by_cost(quantity, 300, 10, 0), 2), False, floats
    )


@pytest.mark.parametrize(
    "name",
    [
        name if name == "crest_sf" else pytest.param(name, marks=pytest.mark.exhaustive)
        for name in catalog.QUANTITIES
    ],
)
def test_the_compiled_kernels_agree(name):
    assert not kernel_faults(catalog.lookup(name))


def test_a_compiled_polynomial_that_is_too_short_is_caught(monkeypatch):
    series = pytest.importorskip("numba") and import_module("symwave.compiled._generated.series")
    quantity = catalog.lookup("encounter_probability")
    assert not kernel_faults(quantity)  # The vector kernel is on disk now, and stays right.
    monkeypatch.setattr(series, "EXP", series.EXP[:-3])
    assert kernel_faults(quantity)


@each_quantity
def test_every_layer_refuses_what_is_past_an_end(quantity):
    for argument in quantity.arguments:
        for end, outwards in ((argument.low, -1), (argument.high, 1)):
            if end is not None:
                past = end + outwards * (1 if argument.integer else Fraction(max(1, abs(end)), 10**15))
                for layer, value in ((certified, past), (precise, past), (fast, float(past))):
                    with pytest.raises(DomainError, match=f"^{argument.name} must be"):
                        getattr(layer, quantity.name)(
                            **agreement.typical_point(quantity) | {argument.name: value}
                        )


@pytest.mark.exhaustive
@each_quantity
def test_precise_at_the_ends_that_fast_does_not_reach(quantity):
    for argument in quantity.arguments:
        if argument.high is not None and (argument.fast_high or argument.high > 10**18):
            point = quantity.example | {argument.name: argument.high}
            value = agreement.outcome(getattr(precise, quantity.name), point, digits=agreement.DIGITS)
            ball = agreement.outcome(getattr(certified, quantity.name), point, digits=agreement.DIGITS + 2)
            assert agreement.precise_agrees(value, ball), point


@pytest.mark.parametrize(
    ("name", "form"),
    [
        ("poisson_max_sf", lambda x, n: 1 - np.exp(-n * np.exp(-x * x / 2))),
        ("encounter_period", lambda p, lifetime: -lifetime / np.log(1 - p)),
    ],
)
def test_a_fast_form_that_cancels_is_caught(name, form, monkeypatch):
    quantity = catalog.lookup(name)
    monkeypatch.setattr(fast, name, lambda **point: broadcast(name, form, *point.values()))
    assert not faults(quantity, [agreement.typical_point(quantity)])
    assert len(usual_faults(quantity)) > 10


def test_a_stable_form_that_cancels_is_caught(monkeypatch):
    """Two working precisions agree on the 0 that it gives in the tail."""
    quantity, form = catalog.lookup("poisson_max_sf"), FORMS["poisson_max_sf"]
    x, n = form.parameters
    monkeypatch.setattr(form, "body", 1 - exp(-n * exp(-(x**2) / 2)))
    assert not faults(quantity, [agreement.typical_point(quantity)])
    assert any("precise gives mpf('0.0')" in fault for fault in usual_faults(quantity))


def test_an_overflow_is_refused_and_a_true_infinity_is_not():
    for p in (1e-300, [0.5, 1e-300]):
        with pytest.raises(DomainError, match=r"beyond the range of float64.*p = 1e-300"):
            fast.encounter_period(p, 1e10)
    with pytest.raises(DomainError, match="beyond the range of float64"):
        fast.encounter_period(1e-300, 1e100)
    assert list(fast.crest_ppf([0, 1], 0.5)) == [-np.inf, np.inf]
