"""`fast` beside the loop of scipy that a user would write.

    python tests/benchmarks/arrays.py NAME   the cells of a row, which `speed.py arrays` puts into the page
    python tests/benchmarks/arrays.py        the peak memory of a call on 1e7 points

Each call of `fast` is the first in a fresh process, so its tables and fits count in the time shown.
Neither side pays for imports. A loop is timed on the first points, and scaled to all of them.
"""

import resource
import sys
import time
import warnings
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np
from scipy import integrate, optimize, special, stats

from symwave import fast

RUNS = 3
# The normal and gamma laws as most users take them, and as a user who has profiled the loop does.
STYLES = {
    "scipy.stats": (stats.norm.cdf, stats.gamma.sf, 10),
    "scipy.special": (special.ndtr, lambda x, shape: special.gammaincc(shape, x), 100),
}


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
    start = time.process_time()
    values = function(*arguments)
    return time.process_time() - start, values


def first_call(name, arguments):
    return timed(getattr(fast, name), *arguments)


def peak_megabytes(name):
    getattr(fast, name)(*workload(name, 10**7))
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def in_fresh_processes(runs, function, *arguments):
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        return [pool.submit(function, *arguments).result() for _ in range(runs)]


def looped(loop, arguments, count, *laws):
    return np.array(
        [
            loop(*point, *laws)
            for point in zip(*(column[:count].tolist() for column in arguments), strict=True)
        ]
    )


LOOPS = {
    "highest_mean": mean_by_quad,
    "crest_ppf": level_by_brentq,
    "weissman_pivot_ppf": pivot_by_quad_and_brentq,
}


def row(name):
    """The points, our least time, and each loop's time over it."""
    arguments = workload(name)
    seconds, values = min(in_fresh_processes(RUNS, first_call, name, arguments), key=lambda run: run[0])
    yield from (values.size, seconds)
    for normal, gamma_sf, count in STYLES.values():
        theirs, wanted = timed(looped, LOOPS[name], arguments, count, normal, gamma_sf)
        np.testing.assert_allclose(values[:count], wanted, rtol=0, atol=1e-6)
        yield theirs * values.size / count / seconds


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    if sys.argv[1:]:
        print(*row(sys.argv[1]))
    else:
        for each in ("crest_sf", "crest_ppf", "highest_mean"):
            print(f"{each}: {in_fresh_processes(1, peak_megabytes, each)[0]:.0f} MB")
