"""The page "Which approximation to use when". Its tables and quoted errors are computed."""

import textwrap
from dataclasses import replace

import numpy as np

from symwave import certified
from symwave._render.figures.errors import FEWEST, MOST, OVER_N, OVER_N_AND_EPS, counts
from symwave._render.figures.maps import preset_name
from symwave.verify._bounds.claims import attempted
from symwave.verify._claims.records import Claim
from symwave.verify._search.problem import Problem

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

A table gives the n from which a formula stays within a tolerance, all the way to 1e9. Each is found from
{points} values of n, evenly spaced in ln n from 2, and rounded up to 1, 2 or 5 times a power of ten. **A bold
entry is [proved](../internals/proofs.md)** for every real n from there to 1e9; any other rests on those
values. "No" means not even at the end. For the error at a point of your own, or at another rank, call the
function of that name in [`symwave.approximations`](layers.md). Below, theta = ln(n sqrt(1 - eps^2))."""

_WORK = 2_000_000
_COUNT = "n*sqrt(1 - eps^2)"
_MEAN, _SQUARE, _STD = "highest_mean(n, eps)", "highest_moment(2, n, eps)", "highest_std(n, eps)"
# Where the exact cdf is p, the height x gives n in closed form.
_LIMIT = "double_exponential_cdf(x, ln({})/ln(1 - crest_sf(x, eps)), eps)"
_AT_QUANTILES = {f"0.5 ~ {_LIMIT.format(0.5)}": "0.5", f"0.01 ~ 1 - {_LIMIT.format(0.99)}": "0.99"}
# For each case, exact ~ approximate. The other two functions have no formula in n.
_CLAIMS = {
    "two_term_mean": [f"{_MEAN} ~ highest_moment_series(1, 1)"],
    "moment_series": [
        *(f"{_MEAN} ~ highest_moment_series(1, {order})" for order in (0, 2, 3)),
        f"{_SQUARE} ~ highest_moment_series(2, 1)",
    ],
    "variance_series": [f"{_STD}^2 ~ highest_variance_series({order})" for order in (0, 2)],
    "rayleigh_equivalent_mean": [f"{_MEAN} ~ highest_mean({_COUNT})"],
    "rayleigh_equivalent_std": [f"{_STD} ~ highest_std({_COUNT})"],
    "rayleigh_equivalent_moment": [f"{_SQUARE} ~ highest_moment(2, {_COUNT})"],
    "double_exponential_cdf": list(_AT_QUANTILES),
    "gaussian_limit_mean": ["highest_mean(n, 1) ~ gaussian_limit_mean(n)"],
}


def pages() -> dict[str, str]:
    opening = "\n\n".join(map(_filled, _OPENING.format(points=_POINTS).split("\n\n")))
    sections = [
        f"## `{function}`\n\n{_filled(advice)}\n\n"
        f"![Relative error of {function}](../images/{preset_name(function)}.png)\n\n{table(function)}\n"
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


def table(function: str) -> str:
    n, rows = counts(function, _POINTS), []
    for number, case in enumerate((OVER_N | OVER_N_AND_EPS)[function]):
        claim = _CLAIMS[function][number] if function in _CLAIMS else ""
        if function in OVER_N:
            rows.append([case.name, *_entries(claim, 1, n, case.error(n))])
            continue
        for eps, errors in zip(WIDTHS, case.error(n, np.array(WIDTHS)[:, None]), strict=True):
            rows.append(["" if eps else case.name, f"{eps:g}", *_entries(claim, eps, n, errors)])
    heads = ["Case", *["eps"] * (function not in OVER_N)]
    heads += [f"Within {100 * tolerance:g}% from n =" for tolerance in TOLERANCES]
    return "\n".join(f"| {' | '.join(line)} |" for line in [heads, ["---"] * len(heads), *rows])


def _entries(claim: str, eps: float, n: np.ndarray, errors: np.ndarray) -> list[str]:
    """The smallest tolerance comes first, as a larger one then needs a proof only up to its n."""
    entries, most = [], int(MOST)
    for tolerance in sorted(TOLERANCES):
        least = least_count(n, errors, tolerance)
        if claim and least and (least >= most != MOST or _is_proved(claim, eps, least, most, tolerance)):
            entries.append(f"**{_shown(least)}**")
            most = least
        else:
            entries.append(_shown(least))
    return entries[::-1]


def _is_proved(statement: str, eps: float, least: int, most: int, tolerance: float) -> bool:
    where = (f"{least} <= n <= {most}", f"eps in ({eps})")
    if p := _AT_QUANTILES.get(statement):
        low, high = (float(certified.highest_ppf(p, count, str(eps))) for count in (least, most))
        where = (f"{low - 2e-6:.6f} <= x <= {high + 2e-6:.6f}", where[1])
    claim = Claim(paper="", label="", about="", on_record="", statement=statement, where=where)
    claim = replace(claim, tolerance=str(tolerance), notation={"theta": f"ln({_COUNT})"})
    attempt = attempted(Problem(claim), _WORK)
    if attempt.failures:
        raise ValueError(
            f"{statement} misses {tolerance} between the values tried, at {attempt.failures[0][1]}"
        )
    return bool(attempt.proof)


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
