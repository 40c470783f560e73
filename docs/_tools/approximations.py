"""The page "Which approximation to use when". Its tables and quoted errors are computed."""

import textwrap

import numpy as np

from symwave._render.figures.errors import FEWEST, OVER_N, OVER_N_AND_EPS, counts
from symwave._render.figures.maps import preset_name

WIDTHS = (0, 0.5, 0.9, 0.99)
TOLERANCES = (0.1, 0.01, 0.001)
_POINTS = 200
_ROUND = [digit * 10**power for power in range(10) for digit in (1, 2, 5)]

_OPENING = """# Which approximation to use when

**If you can call symwave, use none.** `fast.highest_mean`, `highest_std` and `highest_cdf` are the exact
laws. The classical formulas are for work by hand and for checking other codes. This page says what each
one costs.

The error is approximate / exact - 1, for the highest of n independent crests. It is the error of the
mathematics alone: real crests are correlated, and steep ones are not Gaussian. In the maps, orange is
too high, purple (with dashed lines) is too low, white is within 0.1%, and in grey the formula has no
value. They end at eps = 0.99.

A table gives the n from which a formula stays within a tolerance, all the way to 1e9. Each is read from
{points} values of n, evenly spaced in ln n from 2, and rounded up to 1, 2 or 5 times a power of ten.
"No" means not even at the end. For the error at a point of your own, or at another rank, call the
function of that name in [`symwave.approximations`](layers.md). Below, theta = ln(n sqrt(1 - eps^2))."""


def pages() -> dict[str, str]:
    opening = "\n\n".join(map(_filled, _OPENING.format(points=_POINTS).split("\n\n")))
    sections = [
        f"## `{function}`\n\n{_filled(advice)}\n\n"
        f"![Relative error of {function}](../images/{preset_name(function)}.png)\n\n{_table(function)}\n"
        for function, advice in _advice().items()
    ]
    return {"reference/approximations.md": "\n".join([opening + "\n", *sections])}


def least_count(n: np.ndarray, errors: np.ndarray, tolerance: float) -> int | None:
    """A round n from which every error is within the tolerance. NaN is not."""
    outside = np.flatnonzero(~(np.abs(errors) <= tolerance))
    if not outside.size:
        return FEWEST
    if outside[-1] == n.size - 1:
        return None
    return next(count for count in _ROUND if count >= n[outside[-1] + 1])


