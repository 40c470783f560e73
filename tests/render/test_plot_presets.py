"""The presets and the maps of errors, against closed forms, `certified` and `approximations`."""

import json
import runpy
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import symwave
from symwave import approximations, certified, cli
from symwave._render.figures import PRESETS, errors

ROOT = Path(__file__).parents[2]
slow = pytest.mark.exhaustive


def proven(name, *arguments):
    return float(getattr(certified, name)(*arguments, digits=11))


def skewness(eps):
    """Cartwright & Longuet-Higgins 1956, eq. 4.14."""
    share = 1 - eps**2
    return np.sqrt(np.pi / 2) * (np.pi - 3) * (share / (1 - (np.pi / 2 - 1) * share)) ** 1.5


def departure(x):
    return proven("highest_cdf", x, 8, 0.9) - np.exp(-8 * np.sqrt(0.19) * np.exp(-(x**2) / 2))


def ratio(name, top, bottom):
    return lambda n: proven(name, n, *top) / proven(bottom[0], n, *bottom[1:])


@pytest.mark.parametrize(
    ("name", "panel", "label", "truth"),
    [
        ("clh1956-figure-1", 0, "ε = 1", stats.norm.pdf),
        ("clh1956-figure-2", 0, "skewness", skewness),
        ("clh1956-figure-3", 0, "ε = 0", stats.rayleigh.sf),
        ("battjes1977-figure-6", 0, "Cavanié, ε = 0.7", lambda tau: proven("cavanie_period_pdf", tau, 0.7)),
        *(
            pytest.param(*row, marks=slow)
            for row in [
                ("clh1956-figure-4", 0, "n = 3", lambda eps: proven("crest_top_mean", 3, eps)),
                ("cartwright1958-figure-1", 0, "n = 64", lambda x: stats.rayleigh.cdf(x) ** 64),
                ("cartwright1958-figure-1", 3, "n = 8", departure),
                ("cartwright1958-figure-2", 0, "ε = 1", lambda n: stats.norm.ppf(0.025 ** (1 / n))),
                (
                    "cartwright1958-figure-2",
                    1,
                    "_upper, ε = 0",
                    lambda n: stats.rayleigh.ppf(0.995 ** (1 / n)),
                ),
                ("cartwright1958-figure-3", 0, "ε = 0.6", ratio("highest_std", [0.6], ["highest_mean", 0.6])),
                (
                    "cartwright1958-figure-4",
                    0,
                    "mean, third",
                    ratio("highest_mean", [0, 3], ["highest_mean"]),
                ),
                ("cartwright1958-figure-5", 0, "\u03c1 = 0.8", lambda x: 1.8 * stats.norm.sf(x / 3)),
                ("battjes1977-figure-5", 0, "Bretschneider", lambda t: proven("bretschneider_period_cdf", t)),
                ("carter1981-figure-7.1", 0, "density", stats.gumbel_r.pdf),
            ]
        ),
    ],
)
def test_a_curve_of_each_figure(name, panel, label, truth):
    axes = symwave.plot(name).axes[panel]
    (line,) = (line for line in axes.lines if line.get_label() == label)
    x, y = (values[10 :: len(values) // 4] for values in line.get_data())
    assert y == pytest.approx([truth(each) for each in x], abs=1e-9)
    assert axes.get_xlabel() and axes.get_ylabel()


@slow
def test_the_joint_laws_and_the_limits_of_the_ranks():
    panels = symwave.plot("battjes1977-figure-7").axes
    for panel, law, width in zip(panels, ("longuet_higgins", "cavanie"), (0.35, 0.7), strict=False):
        tau, xi = max(panel.collections[-1].get_paths()[3].vertices, key=lambda point: point[1])
        assert proven(f"{law}_joint_pdf", xi, tau, width) == pytest.approx(0.2, rel=0.01)
    limit = symwave.plot("cartwright1958-figure-4").axes[0].lines[1].get_ydata()[0]
    assert limit == pytest.approx(np.sqrt(1 - 6 / np.pi**2))


def tail_error(result):
    return (1 - result.value) / (1 - result.exact) - 1


def true_errors(function, n, eps):
    """One for each case, from `approximations`, which takes nothing from `fast`."""
    call = getattr(approximations, function)
    if function == "plotting_position":
        return [tail_error(call(case.name, n, 1)) for case in errors.OVER_N[function]]
    if function == "double_exponential_cdf":
        median, high = (call(proven("highest_ppf", p, n, eps), n, eps) for p in (0.5, 0.99))
        return [median.relative_error, tail_error(high)]
    firsts = {
        "moment_series": [(1, 0), (1, 2), (1, 3), (2, 1)],
        "variance_series": [(0,), (2,)],
        "best_truncation": [(1,)],
        "rayleigh_equivalent_moment": [(2,)],
    }
    point = (n,) if function in errors.OVER_N else (n, eps)
    return [call(*first, *point).relative_error for first in firsts.get(function, [()])]


CASES = errors.OVER_N_AND_EPS | errors.OVER_N


@pytest.mark.parametrize(("n", "eps"), [(50, 0.5), pytest.param(30_000, 0.98, marks=slow)])
@pytest.mark.parametrize(
    "function", [name if name == "two_term_mean" else pytest.param(name, marks=slow) for name in CASES]
)
def test_errors_are_those_of_approximations(function, n, eps):
    point = (np.array([float(n)]),) + (() if function in errors.OVER_N else (eps,))
    found = [case.error(*point)[0] for case in CASES[function]]
    assert found == pytest.approx(list(map(float, true_errors(function, n, eps))), abs=1e-8)


@slow
def test_a_map_draws_its_lines_at_their_errors():
    contours = symwave.plot("error-two-term-mean").axes[0].collections[-1]
    n, eps = min(contours.get_paths()[list(contours.levels).index(0.01)].vertices, key=lambda point: point[1])
    assert float(approximations.two_term_mean(n, eps).relative_error) == pytest.approx(0.01, rel=0.01)


@slow
def test_the_signs_that_the_advice_states():
    n, eps = np.geomspace(10, 1e9, 50), np.linspace(0, 0.9, 10)[:, None]
    for function, case, sign in [
        ("two_term_mean", 0, 1),
        ("moment_series", 0, -1),
        ("variance_series", 0, 1),
        ("variance_series", 1, 1),
        ("double_exponential_cdf", 1, -1),
    ]:
        assert (sign * CASES[function][case].error(n, eps) > -1e-9).all(), function


def test_the_n_of_a_table_is_past_the_last_miss():
    least_count = runpy.run_path(str(ROOT / "docs" / "_tools" / "approximations.py"))["least_count"]
    n, found = np.array([2, 7, 30, 120, 900]), np.array([np.nan, 0, -0.05, 0.005, 0.002])
    assert [least_count(n, found, tolerance) for tolerance in (0.1, 0.01, 0.001)] == [10, 200, None]


def test_every_approximation_has_a_preset_and_every_preset_a_small_picture(capsys):
    assert set(CASES) == {name for name in approximations.__all__ if name.islower()}
    assert cli.main(["plot", "--list", "--json"]) == 0
    assert [preset["name"] for preset in json.loads(capsys.readouterr().out)["presets"]] == list(PRESETS)
    pages = "".join(
        (ROOT / "docs" / page).read_text("utf-8")
        for page in ("reference/figures.md", "reference/approximations.md")
    )
    for name in PRESETS:
        assert f"(../images/{name}.png)" in pages
        assert (ROOT / "docs" / "images" / f"{name}.png").stat().st_size < 60_000
