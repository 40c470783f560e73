"""`fast` beside the scipy that a user would write: ratios of wall time, and the gap between their results.

Each call of `fast` is the first in a fresh process, so its tables and fits count in the time shown.
Neither side pays for imports. A loop is timed on the first points, and scaled to all of them.
"""

import resource
import time
import timeit
import warnings
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context

import numpy as np
from scipy import integrate, optimize, special, stats

from symwave import fast

RUNS = 5
# The normal and gamma laws as most users take them, and as a user who has profiled the loop does.
STYLES = {
    "scipy.stats": (stats.norm.cdf, stats.gamma.sf, 30),
    "scipy.special": (special.ndtr, lambda x, shape: special.gammaincc(shape, x), 324),
}
SCALAR_CALLS = [
    ("crest_sf", 2.0, 0.5),
    ("crest_cdf", 0.5, 0.3),
    ("crest_pdf", -2.0, 0.5),
    ("crest_moment", 4, 0.5),
    ("highest_cdf", 4.0, 1000, 0.5),
    ("highest_sf", 5.0, 1000, 0.5),
    ("highest_pdf", 4.0, 1000, 0.5),
    ("jonswap_spectrum", 0.1, 4.0, 10.0),
]


def plain_sf(x, eps, normal=special.ndtr):
    c = np.sqrt(1 - eps**2)
    return normal(-x / eps) + c * np.exp(-(x**2) / 2) * normal(c * x / eps)


def mean_by_quad(n, eps, normal, _):
    def above(x):
        return -np.expm1(n * np.log1p(-min(plain_sf(x, eps, normal), 1)))

    peak = np.sqrt(2 * np.log(n))
    return integrate.quad(above, -8, peak + 8, points=[0, peak], epsabs=1e-11, epsrel=1e-11, limit=200)[0] - 8


def level_by_brentq(p, eps, normal, _):
    return optimize.brentq(lambda x: 1 - plain_sf(x, eps, normal) - p, -10, 10)


def pivot_by_quad_and_brentq(p, k, period, _, gamma_sf):
    def cdf(w):
        def integrand(v):
            density = np.exp((k - 2) * np.log(v) - v - special.gammaln(k - 1))
            return density * gamma_sf(np.exp(min(-w * v / (k - 1), 700)) / period, k)

        return integrate.quad(integrand, 0, 3 * k + 40, epsabs=1e-11, epsrel=1e-11)[0]

    return optimize.brentq(lambda w: cdf(w) - p, -40, -0.5)


def workload(name, size=10**5):
    draw = np.random.default_rng(0)
    if name == "weissman_pivot_ppf":
        counts = [*range(10, 20, 2), *range(20, 55, 5)]
        grid = np.meshgrid([0.01, 0.025, 0.05, 0.1, 0.5, 0.9, 0.95, 0.975, 0.99], counts, [1, 50, 100])
        order = draw.permutation(324)
        return [axis.ravel()[order] for axis in grid]
    first = {
        "highest_mean": lambda u: 10 ** (9 * u),
        "crest_ppf": lambda u: u,
        "crest_sf": lambda u: 11 * u - 3,
    }
    return [first[name](draw.random(size)), draw.random(size)]


def timed(function, *arguments):
    start = time.perf_counter()
    values = function(*arguments)
    return time.perf_counter() - start, values


def first_call(name, arguments):
    return timed(getattr(fast, name), *arguments)


def peak_megabytes(name):
    getattr(fast, name)(*workload(name, 10**7))
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def in_fresh_processes(runs, function, *arguments):
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        return [pool.submit(function, *arguments).result() for _ in range(runs)]


def ours(name, arguments):
    results = in_fresh_processes(RUNS, first_call, name, arguments)
    return np.median([seconds for seconds, _ in results]), results[0][1]


def row(work, baseline, seconds, theirs, gap):
    print(
        f"| {work} | {baseline} | {seconds:.2g} s | {theirs:.3g} s | {theirs / seconds:,.1f} | {gap:.0e} |",
        flush=True,
    )


def looped(loop, arguments, count, *laws):
    return np.array(
        [
            loop(*point, *laws)
            for point in zip(*(column[:count].tolist() for column in arguments), strict=True)
        ]
    )


def main():
    warnings.simplefilter("ignore")
    loops = {
        "highest_mean": mean_by_quad,
        "crest_ppf": level_by_brentq,
        "weissman_pivot_ppf": pivot_by_quad_and_brentq,
    }
    print("| Work | Baseline | symwave | Baseline | Ratio | Largest gap |\n|---|---|---|---|---|---|")
    for name, loop in loops.items():
        arguments = workload(name)
        seconds, values = ours(name, arguments)
        for style, (normal, gamma_sf, count) in STYLES.items():
            theirs, wanted = timed(looped, loop, arguments, count, normal, gamma_sf)
            gap = np.abs(values[:count] - wanted).max()
            row(
                f"`{name}`, {values.size:,} points",
                f"loop on `{style}`",
                seconds,
                theirs * values.size / count,
                gap,
            )
    x, eps = workload("crest_sf", 10**6)
    for work, width in (("one eps", 0.5), ("an eps for each", eps)):
        seconds, values = ours("crest_sf", [x, width])
        theirs = np.median([seconds for seconds, _ in in_fresh_processes(RUNS, timed, plain_sf, x, width)])
        gap = np.abs(values / plain_sf(x, width) - 1).max()
        row(f"`crest_sf`, 1,000,000 points, {work}", "numpy formula", seconds, theirs, gap)

    print("\nOne scalar call, in microseconds:")
    for name, *point in SCALAR_CALLS:
        best = min(timeit.repeat(partial(getattr(fast, name), *point), number=200, repeat=15))
        print(f"  {name}{tuple(point)}: {best / 200 * 1e6:.0f}")
    print("\nPeak memory of a process with 10,000,000 points, in MB:")
    for name in ("crest_sf", "crest_ppf", "highest_mean"):
        print(f"  {name}: {in_fresh_processes(1, peak_megabytes, name)[0]:.0f}")


if __name__ == "__main__":
    main()