def _table(function: str) -> str:
    n = counts(function, _POINTS)
    if function in OVER_N:
        heads, rows = ["Case"], [([case.name], case.error(n)) for case in OVER_N[function]]
    else:
        heads, rows = ["Case", "eps"], []
        for case in OVER_N_AND_EPS[function]:
            for eps, errors in zip(WIDTHS, case.error(n, np.array(WIDTHS)[:, None]), strict=True):
                rows.append((["" if eps else case.name, f"{eps:g}"], errors))
    heads += [f"Within {100 * tolerance:g}% from n =" for tolerance in TOLERANCES]
    lines = [heads, ["---"] * len(heads)]
    lines += [[*cells, *(_shown(least_count(n, errors, t)) for t in TOLERANCES)] for cells, errors in rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _filled(text: str) -> str:
    return textwrap.fill(text.strip(), 120, break_on_hyphens=False)


def _shown(count: int | None) -> str:
    return "no" if count is None else str(count) if count < 10_000 else f"{count:.0e}".replace("e+0", "e")


def _error(function: str, case: int, n: float, *eps: float) -> str:
    error = (OVER_N_AND_EPS | OVER_N)[function][case].error(np.array([n], dtype=float), *eps)
    return f"{100 * error[0]:+.2g}%"


def _advice() -> dict[str, str]:
    return {
        "two_term_mean": f"""\
The mean as sqrt(2 theta) + 0.5772 / sqrt(2 theta) (Cartwright & Longuet-Higgins 1956, eq. 6.14). This is
the one to use by hand for a storm: at n = 1000 and eps = 0.5 it errs by
{_error("two_term_mean", 0, 1000, 0.5)}. Up to eps = 0.9 it is too high, which is the safe side. It
improves very slowly with n.""",
        "moment_series": f"""\
The series in 1 / theta (Cartwright 1958, eq. 12); order 1 of the mean is the formula above. Do not take
order 0, sqrt(2 theta), for the mean: it is too low, erring by {_error("moment_series", 0, 1000, 0)} at n
= 1000 and {_error("moment_series", 0, 1e9, 0)} at 1e9 (eps = 0). Order 2 errs by
{_error("moment_series", 1, 1000, 0)} at n = 1000. Order 3 is nearly as good as the series gets, up to
eps = 0.9. The series of the mean square ends at order 1.""",
        "best_truncation": f"""\
The series of the mean diverges, so this is the best that any order can do. Finding that order takes the
exact value: it is a bound, not a method. Even so the error at n = 5 and eps = 0 is
{_error("best_truncation", 0, 5, 0)}. The map is ragged above eps = 0.9, where the error of some order
happens to cancel that of theta.""",
        "variance_series": f"""\
The variance (Cartwright 1958, eq. 14) is approached far more slowly than the mean. At n = 1000 and eps =
0, order 0, pi^2 / (12 theta), errs by {_error("variance_series", 0, 1000, 0)} and order 2 by
{_error("variance_series", 1, 1000, 0)}. The standard deviation has about half the error. Both orders
overstate the spread.""",
        "rayleigh_equivalent_mean": f"""\
The exact mean for a narrow spectrum, at n sqrt(1 - eps^2) crests: the number of zero up-crossings
(Cartwright 1958, section 2b). So up to eps = 0.9, count the waves and forget the width. Every series
above rests on this step, and inherits its failure near eps = 1: at n = 1000 it errs by
{_error("rayleigh_equivalent_mean", 0, 1000, 0.9)} for eps = 0.9, and by
{_error("rayleigh_equivalent_mean", 0, 1000, 0.99)} for 0.99.""",
        "rayleigh_equivalent_std": f"""\
The same step serves the standard deviation less well: at n = 1000 it errs by
{_error("rayleigh_equivalent_std", 0, 1000, 0.9)} for eps = 0.9, and by
{_error("rayleigh_equivalent_std", 0, 1000, 0.99)} for 0.99. With a table of the narrow law at hand,
prefer it to the series of the variance.""",
        "rayleigh_equivalent_moment": f"""\
The same step for a raw moment. The mean square has about twice the error of the mean:
{_error("rayleigh_equivalent_moment", 0, 1000, 0.99)} at n = 1000 and eps = 0.99.""",
        "double_exponential_cdf": f"""\
The cdf as exp(-n sqrt(1 - eps^2) exp(-x^2 / 2)) (Cartwright 1958, eq. 5). Its error depends on x, so it
is judged at two exact quantiles. It is best in the upper tail, where design needs it, but there it
understates the risk: at n = 1000, a risk of 1% errs by {_error("double_exponential_cdf", 1, 1000, 0.9)}
of itself for eps = 0.9, and by {_error("double_exponential_cdf", 1, 1000, 0.99)} for 0.99.""",
        "gaussian_limit_mean": f"""\
The mean at eps = 1, where theta does not exist (Cartwright & Longuet-Higgins 1956, eq. 6.16). It has no
eps, so its picture is a curve. It is too high: the error is {_error("gaussian_limit_mean", 0, 1000)} at
n = 1000.""",
        "plotting_position": f"""\
Rules for the place of the largest of n values on Gumbel paper, up to n = 1e5, against the [unbiased
position](../topics/gumbel.md). All positions are near 1 there, so the error shown is that of 1 minus the
position, which sets the return period. Use Gringorten's rule: at n = 20 it errs by
{_error("plotting_position", 3, 20)}, and Weibull's by {_error("plotting_position", 0, 20)}. The
picture's vertical scale is linear within 0.1%, and logarithmic outside.""",
    }
