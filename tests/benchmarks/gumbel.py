"""The figures of docs/topics/gumbel.md, from seeded synthetic samples."""

import time

import numpy as np

from symwave import fast, precise
from symwave.estimators import gumbel_fit
from symwave.symbolic._extremes.gumbel_order import PLOTTING_RULES

TRUTH = -np.log(-np.log(0.98))


def plotting_rules():
    print("Error of each rule in the reduced variate: largest value / worst rank")
    for rule, a in PLOTTING_RULES.items():
        cells = []
        for n in (10, 100, 10_000):
            ranks = np.arange(1, n + 1)
            position = (n + 1 - ranks - float(a)) / (n + 1 - 2 * float(a))
            errors = -np.log(-np.log(position)) - fast.gumbel_order_mean(n, ranks)
            cells.append(f"{errors[0]:+.3f} / {np.abs(errors).max():.3f}")
        print(f"| `{rule}` | {float(a):g} |", " | ".join(cells), "|")


def accuracy():
    draw = np.random.default_rng(0)
    n = np.round(10 ** draw.uniform(0, 5, 300)).astype(int)
    from_end = np.round(n ** draw.random(300)).astype(int)
    ranks = np.where(draw.random(300) < 0.5, from_end, n + 1 - from_end)
    exact = np.array(
        [float(precise.gumbel_order_mean(int(a), int(b), digits=17)) for a, b in zip(n, ranks, strict=True)]
    )
    means = np.abs(fast.gumbel_order_mean(n, ranks) - exact) / np.maximum(1, np.abs(exact))
    positions = np.abs(fast.gumbel_plotting_position(n, ranks) / np.exp(-np.exp(-exact)) - 1)
    print(f"Peak error of fast at 300 points: mean {means.max():.1e}, position {positions.max():.1e}")
    start = time.process_time()
    fast.gumbel_order_mean(10_000, np.arange(1, 10_001))
    print(f"All ranks of 10,000: {time.process_time() - start:.2f} CPU s")


def errors():
    print("Bias / r.m.s. error of the 50-year value in units of B, 100,000 samples")
    for method in ("likelihood", "corrected", "moments", "paper"):
        cells = []
        for n in (10, 30, 100):
            values = np.random.default_rng(n).gumbel(size=(100_000, n))
            error = gumbel_fit(values, method=method).return_value(50) - TRUTH
            cells.append(f"{error.mean():+.2f} / {np.sqrt(np.mean(error**2)):.2f}")
        print(f"| `{method}` |", " | ".join(cells), "|")


def coverage():
    print("Percent of 4,000 samples with the truth below / above the 95% limits: location, scale, 50 years")
    for n in (5, 30):
        fit, start = gumbel_fit(np.random.default_rng(n).gumbel(size=(4000, n))), time.process_time()
        cases = (fit.location_limits(), 0), (fit.scale_limits(), 1), (fit.return_limits(50), TRUTH)
        cells = (f"{100 * np.mean(x < low):.1f} / {100 * np.mean(x > high):.1f}" for (low, high), x in cases)
        print(f"| {n} |", " | ".join(cells), f"| {(time.process_time() - start) / 12:.1f} CPU ms each")


def prediction():
    print("Percent of 4,000 samples with the largest of 1 and of 50 more values below / above the 95% limits")
    for n in (5, 30):
        random = np.random.default_rng(n)
        fit, future = gumbel_fit(random.gumbel(size=(4000, n))), random.gumbel(size=(4000, 50))
        cases = [(fit.prediction_limits(m), future[:, :m].max(axis=1)) for m in (1, 50)]
        cells = (f"{100 * np.mean(x < low):.1f} / {100 * np.mean(x > high):.1f}" for (low, high), x in cases)
        print(f"| {n} |", " | ".join(cells), "|")


if __name__ == "__main__":
    for measure in (plotting_rules, accuracy, errors, coverage, prediction):
        measure()
