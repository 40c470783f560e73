"""The tables of docs/internals/speed.md.

    python tests/benchmarks/speed.py --write                  all of them, in about two minutes
    python tests/benchmarks/speed.py TABLE [WORD] [--write]   one of them

WORD keeps the rows whose first cell holds it. `--write` puts the measured rows into the page, and leaves the
others. The exit status is 1 if a ratio is above its limit. To add a ratio, call `ratio` below.
"""

import argparse
import shlex
import subprocess
import sys
import tempfile
import time
import timeit
from functools import cache, partial
from pathlib import Path

import high_precision
import mpmath
import numpy as np
import sympy
from scipy import special

import symwave
from symwave import DomainError, catalog, fast, precise

PAGE = Path(__file__).parents[2] / "docs" / "internals" / "speed.md"
RATIOS = {}


def ratio(work, baseline, limit, ours, theirs, arguments=tuple, same=None):
    """Add a row: the time of `ours` over that of `theirs`, which may be at most `limit`.

    Both are called on what `arguments()` gives, once before they are timed, so either may compile itself
    then. With `same`, their results must agree to that relative tolerance.
    """
    RATIOS[work] = (baseline, limit, ours, theirs, arguments, same)


def uniform(size, *ranges):
    """Arguments for a row: a seeded array for each pair of ends, and any number as it is."""

    def arguments():
        draw = np.random.default_rng(0)
        return [draw.uniform(*each, size) if isinstance(each, tuple) else each for each in ranges]

    return arguments


def best_times(*calls, rounds=9, seconds=0.002):
    """The least CPU time of each call. They take turns, so that a busy machine slows them alike."""
    timers = [timeit.Timer(call, timer=time.process_time) for call in calls]
    counts = [1 + int(seconds / max(min(timer.repeat(2, 1)), 1e-6)) for timer in timers]
    times = [
        [t.timeit(count) / count for t, count in zip(timers, counts, strict=True)] for _ in range(rounds)
    ]
    return np.min(times, axis=0)


def plain_crest_sf(x, eps):
    c = np.sqrt(1 - eps**2)
    return special.ndtr(-x / eps) + c * np.exp(-(x**2) / 2) * special.ndtr(c * x / eps)


def plain_highest_sf(x, n, eps):
    return 1 - (1 - plain_crest_sf(x, eps)) ** n


def mpmath_crest_sf(x, eps):
    with mpmath.workdps(30):
        x, eps = mpmath.mpf(x), mpmath.mpf(eps)
        c = mpmath.sqrt(1 - eps**2)
        return mpmath.ncdf(-x / eps) + c * mpmath.exp(-(x**2) / 2) * mpmath.ncdf(c * x / eps)


HEIGHTS, WIDTHS = (-2, 6), (0.1, 0.9)
EITHER_WIDTH = {"one eps": 0.5, "an eps for each": WIDTHS}
NUMPY, ONE_SF = "the plain numpy formula", partial(fast.crest_sf, 2.0, 0.5)

for size in (1000, 10**4, 10**6):
    for words, eps in EITHER_WIDTH.items():
        work, points = f"`fast.crest_sf`, {size:,} points, {words}", uniform(size, HEIGHTS, eps)
        ratio(work, NUMPY, 4, fast.crest_sf, plain_crest_sf, points, same=1e-13)
for words, eps in EITHER_WIDTH.items():
    work, points = f"`fast.highest_sf`, 1e5 points, {words}", uniform(10**5, HEIGHTS, 1000, eps)
    ratio(work, NUMPY, 2, fast.highest_sf, plain_highest_sf, points, same=1e-7)
for words, function in {
    "`fast.highest_mean`, rank 2": partial(fast.highest_mean, rank=2),
    "`fast.highest_mean`, rank 10": partial(fast.highest_mean, rank=10),
    "`fast.highest_std`, rank 10": partial(fast.highest_std, rank=10),
    "`fast.highest_moment(2, ...)`, rank 1": partial(fast.highest_moment, 2),
    "`fast.highest_moment(2, ...)`, rank 10": partial(fast.highest_moment, 2, rank=10),
}.items():
    points = uniform(10**4, (10, 1e4), (0, 1))
    ratio(f"{words}, 1e4 points", "the mean at rank 1", 10, function, fast.highest_mean, points)
for name, *point in (
    ("crest_ppf", 0.05, 0.5),
    ("crest_ppf", 0.001, 0.5),
    ("crest_isf", 0.001, 0.5),
    ("highest_ppf", 0.975, 1000, 0.5),
    ("highest_ppf", 0.975, 1000, 0.5, 3),
    ("highest_mean", 1000, 0.5),
):
    ratio(
        f"`fast.{name}{tuple(point)}`", "one `fast.crest_sf`", 5, partial(getattr(fast, name), *point), ONE_SF
    )
for words, x in {"a float32": np.float32(2), "a one-element array": np.array([2.0])}.items():
    ratio(f"`fast.crest_sf` of {words}", "a float", 2, partial(fast.crest_sf, x, 0.5), ONE_SF, same=0)
