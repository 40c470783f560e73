"""The theoretical figures of the papers, computed afresh."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ... import fast
from .errors import on_arrays
from .style import Preset, draw_contours, draw_curves, line_style, name_axes

PRESETS: dict[str, Preset] = {}

_PAPERS = {
    "clh1956": "Cartwright & Longuet-Higgins 1956",
    "cartwright1958": "Cartwright 1958",
    "battjes1977": "Battjes 1977",
    "carter1981": "Carter & Challenor 1981",
}
_HEIGHT, _COUNT = "Crest height x [sqrt(m0)]", "Number of crests n"
_WIDTH, _PERIOD = "Spectral width ε", "Period over the mean period, τ"
_EVEN_WIDTHS = (0, 0.2, 0.4, 0.6, 0.8, 1)
_CARTWRIGHT_WIDTHS = (0, 0.4, 0.6, 0.7, 0.8, 0.9, 1)
_NU = "\N{GREEK SMALL LETTER NU}"
_RHO = "\N{GREEK SMALL LETTER RHO}"


def _figure(paper: str, number: str, shows: str, columns: int = 1, rows: int = 1) -> Callable[..., Any]:
    def register(draw: Callable[..., None]) -> Callable[..., None]:
        title = f"{shows} ({_PAPERS[paper]}, figure {number})"
        PRESETS[f"{paper}-figure-{number}"] = Preset(title, draw, columns, rows)
        return draw

    return register


@_figure("clh1956", "1", "Density of the height of a crest")
def _crest_density(panel: Any) -> None:
    x = np.linspace(-3, 4, 351)
    draw_curves(panel, x, {f"ε = {eps}": fast.crest_pdf(x, eps) for eps in _EVEN_WIDTHS})
    name_axes(panel, _HEIGHT, "Density [1/sqrt(m0)]")


@_figure("clh1956", "2", "Moments of the height of a crest")
def _crest_moments(panel: Any) -> None:
    eps = np.sin(np.linspace(0, np.pi / 2, 201))  # dense near 1, where the curves are steep
    mean, square, cube = (fast.crest_moment(r, eps) for r in (1, 2, 3))
    variance = square - mean**2
    curves = {
        "mean [√m₀]": mean,
        "variance [m₀]": variance,
        "skewness": (cube - 3 * mean * variance - mean**3) / variance**1.5,
        "share of negative crests": fast.crest_cdf(0, eps),
        "squared mean over mean square": mean**2 / square,
    }
    draw_curves(panel, eps, curves)
    panel.set_ylim(0, 1.75)
    name_axes(panel, _WIDTH, "Value, in the unit that the legend gives")


@_figure("clh1956", "3", "Probability that a crest exceeds x")
def _crest_exceedance(panel: Any) -> None:
    x = np.linspace(-3, 4, 351)
    draw_curves(panel, x, {f"ε = {eps}": fast.crest_sf(x, eps) for eps in _EVEN_WIDTHS})
    name_axes(panel, _HEIGHT, "Probability of exceedance")


@_figure("clh1956", "4", "Mean of the highest 1/n of all crests")
def _top_means(panel: Any) -> None:
    eps = np.sin(np.linspace(0, np.pi / 2, 201))
    draw_curves(panel, eps, {f"n = {n}": fast.crest_top_mean(n, eps) for n in (1, 2, 3, 5, 10)})
    name_axes(panel, _WIDTH, "Mean height [sqrt(m0)]")


@_figure("cartwright1958", "1", "The law of the highest of n crests, and its departure from its limit", 2, 2)
def _highest_law(*panels: Any) -> None:
    x, counts = np.linspace(0, 6, 301), 2 ** np.arange(0, 16, 3)
    for eps, above, below, letters in zip((0, 0.9), panels[:2], panels[2:], ("ac", "bd"), strict=True):
        exact = [fast.highest_cdf(x, n, eps) for n in counts]
        limit = on_arrays("double_exponential_cdf", "x", "n", "eps", assumed="real")(x, counts[:, None], eps)
        names = [f"n = {n}" for n in counts]
        draw_curves(above, x, dict(zip(names, exact, strict=True)))
        # One crest is so far from the limit that its curve would flatten the others.
        for index in range(1, counts.size):
            below.plot(x, exact[index] - limit[index], label=names[index], **line_style(index))
        below.margins(x=0)
        above.set_title(f"({letters[0]}) ε = {eps}")
        below.set_title(f"({letters[1]}) ε = {eps}, from n = {counts[1]}")
        name_axes(above, _HEIGHT, "Probability that the highest is at most x")
        name_axes(below, _HEIGHT, "Exact probability minus that of eq. 5")


@_figure("cartwright1958", "2", "Lower and upper limits of the highest of n crests", 2)
def _highest_limits(*panels: Any) -> None:
    n = np.geomspace(1, 2**15, 151)
    for panel, letter, level in zip(panels, "ab", (0.05, 0.01), strict=True):
        panel.set(xscale="log", title=f"({letter}) {level:.0%} of values lie outside")
        for index, eps in enumerate(_CARTWRIGHT_WIDTHS):
            panel.plot(
                n, fast.highest_isf(level / 2, n, eps), label=f"_upper, ε = {eps}", **line_style(index)
            )
        draw_curves(
            panel, n, {f"ε = {eps}": fast.highest_ppf(level / 2, n, eps) for eps in _CARTWRIGHT_WIDTHS}
        )
        name_axes(panel, _COUNT, _HEIGHT)


@_figure("cartwright1958", "3", "Relative spread of the highest of n crests")
def _highest_spread(panel: Any) -> None:
    n = np.geomspace(4, 2**15, 151)
    curves = {f"ε = {e}": fast.highest_std(n, e) / fast.highest_mean(n, e) for e in _CARTWRIGHT_WIDTHS}
    panel.set_xscale("log")
    draw_curves(panel, n, curves)
    panel.set_ylim(bottom=0)
    name_axes(panel, _COUNT, "Standard deviation over mean")


@_figure("cartwright1958", "4", "The second and third highest against the highest, at ε = 0")
def _rank_ratios(panel: Any) -> None:
    from scipy.special import polygamma

    n, curves = np.unique(np.geomspace(2, 1e5, 60).round()), {}
    for word, moment in (("mean", fast.highest_mean), ("standard deviation", fast.highest_std)):
        for ordinal, rank in (("second", 2), ("third", 3)):
            curves[f"{word}, {ordinal}"] = moment(np.where(n < rank, np.nan, n), 0, rank) / moment(n)
    # In the limit, the variance of a rank is in proportion to the trigamma function of it.
    for index, limit in enumerate(np.sqrt([1, *polygamma(1, [2, 3]) / polygamma(1, 1)])):
        panel.axhline(limit, color="0.5", linewidth=0.8, label="_limit" if index else "limits for large n")
    panel.set(xscale="log", ylim=(0.2, 1.03))
    draw_curves(panel, n, curves)
    name_axes(panel, _COUNT, "Ratio to that of the highest")


@_figure("cartwright1958", "5", "Exceedance by two correlated crests, for large x")
def _correlated_crests(panel: Any) -> None:
    x, correlations = np.linspace(0, 6, 121), np.array([0, 0.2, 0.4, 0.6, 0.8, 0.9, 0.95])
    ratios = on_arrays("joint_exceedance_ratio", "x", "rho", assumed="real")(x, correlations[:, None])
    draw_curves(panel, x, {f"{_RHO} = {rho:g}": row for rho, row in zip(correlations, ratios, strict=True)})
    name_axes(panel, _HEIGHT, "Probability that the next crest exceeds x, if this one does (eq. 28)")


@_figure("battjes1977", "5", "Laws of the period, without the measurements")
def _period_laws(panel: Any) -> None:
    tau = np.linspace(0, 2.5, 251)
    curves = {
        f"Longuet-Higgins, {_NU} = {nu}": fast.longuet_higgins_period_cdf(tau, nu) for nu in (0.2, 0.3, 0.4)
    }
    draw_curves(panel, tau, curves | {"Bretschneider": fast.bretschneider_period_cdf(tau)})
    name_axes(panel, _PERIOD, "Probability of a period of at most τ")


@_figure("battjes1977", "6", "Densities of the period")
def _period_densities(panel: Any) -> None:
    tau = np.linspace(0, 2.5, 251)
    curves = {f"Cavanié, ε = {eps}": fast.cavanie_period_pdf(tau, eps) for eps in (0.5, 0.7)}
    curves |= {
        f"Longuet-Higgins, {_NU} = {nu}": fast.longuet_higgins_period_pdf(tau, nu) for nu in (0.25, 0.35)
    }
    draw_curves(panel, tau, curves | {"Bretschneider": fast.bretschneider_period_pdf(tau)})
    name_axes(panel, _PERIOD, "Density")


@_figure("battjes1977", "7", "Joint densities of amplitude and period", 2)
def _joint_densities(*panels: Any) -> None:
    tau, xi = np.linspace(0, 2.5, 201), np.linspace(0, 4, 161)
    densities = {
        f"(a) Longuet-Higgins, {_NU} = 0.35": fast.longuet_higgins_joint_pdf(xi[:, None], tau, 0.35),
        "(b) Cavanié et al., ε = 0.7": fast.cavanie_joint_pdf(xi[:, None], tau, 0.7),
    }
    levels = (0.01, 0.03, 0.1, 0.2, 0.4, 0.6, 0.8, 1)
    for panel, (title, density) in zip(panels, densities.items(), strict=True):
        draw_contours(panel, tau, xi, density, "Density [1/sqrt(m0)]", levels=levels, extend="max")
        panel.set_title(title)
        name_axes(panel, _PERIOD, "Amplitude ξ [sqrt(m0)]")


@_figure("carter1981", "7.1", "The Fisher-Tippett type I, or Gumbel, density")
def _gumbel_density(panel: Any) -> None:
    from sympy import Symbol

    from ... import lambdify, symbolic

    x, symbol = np.linspace(-3, 7, 201), Symbol("x", real=True)
    draw_curves(panel, x, {"density": lambdify(symbolic.law_pdf("gumbel", symbol), symbol)(x)})
    name_axes(panel, "Reduced variate, (x - location) / scale", "Density")
