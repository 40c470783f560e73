"""Time whole `symwave table` commands against a hand-written mpmath script, and compare their results.

    python tests/benchmarks/high_precision.py [--all | --rows N] [--method gauss-legendre] [--only WORK ...]

Each command runs in a fresh process, so its start-up counts; bytecode is kept, as after an installation, and
nothing else. The baseline would take hours, so without --all it runs on a seeded sample of rows, and its time
is scaled up. Its start-up and the making of its quadrature nodes are left out, which favours it.
"""

import argparse
import csv
import os
import random
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple

import mpmath
from mpmath import mp, mpf

MOMENTS = "highest_mean,highest_std n=2^0..2^15 eps=0:1:0.1"
QUANTILES = (
    "weissman_pivot_ppf p=0.01,0.025,0.05,0.1,0.5,0.9,0.95,0.975,0.99"
    " k=10,12,14,16,18,20,25,30,35,40,45,50 period=1,50,100"
)


def mean_and_std(row, method):
    n, eps = int(row["n"]), mpf(row["eps"])
    c = mp.sqrt(1 - eps**2)

    def density(x):
        if not eps:
            return n * (-mp.expm1(-x * x / 2)) ** (n - 1) * x * mp.exp(-x * x / 2)
        w = c * mp.exp(-x * x / 2) * mp.ncdf(c * x / eps)
        return n * (mp.ncdf(x / eps) - w) ** (n - 1) * (eps * mp.npdf(x / eps) + x * w)

    peak, far = mp.sqrt(2 * mp.log(n + 1)), mp.sqrt(2 * mp.ln10 * mp.dps)
    breaks = [-eps * far, 0, peak / 2, peak, peak + 2, mp.hypot(peak, far)]
    mean, square = (mp.quad(lambda x, r=r: x**r * density(x), breaks, method=method) for r in (1, 2))
    return {"highest_mean": mean, "highest_std": mp.sqrt(square - mean**2)}


def quantile(row, method):
    p, k, period = mpf(row["p"]), int(row["k"]), int(row["period"])
    m, weights = k - 1, [1 / mp.factorial(j) for j in reversed(range(k))]
    breaks = [0, m / 2, m, 2 * m, m + 14 * mp.sqrt(m) + 90]

    def integrand(t, w):
        # The Poisson sum, which is quicker than mp.gammainc.
        count = mp.exp(-w * t / m) / period
        return mp.polyval(weights, count) * mp.exp(-count - t) * t ** (m - 1) * weights[1]

    c = mp.log(k * period)
    guess = -c * mp.exp(-mp.erfinv(2 * p - 1) * mp.sqrt(2 / m + 2 / (k * c * c)))
    root = mp.findroot(
        lambda w: mp.quad(lambda t: integrand(t, w), breaks, method=method) - p, (guess, guess * 1.02)
    )
    return {"weissman_pivot_ppf": root}


class Work(NamedTuple):
    grid: str
    digits: int
    baseline: object
    sample: int
    # The title, further flags, floor and goal of each command that is held against this baseline.
    commands: list


WORKS = {
    "50": Work(
        MOMENTS,
        50,
        mean_and_std,
        11,
        [("Mean and s.d.", [], 100, 500), ("Mean and s.d., certified", ["--certify"], 5, 50)],
    ),
    "200": Work(MOMENTS, 200, mean_and_std, 1, [("Mean and s.d.", [], 200, 1500)]),
    "weissman": Work(QUANTILES, 30, quantile, 6, [("Weissman quantiles", [], 100, 1500)]),
}


def run_symwave(words, repeats, bytecode):
    """The rows, and the median wall and CPU times. The CPU time includes the workers'."""
    command = [sys.executable, "-m", "symwave", "table", *words, "--format", "csv"]
    environment = {**os.environ, "PYTHONPYCACHEPREFIX": bytecode, "PYTHONDONTWRITEBYTECODE": ""}
    walls, cpus = [], []
    for _ in range(repeats):
        wall, cpu = time.perf_counter(), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        text = subprocess.run(command, env=environment, capture_output=True, text=True, check=True).stdout
        walls.append(time.perf_counter() - wall)
        cpus.append(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - cpu)
    rows = list(csv.DictReader(line for line in text.splitlines() if not line.startswith("#")))
    return rows, statistics.median(walls), statistics.median(cpus)