ratio(
    "`fast.jonswap_spectrum`, 1e5 points, a gamma for each",
    "one gamma",
    3,
    fast.jonswap_spectrum,
    lambda f, hs, tp, _: fast.jonswap_spectrum(f, hs, tp, 3.3),
    uniform(10**5, (0.03, 0.5), 4, 10, (1, 7)),
)
ratio(
    "`precise.crest_sf`, 30 digits",
    "plain mpmath",
    4,
    precise.crest_sf,
    mpmath_crest_sf,
    lambda: (2, 0.5),
    1e-15,
)


def compiled(name):
    """It is imported at its first call, as the other rows need no numba."""
    return lambda *arguments: getattr(symwave.compiled, name)(*arguments)


for words, eps in EITHER_WIDTH.items():
    work, points = f"`compiled.crest_sf`, 1e5 points, {words}", uniform(10**5, HEIGHTS, eps)
    ratio(work, NUMPY, 1 / 3, compiled("crest_sf"), plain_crest_sf, points, same=1e-13)
    work, points = f"`compiled.highest_sf`, 1e5 points, {words}", uniform(10**5, HEIGHTS, 1000, eps)
    ratio(work, NUMPY, 1 / 3, compiled("highest_sf"), plain_highest_sf, points, same=1e-7)
for name, limit, first in (("crest_ppf", 1 / 2, (0, 1)), ("highest_mean", 1 / 5, (1, 1e4))):
    work, points = f"`compiled.{name}`, 1e5 points, an eps for each", uniform(10**5, first, WIDTHS)
    ratio(work, f"`fast.{name}`", limit, compiled(name), getattr(fast, name), points, same=1e-9)


@cache
def made(way, text):
    """A user's function of x, made at its first use."""
    expression, x = sympy.sympify(text), sympy.Symbol("x")
    if way == "formula":
        return symwave.formula(text).fast
    return sympy.lambdify(x, expression) if way == "sympy" else symwave.lambdify(expression, x, compiled=way)


def formula_ratio(work, way, text, limit, arguments):
    ours, theirs = (lambda x, each=each: made(each, text)(x) for each in (way, "sympy"))
    ratio(f"{work} `{text}`", "`sympy.lambdify`", limit, ours, theirs, arguments, same=1e-4)


PIERSON, CANCELLING = "x^-5*exp(-1.25/x^4)", "1 - (1 - exp(-x^2/2))^1000"
for text in (
    *("exp(-x^2/2)", PIERSON, "sqrt(9.81*x*tanh(3*x))", "atan(x/3)", "Max(1, x)*exp(-x)"),
    *("besseli(0, x)*exp(-x^2/2)", "besselj(2, 3*x)", "gamma(x)", "erfc(x/sqrt(2))", CANCELLING),
):
    formula_ratio(
        "`lambdify`, 1e5 points,", False, text, 20 if text == CANCELLING else 5, uniform(10**5, (0.3, 7))
    )
for text in ("exp(x) - 1 - x", "x - sin(x)", "x - atan(x)", "sqrt(1 + x^2) - 1"):
    ours, theirs = (lambda x, each=each, text=text: made(each, text)(x) for each in (False, "sympy"))
    work = f"`lambdify`, 1e5 points from 1e-12 to 10, `{text}`"
    ratio(work, "`sympy.lambdify`", 20, ours, theirs, lambda: (np.geomspace(1e-12, 10, 10**5),), same=None)
for text in (PIERSON, CANCELLING):
    formula_ratio("`lambdify`, one point,", False, text, 30, lambda: (1.7,))
    formula_ratio("`lambdify(compiled=True)`, 1e5 points,", True, text, 2, uniform(10**5, (0.3, 7)))
formula_ratio("A formula's `fast`, 1e5 points,", "formula", PIERSON, 5, uniform(10**5, (0.3, 7)))
formula_ratio("A formula's `fast`, one point,", "formula", PIERSON, 30, lambda: (1.7,))


def ratio_row(work):
    baseline, limit, ours, theirs, arguments, same = RATIOS[work]
    calls = [partial(each, *arguments()) for each in (ours, theirs)]
    found, wanted = (call() for call in calls)
    if same is not None:
        np.testing.assert_allclose(np.asarray(found, float), np.asarray(wanted, float), rtol=same)
    own, other = best_times(*calls)
    if own / other > limit:
        above_limit.append(work)
    return [work, baseline, _duration(own), f"{own / other:.2g}", f"{limit:.2g}"]


def quantity_row(shown):
    """At the catalog's typical point, and at 1,000 points that lie within a fifth of it."""
    quantity, draw = catalog.lookup(shown.strip("`")), np.random.default_rng(0)
    function, point = getattr(fast, quantity.name), [float(each) for each in quantity.example.values()]
    columns = []
    for argument, value in zip(quantity.arguments, point, strict=True):
        near = value - (value - (argument.low or 0)) * draw.uniform(0, 0.2, 1000)
        columns.append(value if argument.integer else near)
    if all(argument.integer for argument in quantity.arguments):
        columns[0] = point[0] + np.arange(1000) % 100
    try:
        function(*columns)
    except DomainError:  # a constraint ties them
        columns[1:] = point[1:]
    one, many = best_times(partial(function, *point), partial(function, *columns), rounds=3)
    return [shown, _duration(one), _duration(many / 1000)]


