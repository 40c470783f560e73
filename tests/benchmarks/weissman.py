"""The figures of docs/topics/weissman.md, from synthetic samples: python tests/benchmarks/weissman.py
[PART ...]"""

import sys
from functools import partial
from pathlib import Path

import numpy as np
from scipy import stats

from symwave import estimators, fast, precise
from symwave.estimators._common import product_level

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))
from weissman_samples import CLIMATES, exactly, gumbel_process, largest, misses, pivot_points

PARENTS = {
    "exponential": stats.expon(),
    "Weibull 1.5": stats.weibull_min(1.5),
    "Rayleigh": stats.rayleigh(),
    "normal": stats.norm(),
    "lognormal 0.5": stats.lognorm(0.5),
}
REDUCED = np.log(np.array(50.0))


def shown(limits, truth):
    below, above = misses(limits, truth)
    return f"{100 * (1 - below - above):.1f} ({100 * below:.1f}, {100 * above:.1f})"


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def exact():
    for k in (2, 10, 40):
        fit = estimators.weissman_fit(gumbel_process(np.random.default_rng(k), 6, 1.5, k, (200_000,)), k)
        limits = fit.location_limits(level=0.9), fit.scale_limits(level=0.9), fit.return_limits(50, level=0.9)
        row(k, *map(shown, limits, (6, 1.5, 6 + 1.5 * REDUCED)))


def by_trend_test(top):
    """The largest k whose scaled spacings, equal in law for a Gumbel process, show no trend at 5%."""
    ranks = np.arange(1, top.shape[-1])
    sums = (-np.diff(top) * ranks).cumsum(axis=-1)
    trend = (sums.cumsum(axis=-1)[:, :-1] / sums[:, 1:] - ranks[:-1] / 2) / np.sqrt(ranks[:-1] / 12)
    return np.where(np.abs(trend) < 1.96, ranks[1:] + 1, 3).max(axis=-1)


def choice():
    for n, way in ((240, 10), (240, 40), (240, "test"), *((n, "rule") for n in (30, 240, 2920, 100_000))):
        cells = []
        for law in PARENTS.values():
            top = largest(np.random.default_rng(n), law, n, min(n, 60), 20_000)
            k = estimators.weissman_choose_k(n) if way == "rule" else way
            chosen = by_trend_test(top) if way == "test" else np.full(len(top), k)
            limits = np.empty((2, len(top)))
            for each in np.unique(chosen):
                fit = estimators.weissman_fit(top[chosen == each], each)
                limits[:, chosen == each] = fit.return_limits(50, level=0.9)
            cells.append(shown(limits, law.isf(1 / (50 * n))))
        row(n, f"{k} (rule)" if way == "rule" else k, *cells)


def rivals(random, fit, draws=999):
    """Limits from the months' fiducial laws, and by a basic bootstrap of the logarithm."""
    k, shape, ends = fit.k, (draws, 12), [0.025, 0.975]
    g, t = np.log(random.gamma(k, size=shape)), random.gamma(k - 1, size=shape) / (k - 1)
    fiducial, basic = [], []
    for a, b, kth in zip(fit.location, fit.scale, fit.kth, strict=True):
        fiducial.append(np.quantile(product_level(kth + b / t * g, b / t, REDUCED), ends))
        again = product_level(a - b * g + (a - kth) * t, b * t, REDUCED)
        basic.append(product_level(a, b, REDUCED) ** 2 / np.quantile(again, ends[::-1]))
    return np.transpose(fiducial), np.transpose(basic)


def product(name, k):
    location, scale = CLIMATES[name]
    random, truth = np.random.default_rng(1982), product_level(location, scale, REDUCED)
    fit = estimators.weissman_fit(gumbel_process(random, location, scale, k, (2000, 12)), k)
    value, limits = np.empty(2000), np.empty((2, 2000))
    # A seed for each 20 years, so that the error of one set of resamples averages out.
    for seed, rows in enumerate(np.split(np.arange(2000), 100)):
        part = estimators.WeissmanFit(fit.location[rows], fit.scale[rows], fit.kth[rows], k, True)
        value[rows], limits[:, rows] = estimators.weissman_product(part, 50, resamples=999, seed=seed)
    others = rivals(random, fit) if k == 10 else ()
    bias = f"{100 * (value.mean() / truth - 1):+.0f}%"
    row(name, k, bias, *(shown(each, truth) for each in (limits, *others)))


def accuracy():
    for extreme in (False, True):
        errors = []
        for p, w, k, period in pivot_points(1, 200, extreme):
            cdf = precise.weissman_pivot_cdf(*exactly(w, k, period), digits=17)
            ppf = precise.weissman_pivot_ppf(*exactly(p, k, period), digits=17)
            of_cdf = abs(fast.weissman_pivot_cdf(w, k, period) / cdf - 1)
            errors.append([float(of_cdf), float(abs(w - ppf) / max(1, abs(ppf)))])
        row("extreme" if extreme else "usual", *(f"{error:.1e}" for error in np.max(errors, axis=0)))


PARTS = {
    "exact": exact,
    "choice": choice,
    **{f"{name.split()[0]}-{k}": partial(product, name, k) for k in (10, 7) for name in CLIMATES},
    "accuracy": accuracy,
}

if __name__ == "__main__":
    for part in sys.argv[1:] or PARTS:
        PARTS[part]()