def sampled(rows, count, seed):
    """One row from each of `count` equal runs, in the order of what the baseline's time depends on most."""
    order = sorted(range(len(rows)), key=lambda i: float(rows[i].get("eps") or rows[i]["k"]))
    draw = random.Random(seed)
    return [draw.choice(order[j * len(rows) // count : (j + 1) * len(rows) // count]) for j in range(count)]


def run_baseline(work, rows, chosen, method):
    """The values of the chosen rows, and the wall and CPU times scaled to all rows."""
    rule = mp._tanh_sinh if method == "tanh-sinh" else mp._gauss_legendre
    make_nodes, set_up = rule.calc_nodes, [0.0, 0.0]

    def timed_nodes(*arguments):
        wall, cpu = time.perf_counter(), time.process_time()
        nodes = make_nodes(*arguments)
        set_up[0] += time.perf_counter() - wall
        set_up[1] += time.process_time() - cpu
        return nodes

    rule.calc_nodes = timed_nodes
    wall, cpu = time.perf_counter(), time.process_time()
    with mpmath.workdps(work.digits + 5):
        values = {i: work.baseline(rows[i], method) for i in chosen}
    wall, cpu = time.perf_counter() - wall - set_up[0], time.process_time() - cpu - set_up[1]
    del rule.calc_nodes
    return values, wall * len(rows) / len(chosen), cpu * len(rows) / len(chosen)


def largest_difference(rows, values, digits):
    """In units of the last digit. Correct rounding leaves at most a half."""
    with mpmath.workdps(digits + 10):
        return max(
            abs(mpf(rows[i][name]) - value) / mpf(10) ** (mp.floor(mp.log10(abs(value))) + 1 - digits)
            for i, cells in values.items()
            for name, value in cells.items()
            if abs(value) > mpf(10) ** -digits or mpf(rows[i][name])
        )


def measure(work, options, bytecode):
    """Print a line for each command, and return whether the results agree."""
    grid, runs = work.grid.split(), []
    for title, flags, floor, goal in work.commands:
        run_symwave([*grid, "--digits", "3", *flags], 1, bytecode)
        for cores, workers in (("1", ["--workers", "1"]), ("all", [])):
            words = [*grid, "--digits", str(work.digits), *flags, *workers]
            runs.append((title, cores, floor, goal, *run_symwave(words, options.repeats, bytecode)))
    rows = runs[0][4]
    count = len(rows) if options.all else min(options.rows or work.sample, len(rows))
    chosen = sampled(rows, count, options.seed)
    values, slow_wall, slow_cpu = run_baseline(work, rows, chosen, options.method)
    agree = True
    for title, cores, floor, goal, found, wall, cpu in runs:
        difference = largest_difference(found, values, work.digits)
        agree &= found == rows and difference < 0.501
        print(
            f"| {title}, {work.digits} digits | {cores} | {wall:.2f} s, {cpu:.2f} s"
            f" | {slow_wall:,.0f} s, {slow_cpu:,.0f} s | {len(chosen)} of {len(rows)}"
            f" | {slow_wall / wall:,.0f}x | {slow_cpu / cpu:,.0f}x | {floor}x, {goal:,}x"
            f" | {mpmath.nstr(difference, 2)} |",
            flush=True,
        )
    return agree


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--all", action="store_true", help="run the baseline on every row")
    parser.add_argument("--rows", type=int, help="rows in the sample; one takes a minute at 200 digits")
    parser.add_argument("--method", choices=["tanh-sinh", "gauss-legendre"], default="tanh-sinh")
    parser.add_argument("--only", nargs="+", choices=WORKS, default=list(WORKS))
    parser.add_argument("--repeats", type=int, default=3, help="runs of each command; the median counts")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    scaling = "on every row" if options.all else "on a seeded sample of rows, and scaled to all of them"
    print(f"Baseline: mp.quad ({options.method}) with {mpmath.libmp.BACKEND} integers, {scaling}.")
    print(f"Cores: {os.cpu_count()}. Differences are in units of the last digit.\n")
    print(
        "| Work | Workers | symwave wall, CPU | Baseline wall, CPU | Rows of baseline"
        " | Wall ratio | CPU ratio | Floor, goal | Largest difference |\n" + "|---" * 9 + "|"
    )
    with tempfile.TemporaryDirectory() as bytecode:
        agreed = [measure(WORKS[name], options, bytecode) for name in options.only]
    return None if all(agreed) else "symwave and the baseline, or two runs of symwave, disagree"


if __name__ == "__main__":
    sys.exit(main())