def _duration(seconds):
    size, unit = next(
        each for each in ((1, "s"), (1e-3, "ms"), (1e-6, "µs"), (1e-9, "ns")) if seconds >= each[0]
    )
    return f"{float(f'{seconds / size:.2g}'):g} {unit}"


def array_row(shown):
    script = Path(__file__).with_name("arrays.py")
    size, seconds, *ratios = map(float, _output(str(script), shown.strip("`")).split())
    return [shown, f"{size:,.0f}", _duration(seconds), *(f"{float(f'{each:.2g}'):,.0f}" for each in ratios)]


PRECISE_TABLES = {
    "Mean and s.d. of the highest crest, 16 n by 11 eps, 50 digits": f"{high_precision.MOMENTS} --digits 50",
    "The same, 200 digits": f"{high_precision.MOMENTS} --digits 200",
    "The same, 50 digits, certified": f"{high_precision.MOMENTS} --digits 50 --certify",
    "324 Weissman quantiles, 30 digits": f"{high_precision.QUANTILES} --digits 30",
}


def precise_table_row(work):
    """The first run, which writes the bytecode, is not timed."""
    words = PRECISE_TABLES[work].split()
    with tempfile.TemporaryDirectory() as bytecode:
        high_precision.run_symwave([*words, "--digits", "3"], 1, bytecode)
        runs = [high_precision.run_symwave([*words, "--workers", each], 1, bytecode) for each in "12"]
    return [work, *(_duration(wall) for _, wall, _ in runs)]


CALLS = [
    "symbolic.highest_moment_series(1, 12)",
    "precise.highest_mean(1024, 0.5)",
    "precise.highest_mean(1024, 0.5, digits=200)",
    "precise.highest_mean(1024, 0.5, digits=1000)",
    "precise.highest_ppf(0.975, 1024, 0.5)",
    "precise.highest_ppf(0.975, 1024, 0.5, digits=1000)",
    "certified.highest_mean(1024, 0.5)",
    "certified.highest_ppf(0.975, 1024, 0.5)",
    "symwave --help",
    'symwave check "crest_moment(2, eps) == 2 - eps^2"',
    "symwave verify",
]


def call_row(shown):
    """The CPU time of a call, in a fresh process after its imports, or the wall time of a command."""
    call, start = shown.strip("`"), time.perf_counter()
    if call.startswith("symwave "):
        _output("-m", *shlex.split(call))
        return [shown, _duration(time.perf_counter() - start)]
    setup = f"from time import process_time as now; from symwave import {call.partition('.')[0]}"
    return [shown, _duration(float(_output("-c", f"{setup}; start = now(); {call}; print(now() - start)")))]


def _output(*words):
    return subprocess.run([sys.executable, *words], capture_output=True, text=True, check=True).stdout


def _quoted(names):
    return [f"`{name}`" for name in names]


above_limit = []
# The heading by which a table is found in the page, its first cells, and what measures a row.
TABLES = {
    "ratios": ("| Work | Over the time of | Time | Ratio | Limit |", RATIOS, ratio_row),
    "tables": ("| Work | One worker | Two |", PRECISE_TABLES, precise_table_row),
    "arrays": (
        "| Quantity | Points | Time | A loop on `scipy.stats`, over that | On `scipy.special` |",
        _quoted(["highest_mean", "crest_ppf", "weissman_pivot_ppf"]),
        array_row,
    ),
    "calls": ("| Call | Time |", _quoted(CALLS), call_row),
    "quantities": ("| Quantity | One point | Each of 1,000 |", _quoted(catalog.QUANTITIES), quantity_row),
}


def table(name, word, write):
    heading, keys, row = TABLES[name]
    before, _, rest = PAGE.read_text(encoding="utf-8").partition(f"{heading}\n")
    old, _, after = rest.partition("\n\n")
    rule, *lines = old.splitlines()
    rows = {line[2:].partition(" | ")[0]: line for line in lines}
    for key in (key for key in keys if word in key):
        rows[key] = f"| {' | '.join(row(key))} |"
        print(rows[key], flush=True)
    if write:
        kept = "\n".join([heading, rule, *(rows[key] for key in keys if key in rows)])
        PAGE.write_text(f"{before}{kept}\n\n{after}", encoding="utf-8")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("part", nargs="?", choices=TABLES)
    parser.add_argument("word", nargs="?", default="")
    parser.add_argument("--write", action="store_true")
    options = parser.parse_args()
    for part in [options.part] if options.part else TABLES:
        table(part, options.word, options.write)
    sys.exit(f"above the limit: {'; '.join(above_limit)}" if above_limit else 0)
